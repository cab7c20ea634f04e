/* task.c: the loop that runs tasks. */
#include "expand/task.h"

#include "expand/recover.h"

enum { WORK_PER_STEP = 2 };

void hyi_grow_tasks(Context *ctx)
{
    size_t capacity = ctx->task_capacity + ctx->task_capacity / 2 + 64;

    ctx->tasks =
        hyi_resize(ctx, ctx->tasks, ctx->task_capacity * sizeof(Task), capacity * sizeof(Task));
    ctx->task_capacity = capacity;
}

void hyi_reverse_tasks(Context *ctx, size_t base)
{
    for (size_t low = base, high = ctx->task_count; low + 1 < high; low++, high--) {
        Task task = ctx->tasks[low];
        ctx->tasks[low] = ctx->tasks[high - 1];
        ctx->tasks[high - 1] = task;
    }
}

void hyi_skip(Context *ctx, Task *task)
{
    (void)ctx;
    (void)task;
}

static ALWAYS_INLINE void run_task(Context *ctx, const Task *task, bool recovers)
{
    Activity activity = {*task, ctx->activity};
    size_t base = ctx->task_count, stack_top = ctx->stack.top;

    enter(ctx);
    ctx->activity = &activity;
    for (;;) {
        Step *step = activity.task.step;

        safe_point(ctx);
        spend(ctx, WORK_PER_STEP);
        activity.task.step = NULL;
        if (recovers)
            hyi_step_or_recover(ctx, step, &activity.task);
        else
            step(ctx, &activity.task);
        if (activity.task.step)
            continue;
        if (ctx->task_count == base)
            break;
        activity.task = ctx->tasks[--ctx->task_count];
    }
    ASSERT(ctx->stack.top == stack_top);
    (void)stack_top;
    ctx->activity = activity.outer;
    leave(ctx);
}

void hyi_run_task(Context *ctx, const Task *task)
{
    if (is_recovering(ctx))
        run_task(ctx, task, true);
    else
        run_task(ctx, task, false);
}

void hyi_run_item(Context *ctx, const Task *item)
{
    Guard guard, *recovery = ctx->recovery;

    if (!ctx->check) {
        hyi_run_task(ctx, item);
        return;
    }
    guard_inside(ctx, &guard);
    if (setjmp(guard.jump)) {
        ctx->recovery = recovery;
        hyi_throw(ctx);
    }
    ctx->recovery = &guard;
    hyi_run_task(ctx, item);
    ctx->recovery = recovery;
    unguard(ctx, &guard);
}

Node *hyi_run_step(Context *ctx, Step *step, Value form, Scope *scope, Value owner)
{
    Task task = ctx->activity ? ctx->activity->task : (Task){0};
    Node *holder = new_holder(ctx);

    go_on(&task, step, form, holder, 0);
    task.scope = scope;
    task.owner = owner;
    push(ctx, holder);
    hyi_run_task(ctx, &task);
    pop(ctx);
    return holder->children[0];
}
