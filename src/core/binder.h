/*
 * binder.h: the binders in a form of the host, and which parts of the form see them.
 *
 * The node of such a binder has one slot after `data`, which is no child, as in a MadeConstant.
 * That tells it from the HY_CORE_BINDER of a definition. The slot holds the scope order of its
 * form, or NULL if no name depends on it.
 *
 * A scope order says when the form enters and leaves the scope of each binder. It is an Array of
 * stops, each with an action and the index of a part: the parts are the nodes of the form from left
 * to right, without its lists and data. So it also fits a copy.
 */
#ifndef HY_CORE_BINDER_H
#define HY_CORE_BINDER_H

#include "core/node.h"

typedef enum StopAction {
    STOP_ENTER,      /* the scope of a binder begins */
    STOP_LEAVE,      /* and ends */
    STOP_EXPRESSION, /* a part that sees the binders which have been entered */
    STOP_NAME,       /* the same for a part that has to stay a variable */
    STOP_ACTIONS
} StopAction;

static inline Value make_stop(StopAction action, size_t part)
{
    return fixnum((intptr_t)(part * STOP_ACTIONS + action));
}

static inline Node *new_form_binder(Context *ctx, Variable *variable)
{
    Node *binder = new_node(ctx, HY_CORE_BINDER, position_of(variable), variable, 1);

    set_flag(binder, NODE_HAS_EXTRA);
    return binder;
}

static inline bool is_form_binder(const Node *node)
{
    return node->kind == HY_CORE_BINDER && has_flag(node, NODE_HAS_EXTRA);
}

static inline const Array *scope_order_of(const Node *binder)
{
    return (const void *)binder->children[0];
}

static inline void set_scope_order(Node *binder, Array *order)
{
    binder->children[0] = (void *)order;
}

#endif
