/* api.h: what all functions of libhygiene.h share. A handle is a Value. */
#ifndef HY_API_API_H
#define HY_API_API_H

#include "base/fail.h"
#include "base/heap.h"
#include "base/symbol.h"

/* Catch every failure until the function returns through hyi_hand_out() or succeed(). */
#define GUARD(ctx, guard, on_failure) \
    Guard guard;                      \
    if (!(ctx))                       \
        return on_failure;            \
    hyi_guard(ctx, &(guard));         \
    if (setjmp((guard).jump))         \
    return on_failure

/* The status of hy_last_error(). `ctx` may be NULL. */
hy_status hyi_last_status(const Context *ctx);

/* Put `object` in the open pool, and end the guard. */
void *hyi_hand_out(Context *ctx, const Guard *guard, void *object);

static inline const char *hand_out_text(Context *ctx, const Guard *guard, Bytes *text)
{
    return (const char *)((Bytes *)hyi_hand_out(ctx, guard, text))->data;
}

static inline hy_status succeed(Context *ctx, const Guard *guard)
{
    unguard(ctx, guard);
    return HY_OK;
}

/* What a handle can stand for. A sum of them says what a function takes. */
enum { SYNTAX_HANDLE = 1, CORE_HANDLE = 2, VARIABLE_HANDLE = 4, ENV_HANDLE = 8, ANY_HANDLE = 15 };

/*
 * Returns `handle`, or fails with HY_ERR_USAGE if it is of none of the `types`. For NULL it leaves
 * an earlier failure standing.
 */
void *hyi_need_handle(Context *ctx, const void *handle, unsigned types);

/* The hy_position of a handle of one of the `types`, in the open pool; NULL on failure. */
const hy_position *hyi_position_of_handle(Context *ctx, const void *handle, unsigned types);

/* Returns `text`. Fails with HY_ERR_USAGE if it is NULL or not UTF-8; `what` names the argument. */
const char *hyi_need_text(Context *ctx, const char *text, const char *what);

/* The symbol of such a text. */
static inline Symbol *need_symbol(Context *ctx, const char *text, const char *what)
{
    return hyi_symbol(ctx, hyi_need_text(ctx, text, what));
}

/* Whether the macro that is running has had a failure which it cannot take back. */
bool hyi_macro_has_failed(const Context *ctx);

/* What hy_text() gives for `value`. */
Bytes *hyi_contents_of(Context *ctx, Value value);

#endif
