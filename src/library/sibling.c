/*
 * sibling.c: importing a module whose exports have other colours than its name.
 *
 *     (module m (x) ...)                                    ; a macro made m, and the user wrote x
 *     (define-syntax get (syntax-rules () ((_) (let () (import m) x))))
 *
 * A use of `get` renames m and x to two new colours, and the import must bind x in its one. Nothing
 * leads from a colour to the others of its call, as that would cost every call. But an identifier
 * that has such a colour stands in what the macro made, so it is looked for there.
 */
#include "expand/body.h"
#include "library/library.h"
#include "scope/property.h"

typedef struct SiblingSearch {
    Context *ctx;
    const Mark *name; /* that of the module's name in the import */
    size_t renamings; /* how many templates it has passed since the module was defined */
    Table *found;     /* from a colour of then, or #f, to a list of what it has become */
    Table *seen;      /* colours */
} SiblingSearch;

static Value colour_key(const Mark *mark)
{
    return mark->colour ? mark->colour : V_FALSE;
}

/* It is a sibling if it has come through the same templates as the name. */
static void consider_sibling(SiblingSearch *search, Mark *mark)
{
    const Mark *own = mark, *other = search->name;

    for (size_t i = 0; i < search->renamings; i++, own = own->parent, other = other->parent) {
        spend(search->ctx, 1);
        if (!own->parent || own->scope != other->scope)
            return;
    }
    if (hyi_table_get(search->seen, colour_key(mark)))
        return;

    hyi_table_put(search->ctx, search->seen, colour_key(mark), V_TRUE);
    hyi_table_push(search->ctx, search->found, colour_key(own), mark);
}

static bool is_as_written(const void *syntax)
{
    return position_of(syntax) && !has_flag(syntax, INSERTED);
}

static void search_for_siblings(SiblingSearch *search, Value syntax)
{
    Context *ctx = search->ctx;
    size_t base = ctx->stack.top;

    for (push(ctx, syntax); ctx->stack.top > base;) {
        syntax = pop(ctx);
        spend(ctx, 1);
        if (is_identifier(syntax)) {
            consider_sibling(search, mark_of(syntax));
        } else if (is_pair(syntax) && !is_as_written(syntax)) {
            push(ctx, cdr(syntax));
            push(ctx, car(syntax));
        } else if (is_vector(syntax) && !is_as_written(syntax)) {
            for (size_t i = 0; i < ((Array *)syntax)->length; i++)
                push(ctx, ((Array *)syntax)->items[i]);
        }
    }
}

/* The forms to come, but for those of a top level itself, and the latest items that macros made. */
static void search_body_for_siblings(SiblingSearch *search, const Body *body)
{
    const Context *ctx = search->ctx;

    for (const Segment *segment = body->segment; segment; segment = segment->outer)
        if (segment->outer || !is_top_level(body) || segment->backtrace)
            search_for_siblings(search, segment->forms);
    for (size_t i = ctx->task_count; i-- > body->base && ctx->tasks[i].backtrace;)
        if (ctx->tasks[i].form)
            search_for_siblings(search, ctx->tasks[i].form);
}

static bool has_own_colours(Value exports)
{
    while (exports != V_NIL && !exported_mark(car(exports)))
        exports = cdr(exports);
    return exports != V_NIL;
}

Value hyi_follow_renaming(Context *ctx, const Task *task, Value exports, Value name,
                          const Mark *colour)
{
    SiblingSearch search = {.ctx = ctx, .name = mark_of(name)};
    const Mark *mark = search.name;
    ListBuilder renamed = EMPTY_LIST;

    for (; mark && mark->colour != colour; mark = mark->parent, search.renamings++)
        spend(ctx, 1);
    if (!mark || search.renamings == 0 || !has_own_colours(exports))
        return exports;
    search.found = hyi_table_new(ctx);
    search.seen = hyi_table_new(ctx);
    search_body_for_siblings(&search, body_of(task));
    for (; exports != V_NIL; exports = cdr(exports)) {
        Value entry = car(exports);
        const Mark *own = exported_mark(entry);
        if (!own)
            append_item(ctx, &renamed, entry);
        for (Value marks = own ? table_list(search.found, colour_key(own)) : V_NIL; marks != V_NIL;
             marks = cdr(marks))
            append_item(
                ctx, &renamed,
                export_with(ctx, car(entry), cdr(entry), exported_properties(entry), car(marks)));
    }
    return renamed.head;
}
