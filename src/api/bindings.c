/*
 * bindings.c: from the occurrences of names to the bindings that hy_check() lists.
 *
 * An editor renames text, so a binding here is all the text that must be spelled alike. One meaning
 * has a binding for each of its spellings, as after a `rename` in an import set. And one binder has
 * a single binding, however many variables the uses of its template made of it.
 */
#include "api/bindings.h"

#include <string.h>

#include "base/fail.h"
#include "base/list.h"
#include "base/text.h"
#include "expand/keyword.h"
#include "syntax/extent.h"
#include "syntax/skim.h"
#include "syntax/writer.h"

typedef struct Sorter {
    Context *ctx;
    ListBuilder listings;
    size_t count;
    Table *spellings; /* from a meaning to a list of its listings, the first one last */
    Table *places;    /* from a position to a listing that occurs there */
    Table *words;     /* from the position of a macro use to words_in() */
    Value prefixes;   /* their occurrences */
} Sorter;

/* ---- Made names ---- */

/* A table from each word of the form at `use`, but its head, to a list of pairs at its places. */
static Table *words_in(Sorter *sorter, Position use)
{
    Context *ctx = sorter->ctx;
    const Source *source = hyi_source_at(ctx, use);
    Table *words = hyi_table_get(sorter->words, position_key(use));

    if (words)
        return words;
    hyi_table_put(ctx, sorter->words, position_key(use), words = hyi_table_new(ctx));
    if (!source || source->given)
        return words;
    Skimmer skimmer = hyi_skimmer_at(source, use);
    const char *end = text_at(source, hyi_end_of(ctx, use));
    for (size_t count = 0; skimmer.at < end; spend(ctx, 4)) {
        if (hyi_skim(&skimmer) != PIECE_ATOM || count++ == 0)
            continue;
        Symbol *word = hyi_intern(ctx, skimmer.start, (size_t)(skimmer.at - skimmer.start));
        Header at = header_at(skimmed_position(&skimmer, skimmer.start));
        Value first = hyi_table_get(words, word);
        if (first)
            set_cdr(first, cons_with(ctx, at, word, cdr(first)));
        else
            hyi_table_put(ctx, words, word, cons_with(ctx, at, word, V_NIL));
    }
    return words;
}

/* Where the use that made the name of `occurrence` has `word`, the first place first; or NULL. */
static Value places_of_word(Sorter *sorter, const Occurrence *occurrence, const Symbol *word)
{
    Value places = hyi_table_get(words_in(sorter, position_of(occurrence)), word);

    return places || !occurrence->template
               ? places
               : hyi_table_get(words_in(sorter, occurrence->template), word);
}

/*
 * Where the use spells a binder that has no position; or NULL. A word that is known to be a
 * reference does not, as `it` in an anaphoric macro, or a record's constructor in its protocol.
 */
static Value binding_word(Sorter *sorter, const Occurrence *binder, const Symbol *name)
{
    Value places = places_of_word(sorter, binder, name);

    return places && hyi_table_get(sorter->ctx->check->latest, position_key(position_of(places)))
               ? NULL
               : places;
}

static bool is_word_boundary(const Symbol *name, size_t at)
{
    static const char joints[] = "-:?!/*<>=.%&+_$";

    return at == 0 || strchr(joints, name->text[at - 1]) || strchr(joints, name->text[at]);
}

static Value new_name_part(Context *ctx, Position position, size_t offset, size_t length)
{
    NamePart *part = NEW(ctx, T_PRIVATE, NamePart);

    *part = (NamePart){part->header | header_at(position), offset, length};
    return part;
}

/* From left to right, the longest stretches of a name that are words of the use that made it. */
static Value find_name_parts(Sorter *sorter, const Occurrence *binder, const Symbol *name)
{
    enum { LONGEST_MADE_NAME = 200 };
    Context *ctx = sorter->ctx;
    ListBuilder parts = EMPTY_LIST;
    size_t length = symbol_length(name);

    for (size_t start = 0; start < length && length <= LONGEST_MADE_NAME; start++) {
        for (size_t end = length; end > start && is_word_boundary(name, start); end--) {
            Value places = is_word_boundary(name, end) && end - start < length
                               ? places_of_word(sorter, binder,
                                                hyi_intern(ctx, name->text + start, end - start))
                               : NULL;
            spend(ctx, 2);
            if (places) {
                append_item(ctx, &parts,
                            new_name_part(ctx, position_of(places), start, end - start));
                start = end - 1;
                break;
            }
        }
    }
    return parts.head;
}

/* A name that no binder spells may have come from a `prefix` in an import set. */
static void find_prefix(Sorter *sorter, Listing *listing, Value others)
{
    Context *ctx = sorter->ctx;
    const Symbol *name = listing->name;

    for (Value rest = sorter->prefixes; rest != V_NIL; rest = cdr(rest), spend(ctx, 1)) {
        const Occurrence *prefix = car(rest);
        size_t length = strlen(spelling(prefix->name));

        if (strncmp(name->text, spelling(prefix->name), length) != 0 ||
            !hyi_table_get(prefix->meaning, listing->meaning))
            continue;
        listing->parts = V_NIL;
        for (; others != V_NIL; others = cdr(others))
            if (strcmp(((Listing *)car(others))->name->text, name->text + length) == 0)
                listing->original = car(others);
        if (listing->original)
            listing->parts = cons(ctx,
                                  new_name_part(ctx, position_of(listing->original), length,
                                                symbol_length(name) - length),
                                  V_NIL);
        listing->parts =
            cons(ctx, new_name_part(ctx, position_of(prefix), 0, length), listing->parts);
        listing->is_made = true;
        set_position(listing, position_of(prefix));
        return;
    }
}

/* ---- Listings ---- */

static Symbol *name_of(Context *ctx, const Occurrence *occurrence)
{
    if (is_identifier(occurrence->name))
        return symbol_of(occurrence->name);
    const Unit *library = occurrence->meaning;
    return hyi_symbol(ctx, hyi_show(ctx, library->name ? library->name : occurrence->name));
}

static Listing *find_listing_named(const Sorter *sorter, Value meaning, const Symbol *name)
{
    for (Value rest = table_list(sorter->spellings, meaning); rest != V_NIL; rest = cdr(rest)) {
        spend(sorter->ctx, 1);
        if (((Listing *)car(rest))->name == name)
            return car(rest);
    }
    return NULL;
}

static Listing *new_listing(Sorter *sorter, Symbol *name, Value meaning, Appearance appearance)
{
    Context *ctx = sorter->ctx;
    Listing *listing = NEW(ctx, T_PRIVATE, Listing);

    *listing = (Listing){listing->header, name,       meaning, NULL, V_NIL, NULL,
                         sorter->count++, appearance, false,   false};
    append_item(ctx, &sorter->listings, listing);
    hyi_table_push(ctx, sorter->spellings, meaning, listing);
    return listing;
}

static void add_reference(Sorter *sorter, Listing *listing, Position position)
{
    Context *ctx = sorter->ctx;
    const Source *source = hyi_source_at(ctx, position);

    /* 'x has the identifier quote, but does not spell it. */
    if (position == position_of(listing) ||
        (!source->given && strchr("'`,#", *text_at(source, position))))
        return;
    if (!listing->references)
        listing->references = hyi_buffer_new(ctx);
    hyi_add_bytes(ctx, listing->references, &position, sizeof position);
    hyi_table_put(ctx, sorter->places, position_key(position), listing);
}

/* A second binder of a meaning under one name, as a redefinition is, counts as a reference. */
static void sort_binder(Sorter *sorter, const Occurrence *binder, Value meaning)
{
    Symbol *name = name_of(sorter->ctx, binder);
    /* A transformer that sees symbols gives back the user's names without their positions. */
    Value written = position_of(binder->name) ? binder->name : binding_word(sorter, binder, name);
    Position position = position_of(written ? written : binder);
    Listing *listing = find_listing_named(sorter, meaning, name);
    Listing *there = written ? hyi_table_get(sorter->places, position_key(position)) : NULL;

    if (listing && written)
        add_reference(sorter, listing, position);
    else if (there && position_of(there) == position)
        hyi_table_push(sorter->ctx, sorter->spellings, meaning, there);
    if (listing || (there && position_of(there) == position))
        return;
    Value others = table_list(sorter->spellings, meaning);
    listing = new_listing(sorter, name, meaning, binder->appearance);
    set_position(listing, position);
    for (; others != V_NIL; others = cdr(others), spend(sorter->ctx, 1))
        listing->original = car(others);
    listing->is_made = !written;
    if (written)
        hyi_table_put(sorter->ctx, sorter->places, position_key(position), listing);
    else
        listing->parts = find_name_parts(sorter, binder, name);
}

static Listing *listing_without_binder(Sorter *sorter, Symbol *name, Value meaning)
{
    Value others = table_list(sorter->spellings, meaning);
    Listing *listing = new_listing(sorter, name, meaning, AS_REFERENCE);
    const Variable *variable = is_variable(meaning) ? meaning : NULL;

    /* An earlier call expanded its definition. */
    if (variable && variable->symbol == name && variable->global && variable->global->definition)
        set_position(listing, position_of(variable));
    find_prefix(sorter, listing, others);
    return listing;
}

static void sort_reference(Sorter *sorter, const Occurrence *reference, Value meaning)
{
    Symbol *name = name_of(sorter->ctx, reference);
    Listing *listing = find_listing_named(sorter, meaning, name);
    Value places = position_of(reference->name) ? NULL : places_of_word(sorter, reference, name);

    if (listing)
        listing->is_used = true;
    if (!places && !position_of(reference->name))
        return;
    if (!listing)
        listing = listing_without_binder(sorter, name, meaning);
    if (!places)
        add_reference(sorter, listing, position_of(reference));
    for (; places && places != V_NIL; places = cdr(places), spend(sorter->ctx, 1))
        if (!hyi_table_get(sorter->places, position_key(position_of(places))))
            add_reference(sorter, listing, position_of(places));
}

/* Binders come first, then what is sure to refer to them, and last what is only likely to. */
static void sort_occurrence(Sorter *sorter, const Occurrence *occurrence, int round)
{
    Context *ctx = sorter->ctx;
    Appearance appearance = occurrence->appearance;
    bool is_sure = appearance != AS_GUESS && position_of(occurrence->name);

    if (has_flag(occurrence, NOTE_DROPPED) || round != (appearance < AS_REFERENCE ? 0
                                                        : is_sure                 ? 1
                                                                                  : 2))
        return;
    const Binding *binding =
        appearance >= AS_LITERAL ? resolve(ctx, occurrence->name, occurrence->meaning) : NULL;
    if (appearance == AS_PREFIX)
        sorter->prefixes = cons(ctx, (Value)occurrence, sorter->prefixes);
    else if (appearance < AS_REFERENCE)
        sort_binder(sorter, occurrence, occurrence->meaning);
    else if (appearance == AS_REFERENCE)
        sort_reference(sorter, occurrence, occurrence->meaning);
    else if (appearance == AS_LITERAL && is_unbound(binding))
        sort_binder(sorter, occurrence, symbol_of(occurrence->name));
    else if (binding && (appearance == AS_LITERAL ||
                         !hyi_table_get(sorter->places, position_key(position_of(occurrence)))))
        sort_reference(sorter, occurrence, binding->meaning);
}

static void warn_if_unused(Context *ctx, const Listing *listing, const char *own)
{
    const char *file = hyi_locate(ctx, position_of(listing)).file;

    if (listing->appearance == AS_LOCAL_BINDER && !listing->is_used && !listing->is_made &&
        listing->name->text[0] != '_' && file && own && strcmp(file, own) == 0)
        hyi_warn(ctx, listing, "the variable %s is never used", listing->name->text);
}

Value hyi_list_bindings(Context *ctx, hy_findings *findings, const char *own)
{
    Sorter sorter = {.ctx = ctx,
                     .listings = EMPTY_LIST,
                     .spellings = hyi_table_new(ctx),
                     .places = hyi_table_new(ctx),
                     .words = hyi_table_new(ctx),
                     .prefixes = V_NIL};

    for (int round = 0; round < 3; round++)
        for (const Occurrence *at = ctx->check->first; at; at = at->next, spend(ctx, 2))
            sort_occurrence(&sorter, at, round);
    Array *listings = hyi_list_to_vector(ctx, sorter.listings.head);
    Value kept = hyi_publish_bindings(ctx, findings, listings, sorter.places);

    for (size_t i = 0; i < listings->length; i++)
        warn_if_unused(ctx, listings->items[i], own);
    return kept;
}
