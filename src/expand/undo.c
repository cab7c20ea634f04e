/* undo.c: the log of changes. */
#include "expand/undo.h"

#include "expand/state.h"
#include "scope/scope.h"

typedef struct Change {
    Header header;
    struct Change *earlier;
    Value object;
    Value key;    /* if `object` is a table; otherwise NULL */
    Value old;    /* a fixnum for flags; NULL for a new binding in the scope `object` */
    Value *field; /* NULL for an entry and for flags */
} Change;
TRACED_THROUGH(Change, old);

enum { ALL_FLAGS = FLAG(7) - FLAG(0) };

static void log_change(Context *ctx, Value object, Value key, Value old, Value *field)
{
    Change *change = NEW(ctx, T_PRIVATE, Change);

    *change = (Change){change->header, savepoint(ctx), object, key, old, field};
    ctx->expand->undo = change;
}

void hyi_save_field(Context *ctx, Value object, void *field)
{
    log_change(ctx, object, NULL, *(Value *)field, field);
}

void hyi_save_flags(Context *ctx, Value object)
{
    log_change(ctx, object, NULL, fixnum((intptr_t)(header_of(object) & ALL_FLAGS)), NULL);
}

void hyi_save_entry(Context *ctx, Table *table, Value key)
{
    log_change(ctx, table, key, hyi_table_get(table, key), NULL);
}

void hyi_save_bindings(Context *ctx, Scope *scope)
{
    log_change(ctx, scope, NULL, NULL, NULL);
}

void hyi_undo(Context *ctx, Value saved)
{
    for (const Change *change = savepoint(ctx); change != saved; change = change->earlier) {
        if (change->field) {
            *change->field = change->old;
        } else if (!change->key && !change->old) {
            hyi_drop_latest_binding(change->object);
        } else if (!change->key) {
            clear_flag(change->object, ALL_FLAGS);
            set_flag(change->object, (unsigned)fixnum_size(change->old));
        } else if (change->old) {
            hyi_table_put(ctx, change->object, change->key, change->old);
        } else {
            hyi_table_remove(change->object, change->key);
        }
    }
    keep_changes(ctx, saved);
}
