/* shaped.c: the transformer shaped-rules, and the check of each use. */
#include "expand/use.h"
#include "macro/systems.h"
#include "shape/walk.h"
#include "syntax/writer.h"

/* A step: the form is a Shape. */
static void confirm_shape(Context *ctx, Task *task)
{
    hyi_confirm_later(ctx, task, task->form);
}

/* What one pattern variable matched, while it is being checked. */
typedef struct NameCheck {
    const Task *task;
    const Role *role;
    Shape *macro;
    Scope *group; /* the names so far, if they must differ */
} NameCheck;

static void check_operand_name(Context *ctx, const NameCheck *check, Value name)
{
    const Task *task = check->task;
    const char *macro = task->backtrace->macro->text;

    if (name == V_NIL && has_flag(check->role, ROLE_AFTER_DOT))
        return;
    if (!is_identifier(name) && !(check->macro && is_pair(name)))
        hyi_fail(ctx, HY_ERR_SYNTAX, name, "%s needs an identifier for its %s, but found %s", macro,
                 spelling(check->role->variable->identifier), hyi_show(ctx, name));
    if (check->group && !enter_new_name(ctx, check->group, name, V_TRUE))
        hyi_fail(ctx, HY_ERR_SYNTAX, name, "%s is bound twice in this %s", spelling(name), macro);
    if (check->macro)
        hyi_run_walk(ctx, hyi_new_walk(ctx, hyi_new_survey(ctx), false), hyi_walk_macro_operand,
                     cons(ctx, name, check->macro), task->scope);
}

/* The stack has what is left of each list around `match`, so its height tells the depth. */
static void check_operand_names(Context *ctx, NameCheck *check, Value match)
{
    const Role *role = check->role;
    bool has_groups = role->kind == ROLE_BINDER && !has_flag(role, ROLE_SEQUENTIAL) &&
                      role->level < role->variable->depth;
    size_t base = ctx->stack.top;

    for (;;) {
        size_t depth = ctx->stack.top - base;
        spend(ctx, 1);
        if (has_groups && depth == role->level)
            check->group = new_scope(ctx, check->task->scope);
        if (depth == role->variable->depth)
            check_operand_name(ctx, check, match);
        else
            push(ctx, match);
        while (ctx->stack.top > base && ctx->stack.items[ctx->stack.top - 1] == V_NIL)
            pop(ctx);
        if (ctx->stack.top == base)
            return;
        Value rest = pop(ctx);
        match = car(rest);
        push(ctx, cdr(rest));
    }
}

/* A name for the macro that `form`, a shaped-rules, is. Its first use checks its templates. */
static Value name_anonymous_macro(Context *ctx, Value form, Scope *scope)
{
    Shape *shape = hyi_compile_shape(ctx, form, scope);

    set_flag(shape, SHAPE_UNCONFIRMED);
    return hyi_pin_meaning(ctx, hyi_operator_name(ctx, car(form), scope), scope,
                           new_keyword(ctx, scope, hyi_transform_by_shape, shape));
}

/*
 * Only names are looked at, so that a macro which recurs on its other operands stays linear. For
 * that reason too, an anonymous macro is passed on by name.
 */
static void check_shaped_use(Context *ctx, const Task *task, const ShapeRule *rule, size_t slots)
{
    for (size_t slot = 0; slot < rule->macros->length; slot++) {
        NameCheck check = {task, rule->form->roles->items[slot], rule->macros->items[slot], NULL};
        if (takes_identifier(check.role))
            check_operand_names(ctx, &check, ctx->stack.items[slots + slot]);
        Value operand = ctx->stack.items[slots + slot];
        if (check.macro && check.role->variable->depth == 0 && is_pair(operand)) {
            operand = name_anonymous_macro(ctx, operand, task->scope);
            ctx->stack.items[slots + slot] = operand;
        }
    }
}

Value hyi_transform_by_shape(Context *ctx, Task *task, Keyword *keyword)
{
    Shape *shape = keyword->data;
    Pattern *tried = NULL;
    size_t base = ctx->stack.top;

    if (has_flag(shape, SHAPE_UNCONFIRMED))
        hyi_run_walk(ctx, hyi_new_walk(ctx, hyi_new_survey(ctx), false), confirm_shape, shape,
                     task->scope);
    for (Value rules = shape->rules; rules != V_NIL; rules = cdr(rules)) {
        const ShapeRule *rule = car(rules);
        if (hyi_match(ctx, rule->form->pattern, task->form, task->scope)) {
            check_shaped_use(ctx, task, rule, base);
            note_rule(ctx, rule->form->pattern);
            return hyi_fill(ctx, rule->form->pattern->template, base, &(Renamer){0},
                            FROZEN | SETTLED);
        }
        rule->form->pattern->earlier = tried;
        tried = rule->form->pattern;
    }
    hyi_fail_no_rule(ctx, task, tried);
}

/* The macro has its shape before its templates are checked, so that they can use it. */
static void specify_shaped_rules(Context *ctx, Task *task)
{
    Keyword *keyword = specified_keyword(task);
    Scope *scope = new_scope(ctx, task->scope);
    Survey *survey = hyi_new_survey(ctx);

    scope->stage = keyword->scope->stage;
    keyword->data = survey->newest = hyi_compile_shape(ctx, task->form, scope);
    keyword->transform = hyi_transform_by_shape;
    set_flag(survey->newest, SHAPE_UNCONFIRMED | SHAPE_DOUBTFUL);
    hyi_run_walk(ctx, hyi_new_walk(ctx, survey, false), confirm_shape, survey->newest, scope);
}

static void name_shaped_operator(Context *ctx, Task *task)
{
    Value form = task->form;

    task->place = place_of(task, form);
    task->form =
        cons_with(ctx, FROZEN | SETTLED | (header_of(form) & INSERTED) | position_bits(form),
                  name_anonymous_macro(ctx, car(form), task->scope), cdr(form));
}

const FormSpec hyi_shape_forms[] = {
    {"shaped-rules", "[ellipsis] (literal ...) (pattern (role ...) template) ...", 1, MANY,
     .specify = specify_shaped_rules, .operate = name_shaped_operator},
    {0},
};
