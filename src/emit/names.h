/*
 * names.h: the names of variables in output.
 *
 *     x.12               a local variable, or a global of a program; 12 is its serial
 *     push!@util/stack   a global of a library; with a serial too if its name is not enough
 *     values@            support code
 *     x                  a global of a script or of the host
 *
 * No two of the first three kinds can be equal, even with case folded, and every host reads them
 * without escapes. globals.c keeps them apart from the fourth kind. For a host with
 * (names source), most variables have a name of the fourth kind: see capture.c for the local ones.
 */
#ifndef HY_EMIT_NAMES_H
#define HY_EMIT_NAMES_H

#include "base/table.h"
#include "core/variable.h"
#include "emit/state.h"

/* Whether a global variable has to keep its spelling. */
static inline bool belongs_to_host(const Variable *variable)
{
    return has_flag(variable, VARIABLE_EXTERNAL) || variable->unit->kind == UNIT_HOST;
}

Symbol *hyi_make_unique_name(Context *ctx, Variable *variable);

static inline Symbol *unique_name(Context *ctx, Variable *variable)
{
    return variable->unique ? variable->unique : hyi_make_unique_name(ctx, variable);
}

/* Its name in the source, as an interned symbol. */
static inline Symbol *own_spelling(Context *ctx, const Variable *variable)
{
    return interned(ctx, variable->symbol);
}

/* A name with its serial that is no key of `avoided`, which may be NULL. */
Symbol *hyi_numbered_name(Context *ctx, const Variable *variable, const Table *avoided);

Symbol *hyi_library_global_name(Context *ctx, const Variable *variable);
Symbol *hyi_support_name(Context *ctx, const Symbol *name);

/* The name of the library that defines a variable of linked code, as data; NULL if none does. */
Value hyi_library_of(const Variable *variable);

/* The name of its namespace; NULL for the usual one. */
static inline const Symbol *space_of_variable(const Context *ctx, const Variable *variable)
{
    return variable->space ? ctx->emit->space_names->items[variable->space - 1] : NULL;
}

#endif
