/* search.c: the files in which a library may be. */
#include <string.h>

#include "base/file.h"
#include "base/list.h"
#include "core/catalog.h"
#include "emit/target.h"
#include "library/library.h"
#include "library/path.h"

/* How the parts of a name are spelled in a path: 42 and a*, :42 and a*, or %3a42 and a%2a. */
typedef enum Spelling { SPELLING_PLAIN, SPELLING_COLON, SPELLING_ESCAPED, SPELLING_COUNT } Spelling;

/* A name can never lead out of its directory. */
static void add_path_part(Context *ctx, Buffer *path, const Symbol *part, Spelling spelling)
{
    bool is_dots = strspn(part->text, ".") == symbol_length(part);

    for (size_t i = 0; i < symbol_length(part); i++) {
        unsigned char byte = (unsigned char)part->text[i];
        bool is_unusual = byte < 128 && strchr(" !\"#$%&'()*,:;<=>?@[]^`{|}~", byte);
        if (is_dots || byte < ' ' || byte == '/' || byte == '\\' ||
            (spelling == SPELLING_ESCAPED && is_unusual))
            hyi_add_format(ctx, path, "%%%02x", byte);
        else
            add_byte(ctx, path, (char)byte);
    }
}

static Symbol *path_stem(Context *ctx, Value parts, Spelling spelling)
{
    static const char prefixes[][4] = {
        [SPELLING_PLAIN] = "", [SPELLING_COLON] = ":", [SPELLING_ESCAPED] = "%3a"};
    Buffer *stem = hyi_buffer_new(ctx);

    for (; parts != V_NIL; parts = cdr(parts)) {
        const char *digits = hyi_digits_of_part(ctx, car(parts));
        if (digits)
            hyi_add_format(ctx, stem, "%s%s", prefixes[spelling], digits);
        else
            add_path_part(ctx, stem, car(parts), spelling);
        if (cdr(parts) != V_NIL)
            add_byte(ctx, stem, '/');
    }
    return hyi_intern_buffer(ctx, stem);
}

/* Each path at which the library may be, without its extension, as a symbol. */
static Value path_stems(Context *ctx, const LibraryName *name)
{
    Value directories = hyi_search_path(ctx, hyi_source_of(ctx, name->syntax));
    Symbol *stems[SPELLING_COUNT];
    ListBuilder paths = EMPTY_LIST;

    for (Spelling spelling = 0; spelling < SPELLING_COUNT; spelling++)
        stems[spelling] = path_stem(ctx, name->parts, spelling);
    for (; ctx->loader && directories != V_NIL; directories = cdr(directories)) {
        for (size_t i = 0; i < SPELLING_COUNT; i++) {
            if (i > 0 && stems[i] == stems[i - 1])
                continue;
            const char *path =
                hyi_format(ctx, "%s%s", bytes_text(car(directories)), stems[i]->text);
            append_item(ctx, &paths, hyi_symbol(ctx, path));
        }
    }
    return paths.head;
}

static void add_extensions(Context *ctx, ListBuilder *extensions, const char *variant,
                           bool prefers_r6rs)
{
    for (int turn = 0; turn < 2; turn++) {
        append_item(ctx, extensions,
                    hyi_symbol(ctx, hyi_format(ctx, "%s%s.%s", *variant ? "." : "", variant,
                                               (turn == 0) == prefers_r6rs ? "sls" : "sld")));
    }
}

/* In the order of preference, as symbols. */
static Value file_extensions(Context *ctx)
{
    const Target *target = hyi_present_target(ctx);
    Dialect dialect = hyi_present_dialect(ctx);
    bool prefers_r6rs =
        (dialect != DIALECT_R7RS && dialect != DIALECT_SCRIPT) || target->lexicon == LEXICON_R6RS;
    ListBuilder extensions = EMPTY_LIST;

    add_extensions(ctx, &extensions, "hygiene", prefers_r6rs);
    for (Value rest = hyi_target_clauses(ctx, target, "variants"); rest != V_NIL; rest = cdr(rest))
        for (Value names = cdr(car(rest)); names != V_NIL; names = cdr(names))
            add_extensions(ctx, &extensions, ((Symbol *)plain_atom(car(names)))->text,
                           prefers_r6rs);
    add_extensions(ctx, &extensions, "", prefers_r6rs);
    append_item(ctx, &extensions, hyi_symbol(ctx, ".scm"));
    append_item(ctx, &extensions, hyi_symbol(ctx, ".ss"));
    return extensions.head;
}

void hyi_search_files(Context *ctx, const LibraryName *name, Buffer *tried)
{
    Value stems = path_stems(ctx, name);
    Value extensions = stems == V_NIL ? V_NIL : file_extensions(ctx);

    for (; stems != V_NIL; stems = cdr(stems)) {
        for (Value rest = extensions; rest != V_NIL; rest = cdr(rest)) {
            const char *extension = ((Symbol *)car(rest))->text;
            const char *path = hyi_format(ctx, "%s%s", ((Symbol *)car(stems))->text, extension);
            const Source *source = hyi_open_source(ctx, path, hyi_source_of(ctx, name->syntax));

            if (source)
                hyi_declare_file(ctx, source);
            if (hyi_known_library(ctx, name->key))
                return;
            if (source || !strstr(extension, "hygiene"))
                hyi_add_format(ctx, tried, "%s%s%s", tried->length ? ", " : "", path,
                               source ? " (which does not define it)" : "");
        }
    }
}

/* ---- Variants for other hosts ---- */

typedef struct KnownVariant {
    const char *name, *dialect;
    const char *target; /* a built-in one that takes it, or NULL */
} KnownVariant;

static const char *describe_variant(Context *ctx, const char *path, const KnownVariant *variant)
{
    Buffer *text = hyi_buffer_new(ctx);

    hyi_add_format(ctx, text, "%s is a variant for %s; use ", path, variant->dialect);
    if (variant->target)
        hyi_add_format(ctx, text, "--target %s, or ", variant->target);
    hyi_add_format(ctx, text, "a host description with (variants %s)", variant->name);
    return buffer_text(text);
}

/* A loader cannot list a directory, so this asks for the variants that are published. */
const char *hyi_guess_variant(Context *ctx, const LibraryName *name)
{
    static const KnownVariant variants[] = {
        {"chezscheme", "Chez Scheme", "chez"},
        {"guile", "Guile", "guile"},
        {"ikarus", "Ikarus", NULL},
        {"ironscheme", "IronScheme", NULL},
        {"larceny", "Larceny", NULL},
        {"loko", "Loko", NULL},
        {"mosh", "Mosh", NULL},
        {"mzscheme", "Racket", NULL},
        {"sagittarius", "Sagittarius", NULL},
        {"vicare", "Vicare", NULL},
        {"ypsilon", "Ypsilon", NULL},
    };
    Value stems = path_stems(ctx, name), taken = file_extensions(ctx);

    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        ListBuilder extensions = EMPTY_LIST;
        add_extensions(ctx, &extensions, variants[i].name, true);
        if (hyi_list_has(ctx, taken, car(extensions.head)))
            continue;
        for (Value stem = stems; stem != V_NIL; stem = cdr(stem)) {
            for (Value rest = extensions.head; rest != V_NIL; rest = cdr(rest)) {
                const char *path = hyi_format(ctx, "%s%s", ((Symbol *)car(stem))->text,
                                              ((Symbol *)car(rest))->text);
                if (hyi_load_file(ctx, path))
                    return describe_variant(ctx, path, &variants[i]);
            }
        }
    }
    return NULL;
}
