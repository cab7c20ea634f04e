/*
 * code.h: what the compiler makes and the machine runs.
 *
 * A call's frame is a run of slots on ctx->frames: the link to its caller, the procedure, the
 * arguments, and then local variables and temporaries. An instruction puts its result in `slot`.
 * All slots below that one hold Values, and those above it are dead once the operands are read, so
 * the collector needs no map of a frame. The frame of a callee begins at the call's `slot`.
 *
 * A slot never changes while a variable names it: an assigned variable lives in a Box. So closures
 * and continuations may copy slots.
 */
#ifndef HY_EVAL_CODE_H
#define HY_EVAL_CODE_H

#include "core/node.h"

enum { LINK_SLOT, SELF_SLOT, FIRST_ARGUMENT };

enum MapSlots { MAP_REST, MAP_REVERSED_VALUES, MAP_ITEM, MAP_VALUE };

/*
 * Unless a comment says otherwise, `a` and `b` are the slots of operands. In OP_PRIMITIVE, `b` says
 * whether one of two operands is a constant, which matters to macro/word.c.
 */
typedef enum Opcode {
    OP_CLAUSE,   /* never run: takes `a` arguments, and more if `slot`; the next is `b` ahead */
    OP_CONSTANT, /* `datum` */
    OP_MOVE,
    OP_CAPTURED,    /* item `a` of the closure in the slot `b` */
    OP_MOVE_CALLEE, /* these two are the same, and clear the link slot below */
    OP_CAPTURED_CALLEE,
    OP_CLOSURE, /* of the Code `datum`, over the `a` slots from `slot` on */

    OP_GLOBAL, /* the Variable `datum`; unless `a`, its initializer may be run */
    OP_CALLEE, /* the same, and clear the link slot below */
    OP_SET_GLOBAL,

    OP_BOX, /* put what `slot` holds in a box */
    OP_EMPTY_BOX,
    OP_FILL_BOX, /* the box `a` gets its first value, `b` */
    OP_UNBOX,    /* this and the next fail on an empty box, naming the Variable `datum` */
    OP_SET_BOX,

    OP_JUMP, /* `b` ahead */
    OP_TEST, /* jump if `a` is false */
    /* These three spend `b` units of work. A call has `a` arguments. */
    OP_CALL,
    OP_TAIL_CALL, /* to a primitive it is a plain call, so OP_RETURN follows */
    OP_RETURN,
    OP_PRIMITIVE, /* call `datum`, which takes them, on the `a` slots from `slot` on */
    OP_UNARY,     /* the same on the one operand `a` */
    OP_STRIP,     /* the same for syntax->datum, which needs no call for most atoms */
    /*
     * Match `a` by the Pattern `datum`, and give whether it matches and then the `b` parts. The
     * next pattern in its chain is that of the OP_MATCH to which the test after it leads.
     */
    OP_MATCH,
    OP_RECEIVE,   /* spread the values in `slot` over `a` slots, and if `b` a list of the rest */
    OP_UNDERFLOW, /* what the bottom frame returns to */
    OP_HOST_FORM, /* fails only if it is reached: `datum` is the keyword */

    /* A call of map on a lambda is a loop of `a` instructions between these. Both spend `b`. */
    OP_MAP_FIRST, /* the MapSlots begin at `slot` */
    OP_MAP_NEXT,  /* `slot` is MAP_VALUE */

    /* Procedures: see hyi_inlined. If `datum` is not NULL, it stands for the operand `b`. */
    OP_CONTINUATION,
    OP_RESUME,
    OP_SET_STATE,
    OP_CAR,
    OP_CDR,
    OP_CADR,
    OP_CDDR,
    OP_CONS,
    OP_VECTOR_REF,
    OP_EQ,
    OP_EQV,
    OP_NOT,
    OP_IS_NULL,
    OP_IS_PAIR,
    OP_IS_STRING,
    OP_IS_VECTOR,
    OP_IS_ZERO,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_SAME,
    OP_LESS,
    OP_GREATER,
    OP_AT_MOST,
    OP_AT_LEAST,
    OP_COUNT
} Opcode;

enum { FIRST_INLINED = OP_CONTINUATION, INLINED_COUNT = OP_COUNT - FIRST_INLINED };

/* A system procedure that has an instruction. Its primitive does what the instruction cannot. */
typedef struct Inlined {
    char name[15];
    uint8_t count;
} Inlined;

/* By opcode, from FIRST_INLINED. */
extern const Inlined hyi_inlined[INLINED_COUNT];

typedef struct Instruction {
    uint8_t op;      /* an Opcode */
    bool feeds_test; /* only the next instruction, an OP_TEST, wants the result */
    uint32_t slot, a, b;
    Value datum;
    Position place;
} Instruction;

typedef struct Code {
    Header header;
    Bytes *store; /* the instructions, clause after clause */
    Array *kept;  /* their data, and the node that keeps their positions alive */
    Symbol *name; /* or NULL */
    const Instruction *clauses;
    uint32_t arity; /* of the first clause; UINT32_MAX if that takes any number more */
    uint32_t frame_size;
} Code;
TRACED_THROUGH(Code, name);

/* A T_CLOSURE is an Array of its Code and the slots that it captured. */
static inline Code *closure_code(const void *closure)
{
    return ((const Array *)closure)->items[0];
}

/* A closure of no arguments that evaluates `code`, and then the global `result` if there is one. */
Value hyi_compile(Context *ctx, Node *code, Variable *result);

#endif
