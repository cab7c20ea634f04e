/*
 * plain.h: the quick way to read a plain token: a name in ASCII or a small integer.
 *
 * A long text repeats its tokens, so they go through a cache. Its key is what a few operations on
 * eight bytes at once take for the token. That guess may be wrong, but then it finds no entry.
 */
#ifndef HY_SYNTAX_PLAIN_H
#define HY_SYNTAX_PLAIN_H

#include <string.h>

#include "base/hash.h"
#include "syntax/lexer.h"

typedef struct CachedToken {
    uint64_t text[2]; /* padded with zeros */
    Value atom;
} CachedToken;

/* It is no root, as nothing collects while the reader runs. */
typedef struct TokenCache {
    CachedToken *entries;
    uint32_t mask;   /* their number, less one */
    const char *end; /* of the text whose tokens may go through it; a key can be read before this */
} TokenCache;

TokenCache hyi_new_token_cache(const Lexer *lexer);

/* The symbol or the fixnum that begins at `at`, and its end; NULL if the token is not plain. */
Value hyi_scan_plain_token(const Lexer *lexer, const char *at, const char **end);

/* A bar would go on with the name. */
static inline bool can_end_plain_token(char byte)
{
    return class_of_byte(byte) >= BYTE_DELIMITER && byte != '|';
}

/* There is a cache only on machines where the first byte is the lowest. */
static inline uint64_t eight_bytes(const char *text)
{
    uint64_t bytes;

    memcpy(&bytes, text, sizeof bytes);
    return bytes;
}

#define EVERY_BYTE(byte) (UINT64_MAX / 255 * (byte))

/* Pass plain white space. Most of that is indentation, which goes up to eight bytes at a time. */
static inline const char *after_spaces(const TokenCache *cache, const char *at)
{
    while (class_of_byte(*at) == BYTE_BLANK)
        if (++at < cache->end)
            at += lowest_bit((eight_bytes(at) ^ EVERY_BYTE(' ')) | (uint64_t)1 << 63) / 8;
    return at;
}

/*
 * Cut `*bytes` before the first blank or closing bracket, and return how many are left. Only such a
 * byte, a control character or one past ASCII gets its high bit from these subtractions.
 */
static inline size_t cut_at_token_end(uint64_t *bytes)
{
    uint64_t blanks = *bytes - EVERY_BYTE('!'), round = (*bytes ^ EVERY_BYTE(')')) - EVERY_BYTE(1),
             square = (*bytes ^ EVERY_BYTE(']')) - EVERY_BYTE(1);
    uint64_t ends = (blanks | round | square) & EVERY_BYTE(0x80);

    if (!ends)
        return sizeof *bytes;
    *bytes &= (ends ^ (ends - 1)) >> 8;
    return lowest_bit(ends) / 8;
}

/* hyi_scan_plain_token() at `*at`, which it advances past a plain token. */
static ALWAYS_INLINE Value read_plain_token(const Lexer *lexer, const TokenCache *cache,
                                            const char **at)
{
    const char *start = *at, *guess = NULL, *end;
    CachedToken *entry = NULL;
    uint64_t first = 0, second = 0;

    if (LIKELY(start < cache->end)) {
        first = eight_bytes(start);
        guess = start + cut_at_token_end(&first);
        if (guess == start + sizeof first) {
            second = eight_bytes(guess);
            guess += cut_at_token_end(&second);
        }
        entry = &cache->entries[spread(first + second) >> 16 & cache->mask];
        if (LIKELY(entry->text[0] == first && entry->text[1] == second &&
                   can_end_plain_token(*guess))) {
            *at = guess;
            return entry->atom;
        }
    }
    Value atom = hyi_scan_plain_token(lexer, start, &end);
    if (atom && end == guess)
        *entry = (CachedToken){{first, second}, atom};
    *at = atom ? end : start;
    return atom;
}

#endif
