/* history.h: the definitions and assignments of a global, for the transformers of its top level. */
#ifndef HY_TOPLEVEL_HISTORY_H
#define HY_TOPLEVEL_HISTORY_H

#include "base/fail.h"
#include "core/node.h"
#include "scope/scope.h"

/* Global.version is the latest, and Global.definition is its code. */
typedef struct Version {
    Header header;
    struct Version *earlier, *later;
    struct Version *last_asked; /* in the latest: where to begin a search, or NULL */
    Node *definition;           /* once there is a later one; NULL if it is lost */
    uint64_t time;
    size_t earlier_task; /* for demand.c */
} Version;
TRACED_THROUGH(Version, definition);

enum {
    /* The second pass has begun, and has moved its item. */
    VERSION_MOVED = FLAG(0),
    VERSION_ADDED = FLAG(1)
};

/* Whether the globals of `unit` get their values one by one, as transformers need them. */
static inline bool is_unfinished(const Unit *unit)
{
    return !unit->code && unit->top && (unit->top->level || has_flag(unit, UNIT_LASTING));
}

/* Whether it stands for a name that nothing has defined so far. */
static inline bool is_unknown(const Variable *variable)
{
    const Top *top = variable->unit->top;
    const Binding *binding = top ? hyi_own_binding(top->scope, variable->symbol, NULL) : NULL;

    return binding && binding->meaning == variable && has_flag(binding, BINDING_IMPLICIT);
}

/* The forms of a top level have times in a row. This one is later than that of any version. */
uint64_t hyi_next_time(const Context *ctx);

/* For the form at `time`. It is a change if the variable had a value. */
Version *hyi_new_version(Context *ctx, uint64_t time, bool is_change);

/* Make it the latest, now that it has been expanded into `definition`. */
void hyi_add_version(Context *ctx, Variable *variable, Version *version, Node *definition);

/* The code that gives `variable` its value. NULL if there is none, or if it has the value now. */
Node *hyi_code_of_version(Context *ctx, Variable *variable);

/* The code of the latest version. It keeps what transformers have done to the variable. */
Node *hyi_past_definition(Context *ctx, Variable *variable);

/* Have the evaluator take the variable's value from `definition`, which may be NULL. */
void hyi_forget_value(Context *ctx, Variable *variable, Node *definition);

/* Evaluate `code` with the versions that the form at `time` finds. */
void hyi_evaluate_at(Context *ctx, Node *code, uint64_t time);

/* Call `action`, and give false after a fault of the program. Other failures go on. */
bool hyi_try_early(Context *ctx, Action *action, void *data);

/* The same without output. Unless `work` is 0, it also gives false after that much. */
bool hyi_try_quietly(Context *ctx, Action *action, void *data, uint64_t work);

#endif
