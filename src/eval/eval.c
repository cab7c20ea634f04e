/* eval.c: entering the machine from C, and what becomes of the failures inside it. */
#include "eval/eval.h"

#include <string.h>

#include "base/text.h"
#include "core/system.h"
#include "eval/machine.h"
#include "eval/store.h"

enum { WORK_PER_RUN = 12, WORK_PER_FAULT = 80 };

static bool is_syntactic(hy_status status)
{
    return status == HY_ERR_SYNTAX || status == HY_ERR_UNBOUND;
}

/* Whether the failure is one that Scheme code could handle. The run then knows where it was. */
static bool is_exception(const Context *ctx)
{
    hy_status status = ctx->failure.status;

    return status == HY_ERR_EVAL ||
           (ctx->eval->primitive && (status == HY_ERR_READ || is_syntactic(status)));
}

/* The arguments of %raise-fault for the failure, whoever recorded it. */
static Value describe_fault(Context *ctx)
{
    const Failure *failure = &ctx->failure;

    if (ctx->eval->fault_serial == failure->serial)
        return ctx->eval->fault;
    const char *kind = failure->status == HY_ERR_READ  ? "read"
                       : is_syntactic(failure->status) ? "syntax"
                                                       : "assertion";
    Value message = hyi_string_from_utf8(ctx, failure->message, strlen(failure->message));
    return cons(ctx, hyi_symbol(ctx, kind), cons(ctx, V_FALSE, cons(ctx, message, V_NIL)));
}

/* Make the instruction that failed raise a condition. */
static void raise_failure(Context *ctx, Run *run)
{
    Node *call = hyi_system_call(ctx, 0, "%raise-fault", 1);

    ctx->fuel -= WORK_PER_FAULT;
    call->children[1] = new_syntax_constant(ctx, 0, describe_fault(ctx));
    hyi_call_instead(ctx, run, hyi_compile(ctx, call, NULL));
}

/* Returns the run's value, or NULL after a failure. */
static Value try_to_execute(Context *ctx, Run *run, bool must_raise)
{
    Guard guard;

    guard_inside(ctx, &guard);
    if (setjmp(guard.jump))
        return run->has_exited ? V_UNSPECIFIED : NULL;
    if (must_raise)
        raise_failure(ctx, run);
    Value value = hyi_execute(ctx, run);
    unguard(ctx, &guard);
    return value;
}

/*
 * Lay out the run's own slots and its bottom frame. That is the frame of the call if it is simple,
 * and otherwise one that makes the call.
 */
static ALWAYS_INLINE void begin_run(Context *ctx, Run *run, Value procedure, size_t count,
                                    const Value *arguments)
{
    static const Instruction entries[MOST_APPLIED + 1][2] = {
        {{OP_TAIL_CALL, .slot = FIRST_ARGUMENT, .a = 0}, {OP_RETURN, .a = FIRST_ARGUMENT}},
        {{OP_TAIL_CALL, .slot = FIRST_ARGUMENT, .a = 1}, {OP_RETURN, .a = FIRST_ARGUMENT}},
        {{OP_TAIL_CALL, .slot = FIRST_ARGUMENT, .a = 2}, {OP_RETURN, .a = FIRST_ARGUMENT}},
        {{OP_TAIL_CALL, .slot = FIRST_ARGUMENT, .a = 3}, {OP_RETURN, .a = FIRST_ARGUMENT}},
    };
    Stack *frames = &ctx->frames;

    reserve(ctx, frames, BOTTOM_FRAME + 2 * FIRST_ARGUMENT + MOST_APPLIED);
    Value *base = frames->items + frames->top, *frame = base + BOTTOM_FRAME;
    const Code *code = simple_callee(ctx, procedure, count, frame);

    run->base = frames->top;
    run->frame = run->base + BOTTOM_FRAME;
    run->at = code ? code->clauses + 1 : entries[count];
    base[REST_SLOT] = NULL;
    base[OUTER_STATE_SLOT] = ctx->eval->dynamic;
    frame[LINK_SLOT] = bottom_link();
    if (!code) {
        frame[SELF_SLOT] = NULL;
        frame += FIRST_ARGUMENT;
        frame[LINK_SLOT] = NULL;
    }
    frame[SELF_SLOT] = procedure;
    for (size_t i = 0; i < count; i++)
        frame[FIRST_ARGUMENT + i] = arguments[i];
    frames->top += (size_t)(frame - base) + FIRST_ARGUMENT + count;
}

/* Leave the run's part of ctx->frames, and restore what was outside it. */
static ALWAYS_INLINE void end_run(Context *ctx, const Run *run)
{
    EvalState *machine = ctx->eval;

    machine->dynamic = ctx->frames.items[run->base + OUTER_STATE_SLOT];
    machine->primitive = run->outer_primitive;
    machine->run = run->outer;
    if (!run->outer)
        machine->fault = NULL; /* its irritant may be large */
    ctx->frames.top = run->base;
    ctx->is_suspended = run->outer ? &run->outer->is_suspended : NULL;
    leave(ctx);
}

void hyi_abandon_run(Context *ctx)
{
    hyi_place_failure(ctx, ctx->eval->run);
    end_run(ctx, ctx->eval->run);
}

/* Go on with `run`, and let its handlers have its failures. */
static NOINLINE Value execute_guarded(Context *ctx, Run *run)
{
    run->is_guarded = true;
    Value value = try_to_execute(ctx, run, false);
    while (!value && is_exception(ctx) && dynamic_state(ctx, STATE_HANDLERS) != V_NIL)
        value = try_to_execute(ctx, run, true);
    if (!value)
        hyi_throw(ctx);
    return value;
}

/*
 * Each run starts with no winds, handlers or parameters, as no jump may leave it. Most transformers
 * set none, and so need no guard.
 */
static ALWAYS_INLINE Value run_call(Context *ctx, Run *run, Value procedure, size_t count,
                                    const Value *arguments)
{
    EvalState *machine = ctx->eval;

    spend(ctx, WORK_PER_RUN);
    if (UNLIKELY(machine->stores))
        hyi_close_stores(ctx);
    enter(ctx);
    begin_run(ctx, run, procedure, count, arguments);
    run->serial = ++machine->run_count;
    run->outer = machine->run;
    run->outer_primitive = machine->primitive;
    machine->run = run;
    machine->dynamic = NULL;
    ctx->is_suspended = &run->is_suspended;

    Value value = run->is_program ? NULL : hyi_execute(ctx, run);
    if (UNLIKELY(!value))
        value = execute_guarded(ctx, run);
    end_run(ctx, run);
    return value;
}

Value hyi_apply(Context *ctx, Value procedure, size_t count, const Value *arguments)
{
    Run run = {0};

    /* A transformer's call gets a copy of its own, without loops. */
    return count == 1 ? run_call(ctx, &run, procedure, 1, arguments)
                      : run_call(ctx, &run, procedure, count, arguments);
}

Value hyi_evaluate(Context *ctx, Node *code)
{
    Value value = hyi_apply(ctx, hyi_compile(ctx, code, NULL), 0, NULL);

    hyi_note_lasting(ctx, value);
    hyi_close_stores(ctx);
    return value;
}

int hyi_run(Context *ctx, Node *program)
{
    const Unit *unit = program->data;
    Run run = {.is_program = true, .dialect = unit ? unit->dialect : DIALECT_SCRIPT};
    Node *whole = new_node(ctx, HY_CORE_BEGIN, 0, NULL, 2);

    /* A tail call from the last form into built-in code would leave no position for an error. */
    whole->children[0] = program;
    whole->children[1] = new_constant(ctx, 0, V_UNSPECIFIED);
    run_call(ctx, &run, hyi_compile(ctx, whole, NULL), 0, NULL);
    return run.exit_code;
}

bool hyi_is_procedure(const void *value)
{
    return has_type(value, T_CLOSURE) || has_type(value, T_PRIMITIVE);
}

Value hyi_find_primitive(Context *ctx, const char *name)
{
    static const PrimitiveSpec *const tables[] = {
        hyi_list_primitives,        hyi_control_primitives,
        hyi_equivalence_primitives, hyi_vector_primitives,
        hyi_record_primitives,      hyi_port_primitives,
        hyi_lexeme_primitives,      NULL};
    const PrimitiveSpec *spec = hyi_find_spec(tables, name);

    if (!spec)
        spec = hyi_find_spec(hyi_text_tables, name);
    if (!spec)
        spec = hyi_find_spec(hyi_numeric_tables, name);
    return spec ? hyi_new_primitive(ctx, spec, NULL) : NULL;
}
