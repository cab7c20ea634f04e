/*
 * systems.h: what the macro systems other than syntax-rules and syntax-case share in C. The rest of
 * each is in src/scheme.
 */
#ifndef HY_MACRO_SYSTEMS_H
#define HY_MACRO_SYSTEMS_H

#include "macro/call.h"

/* A syntactic environment: the place of a macro's use or of its definition. */
typedef struct Environment {
    Header header;
    Scope *scope;
    Mark *mark;    /* makes a symbol mean what it does there */
    Scope *closed; /* a table of the names that were closed in it, or NULL */
} Environment;
TRACED_THROUGH(Environment, closed);

Environment *hyi_expect_environment(Context *ctx, Value argument);

/* `name` as it is; but for a symbol, the identifier that means what it does in `environment`. */
static inline Value identifier_in(Context *ctx, const Environment *environment, Value name)
{
    return is_symbol(name) ? new_identifier(ctx, name, environment->mark, 0) : name;
}

/* A new name, spelled as the identifier `model` in `scope` is, that has `meaning` everywhere. */
Value hyi_pin_meaning(Context *ctx, Value model, Scope *scope, Value meaning);

/* For Upcalls. */
bool hyi_same_word(Context *ctx, Value a, Value b, bool is_quoted);

/* The property of `binding` under the key that has the meaning `key`; NULL if it has none. */
Value hyi_property(Context *ctx, const Binding *binding, Value key);

/* The call of the transformer that is running, for the procedure `who`, which may be NULL. */
Call *hyi_expect_call(Context *ctx, const char *who);

#endif
