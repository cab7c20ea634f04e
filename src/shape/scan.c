/*
 * scan.c: walking bodies, top levels and the definitions of macros.
 *
 * As in the expander, a first pass binds what a body defines and pushes the steps of the second.
 */
#include "expand/procedure.h"
#include "host/form.h"
#include "shape/walk.h"
#include "syntax/spelling.h"

typedef struct BodyScan {
    Scope *scope; /* where definitions go */
    bool is_top_level;
} BodyScan;

/* A step: the form is (identifier . meaning). */
static void trace_binder(Context *ctx, Task *task)
{
    hyi_trace(ctx, task, TOKEN_BINDER, cdr(task->form), car(task->form));
}

/* A step: from here on, the name of the global that is the form means it and no other. */
static void note_due(Context *ctx, Task *task)
{
    hyi_table_put(ctx, walk_of(task)->survey->locals, task->form, V_TRUE);
}

/* Returns what the name means: a top level may define a variable again. */
static Value define_walked_name(Context *ctx, const Task *task, const BodyScan *scan, Value name,
                                Keyword *keyword)
{
    const Binding *old = own_binding(scan->scope, name);

    if (old && scan->is_top_level && !keyword && !keyword_of(old))
        return old->meaning;
    if (old)
        hyi_fail(ctx, HY_ERR_SYNTAX, name, "%s%s is defined twice",
                 scan->is_top_level ? "cannot tell: " : "", spelling(name));
    Value meaning = hyi_own_meaning(ctx, task, name, keyword);
    if (scan->is_top_level && !is_unbound(resolve(ctx, name, scan->scope)))
        hyi_table_put(ctx, walk_of(task)->survey->locals, meaning, V_FALSE);
    bind_identifier(ctx, scan->scope, name, meaning);
    return meaning;
}

/* ---- Macros ---- */

void hyi_walk_local_shape(Context *ctx, Task *task)
{
    size_t base = ctx->task_count;

    hyi_try_templates(ctx, task, task->form, walk_of(task)->is_traced);
    hyi_reverse_tasks(ctx, base);
}

/* Push the steps for (name transformer), which stands in the task's scope, and fill `keyword`. */
static void transformer_later(Context *ctx, const Task *task, Value binding, Keyword *keyword)
{
    const Walk *walk = walk_of(task);
    Value form = cadr(binding);
    Keyword *head = hyi_walked_keyword(ctx, task, is_pair(form) ? car(form) : form);
    Position place = position_of(keyword);

    hyi_meet_placeholder(ctx, task, car(binding), WAY_KEYWORD_BINDER);
    walk_later(ctx, task, trace_binder, cons(ctx, car(binding), keyword));
    if (head && !is_pair(form)) {
        make_keyword_like(keyword, head);
        set_position(keyword, place);
        walk_later(ctx, task, hyi_walk_keyword, form);
        return;
    }
    hyi_check_inner_rules(ctx, task, form);
    if (peculiarity(ctx, head) == PECULIAR_SHAPED_RULES) {
        keyword->data = hyi_compile_shape(ctx, form, task->scope);
        keyword->transform = hyi_transform_by_shape;
        move_to(walk_later(ctx, task, hyi_walk_local_shape, keyword->data), form);
    } else if (walk->is_traced && !walk->survey->shapeless) {
        walk->survey->shapeless = car(binding);
    }
}

static bool is_keyword_binding(Context *ctx, Value binding)
{
    return list_length(ctx, binding) == 2 && is_identifier(car(binding));
}

static bool are_keyword_bindings(Context *ctx, Value form)
{
    size_t length = list_length(ctx, form);

    if (length == NOT_A_LIST || length < 2 || list_length(ctx, cadr(form)) == NOT_A_LIST)
        return false;
    for (Value rest = cadr(form); rest != V_NIL; rest = cdr(rest))
        if (!is_keyword_binding(ctx, car(rest)))
            return false;
    return true;
}

/* Push the steps for a let-syntax up to its body, and return the scope of that. */
static Scope *local_macros_later(Context *ctx, const Task *task, Peculiar peculiar)
{
    Scope *inner = new_scope(ctx, task->scope);
    Task home = *task;

    if (peculiar == PECULIAR_LETREC_SYNTAX || peculiar == PECULIAR_SPLICING_LETREC_SYNTAX)
        home.scope = inner;
    for (Value rest = cadr(task->form); rest != V_NIL; rest = cdr(rest))
        define_walked_name(ctx, task, &(BodyScan){inner, false},
                           hyi_operator_name(ctx, car(car(rest)), inner),
                           new_keyword(ctx, home.scope, NULL, NULL));
    hyi_open_use_later(ctx, task);
    for (Value rest = cadr(task->form); rest != V_NIL; rest = cdr(rest)) {
        const Binding *binding = own_binding(inner, hyi_operator_name(ctx, car(car(rest)), inner));
        transformer_later(ctx, &home, car(rest), binding->meaning);
    }
    hyi_close_later(ctx, task, V_FALSE);
    return inner;
}

void hyi_walk_local_macros(Context *ctx, Task *task, Peculiar peculiar)
{
    if (!are_keyword_bindings(ctx, task->form)) {
        hyi_misfit(ctx, task);
        return;
    }
    Scope *body = new_scope(ctx, local_macros_later(ctx, task, peculiar));
    walk_later(ctx, task, hyi_walk_body, cddr(task->form))->scope = body;
}

static void scan_walked_macro(Context *ctx, const Task *task, const BodyScan *scan)
{
    Keyword *keyword = new_keyword(ctx, task->scope, NULL, NULL);

    define_walked_name(ctx, task, scan, hyi_operator_name(ctx, cadr(task->form), task->scope),
                       keyword);
    hyi_open_use_later(ctx, task);
    walk_later(ctx, task, note_due, keyword);
    transformer_later(ctx, task, cdr(task->form), keyword);
}

/* ---- Bodies ---- */

/* A procedure is not called while it is being defined, so its own name in it means itself. */
static bool defines_procedure(Context *ctx, const Task *task, const FormPart *part)
{
    return part->role->space ? is_spelled(part->role->space, "%procedure")
                             : list_length(ctx, task->form) == 3 &&
                                   is_lambda_form(ctx, caddr(task->form), task->scope);
}

/* Returns whether task->form is a definition. */
static bool scan_walked_definition(Context *ctx, const Task *task, const BodyScan *scan,
                                   Keyword *keyword)
{
    ShapedUse use = hyi_fit_use(ctx, task, keyword);
    ListBuilder defined = EMPTY_LIST;
    Task in_body = *task;

    in_body.scope = scan->scope;
    for (Value rest = use.parts; rest != V_NIL; rest = cdr(rest)) {
        FormPart *part = car(rest);
        if (part->role->kind != ROLE_DEFINITION)
            continue;
        Value name = hyi_walked_name(ctx, task, part, part->syntax);
        Value placeholder = hyi_meet_placeholder(ctx, &in_body, name, ROLE_DEFINITION);
        part->variable = placeholder ? NULL : define_walked_name(ctx, task, scan, name, NULL);
        append_item(ctx, &defined, placeholder ? placeholder : part->variable);
        if (!placeholder && scan->is_top_level && defines_procedure(ctx, task, part))
            walk_later(ctx, task, note_due, part->variable);
    }
    if (defined.head == V_NIL)
        return false;
    hyi_use_later(ctx, task, &use);
    hyi_confirm_later(ctx, task, hyi_shape_of(ctx, keyword));
    for (Value rest = defined.head; scan->is_top_level && rest != V_NIL; rest = cdr(rest))
        walk_later(ctx, task, note_due, car(rest));
    return true;
}

static void walk_body_placeholder(Context *ctx, Task *task)
{
    hyi_meet_placeholder(ctx, task, task->form, ROLE_BODY);
    hyi_walk_name(ctx, task);
}

/* Returns the scope of the forms that task->form splices, which go to `*forms`; or NULL. */
static Scope *scan_walked_form(Context *ctx, const Task *task, const BodyScan *scan, Value *forms)
{
    Value form = task->form;
    const Placeholder *placeholder = hyi_placeholder_of(ctx, walk_of(task), form);
    Keyword *keyword = is_pair(form) ? hyi_walked_keyword(ctx, task, car(form)) : NULL;
    const Shape *shape = keyword ? hyi_shape_of(ctx, keyword) : NULL;
    Peculiar peculiar = shape ? shape->peculiar : PECULIAR_NONE;
    bool may_define = (shape && shape->defines) || (keyword && host_form_of(keyword));

    if (peculiar == PECULIAR_BEGIN && list_length(ctx, form) != NOT_A_LIST) {
        hyi_open_use_later(ctx, task);
        *forms = cdr(form);
        return task->scope;
    }
    if (peculiar >= PECULIAR_SPLICING_LET_SYNTAX && are_keyword_bindings(ctx, form)) {
        *forms = cddr(form);
        return local_macros_later(ctx, task, peculiar);
    }
    if (peculiar == PECULIAR_DEFINE_SYNTAX && is_keyword_binding(ctx, cdr(form))) {
        scan_walked_macro(ctx, task, scan);
    } else if (placeholder && placeholder->part->role->kind == ROLE_BODY) {
        hyi_note_body_placeholder(ctx, task, scan->scope, placeholder);
        walk_later(ctx, task, walk_body_placeholder, form);
    } else if (!may_define || !scan_walked_definition(ctx, task, scan, keyword)) {
        walk_later(ctx, task, hyi_walk_expression, form);
    }
    return NULL;
}

/* The stack has the rest and the scope of each list of forms that a splice has interrupted. */
static void scan_walked_forms(Context *ctx, Task *task, bool is_top_level)
{
    const BodyScan scan = {task->scope, is_top_level};
    size_t first_task = ctx->task_count, base = ctx->stack.top;
    Position place = task->place;

    set_flag(scan.scope, SCOPE_OPEN);
    push(ctx, task->form);
    push(ctx, task->scope);
    while (ctx->stack.top > base) {
        task->scope = pop(ctx);
        Value rest = pop(ctx), spliced;
        if (rest == V_NIL) {
            hyi_close_later(ctx, task, V_NIL);
            continue;
        }
        push(ctx, cdr(rest));
        push(ctx, task->scope);
        task->form = car(rest);
        task->place = position_of(task->form) ? position_of(task->form)
                      : is_top_level          ? task->place
                                              : place;
        Scope *scope = scan_walked_form(ctx, task, &scan, &spliced);
        if (scope) {
            push(ctx, spliced);
            push(ctx, scope);
        }
    }
    clear_flag(scan.scope, SCOPE_OPEN);
    hyi_reverse_tasks(ctx, first_task);
}

void hyi_walk_body(Context *ctx, Task *task)
{
    scan_walked_forms(ctx, task, false);
}

void hyi_walk_top_level(Context *ctx, Task *task)
{
    scan_walked_forms(ctx, task, true);
}
