/*
 * parameter.c: keywords whose transformers change: SRFI 139's syntax parameters and SRFI 72's
 * set-syntax!. Such a keyword's data is (setting . macro): the name of the setting that overrides
 * it in a region, and the macro that it stands for elsewhere. fluid-let-syntax and with-ellipsis
 * are here too, as they also change a meaning for a region.
 */
#include "expand/body.h"
#include "expand/undo.h"
#include "expand/use.h"
#include "macro/syntax_case.h"
#include "macro/systems.h"
#include "macro/transformer.h"
#include "scope/region.h"

static Keyword *macro_in_force(Context *ctx, const Keyword *parameter, Scope *scope)
{
    Keyword *macro = hyi_find_setting(ctx, scope, car(parameter->data));

    return macro ? macro : cdr(parameter->data);
}

/* The same use with a special form for its keyword. */
static Value use_of_special_form(Context *ctx, const Task *task, Keyword *special)
{
    Value model = hyi_operator_name(ctx, head_identifier(task->form), task->scope);
    Value head = hyi_pin_meaning(ctx, model, task->scope, special);

    return is_pair(task->form) ? cons_with(ctx, FROZEN | SETTLED, head, cdr(task->form)) : head;
}

static Value transform_parameter(Context *ctx, Task *task, Keyword *keyword)
{
    Keyword *macro = macro_in_force(ctx, keyword, task->scope);
    bool is_assignment =
        is_pair(task->form) && auxiliary_of(ctx, car(task->form), task->scope) == AUX_ASSIGN;

    if (is_assignment && !hyi_is_assignable(ctx, macro))
        hyi_fail(ctx, HY_ERR_SYNTAX, task->form, "the keyword %s cannot be used in this way here",
                 task->backtrace->macro->text);
    if (!macro->transform)
        return use_of_special_form(ctx, task, macro);
    enter(ctx);
    Value output = macro->transform(ctx, task, macro);
    leave(ctx);
    return output;
}

static void make_parameter_of(Context *ctx, Keyword *keyword, Keyword *macro)
{
    keyword->data = cons(ctx, hyi_uninterned(ctx, "", 0), macro);
    keyword->transform = transform_parameter;
    set_flag(keyword, KEYWORD_ASSIGNABLE);
}

/* A parameter that is given as a new meaning stands for what it means outside, as in (p p). */
static void freeze_parameter(Context *ctx, Task *task)
{
    Keyword *macro = specified_keyword(task);

    if (macro->transform == transform_parameter)
        *macro = *macro_in_force(ctx, macro, task->scope);
}

static const Binding *macro_binding(Context *ctx, const Task *task, Value name)
{
    const Binding *binding = resolve_noted(ctx, expect_identifier(ctx, task, name), task->scope);

    return keyword_of(binding)
               ? binding
               : resolve_noted(ctx, hyi_operator_name(ctx, name, task->scope), task->scope);
}

static void scan_define_parameter(Context *ctx, Task *task)
{
    Value name = cadr(task->form);

    if (!hyi_may_define(ctx, task, name, true))
        return;
    Keyword *keyword = hyi_new_macro(ctx, task->scope), *macro = hyi_new_macro(ctx, task->scope);
    make_parameter_of(ctx, keyword, macro);
    set_flag(keyword, hyi_symbolic_flag(ctx, caddr(task->form), task->scope));
    hyi_define(ctx, task, name, keyword);
    suspend(ctx, task);
    go_on(task, hyi_transformer, caddr(task->form), NULL, 0);
    task->owner = macro;
}

/* Make `name` stand for `macro` in `inner`. Returns a step for after its transformer, or NULL. */
typedef Step *Override(Context *ctx, const Task *task, Scope *inner, Value name, Keyword *macro);

/* Push the tasks for the transformers in task->form, and return the scope that has them. */
static Scope *override_keywords(Context *ctx, const Task *task, Override *override)
{
    Scope *inner = new_scope(ctx, task->scope);

    expect_list(ctx, task, cadr(task->form), 0, MANY);
    for (Value bindings = cadr(task->form); bindings != V_NIL; bindings = cdr(bindings)) {
        expect_list(ctx, task, car(bindings), 2, 2);
        Keyword *macro = hyi_new_macro(ctx, task->scope);
        Step *finish = override(ctx, task, inner, car(car(bindings)), macro);

        later(ctx, task, hyi_transformer, cadr(car(bindings)), NULL, 0)->owner = macro;
        if (finish)
            later(ctx, task, finish, car(car(bindings)), NULL, 0)->owner = macro;
    }
    return inner;
}

static Step *override_parameter(Context *ctx, const Task *task, Scope *inner, Value name,
                                Keyword *macro)
{
    const Keyword *keyword = keyword_of(macro_binding(ctx, task, name));

    if (!keyword || keyword->transform != transform_parameter)
        hyi_fail(ctx, HY_ERR_SYNTAX, name, "%s is not a syntax parameter", spelling(name));
    if (hyi_own_binding(inner, car(keyword->data), NULL))
        hyi_fail(ctx, HY_ERR_SYNTAX, name, "%s is parameterized twice", spelling(name));
    hyi_bind_setting(ctx, inner, car(keyword->data), macro);
    return freeze_parameter;
}

static void expand_parameterize_syntax(Context *ctx, Task *task)
{
    size_t base = ctx->task_count;

    task->scope = override_keywords(ctx, task, override_parameter);
    later(ctx, task, hyi_body, cddr(task->form), task->parent, task->slot);
    hyi_reverse_tasks(ctx, base);
}

/* ---- fluid-let-syntax: the same for any identifier, at a price for every lookup ---- */

static Step *override_fluidly(Context *ctx, const Task *task, Scope *inner, Value name,
                              Keyword *macro)
{
    const Binding *binding = macro_binding(ctx, task, name);
    Value rebound = denotation_of(binding, symbol_of(name));

    if (hyi_own_fluid_binding(ctx, inner, rebound))
        hyi_fail(ctx, HY_ERR_SYNTAX, name, "%s is bound twice in this %s", spelling(name),
                 spelling(car(task->form)));
    hyi_bind_fluidly(ctx, inner, rebound, macro);
    set_flag(symbol_of(name), SYMBOL_NAMED_KEYWORD);
    return NULL;
}

static void expand_fluid_let_syntax(Context *ctx, Task *task)
{
    size_t base = ctx->task_count;

    task->scope = new_scope(ctx, override_keywords(ctx, task, override_fluidly));
    later(ctx, task, hyi_body, cddr(task->form), task->parent, task->slot);
    hyi_reverse_tasks(ctx, base);
}

/* ---- set-syntax! ---- */

/* The form is the keyword, and the owner its new macro. */
static void replace_macro(Context *ctx, Task *task)
{
    Pair *data = ((Keyword *)task->form)->data;

    freeze_parameter(ctx, task);
    hyi_save_field(ctx, data, &data->cdr);
    data->cdr = specified_keyword(task);
}

/* A macro becomes a parameter when it is first assigned. */
static Keyword *assigned_keyword(Context *ctx, const Task *task)
{
    Value name = cadr(task->form);
    const Binding *binding = macro_binding(ctx, task, name);
    Keyword *keyword = keyword_of(binding);

    if (!keyword || !keyword->transform || keyword->scope->top->unit->kind == UNIT_SYSTEM)
        hyi_fail(ctx, HY_ERR_SYNTAX, name, "%s is not a macro that can be assigned",
                 spelling(name));
    if (has_flag(binding, BINDING_IMPORTED))
        hyi_fail(ctx, HY_ERR_SYNTAX, name, "cannot assign to %s: it is imported", spelling(name));
    if (keyword->transform != transform_parameter) {
        Keyword *macro = hyi_new_macro(ctx, keyword->scope);
        make_keyword_like(macro, keyword);
        make_parameter_of(ctx, keyword, macro);
    }
    return keyword;
}

static void assign_macro(Context *ctx, Task *task, Keyword *keyword)
{
    task->owner = hyi_new_macro(ctx, task->scope);
    later(ctx, task, replace_macro, keyword, NULL, 0);
    go_on(task, hyi_transformer, caddr(task->form), NULL, 0);
}

static void expand_set_syntax(Context *ctx, Task *task)
{
    deliver(task, new_constant(ctx, task->place, V_UNSPECIFIED));
    assign_macro(ctx, task, assigned_keyword(ctx, task));
}

/* The forms before it that wait for the second pass must still see the old macro. */
static void scan_set_syntax(Context *ctx, Task *task)
{
    Keyword *keyword = assigned_keyword(ctx, task);
    Symbol *setting = car(keyword->data);

    for (size_t i = ctx->task_count; i-- > body_of(task)->base;) {
        Task *item = &ctx->tasks[i];
        if (hyi_find_setting(ctx, item->scope, setting))
            break;
        spend(ctx, 1);
        item->scope = new_scope(ctx, item->scope);
        hyi_bind_setting(ctx, item->scope, setting, cdr(keyword->data));
    }
    suspend(ctx, task);
    assign_macro(ctx, task, keyword);
}

/* ---- with-ellipsis ---- */

static void enter_ellipsis(Context *ctx, Task *task)
{
    Value ellipsis = expect_identifier(ctx, task, cadr(task->form));

    task->scope = new_scope(ctx, task->scope);
    hyi_bind_setting(ctx, task->scope, hyi_symbol(ctx, ELLIPSIS_SETTING), ellipsis);
}

static void expand_with_ellipsis(Context *ctx, Task *task)
{
    if (cddr(task->form) == V_NIL)
        hyi_malformed(ctx, task, task->form);
    enter_ellipsis(ctx, task);
    go_on(task, hyi_body, cddr(task->form), task->parent, task->slot);
}

static void splice_with_ellipsis(Context *ctx, Task *task)
{
    enter_ellipsis(ctx, task);
    hyi_splice(ctx, task, cddr(task->form));
}

const FormSpec hyi_parameter_forms[] = {
    {"define-syntax-parameter", "keyword transformer", 2, 2, .define = scan_define_parameter},
    {"syntax-parameterize", "((keyword transformer) ...) body ...", 2, MANY,
     .expand = expand_parameterize_syntax},
    {"fluid-let-syntax", "((keyword transformer) ...) body ...", 2, MANY,
     .expand = expand_fluid_let_syntax},
    {"set-syntax!", "keyword transformer", 2, 2, .expand = expand_set_syntax,
     .define = scan_set_syntax},
    {"with-ellipsis", "ellipsis form ...", 1, MANY, .expand = expand_with_ellipsis,
     .define = splice_with_ellipsis},
    {0},
};
