/* definitions.c: where the evaluator and the linker get the definitions of globals. */

#include "base/text.h"
#include "builtin/registry.h"
#include "core/catalog.h"
#include "core/system.h"
#include "emit/target.h"
#include "expand/body.h"
#include "expand/builtin.h"
#include "expand/recover.h"
#include "expand/unbound.h"
#include "expand/undo.h"
#include "library/program.h"
#include "macro/call.h"
#include "syntax/writer.h"
#include "toplevel/toplevel.h"

static Node *catalog_definition(Context *ctx, Section section, Variable *variable)
{
    Scope *scope = hyi_system_scope(ctx);

    if (!hyi_catalog_has(section, variable->symbol->text))
        return NULL;
    Value form =
        hyi_catalog_read(ctx, section, variable->symbol->text, new_source_mark(ctx, scope));
    Node *definition = new_definition(ctx, 0, variable, NULL);
    ctx->heap.paused++;
    hyi_run_task(
        ctx,
        &(Task){.step = hyi_definition_value, .form = form, .scope = scope, .parent = definition});
    ctx->heap.paused--;
    return definition;
}

Node *hyi_support_definition(Context *ctx, Variable *variable)
{
    return catalog_definition(ctx, SECTION_SUPPORT, variable);
}

static Value call_missing_procedure(Context *ctx, size_t count, Value *arguments)
{
    (void)count, (void)arguments;
    hyi_fail(ctx, HY_ERR_EVAL, NULL, "the procedure %s is not available at expand time",
             ((Symbol *)hyi_primitive_data(ctx))->text);
}

static Node *system_definition(Context *ctx, Variable *variable)
{
    static const PrimitiveSpec missing = {"missing", call_missing_procedure, 0, ANY_COUNT, 0};
    const char *name = variable->symbol->text;
    Value procedure = hyi_built_in_procedure(ctx, name);
    Node *definition = procedure ? NULL : catalog_definition(ctx, SECTION_RUNTIME, variable);

    /* The SRFIs are written once, for the output and for the evaluator. */
    if (!procedure && !definition && has_prefix(name, "srfi-"))
        definition = hyi_support_definition(ctx, variable);
    if (definition)
        return definition;
    if (!procedure && hyi_standard_spelling(name) != name) {
        Variable *plain = hyi_system_named(ctx, hyi_standard_spelling(name));
        return new_definition(ctx, 0, variable, new_reference(ctx, 0, plain));
    }
    if (!procedure)
        procedure = hyi_new_primitive(ctx, &missing, variable->symbol);
    return new_definition(ctx, 0, variable, new_syntax_constant(ctx, 0, procedure));
}

static Node *library_code(Context *ctx, Unit *library)
{
    if (has_flag(library, UNIT_INSTANTIATED))
        return NULL;
    hyi_save_flags(ctx, library);
    set_flag(library, UNIT_INSTANTIATED);
    return library->code;
}

static Node *demanded_code(Context *ctx, Variable *variable)
{
    if (has_flag(variable, VARIABLE_DEMANDED))
        return NULL;
    ctx->heap.paused++;
    Node *definition = hyi_demand_definition(ctx, variable);
    ctx->heap.paused--;
    return definition;
}

static _Noreturn void fail_unknown(Context *ctx, const Variable *variable)
{
    Value name = new_identifier(ctx, variable->symbol, source_mark(ctx), position_of(variable));

    hyi_fail_unbound(ctx, name, variable->symbol, variable->unit->top->scope);
}

Variable *hyi_customary_variable(Context *ctx, const Variable *unknown)
{
    if (!is_unknown(unknown))
        return NULL;
    const char *name = hyi_format(ctx, "script:%s", unknown->symbol->text);
    if (hyi_catalog_has(SECTION_RUNTIME, name))
        return hyi_system_named(ctx, name);
    Value meaning = hyi_built_in_meaning(ctx, "rnrs", unknown->symbol);

    return is_variable(meaning) ? meaning : NULL;
}

/* The variable of the same name in the source of a host's library; NULL if there is none. */
static Variable *variable_in_source(Context *ctx, const Variable *variable)
{
    ctx->heap.paused++;
    const Unit *source = hyi_source_of_host_library(ctx, variable->unit);
    ctx->heap.paused--;

    Value entry = source ? hyi_assq(ctx, source->exports, variable->symbol) : NULL;

    return entry && is_variable(cdr(entry)) && cdr(entry) != variable ? cdr(entry) : NULL;
}

static Node *host_library_definition(Context *ctx, Variable *variable)
{
    Variable *original = variable_in_source(ctx, variable);

    if (!original)
        hyi_fail(ctx, HY_ERR_EVAL, NULL,
                 "the variable %s has no value at expand time: it is the host's, and no source of "
                 "%s that exports it is on the library path",
                 variable->symbol->text, hyi_show(ctx, variable->unit->name));
    return new_definition(ctx, 0, variable, new_reference(ctx, 0, original));
}

Node *hyi_initializer_of(Context *ctx, Variable *variable)
{
    Unit *unit = variable->unit;

    if (unit->kind == UNIT_SYSTEM)
        return system_definition(ctx, variable);
    if (is_hole(ctx, variable))
        hyi_fail_as_follow_on(ctx);
    if (!has_flag(variable, VARIABLE_EXTERNAL) && is_unknown(variable))
        fail_unknown(ctx, variable);
    if (unit->code)
        return library_code(ctx, unit);
    bool is_open = is_unfinished(unit);
    Node *code = is_open ? demanded_code(ctx, variable) : NULL;
    if (code || !has_flag(variable, VARIABLE_EXTERNAL) || variable->global->definition)
        return code;
    if (unit->kind == UNIT_HOST && unit->name)
        return host_library_definition(ctx, variable);
    Variable *customary = hyi_customary_variable(ctx, variable);
    if (!customary)
        hyi_fail(ctx, HY_ERR_EVAL, NULL,
                 is_open || !unit->top ? "the variable %s has no value at expand time%s"
                                       : "unbound variable %s%s",
                 variable->symbol->text,
                 is_unknown(variable) ? hyi_guess_name(ctx, variable->symbol, unit->top->scope)
                                      : "");
    ctx->syntax->lists_may_change |= has_flag(customary, VARIABLE_CHANGES_LISTS);
    return new_definition(ctx, 0, variable, new_reference(ctx, 0, customary));
}
