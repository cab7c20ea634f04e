/* compare.c: alpha-equivalence and free variables, from the traces of walks. */
#include "base/source.h"
#include "expand/builtin.h"
#include "library/library.h"
#include "library/program.h"
#include "macro/call.h"
#include "shape/walk.h"
#include "syntax/equal.h"
#include "syntax/spelling.h"
#include "syntax/writer.h"
#include "toplevel/toplevel.h"

/* ---- Comparing traces ---- */

/* Whether two tokens agree in all but which local binding they mean. */
static bool same_outline(Context *ctx, const TraceToken *a, const TraceToken *b)
{
    spend(ctx, 1);
    return a->kind == b->kind && (a->kind >= TOKEN_BINDER || a->value == b->value ||
                                  (a->kind == TOKEN_DATUM && hyi_equal(ctx, a->value, b->value)));
}

static const char *describe_token(Context *ctx, const TraceToken *token)
{
    Buffer *text = hyi_buffer_new(ctx);

    if (token->kind == TOKEN_CLOSE && !is_identifier(token->syntax))
        return token->syntax == V_NIL ? "the end of a list" : "a pattern";
    if (token->kind == TOKEN_OPEN && token->syntax == V_NIL)
        return "a list";
    hyi_add_text(ctx, text,
                 token->kind == TOKEN_BINDER  ? "the binder "
                 : token->kind == TOKEN_CLOSE ? "the role of "
                                              : "");
    hyi_add_text(ctx, text, hyi_show(ctx, token->syntax));
    if (token->kind == TOKEN_FREE)
        hyi_add_text(ctx, text, " (free)");
    if (token->kind == TOKEN_BOUND && position_of(token->value)) {
        hy_position binder = hyi_locate(ctx, position_of(token->value));
        hyi_add_format(ctx, text, " (bound at %zu:%zu)", binder.line, binder.column);
    }
    return buffer_text(text);
}

static void record_difference(Context *ctx, const TraceToken *a, const TraceToken *b)
{
    hyi_begin_failure(ctx, HY_ERR_SYNTAX, NULL,
                      "not alpha-equivalent: this has %s where the other has %s",
                      describe_token(ctx, a), describe_token(ctx, b));
    ctx->failure.place = position_of(a);
    ctx->failure.note_count = 0;
    if (position_of(b))
        hyi_add_note(ctx, position_of(b), "the other is here");
}

/*
 * Move `*a` and `*b` to the first difference, or to NULL. Binders are paired first, as far as the
 * outlines agree, so that a reference to a later definition is the difference if it is wrong. No
 * trace is the beginning of another.
 */
static void find_difference(Context *ctx, const TraceToken **a, const TraceToken **b)
{
    Table *partners = hyi_table_new(ctx);
    const TraceToken *end = *a, *other = *b;

    for (; end && other && same_outline(ctx, end, other); end = end->next, other = other->next) {
        if (end->kind == TOKEN_BINDER && !hyi_table_get(partners, end->value) &&
            !hyi_table_get(partners, other->value)) {
            hyi_table_put(ctx, partners, end->value, other->value);
            hyi_table_put(ctx, partners, other->value, end->value);
        }
    }
    for (; *a != end; *a = (*a)->next, *b = (*b)->next) {
        Value partner = (*a)->kind >= TOKEN_BINDER ? hyi_table_get(partners, (*a)->value) : NULL;
        if (partner ? partner != (*b)->value
                    : (*a)->kind >= TOKEN_BINDER && hyi_table_get(partners, (*b)->value))
            return;
    }
}

/* The first identifier for each variable that is free in a trace. */
static Value free_in_trace(Context *ctx, const TraceToken *token)
{
    Table *seen = hyi_table_new(ctx);
    ListBuilder names = EMPTY_LIST;

    for (; token; token = token->next) {
        spend(ctx, 1);
        if (token->kind != TOKEN_FREE || hyi_table_get(seen, token->value))
            continue;
        hyi_table_put(ctx, seen, token->value, V_TRUE);
        append_item(ctx, &names, hyi_in_space(ctx, token->syntax, 0));
    }
    return names.head;
}

/* ---- Top levels ---- */

/* A step: the form is (the import sets . the other forms). What is imported is seen by its uses. */
static void walk_listing(Context *ctx, Task *task)
{
    size_t base = ctx->task_count;

    for (Value sets = car(task->form); sets != V_NIL; sets = cdr(sets))
        walk_later(ctx, task, hyi_walk_datum, hyi_imported_name(ctx, car(sets), NULL));
    hyi_close_later(ctx, task, V_FALSE);
    walk_later(ctx, task, hyi_walk_top_level, cdr(task->form));
    hyi_reverse_tasks(ctx, base);
}

static const TraceToken *trace_listing(Context *ctx, Top *top, Value forms)
{
    ListBuilder imports = EMPTY_LIST, sets = EMPTY_LIST;
    size_t base = ctx->stack.top;

    push(ctx, forms);
    for (; forms != V_NIL && begins_with(car(forms), "import"); forms = cdr(forms))
        append_item(ctx, &imports, car(forms));
    if (imports.head != V_NIL) {
        Unit *unit;
        push(ctx, imports.head);
        hyi_expand_program(ctx, imports.head, &unit);
        top = unit->top;
    }
    ctx->stack.top = base;
    for (Value rest = imports.head; rest != V_NIL; rest = cdr(rest))
        hyi_append_items(ctx, &sets, cdr(car(rest)));
    Walk *walk = hyi_new_walk(ctx, hyi_new_survey(ctx), true);
    hyi_run_walk(ctx, walk, walk_listing, cons(ctx, sets.head, forms), new_scope(ctx, top->scope));
    return walk->survey->first;
}

bool hyi_alpha_equivalent(Context *ctx, Top *top, Value a, Value b)
{
    size_t base = ctx->stack.top;

    push(ctx, top);
    push(ctx, b);
    const TraceToken *left = trace_listing(ctx, top, a);
    push(ctx, (Value)left);
    const TraceToken *right = trace_listing(ctx, top, b);
    ctx->stack.top = base;
    find_difference(ctx, &left, &right);
    if (left && right)
        record_difference(ctx, left, right);
    return left == right;
}

Value hyi_free_variables(Context *ctx, Top *top, Value forms)
{
    return free_in_trace(ctx, trace_listing(ctx, top, forms));
}

/* ---- From Scheme ---- */

/* An expression as it would be if the running macro returned it. Symbols are taken too. */
static const TraceToken *trace_argument(Context *ctx, Value argument)
{
    Call *call = ctx->macro->call;
    Scope *scope = scope_in_use(ctx);
    Walk *walk = hyi_new_walk(ctx, hyi_new_survey(ctx), true);
    Value form = hyi_settle(ctx, call ? &call->renamer : &(Renamer){0}, argument,
                            call && call->symbol_mark ? call->symbol_mark : source_mark(ctx));

    hyi_run_walk(ctx, walk, hyi_walk_expression, form, scope ? scope : hyi_system_scope(ctx));
    return walk->survey->first;
}

static Value alpha_equivalent_p(Context *ctx, size_t count, Value *arguments)
{
    (void)count;
    push(ctx, arguments[1]);
    const TraceToken *a = trace_argument(ctx, arguments[0]);
    Value second = pop(ctx);
    push(ctx, (Value)a);
    const TraceToken *b = trace_argument(ctx, second);
    pop(ctx);
    find_difference(ctx, &a, &b);
    return boolean(a == b);
}

/* A transformer that sees symbols for some identifiers gets those as symbols. */
static Value list_free_variables(Context *ctx, size_t count, Value *arguments)
{
    const Call *call = ctx->macro->call;
    const Mark *plain = call ? call->symbol_mark : source_mark(ctx);
    Value names = free_in_trace(ctx, trace_argument(ctx, arguments[0]));

    (void)count;
    for (Value rest = names; rest != V_NIL; rest = cdr(rest))
        if (mark_of(car(rest)) == plain)
            set_car(rest, symbol_of(car(rest)));
    return names;
}

const PrimitiveSpec hyi_shape_primitives[] = {
    {"alpha-equivalent?", alpha_equivalent_p, 2, 2, 0},
    {"free-variables", list_free_variables, 1, 1, 0},
    {0},
};
