/* definition.c: the form define, and the rules for what a body may define. */
#include "expand/body.h"
#include "expand/expression.h"
#include "expand/procedure.h"
#include "expand/reference.h"

/* Fail if the body of `task` has relied on `name` as a keyword, which R6RS forbids it to define. */
static void check_keyword_unused(Context *ctx, const Task *task, Value name)
{
    const Body *body = body_of(task);

    if (!has_flag(symbol_of(name), SYMBOL_NAMED_KEYWORD))
        return;
    const Binding *old = own_binding(body->scope, name);
    if (old && has_flag(old, BINDING_DEFINED))
        return; /* it is defined twice, which binding it will report */
    const Keyword *keyword = keyword_of(resolve(ctx, name, body->scope));
    if (keyword && keyword->used_in == body->serial && same_name(car(keyword->use), name))
        hyi_complain(ctx, HY_ERR_SYNTAX, name,
                     "cannot define %s: this body has already used it as a keyword",
                     spelling(name));
}

bool hyi_may_bind_in_body(Context *ctx, Task *task, Value name, bool as_keyword)
{
    (void)as_keyword;
    check_keyword_unused(ctx, task, name);
    return true;
}

void hyi_bind_in_body(Context *ctx, const Task *task, Value name, Value meaning)
{
    Scope *scope = body_of(task)->scope;
    const Binding *old = own_binding(scope, name);

    if (old && has_flag(old, BINDING_DEFINED))
        hyi_complain(ctx, HY_ERR_SYNTAX, name, "%s is defined twice", spelling(name));
    set_flag(hyi_bind(ctx, scope, symbol_of(name), mark_of(name)->colour, meaning),
             BINDING_DEFINED);
}

bool hyi_may_define(Context *ctx, Task *task, Value identifier, bool as_keyword)
{
    expect_identifier(ctx, task, identifier);
    if (as_keyword)
        identifier = hyi_operator_name(ctx, identifier, task->scope);
    return body_of(task)->kind->may_bind(ctx, task, identifier, as_keyword);
}

bool hyi_may_define_once(Context *ctx, Task *task, Scope *names, Value identifier)
{
    if (!enter_new_name(ctx, names, expect_identifier(ctx, task, identifier), V_TRUE))
        hyi_complain(ctx, HY_ERR_SYNTAX, identifier, "%s is defined twice", spelling(identifier));
    return hyi_may_define(ctx, task, identifier, false);
}

void hyi_define(Context *ctx, const Task *task, Value identifier, Value meaning)
{
    Value name = name_for_meaning(ctx, identifier, task->scope, meaning);

    note_binder(ctx, task, name, meaning);
    body_of(task)->kind->bind(ctx, task, name, meaning);
}

Variable *hyi_define_variable(Context *ctx, const Task *task, Value identifier)
{
    const BodyKind *kind = body_of(task)->kind;
    Variable *variable = kind->variable_for(ctx, task, identifier);

    note_binder(ctx, task, identifier, variable);
    kind->bind(ctx, task, identifier, variable);
    return variable;
}

/*
 * The first pass over a long body has pushed its items out of the cache. Forms are mostly made one
 * after another, so what lies between two of them is one of them.
 */
static ALWAYS_INLINE void prefetch_later_item(const Context *ctx)
{
    enum { ITEMS_AHEAD = 4, LINE_SIZE = 64, USUAL_SIZE = 6 * LINE_SIZE, LARGEST_SIZE = 16 << 10 };

    if (ctx->task_count < ITEMS_AHEAD)
        return;
    const Task *item = &ctx->tasks[ctx->task_count - ITEMS_AHEAD];
    uintptr_t start = (uintptr_t)item[1].form, size = (uintptr_t)item->form - start;

    PREFETCH(item->parent);
    for (uintptr_t end = start + (size < LARGEST_SIZE ? size : USUAL_SIZE); start < end + LINE_SIZE;
         start += LINE_SIZE)
        PREFETCH((const void *)start);
}

void hyi_definition_value(Context *ctx, Task *task)
{
    Value target = cadr(task->form), rest = cddr(task->form);

    prefetch_later_item(ctx);
    if (is_pair(target))
        hyi_expand_procedure(ctx, task, cdr(target), rest);
    else if (rest == V_NIL)
        deliver(task, new_constant(ctx, task->place, V_UNSPECIFIED));
    else
        go_on_to_element(task, hyi_expression, rest, task->parent, 0);
}

void hyi_check_definition(Context *ctx, const Task *task)
{
    Value rest = cddr(task->form);

    if (is_pair(cadr(task->form)) ? rest == V_NIL : rest != V_NIL && cdr(rest) != V_NIL)
        hyi_malformed(ctx, task, task->form);
}

void hyi_scan_define(Context *ctx, Task *task)
{
    Value target = cadr(task->form);
    Value name = is_pair(target) ? hyi_procedure_name(ctx, car(target), task->scope) : target;

    hyi_check_definition(ctx, task);
    if (hyi_may_define(ctx, task, name, false))
        body_of(task)->kind->define(ctx, task, name);
}

const FormSpec hyi_definition_forms[] = {
    {"define", "variable value) or (define (variable formal ...) body ...", 1, MANY,
     .define = hyi_scan_define},
    {0},
};
