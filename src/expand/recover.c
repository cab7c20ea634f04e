/* recover.c: holes, excuses, and what becomes of a step that fails. */
#include "expand/recover.h"

#include <string.h>

#include "base/text.h"
#include "core/catalog.h"
#include "eval/state.h"
#include "expand/body.h"
#include "expand/builtin.h"
#include "expand/expression.h"
#include "expand/reference.h"
#include "syntax/map.h"
#include "syntax/spelling.h"

_Noreturn void hyi_fail_as_follow_on(Context *ctx)
{
    /* No Scheme code can handle a failure with this status. */
    hyi_begin_failure(ctx, HY_ERR_TARGET, NULL, "this follows from an earlier error");
    ctx->check->follow_on = ctx->failure.serial;
    hyi_throw(ctx);
}

/* An expression in the place of a faulty one. */
static Node *new_hole(Context *ctx, const Task *task)
{
    Variable *variable = hyi_new_global(ctx, unit_of(task), ctx->check->hole);

    set_flag(variable, VARIABLE_EXTERNAL);
    return new_reference(ctx, task->place, variable);
}

static Value transform_after_error(Context *ctx, Task *task, Keyword *keyword)
{
    (void)task, (void)keyword;
    hyi_fail_as_follow_on(ctx);
}

/* Each use of it fails as a follow-on; in set! too, as it may have been a variable transformer. */
static void spoil_keyword(Keyword *keyword)
{
    keyword->transform = transform_after_error;
    set_flag(keyword, KEYWORD_ASSIGNABLE);
}

/* ---- Excuses ---- */

void hyi_excuse(Context *ctx, const void *doubtful)
{
    if (ctx->check)
        hyi_table_put(ctx, ctx->check->excused, (Value)doubtful, V_TRUE);
}

bool hyi_is_excused(const Context *ctx, const void *doubtful)
{
    return ctx->check && hyi_table_get(ctx->check->excused, doubtful);
}

/* Whether `name` has `stem` as a word of its own, as make-point and point? have point. */
static bool has_stem(const char *name, const Symbol *stem)
{
    for (const char *at = name; (at = strstr(at, stem->text)) != NULL && *at; at++)
        if ((at == name || strchr("-:", at[-1])) && strchr("-:?!", at[strlen(stem->text)]))
            return true;
    return false;
}

bool hyi_is_name_excused(Context *ctx, const Symbol *symbol, const Scope *scope)
{
    if (hyi_is_excused(ctx, symbol) || hyi_is_excused(ctx, scope->top->unit))
        return true;
    for (Value stems = ctx->check ? ctx->check->stems : V_NIL; stems != V_NIL; stems = cdr(stems)) {
        spend(ctx, 1 + symbol_length(symbol) / 8);
        if (has_stem(symbol->text, car(stems)))
            return true;
    }
    return false;
}

static bool excuse_leaf(Context *ctx, Value leaf, void *unused)
{
    (void)unused;
    if (is_identifier(leaf))
        hyi_excuse(ctx, symbol_of(leaf));
    return false;
}

static bool sounds_like_definition(const Symbol *name)
{
    return (has_prefix(name->text, "def") && !has_prefix(name->text, "default")) ||
           strstr(name->text, "define");
}

/* The identifier after the keyword of `form`, or at the head of the list there; else NULL. */
static Value defined_name(Value form)
{
    return is_pair(form) && is_pair(cdr(form)) ? head_identifier(cadr(form)) : NULL;
}

/* Excuse the names that `form` may have been meant to define. */
static void excuse_form(Context *ctx, Value form, Scope *scope, bool may_define)
{
    enum { MOST_STEMS = 100 };
    Value head = is_pair(form) ? head_identifier(form) : NULL, name = defined_name(form);
    const Keyword *keyword = head ? keyword_of(resolve(ctx, head, scope)) : NULL;
    const FormSpec *spec = keyword ? keyword->spec : NULL;

    if (spec && name && (spec->define == hyi_scan_define || is_spelled(head, "define-syntax"))) {
        hyi_excuse(ctx, symbol_of(name));
    } else if (head && (sounds_like_definition(symbol_of(head)) || (spec && !spec->expand))) {
        hyi_any_leaf(ctx, cdr(form), excuse_leaf, NULL);
        if (name && list_length(ctx, ctx->check->stems) < MOST_STEMS)
            ctx->check->stems = cons(ctx, symbol_of(name), ctx->check->stems);
    } else if (may_define && list_length(ctx, form) != NOT_A_LIST) {
        for (; form != V_NIL; form = cdr(form))
            excuse_leaf(ctx, car(form), NULL);
    }
}

/* ---- Unbound names ---- */

void hyi_note_unknown(Context *ctx, Value culprit, Symbol *symbol, const Scope *scope,
                      const Binding *implicit)
{
    const Task *task = &ctx->activity->task;
    Unknown *unknown = NEW(ctx, T_PRIVATE, Unknown);

    *unknown = (Unknown){unknown->header | header_at(task->place),
                         ctx->check->unknowns,
                         culprit,
                         symbol,
                         scope,
                         implicit,
                         task->form,
                         task->backtrace,
                         task->place};
    ctx->check->unknowns = unknown;
}

/* The ends of the Check's two lists, before and after. */
typedef struct NoteRange {
    Header header;
    Occurrence *old_last, *last;
    Unknown *old_unknowns, *unknowns;
} NoteRange;
TRACED_THROUGH(NoteRange, unknowns);

NoteRange *hyi_begin_notes(Context *ctx)
{
    NoteRange *range = ctx->check ? NEW_CLEARED(ctx, T_PRIVATE, NoteRange) : NULL;

    if (range) {
        range->old_last = ctx->check->last;
        range->old_unknowns = ctx->check->unknowns;
    }
    return range;
}

void hyi_end_notes(const Context *ctx, NoteRange *range)
{
    if (range) {
        range->last = ctx->check->last;
        range->unknowns = ctx->check->unknowns;
    }
}

void hyi_drop_notes(Context *ctx, const NoteRange *range)
{
    if (!range)
        return;
    for (Occurrence *at = range->old_last; at != range->last; spend(ctx, 1)) {
        at = at ? at->next : ctx->check->first;
        set_flag(at, NOTE_DROPPED);
        hyi_table_remove(ctx->check->latest, position_key(position_of(at)));
    }
    for (Unknown *at = range->unknowns; at != range->old_unknowns; at = at->earlier) {
        spend(ctx, 1);
        set_flag(at, NOTE_DROPPED);
    }
}

static bool is_built_in_keyword(Context *ctx, const Symbol *name)
{
    return keyword_of(hyi_own_binding(hyi_system_scope(ctx), name, NULL)) ||
           hyi_catalog_has(SECTION_SYNTAX, name->text);
}

/* Whether `operand` is a list that hardly anyone would write as a call. */
static bool looks_like_syntax(Context *ctx, Value operand, Scope *scope)
{
    if (!is_pair(operand))
        return operand == V_NIL;
    if (list_length(ctx, operand) == NOT_A_LIST)
        return true;
    if (is_pair(car(operand)))
        return !keyword_of(resolve_head(ctx, car(operand), scope));
    return !is_identifier(car(operand)) || auxiliary_of(ctx, car(operand), scope) == AUX_ELSE;
}

static bool is_same_name(Context *ctx, Value leaf, void *name)
{
    (void)ctx;
    return is_identifier(leaf) && same_name(leaf, name);
}

/* `form` is a list that begins with an unbound name. */
static bool looks_like_macro_use(Context *ctx, Value form, Scope *scope)
{
    const Symbol *name = symbol_of(car(form));
    Value first = defined_name(form);

    if (hyi_is_excused(ctx, name) || hyi_is_excused(ctx, scope->top->unit) ||
        sounds_like_definition(name) || is_built_in_keyword(ctx, name) ||
        list_length(ctx, form) == NOT_A_LIST)
        return true;
    for (Value rest = cdr(form); rest != V_NIL; rest = cdr(rest))
        if (looks_like_syntax(ctx, car(rest), scope))
            return true;
    /* As in (for x in items (display x)). */
    if (first && !resolve(ctx, first, scope) && hyi_any_leaf(ctx, cddr(form), is_same_name, first))
        return true;
    return ctx->check && keyword_of(hyi_closest_binding(ctx, name, scope));
}

bool hyi_may_be_unknown_definition(Context *ctx, const Task *task)
{
    Value form = task->form;

    return is_pair(form) && is_identifier(car(form)) && !resolve_head(ctx, form, task->scope) &&
           looks_like_macro_use(ctx, form, task->scope);
}

bool hyi_try_unknown_call(Context *ctx, Task *task)
{
    enum { DEEPEST_TRY = 8 };
    Guard guard;

    if (ctx->nesting > DEEPEST_TRY || !hyi_may_be_unknown_definition(ctx, task))
        return false;
    ctx->upcalls.bind_unknown(ctx, task, car(task->form));
    if (!resolve_head(ctx, task->form, task->scope))
        return false;
    guard_inside(ctx, &guard);
    if (setjmp(guard.jump)) {
        if (ctx->failure.status != HY_ERR_SYNTAX)
            hyi_throw(ctx);
        hyi_fail_unbound(ctx, car(task->form), symbol_of(car(task->form)), task->scope);
    }
    deliver(task, hyi_run_step(ctx, hyi_expression, task->form, task->scope, task->owner));
    unguard(ctx, &guard);
    if (ctx->check)
        hyi_any_leaf(ctx, cdr(task->form), excuse_leaf, NULL);
    return true;
}

typedef struct Reference {
    const Task *task;
    Value identifier;
    Binding *binding;
    Variable *variable;
} Reference;

static void check_one_reference(Context *ctx, void *data)
{
    Reference *reference = data;

    reference->variable =
        hyi_check_reference(ctx, reference->task, reference->identifier, reference->binding);
}

/* The operands of an unknown macro are skipped, unless its name may yet turn out to be bound. */
static void doubt_operands(Context *ctx, const Task *task, bool is_surely_unbound)
{
    if (!is_recovering(ctx) || !looks_like_macro_use(ctx, task->form, task->scope))
        return;
    if (is_surely_unbound || hyi_is_excused(ctx, unit_of(task)))
        hyi_fail_as_follow_on(ctx);
    excuse_form(ctx, task->form, task->scope, false);
    hyi_any_leaf(ctx, cdr(task->form), excuse_leaf, NULL);
}

Variable *hyi_checked_reference(Context *ctx, const Task *task, Value identifier, Binding *binding)
{
    Reference reference = {task, identifier, binding, NULL};

    attempt(ctx, check_one_reference, &reference);
    if (!binding && reference.variable)
        binding = resolve(ctx, identifier, task->scope);
    bool is_implicit = binding && has_flag(binding, BINDING_IMPLICIT);
    if (is_implicit && (is_recovering(ctx) || !ctx->eval->run))
        hyi_note_unknown(ctx, identifier, symbol_of(identifier), task->scope, binding);
    note_name(ctx, identifier, binding ? binding->meaning : symbol_of(identifier), AS_REFERENCE);
    if ((is_implicit || !binding) && is_pair(task->form) && car(task->form) == identifier &&
        position_of(task->form))
        doubt_operands(ctx, task, !reference.variable);
    return reference.variable ? reference.variable : new_hole(ctx, task)->data;
}

/* ---- Steps ---- */

/* The first pass goes on with an expression, so that the body need not lack one. */
static void go_on_after_faulty_form(Context *ctx, Task *task)
{
    Value form = task->form, name = defined_name(form), hole = new_hole(ctx, task);
    const Keyword *keyword = name ? keyword_of(resolve_head(ctx, form, task->scope)) : NULL;
    bool is_mended = list_length(ctx, form) == 3 && has_type(caddr(form), T_NODE);

    if (keyword && keyword->spec && keyword->spec->define == hyi_scan_define && !is_mended) {
        Value mended = cons(ctx, car(form), cons(ctx, name, cons(ctx, hole, V_NIL)));
        hyi_splice(ctx, task, cons(ctx, mended, V_NIL));
    } else {
        later(ctx, task, hyi_expression, hole, NULL, 0);
    }
    task->step = hyi_scan_next_form;
}

/* Whether a task has yet to fill its slot. A hole there may have been left for a task before it. */
static bool owes_result(const Context *ctx, const Task *task)
{
    const Node *parent = task->parent;

    if (!parent || task->slot >= child_count(parent))
        return false;
    const Node *result = parent->children[task->slot];
    return !result || (result->kind == HY_CORE_GLOBAL && is_hole(ctx, result->data));
}

/* A step may have been for several slots, and for any part of a host's form. */
static void leave_holes(Context *ctx, const Task *task)
{
    Node *parent = task->parent;
    size_t base = ctx->stack.top;

    deliver(task, new_hole(ctx, task));
    for (size_t i = task->slot + 1; i < child_count(parent) && !parent->children[i]; i++)
        parent->children[i] = new_hole(ctx, task);
    if (parent->kind == HY_CORE_FORM || parent->kind == HY_CORE_LIST)
        push(ctx, parent);
    while (ctx->stack.top > base) {
        Node *node = pop(ctx);
        for (size_t i = 0; i < child_count(node); i++)
            node->children[i] = node->children[i] ? node->children[i] : new_hole(ctx, task);
        hyi_push_children(ctx, node);
    }
}

void hyi_abandon_result(Context *ctx, const Task *task)
{
    if (ctx->check && task->parent->kind != HY_CORE_FORM)
        deliver(task, new_hole(ctx, task));
}

static bool is_scanning_step(Step *step)
{
    return step == hyi_scan_next_form || step == hyi_scan_form;
}

/* Whether the first pass over a body would end with `task`, as no other task goes on with it. */
static bool carries_first_pass(Context *ctx, const Task *task)
{
    if (is_scanning_step(task->step))
        return true;
    if (task->parent || !task->owner || !has_type(task->owner, T_BODY) || body_of(task)->has_ended)
        return false;
    for (size_t i = ctx->task_count; i-- > body_of(task)->base; spend(ctx, 1))
        if (is_scanning_step(ctx->tasks[i].step) && ctx->tasks[i].owner == task->owner)
            return false;
    return true;
}

/* A step that makes no code binds names, as an import does. `form` begins with what has failed. */
static void excuse_bindings(Context *ctx, const Task *task, Value form)
{
    if (task->owner)
        hyi_excuse(ctx, task->owner);
    if (is_pair(form) && begins_with(car(form), "only"))
        hyi_any_leaf(ctx, car(form), excuse_leaf, NULL);
    else
        hyi_excuse(ctx, unit_of(task));
}

typedef struct StepCall {
    Step *step;
    Task *task;
} StepCall;

static void call_step(Context *ctx, void *data)
{
    const StepCall *call = data;

    call->step(ctx, call->task);
}

/* `task` has failed, and was `before` when its step began. */
static void recover(Context *ctx, Task *task, const Task *before, bool owed_result)
{
    Value form = task->form ? task->form : V_NIL;
    bool is_scanning = carries_first_pass(ctx, before);

    if (is_scanning && body_of(before)->has_ended) /* there is no next form to go on with */
        hyi_fail_as_follow_on(ctx);
    go_on(task, NULL, form, before->parent, before->slot);
    task->owner = before->owner;
    if (is_scanning || owed_result) {
        hyi_note_unexpanded(ctx, form, task->scope);
        excuse_form(ctx, form, task->scope, is_scanning);
    }
    if (is_scanning)
        go_on_after_faulty_form(ctx, task);
    else if (owed_result)
        leave_holes(ctx, task);
    else if (task->owner && has_type(task->owner, T_KEYWORD))
        spoil_keyword(specified_keyword(task));
    else if (!task->parent)
        excuse_bindings(ctx, task, form);
}

void hyi_step_or_recover(Context *ctx, Step *step, Task *task)
{
    Task before = *task;
    bool owed_result = !is_scanning_step(step) && owes_result(ctx, task);

    before.step = step;
    push(ctx, before.parent); /* the step may collect */
    push(ctx, before.owner);
    bool succeeded = attempt(ctx, call_step, &(StepCall){step, task});
    ctx->stack.top -= 2;
    if (!succeeded)
        recover(ctx, task, &before, owed_result);
}
