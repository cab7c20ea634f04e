/*
 * scope.h: scopes, bindings, and what an identifier means in them.
 *
 * A scope is a list of bindings and a link to its parent, so making one is cheap. Looking a name up
 * takes about constant time at any depth: most names are known never to be bound locally, a symbol
 * remembers its latest answer, and a walk that still gets long leaves an index behind (index.h).
 */
#ifndef HY_SCOPE_SCOPE_H
#define HY_SCOPE_SCOPE_H

#include "syntax/identifier.h"

/* Its position is that of the binder. */
typedef struct Binding {
    Header header;
    Symbol *symbol;
    union {
        Value key; /* what tells this name from others with its symbol; lookups only compare it */
        Mark *colour; /* the key, unless it has BINDING_CAPTURES; NULL for source text */
    };
    Value meaning; /* a variable, a keyword or a pattern variable; NULL once it is taken back */
    struct Scope *properties; /* see property.h; usually NULL */
    struct Binding *next;
} Binding;
TRACED_THROUGH(Binding, next);

enum {
    BINDING_IMPORTED = FLAG(0),
    /* Made by a reference to an unknown name at top level. It compares as unbound. */
    BINDING_IMPLICIT = FLAG(1),
    /* The first pass over a body made it. */
    BINDING_DEFINED = FLAG(2),
    /* Of a variable that is a pattern variable too: `next` binds that. */
    BINDING_HIDES_PATTERN = FLAG(3),
    /* Its key is a denotation, which it captures (see scope.c) or binds fluidly (see region.h). */
    BINDING_CAPTURES = FLAG(4),
    /* Its meaning is that of another name, which a new definition of this one leaves alone. */
    BINDING_ALIAS = FLAG(5)
};

typedef struct Scope {
    Header header;
    struct Scope *parent; /* NULL at top level */
    struct Top *top;
    Binding *bindings;     /* the latest first */
    struct Lookup *lookup; /* faster ways to find a binding, or NULL */
    uint32_t depth;
    uint16_t count; /* of bindings, until there is a table of them */
    uint16_t stage; /* 0 for run time, 1 inside a transformer, 2 inside one of its own... */
} Scope;
TRACED_THROUGH(Scope, lookup);

/* It may gain bindings while scopes below it are in use. */
enum { SCOPE_OPEN = FLAG(0) };

/* The top level of a library, a program or a hy_env. */
typedef struct Top {
    Header header;
    Scope *scope;
    struct Unit *unit;
    /* Another top level to ask: first for run-time code, and last for a transformer's. Or NULL. */
    struct Top *front;
    struct Top *fallback; /* has the names that this one does not bind; or NULL */
    struct Top *tools;    /* the top level that has this one in front, or NULL */
    struct Level *level;  /* the forms that are being expanded here, or NULL */
    Value asked;          /* for `discover` */
    /* May bind a symbol that a lookup missed; NULL if nothing does. It must not collect. */
    void (*discover)(Context *ctx, struct Top *top, Symbol *symbol);
    int64_t walked; /* scopes that long walks have passed, less the price of the indexes built */
    hy_resolver_fn *resolver;
    void *resolver_data;
} Top;
TRACED_THROUGH(Top, asked);

Top *hyi_top_new(Context *ctx, struct Unit *unit);

static inline Scope *new_scope(Context *ctx, Scope *parent)
{
    Scope *scope = NEW(ctx, T_SCOPE, Scope);

    *scope = (Scope){scope->header,     parent, parent->top,  NULL, NULL,
                     parent->depth + 1, 0,      parent->stage};
    return scope;
}

/* The binding of a name in `scope` itself, or NULL. */
Binding *hyi_own_binding(const Scope *scope, const Symbol *symbol, const Mark *colour);

/* Bind a name. It hides an earlier binding in the same scope. */
Binding *hyi_bind(Context *ctx, Scope *scope, Symbol *symbol, Mark *colour, Value meaning);

/* The same in a scope that serves only as a table of names, and that nothing is resolved in. */
Binding *hyi_enter_name(Context *ctx, Scope *scope, Symbol *symbol, Mark *colour, Value meaning);

/* Forget the latest binding of a top level, if it has no meaning. It must hide no other. */
void hyi_drop_latest_binding(Scope *scope);

static inline Binding *own_binding(const Scope *scope, const void *identifier)
{
    return hyi_own_binding(scope, symbol_of(identifier), mark_of(identifier)->colour);
}

static inline Binding *bind_identifier(Context *ctx, Scope *scope, const void *identifier,
                                       Value meaning)
{
    return hyi_bind(ctx, scope, symbol_of(identifier), mark_of(identifier)->colour, meaning);
}

/* Whether it is in force, and has a name that the user can write. */
static inline bool is_plain_binding(const Binding *binding)
{
    return binding->meaning && !binding->colour && !has_flag(binding, BINDING_IMPLICIT);
}

/*
 * The binding that `symbol` with `mark` refers to in `scope`, or NULL. For a pending mark `scope`
 * plays no part. It may be NULL: then only the mark's origins count.
 */
Binding *hyi_resolve_name(Context *ctx, Symbol *symbol, const Mark *mark, Scope *scope);

static inline Binding *resolve(Context *ctx, const void *identifier, Scope *scope)
{
    return hyi_resolve_name(ctx, symbol_of(identifier), mark_of(identifier), scope);
}

/* The same, but NULL for the names of a top level, which is not asked. */
Binding *hyi_resolve_locally(Context *ctx, const void *identifier, Scope *scope);

/*
 * A setting is a value that holds for a region of the program, whatever its identifiers' colours.
 * It is bound to a name that no program uses.
 */
void hyi_bind_setting(Context *ctx, Scope *scope, Symbol *name, Value value);
/* NULL if no scope below the top level has it. */
Value hyi_find_setting(Context *ctx, Scope *scope, Symbol *name);

/* Whether an identifier is unbound, or bound at a top level. */
static inline bool is_global_identifier(Context *ctx, const void *identifier, Scope *scope)
{
    return !hyi_resolve_locally(ctx, identifier, scope);
}

/* The top level at which resolving an identifier with `mark` ends. */
Top *hyi_home(Context *ctx, const Mark *mark, const Scope *scope);

/* What free-identifier=? compares: the meaning, or the symbol if the identifier is unbound. */
static inline Value denotation_of(const Binding *binding, Symbol *symbol)
{
    if (LIKELY(binding && !has_flag(binding, BINDING_IMPLICIT | BINDING_CAPTURES)))
        return binding->meaning;
    return binding && has_flag(binding, BINDING_CAPTURES) ? binding->key : symbol;
}

/* Whether an identifier that resolves to `binding`, which may be NULL, denotes only its symbol. */
static inline bool is_unbound(const Binding *binding)
{
    Value meaning = denotation_of(binding, NULL);

    return !meaning || is_symbol(meaning);
}

static inline Value denotation(Context *ctx, const void *identifier, Scope *scope)
{
    return denotation_of(resolve(ctx, identifier, scope), symbol_of(identifier));
}

/*
 * An auxiliary keyword is one that other forms look for. It has one of these in its flags, so that
 * they know it under any name. Each quasi-form is followed by its unquote and its splice.
 */
typedef enum Auxiliary {
    AUX_NONE,
    AUX_ELLIPSIS,
    AUX_UNDERSCORE,
    AUX_ELSE,
    AUX_ARROW,
    AUX_QUASIQUOTE,
    AUX_UNQUOTE,
    AUX_UNQUOTE_SPLICING,
    AUX_QUASISYNTAX,
    AUX_UNSYNTAX,
    AUX_UNSYNTAX_SPLICING,
    AUX_LAMBDA,
    AUX_ASSIGN,
    AUX_CUSTOM_ELLIPSIS,
    AUX_MASK = 15
} Auxiliary;

static inline Auxiliary keyword_auxiliary(const void *keyword)
{
    return (Auxiliary)(header_of(keyword) >> FLAG_SHIFT & AUX_MASK);
}

Auxiliary hyi_resolve_auxiliary(Context *ctx, const void *identifier, Scope *scope);

/* `syntax` may be anything. `...` and `_` count also where they are unbound. */
static inline Auxiliary auxiliary_of(Context *ctx, const void *syntax, Scope *scope)
{
    if (!is_identifier(syntax) || !has_flag(symbol_of(syntax), SYMBOL_NAMED_KEYWORD))
        return AUX_NONE;
    return hyi_resolve_auxiliary(ctx, syntax, scope);
}

#endif
