/* describe.c: from a host description to a Target. docs/hosts.md has the grammar. */
#include "emit/describe.h"

#include <string.h>

#include "base/fail.h"
#include "base/list.h"
#include "base/text.h"
#include "core/catalog.h"
#include "syntax/lexeme.h"
#include "syntax/map.h"
#include "syntax/writer.h"

enum { DESCRIPTION_VERSION = 1 };

_Noreturn void hyi_fail_description(const Describer *d, Value found, const char *wanted)
{
    hyi_fail(d->ctx, HY_ERR_TARGET, position_of(found) ? found : d->clause,
             "wrong host description: expected %s, but found %s", wanted, hyi_show(d->ctx, found));
}

/* The operand of a clause that takes one. */
static Value sole_operand(const Describer *d)
{
    if (list_length(d->ctx, d->clause) != 2)
        hyi_fail_description(d, d->clause, "a clause with one operand");
    return cadr(d->clause);
}

/* The index of `operand` among `choices`, which reads "a, b or c". */
static unsigned read_choice(const Describer *d, Value operand, const char *choices)
{
    Symbol *name = described_name(operand);
    const char *word = choices;

    for (unsigned index = 0; name && *word; index++) {
        size_t length = strcspn(word, ", ");
        if (length == symbol_length(name) && memcmp(word, name->text, length) == 0)
            return index;
        word += length;
        word += has_prefix(word, " or ") ? 4 : strspn(word, ", ");
    }
    hyi_fail_description(d, operand, choices);
}

/* ---- Clauses ---- */

/* reserve_host_names() makes the keys anew, when it is known whether the host folds case. */
static void reserve_global(const Describer *d, Symbol *name)
{
    if (!hyi_table_get(d->target->reserved, name))
        hyi_table_put(d->ctx, d->target->reserved, name, RESERVED_AT_TOP_LEVEL);
}

static void read_reserved_item(Describer *d, Value item)
{
    if (begins_with(item, "globals") && list_length(d->ctx, item) != NOT_A_LIST)
        for (Value names = cdr(item); names != V_NIL; names = cdr(names))
            reserve_global(d, need_described_name(d, car(names)));
    else
        hyi_table_put(d->ctx, d->target->reserved, need_described_name(d, item),
                      RESERVED_EVERYWHERE);
}

static void read_allowance_item(Describer *d, Value item)
{
    d->target->allowances |=
        1U << read_choice(d, item,
                          "empty-list, final-definition, inner-bodies or conditional-definitions");
}

static void read_macro_item(Describer *d, Value item)
{
    Symbol *name = need_described_name(d, item);

    hyi_table_put(d->ctx, d->target->macros, name, V_TRUE);
    reserve_global(d, name);
}

static void read_feature_item(Describer *d, Value item)
{
    need_described_name(d, item);
}

/* It becomes a part of a file's name. */
static void read_variant_item(Describer *d, Value item)
{
    const Symbol *name = need_described_name(d, item);

    if (strcspn(name->text, "/\\") != symbol_length(name))
        hyi_fail_description(d, item, "a name without a slash");
}

/* NULL unless `item` is a string that hyi_is_lexeme(). */
static Symbol *described_lexeme(const Describer *d, Value item)
{
    const Bytes *text = is_string(item) ? hyi_string_to_utf8(d->ctx, item) : NULL;

    return text && strlen(bytes_text(text)) == text->length && hyi_is_lexeme(bytes_text(text))
               ? hyi_symbol(d->ctx, bytes_text(text))
               : NULL;
}

static void read_lexeme_item(Describer *d, Value item)
{
    Symbol *lexeme = described_lexeme(d, item);

    if (!lexeme)
        hyi_fail_description(d, item,
                             "\"#!name\", \"#&\", \"#{\", \"#%\", \"#:\", \"{\" or \"\\\\u\"");
    hyi_table_put(d->ctx, d->target->lexemes, lexeme, V_TRUE);
}

static void read_directive_clause(Describer *d, Value operands)
{
    Symbol *directive = described_lexeme(d, sole_operand(d));

    if (!directive || !has_prefix(directive->text, "#!"))
        hyi_fail_description(d, car(operands), "a string such as \"#!r6rs\"");
    d->target->directive = directive;
}

static void read_home_clause(Describer *d, Value operands)
{
    hyi_described_library_key(d, sole_operand(d));
    d->target->home = hyi_strip(d->ctx, car(operands), FROZEN);
}

static void choose_library_form(Target *target, size_t choice)
{
    target->library_form = (LibraryForm)choice;
}

static void choose_imports(Target *target, size_t choice)
{
    target->imports = (ImportRule)choice;
}

static void choose_notation(Target *target, size_t choice)
{
    target->lexicon = (Lexicon)choice;
}

/* A clause is read whole, an operand at a time, or as one of the words in `choices`. */
typedef struct ClauseSpec {
    const char *name;
    void (*read_operands)(Describer *d, Value operands);
    void (*read_item)(Describer *d, Value item);
    const char *choices;
    void (*choose)(Target *target, size_t choice);
    size_t flag;  /* without `choose`: the offset in Target of a bool, which the second word sets */
    bool is_kept; /* in Target.clauses, because it says what users write: see host/language.c */
} ClauseSpec;

#define YES_OR_NO(field) .choices = "no or yes", .flag = offsetof(Target, field)

static const ClauseSpec host_clauses[] = {
    {"core", .read_item = hyi_read_core_item},
    {"procedures", .read_operands = hyi_read_procedures_clause},
    {"import", .read_operands = hyi_read_import_clause},
    {"without", .read_item = hyi_read_without_item},
    {"reserved", .read_item = read_reserved_item},
    {"macros", .read_item = read_macro_item},
    {"imports", .choices = "as-needed, always or never", .choose = choose_imports},
    {"library-form", .choices = "none, r6rs or r7rs", .choose = choose_library_form},
    {"home-library", .read_operands = read_home_clause},
    {"notation", .choices = "r7rs, r6rs, portable or r5rs", .choose = choose_notation},
    {"lexemes", .read_item = read_lexeme_item},
    {"directive", .read_operands = read_directive_clause},
    {"names", .choices = "numbered or source", .flag = offsetof(Target, keeps_names)},
    {"fold-case", YES_OR_NO(folds_case)},
    {"datum-labels", YES_OR_NO(reads_labels)},
    {"mend-indexing", YES_OR_NO(mends_indexing)},
    {"mend-faults", YES_OR_NO(mends_faults)},
    {"allow", .read_item = read_allowance_item},
    {"features", .read_item = read_feature_item, .is_kept = true},
    {"variants", .read_item = read_variant_item, .is_kept = true},
    {"library", .is_kept = true},
    {"form", .is_kept = true},
    {"namespaces", .is_kept = true},
    {"environment", .is_kept = true},
};

static const ClauseSpec *need_clause_spec(const Describer *d, Value clause)
{
    const size_t count = COUNT_OF(host_clauses);

    for (size_t i = 0; i < count; i++)
        if (begins_with(clause, host_clauses[i].name))
            return &host_clauses[i];

    Buffer *names = hyi_buffer_new(d->ctx);
    for (size_t i = 0; i < count; i++)
        hyi_add_format(d->ctx, names, "%s%s",
                       i == 0          ? ""
                       : i + 1 < count ? ", "
                                       : " or ",
                       host_clauses[i].name);
    hyi_add_text(d->ctx, names, " (extends goes right after version)");
    hyi_fail_description(d, car(clause), buffer_text(names));
}

/* A description has one environment, so its own takes the place of that of its base. */
static void drop_inherited_environment(Describer *d)
{
    Value kept = V_NIL;

    for (Value rest = d->target->clauses; rest != V_NIL; rest = cdr(rest))
        if (!begins_with(car(rest), "environment"))
            kept = cons(d->ctx, car(rest), kept);
    d->target->clauses = hyi_reverse(d->ctx, kept);
    d->inherits_environment = false;
}

static void read_host_clause(Describer *d, Value clause)
{
    if (!is_pair(clause) || list_length(d->ctx, clause) == NOT_A_LIST)
        hyi_fail_description(d, clause, "a clause");
    d->clause = clause;
    const ClauseSpec *spec = need_clause_spec(d, clause);

    if (spec->read_operands)
        spec->read_operands(d, cdr(clause));
    for (Value rest = cdr(clause); spec->read_item && rest != V_NIL; rest = cdr(rest))
        spec->read_item(d, car(rest));
    if (spec->choose)
        spec->choose(d->target, read_choice(d, sole_operand(d), spec->choices));
    else if (spec->choices)
        *(bool *)((char *)d->target + spec->flag) = read_choice(d, sole_operand(d), spec->choices);
    if (d->inherits_environment && begins_with(clause, "environment"))
        drop_inherited_environment(d);
    if (spec->is_kept)
        d->target->clauses = cons(d->ctx, clause, d->target->clauses);
}

/* ---- The whole ---- */

/* Recurses only as deep as built-in descriptions extend one another. */
static void read_description(Describer *d, Value description)
{
    size_t length = list_length(d->ctx, description);

    d->clause = description;
    if (!begins_with(description, "host") || length == NOT_A_LIST || length < 3)
        hyi_fail_description(d, description, "(host name (version 1) clause ...)");
    Symbol *name = need_described_name(d, cadr(description));
    Value version = caddr(description), clauses = cdddr(description);

    if (!begins_with(version, "version") || list_length(d->ctx, version) != 2 ||
        cadr(version) != fixnum(DESCRIPTION_VERSION))
        hyi_fail_description(d, version, "(version 1), the only version that this release reads");
    if (clauses != V_NIL && begins_with(car(clauses), "extends")) {
        d->clause = car(clauses);
        Value base = sole_operand(d);
        read_description(d,
                         hyi_built_in_description(d->ctx, base, need_described_name(d, base)->text,
                                                  is_identifier(base)));
        /* These are faults of that host, not of its language. */
        d->target->mends_indexing = d->target->mends_faults = false;
        d->inherits_environment = true;
        clauses = cdr(clauses);
    }
    d->target->name = name;
    for (; clauses != V_NIL; clauses = cdr(clauses)) {
        d->clause = description;
        read_host_clause(d, car(clauses));
    }
}

static void reserve_at_top_level(Context *ctx, Target *target, Symbol *spelling)
{
    Symbol *key = hyi_host_spelling(ctx, target, spelling);

    if (!hyi_table_get(target->reserved, key))
        hyi_table_put(ctx, target->reserved, key, RESERVED_AT_TOP_LEVEL);
}

/* Beside the reserved words: the keywords, and the procedures that cannot be imported renamed. */
static void reserve_host_names(Context *ctx, Target *target)
{
    Table *words = target->reserved;
    Value key, value;

    if (target->folds_case) {
        target->reserved = hyi_table_new(ctx);
        for (size_t cursor = 0; hyi_table_next(words, &cursor, &key, &value);)
            (value == RESERVED_EVERYWHERE ? hyi_reserve : reserve_at_top_level)(ctx, target, key);
    }
    for (size_t form = 0; form < CORE_FORM_COUNT; form++)
        if (target->keywords->items[form])
            hyi_reserve(ctx, target, target->keywords->items[form]);
    for (size_t cursor = 0; hyi_table_next(target->named, &cursor, &key, &value);) {
        const Provision *provision = value;
        if (provision->spelling && (!provision->library || target->imports == IMPORT_NEVER))
            reserve_at_top_level(ctx, target, provision->spelling);
    }
    if (target->imports != IMPORT_NEVER) {
        hyi_reserve(ctx, target, hyi_symbol(ctx, "import"));
        return;
    }
    for (Value rest = target->libraries; rest != V_NIL; rest = cdr(rest)) {
        Value all = hyi_built_in_exports(ctx, ((Provision *)car(rest))->spelling->text);
        for (; all != V_NIL; all = cdr(all))
            reserve_at_top_level(ctx, target, car(car(all)));
    }
}

static void check_keywords_differ(Context *ctx, const Target *target, Value description)
{
    const Value *keywords = target->keywords->items;

    for (size_t a = 0; a < CORE_FORM_COUNT; a++)
        for (size_t b = 0; b < a; b++)
            if (keywords[a] && keywords[a] == keywords[b])
                hyi_fail(ctx, HY_ERR_TARGET, description,
                         "wrong host description: two core forms are spelled %s",
                         hyi_show(ctx, keywords[a]));
}

Target *hyi_read_target(Context *ctx, Value description)
{
    Target *target = NEW_CLEARED(ctx, T_PRIVATE, Target);
    Describer describer = {.ctx = ctx, .target = target};

    target->keywords = new_array(ctx, T_PRIVATE, CORE_FORM_COUNT, NULL);
    target->named = hyi_table_new(ctx);
    target->reserved = hyi_table_new(ctx);
    target->literals = hyi_table_new(ctx);
    target->lexemes = hyi_table_new(ctx);
    target->macros = hyi_table_new(ctx);
    target->libraries = target->clauses = V_NIL;
    target->imports = IMPORT_AS_NEEDED;
    read_description(&describer, description);
    check_keywords_differ(ctx, target, description);
    reserve_host_names(ctx, target);
    return target;
}
