/* globals.c: keeping the names of the globals of one top level apart. */
#include <string.h>

#include "base/fail.h"
#include "emit/linker.h"
#include "emit/names.h"
#include "emit/notation.h"
#include "emit/state.h"
#include "scope/scope.h"

Variable *hyi_holder_of_name(const Linker *linker, Symbol *name)
{
    const Symbol *spelling = hyi_host_spelling(linker->ctx, linker->target, name);
    Variable *holder = recall(linker->linkage, linker->linkage->taken, spelling);

    return holder ? holder : recall_nearby(linker->unit, PAGE_TAKEN, spelling);
}

static void claim_name(Linker *linker, Variable *variable, Symbol *name)
{
    variable->unique = name;
    remember(linker->ctx, linker->linkage, linker->linkage->taken,
             hyi_host_spelling(linker->ctx, linker->target, name), variable);
}

static bool has_made_name(const Variable *variable)
{
    return !belongs_to_host(variable) && variable->unique != variable->symbol &&
           strpbrk(variable->unique->text, ".@");
}

/* Two variables may have one name if it is that of the same global of the host. */
static bool can_share_name(const Variable *a, const Variable *b)
{
    if (a->unit == b->unit)
        return true;
    if (belongs_to_host(a) || belongs_to_host(b))
        return !has_made_name(a) && !has_made_name(b);
    return has_flag(a->global, GLOBAL_STANDS_IN) && has_flag(b->global, GLOBAL_STANDS_IN);
}

/* The host, a library or another environment has chosen the name already. */
static void claim_fixed_name(Linker *linker, Variable *variable)
{
    Symbol *name = unique_name(linker->ctx, variable);
    const Variable *holder = hyi_holder_of_name(linker, name);

    if (holder && !can_share_name(holder, variable))
        hyi_fail(linker->ctx, HY_ERR_TARGET, has_made_name(holder) ? variable : holder,
                 "the global variable %s has a name that the output needs for another variable",
                 hyi_show(linker->ctx, name));
    /* An unknown name only refers to the global that an environment has defined. */
    if (!holder || holder->unit == variable->unit || variable_kind(variable) != HY_VARIABLE_HOST)
        claim_name(linker, variable, name);
}

/* The copy of `variable` that has the next free name. No library's name has a dot. */
static Variable *new_namesake(Linker *linker, const Variable *variable)
{
    Context *ctx = linker->ctx;
    Variable *namesake = NEW(ctx, T_VARIABLE, Variable);

    *namesake = *variable;
    do
        namesake->unique = hyi_symbol(ctx, hyi_format(ctx, "%s.%zu", variable->unique->text,
                                                      (size_t)++linker->linkage->namesake_count));
    while (hyi_holder_of_name(linker, namesake->unique));
    return namesake;
}

/* Only if no later output goes to the same top level, and no other output uses those names. */
static bool may_rename_library_globals(const Linker *linker)
{
    const Unit *unit = linker->unit;

    if (linker->is_separate)
        return has_library_forms(linker->ctx);
    return linker->keeps_names && unit->kind != UNIT_LIBRARY && !has_flag(unit, UNIT_LASTING) &&
           unit->neighbours == V_NIL;
}

Variable *hyi_name_library_variable(Linker *linker, Variable *variable)
{
    Variable *named = recall_nearby(linker->unit, PAGE_KNOWN, variable);

    if (!named) {
        const Variable *holder = hyi_holder_of_name(linker, unique_name(linker->ctx, variable));
        bool is_taken =
            holder && holder->unit != variable->unit && holder->unit->kind == UNIT_LIBRARY;
        named = is_taken ? new_namesake(linker, variable) : variable;
    }
    claim_fixed_name(linker, named);
    if (!may_rename_library_globals(linker))
        return named;
    Variable *copy = NEW(linker->ctx, T_VARIABLE, Variable);
    *copy = *named;
    append_item(linker->ctx, &linker->library_globals, copy);
    return copy;
}

static bool is_reserved_by_host(const Linker *linker, Symbol *name)
{
    return hyi_table_get(linker->target->reserved,
                         hyi_host_spelling(linker->ctx, linker->target, name)) != NULL;
}

/* A host that gave the variable a pointer, or that reads no import, knows it by its spelling. */
Variable *hyi_name_host_variable(Linker *linker, Variable *variable)
{
    Context *ctx = linker->ctx;

    if (!ctx->emit->host || linker->target->imports == IMPORT_NEVER || variable->global->pointer ||
        variable->space || !belongs_to_host(variable))
        return variable;
    Symbol *name = unique_name(ctx, variable);
    const Variable *holder = hyi_holder_of_name(linker, name);
    if (is_reserved_by_host(linker, name) ||
        (holder && holder->unit != variable->unit && holder->unit->kind == UNIT_HOST))
        variable = new_namesake(linker, variable);
    claim_fixed_name(linker, variable);
    return variable;
}

/* As far as the host is concerned. */
static bool is_free_name(const Linker *linker, Symbol *name)
{
    return hyi_can_write(linker->ctx, linker->target, name, true) &&
           !is_reserved_by_host(linker, name);
}

/* Whether a definition of `variable` under the name of `holder` is one of that same global. */
static bool may_take_over(const Linker *linker, const Variable *variable, const Variable *holder)
{
    if (holder->unit != variable->unit) {
        if (holder->unit->linkage != linker->linkage || has_flag(holder->global, GLOBAL_STANDS_IN))
            return false;
        /* An environment that inherits has the globals of its top level as its own. */
        if (variable_kind(holder) == HY_VARIABLE_HOST || !variable->unit->top->fallback ||
            variable->unit->kind != UNIT_SCRIPT)
            return variable_kind(holder) == HY_VARIABLE_HOST;
    }
    return (variable->unit->kind == UNIT_SCRIPT || holder->space != variable->space) &&
           holder->unique == own_spelling(linker->ctx, variable) &&
           !has_flag(holder, VARIABLE_INSERTED | VARIABLE_SHADOWS);
}

/* With `may_share`, a holder that is the same global of the host is no obstacle. */
static void try_own_spelling(Linker *linker, Variable *variable, bool may_share)
{
    Context *ctx = linker->ctx;
    Symbol *name = own_spelling(ctx, variable);
    const Variable *holder = hyi_holder_of_name(linker, name);

    if ((!holder || (may_share && may_take_over(linker, variable, holder))) &&
        is_free_name(linker, name))
        claim_name(linker, variable, name);
}

static bool is_named_by_unit(const Linker *linker, const Variable *variable)
{
    return variable->unit == linker->unit && linker->unit->kind != UNIT_LIBRARY &&
           !belongs_to_host(variable) && !has_flag(variable->global, GLOBAL_STANDS_IN);
}

/*
 * A script defines the host's globals, so only what its user meant for one keeps its spelling. A
 * strict environment beside another does not see those globals, and must not disturb them.
 */
static bool prefers_own_spelling(const Linker *linker, const Variable *variable)
{
    const Unit *unit = linker->unit;

    if (unit->kind != UNIT_SCRIPT)
        return !has_flag(variable, VARIABLE_INSERTED) && !has_flag(unit, UNIT_LASTING);
    if (has_flag(variable, VARIABLE_SHADOWS) &&
        !(linker->keeps_names && has_flag(variable->global, GLOBAL_FREES_NAME)))
        return false;
    return !has_flag(variable, VARIABLE_INSERTED) &&
           (linker->linkage->founder == unit || !has_flag(unit, UNIT_STRICT));
}

/* The serials of environments that share a top level repeat, so there the linkage counts. */
void hyi_number_global(Linker *linker, Variable *variable)
{
    Variable model = *variable;

    if (linker->linkage->founder != linker->unit)
        model.serial = ++linker->linkage->namesake_count;
    claim_name(linker, variable, hyi_numbered_name(linker->ctx, &model, NULL));
}

/* A neighbour may have imported the same procedure already. */
static bool may_import_unrenamed(const Linker *linker, const Variable *stand_in)
{
    const Variable *holder = hyi_holder_of_name(linker, stand_in->unique);

    if (holder)
        return holder->unit != stand_in->unit && has_flag(holder->global, GLOBAL_STANDS_IN) &&
               holder->symbol == stand_in->symbol &&
               holder->global->library == stand_in->global->library;
    return !is_reserved_by_host(linker, stand_in->unique);
}

/* A library's variable has claimed its made name as the original, and any other as the copy. */
static bool has_been_renamed(const Linker *linker, const Variable *copy)
{
    return hyi_holder_of_name(linker, copy->unique) == copy;
}

/* In a library form, a variable has the name under which it is exported, if it can. */
static void name_exports(Linker *linker)
{
    for (Value rest = linker->exports.head; rest != V_NIL; rest = cdr(rest)) {
        Symbol *name = car(car(rest));
        Variable *variable = ((Node *)cdr(car(rest)))->data;

        if (belongs_to_host(variable) || has_flag(variable->global, GLOBAL_STANDS_IN) ||
            has_been_renamed(linker, variable))
            continue;
        if (name == variable->unique ||
            (!hyi_holder_of_name(linker, name) && is_free_name(linker, name)))
            claim_name(linker, variable, name);
    }
}

/* Those with the least choice go first. */
void hyi_name_globals(Linker *linker)
{
    Context *ctx = linker->ctx;
    Value rest;

    for (rest = linker->globals.head; rest != V_NIL; rest = cdr(rest))
        if (!is_named_by_unit(linker, car(rest)))
            claim_fixed_name(linker, car(rest));
    for (rest = linker->globals.head; rest != V_NIL; rest = cdr(rest))
        if (is_named_by_unit(linker, car(rest)) && prefers_own_spelling(linker, car(rest)))
            try_own_spelling(linker, car(rest), !has_flag(car(rest), VARIABLE_SHADOWS));
    if (linker->target->library_form != LIBRARY_FORM_NONE)
        name_exports(linker);
    for (rest = linker->imports.head; rest != V_NIL; rest = cdr(rest)) {
        Variable *stand_in = car(car(rest));
        Symbol *name = stand_in->unique;
        if (!may_import_unrenamed(linker, stand_in))
            name = linker->unit->kind == UNIT_LIBRARY ? hyi_library_global_name(ctx, stand_in)
                                                      : hyi_numbered_name(ctx, stand_in, NULL);
        claim_name(linker, stand_in, name);
    }
    for (rest = linker->library_globals.head; rest != V_NIL; rest = cdr(rest))
        if (linker->keeps_names && !has_been_renamed(linker, car(rest)))
            try_own_spelling(linker, car(rest), false);
    for (rest = linker->globals.head; rest != V_NIL; rest = cdr(rest)) {
        Variable *variable = car(rest);
        if (!variable->unique && linker->unit->kind == UNIT_PROGRAM &&
            !has_flag(linker->unit, UNIT_LASTING))
            try_own_spelling(linker, variable, false);
        if (!variable->unique)
            hyi_number_global(linker, variable);
    }
}
