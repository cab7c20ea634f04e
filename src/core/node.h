/*
 * node.h: the tree of core forms. hy_kind, in libhygiene.h, lists the kinds and their children.
 *
 * `data` is the Variable of a reference, an assignment, a definition or a binder, and the value of
 * a constant, a datum or an import. A constant's value is still syntax, as stripping it would copy
 * it: whoever uses it takes each identifier for its symbol. A form's `data` is its keyword's
 * symbol. A call has none, but for one that ends a syntax-case: see macro/syntax_case.c.
 *
 * `let` is a call of a lambda. An expression among the definitions of a body becomes the definition
 * of a variable that nothing uses. The finished tree has no shared node and no NULL child.
 *
 * Four forms have no procedural spelling in R7RS. They become a HY_CORE_FORM with NODE_STANDARD,
 * which spell.h can rewrite. B is a binder, D a datum, E an expression and brackets are a list:
 *
 *     (define-record-type B [B D...] B [D B B?]...)   among definitions; the field names differ
 *     (parameterize [[E E]...] E)
 *     (delay E)
 *     (delay-force E)
 */
#ifndef HY_CORE_NODE_H
#define HY_CORE_NODE_H

#include "core/variable.h"

/* Laid out as an Array. `length` counts `data` and `children`, and `kind` is a hy_kind. */
typedef struct Node {
    NODE_HEAD;
    Value data;
    struct Node *children[];
} Node;

enum {
    NODE_DOTTED = FLAG(0),
    /* A constant whose value is wanted as it is: syntax, a T_PATTERN or a T_TEMPLATE. */
    NODE_SYNTAX = FLAG(1),
    NODE_STANDARD = FLAG(2),
    /* The one slot after `data` is no child: it is a MadeConstant, or a binder of binder.h. */
    NODE_HAS_EXTRA = FLAG(3),
    /* A form that linking made, and that is indented as `let` is. emit/tree.h has 4 and 5. */
    NODE_BLOCK = FLAG(6)
};

/* A constant that a macro made, with the macro uses that led to it. */
typedef struct MadeConstant {
    NODE_HEAD;
    Value data;
    Backtrace *backtrace;
} MadeConstant;
_Static_assert(offsetof(MadeConstant, backtrace) == offsetof(Node, children), "it is a Node");

/* Its children are NULL. */
static inline Node *new_node(Context *ctx, hy_kind kind, Position place, Value data, size_t count)
{
    if (UNLIKELY(count >= LONGEST_OBJECT))
        hyi_fail_too_long(ctx);
    Header header = T_NODE | (Header)1 << TRACED_SHIFT | header_at(place);
    Node *node = allocate(ctx, header, array_size(count + 1));

    node->length = (uint32_t)count + 1;
    node->kind = (uint8_t)kind;
    node->low_code = (uint8_t)(place >> PLACE_CODE_SHIFT);
    node->high_code = (uint16_t)(place >> PLACE_CODE_SHIFT >> 8);
    node->data = data;
    for (size_t i = 0; i < count; i++)
        node->children[i] = NULL;
    return node;
}

static inline size_t child_count(const Node *node)
{
    return has_flag(node, NODE_HAS_EXTRA) ? 0 : node->length - 1;
}

static inline Node *last_child(const Node *node)
{
    return node->children[node->length - 2];
}

/* The clause of `node` if that is a lambda with just one; otherwise NULL. */
static inline Node *sole_clause(const Node *node)
{
    return node->kind == HY_CORE_LAMBDA && child_count(node) == 1 ? node->children[0] : NULL;
}

/* The same, if that clause takes exactly `count` arguments. */
static inline Node *clause_taking(const Node *node, size_t count)
{
    Node *clause = sole_clause(node);

    return clause && !has_flag(clause, NODE_DOTTED) && child_count(clause) == count + 1 ? clause
                                                                                        : NULL;
}

/* A step of a walk: push them on the scratch stack, so that the first comes off first. */
void hyi_push_children(Context *ctx, const Node *node);

static inline Backtrace *constant_backtrace(const Node *node)
{
    return has_flag(node, NODE_HAS_EXTRA) ? ((const MadeConstant *)node)->backtrace : NULL;
}

static inline Node *new_constant(Context *ctx, Position place, Value value)
{
    return new_node(ctx, HY_CORE_CONSTANT, place, value, 0);
}

static inline Node *new_made_constant(Context *ctx, Position place, Value value,
                                      Backtrace *backtrace)
{
    Node *constant = new_node(ctx, HY_CORE_CONSTANT, place, value, 1);

    set_flag(constant, NODE_HAS_EXTRA);
    ((MadeConstant *)constant)->backtrace = backtrace;
    return constant;
}

static inline Node *new_syntax_constant(Context *ctx, Position place, Value value)
{
    Node *constant = new_constant(ctx, place, value);

    set_flag(constant, NODE_SYNTAX);
    return constant;
}

static inline Node *new_reference(Context *ctx, Position place, Variable *variable)
{
    return new_node(ctx, variable->global ? HY_CORE_GLOBAL : HY_CORE_LOCAL, place, variable, 0);
}

static inline Node *new_binder(Context *ctx, Variable *variable)
{
    return new_node(ctx, HY_CORE_BINDER, position_of(variable), variable, 0);
}

static inline Node *new_definition(Context *ctx, Position place, Variable *variable, Node *value)
{
    Node *definition = new_node(ctx, HY_CORE_DEFINE, place, variable, 1);

    definition->children[0] = value;
    return definition;
}

/* A parent for a task whose result has no place in the tree yet. Its one child receives that. */
static inline Node *new_holder(Context *ctx)
{
    return new_node(ctx, HY_CORE_BEGIN, 0, NULL, 1);
}

/* A call of `procedure`, whose operands are still NULL. */
static inline Node *new_call(Context *ctx, Position place, Variable *procedure, size_t count)
{
    Node *call = new_node(ctx, HY_CORE_CALL, place, NULL, count + 1);

    call->children[0] = new_reference(ctx, place, procedure);
    return call;
}

/* A lambda with one clause, whose binders and body are still NULL. */
static inline Node *new_lambda(Context *ctx, Position place, size_t binder_count)
{
    Node *lambda = new_node(ctx, HY_CORE_LAMBDA, place, NULL, 1);

    lambda->children[0] = new_node(ctx, HY_CORE_CLAUSE, place, NULL, binder_count + 1);
    return lambda;
}

#endif
