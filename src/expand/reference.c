/* reference.c: binding variables, and the rules for referring to and assigning variables. */
#include "expand/reference.h"

#include "expand/unbound.h"
#include "expand/undo.h"

Variable *hyi_new_named_global(Context *ctx, Unit *unit, Symbol *symbol, Position place)
{
    Variable *variable = hyi_new_global(ctx, unit, symbol);

    set_position(variable, place);
    variable->space = (uint16_t)hyi_space_of(ctx, symbol);
    return variable;
}

void hyi_bind_once(Context *ctx, const Task *task, Scope *scope, Value identifier, Value meaning)
{
    identifier = name_for_meaning(ctx, identifier, scope, meaning);
    if (scope->bindings && own_binding(scope, identifier))
        hyi_complain(ctx, HY_ERR_SYNTAX, identifier, "%s is bound twice in this %s",
                     spelling(identifier), spelling(car(task->form)));
    note_binder(ctx, task, identifier, meaning);
    bind_identifier(ctx, scope, identifier, meaning);
}

Variable *hyi_bind_variable(Context *ctx, const Task *task, Scope *scope, Value identifier)
{
    Variable *variable = new_named_variable(ctx, task, expect_identifier(ctx, task, identifier));

    hyi_bind_once(ctx, task, scope, identifier, variable);
    return variable;
}

static void check_local(Context *ctx, const Task *task, Value identifier, const Binding *binding)
{
    const Variable *variable = binding->meaning;

    if (variable->stage < task->scope->stage)
        hyi_fail(ctx, HY_ERR_SYNTAX, identifier,
                 "a transformer cannot use the variable %s, which has no value until run time",
                 spelling(identifier));
    if (variable->stage > task->scope->stage)
        hyi_fail(ctx, HY_ERR_SYNTAX, identifier,
                 "%s is a variable of the transformer, and is gone when its output runs",
                 spelling(identifier));
    if (binding->colour != mark_of(identifier)->colour || has_flag(mark_of(identifier), MARK_KEPT))
        set_flag(unit_of(task), UNIT_NEEDS_SCOPE_CHECK);
}

static void check_global(Context *ctx, const Task *task, Value identifier, const Binding *binding)
{
    const Variable *variable = binding->meaning;
    Unit *owner = variable->unit;
    bool is_own = owner == unit_of(task);

    if (has_flag(variable, VARIABLE_CHANGES_LISTS) && !is_own)
        ctx->syntax->lists_may_change = true;
    if (variable->stage > 0 && task->scope->stage == 0)
        hyi_fail(ctx, HY_ERR_SYNTAX, identifier,
                 "%s is defined by meta for transformers, and is gone when the program runs",
                 spelling(identifier));
    if (variable->stage > 0)
        return;
    if (task->scope->stage > 0 && is_own && owner->dialect == DIALECT_R6RS)
        hyi_fail(ctx, HY_ERR_SYNTAX, identifier,
                 "a transformer cannot use the variable %s, which has no value until run time; "
                 "define it in a library that this one imports",
                 spelling(identifier));
    if (!is_own && owner->dialect == DIALECT_R6RS && has_flag(variable, VARIABLE_ASSIGNED))
        hyi_fail(ctx, HY_ERR_SYNTAX, identifier,
                 "%s cannot be used outside its library, which assigns to it",
                 spelling(identifier));
    if (task->scope->stage == 0)
        return;
    if (!is_own) {
        set_flag(owner, UNIT_SERVES_MACROS);
    } else if (owner->kind != UNIT_SYSTEM) {
        owner->may_serve_own_macros = true;
        owner->serves_own_macros |= !has_flag(binding, BINDING_IMPLICIT);
    }
}

Variable *hyi_check_reference(Context *ctx, const Task *task, Value identifier, Binding *binding)
{
    if (host_spaces(ctx) && task->scope->stage > 0)
        binding = hyi_resolve_in_spaces(ctx, identifier, task->scope, false);
    if (!binding)
        binding = ctx->upcalls.bind_unknown(ctx, task, identifier);
    if (is_symbol(binding->meaning)) /* an alias of an unbound name */
        hyi_fail_unbound(ctx, identifier, binding->meaning, task->scope);
    if (keyword_of(binding))
        hyi_fail(ctx, HY_ERR_SYNTAX, identifier, "%s is a keyword, not a variable",
                 spelling(identifier));
    if (!is_variable(binding->meaning))
        hyi_fail(ctx, HY_ERR_SYNTAX, identifier,
                 "%s is a pattern variable, which only a syntax template can use",
                 spelling(identifier));
    if (((Variable *)binding->meaning)->global)
        check_global(ctx, task, identifier, binding);
    else
        check_local(ctx, task, identifier, binding);
    return binding->meaning;
}

/* NULL if nothing forbids the assignment. */
static const char *why_immutable(const Task *task, const Variable *variable, const Binding *binding)
{
    const Unit *owner = variable->unit;

    if (has_flag(variable, VARIABLE_EXTERNAL) || variable->stage > 0)
        return NULL;
    if (owner->kind == UNIT_SYSTEM && unit_of(task)->kind == UNIT_SCRIPT)
        return "it is imported; first define it as itself at top level";
    if (owner->kind == UNIT_SYSTEM ||
        (binding && has_flag(binding, BINDING_IMPORTED) && owner != unit_of(task)))
        return "it is imported";
    if (owner->dialect != DIALECT_R6RS)
        return NULL;
    if (owner != unit_of(task))
        return "it belongs to another library";
    return has_flag(variable->global, GLOBAL_EXPORTED) ? "it is exported" : NULL;
}

Variable *hyi_assigned_variable(Context *ctx, const Task *task, Value identifier, Binding *binding)
{
    Variable *variable = referenced_variable(ctx, task, identifier, binding);

    if (variable->global) {
        const char *reason = why_immutable(task, variable, binding);
        if (reason)
            hyi_complain(ctx, HY_ERR_SYNTAX, identifier, "cannot assign to %s: %s",
                         spelling(identifier), reason);
        if (!has_flag(variable, VARIABLE_ASSIGNED))
            hyi_save_flags(ctx, variable);
    }
    set_flag(variable, VARIABLE_ASSIGNED);
    return variable;
}
