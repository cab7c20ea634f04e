/*
 * replay.c: running the top-level forms that may have changed what a transformer reads.
 *
 *     (define names '())  (register! 'a)  (list-names)
 *
 * Before a transformer that mentions a top-level variable is called, the forms before its use are
 * expanded, in order, and entered in the graph of effects.h. Those that may change what it can
 * reach are run, each once and in its own time. So are those that read such state before a change,
 * as they could not be run afterwards. All other definitions wait until they are demanded.
 *
 * A form that fails is no error by itself. The failure spreads to all that the form might have
 * changed, and a transformer that can reach any of that is refused.
 */
#include <string.h>

#include "base/list.h"
#include "base/text.h"
#include "expand/expression.h"
#include "syntax/map.h"
#include "toplevel/effects.h"
#include "toplevel/toplevel.h"

/* For a form that is run only in case a later transformer wants its result. */
enum { WORK_FOR_UNWANTED_FORM = 4000000 };

/* A skew heap of forms, with the earliest on top. */
typedef struct Queue {
    Header header;
    Vertex *form;
    struct Queue *left, *right;
} Queue;
TRACED_THROUGH(Queue, right);

typedef struct Replay {
    Header header;
    Effects *effects;
    Table *nodes;         /* of the forms that the second pass has begun with, by time */
    Table *codes;         /* the vertices of transformers, by their code */
    Table *assumed;       /* the unknown names that forms met before their turn, as variables */
    Scope *names;         /* for each name, a list of such forms in which it stands */
    Queue *to_expand;     /* those forms that a later definition has made wrong */
    Queue *unexpanded;    /* those that failed, until their turn */
    Queue *to_run;        /* the forms that may change or read wanted state */
    Value object_readers; /* which join them once `objects_change` */
    uint64_t listed;      /* the time of the first form that is not in `nodes` */
    uint64_t entered;     /* and of the first that is not in the graph */
    /* The times of the forms that the first and the second pass were last found at. */
    uint64_t scanned, reached;
    uint64_t horizon; /* the time of the latest change: later readers can wait */
    uint64_t changed; /* and of the latest change that has been run */
    bool objects_change, has_taken_back;
} Replay;
TRACED_THROUGH(Replay, object_readers);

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

static void enqueue_form(Context *ctx, Queue **queue, Vertex *form)
{
    Queue *single = NEW_CLEARED(ctx, T_PRIVATE, Queue);

    single->form = form;
    *queue = merge_queues(ctx, *queue, single);
}

/* NULL unless the queue has a form that is earlier than `time`. */
static Vertex *dequeue_before(Context *ctx, Queue **queue, uint64_t time)
{
    Vertex *form = *queue && (*queue)->form->time < time ? (*queue)->form : NULL;

    if (form)
        *queue = merge_queues(ctx, (*queue)->left, (*queue)->right);
    return form;
}

static Replay *replay_of(Context *ctx, Level *level, Unit *unit)
{
    if (!level->replay) {
        Replay *replay = NEW_CLEARED(ctx, T_PRIVATE, Replay);

        replay->effects = hyi_new_effects(ctx, unit, level->start);
        replay->nodes = hyi_table_new(ctx);
        replay->codes = hyi_table_new(ctx);
        replay->assumed = hyi_table_new(ctx);
        replay->names = new_scope(ctx, unit->top->scope);
        replay->object_readers = V_NIL;
        replay->listed = replay->entered = replay->scanned = replay->reached = level->start;
        level->replay = replay;
    }
    return level->replay;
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

/* The tasks that a form pushes while it is expanded may have its node as their parent too. */
static bool is_item_of(const Task *task, const Node *node)
{
    if (task->parent != node || task->slot != 0)
        return false;
    return node->kind == HY_CORE_FORM || task->step == hyi_expression || task->step == hyi_skip ||
           hyi_changed_variable(task);
}

/* In the first pass, what lies on the items is the work for the present form. */
static bool is_new_item(const Level *level, const Task *task)
{
    const Body *body = task->owner && has_type(task->owner, T_BODY) ? task->owner : NULL;

    if (!task->owner || task->scope->stage > 0 || (body && body->whole != level->body))
        return false;
    if (task->parent)
        return task->parent != level->body->parent;
    /* The expressions that end an open module may yet be put off. */
    return task->step == hyi_expression && body && (body == level->body || body->has_ended);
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

/* The time of the form that is being expanded. */
static uint64_t present_time(Context *ctx, Level *level)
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

static bool waits_for_expansion(const Context *ctx, const Level *level, const Vertex *form)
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
    return hyi_try_early(ctx, expand_turn, &turn);
}

static void enter_form_in_graph(Context *ctx, Level *level, Vertex *form)
{
    Replay *replay = level->replay;

    push(ctx, form);
    if (waits_for_expansion(ctx, level, form) && !expand_before_turn(ctx, level, form)) {
        replay->has_taken_back = true;
        enqueue_form(ctx, &replay->unexpanded, form);
    }
    pop(ctx);
    if (code_of_form(form))
        hyi_enter_form(ctx, replay->effects, form, code_of_form(form));
}

static void enter_forms_before(Context *ctx, Level *level, uint64_t now)
{
    Replay *replay = level->replay;
    Vertex *form;

    while ((form = dequeue_before(ctx, &replay->to_expand, now)) != NULL)
        enter_form_in_graph(ctx, level, form);
    while ((form = dequeue_before(ctx, &replay->unexpanded,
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
            level->replay->has_taken_back = true;
            enqueue_form(ctx, &level->replay->to_expand, form);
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
        if (node->kind == HY_CORE_GLOBAL || node->kind == HY_CORE_SET)
            hyi_table_remove(level->replay->assumed, node->data);
        hyi_push_children(ctx, node);
    }
    for (Value rest = level->unknowns; rest != V_NIL; rest = cdr(rest))
        if (!hyi_is_assumed(level, car(car(rest))))
            append_item(ctx, &kept, car(rest));
    level->unknowns = kept.head;
}

/* ---- Running them ---- */

static void queue_to_run(Context *ctx, Replay *replay, Vertex *form)
{
    if (!has_facts(form, IS_QUEUED))
        enqueue_form(ctx, &replay->to_run, form);
    form->facts |= IS_QUEUED;
}

static void extend_horizon(Replay *replay, uint64_t time)
{
    if (time > replay->horizon)
        replay->horizon = time;
}

static void note_changer(Context *ctx, Replay *replay, const Vertex *code, uint64_t time)
{
    extend_horizon(replay, time);
    replay->objects_change |= has_facts(code, CHANGES_ANY | SEES_OBJECT);
    for (; replay->objects_change && replay->object_readers != V_NIL;
         replay->object_readers = cdr(replay->object_readers))
        queue_to_run(ctx, replay, car(replay->object_readers));
}

/* Queue the forms that have turned out to matter. */
static void take_news(Context *ctx, Replay *replay)
{
    for (Effects *effects = replay->effects; effects->news != V_NIL;) {
        Vertex *form = car(effects->news);
        bool has_result =
            gives_value(form->subject) || form->facts & (CHANGES_GLOBAL | CHANGES_ANY);

        effects->news = cdr(effects->news);
        if (may_change_wanted(form)) {
            note_changer(ctx, replay, form, form->time);
            queue_to_run(ctx, replay, form);
            hyi_add_facts(ctx, effects, form, IS_WANTED);
        } else if (has_facts(form, IS_WANTED | PRINTS)) { /* on demand, it would not be quiet */
            extend_horizon(replay, form->time);
            queue_to_run(ctx, replay, form);
        } else if (has_result && (has_facts(form, SEES_CHANGING) ||
                                  (has_facts(form, SEES_OBJECT) && replay->objects_change))) {
            queue_to_run(ctx, replay, form);
        } else if (has_result && has_facts(form, SEES_OBJECT)) {
            replay->object_readers = cons(ctx, form, replay->object_readers);
        }
    }
}

/* A definition may have been demanded already, so it is run by asking for its variable. */
static void run_form(Context *ctx, void *data)
{
    const Vertex *form = data;
    Node *code = code_of_form(form);

    if (gives_value(form->subject))
        hyi_evaluate_at(ctx, new_reference(ctx, 0, code->data), form->time + 1);
    else
        hyi_evaluate_at(ctx, code, form->time);
}

/* NULL if it has run. */
static const char *why_not_run(Context *ctx, const Level *level, Vertex *form)
{
    if (waits_for_expansion(ctx, level, form))
        return "it cannot be expanded yet";
    if (hyi_try_quietly(ctx, run_form, form,
                        has_facts(form, IS_OPTIONAL) ? WORK_FOR_UNWANTED_FORM : 0))
        return NULL;
    return ctx->failure.status == HY_ERR_LIMIT
               ? "it takes long, and what it reads was changed before any transformer needed it"
               : ctx->failure.message;
}

static void run_or_spread_failure(Context *ctx, const Level *level, Vertex *form)
{
    const char *reason = why_not_run(ctx, level, form);

    if (may_change_wanted(form) && form->time > level->replay->changed)
        level->replay->changed = form->time;
    if (!reason)
        return;
    form->reason = hyi_new_bytes(ctx, T_PRIVATE, reason, strlen(reason));
    form->culprit = form;
    hyi_add_facts(ctx, level->replay->effects, form, SEES_FAILURE);
}

static void run_forms_before(Context *ctx, Level *level, uint64_t now)
{
    Replay *replay = level->replay;

    for (;;) {
        take_news(ctx, replay);
        Vertex *form =
            dequeue_before(ctx, &replay->to_run, replay->horizon < now ? replay->horizon + 1 : now);
        if (!form)
            return;
        if (!has_facts(form, IS_WANTED)) { /* what it reads may need earlier forms */
            enqueue_form(ctx, &replay->to_run, form);
            hyi_add_facts(ctx, replay->effects, form, IS_WANTED | IS_OPTIONAL);
        } else if (!has_facts(form, SEES_FAILURE)) {
            run_or_spread_failure(ctx, level, form);
        }
    }
}

static _Noreturn void refuse_transformer(Context *ctx, const Vertex *form)
{
    hyi_begin_failure(ctx, HY_ERR_EVAL, NULL,
                      "the transformer may depend on a top-level form that cannot be run at "
                      "expand time: %s",
                      bytes_text(form->reason));
    hyi_add_note(ctx, node_place(code_of_form(form)), "this is the form");
    hyi_throw(ctx);
}

void hyi_catch_up(Context *ctx, Top *top, Node *code, bool is_transformer)
{
    Level *level = top->level;

    if (!level || top->unit->is_running)
        return;
    Replay *replay = replay_of(ctx, level, top->unit);
    uint64_t now = present_time(ctx, level);
    if (now == level->start && is_transformer) /* as is usual in a hy_env */
        return;
    Vertex *user = hyi_table_get(replay->codes, code);
    if (!user) {
        user = hyi_enter_expand_time_code(ctx, replay->effects, code, is_transformer);
        hyi_table_put(ctx, replay->codes, code, user);
    }
    if (!has_facts(user, IS_WANTED) && !hyi_uses_top_level(ctx, replay->effects, user))
        return;
    enter_forms_before(ctx, level, now);
    hyi_add_facts(ctx, replay->effects, user, IS_WANTED);
    if (now < replay->changed && user->facts & (SEES_OBJECT | SEES_CHANGING))
        hyi_fail(ctx, HY_ERR_EVAL, NULL,
                 "this form needs a later definition, but by then what the transformer reads may "
                 "have changed; move that definition before it");
    if (may_change_wanted(user))
        note_changer(ctx, replay, user, now);
    if (user->facts & (SEES_OBJECT | SEES_CHANGING | PRINTS))
        run_forms_before(ctx, level, now);
    if (has_facts(user, SEES_FAILURE))
        refuse_transformer(ctx, user->culprit);
}
