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
 * A form that fails is no error by itself. A transformer that needs its value is refused. One that
 * only reaches what the form might have changed goes on after a warning, as most such forms are
 * harmless.
 */
#include "toplevel/replay.h"

#include <string.h>

#include "base/text.h"

/* For a form that is run only in case it changes something, or its result is wanted later. */
enum { WORK_FOR_CHANGER = 40000000, WORK_FOR_READER = 4000000 };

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

static void queue_to_run(Context *ctx, Replay *replay, Vertex *form)
{
    if (!has_facts(form, IS_QUEUED))
        hyi_enqueue_form(ctx, &replay->to_run, form);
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
            hyi_add_facts(ctx, effects, form,
                          has_facts(form, IS_WANTED) ? 0 : IS_WANTED | IS_OPTIONAL);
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
    if (hyi_waits_for_expansion(ctx, level, form))
        return "it cannot be expanded yet";
    uint64_t work = may_change_wanted(form) ? WORK_FOR_CHANGER : WORK_FOR_READER;
    if (hyi_try_quietly(ctx, run_form, form, has_facts(form, IS_OPTIONAL) ? work : 0))
        return NULL;
    if (ctx->failure.status != HY_ERR_LIMIT)
        return ctx->failure.message;
    return may_change_wanted(form)
               ? "it takes long"
               : "it takes long, and what it reads was changed before any transformer needed it";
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
        Vertex *form = hyi_dequeue_before(ctx, &replay->to_run,
                                          replay->horizon < now ? replay->horizon + 1 : now);
        if (!form)
            return;
        if (!has_facts(form, IS_WANTED)) { /* what it reads may need earlier forms */
            hyi_enqueue_form(ctx, &replay->to_run, form);
            hyi_add_facts(ctx, replay->effects, form, IS_WANTED | IS_OPTIONAL);
        } else if (!has_facts(form, SEES_FAILURE) && !has_facts(form, IS_OPTIONAL | SEES_DOUBT)) {
            run_or_spread_failure(ctx, level, form);
        }
    }
}

static _Noreturn void refuse_transformer(Context *ctx, const Vertex *form)
{
    hyi_begin_failure(ctx, HY_ERR_EVAL, NULL,
                      "the transformer needs a top-level form that cannot be run at "
                      "expand time: %s",
                      bytes_text(form->reason));
    hyi_add_note(ctx, node_place(code_of_form(form)), "this is the form");
    hyi_throw(ctx);
}

static void warn_of_doubt(Context *ctx, Vertex *form)
{
    if (has_facts(form, WAS_WARNED_OF))
        return;
    form->facts |= WAS_WARNED_OF;
    hyi_warn(ctx, code_of_form(form),
             "transformers miss any change that this form makes to their data, as it cannot be run "
             "at expand time: %s",
             bytes_text(form->reason));
}

void hyi_catch_up(Context *ctx, Top *top, Node *code, bool is_transformer)
{
    Level *level = top->level;

    if (!level || top->unit->is_running)
        return;
    Replay *replay = replay_of(ctx, level, top->unit);
    uint64_t now = hyi_present_time(ctx, level);
    if (now == level->start && is_transformer) /* as is usual in a hy_env */
        return;
    Vertex *user = hyi_table_get(replay->codes, code);
    if (!user) {
        user = hyi_enter_expand_time_code(ctx, replay->effects, code, is_transformer);
        hyi_table_put(ctx, replay->codes, code, user);
    }
    if (!has_facts(user, IS_WANTED) && !hyi_uses_top_level(ctx, replay->effects, user))
        return;
    hyi_enter_forms_before(ctx, level, now);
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
    if (has_facts(user, SEES_DOUBT))
        warn_of_doubt(ctx, user->culprit);
}
