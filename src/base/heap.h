/*
 * heap.h: the collected heap.
 *
 * Allocation never collects and never returns NULL. Only a safe point collects: between two tasks
 * of the expander, between two calls in the evaluator, and in hy_pool_close(). So C code roots
 * nothing, unless it runs the expander or the evaluator and needs a value afterwards: then it
 * keeps the value in its task or on the scratch stack, or pauses collection. Nothing moves.
 *
 * New objects are not cleared: set every traced field before the next safe point. An object that a
 * failure leaves half made must not be reachable yet.
 */
#ifndef HY_BASE_HEAP_H
#define HY_BASE_HEAP_H

#include "base/context.h"

/* An object larger than this has a block of raw memory to itself. */
enum { LARGEST_SMALL_OBJECT = 2048 };

/* Decide when the next collection is due: for a new context, and when its limit changes. */
void hyi_plan_collection(Context *ctx);
void hyi_heap_free(Context *ctx);
void *hyi_allocate_slowly(Context *ctx, size_t size);

/* `size` is a multiple of WORD_SIZE. */
static inline void *allocate(Context *ctx, Header header, size_t size)
{
    void *object = ctx->heap.next;

    ASSERT(size % WORD_SIZE == 0);
    if (LIKELY(size <= LARGEST_SMALL_OBJECT &&
               (uintptr_t)object + size <= (uintptr_t)ctx->heap.end))
        ctx->heap.next = (char *)object + size;
    else
        object = hyi_allocate_slowly(ctx, size);
    *(Header *)object = header;
    return object;
}

/*
 * What a loop made lies at even distances, too far apart for the processor to notice. On the way
 * from one such object to the next, fetch where a later one is likely to be.
 */
static ALWAYS_INLINE void prefetch_onward(const void *from, const void *to)
{
    enum { STEPS_AHEAD = 8 };
    uintptr_t later = (uintptr_t)to + ((uintptr_t)to - (uintptr_t)from) * STEPS_AHEAD;

    PREFETCH((const void *)later);
    PREFETCH((const void *)(later + offsetof(Pair, cdr))); /* it may lie across two lines */
}

/* A walk over a huge structure meets objects in about the order of their making, or its reverse. */
static ALWAYS_INLINE void prefetch_around(const void *object)
{
    enum { BYTES_AHEAD = 2048 };

    PREFETCH((const void *)((uintptr_t)object + BYTES_AHEAD));
    PREFETCH((const void *)((uintptr_t)object - BYTES_AHEAD));
}

/* A fixed object: see TRACED_THROUGH. */
#define NEW(ctx, type, Struct) \
    ((Struct *)allocate(ctx, LAYOUT(type, Struct), WORDS_OF(sizeof(Struct)) * WORD_SIZE))

/* The same with all fields zero. */
#define NEW_CLEARED(ctx, type, Struct) ((Struct *)hyi_allocate_cleared(ctx, LAYOUT(type, Struct)))

void *hyi_allocate_cleared(Context *ctx, Header header);

static inline size_t array_size(size_t length)
{
    return WORDS_OF(sizeof(Array) + length * sizeof(Value)) * WORD_SIZE;
}

static inline size_t bytes_size(size_t length)
{
    return WORDS_OF(sizeof(Bytes) + length + 1) * WORD_SIZE;
}

/* The most items or bytes that one object can have. */
#define LONGEST_OBJECT ((size_t)(SIZE_MAX / 16 < INT32_MAX ? SIZE_MAX / 16 : INT32_MAX))

_Noreturn void hyi_fail_too_long(Context *ctx);

static inline Array *new_unfilled_array(Context *ctx, Type type, size_t length)
{
    if (UNLIKELY(length > LONGEST_OBJECT))
        hyi_fail_too_long(ctx);
    Array *array = allocate(ctx, type | (Header)1 << TRACED_SHIFT, array_size(length));
    array->length = (uint32_t)length;
    array->extra = 0;
    return array;
}

static inline Array *new_array(Context *ctx, Type type, size_t length, Value fill)
{
    Array *array = new_unfilled_array(ctx, type, length);

    for (size_t i = 0; i < length; i++)
        array->items[i] = fill;
    return array;
}

static inline Bytes *new_unfilled_bytes(Context *ctx, Type type, size_t length)
{
    if (UNLIKELY(length > LONGEST_OBJECT))
        hyi_fail_too_long(ctx);
    Bytes *bytes = allocate(ctx, type, bytes_size(length));
    bytes->length = (uint32_t)length;
    bytes->extra = 0;
    bytes->data[length] = 0;
    return bytes;
}

/* A copy of `data`, or zeros if that is NULL. */
Bytes *hyi_new_bytes(Context *ctx, Type type, const void *data, size_t length);

/* `extra` holds flags and a position. */
static inline Value cons_with(Context *ctx, Header extra, Value first, Value rest)
{
    Pair *pair = allocate(ctx, PAIR_LAYOUT | extra, sizeof(Pair));

    pair->car = first;
    pair->cdr = rest;
    return pair;
}

static inline Value cons(Context *ctx, Value first, Value rest)
{
    return cons_with(ctx, 0, first, rest);
}

/* The place of a variable that closures share, or the datum #&value. */
typedef struct Box {
    Header header;
    Value value; /* NULL before the variable is initialized */
} Box;
TRACED_THROUGH(Box, value);

static inline Value new_box(Context *ctx, Value value)
{
    Box *box = NEW(ctx, T_BOX, Box);

    box->value = value;
    return box;
}

/* A value of the host. */
typedef struct Opaque {
    Header header;
    void *pointer;
    hy_release_fn *release;
} Opaque;
UNTRACED(Opaque);

/* `release` is not called if this fails. */
Opaque *hyi_new_opaque(Context *ctx, void *pointer, hy_release_fn *release);

void hyi_collect(Context *ctx);

/* Say that `size` bytes just allocated will stay alive, so that collecting soon is pointless. */
void hyi_expect_survivors(Context *ctx, size_t size);

/* Say that what was allocated since heap.allocated was `before` will die as more is allocated. */
void hyi_expect_turnover(Context *ctx, size_t before);

/*
 * What was allocated since heap.allocated was `before` refilled a cache. That must not bring on the
 * collection that drops the cache again.
 */
static inline void discount_allocation(Context *ctx, size_t before)
{
    if (ctx->heap.allowance != 0)
        ctx->heap.allowance += ctx->heap.allocated - before;
}

/* A safe point at which the host has let go of handles, and which collects sooner. */
void hyi_idle_point(Context *ctx);

static inline bool collection_is_due(const Context *ctx)
{
    return UNLIKELY(ctx->heap.allocated >= ctx->heap.allowance) && !ctx->heap.paused;
}

static inline void safe_point(Context *ctx)
{
    if (collection_is_due(ctx))
        hyi_collect(ctx);
}

#endif
