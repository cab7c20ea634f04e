/* form.c: expanding a use of one of the host's forms. */
#include "host/form.h"

#include "core/binder.h"
#include "emit/state.h"
#include "emit/target.h"
#include "expand/body.h"
#include "expand/expression.h"
#include "expand/reference.h"
#include "roles/parse.h"

typedef struct FormUse {
    Header header;
    const HostForm *form;
    const FormRule *rule; /* NULL if none applies */
    Node *node;
    Value parts; /* a list of FormParts */
} FormUse;
TRACED_THROUGH(FormUse, parts);

/* ---- Parts ---- */

/* The identifier of a part, in the namespace of its role. */
static Value name_of_part(Context *ctx, const FormPart *part)
{
    Value space = part->role->space;

    return space ? hyi_in_space(ctx, part->syntax, hyi_space_called(ctx, space, HY_ERR_TARGET))
                 : part->syntax;
}

static void bind_part(Context *ctx, const Task *task, const FormPart *member)
{
    hyi_bind_once(ctx, task, task->scope, name_of_part(ctx, member), member->variable);
}

/* A step: the owner is a FormPart that refers to a variable or assigns it. */
static void expand_named_part(Context *ctx, Task *task)
{
    const FormPart *part = owner_of(task, T_FORM_PART);
    Value name = name_of_part(ctx, part);

    if (part->role->space && hyi_space_of(ctx, symbol_of(name)) == operator_space(ctx))
        name = hyi_operator_name(ctx, part->syntax, task->scope);
    Binding *binding = resolve(ctx, name, task->scope);
    Variable *variable = part->role->kind == ROLE_ASSIGNMENT
                             ? hyi_assigned_variable(ctx, task, name, binding)
                             : referenced_variable(ctx, task, name, binding);
    deliver(task, new_reference(ctx, place_of(task, name), variable));
}

static void expand_part(Context *ctx, const Task *task, FormPart *part)
{
    RoleKind kind = part->role->kind;
    Node **destination = &part->parent->children[part->slot];

    if (kind == ROLE_BINDER) {
        *destination = new_form_binder(ctx, part->variable);
    } else if (kind == ROLE_DEFINITION) {
        *destination = new_binder(ctx, part->variable);
    } else if (kind == ROLE_DATUM) {
        *destination =
            new_node(ctx, HY_CORE_DATUM, place_of_operand(task, part->syntax), part->syntax, 0);
    } else {
        Scope *scope = hyi_scope_of_part(ctx, task, part, bind_part);
        Step *step = kind == ROLE_EXPRESSION ? hyi_expression
                     : kind == ROLE_BODY     ? hyi_body
                                             : expand_named_part;
        Task *next = later(ctx, task, step, part->syntax, part->parent, part->slot);
        next->scope = kind == ROLE_BODY ? new_scope(ctx, scope) : scope;
        next->owner = part;
    }
}

/* A step: the owner is the FormUse of task->form. */
static void expand_parts(Context *ctx, Task *task)
{
    const FormUse *use = owner_of(task, T_FORM_USE);
    size_t base = ctx->task_count;

    for (Value rest = use->parts; rest != V_NIL; rest = cdr(rest)) {
        FormPart *part = car(rest);
        if (part->role->kind != ROLE_BINDER)
            continue;
        part->variable = new_named_variable(ctx, task, name_of_part(ctx, part));
        set_flag(part->variable, has_flag(part->role, ROLE_FIXED) ? VARIABLE_FIXED : 0);
    }
    for (Value rest = use->parts; rest != V_NIL; rest = cdr(rest))
        expand_part(ctx, task, car(rest));
    hyi_reverse_tasks(ctx, base);
    if (ctx->emit->host->keeps_names || ctx->emit->host->has_fixed_binders)
        hyi_plan_scope_order(ctx, task, use->parts);
}

static void define_parts(Context *ctx, Task *task, FormUse *use)
{
    Scope *names = new_scope(ctx, task->scope);

    for (Value rest = use->parts; rest != V_NIL; rest = cdr(rest)) {
        const FormPart *part = car(rest);
        if (part->role->kind == ROLE_DEFINITION &&
            !hyi_may_define_once(ctx, task, names, name_of_part(ctx, part)))
            return;
    }
    for (Value rest = use->parts; rest != V_NIL; rest = cdr(rest)) {
        FormPart *part = car(rest);
        if (part->role->kind != ROLE_DEFINITION)
            continue;
        part->variable = hyi_define_variable(ctx, task, name_of_part(ctx, part));
        if (part->variable->global)
            part->variable->global->definition = use->node;
    }
    later(ctx, task, expand_parts, task->form, use->node, 0)->owner = use;
}

/* ---- Uses ---- */

/* Only the standard set! knows what to do with a macro in the place of its variable. */
static bool assigns_macro(Context *ctx, const Task *task, Value parts)
{
    for (; parts != V_NIL; parts = cdr(parts)) {
        const FormPart *part = car(parts);
        if (part->role->kind == ROLE_ASSIGNMENT &&
            keyword_of(resolve(ctx, name_of_part(ctx, part), task->scope)))
            return true;
    }
    return false;
}

/*
 * The use has no rule if the standard keyword is to expand it: where no rule fits, and in built-in
 * code and code for the evaluator, which are Scheme and not the host's language.
 */
static FormUse *match_host_form(Context *ctx, const Task *task)
{
    const HostForm *form = keyword_of(resolve_head(ctx, task->form, task->scope))->data;
    FormUse *use = NEW_CLEARED(ctx, T_FORM_USE, FormUse);

    use->form = form;
    bool is_for_evaluator = task->scope->stage > 0 && !host_evaluates(ctx);
    if (form->standard && (is_for_evaluator || unit_of(task)->kind == UNIT_SYSTEM))
        return use;
    if (is_for_evaluator)
        hyi_fail(ctx, HY_ERR_SYNTAX, task->form,
                 "a transformer cannot use %s, which only the host can run",
                 spelling(car(task->form)));
    for (Value rules = form->rules; rules != V_NIL; rules = cdr(rules)) {
        Value parsed = hyi_parse_use(ctx, task, car(rules));
        if (parsed && !(form->standard && assigns_macro(ctx, task, cdr(parsed)))) {
            ((Node *)car(parsed))->data = form->name;
            *use = (FormUse){use->header, form, car(rules), car(parsed), cdr(parsed)};
            return use;
        }
    }
    if (!form->standard)
        hyi_fail(ctx, HY_ERR_SYNTAX, task->form, "malformed %s; expected %s",
                 spelling(car(task->form)), form->usage->text);
    return use;
}

void hyi_expand_host_form(Context *ctx, Task *task)
{
    FormUse *use = match_host_form(ctx, task);

    if (!use->rule) {
        hyi_expand_keyword_use(ctx, task, use->form->standard);
        return;
    }
    if (use->rule->defines)
        hyi_fail_misplaced(ctx, task, &use->form->spec);
    deliver(task, use->node);
    task->owner = use;
    expand_parts(ctx, task);
}

void hyi_scan_host_form(Context *ctx, Task *task)
{
    FormUse *use = match_host_form(ctx, task);

    if (use->rule && use->rule->defines) {
        define_parts(ctx, task, use);
        return;
    }
    /* A begin may hold definitions, whatever the host makes of it as an expression. */
    Keyword *standard = use->form->standard;
    bool is_standard = !use->rule || (standard && standard->spec && standard->spec->define);
    hyi_scan_keyword_use(ctx, task, is_standard ? standard : NULL);
}
