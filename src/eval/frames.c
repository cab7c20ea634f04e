/* frames.c: calls in full generality, and moving frames to the heap and back. */
#include <stdio.h>
#include <string.h>

#include "core/system.h"
#include "eval/machine.h"

enum { SLOTS_PER_WORK_UNIT = 4 };

/* What (%continuation) returns. It lets Scheme code resume only within the run that made it. */
typedef struct Continuation {
    Header header;
    SavedFrames *rest;
    uint64_t serial;
} Continuation;
TRACED_THROUGH(Continuation, rest);

/* While a call is made, its frame is the last thing on ctx->frames. */
static size_t callee_frame(const Run *run)
{
    return run->frame + run->at->slot;
}

static _Noreturn void raise_wrong_count(Context *ctx, const char *who, size_t count)
{
    char message[80];

    snprintf(message, sizeof message, "%s be called with %zu argument%s",
             who ? "cannot" : "this procedure cannot", count, count == 1 ? "" : "s");
    hyi_raise_fault(ctx, "assertion", who, message, NULL);
}

static const Instruction *choose_clause(Context *ctx, const Code *code, size_t count)
{
    for (const Instruction *clause = code->clauses; clause;
         clause = clause->b ? clause + clause->b : NULL)
        if (clause->slot ? count >= clause->a : count == clause->a)
            return clause;
    raise_wrong_count(ctx, code->name ? code->name->text : NULL, count);
}

static void enter_closure(Context *ctx, Run *run, const Code *code, size_t count)
{
    const Instruction *clause = choose_clause(ctx, code, count);
    size_t callee = callee_frame(run);

    reserve(ctx, &ctx->frames, code->frame_size);
    Value *slots = ctx->frames.items + callee;
    if (clause->slot) {
        Value rest = V_NIL;
        for (size_t required = clause->a; count > required;)
            rest = cons(ctx, slots[FIRST_ARGUMENT + --count], rest);
        slots[FIRST_ARGUMENT + count++] = rest;
    }
    if (run->at->op == OP_TAIL_CALL)
        memmove(ctx->frames.items + run->frame + SELF_SLOT, slots + SELF_SLOT,
                (count + 1) * sizeof(Value));
    else
        run->frame = callee;
    run->at = clause + 1;
}

/* Turn the call (apply f x ... list) into (f x ... item ...), or likewise with multiple values. */
static void spread_last_argument(Context *ctx, size_t count, unsigned variant)
{
    Stack *frames = &ctx->frames;
    Value last = frames->items[frames->top - 1];
    bool is_several = variant == SPREAD_VALUES && has_type(last, T_VALUES);
    size_t length = variant == SPREAD_LIST ? hyi_expect_list(ctx, last)
                    : is_several           ? ((Array *)last)->length
                                           : 1;

    reserve(ctx, frames, length);
    Value *end = frames->items + frames->top - 2;
    for (Value *slot = end + 1 - count; slot < end; slot++)
        slot[0] = slot[1];
    frames->top += length - 2;
    if (variant == SPREAD_LIST)
        for (; last != V_NIL; last = cdr(last))
            *end++ = car(last);
    else
        memcpy(end, is_several ? ((Array *)last)->items : &last, length * sizeof(Value));
}

void hyi_call_generally(Context *ctx, Run *run)
{
    size_t callee = callee_frame(run);

    safe_point(ctx);
    for (;;) {
        size_t count = ctx->frames.top - callee - FIRST_ARGUMENT;

        spend(ctx, count / SLOTS_PER_WORK_UNIT);
        Value *slots = ctx->frames.items + callee, procedure = slots[SELF_SLOT];
        if (has_type(procedure, T_CLOSURE)) {
            enter_closure(ctx, run, closure_code(procedure), count);
            return;
        }
        if (!has_type(procedure, T_PRIMITIVE))
            hyi_raise_fault(ctx, "assertion", NULL, "expected a procedure to call, but got",
                            procedure);
        const PrimitiveSpec *spec = ((Primitive *)procedure)->spec;
        if (!accepts_count(spec, count))
            raise_wrong_count(ctx, hyi_public_name(spec->name), count);
        if (spec->function) {
            Value result = call_primitive(ctx, procedure, count, slots + FIRST_ARGUMENT);
            ctx->frames.items[callee] = result;
            run->at++;
            return;
        }
        ctx->eval->primitive = procedure;
        spend(ctx, 1);
        spread_last_argument(ctx, count, spec->variant);
    }
}

void hyi_call_instead(Context *ctx, Run *run, Value thunk)
{
    const Code *code = closure_code(thunk);
    size_t callee = callee_frame(run);

    ctx->frames.top = callee;
    reserve(ctx, &ctx->frames, code->frame_size);
    ctx->frames.items[callee + LINK_SLOT] = link_to(run->at + 1);
    ctx->frames.items[callee + SELF_SLOT] = thunk;
    run->frame = callee;
    run->at = code->clauses + 1;
}

void hyi_receive_values(Context *ctx, Run *run)
{
    const Instruction *in = run->at;
    Value *slots = ctx->frames.items + run->frame + in->slot, result = slots[0], rest = V_NIL;
    bool is_several = has_type(result, T_VALUES);
    const Value *values = is_several ? ((Array *)result)->items : &result;
    size_t count = is_several ? ((Array *)result)->length : 1;

    if (in->b ? count < in->a : count != in->a) {
        char message[80];
        snprintf(message, sizeof message, "expected %s%zu value%s, but got %zu",
                 in->b ? "at least " : "", (size_t)in->a, in->a == 1 ? "" : "s", count);
        hyi_raise_fault(ctx, "assertion", NULL, message, NULL);
    }
    spend(ctx, 1 + count / SLOTS_PER_WORK_UNIT);
    memcpy(slots, values, in->a * sizeof(Value));
    while (count > in->a)
        rest = cons(ctx, values[--count], rest);
    if (in->b)
        slots[in->a] = rest;
    run->at++;
}

/* ---- Continuations ---- */

static SavedFrames *save_frames(Context *ctx, Array *slots, size_t length, Value link,
                                SavedFrames *next)
{
    SavedFrames *saved = NEW(ctx, T_PRIVATE, SavedFrames);

    *saved = (SavedFrames){saved->header, slots, next, length, link_target(link)};
    return saved;
}

/* `frame` has `size` slots in use. */
static Value *make_bottom_frame(Context *ctx, Run *run, const Value *frame, size_t size)
{
    Value *bottom = ctx->frames.items + run->base + BOTTOM_FRAME;

    memmove(bottom, frame, size * sizeof(Value));
    bottom[LINK_SLOT] = bottom_link();
    run->frame = run->base + BOTTOM_FRAME;
    return bottom;
}

/* It is the continuation of the running frame, which becomes the bottom one. */
void hyi_capture_continuation(Context *ctx, Run *run)
{
    Value *base = ctx->frames.items + run->base, *frame = ctx->frames.items + run->frame;
    size_t length = run->frame - run->base - BOTTOM_FRAME;
    Continuation *continuation = NEW(ctx, T_CONTINUATION, Continuation);

    if (length > 0) {
        Array *slots = new_array(ctx, T_PRIVATE, length, NULL);
        memcpy(slots->items, base + BOTTOM_FRAME, length * sizeof(Value));
        base[REST_SLOT] = save_frames(ctx, slots, length, frame[LINK_SLOT], base[REST_SLOT]);
    }
    continuation->rest = base[REST_SLOT];
    continuation->serial = run->serial;
    run->has_captured = true;
    make_bottom_frame(ctx, run, frame, run->at->slot)[run->at->slot] = continuation;
    run->at++;
}

void hyi_reinstate(Context *ctx, Run *run, Value continuation)
{
    if (!has_type(continuation, T_CONTINUATION) ||
        ((Continuation *)continuation)->serial != run->serial)
        hyi_raise_fault(ctx, "assertion", NULL,
                        "a continuation is called outside the macro use or definition that made it",
                        NULL);
    ctx->frames.items[run->base + REST_SLOT] = ((Continuation *)continuation)->rest;
    run->frame = run->base + BOTTOM_FRAME;
}

/* The frame has room: it once lay at least as high in this run, and the stack has not shrunk. */
void hyi_return_to_heap(Context *ctx, Run *run, Value value)
{
    Value *rest = &ctx->frames.items[run->base + REST_SLOT];
    const SavedFrames *saved = *rest;
    size_t size = saved->resume[-1].slot, below = saved->length - size;
    const Value *frame = saved->slots->items + below;

    spend(ctx, 2 + size / SLOTS_PER_WORK_UNIT);
    *rest =
        below ? save_frames(ctx, saved->slots, below, frame[LINK_SLOT], saved->next) : saved->next;
    make_bottom_frame(ctx, run, frame, size)[size] = value;
    run->at = saved->resume;
}

/* ---- The chain of calls ---- */

/* Visit the frames below `frame`, whose link is `link`, down to the one at `bottom`. */
static bool visit_frames(const Value *bottom, const Value *frame, Value link, CallVisitor *visit,
                         void *data)
{
    for (; frame != bottom; link = frame[LINK_SLOT]) {
        const Instruction *call = link_target(link) - 1;

        frame -= call->slot;
        if (call->place && !visit(call->place, frame[SELF_SLOT], data))
            return false;
    }
    return true;
}

void hyi_visit_calls(const Context *ctx, const Run *run, CallVisitor *visit, void *data)
{
    const Value *base = ctx->frames.items + run->base, *frame = ctx->frames.items + run->frame;
    bool goes_on =
        !run->at->place || visit(run->at->place, run->is_suspended ? frame[SELF_SLOT] : NULL, data);

    goes_on = goes_on && run->is_suspended &&
              visit_frames(base + BOTTOM_FRAME, frame, frame[LINK_SLOT], visit, data);
    for (const SavedFrames *saved = base[REST_SLOT]; saved && goes_on; saved = saved->next) {
        const Value *slots = saved->slots->items;
        goes_on = visit_frames(slots, slots + saved->length, link_to(saved->resume), visit, data);
    }
}
