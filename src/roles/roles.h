/*
 * roles.h: the notation that says what each variable of a pattern is, and which binders it sees.
 *
 *     role    = (variable kind visible ...)     a variable with no role is an expr that sees none
 *     kind    = expr | body | datum | named | (named namespace)
 *     named   = binder | definition | reference | assignment
 *     visible = binder | (all binder) | (before binder)        outermost first
 *
 * What a binder matches falls into groups, and a part sees one group whole. A group is as wide as
 * the widest part that names it: the clauses of a case-lambda have one each, and the variables of a
 * letrec are one, as its body lies outside their ellipsis. `all` and `before` widen the group over
 * the innermost ellipsis that the part shares with it; `before` sees only its earlier rounds.
 */
#ifndef HY_ROLES_ROLES_H
#define HY_ROLES_ROLES_H

#include "pattern/pattern.h"

typedef enum RoleKind {
    ROLE_EXPRESSION,
    ROLE_BODY, /* an ellipsis right after it, or a dot before it, gives it several forms */
    ROLE_DATUM,
    /* These match an identifier, and may have a namespace. */
    ROLE_BINDER,
    ROLE_DEFINITION, /* in the body or at the top level where the form stands */
    ROLE_REFERENCE,
    ROLE_ASSIGNMENT
} RoleKind;

typedef struct Role {
    Header header;
    PatternVariable *variable;
    Value space;        /* the identifier that names its namespace, unchecked; or NULL */
    Value visible;      /* a list of VisibleBinders, the outermost first */
    Value repetitions;  /* those around it, the innermost first; a final `x ...` has none itself */
    Value alternatives; /* of a one-of, a list of FormRules: see host/rule.c; otherwise NULL */
    RoleKind kind;
    /* Of a binder: it has one group for each round of its outermost `level` ellipses. */
    uint32_t level;
} Role;
TRACED_THROUGH(Role, alternatives);

enum {
    /* A binder that some part sees with `before`. Its group may have a name twice, as let* may. */
    ROLE_SEQUENTIAL = FLAG(0),
    /* Its variable stands after a dot, so it may match () and be absent. */
    ROLE_AFTER_DOT = FLAG(1),
    /* A reference to a macro, for which an anonymous macro may stand. */
    ROLE_MACRO = FLAG(2),
    /* While parsing: the list has had an entry for it. */
    ROLE_GIVEN = FLAG(3),
    /* A binder whose variable keeps its spelling in output. */
    ROLE_FIXED = FLAG(4)
};

typedef struct VisibleBinder {
    Header header;
    Role *binder;
    uint32_t shared; /* how many ellipses lie around both the binder and the part */
    bool is_before;
} VisibleBinder;
TRACED_THROUGH(VisibleBinder, binder);

/* A pattern with its roles. */
typedef struct FormRule {
    Header header;
    Pattern *pattern;
    Array *roles; /* by slot */
    bool defines;
    /* hyi_match() has compared its literals, by binding, so hyi_parse_use() does not. */
    bool is_matched_first;
} FormRule;
TRACED_THROUGH(FormRule, roles);

/* Read the syntax `roles` for `pattern`. Fails with HY_ERR_SYNTAX. */
FormRule *hyi_parse_roles(Context *ctx, Pattern *pattern, Value roles);

/* Fail unless the host has each namespace that `rule` names. */
void hyi_check_role_spaces(Context *ctx, const FormRule *rule);

/* NULL if the pattern has no such variable. */
static inline Role *role_of_variable(const FormRule *rule, Value identifier)
{
    const Binding *binding = own_binding(rule->pattern->variables, identifier);

    return binding ? rule->roles->items[((const PatternVariable *)binding->meaning)->slot] : NULL;
}

static inline bool takes_identifier(const Role *role)
{
    return role->kind >= ROLE_BINDER;
}

#endif
