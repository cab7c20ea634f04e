/* locate.c: from the name of a library to its definition. */

#include "base/list.h"
#include "core/catalog.h"
#include "emit/target.h"
#include "expand/builtin.h"
#include "expand/unbound.h"
#include "expand/undo.h"
#include "library/library.h"
#include "library/state.h"
#include "syntax/map.h"
#include "syntax/reader.h"
#include "syntax/spelling.h"
#include "syntax/writer.h"

static _Noreturn void fail_library_name(Context *ctx, Value syntax, Value culprit)
{
    hyi_fail(ctx, HY_ERR_SYNTAX, culprit,
             "%s is not the name of a library: that is a list of identifiers and integers",
             hyi_show(ctx, syntax));
}

LibraryName hyi_parse_library_name(Context *ctx, Value syntax)
{
    LibraryName name = {syntax, V_NIL, V_NIL, NULL};
    ListBuilder parts = EMPTY_LIST;
    Value rest = list_length(ctx, syntax) == NOT_A_LIST ? V_NIL : syntax;

    for (; rest != V_NIL && is_part_of_library_name(car(rest)); rest = cdr(rest))
        append_item(ctx, &parts, plain_atom(car(rest)));
    if (rest != V_NIL && cdr(rest) == V_NIL && (is_pair(car(rest)) || car(rest) == V_NIL))
        name.version = car(rest);
    else if (rest != V_NIL)
        parts.head = V_NIL;
    if (parts.head == V_NIL)
        fail_library_name(ctx, syntax, syntax);
    name.parts = parts.head;
    name.key = hyi_library_key(ctx, name.parts, NULL);
    return name;
}

/* ---- The libraries that are known ---- */

static void register_library(Context *ctx, Symbol *key, Library *library)
{
    Table *known = hyi_table_in(ctx, &ctx->library->known);

    hyi_save_entry(ctx, known, key);
    hyi_table_put(ctx, known, key, library);
}

static Library *new_library(Context *ctx, Value form, Unit *unit)
{
    Library *library = NEW(ctx, T_LIBRARY, Library);

    *library = (Library){library->header, form, unit};
    return library;
}

void hyi_register_unit(Context *ctx, Symbol *key, Unit *unit)
{
    register_library(ctx, key, new_library(ctx, NULL, unit));
}

static LibraryName name_in_form(Context *ctx, Value form)
{
    size_t length = list_length(ctx, form);

    if (length == NOT_A_LIST || length < 2)
        hyi_fail(ctx, HY_ERR_SYNTAX, form, "malformed %s; expected (%s (name ...) ...)",
                 spelling(car(form)), spelling(car(form)));
    if (!is_object(cadr(form))) /* which has no position of its own */
        fail_library_name(ctx, cadr(form), cdr(form));
    return hyi_parse_library_name(ctx, cadr(form));
}

/* All its identifiers get one source mark of their own, which learns the library's scope later. */
Library *hyi_declare_library(Context *ctx, Value form, bool is_alone)
{
    Symbol *key = name_in_form(ctx, form).key;

    if (!is_alone) {
        Mapping remark = {hyi_remark_leaf, new_source_mark(ctx, NULL), .flags = FROZEN | SETTLED};

        form = hyi_map(ctx, form, &remark);
    }
    Library *library = new_library(ctx, form, NULL);
    register_library(ctx, key, library);
    return library;
}

Library *hyi_known_library(Context *ctx, const Symbol *key)
{
    return hyi_table_get(hyi_table_in(ctx, &ctx->library->known), key);
}

void hyi_declare_file(Context *ctx, const Source *source)
{
    Value forms = hyi_read_source(ctx, source, new_source_mark(ctx, NULL), false);
    bool is_alone = list_length(ctx, forms) == 1;

    for (; forms != V_NIL; forms = cdr(forms))
        if (hyi_is_library_form(car(forms)) &&
            !hyi_known_library(ctx, name_in_form(ctx, car(forms)).key))
            hyi_declare_library(ctx, car(forms), is_alone);
}

/* ---- Finding ---- */

/* As in SRFI 97, (srfi :1 lists) is another name of (srfi 1). Any other name keeps its key. */
static Symbol *short_srfi_key(Context *ctx, const LibraryName *name)
{
    Value parts = name->parts;

    if (!begins_with(parts, "srfi") || list_length(ctx, parts) != 3)
        return name->key;
    return hyi_library_key(ctx, cons(ctx, car(parts), cons(ctx, cadr(parts), V_NIL)), "");
}

/* The known library of which `name` is a synonym, as (a 7) and (a :7) are; or NULL. */
static Library *choose_synonym(Context *ctx, const LibraryName *name)
{
    Symbol *keys[] = {hyi_library_key(ctx, name->parts, ""), hyi_library_key(ctx, name->parts, ":"),
                      short_srfi_key(ctx, name)};

    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        if (hyi_known_library(ctx, keys[i])) {
            Table *synonyms = hyi_table_in(ctx, &ctx->library->synonyms);
            hyi_save_entry(ctx, synonyms, name->key);
            hyi_table_put(ctx, synonyms, name->key, keys[i]);
            return hyi_known_library(ctx, keys[i]);
        }
    }
    return NULL;
}

static Library *library_in_files(Context *ctx, const LibraryName *name, Buffer *tried)
{
    Library *kept = hyi_table_get(hyi_table_in(ctx, &ctx->library->finished), name->key);

    if (kept)
        register_library(ctx, name->key, kept);
    else
        hyi_search_files(ctx, name, tried);
    Library *library = hyi_known_library(ctx, name->key);
    return library ? library : choose_synonym(ctx, name);
}

/* A user may have a copy of any library but the standards', this project's and the host's. */
static bool looks_in_files_first(Context *ctx, const LibraryName *name)
{
    Value parts = name->parts;

    if (hyi_is_chez_library(name->key))
        return !hyi_has_whole_library(hyi_present_target(ctx), hyi_symbol(ctx, "chezscheme"));
    return !begins_with(parts, "rnrs") && !begins_with(parts, "scheme") &&
           !begins_with(parts, "hygiene");
}

static Library *search_usual_places(Context *ctx, const LibraryName *name, Buffer *tried)
{
    Library *library = hyi_known_library(ctx, name->key);
    Symbol *synonym = hyi_table_get(hyi_table_in(ctx, &ctx->library->synonyms), name->key);

    if (!library && synonym)
        library = hyi_known_library(ctx, synonym);
    if (library)
        return library;
    bool files_first = looks_in_files_first(ctx, name);
    if (files_first && (library = library_in_files(ctx, name, tried)))
        return library;
    Unit *built_in = hyi_built_in_library(ctx, hyi_library_key(ctx, name->parts, ""));

    if (!built_in)
        built_in = hyi_built_in_library(ctx, short_srfi_key(ctx, name));
    if (built_in) {
        hyi_register_unit(ctx, name->key, built_in);
        return hyi_known_library(ctx, name->key);
    }
    return files_first ? NULL : library_in_files(ctx, name, tried);
}

/* The resolver that serves libraries is asked last. */
static Library *search_library(Context *ctx, const LibraryName *name, Buffer *tried)
{
    Library *library = search_usual_places(ctx, name, tried);
    Top *host = ctx->library->fallback;

    if (library || !host || !host->discover)
        return library;
    host->discover(ctx, host, hyi_symbol(ctx, hyi_format(ctx, "(%s)", name->key->text)));
    return hyi_known_library(ctx, name->key);
}

Library *hyi_find_library(Context *ctx, const LibraryName *name)
{
    Buffer *tried = hyi_buffer_new(ctx);
    Library *library = search_library(ctx, name, tried);

    if (library)
        return library;
    const char *variant = hyi_guess_variant(ctx, name);
    if (variant)
        hyi_fail(ctx, HY_ERR_LIBRARY, name->syntax, "cannot find the library %s; %s",
                 hyi_show(ctx, name->parts), variant);
    hyi_fail(ctx, HY_ERR_LIBRARY, name->syntax, "cannot find the library %s; %s%s%s",
             hyi_show(ctx, name->parts), ctx->loader ? "tried " : "the host has set no loader",
             buffer_text(tried), hyi_guess_library(ctx, name->key));
}

Library *hyi_seek_library(Context *ctx, const LibraryName *name)
{
    return search_library(ctx, name, hyi_buffer_new(ctx));
}

Library *hyi_seek_other_library(Context *ctx, const LibraryName *name)
{
    Library *known = hyi_known_library(ctx, name->key);

    hyi_save_entry(ctx, ctx->library->known, name->key);
    hyi_table_remove(ctx->library->known, name->key);
    Library *other = hyi_seek_library(ctx, name);
    if (known)
        register_library(ctx, name->key, known);
    return other;
}
