/* program.c: whole programs and scripts, and the other ways into the expander. */
#include "library/program.h"

#include "expand/body.h"
#include "expand/builtin.h"
#include "expand/undo.h"
#include "library/library.h"
#include "library/state.h"
#include "syntax/spelling.h"
#include "toplevel/toplevel.h"

void hyi_import_script_library(Context *ctx, Top *top)
{
    const Unit *script = hyi_built_in_library(ctx, hyi_symbol(ctx, "hygiene script"));

    hyi_bind_imports(ctx, top->scope, hyi_place_built_ins(ctx, script->exports), NULL, NULL);
}

void hyi_import(Context *ctx, Top *top, Value sets)
{
    hyi_run_step(ctx, hyi_import_sets, sets, top->scope, NULL);
}

static Unit *finished_unit(Context *ctx, Library *library)
{
    push(ctx, library);
    hyi_run_step(ctx, hyi_expand_library, NULL, hyi_system_scope(ctx), library);
    pop(ctx);
    return library->unit;
}

Unit *hyi_require_library(Context *ctx, Value name)
{
    LibraryName parsed = hyi_parse_library_name(ctx, name);

    return finished_unit(ctx, hyi_find_library(ctx, &parsed));
}

Unit *hyi_source_of_host_library(Context *ctx, Unit *library)
{
    Table *sources = hyi_table_in(ctx, &ctx->library->sources);
    Unit *unit = hyi_table_get(sources, library);

    if (unit)
        return unit;
    LibraryName name = hyi_parse_library_name(ctx, library->name);
    Library *source = hyi_seek_other_library(ctx, &name);
    if (!source)
        return NULL;
    unit = finished_unit(ctx, source);
    hyi_save_entry(ctx, sources, library);
    hyi_table_put(ctx, sources, library, unit);
    return unit;
}

/* ---- Programs ---- */

/* The libraries that precede a program. Returns the last one's unit, or NULL if there is none. */
static Unit *expand_leading_libraries(Context *ctx, Value *forms)
{
    size_t base = ctx->stack.top;
    Unit *last = NULL;

    for (; *forms != V_NIL && hyi_is_library_form(car(*forms)); *forms = cdr(*forms)) {
        Library *library = hyi_declare_library(ctx, car(*forms), false);
        push(ctx, library);
    }
    for (size_t i = base; i < ctx->stack.top; i++)
        last = finished_unit(ctx, ctx->stack.items[i]);
    ctx->stack.top = base;
    return last;
}

static bool imports_a_module(Context *ctx, Value form, Scope *scope)
{
    for (Value sets = cdr(form); is_pair(sets); sets = cdr(sets))
        if (is_identifier(hyi_imported_name(ctx, car(sets), scope)))
            return true;
    return false;
}

/* An import of a module belongs to the body, where the libraries have brought that module. */
static Value take_leading_imports(Context *ctx, Value *forms, Scope *scope)
{
    ListBuilder sets = EMPTY_LIST;

    for (; *forms != V_NIL && begins_with(car(*forms), "import"); *forms = cdr(*forms)) {
        if (list_length(ctx, car(*forms)) == NOT_A_LIST)
            hyi_fail(ctx, HY_ERR_SYNTAX, car(*forms),
                     "malformed import; expected (import set ...)");
        if (sets.head != V_NIL && imports_a_module(ctx, car(*forms), scope))
            break;
        /* A set such as (), which is wrong, has only the position of its pair. */
        for (Value rest = cdr(car(*forms)); rest != V_NIL; rest = cdr(rest))
            append_pair(&sets, cons_with(ctx, position_bits(rest), car(rest), V_NIL));
    }
    return sets.head;
}

/* The built-in one, and no library of the user's that has its name. */
static bool names_chez_library(Context *ctx, Value name)
{
    if (!begins_with(name, "chezscheme") && !begins_with(name, "scheme"))
        return false;
    LibraryName parsed = hyi_parse_library_name(ctx, name);
    const Library *library =
        hyi_is_chez_library(parsed.key) ? hyi_seek_library(ctx, &parsed) : NULL;
    return library && library->unit && library->unit->kind == UNIT_SYSTEM;
}

/* The dialect of the first standard library in `sets`, or else of the first other import. */
static Dialect dialect_of_program(Context *ctx, Value sets, const Unit *program)
{
    Dialect dialect = DIALECT_R7RS;

    for (; sets != V_NIL; sets = cdr(sets)) {
        Value name = hyi_imported_name(ctx, car(sets), NULL);
        if (begins_with(name, "rnrs") || names_chez_library(ctx, name))
            return DIALECT_R6RS;
        if (begins_with(name, "scheme"))
            return DIALECT_R7RS;
    }
    for (Value imports = program->imports; imports != V_NIL; imports = cdr(imports))
        dialect = ((const Unit *)car(imports))->dialect;
    return dialect;
}

static Top *begin_program(Context *ctx, Value *forms)
{
    Top *top = hyi_new_top_level(ctx, UNIT_PROGRAM, DIALECT_R7RS);
    Value sets = take_leading_imports(ctx, forms, top->scope);

    /* The dialect decides which files are read, and some of those may yet decide the dialect. */
    top->unit->dialect = dialect_of_program(ctx, sets, top->unit);
    for (Value rest = sets; rest != V_NIL; rest = cdr(rest))
        top->unit->needs_chez |= names_chez_library(ctx, hyi_imported_name(ctx, car(rest), NULL));
    top->fallback = ctx->library->fallback;
    push(ctx, sets);
    hyi_import(ctx, top, sets);
    top->unit->dialect = dialect_of_program(ctx, pop(ctx), top->unit);

    /* In R7RS a cond-expand may choose further imports. */
    Symbol *import = hyi_symbol(ctx, "import");
    Symbol *name = hyi_qualify(ctx, import, operator_space(ctx));
    if (top->unit->dialect == DIALECT_R7RS && !hyi_own_binding(top->scope, name, NULL))
        hyi_rebind(ctx, top, name, NULL, hyi_system_meaning(ctx, import), BINDING_IMPORTED);
    return top;
}

static Top *begin_script(Context *ctx)
{
    Top *top = hyi_new_top_level(ctx, UNIT_SCRIPT, DIALECT_SCRIPT);

    ctx->upcalls.furnish(ctx, top);
    return top;
}

/* Whether the imports that begin `forms`, and gave `top`, bring no language to write in. */
static bool lacks_language(Context *ctx, Value forms, const Top *top)
{
    for (Value sets = take_leading_imports(ctx, &forms, top->scope); sets != V_NIL;
         sets = cdr(sets)) {
        Value name = hyi_imported_name(ctx, car(sets), NULL);
        if (begins_with(name, "rnrs") || begins_with(name, "scheme") ||
            names_chez_library(ctx, name))
            return false;
    }
    return !hyi_own_binding(top->scope, hyi_symbol(ctx, "define"), NULL);
}

/*
 * A file that begins with imports is a program. But a script of Chez Scheme has (chezscheme)
 * already, and may import only what it adds: so on that target, a file whose imports bring no
 * language is a script.
 */
static Top *begin_with_imports(Context *ctx, Value *forms)
{
    Value all = *forms;
    Top *program = begin_program(ctx, forms);
    Top *script = lacks_language(ctx, all, program) ? begin_script(ctx) : NULL;

    if (!script || !script->unit->needs_chez)
        return program;
    *forms = all;
    return script;
}

Node *hyi_expand_program(Context *ctx, Value forms, Unit **unit)
{
    push(ctx, forms);
    Unit *library = expand_leading_libraries(ctx, &forms);
    Top *top;

    if (library && forms == V_NIL) {
        top = hyi_new_top_level(ctx, UNIT_PROGRAM, library->dialect);
        top->unit->imports = cons(ctx, library, V_NIL);
        top->unit->needs_chez = library->needs_chez;
        set_flag(top->unit, UNIT_WANTS_ALL);
    } else if (forms != V_NIL && begins_with(car(forms), "import") &&
               !hyi_is_output_of_script(ctx, forms)) {
        top = begin_with_imports(ctx, &forms);
    } else {
        top = begin_script(ctx);
    }
    /* The first pass lets go of each form that it has seen. */
    ctx->stack.items[ctx->stack.top - 1] = top;
    Node *code = hyi_expand_top_forms(ctx, top, forms);
    pop(ctx);
    *unit = top->unit;
    return code;
}

/* ---- The same forms among others ---- */

static void expect_top_level(Context *ctx, const Task *task)
{
    if (!is_sequential(task))
        hyi_fail(ctx, HY_ERR_SYNTAX, task->form, "%s can stand only at top level",
                 spelling(car(task->form)));
}

static void scan_import(Context *ctx, Task *task)
{
    expect_top_level(ctx, task);
    if (hyi_run_waiting_items(ctx, task))
        return;
    suspend(ctx, task);
    go_on(task, hyi_import_sets, cdr(task->form), NULL, 0);
}

/* The keyword may have been renamed, and the library is recognized by its spelling. */
static void scan_library(Context *ctx, Task *task)
{
    const char *keyword =
        hyi_form_variant(ctx, task) == DIALECT_R6RS ? "library" : "define-library";
    Value head = new_identifier(ctx, hyi_symbol(ctx, keyword), source_mark(ctx), 0);
    Value form = cons_with(ctx, header_at(task->place), head, cdr(task->form));

    expect_top_level(ctx, task);
    suspend(ctx, task);
    task->step = hyi_expand_library;
    task->owner = hyi_declare_library(ctx, form, false);
}

const FormSpec hyi_program_forms[] = {
    {"import", "set ...", 0, MANY, .define = scan_import},
    {"define-library", "(name ...) declaration ...", 1, MANY, .variant = DIALECT_R7RS,
     .define = scan_library},
    {"library", "(name ...) (export ...) (import ...) body ...", 3, MANY, .variant = DIALECT_R6RS,
     .define = scan_library},
    {0},
};
