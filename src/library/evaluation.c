/*
 * evaluation.c: `eval` and its environments, for transformers and for hy_run().
 *
 * The primitive only expands and compiles. Scheme code then calls the result, so evaluated code has
 * the continuation, the handlers and the parameters of the call of `eval`.
 */
#include "emit/target.h"
#include "eval/machine.h"
#include "expand/escape.h"
#include "expand/expression.h"
#include "expand/undo.h"
#include "library/library.h"
#include "library/program.h"
#include "library/state.h"
#include "macro/systems.h"
#include "syntax/map.h"
#include "toplevel/toplevel.h"

/* The flags of an Environment that `eval` takes. */
enum { ENVIRONMENT_EVALUATES = FLAG(0), ENVIRONMENT_DEFINES = FLAG(1) };

static Environment *evaluation_environment(Context *ctx, const Top *top, unsigned flags)
{
    Environment *environment = NEW_CLEARED(ctx, T_ENVIRONMENT, Environment);

    environment->scope = top->scope;
    environment->mark = source_mark(ctx);
    set_flag(environment, ENVIRONMENT_EVALUATES | flags);
    return environment;
}

typedef Value Expansion(Context *ctx, const Environment *environment, Value syntax);

static size_t count_libraries(Context *ctx)
{
    return hyi_table_in(ctx, &ctx->library->known)->count;
}

/* Scheme code may handle a failure and go on, so this takes back what the expander had begun. */
static Value try_expansion(Context *ctx, Expansion *expand, const Environment *environment,
                           Value syntax)
{
    Value saved = savepoint(ctx);
    Call *call = ctx->macro->call;
    size_t libraries = count_libraries(ctx);
    Guard guard;

    guard_inside(ctx, &guard);
    if (setjmp(guard.jump)) {
        hyi_undo(ctx, saved);
        ctx->macro->call = call;
        if (ctx->failure.status == HY_ERR_LIBRARY)
            ctx->failure.status = HY_ERR_EVAL;
        hyi_throw(ctx);
    }
    Value result = expand(ctx, environment, syntax);
    unguard(ctx, &guard);
    /* Only new libraries matter to the host's call, and a loop of evals must not fill the log. */
    if (count_libraries(ctx) == libraries)
        keep_changes(ctx, saved);
    return result;
}

/* Data have no positions. So a task that stands at the call tells where errors and files are. */
static Value expand_datum(Context *ctx, Expansion *expand, Environment *environment, Value datum)
{
    Activity activity = {ctx->activity ? ctx->activity->task : (Task){0}, ctx->activity};
    Value syntax = hyi_settle(ctx, &(Renamer){0}, hyi_strip(ctx, datum, 0), source_mark(ctx));

    activity.task.scope = environment->scope;
    activity.task.form = syntax;
    activity.task.owner = environment;
    if (!activity.task.place)
        activity.task.place = hyi_innermost_place(ctx, ctx->eval->run);
    ctx->activity = &activity;
    Value result = try_expansion(ctx, expand, environment, syntax);
    ctx->activity = activity.outer;
    return result;
}

/* ---- Environments ---- */

static Value import_into(Context *ctx, const Environment *environment, Value sets)
{
    hyi_import(ctx, environment->scope->top, sets);
    return (Value)environment;
}

static Value prim_environment(Context *ctx, size_t count, Value *arguments)
{
    const Run *run = ctx->eval->run;
    Dialect dialect = run->is_program ? run->dialect : hyi_present_dialect(ctx);
    Top *top =
        hyi_new_top_level(ctx, UNIT_PROGRAM, dialect == DIALECT_CHEZ ? DIALECT_R6RS : dialect);
    Value sets = V_NIL;

    while (count-- > 0)
        sets = cons(ctx, arguments[count], sets);
    return expand_datum(ctx, import_into, evaluation_environment(ctx, top, 0), sets);
}

/*
 * A transformer in a script sees the script, but cannot add to it: the output would lack that.
 * Elsewhere it starts as a script does, and with the import set of an argument.
 */
static Value prim_interaction_environment(Context *ctx, size_t count, Value *arguments)
{
    const Scope *scope = scope_in_use(ctx);
    Top *const *top = &ctx->library->interaction;

    if (scope && scope->top->unit->kind == UNIT_SCRIPT && scope->top != *top)
        return evaluation_environment(ctx, scope->top, 0);
    if (!*top) {
        Top *fresh = hyi_new_top_level(ctx, UNIT_SCRIPT, DIALECT_SCRIPT);
        ctx->upcalls.furnish(ctx, fresh);
        hyi_interact_with(ctx, fresh);
        if (count > 0)
            expand_datum(ctx, import_into, evaluation_environment(ctx, fresh, 0),
                         cons(ctx, arguments[0], V_NIL));
    }
    return evaluation_environment(ctx, *top, ENVIRONMENT_DEFINES);
}

void hyi_interact_with(Context *ctx, Top *top)
{
    hyi_save_field(ctx, ctx->library, &ctx->library->interaction);
    ctx->library->interaction = top;
    if (top)
        top->unit->is_running = true;
}

/* ---- Evaluating ---- */

static Value compile_syntax(Context *ctx, const Environment *environment, Value form)
{
    Top *top = environment->scope->top;
    Node *code;

    if (has_flag(environment, ENVIRONMENT_DEFINES)) {
        code = hyi_expand_top_forms(ctx, top, cons_with(ctx, FROZEN | SETTLED, form, V_NIL));
    } else {
        code = hyi_run_step(ctx, hyi_expression, form, top->scope, NULL);
        hyi_check_scopes(ctx, top->unit, code);
        hyi_catch_up_in_call(ctx, top, code, true);
    }
    return hyi_compile(ctx, code, NULL);
}

/* (%compile datum environment) gives a procedure of no arguments. */
static Value prim_compile(Context *ctx, size_t count, Value *arguments)
{
    (void)count;
    if (!has_type(arguments[1], T_ENVIRONMENT) || !has_flag(arguments[1], ENVIRONMENT_EVALUATES))
        hyi_raise_fault(ctx, "assertion", "eval", "expected an environment, but got", arguments[1]);
    return expand_datum(ctx, compile_syntax, arguments[1], arguments[0]);
}

const PrimitiveSpec hyi_evaluation_primitives[] = {
    {"environment", prim_environment, 0, ANY_COUNT, 0},
    {"interaction-environment", prim_interaction_environment, 0, 0, 0},
    {"%interaction-environment", prim_interaction_environment, 1, 1, 0},
    {"%compile", prim_compile, 2, 2, 0},
    {0},
};
