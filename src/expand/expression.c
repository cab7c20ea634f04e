/* expression.c: constants, references, calls, and the forms quote, if, set! and begin. */
#include "expand/expression.h"

#include "base/text.h"
#include "expand/body.h"
#include "expand/loose.h"
#include "expand/reference.h"
#include "expand/state.h"
#include "expand/unbound.h"
#include "expand/unwrap.h"
#include "expand/use.h"
#include "syntax/extent.h"
#include "syntax/writer.h"

unsigned hyi_form_variant(Context *ctx, const Task *task)
{
    return keyword_as_head(ctx, car(task->form), task->scope)->spec->variant;
}

_Noreturn void hyi_malformed(Context *ctx, const Task *task, Value culprit)
{
    const Keyword *keyword = keyword_of(resolve_head(ctx, task->form, task->scope));
    const char *name = spelling(car(task->form));
    const char *usage = keyword && keyword->spec ? keyword->spec->usage : "...";

    hyi_blame_curly_quote(ctx, culprit);
    if (culprit == task->form)
        hyi_fail(ctx, HY_ERR_SYNTAX, culprit, "malformed %s; expected (%s %s)", name, name, usage);
    hyi_fail(ctx, HY_ERR_SYNTAX, hyi_culprit(ctx, culprit, task->form),
             "malformed %s at %s; expected (%s %s)", name, hyi_show(ctx, culprit), name, usage);
}

static Node *constant_at(Context *ctx, const Task *task, Position place, Value syntax)
{
    if (!task->backtrace || !is_object(syntax) || is_identifier(syntax))
        return new_constant(ctx, place, syntax);
    return new_made_constant(ctx, place, syntax, task->backtrace);
}

Node *hyi_quoted(Context *ctx, const Task *task, Value syntax)
{
    if (UNLIKELY(ctx->expand->has_wrappers))
        syntax = hyi_unwrap_closures(ctx, syntax);
    return constant_at(ctx, task, task->place, syntax);
}

static inline bool is_macro_binding(const Binding *binding)
{
    return keyword_of(binding) && keyword_of(binding)->transform;
}

static ALWAYS_INLINE Node *reference_node(Context *ctx, const Task *task, Value identifier,
                                          Binding *binding)
{
    return new_reference(ctx, place_of(task, identifier),
                         referenced_variable(ctx, task, identifier, binding));
}

/* The first element of `list`. */
static Node *self_evaluating(Context *ctx, const Task *task, Value list)
{
    Value form = car(list);

    if (has_type(form, T_NODE))
        return form;
    Node *constant = constant_at(ctx, task, place_of_constant(task, list), form);
    if (form == V_NIL && !host_allows(ctx, ALLOW_EMPTY_LIST))
        hyi_complain(ctx, HY_ERR_SYNTAX, constant,
                     "() is not an expression; the empty list is '()");
    return constant;
}

/* Expand what needs no task on the spot, as most operands do. */
static ALWAYS_INLINE void expand_operands(Context *ctx, Task *task, Value forms, Node *parent,
                                          size_t slot)
{
    for (; forms != V_NIL; forms = cdr(forms), slot++) {
        Value form = car(forms);

        if (is_fixnum(form)) {
            parent->children[slot] = new_constant(ctx, place_of_constant(task, forms), form);
            continue;
        }
        Binding *binding = is_identifier(form) ? resolve(ctx, form, task->scope) : NULL;
        if (is_pair(form) || UNLIKELY(is_macro_binding(binding))) {
            if (cdr(forms) != V_NIL)
                later(ctx, task, hyi_expressions, cdr(forms), parent, slot + 1);
            go_on(task, hyi_expression, form, parent, slot);
            return;
        }
        parent->children[slot] = is_identifier(form) ? reference_node(ctx, task, form, binding)
                                                     : self_evaluating(ctx, task, forms);
    }
}

static void expand_from(Context *ctx, Task *task, Value forms, Node *parent, size_t slot)
{
    expand_operands(ctx, task, forms, parent, slot);
}

void hyi_expressions(Context *ctx, Task *task)
{
    expand_from(ctx, task, task->form, task->parent, task->slot);
}

static ALWAYS_INLINE void expand_call(Context *ctx, Task *task, Binding *head)
{
    Value forms = task->form;
    size_t length = list_length(ctx, forms);

    if (length == NOT_A_LIST)
        hyi_fail(ctx, HY_ERR_SYNTAX, forms, "a call must be a proper list, and %s is not",
                 hyi_show(ctx, forms));
    Node *call = deliver_new(ctx, task, HY_CORE_CALL, length);
    Value name = head ? car(forms) : hyi_operator_name(ctx, car(forms), task->scope);
    bool is_named = head || is_identifier(name);
    if (is_named)
        call->children[0] = reference_node(ctx, task, name, head);
    expand_operands(ctx, task, is_named ? cdr(forms) : forms, call, is_named);
}

_Noreturn void hyi_fail_misplaced(Context *ctx, const Task *task, const FormSpec *spec)
{
    const char *name = spelling(car(task->form));

    if (spec->define)
        hyi_fail(ctx, HY_ERR_SYNTAX, task->form,
                 "%s cannot stand here: an expression is expected, not a definition", name);
    hyi_fail(ctx, HY_ERR_SYNTAX, task->form, "%s cannot stand here: it is only %s", name,
             spec->specify ? "a transformer" : "a part of other forms");
}

static inline void expand_keyword_use(Context *ctx, Task *task, Keyword *keyword)
{
    if (keyword->transform) {
        hyi_apply_macro_repeatedly(ctx, task, keyword);
        task->step = hyi_expression;
        return;
    }
    task->place = place_of(task, task->form);
    if (!keyword->spec->expand) {
        if (!hyi_define_in_branch(ctx, task, keyword))
            hyi_fail_misplaced(ctx, task, keyword->spec);
        return;
    }
    check_operands(ctx, task, keyword->spec);
    keyword->spec->expand(ctx, task);
}

void hyi_expand_keyword_use(Context *ctx, Task *task, Keyword *keyword)
{
    expand_keyword_use(ctx, task, keyword);
}

static ALWAYS_INLINE void expand_expression(Context *ctx, Task *task, Binding *head)
{
    Value form = task->form;
    Keyword *keyword = keyword_of(head);

    prefetch_around(form);
    if (keyword && (keyword->transform || is_pair(form))) {
        expand_keyword_use(ctx, task, keyword);
    } else if (!is_pair(form)) {
        deliver(task, is_identifier(form)
                          ? reference_node(ctx, task, form, head)
                          : self_evaluating(ctx, task, &(Pair){PAIR_LAYOUT, form, V_NIL}));
    } else if (!head && names_anonymous_operator(ctx, task)) {
        task->step = hyi_expression;
    } else {
        task->place = place_of(task, form);
        if (LIKELY(head) || task->scope->stage == 0 || !hyi_try_unknown_call(ctx, task))
            expand_call(ctx, task, head);
    }
}

void hyi_expression_with_head(Context *ctx, Task *task, Binding *head)
{
    expand_expression(ctx, task, head);
}

/*
 * Most steps go on with this one, which then needs no trip through hyi_run_task(). But hy_check()
 * recovers from one step at a time.
 */
void hyi_expression(Context *ctx, Task *task)
{
    for (;;) {
        expand_expression(ctx, task, resolve_head(ctx, task->form, task->scope));
        if (task->step != hyi_expression || collection_is_due(ctx) || ctx->check)
            return;
        task->step = NULL;
        spend(ctx, 2);
    }
}

void hyi_sequence(Context *ctx, Task *task)
{
    Value forms = task->form;

    if (cdr(forms) == V_NIL)
        expand_from(ctx, task, forms, task->parent, task->slot);
    else
        expand_from(ctx, task, forms,
                    deliver_new(ctx, task, HY_CORE_BEGIN, list_length(ctx, forms)), 0);
}

Node *hyi_deliver_let(Context *ctx, const Task *task, Variable *variable, Node *body)
{
    Node *call = deliver_new(ctx, task, HY_CORE_CALL, 2);

    call->children[0] = new_lambda(ctx, task->place, 1);
    clause_of_let(call)->children[0] = new_binder(ctx, variable);
    clause_of_let(call)->children[1] = body;
    return call;
}

static void expand_quote(Context *ctx, Task *task)
{
    deliver(task, hyi_quoted(ctx, task, cadr(task->form)));
}

static void expand_if(Context *ctx, Task *task)
{
    Node *node = deliver_new(ctx, task, HY_CORE_IF, cdddr(task->form) == V_NIL ? 2 : 3);

    expand_from(ctx, task, cdr(task->form), node, 0);
}

static void expand_assignment(Context *ctx, Task *task)
{
    Value target = expect_identifier(ctx, task, cadr(task->form));
    Binding *binding = resolve(ctx, target, task->scope);

    if (is_macro_binding(binding) && hyi_apply_assignment_macro(ctx, task)) {
        task->step = hyi_expression;
        return;
    }
    /* This may fail, and what a failure leaves of a tree has no node without its variable. */
    Variable *variable = hyi_assigned_variable(ctx, task, target, binding);
    Node *node = deliver_new(ctx, task, HY_CORE_SET, 1);
    node->data = variable;
    expand_from(ctx, task, cddr(task->form), node, 0);
}

static void expand_begin(Context *ctx, Task *task)
{
    if (cdr(task->form) == V_NIL)
        hyi_fail(ctx, HY_ERR_SYNTAX, task->form, "%s needs an expression here",
                 spelling(car(task->form)));
    task->form = cdr(task->form);
    hyi_sequence(ctx, task);
}

static void splice_begin(Context *ctx, Task *task)
{
    hyi_splice(ctx, task, cdr(task->form));
}

static void raise_syntax_error(Context *ctx, Task *task)
{
    Buffer *message = hyi_buffer_new(ctx);

    if (!is_string(cadr(task->form)))
        hyi_malformed(ctx, task, cadr(task->form));
    hyi_write(ctx, message, cadr(task->form), (Style){.display = true});
    for (Value rest = cddr(task->form); rest != V_NIL; rest = cdr(rest))
        hyi_add_format(ctx, message, " %s", hyi_show(ctx, car(rest)));
    hyi_fail(ctx, HY_ERR_SYNTAX, task->form, "%s", buffer_text(message));
}

const FormSpec hyi_expression_forms[] = {
    {"quote", "datum", 1, 1, .expand = expand_quote},
    {"if", "test consequent [alternative]", 2, 3, .expand = expand_if},
    {"set!", "variable expression", 2, 2, AUX_ASSIGN, .expand = expand_assignment},
    {"begin", "form ...", 0, MANY, .expand = expand_begin, .define = splice_begin},
    {"syntax-error", "\"message\" form ...", 1, MANY, .expand = raise_syntax_error,
     .define = raise_syntax_error},
    {0},
};
