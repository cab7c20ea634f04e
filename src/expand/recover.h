/*
 * recover.h: going on after an error, for hy_check().
 *
 * Each step runs under a guard. If it fails, the failure becomes a diagnostic and the step's place
 * in the tree gets a hole: a reference to a variable that has no value. The expander then goes on
 * with its other tasks. Code that evaluates a hole, or uses a macro whose transformer was faulty,
 * fails as a follow-on, which is not reported.
 *
 * A faulty form may have been meant to define names. These are excused: it is no error that they
 * are unbound. A failed import excuses all names of its unit. As the excuse may come after the use,
 * unbound names are only listed, and are judged at the end.
 *
 * Nothing recovers under any other guard, or for evaluated code, since they want to see the
 * failure.
 */
#ifndef HY_EXPAND_RECOVER_H
#define HY_EXPAND_RECOVER_H

#include "expand/task.h"
#include "scope/check.h"

/* A use of a name that had no binding, with the fields of the task that met it. */
typedef struct Unknown {
    Header header; /* has the task's position */
    struct Unknown *earlier;
    Value culprit;
    Symbol *symbol;
    const Scope *scope;
    const Binding *implicit; /* which a later definition may take over; or NULL */
    Value form;
    Backtrace *backtrace;
    Position place;
} Unknown;
TRACED_THROUGH(Unknown, backtrace);

/* The occurrences and the unknowns that one expansion has noted. NULL outside hy_check(). */
struct NoteRange *hyi_begin_notes(Context *ctx);
void hyi_end_notes(const Context *ctx, struct NoteRange *range);
void hyi_drop_notes(Context *ctx, const struct NoteRange *range);

/* An attempt at `task` has failed unseen. In hy_check(), a hole replaces what it left half made. */
void hyi_abandon_result(Context *ctx, const Task *task);

/* Run one step of `task`, and recover from its failure. */
void hyi_step_or_recover(Context *ctx, Step *step, Task *task);

static inline bool is_hole(const Context *ctx, const Variable *variable)
{
    return ctx->check && variable->symbol == ctx->check->hole;
}

/* Fail with an error that only follows from an earlier one. */
_Noreturn void hyi_fail_as_follow_on(Context *ctx);

/* These take a symbol, a unit or a library. Outside hy_check() nothing is excused. */
void hyi_excuse(Context *ctx, const void *doubtful);
bool hyi_is_excused(const Context *ctx, const void *doubtful);

/* Whether an error has left in doubt if `scope` binds `symbol`. */
bool hyi_is_name_excused(Context *ctx, const Symbol *symbol, const Scope *scope);

void hyi_note_unknown(Context *ctx, Value culprit, Symbol *symbol, const Scope *scope,
                      const Binding *implicit);

/* referenced_variable() for hy_check(). */
Variable *hyi_checked_reference(Context *ctx, const Task *task, Value identifier, Binding *binding);

/* Whether task->form begins with an unbound name, and was probably meant to use a macro. */
bool hyi_may_be_unknown_definition(Context *ctx, const Task *task);

/*
 * A transformer may call a procedure that is defined later, so an unknown name there is no error
 * yet. But if task->form looks like the use of a macro and fails as a call, the name is at fault.
 * Returns false if it has left the form alone.
 */
bool hyi_try_unknown_call(Context *ctx, Task *task);

#endif
