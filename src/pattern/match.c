/*
 * match.c: matching syntax against a compiled pattern.
 *
 * A mismatch is an ordinary answer. What a variable matches is shared, never copied or scanned, and
 * so is the list that a final `x ...` matches.
 */
#include "base/dispatch.h"
#include "base/list.h"
#include "pattern/code.h"
#include "syntax/equal.h"

/* What the loop shares with match_slowly(). */
typedef struct Matcher {
    Value whole, subject;
    Scope *scope;
    size_t base, used; /* on the scratch stack */
} Matcher;

static inline bool is_known_list(const void *syntax)
{
    return syntax == V_NIL ||
           (is_pair(syntax) && has_flag(syntax, PROPER) && has_flag(syntax, SETTLED));
}

/* On a cycle the walk meets again the pair that it passed at the last power of two. */
bool hyi_is_proper_syntax(Context *ctx, Value list)
{
    Value rest = list, landmark = NULL;
    size_t count = 0;

    for (; rest != V_NIL; rest = cdr(rest), count++) {
        if (!is_pair(rest) || rest == landmark)
            break;
        if (has_flag(rest, PROPER) && (has_flag(rest, SETTLED) || !ctx->syntax->lists_may_change))
            break;
        landmark = count & (count - 1) ? landmark : rest;
    }
    ctx->fuel -= (int64_t)(count / 4);
    if (rest != V_NIL && (!is_pair(rest) || rest == landmark))
        return false;
    for (; list != rest; list = cdr(list))
        set_flag(list, PROPER);
    return true;
}

bool hyi_same_literal(Context *ctx, const void *a, const void *b, Scope *scope)
{
    return denotation(ctx, a, scope) == denotation(ctx, b, scope) ||
           (symbol_of(a) == symbol_of(b) && is_global_identifier(ctx, a, scope) &&
            is_global_identifier(ctx, b, scope));
}

static bool matches_leaf(Context *ctx, const Value *instruction, Value subject, Scope *scope)
{
    Value wanted = instruction[1];

    if (op_at(instruction) == MATCH_END_CONSTANT)
        return subject == wanted || (is_object(wanted) && hyi_equal(ctx, wanted, subject));
    subject = literal_in_space(ctx, subject, number_at(instruction) / 2);
    Value meaning = denotation(ctx, subject, scope);
    if (number_at(instruction) % 2 ? !hyi_same_literal(ctx, subject, wanted, scope)
                                   : meaning != denotation(ctx, wanted, scope))
        return false;
    note_name(ctx, subject, meaning, AS_REFERENCE);
    return true;
}

/*
 * A repetition keeps a frame on the stack: the first and the last pair of the list that it builds
 * for each slot, and then a scout. That runs ahead of the subject by the elements that must be
 * left, so a mismatch in an early round does not cost the whole list. These return the new top of
 * the stack.
 */
static Value *begin_rounds(const Repetition *repetition, Value *slots, Value *top, Value scout)
{
    for (size_t i = 0; i < repetition->slot_count; i++)
        slots[repetition->first_slot + i] = V_NIL;
    if (!is_pair(scout))
        return top;
    for (size_t i = 0; i < (size_t)repetition->slot_count * 2; i++)
        *top++ = NULL;
    *top++ = scout;
    return top;
}

static Value *end_round(Context *ctx, const Repetition *repetition, Value *slots, Value *top,
                        Header flags)
{
    Value *lists = top - 1 - (size_t)repetition->slot_count * 2;

    top[-1] = cdr(top[-1]);
    slots += repetition->first_slot;
    for (size_t i = 0; i < repetition->slot_count; i++) {
        ListBuilder list = {lists[2 * i], lists[2 * i + 1]};
        append_pair(&list, cons_with(ctx, flags, slots[i], V_NIL));
        slots[i] = lists[2 * i] = list.head;
        lists[2 * i + 1] = list.last;
    }
    return is_pair(top[-1]) ? top : lists;
}

/* NULL if the list is too short, or cyclic. */
static Value send_scout(Context *ctx, const Repetition *repetition, Value list)
{
    Value tail;

    if (!hyi_is_proper_syntax(ctx, list) && hyi_count_pairs(ctx, list, &tail) == NOT_A_LIST)
        return NULL;
    for (size_t i = 0; list && i < repetition->tail_length; i++)
        list = is_pair(list) ? cdr(list) : NULL;
    return list;
}

/* The list is as finished as the vector is. */
static Value vector_elements(Context *ctx, const Array *vector)
{
    Header flags = has_flag(vector, SETTLED) ? FROZEN | SETTLED | PROPER : 0;
    Value list = V_NIL;

    for (size_t i = vector->length; i-- > 0;)
        list = cons_with(ctx, flags, vector->items[i], list);
    return list;
}

/* The instructions that call out, and so may move the stack. Returns the next one, or NULL. */
static NOINLINE const Value *match_slowly(Context *ctx, const Value *at, Matcher *matcher)
{
    Value *slots = ctx->stack.items + matcher->base, *top = slots + matcher->used, *new_top = top;

    switch ((MatchOp)op_at(at)) {
    case MATCH_VECTOR:
        if (!is_vector(matcher->subject) ||
            (number_at(at) && ((Array *)matcher->subject)->length != number_at(at) - 1))
            return NULL;
        matcher->subject = vector_elements(ctx, matcher->subject);
        break;
    case MATCH_EACH: {
        Value scout = send_scout(ctx, at[1], matcher->subject);
        if (!scout)
            return NULL;
        new_top = begin_rounds(at[1], slots, top, scout);
        at += is_pair(scout) ? 0 : number_at(at);
        break;
    }
    case MATCH_AGAIN:
        new_top = end_round(ctx, at[1], slots, top,
                            is_settled(matcher->whole) ? FROZEN | SETTLED | PROPER : 0);
        spend(ctx, new_top == top ? number_at(at) / INSTRUCTION_SIZE : 1);
        at -= new_top == top ? number_at(at) : 0;
        break;
    default:
        if (op_at(at) == MATCH_END_LIST ? !hyi_is_proper_syntax(ctx, matcher->subject)
                                        : !matches_leaf(ctx, at, matcher->subject, matcher->scope))
            return NULL;
        slots = ctx->stack.items + matcher->base;
        if (op_at(at) == MATCH_END_LIST)
            slots[number_at(at)] = matcher->subject;
        matcher->subject = slots[--matcher->used];
        return at + INSTRUCTION_SIZE;
    }
    matcher->used = (size_t)(new_top - slots);
    return at + INSTRUCTION_SIZE;
}

/*
 * One loop, with its state in registers: this is the inside of every macro call. Above the slots
 * lies the rest of each list around the subject.
 */
const Pattern *hyi_match(Context *ctx, const Pattern *pattern, Value whole, Scope *scope)
{
    JUMP_TABLE(JUMP_TO(MATCH_NEXT_SLOT), JUMP_TO(MATCH_NEXT_ANY), JUMP_TO(MATCH_NEXT_NULL),
               JUMP_TO(MATCH_OPEN), JUMP_TO(MATCH_VECTOR), JUMP_TO(MATCH_EACH),
               JUMP_TO(MATCH_AGAIN), JUMP_TO(MATCH_END_SLOT), JUMP_TO(MATCH_END_LIST),
               JUMP_TO(MATCH_END_ANY), JUMP_TO(MATCH_END_NULL), JUMP_TO(MATCH_END_CONSTANT),
               JUMP_TO(MATCH_END_LITERAL), JUMP_TO(MATCH_DONE));
    reserve(ctx, &ctx->stack, pattern->room);

    Value *slots = ctx->stack.items + ctx->stack.top, *top, subject;
    const void *last_pair = NULL;
    const Value *at;

try_pattern:
    ctx->fuel -= pattern->work;
    at = pattern->code->items;
    top = slots + pattern->slot_count + 1; /* the last END takes one that it does not use */
    subject = whole;
    for (;;) {
        SWITCH ((MatchOp)op_at(at)) {
        case ON(MATCH_NEXT_SLOT):
            if (!is_pair(subject))
                break;
            slots[number_at(at)] = car(subject);
            subject = cdr(last_pair = subject);
            STEP_ON(at);
        case ON(MATCH_NEXT_ANY):
            if (!is_pair(subject))
                break;
            subject = cdr(subject);
            STEP_ON(at);
        case ON(MATCH_NEXT_NULL):
            if (!is_pair(subject) || car(subject) != V_NIL)
                break;
            subject = cdr(subject);
            STEP_ON(at);
        case ON(MATCH_OPEN):
            if (!is_pair(subject))
                break;
            *top++ = cdr(subject);
            subject = car(subject);
            STEP_ON(at);
        case ON(MATCH_END_SLOT):
            slots[number_at(at)] = subject;
            prefetch_onward(last_pair, subject);
            /* fall through */
        case ON(MATCH_END_ANY):
            subject = *--top;
            STEP_ON(at);
        case ON(MATCH_END_NULL):
            if (subject != V_NIL)
                break;
            subject = *--top;
            STEP_ON(at);
        case ON(MATCH_END_LIST):
            if (!is_known_list(subject))
                goto call_out;
            slots[number_at(at)] = subject;
            subject = *--top;
            STEP_ON(at);
        case ON(MATCH_END_LITERAL):
            if (!is_identifier(subject))
                break;
            goto call_out;
        case ON(MATCH_END_CONSTANT):
            if (subject != at[1] && !is_object(at[1]))
                break;
            /* fall through */
        case ON(MATCH_VECTOR):
        case ON(MATCH_EACH):
        case ON(MATCH_AGAIN):
        call_out : {
            Matcher matcher = {whole, subject, scope, ctx->stack.top, (size_t)(top - slots)};
            ctx->stack.top += matcher.used;
            at = match_slowly(ctx, at, &matcher);
            ctx->stack.top = matcher.base;
            slots = ctx->stack.items + matcher.base;
            if (!at)
                break;
            subject = matcher.subject;
            top = slots + matcher.used;
            DISPATCH(op_at(at));
        }
        case ON(MATCH_DONE):
            ctx->stack.top += pattern->slot_count;
            return pattern;
        }
        if (!(pattern = pattern->next))
            return NULL;
        goto try_pattern;
    }
}
