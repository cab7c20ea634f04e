/*
 * catalog.h: the Scheme text of src/scheme, which is built into the library.
 *
 * Each folder there is a section. Each top-level form is an entry under the name that follows its
 * keyword: `map` for (define (map f l) ...) and `scheme base` for (library (scheme base) ...).
 * The index is made at build time, so an entry costs nothing until it is read.
 */
#ifndef HY_CORE_CATALOG_H
#define HY_CORE_CATALOG_H

#include "core/sections.h"
#include "syntax/identifier.h"

bool hyi_catalog_has(Section section, const char *name);
/* In SECTION_SYNTAX or SECTION_AUXILIARY. */
bool hyi_catalog_has_keyword(const char *name);

/* The entry, without positions: syntax with `mark`, or data if that is NULL. NULL if absent. */
Value hyi_catalog_read(Context *ctx, Section section, const char *name, Mark *mark);

/* A part of a library's name is an identifier, a symbol or a fixnum. */
static inline bool is_part_of_library_name(Value part)
{
    return is_symbol(plain_atom(part)) || is_index(part, SIZE_MAX);
}

/* The digits of a part that is 42 or :42; otherwise NULL. */
const char *hyi_digits_of_part(Context *ctx, Value part);

/*
 * The key of a library: its one or more `parts` with spaces between them. Unless `prefix` is NULL,
 * it goes before the digits of each part that is 42 or :42.
 */
Symbol *hyi_library_key(Context *ctx, Value parts, const char *prefix);

/*
 * What the built-in library `key`, such as "scheme base", exports: a list of (external . internal)
 * symbols, or NULL if there is no such library. The internal ones name variables and keywords of
 * the system. In the entry, an export is a name, (rename internal external), (all library-name
 * exception ...), or (prefixed prefix name ...) for internal names that have the prefix.
 */
Value hyi_built_in_exports(Context *ctx, const char *key);

/* The names in a section, in order: the one after `name`, or after NULL the first. */
const char *hyi_next_catalog_name(Section section, const char *name);

#endif
