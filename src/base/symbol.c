/*
 * symbol.c: the weak table of interned symbols, with linear probing.
 *
 * A slot's tag is 0 if it is free, and otherwise a few bits of its symbol's hash. A search reads
 * little but tags, which are dense enough to stay in the cache.
 */
#include "base/symbol.h"

#include <string.h>

#include "base/hash.h"
#include "base/heap.h"

enum {
    SLOT_SIZE = sizeof(Symbol *) + 1,
    FIRST_SYMBOL_CAPACITY = 2048,
    SMALL_SYMBOL_CAPACITY = 1 << 16, /* below which the table grows faster */
    WORK_PER_NEW_SYMBOL = 32,
    LOOK_AHEAD = 32
};

static inline Symbol *new_symbol(Context *ctx, Header header, size_t length)
{
    size_t prefix = offsetof(Symbol, text) - sizeof(Bytes);

    if (length > LONGEST_OBJECT - prefix)
        hyi_fail_too_long(ctx);
    Symbol *symbol = allocate(ctx, header, bytes_size(prefix + length));
    symbol->size = (uint32_t)(prefix + length);
    symbol->hash = 0;
    symbol->seen_in = NULL;
    symbol->seen_as = NULL;
    symbol->text[length] = '\0';
    return symbol;
}

Symbol *hyi_uninterned(Context *ctx, const char *text, size_t length)
{
    Symbol *symbol = new_symbol(ctx, T_SYMBOL | SYMBOL_UNINTERNED, length);

    if (text)
        memcpy(symbol->text, text, length);
    return symbol;
}

/* Never 0. */
static inline uint8_t hash_tag(uint32_t hash)
{
    return (uint8_t)(hash >> 25 | 0x80);
}

static inline void place_symbol(SymbolTable table, Symbol *symbol)
{
    size_t mask = table.capacity - 1, slot = symbol->hash & mask;

    while (table.tags[slot])
        slot = (slot + 1) & mask;
    table.tags[slot] = hash_tag(symbol->hash);
    table.items[slot] = symbol;
}

void hyi_free_symbols(Context *ctx)
{
    hyi_try_resize(ctx, ctx->symbols.items, ctx->symbols.capacity * SLOT_SIZE, 0);
}

static NOINLINE void grow_symbols(Context *ctx)
{
    const SymbolTable old = ctx->symbols;
    size_t factor = old.capacity < SMALL_SYMBOL_CAPACITY ? 4 : 2;
    size_t capacity = old.capacity ? old.capacity * factor : FIRST_SYMBOL_CAPACITY;
    Symbol **items = hyi_resize(ctx, NULL, 0, capacity * SLOT_SIZE);
    const SymbolTable table = {items, (uint8_t *)(items + capacity), old.count, capacity,
                               old.has_numbered};
    size_t count = 0;

    memset(items, 0, capacity * SLOT_SIZE);
    /* Gathering them first takes no branch, and shows what to fetch ahead. */
    for (size_t i = 0; count < old.count; i++) {
        old.items[count] = old.items[i];
        count += old.tags[i] != 0;
    }
    for (size_t i = 0; i < count; i++) {
        PREFETCH(old.items[i + LOOK_AHEAD]);
        place_symbol(table, old.items[i]);
    }
    hyi_free_symbols(ctx);
    ctx->symbols = table;
}

/* The slot of the symbol, or the free one where it would go. */
static inline size_t find_hashed(SymbolTable table, const char *text, size_t length, uint32_t hash)
{
    size_t mask = table.capacity - 1, slot = hash & mask;

    PREFETCH(&table.items[slot]);
    for (; table.tags[slot]; slot = (slot + 1) & mask) {
        if (table.tags[slot] != hash_tag(hash))
            continue;
        const Symbol *symbol = table.items[slot];
        if (symbol_length(symbol) == length && memcmp(symbol->text, text, length) == 0)
            break;
    }
    return slot;
}

static inline bool is_numbered(const char *text, size_t length)
{
    size_t stem = length;

    while (stem > 0 && text[stem - 1] >= '0' && text[stem - 1] <= '9')
        stem--;
    return stem > 0 && stem < length && text[stem - 1] == '.';
}

Symbol *hyi_intern(Context *ctx, const char *text, size_t length)
{
    SymbolTable *table = &ctx->symbols;

    spend(ctx, 1 + length / 16);
    if (UNLIKELY(table->count * 2 >= table->capacity))
        grow_symbols(ctx);
    uint32_t hash = (uint32_t)hyi_hash_bytes(ctx, text, length);
    size_t slot = find_hashed(*table, text, length, hash);

    if (table->tags[slot])
        return table->items[slot];
    ctx->fuel -= WORK_PER_NEW_SYMBOL;
    Symbol *symbol = new_symbol(ctx, T_SYMBOL, length);
    if (length > 0)
        memcpy(symbol->text, text, length);
    symbol->hash = hash;
    table->tags[slot] = hash_tag(hash);
    table->count++;
    table->has_numbered |= is_numbered(text, length);
    return table->items[slot] = symbol;
}

Symbol *hyi_find_symbol(const Context *ctx, const char *text, size_t length)
{
    const SymbolTable *table = &ctx->symbols;

    if (table->count == 0)
        return NULL;
    size_t slot = find_hashed(*table, text, length, (uint32_t)hyi_hash_bytes(ctx, text, length));
    return table->tags[slot] ? table->items[slot] : NULL;
}

Symbol *hyi_symbol(Context *ctx, const char *text)
{
    return hyi_intern(ctx, text, strlen(text));
}

bool hyi_symbol_is(const Symbol *symbol, const char *text)
{
    return symbol_length(symbol) == strlen(text) && strcmp(symbol->text, text) == 0;
}

/*
 * Starting after an empty slot, each run of entries is visited from its beginning, so placing the
 * survivors after a gap again closes it.
 */
void hyi_sweep_symbols(Context *ctx, bool (*is_alive)(const void *object), size_t dead)
{
    SymbolTable *table = &ctx->symbols;
    size_t start = 0, mask = table->capacity - 1;
    bool follows_gap = false;

    while (table->tags[start])
        start++;
    for (size_t i = 1; i < table->capacity && (dead > 0 || follows_gap); i++) {
        size_t slot = (start + i) & mask;

        PREFETCH(table->items[(slot + LOOK_AHEAD) & mask]);
        if (!table->tags[slot]) {
            follows_gap = false;
        } else if (!is_alive(table->items[slot])) {
            table->tags[slot] = 0;
            follows_gap = true;
            table->count--;
            dead--;
        } else if (follows_gap) {
            table->tags[slot] = 0;
            place_symbol(*table, table->items[slot]);
        }
    }
}
