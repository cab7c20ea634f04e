/* transformer.c: transformer specifications, and define-syntax. */
#include "macro/transformer.h"
#include "eval/eval.h"
#include "expand/body.h"
#include "expand/builtin.h"
#include "expand/escape.h"
#include "expand/expression.h"
#include "expand/procedure.h"
#include "expand/reference.h"
#include "expand/use.h"
#include "macro/call.h"
#include "macro/syntax_case.h"
#include "toplevel/effects.h"

/* ---- Specifications ---- */

static Value transform_too_early(Context *ctx, Task *task, Keyword *keyword)
{
    (void)keyword;
    hyi_fail(ctx, HY_ERR_SYNTAX, task->form, "the macro %s is used before it has its transformer",
             task->backtrace->macro->text);
}

Keyword *hyi_new_macro(Context *ctx, Scope *scope)
{
    return new_keyword(ctx, scope, transform_too_early, NULL);
}

static void prepare_top_level(Context *ctx, const Task *task, Node *code)
{
    Keyword *keyword = task->owner && has_type(task->owner, T_KEYWORD) ? task->owner : NULL;

    if (keyword)
        keyword->code = code;
    if (!keyword || (unit_of(task)->serves_own_macros && !hyi_lambda_of_transformer(code)))
        hyi_catch_up_in_call(ctx, task->scope->top, code, keyword != NULL);
}

/* The built-in macros need nothing of the host, and must work before it is ready. */
Value hyi_evaluate_for_macro(Context *ctx, const Task *task, Node *code)
{
    hyi_check_scopes(ctx, unit_of(task), code);
    if (host_evaluates(ctx) && unit_of(task)->kind != UNIT_SYSTEM)
        return ctx->upcalls.evaluate_in_host(ctx, unit_of(task), code);
    if (unit_of(task)->may_serve_own_macros)
        prepare_top_level(ctx, task, code);
    return hyi_evaluate(ctx, code);
}

/* The parent holds the transformer's code. */
static void evaluate_transformer(Context *ctx, Task *task)
{
    hyi_mark_output_templates(ctx, task->parent->children[0]);
    hyi_set_transformer(ctx, specified_keyword(task),
                        hyi_evaluate_for_macro(ctx, task, task->parent->children[0]));
}

Node *hyi_evaluate_transformer_later(Context *ctx, const Task *task)
{
    Node *holder = new_holder(ctx);

    later(ctx, task, evaluate_transformer, NULL, holder, 0);
    return holder;
}

static void copy_keyword(Context *ctx, Keyword *copy, Keyword *original)
{
    hyi_load_keyword(ctx, original);
    make_keyword_like(copy, original);
}

static void specify_transformer(Context *ctx, Task *task);

static void splice_forms(Context *ctx, Task *task)
{
    hyi_splice(ctx, task, task->form);
}

/* Until a macro has its transformer, its data is the Body that defines it, or NULL. */
static void leave_to_body(Context *ctx, const Task *task, Value definition)
{
    Task *splice = later(ctx, task, splice_forms, cons(ctx, definition, V_NIL), NULL, 0);

    splice->owner = specified_keyword(task)->data;
    splice->scope = new_scope(ctx, task->scope);
    splice->scope->stage--;
}

/*
 * SRFI 147: definitions may precede a specification. The form is a list of all of them, which is an
 * ordinary sequence if it turns out to begin with something else. The scope is open, for macros.
 */
static void specify_after_definitions(Context *ctx, Task *task)
{
    Value form = car(task->form), rest = cdr(task->form);
    Keyword *keyword = keyword_of(resolve_head(ctx, form, task->scope));

    task->form = form;
    if (rest == V_NIL) {
        task->step = specify_transformer;
    } else if (keyword && keyword->transform) {
        push(ctx, rest);
        hyi_apply_macro(ctx, task, keyword);
        go_on(task, specify_after_definitions, cons(ctx, task->form, pop(ctx)), NULL, 0);
    } else if (is_special_form(keyword, form, "define-syntax")) {
        expect_list(ctx, task, form, 3, 3);
        later(ctx, task, specify_after_definitions, rest, NULL, 0);
        task->owner = hyi_new_macro(ctx, task->scope);
        hyi_bind_once(ctx, task, task->scope, expect_identifier(ctx, task, cadr(form)),
                      specified_keyword(task));
        go_on(task, hyi_transformer, caddr(form), NULL, 0);
    } else if (is_special_form(keyword, form, "begin")) {
        ListBuilder forms = EMPTY_LIST;
        check_operands(ctx, task, keyword->spec);
        hyi_append_items(ctx, &forms, cdr(form));
        go_on(task, specify_after_definitions, end_list(&forms, rest), NULL, 0);
    } else if (keyword && is_pair(form) && keyword->spec->define && !keyword->spec->expand &&
               specified_keyword(task)->data) {
        leave_to_body(ctx, task, form);
        go_on(task, specify_after_definitions, rest, NULL, 0);
    } else {
        go_on(task, hyi_sequence, cons(ctx, form, rest), hyi_evaluate_transformer_later(ctx, task),
              0);
    }
}

/* The scope is the transformer's own. A macro use may stand for any other specification. */
static void specify_transformer(Context *ctx, Task *task)
{
    Value form = task->form;
    Binding *head = resolve_head(ctx, form, task->scope);
    Keyword *keyword = keyword_of(head);

    if (head)
        specified_keyword(task)->origin = mark_of(head_identifier(form));
    if (keyword && !is_pair(form) && !(keyword->transform && is_procedural(keyword))) {
        copy_keyword(ctx, specified_keyword(task), keyword);
    } else if (keyword && keyword->transform) {
        hyi_apply_macro(ctx, task, keyword);
        task->step = specify_transformer;
    } else if (keyword && keyword->spec->specify) {
        task->place = place_of(task, form);
        check_operands(ctx, task, keyword->spec);
        keyword->spec->specify(ctx, task);
    } else if (is_special_form(keyword, form, "begin") && cdr(form) != V_NIL) {
        check_operands(ctx, task, keyword->spec);
        task->scope = new_scope(ctx, task->scope);
        set_flag(task->scope, SCOPE_OPEN);
        go_on(task, specify_after_definitions, cdr(form), NULL, 0);
    } else {
        if (head_identifier(form) || is_pair(form))
            task->place = place_of(task, form);
        go_on(task, NULL, form, hyi_evaluate_transformer_later(ctx, task), 0);
        hyi_expression_with_head(ctx, task, head);
    }
}

void hyi_enter_next_stage(Context *ctx, Task *task)
{
    if (task->scope->stage == UINT16_MAX)
        hyi_fail(ctx, HY_ERR_LIMIT, NULL, "the limit of %d nested transformers was reached",
                 UINT16_MAX);
    task->scope = new_scope(ctx, task->scope);
    task->scope->stage++;
}

void hyi_transformer(Context *ctx, Task *task)
{
    hyi_enter_next_stage(ctx, task);
    specify_transformer(ctx, task);
}

/* ---- define-syntax ---- */

/* A step: task->form is (define-syntax (keyword form) body ...). */
static void specify_procedure(Context *ctx, Task *task)
{
    specified_keyword(task)->origin = mark_of(car(task->form));
    hyi_enter_next_stage(ctx, task);
    go_on(task, NULL, task->form, hyi_evaluate_transformer_later(ctx, task), 0);
    hyi_expand_procedure(ctx, task, cdr(cadr(task->form)), cddr(task->form));
}

static void scan_define_syntax(Context *ctx, Task *task)
{
    Value target = cadr(task->form), name = is_pair(target) ? car(target) : target;

    expect_list(ctx, task, is_pair(target) ? target : task->form, 2, is_pair(target) ? 2 : 3);
    if (!hyi_may_define(ctx, task, name, true))
        return;
    Keyword *keyword = hyi_new_macro(ctx, task->scope);
    if (!is_pair(target))
        set_flag(keyword, hyi_symbolic_flag(ctx, caddr(task->form), task->scope));
    hyi_define(ctx, task, name, keyword);
    suspend(ctx, task);
    keyword->data = body_of(task);
    if (is_pair(target))
        task->step = specify_procedure;
    else
        go_on(task, hyi_transformer, caddr(task->form), NULL, 0);
    task->owner = keyword;
}

const FormSpec hyi_transformer_forms[] = {
    {"define-syntax", "keyword transformer", 2, MANY, .define = scan_define_syntax},
    {0},
};
