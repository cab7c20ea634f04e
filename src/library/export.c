/* export.c: from the export specifications of a library or a module to what it exports. */
#include "base/list.h"
#include "expand/keyword.h"
#include "expand/recover.h"
#include "expand/unbound.h"
#include "library/library.h"
#include "scope/property.h"
#include "syntax/spelling.h"
#include "syntax/writer.h"

static void add_export(Context *ctx, Value *specs, Value names, Value spec)
{
    if (list_length(ctx, names) != 2 || !is_identifier(car(names)) || !is_identifier(cadr(names)))
        hyi_complain(ctx, HY_ERR_SYNTAX, spec,
                     "cannot export %s: that is no identifier and no rename", hyi_show(ctx, spec));
    else
        *specs = cons(ctx, cons(ctx, car(names), cadr(names)), *specs);
}

/* Each dialect also takes the other's (rename a b) or (rename (a b) ...). */
void hyi_add_export(Context *ctx, Value *specs, Value spec)
{
    if (!begins_with(spec, "rename") || list_length(ctx, spec) == NOT_A_LIST)
        add_export(ctx, specs, cons(ctx, spec, cons(ctx, spec, V_NIL)), spec);
    else if (cdr(spec) != V_NIL && !is_pair(cadr(spec)))
        add_export(ctx, specs, cdr(spec), spec);
    else
        for (Value pairs = cdr(spec); pairs != V_NIL; pairs = cdr(pairs))
            add_export(ctx, specs, car(pairs), spec);
}

typedef struct Exporter {
    Context *ctx;
    Scope *scope;
    Mark *colour; /* of a module's name */
    Scope *taken; /* a table of the exports so far */
    ListBuilder exports;
} Exporter;

static void export_binding(Exporter *exporter, Binding *binding, Value external)
{
    Context *ctx = exporter->ctx;
    Mark *colour = exporter->scope->parent ? mark_of(external)->colour : NULL;
    const Binding *earlier = hyi_own_binding(exporter->taken, symbol_of(external), colour);

    if (earlier && earlier->meaning != binding->meaning)
        hyi_complain(ctx, HY_ERR_SYNTAX, external, "two different bindings are exported as %s",
                     spelling(external));
    if (earlier)
        return;
    hyi_enter_name(ctx, exporter->taken, symbol_of(external), colour, binding->meaning);
    append_item(ctx, &exporter->exports,
                export_with(ctx, symbol_of(external), binding->meaning, binding->properties,
                            colour == exporter->colour ? NULL : mark_of(external)));
}

/* A module sees the bindings around it, but exports only its own. */
static void export_name(Exporter *exporter, Value internal, Value external)
{
    Context *ctx = exporter->ctx;
    Scope *scope = exporter->scope;
    bool is_bound = false;

    for (unsigned space = 0; space < space_count(ctx); space++) {
        Value name = hyi_in_space(ctx, internal, space);
        Binding *binding = scope->parent ? own_binding(scope, name) : resolve(ctx, name, scope);
        if (binding && !is_symbol(binding->meaning)) {
            note_name(ctx, name, binding->meaning, AS_REFERENCE);
            if (external != internal)
                note_name(ctx, external, binding->meaning, AS_BINDER);
            export_binding(exporter, binding, hyi_in_space(ctx, external, space));
            is_bound = true;
        }
    }
    if (!is_bound && !hyi_is_name_excused(ctx, symbol_of(internal), scope))
        hyi_complain(ctx, HY_ERR_UNBOUND, internal,
                     "cannot export %s: the %s neither defines nor imports it%s",
                     spelling(internal), scope->parent ? "module" : "library",
                     hyi_guess_name(ctx, symbol_of(internal), scope));
    if (!is_bound)
        hyi_excuse(ctx, symbol_of(external));
}

Value hyi_resolve_exports(Context *ctx, Scope *scope, Value specs, Mark *colour)
{
    Exporter exporter = {ctx, scope, colour, new_scope(ctx, scope), EMPTY_LIST};

    for (specs = hyi_reverse(ctx, specs); specs != V_NIL; specs = cdr(specs)) {
        Value internal = car(car(specs)), external = cdr(car(specs));
        if (is_identifier(internal))
            export_name(&exporter, internal, external);
        else
            export_binding(&exporter, internal, external);
    }
    return exporter.exports.head;
}
