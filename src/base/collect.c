/*
 * collect.c: the collector, which marks what the roots reach.
 *
 * It never fails. If its own stack cannot grow, it gives up and counts everything as alive.
 */
#include <string.h>

#include "base/block.h"
#include "base/source.h"
#include "base/symbol.h"

enum { LAYOUT_MASK = ((1 << POSITION_SHIFT) - 1) & ~(FLAG(7) - FLAG(0)) };
enum { LONGEST_RUN_OF_BITS = 63 };
enum { BYTES_PER_MARKING_UNIT = 24, SPARE_STACK = 1 << 14 };

typedef struct Marker {
    Context *ctx;
    Stack pending;
    size_t live, symbols;               /* bytes; and interned symbols */
    Position source_start, source_size; /* of the source that was marked last */
    bool gave_up;
    const void *recent[256];
} Marker;

static inline size_t object_size(const void *object)
{
    Header header = header_of(object);
    size_t words = (size_t)(header >> WORDS_SHIFT & 31);

    if (LIKELY(words))
        return words * WORD_SIZE;
    size_t length = ((const Array *)object)->length;
    return header >> TRACED_SHIFT & 1 ? array_size(length) : bytes_size(length);
}

static inline size_t word_of(const void *object)
{
    return (uintptr_t)object % BLOCK_SIZE / WORD_SIZE;
}

static bool is_marked(const void *object)
{
    size_t word = word_of(object);

    if (object_size(object) > LARGEST_SMALL_OBJECT)
        return ((const Large *)object)[-1].live;
    return block_of(object)->live[word / 64] >> word % 64 & 1;
}

/* Mark an object of at most 63 words. Returns false if it was marked before. */
static ALWAYS_INLINE bool mark_words(const void *object, size_t words)
{
    uint64_t *bits = &block_of(object)->live[word_of(object) / 64],
             run = ((uint64_t)1 << words) - 1;
    size_t first = word_of(object) % 64;

    if (*bits >> first & 1)
        return false;
    *bits |= run << first;
    if (UNLIKELY(first + words > 64))
        bits[1] |= run >> (64 - first);
    return true;
}

/* The same for a longer one. */
static NOINLINE bool mark_long_object(void *object, size_t words)
{
    if (is_marked(object))
        return false;
    if (words > LARGEST_SMALL_OBJECT / WORD_SIZE) {
        ((Large *)object)[-1].live = true;
        return true;
    }
    for (size_t done = 0; done < words; done += LONGEST_RUN_OF_BITS)
        mark_words((char *)object + done * WORD_SIZE,
                   words - done < LONGEST_RUN_OF_BITS ? words - done : LONGEST_RUN_OF_BITS);
    return true;
}

/* The marker's stack is outside the memory limit: reaching the limit must not stop collection. */
static NOINLINE bool grow_pending(Marker *marker)
{
    Context *ctx = marker->ctx;
    Stack *pending = &marker->pending;
    size_t capacity = pending->capacity * 2 + 1024;
    Value *items = marker->gave_up
                       ? NULL
                       : ctx->allocate(pending->items, pending->capacity * sizeof(Value),
                                       capacity * sizeof(Value), ctx->allocate_data);

    marker->gave_up = !items;
    if (items)
        *pending = (Stack){items, pending->top, capacity};
    return items != NULL;
}

static inline bool needs_marking(const void *value)
{
    return is_object(value) && value;
}

static inline void reach(Marker *marker, Value value)
{
    Stack *pending = &marker->pending;

    if (needs_marking(value) && (pending->top < pending->capacity || grow_pending(marker))) {
        PREFETCH(value);
        pending->items[pending->top++] = value;
    }
}

static NOINLINE void reach_source_at(Marker *marker, Position position)
{
    Source *source = hyi_source_at(marker->ctx, position);

    if (source) {
        marker->source_start = source->start;
        marker->source_size = source->size;
        reach(marker, source);
    }
}

/* A position keeps its source alive. */
static ALWAYS_INLINE void reach_position(Marker *marker, Position position)
{
    if (UNLIKELY(position - marker->source_start >= marker->source_size) && position != 0)
        reach_source_at(marker, position);
}

static void reach_place(Marker *marker, Position place)
{
    reach_position(marker, plain_position(place));
    reach_position(marker, template_in(place));
}

/* A few symbols, marks and variables are met again and again. If this is false, reach `value`. */
static ALWAYS_INLINE bool was_reached_lately(Marker *marker, const void *value)
{
    const void **entry = &marker->recent[(uintptr_t)value / WORD_SIZE % COUNT_OF(marker->recent)];

    if (*entry == value)
        return true;
    *entry = value;
    return false;
}

static ALWAYS_INLINE void reach_shared(Marker *marker, Value value)
{
    if (!was_reached_lately(marker, value))
        reach(marker, value);
}

/* Mark `object`, and count it. Returns false if it was marked before. */
static ALWAYS_INLINE bool mark_alive(Marker *marker, Value object, size_t size)
{
    Header header = header_of(object);
    size_t words = size / WORD_SIZE;

    if (!(LIKELY(words <= LONGEST_RUN_OF_BITS) ? mark_words(object, words)
                                               : mark_long_object(object, words)))
        return false;
    marker->live += size;
    reach_position(marker, header >> POSITION_SHIFT);
    return true;
}

static ALWAYS_INLINE bool mark_node(Marker *marker, Array *node, size_t length)
{
    if (!mark_alive(marker, node, array_size(length)))
        return false;
    if (has_place_code(node))
        reach_position(marker, template_in(node_place(node)));
    return true;
}

/*
 * These three mark an object and reach its fields. They may return one of those, to go on with.
 * Most of the heap is lists of identifiers and trees of nodes, whose leaves are marked on the spot.
 */

static ALWAYS_INLINE Value trace_pair(Marker *marker, Pair *pair)
{
    if (!mark_alive(marker, pair, sizeof(Pair)))
        return NULL;
    prefetch_around(pair);
    if (!needs_marking(pair->car))
        return pair->cdr;
    if (type_of(pair->car) != T_IDENTIFIER) {
        prefetch_onward(pair, pair->cdr);
        reach(marker, pair->cdr);
        return pair->car;
    }
    Pair *name = pair->car; /* it has the shape of one */
    if (!mark_alive(marker, name, sizeof(Pair)))
        return pair->cdr;
    reach_shared(marker, name->car);
    if (was_reached_lately(marker, name->cdr))
        return pair->cdr;
    /* A new mark lies nearby, and would have left the cache by the end of a deep list. */
    prefetch_onward(pair, pair->cdr);
    reach(marker, pair->cdr);
    return name->cdr;
}

static ALWAYS_INLINE Value trace_node(Marker *marker, Array *node)
{
    if (!mark_node(marker, node, node->length))
        return NULL;
    prefetch_around(node);
    for (const Value *field = node->items + node->length; --field != node->items;) {
        Array *child = *field;
        if (!child || type_of(child) != T_NODE || child->length != 1)
            reach(marker, child);
        else if (mark_node(marker, child, 1))
            reach_shared(marker, child->items[0]);
    }
    return node->items[0];
}

static ALWAYS_INLINE Value trace_other(Marker *marker, Value object)
{
    size_t count;

    if (!mark_alive(marker, object, object_size(object)))
        return NULL;
    prefetch_around(object);
    if ((header_of(object) & (TYPE_MASK | SYMBOL_UNINTERNED)) == T_SYMBOL) {
        ((Symbol *)object)->seen_in = NULL;
        marker->symbols++;
    }
    const Value *fields = traced_fields(object, &count);
    while (count > 1)
        reach(marker, fields[--count]);
    return count ? fields[0] : NULL;
}

static ALWAYS_INLINE Value mark_object(Marker *marker, Value object)
{
    Header header = header_of(object);

    if ((header & LAYOUT_MASK) == PAIR_LAYOUT)
        return trace_pair(marker, object);
    return (header & TYPE_MASK) == T_NODE ? trace_node(marker, object)
                                          : trace_other(marker, object);
}

static void mark_pending(Marker *marker)
{
    while (marker->pending.top > 0) {
        Value next = marker->pending.items[--marker->pending.top];
        do
            next = mark_object(marker, next);
        while (needs_marking(next));
    }
}

static void mark_all(Marker *marker, Value *values, size_t count)
{
    marker->live += count * sizeof(Value);
    for (size_t i = 0; i < count; i++) {
        reach(marker, values[i]);
        mark_pending(marker);
    }
}

static void mark_task(Marker *marker, const Task *task)
{
    Value fields[] = {task->form, task->scope, task->backtrace, task->parent, task->owner};

    reach_place(marker, task->place);
    mark_all(marker, fields, COUNT_OF(fields));
}

static void mark_roots(Marker *marker)
{
    Context *ctx = marker->ctx;
    Value parts[] = {ctx->locations, ctx->visits, ctx->syntax,  ctx->core, ctx->eval, ctx->emit,
                     ctx->expand,    ctx->macro,  ctx->library, ctx->host, ctx->api,  ctx->check};

    reach(marker, ctx->failure.backtrace);
    reach_place(marker, ctx->failure.place);
    for (size_t i = 0; i < ctx->failure.note_count; i++)
        reach_place(marker, ctx->failure.notes[i].place);
    mark_all(marker, parts, COUNT_OF(parts));
    mark_all(marker, ctx->stack.items, ctx->stack.top);
    mark_all(marker, ctx->frames.items, ctx->frames.top);
    mark_all(marker, ctx->pool.items, ctx->pool.top);
    for (size_t i = 0; i < ctx->task_count; i++)
        mark_task(marker, &ctx->tasks[i]);
    for (const Activity *activity = ctx->activity; activity; activity = activity->outer)
        mark_task(marker, &activity->task);
}

static void set_all_marks(Heap *heap, bool live)
{
    for (Chunk *chunk = heap->chunks; chunk; chunk = chunk->next)
        for (size_t i = 0; i < chunk->used; i++)
            memset(block_in(chunk, i)->live, live ? 0xFF : 0, BLOCK_WORDS / 8);
    for (Large *large = heap->large; large; large = large->next)
        large->live = live;
}

/* Drop the dead from a weak list, in order. */
static void sweep_list(Stack *list)
{
    size_t kept = 0;

    for (size_t i = 0; i < list->top; i++) {
        Value object = list->items[i];
        if (is_marked(object))
            list->items[kept++] = object;
        else if (has_type(object, T_OPAQUE))
            ((Opaque *)object)->release(((Opaque *)object)->pointer);
    }
    list->top = kept;
}

/* Give back the room that a deep input once needed. Only when idle, as frames must not move. */
static void release_idle_stacks(Context *ctx)
{
    Stack *stacks[] = {&ctx->stack, &ctx->frames};

    for (size_t i = 0; i < COUNT_OF(stacks); i++) {
        if (stacks[i]->top == 0 && stacks[i]->capacity > SPARE_STACK) {
            hyi_try_resize(ctx, stacks[i]->items, stacks[i]->capacity * sizeof(Value), 0);
            *stacks[i] = (Stack){0};
        }
    }
    if (ctx->task_count == 0 && ctx->task_capacity > SPARE_STACK) {
        ctx->tasks = hyi_try_resize(ctx, ctx->tasks, ctx->task_capacity * sizeof(Task), 0);
        ctx->task_capacity = 0;
    }
}

void hyi_collect(Context *ctx)
{
    Marker marker = {.ctx = ctx};

    ASSERT(!ctx->heap.paused);
    if (ctx->upcalls.drop_caches)
        ctx->upcalls.drop_caches(ctx);
    set_all_marks(&ctx->heap, false);
    mark_roots(&marker);
    if (marker.pending.items)
        ctx->allocate(marker.pending.items, marker.pending.capacity * sizeof(Value), 0,
                      ctx->allocate_data);
    if (marker.gave_up) {
        set_all_marks(&ctx->heap, true);
    } else {
        if (marker.symbols != ctx->symbols.count)
            hyi_sweep_symbols(ctx, is_marked, ctx->symbols.count - marker.symbols);
        sweep_list(&ctx->sources);
        sweep_list(&ctx->opaques);
    }
    if (ctx->nesting == 0)
        release_idle_stacks(ctx);
    hyi_heap_restart(ctx, marker.live);
#ifndef HY_COLLECT_ALWAYS
    ctx->fuel -= (int64_t)(marker.live / BYTES_PER_MARKING_UNIT);
    ctx->growth += marker.live / 4; /* a heap too large for the cache is slow to mark */
#endif
}
