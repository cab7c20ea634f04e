/* source.c: from a Position to a file, a line and a column. */
#include "base/source.h"

#include <string.h>

#include "base/fail.h"
#include "base/heap.h"
#include "base/text.h"

enum { MILESTONE_GAP = 16, GIVEN_PER_SOURCE = 64, GIVEN_FIELDS = 3 };

#define LAST_POSITION (UINT64_MAX >> POSITION_SHIFT)

typedef struct Milestone {
    uint32_t line, column;
} Milestone;

static Bytes *copy_name(Context *ctx, const char *file)
{
    return hyi_new_bytes(ctx, T_PRIVATE, file, strlen(file));
}

static Source *add_source(Context *ctx, Position size)
{
    Source *source = NEW_CLEARED(ctx, T_PRIVATE, Source);

    if (size > LAST_POSITION - ctx->next_position)
        hyi_fail(ctx, HY_ERR_LIMIT, NULL, "the limit on all text read in a context was reached");
    source->start = ctx->next_position;
    source->size = size;
    push_on(ctx, &ctx->sources, source);
    ctx->next_position += size;
    return source;
}

static Milestone advance(Milestone from, const unsigned char *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '\n')
            from = (Milestone){from.line + 1, 1};
        else
            from.column += !is_continuation_byte(text[i]);
    }
    return from;
}

/* Their room is taken with the source, so that locating a position needs no memory. */
static void fill_milestones(const Source *source)
{
    Milestone *milestones = (Milestone *)(void *)source->milestones->data;

    milestones[0] = (Milestone){1, 1};
    for (size_t i = 0; i < source->text->length / MILESTONE_GAP; i++)
        milestones[i + 1] =
            advance(milestones[i], source->text->data + i * MILESTONE_GAP, MILESTONE_GAP);
}

Source *hyi_source_new(Context *ctx, const char *file, Bytes *text)
{
    size_t count = text->length / MILESTONE_GAP + 1;
    Bytes *milestones = new_unfilled_bytes(ctx, T_PRIVATE, count * sizeof(Milestone));
    Bytes *name = copy_name(ctx, file ? file : "<input>");
    Source *source = add_source(ctx, (Position)text->length + 1);

    source->file = name;
    source->text = text;
    source->milestones = milestones;
    /* Line 0 says that they are not filled in. The rest stays untouched until it is needed. */
    memset(milestones->data, 0, sizeof(Milestone));
    return source;
}

static Value count_as_fixnum(size_t count)
{
    return fixnum(count > FIXNUM_MAX ? FIXNUM_MAX : (intptr_t)count);
}

Position hyi_given_position(Context *ctx, const char *file, size_t line, size_t column)
{
    Source *source = ctx->locations;

    if (!source || source->given_count == GIVEN_PER_SOURCE) {
        Array *given = new_array(ctx, T_PRIVATE, (size_t)GIVEN_PER_SOURCE * GIVEN_FIELDS, NULL);
        source = add_source(ctx, GIVEN_PER_SOURCE);
        source->given = given;
        ctx->locations = source;
    }
    if (!source->file || strcmp(bytes_text(source->file), file) != 0)
        source->file = copy_name(ctx, file);
    Value *fields = source->given->items + source->given_count * GIVEN_FIELDS;
    fields[0] = source->file;
    fields[1] = count_as_fixnum(line);
    fields[2] = count_as_fixnum(column);
    return source->start + source->given_count++;
}

/* An end is the position after its start in the same source, with #t in the place of its file.
 */
Position hyi_given_range(Context *ctx, const hy_range *range)
{
    if (ctx->locations && ctx->locations->given_count + 2 > GIVEN_PER_SOURCE)
        ctx->locations = NULL;
    Position start =
        hyi_given_position(ctx, range->start.file, range->start.line, range->start.column);
    Position end = hyi_given_position(ctx, range->start.file, range->end.line, range->end.column);

    ctx->locations->given->items[(end - ctx->locations->start) * GIVEN_FIELDS] = V_TRUE;
    return start;
}

Position hyi_given_end(const Source *source, Position position)
{
    size_t next = (size_t)(plain_position(position) - source->start) + 1;
    bool has_end =
        next < source->given_count && source->given->items[next * GIVEN_FIELDS] == V_TRUE;

    return plain_position(position) + has_end;
}

Source *hyi_source_at(const Context *ctx, Position position)
{
    position = plain_position(position);
    for (size_t low = 0, high = ctx->sources.top; low < high;) {
        size_t middle = low + (high - low) / 2;
        Source *source = ctx->sources.items[middle];

        if (position < source->start)
            high = middle;
        else if (position - source->start >= source->size)
            low = middle + 1;
        else
            return source;
    }
    return NULL;
}

hy_position hyi_locate(Context *ctx, Position position)
{
    const Source *source = hyi_source_at(ctx, position);

    if (!source)
        return (hy_position){NULL, 0, 0};
    size_t offset = (size_t)(plain_position(position) - source->start);
    if (source->given) {
        Value *fields = source->given->items + offset * GIVEN_FIELDS;
        const Bytes *file = fields[0] == V_TRUE ? fields[-GIVEN_FIELDS] : fields[0];
        return (hy_position){bytes_text(file), fixnum_size(fields[1]), fixnum_size(fields[2])};
    }
    const Milestone *milestones = (const Milestone *)(const void *)source->milestones->data;
    size_t past = offset % MILESTONE_GAP;
    if (milestones[0].line == 0)
        fill_milestones(source);
    Milestone at =
        advance(milestones[offset / MILESTONE_GAP], source->text->data + offset - past, past);
    return (hy_position){bytes_text(source->file), at.line, at.column};
}
