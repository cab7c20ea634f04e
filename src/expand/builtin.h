/* builtin.h: the system's top level, which binds all that is built in, each thing on first use. */
#ifndef HY_EXPAND_BUILTIN_H
#define HY_EXPAND_BUILTIN_H

#include "expand/keyword.h"

Scope *hyi_system_scope(Context *ctx);

/* The keyword or the variable with this internal name. */
Value hyi_system_meaning(Context *ctx, Symbol *name);

/* What the built-in library with the key `library` exports as `name`; #f if nothing. */
Value hyi_built_in_meaning(Context *ctx, const char *library, const Symbol *name);

/* A new unit for the built-in library with this key; NULL if there is none. */
Unit *hyi_built_in_library(Context *ctx, const Symbol *key);

/* Give a built-in macro its transformer, if it has none yet. Does not collect. */
void hyi_load_keyword(Context *ctx, Keyword *keyword);

/*
 * Whether this is an export that a built-in library gained after its release. A program may have
 * had its own use for the name, so such an import gives way to any other and to a definition.
 */
bool hyi_gives_way(Context *ctx, Symbol *name, const void *meaning);

/* Whether a program that imports it has the default target of DIALECT_CHEZ. */
bool hyi_is_chez_library(const Symbol *key);

#endif
