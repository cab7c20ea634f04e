/* reference.h: new variables, and which variable an identifier may refer to or assign. */
#ifndef HY_EXPAND_REFERENCE_H
#define HY_EXPAND_REFERENCE_H

#include "expand/escape.h"
#include "expand/keyword.h"
#include "expand/recover.h"
#include "expand/unbound.h"

static inline Variable *new_named_variable(Context *ctx, const Task *task, Value identifier)
{
    Variable *variable =
        new_variable(ctx, unit_of(task), symbol_of(identifier), task->scope->stage);

    variable->header |= header_at(place_of(task, identifier)) |
                        (mark_of(identifier)->colour ? VARIABLE_INSERTED : 0U);
    if (UNLIKELY(has_flag(variable->symbol, SYMBOL_UNINTERNED)))
        variable->space = (uint16_t)hyi_space_of(ctx, variable->symbol);
    return variable;
}

/* A global of `unit`, in the namespace of `symbol`. */
Variable *hyi_new_named_global(Context *ctx, Unit *unit, Symbol *symbol, Position place);

/* Bind `identifier`, a part of task->form, in a new `scope` that must not bind it yet. */
void hyi_bind_once(Context *ctx, const Task *task, Scope *scope, Value identifier, Value meaning);
Variable *hyi_bind_variable(Context *ctx, const Task *task, Scope *scope, Value identifier);

/* The same, with the node that binds it. */
static inline Node *bind_with_node(Context *ctx, const Task *task, Scope *scope, Value identifier)
{
    Variable *variable = hyi_bind_variable(ctx, task, scope, identifier);

    return new_node(ctx, HY_CORE_BINDER, place_of(task, identifier), variable, 0);
}

Variable *hyi_check_reference(Context *ctx, const Task *task, Value identifier, Binding *binding);

/* The variable that `identifier` refers to. `binding` is what it resolves to, and no macro's. */
static inline Variable *referenced_variable(Context *ctx, const Task *task, Value identifier,
                                            Binding *binding)
{
    Variable *variable = binding ? binding->meaning : NULL;

    if (UNLIKELY(ctx->check))
        return hyi_checked_reference(ctx, task, identifier, binding);
    if (LIKELY(variable && is_variable(variable))) {
        if (variable->global
                ? variable->unit->kind == UNIT_SYSTEM && !has_flag(variable, VARIABLE_CHANGES_LISTS)
                : variable->stage == task->scope->stage &&
                      !has_flag(mark_of(identifier), MARK_COMPUTED))
            return variable;
    }
    return hyi_check_reference(ctx, task, identifier, binding);
}

/* The same for the target of an assignment, which is noted. */
Variable *hyi_assigned_variable(Context *ctx, const Task *task, Value identifier, Binding *binding);

#endif
