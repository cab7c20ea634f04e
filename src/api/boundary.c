/* boundary.c: how a function of the API begins and ends. */
#include "api/env.h"
#include "expand/undo.h"
#include "macro/state.h"

hy_status hyi_last_status(const Context *ctx)
{
    return ctx ? ctx->failure.status : hy_last_error(NULL)->status;
}

void *hyi_hand_out(Context *ctx, const Guard *guard, void *object)
{
    if (object && is_object(object))
        push_on(ctx, &ctx->pool, object);
    unguard(ctx, guard);
    return object;
}

void hyi_begin_transaction(Context *ctx, Transaction *transaction)
{
    transaction->saved = savepoint(ctx);
    transaction->call = ctx->macro->call;
    hyi_guard(ctx, &transaction->guard);
}

void hyi_roll_back(Context *ctx, const Transaction *transaction)
{
    hyi_undo(ctx, transaction->saved);
    ctx->macro->call = transaction->call;
}

void *hyi_commit(Context *ctx, const Transaction *transaction, void *result)
{
    hyi_hand_out(ctx, &transaction->guard, result);
    if (!transaction->guard.outer)
        keep_changes(ctx, transaction->saved);
    return result;
}
