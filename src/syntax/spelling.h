/* spelling.h: declarations and their like are recognized by spelling, not by binding. */
#ifndef HY_SYNTAX_SPELLING_H
#define HY_SYNTAX_SPELLING_H

#include "syntax/identifier.h"

/* Whether `syntax` is an identifier or a symbol with this text. */
static inline bool is_spelled(const void *syntax, const char *text)
{
    Value name = plain_atom((Value)syntax);

    return is_symbol(name) && hyi_symbol_is(name, text);
}

static inline bool begins_with(const void *syntax, const char *text)
{
    return is_pair(syntax) && is_spelled(car(syntax), text);
}

#endif
