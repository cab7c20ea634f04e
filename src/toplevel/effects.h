/*
 * effects.h: which top-level forms may change what transformers read.
 *
 * Forms and variables are the vertices of a graph, with an edge wherever a form mentions a
 * variable. Facts spread along the edges. None is ever taken back, so each crosses an edge once,
 * and the time is linear however the graph grows. The facts err on the side of "may".
 */
#ifndef HY_TOPLEVEL_EFFECTS_H
#define HY_TOPLEVEL_EFFECTS_H

#include "base/table.h"
#include "expand/task.h"

enum {
    /* What running some code may do. These pass from a procedure to all that mention it. */
    CHANGES_OWN = 1 << 0,    /* a local variable, or an object that it has made */
    CHANGES_GLOBAL = 1 << 1, /* a global, or the object that the global's definition made */
    CHANGES_ANY = 1 << 2,    /* any object that it reaches */
    CHANGES_WANTED = 1 << 3,
    MAKES_PROCEDURE = 1 << 4, /* which may be kept, and have these effects later */

    /* What a value may depend on. These pass through all variables. */
    SEES_OBJECT = 1 << 5,   /* a wanted variable whose value may have parts */
    SEES_CHANGING = 1 << 6, /* a wanted variable that some code changes by its name */
    SEES_FAILURE = 1 << 7,  /* the value of a form that could not be run */
    SEES_DOUBT = 1 << 8,    /* what such a form might have changed */
    PRINTS = 1 << 9,        /* code that writes to a port */

    /* A transformer can reach it, or a form that is run for one. This passes the other way. */
    IS_WANTED = 1 << 10,

    /* Of a variable, and of a form that gives it a value. */
    IS_OBJECT = 1 << 11,
    IS_SHARED = 1 << 12, /* other variables may have had that object first */
    IS_PARAMETER = 1 << 13,
    IS_CHANGED = 1 << 14,

    /* Of a form. */
    IS_PROCEDURE = 1 << 15, /* its code runs when it is called */
    IS_ACTIVE = 1 << 16,    /* its code runs at its place in this top level */
    IS_EXPAND_TIME = 1 << 17,
    IS_QUEUED = 1 << 18, /* these three are for replay.c */
    IS_OPTIONAL = 1 << 19,
    WAS_WARNED_OF = 1 << 20
};

typedef struct Vertex {
    Header header;
    Value edges;
    Value taken;             /* of a variable: the edges that hyi_take_users() has given */
    Value subject;           /* a Variable, or the Node of a form */
    struct Vertex *culprit;  /* with SEES_FAILURE or SEES_DOUBT: the form that was not run */
    Bytes *reason;           /* of that form: why not */
    struct NoteRange *notes; /* of a form that was expanded before its turn, for hy_check() */
    Step *step;              /* of such a form: that of its item */
    uint64_t time;           /* of a form: see history.h */
    unsigned facts;
    unsigned stored; /* the facts of the values that callers may have it store */
} Vertex;
TRACED_THROUGH(Vertex, notes);

typedef struct Effects {
    Header header;
    Unit *unit;
    Table *variables; /* their vertices */
    Value unread;     /* vertices of variables whose definitions are outside this top level */
    Value news;       /* active forms that have gained facts, for the caller to take */
    uint64_t start;   /* the time of the top level's first form */
} Effects;
TRACED_THROUGH(Effects, news);

Effects *hyi_new_effects(Context *ctx, Unit *unit, uint64_t start);
Vertex *hyi_new_vertex(Context *ctx, Value subject, uint64_t time, unsigned facts);

/* Add the edges of `form`, whose code is `code`. That may be unfinished, or have come before. */
void hyi_enter_form(Context *ctx, Effects *effects, Vertex *form, Node *code);

/*
 * The vertex for expand-time `code`. Unless it is a transformer, as what meta defines is not, any
 * transformer may come to use its value.
 */
Vertex *hyi_enter_expand_time_code(Context *ctx, Effects *effects, Node *code, bool is_transformer);

void hyi_add_facts(Context *ctx, Effects *effects, Vertex *vertex, unsigned facts);

/* Whether `code` mentions a variable that the top level has defined so far. */
bool hyi_uses_top_level(Context *ctx, const Effects *effects, const Vertex *code);

/* A list of the forms that have been entered with a mention of `variable` since the last time. */
Value hyi_take_users(Context *ctx, const Effects *effects, const Variable *variable);

/* An expression's node is a holder. That of a top-level assignment also has the variable. */
static inline Node *code_of_form(const Vertex *form)
{
    Node *node = form->subject;

    return node->kind == HY_CORE_BEGIN ? node->children[0] : node;
}

static inline bool gives_value(const Node *node)
{
    return node->kind == HY_CORE_DEFINE || node->kind == HY_CORE_SET ||
           (node->kind == HY_CORE_BEGIN && node->data && node->children[0] &&
            node->children[0]->kind == HY_CORE_SET);
}

static inline bool has_facts(const Vertex *vertex, unsigned facts)
{
    return (vertex->facts & facts) == facts;
}

static inline bool may_change_wanted(const Vertex *form)
{
    return has_facts(form, CHANGES_WANTED) || has_facts(form, CHANGES_ANY | SEES_OBJECT);
}

/* ---- mentions.c ---- */

typedef enum Mention {
    MENTION_READS,
    MENTION_ASSIGNS,
    MENTION_ALTERS, /* the variable's object itself, as (vector-set! v 0 x) does */
    MENTION_CALLS,  /* with operands, which sets a parameter on Chez Scheme */
    MENTION_GIVES   /* by a definition, or an assignment that is a top-level form */
} Mention;

/* If `code` only makes a transformer of a lambda, and so reads no variable, that; otherwise NULL.
 */
Node *hyi_lambda_of_transformer(Node *code);
bool hyi_makes_compile_time_value(const Node *code);

/* The facts of the variable that has the value of `expression`. */
unsigned hyi_facts_of_value(const Node *expression);

/*
 * Returns the facts that `code` shows by itself. `*mentions` gets a list of (variable . Mention).
 * The variables of the host and the built-in ones are judged by their names.
 */
unsigned hyi_survey(Context *ctx, Node *code, Value *mentions);

#endif
