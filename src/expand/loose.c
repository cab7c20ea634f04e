/*
 * loose.c: definitions where the standards want an expression.
 *
 * In an interpreter such as Elk, (when ready (define x 1)) defines x in the body around it. So the
 * first pass looks into the branches of each conditional, without expanding any macro, and defines
 * those names in its body. The second pass then takes each such definition for an assignment.
 */
#include "expand/loose.h"

#include "expand/body.h"
#include "expand/expression.h"
#include "expand/reference.h"

void hyi_clause_body(Context *ctx, Task *task)
{
    if (!host_allows(ctx, ALLOW_INNER_BODIES) || host_allows(ctx, ALLOW_CONDITIONAL_DEFINITIONS)) {
        hyi_sequence(ctx, task);
        return;
    }
    task->scope = new_scope(ctx, task->scope);
    hyi_body(ctx, task);
}

/* NULL unless `form`, a use of `keyword`, is a define with a name. */
static Value name_in_definition(Context *ctx, Value form, const Keyword *keyword, Scope *scope)
{
    if (keyword->spec->define != hyi_scan_define || !is_pair(cdr(form)))
        return NULL;
    Value target = cadr(form);
    Value name = is_pair(target) ? hyi_procedure_name(ctx, car(target), scope) : target;
    return is_identifier(name) ? name : NULL;
}

/* The variable that `scope` itself has under `name`, by a definition or as a formal; or NULL. */
static Variable *own_variable(const Scope *scope, Value name)
{
    const Binding *binding = own_binding(scope, name);

    return binding && !has_flag(binding, BINDING_IMPORTED | BINDING_IMPLICIT) ? variable_of(binding)
                                                                              : NULL;
}

static bool is_top_of_script(const Task *task)
{
    return !task->scope->parent && unit_of(task)->kind == UNIT_SCRIPT;
}

/* A script's new global gets no first value, as the host may have one. An import keeps its own. */
static bool declare_branch_variable(Context *ctx, Task *task, Value name)
{
    const Binding *old = own_binding(body_of(task)->scope, name);
    Variable *import = old && has_flag(old, BINDING_IMPORTED) ? variable_of(old) : NULL;

    if (own_variable(body_of(task)->scope, name))
        return true;
    if (!hyi_may_define(ctx, task, name, false))
        return false;
    Variable *variable = hyi_define_variable(ctx, task, name);
    if (is_top_of_script(task) && !import)
        return true;
    Node *value = import ? new_reference(ctx, task->place, import)
                         : new_constant(ctx, task->place, V_UNSPECIFIED);
    later(ctx, task, hyi_skip, NULL, new_definition(ctx, task->place, variable, value), 0);
    return true;
}

static void push_branches(Context *ctx, Value forms)
{
    if (list_length(ctx, forms) != NOT_A_LIST)
        for (; forms != V_NIL; forms = cdr(forms))
            push(ctx, car(forms));
}

/* Whether the expansion of this clause of a cond binds a temporary around the later ones. */
static bool saves_its_test(Context *ctx, Value clause, Scope *scope)
{
    return !is_pair(cdr(clause)) || auxiliary_of(ctx, cadr(clause), scope) == AUX_ARROW;
}

static void push_clause_branches(Context *ctx, const Task *task, Value clauses)
{
    for (; clauses != V_NIL && is_pair(car(clauses)); clauses = cdr(clauses)) {
        if (is_top_of_script(task) && saves_its_test(ctx, car(clauses), task->scope))
            return;
        push_branches(ctx, cdr(car(clauses)));
    }
}

/* A script's definition stays one, so it cannot lie in the lambda that binds a temporary. */
static void push_branches_of(Context *ctx, const Task *task, Value form, const Keyword *keyword)
{
    static const char plain[][8] = {"if", "when", "unless", "begin", "and"};

    for (size_t i = 0; i < COUNT_OF(plain); i++)
        if (is_form_called(keyword, plain[i]))
            push_branches(ctx, cdr(form));
    if (is_form_called(keyword, "cond"))
        push_clause_branches(ctx, task, cdr(form));
    if (is_top_of_script(task))
        return;
    if (is_form_called(keyword, "or"))
        push_branches(ctx, cdr(form));
    if (is_form_called(keyword, "case") && cdr(form) != V_NIL)
        push_clause_branches(ctx, task, cddr(form));
}

bool hyi_declare_branch_definitions(Context *ctx, Task *task)
{
    size_t base = ctx->stack.top;

    for (push(ctx, task->form); ctx->stack.top > base;) {
        Value form = pop(ctx);
        const Keyword *keyword = keyword_of(resolve_head(ctx, form, task->scope));

        spend(ctx, 1);
        if (!keyword || !keyword->spec || list_length(ctx, form) == NOT_A_LIST)
            continue;
        Value name = name_in_definition(ctx, form, keyword, task->scope);
        if (!name) {
            push_branches_of(ctx, task, form, keyword);
        } else if (!declare_branch_variable(ctx, task, name)) {
            ctx->stack.top = base;
            return false;
        }
    }
    return true;
}

bool hyi_define_in_branch(Context *ctx, Task *task, const Keyword *keyword)
{
    Value name = host_allows(ctx, ALLOW_CONDITIONAL_DEFINITIONS)
                     ? name_in_definition(ctx, task->form, keyword, task->scope)
                     : NULL;
    Variable *variable = name ? own_variable(task->scope, name) : NULL;

    if (!variable)
        return false;
    check_operands(ctx, task, keyword->spec);
    hyi_check_definition(ctx, task);
    bool may_be_undefined = is_top_of_script(task) && !variable->global->definition;
    variable = hyi_assigned_variable(ctx, task, name, own_binding(task->scope, name));
    Node *node = deliver_new(ctx, task, may_be_undefined ? HY_CORE_DEFINE : HY_CORE_SET, 1);
    node->data = variable;
    go_on(task, hyi_definition_value, task->form, node, 0);
    return true;
}
