/* use.c: walking the use of a keyword, part by part, as its shape says. */
#include "host/form.h"
#include "shape/walk.h"
#include "syntax/spelling.h"
#include "syntax/writer.h"

/* The standard shapes have two namespaces of their own: see src/scheme/syntax/shapes.scm. */
Value hyi_walked_name(Context *ctx, const Task *task, const FormPart *part, Value identifier)
{
    Value space = part->role->space;

    if (!space)
        return identifier;
    if (is_spelled(space, "%operator"))
        return hyi_operator_name(ctx, identifier, task->scope);
    if (is_spelled(space, "%procedure"))
        return hyi_procedure_name(ctx, identifier, task->scope);
    return hyi_in_space(ctx, identifier, hyi_space_called(ctx, space, HY_ERR_SYNTAX));
}

static void bind_walked_part(Context *ctx, const Task *task, const FormPart *member)
{
    Value name = hyi_walked_name(ctx, task, member, member->syntax);

    if (hyi_meet_placeholder(ctx, task, name, ROLE_BINDER))
        return;
    if (own_binding(task->scope, name))
        hyi_fail(ctx, HY_ERR_SYNTAX, name, "%s is bound twice", spelling(name));
    bind_identifier(ctx, task->scope, name, member->variable);
}

Scope *hyi_walked_scope(Context *ctx, const Task *task, const FormPart *part)
{
    return hyi_scope_of_part(ctx, task, part, bind_walked_part);
}

/* A step: the form is (FormPart . the Shape that it must have, or #f). */
static void walk_form_part(Context *ctx, Task *task)
{
    const FormPart *part = car(task->form);
    Value macro = cdr(task->form), syntax = part->syntax;
    RoleKind kind = part->role->kind;

    if (kind == ROLE_BINDER || kind == ROLE_DEFINITION) {
        Placeholder *placeholder = hyi_placeholder_of(ctx, walk_of(task), syntax);
        hyi_trace(ctx, task, TOKEN_BINDER, placeholder ? (Value)placeholder : part->variable,
                  syntax);
        return;
    }
    task->scope = hyi_walked_scope(ctx, task, part);
    if (macro != V_FALSE) {
        go_on(task, hyi_walk_macro_operand, cons(ctx, syntax, macro), NULL, 0);
    } else if (kind == ROLE_BODY) {
        task->scope = new_scope(ctx, task->scope);
        go_on(task, hyi_walk_body, syntax, NULL, 0);
    } else if (takes_identifier(part->role)) {
        move_to(task, syntax);
        go_on(task, hyi_walk_reference, hyi_walked_name(ctx, task, part, syntax), NULL, 0);
    } else {
        go_on(task, kind == ROLE_DATUM ? hyi_walk_datum : hyi_walk_expression, syntax, NULL, 0);
    }
}

/* What a literal, a constant or _ matched. A placeholder there is dropped, so it is not checked. */
static void walk_fixed_part(Context *ctx, Task *task)
{
    if (is_identifier(task->form))
        hyi_walk_name(ctx, task);
    else if (walk_of(task)->is_traced)
        hyi_trace_datum(ctx, task, WAY_DROPPED);
}

static void walk_node(Context *ctx, Task *task);

static void children_later(Context *ctx, const Task *task, const Node *node, size_t rule)
{
    for (size_t i = 0; i < child_count(node); i++) {
        Value child = node->children[i];
        walk_later(ctx, task, is_pair(child) ? walk_form_part : walk_node, child);
    }
    hyi_close_later(ctx, task, fixnum((intptr_t)(2 * rule + has_flag(node, NODE_DOTTED))));
}

static void walk_node(Context *ctx, Task *task)
{
    const Node *node = task->form;
    size_t base = ctx->task_count;

    move_to(task, node);
    if (node->kind == HY_CORE_DATUM) {
        go_on(task, walk_fixed_part, node->data, NULL, 0);
        return;
    }
    hyi_trace(ctx, task, TOKEN_OPEN, V_NIL, V_NIL);
    children_later(ctx, task, node, 0);
    hyi_reverse_tasks(ctx, base);
}

void hyi_use_later(Context *ctx, const Task *task, const ShapedUse *use)
{
    for (Value rest = use->parts; rest != V_NIL; rest = cdr(rest)) {
        FormPart *part = car(rest);
        Value macro = use->macros ? use->macros->items[part->role->variable->slot] : NULL;
        if (part->role->kind == ROLE_BINDER)
            part->variable = hyi_own_meaning(ctx, task, part->syntax, NULL);
        part->parent->children[part->slot] = cons(ctx, part, macro ? macro : V_FALSE);
    }
    hyi_open_use_later(ctx, task);
    children_later(ctx, task, use->node, use->rule);
}

static ShapedUse shaped_use(Value parsed, const Array *macros, size_t rule)
{
    return (ShapedUse){macros, parsed ? car(parsed) : NULL, parsed ? cdr(parsed) : V_NIL, rule};
}

ShapedUse hyi_fit_use(Context *ctx, const Task *task, Keyword *keyword)
{
    const HostForm *host = host_form_of(keyword);
    const Shape *shape = hyi_shape_of(ctx, keyword);
    size_t base = ctx->stack.top, count = 0;

    for (Value rules = host ? host->rules : V_NIL; rules != V_NIL; rules = cdr(rules), count++) {
        Value parsed = hyi_parse_use(ctx, task, car(rules));
        if (parsed)
            return shaped_use(parsed, NULL, count);
        hyi_check_opaque(ctx, task, ((FormRule *)car(rules))->pattern);
    }
    for (Value rules = shape ? shape->rules : V_NIL; rules != V_NIL; rules = cdr(rules), count++) {
        const ShapeRule *rule = car(rules);
        if (hyi_match(ctx, rule->form->pattern, task->form, task->scope)) {
            ctx->stack.top = base;
            return shaped_use(hyi_parse_use(ctx, task, rule->form), rule->macros, count);
        }
        hyi_check_opaque(ctx, task, rule->form->pattern);
    }
    return shaped_use(NULL, NULL, 0);
}

_Noreturn void hyi_fail_misfit(Context *ctx, Value form, Position place)
{
    hyi_fail_at(ctx, HY_ERR_SYNTAX, place, "cannot tell: %s does not fit the shape of %s",
                hyi_show(ctx, form),
                is_pair(form) && is_identifier(car(form)) ? spelling(car(form)) : "an expression");
}

void hyi_misfit(Context *ctx, const Task *task)
{
    Walk *walk = walk_of(task);

    if (!walk->rule)
        hyi_fail_misfit(ctx, task->form, task->place);
    walk->is_malformed = true;
    walk->misfit = task->form;
    walk->misfit_place = task->place;
}
