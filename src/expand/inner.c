/*
 * inner.c: bodies that are part of another, as those of module and meta are.
 *
 * The first pass goes into such a body and comes out again, and the items that it leaves belong to
 * the body around it. As on Chez Scheme, the expressions that end a module wait for the definitions
 * of the whole body; in a program of R6RS, whose expressions count as definitions, for its end.
 */
#include "expand/body.h"
#include "expand/expression.h"
#include "expand/reference.h"

Body *hyi_begin_inner_body(Context *ctx, Task *task, const BodyKind *kind)
{
    Body *outer = body_of(task), *body = hyi_begin_body(ctx, task, kind);

    body->outer = outer;
    body->whole = outer->whole;
    body->after_form = outer->after_form;
    return body;
}

void hyi_leave_inner_body(Task *task)
{
    task->owner = body_of(task)->outer;
    task->step = hyi_scan_next_form;
}

Variable *hyi_new_inner_global(Context *ctx, const Task *task, Value name)
{
    Variable *variable =
        hyi_new_named_global(ctx, unit_of(task), symbol_of(name), place_of(task, name));

    set_flag(variable, VARIABLE_INSERTED);
    return variable;
}

void hyi_put_off_expressions(Context *ctx, const Task *task)
{
    const Body *body = body_of(task);
    size_t first = ctx->task_count;

    while (first > body->base && !ctx->tasks[first - 1].parent)
        first--;
    for (size_t i = first; i < ctx->task_count; i++) {
        const Task *item = &ctx->tasks[i];
        body->whole->put_off = new_segment(ctx, item, item->form, body->whole->put_off);
    }
    ctx->task_count = first;
}

void hyi_resume_expressions(Context *ctx, const Task *task)
{
    Body *body = body_of(task);
    size_t first = ctx->task_count;

    for (; body->put_off; body->put_off = body->put_off->outer) {
        Task *item = later(ctx, task, hyi_expression, body->put_off->forms, NULL, 0);
        item->scope = body->put_off->scope;
        item->backtrace = body->put_off->backtrace;
        item->place = body->put_off->place;
    }
    hyi_reverse_tasks(ctx, first);
}
