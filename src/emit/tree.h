/* tree.h: facts about nodes that linking and printing must agree on. */
#ifndef HY_EMIT_TREE_H
#define HY_EMIT_TREE_H

#include "emit/target.h"
#include "number/number.h"

/* Each node of linked code has the Dialect of the unit that it was linked for in these flags. */
enum { NODE_DIALECT_UNIT = FLAG(4), NODE_DIALECT = FLAG(4) | FLAG(5) };

/*
 * Of a constant or a program: linking has seen that all of it can be written for the host as it is,
 * so printing need not look again. Without the flag nothing is known.
 */
enum { NODE_WRITABLE = FLAG(2) };

static inline bool is_writable_program(const Node *node)
{
    return node->kind == HY_CORE_PROGRAM && has_flag(node, NODE_WRITABLE);
}

static inline Target *target_of_node(Context *ctx, const Node *node)
{
    return hyi_target_for(ctx, (Dialect)((node->header & NODE_DIALECT) / NODE_DIALECT_UNIT));
}

/* A new node of linked code, with the place and the target of `model`. */
static inline Node *new_node_like(Context *ctx, const Node *model, hy_kind kind, Value data,
                                  size_t count)
{
    Node *node = new_node(ctx, kind, position_of(model), data, count);

    node->header |= model->header & NODE_DIALECT;
    return node;
}

static inline Node *new_block(Context *ctx, const Node *model, Symbol *keyword, size_t count)
{
    Node *form = new_node_like(ctx, model, HY_CORE_FORM, keyword, count);

    set_flag(form, NODE_BLOCK);
    return form;
}

/* NULL for a kind that has none. */
static inline Variable *node_variable(const Node *node)
{
    unsigned kinds = 1U << HY_CORE_LOCAL | 1U << HY_CORE_GLOBAL | 1U << HY_CORE_SET |
                     1U << HY_CORE_DEFINE | 1U << HY_CORE_BINDER;

    return kinds >> node->kind & 1 ? node->data : NULL;
}

/* CORE_FORM_COUNT unless it is one of the standard forms of core/node.h. */
static inline CoreForm standard_form_of(const Node *node)
{
    if (node->kind != HY_CORE_FORM || !has_flag(node, NODE_STANDARD))
        return CORE_FORM_COUNT;
    return hyi_core_form_called(hyi_standard_spelling(((const Symbol *)node->data)->text));
}

/* Whether `value` needs no quote on any host. */
static inline bool evaluates_to_itself(const void *value)
{
    return is_number(value) || is_string(value) || is_character(value) || value == V_TRUE ||
           value == V_FALSE;
}

/* If a letrec* has other forms among its definitions, it is written as the body of a lambda. */
static inline bool has_only_definitions(const Node *letrec)
{
    for (size_t i = 0; i + 1 < child_count(letrec); i++)
        if (letrec->children[i]->kind != HY_CORE_DEFINE)
            return false;
    return true;
}

#endif
