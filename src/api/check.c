/* check.c: hy_check(), which expands a program only to tell what it finds. */
#include <stdlib.h>
#include <string.h>

#include "api/bindings.h"
#include "api/env.h"
#include "api/error.h"
#include "base/text.h"
#include "builtin/registry.h"
#include "emit/link.h"
#include "emit/print.h"
#include "expand/builtin.h"
#include "expand/recover.h"
#include "expand/unbound.h"
#include "library/program.h"
#include "macro/state.h"
#include "syntax/reader.h"
#include "syntax/repair.h"
#include "toplevel/toplevel.h"

enum { MOST_REPAIRS = 50 };

/* One call of hy_check(). It roots what it points to on the scratch stack. */
typedef struct Checker {
    Top *top; /* or NULL */
    Value input;
    const char *file;
    Node *code;
    Unit *unit;
    Source *source;
    Repair repairs[MOST_REPAIRS];
    size_t repair_count;
    bool has_dropped_forms;
    bool was_stopped; /* before the end, so a name may be defined or used in what was not seen */
} Checker;

/* ---- Going on after a failure ---- */

static bool is_fault_of_program(const Failure *failure)
{
    return failure->status <= HY_ERR_HOST;
}

/* Upcalls.tell. */
static void add_diagnostic(Context *ctx)
{
    Check *check = ctx->check;

    if (check->follow_on != ctx->failure.serial || ctx->failure.status == HY_OK)
        check->diagnostics = cons(ctx, hyi_copy_failure(ctx), check->diagnostics);
}

/* Whether `action` ran to its end. If not, the failure stands, and is not yet told. */
static bool try_action(Context *ctx, Action *action, void *data)
{
    Guard guard, *outer = ctx->recovery;
    struct Call *call = ctx->macro->call;

    guard_inside(ctx, &guard);
    if (setjmp(guard.jump)) {
        ctx->recovery = outer;
        ctx->macro->call = call;
        return false;
    }
    ctx->recovery = &guard;
    action(ctx, data);
    ctx->recovery = outer;
    unguard(ctx, &guard);
    return true;
}

/* Upcalls.attempt. */
static bool attempt_action(Context *ctx, Action *action, void *data)
{
    if (try_action(ctx, action, data))
        return true;
    if (!is_fault_of_program(&ctx->failure))
        hyi_throw(ctx);
    add_diagnostic(ctx);
    return false;
}

/* ---- Reading ---- */

static bool touches_repair(const Checker *checker, const char *file, size_t first, size_t last)
{
    for (size_t i = 0; i < checker->repair_count; i++)
        if (first <= checker->repairs[i].last_line && last >= checker->repairs[i].first_line &&
            strcmp(file, checker->file) == 0)
            return true;
    return false;
}

static void read_checked_text(Context *ctx, void *data)
{
    Checker *checker = data;

    checker->input = hyi_read_source(ctx, checker->source, source_mark(ctx), false);
}

/* Read the text, and mend it for as long as that fails. */
static void read_with_repairs(Context *ctx, Checker *checker, const Bytes *contents)
{
    checker->source = hyi_decode_source(ctx, checker->file, contents->data, contents->length);
    checker->file = bytes_text(checker->source->file);
    push(ctx, checker->source);
    checker->input = V_NIL;
    while (!try_action(ctx, read_checked_text, checker) && checker->repair_count < MOST_REPAIRS) {
        if (ctx->failure.status != HY_ERR_READ)
            hyi_throw(ctx);
        size_t line = hyi_locate(ctx, ctx->failure.place).line;
        Repair repair = hyi_repair(ctx, checker->source);

        if (!touches_repair(checker, checker->file, line, line) &&
            !touches_repair(checker, checker->file, repair.first_line, repair.last_line))
            add_diagnostic(ctx);
        checker->repairs[checker->repair_count++] = repair;
        checker->has_dropped_forms |= repair.has_dropped_forms;
        checker->source = repair.source;
    }
}

/* ---- Expanding ---- */

static void expand_checked_forms(Context *ctx, void *data)
{
    Checker *checker = data;

    if (checker->top)
        hyi_expand_top_forms(ctx, checker->top, checker->input);
    else
        checker->code = hyi_expand_program(ctx, checker->input, &checker->unit);
}

/* What the host lacks, and a constant that it could not read, show only here. */
static void link_checked_code(Context *ctx, void *data)
{
    const Checker *checker = data;
    const Node *program = hyi_link(ctx, checker->unit, checker->code);
    Sink nowhere = hyi_null_sink(ctx);

    if (checker->source) /* a host that has its own reader may have its own constants too */
        hyi_print(&nowhere, program, HY_FORMAT_SCHEME);
}

static bool has_found_error(Context *ctx)
{
    for (Value rest = ctx->check->diagnostics; rest != V_NIL; rest = cdr(rest), spend(ctx, 1))
        if (((const Diagnostic *)car(rest))->error->severity == HY_SEVERITY_ERROR)
            return true;
    return false;
}

static bool is_hosts_global(const Unknown *unknown)
{
    return variable_of(unknown->implicit) &&
           has_flag(unknown->implicit->meaning, VARIABLE_EXTERNAL);
}

static void tell_of_unknown(Context *ctx, void *data)
{
    const Unknown *unknown = data;
    Activity activity = {
        {.form = unknown->form, .backtrace = unknown->backtrace, .place = unknown->place},
        ctx->activity};

    ctx->activity = &activity;
    if (!is_hosts_global(unknown))
        hyi_fail_unbound(ctx, unknown->culprit, unknown->symbol, unknown->scope);
    if (!hyi_customary_variable(ctx, unknown->implicit->meaning))
        hyi_warn(ctx, unknown->culprit, "unbound identifier %s, which the host must define%s",
                 unknown->symbol->text, hyi_guess_name(ctx, unknown->symbol, unknown->scope));
    ctx->activity = activity.outer;
}

/*
 * A template's unbound name is told once, and so is a global of the host. An excuse that was only a
 * guess does not hold in a program that has no other error.
 */
static void judge_unknowns(Context *ctx, const Checker *checker, bool heeds_excuses)
{
    Table *told = hyi_table_new(ctx);
    Value unknowns = V_NIL;

    for (Unknown *at = ctx->check->unknowns; at; at = at->earlier)
        if (!has_flag(at, NOTE_DROPPED))
            unknowns = cons(ctx, at, unknowns);
    for (; unknowns != V_NIL && !checker->has_dropped_forms; unknowns = cdr(unknowns)) {
        Unknown *unknown = car(unknowns);
        Position own = position_of(unknown->culprit);
        Value key = is_hosts_global(unknown) || !own ? unknown->symbol : position_key(own);

        if ((unknown->implicit &&
             (checker->was_stopped || !has_flag(unknown->implicit, BINDING_IMPLICIT))) ||
            hyi_table_get(told, key) ||
            (heeds_excuses ? hyi_is_name_excused(ctx, unknown->symbol, unknown->scope)
                           : is_hosts_global(unknown)))
            continue;
        hyi_table_put(ctx, told, key, V_TRUE);
        attempt_action(ctx, tell_of_unknown, unknown);
    }
}

/* A limit ends the expansion, but what was found before it is still worth telling. */
static void expand_checked(Context *ctx, Checker *checker)
{
    if (!try_action(ctx, expand_checked_forms, checker)) {
        hy_status status = ctx->failure.status;
        if (status != HY_ERR_LIMIT && !is_fault_of_program(&ctx->failure))
            hyi_throw(ctx);
        if (status == HY_ERR_LIMIT && !ctx->guard->outer->outer) {
            safe_point(ctx);
            hyi_begin_work(ctx);
        }
        add_diagnostic(ctx);
        checker->was_stopped = true;
    }
    ctx->check->is_ending = true;
    judge_unknowns(ctx, checker, true);
    if (!has_found_error(ctx))
        judge_unknowns(ctx, checker, false);
    if (!has_found_error(ctx) && checker->code) {
        push(ctx, checker->code);
        push(ctx, checker->unit);
        attempt_action(ctx, link_checked_code, checker);
    }
}

/* ---- The findings ---- */

typedef struct RankedError {
    const hy_error *error;
    Position file_rank;
    size_t serial;
} RankedError;

static int compare_errors(const void *a, const void *b)
{
    const RankedError *first = a, *second = b;
    const hy_position *p = &first->error->position, *q = &second->error->position;

    if (first->file_rank != second->file_rank)
        return first->file_rank < second->file_rank ? -1 : 1;
    if (p->line != q->line || p->column != q->column)
        return (p->line != q->line ? p->line < q->line : p->column < q->column) ? -1 : 1;
    int order = strcmp(first->error->message, second->error->message);
    return order ? order : (first->serial > second->serial) - (first->serial < second->serial);
}

/* Other files come first, in the order of their reading, as the checked one depends on them. */
static Position rank_of_file(Context *ctx, const Checker *checker, const Diagnostic *diagnostic)
{
    const char *file = diagnostic->error->position.file;

    if (!file || (checker->file && strcmp(file, checker->file) == 0))
        return UINT64_MAX - (file != NULL);
    return hyi_source_at(ctx, position_of(diagnostic))->start;
}

/* A macro may repeat a faulty operand, and a repair may have guessed wrong. */
static bool is_worth_telling(const Checker *checker, const hy_error *error, const hy_error *last)
{
    const hy_position *at = &error->position;

    if (last && at->file == last->position.file && at->line == last->position.line &&
        at->column == last->position.column && strcmp(error->message, last->message) == 0)
        return false;
    return error->status == HY_ERR_READ || !at->file ||
           !touches_repair(checker, at->file, at->line, error->end.line);
}

/* Returns what keeps the list alive. */
static Value list_diagnostics(Context *ctx, const Checker *checker, hy_findings *findings)
{
    Value rest = ctx->check->diagnostics;
    size_t count = list_length(ctx, rest);
    RankedError *ranked = (void *)new_unfilled_bytes(ctx, T_PRIVATE, count * sizeof *ranked)->data;
    Bytes *store = new_unfilled_bytes(ctx, T_PRIVATE, count * sizeof(hy_error *));
    const hy_error **errors = (void *)store->data;

    for (size_t i = 0; i < count; i++, rest = cdr(rest))
        ranked[i] = (RankedError){((const Diagnostic *)car(rest))->error,
                                  rank_of_file(ctx, checker, car(rest)), count - i};
    qsort(ranked, count, sizeof *ranked, compare_errors);
    for (size_t i = 0; i < count; i++) {
        if (!is_worth_telling(checker, ranked[i].error, i > 0 ? ranked[i - 1].error : NULL))
            continue;
        errors[findings->diagnostic_count++] = ranked[i].error;
        findings->error_count += ranked[i].error->severity == HY_SEVERITY_ERROR;
    }
    findings->diagnostics = errors;
    return cons(ctx, store, ctx->check->diagnostics);
}

static Check *new_check(Context *ctx)
{
    Check *check = NEW_CLEARED(ctx, T_PRIVATE, Check);

    check->latest = hyi_table_new(ctx);
    check->diagnostics = check->stems = V_NIL;
    check->excused = hyi_table_new(ctx);
    check->system = hyi_system_scope(ctx);
    check->hole = hyi_symbol(ctx, "faulty code");
    return check;
}

/* Returns a pair whose car has the hy_findings, and whose cdr keeps them alive. */
static Value check_input(Context *ctx, Checker *checker)
{
    Value input = checker->input;

    if (is_string(input) || has_type(input, T_BYTEVECTOR)) {
        read_with_repairs(ctx, checker, hyi_contents_of(ctx, input));
    } else {
        push(ctx, input);
        checker->input = hyi_need_forms(ctx, input, "check");
        checker->file = hyi_locate(ctx, position_of(input)).file;
        if (!checker->file && is_pair(input))
            checker->file = hyi_locate(ctx, position_of(car(input))).file;
    }
    expand_checked(ctx, checker);

    bool is_whole = !checker->was_stopped && !checker->has_dropped_forms;
    Bytes *store = hyi_new_bytes(ctx, T_PRIVATE, NULL, sizeof(hy_findings));
    hy_findings *findings = (void *)store->data;
    Value bindings = hyi_list_bindings(ctx, findings, is_whole ? checker->file : NULL);
    return cons(ctx, store, cons(ctx, bindings, list_diagnostics(ctx, checker, findings)));
}

/*
 * The keyword of a macro use is noted only on the path for an observer, which keeps that test off
 * the usual path. So a check always has an observer.
 */
static bool ignore_step(hy_context *ctx, const hy_step *step, void *data)
{
    (void)ctx, (void)step, (void)data;
    return true;
}

static void end_check(Context *ctx)
{
    ctx->check = NULL;
    ctx->recovery = NULL;
    ctx->upcalls.tell = hyi_tell_warning;
    if (ctx->observer == ignore_step)
        ctx->observer = NULL;
}

static Value run_check(Context *ctx, Checker *checker)
{
    Check *check = new_check(ctx);
    Guard guard;

    guard_inside(ctx, &guard);
    if (setjmp(guard.jump)) {
        end_check(ctx);
        hyi_throw(ctx);
    }
    ctx->check = check;
    ctx->upcalls.tell = add_diagnostic;
    ctx->upcalls.attempt = attempt_action;
    ctx->observer = ctx->observer ? ctx->observer : ignore_step;
    Value findings = check_input(ctx, checker);
    end_check(ctx);
    ctx->stack.top = guard.stack_top;
    unguard(ctx, &guard);
    return findings;
}

const hy_findings *hy_check(hy_context *ctx, hy_env *env, const hy_syntax *input, const char *file)
{
    TRANSACT(ctx, transaction, NULL);
    Checker checker = {.input = hyi_need_handle(ctx, input, SYNTAX_HANDLE), .file = file};

    if (checker.input == V_FALSE) /* as a loader answers */
        hyi_fail(ctx, HY_ERR_HOST, NULL, "cannot read %s: there is no such file",
                 file ? file : "the input");
    checker.top = env ? need_env(ctx, env) : NULL;
    if (ctx->check)
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "hy_check() cannot be called while it is running");
    Value findings = run_check(ctx, &checker);
    hyi_roll_back(ctx, &transaction);
    return (const void *)((Bytes *)car(hyi_commit(ctx, &transaction, findings)))->data;
}
