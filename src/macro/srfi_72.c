/*
 * srfi_72.c: the improved hygiene of SRFI 72's draft.
 *
 * A renaming scope is a value, made each time its region is entered and kept in a variable, which a
 * setting names to the templates of the region. Outside all regions templates are as in R6RS.
 */
#include "eval/eval.h"
#include "expand/body.h"
#include "expand/expression.h"
#include "expand/reference.h"
#include "macro/syntax_case.h"
#include "macro/systems.h"
#include "macro/transformer.h"
#include "syntax/writer.h"

#define RENAMING_SETTING " renaming"
/* Set inside syntax-case and with-syntax. Elsewhere ... is an identifier like any other. */
#define PATTERNS_SETTING " patterns"

typedef struct Renaming {
    Header header;
    Renamer renamer;
    Scope *meanings; /* a table of the names that it has made */
} Renaming;
TRACED_THROUGH(Renaming, meanings);

/* ---- Forms ---- */

/* Deliver (let ((t (%new-renaming))) _), and move `task` on into it. */
static void enter_renaming_scope(Context *ctx, Task *task)
{
    Variable *holder = new_temporary(ctx, task, COMMON_TEMPORARY);
    Node *call = hyi_deliver_let(ctx, task, holder, NULL);

    call->children[1] = hyi_system_call(ctx, task->place, "%new-renaming", 0);
    go_on(task, NULL, task->form, clause_of_let(call), 1);
    task->scope = new_scope(ctx, task->scope);
    hyi_bind_setting(ctx, task->scope, hyi_symbol(ctx, RENAMING_SETTING), holder);
}

static void expand_fresh_scope(Context *ctx, Task *task)
{
    enter_renaming_scope(ctx, task);
    go_on(task, hyi_body, cdr(task->form), task->parent, task->slot);
}

static void deliver_renamed_template(Context *ctx, const Task *task, Auxiliary quasi)
{
    Variable *holder = hyi_find_setting(ctx, task->scope, hyi_symbol(ctx, RENAMING_SETTING));
    Grammar grammar = hyi_grammar_at(ctx, task);

    grammar.quasi = quasi;
    grammar.has_no_ellipsis =
        !hyi_find_setting(ctx, task->scope, hyi_symbol(ctx, PATTERNS_SETTING));
    Template *template = hyi_compile_template(ctx, &grammar, cadr(task->form), 0);
    Node *call = hyi_deliver_fill(ctx, task, template, hyi_system_named(ctx, "%fill-renaming"), 1);
    call->children[1] = holder && holder->stage == task->scope->stage
                            ? new_reference(ctx, task->place, holder)
                            : new_constant(ctx, task->place, V_FALSE);
}

static void expand_draft_syntax(Context *ctx, Task *task)
{
    deliver_renamed_template(ctx, task, AUX_NONE);
}

static void expand_draft_quasisyntax(Context *ctx, Task *task)
{
    enter_renaming_scope(ctx, task);
    deliver_renamed_template(ctx, task, AUX_QUASIQUOTE);
}

static void expand_syntax_quote(Context *ctx, Task *task)
{
    set_flag(unit_of(task), UNIT_NEEDS_SCOPE_CHECK);
    deliver(task, hyi_syntax_constant(ctx, task, cadr(task->form)));
}

static Grammar enter_patterns(Context *ctx, Task *task)
{
    enter_renaming_scope(ctx, task);
    hyi_bind_setting(ctx, task->scope, hyi_symbol(ctx, PATTERNS_SETTING), V_TRUE);
    Grammar grammar = hyi_grammar_at(ctx, task);
    grammar.has_loose_literals = true;
    return grammar;
}

static void expand_draft_syntax_case(Context *ctx, Task *task)
{
    Grammar grammar = enter_patterns(ctx, task);

    hyi_expand_syntax_case(ctx, task, &grammar, true);
}

static void expand_draft_with_syntax(Context *ctx, Task *task)
{
    Grammar grammar = enter_patterns(ctx, task);

    hyi_expand_with_syntax(ctx, task, &grammar, true);
}

/* ---- Keywords that hold any value ---- */

static Value transform_to_value(Context *ctx, Task *task, Keyword *keyword)
{
    if (is_pair(task->form) || task->scope->stage == 0)
        hyi_fail(ctx, HY_ERR_SYNTAX, task->form,
                 "%s holds %s, which is not a transformer; only a transformer can read it",
                 task->backtrace->macro->text, hyi_show(ctx, keyword->data));
    return hyi_syntax_constant(ctx, task, keyword->data);
}

/* The parent holds the code of the value. */
static void store_any_value(Context *ctx, Task *task)
{
    Keyword *keyword = specified_keyword(task);

    keyword->data = hyi_evaluate_for_macro(ctx, task, task->parent->children[0]);
    keyword->transform = transform_to_value;
    if (hyi_is_procedure(keyword->data) || has_type(keyword->data, T_TRANSFORMER))
        hyi_set_transformer(ctx, keyword, keyword->data);
}

/* (%any-value specification). What may be more than an expression is a transformer as usual. */
static void specify_any_value(Context *ctx, Task *task)
{
    Value form = cadr(task->form);
    const Keyword *head = keyword_of(resolve_head(ctx, form, task->scope));
    Node *holder = new_holder(ctx);

    if (head && (!is_pair(form) || head->transform || head->spec->specify || head->spec->define)) {
        task->scope = task->scope->parent;
        go_on(task, hyi_transformer, form, NULL, 0);
        return;
    }
    specified_keyword(task)->origin = head_identifier(form) ? mark_of(head_identifier(form)) : NULL;
    later(ctx, task, store_any_value, NULL, holder, 0);
    go_on(task, hyi_expression, form, holder, 0);
}

const FormSpec hyi_srfi_72_forms[] = {
    {"%any-value", "specification", 1, 1, .specify = specify_any_value},
    {"with-fresh-renaming-scope", "body ...", 1, MANY, .expand = expand_fresh_scope},
    {"srfi-72:syntax", "template", 1, 1, .expand = expand_draft_syntax},
    {"srfi-72:quasisyntax", "template", 1, 1, AUX_QUASIQUOTE, .expand = expand_draft_quasisyntax},
    {"syntax-quote", "datum", 1, 1, .expand = expand_syntax_quote},
    {"srfi-72:syntax-case", "expression (literal ...) (pattern [fender] output) ...", 2, MANY,
     .expand = expand_draft_syntax_case},
    {"srfi-72:with-syntax", "((pattern expression) ...) body ...", 2, MANY,
     .expand = expand_draft_with_syntax},
    {0},
};

/* ---- Procedures ---- */

static Value new_renaming(Context *ctx, size_t count, Value *arguments)
{
    (void)count, (void)arguments;
    return NEW_CLEARED(ctx, T_RENAMING, Renaming);
}

/* The draft asks that identifiers which are bound-identifier=? be free-identifier=? too. */
static void check_one_meaning(Context *ctx, Renaming *renaming, const Template *template)
{
    for (Value names = hyi_template_names(ctx, template); names != V_NIL; names = cdr(names)) {
        Value name = car(names), meaning = denotation(ctx, name, NULL);

        if (!renaming->meanings)
            renaming->meanings = new_scope(ctx, mark_of(name)->scope);
        const Binding *earlier = own_binding(renaming->meanings, name);
        if (!earlier)
            hyi_enter_name(ctx, renaming->meanings, symbol_of(name), mark_of(name)->colour,
                           meaning);
        else if (earlier->meaning != meaning)
            hyi_fail(ctx, HY_ERR_SYNTAX, name,
                     "%s is inserted with two different meanings in one renaming scope",
                     spelling(name));
    }
}

/* (%fill-renaming renaming template value ...), where #f is the macro call's own scope. */
static Value fill_with_renaming(Context *ctx, size_t count, Value *arguments)
{
    Renaming *fresh = arguments[0] == V_FALSE
                          ? NULL
                          : expect_type(ctx, arguments[0], T_RENAMING, "a renaming scope");
    const Template *template = expect_template(ctx, count - 1, arguments + 1);
    Call *call = ctx->macro->call;

    if (!fresh && call && !call->draft_state)
        call->draft_state = new_renaming(ctx, 0, NULL);
    if (fresh || call)
        check_one_meaning(ctx, fresh ? fresh : call->draft_state, template);
    return hyi_fill_inputs(ctx, template, arguments + 2, fresh ? &fresh->renamer : NULL);
}

static Value make_capturing_identifier(Context *ctx, size_t count, Value *arguments)
{
    Mark *context = mark_of(hyi_expect_identifier(ctx, arguments[0]));
    Symbol *symbol = expect_type(ctx, arguments[1], T_SYMBOL, "a symbol");
    Mark *mark = is_pending(context) ? new_coloured_mark(ctx, context->parent, context->scope)
                                     : new_coloured_mark(ctx, context, scope_in_use(ctx));

    (void)count;
    set_flag(mark, MARK_CAPTURING | MARK_COMPUTED);
    return new_identifier(ctx, symbol, mark, 0);
}

static Value literal_identifier_equal(Context *ctx, size_t count, Value *arguments)
{
    Value a = hyi_as_identifier(ctx, arguments[0]), b = hyi_as_identifier(ctx, arguments[1]);

    (void)count;
    return boolean(a && b && hyi_same_literal(ctx, a, b, scope_in_use(ctx)));
}

/* Outside a macro call, (syntax x) stands for the x of the source. */
static Value is_source_identifier(Context *ctx, size_t count, Value *arguments)
{
    const Mark *mark = mark_of(hyi_expect_identifier(ctx, arguments[0]));

    (void)count;
    return boolean(!mark->colour && !(is_pending(mark) && ctx->macro->call));
}

/* The macro use, or #f at run time. */
static Value form_in_use(Context *ctx, size_t count, Value *arguments)
{
    (void)count, (void)arguments;
    return ctx->macro->call ? ctx->macro->call->form : V_FALSE;
}

const PrimitiveSpec hyi_srfi_72_primitives[] = {
    {"%source-identifier?", is_source_identifier, 1, 1, 0},
    {"%use-form", form_in_use, 0, 0, 0},
    {"%new-renaming", new_renaming, 0, 0, 0},
    {"%fill-renaming", fill_with_renaming, 2, ANY_COUNT, 0},
    {"make-capturing-identifier", make_capturing_identifier, 2, 2, 0},
    {"literal-identifier=?", literal_identifier_equal, 2, 2, 0},
    {0},
};
