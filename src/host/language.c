/* language.c: the clauses namespaces, form, library and environment of a host description. */
#include "host/language.h"

#include "base/list.h"
#include "emit/state.h"
#include "expand/reference.h"
#include "expand/state.h"
#include "expand/undo.h"
#include "host/form.h"
#include "host/state.h"
#include "library/program.h"
#include "library/state.h"
#include "syntax/spelling.h"
#include "syntax/writer.h"
#include "toplevel/toplevel.h"

Variable *hyi_declare_external(Context *ctx, Top *top, Symbol *symbol)
{
    Variable *variable = hyi_new_named_global(ctx, top->unit, symbol, 0);

    set_flag(variable, VARIABLE_EXTERNAL);
    hyi_rebind(ctx, top, symbol, NULL, variable, BINDING_DEFINED);
    return variable;
}

static bool is_own_external(const Top *top, const void *meaning)
{
    return is_variable(meaning) && ((const Variable *)meaning)->unit == top->unit &&
           has_flag(meaning, VARIABLE_EXTERNAL);
}

/* A list of (symbol . meaning), in the order of binding. */
static Value plain_bindings(Context *ctx, const Top *top)
{
    Value all = V_NIL;

    for (const Binding *binding = top->scope->bindings; binding; binding = binding->next)
        if (is_plain_binding(binding))
            all = cons(ctx, cons(ctx, binding->symbol, binding->meaning), all);
    return all;
}

static bool defines_variables(const Top *top)
{
    for (const Binding *binding = top->scope->bindings; binding; binding = binding->next)
        if (variable_of(binding) && variable_of(binding)->unit == top->unit &&
            variable_kind(binding->meaning) == HY_VARIABLE_GLOBAL)
            return true;
    return false;
}

Unit *hyi_export_top(Context *ctx, const Top *top, const LibraryName *name)
{
    Unit *unit = hyi_new_unit(ctx, UNIT_HOST, DIALECT_SCRIPT);

    unit->name = name->parts;
    unit->version = hyi_parse_version(ctx, name->version);
    unit->exports = plain_bindings(ctx, top);
    unit->neighbours = top->unit->neighbours;
    if (defines_variables(top))
        unit->neighbours = cons(ctx, top->unit, unit->neighbours);
    for (Value rest = unit->exports; rest != V_NIL; rest = cdr(rest)) {
        Variable *variable = cdr(car(rest));
        if (is_own_external(top, variable)) {
            hyi_save_field(ctx, variable, &variable->unit);
            variable->unit = unit;
        }
    }
    hyi_register_unit(ctx, name->key, unit);
    return unit;
}

/* ---- The items of a library or of the environment ---- */

static Value need_clause_name(Context *ctx, Value syntax)
{
    if (!is_identifier(syntax))
        hyi_fail(ctx, HY_ERR_TARGET, syntax, "expected a name, but found %s",
                 hyi_show(ctx, syntax));
    return syntax;
}

static void declare_variables(Context *ctx, Top *top, Value names)
{
    for (; names != V_NIL; names = cdr(names)) {
        Value item = car(names);
        bool has_space = is_pair(item) && list_length(ctx, item) != NOT_A_LIST;
        unsigned space = has_space ? hyi_space_called(ctx, car(item), HY_ERR_TARGET) : 0;

        for (item = has_space ? cdr(item) : cons(ctx, item, V_NIL); item != V_NIL; item = cdr(item))
            hyi_declare_external(
                ctx, top, hyi_qualify(ctx, symbol_of(need_clause_name(ctx, car(item))), space));
    }
}

static void bind_host_keyword(Context *ctx, Top *top, Keyword *keyword)
{
    hyi_rebind(ctx, top, hyi_qualify(ctx, host_form_of(keyword)->name, operator_space(ctx)), NULL,
               keyword, BINDING_IMPORTED);
}

/* Of two keywords for one form, R7RS's comes last. */
static void bind_host_keywords(Context *ctx, Top *top)
{
    for (Value rest = hyi_reverse(ctx, ctx->host->keywords); rest != V_NIL; rest = cdr(rest))
        bind_host_keyword(ctx, top, car(rest));
}

static void declare_forms_item(Context *ctx, Top *top, Value names)
{
    for (; names != V_NIL; names = cdr(names)) {
        Symbol *name = symbol_of(need_clause_name(ctx, car(names)));
        Keyword *keyword = hyi_host_keyword(ctx, name);
        if (!keyword)
            hyi_fail(ctx, HY_ERR_TARGET, car(names), "the description has no form %s",
                     spelling(car(names)));
        bind_host_keyword(ctx, top, keyword);
        if (top->unit->name) /* the output is to import the form from this library */
            hyi_add_provision(ctx, ctx->emit->host, name, name, top->unit->name);
    }
}

/* False if it is none of those that libraries and the environment share. It may collect. */
static bool declare_item(Context *ctx, Top *top, Value item)
{
    if (list_length(ctx, item) == NOT_A_LIST)
        return false;
    if (begins_with(item, "variables"))
        declare_variables(ctx, top, cdr(item));
    else if (begins_with(item, "forms"))
        declare_forms_item(ctx, top, cdr(item));
    else if (begins_with(item, "import"))
        hyi_import(ctx, top, cdr(item));
    else
        return false;
    return true;
}

/* ---- Clauses. Each is a step in a new top level. ---- */

static void declare_spaces_clause(Context *ctx, Task *task)
{
    hyi_declare_spaces(ctx, task->form);
}

static void declare_form_clause(Context *ctx, Task *task)
{
    Target *target = ctx->emit->host;

    hyi_declare_form(ctx, task->form);
    Symbol *name = symbol_of(cadr(task->form));
    hyi_reserve(ctx, target, name);
    hyi_table_put(ctx, target->literals, name, caddr(task->form));
}

static void declare_library_clause(Context *ctx, Task *task)
{
    Top *top = task->scope->top;

    if (cdr(task->form) == V_NIL)
        hyi_fail(ctx, HY_ERR_TARGET, task->form, "expected (library (name ...) item ...)");
    top->unit->name = hyi_parse_library_name(ctx, cadr(task->form)).parts;
    for (Value items = cddr(task->form); items != V_NIL; items = cdr(items))
        if (!declare_item(ctx, top, car(items)))
            hyi_fail(ctx, HY_ERR_TARGET, car(items),
                     "expected (variables ...), (forms ...) or (import ...), but found %s",
                     hyi_show(ctx, car(items)));

    LibraryName name = hyi_parse_library_name(ctx, cadr(task->form));
    if (hyi_known_library(ctx, name.key))
        hyi_fail(ctx, HY_ERR_TARGET, name.syntax, "the library %s exists already",
                 hyi_show(ctx, name.parts));
    hyi_export_top(ctx, top, &name);
}

static bool has_item(Value items, const char *keyword)
{
    while (items != V_NIL && !begins_with(car(items), keyword))
        items = cdr(items);
    return items != V_NIL;
}

static bool declare_environment_option(Context *ctx, Unit *unit, Value item)
{
    if (list_length(ctx, item) != 2 || !begins_with(item, "unknown"))
        return begins_with(item, "empty") && cdr(item) == V_NIL;
    clear_flag(unit, UNIT_STRICT);
    set_flag(unit, is_spelled(cadr(item), "error") ? UNIT_STRICT : 0);
    return has_flag(unit, UNIT_STRICT) || is_spelled(cadr(item), "global");
}

/* The top level stays in ctx->host->environment, as a model for hyi_furnish(). */
static void declare_environment_clause(Context *ctx, Task *task)
{
    Top *top = task->scope->top;
    Value items = cdr(task->form);

    if (ctx->host->environment)
        hyi_fail(ctx, HY_ERR_TARGET, task->form, "the environment must be declared in one clause");
    if (!has_item(items, "empty") && !has_item(items, "import"))
        hyi_import_script_library(ctx, top);
    if (!has_item(items, "empty"))
        bind_host_keywords(ctx, top);
    for (; items != V_NIL; items = cdr(items))
        if (!declare_item(ctx, top, car(items)) &&
            !declare_environment_option(ctx, top->unit, car(items)))
            hyi_fail(ctx, HY_ERR_TARGET, car(items),
                     "expected (empty), (import ...), (variables ...), (forms ...), "
                     "(unknown error) or (unknown global), but found %s",
                     hyi_show(ctx, car(items)));
    top->unit->exports = plain_bindings(ctx, top);
    ctx->host->environment = top;
}

static void declare_clauses(Context *ctx, const Target *target, const char *keyword, Step *step)
{
    Value clauses = hyi_target_clauses(ctx, target, keyword);

    if (clauses != V_NIL && ctx->host->is_fixed)
        hyi_fail(ctx, HY_ERR_USAGE, car(clauses),
                 "a description with a (%s ...) must come before any environment or run", keyword);
    for (push(ctx, clauses); clauses != V_NIL; clauses = cdr(clauses)) {
        Top *top = hyi_new_top_level(ctx, UNIT_SCRIPT, DIALECT_SCRIPT);
        hyi_run_task(ctx, &(Task){.step = step,
                                  .form = car(clauses),
                                  .scope = top->scope,
                                  .place = position_of(car(clauses))});
    }
    pop(ctx);
}

static void declare_library_of_forms(Context *ctx)
{
    Top *top = hyi_new_top_level(ctx, UNIT_SCRIPT, DIALECT_SCRIPT);
    Value parts = cons(ctx, hyi_symbol(ctx, "hygiene"), cons(ctx, hyi_symbol(ctx, "host"), V_NIL));
    LibraryName name = {parts, parts, V_NIL, hyi_symbol(ctx, "hygiene host")};

    bind_host_keywords(ctx, top);
    hyi_export_top(ctx, top, &name);
}

void hyi_declare_language(Context *ctx, Target *target)
{
    declare_clauses(ctx, target, "namespaces", declare_spaces_clause);
    declare_clauses(ctx, target, "form", declare_form_clause);
    if (ctx->host->keywords != V_NIL)
        declare_library_of_forms(ctx);
    declare_clauses(ctx, target, "library", declare_library_clause);
    declare_clauses(ctx, target, "environment", declare_environment_clause);
}

void hyi_forget_language(Context *ctx)
{
    hyi_forget_forms(ctx);
    ctx->emit->space_names = NULL;
    ctx->expand->spaces = NULL;
    ctx->host->environment = NULL;
}

void hyi_furnish(Context *ctx, Top *top)
{
    const Top *model = ctx->host->environment;

    if (!model) {
        hyi_import_script_library(ctx, top);
        bind_host_keywords(ctx, top);
        return;
    }
    for (Value rest = model->unit->exports; rest != V_NIL; rest = cdr(rest)) {
        if (is_own_external(model, cdr(car(rest))))
            hyi_declare_external(ctx, top, car(car(rest)));
        else
            hyi_rebind(ctx, top, car(car(rest)), NULL, cdr(car(rest)), BINDING_IMPORTED);
    }
    top->unit->imports = model->unit->imports;
    top->unit->needs_chez = model->unit->needs_chez;
    set_flag(top->unit, has_flag(model->unit, UNIT_STRICT) ? UNIT_STRICT : 0);
}
