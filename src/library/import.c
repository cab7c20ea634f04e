/* import.c: binding what import sets give, and judging the conflicts between them. */

#include "core/system.h"
#include "expand/builtin.h"
#include "expand/keyword.h"
#include "expand/recover.h"
#include "expand/undo.h"
#include "library/library.h"
#include "library/requirement.h"
#include "scope/property.h"
#include "syntax/writer.h"
#include "toplevel/toplevel.h"

static bool is_exported_as(const char *internal, const Symbol *symbol)
{
    return hyi_symbol_is(symbol, hyi_public_name(internal));
}

/* Whether `meaning` is built in, and `symbol` is its own name and none that the user gave it. */
static bool is_built_in_as(Context *ctx, Value meaning, const Symbol *symbol)
{
    const Variable *variable = meaning;
    const Keyword *keyword = meaning;
    const Scope *system = hyi_system_scope(ctx);

    if (is_variable(meaning))
        return is_system_variable(variable) && is_exported_as(variable->symbol->text, symbol);
    if (keyword->scope == system && keyword->spec && is_exported_as(keyword->spec->name, symbol))
        return true;
    for (const Binding *binding = system->bindings; binding; binding = binding->next) {
        spend(ctx, 1);
        if (binding->meaning == meaning && is_exported_as(binding->symbol->text, symbol))
            return true;
    }
    return false;
}

/* Whether `old` is a built-in form that does all that `meaning` does, and more. */
static bool extends(Context *ctx, Value old, Value meaning, const Symbol *symbol)
{
    const FormSpec *spec = has_type(old, T_KEYWORD) ? ((const Keyword *)old)->spec : NULL;

    return spec && spec->is_extension && is_built_in_as(ctx, old, symbol) &&
           is_built_in_as(ctx, meaning, symbol);
}

static bool is_hosts_as(const void *meaning, const Symbol *symbol)
{
    const Variable *variable = meaning;

    return is_variable(meaning) && variable->unit->kind == UNIT_HOST && variable->symbol == symbol;
}

/*
 * In a script the later import wins. So it does between built-in bindings of one name, and between
 * one and a variable of the host's, such as string-map of (scheme base) and of SRFI 13.
 */
static void check_import_fits(Context *ctx, const Scope *scope, const Binding *old, Value meaning,
                              Value culprit)
{
    /* A strict environment has let this name pass only because a definition may follow. */
    bool awaits_definition = has_flag(old, BINDING_IMPLICIT) &&
                             !has_flag(old->meaning, VARIABLE_EXTERNAL) &&
                             has_flag(scope->top->unit, UNIT_STRICT);

    if (!scope->parent && scope->top->unit->kind == UNIT_SCRIPT && !awaits_definition)
        return;

    bool was_built_in = is_built_in_as(ctx, old->meaning, old->symbol);
    bool is_built_in = is_built_in_as(ctx, meaning, old->symbol);

    if ((was_built_in && (is_built_in || is_hosts_as(meaning, old->symbol))) ||
        (is_built_in && is_hosts_as(old->meaning, old->symbol)))
        return;
    hyi_complain(
        ctx, HY_ERR_LIBRARY, culprit, "%s is imported here, but %s already", old->symbol->text,
        has_flag(old, BINDING_IMPORTED) ? "was imported with another binding" : "has a meaning");
}

/* In a body, only a definition or another import conflicts: a lambda's parameter is just hidden. */
static void bind_import(Context *ctx, Scope *scope, Value entry, Mark *colour, Value culprit)
{
    Symbol *symbol = car(entry);
    Binding *binding = hyi_own_binding(scope, symbol, colour);
    bool is_taken = binding && binding->meaning && !is_symbol(binding->meaning) &&
                    (!scope->parent || has_flag(binding, BINDING_DEFINED));

    if (is_taken && binding->meaning != cdr(entry) &&
        !hyi_gives_way(ctx, symbol, binding->meaning)) {
        if (!has_flag(binding, BINDING_IMPLICIT) && hyi_gives_way(ctx, symbol, cdr(entry)))
            return;
        check_import_fits(ctx, scope, binding, cdr(entry), culprit);
        if (extends(ctx, binding->meaning, cdr(entry), symbol))
            return;
    }
    if (!scope->parent) {
        binding = hyi_rebind(ctx, scope->top, symbol, colour, cdr(entry), BINDING_IMPORTED);
    } else if (is_taken) {
        binding->meaning = cdr(entry);
    } else {
        binding = hyi_bind(ctx, scope, symbol, colour, cdr(entry));
        set_flag(binding, BINDING_IMPORTED | BINDING_DEFINED);
    }
    if (exported_properties(entry)) {
        hyi_save_field(ctx, binding, &binding->properties);
        binding->properties =
            hyi_merge_properties(ctx, binding->properties, exported_properties(entry));
    }
}

void hyi_bind_imports(Context *ctx, Scope *scope, Value exports, Mark *colour, Value culprit)
{
    for (; exports != V_NIL; exports = cdr(exports)) {
        const Mark *own = exported_mark(car(exports));
        spend(ctx, 1);
        bind_import(ctx, scope, car(exports), own ? own->colour : colour, culprit);
    }
}

static void share_neighbours(Context *ctx, Unit *unit, const Unit *library)
{
    for (Value rest = library->neighbours; rest != V_NIL; rest = cdr(rest)) {
        if (car(rest) != unit && !hyi_list_has(ctx, unit->neighbours, car(rest))) {
            hyi_save_field(ctx, unit, &unit->neighbours);
            unit->neighbours = cons(ctx, car(rest), unit->neighbours);
        }
    }
}

Value hyi_built_in_import_set(Context *ctx, Value set)
{
    Value modifiers;
    LibraryName name =
        hyi_parse_library_name(ctx, hyi_unwrap_import_set(ctx, set, NULL, &modifiers));
    Value exports = hyi_built_in_library(ctx, name.key)->exports;

    return hyi_place_built_ins(ctx, hyi_modify_imports(ctx, exports, modifiers, &(bool){0}));
}

/* task->form begins with the import set. */
static void import_module(Context *ctx, const Task *task, Value name, Value modifiers)
{
    const Keyword *module = hyi_find_module(ctx, name, task->scope->parent);
    Value exports =
        hyi_follow_renaming(ctx, task, hyi_modify_imports(ctx, module->data, modifiers, &(bool){0}),
                            name, module->origin ? module->origin->colour : NULL);

    hyi_bind_imports(ctx, task->scope, exports, import_colour(name), car(task->form));
}

static void import_unit(Context *ctx, const Task *task, Unit *library, Value name, Value modifiers)
{
    Unit *unit = unit_of(task);
    bool for_run = true;
    Value exports = hyi_modify_imports(ctx, library->exports, modifiers, &for_run);

    note_name(ctx, name, library, AS_REFERENCE);
    if (library->kind == UNIT_SYSTEM)
        exports = hyi_place_built_ins(ctx, exports);
    hyi_bind_imports(ctx, task->scope, exports, import_colour(name), car(task->form));
    if (library->needs_chez && !has_flag(unit, UNIT_LASTING))
        unit->needs_chez = true;
    share_neighbours(ctx, unit, library);
    /* A repeated entry does no harm, unless the list lasts and so grows without end. */
    if (for_run && task->scope->stage == 0 && library->kind == UNIT_LIBRARY &&
        !(has_flag(unit, UNIT_LASTING) && hyi_list_has(ctx, unit->imports, library))) {
        hyi_save_field(ctx, unit, &unit->imports);
        unit->imports = cons(ctx, library, unit->imports);
    }
}

void hyi_import_sets(Context *ctx, Task *task)
{
    /* Each set is to fail alone, and a step that fails loses the tasks that it has pushed. */
    if (is_recovering(ctx) && task->form != V_NIL && (cdr(task->form) != V_NIL || task->parent)) {
        later(ctx, task, hyi_import_sets, cdr(task->form), NULL, 0);
        go_on(task, hyi_import_sets,
              cons_with(ctx, position_bits(task->form), car(task->form), V_NIL), NULL, 0);
        return;
    }
    for (; task->form != V_NIL; task->form = cdr(task->form)) {
        Value modifiers, set = car(task->form);

        if (!is_identifier(set))
            task->place = place_of(task, is_object(set) ? set : task->form);
        Value inner = hyi_unwrap_import_set(ctx, set, task->scope->parent, &modifiers);
        if (is_identifier(inner) && task->scope->parent) {
            import_module(ctx, task, inner, modifiers);
            continue;
        }
        LibraryName name = hyi_parse_library_name(ctx, inner);
        Library *library = hyi_find_library(ctx, &name);
        if (library->form && hyi_is_excused(ctx, library))
            hyi_fail_as_follow_on(ctx);
        if (library->form) {
            later(ctx, task, hyi_import_sets, task->form, NULL, 0);
            task->step = hyi_expand_library;
            task->owner = library;
            return;
        }
        if (!hyi_accepts_version(ctx, name.version, library->unit->version))
            hyi_fail(ctx, HY_ERR_LIBRARY, name.syntax, "the library %s has the version %s, not %s",
                     hyi_show(ctx, name.parts), hyi_show(ctx, library->unit->version),
                     hyi_show(ctx, name.version));
        import_unit(ctx, task, library->unit, name.syntax, modifiers);
    }
}
