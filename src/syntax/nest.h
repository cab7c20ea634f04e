/*
 * nest.h: the reader's state between tokens.
 *
 * Each construct that is still open has a Nest, with a list of the items that have been read for
 * it. The innermost is in the Reader, and the others lie on the scratch stack.
 */
#ifndef HY_SYNTAX_NEST_H
#define HY_SYNTAX_NEST_H

#include "base/heap.h"
#include "base/table.h"
#include "syntax/plain.h"

typedef enum NestKind {
    NEST_LIST,
    NEST_VECTOR,
    NEST_BYTEVECTOR,
    NEST_AFTER_DOT,    /* a list that awaits its tail */
    NEST_AFTER_TAIL,   /* a list that has it */
    NEST_ABBREVIATION, /* its items go before the datum */
    NEST_BOX,
    NEST_LABEL, /* its item is the DatumLabel */
    NEST_COMMENT,
    NEST_NONE
} NestKind;

/* On the stack its fields are no Values, which is safe as nothing collects. */
typedef struct Nest {
    NestKind kind;
    const char *opening;
    Value items;
    Value *link; /* where the next pair goes: the last cdr, or `items` of the Reader's own Nest */
} Nest;

enum { NEST_FIELDS = 4 };

/* Stands in for its datum while that is being read. No other datum is T_PRIVATE. */
typedef struct DatumLabel {
    Header header;
    Value datum;
} DatumLabel;
TRACED_THROUGH(DatumLabel, datum);

typedef struct Reader {
    Lexer lexer;
    Nest nest;
    Header flags;                /* of all that is read */
    Table *labels;               /* of the outermost datum, by number; NULL while it has none */
    Symbol *abbreviations[2][4]; /* the keywords that read_abbreviation() has needed */
    Header pair_header;          /* of a pair without a position */
    Header name_header;          /* the same for an identifier; 0 if names are read as symbols */
    Header position_step;        /* what one byte adds to a header; 0 if nothing gets a position */
    Header position_base;        /* see position_bits_at() */
    TokenCache tokens;
    const char *outermost; /* where the latest outermost datum began */
    Value unresolved;      /* list of the pairs and vectors that hold a DatumLabel */
} Reader;

static inline void open_nest_at(Reader *reader, NestKind kind, const char *opening)
{
    Stack *stack = &reader->lexer.ctx->stack;
    Nest *nest = &reader->nest;

    reserve(reader->lexer.ctx, stack, NEST_FIELDS);
    Value *saved = stack->items + stack->top;
    stack->top += NEST_FIELDS;
    saved[0] = (Value)(uintptr_t)nest->kind;
    saved[1] = (Value)nest->opening;
    saved[2] = nest->items;
    saved[3] = nest->link;
    *nest = (Nest){kind, opening, V_NIL, &nest->items};
}

/* Open a construct, and pass its opening token of `size` bytes. */
static inline void open_nest(Reader *reader, NestKind kind, size_t size)
{
    open_nest_at(reader, kind, reader->lexer.at);
    reader->lexer.at += size;
}

static inline void close_nest(Reader *reader)
{
    Stack *stack = &reader->lexer.ctx->stack;
    const Value *saved = stack->items + (stack->top -= NEST_FIELDS);

    reader->nest = (Nest){(NestKind)(uintptr_t)saved[0], saved[1], saved[2], saved[3]};
}

/* Add an item to the innermost nest. Returns its pair, which has no position yet. */
static inline Pair *add_to_nest(Reader *reader, Value item)
{
    Pair *pair = allocate(reader->lexer.ctx, reader->pair_header, sizeof(Pair));

    pair->car = item;
    pair->cdr = V_NIL;
    *reader->nest.link = pair;
    reader->nest.link = &pair->cdr;
    return pair;
}

static inline char closer_of(const Nest *nest)
{
    return *nest->opening == '[' ? ']' : ')';
}

/* The innermost construct cannot end here, at a closing bracket or the end of the text. */
_Noreturn void hyi_refuse_ending(Reader *reader);

/* ---- label.c ---- */

static inline bool is_datum_label(const void *value)
{
    return has_type(value, T_PRIVATE);
}

static inline void note_unresolved(Reader *reader, Value holder)
{
    reader->unresolved = cons(reader->lexer.ctx, holder, reader->unresolved);
}

/* Read #n= and return NULL, or #n# and return what it stands for. */
Value hyi_read_label(Reader *reader);

/* The datum after #n= has been read. */
void hyi_define_label(Reader *reader, DatumLabel *label, Value datum);

/* The outermost datum is complete, and so is each that has a label. */
void hyi_end_labels(Reader *reader);

#endif
