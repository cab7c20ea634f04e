/* text.h: UTF-8, strings, and buffers that grow. */
#ifndef HY_BASE_TEXT_H
#define HY_BASE_TEXT_H

#include <string.h>

#include "base/context.h"

/* Most texts that are compared differ in their first byte, which these two test without a call. */
static inline bool same_text(const char *a, const char *b)
{
    return *a == *b && strcmp(a, b) == 0;
}

/* `prefix` is not empty. */
static inline bool has_prefix(const char *text, const char *prefix)
{
    return *text == *prefix && strncmp(text, prefix, strlen(prefix)) == 0;
}

static inline bool is_scalar_value(uint32_t code)
{
    return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
}

/* Whether a byte of UTF-8 is one of those after the first of a character. */
static inline bool is_continuation_byte(int byte)
{
    return (byte & 0xC0) == 0x80;
}

/* Decode the character at `text`. Returns its size, or 0 if the bytes are not UTF-8. */
size_t hyi_decode_utf8(const char *text, size_t length, uint32_t *code);
bool hyi_is_utf8(const char *text, size_t length);

/* Laid out as Bytes. Scalar values, so that indexing takes constant time. */
typedef struct String {
    Header header;
    uint32_t size, unused;
    uint32_t codes[];
} String;

static inline bool is_string(const void *value)
{
    return has_type(value, T_STRING);
}

static inline size_t string_length(const String *string)
{
    return string->size / sizeof(uint32_t);
}

/* A string of NUL characters. */
String *hyi_new_string(Context *ctx, size_t length);
/* Bytes that are not UTF-8 become U+FFFD. */
String *hyi_string_from_utf8(Context *ctx, const char *text, size_t length);
Bytes *hyi_string_to_utf8(Context *ctx, const String *string);

/* A collected object, like any other. */
typedef struct Buffer {
    Header header;
    Bytes *store;
    size_t length;
} Buffer;
TRACED_THROUGH(Buffer, store);

Buffer *hyi_buffer_new(Context *ctx);
/* Make room for `size` more bytes, and return where they go; `length` is the caller's to raise. */
char *hyi_buffer_room(Context *ctx, Buffer *buffer, size_t size);
void hyi_add_bytes(Context *ctx, Buffer *buffer, const void *bytes, size_t length);
void hyi_add_text(Context *ctx, Buffer *buffer, const char *text);
void hyi_add_code(Context *ctx, Buffer *buffer, uint32_t code);
void hyi_add_decimal(Context *ctx, Buffer *buffer, size_t number);
void hyi_add_format(Context *ctx, Buffer *buffer, const char *format, ...) PRINTF_LIKE(3, 4);

/* The same, for where time counts. */
static inline char *buffer_room(Context *ctx, Buffer *buffer, size_t size)
{
    if (UNLIKELY(size > buffer->store->length - buffer->length))
        return hyi_buffer_room(ctx, buffer, size);
    return (char *)buffer->store->data + buffer->length;
}

static inline void add_byte(Context *ctx, Buffer *buffer, char byte)
{
    if (UNLIKELY(buffer->length == buffer->store->length))
        hyi_buffer_room(ctx, buffer, 1);
    buffer->store->data[buffer->length++] = (unsigned char)byte;
}

static inline size_t decimal_length(size_t number)
{
    size_t count = 1;

    for (; number >= 10000; number /= 10000)
        count += 4;
    return count + (number >= 10) + (number >= 100) + (number >= 1000);
}

/* Write the digits of `number` so that they end at `end`. */
static inline void put_decimal(char *end, size_t number)
{
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";

    for (; number >= 100; number /= 100)
        memcpy(end -= 2, pairs + number % 100 * 2, 2);
    if (number >= 10)
        memcpy(end - 2, pairs + number * 2, 2);
    else
        end[-1] = (char)('0' + number);
}

/* The contents followed by a NUL byte, until the buffer changes. */
static inline const char *buffer_text(Buffer *buffer)
{
    buffer->store->data[buffer->length] = 0;
    return (const char *)buffer->store->data;
}

/* The symbol that the contents spell. */
struct Symbol *hyi_intern_buffer(Context *ctx, Buffer *buffer);

/* Text that lasts until the next safe point. */
const char *hyi_format(Context *ctx, const char *format, ...) PRINTF_LIKE(2, 3);

static inline const char *bytes_text(const Bytes *bytes)
{
    return (const char *)bytes->data;
}

#endif
