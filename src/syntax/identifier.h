/*
 * identifier.h: identifiers, and the marks that say where they come from.
 *
 * Syntax is ordinary data with identifiers for symbols. An identifier's name is its symbol and its
 * colour; binding forms bind names. All identifiers that one macro call makes from one origin share
 * a Mark, so inserting an identifier costs one small object and datum->syntax is as cheap.
 */
#ifndef HY_SYNTAX_IDENTIFIER_H
#define HY_SYNTAX_IDENTIFIER_H

#include "base/heap.h"
#include "base/symbol.h"
#include "syntax/state.h"

/*
 * There are five kinds of mark:
 *
 *              parent                scope                      colour
 *   source     NULL                  its library's, or NULL     NULL
 *   inserted   the template's mark   where the template stood   new for each macro call
 *   pending    the template's mark   where the template stood   the parent's
 *   kept       the input's mark      where the input stood      the parent's
 *   returned   a kept mark           where it was returned      the parent's
 *
 * (syntax x) gives a pending identifier. It becomes an inserted one when a macro returns it.
 * Input that a transformer stores is kept, which is pending too (eval/store.h). A later call
 * returns it with its old name, but of the binders around it only those of that call's output
 * capture it. A colour is the first mark that a call made from a template of some earlier colour.
 */
typedef struct Mark {
    Header header;
    struct Mark *parent;
    struct Scope *scope;
    struct Mark *colour;
    /* For scope.c, in a colour: a filter of the symbols bound with it, and their least depth. */
    uint32_t bound, shallowest;
} Mark;
TRACED_THROUGH(Mark, colour);

enum {
    MARK_PENDING = FLAG(0),
    /* Evaluated code has held it or an ancestor, and may have carried it out of its scope. */
    MARK_COMPUTED = FLAG(1),
    /* A colour whose binders capture all that refers to what they did, as in SRFI 72. */
    MARK_CAPTURING = FLAG(2),
    /* It leads straight to one meaning: see hyi_pin_meaning(). */
    MARK_PINNED = FLAG(3),
    /* Of the symbols in the output of sc-macro-transformer: see macro/closure.c. */
    MARK_ENCLOSING = FLAG(4),
    /* A colour that some shortcut leads past: see scope/scope.c. */
    MARK_SKIPPED = FLAG(5),
    /* A kept or a returned mark. */
    MARK_KEPT = FLAG(6)
};

/* It has the flag SETTLED unless its mark is pending, and INSERTED unless its mark is source. */
typedef struct Identifier {
    Header header;
    Symbol *symbol;
    Mark *mark;
} Identifier;
TRACED_THROUGH(Identifier, mark);

#define IDENTIFIER_LAYOUT LAYOUT(T_IDENTIFIER, Identifier)

static inline bool is_identifier(const void *value)
{
    return has_type(value, T_IDENTIFIER);
}

static inline Symbol *symbol_of(const void *identifier)
{
    ASSERT(is_identifier(identifier));
    return ((const Identifier *)identifier)->symbol;
}

/* The symbol of an identifier; any other value as it is. */
static inline Value plain_atom(Value atom)
{
    return is_identifier(atom) ? symbol_of(atom) : atom;
}

static inline Mark *mark_of(const void *identifier)
{
    ASSERT(is_identifier(identifier));
    return ((const Identifier *)identifier)->mark;
}

static inline const char *spelling(const void *identifier)
{
    return symbol_of(identifier)->text;
}

static inline bool is_pending(const Mark *mark)
{
    return has_flag(mark, MARK_PENDING);
}

static inline bool awaits_colour(const Mark *mark)
{
    return (header_of(mark) & (MARK_PENDING | MARK_KEPT)) == MARK_PENDING;
}

/* bound-identifier=? */
static inline bool same_name(const void *a, const void *b)
{
    return symbol_of(a) == symbol_of(b) && mark_of(a)->colour == mark_of(b)->colour &&
           awaits_colour(mark_of(a)) == awaits_colour(mark_of(b));
}

static inline Header identifier_header(const Mark *mark)
{
    return IDENTIFIER_LAYOUT | FROZEN | (is_pending(mark) ? 0U : SETTLED) |
           (mark->parent ? INSERTED : 0U);
}

static inline Identifier *new_identifier(Context *ctx, Symbol *symbol, Mark *mark, Position place)
{
    Identifier *identifier =
        allocate(ctx, identifier_header(mark) | header_at(place), sizeof(Identifier));

    identifier->symbol = symbol;
    identifier->mark = mark;
    return identifier;
}

static inline Mark *new_mark(Context *ctx, Mark *parent, struct Scope *scope, Mark *colour)
{
    Mark *mark = NEW(ctx, T_PRIVATE, Mark);

    *mark = (Mark){mark->header, parent, scope, colour, 0, UINT32_MAX};
    return mark;
}

/* The mark of new source text whose names mean what they do in `scope`, which may be NULL. */
static inline Mark *new_source_mark(Context *ctx, struct Scope *scope)
{
    return new_mark(ctx, NULL, scope, NULL);
}

/* An inserted mark that is a new colour itself. */
static inline Mark *new_coloured_mark(Context *ctx, Mark *parent, struct Scope *scope)
{
    Mark *mark = new_mark(ctx, parent, scope, NULL);

    return mark->colour = mark;
}

/* The mark of source text that belongs to no library: it means what it does where it is used. */
static inline Mark *source_mark(Context *ctx)
{
    if (!ctx->syntax->source_mark)
        ctx->syntax->source_mark = new_source_mark(ctx, NULL);
    return ctx->syntax->source_mark;
}

/* Whether a pair or a vector that holds `value` can be SETTLED. */
static inline bool is_settled(const void *value)
{
    Type type = type_of(value);

    if (type == T_PAIR || type == T_VECTOR || type == T_IDENTIFIER)
        return has_flag(value, SETTLED);
    return type == T_STRING || type == T_BYTEVECTOR ? has_flag(value, FROZEN) : type != T_SYMBOL;
}

#endif
