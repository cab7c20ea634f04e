/* describe.h: what the readers of the clauses of a host description share. */
#ifndef HY_EMIT_DESCRIBE_H
#define HY_EMIT_DESCRIBE_H

#include "emit/target.h"
#include "syntax/identifier.h"
#include "syntax/spelling.h"

typedef struct Describer {
    Context *ctx;
    Target *target;
    Value clause; /* the one being read: the place of a fault in a part that has none */
    bool inherits_environment; /* any that it has so far is that of the target that it extends */
    Table *standard;           /* the standard names, once one is to be checked */
} Describer;

/* NULL if `value` is no name. */
static inline Symbol *described_name(Value value)
{
    return is_symbol(plain_atom(value)) ? plain_atom(value) : NULL;
}

/* Fail at `found`, which should have been `wanted`. */
_Noreturn void hyi_fail_description(const Describer *d, Value found, const char *wanted);

static inline Symbol *need_described_name(const Describer *d, Value value)
{
    Symbol *name = described_name(value);

    if (!name)
        hyi_fail_description(d, value, "a name");
    return name;
}

/* ---- vocabulary.c ---- */

/* hyi_library_key() for what must be the name of a library. */
Symbol *hyi_described_library_key(const Describer *d, Value name);

void hyi_read_core_item(Describer *d, Value item);
void hyi_read_procedures_clause(Describer *d, Value operands);
void hyi_read_import_clause(Describer *d, Value operands);
void hyi_read_without_item(Describer *d, Value item);

#endif
