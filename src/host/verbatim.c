/*
 * verbatim.c: the forms of a host that a built-in macro takes apart, as no roles could describe
 * them: whether a name in Chez Scheme's ftype-ref is a field or a variable depends on a type.
 *
 *     (%host-form KEYWORD PART ...)
 *     (%host-definition (NAME ...) KEYWORD PART ...)
 *
 * KEYWORD is a name of core/system.h, which the target must provide. A PART is (%operand
 * expression), (%defined NAME), a list of parts, or a datum.
 */
#include "expand/body.h"
#include "expand/expression.h"
#include "syntax/spelling.h"

static void expand_verbatim_parts(Context *ctx, Task *task);

static void expand_verbatim_part(Context *ctx, Task *task)
{
    Value part = task->form;
    size_t length = is_pair(part) || part == V_NIL ? list_length(ctx, part) : NOT_A_LIST;

    if (length == NOT_A_LIST)
        deliver(task, new_node(ctx, HY_CORE_DATUM, task->place, part, 0));
    else if (length == 2 && begins_with(part, "%operand"))
        go_on(task, hyi_expression, cadr(part), task->parent, task->slot);
    else
        go_on(task, expand_verbatim_parts, part, deliver_new(ctx, task, HY_CORE_LIST, length), 0);
}

/* The form is a list of parts for consecutive slots. The owner is a table of the defined names. */
static void expand_verbatim_parts(Context *ctx, Task *task)
{
    if (task->form == V_NIL)
        return;
    Value part = car(task->form);
    const Binding *defined =
        begins_with(part, "%defined") && is_pair(cdr(part)) && is_identifier(cadr(part))
            ? own_binding(owner_of(task, T_SCOPE), cadr(part))
            : NULL;

    later(ctx, task, expand_verbatim_parts, cdr(task->form), task->parent, task->slot + 1);
    if (defined)
        deliver(task, new_binder(ctx, defined->meaning));
    else
        go_on(task, expand_verbatim_part, part, task->parent, task->slot);
}

static Node *new_verbatim_form(Context *ctx, const Task *task, Value use)
{
    Symbol *keyword = symbol_of(expect_identifier(ctx, task, car(use)));

    return new_node(ctx, HY_CORE_FORM, task->place, keyword, list_length(ctx, cdr(use)));
}

static void expand_verbatim_form(Context *ctx, Task *task)
{
    Node *form = deliver(task, new_verbatim_form(ctx, task, cdr(task->form)));

    task->owner = new_scope(ctx, task->scope);
    go_on(task, expand_verbatim_parts, cddr(task->form), form, 0);
}

static void scan_verbatim_definition(Context *ctx, Task *task)
{
    Scope *defined = new_scope(ctx, task->scope);
    Node *form = new_verbatim_form(ctx, task, cddr(task->form));

    expect_list(ctx, task, cadr(task->form), 0, MANY);
    for (Value names = cadr(task->form); names != V_NIL; names = cdr(names)) {
        Variable *variable =
            hyi_define_variable(ctx, task, expect_identifier(ctx, task, car(names)));
        if (variable->global)
            variable->global->definition = form;
        enter_new_name(ctx, defined, car(names), variable);
    }
    later(ctx, task, expand_verbatim_parts, cdddr(task->form), form, 0)->owner = defined;
}

const FormSpec hyi_verbatim_forms[] = {
    {"%host-form", "keyword part ...", 1, MANY, .expand = expand_verbatim_form},
    {"%host-definition", "(name ...) keyword part ...", 2, MANY,
     .define = scan_verbatim_definition},
    {0},
};
