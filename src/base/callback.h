/*
 * callback.h: calling the host.
 *
 * A callback runs in its own pool, counts as nesting, and sees no collection, so its caller roots
 * nothing. Failures inside it stop at the guards of the API; its caller throws them on.
 */
#ifndef HY_BASE_CALLBACK_H
#define HY_BASE_CALLBACK_H

#include "base/fail.h"

typedef struct Callback {
    size_t pool;
    uint64_t failures;
} Callback;

static inline Callback begin_callback(Context *ctx)
{
    enter(ctx);
    ctx->heap.paused++;
    return (Callback){ctx->pool.top, ctx->failure.serial};
}

/* Fails unless the callback `succeeded`. `what` names it, in case it recorded no failure. */
static inline void end_callback(Context *ctx, Callback callback, bool succeeded, const char *what)
{
    if (ctx->pool.top > callback.pool)
        ctx->pool.top = callback.pool;
    ctx->heap.paused--;
    leave(ctx);
    if (succeeded)
        return;
    if (ctx->failure.serial == callback.failures)
        hyi_fail(ctx, HY_ERR_HOST, NULL, "the host's %s failed without saying why", what);
    if (ctx->failure.is_incomplete) {
        ctx->failure.is_incomplete = false; /* it was the callback's text, not the caller's */
        ctx->failure.serial++;
    }
    hyi_throw(ctx);
}

#endif
