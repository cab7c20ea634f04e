/*
 * system.h: the variables that are built in.
 *
 * One unit owns them all, whichever library exports them, and makes each on first use. A variable
 * is only a name here: the evaluator finds its value, and a target says how output refers to it.
 * Where the dialects give one name two meanings, the variables are r6rs:NAME and r7rs:NAME.
 * Names that begin with % are exported by no library.
 */
#ifndef HY_CORE_SYSTEM_H
#define HY_CORE_SYSTEM_H

#include "core/node.h"

/* Those that derived forms insert. */
typedef enum Common {
    COMMON_CONS,
    COMMON_LIST,
    COMMON_APPEND,
    COMMON_LIST_TO_VECTOR,
    COMMON_EQV,
    COMMON_MEMV,
    COMMON_MATCH,
    COMMON_FILL,
    /* These two only lend their names. */
    COMMON_TEMPORARY,
    COMMON_LOOP,
    COMMON_COUNT
} Common;

Unit *hyi_system_unit(Context *ctx);
Variable *hyi_system_variable(Context *ctx, Symbol *name);
Variable *hyi_system_named(Context *ctx, const char *name);
Variable *hyi_common_variable(Context *ctx, Common which);

/* A call of the system procedure `name`, whose operands are still NULL. */
Node *hyi_system_call(Context *ctx, Position place, const char *name, size_t count);

/* What users call it: an internal name without its prefix, which ends in a colon or is %. */
const char *hyi_public_name(const char *internal);

static inline bool is_system_variable(const Variable *variable)
{
    return variable->unit->kind == UNIT_SYSTEM && variable->global;
}

#endif
