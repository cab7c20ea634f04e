/* library.h: finding, expanding and importing libraries. */
#ifndef HY_LIBRARY_LIBRARY_H
#define HY_LIBRARY_LIBRARY_H

#include "base/source.h"
#include "base/text.h"
#include "expand/task.h"

/* An entry of ctx->library->known. It is declared; being expanded, with a unit; or finished. */
typedef struct Library {
    Header header;
    Value form; /* its define-library or library form; NULL once it is finished */
    Unit *unit;
} Library;
TRACED_THROUGH(Library, unit);

/* A library's name, taken apart. */
typedef struct LibraryName {
    Value syntax;
    Value parts;   /* symbols and integers */
    Value version; /* syntax; () if it has none */
    Symbol *key;   /* the parts as text */
} LibraryName;

/* ---- locate.c ---- */

LibraryName hyi_parse_library_name(Context *ctx, Value syntax);

/* Register a finished library under `key`, in the place of any other. */
void hyi_register_unit(Context *ctx, Symbol *key, Unit *unit);

/* Register the library that `form` defines. `is_alone` if nothing else has the form's marks. */
Library *hyi_declare_library(Context *ctx, Value form, bool is_alone);

/* NULL unless a library is registered under `key`. */
Library *hyi_known_library(Context *ctx, const Symbol *key);

/* Declare those libraries of a file that are not known yet. */
void hyi_declare_file(Context *ctx, const Source *source);

/* Among those known, those built in, and files. Fails if there is none. */
Library *hyi_find_library(Context *ctx, const LibraryName *name);

/* The same, but NULL if there is none. */
Library *hyi_seek_library(Context *ctx, const LibraryName *name);

/* The same as if the library that is known by `name` were not. That one stays known. */
Library *hyi_seek_other_library(Context *ctx, const LibraryName *name);

/* ---- search.c ---- */

/*
 * Declare the libraries in each file that may have the one called `name`, until that is known.
 * Adds the paths that do not have it to `tried`.
 */
void hyi_search_files(Context *ctx, const LibraryName *name, Buffer *tried);

/* For a message: a file that has the library for another host, and how to take it; or NULL. */
const char *hyi_guess_variant(Context *ctx, const LibraryName *name);

/* ---- library.c ---- */

bool hyi_is_library_form(const void *form);

/* Returns `version`, if it is a list of integers. */
Value hyi_parse_version(Context *ctx, Value version);

/* A step: expand the Library that is the task's owner, unless it is finished. */
void hyi_expand_library(Context *ctx, Task *task);

/* ---- export.c ---- */

/*
 * Add to a list of export specifications, which has the latest first. Each is (internal .
 * external), of two identifiers or of a Binding and an identifier.
 */
void hyi_add_export(Context *ctx, Value *specs, Value spec);

/* The exports of the library or module that has `scope`. `colour` is that of a module's name. */
Value hyi_resolve_exports(Context *ctx, Scope *scope, Value specs, Mark *colour);

/* ---- script.c ---- */

/* Whether `forms`, which begin with an import, are a script all the same. */
bool hyi_is_output_of_script(Context *ctx, Value forms);

/* ---- import_set.c ---- */

/* The name of the library in an import set; or that of the module, unless `modules` is NULL. */
Value hyi_imported_name(Context *ctx, Value set, Scope *modules);

/* What is imported is bound as if it stood in the place of that name. */
static inline Mark *import_colour(Value name)
{
    Value first = is_pair(name) ? car(name) : name;

    return is_identifier(first) ? mark_of(first)->colour : NULL;
}

/* hyi_imported_name() that also gives the sets around the name, the innermost first. */
Value hyi_unwrap_import_set(Context *ctx, Value set, Scope *modules, Value *modifiers);

/* What they make of `exports`. `*for_run` is cleared if only transformers want the import. */
Value hyi_modify_imports(Context *ctx, Value exports, Value modifiers, bool *for_run);

/* ---- import.c ---- */

/*
 * A step: import the list of import sets into the task's scope. Unless that is a top level, the
 * sets may name the modules around it.
 */
void hyi_import_sets(Context *ctx, Task *task);

/* Bind a list of (symbol . meaning) with `colour`. Conflicts are reported at `culprit`. */
void hyi_bind_imports(Context *ctx, Scope *scope, Value exports, Mark *colour, Value culprit);

/* What an import set of a built-in library gives. */
Value hyi_built_in_import_set(Context *ctx, Value set);

/* ---- module.c ---- */

/* The module that the identifier `name` refers to. Fails if it refers to none. */
const struct Keyword *hyi_find_module(Context *ctx, Value name, Scope *scope);

/* ---- sibling.c ---- */

/*
 * The `exports` of a module whose name had `colour`, for an import that calls it `name`. Those that
 * have colours of their own are renamed as that name has been since.
 */
Value hyi_follow_renaming(Context *ctx, const Task *task, Value exports, Value name,
                          const Mark *colour);

#endif
