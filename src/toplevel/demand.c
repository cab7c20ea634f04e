/*
 * demand.c: the values that transformers find in the globals of an unfinished top level.
 *
 * A definition there is evaluated when a transformer needs its variable. What counts is the latest
 * one, or assignment that is a top-level form itself: history.c has those before it, and replay.c
 * runs the other forms.
 *
 * Such a form may still wait for the second pass. Global.task is the latest that does, and each is
 * owned by its Version, which leads to the one before.
 */
#include "expand/body.h"
#include "expand/expression.h"
#include "toplevel/toplevel.h"

/* ---- A new value ---- */

/* `change` is a HY_CORE_DEFINE or a HY_CORE_SET. */
static void note_change(Context *ctx, const Task *task, const Node *change)
{
    hyi_add_version(ctx, change->data, owner_of(task, T_VERSION),
                    new_definition(ctx, node_place(change), change->data, change->children[0]));
}

static void end_global_value(Context *ctx, Task *task)
{
    note_change(ctx, task, task->parent);
    if (host_evaluates(ctx))
        hyi_note_form_expanded(ctx, unit_of(task), task->parent);
}

static void expand_waiting_definition(Context *ctx, Task *task)
{
    later(ctx, task, end_global_value, NULL, task->parent, 0);
    hyi_definition_value(ctx, task);
}

/* If the host has a form for set!, there is nothing that could be evaluated. */
static void end_assignment(Context *ctx, Task *task)
{
    if (task->parent->children[0]->kind == HY_CORE_SET)
        note_change(ctx, task, task->parent->children[0]);
    if (host_evaluates(ctx))
        hyi_note_form_expanded(ctx, unit_of(task), task->parent);
}

static void expand_waiting_assignment(Context *ctx, Task *task)
{
    later(ctx, task, end_assignment, NULL, task->parent, 0);
    task->step = hyi_expression;
}

/* ---- Forms that wait ---- */

static void note_waiting(Context *ctx, Task *item, bool is_change)
{
    Global *global = ((Variable *)item->parent->data)->global;
    Version *version = item->owner =
        hyi_new_version(ctx, time_of_item(item, (size_t)(item - ctx->tasks)), is_change);

    if (host_evaluates(ctx))
        hyi_note_form_ahead(ctx, item->parent->data, item->parent);
    version->earlier_task = global->task;
    global->task = (size_t)(item - ctx->tasks);
}

void hyi_global_value_later(Context *ctx, const Task *task, Node *definition, bool is_change)
{
    note_waiting(ctx, later(ctx, task, expand_waiting_definition, task->form, definition, 0),
                 is_change);
}

void hyi_assignment_later(Context *ctx, const Task *task, Variable *variable)
{
    Node *stand_in = new_node(ctx, HY_CORE_BEGIN, 0, variable, 1);

    hyi_forget_value(ctx, variable, hyi_past_definition(ctx, variable));
    note_waiting(ctx, later(ctx, task, expand_waiting_assignment, task->form, stand_in, 0), true);
}

Variable *hyi_changed_variable(const Task *item)
{
    return item->step == expand_waiting_definition || item->step == expand_waiting_assignment
               ? item->parent->data
               : NULL;
}

void hyi_note_moved(Context *ctx, size_t base)
{
    for (size_t i = base; i < ctx->task_count; i++) {
        Variable *variable = hyi_changed_variable(&ctx->tasks[i]);

        if (variable) {
            variable->global->task = i;
            set_flag(ctx->tasks[i].owner, VERSION_MOVED);
        }
    }
}

/* The turn of a later form may only be brought forward to give a first value. */
static bool is_due(const Context *ctx, size_t index, const Variable *variable)
{
    if (index >= ctx->task_count || hyi_changed_variable(&ctx->tasks[index]) != variable)
        return false;
    const Version *version = owner_of(&ctx->tasks[index], T_VERSION);
    uint64_t now = variable->unit->top->level->early_time;

    return !variable->global->definition ||
           !(has_flag(version, VERSION_MOVED) || (now && version->time > now));
}

void hyi_bring_forward(Context *ctx, Level *level, Task *item, uint64_t time, bool is_final)
{
    size_t index = (size_t)(item - ctx->tasks);
    uint64_t outer = level->early_time;
    const Task now = *item;
    Guard guard;

    guard_inside(ctx, &guard);
    if (setjmp(guard.jump)) {
        ctx->tasks[index].step = now.step;
        level->early_time = outer;
        hyi_throw(ctx);
    }
    item->step = hyi_skip;
    if (!level->is_second_pass && (!outer || time < outer))
        level->early_time = time;
    (is_final ? hyi_run_item : hyi_run_task)(ctx, &now);
    level->early_time = outer;
    unguard(ctx, &guard);
}

Node *hyi_demand_definition(Context *ctx, Variable *variable)
{
    size_t base = ctx->stack.top, index = variable->global->task, above = SIZE_MAX;

    while (index < above && is_due(ctx, index, variable)) {
        const Version *version = owner_of(&ctx->tasks[index], T_VERSION);
        push(ctx, fixnum((intptr_t)index));
        above = index;
        index = has_flag(version, VERSION_MOVED) ? index : version->earlier_task;
    }
    while (ctx->stack.top > base) {
        Task *item = &ctx->tasks[fixnum_value(pop(ctx))];
        if (item->step != hyi_skip)
            hyi_bring_forward(ctx, variable->unit->top->level, item,
                              ((const Version *)item->owner)->time, true);
    }
    return hyi_code_of_version(ctx, variable);
}
