/* context.c: a context's life, its raw memory and its limits. */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise() */
#endif
#include "base/context.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

#include "base/block.h"
#include "base/fail.h"
#include "base/hash.h"
#include "base/heap.h"
#include "base/symbol.h"

#define DEFAULT_MEMORY ((uint64_t)2 << 30)
#define DEFAULT_WORK ((uint64_t)500 * 1000 * 1000)

enum {
    DEFAULT_NESTING = 100,
    TANK = 1 << 17,
    SMALLEST_STACK = 256,
    FREE_GROWTH = 32 << 20,
    NEW_BYTES_PER_WORK_UNIT = 3
};

static void *allocate_with_libc(void *block, size_t old_size, size_t new_size, void *data)
{
    (void)old_size;
    (void)data;
#ifdef MADV_HUGEPAGE
    /* Touching new memory a small page at a time takes as long as the expansion that fills it. */
    if (!block && new_size >= HUGE_PAGE_SIZE) {
        size_t whole = new_size / HUGE_PAGE_SIZE * HUGE_PAGE_SIZE;
        if (posix_memalign(&block, HUGE_PAGE_SIZE, new_size) != 0)
            return NULL;
        madvise(block, whole, MADV_HUGEPAGE);
        return block;
    }
#endif
    if (new_size > 0)
        return realloc(block, new_size);
    free(block);
    return NULL;
}

Context *hyi_context_new(hy_allocate_fn *allocator, void *data)
{
    if (!allocator)
        allocator = allocate_with_libc;
    Context *ctx = allocator(NULL, 0, sizeof *ctx, data);
    if (!ctx)
        return NULL;
    memset(ctx, 0, sizeof *ctx);
    ctx->allocate = allocator;
    ctx->allocate_data = data;
    ctx->memory = sizeof *ctx;
    ctx->limits[HY_LIMIT_MEMORY] = DEFAULT_MEMORY;
    ctx->limits[HY_LIMIT_WORK] = DEFAULT_WORK;
    ctx->limits[HY_LIMIT_NESTING] = DEFAULT_NESTING;
    ctx->next_position = 1;
    /* C has no source of randomness; addresses and the time are hard enough to foresee. */
    ctx->seed = scramble(scramble((uintptr_t)ctx) ^ (uintptr_t)&data) ^ (uint64_t)time(NULL);
    atomic_init(&ctx->cancelled, false);
    hyi_plan_collection(ctx);
    hyi_begin_work(ctx);
    return ctx;
}

void hyi_context_free(Context *ctx)
{
    Stack *stacks[] = {&ctx->stack, &ctx->frames, &ctx->pool, &ctx->sources, &ctx->opaques};

    hyi_heap_free(ctx);
    hyi_free_symbols(ctx);
    for (size_t i = 0; i < COUNT_OF(stacks); i++)
        hyi_try_resize(ctx, stacks[i]->items, stacks[i]->capacity * sizeof(Value), 0);
    hyi_try_resize(ctx, ctx->tasks, ctx->task_capacity * sizeof(Task), 0);
    hyi_try_resize(ctx, ctx->report, ctx->report_size, 0);
    ctx->allocate(ctx, sizeof *ctx, 0, ctx->allocate_data);
}

PRINTF_LIKE(3, 4)
static _Noreturn void fail_at_limit(Context *ctx, hy_limit limit, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    hyi_record_failure(ctx, HY_ERR_LIMIT, NULL, format, arguments);
    va_end(arguments);
    ctx->failure.limit = (int)limit;
    ctx->heap.allowance = 0; /* see hyi_guard() */
    hyi_throw(ctx);
}

_Noreturn void hyi_fail_at_memory_limit(Context *ctx)
{
    fail_at_limit(ctx, HY_LIMIT_MEMORY, "the memory limit of %" PRIu64 " bytes was reached",
                  ctx->limits[HY_LIMIT_MEMORY]);
}

static bool passes_memory_limit(const Context *ctx, size_t old_size, size_t new_size)
{
    uint64_t limit = ctx->limits[HY_LIMIT_MEMORY];

    if (limit == 0 || new_size <= old_size)
        return false;
    return new_size > limit || ctx->memory - old_size > limit - new_size;
}

void *hyi_try_resize(Context *ctx, void *block, size_t old_size, size_t new_size)
{
    if ((!block && new_size == 0) || passes_memory_limit(ctx, old_size, new_size))
        return NULL;
    void *resized = ctx->allocate(block, old_size, new_size, ctx->allocate_data);
    if (resized || new_size == 0)
        ctx->memory = ctx->memory - old_size + new_size;
    if (resized && new_size > old_size)
        ctx->growth += new_size - old_size;
    return resized;
}

void *hyi_resize(Context *ctx, void *block, size_t old_size, size_t new_size)
{
    void *resized = hyi_try_resize(ctx, block, old_size, new_size);

    if (resized)
        return resized;
    if (passes_memory_limit(ctx, old_size, new_size))
        hyi_fail_at_memory_limit(ctx);
    ctx->heap.allowance = 0; /* see hyi_guard() */
    hyi_fail(ctx, HY_ERR_MEMORY, NULL, "out of memory");
}

void hyi_grow_stack(Context *ctx, Stack *stack, size_t room)
{
    size_t capacity = stack->top + room + stack->capacity / 2 + SMALLEST_STACK;

    stack->items =
        hyi_resize(ctx, stack->items, stack->capacity * sizeof(Value), capacity * sizeof(Value));
    stack->capacity = capacity;
}

uint64_t hyi_work_done(const Context *ctx)
{
    return ctx->work - (uint64_t)ctx->fuel;
}

static void fill_tank(Context *ctx)
{
    uint64_t done = hyi_work_done(ctx);
    uint64_t left = ctx->work_end > done ? ctx->work_end - done : 0;

    ctx->fuel = left < TANK ? (int64_t)left : TANK;
    ctx->work = done + (uint64_t)ctx->fuel;
}

void hyi_begin_work(Context *ctx)
{
    uint64_t limit = ctx->limits[HY_LIMIT_WORK];
    uint64_t done = hyi_work_done(ctx);

    ctx->work_end = limit == 0 || limit > UINT64_MAX - done ? UINT64_MAX : done + limit;
    ctx->growth = 0;
    ctx->visits = NULL;
    fill_tank(ctx);
}

/* Memory that is new to the process takes far longer to fill than memory that is used again. */
static uint64_t cost_of_growth(const Context *ctx)
{
    return ctx->growth > FREE_GROWTH ? (ctx->growth - FREE_GROWTH) / NEW_BYTES_PER_WORK_UNIT : 0;
}

void hyi_refuel(Context *ctx)
{
    if (ctx->is_suspended && !*ctx->is_suspended)
        return;
    if (hyi_work_done(ctx) + cost_of_growth(ctx) > ctx->work_end)
        fail_at_limit(ctx, HY_LIMIT_WORK, "the work limit of %" PRIu64 " steps was reached",
                      ctx->limits[HY_LIMIT_WORK]);
    fill_tank(ctx);
    if (atomic_exchange(&ctx->cancelled, false) || (ctx->poll && ctx->poll(ctx->poll_data)))
        hyi_fail(ctx, HY_ERR_CANCELLED, NULL, "cancelled");
}

_Noreturn void hyi_fail_at_nesting_limit(Context *ctx)
{
    fail_at_limit(ctx, HY_LIMIT_NESTING,
                  "the nesting limit of %" PRIu64 " calls back into the expander was reached",
                  ctx->limits[HY_LIMIT_NESTING]);
}
