/* machine.c: the loop that runs instructions. What is rare leaves it for frames.c. */
#include "eval/machine.h"

#include "base/dispatch.h"
#include "base/list.h"
#include "eval/eval.h"
#include "eval/store.h"
#include "pattern/pattern.h"
#include "syntax/equal.h"

const Instruction hyi_bottom_code[] = {{.op = OP_CALL}, {.op = OP_UNDERFLOW}};

/* Leave the loop at `at`, with `live` slots of the frame in use. Afterwards `fp` may be stale. */
static inline void leave_loop(Context *ctx, Run *run, const Value *fp, const Instruction *at,
                              size_t live)
{
    run->frame = (size_t)(fp - ctx->frames.items);
    run->at = at;
    run->is_suspended = true;
    ctx->frames.top = run->frame + live;
}

static inline Value *running_frame(const Context *ctx, const Run *run)
{
    return ctx->frames.items + run->frame;
}

/* Take up the loop again. Returns `fp`. */
static inline Value *rejoin_loop(const Context *ctx, Run *run)
{
    run->is_suspended = false;
    return running_frame(ctx, run);
}

static inline Value second_operand(const Value *fp, const Instruction *in)
{
    return in->datum ? in->datum : fp[in->b];
}

static inline bool both_fixnums(const void *a, const void *b)
{
    return (uintptr_t)a & (uintptr_t)b & 1;
}

static inline bool is_in_fixnum_range(intptr_t number)
{
    return number >= FIXNUM_MIN && number <= FIXNUM_MAX;
}

/* Whether any product of two such fixnums is a fixnum. */
static inline bool is_small_factor(const void *value)
{
    const intptr_t bound = (intptr_t)1 << (sizeof(intptr_t) * 4 - 1);

    return is_fixnum(value) && fixnum_value(value) > -bound && fixnum_value(value) < bound;
}

static inline Value new_closure(Context *ctx, Code *code, const Value *captured, size_t count)
{
    Array *closure = allocate(ctx, T_CLOSURE | (Header)1 << TRACED_SHIFT, array_size(count + 1));

    closure->length = (uint32_t)count + 1;
    closure->items[0] = code;
    for (size_t i = 0; i < count; i++)
        closure->items[i + 1] = captured[i];
    return closure;
}

static _Noreturn void raise_undefined(Context *ctx, const Variable *variable)
{
    hyi_raise_fault(ctx, "assertion", NULL,
                    "a variable is used before its definition:", variable->symbol);
}

static void demand_global(Context *ctx, Run *run)
{
    Variable *variable = run->at->datum;
    bool may_initialize = !run->at->a && ctx->upcalls.initializer;

    ctx->eval->primitive = NULL;
    Node *code = may_initialize ? ctx->upcalls.initializer(ctx, variable) : NULL;
    if (code)
        hyi_call_instead(ctx, run, hyi_compile(ctx, code, variable));
    else if (!variable->global->value)
        raise_undefined(ctx, variable);
}

/* Let the primitive do what its instruction could not. */
static void fall_back(Context *ctx, Run *run)
{
    const Instruction *in = run->at;
    const Inlined *inlined = &hyi_inlined[in->op - FIRST_INLINED];
    Value *primitive = &ctx->eval->fallbacks->items[in->op - FIRST_INLINED];
    Value *fp = running_frame(ctx, run);
    Value operands[] = {fp[in->a], second_operand(fp, in)};

    if (!*primitive)
        *primitive = hyi_find_primitive(ctx, inlined->name);
    spend(ctx, 2);
    fp[in->slot] = call_primitive(ctx, *primitive, inlined->count, operands);
    ctx->frames.top++;
    safe_point(ctx);
    run->at++;
}

/* Finish an instruction that the loop could not. */
static void step_slowly(Context *ctx, Run *run)
{
    const Instruction *in = run->at;

    switch (in->op) {
    case OP_GLOBAL:
    case OP_CALLEE:
        demand_global(ctx, run);
        break;
    case OP_UNBOX:
    case OP_SET_BOX:
        raise_undefined(ctx, in->datum);
    case OP_HOST_FORM:
        hyi_raise_fault(ctx, "assertion", NULL, "only the host can evaluate the form", in->datum);
    case OP_RECEIVE:
        hyi_receive_values(ctx, run);
        break;
    case OP_MAP_FIRST:
        hyi_raise_fault(ctx, "assertion", "map", "expected a proper list, but got",
                        running_frame(ctx, run)[in->slot]);
    case OP_MAP_NEXT:
        safe_point(ctx);
        spend(ctx, 1);
        run->at -= in->a;
        break;
    case OP_CONTINUATION:
        hyi_capture_continuation(ctx, run);
        break;
    default:
        fall_back(ctx, run);
    }
}

/* The values of a map, in order. Their pairs are used again unless a continuation may hold them. */
static Value finish_map(Context *ctx, const Run *run, Value reversed)
{
    Value values = V_NIL;

    if (run->has_captured)
        return hyi_reverse(ctx, reversed);
    for (Value next; reversed != V_NIL; values = reversed, reversed = next) {
        next = cdr(reversed);
        set_cdr(reversed, values);
    }
    return values;
}

/* Pass the clauses before `matched`, and pop its parts into their slots. Returns where to go on. */
static inline const Instruction *finish_match(Context *ctx, Value *fp, const Instruction *in,
                                              const Pattern *matched)
{
    Value *slot = fp + in->slot;

    while (in->datum != matched && ((const Pattern *)in->datum)->next)
        in += 1 + in[1].b;
    size_t count = in->b;
    for (const Value *end = fp + in->slot + (matched ? 0 : 1 + count); slot != end; slot++)
        *slot = V_FALSE;
    if (!matched)
        return in + 1;
    const Value *parts = ctx->stack.items + (ctx->stack.top -= count);
    for (*slot = V_TRUE; count > 0; count--)
        slot[count] = parts[count - 1];
    return in[1].op == OP_TEST && in[1].a == in->slot ? in + 2 : in + 1;
}

/* Begin the frame of a call. Until the call is made its link must be a Value too. */
static inline Value set_callee(Value *slot, Value procedure)
{
    slot[LINK_SLOT - SELF_SLOT] = NULL;
    return *slot = procedure;
}

static inline bool needs_attention(const Context *ctx)
{
    return UNLIKELY(ctx->fuel < 0) || collection_is_due(ctx);
}

/* Link the frame `slots` of the call `in`. Returns its code if the loop can enter it, or NULL. */
static ALWAYS_INLINE const Code *link_call(Context *ctx, const Instruction *in, Value *slots)
{
    slots[LINK_SLOT] = link_to(in + 1);
    ctx->fuel -= in->b;
    return needs_attention(ctx) ? NULL : simple_callee(ctx, slots[SELF_SLOT], in->a, slots);
}

#define GO_TO(instruction)  \
    {                       \
        in = (instruction); \
        DISPATCH(in->op);   \
    }
#define GO_ON GO_TO(in + 1)

/* Finish a predicate, and with it the test that it feeds. */
#define DECIDE(truth)                                  \
    {                                                  \
        if (LIKELY(in->feeds_test))                    \
            GO_TO((truth) ? in + 2 : in + 1 + in[1].b) \
        fp[in->slot] = boolean(truth);                 \
        GO_ON                                          \
    }

/*
 * In the switch, `break` hands the instruction to step_slowly(). It is one function so that `in`
 * and `fp` stay in registers.
 */
Value hyi_execute(Context *ctx, Run *run) /* NOLINT(readability-function-size) */
{
    JUMP_TABLE(JUMP_TO(OP_CONSTANT), JUMP_TO(OP_MOVE), JUMP_TO(OP_CAPTURED),
               JUMP_TO(OP_MOVE_CALLEE), JUMP_TO(OP_CAPTURED_CALLEE), JUMP_TO(OP_CLOSURE),
               JUMP_TO(OP_CALLEE), JUMP_TO(OP_GLOBAL), JUMP_TO(OP_SET_GLOBAL), JUMP_TO(OP_BOX),
               JUMP_TO(OP_EMPTY_BOX), JUMP_TO(OP_UNBOX), JUMP_TO(OP_SET_BOX), JUMP_TO(OP_FILL_BOX),
               JUMP_TO(OP_JUMP), JUMP_TO(OP_TEST), JUMP_TO(OP_CALL), JUMP_TO(OP_TAIL_CALL),
               JUMP_TO(OP_PRIMITIVE), JUMP_TO(OP_UNARY), JUMP_TO(OP_STRIP), JUMP_TO(OP_RETURN),
               JUMP_TO(OP_RESUME), JUMP_TO(OP_UNDERFLOW), JUMP_TO(OP_MATCH), JUMP_TO(OP_MAP_FIRST),
               JUMP_TO(OP_MAP_NEXT), JUMP_TO(OP_CADR), JUMP_TO(OP_CDDR), JUMP_TO(OP_CAR),
               JUMP_TO(OP_CDR), JUMP_TO(OP_CONS), JUMP_TO(OP_VECTOR_REF), JUMP_TO(OP_SUBTRACT),
               JUMP_TO(OP_ADD), JUMP_TO(OP_MULTIPLY), JUMP_TO(OP_SAME), JUMP_TO(OP_LESS),
               JUMP_TO(OP_GREATER), JUMP_TO(OP_AT_MOST), JUMP_TO(OP_AT_LEAST), JUMP_TO(OP_IS_ZERO),
               JUMP_TO(OP_EQV), JUMP_TO(OP_EQ), JUMP_TO(OP_NOT), JUMP_TO(OP_IS_NULL),
               JUMP_TO(OP_IS_PAIR), JUMP_TO(OP_IS_STRING), JUMP_TO(OP_IS_VECTOR),
               JUMP_TO(OP_CLAUSE), JUMP_TO(OP_RECEIVE), JUMP_TO(OP_HOST_FORM),
               JUMP_TO(OP_CONTINUATION), JUMP_TO(OP_SET_STATE));
    const Instruction *in;
    const Code *code;
    Value *fp, *slots;
    Value x, y;
    intptr_t number;
    bool truth;

reload:
    in = run->at;
    fp = rejoin_loop(ctx, run);
    for (;;) {
        SWITCH (in->op) {
        case ON(OP_CONSTANT):
            fp[in->slot] = in->datum;
            GO_ON;
        case ON(OP_MOVE):
            fp[in->slot] = fp[in->a];
            GO_ON;
        case ON(OP_CAPTURED):
            fp[in->slot] = ((Array *)fp[in->b])->items[in->a];
            GO_ON;
        case ON(OP_MOVE_CALLEE):
            set_callee(fp + in->slot, fp[in->a]);
            GO_ON;
        case ON(OP_CAPTURED_CALLEE):
            set_callee(fp + in->slot, ((Array *)fp[in->b])->items[in->a]);
            GO_ON;
        case ON(OP_CLOSURE):
            fp[in->slot] = new_closure(ctx, in->datum, fp + in->slot, in->a);
            GO_ON;

        case ON(OP_CALLEE):
            if (UNLIKELY(!set_callee(fp + in->slot, ((Variable *)in->datum)->global->value)))
                break;
            GO_ON;
        case ON(OP_GLOBAL):
            if (UNLIKELY(!(fp[in->slot] = ((Variable *)in->datum)->global->value)))
                break;
            GO_ON;
        case ON(OP_SET_GLOBAL):
            x = ((Variable *)in->datum)->global;
            store(ctx, x, &((Global *)x)->value, fp[in->a]);
            fp[in->slot] = V_UNSPECIFIED;
            GO_ON;

        case ON(OP_BOX):
            fp[in->slot] = new_box(ctx, fp[in->slot]);
            GO_ON;
        case ON(OP_EMPTY_BOX):
            fp[in->slot] = new_box(ctx, NULL);
            GO_ON;
        case ON(OP_UNBOX):
            if (UNLIKELY(!(fp[in->slot] = ((Box *)fp[in->a])->value)))
                break;
            GO_ON;
        case ON(OP_SET_BOX):
            if (UNLIKELY(!((Box *)fp[in->a])->value))
                break;
            store(ctx, fp[in->a], &((Box *)fp[in->a])->value, fp[in->b]);
            fp[in->slot] = V_UNSPECIFIED;
            GO_ON;
        case ON(OP_FILL_BOX):
            ((Box *)fp[in->a])->value = fp[in->b];
            GO_ON;

        case ON(OP_JUMP):
            GO_TO(in + in->b);
        case ON(OP_TEST):
            if (fp[in->a] == V_FALSE)
                GO_TO(in + in->b);
            GO_ON;

        case ON(OP_CALL):
            slots = fp + in->slot;
            if (!(code = link_call(ctx, in, slots)))
                goto call_otherwise;
            fp = slots;
            GO_TO(code->clauses + 1);
        case ON(OP_TAIL_CALL):
            slots = fp + in->slot;
            if (!(code = link_call(ctx, in, slots)))
                goto call_otherwise;
            for (size_t i = SELF_SLOT, end = FIRST_ARGUMENT + in->a; i < end; i++)
                fp[i] = slots[i];
            GO_TO(code->clauses + 1);
        call_otherwise:
            leave_loop(ctx, run, fp, in, (size_t)in->slot + FIRST_ARGUMENT + in->a);
            hyi_call_generally(ctx, run);
            goto reload;
        case ON(OP_PRIMITIVE):
            leave_loop(ctx, run, fp, in, (size_t)in->slot + in->a);
            x = call_primitive(ctx, in->datum, in->a, fp + in->slot);
            fp = rejoin_loop(ctx, run);
            fp[in->slot] = x;
            GO_ON;
        case ON(OP_STRIP):
            if (!is_object(x = fp[in->a]) || is_identifier(x)) {
                fp[in->slot] = plain_atom(x);
                GO_ON;
            }
            /* fall through */
        case ON(OP_UNARY):
            leave_loop(ctx, run, fp, in, in->slot);
            x = call_primitive(ctx, in->datum, 1, fp + in->a);
            fp = rejoin_loop(ctx, run);
            fp[in->slot] = x;
            GO_ON;
        case ON(OP_RETURN):
            ctx->fuel -= in->b;
            x = fp[in->a];
            in = link_target(fp[LINK_SLOT]);
            fp[LINK_SLOT] = x;
            fp -= in[-1].slot;
            DISPATCH(in->op);
        case ON(OP_RESUME):
            x = second_operand(fp, in);
            leave_loop(ctx, run, fp, in, in->slot);
            hyi_reinstate(ctx, run, fp[in->a]);
            goto underflow;
        case ON(OP_UNDERFLOW):
            x = fp[LINK_SLOT];
        underflow:
            if (!ctx->frames.items[run->base + REST_SLOT])
                return x;
            hyi_return_to_heap(ctx, run, x);
            goto reload;

        case ON(OP_MATCH):
            leave_loop(ctx, run, fp, in, in->slot);
            x = (Value)ctx->upcalls.match(ctx, in->datum, fp[in->a]);
            fp = rejoin_loop(ctx, run);
            GO_TO(finish_match(ctx, fp, in, x));
        case ON(OP_MAP_FIRST):
            slots = fp + in->slot;
            ctx->fuel -= in->b;
            if (slots[MAP_REST] == V_NIL)
                GO_TO(in + in->a + 2);
            if (UNLIKELY(list_length(ctx, slots[MAP_REST]) == NOT_A_LIST))
                break;
            slots[MAP_REVERSED_VALUES] = V_NIL;
            slots[MAP_ITEM] = car(slots[MAP_REST]);
            GO_ON;
        case ON(OP_MAP_NEXT):
            slots = fp + in->slot - MAP_VALUE;
            slots[MAP_REVERSED_VALUES] = cons(ctx, slots[MAP_VALUE], slots[MAP_REVERSED_VALUES]);
            x = slots[MAP_REST] = cdr(slots[MAP_REST]);
            ctx->fuel -= in->b;
            if (!is_pair(x)) {
                slots[MAP_REST] = finish_map(ctx, run, slots[MAP_REVERSED_VALUES]);
                GO_ON;
            }
            slots[MAP_ITEM] = car(x);
            if (needs_attention(ctx))
                break;
            GO_TO(in - in->a);

        case ON(OP_CADR):
            if (UNLIKELY(!is_pair(x = fp[in->a]) || !is_pair(cdr(x))))
                break;
            fp[in->slot] = cadr(x);
            GO_ON;
        case ON(OP_CDDR):
            if (UNLIKELY(!is_pair(x = fp[in->a]) || !is_pair(cdr(x))))
                break;
            fp[in->slot] = cddr(x);
            GO_ON;
        case ON(OP_CAR):
            if (UNLIKELY(!is_pair(x = fp[in->a])))
                break;
            fp[in->slot] = car(x);
            GO_ON;
        case ON(OP_CDR):
            if (UNLIKELY(!is_pair(x = fp[in->a])))
                break;
            fp[in->slot] = cdr(x);
            GO_ON;
        case ON(OP_CONS):
            fp[in->slot] = cons(ctx, fp[in->a], second_operand(fp, in));
            GO_ON;
        case ON(OP_VECTOR_REF):
            x = fp[in->a], y = second_operand(fp, in);
            if (UNLIKELY(!is_vector(x) || !is_index(y, ((Array *)x)->length)))
                break;
            fp[in->slot] = ((Array *)x)->items[fixnum_size(y)];
            GO_ON;

        case ON(OP_SUBTRACT):
            x = fp[in->a], y = second_operand(fp, in);
            number = fixnum_value(x) - fixnum_value(y);
            goto added;
        case ON(OP_ADD):
            x = fp[in->a], y = second_operand(fp, in);
            number = fixnum_value(x) + fixnum_value(y);
        added:
            if (UNLIKELY(!both_fixnums(x, y) || !is_in_fixnum_range(number)))
                break;
            fp[in->slot] = fixnum(number);
            GO_ON;
        case ON(OP_MULTIPLY):
            x = fp[in->a], y = second_operand(fp, in);
            if (!is_small_factor(x) || !is_small_factor(y))
                break;
            fp[in->slot] = fixnum(fixnum_value(x) * fixnum_value(y));
            GO_ON;

        case ON(OP_SAME):
            x = fp[in->a], y = second_operand(fp, in);
            truth = x == y;
            goto compared;
        case ON(OP_LESS):
            x = fp[in->a], y = second_operand(fp, in);
            truth = (intptr_t)x < (intptr_t)y;
            goto compared;
        case ON(OP_GREATER):
            x = fp[in->a], y = second_operand(fp, in);
            truth = (intptr_t)x > (intptr_t)y;
            goto compared;
        case ON(OP_AT_MOST):
            x = fp[in->a], y = second_operand(fp, in);
            truth = (intptr_t)x <= (intptr_t)y;
            goto compared;
        case ON(OP_AT_LEAST):
            x = fp[in->a], y = second_operand(fp, in);
            truth = (intptr_t)x >= (intptr_t)y;
            goto compared;
        case ON(OP_IS_ZERO):
            x = fp[in->a], y = fixnum(0);
            truth = x == y;
        compared:
            if (UNLIKELY(!both_fixnums(x, y)))
                break;
            DECIDE(truth);
        case ON(OP_EQV):
            x = fp[in->a], y = second_operand(fp, in);
            if (x != y && is_object(x) && is_object(y) && (!is_symbol(y) || is_identifier(x)))
                break;
            DECIDE(x == y);
        case ON(OP_EQ):
            x = fp[in->a], y = second_operand(fp, in);
            if (UNLIKELY(spelled_alike(x, y)))
                break;
            DECIDE(x == y);
        case ON(OP_NOT):
            DECIDE(fp[in->a] == V_FALSE);
        case ON(OP_IS_NULL):
            DECIDE(fp[in->a] == V_NIL);
        case ON(OP_IS_PAIR):
            DECIDE(is_pair(fp[in->a]));
        case ON(OP_IS_STRING):
            DECIDE(has_type(fp[in->a], T_STRING));
        case ON(OP_IS_VECTOR):
            DECIDE(is_vector(fp[in->a]));

        case ON(OP_SET_STATE):
            if (run->is_guarded)
                break;
            leave_loop(ctx, run, fp, in, in->slot);
            return NULL;
        case ON(OP_CLAUSE):
        case ON(OP_RECEIVE):
        case ON(OP_HOST_FORM):
        case ON(OP_CONTINUATION):
            break;
        default:
            UNREACHABLE();
        }
        leave_loop(ctx, run, fp, in, in->slot);
        step_slowly(ctx, run);
        goto reload;
    }
}
