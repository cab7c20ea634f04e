/* procedure.c: procedures that cross between the host and the library, and the host's evaluator. */
#include "api/procedure.h"

#include "api/env.h"
#include "api/state.h"
#include "base/callback.h"
#include "base/list.h"
#include "emit/link.h"
#include "emit/linkage.h"
#include "emit/state.h"
#include "eval/eval.h"
#include "eval/primitive.h"
#include "expand/space.h"
#include "expand/undo.h"
#include "host/state.h"
#include "macro/crossing.h"
#include "syntax/map.h"
#include "syntax/writer.h"
#include "toplevel/toplevel.h"

/* ---- Values ---- */

/* What hy_symbol() makes is meant as a symbol. Syntax from a macro use has a place or a mark. */
static bool is_new_identifier(Context *ctx, Value leaf, void *data)
{
    (void)ctx, (void)data;
    return is_identifier(leaf) && !mark_of(leaf)->parent && !position_of(leaf);
}

static Value symbol_for_new_identifier(Context *ctx, Value leaf, void *data)
{
    return is_new_identifier(ctx, leaf, data) ? symbol_of(leaf) : leaf;
}

static Value with_symbols(Context *ctx, Value value)
{
    return hyi_map(ctx, value, &(Mapping){.leaf = symbol_for_new_identifier});
}

/* ---- Calling the host ---- */

/*
 * The host may run for long, and call the library all the while. Its callers are ready for a
 * collection, as they would be for the built-in evaluator, so this is no ordinary callback.
 */
typedef struct HostRun {
    Callback callback;
    Value saved;
} HostRun;

static HostRun begin_host_run(Context *ctx, Value argument)
{
    HostRun run = {begin_callback(ctx), savepoint(ctx)};

    ctx->heap.paused--;
    push_on(ctx, &ctx->pool, argument);
    return run;
}

/* What a host's evaluator expands meanwhile it also evaluates, so that cannot be taken back. */
static Value end_host_run(Context *ctx, HostRun run, const hy_syntax *result, const char *what)
{
    if (host_evaluates(ctx))
        keep_changes(ctx, run.saved);
    ctx->heap.paused++;
    end_callback(ctx, run.callback, result != NULL, what);
    Value value = hyi_need_handle(ctx, result, SYNTAX_HANDLE);
    return host_evaluates(ctx) ? hyi_result_from_host(ctx, value) : with_symbols(ctx, value);
}

/* ---- Procedures of the host ---- */

/* The data of a primitive. */
typedef struct HostProcedure {
    Header header;
    Opaque *data;
    hy_procedure_fn *function;
} HostProcedure;
TRACED_THROUGH(HostProcedure, data);

static Value call_host_procedure(Context *ctx, size_t count, Value *arguments)
{
    const HostProcedure *host = hyi_primitive_data(ctx);
    Value self = ctx->eval->primitive, list = V_NIL;

    while (count > 0)
        list = cons(ctx, arguments[--count], list);
    /* This may ask a resolver, after which `arguments` may have moved. */
    for (Value rest = list; host_evaluates(ctx) && rest != V_NIL; rest = cdr(rest))
        set_car(rest, hyi_argument_to_host(ctx, car(rest), self));
    HostRun run = begin_host_run(ctx, cons(ctx, list, self));
    return end_host_run(ctx, run, host->function(ctx, list, host->data->pointer), "procedure");
}

static const PrimitiveSpec host_procedure_spec = {"host procedure", call_host_procedure, 0,
                                                  ANY_COUNT, 0};

Value hyi_new_host_procedure(Context *ctx, hy_procedure_fn *function, void *data,
                             hy_release_fn *release)
{
    if (!function)
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "the procedure is NULL");
    HostProcedure *host = NEW(ctx, T_PRIVATE, HostProcedure);
    Value procedure = hyi_new_primitive(ctx, &host_procedure_spec, host);

    *host = (HostProcedure){host->header, hyi_new_opaque(ctx, data, release), function};
    return procedure;
}

void *hyi_host_procedure_data(const void *value)
{
    const Primitive *primitive = value;

    if (!has_type(value, T_PRIMITIVE) || primitive->spec != &host_procedure_spec)
        return NULL;
    return ((const HostProcedure *)primitive->data)->data->pointer;
}

static hy_syntax *try_procedure(Context *ctx, hy_procedure_fn *function, void *data,
                                hy_release_fn *release)
{
    GUARD(ctx, guard, NULL);
    reserve(ctx, &ctx->pool, 1); /* once it holds `data`, nothing may fail */
    return hyi_hand_out(ctx, &guard, hyi_new_host_procedure(ctx, function, data, release));
}

hy_syntax *hy_procedure(hy_context *ctx, hy_procedure_fn *procedure, void *data,
                        hy_release_fn *release)
{
    hy_syntax *made = try_procedure(ctx, procedure, data, release);

    if (!made && release)
        release(data);
    return made;
}

/* ---- Procedures of the library ---- */

Value hyi_need_procedure(Context *ctx, const hy_syntax *handle)
{
    Value value = hyi_need_handle(ctx, handle, SYNTAX_HANDLE);

    if (!hyi_is_procedure(value))
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "%s is not a procedure", hyi_show(ctx, value));
    return value;
}

/* The built-in evaluator's own data goes back to it as it is, and so stays eq? and mutable. */
static Value arguments_of_handle(Context *ctx, const hy_syntax *handle)
{
    Value list = hyi_need_handle(ctx, handle, SYNTAX_HANDLE);
    ListBuilder arguments = EMPTY_LIST;

    if (list_length(ctx, list) == NOT_A_LIST)
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "the arguments must be in a list");
    if (host_evaluates(ctx))
        return hyi_argument_from_host(ctx, list);
    for (; list != V_NIL; list = cdr(list)) {
        bool has_symbols = hyi_any_leaf(ctx, car(list), is_new_identifier, NULL);
        append_item(ctx, &arguments, has_symbols ? with_symbols(ctx, car(list)) : car(list));
    }
    return arguments.head;
}

static Value apply_to_list(Context *ctx, Value procedure, Value list)
{
    Value arguments[MOST_APPLIED], rest = list;
    size_t count = 0;

    for (; rest != V_NIL && count < MOST_APPLIED; rest = cdr(rest))
        arguments[count++] = car(rest);
    if (rest == V_NIL)
        return hyi_apply(ctx, procedure, count, arguments);
    return hyi_apply(ctx, hyi_find_primitive(ctx, "apply"), 2, (Value[]){procedure, list});
}

hy_syntax *hy_apply(hy_context *ctx, const hy_syntax *procedure, const hy_syntax *arguments)
{
    TRANSACT(ctx, transaction, NULL);
    Value callee = hyi_need_procedure(ctx, procedure);
    Value result = apply_to_list(ctx, callee, arguments_of_handle(ctx, arguments));
    return hyi_commit(ctx, &transaction, host_evaluates(ctx) ? hyi_to_host(ctx, result) : result);
}

/* ---- The host's evaluator ---- */

static bool ran_short(const Context *ctx, Callback callback)
{
    hy_status status = ctx->failure.status;

    return ctx->failure.serial != callback.failures &&
           (status == HY_ERR_MEMORY || status == HY_ERR_LIMIT || status == HY_ERR_CANCELLED);
}

/* If the library ran short, the host may not have got the program, so the link is taken back. */
static Value evaluate_in_host(Context *ctx, Unit *unit, Node *code)
{
    if (operator_space(ctx) != 0)
        hyi_fail(ctx, HY_ERR_TARGET, NULL,
                 "transformers are Scheme, which a host with a namespace for operators cannot run");
    Node *program = hyi_with_needed_definitions(ctx, code);
    Value held = cons(ctx, V_FALSE, V_FALSE);
    HostRun run = begin_host_run(ctx, held);

    set_car(held, hyi_link_ahead(ctx, unit, program));
    set_cdr(held, ctx->emit->linkage->ticket);
    hy_syntax *value = ctx->api->evaluator(ctx, car(held), ctx->api->evaluator_data);
    if (!value && ran_short(ctx, run.callback))
        set_car(cdr(held), V_FALSE);
    Value original =
        value && ctx->emit->originals ? hyi_table_get(ctx->emit->originals, value) : NULL;
    return end_host_run(ctx, run, original ? original : value, "evaluator");
}

hy_status hy_set_evaluator(hy_context *ctx, hy_evaluator_fn *evaluator, void *data)
{
    GUARD(ctx, guard, hyi_last_status(ctx));
    if (ctx->host->is_fixed || ctx->emit->has_linked)
        hyi_fail(ctx, HY_ERR_USAGE, NULL,
                 "the evaluator must be set before the context makes an environment or expands");
    ctx->api->evaluator = evaluator;
    ctx->api->evaluator_data = data;
    ctx->upcalls.evaluate_in_host = evaluator ? evaluate_in_host : NULL;
    return succeed(ctx, &guard);
}

hy_syntax *hy_copy_of(hy_context *ctx, const hy_syntax *copy, const hy_syntax *original)
{
    GUARD(ctx, guard, NULL);
    EmitState *emit = ctx->emit;
    Value data = hyi_need_handle(ctx, copy, SYNTAX_HANDLE);
    if (!has_type(hyi_need_handle(ctx, original, SYNTAX_HANDLE), T_OPAQUE))
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "the original must be an opaque constant");
    if (!emit->originals || ctx->pool.top < ctx->api->originals_pool)
        ctx->api->originals_pool = ctx->pool.top;
    if (is_object(data))
        hyi_table_put(ctx, hyi_table_in(ctx, &emit->originals), data, (Value)original);
    return hyi_hand_out(ctx, &guard, data);
}
