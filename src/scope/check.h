/*
 * check.h: what hy_check() gathers while a program is expanded.
 *
 * Whatever binds or resolves a name that the user may have written notes an occurrence of it, and
 * api/bindings.c sorts these into bindings at the end. expand/recover.h tells how the expander goes
 * on after an error. Outside hy_check() a note costs one test.
 */
#ifndef HY_SCOPE_CHECK_H
#define HY_SCOPE_CHECK_H

#include "base/table.h"
#include "scope/scope.h"

typedef enum Appearance {
    AS_BINDER,
    AS_LOCAL_BINDER, /* of a variable that is pointless unless something uses it */
    AS_FIELD,        /* the binder of a field of a record type */
    AS_PREFIX,       /* in an import set */
    AS_REFERENCE,
    /* These two are resolved at the end, so their meaning is the scope in which they stand. */
    AS_LITERAL, /* in a list of literals, or in a pattern */
    AS_GUESS    /* in syntax that may never be expanded; any other occurrence there overrules it */
} Appearance;

/* It has the position of its name, or if a macro made that up, that of the macro's use. */
typedef struct Occurrence {
    Header header;
    struct Occurrence *next;
    Value name; /* an identifier, or the name of a library */
    Value meaning;
    Position template; /* of the use that made the name up, or 0 */
    Appearance appearance;
} Occurrence;
TRACED_THROUGH(Occurrence, meaning);

/* Of an Occurrence or an Unknown: it was noted in an expansion that was taken back. */
enum { NOTE_DROPPED = FLAG(0) };

typedef struct Check {
    Header header;
    Occurrence *first, *last;
    Table *latest;            /* from a position to the meaning that was noted there last */
    Value diagnostics;        /* the latest first */
    struct Unknown *unknowns; /* see expand/recover.h */
    Table *excused;           /* the symbols, units and libraries that an error has left in doubt */
    Value stems;              /* the symbols from which a failed definition may have made names */
    Scope *system;            /* the top level of the built-in code */
    Symbol *hole;             /* the name of each variable that stands for faulty code */
    uint64_t follow_on;       /* the serial of the latest failure that only followed from another */
    size_t guesses;           /* at what a name should have been, so far */
    bool is_ending;
} Check;
TRACED_THROUGH(Check, hole);

/* What stands for a position in a table. */
static inline Value position_key(Position position)
{
    return fixnum((intptr_t)(position & FIXNUM_MAX));
}

void hyi_note_occurrence(Context *ctx, const void *name, const void *meaning,
                         Appearance appearance);

static inline void note_name(Context *ctx, const void *name, const void *meaning,
                             Appearance appearance)
{
    if (UNLIKELY(ctx->check))
        hyi_note_occurrence(ctx, name, meaning, appearance);
}

/* resolve() for a name that a form or a transformer asks about, and that is never expanded. */
static inline Binding *resolve_noted(Context *ctx, Value identifier, Scope *scope)
{
    Binding *binding = resolve(ctx, identifier, scope);

    if (binding)
        note_name(ctx, identifier, binding->meaning, AS_REFERENCE);
    return binding;
}

/* Note each identifier in `syntax` as a guess, unless it is quoted. */
void hyi_note_unexpanded(Context *ctx, Value syntax, Scope *scope);

#endif
