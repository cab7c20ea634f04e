/* publish.c: the bindings that hy_check() has sorted, as the structs of libhygiene.h. */
#include <stdlib.h>

#include "api/bindings.h"
#include "base/list.h"
#include "base/text.h"
#include "emit/names.h"
#include "expand/keyword.h"
#include "syntax/extent.h"
#include "syntax/skim.h"
#include "syntax/writer.h"

typedef struct Publisher {
    Context *ctx;
    const Table *places;
    Value kept; /* a list of all that the structs point to, and the positions of their sources */
} Publisher;

static void *kept_memory(Publisher *self, size_t size)
{
    Bytes *bytes = hyi_new_bytes(self->ctx, T_PRIVATE, NULL, size);

    self->kept = cons(self->ctx, bytes, self->kept);
    return bytes->data;
}

static hy_range kept_range(Publisher *self, Position position)
{
    Context *ctx = self->ctx;

    if (hyi_source_at(ctx, position) != hyi_source_at(ctx, position_of(self->kept)))
        self->kept = cons_with(ctx, header_at(position), V_FALSE, self->kept);
    spend(ctx, 16);
    return hyi_range_at(ctx, position);
}

static int compare_positions(const void *a, const void *b)
{
    Position first = *(const Position *)a, second = *(const Position *)b;

    return (first > second) - (first < second);
}

/* By their binders; those that have none come last. */
static int compare_listings(const void *a, const void *b)
{
    const Listing *first = *(Listing *const *)a, *second = *(Listing *const *)b;
    int order = compare_positions(&(Position){position_of(first) - 1},
                                  &(Position){position_of(second) - 1});

    return order ? order : (first->serial > second->serial) - (first->serial < second->serial);
}

static void publish_references(Publisher *self, const Listing *listing, hy_binding *binding)
{
    Position *positions = (Position *)(void *)listing->references->store->data;
    size_t count = listing->references->length / sizeof *positions;
    hy_range *ranges = kept_memory(self, count * sizeof *ranges);

    qsort(positions, count, sizeof *positions, compare_positions);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || positions[i] != positions[i - 1])
            ranges[binding->reference_count++] = kept_range(self, positions[i]);
    binding->references = ranges;
}

static size_t count_characters(const char *text, size_t length)
{
    size_t count = 0;

    while (length > 0)
        count += !is_continuation_byte(text[--length]);
    return count;
}

static void publish_parts(Publisher *self, const Listing *listing, hy_binding *binding)
{
    hy_name_part *parts = kept_memory(self, list_length(self->ctx, listing->parts) * sizeof *parts);

    for (Value rest = listing->parts; rest != V_NIL; rest = cdr(rest)) {
        const NamePart *part = car(rest);
        const Listing *owner = listing->original && part->offset > 0
                                   ? listing->original
                                   : hyi_table_get(self->places, position_key(position_of(part)));

        parts[binding->part_count++] = (hy_name_part){
            count_characters(listing->name->text, part->offset),
            count_characters(listing->name->text + part->offset, part->length),
            kept_range(self, position_of(part)), owner ? (int64_t)owner->serial : -1};
    }
    binding->parts = parts;
}

static hy_binding_kind kind_of_listing(const Listing *listing)
{
    if (listing->appearance == AS_FIELD)
        return HY_BINDING_FIELD;
    switch (type_of(listing->meaning)) {
    case T_VARIABLE:
        return HY_BINDING_VARIABLE;
    case T_PATTERN_VARIABLE:
        return HY_BINDING_PATTERN_VARIABLE;
    case T_SYMBOL:
        return listing->appearance == AS_LITERAL ? HY_BINDING_LITERAL : HY_BINDING_UNBOUND;
    case T_PRIVATE:
        return HY_BINDING_LIBRARY;
    default:
        return HY_BINDING_KEYWORD;
    }
}

static const char *library_of_listing(Publisher *self, const Listing *listing)
{
    const Keyword *keyword = has_type(listing->meaning, T_KEYWORD) ? listing->meaning : NULL;
    Value name = is_variable(listing->meaning)        ? hyi_library_of(listing->meaning)
                 : keyword && !keyword->scope->parent ? keyword->scope->top->unit->name
                                                      : NULL;
    Symbol *text = name ? hyi_symbol(self->ctx, hyi_show(self->ctx, name)) : NULL;

    self->kept = cons(self->ctx, text, self->kept);
    return text ? text->text : NULL;
}

static const hy_binding *publish_listing(Publisher *self, const Listing *listing)
{
    hy_binding *binding = kept_memory(self, sizeof *binding);

    self->kept = cons(self->ctx, listing->name, self->kept);
    *binding = (hy_binding){.name = listing->name->text,
                            .kind = kind_of_listing(listing),
                            .library = library_of_listing(self, listing),
                            .binder = kept_range(self, position_of(listing)),
                            .original = listing->original ? (int64_t)listing->original->serial : -1,
                            .is_made = listing->is_made};
    if (listing->references)
        publish_references(self, listing, binding);
    if (listing->parts != V_NIL)
        publish_parts(self, listing, binding);
    return binding;
}

Value hyi_publish_bindings(Context *ctx, hy_findings *findings, Array *listings,
                           const Table *places)
{
    Publisher self = {ctx, places, V_NIL};
    const hy_binding **bindings = kept_memory(&self, listings->length * sizeof(hy_binding *));

    qsort(listings->items, listings->length, sizeof(Value), compare_listings);
    for (size_t i = 0; i < listings->length; i++)
        ((Listing *)listings->items[i])->serial = i;
    for (size_t i = 0; i < listings->length; i++)
        bindings[i] = publish_listing(&self, listings->items[i]);
    findings->bindings = bindings;
    findings->binding_count = listings->length;
    return self.kept;
}
