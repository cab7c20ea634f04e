/*
 * walk.h: following the shapes of unexpanded code.
 *
 * A walk is a run of the expander's tasks that binds names in scopes of its own, and expands and
 * evaluates nothing. It serves two ends.
 *
 * It leaves a trace of tokens, in the order of the text, in which each name is replaced by what it
 * means. Two forms are alpha-equivalent if their traces are equal up to a pairing of the binders.
 *
 * And it checks a rule, by trials: it makes sample uses whose operands are Placeholders, fills the
 * template from each, and walks the result. Each placeholder must turn up in its declared role and
 * scope.
 */
#ifndef HY_SHAPE_WALK_H
#define HY_SHAPE_WALK_H

#include "shape/shape.h"

typedef enum TokenKind {
    TOKEN_OPEN,
    TOKEN_CLOSE, /* its value tells what the list was */
    TOKEN_DATUM,
    /* These mean something outside the walk, and their value is that denotation. */
    TOKEN_FREE,   /* a variable */
    TOKEN_SYNTAX, /* a keyword, or a literal of a pattern */
    /* The value of these is a Variable, a Keyword or a Placeholder that the walk made. */
    TOKEN_BINDER,
    TOKEN_BOUND
} TokenKind;

/* It has the position of its syntax, or else of the list around that. */
typedef struct TraceToken {
    Header header;
    struct TraceToken *next;
    Value value, syntax;
    TokenKind kind;
} TraceToken;
TRACED_THROUGH(TraceToken, syntax);

/* What all walks of one run share. */
typedef struct Survey {
    Header header;
    TraceToken *first, *last;
    Unit *unit;    /* owns the variables */
    Table *locals; /* what the run binds; #f for a global that hides another and is not due yet */
    Table *placeholders; /* by their symbols */
    Table *tried;        /* the Shapes of real macros whose templates the run checks */
    /* The macro being defined, or NULL. If there is one, what is unknown may yet be defined. */
    Shape *newest;
    Value shapeless; /* the name in the first definition of a macro with no shape, or NULL */
    bool has_doubts;
} Survey;
TRACED_THROUGH(Survey, shapeless);

/* The state of a task. All but `survey` and `is_traced` are for the trials of one rule. */
typedef struct Walk {
    Header header;
    Survey *survey;
    Shape *shape;
    ShapeRule *rule; /* NULL outside trials */
    Scope *outside;
    struct Placeholder *macro; /* if the rule has no template: the macro that must fit it */
    Symbol *setting;           /* gives the innermost Rib */
    Scope *root;               /* of the present trial */
    Value parts;               /* of its use */
    Value misfit;              /* the latest form that fitted no rule, or NULL */
    Position misfit_place;
    unsigned trial;
    bool is_traced, is_malformed, was_well_formed;
} Walk;
TRACED_THROUGH(Walk, misfit);

/* What a pattern variable matches in a trial: an identifier with a symbol of its own. */
typedef struct Placeholder {
    Header header; /* has the position of the pattern variable */
    Value identifier;
    FormPart *part;
    Scope *declared;              /* the scope that its role gives it; NULL for Walk.macro */
    Keyword *keyword;             /* if it stands for a macro */
    struct Placeholder *checking; /* scratch, as `rank` is */
    size_t rank;
} Placeholder;
TRACED_THROUGH(Placeholder, checking);

enum { PLACEHOLDER_DEFINED = FLAG(0) };

/* The way in which a placeholder turns up: a RoleKind, or one of these. */
enum {
    WAY_MACRO = ROLE_ASSIGNMENT + 1,
    WAY_KEYWORD_BINDER,
    WAY_QUASIQUOTED,
    WAY_INNER_RULES,
    WAY_DROPPED
};

static inline Walk *walk_of(const Task *task)
{
    return owner_of(task, T_WALK);
}

/* Push a step of the same walk. */
static inline Task *walk_later(Context *ctx, const Task *task, Step *step, Value form)
{
    return later(ctx, task, step, form, NULL, 0);
}

static inline void move_to(Task *task, const void *syntax)
{
    if (position_of(syntax))
        task->place = position_of(syntax);
}

/* ---- walk.c ---- */

Survey *hyi_new_survey(Context *ctx);
Walk *hyi_new_walk(Context *ctx, Survey *survey, bool is_traced);

/* Run `step`, and all that it leads to. It may collect. */
void hyi_run_walk(Context *ctx, Walk *walk, Step *step, Value form, Scope *scope);

void hyi_trace(Context *ctx, const Task *task, TokenKind kind, Value value, Value syntax);

/* Trace task->form: a datum, in which a placeholder is used in this `way`; or an identifier. */
void hyi_trace_datum(Context *ctx, Task *task, unsigned way);
void hyi_trace_name(Context *ctx, const Task *task, TokenKind if_outside);

/* Steps. The last traces what an identifier means, and says nothing of how it is used. */
void hyi_walk_datum(Context *ctx, Task *task);
void hyi_walk_keyword(Context *ctx, Task *task);
void hyi_walk_name(Context *ctx, Task *task);

/* Push steps that trace the start of a list, and its end. */
void hyi_open_later(Context *ctx, const Task *task);
void hyi_close_later(Context *ctx, const Task *task, Value kind);

/* hyi_open_later(), and a step for the keyword that task->form begins with. */
void hyi_open_use_later(Context *ctx, const Task *task);

/* The keyword that `syntax`, a name or an anonymous macro, is as an operator; or NULL. */
Keyword *hyi_walked_keyword(Context *ctx, const Task *task, Value syntax);

/* Make a variable for a part, or take `meaning`, as a thing that the walk binds. */
Value hyi_own_meaning(Context *ctx, const Task *task, Value identifier, Value meaning);

/* ---- expression.c ---- */

/* Steps. The form of the second is an identifier. */
void hyi_walk_expression(Context *ctx, Task *task);
void hyi_walk_reference(Context *ctx, Task *task);

/* ---- use.c ---- */

/* A use of a keyword, taken apart. */
typedef struct ShapedUse {
    const Array *macros; /* as in ShapeRule; NULL for a form of the host */
    Node *node;          /* NULL if no rule fits */
    Value parts;
    size_t rule;
} ShapedUse;

ShapedUse hyi_fit_use(Context *ctx, const Task *task, Keyword *keyword);

/* Push the steps for the whole of a use, whose definitions are bound already. */
void hyi_use_later(Context *ctx, const Task *task, const ShapedUse *use);

/* task->form fits no rule. This fails, unless another trial may do better. */
void hyi_misfit(Context *ctx, const Task *task);
_Noreturn void hyi_fail_misfit(Context *ctx, Value form, Position place);

/* A part's identifier, in its namespace. */
Value hyi_walked_name(Context *ctx, const Task *task, const FormPart *part, Value identifier);

/* hyi_scope_of_part() for a walk. */
Scope *hyi_walked_scope(Context *ctx, const Task *task, const FormPart *part);

/* ---- scan.c ---- */

/* Steps for a list of forms. The scope is new, and theirs to add to. */
void hyi_walk_body(Context *ctx, Task *task);
void hyi_walk_top_level(Context *ctx, Task *task);

/* A step: the form is a Shape that the walked code defines. */
void hyi_walk_local_shape(Context *ctx, Task *task);

/* For a peculiar form that stands as an expression. */
void hyi_walk_local_macros(Context *ctx, Task *task, Peculiar peculiar);

/* ---- trial.c ---- */

/* Push steps that check each template of `shape`, and that trace them if `is_traced`. */
void hyi_try_templates(Context *ctx, const Task *task, Shape *shape, bool is_traced);

/* Check the templates of a real macro if that is due, in the run of `task`. */
void hyi_confirm_later(Context *ctx, const Task *task, Shape *shape);

/* A step: the form is (operand . Shape). Check that the operand is a macro of that shape. */
void hyi_walk_macro_operand(Context *ctx, Task *task);

/* ---- placeholder.c ---- */

/* NULL if `syntax` is none. */
Placeholder *hyi_placeholder_of(Context *ctx, const Walk *walk, Value syntax);

/* The first placeholder in `syntax`, or NULL. */
Placeholder *hyi_find_placeholder(Context *ctx, const Walk *walk, Value syntax);

/* If `syntax` is a placeholder: check that it may stand here, in this way, and return it. */
Placeholder *hyi_meet_placeholder(Context *ctx, const Task *task, Value syntax, unsigned way);

/* Fail if a placeholder stands in `transformer`, which a template has made. */
void hyi_check_inner_rules(Context *ctx, const Task *task, Value transformer);

/* Note that a placeholder is one of the forms of the body whose scope is `scope`. */
void hyi_note_body_placeholder(Context *ctx, const Task *task, Scope *scope,
                               const Placeholder *placeholder);

/* Fail if a real operand in the place of a placeholder could make task->form match `pattern`. */
void hyi_check_opaque(Context *ctx, const Task *task, Pattern *pattern);

/* Fail because the template does something else with a placeholder than its role says. */
_Noreturn void hyi_fail_placeholder(Context *ctx, const Task *task, const Placeholder *placeholder,
                                    const char *found);

#endif
