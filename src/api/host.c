/* host.c: descriptions of the host. */
#include "api/env.h"
#include "emit/state.h"
#include "emit/target.h"
#include "host/language.h"
#include "syntax/map.h"

hy_syntax *hy_target(hy_context *ctx, const char *name)
{
    GUARD(ctx, guard, NULL);
    name = hyi_need_text(ctx, name, "the target's name");
    return hyi_hand_out(ctx, &guard, hyi_built_in_description(ctx, NULL, name, true));
}

/* hy_read() gives a list of the one datum, and hy_target() the datum itself. */
static Value sole_description(Context *ctx, Value data)
{
    if (!is_pair(data) || !is_pair(car(data)))
        return data;
    if (cdr(data) != V_NIL)
        hyi_fail(ctx, HY_ERR_TARGET, is_pair(cdr(data)) ? cadr(data) : data,
                 "wrong host description: expected one datum, but found more");
    return car(data);
}

/* Whatever is wrong with what a description says is the description's fault. */
static hy_status refuse_host(Context *ctx)
{
    hy_status *status = &ctx->failure.status;

    hyi_forget_language(ctx);
    ctx->emit->host = NULL;
    if (*status >= HY_ERR_READ && *status <= HY_ERR_EVAL)
        *status = HY_ERR_TARGET;
    return *status;
}

/* On failure this changes nothing. */
static hy_status adopt_host(Context *ctx, Value description)
{
    TRANSACT(ctx, transaction, refuse_host(ctx));
    if (transaction.guard.outer)
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "a callback cannot describe the host");
    ctx->emit->host = hyi_read_target(ctx, description);
    hyi_declare_language(ctx, ctx->emit->host);
    return commit_changes(ctx, &transaction);
}

hy_status hy_describe(hy_context *ctx, const hy_syntax *description)
{
    GUARD(ctx, guard, hyi_last_status(ctx));
    Value data =
        hyi_to_syntax(ctx, hyi_need_handle(ctx, description, SYNTAX_HANDLE), source_mark(ctx));

    if (ctx->emit->host || ctx->emit->has_linked)
        hyi_fail(ctx, HY_ERR_USAGE, NULL,
                 "the host can be described only once, and before anything is expanded");
    data = sole_description(ctx, data);
    unguard(ctx, &guard);
    return adopt_host(ctx, data);
}
