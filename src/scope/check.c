/* check.c: noting the occurrences of names. */
#include "scope/check.h"

#include "base/list.h"
#include "syntax/spelling.h"

/* A name with no position is of interest only if the user could have written it. */
static bool is_visible(Context *ctx, const void *name)
{
    const Mark *mark = is_identifier(name) ? mark_of(name) : NULL;

    if (!mark || !ctx->activity || has_flag(symbol_of(name), SYMBOL_GENERATED))
        return false;
    for (; mark->parent; mark = mark->parent)
        spend(ctx, 1);
    return !mark->scope || mark->scope != ctx->check->system;
}

void hyi_note_occurrence(Context *ctx, const void *name, const void *meaning, Appearance appearance)
{
    Check *check = ctx->check;
    Position own = position_of(name), use = ctx->activity ? ctx->activity->task.place : 0;
    Value key = position_key(own);

    if (!own && !(use && appearance < AS_LITERAL && is_visible(ctx, name)))
        return;
    if (own && appearance == AS_REFERENCE) {
        if (hyi_table_get(check->latest, key) == meaning)
            return;
        hyi_table_put(ctx, check->latest, key, (Value)meaning);
    }
    Occurrence *occurrence = NEW(ctx, T_PRIVATE, Occurrence);
    *occurrence = (Occurrence){occurrence->header | header_at(own ? own : use),
                               NULL,
                               (Value)name,
                               (Value)meaning,
                               own ? 0 : template_in(use),
                               appearance};
    *(check->last ? &check->last->next : &check->first) = occurrence;
    check->last = occurrence;
}

static bool is_quotation(const void *syntax)
{
    return (begins_with(syntax, "quote") || begins_with(syntax, "quasiquote")) &&
           is_pair(cdr(syntax));
}

void hyi_note_unexpanded(Context *ctx, Value syntax, Scope *scope)
{
    Table *seen = hyi_table_new(ctx);
    size_t base = ctx->stack.top;

    for (push(ctx, syntax); ctx->stack.top > base; spend(ctx, 2)) {
        syntax = pop(ctx);
        if (is_identifier(syntax))
            hyi_note_occurrence(ctx, syntax, scope, AS_GUESS);
        if (!is_pair(syntax) || hyi_table_get(seen, syntax))
            continue;
        hyi_table_put(ctx, seen, syntax, V_TRUE);
        push(ctx, cdr(syntax));
        if (!is_quotation(car(syntax)))
            push(ctx, car(syntax));
    }
}
