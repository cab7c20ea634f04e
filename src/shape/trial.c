/*
 * trial.c: checking a rule on sample uses.
 *
 * The samples differ in how many rounds each ellipsis has. A template that is malformed for some of
 * them, as (lambda () e ...) is for none, gives an error of its own if it is used so; it is refused
 * here only if it is malformed for all.
 */
#include "base/text.h"
#include "pattern/code.h"
#include "shape/walk.h"
#include "syntax/writer.h"

/* A pattern's ellipses take turns on the counters. Those nested deeper have one round at most. */
enum { TRIAL_COUNTERS = 3, DEEPEST_REPEATED = 3, FORMS_AFTER_A_DOT = 2 };

static bool is_repetition(const Value *at)
{
    return op_at(at) == MATCH_EACH || op_at(at) == MATCH_END_LIST;
}

/* The rounds of each ellipsis in a trial, by its instruction; NULL after the last trial. */
static Array *rounds_of_trial(Context *ctx, const Pattern *pattern, unsigned trial)
{
    static const uint8_t choices[TRIAL_COUNTERS + 1] = {1, 9, 6, 4};
    const Value *code = pattern->code->items;
    Array *rounds = new_array(ctx, T_PRIVATE, pattern->code->length, NULL);
    unsigned counters[TRIAL_COUNTERS] = {0}, count = 0, depth = 0;

    for (const Value *at = code; op_at(at) != MATCH_DONE; at += INSTRUCTION_SIZE)
        count += is_repetition(at) && count < TRIAL_COUNTERS;
    for (unsigned i = 0; i < count; trial /= choices[count], i++)
        counters[i] = trial % choices[count];
    if (trial > 0)
        return NULL;
    for (size_t i = 0, turn = 0; op_at(code + i) != MATCH_DONE; i += INSTRUCTION_SIZE) {
        if (is_repetition(code + i)) {
            unsigned wanted = counters[turn++ % TRIAL_COUNTERS];
            rounds->items[i] = fixnum(depth < DEEPEST_REPEATED ? wanted : wanted > 0);
        }
        depth += op_at(code + i) == MATCH_EACH;
        depth -= op_at(code + i) == MATCH_AGAIN;
    }
    return rounds;
}

/* Its mark has no scope behind it, so that it is unbound everywhere. */
static Placeholder *new_placeholder(Context *ctx, const Walk *walk, Value model, size_t round)
{
    Placeholder *placeholder = NEW_CLEARED(ctx, T_PRIVATE, Placeholder);
    Mark *mark = new_coloured_mark(ctx, source_mark(ctx), NULL);
    Buffer *name = hyi_buffer_new(ctx);

    hyi_add_format(ctx, name, round ? "%s[%zu]" : "%s", spelling(model), round);
    Symbol *symbol = hyi_uninterned(ctx, buffer_text(name), name->length);
    symbol->hash = (uint32_t)walk->survey->placeholders->count;
    placeholder->identifier = new_identifier(ctx, symbol, mark, 0);
    set_position(placeholder, position_of(model));
    hyi_table_put(ctx, walk->survey->placeholders, symbol, placeholder);
    hyi_table_put(ctx, walk->survey->locals, placeholder, V_TRUE);
    return placeholder;
}

typedef struct Sampler {
    const Task *task;
    Array *rounds; /* by instruction */
    Array *counts; /* of the placeholders so far, by slot */
    Renamer renamer;
} Sampler;

static const Role *role_at(const Sampler *sampler, const Value *at)
{
    return walk_of(sampler->task)->rule->form->roles->items[number_at(at)];
}

static Value sample_operand(Context *ctx, const Sampler *sampler, const Value *at)
{
    const PatternVariable *variable = role_at(sampler, at)->variable;
    size_t count = fixnum_size(sampler->counts->items[variable->slot]) + 1;
    Placeholder *placeholder = new_placeholder(ctx, walk_of(sampler->task), variable->identifier,
                                               variable->depth > 0 ? count : 0);

    sampler->counts->items[variable->slot] = fixnum((intptr_t)count);
    hyi_trace(ctx, sampler->task, TOKEN_BINDER, placeholder, variable->identifier);
    return placeholder->identifier;
}

/* `rounds` is for a final ellipsis. */
static Value sample_tail(Context *ctx, Sampler *sampler, const Value *at, Value rounds)
{
    MatchOp op = (MatchOp)op_at(at);
    ListBuilder forms = EMPTY_LIST;

    if (op == MATCH_END_LITERAL)
        return rename_identifier(ctx, &sampler->renamer, at[1]);
    if (op != MATCH_END_SLOT && op != MATCH_END_LIST)
        return op == MATCH_END_ANY ? V_FALSE : at[1];
    if (op == MATCH_END_SLOT && role_at(sampler, at)->kind != ROLE_BODY)
        return sample_operand(ctx, sampler, at);
    for (size_t left = rounds ? fixnum_size(rounds) : FORMS_AFTER_A_DOT; left > 0; left--)
        append_item(ctx, &forms, sample_operand(ctx, sampler, at));
    return forms.head;
}

/* The stack has the lists that are open, and the rounds that their ellipses have left. */
static Value sample_use(Context *ctx, Sampler *sampler, const Pattern *pattern)
{
    ListBuilder list = EMPTY_LIST;
    size_t base = ctx->stack.top;

    for (const Value *at = pattern->code->items;; at += INSTRUCTION_SIZE) {
        Value rounds = sampler->rounds->items[at - pattern->code->items];
        MatchOp op = (MatchOp)op_at(at);

        spend(ctx, 1);
        if (op == MATCH_NEXT_SLOT) {
            append_item(ctx, &list, sample_operand(ctx, sampler, at));
        } else if (op == MATCH_NEXT_ANY || op == MATCH_NEXT_NULL) {
            append_item(ctx, &list, V_NIL);
        } else if (op == MATCH_OPEN) {
            push(ctx, list.head);
            push(ctx, list.last);
            list = EMPTY_LIST;
        } else if (op == MATCH_EACH || op == MATCH_AGAIN) {
            intptr_t left = op == MATCH_EACH ? fixnum_value(rounds) : fixnum_value(pop(ctx)) - 1;
            if (left > 0)
                push(ctx, fixnum(left));
            if (op == MATCH_EACH ? left == 0 : left > 0)
                at = op == MATCH_EACH ? at + number_at(at) : at - number_at(at);
        } else {
            Value whole = end_list(&list, sample_tail(ctx, sampler, at, rounds));
            if (ctx->stack.top == base)
                return whole;
            list.last = pop(ctx);
            list.head = pop(ctx);
            append_item(ctx, &list, whole);
        }
    }
}

/* Tell each placeholder its part, and then the scope that the roles give it. */
static void declare_placeholders(Context *ctx, const Task *task)
{
    const Walk *walk = walk_of(task);

    for (int pass = 0; pass < 2; pass++) {
        for (Value rest = walk->parts; rest != V_NIL; rest = cdr(rest)) {
            FormPart *part = car(rest);
            Shape *macro = walk->rule->macros->items[part->role->variable->slot];
            Value forms =
                part->role->kind == ROLE_BODY ? part->syntax : cons(ctx, part->syntax, V_NIL);
            for (; forms != V_NIL; forms = cdr(forms)) {
                Placeholder *placeholder = hyi_placeholder_of(ctx, walk, car(forms));
                placeholder->part = part;
                if (pass == 1)
                    placeholder->declared = hyi_walked_scope(ctx, task, part);
                else if (macro)
                    placeholder->keyword =
                        new_keyword(ctx, task->scope, hyi_transform_by_shape, macro);
            }
        }
    }
}

/* NULL if two lists that the template repeats together differ in length. */
static Value fill_sample(Context *ctx, const Task *task)
{
    const Pattern *pattern = walk_of(task)->rule->form->pattern;
    size_t base = ctx->stack.top;
    Guard guard;

    hyi_guard(ctx, &guard);
    if (setjmp(guard.jump)) {
        if (ctx->failure.status != HY_ERR_SYNTAX)
            hyi_throw(ctx);
        return NULL;
    }
    Value output = hyi_match(ctx, pattern, task->form, task->scope)
                       ? hyi_fill(ctx, pattern->template, base, &(Renamer){0}, FROZEN)
                       : NULL;
    unguard(ctx, &guard);
    return output;
}

static void begin_trial(Context *ctx, Task *task);

static void end_trial(Context *ctx, Task *task)
{
    Walk *walk = walk_of(task);

    task->step = begin_trial;
    if (walk->is_malformed)
        return;
    walk->was_well_formed = true;
    for (Value rest = walk->parts; rest != V_NIL && !walk->survey->has_doubts; rest = cdr(rest)) {
        const FormPart *part = car(rest);
        const Placeholder *placeholder = hyi_placeholder_of(ctx, walk, part->syntax);
        if (part->role->kind == ROLE_DEFINITION && !has_flag(placeholder, PLACEHOLDER_DEFINED))
            hyi_fail_placeholder(ctx, task, placeholder, "does not define it");
    }
}

static void begin_trial(Context *ctx, Task *task)
{
    Walk *walk = walk_of(task);
    const Pattern *pattern = walk->rule->form->pattern;
    Sampler sampler = {.task = task,
                       .rounds = rounds_of_trial(ctx, pattern, walk->trial++),
                       .counts = new_array(ctx, T_PRIVATE, pattern->slot_count, fixnum(0))};

    if (!sampler.rounds) {
        if (!walk->was_well_formed && walk->misfit)
            hyi_fail_misfit(ctx, walk->misfit, walk->misfit_place);
        return;
    }
    task->scope = walk->outside;
    task->form = sample_use(ctx, &sampler, pattern);
    Value parsed = hyi_parse_use(ctx, task, walk->rule->form);
    Value output = !parsed       ? NULL
                   : walk->macro ? cons(ctx, walk->macro->identifier, cdr(task->form))
                                 : fill_sample(ctx, task);
    if (!output) {
        task->step = begin_trial;
        return;
    }
    walk->parts = cdr(parsed);
    walk->is_malformed = false;
    declare_placeholders(ctx, task);
    walk_later(ctx, task, end_trial, NULL);
    task->scope = walk->root = new_scope(ctx, walk->outside);
    go_on(task, hyi_walk_body, cons(ctx, output, V_NIL), NULL, 0);
}

/* ---- Shapes ---- */

static void trace_number(Context *ctx, const Task *task, size_t number, Value syntax)
{
    hyi_trace(ctx, task, TOKEN_CLOSE, fixnum((intptr_t)number), syntax);
}

static void trace_role(Context *ctx, const Task *task, const Role *role, bool is_macro)
{
    Value name = role->variable->identifier;

    trace_number(ctx, task, is_macro ? WAY_MACRO : role->kind, name);
    trace_number(ctx, task, role->level, name);
    hyi_trace(ctx, task, TOKEN_DATUM, role->space ? symbol_of(role->space) : V_FALSE, name);
    for (Value rest = role->visible; rest != V_NIL; rest = cdr(rest)) {
        const VisibleBinder *visible = car(rest);
        trace_number(ctx, task, 2 * visible->binder->variable->slot + visible->is_before, name);
    }
}

/* A step: trace the patterns and the roles of the Shape that is the form. */
static void trace_shape(Context *ctx, Task *task)
{
    for (Value rules = ((Shape *)task->form)->rules; rules != V_NIL; rules = cdr(rules)) {
        const ShapeRule *rule = car(rules);

        move_to(task, rule->form->pattern);
        for (const Value *at = rule->form->pattern->code->items; op_at(at) != MATCH_DONE;
             at += INSTRUCTION_SIZE) {
            trace_number(ctx, task, fixnum_size(*at), V_TRUE);
            if (op_at(at) == MATCH_END_LITERAL || op_at(at) == MATCH_END_CONSTANT)
                walk_later(ctx, task, is_identifier(at[1]) ? hyi_walk_name : hyi_walk_datum, at[1]);
        }
        for (size_t slot = 0; slot < rule->macros->length; slot++) {
            Shape *macro = rule->macros->items[slot];
            trace_role(ctx, task, rule->form->roles->items[slot], macro != NULL);
            if (macro)
                walk_later(ctx, task, trace_shape, macro);
        }
    }
    hyi_trace(ctx, task, TOKEN_CLOSE, V_NIL, V_NIL);
}

static void trials_later(Context *ctx, const Task *task, Shape *shape, Placeholder *macro,
                         bool is_traced)
{
    for (Value rules = shape->rules; rules != V_NIL; rules = cdr(rules)) {
        Walk *walk = hyi_new_walk(ctx, walk_of(task)->survey, is_traced);
        Task *trials = walk_later(ctx, task, begin_trial, NULL);

        walk->shape = shape;
        walk->rule = car(rules);
        walk->macro = macro;
        walk->outside = macro ? task->scope : shape->scope;
        walk->setting = hyi_uninterned(ctx, "", 0);
        trials->owner = walk;
        if (!macro)
            move_to(trials, walk->rule->form->pattern);
    }
}

void hyi_try_templates(Context *ctx, const Task *task, Shape *shape, bool is_traced)
{
    if (is_traced)
        walk_later(ctx, task, trace_shape, shape);
    trials_later(ctx, task, shape, NULL, is_traced);
}

/*
 * While a macro is being defined, it and the doubtful macros that it uses are tried, which settles
 * mutual recursion. Any other run tries all that it can reach and that are not confirmed.
 */
void hyi_confirm_later(Context *ctx, const Task *task, Shape *shape)
{
    const Walk *walk = walk_of(task);
    const Survey *survey = walk->survey;

    if (!shape || !has_flag(shape, survey->newest ? SHAPE_DOUBTFUL : SHAPE_UNCONFIRMED) ||
        hyi_table_get(survey->tried, shape) ||
        (survey->newest && walk->shape && walk->shape != survey->newest))
        return;
    hyi_table_put(ctx, survey->tried, shape, V_TRUE);
    hyi_try_templates(ctx, task, shape, false);
}

/* A macro has a shape if a template that only passes its operands on to that macro would. */
void hyi_walk_macro_operand(Context *ctx, Task *task)
{
    Value name = car(task->form);
    Keyword *keyword = hyi_walked_keyword(ctx, task, name);

    move_to(task, name);
    if (!keyword && !is_identifier(name))
        hyi_fail_at(ctx, HY_ERR_SYNTAX, task->place,
                    "expected the name of a macro or a shaped-rules, but found %s",
                    hyi_show(ctx, name));
    Placeholder *macro = new_placeholder(ctx, walk_of(task), head_identifier(name), 0);
    macro->keyword = keyword;
    if (!keyword && !hyi_meet_placeholder(ctx, task, name, WAY_MACRO)) {
        if (!walk_of(task)->survey->newest)
            hyi_fail_at(ctx, HY_ERR_SYNTAX, task->place,
                        "expected the name of a macro, but %s is none", spelling(name));
        walk_of(task)->survey->has_doubts = true;
        return;
    }
    trials_later(ctx, task, cdr(task->form), macro, false);
    go_on(task, hyi_walk_keyword, name, NULL, 0);
}
