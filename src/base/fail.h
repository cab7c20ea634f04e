/*
 * fail.h: failures, and the guards that catch them.
 *
 * A failure jumps to the innermost guard. Every function of the API sets one, so no jump passes a
 * frame of the host. Nothing leaks on the way, because all working memory is either collected or
 * on the context's stacks, which the jump cuts back.
 *
 *     Guard guard;
 *     hyi_guard(ctx, &guard);
 *     if (setjmp(guard.jump))
 *         return ctx->failure.status;    (the guard is gone)
 *     ...
 *     unguard(ctx, &guard);
 */
#ifndef HY_BASE_FAIL_H
#define HY_BASE_FAIL_H

#include <setjmp.h>
#include <stdarg.h>

#include "base/context.h"

typedef struct Guard {
    struct Guard *outer;
    size_t stack_top, frames_top, task_count;
    Activity *activity;
    const bool *is_suspended; /* tells the run of the evaluator */
    unsigned paused, nesting;
    jmp_buf jump;
} Guard;

/* The outermost guard may collect, and starts a new allowance of work. */
void hyi_guard(Context *ctx, Guard *guard);

/* The same where there is a guard already. */
static inline void guard_inside(Context *ctx, Guard *guard)
{
    guard->outer = ctx->guard;
    guard->stack_top = ctx->stack.top;
    guard->frames_top = ctx->frames.top;
    guard->task_count = ctx->task_count;
    guard->activity = ctx->activity;
    guard->is_suspended = ctx->is_suspended;
    guard->paused = ctx->heap.paused;
    guard->nesting = ctx->nesting;
    ctx->guard = guard;
}

static inline void unguard(Context *ctx, const Guard *guard)
{
    ASSERT(ctx->guard == guard);
    ctx->guard = guard->outer;
}

/*
 * Fill in ctx->failure. It is placed at `culprit` if the user wrote that, and otherwise (`culprit`
 * may be NULL) at the innermost form being expanded that the user did write.
 */
void hyi_record_failure(Context *ctx, hy_status status, const void *culprit, const char *format,
                        va_list arguments) PRINTF_LIKE(4, 0);

/* Add a note to the failure that is recorded, if it has room. `place` may be 0. Cannot fail. */
void hyi_add_note(Context *ctx, Position place, const char *format, ...) PRINTF_LIKE(3, 4);

/* All of hyi_fail() but the throw, so that notes can be added. It allocates, and needs a guard. */
void hyi_begin_failure(Context *ctx, hy_status status, const void *culprit, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Jump to the innermost guard with the failure that is recorded. */
_Noreturn void hyi_throw(Context *ctx);

/* Record and throw. Messages begin in lower case, and have no full stop. */
_Noreturn void hyi_fail(Context *ctx, hy_status status, const void *culprit, const char *format,
                        ...) PRINTF_LIKE(4, 5);

/* The same, at a position. */
_Noreturn void hyi_fail_at(Context *ctx, hy_status status, Position place, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Whether hy_check() is running, and would catch a failure here: see expand/recover.h. */
static inline bool is_recovering(const Context *ctx)
{
    return UNLIKELY(ctx->check) && ctx->guard == ctx->recovery &&
           ctx->guard->is_suspended == ctx->is_suspended;
}

/* hyi_fail() for a fault that the caller can live with. While recovering, it returns. */
void hyi_complain(Context *ctx, hy_status status, const void *culprit, const char *format, ...)
    PRINTF_LIKE(4, 5);

typedef void Action(Context *ctx, void *data);

/* Call `action`. While recovering, a fault of the program in it is told, and gives false. */
static inline bool attempt(Context *ctx, Action *action, void *data)
{
    if (is_recovering(ctx))
        return ctx->upcalls.attempt(ctx, action, data);
    action(ctx, data);
    return true;
}

/* Tell of what is doubtful but allowed, placed as a failure is. The latest failure stands. */
void hyi_warn(Context *ctx, const void *culprit, const char *format, ...) PRINTF_LIKE(3, 4);

#endif
