/* library.c: the forms define-library of R7RS and library of R6RS. */
#include "library/library.h"

#include "base/list.h"
#include "expand/undo.h"
#include "library/path.h"
#include "library/requirement.h"
#include "library/state.h"
#include "scope/check.h"
#include "syntax/spelling.h"
#include "syntax/writer.h"
#include "toplevel/toplevel.h"

typedef struct Declarations {
    ListBuilder imports, body;
    Value *exports;
} Declarations;

bool hyi_is_library_form(const void *form)
{
    return begins_with(form, "define-library") || begins_with(form, "library");
}

static void add_stray_code(Context *ctx, Declarations *all, Value form)
{
    hyi_complain(ctx, HY_ERR_SYNTAX, form,
                 "%s is not a library declaration; code belongs in a (begin ...)",
                 hyi_show(ctx, form));
    append_item(ctx, &all->body, form);
}

/* Returns the declarations that `form` stands for. */
static Value add_declaration(Context *ctx, Declarations *all, Value form)
{
    Value head = is_pair(form) && list_length(ctx, form) != NOT_A_LIST ? car(form) : V_FALSE;

    if (is_spelled(head, "export"))
        for (Value specs = cdr(form); specs != V_NIL; specs = cdr(specs))
            hyi_add_export(ctx, all->exports, car(specs));
    else if (is_spelled(head, "import"))
        hyi_append_items(ctx, &all->imports, cdr(form));
    else if (is_spelled(head, "begin"))
        hyi_append_items(ctx, &all->body, cdr(form));
    else if (is_spelled(head, "include") || is_spelled(head, "include-ci"))
        hyi_append_items(ctx, &all->body,
                         hyi_included_forms(ctx, form, NULL, is_spelled(head, "include-ci")));
    else if (is_spelled(head, "include-library-declarations"))
        return hyi_included_forms(ctx, form, NULL, false);
    else if (is_spelled(head, "cond-expand"))
        return hyi_choose_clause(ctx, form);
    else
        add_stray_code(ctx, all, form);
    return V_NIL;
}

static void read_r7rs_declarations(Context *ctx, Declarations *all, Value forms)
{
    size_t base = ctx->stack.top;

    for (push(ctx, forms); ctx->stack.top > base;) {
        forms = pop(ctx);
        if (forms == V_NIL)
            continue;
        push(ctx, cdr(forms));
        forms = add_declaration(ctx, all, car(forms));
        push(ctx, forms);
    }
}

static void read_r6rs_declarations(Context *ctx, Declarations *all, Value form)
{
    static const char clauses[][8] = {"export", "import"};
    Value rest = cddr(form);

    for (size_t i = 0; i < COUNT_OF(clauses); i++, rest = cdr(rest)) {
        if (rest == V_NIL || !begins_with(car(rest), clauses[i]))
            hyi_fail(ctx, HY_ERR_SYNTAX, rest == V_NIL ? form : car(rest),
                     "expected (%s ...), as in (library name (export ...) (import ...) body ...)",
                     clauses[i]);
        add_declaration(ctx, all, car(rest));
    }
    all->body.head = rest;
}

Value hyi_parse_version(Context *ctx, Value version)
{
    bool is_valid = list_length(ctx, version) != NOT_A_LIST;

    for (Value rest = version; is_valid && rest != V_NIL; rest = cdr(rest))
        is_valid = is_fixnum(car(rest)) && fixnum_value(car(rest)) >= 0;
    if (!is_valid)
        hyi_fail(ctx, HY_ERR_SYNTAX, version, "%s is not a version: that is a list of integers",
                 hyi_show(ctx, version));
    return version;
}

/* A host's evaluator may run it before the call fails, and must not be given a second instance. */
static void keep_library(Context *ctx, Library *library, Symbol *key, Value saved)
{
    hyi_table_put(ctx, hyi_table_in(ctx, &ctx->library->finished), key, library);
    keep_changes(ctx, saved);
}

/* The parent holds the code, and as its data the savepoint() from before the library. */
static void finish_library(Context *ctx, Task *task)
{
    Library *library = owner_of(task, T_LIBRARY);
    Symbol *key = hyi_parse_library_name(ctx, cadr(library->form)).key;

    library->unit->exports =
        hyi_resolve_exports(ctx, task->scope, library->unit->export_specs, NULL);
    library->unit->export_specs = V_NIL;
    library->unit->code = task->parent->children[0];
    hyi_save_field(ctx, library, &library->form);
    library->form = NULL;
    if (host_evaluates(ctx))
        keep_library(ctx, library, key, task->parent->data);
}

/* The libraries that are being expanded have their last tasks on the stack, in order. */
static _Noreturn void fail_import_cycle(Context *ctx, const Library *library)
{
    Buffer *cycle = hyi_buffer_new(ctx);

    for (size_t i = 0; i < ctx->task_count; i++) {
        const Library *open =
            ctx->tasks[i].step == finish_library ? owner_of(&ctx->tasks[i], T_LIBRARY) : NULL;
        if (open && (open == library || cycle->length > 0))
            hyi_add_format(ctx, cycle, "%s -> ", hyi_show(ctx, open->unit->name));
    }
    hyi_fail(ctx, HY_ERR_LIBRARY, NULL, "a library imports itself, in this cycle: %s%s",
             buffer_text(cycle), hyi_show(ctx, library->unit->name));
}

/* Move `task` into a new top level for `library`. */
static void enter_library(Context *ctx, Task *task, Library *library)
{
    Value form = library->form;
    LibraryName name = hyi_parse_library_name(ctx, cadr(form));
    Top *top = hyi_new_top_level(ctx, UNIT_LIBRARY,
                                 begins_with(form, "library") ? DIALECT_R6RS : DIALECT_R7RS);

    task->scope = mark_of(car(form))->scope = top->scope;
    task->backtrace = NULL;
    task->place = position_of(form) ? position_of(form) : task->place;
    top->fallback = ctx->library->fallback;
    top->unit->name = name.parts;
    top->unit->version = hyi_parse_version(ctx, name.version);
    note_name(ctx, name.syntax, top->unit, AS_BINDER);
    hyi_save_field(ctx, library, &library->unit);
    library->unit = top->unit;
}

void hyi_expand_library(Context *ctx, Task *task)
{
    Library *library = owner_of(task, T_LIBRARY);

    if (!library->form)
        return;
    if (library->unit)
        fail_import_cycle(ctx, library);
    Node *holder = new_node(ctx, HY_CORE_BEGIN, 0, savepoint(ctx), 1);
    enter_library(ctx, task, library);
    Declarations all = {EMPTY_LIST, EMPTY_LIST, &library->unit->export_specs};
    if (library->unit->dialect == DIALECT_R6RS)
        read_r6rs_declarations(ctx, &all, library->form);
    else
        read_r7rs_declarations(ctx, &all, cddr(library->form));

    later(ctx, task, finish_library, NULL, holder, 0);
    hyi_top_forms_later(ctx, task, all.body.head, holder);
    go_on(task, hyi_import_sets, all.imports.head, NULL, 0);
}
