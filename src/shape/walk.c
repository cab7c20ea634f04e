/* walk.c: running a walk, and the tokens that it leaves for data and names. */
#include "shape/walk.h"

#include "syntax/map.h"

Survey *hyi_new_survey(Context *ctx)
{
    Survey *survey = NEW_CLEARED(ctx, T_PRIVATE, Survey);

    survey->unit = hyi_new_unit(ctx, UNIT_PROGRAM, DIALECT_R7RS);
    survey->locals = hyi_table_new(ctx);
    survey->placeholders = hyi_table_new(ctx);
    survey->tried = hyi_table_new(ctx);
    return survey;
}

Walk *hyi_new_walk(Context *ctx, Survey *survey, bool is_traced)
{
    Walk *walk = NEW_CLEARED(ctx, T_WALK, Walk);

    walk->survey = survey;
    walk->is_traced = is_traced;
    return walk;
}

void hyi_run_walk(Context *ctx, Walk *walk, Step *step, Value form, Scope *scope)
{
    const Survey *survey = walk->survey;
    Guard *recovery = ctx->recovery;
    Value shape, unused;

    push(ctx, walk);
    ctx->recovery = NULL; /* the caller goes on only if the walk succeeds, even in hy_check() */
    hyi_run_step(ctx, step, form, scope, walk);
    ctx->recovery = recovery;
    pop(ctx);
    if (survey->shapeless)
        hyi_fail(ctx, HY_ERR_SYNTAX, survey->shapeless,
                 "cannot tell: the macro %s has no shape; shaped-rules would give it one",
                 spelling(survey->shapeless));
    for (size_t cursor = 0; hyi_table_next(survey->tried, &cursor, &shape, &unused);)
        if (!survey->has_doubts)
            clear_flag(shape, SHAPE_DOUBTFUL | (survey->newest ? 0 : SHAPE_UNCONFIRMED));
}

/* ---- Tokens ---- */

void hyi_trace(Context *ctx, const Task *task, TokenKind kind, Value value, Value syntax)
{
    Survey *survey = walk_of(task)->survey;
    Position place = position_of(syntax) ? position_of(syntax) : task->place;

    if (!walk_of(task)->is_traced)
        return;
    TraceToken *token = NEW(ctx, T_PRIVATE, TraceToken);
    *token = (TraceToken){token->header | header_at(place), NULL, value, syntax, kind};
    *(survey->last ? &survey->last->next : &survey->first) = token;
    survey->last = token;
}

static void trace_opening(Context *ctx, Task *task)
{
    hyi_trace(ctx, task, TOKEN_OPEN, V_NIL, task->form);
}

static void trace_closing(Context *ctx, Task *task)
{
    hyi_trace(ctx, task, TOKEN_CLOSE, task->form, V_NIL);
}

void hyi_open_later(Context *ctx, const Task *task)
{
    walk_later(ctx, task, trace_opening, task->form);
}

void hyi_open_use_later(Context *ctx, const Task *task)
{
    hyi_open_later(ctx, task);
    walk_later(ctx, task, hyi_walk_keyword, car(task->form));
}

void hyi_close_later(Context *ctx, const Task *task, Value kind)
{
    walk_later(ctx, task, trace_closing, kind);
}

/* The slot of the task is the way in which a placeholder would be used. */
static Value plain_leaf(Context *ctx, Value leaf, void *data)
{
    const Task *task = data;
    const Placeholder *placeholder = hyi_meet_placeholder(ctx, task, leaf, (unsigned)task->slot);

    if (!placeholder)
        return plain_atom(leaf);
    hyi_trace(ctx, task, TOKEN_BOUND, (Value)placeholder, leaf);
    return V_EOF;
}

void hyi_trace_datum(Context *ctx, Task *task, unsigned way)
{
    task->slot = way;
    move_to(task, task->form);
    Value datum = hyi_map(ctx, task->form, &(Mapping){.leaf = plain_leaf, .data = task});
    hyi_trace(ctx, task, TOKEN_DATUM, datum, task->form);
}

void hyi_walk_datum(Context *ctx, Task *task)
{
    hyi_trace_datum(ctx, task, ROLE_DATUM);
}

/* ---- Names ---- */

static void trace_meaning(Context *ctx, const Task *task, Value meaning, TokenKind if_outside)
{
    Value local = hyi_table_get(walk_of(task)->survey->locals, meaning);

    if (local == V_FALSE && !walk_of(task)->rule)
        hyi_fail(ctx, HY_ERR_SYNTAX, task->form,
                 "cannot tell which %s this is: it is used before a definition that hides another",
                 spelling(task->form));
    hyi_trace(ctx, task, local ? TOKEN_BOUND : if_outside, meaning, task->form);
}

void hyi_trace_name(Context *ctx, const Task *task, TokenKind if_outside)
{
    Placeholder *placeholder = hyi_placeholder_of(ctx, walk_of(task), task->form);

    trace_meaning(ctx, task, placeholder ? placeholder : denotation(ctx, task->form, task->scope),
                  if_outside);
}

void hyi_walk_name(Context *ctx, Task *task)
{
    hyi_trace_name(ctx, task, TOKEN_SYNTAX);
}

/* NULL unless `form` is a shaped-rules. */
static Keyword *anonymous_keyword(Context *ctx, const Task *task, Value form)
{
    if (peculiarity(ctx, keyword_of(resolve_head(ctx, form, task->scope))) != PECULIAR_SHAPED_RULES)
        return NULL;
    return new_keyword(ctx, task->scope, hyi_transform_by_shape,
                       hyi_compile_shape(ctx, form, task->scope));
}

Keyword *hyi_walked_keyword(Context *ctx, const Task *task, Value syntax)
{
    const Placeholder *placeholder = hyi_placeholder_of(ctx, walk_of(task), syntax);

    if (placeholder)
        return placeholder->keyword;
    if (is_pair(syntax))
        return anonymous_keyword(ctx, task, syntax);
    return keyword_as_head(ctx, syntax, task->scope);
}

static void walk_anonymous_macro(Context *ctx, Task *task)
{
    move_to(task, task->form);
    hyi_check_inner_rules(ctx, task, task->form);
    go_on(task, hyi_walk_local_shape, hyi_compile_shape(ctx, task->form, task->scope), NULL, 0);
}

void hyi_walk_keyword(Context *ctx, Task *task)
{
    if (is_pair(task->form)) {
        walk_anonymous_macro(ctx, task);
        return;
    }
    Placeholder *placeholder = hyi_meet_placeholder(ctx, task, task->form, WAY_MACRO);
    trace_meaning(ctx, task,
                  placeholder ? (Value)placeholder : hyi_walked_keyword(ctx, task, task->form),
                  TOKEN_SYNTAX);
}

Value hyi_own_meaning(Context *ctx, const Task *task, Value identifier, Value meaning)
{
    const Survey *survey = walk_of(task)->survey;

    if (!meaning)
        meaning = new_variable(ctx, survey->unit, symbol_of(identifier), task->scope->stage);
    set_position(meaning, position_of(identifier));
    hyi_table_put(ctx, survey->locals, meaning, V_TRUE);
    return meaning;
}
