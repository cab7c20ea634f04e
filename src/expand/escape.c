/* escape.c: checking that each use of a local variable lies inside the node that binds it. */
#include "expand/escape.h"

#include "base/fail.h"
#include "base/table.h"

/* Give the variables that `node` binds for all its parts a `state`: #t while they are visible. */
static void note_binders(Context *ctx, Table *visible, const Node *node, Value state)
{
    for (size_t i = 0; i < child_count(node); i++) {
        Node *child = node->children[i];
        if (child->kind == HY_CORE_BINDER || child->kind == HY_CORE_DEFINE)
            hyi_table_put(ctx, visible, child->data, state);
    }
}

/* A form of the host is trusted to nest its binders, so they count as visible everywhere. */
static bool binds_for_good(const Node *node)
{
    return node->kind == HY_CORE_FORM || node->kind == HY_CORE_LIST;
}

/* Two passes: the first notes the variables of forms, the second follows the other scopes. */
static void walk_scopes(Context *ctx, Table *visible, Node *code, bool checking)
{
    size_t base = ctx->stack.top;

    for (push(ctx, code); ctx->stack.top > base;) {
        Node *node = pop(ctx);
        if (!node) {
            note_binders(ctx, visible, pop(ctx), V_FALSE);
            continue;
        }
        bool refers = node->kind == HY_CORE_LOCAL ||
                      (node->kind == HY_CORE_SET && !((Variable *)node->data)->global);
        if (checking && refers && hyi_table_get(visible, node->data) != V_TRUE)
            hyi_fail_at(ctx, HY_ERR_SYNTAX, position_of(node),
                        "%s is used outside the scope that binds it",
                        ((Variable *)node->data)->symbol->text);
        if (checking && (node->kind == HY_CORE_CLAUSE || node->kind == HY_CORE_LETREC)) {
            note_binders(ctx, visible, node, V_TRUE);
            push(ctx, node);
            push(ctx, NULL);
        } else if (!checking && binds_for_good(node)) {
            note_binders(ctx, visible, node, V_TRUE);
        }
        hyi_push_children(ctx, node);
    }
}

static void check_both_passes(Context *ctx, void *code)
{
    Table *visible = hyi_table_new(ctx);

    walk_scopes(ctx, visible, code, false);
    walk_scopes(ctx, visible, code, true);
}

void hyi_check_scopes(Context *ctx, const Unit *unit, Node *code)
{
    if (has_flag(unit, UNIT_NEEDS_SCOPE_CHECK))
        attempt(ctx, check_both_passes, code);
}
