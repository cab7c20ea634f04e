/*
 * task.h: how the expander does its work without recursion.
 *
 * A task says what to do with a form, in which scope, and where in the tree the result goes. A step
 * makes the form's own nodes at once, and leaves its parts to further tasks: it may rewrite its own
 * task to go on with, and push others, which run afterwards, the latest first. The collector runs
 * between steps, so a step roots nothing.
 */
#ifndef HY_EXPAND_TASK_H
#define HY_EXPAND_TASK_H

#include "base/fail.h"
#include "core/node.h"
#include "scope/scope.h"

typedef void Step(Context *ctx, Task *task);

void hyi_grow_tasks(Context *ctx);

/* The owner of `task`. A step says what it expects there, and assertions check that. */
static inline void *owner_of(const Task *task, Type type)
{
    ASSERT(task->owner && has_type(task->owner, type));
    return task->owner;
}

/* Make `task` go on with another step. */
static inline void go_on(Task *task, Step *step, Value form, Node *parent, size_t slot)
{
    task->step = step;
    task->form = form;
    task->parent = parent;
    task->slot = slot;
}

/* Push a task like `task`. The result is valid until the next push. */
static inline Task *later(Context *ctx, const Task *task, Step *step, Value form, Node *parent,
                          size_t slot)
{
    if (UNLIKELY(ctx->task_count == ctx->task_capacity))
        hyi_grow_tasks(ctx);
    Task *next = &ctx->tasks[ctx->task_count++];
    *next =
        (Task){step, form, task->scope, task->backtrace, parent, task->owner, slot, task->place};
    return next;
}

/* Push `task` as it is, to go on with after whatever it becomes now. */
static inline void suspend(Context *ctx, const Task *task)
{
    later(ctx, task, task->step, task->form, task->parent, task->slot);
}

/* Make the tasks from `base` on run in the order in which they were pushed. */
void hyi_reverse_tasks(Context *ctx, size_t base);

/* Make `node` the result of `task`. */
static inline Node *deliver(const Task *task, Node *node)
{
    ASSERT(task->slot < child_count(task->parent));
    return task->parent->children[task->slot] = node;
}

static inline Node *deliver_new(Context *ctx, const Task *task, hy_kind kind, size_t count)
{
    return deliver(task, new_node(ctx, kind, task->place, NULL, count));
}

/* Where `syntax`, a pair or an identifier, is for the user: inserted code is at the macro use. */
static inline Position place_of(const Task *task, const void *syntax)
{
    Position own = header_of(syntax) >> POSITION_SHIFT;

    return !own ? task->place : has_flag(syntax, INSERTED) ? with_template(task->place, own) : own;
}

/* The same for the first element of `list`, a constant. What is no object is where its pair is. */
static inline Position place_of_constant(const Task *task, const void *list)
{
    const void *bearer = is_object(car(list)) ? car(list) : list;
    Position own = position_of(bearer);

    if (!own || has_flag(bearer, INSERTED))
        return place_of(task, bearer);
    /* One that stands before the form is from the code of a transformer. */
    return own < plain_position(task->place) ? with_template(task->place, own)
                                             : with_literal(task->place, own);
}

/* Give `task` the first element of `list`, which is the rest of a form, as its own form. */
static inline void take_element(Task *task, const void *list)
{
    task->form = car(list);
    if (!is_object(task->form))
        task->place = place_of_constant(task, list);
}

static inline void go_on_to_element(Task *task, Step *step, const void *list, Node *parent,
                                    size_t slot)
{
    go_on(task, step, NULL, parent, slot);
    take_element(task, list);
}

static inline void element_later(Context *ctx, const Task *task, Step *step, const void *list,
                                 Node *parent, size_t slot)
{
    take_element(later(ctx, task, step, NULL, parent, slot), list);
}

static inline Unit *unit_of(const Task *task)
{
    return task->scope->top->unit;
}

/* A step that does nothing. */
void hyi_skip(Context *ctx, Task *task);

/* Run `task` and all that it leads to. It counts as nesting. */
void hyi_run_task(Context *ctx, const Task *task);

/*
 * The same for a top-level form that a transformer needs early. Under hy_check() it recovers from
 * its own faults, which are not to fail that transformer.
 */
void hyi_run_item(Context *ctx, const Task *item);

/* The same for a new task, which is part of the one that is running. Returns what it delivers. */
Node *hyi_run_step(Context *ctx, Step *step, Value form, Scope *scope, Value owner);

#endif
