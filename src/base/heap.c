/* heap.c: allocation. block.h explains the layout. */
#include "base/heap.h"

#include <string.h>

#include "base/block.h"
#include "base/fail.h"

/* Built with HY_COLLECT_ALWAYS, each safe point collects: that shows a missing root at once. */
#ifdef HY_COLLECT_ALWAYS
enum { COLLECT_ALWAYS = 1 };
#else
enum { COLLECT_ALWAYS = 0 };
#endif

enum {
    /* Most programs expand without a collection. Between calls, hyi_idle_point() is thriftier. */
    SMALLEST_ALLOWANCE = 16 << 20,
    IDLE_SHARE = 8,
    /* Between calls, a constant that waits for its release counts as this many bytes. */
    OPAQUE_WEIGHT = 16 << 10,
    RESERVED_SHARE = 16,
    SHORT_GAP = 256,
    FEWEST_BLOCKS = 8,
    SLIGHT_GROWTH = 768 << 10,
    BLOCKS_IN_HUGE_PAGE = HUGE_PAGE_SIZE / BLOCK_SIZE,
    MOST_BLOCKS = 2 * BLOCKS_IN_HUGE_PAGE,
    BYTES_PER_WORK_UNIT = 32,
    /* How much may be allocated for each byte alive, before collecting again. */
    ROOM_FACTOR = 4,
    /* The same while much of what is allocated stays alive, as when new syntax is expanded. */
    EXPANSION_FACTOR = 8
};

/* The first word from `word` on that is live, or is not; BLOCK_WORDS if there is none. */
static size_t find_word(const Block *block, size_t word, bool live)
{
    for (; word < BLOCK_WORDS; word = (word | 63) + 1) {
        uint64_t bits = block->live[word / 64];
        bits = (live ? bits : ~bits) >> word % 64;
        if (bits)
            return word + lowest_bit(bits);
    }
    return BLOCK_WORDS;
}

/* How much more the context may take from its allocator. */
static uint64_t memory_left(const Context *ctx)
{
    uint64_t limit = ctx->limits[HY_LIMIT_MEMORY];

    return limit == 0 ? UINT64_MAX : limit > ctx->memory ? limit - ctx->memory : 0;
}

/*
 * A heap that has grown by a few chunks since its last collection is likely to go on, and a huge
 * page costs less to touch than thirty small ones. But take no more than the next collection leaves
 * time to fill, and under a tight memory limit only half of what there is, or of what still fits.
 */
static size_t blocks_to_add(const Context *ctx)
{
    const Heap *heap = &ctx->heap;
    uint64_t left = memory_left(ctx), share = left / RESERVED_SHARE;
    uint64_t bold = ctx->memory > share ? ctx->memory : share;
    uint64_t count = (left < bold ? left : bold) / BLOCK_SIZE / 2;

    if (heap->allocated < heap->allowance &&
        (heap->allowance - heap->allocated) / BLOCK_SIZE < count)
        count = (heap->allowance - heap->allocated) / BLOCK_SIZE + 1;
    if (ctx->memory < heap->old_memory + SLIGHT_GROWTH || count < FEWEST_BLOCKS)
        return FEWEST_BLOCKS;
    if (count < BLOCKS_IN_HUGE_PAGE)
        return (size_t)count;
    /* With the one that alignment takes, the blocks fill whole huge pages. */
    bool is_large = ctx->memory / BLOCK_SIZE / 2 >= MOST_BLOCKS && count >= MOST_BLOCKS;
    return (is_large ? MOST_BLOCKS : BLOCKS_IN_HUGE_PAGE) - 1;
}

/* One live object holds on to a chunk, so chunks must leave room for stacks and large objects. */
static void add_chunk(Context *ctx)
{
    size_t count = blocks_to_add(ctx);
    size_t size = sizeof(Chunk) + (count + 1) * BLOCK_SIZE;

    if (memory_left(ctx) < size + ctx->limits[HY_LIMIT_MEMORY] / RESERVED_SHARE)
        hyi_fail_at_memory_limit(ctx);
    Chunk *chunk = hyi_resize(ctx, NULL, 0, size);

    *chunk = (Chunk){.next = ctx->heap.chunks, .size = size, .count = count};
    chunk->blocks = (char *)block_of((char *)(chunk + 1) + BLOCK_SIZE - 1);
    ctx->heap.chunks = chunk;
}

/* Only the newest chunk has unused blocks. */
static Block *unused_block(Context *ctx)
{
    if (!ctx->heap.chunks || ctx->heap.chunks->used == ctx->heap.chunks->count)
        add_chunk(ctx);
    Block *block = block_in(ctx->heap.chunks, ctx->heap.chunks->used++);
    memset(block, 0, sizeof *block);
    return block;
}

static void use_gap(Heap *heap, Block *block, size_t start, size_t end)
{
    heap->next = (char *)block + start * WORD_SIZE;
    heap->end = (char *)block + end * WORD_SIZE;
    UNPOISON(heap->next, (size_t)(heap->end - heap->next));
}

/* Whether the rest of the current block has a gap for `size` bytes. */
static bool take_gap(Heap *heap, size_t size)
{
    while (heap->cursor < BLOCK_WORDS) {
        size_t start = find_word(heap->current, heap->cursor, false);
        heap->cursor = find_word(heap->current, start, true);
        if ((heap->cursor - start) * WORD_SIZE >= size) {
            use_gap(heap, heap->current, start, heap->cursor);
            return true;
        }
    }
    return false;
}

/* The search for one long gap must not waste the short ones, so their blocks are kept for later. */
static void find_gap(Context *ctx, size_t size)
{
    Heap *heap = &ctx->heap;
    bool is_long = size > SHORT_GAP;

    if (heap->current && take_gap(heap, size))
        return;
    for (Block **list; *(list = heap->cramped && !is_long ? &heap->cramped : &heap->blocks);) {
        heap->current = *list;
        *list = heap->current->next;
        heap->cursor = FIRST_WORD;
        if (take_gap(heap, size))
            return;
        if (is_long) {
            heap->current->next = heap->cramped;
            heap->cramped = heap->current;
        }
    }
    use_gap(heap, unused_block(ctx), FIRST_WORD, BLOCK_WORDS);
}

void *hyi_allocate_slowly(Context *ctx, size_t size)
{
    Heap *heap = &ctx->heap;

    if (size > LARGEST_SMALL_OBJECT) {
        Large *large = hyi_resize(ctx, NULL, 0, sizeof(Large) + size);
        *large = (Large){.next = heap->large, .size = sizeof(Large) + size};
        heap->large = large;
        heap->allocated += size;
        spend(ctx, size / BYTES_PER_WORK_UNIT);
        return large + 1;
    }
    find_gap(ctx, size);
    size_t room = (size_t)(heap->end - heap->next);
    heap->allocated += room;
    spend(ctx, room / BYTES_PER_WORK_UNIT);
    heap->next += size;
    return heap->next - size;
}

void *hyi_allocate_cleared(Context *ctx, Header header)
{
    size_t size = (size_t)(header >> WORDS_SHIFT & 31) * WORD_SIZE;
    Header *object = allocate(ctx, header, size);

    memset(object + 1, 0, size - sizeof header);
    return object;
}

_Noreturn void hyi_fail_too_long(Context *ctx)
{
    hyi_fail(ctx, HY_ERR_LIMIT, NULL, "the memory limit of %zu items in one object was reached",
             LONGEST_OBJECT);
}

Bytes *hyi_new_bytes(Context *ctx, Type type, const void *data, size_t length)
{
    Bytes *bytes = new_unfilled_bytes(ctx, type, length);

    if (data)
        memcpy(bytes->data, data, length);
    else
        memset(bytes->data, 0, length);
    return bytes;
}

Opaque *hyi_new_opaque(Context *ctx, void *pointer, hy_release_fn *release)
{
    Opaque *opaque = NEW(ctx, T_OPAQUE, Opaque);

    opaque->pointer = pointer;
    opaque->release = release;
    if (release)
        push_on(ctx, &ctx->opaques, opaque);
    return opaque;
}

/* Near the memory limit collections come sooner, but never so often that they dominate. */
static size_t allowance_for(const Context *ctx, size_t live, size_t factor)
{
    uint64_t limit = ctx->limits[HY_LIMIT_MEMORY];
    size_t allowance = live * factor + SMALLEST_ALLOWANCE;

    if (limit != 0 && live + (uint64_t)allowance * 2 > limit)
        allowance = (size_t)(limit > live ? limit - live : 0) / 2 + live / 4;
    return COLLECT_ALWAYS ? 0 : allowance;
}

/* The gaps in chunks are of no use to large objects, so the allowance must fit beside them. */
static uint64_t largest_allowance(const Context *ctx)
{
    return memory_left(ctx) / 3 * 2;
}

static void fit_allowance(Context *ctx)
{
    Heap *heap = &ctx->heap;
    uint64_t room = largest_allowance(ctx), least = heap->live / 4 + ctx->memory / 32;

    if (heap->allowance > room && heap->allowance > least)
        heap->allowance = (size_t)(room > least ? room : least);
}

void hyi_plan_collection(Context *ctx)
{
    ctx->heap.allowance = allowance_for(ctx, ctx->heap.live, ROOM_FACTOR);
    fit_allowance(ctx);
}

void hyi_expect_survivors(Context *ctx, size_t size)
{
    size_t allowance = COLLECT_ALWAYS ? 0 : size + allowance_for(ctx, size, EXPANSION_FACTOR);

    if (size > SMALLEST_ALLOWANCE / 64 && ctx->heap.allowance != 0 &&
        allowance > ctx->heap.allowance)
        ctx->heap.allowance = allowance;
}

/* A collection when nearly as much again has been allocated makes room for the rest. */
void hyi_expect_turnover(Context *ctx, size_t before)
{
    Heap *heap = &ctx->heap;
    size_t size = heap->allocated > before ? heap->allocated - before : 0;
    size_t allowance = heap->allocated + size - size / 8;

    if (size > SMALLEST_ALLOWANCE / 4 && size > heap->live && allowance < heap->allowance)
        heap->allowance = allowance;
}

void hyi_idle_point(Context *ctx)
{
    const Heap *heap = &ctx->heap;
    size_t new_opaques = ctx->opaques.top - heap->old_opaques;
    bool is_due = heap->allocated >= heap->live + SMALLEST_ALLOWANCE / IDLE_SHARE ||
                  new_opaques > (heap->live + ctx->memory / IDLE_SHARE) / OPAQUE_WEIGHT;

    if (is_due && !heap->paused)
        hyi_collect(ctx);
    safe_point(ctx);
}

static void free_chunk(Context *ctx, Chunk *chunk)
{
    UNPOISON(chunk, chunk->size);
    hyi_try_resize(ctx, chunk, chunk->size, 0);
}

static bool is_empty_chunk(const Chunk *chunk)
{
    for (size_t i = 0; i < chunk->used; i++)
        if (find_word(block_in(chunk, i), FIRST_WORD, true) != BLOCK_WORDS)
            return false;
    return true;
}

static void poison_gaps(Block *block)
{
#ifdef HEAP_IS_POISONED
    for (size_t start, end = FIRST_WORD; end < BLOCK_WORDS;) {
        start = find_word(block, end, false);
        end = find_word(block, start, true);
        POISON((char *)block + start * WORD_SIZE, (end - start) * WORD_SIZE);
    }
#else
    (void)block;
#endif
}

static void free_dead_large_objects(Context *ctx)
{
    for (Large **link = &ctx->heap.large, *large; (large = *link) != NULL;) {
        if (large->live) {
            link = &large->next;
        } else {
            *link = large->next;
            hyi_try_resize(ctx, large, large->size, 0);
        }
    }
}

void hyi_heap_restart(Context *ctx, size_t live)
{
    Heap *heap = &ctx->heap;

    free_dead_large_objects(ctx);
    bool is_growing = live > heap->live + heap->allocated / ROOM_FACTOR;
    heap->allowance = allowance_for(ctx, live, is_growing ? EXPANSION_FACTOR : ROOM_FACTOR);
    heap->allocated = 0;
    heap->live = live;
    heap->old_opaques = ctx->opaques.top;
    heap->next = heap->end = NULL;
    heap->blocks = heap->current = heap->cramped = NULL;
    for (Chunk **link = &heap->chunks, *chunk; (chunk = *link) != NULL;) {
        bool spare = ctx->memory > 2 * (live + chunk->size) + heap->allowance ||
                     largest_allowance(ctx) < heap->allowance;
        if (spare && is_empty_chunk(chunk)) {
            *link = chunk->next;
            free_chunk(ctx, chunk);
            continue;
        }
        for (size_t i = chunk->used; i-- > 0;) {
            Block *block = block_in(chunk, i);
            poison_gaps(block);
            block->next = heap->blocks;
            heap->blocks = block;
        }
        link = &chunk->next;
    }
    heap->old_memory = ctx->memory;
    fit_allowance(ctx);
}

void hyi_heap_free(Context *ctx)
{
    for (size_t i = 0; i < ctx->opaques.top; i++) {
        Opaque *opaque = ctx->opaques.items[i];
        opaque->release(opaque->pointer);
    }
    for (Large *large = ctx->heap.large; large; large = large->next)
        large->live = false;
    free_dead_large_objects(ctx);
    for (Chunk *chunk = ctx->heap.chunks, *next; chunk; chunk = next) {
        next = chunk->next;
        free_chunk(ctx, chunk);
    }
}
