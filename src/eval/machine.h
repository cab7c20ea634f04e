/*
 * machine.h: the state of the machine, which the files of this folder share.
 *
 * A run is one entry from C. Its part of ctx->frames begins with two slots of its own, and then
 * comes its bottom frame. Capturing a continuation moves the waiting frames to the heap, from where
 * they come back one at a time as the bottom frame returns. So no frame is copied twice by captures
 * alone, and call/cc costs constant time on average.
 */
#ifndef HY_EVAL_MACHINE_H
#define HY_EVAL_MACHINE_H

#include "eval/code.h"
#include "eval/primitive.h"

/* The SavedFrames that the bottom frame returns to, or NULL; the dynamic state outside the run. */
enum { REST_SLOT, OUTER_STATE_SLOT, BOTTOM_FRAME };

typedef struct Run {
    size_t base; /* in ctx->frames */
    uint64_t serial;
    struct Run *outer;
    struct Primitive *outer_primitive;
    /* The loop keeps these two in registers, and stores them before it leaves. */
    size_t frame;
    const Instruction *at;
    bool is_suspended; /* otherwise `at` is only a recent instruction, and `frame` is stale */
    bool has_captured; /* a continuation, so a call may return twice */
    bool is_guarded;   /* it catches its failures, which only its handlers and exit need */
    bool is_program, has_exited;
    int exit_code;
    Dialect dialect; /* of a program: it decides how data are written */
} Run;

/* Frames on the heap: the first `length` slots of `slots`, whose top frame goes on at `resume`. */
typedef struct SavedFrames {
    Header header;
    Array *slots;
    struct SavedFrames *next;
    size_t length;
    const Instruction *resume;
} SavedFrames;
TRACED_THROUGH(SavedFrames, next);

/* A link is the instruction after a call, as a fixnum. The call's `slot` leads to its frame. */
static inline Value link_to(const Instruction *resume)
{
    return (Value)((uintptr_t)resume | 1);
}

static inline const Instruction *link_target(const void *link)
{
    return (const Instruction *)((uintptr_t)link - 1);
}

extern const Instruction hyi_bottom_code[];

/* What the link of a bottom frame holds. */
static inline Value bottom_link(void)
{
    return link_to(&hyi_bottom_code[1]);
}

/* ctx->eval->dynamic is a vector of these that is never changed, or NULL if all are empty. */
enum { STATE_WINDS, STATE_HANDLERS, STATE_PARAMETERS, STATE_RAISED, STATE_LENGTH };

static inline Value dynamic_state(const Context *ctx, size_t part)
{
    const Array *state = ctx->eval->dynamic;

    return state ? state->items[part] : V_NIL;
}

enum { SPREAD_LIST, SPREAD_VALUES };

static inline bool accepts_count(const PrimitiveSpec *spec, size_t count)
{
    return count >= spec->required && (count <= spec->most || spec->most == ANY_COUNT);
}

static inline Value call_primitive(Context *ctx, Primitive *primitive, size_t count,
                                   Value *arguments)
{
    ctx->eval->primitive = primitive;
    return primitive->spec->function(ctx, count, arguments);
}

/* The Code of `procedure` if its first clause takes just `count`, and its frame fits at `frame`. */
static inline const Code *simple_callee(const Context *ctx, Value procedure, size_t count,
                                        const Value *frame)
{
    if (!has_type(procedure, T_CLOSURE))
        return NULL;
    const Code *code = closure_code(procedure);
    size_t room = (size_t)(ctx->frames.items + ctx->frames.capacity - frame);
    return LIKELY(code->arity == count && code->frame_size <= room) ? code : NULL;
}

/* ---- machine.c ---- */

/* Go on at `run->at`, until the bottom frame returns. NULL if it needs a guard to go on. */
Value hyi_execute(Context *ctx, Run *run);

/* ---- frames.c: each finishes the instruction `run->at`, and leaves `run` at the next one. ---- */

void hyi_call_generally(Context *ctx, Run *run);
/* The instruction's result is what `thunk` returns. */
void hyi_call_instead(Context *ctx, Run *run, Value thunk);
void hyi_receive_values(Context *ctx, Run *run);
void hyi_capture_continuation(Context *ctx, Run *run);
/* Some frame must be left there. */
void hyi_return_to_heap(Context *ctx, Run *run, Value value);

/* Drop all frames, so that the next return is to `continuation`. */
void hyi_reinstate(Context *ctx, Run *run, Value continuation);

/* Told of a call, and of the procedure that makes it, or NULL. Returns whether to go on. */
typedef bool CallVisitor(Position place, const void *caller, void *data);

/* Visit the calls that have positions and are under way, the innermost first. */
void hyi_visit_calls(const Context *ctx, const Run *run, CallVisitor *visit, void *data);

/* ---- calls.c ---- */

/* The place of the innermost call that has one, or 0. */
Position hyi_innermost_place(const Context *ctx, const Run *run);

/* Add the place in the evaluated code, and the calls that led there, to the failure of `run`. */
void hyi_place_failure(Context *ctx, const Run *run);

/* ---- primitive.c ---- */

/* `kind` tells %raise-fault which condition to make. `who` and `irritant` may be NULL. */
_Noreturn void hyi_raise_fault(Context *ctx, const char *kind, const char *who, const char *message,
                               Value irritant);

/* ---- control.c ---- */

Value hyi_new_parameter(Context *ctx, Value value, Value converter);
Value hyi_parameter_value(Context *ctx, Value parameter);

extern const PrimitiveSpec hyi_control_primitives[], hyi_list_primitives[], hyi_vector_primitives[],
    hyi_equivalence_primitives[], hyi_record_primitives[], hyi_port_primitives[],
    hyi_lexeme_primitives[];

#endif
