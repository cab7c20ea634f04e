/*
 * toplevel.h: the top level of a library, a program or a script.
 *
 * In R6RS it is a body like any other. Elsewhere it must also work as a sequence of forms does: a
 * name may be defined again, and a transformer may call the procedures before it. So the items that
 * wait for the second pass are run early when a keyword is about to change, and one by one when a
 * transformer may need their values or their effects. A name that is unknown then gets an implicit
 * binding, which a later definition takes over.
 */
#ifndef HY_TOPLEVEL_TOPLEVEL_H
#define HY_TOPLEVEL_TOPLEVEL_H

#include "expand/body.h"
#include "toplevel/history.h"

/* A top level while it is being expanded. */
typedef struct Level {
    Header header;
    struct Level *outer; /* a callback may expand a form in the environment that it serves */
    Value nodes;         /* so far, the latest first */
    Value unknowns;      /* the implicit bindings that must be defined by the end */
    Body *body;
    struct Replay *replay; /* for replay.c, and NULL at first */
    /* For ahead.c, and NULL at first. */
    struct Table *changes;  /* from a variable to the forms that change it, as (number . node) */
    struct Table *progress; /* from such a node to how far it is */
    intptr_t change_count;
    uint64_t start, time; /* of its first form, and of the first that no second pass has taken */
    uint64_t early_time;  /* of the form that is being expanded before its turn, or 0 */
    bool is_scanning;     /* more forms may come */
    bool is_second_pass;  /* over all forms, or over those so far */
    bool hides_imports;
} Level;
TRACED_THROUGH(Level, progress);

/* The time of the form whose item is, or will be, at `index` of the task stack. */
static inline uint64_t time_of_item(const Task *task, size_t index)
{
    const Level *level = task->scope->top->level;

    return level && index >= level->body->base ? level->time + (index - level->body->base) : 0;
}

/* The top level of a new unit, which binds nothing. */
Top *hyi_new_top_level(Context *ctx, UnitKind kind, Dialect dialect);

/* Push the task that expands the list `forms` at top level. */
void hyi_top_forms_later(Context *ctx, const Task *task, Value forms, Node *holder);

/* The HY_CORE_PROGRAM of settled `forms`, not linked yet. It roots them, and may collect. */
Node *hyi_expand_top_forms(Context *ctx, Top *top, Value forms);

/* If any items wait: run them, have the first pass meet task->form again, and return true. */
bool hyi_run_waiting_items(Context *ctx, Task *task);

/* Bind a name at top level, in the place of any earlier binding. */
Binding *hyi_rebind(Context *ctx, Top *top, Symbol *symbol, Mark *colour, Value meaning,
                    unsigned flags);

/* The variable that the top level has for `identifier`, or NULL. */
Variable *hyi_top_variable(const Task *task, Value identifier);

/* `variable` is defined where its name meant `hidden`, which may be NULL or the same. */
void hyi_note_hidden(const Task *task, Variable *variable, Variable *hidden);

/* Only a script can define a variable twice; elsewhere the later definition assigns. */
static inline void define_again(Node *definition)
{
    if (((const Variable *)definition->data)->unit->kind != UNIT_SCRIPT)
        definition->kind = HY_CORE_SET;
}

/* The implicit binding for a reference to an unbound identifier; fails if it can get none. */
Binding *hyi_bind_unknown(Context *ctx, const Task *task, Value identifier);

/* ---- ahead.c: these do nothing unless the host evaluates transformers. ---- */

/* Note that the top-level `form` gives the global `variable` a value; later, that it is whole. */
void hyi_note_form_ahead(Context *ctx, Variable *variable, Node *form);
void hyi_note_form_expanded(Context *ctx, const Unit *unit, Node *form);

/* A program of the forms that `code` needs and that the host has not had, and then `code`. */
Node *hyi_with_needed_definitions(Context *ctx, Node *code);

bool hyi_was_sent_ahead(const Level *level, const Node *form);

/* ---- early.c ---- */

/* The list of nodes `forms`, after a copy of each import that they use before they redefine it. */
Value hyi_copy_early_imports(Context *ctx, Value forms);

/* ---- demand.c ---- */

/* hyi_code_of_version(), once the forms that wait to give `variable` a value are expanded. */
Node *hyi_demand_definition(Context *ctx, Variable *variable);

/* Push the item for task->form, whose node is the HY_CORE_DEFINE of a global. */
void hyi_global_value_later(Context *ctx, const Task *task, Node *definition, bool is_change);

/* The variable that an item gives a value; NULL for any other task. */
Variable *hyi_changed_variable(const Task *item);

/*
 * Expand the form of `item`, which has `time`, before its turn. After a failure it waits again.
 * Unless it `is_final`, hy_check() does not tell of its faults.
 */
void hyi_bring_forward(Context *ctx, Level *level, Task *item, uint64_t time, bool is_final);

/* Note that the second pass has moved the items from `base` on. */
void hyi_note_moved(Context *ctx, size_t base);

/* Push the item for task->form, a top-level assignment to `variable`. */
void hyi_assignment_later(Context *ctx, const Task *task, Variable *variable);

/* ---- replay.c ---- */

/*
 * Expand-time `code` of `top` is about to run: run the forms so far that may have changed what it
 * reads, or fail. It may collect.
 */
void hyi_catch_up(Context *ctx, Top *top, Node *code, bool is_transformer);

/* ---- preview.c ---- */

/* A form has met the `unknown` name before its turn; and whether `binding` is of such a name. */
void hyi_note_assumed(Context *ctx, const Level *level, Variable *unknown);
bool hyi_is_assumed(const Level *level, const Binding *binding);

/*
 * These two need level->replay. The body of `task` gives `name` a new meaning, which also holds in
 * the forms that were expanded before their turn: so have those that used it wait again.
 */
void hyi_take_back_uses(Context *ctx, const Task *task, Value name);

/* At the end: forget the unknown names that were only in expansions that were dropped. */
void hyi_drop_stale_unknowns(Context *ctx, Level *level);

#endif
