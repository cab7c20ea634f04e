/* variable.h: the variables of expanded code, and the units that own them. */
#ifndef HY_CORE_VARIABLE_H
#define HY_CORE_VARIABLE_H

#include "base/heap.h"
#include "base/symbol.h"

/* Each has a default target. No unit is written in the last: see target_dialect(). */
typedef enum Dialect { DIALECT_SCRIPT, DIALECT_R6RS, DIALECT_R7RS, DIALECT_CHEZ } Dialect;

typedef enum UnitKind {
    UNIT_SYSTEM,  /* all that is built in: see system.h */
    UNIT_HOST,    /* a library that the host implements: it has no code */
    UNIT_LIBRARY, /* a library in Scheme */
    UNIT_PROGRAM,
    UNIT_SCRIPT /* a script or a hy_env: its globals keep their spelling */
} UnitKind;

/* A library, a program, a script or a lasting environment. */
typedef struct Unit {
    Header header;
    Value name;         /* of a library, as data and without its version; otherwise NULL */
    Value version;      /* a list of integers */
    Value imports;      /* the UNIT_LIBRARYs that it imports for run time, the latest first */
    Value exports;      /* a list of (symbol . meaning) */
    Value export_specs; /* of a library until it is finished: see hyi_add_export() */
    struct Node *code;  /* the HY_CORE_PROGRAM of a library, once it is expanded */
    struct Top *top;
    /* The environments whose globals it can reach. Its output runs in one top level with theirs. */
    Value neighbours;
    Symbol *suffix;          /* of the symbols that its macros generate; NULL at first */
    struct Linkage *linkage; /* what linking remembers of this unit; NULL at first */
    UnitKind kind;
    Dialect dialect;
    uint32_t variable_count;
    bool is_running; /* `eval` runs each form that it gets, so its globals have their real values */
    /* Its expand-time code has referred to one of its globals, or to a name that may become one. */
    bool serves_own_macros, may_serve_own_macros;
    bool needs_chez; /* it is one of Chez Scheme's libraries, or imports one through any others */
} Unit;
TRACED_THROUGH(Unit, linkage);

/* The dialect whose default target suits it. */
static inline Dialect target_dialect(const Unit *unit)
{
    return unit->needs_chez ? DIALECT_CHEZ : unit->dialect;
}

enum {
    /* A transformer refers to one of its variables. */
    UNIT_SERVES_MACROS = FLAG(0),
    /* The evaluator has been given its code. */
    UNIT_INSTANTIATED = FLAG(1),
    /* In a script or a hy_env: an unknown name is an error. */
    UNIT_STRICT = FLAG(2),
    /* It is a hy_env: more forms may follow. */
    UNIT_LASTING = FLAG(3),
    /* A transformer may have carried a local variable out of its scope. */
    UNIT_NEEDS_SCOPE_CHECK = FLAG(4),
    /* Its imports go into the output even if nothing refers to them. */
    UNIT_WANTS_ALL = FLAG(5),
    /* Its syntax may reach other units without a macro of its own: in a property, or kept. */
    UNIT_SHARES_SYNTAX = FLAG(6)
};

/* What only a global variable has. */
typedef struct Global {
    Header header;
    union {
        Value value;   /* the evaluator's; NULL until it has one */
        Value library; /* of a stand-in (emit/linker.h): the name of the host's library, or NULL */
    };
    struct Node *definition;   /* the code that gives transformers its value */
    struct Version *version;   /* see toplevel/history.h; NULL at first */
    struct Variable *shadowed; /* the import that it hides, until it is defined */
    void *pointer;             /* the host's */
    size_t task;               /* where its latest definition waits to be expanded */
} Global;
TRACED_THROUGH(Global, shadowed);

/* It has the flag OLD too. */
enum {
    /* Its library exports it. */
    GLOBAL_EXPORTED = FLAG(0),
    /* Of a VARIABLE_SHADOWS: the import that it hides can do without the spelling. */
    GLOBAL_FREES_NAME = FLAG(1),
    /* It stands for a system variable in linked code: see emit/linker.h. */
    GLOBAL_STANDS_IN = FLAG(2),
    /* A definition has taken over the variable, which may have been the host's until then. */
    GLOBAL_TAKEN_OVER = FLAG(3)
};

/* Its position is that of the binder. */
typedef struct Variable {
    Header header;
    Symbol *symbol; /* for another namespace, an uninterned symbol with the name's text */
    Symbol *unique; /* its name in output; NULL until it is asked for */
    Unit *unit;
    Global *global;  /* NULL for a local variable */
    uint32_t serial; /* counts from 1 in its unit, in the order of expansion */
    uint16_t stage;  /* as in Scope; that of a global is 0, unless meta defined it */
    uint16_t space;  /* 0, or 1 + the index of its namespace in ctx->emit->space_names */
} Variable;
TRACED_THROUGH(Variable, global);

enum {
    VARIABLE_ASSIGNED = FLAG(0),
    /* A macro or the expander chose its name, so it cannot keep its spelling. */
    VARIABLE_INSERTED = FLAG(1),
    /* The host has it under its own spelling: it was declared, or is an unknown name. */
    VARIABLE_EXTERNAL = FLAG(2),
    /* The host knows this local by its spelling, as it does a keyword parameter. */
    VARIABLE_FIXED = FLAG(3),
    /* It was defined over an imported binding, which keeps the spelling. */
    VARIABLE_SHADOWS = FLAG(4),
    /* The evaluator has been given its definition. */
    VARIABLE_DEMANDED = FLAG(5),
    /* Of a local: alet or alambda bound it, so it expands as a symbol macro does. */
    VARIABLE_EXPANDS = FLAG(5),
    /* A built-in procedure that may change a list. */
    VARIABLE_CHANGES_LISTS = FLAG(6)
};

static inline bool is_variable(const void *value)
{
    return has_type(value, T_VARIABLE);
}

static inline hy_variable_kind variable_kind(const Variable *variable)
{
    if (!variable->global)
        return HY_VARIABLE_LOCAL;
    return has_flag(variable, VARIABLE_EXTERNAL) && !has_flag(variable->global, GLOBAL_TAKEN_OVER)
               ? HY_VARIABLE_HOST
               : HY_VARIABLE_GLOBAL;
}

static inline Variable *new_variable(Context *ctx, Unit *unit, Symbol *symbol, unsigned stage)
{
    Variable *variable = NEW(ctx, T_VARIABLE, Variable);

    *variable = (Variable){variable->header,       symbol,          NULL, unit, NULL,
                           ++unit->variable_count, (uint16_t)stage, 0};
    return variable;
}

Variable *hyi_new_global(Context *ctx, Unit *unit, Symbol *symbol);
Unit *hyi_new_unit(Context *ctx, UnitKind kind, Dialect dialect);

#endif
