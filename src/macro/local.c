/* local.c: let-syntax and letrec-syntax. */
#include "expand/body.h"
#include "expand/builtin.h"
#include "expand/reference.h"
#include "expand/use.h"
#include "macro/systems.h"
#include "macro/transformer.h"

/*
 * Bind the keywords of a let-syntax or a letrec-syntax in a new scope. `task` goes on in that scope
 * after their transformers. Those may leave definitions to `body`, unless it is NULL.
 */
static void bind_keywords(Context *ctx, Task *task, bool is_recursive, Body *body)
{
    Value bindings = cadr(task->form);
    Scope *inner = new_scope(ctx, task->scope), *home = is_recursive ? inner : task->scope;

    for (; bindings != V_NIL; bindings = cdr(bindings)) {
        Keyword *keyword = hyi_new_macro(ctx, home);
        expect_list(ctx, task, car(bindings), 2, 2);
        set_flag(keyword, hyi_symbolic_flag(ctx, cadr(car(bindings)), task->scope));
        hyi_bind_once(ctx, task, inner, expect_identifier(ctx, task, car(car(bindings))), keyword);
        Task *specification = later(ctx, task, hyi_transformer, cadr(car(bindings)), NULL, 0);
        specification->scope = home;
        specification->owner = keyword;
        keyword->data = body;
    }
    task->scope = is_recursive ? new_scope(ctx, inner) : inner;
}

/* Have the body of `task` go on with `forms`, in which the keywords of task->form are bound. */
static void splice_with_keywords(Context *ctx, Task *task, bool is_recursive, Value forms)
{
    expect_list(ctx, task, cadr(task->form), 0, MANY);
    suspend(ctx, task);
    size_t base = ctx->task_count;
    bind_keywords(ctx, task, is_recursive, body_of(task));
    hyi_reverse_tasks(ctx, base);
    hyi_splice(ctx, task, forms);
    task->step = NULL;
}

/* Whether one of the transformers in `bindings` may begin with definitions. */
static bool may_need_body(Context *ctx, Value bindings, Scope *scope)
{
    for (; bindings != V_NIL; bindings = cdr(bindings)) {
        Value form = list_length(ctx, car(bindings)) == 2 ? cadr(car(bindings)) : V_NIL;
        const Keyword *head = is_pair(form) ? keyword_of(resolve_head(ctx, form, scope)) : NULL;
        if (head && (head->transform || head->spec->define))
            return true;
    }
    return false;
}

/* A list of one form, which has `keyword` in the place of the head of task->form. */
static Value lone_use(Context *ctx, const Task *task, Keyword *keyword, Value operands)
{
    Value head = hyi_pin_meaning(ctx, hyi_operator_name(ctx, car(task->form), task->scope),
                                 task->scope, keyword);

    return cons(ctx, hyi_settle(ctx, &(Renamer){0}, cons(ctx, head, operands), NULL), V_NIL);
}

/* Forms are to be spliced into it. task->form stays as it is. */
static void begin_empty_body(Context *ctx, Task *task)
{
    Value form = task->form;

    task->scope = new_scope(ctx, task->scope);
    task->form = V_NIL;
    hyi_begin_local_body(ctx, task);
    task->form = form;
}

/* Put a body around the let-syntax, whose own forms become (let () form ...) in it. */
static void enter_body_for_definitions(Context *ctx, Task *task, bool is_recursive)
{
    Keyword *let = hyi_system_meaning(ctx, hyi_symbol(ctx, "let"));
    Value own_body = lone_use(ctx, task, let, cons(ctx, V_NIL, cddr(task->form)));

    begin_empty_body(ctx, task);
    splice_with_keywords(ctx, task, is_recursive, own_body);
}

static void expand_local_macros(Context *ctx, Task *task, bool is_recursive)
{
    size_t base = ctx->task_count;

    if (cddr(task->form) == V_NIL)
        hyi_malformed(ctx, task, task->form);
    expect_list(ctx, task, cadr(task->form), 0, MANY);
    if (may_need_body(ctx, cadr(task->form), task->scope)) {
        enter_body_for_definitions(ctx, task, is_recursive);
        return;
    }
    bind_keywords(ctx, task, is_recursive, NULL);
    later(ctx, task, hyi_body, cddr(task->form), task->parent, task->slot);
    hyi_reverse_tasks(ctx, base);
}

static void expand_let_syntax(Context *ctx, Task *task)
{
    expand_local_macros(ctx, task, false);
}

static void expand_letrec_syntax(Context *ctx, Task *task)
{
    expand_local_macros(ctx, task, true);
}

static void splice_let_syntax(Context *ctx, Task *task)
{
    splice_with_keywords(ctx, task, false, cddr(task->form));
}

static void splice_letrec_syntax(Context *ctx, Task *task)
{
    splice_with_keywords(ctx, task, true, cddr(task->form));
}

/* ---- In a script ---- */

/*
 * In R7RS a let-syntax has a body, which cannot end with a definition. In a script, as on its
 * hosts, one that does splices its forms. To find out, its last form is expanded ahead of the rest.
 */
typedef struct Ending {
    Header header;
    Value earlier;        /* the forms before the last, as they were written */
    Value made;           /* what the last has expanded into so far, in reverse */
    Backtrace *backtrace; /* of the let-syntax */
    Position place;
} Ending;
TRACED_THROUGH(Ending, backtrace);

static void splice_ending(Context *ctx, Task *task)
{
    const Ending *ending = task->form;
    Task whole = *task;

    whole.backtrace = ending->backtrace;
    whole.place = ending->place;
    hyi_splice(ctx, task, hyi_reverse(ctx, ending->made));
    hyi_splice(ctx, &whole, ending->earlier);
}

static void begin_body_with_ending(Context *ctx, Task *task)
{
    begin_empty_body(ctx, task);
    splice_ending(ctx, task);
}

/* The keyword of the one among `forms` that is plainly a definition of `name`, or NULL. */
static const Keyword *definer_of(Context *ctx, Value name, Value forms, Scope *scope)
{
    for (; name && forms != V_NIL; forms = cdr(forms)) {
        Value form = car(forms);
        Value target = is_pair(form) && is_pair(cdr(form)) ? head_identifier(cadr(form)) : NULL;
        const Keyword *keyword =
            target && same_name(target, name) ? keyword_of(resolve_head(ctx, form, scope)) : NULL;
        spend(ctx, 1);
        if (keyword && keyword->spec && keyword->spec->define && !keyword->spec->expand)
            return keyword;
    }
    return NULL;
}

/*
 * Whether the forms are to be spliced, now that the last is no macro use that could be expanded.
 * A form that may or may not define, such as a macro of the let-syntax's own body, counts as a
 * definition; but not if it follows others, whose definitions would then escape.
 */
static bool ends_with_definition(const Ending *ending, const Keyword *keyword,
                                 const Keyword *definer)
{
    if (definer)
        return strcmp(definer->spec->name, "define") != 0;
    if (!keyword || !keyword->spec->define || !is_pair(car(ending->made)))
        return false;
    return !keyword->spec->expand || (ending->earlier == V_NIL && cdr(ending->made) == V_NIL);
}

/* A step. The form is the Ending. */
static void expand_ending(Context *ctx, Task *task)
{
    Ending *ending = task->form;
    Value last = car(ending->made);
    Keyword *keyword = keyword_of(resolve_head(ctx, last, task->scope));
    const Keyword *definer = definer_of(ctx, head_identifier(last), ending->earlier, task->scope);

    if (!definer && keyword && keyword->transform) {
        push(ctx, ending);
        task->form = last;
        hyi_apply_macro_repeatedly(ctx, task, keyword);
        set_car(ending->made, task->form);
        go_on(task, expand_ending, pop(ctx), NULL, 0);
    } else if (!definer && is_special_form(keyword, last, "begin") && is_pair(cdr(last)) &&
               list_length(ctx, last) != NOT_A_LIST) {
        ending->made = hyi_append_reverse(ctx, cdr(last), cdr(ending->made));
        task->step = expand_ending;
    } else if (ends_with_definition(ending, keyword, definer)) {
        task->step = hyi_scan_next_form;
        splice_ending(ctx, task);
    } else {
        task->step = hyi_scan_next_form;
        later(ctx, task, begin_body_with_ending, ending, NULL, 0);
    }
}

static void reach_ending(Context *ctx, Task *task)
{
    const Keyword *holder = keyword_of(resolve_head(ctx, task->form, task->scope));

    go_on(task, expand_ending, holder->data, NULL, 0);
}

/* Whether task->form has one form, which none of its keywords can make a definition or a macro. */
static bool has_one_plain_expression(Context *ctx, const Task *task)
{
    Value bindings = cadr(task->form), form = caddr(task->form), name = head_identifier(form);

    if (cdddr(task->form) != V_NIL || list_length(ctx, bindings) == NOT_A_LIST)
        return false;
    for (; name && bindings != V_NIL; bindings = cdr(bindings)) {
        Value bound = head_identifier(car(bindings));
        if (bound && symbol_of(bound) == symbol_of(name))
            return false;
    }
    const Keyword *keyword = keyword_of(resolve_head(ctx, form, task->scope));
    return !keyword || (!keyword->transform && !keyword->spec->define);
}

/* The Ending waits in a form, since the transformers may leave definitions to go before it. */
static void scan_scoping_macros(Context *ctx, Task *task, bool is_recursive)
{
    static const FormSpec waiting = {"let-syntax", "", .define = reach_ending};

    if (unit_of(task)->dialect != DIALECT_SCRIPT || has_one_plain_expression(ctx, task)) {
        hyi_expression_later(ctx, task);
        return;
    }
    Value reversed = hyi_reverse(ctx, cddr(task->form));
    Ending *ending = NEW(ctx, T_PRIVATE, Ending);
    *ending = (Ending){ending->header, hyi_reverse(ctx, cdr(reversed)),
                       cons(ctx, car(reversed), V_NIL), task->backtrace, task->place};
    Keyword *keyword = new_keyword(ctx, task->scope, NULL, ending);
    keyword->spec = &waiting;
    splice_with_keywords(ctx, task, is_recursive, lone_use(ctx, task, keyword, V_NIL));
}

static void scan_scoping_let_syntax(Context *ctx, Task *task)
{
    scan_scoping_macros(ctx, task, false);
}

static void scan_scoping_letrec_syntax(Context *ctx, Task *task)
{
    scan_scoping_macros(ctx, task, true);
}

#define LET_SYNTAX_USAGE "((keyword transformer) ...) body ..."

const FormSpec hyi_local_macro_forms[] = {
    {"r7rs:let-syntax", LET_SYNTAX_USAGE, 2, MANY, .expand = expand_let_syntax,
     .define = scan_scoping_let_syntax},
    {"r7rs:letrec-syntax", LET_SYNTAX_USAGE, 2, MANY, .expand = expand_letrec_syntax,
     .define = scan_scoping_letrec_syntax},
    {"r6rs:let-syntax", LET_SYNTAX_USAGE, 1, MANY, .expand = expand_let_syntax,
     .define = splice_let_syntax},
    {"r6rs:letrec-syntax", LET_SYNTAX_USAGE, 1, MANY, .expand = expand_letrec_syntax,
     .define = splice_letrec_syntax},
    {0},
};
