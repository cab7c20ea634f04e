/*
 * meta.c: definitions and values for expand time: meta and make-compile-time-value.
 *
 * The form after meta is an inner body of the next stage, whose definitions go where meta stands.
 * Each of its items is evaluated as soon as the first pass has made it, and leaves no code. Its
 * variables are globals whose stage is not 0, so transformers of any stage can use them.
 */
#include "expand/body.h"
#include "expand/reference.h"
#include "macro/systems.h"
#include "macro/transformer.h"

/* The parent is a HY_CORE_PROGRAM of one form. */
static void evaluate_meta_item(Context *ctx, Task *task)
{
    hyi_evaluate_for_macro(ctx, task, task->parent);
}

/* The latest form has left its items, which run in order before the first pass goes on. */
static void run_meta_items(Context *ctx, Task *task)
{
    size_t base = body_of(task)->base;
    Node *program = new_node(ctx, HY_CORE_PROGRAM, task->place, NULL, ctx->task_count - base);

    for (size_t i = base; i < ctx->task_count; i++) {
        Task *item = &ctx->tasks[i];
        if (item->parent)
            program->children[i - base] = item->parent;
        else
            go_on(item, item->step, item->form, program, i - base);
    }
    later(ctx, task, evaluate_meta_item, NULL, program, 0);
    later(ctx, task, hyi_scan_next_form, NULL, NULL, 0);
    hyi_reverse_tasks(ctx, base);
}

static bool may_bind_for_meta(Context *ctx, Task *task, Value name, bool as_keyword)
{
    return body_of(task)->outer->kind->may_bind(ctx, task, name, as_keyword);
}

static void bind_for_meta(Context *ctx, const Task *task, Value name, Value meaning)
{
    body_of(task)->outer->kind->bind(ctx, task, name, meaning);
}

static Variable *new_meta_variable(Context *ctx, const Task *task, Value name)
{
    Variable *variable = hyi_new_inner_global(ctx, task, name);

    variable->stage = task->scope->stage;
    return variable;
}

static void end_meta(Context *ctx, Task *task)
{
    (void)ctx;
    hyi_leave_inner_body(task);
}

static const BodyKind meta_body = {may_bind_for_meta,  bind_for_meta,        new_meta_variable,
                                   hyi_define_plainly, hyi_expression_later, end_meta};

static void scan_meta(Context *ctx, Task *task)
{
    Value definition = cons_with(ctx, FROZEN | SETTLED | header_at(task->place), cadr(task->form),
                                 cddr(task->form));

    task->form = cons(ctx, definition, V_NIL);
    if (body_of(task)->after_form) {
        hyi_splice(ctx, task, task->form);
        return;
    }
    hyi_enter_next_stage(ctx, task);
    Body *body = hyi_begin_inner_body(ctx, task, &meta_body);
    clear_flag(body->scope, SCOPE_OPEN);
    body->scope = body->outer->scope;
    body->whole = body;
    body->after_form = run_meta_items;
    body->is_ordered = false;
}

const FormSpec hyi_meta_forms[] = {
    {"meta", "keyword operand ...", 1, MANY, .define = scan_meta},
    {0},
};

/* ---- Compile-time values: the data of a keyword that has no other use ---- */

static Value transform_by_value(Context *ctx, Task *task, Keyword *keyword)
{
    (void)keyword;
    hyi_fail(ctx, HY_ERR_SYNTAX, task->form,
             "%s has a compile-time value, which only a macro can look up",
             task->backtrace->macro->text);
}

static Value make_compile_time_value(Context *ctx, size_t count, Value *arguments)
{
    Transformer *transformer = NEW(ctx, T_TRANSFORMER, Transformer);

    (void)count;
    *transformer = (Transformer){transformer->header, arguments[0], transform_by_value, 0};
    return transformer;
}

/* A list of the value in what make-compile-time-value made, or #f for any other object. */
static Value open_compile_time_value(Context *ctx, size_t count, Value *arguments)
{
    const Transformer *transformer = arguments[0];

    (void)count;
    return has_type(transformer, T_TRANSFORMER) && transformer->transform == transform_by_value
               ? cons(ctx, transformer->data, V_NIL)
               : V_FALSE;
}

static Value look_value_up(Context *ctx, size_t count, Value *arguments)
{
    Scope *scope = hyi_expect_call(ctx, "lookup")->scope;
    const Keyword *keyword =
        keyword_of(resolve_noted(ctx, hyi_expect_identifier(ctx, arguments[0]), scope));

    (void)count;
    return keyword && keyword->transform == transform_by_value ? keyword->data : V_FALSE;
}

const PrimitiveSpec hyi_meta_primitives[] = {
    {"make-compile-time-value", make_compile_time_value, 1, 1, 0},
    {"%open-compile-time-value", open_compile_time_value, 1, 1, 0},
    {"%lookup-value", look_value_up, 1, 1, 0},
    {0},
};
