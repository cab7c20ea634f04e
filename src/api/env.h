/* env.h: what the functions of the API that expand, or change an environment, share. */
#ifndef HY_API_ENV_H
#define HY_API_ENV_H

#include "api/api.h"
#include "scope/scope.h"

/* A call whose changes are taken back if it fails. */
typedef struct Transaction {
    Guard guard;
    Value saved; /* a savepoint() */
    Value call;
} Transaction;

#define TRANSACT(ctx, transaction, on_failure)  \
    Transaction transaction;                    \
    if (!(ctx))                                 \
        return on_failure;                      \
    hyi_begin_transaction(ctx, &(transaction)); \
    if (setjmp((transaction).guard.jump))       \
    return hyi_roll_back(ctx, &(transaction)), on_failure

void hyi_begin_transaction(Context *ctx, Transaction *transaction);
void hyi_roll_back(Context *ctx, const Transaction *transaction);

/* Hand out `result`, which may be NULL. Inside another call, that one can still fail. */
void *hyi_commit(Context *ctx, const Transaction *transaction, void *result);

static inline hy_status commit_changes(Context *ctx, const Transaction *transaction)
{
    hyi_commit(ctx, transaction, NULL);
    return HY_OK;
}

static inline Top *need_env(Context *ctx, hy_env *env)
{
    return hyi_need_handle(ctx, env, ENV_HANDLE);
}

/* Settled syntax. The host may pass data too, such as the value of a constant. */
Value hyi_need_syntax(Context *ctx, const hy_syntax *syntax);

/* The same for a list. `purpose` is a verb for the message. */
Value hyi_need_forms(Context *ctx, const hy_syntax *forms, const char *purpose);

/* The data in `text`, an argument that `what` names, as a list of syntax with `mark`. */
Value hyi_read_argument(Context *ctx, const char *text, const char *what, Mark *mark);

/* The same for text that must hold one datum, which it returns. */
Value hyi_read_one_argument(Context *ctx, const char *text, const char *what, Mark *mark);

/* The namespace that `space`, an argument which may be NULL, names. */
unsigned hyi_space_argument(Context *ctx, const char *space);

/* Where the macro is used, if `handle` is the hy_call of one that is running; otherwise NULL. */
Scope *hyi_scope_of_call(const Context *ctx, const void *handle);

/* Likewise a new node that has the place of that use, or NULL. */
struct Node *hyi_node_at_call(Context *ctx, const void *handle);

/* Bind `name`, an argument, to the Keyword `meaning` in `top`. */
void hyi_bind_argument(Context *ctx, Top *top, const char *name, Value meaning);

/* The top level in which text that the host gives for the macros of `top` stands. */
Top *hyi_tools_of(Context *ctx, Top *top);

#endif
