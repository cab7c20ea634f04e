/*
 * module.c: local modules, and the forms that import and export among definitions.
 *
 * A module is an inner body with a scope of its own. Its variables are those of the whole body that
 * it stands in, so a module only decides what is visible, and leaves no trace in the output. Its
 * name is a keyword whose data is its exports, and whose origin is the mark of that name.
 */
#include "expand/body.h"
#include "expand/builtin.h"
#include "expand/reference.h"
#include "library/library.h"
#include "scope/property.h"
#include "scope/region.h"
#include "syntax/spelling.h"
#include "toplevel/toplevel.h"

/* ---- The names of modules ---- */

static Value transform_module_name(Context *ctx, Task *task, Keyword *keyword)
{
    (void)keyword;
    hyi_fail(ctx, HY_ERR_SYNTAX, task->form, "%s is the name of a module, which only import takes",
             task->backtrace->macro->text);
}

const Keyword *hyi_find_module(Context *ctx, Value name, Scope *scope)
{
    Keyword *keyword = keyword_of(resolve_noted(ctx, hyi_operator_name(ctx, name, scope), scope));

    if (keyword)
        hyi_load_keyword(ctx, keyword);
    if (!keyword || keyword->transform != transform_module_name)
        hyi_fail(ctx, HY_ERR_LIBRARY, name,
                 "%s is not the name of a module; that of a library is a list", spelling(name));
    return keyword;
}

/* (%module-of set) is the transformer of a built-in module. */
static void specify_built_in_module(Context *ctx, Task *task)
{
    Keyword *keyword = specified_keyword(task);

    keyword->data = hyi_built_in_import_set(ctx, cadr(task->form));
    keyword->transform = transform_module_name;
}

/* ---- module ---- */

/* Whether the module of `task` stands at top level, and not under meta. */
static bool is_top_module(const Task *task)
{
    return is_top_level(body_of(task)->whole) && !body_of(task)->whole->after_form;
}

static Variable *new_module_variable(Context *ctx, const Task *task, Value name)
{
    return is_top_module(task) ? hyi_new_inner_global(ctx, task, name)
                               : body_of(task)->whole->kind->variable_for(ctx, task, name);
}

/*
 * A transformer may use a global of the top level, so a module's must be available on demand too.
 */
static void define_in_module(Context *ctx, const Task *task, Value name)
{
    if (is_top_module(task))
        hyi_global_value_later(
            ctx, task, new_definition(ctx, task->place, hyi_define_variable(ctx, task, name), NULL),
            false);
    else
        hyi_define_plainly(ctx, task, name);
}

static void end_module(Context *ctx, Task *task)
{
    const Body *body = body_of(task);
    Value name = car(body->interface);
    Mark *colour = is_identifier(name) ? mark_of(name)->colour : NULL;

    task->scope = body->scope->parent;
    task->place = position_of(body);
    Value exports = hyi_resolve_exports(ctx, body->scope, cdr(body->interface), colour);
    clear_flag(body->scope, SCOPE_OPEN);
    hyi_put_off_expressions(ctx, task);
    hyi_leave_inner_body(task);
    if (is_identifier(name)) {
        Keyword *module = new_keyword(ctx, task->scope, transform_module_name, exports);
        module->origin = mark_of(name);
        hyi_define(ctx, task, name, module);
    } else {
        hyi_bind_imports(ctx, body->outer->scope, exports, NULL, NULL);
    }
    if (is_sequential(task))
        hyi_resume_expressions(ctx, task);
}

static bool may_bind_in_module(Context *ctx, Task *task, Value name, bool as_keyword)
{
    if (is_top_level(body_of(task)->whole) && task->scope->top->level->replay)
        hyi_take_back_uses(ctx, task, name);
    return hyi_may_bind_in_body(ctx, task, name, as_keyword);
}

static const BodyKind module_body = {may_bind_in_module, hyi_bind_in_body,     new_module_variable,
                                     define_in_module,   hyi_expression_later, end_module};

/* An entry of an interface may be (name indirect ...). Every binding is exported indirectly. */
static Value parse_interface(Context *ctx, const Task *task, Value interface)
{
    Value specs = V_NIL;

    expect_list(ctx, task, interface, 0, MANY);
    for (; interface != V_NIL; interface = cdr(interface)) {
        Value entry = car(interface);
        if (is_pair(entry))
            expect_list(ctx, task, entry, 1, MANY);
        hyi_add_export(ctx, &specs,
                       expect_identifier(ctx, task, is_pair(entry) ? car(entry) : entry));
    }
    return specs;
}

/* Like hyi_may_define(), for the exports of an anonymous module. Any may be a keyword. */
static bool may_export_here(Context *ctx, Task *task, Value specs)
{
    for (; is_sequential(task) && specs != V_NIL; specs = cdr(specs))
        if (!hyi_may_define(ctx, task, cdr(car(specs)), true))
            return false;
    return true;
}

static void scan_module(Context *ctx, Task *task)
{
    bool is_named = is_identifier(cadr(task->form));
    Value name = is_named ? cadr(task->form) : V_FALSE;
    Value rest = is_named ? cddr(task->form) : cdr(task->form);

    if (rest == V_NIL)
        hyi_malformed(ctx, task, task->form);
    Value specs = parse_interface(ctx, task, car(rest));
    if (is_named ? !hyi_may_define(ctx, task, name, true) : !may_export_here(ctx, task, specs))
        return;
    task->form = cdr(rest);
    task->scope = new_scope(ctx, task->scope);
    if (ctx->check) /* for its indirect exports */
        hyi_note_unexpanded(ctx, car(rest), task->scope);
    Body *body = hyi_begin_inner_body(ctx, task, &module_body);
    body->interface = cons(ctx, name, specs);
    body->is_ordered = !body->after_form;
}

/* ---- import and import-only ---- */

/*
 * Have `next` go on with `form` once `sets` are imported. They go into a new scope, in which `next`
 * finds them, so that no set sees what another brings.
 */
static void import_apart(Context *ctx, Task *task, Value sets, Step *next, Value form)
{
    suspend(ctx, task);
    task->scope = new_scope(ctx, task->scope);
    later(ctx, task, next, form, NULL, 0);
    go_on(task, hyi_import_sets, sets, NULL, 0);
}

static void bind_imported(Context *ctx, Task *task)
{
    for (const Binding *binding = task->scope->bindings; binding; binding = binding->next)
        hyi_bind_imports(ctx, body_of(task)->scope,
                         cons(ctx, new_export(ctx, binding->symbol, binding), V_NIL),
                         binding->colour, NULL);
}

/* The form is the list of import sets. */
static void bind_only_imported(Context *ctx, Task *task)
{
    for (Value sets = task->form; sets != V_NIL && !is_sequential(task); sets = cdr(sets))
        hyi_raise_barrier(ctx, body_of(task)->scope,
                          import_colour(hyi_imported_name(ctx, car(sets), task->scope)));
    bind_imported(ctx, task);
}

static void import_into_body(Context *ctx, Task *task, Step *bind)
{
    if (!is_sequential(task) || !hyi_run_waiting_items(ctx, task))
        import_apart(ctx, task, cdr(task->form), bind, cdr(task->form));
}

static void scan_local_import(Context *ctx, Task *task)
{
    import_into_body(ctx, task, bind_imported);
}

static void scan_import_only(Context *ctx, Task *task)
{
    import_into_body(ctx, task, bind_only_imported);
}

/* ---- export ---- */

/* The export specifications of the module or library that `task` is in; NULL if it is in none. */
static Value *export_specs(const Task *task)
{
    const Body *body = body_of(task);

    if (body->outer && !body->interface) /* meta */
        body = body->outer;
    if (body->interface)
        return &((Pair *)body->interface)->cdr;
    return is_top_level(body) && unit_of(task)->kind == UNIT_LIBRARY ? &unit_of(task)->export_specs
                                                                     : NULL;
}

static Value *expect_export_specs(Context *ctx, const Task *task)
{
    if (!export_specs(task))
        hyi_fail(ctx, HY_ERR_SYNTAX, task->form, "%s can stand only in a library or a module",
                 spelling(car(task->form)));
    return export_specs(task);
}

static void export_imported(Context *ctx, Task *task)
{
    Value *specs = export_specs(task);

    for (Binding *binding = task->scope->bindings; binding; binding = binding->next) {
        Mark *mark = binding->colour ? binding->colour : source_mark(ctx);
        Value external = new_identifier(ctx, binding->symbol, mark, task->place);
        *specs = cons(ctx, cons(ctx, binding, external), *specs);
    }
}

static void scan_export(Context *ctx, Task *task)
{
    ListBuilder sets = EMPTY_LIST;

    for (Value rest = cdr(task->form); rest != V_NIL; rest = cdr(rest)) {
        Value *specs = expect_export_specs(ctx, task);
        if (begins_with(car(rest), "import") && list_length(ctx, car(rest)) != NOT_A_LIST)
            hyi_append_items(ctx, &sets, cdr(car(rest)));
        else
            hyi_add_export(ctx, specs, car(rest));
    }
    if (sets.head != V_NIL)
        import_apart(ctx, task, sets.head, export_imported, NULL);
}

/* A macro may insert any name of its library or module, so these two only check their syntax. */
static void scan_indirect_export(Context *ctx, Task *task)
{
    for (Value rest = cdr(task->form); rest != V_NIL; rest = cdr(rest))
        note_name(ctx, expect_identifier(ctx, task, car(rest)), task->scope, AS_GUESS);
}

static void scan_implicit_exports(Context *ctx, Task *task)
{
    if (cadr(task->form) != V_TRUE && cadr(task->form) != V_FALSE)
        hyi_malformed(ctx, task, task->form);
    expect_export_specs(ctx, task);
}

const FormSpec hyi_module_forms[] = {
    {"module", "[name] (export ...) definition ... expression ...", 1, MANY, .define = scan_module},
    {"local:import", "set ...", 0, MANY, .define = scan_local_import},
    {"import-only", "set ...", 0, MANY, .define = scan_import_only},
    {"export", "specification ...", 0, MANY, .define = scan_export},
    {"indirect-export", "name name ...", 1, MANY, .define = scan_indirect_export},
    {"implicit-exports", "boolean", 1, 1, .define = scan_implicit_exports},
    {"%module-of", "set", 1, 1, .specify = specify_built_in_module},
    {0},
};
