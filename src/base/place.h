/*
 * place.h: two positions in one word.
 *
 * Code that a macro inserted is at the macro's use, and also comes from a template. A header has
 * room for one position only, so a Position has spare high bits, and in the place of a task or a
 * node these hold a code for a second position. Whatever locates a position or puts it in a header
 * ignores them. The code counts in units of PLACE_UNIT bytes:
 *
 *     from 0   a template, at that very position; 0 itself is no second position
 *     from 3   a template, from two units before the first position to two units after it
 *     from 7   a constant that the user wrote, that far after the form around it
 *
 * A second position that has no code is not kept.
 */
#ifndef HY_BASE_PLACE_H
#define HY_BASE_PLACE_H

#include "base/value.h"

enum {
    PLACE_CODE_SHIFT = 64 - POSITION_SHIFT,
    PLACE_UNIT = 1 << (POSITION_SHIFT - 3),
    NEAR_TEMPLATE_CODES = 3 * PLACE_UNIT,
    LITERAL_CODES = 7 * PLACE_UNIT
};

/* The first position alone. */
static inline Position plain_position(Position place)
{
    return place << POSITION_SHIFT >> POSITION_SHIFT;
}

static inline Position with_code(Position place, uint64_t code)
{
    return place ? plain_position(place) | code << PLACE_CODE_SHIFT : 0;
}

static inline Position with_template(Position place, Position second)
{
    if (LIKELY(second < NEAR_TEMPLATE_CODES))
        return with_code(place, second);
    uint64_t offset = second - plain_position(place) + (uint64_t)2 * PLACE_UNIT;
    return with_code(place, offset < (uint64_t)4 * PLACE_UNIT ? NEAR_TEMPLATE_CODES + offset : 0);
}

/* A constant that is out of the form's reach is a place by itself. */
static inline Position with_literal(Position place, Position literal)
{
    uint64_t offset = literal - plain_position(place);

    return place && offset < PLACE_UNIT ? with_code(place, LITERAL_CODES + offset) : literal;
}

/* 0 if it has none. */
static inline Position template_in(Position place)
{
    uint64_t code = place >> PLACE_CODE_SHIFT;

    if (code < NEAR_TEMPLATE_CODES)
        return code;
    return code < LITERAL_CODES ? plain_position(place) + code - (uint64_t)5 * PLACE_UNIT : 0;
}

/* Its constant if it has one, and otherwise its first position. */
static inline Position exact_position(Position place)
{
    uint64_t code = place >> PLACE_CODE_SHIFT;

    return plain_position(place) + (code >= LITERAL_CODES ? code - LITERAL_CODES : 0);
}

/* How a T_NODE begins. It is here because the second position keeps its source alive too. */
#define NODE_HEAD           \
    Header header;          \
    uint32_t length;        \
    uint8_t kind, low_code; \
    uint16_t high_code

_Static_assert(POSITION_SHIFT <= 24, "a node has room for a code");

typedef struct NodeHead {
    NODE_HEAD;
} NodeHead;

static inline bool has_place_code(const void *node)
{
    return ((const NodeHead *)node)->low_code || ((const NodeHead *)node)->high_code;
}

/* The place of a node, with its code. */
static inline Position node_place(const void *node)
{
    const NodeHead *head = node;

    return position_of(node) | ((Position)head->high_code << 8 | head->low_code)
                                   << PLACE_CODE_SHIFT;
}

#endif
