/* plain.c: plain names and small integers, straight from the text. */
#include "syntax/plain.h"

enum {
    LEAST_TEXT_FOR_CACHE = 4096,
    BYTES_PER_ENTRY = 256,
    FEWEST_ENTRIES = 512,
    MOST_ENTRIES = 2048
};
enum { SAFE_DIGITS = 9 };

TokenCache hyi_new_token_cache(const Lexer *lexer)
{
    bool is_little_endian = eight_bytes("\1\0\0\0\0\0\0") == 1;

    if (lexer->input->length < LEAST_TEXT_FOR_CACHE || lexer->input->fold_case || !is_little_endian)
        return (TokenCache){.end = lexer->input->text};
    uint32_t count = FEWEST_ENTRIES;
    while (count < MOST_ENTRIES && count < lexer->input->length / BYTES_PER_ENTRY)
        count *= 2;
    Bytes *entries = hyi_new_bytes(lexer->ctx, T_PRIVATE, NULL, count * sizeof(CachedToken));
    return (TokenCache){(void *)entries->data, count - 1, lexer->end - 2 * sizeof(uint64_t)};
}

/* Whether a token of ASCII constituents is surely a name: +, ... and -> are, +i and .5 are not. */
static inline bool is_plain_name(const char *at, size_t length)
{
    if (class_of_byte(*at) == BYTE_INITIAL)
        return true;
    if (length == 1)
        return *at == '+' || *at == '-';
    return at[1] == '>' || (at[0] == '.' && at[1] == '.');
}

Value hyi_scan_plain_token(const Lexer *lexer, const char *at, const char **end)
{
    const char *next = at + 1;
    intptr_t number = 0;

    while (class_of_byte(*next) <= BYTE_SUBSEQUENT)
        next++;
    size_t length = (size_t)(next - at);
    *end = next;
    if (!can_end_plain_token(*next))
        return NULL;
    if (is_plain_name(at, length) && !lexer->input->fold_case)
        return hyi_intern(lexer->ctx, at, length);
    for (; length <= SAFE_DIGITS && is_decimal_digit(*at); at++)
        number = number * 10 + (*at - '0');
    return at == next ? fixnum(number) : NULL;
}
