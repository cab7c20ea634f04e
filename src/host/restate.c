/*
 * restate.c: a host's form that has a standard meaning, for the evaluator.
 *
 * A procedure is expanded once, for the host, and a transformer may call it later. So the node is
 * turned back into a use of the standard keyword, in which its expressions stand as they are, and
 * that is expanded. Its binders get new variables there, which then give way to the old ones.
 */
#include "expand/builtin.h"
#include "expand/expression.h"
#include "host/form.h"
#include "syntax/map.h"

/* The syntax for a child. `kept` has the expressions, and the variable for each binder's symbol. */
static Value restate_leaf(Context *ctx, Table *kept, Mark *mark, Node *node)
{
    if (node->kind == HY_CORE_DATUM)
        return hyi_to_syntax(ctx, node->data, mark);
    if (node->kind != HY_CORE_BINDER) {
        hyi_table_put(ctx, kept, node, V_TRUE);
        return node;
    }
    const Symbol *name = ((const Variable *)node->data)->symbol;
    Symbol *symbol = hyi_uninterned(ctx, name->text, symbol_length(name));
    hyi_table_put(ctx, kept, symbol, node->data);
    return new_identifier(ctx, symbol, mark, position_of(node));
}

/* The stack holds the pairs whose car is still the node of a list. */
static Value restate_operands(Context *ctx, Table *kept, Mark *mark, Node *form)
{
    size_t base = ctx->stack.top;
    Value root = cons(ctx, form, V_NIL);

    for (push(ctx, root); ctx->stack.top > base;) {
        Value holder = pop(ctx), list = V_NIL;
        const Node *node = car(holder);
        size_t count = child_count(node);

        if (has_flag(node, NODE_DOTTED))
            list = restate_leaf(ctx, kept, mark, node->children[--count]);
        while (count-- > 0) {
            Node *child = node->children[count];
            list = cons_with(ctx, FROZEN | SETTLED, child, list);
            if (child->kind == HY_CORE_LIST)
                push(ctx, list);
            else
                set_car(list, restate_leaf(ctx, kept, mark, child));
        }
        set_car(holder, list);
    }
    return car(root);
}

static void restore_variables(Context *ctx, const Table *kept, Node *code)
{
    size_t base = ctx->stack.top;

    for (push(ctx, code); ctx->stack.top > base;) {
        Node *node = pop(ctx);
        if (hyi_table_get(kept, node))
            continue;
        Variable *made = node->data && is_variable(node->data) ? node->data : NULL;
        Variable *old = made ? hyi_table_get(kept, made->symbol) : NULL;
        if (old) {
            set_flag(old, has_flag(made, VARIABLE_ASSIGNED) ? VARIABLE_ASSIGNED : 0);
            node->data = old;
        }
        hyi_push_children(ctx, node);
    }
}

/* Its variable is a reference by now, which the standard form would not take. */
static Node *restate_assignment(Context *ctx, const Node *form)
{
    Node *target = child_count(form) == 2 ? form->children[0] : NULL;

    if (!target || (target->kind != HY_CORE_LOCAL && target->kind != HY_CORE_GLOBAL) ||
        !has_flag(target->data, VARIABLE_ASSIGNED))
        return NULL;
    Node *assignment = new_node(ctx, HY_CORE_SET, position_of(form), target->data, 1);
    assignment->children[0] = form->children[1];
    return assignment;
}

Node *hyi_restate(Context *ctx, Node *form)
{
    const Keyword *keyword = hyi_host_keyword(ctx, form->data); /* NULL for one of verbatim.c */
    const HostForm *declared = keyword ? host_form_of(keyword) : NULL;
    Keyword *standard = declared ? declared->standard : NULL;

    if (!standard || declared->defines || (standard->spec && !standard->spec->expand))
        return NULL;
    if (standard->spec && standard->spec->auxiliary == AUX_ASSIGN)
        return restate_assignment(ctx, form);
    Scope *scope = new_scope(ctx, hyi_system_scope(ctx));
    Mark *mark = new_source_mark(ctx, scope->parent);
    Table *kept = hyi_table_new(ctx);
    Symbol *name = form->data;
    Value use = cons_with(ctx, FROZEN | SETTLED | header_at(position_of(form)),
                          new_identifier(ctx, name, mark, position_of(form)),
                          restate_operands(ctx, kept, mark, form));

    hyi_bind(ctx, scope, name, NULL, standard);
    ctx->heap.paused++;
    Node *code = hyi_run_step(ctx, hyi_expression, use, scope, NULL);
    ctx->heap.paused--;
    restore_variables(ctx, kept, code);
    return code;
}
