/* vocabulary.c: the clauses of a host description that say which standard names the host has. */
#include "base/list.h"
#include "base/text.h"
#include "core/catalog.h"
#include "emit/describe.h"
#include "syntax/map.h"

/* ---- Names of libraries and procedures ---- */

Symbol *hyi_described_library_key(const Describer *d, Value name)
{
    if (!is_pair(name) || list_length(d->ctx, name) == NOT_A_LIST)
        hyi_fail_description(d, name, "the name of a library");
    for (Value rest = name; rest != V_NIL; rest = cdr(rest))
        if (!is_part_of_library_name(car(rest)))
            hyi_fail_description(d, name, "the name of a library");
    return hyi_library_key(d->ctx, name, NULL);
}

static Symbol *built_in_library_key(const Describer *d, Value name)
{
    Symbol *key = hyi_described_library_key(d, name);

    if (!hyi_catalog_has(SECTION_LIBRARIES, key->text))
        hyi_fail_description(d, name, "the name of a built-in library");
    return key;
}

/* A name maps to #t, and a spelling that stands for two names to #f. */
static Table *list_standard_names(Context *ctx)
{
    static const char libraries[][24] = {"hygiene script",     "rnrs",
                                         "rnrs eval",          "rnrs r5rs",
                                         "rnrs mutable-pairs", "rnrs mutable-strings"};
    Table *names = hyi_table_new(ctx);

    for (size_t i = 0; i < COUNT_OF(libraries); i++) {
        for (Value rest = hyi_built_in_exports(ctx, libraries[i]); rest != V_NIL;
             rest = cdr(rest)) {
            if (!hyi_table_get(names, car(car(rest))))
                hyi_table_put(ctx, names, car(car(rest)), V_FALSE);
            hyi_table_put(ctx, names, cdr(car(rest)), V_TRUE);
        }
    }
    return names;
}

/* A built-in description that is read as data, for speed, is not checked. */
static Symbol *need_standard_name(Describer *d, Value value)
{
    Symbol *name = need_described_name(d, value);

    if (hyi_symbol_is(name, "define-record-type"))
        return hyi_symbol(d->ctx, hyi_core_form_name(CORE_RECORD));
    if (!is_identifier(value))
        return name;
    if (!d->standard)
        d->standard = list_standard_names(d->ctx);
    Value known = hyi_table_get(d->standard, name);
    if (known != V_TRUE &&
        (known || !hyi_rassq(d->ctx, hyi_built_in_exports(d->ctx, "chezscheme"), name)))
        hyi_fail_description(d, value,
                             known ? "the prefix r6rs: or r7rs: on a name that has two meanings"
                                   : "the name of a standard procedure");
    return name;
}

/* ---- Clauses ---- */

static Provision *new_provision(Context *ctx, Target *target, Symbol *name, Symbol *spelling,
                                Value library)
{
    Provision *provision = NEW(ctx, T_PRIVATE, Provision);

    *provision = (Provision){provision->header, name, spelling, library, ++target->rank};
    return provision;
}

void hyi_add_provision(Context *ctx, Target *target, Symbol *name, Symbol *spelling, Value library)
{
    hyi_table_put(ctx, target->named, name, new_provision(ctx, target, name, spelling, library));
}

/* Read NAME or (rename NAME SPELLING). Returns the NAME; `*spelling` is NULL without one. */
static Value read_renaming(const Describer *d, Value item, Symbol **spelling)
{
    *spelling = NULL;
    if (described_name(item))
        return item;
    if (!begins_with(item, "rename") || list_length(d->ctx, item) != 3)
        hyi_fail_description(d, item, "a name or (rename name spelling)");
    *spelling = need_described_name(d, caddr(item));
    return cadr(item);
}

/* `prefix` may be NULL. */
static Symbol *prefixed_spelling(const Describer *d, const Symbol *prefix, Symbol *name)
{
    const char *spelling = hyi_standard_spelling(name->text);

    if (!prefix)
        return spelling == name->text ? interned(d->ctx, name) : hyi_symbol(d->ctx, spelling);
    return hyi_symbol(d->ctx, hyi_format(d->ctx, "%s%s", prefix->text, spelling));
}

static void read_provisions(Describer *d, Value items, Value library)
{
    const Symbol *prefix = NULL;

    if (items != V_NIL && begins_with(car(items), "prefix") &&
        list_length(d->ctx, car(items)) == 2) {
        prefix = need_described_name(d, cadr(car(items)));
        items = cdr(items);
    }
    for (; items != V_NIL; items = cdr(items)) {
        Value item = car(items);
        if (begins_with(item, "all") && list_length(d->ctx, item) == 2) {
            Value all = hyi_built_in_exports(d->ctx, built_in_library_key(d, cadr(item))->text);
            for (; all != V_NIL; all = cdr(all))
                hyi_add_provision(d->ctx, d->target, cdr(car(all)),
                                  prefixed_spelling(d, prefix, car(car(all))), library);
            continue;
        }
        Symbol *spelling;
        Symbol *name = need_standard_name(d, read_renaming(d, item, &spelling));
        hyi_add_provision(d->ctx, d->target, name,
                          spelling ? spelling : prefixed_spelling(d, prefix, name), library);
    }
}

void hyi_read_import_clause(Describer *d, Value operands)
{
    if (operands == V_NIL)
        hyi_fail_description(d, d->clause, "(import library item ...)");
    Value name = car(operands);
    bool is_whole = cdr(operands) == V_NIL;
    Symbol *key = is_whole ? built_in_library_key(d, name) : hyi_described_library_key(d, name);
    Value library = hyi_strip(d->ctx, name, FROZEN);

    if (is_whole)
        d->target->libraries = cons(d->ctx, new_provision(d->ctx, d->target, NULL, key, library),
                                    d->target->libraries);
    read_provisions(d, cdr(operands), library);
}

void hyi_read_core_item(Describer *d, Value item)
{
    Symbol *spelling;
    Value name = read_renaming(d, item, &spelling);
    CoreForm form = hyi_core_form_called(need_described_name(d, name)->text);

    if (form == CORE_FORM_COUNT)
        hyi_fail_description(d, name,
                             "quote, if, set!, lambda, begin, define, letrec*, case-lambda, "
                             "define-record-type, parameterize, delay or delay-force");
    d->target->keywords->items[form] = spelling ? spelling : described_name(name);
}

void hyi_read_without_item(Describer *d, Value item)
{
    CoreForm form = hyi_core_form_called(need_described_name(d, item)->text);

    if (form < CORE_FORM_COUNT)
        d->target->keywords->items[form] = NULL;
    else
        hyi_add_provision(d->ctx, d->target, need_standard_name(d, item), NULL, NULL);
}

void hyi_read_procedures_clause(Describer *d, Value operands)
{
    read_provisions(d, operands, NULL);
}
