/*
 * fill.c: filling a compiled template.
 *
 * Lists grow at their ends, through `destination`: the field that is to be set next. The stack
 * holds the destinations of the lists around; they point into pairs, which is safe as nothing is
 * collected here.
 */
#include "base/dispatch.h"
#include "base/fail.h"
#include "base/list.h"
#include "pattern/code.h"
#include "pattern/image.h"
#include "syntax/writer.h"

/* What the loop shares with fill_slowly(). */
typedef struct Filler {
    Value *destination;
    Header header;      /* of every new pair */
    Header next_header; /* of the next one: the first of a list has its template's position */
    Renamer *renamer;
    size_t base, used; /* on the scratch stack */
} Filler;

/* Put a pair with `element` in `destination`. Returns the next one, which must be set too. */
static inline Value *add_element(Context *ctx, Value *destination, Header header, Value element)
{
    Pair *pair = *destination = allocate(ctx, header, sizeof(Pair));

    pair->car = element;
    return &pair->cdr;
}

static void splice_elements(Context *ctx, Filler *filler, Value list)
{
    Value rest = list;

    for (; is_pair(rest); rest = cdr(rest)) {
        filler->destination = add_element(ctx, filler->destination, filler->next_header, car(rest));
        filler->next_header = filler->header;
    }
    if (rest != V_NIL)
        hyi_fail(ctx, HY_ERR_SYNTAX, NULL, "cannot splice %s into a template: it is not a list",
                 hyi_show(ctx, list));
}

static void end_with_list(Context *ctx, Filler *filler, Value list)
{
    if (((filler->header & FROZEN) || !ctx->syntax->lists_may_change) &&
        hyi_is_proper_syntax(ctx, list)) {
        *filler->destination = list;
    } else {
        splice_elements(ctx, filler, list);
        *filler->destination = V_NIL;
    }
}

static void start_steps(Value *slots, Value steps)
{
    for (; steps != V_NIL; steps = cdr(steps))
        slots[fixnum_size(cdr(car(steps))) + 1] = slots[fixnum_size(car(car(steps)))];
}

static _Noreturn void fail_unequal_lengths(Context *ctx, const Value *slots, Value steps)
{
    const LoopStep *last = car(steps), *other = last;
    size_t lengths[2];
    Value tail;

    lengths[0] = lengths[1] = hyi_count_pairs(ctx, slots[fixnum_size(car(last))], &tail);
    for (Value rest = cdr(steps); rest != V_NIL && lengths[0] == lengths[1]; rest = cdr(rest)) {
        other = car(rest);
        lengths[0] = hyi_count_pairs(ctx, slots[fixnum_size(car(other))], &tail);
    }
    hyi_begin_failure(ctx, HY_ERR_SYNTAX, NULL,
                      "pattern variables under one ellipsis matched different numbers of forms: "
                      "%s has %zu, and %s has %zu",
                      other->name->text, lengths[0], last->name->text, lengths[1]);
    if (position_of(steps))
        hyi_add_note(ctx, position_of(steps), "this template repeats %s and %s together",
                     other->name->text, last->name->text);
    hyi_throw(ctx);
}

/* Returns false when the lists have ended. */
static bool take_steps(Context *ctx, Value *slots, Value steps)
{
    bool goes_on = is_pair(slots[fixnum_size(cdr(car(steps))) + 1]);

    for (Value step = steps; step != V_NIL; step = cdr(step)) {
        Value *item = &slots[fixnum_size(cdr(car(step)))], rest = item[1];
        spend(ctx, 1);
        if (is_pair(rest) != goes_on)
            fail_unequal_lengths(ctx, slots, steps);
        if (goes_on) {
            item[0] = car(rest);
            item[1] = cdr(rest);
        }
    }
    return goes_on;
}

/* `latest` has the last mark that was renamed. A template's names seldom have another. */
static inline Value inserted_name(Context *ctx, Renamer *renamer, Renamer *latest, Value pending)
{
    if (!renamer)
        return pending;
    if (mark_of(pending) != latest->from)
        *latest = (Renamer){mark_of(pending), renamed_mark(ctx, renamer, mark_of(pending)), NULL};
    return with_mark(ctx, pending, latest->to);
}

/* On the scratch stack. */
static inline size_t fill_room(const Template *template)
{
    return (size_t) template->slot_count + template->stack_size;
}

/* The instructions that call out, and so may move the stack. Only they need its top to be true. */
static NOINLINE void fill_slowly(Context *ctx, const Value *at, Filler *filler)
{
    Value *slots = ctx->stack.items + filler->base;

    ctx->stack.top = filler->base + filler->used;
    if (op_at(at) == FILL_SPLICE) {
        splice_elements(ctx, filler, slots[number_at(at)]);
    } else if (op_at(at) == FILL_VECTOR) {
        slots[filler->used++] = filler->destination;
    } else {
        if (op_at(at) == FILL_END_GRAPH) {
            *filler->destination =
                filler->renamer ? hyi_settle(ctx, filler->renamer, at[1], NULL) : at[1];
        } else if (op_at(at) == FILL_END_LIST) {
            end_with_list(ctx, filler, slots[number_at(at)]);
        } else {
            Value *elements = slots[--filler->used];
            *filler->destination = V_NIL;
            *elements = hyi_list_to_vector(ctx, *elements);
            set_flag(*elements, (unsigned)(filler->header & (FROZEN | SETTLED | INSERTED)));
        }
        filler->destination = ctx->stack.items[filler->base + --filler->used];
        filler->next_header = filler->header;
    }
    ctx->stack.top = filler->base;
}

/* One loop, with its state in registers: this is the inside of every macro call. */
Value hyi_fill(Context *ctx, const Template *template, size_t base, Renamer *renamer,
               unsigned flags)
{
    JUMP_TABLE(JUMP_TO(FILL_SLOT), JUMP_TO(FILL_NAME), JUMP_TO(FILL_CONSTANT), JUMP_TO(FILL_OPEN),
               JUMP_TO(FILL_END_SLOT), JUMP_TO(FILL_END_NAME), JUMP_TO(FILL_END_CONSTANT),
               JUMP_TO(FILL_END_GRAPH), JUMP_TO(FILL_END_VECTOR), JUMP_TO(FILL_VECTOR),
               JUMP_TO(FILL_SPLICE), JUMP_TO(FILL_EACH), JUMP_TO(FILL_AGAIN),
               JUMP_TO(FILL_END_LIST), JUMP_TO(FILL_DONE));
    reserve(ctx, &ctx->stack, fill_room(template));

    Value result, *destination = &result, *slots = ctx->stack.items + base,
                  *top = slots + template->slot_count;
    const Value *at = template->code->items;
    const Header header = PAIR_LAYOUT | INSERTED | flags;
    Header next_header = header | position_bits(template);
    Renamer latest = {0};

    ctx->stack.top = base;
    *top++ = NULL;
    for (;;) {
        SWITCH ((FillOp)op_at(at)) {
        case ON(FILL_SLOT):
            destination = add_element(ctx, destination, next_header, slots[number_at(at)]);
            next_header = header;
            STEP_ON(at);
        case ON(FILL_NAME):
            destination = add_element(ctx, destination, next_header,
                                      inserted_name(ctx, renamer, &latest, at[1]));
            next_header = header;
            STEP_ON(at);
        case ON(FILL_CONSTANT):
            destination = add_element(ctx, destination, next_header, at[1]);
            next_header = header;
            STEP_ON(at);
        case ON(FILL_OPEN):
            *top++ = destination = add_element(ctx, destination, next_header, V_NIL);
            destination--; /* the car */
            next_header = header | position_bits(at[1]);
            STEP_ON(at);
        case ON(FILL_END_SLOT):
            *destination = slots[number_at(at)];
            destination = *--top;
            next_header = header;
            STEP_ON(at);
        case ON(FILL_END_NAME):
            *destination = inserted_name(ctx, renamer, &latest, at[1]);
            destination = *--top;
            next_header = header;
            STEP_ON(at);
        case ON(FILL_END_CONSTANT):
            *destination = at[1];
            destination = *--top;
            next_header = header;
            STEP_ON(at);
        case ON(FILL_EACH):
            start_steps(slots, at[1]);
            at += number_at(at);
            DISPATCH(op_at(at));
        case ON(FILL_AGAIN):
            at -= take_steps(ctx, slots, at[1]) ? number_at(at) : 0;
            STEP_ON(at);
        case ON(FILL_END_LIST):
        case ON(FILL_END_GRAPH):
        case ON(FILL_END_VECTOR):
        case ON(FILL_VECTOR):
        case ON(FILL_SPLICE): {
            Filler filler = {destination, header, next_header,
                             renamer,     base,   (size_t)(top - slots)};
            fill_slowly(ctx, at, &filler);
            destination = filler.destination;
            next_header = filler.next_header;
            slots = ctx->stack.items + base;
            top = slots + filler.used;
            STEP_ON(at);
        }
        case ON(FILL_DONE):
            return result;
        }
    }
}

/* Put the values in their slots, above the top of the stack. */
static inline void place_inputs(Context *ctx, const Template *template, const Value *values)
{
    reserve(ctx, &ctx->stack, fill_room(template));
    Value *slots = ctx->stack.items + ctx->stack.top;
    for (Value inputs = template->inputs; inputs != V_NIL; inputs = cdr(inputs))
        slots[fixnum_size(car(car(inputs)))] = *values++;
}

Value hyi_fill_inputs(Context *ctx, const Template *template, const Value *values, Renamer *renamer)
{
    place_inputs(ctx, template, values);
    return hyi_fill(ctx, template, ctx->stack.top, renamer, 0);
}

static NOINLINE Value insert_any_inputs(Context *ctx, Template *template, Value *values,
                                        Renamer *renamer)
{
    for (Value *value = values, *end = values + template->input_count; value != end; value++)
        if (!is_settled(*value))
            *value = hyi_settle(ctx, renamer, *value, NULL);
    place_inputs(ctx, template, values);
    return insert_template(ctx, template, ctx->stack.top, renamer);
}

/* The slots of a template with an image are its inputs, in order, and those are mostly settled. */
Value hyi_insert_inputs(Context *ctx, Template *template, Value *values, Renamer *renamer)
{
    if (UNLIKELY(!template->image))
        return insert_any_inputs(ctx, template, values, renamer);
    Value *slots = pop_slots(ctx, template, ctx->stack.top);
    for (size_t i = template->slot_count; i-- > 0;)
        if (UNLIKELY(!is_settled(slots[i] = values[i])))
            return insert_any_inputs(ctx, template, values, renamer);
    return stamp_cells(ctx, template, slots, 0, image_mark(ctx, template->image, renamer));
}

Value hyi_template_names(Context *ctx, const Template *template)
{
    Value names = V_NIL;

    for (const Value *at = template->code->items; op_at(at) != FILL_DONE; at += INSTRUCTION_SIZE)
        if (op_at(at) == FILL_NAME || op_at(at) == FILL_END_NAME)
            names = cons(ctx, at[1], names);
    return names;
}
