/*
 * preview.c: expanding top-level forms before their turn, to learn of their effects.
 *
 * The items of the forms lie in a row on the task stack, so a form's time tells where its item is.
 * Such an expansion is provisional, since a top level's definitions hold throughout it: if it
 * fails, or a later definition changes what one of its names means, the item waits again.
 */
#include "base/list.h"
#include "expand/expression.h"
#include "expand/recover.h"
#include "syntax/map.h"
#include "toplevel/replay.h"

/* ---- Queues of forms ---- */

static Queue *merge_queues(Context *ctx, Queue *a, Queue *b)
{
    Queue *merged, **end = &merged;

    while (a && b) {
        Queue *first = a->form->time <= b->form->time ? a : b;

        spend(ctx, 1);
        b = first == a ? b : a;
        a = first->right;
        first->right = first->left;
        *end = first;
        end = &first->left;
    }
    *end = a ? a : b;
    return merged;
}

void hyi_enqueue_form(Context *ctx, Queue **queue, Vertex *form)
{
    Queue *single = NEW_CLEARED(ctx, T_PRIVATE, Queue);

    single->form = form;
    *queue = merge_queues(ctx, *queue, single);
}

Vertex *hyi_dequeue_before(Context *ctx, Queue **queue, uint64_t time)
{
    Vertex *form = *queue && (*queue)->form->time < time ? (*queue)->form : NULL;

    if (form)
        *queue = merge_queues(ctx, (*queue)->left, (*queue)->right);
    return form;
}

/* ---- Finding the forms ---- */

static Value time_key(const Level *level, uint64_t time)
{
    return fixnum((intptr_t)(time - level->start));
}

static void list_started_forms(Context *ctx, const Level *level)
{
    Value nodes = level->nodes;

    for (uint64_t time = level->time; time > level->replay->listed; nodes = cdr(nodes))
        hyi_table_put(ctx, level->replay->nodes, time_key(level, --time), car(nodes));
    level->replay->listed = level->time;
}

/* That of a script's let-syntax has a step of its own, and a form that is no syntax. */
static bool may_be_expression_item(const Task *task)
{
    return task->step == hyi_expression || (task->form && has_type(task->form, T_PRIVATE));
}

/* The tasks that a form pushes while it is expanded may have its node as their parent too. */
static bool is_item_of(const Task *task, const Node *node)
{
    if (task->parent != node || task->slot != 0)
        return false;
    return node->kind == HY_CORE_FORM || may_be_expression_item(task) || task->step == hyi_skip ||
           hyi_changed_variable(task);
}

/* In the first pass, what lies on the items is the work for the present form. */
static bool is_new_item(const Level *level, const Task *task)
{
    const Body *body = task->owner && has_type(task->owner, T_BODY) ? task->owner : NULL;

    if (!task->owner || task->scope->stage > 0 || (body && body->whole != level->body))
        return false;
    if (task->parent)
        return task->parent != level->body->parent && task->step != hyi_scan_next_form;
    /* The expressions that end an open module may yet be put off. */
    return may_be_expression_item(task) && body && (body == level->body || body->has_ended);
}

/* The item of the form at `time`, if that still waits for its turn; otherwise NULL. */
static Task *waiting_item(const Context *ctx, const Level *level, uint64_t time)
{
    bool is_started = time < level->time;
    size_t index =
        level->body->base + (size_t)(is_started ? level->time - time : time - level->time);

    if (index >= ctx->task_count || is_started != level->is_second_pass)
        return NULL;
    Task *item = &ctx->tasks[index];
    if (is_started)
        return is_item_of(item, hyi_table_get(level->replay->nodes, time_key(level, time))) ? item
                                                                                            : NULL;
    return is_new_item(level, item) ? item : NULL;
}

uint64_t hyi_present_time(Context *ctx, Level *level)
{
    Replay *replay = level->replay;

    list_started_forms(ctx, level);
    if (level->early_time)
        return level->early_time;
    if (level->is_second_pass) {
        for (; replay->reached + 1 < level->time && !waiting_item(ctx, level, replay->reached + 1);
             replay->reached++)
            spend(ctx, 1);
        return replay->reached;
    }
    if (replay->scanned < level->time)
        replay->scanned = level->time;
    for (; waiting_item(ctx, level, replay->scanned); replay->scanned++)
        spend(ctx, 1);
    return replay->scanned;
}

/* ---- Expanding them before their turn ---- */

typedef struct Turn {
    Level *level;
    Vertex *form;
} Turn;

static void expand_turn(Context *ctx, void *data)
{
    const Turn *turn = data;

    hyi_bring_forward(ctx, turn->level, waiting_item(ctx, turn->level, turn->form->time),
                      turn->form->time, false);
}

bool hyi_waits_for_expansion(const Context *ctx, const Level *level, const Vertex *form)
{
    const Task *item = waiting_item(ctx, level, form->time);

    return item && item->step != hyi_skip;
}

static bool note_name_in_form(Context *ctx, Value leaf, void *data)
{
    const Turn *turn = data;
    Scope *names = turn->level->replay->names;
    Binding *binding = is_identifier(leaf) ? own_binding(names, leaf) : NULL;

    if (is_identifier(leaf) && !binding)
        binding = hyi_enter_name(ctx, names, symbol_of(leaf), mark_of(leaf)->colour, V_NIL);
    if (binding && (binding->meaning == V_NIL || car(binding->meaning) != turn->form))
        binding->meaning = cons(ctx, turn->form, binding->meaning);
    return false;
}

/* Returns false if it fails. It may need a later definition, so that is no error yet. */
static bool expand_before_turn(Context *ctx, Level *level, Vertex *form)
{
    const Task *item = waiting_item(ctx, level, form->time);
    Turn turn = {level, form};

    if (item->parent->kind == HY_CORE_FORM) /* the host's forms cannot be expanded twice */
        return false;
    form->step = item->step;
    hyi_any_leaf(ctx, item->form, note_name_in_form, &turn);
    form->notes = hyi_begin_notes(ctx);
    bool is_expanded = hyi_try_early(ctx, expand_turn, &turn);
    hyi_end_notes(ctx, form->notes);
    if (!is_expanded)
        hyi_drop_notes(ctx, form->notes);
    return is_expanded;
}

static void enter_form_in_graph(Context *ctx, Level *level, Vertex *form)
{
    Replay *replay = level->replay;

    push(ctx, form);
    bool has_failed =
        hyi_waits_for_expansion(ctx, level, form) && !expand_before_turn(ctx, level, form);
    if (has_failed) {
        replay->has_taken_back = true;
        hyi_enqueue_form(ctx, &replay->unexpanded, form);
    }
    pop(ctx);
    if (code_of_form(form))
        hyi_enter_form(ctx, replay->effects, form, code_of_form(form));
    if (has_failed)
        hyi_abandon_result(ctx, waiting_item(ctx, level, form->time));
}

void hyi_enter_forms_before(Context *ctx, Level *level, uint64_t now)
{
    Replay *replay = level->replay;
    Vertex *form;

    while ((form = hyi_dequeue_before(ctx, &replay->to_expand, now)) != NULL)
        enter_form_in_graph(ctx, level, form);
    while ((form = hyi_dequeue_before(ctx, &replay->unexpanded,
                                      now < level->time ? now : level->time)) != NULL)
        enter_form_in_graph(ctx, level, form);
    while (replay->entered < now) {
        uint64_t time = replay->entered++;
        Task *item = waiting_item(ctx, level, time);

        if (item && !item->parent)
            item->parent = new_holder(ctx);
        Node *node = item ? item->parent : hyi_table_get(replay->nodes, time_key(level, time));
        if (node)
            enter_form_in_graph(ctx, level, hyi_new_vertex(ctx, node, time, IS_ACTIVE));
    }
}

void hyi_note_assumed(Context *ctx, const Level *level, Variable *unknown)
{
    if (level->replay)
        hyi_table_put(ctx, level->replay->assumed, unknown, V_TRUE);
}

bool hyi_is_assumed(const Level *level, const Binding *binding)
{
    return level->replay && has_flag(binding, BINDING_IMPLICIT) &&
           hyi_table_get(level->replay->assumed, binding->meaning);
}

static void take_back_forms(Context *ctx, const Level *level, Value forms)
{
    for (; forms != V_NIL; forms = cdr(forms)) {
        Vertex *form = car(forms);
        Task *item = form->step ? waiting_item(ctx, level, form->time) : NULL;

        spend(ctx, 1);
        if (item) {
            item->step = form->step;
            form->step = NULL;
            hyi_drop_notes(ctx, form->notes);
            level->replay->has_taken_back = true;
            hyi_enqueue_form(ctx, &level->replay->to_expand, form);
        }
    }
}

void hyi_take_back_uses(Context *ctx, const Task *task, Value name)
{
    const Level *level = task->scope->top->level;
    const Binding *old = resolve(ctx, name, body_of(task)->scope);
    Binding *users = own_binding(level->replay->names, name);
    bool is_plain_variable =
        variable_of(old) && !mark_of(name)->colour && is_top_level(body_of(task));

    if (old && users && !is_plain_variable) {
        take_back_forms(ctx, level, users->meaning);
        users->meaning = V_NIL;
    }
    /* A macro may have inserted the name. */
    if (variable_of(old) && (is_plain_variable || hyi_is_assumed(level, old)))
        take_back_forms(ctx, level, hyi_take_users(ctx, level->replay->effects, old->meaning));
}

void hyi_drop_stale_unknowns(Context *ctx, Level *level)
{
    size_t base = ctx->stack.top;
    ListBuilder kept = EMPTY_LIST;

    if (!level->replay->has_taken_back)
        return;
    for (Value rest = level->nodes; rest != V_NIL; rest = cdr(rest))
        push(ctx, car(rest));
    while (ctx->stack.top > base) {
        const Node *node = pop(ctx);
        if (!node) /* hy_check() has gone on after an error */
            continue;
        if (node->kind == HY_CORE_GLOBAL || node->kind == HY_CORE_SET)
            hyi_table_remove(level->replay->assumed, node->data);
        hyi_push_children(ctx, node);
    }
    for (Value rest = level->unknowns; rest != V_NIL; rest = cdr(rest))
        if (!hyi_is_assumed(level, car(car(rest))))
            append_item(ctx, &kept, car(rest));
    level->unknowns = kept.head;
}
