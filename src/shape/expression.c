/* expression.c: walking expressions. */
#include "forms/quasiquote.h"
#include "host/form.h"
#include "shape/walk.h"

/* A form with no pattern variable in it cannot make a template differ from its shape. */
static void meet_shapeless(Context *ctx, const Task *task, Value name)
{
    const Walk *walk = walk_of(task);
    const Placeholder *placeholder = hyi_find_placeholder(ctx, walk, task->form);

    if (placeholder || walk->is_traced)
        hyi_fail_at(ctx, HY_ERR_SYNTAX, task->place, "cannot tell%s%s: the macro %s has no shape",
                    placeholder ? " what becomes of " : "",
                    placeholder ? spelling(placeholder->identifier) : "", spelling(name));
}

/* `else` and its like are traced as if they were variables, so that clauses need no more. */
void hyi_walk_reference(Context *ctx, Task *task)
{
    Keyword *keyword = hyi_meet_placeholder(ctx, task, task->form, ROLE_REFERENCE)
                           ? NULL
                           : keyword_of(resolve(ctx, task->form, task->scope));

    if (!keyword || is_only_a_part(keyword))
        hyi_trace_name(ctx, task, keyword ? TOKEN_SYNTAX : TOKEN_FREE);
    else if (hyi_shape_of(ctx, keyword) || host_form_of(keyword))
        hyi_fail_at(ctx, HY_ERR_SYNTAX, task->place, "%s is a keyword, not a variable",
                    spelling(task->form));
    else
        meet_shapeless(ctx, task, task->form);
}

/* Push a step for each of `forms`, and one for the end of the list. */
static void operands_later(Context *ctx, const Task *task, Step *step, Value forms)
{
    for (; forms != V_NIL; forms = cdr(forms))
        walk_later(ctx, task, step, car(forms));
    hyi_close_later(ctx, task, V_NIL);
}

/* A step. The slot is twice the level of quasiquotes, and 1 more for the rest of a list. */
static void walk_quasiquoted(Context *ctx, Task *task)
{
    Value form = task->form;
    size_t level = task->slot / 2, base = ctx->task_count;

    move_to(task, form);
    if (!hyi_may_need_rebuilding(ctx, task, form)) {
        hyi_trace_datum(ctx, task, WAY_QUASIQUOTED);
        return;
    }
    Auxiliary auxiliary = hyi_quasi_auxiliary(ctx, task, form, task->slot % 2);
    if (auxiliary)
        level = auxiliary == AUX_QUASIQUOTE ? level + 1 : level - 1;
    hyi_open_later(ctx, task);
    if (is_vector(form)) {
        for (size_t i = 0; i < ((Array *)form)->length; i++)
            later(ctx, task, walk_quasiquoted, ((Array *)form)->items[i], NULL, 2 * level);
        hyi_close_later(ctx, task, V_TRUE);
    } else if (level == 0) {
        walk_later(ctx, task, hyi_walk_name, car(form));
        operands_later(ctx, task, hyi_walk_expression, cdr(form));
    } else {
        later(ctx, task, walk_quasiquoted, car(form), NULL, 2 * level);
        later(ctx, task, walk_quasiquoted, cdr(form), NULL, 2 * level + 1);
    }
    hyi_reverse_tasks(ctx, base);
}

static void shaped_use_later(Context *ctx, const Task *task, Keyword *keyword)
{
    ShapedUse use = hyi_fit_use(ctx, task, keyword);

    for (Value rest = use.parts; rest != V_NIL; rest = cdr(rest))
        if (((FormPart *)car(rest))->role->kind == ROLE_DEFINITION)
            hyi_fail_at(ctx, HY_ERR_SYNTAX, task->place,
                        "this %s is a definition, but stands where an expression must",
                        is_pair(car(task->form)) ? "use" : spelling(car(task->form)));
    if (use.node)
        hyi_use_later(ctx, task, &use);
    else
        hyi_misfit(ctx, task);
}

static void keyword_use_later(Context *ctx, Task *task, Keyword *keyword)
{
    Shape *shape = hyi_shape_of(ctx, keyword);
    Peculiar peculiar = shape ? shape->peculiar : PECULIAR_NONE;
    size_t length = peculiar ? list_length(ctx, task->form) : 0;

    if (!shape && !host_form_of(keyword)) {
        meet_shapeless(ctx, task, car(task->form));
    } else if (!peculiar) {
        shaped_use_later(ctx, task, keyword);
        hyi_confirm_later(ctx, task, shape);
    } else if (peculiar >= PECULIAR_LET_SYNTAX) {
        hyi_walk_local_macros(ctx, task, peculiar);
    } else if (peculiar == PECULIAR_BEGIN && length != NOT_A_LIST) {
        hyi_open_use_later(ctx, task);
        operands_later(ctx, task, hyi_walk_expression, cdr(task->form));
    } else if (peculiar == PECULIAR_QUASIQUOTE && length == 2) {
        hyi_open_use_later(ctx, task);
        later(ctx, task, walk_quasiquoted, cadr(task->form), NULL, 2);
    } else {
        hyi_misfit(ctx, task);
    }
}

/* Whether the head of task->form may yet become a macro that has a shape. */
static bool is_not_defined_yet(Context *ctx, const Task *task, const Keyword *keyword)
{
    if (keyword)
        return keyword->transform && !keyword->data;
    if (!head_identifier(task->form) || hyi_placeholder_of(ctx, walk_of(task), car(task->form)))
        return false;
    const Binding *binding = resolve_head(ctx, task->form, task->scope);
    return !binding || has_flag(binding, BINDING_IMPLICIT);
}

void hyi_walk_expression(Context *ctx, Task *task)
{
    Survey *survey = walk_of(task)->survey;
    Value form = task->form;
    size_t base = ctx->task_count;

    move_to(task, form);
    if (!is_pair(form)) {
        task->step = is_identifier(form) ? hyi_walk_reference : hyi_walk_datum;
        return;
    }
    Keyword *keyword = hyi_walked_keyword(ctx, task, car(form));
    if (survey->newest && is_not_defined_yet(ctx, task, keyword)) {
        survey->has_doubts = true;
    } else if (keyword) {
        keyword_use_later(ctx, task, keyword);
    } else if (list_length(ctx, form) == NOT_A_LIST) {
        hyi_misfit(ctx, task);
    } else {
        hyi_open_later(ctx, task);
        walk_later(ctx, task, hyi_walk_expression, hyi_operator_name(ctx, car(form), task->scope));
        operands_later(ctx, task, hyi_walk_expression, cdr(form));
    }
    hyi_reverse_tasks(ctx, base);
}
