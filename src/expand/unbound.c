/* unbound.c: the error for an unbound identifier, with a guess at what was meant. */
#include "expand/unbound.h"

#include <string.h>

#include "base/fail.h"
#include "base/list.h"
#include "base/text.h"
#include "core/catalog.h"
#include "core/variable.h"
#include "expand/recover.h"
#include "expand/space.h"
#include "syntax/notation.h"
#include "syntax/writer.h"

enum { LONGEST_GUESS = 64, MOST_GUESSES = 100000 };

static size_t least_of(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Insertions, deletions, changes and swaps of neighbours. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t rows[3][LONGEST_GUESS + 1] = {{0}};

    for (size_t j = 0; j <= b_length; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *last = rows[(i + 2) % 3], *before_last = rows[(i + 1) % 3];

        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            row[j] =
                least_of(least_of(last[j], row[j - 1]) + 1, last[j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = least_of(row[j], before_last[j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

/* The closest name so far, and how far away a better one may be. */
typedef struct Guess {
    const Symbol *wrong, *closest;
    size_t allowed, tries;
} Guess;

static Guess begin_guess(const Symbol *wrong)
{
    return (Guess){wrong, NULL, least_of(symbol_length(wrong) / 3, 2), 0};
}

static void consider_name(Guess *guess, const Symbol *name)
{
    size_t length = symbol_length(guess->wrong), other = symbol_length(name);

    if (guess->tries++ >= MOST_GUESSES || length + 2 > LONGEST_GUESS ||
        other > length + guess->allowed || length > other + guess->allowed)
        return;
    size_t distance = edit_distance(guess->wrong->text, length, name->text, other);
    if (distance > 0 && distance <= guess->allowed) {
        guess->closest = name;
        guess->allowed = distance - 1;
    }
}

static const char *end_guess(Context *ctx, const Guess *guess)
{
    return guess->closest ? hyi_format(ctx, "; did you mean %s?", guess->closest->text) : "";
}

const char *hyi_guess_export(Context *ctx, const Symbol *symbol, Value exports)
{
    Guess guess = begin_guess(symbol);

    for (; exports != V_NIL; exports = cdr(exports))
        consider_name(&guess, car(car(exports)));
    return end_guess(ctx, &guess);
}

/* A guess reads all that is in scope, so only the first errors of hy_check() get one. */
static bool may_guess(Context *ctx)
{
    enum { MOST_CHECKED_GUESSES = 300 };

    return !ctx->check || ctx->check->guesses++ < MOST_CHECKED_GUESSES;
}

const Binding *hyi_closest_binding(Context *ctx, const Symbol *symbol, const Scope *scope)
{
    Guess guess = begin_guess(symbol);
    const Binding *closest = NULL;

    for (scope = may_guess(ctx) ? scope : NULL; scope; scope = scope->parent) {
        for (const Binding *at = scope->bindings; at; at = at->next, spend(ctx, 1)) {
            const Symbol *before = guess.closest;
            if (at->colour && at->symbol == symbol)
                return at;
            if (is_plain_binding(at))
                consider_name(&guess, at->symbol);
            closest = guess.closest != before ? at : closest;
        }
    }
    return closest;
}

const char *hyi_guess_name(Context *ctx, const Symbol *symbol, const Scope *scope)
{
    const Binding *closest = hyi_closest_binding(ctx, symbol, scope);

    if (closest && closest->symbol == symbol)
        return hyi_format(
            ctx, "; a macro binds another %s here, which only the code that it inserted can see",
            symbol->text);
    return closest ? hyi_format(ctx, "; did you mean %s?", closest->symbol->text) : "";
}

const char *hyi_guess_library(Context *ctx, const Symbol *key)
{
    Guess guess = begin_guess(key);

    /* Two SRFIs have close names, and nothing else in common. */
    for (const char *name = NULL; (name = hyi_next_catalog_name(SECTION_LIBRARIES, name)) != NULL;)
        if (!has_prefix(name, "srfi"))
            consider_name(&guess, hyi_symbol(ctx, name));
    return guess.closest ? hyi_format(ctx, "; did you mean (%s)?", guess.closest->text) : "";
}

/* A library that `unit` imports and that defines `symbol`; NULL if there is none. */
static const Unit *library_defining(const Unit *unit, Symbol *symbol)
{
    for (Value imports = unit->imports; imports != V_NIL; imports = cdr(imports)) {
        const Unit *library = car(imports);
        const Binding *binding =
            library->top ? hyi_own_binding(library->top->scope, symbol, NULL) : NULL;
        if (binding && has_flag(binding, BINDING_DEFINED))
            return library;
    }
    return NULL;
}

/* The smallest built-in library whose key begins with `prefix` and that exports `symbol`. */
static const char *library_exporting(Context *ctx, const Symbol *symbol, const char *prefix)
{
    const char *best = NULL;
    size_t best_size = SIZE_MAX;

    for (const char *key = NULL; (key = hyi_next_catalog_name(SECTION_LIBRARIES, key)) != NULL;) {
        if (!has_prefix(key, prefix) || strcmp(key, "scheme r5rs") == 0 ||
            strcmp(key, "scheme csv7") == 0)
            continue;
        Value exports = hyi_built_in_exports(ctx, key);
        size_t size = list_length(ctx, exports);
        if (size < best_size && hyi_assq(ctx, exports, symbol)) {
            best = key;
            best_size = size;
        }
    }
    return best;
}

static void fail_if_curly(Context *ctx, hy_status status, Value syntax)
{
    const char *text = is_identifier(syntax) ? spelling(syntax) : "";

    if (begins_with_curly_quote(text))
        hyi_fail(ctx, status, syntax,
                 "%.3s is a curly quotation mark, as a word processor makes; Scheme needs the "
                 "straight %c",
                 text, (unsigned char)text[2] < 0x9C ? '\'' : '"');
}

void hyi_blame_curly_quote(Context *ctx, Value culprit)
{
    if (list_length(ctx, culprit) == NOT_A_LIST)
        fail_if_curly(ctx, HY_ERR_SYNTAX, culprit);
    else
        for (; culprit != V_NIL; culprit = cdr(culprit))
            fail_if_curly(ctx, HY_ERR_SYNTAX, car(culprit));
}

_Noreturn void hyi_fail_unbound(Context *ctx, Value culprit, Symbol *symbol, const Scope *scope)
{
    if (is_recovering(ctx) && !ctx->check->is_ending) {
        hyi_note_unknown(ctx, culprit, symbol, scope, NULL);
        hyi_fail_as_follow_on(ctx);
    }
    fail_if_curly(ctx, HY_ERR_UNBOUND, culprit);
    Dialect dialect = scope->top->unit->dialect;
    const char *library =
        dialect == DIALECT_SCRIPT || !may_guess(ctx)
            ? NULL
            : library_exporting(ctx, symbol, dialect == DIALECT_R6RS ? "rnrs" : "scheme ");
    const Unit *owner = library_defining(scope->top->unit, symbol);

    if (hyi_space_name(ctx, symbol))
        hyi_fail(ctx, HY_ERR_UNBOUND, culprit, "unbound identifier %s in the namespace %s",
                 symbol->text, hyi_space_name(ctx, symbol));
    if (library)
        hyi_fail(ctx, HY_ERR_UNBOUND, culprit, "unbound identifier %s; it is exported by (%s)",
                 symbol->text, library);
    if (owner)
        hyi_fail(ctx, HY_ERR_UNBOUND, culprit,
                 "unbound identifier %s; %s defines it, but it is not exported or not imported",
                 symbol->text, hyi_show(ctx, owner->name));
    const char *hint = hyi_guess_name(ctx, symbol, scope);
    /* R7RS has no procedural macros, so its transformers take theirs from R6RS. */
    if (dialect == DIALECT_R7RS && may_guess(ctx) &&
        (library = library_exporting(ctx, symbol, "rnrs syntax-case")) != NULL)
        hint = hyi_format(ctx, "; it is exported by (%s)", library);
    hyi_fail(ctx, HY_ERR_UNBOUND, culprit, "unbound identifier %s%s", symbol->text, hint);
}
