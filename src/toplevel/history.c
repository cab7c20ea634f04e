/*
 * history.c: the values that a global has had in turn.
 *
 *     (define a 1) (define b a) (set! a 2)
 *
 * A transformer that needs `b` has its definition evaluated only then, and that must find 1 in `a`.
 * So each definition and top-level assignment is a Version with a time, and while one is evaluated
 * the clock is set back to that time. Whenever the clock is set, the globals that have several
 * versions lose their values, so that the evaluator asks for them again.
 */
#include "toplevel/history.h"

#include "eval/eval.h"
#include "eval/primitive.h"
#include "expand/undo.h"

/* A hy_env would otherwise keep every (set! n (+ n 1)) for good. */
enum { LONGEST_LASTING_HISTORY = 100 };

typedef struct Clock {
    Header header;
    Value evaluating;       /* the versions that it is set back to, the innermost first */
    Value loaded;           /* (variable . version) for those with a value and several versions */
    Value demanded;         /* the variables asked for in hyi_try_early(); NULL outside it */
    uint64_t time;          /* of the latest version */
    uint64_t latest_change; /* the time of the latest that is not its variable's first */
} Clock;
TRACED_THROUGH(Clock, demanded);

static Clock *clock_of(Context *ctx)
{
    if (!ctx->expand->clock) {
        ctx->expand->clock = NEW_CLEARED(ctx, T_PRIVATE, Clock);
        ctx->expand->clock->evaluating = ctx->expand->clock->loaded = V_NIL;
    }
    return ctx->expand->clock;
}

/* ---- Values ---- */

/* What the host declares in an environment may have gone to a library: see hyi_export_top(). */
static void save_value(Context *ctx, Variable *variable)
{
    if (!has_flag(variable->unit, UNIT_LASTING) && variable->unit->kind != UNIT_HOST)
        return;
    hyi_save_flags(ctx, variable);
    hyi_save_flags(ctx, variable->global);
    hyi_save_field(ctx, variable->global, &variable->global->value);
    hyi_save_field(ctx, variable->global, &variable->global->definition);
    hyi_save_field(ctx, variable->global, &variable->global->version);
}

void hyi_forget_value(Context *ctx, Variable *variable, Node *definition)
{
    save_value(ctx, variable);
    clear_flag(variable, VARIABLE_DEMANDED);
    if (!variable->unit->is_running)
        variable->global->value = NULL;
    variable->global->definition = definition;
}

Node *hyi_past_definition(Context *ctx, Variable *variable)
{
    Value value = variable->global->value;

    return value ? new_definition(ctx, 0, variable, new_syntax_constant(ctx, 0, value))
                 : variable->global->definition;
}

/* ---- Versions ---- */

uint64_t hyi_next_time(const Context *ctx)
{
    return ctx->expand->clock ? ctx->expand->clock->time + 1 : 1;
}

Version *hyi_new_version(Context *ctx, uint64_t time, bool is_change)
{
    Version *version = NEW_CLEARED(ctx, T_VERSION, Version);
    Clock *clock = clock_of(ctx);

    version->time = time;
    if (time > clock->time)
        clock->time = time;
    if (is_change)
        clock->latest_change = clock->time;
    return version;
}

/* Whether evaluating `definition` reads no variable. */
static bool is_timeless(const Node *definition)
{
    return definition->kind == HY_CORE_DEFINE &&
           (definition->children[0]->kind == HY_CORE_LAMBDA ||
            definition->children[0]->kind == HY_CORE_CONSTANT);
}

static void shorten_history(Context *ctx, Version *version)
{
    for (size_t length = 0; version && length < LONGEST_LASTING_HISTORY; length++)
        version = version->earlier;
    if (version) {
        hyi_save_field(ctx, version, &version->earlier);
        version->earlier = NULL;
    }
}

/* Its form was expanded anew. Data that forms or transformers may have changed stay as they are. */
static void renew_version(Context *ctx, Variable *variable, Version *version, Node *definition)
{
    bool is_latest = version == variable->global->version;
    const Node *past = is_latest ? hyi_past_definition(ctx, variable) : version->definition;

    if (past && past->kind == HY_CORE_DEFINE && has_flag(past->children[0], NODE_SYNTAX) &&
        definition->children[0]->kind != HY_CORE_LAMBDA)
        return;
    if (is_latest)
        hyi_forget_value(ctx, variable, definition);
    else
        version->definition = definition;
}

static NOINLINE void extend_history(Context *ctx, Variable *variable, Version *version,
                                    Node *definition)
{
    Version *old = variable->global->version;
    Node *past = hyi_past_definition(ctx, variable);

    if (variable->unit->is_running) /* its forms ran in turn, so nothing asks for the past */
        old = NULL;
    else if (!old && past)
        old = NEW_CLEARED(ctx, T_VERSION, Version);
    if (old) {
        old->definition = past;
        old->last_asked = NULL;
    }
    /* If nothing came between the two, nothing can ask for the old one. */
    bool is_needless = old && old->time + 1 == version->time && is_timeless(definition) &&
                       (!past || is_timeless(past));
    version->earlier = is_needless ? old->earlier : old;
    if (version->earlier && has_flag(variable->unit, UNIT_LASTING))
        hyi_save_field(ctx, version->earlier, &version->earlier->later);
    if (version->earlier)
        version->earlier->later = version;
    hyi_forget_value(ctx, variable, definition);
    variable->global->version = version;
    if (has_flag(variable->unit, UNIT_LASTING))
        shorten_history(ctx, version);
}

void hyi_add_version(Context *ctx, Variable *variable, Version *version, Node *definition)
{
    Global *global = variable->global;
    bool was_added = has_flag(version, VERSION_ADDED);

    set_flag(version, VERSION_ADDED);
    if (was_added) {
        renew_version(ctx, variable, version, definition);
    } else if (global->version || global->value || global->definition ||
               has_flag(variable->unit, UNIT_LASTING)) {
        extend_history(ctx, variable, version, definition);
    } else { /* most variables get one value, and have nothing to keep or to undo */
        global->definition = definition;
        global->version = version;
    }
}

/* ---- Setting the clock ---- */

/* A transformer or a form may have assigned to it, so the version keeps the value. */
static void unload_value(Context *ctx, Variable *variable, Version *version)
{
    Node *latest = variable->global->definition;

    if (version == variable->global->version) {
        latest = hyi_past_definition(ctx, variable);
    } else if (variable->global->value) {
        hyi_save_field(ctx, version, &version->definition);
        version->definition = hyi_past_definition(ctx, variable);
    }
    hyi_forget_value(ctx, variable, latest);
}

static void set_clock(Context *ctx, Value evaluating)
{
    Clock *clock = clock_of(ctx);

    hyi_save_field(ctx, clock, &clock->evaluating);
    hyi_save_field(ctx, clock, &clock->loaded);
    for (; clock->loaded != V_NIL; clock->loaded = cdr(clock->loaded)) {
        Variable *variable = car(car(clock->loaded));

        if (is_unfinished(variable->unit))
            unload_value(ctx, variable, cdr(car(clock->loaded)));
    }
    clock->evaluating = evaluating;
}

static void load_value(Context *ctx, Variable *variable, Version *version, Value value)
{
    Clock *clock = clock_of(ctx);

    variable->global->value = value;
    if (variable->global->version->earlier)
        clock->loaded = cons(ctx, cons(ctx, variable, version), clock->loaded);
}

/* These two are the first and the last thing that the code of a version does. */
static Value begin_version(Context *ctx, size_t count, Value *arguments)
{
    (void)count, (void)arguments;
    set_clock(ctx, cons(ctx, cdr(hyi_primitive_data(ctx)), clock_of(ctx)->evaluating));
    return V_UNSPECIFIED;
}

static Value end_version(Context *ctx, size_t count, Value *arguments)
{
    Variable *variable = car(hyi_primitive_data(ctx));
    Version *version = cdr(hyi_primitive_data(ctx));
    Value value = variable->global->value, evaluating = clock_of(ctx)->evaluating;

    (void)count, (void)arguments;
    unload_value(ctx, variable, version); /* or the version that it has read would keep it */
    set_clock(ctx, evaluating == V_NIL ? V_NIL : cdr(evaluating));
    load_value(ctx, variable, version, value);
    return V_UNSPECIFIED;
}

static Node *call_of(Context *ctx, const PrimitiveSpec *spec, Value data)
{
    Node *call = new_node(ctx, HY_CORE_CALL, 0, NULL, 1);

    call->children[0] = new_syntax_constant(ctx, 0, hyi_new_primitive(ctx, spec, data));
    return call;
}

static Node *code_in_its_time(Context *ctx, Variable *variable, Version *version, Node *definition)
{
    static const PrimitiveSpec begin = {"begin", begin_version, 0, 0, 0};
    static const PrimitiveSpec end = {"end", end_version, 0, 0, 0};
    Node *program = new_node(ctx, HY_CORE_PROGRAM, 0, NULL, 3);

    program->children[0] = call_of(ctx, &begin, cons(ctx, variable, version));
    program->children[1] = definition;
    program->children[2] = call_of(ctx, &end, cons(ctx, variable, version));
    return program;
}

/* The one that holds by the clock; NULL if that is before the first. */
static Version *version_now(Context *ctx, Version *latest)
{
    Value evaluating = clock_of(ctx)->evaluating;
    uint64_t now = evaluating == V_NIL ? UINT64_MAX : ((const Version *)car(evaluating))->time;
    /* A row of assignments asks for ever earlier ones, and replay.c for ever later ones. */
    Version *version = latest->last_asked && evaluating != V_NIL ? latest->last_asked : latest;

    for (; version != latest && version->later->time < now; version = version->later)
        spend(ctx, 1);
    for (; version && version->time >= now; version = version->earlier)
        spend(ctx, 1);
    if (version && evaluating != V_NIL)
        latest->last_asked = version;
    return version;
}

static void note_demanded(Context *ctx, Variable *variable)
{
    Clock *clock = clock_of(ctx);

    if (clock->demanded)
        clock->demanded = cons(ctx, variable, clock->demanded);
    set_flag(variable, VARIABLE_DEMANDED);
}

Node *hyi_code_of_version(Context *ctx, Variable *variable)
{
    Version *latest = variable->global->version;
    bool has_several = latest && latest->earlier;
    Version *version = has_several ? version_now(ctx, latest) : latest;
    Node *definition = version == latest ? variable->global->definition
                       : version         ? version->definition
                                         : NULL;

    if (!definition)
        return NULL;
    save_value(ctx, variable);
    if (has_several && is_timeless(definition) && has_flag(definition->children[0], NODE_SYNTAX) &&
        definition->children[0]->kind == HY_CORE_CONSTANT) {
        load_value(ctx, variable, version, definition->children[0]->data);
        return NULL;
    }
    if (!has_several) /* otherwise it can only need an earlier version of itself */
        note_demanded(ctx, variable);
    if (has_several ||
        (version && !is_timeless(definition) && clock_of(ctx)->latest_change > version->time))
        return code_in_its_time(ctx, variable, version, definition);
    Node *program = new_node(ctx, HY_CORE_PROGRAM, 0, NULL, 1);
    program->children[0] = definition;
    return program;
}

/* ---- Running forms ---- */

void hyi_evaluate_at(Context *ctx, Node *code, uint64_t time)
{
    Clock *clock = clock_of(ctx);
    Version *moment = NEW_CLEARED(ctx, T_VERSION, Version);
    Value outer = clock->evaluating;

    moment->time = time;
    set_clock(ctx, cons(ctx, moment, outer));
    hyi_evaluate(ctx, code);
    set_clock(ctx, outer);
}

static bool has_succeeded(Context *ctx, Action *action, void *data)
{
    Guard guard;

    guard_inside(ctx, &guard);
    if (setjmp(guard.jump))
        return false;
    action(ctx, data);
    unguard(ctx, &guard);
    return true;
}

static bool is_fault_of_early_code(hy_status status)
{
    return status == HY_ERR_SYNTAX || status == HY_ERR_UNBOUND || status == HY_ERR_EVAL ||
           status == HY_ERR_READ;
}

/* After any failure, the definitions that it has cut short can be demanded again. */
static bool try_with_clock(Context *ctx, Action *action, void *data)
{
    Clock *clock = clock_of(ctx);
    Value evaluating = clock->evaluating, outer = clock->demanded;

    clock->demanded = outer ? outer : V_NIL;
    bool is_done = has_succeeded(ctx, action, data);
    for (Value rest = clock->demanded; !is_done && rest != outer && rest != V_NIL; rest = cdr(rest))
        if (!((Variable *)car(rest))->global->value)
            clear_flag(car(rest), VARIABLE_DEMANDED);
    clock->demanded = outer;
    if (!is_done)
        clock->evaluating = evaluating;
    return is_done;
}

static bool go_on_after_failure(Context *ctx, bool is_harmless)
{
    if (!is_harmless && !is_fault_of_early_code(ctx->failure.status))
        hyi_throw(ctx);
    set_clock(ctx, clock_of(ctx)->evaluating);
    return false;
}

bool hyi_try_early(Context *ctx, Action *action, void *data)
{
    return try_with_clock(ctx, action, data) || go_on_after_failure(ctx, false);
}

bool hyi_try_quietly(Context *ctx, Action *action, void *data, uint64_t work)
{
    hy_output_fn *output = ctx->output;
    uint64_t work_end = ctx->work_end, own_end = hyi_work_done(ctx) + ctx->growth + work;
    bool has_own_end = work > 0 && own_end < work_end;

    clock_of(ctx); /* nothing may fail outside the guard */
    ctx->output = NULL;
    ctx->work_end = has_own_end ? own_end : work_end;
    bool is_done = try_with_clock(ctx, action, data);
    ctx->output = output;
    ctx->work_end = work_end;
    return is_done || go_on_after_failure(ctx, has_own_end && ctx->failure.status == HY_ERR_LIMIT &&
                                                   ctx->failure.limit == HY_LIMIT_WORK);
}
