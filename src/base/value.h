/*
 * value.h: how values and heap objects are represented.
 *
 * A Value is a tagged word: an odd one is a fixnum, one that ends in binary 10 is a character or a
 * special constant, and any other points to an object. NULL is no Scheme value; it means "absent",
 * and the predicates here do not accept it.
 *
 * Every object begins with a Header that describes its own layout, so the collector needs to know
 * nothing of the structures that other folders define:
 *
 *     bits 0-7 type | 8-14 flags | 15-19 size in words | 20-23 traced fields | 24-63 position
 *
 * A fixed object has its traced fields first and its raw ones after them. A size of 0 marks an
 * object of variable length: an Array if it is traced, Bytes if it is not.
 */
#ifndef HY_BASE_VALUE_H
#define HY_BASE_VALUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#if defined(__MINGW32__) && !defined(__clang__) /* whose printf, in C11, is not Microsoft's */
#define PRINTF_LIKE(string, first) __attribute__((format(gnu_printf, string, first)))
#else
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))
#endif
/* A function that only prefetches must be ALWAYS_INLINE, or gcc drops its calls. */
#define PREFETCH(address) __builtin_prefetch(address)
#define NOINLINE __attribute__((noinline))
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define UNREACHABLE() __builtin_unreachable()
#else
#define PREFETCH(address) ((void)(address))
#define NOINLINE
#define ALWAYS_INLINE inline
#define UNREACHABLE() ((void)0)
#define LIKELY(condition) (condition)
#define UNLIKELY(condition) (condition)
#define PRINTF_LIKE(string, first)
#endif

/* An invariant. Sanitized and unoptimized builds check it; others do not even evaluate it. */
#ifdef HY_ASSERTIONS
#undef NDEBUG
#include <assert.h>
#define ASSERT(condition) assert(condition)
#else
#define ASSERT(condition) ((void)sizeof(!(condition)))
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* The index of the lowest bit that is set; one must be. */
static inline unsigned lowest_bit(uint64_t bits)
{
#if defined(__GNUC__)
    return (unsigned)__builtin_ctzll(bits);
#else
    unsigned index = 0;
    for (; !(bits & 1); bits >>= 1)
        index++;
    return index;
#endif
}

typedef void *Value;
typedef uint64_t Header;
typedef struct hy_context Context;

/* An offset into all the source text that a context has seen (see source.h); 0 is unknown. */
typedef uint64_t Position;

typedef enum Type {
    T_PRIVATE, /* an object whose owner never asks for its type */
    T_PAIR,
    T_IDENTIFIER,
    T_SYMBOL,
    T_VECTOR,
    T_STRING,
    T_BYTEVECTOR, /* the last, but for numbers, that every dialect can write */
    T_OPAQUE,
    T_NAMED_CONSTANT, /* see syntax/lexeme.h */

    T_FLONUM,
    T_BIGNUM,
    T_RATIO,
    T_COMPLEX,
    T_NUMERAL, /* a number that is kept as text */

    T_PRIMITIVE, /* the first that is no datum */
    T_CLOSURE,
    T_CONTINUATION,
    T_VALUES,
    T_BOX,
    T_RECORD,
    T_RECORD_TYPE,
    T_PORT,

    T_TOP,
    T_LEVEL,
    T_VERSION,
    T_BODY,
    T_LIBRARY,
    T_FORM_USE,
    T_FORM_PART,
    T_WALK,
    T_SCOPE,
    T_BINDING,
    T_PATTERN,
    T_TEMPLATE,
    T_NODE,
    T_VARIABLE,
    T_PATTERN_VARIABLE,
    T_KEYWORD,
    T_TRANSFORMER,
    T_ENVIRONMENT,
    T_RENAMING,
    T_WRAPPED,

    T_IMMEDIATE = 255 /* what type_of() says of a value that is no object */
} Type;

enum {
    TYPE_MASK = 255, /* a whole byte, so that one instruction tests it */
    FLAG_SHIFT = 8,
    WORDS_SHIFT = 15,
    TRACED_SHIFT = 20,
    POSITION_SHIFT = 24,
    WORD_SIZE = 8
};

/* Each type gives the seven flags its own meanings. */
#define FLAG(n) (1 << (FLAG_SHIFT + (n)))

/* The flags of data: pairs, vectors, strings, bytevectors and identifiers. */
enum {
    /* Evaluated code may not change it. */
    FROZEN = FLAG(0),
    /* Frozen, and finished syntax all the way down: no bare symbol, no pending identifier. */
    SETTLED = FLAG(1),
    /* A macro made it: its position, if it has one, is that of a template. */
    INSERTED = FLAG(2),
    /* A pair that was found to begin a proper list. Unless it is settled, that may change. */
    PROPER = FLAG(3),
    /* It had a datum label, or copying found it twice: it may be shared, or lie on a cycle. */
    LABELLED = FLAG(4),
    /* A View: see syntax/map.h. */
    VIEW = FLAG(5),
    /* It has outlived the call of a transformer. Other values have this too: see eval/store.h. */
    OLD = FLAG(6)
};

#define WORDS_OF(size) (((size) + WORD_SIZE - 1) / WORD_SIZE)

/*
 * One of these follows each fixed object's definition, and tells the collector which fields to
 * trace: all from the header to `last`. The compiler counts them, and checks that the header can
 * describe the object and that `last` is a pointer.
 */
#define TRACED_THROUGH(Struct, last)                                                          \
    _Static_assert(sizeof(((Struct *)0)->last == (const void *)""), "a pointer is compared"); \
    TRACED_FIELDS(Struct, (offsetof(Struct, last) - sizeof(Header)) / sizeof(Value) + 1)
#define UNTRACED(Struct) TRACED_FIELDS(Struct, 0)
#define TRACED_FIELDS(Struct, count)    \
    enum { Struct##_traced = (count) }; \
    _Static_assert(Struct##_traced <= 15 && WORDS_OF(sizeof(Struct)) <= 31, "it is too large")

/* The header of a fixed object. */
#define LAYOUT(type, Struct)                                            \
    ((Header)(type) | (Header)WORDS_OF(sizeof(Struct)) << WORDS_SHIFT | \
     (Header)Struct##_traced << TRACED_SHIFT)

typedef struct Pair {
    Header header;
    Value car, cdr;
} Pair;
TRACED_THROUGH(Pair, cdr);

#define PAIR_LAYOUT LAYOUT(T_PAIR, Pair)

/* Vectors, and any other run of Values. `extra` is for the type's own use. */
typedef struct Array {
    Header header;
    uint32_t length, extra;
    Value items[];
} Array;

/* Bytevectors, and any other run of raw bytes. A NUL byte follows the last. */
typedef struct Bytes {
    Header header;
    uint32_t length, extra;
    unsigned char data[];
} Bytes;

/* ---- Immediates ---- */

#define FIXNUM_MAX (INTPTR_MAX >> 1)
#define FIXNUM_MIN (-FIXNUM_MAX - 1)
#define SPECIAL(n) ((Value)(uintptr_t)((n) << 3 | 6))
#define V_NIL SPECIAL(0)
#define V_FALSE SPECIAL(1)
#define V_TRUE SPECIAL(2)
#define V_UNSPECIFIED SPECIAL(3)
#define V_EOF SPECIAL(4)

static inline bool is_object(const void *value)
{
    return ((uintptr_t)value & 3) == 0;
}

static inline bool is_fixnum(const void *value)
{
    return (uintptr_t)value & 1;
}

static inline Value fixnum(intptr_t number)
{
    return (Value)((uintptr_t)number << 1 | 1);
}

static inline intptr_t fixnum_value(const void *value)
{
    return (intptr_t)value >> 1;
}

/* A fixnum that is known to hold a count or an index. */
static inline size_t fixnum_size(const void *value)
{
    ASSERT(is_fixnum(value) && fixnum_value(value) >= 0);
    return (size_t)((uintptr_t)value >> 1);
}

/* Whether `value` is a fixnum from 0 up to, but not including, `limit`. */
static inline bool is_index(Value value, size_t limit)
{
    return is_fixnum(value) && fixnum_value(value) >= 0 && fixnum_size(value) < limit;
}

static inline bool is_character(const void *value)
{
    return ((uintptr_t)value & 7) == 2;
}

static inline Value character(uint32_t code)
{
    return (Value)((uintptr_t)code << 3 | 2);
}

static inline uint32_t character_code(const void *value)
{
    return (uint32_t)((uintptr_t)value >> 3);
}

static inline Value boolean(bool truth)
{
    return truth ? V_TRUE : V_FALSE;
}

/* ---- Objects ---- */

static inline Header header_of(const void *object)
{
    return *(const Header *)object;
}

static inline Type type_of(const void *value)
{
    return is_object(value) ? (Type)(header_of(value) & TYPE_MASK) : T_IMMEDIATE;
}

static inline bool has_type(const void *value, Type type)
{
    return is_object(value) && (header_of(value) & TYPE_MASK) == type;
}

/* The fields that the collector traces. */
static inline Value *traced_fields(void *object, size_t *count)
{
    *count = (size_t)(header_of(object) >> TRACED_SHIFT & 15);
    if (*count == 0 || header_of(object) >> WORDS_SHIFT & 31)
        return (Value *)((Header *)object + 1);
    *count = ((Array *)object)->length;
    return ((Array *)object)->items;
}

static inline bool has_flag(const void *object, unsigned flags)
{
    return (header_of(object) & flags) != 0;
}

static inline void set_flag(void *object, unsigned flags)
{
    *(Header *)object |= flags;
}

static inline void clear_flag(void *object, unsigned flags)
{
    *(Header *)object &= ~(Header)flags;
}

static inline Position position_of(const void *value)
{
    return is_object(value) ? header_of(value) >> POSITION_SHIFT : 0;
}

/* The header bits for `position`, to be combined with a layout. */
static inline Header header_at(Position position)
{
    return position << POSITION_SHIFT;
}

/* The same for the position of `object`. */
static inline Header position_bits(const void *object)
{
    return header_of(object) & ~(header_at(1) - 1);
}

static inline void set_position(void *object, Position position)
{
    *(Header *)object = (header_of(object) & (header_at(1) - 1)) | header_at(position);
}

static inline bool is_pair(const void *value)
{
    return has_type(value, T_PAIR);
}

static inline bool is_vector(const void *value)
{
    return has_type(value, T_VECTOR);
}

/* A pair or a vector. */
static inline bool is_compound(const void *value)
{
    return is_pair(value) || is_vector(value);
}

static inline Value car(const void *pair)
{
    ASSERT(is_pair(pair));
    return ((const Pair *)pair)->car;
}

static inline Value cdr(const void *pair)
{
    ASSERT(is_pair(pair));
    return ((const Pair *)pair)->cdr;
}

static inline Value cadr(const void *list)
{
    return car(cdr(list));
}

static inline Value cddr(const void *list)
{
    return cdr(cdr(list));
}

static inline Value caddr(const void *list)
{
    return car(cddr(list));
}

static inline Value cdddr(const void *list)
{
    return cdr(cddr(list));
}

static inline void set_car(void *pair, Value value)
{
    ASSERT(is_pair(pair));
    ((Pair *)pair)->car = value;
}

static inline void set_cdr(void *pair, Value value)
{
    ASSERT(is_pair(pair));
    ((Pair *)pair)->cdr = value;
}

#endif
