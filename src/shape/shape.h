/*
 * shape.h: binding structure as a part of a keyword's interface, after Herman and Wand.
 *
 * A shape says, in the notation of roles/roles.h, what each operand of a form is and which binders
 * it sees. With shapes, code can be understood without being expanded: see walk.h.
 */
#ifndef HY_SHAPE_SHAPE_H
#define HY_SHAPE_SHAPE_H

#include "eval/primitive.h"
#include "expand/keyword.h"
#include "roles/parse.h"

typedef struct ShapeRule {
    Header header;
    FormRule *form; /* the template of its pattern is NULL unless shaped-rules gave one */
    Array *macros;  /* by slot: the Shape of an operand that is a macro, or NULL */
} ShapeRule;
TRACED_THROUGH(ShapeRule, macros);

/* The forms whose structure the roles cannot state. */
typedef enum Peculiar {
    PECULIAR_NONE,
    PECULIAR_BEGIN,
    PECULIAR_QUASIQUOTE,
    PECULIAR_SHAPED_RULES,
    PECULIAR_DEFINE_SYNTAX,
    PECULIAR_LET_SYNTAX,
    PECULIAR_LETREC_SYNTAX,
    PECULIAR_SPLICING_LET_SYNTAX,
    PECULIAR_SPLICING_LETREC_SYNTAX
} Peculiar;

typedef struct Shape {
    Header header;
    Value rules;  /* a list of ShapeRules */
    Scope *scope; /* where its templates stand */
    Peculiar peculiar;
    bool defines; /* by some rule */
} Shape;
TRACED_THROUGH(Shape, scope);

enum {
    /* It has templates that have not been checked since all that they use was defined. */
    SHAPE_UNCONFIRMED = FLAG(0),
    /* Their latest check passed over a form whose keyword, if it has one, was not defined yet. */
    SHAPE_DOUBTFUL = FLAG(1)
};

/* ---- declare.c ---- */

/* The shape of a shaped-rules `form`, whose templates are not checked yet. */
Shape *hyi_compile_shape(Context *ctx, Value form, Scope *scope);

/* NULL if it has none. A form of the host has the shape of the keyword that it took over. */
Shape *hyi_shape_of(Context *ctx, Keyword *keyword);

static inline Peculiar peculiarity(Context *ctx, Keyword *keyword)
{
    const Shape *shape = keyword ? hyi_shape_of(ctx, keyword) : NULL;

    return shape ? shape->peculiar : PECULIAR_NONE;
}

/* ---- shaped.c ---- */

/* The transform of a keyword whose data is a Shape. */
Value hyi_transform_by_shape(Context *ctx, Task *task, Keyword *keyword);

/* ---- compare.c ---- */

/*
 * These take lists of top-level forms: a program if it begins with an import, and otherwise forms
 * that stand in `top`. They may collect. On false, ctx->failure has the first difference.
 */
bool hyi_alpha_equivalent(Context *ctx, Top *top, Value a, Value b);
Value hyi_free_variables(Context *ctx, Top *top, Value forms);

#endif
