/*
 * undo.h: a log of changes, so that a call that fails leaves environments and libraries as they
 * were. Save a thing before changing it.
 */
#ifndef HY_EXPAND_UNDO_H
#define HY_EXPAND_UNDO_H

#include "base/table.h"
#include "expand/state.h"

/* `field` is a traced field of `object`. */
void hyi_save_field(Context *ctx, Value object, void *field);
void hyi_save_flags(Context *ctx, Value object);
void hyi_save_entry(Context *ctx, Table *table, Value key);

/* Before the top level `scope` gains a binding whose meaning is NULL until it is saved too. */
void hyi_save_bindings(Context *ctx, struct Scope *scope);

/* Where the log is now. */
static inline Value savepoint(const Context *ctx)
{
    return ctx->expand->undo;
}

/* Take back the changes since `saved`. Cannot fail. */
void hyi_undo(Context *ctx, Value saved);

/* Make them final. */
static inline void keep_changes(Context *ctx, Value saved)
{
    ctx->expand->undo = saved;
}

#endif
