/* shape.c: questions about unexpanded code. */
#include "shape/shape.h"

#include "api/env.h"

hy_status hy_alpha_equivalent(hy_context *ctx, hy_env *env, const hy_syntax *a, const hy_syntax *b,
                              bool *equivalent)
{
    if (equivalent)
        *equivalent = false;
    TRANSACT(ctx, transaction, hyi_last_status(ctx));
    Top *top = need_env(ctx, env);
    Value first = hyi_need_forms(ctx, a, "look at"), second = hyi_need_forms(ctx, b, "look at");

    if (!equivalent)
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "the place for the answer is NULL");
    *equivalent = hyi_alpha_equivalent(ctx, top, first, second);
    return commit_changes(ctx, &transaction);
}

hy_syntax *hy_free_variables(hy_context *ctx, hy_env *env, const hy_syntax *forms)
{
    TRANSACT(ctx, transaction, NULL);
    Top *top = need_env(ctx, env);
    return hyi_commit(ctx, &transaction,
                      hyi_free_variables(ctx, top, hyi_need_forms(ctx, forms, "look at")));
}
