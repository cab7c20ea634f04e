/*
 * linker.h: what the parts of hyi_link() share.
 *
 * Linking rewrites a tree in place, so code that the evaluator or another program may see is copied
 * first. Each system variable gives way to a stand-in that belongs to the linked unit and has the
 * name by which this output reaches it. Nothing collects during a link.
 */
#ifndef HY_EMIT_LINKER_H
#define HY_EMIT_LINKER_H

#include "base/list.h"
#include "emit/linkage.h"
#include "emit/state.h"
#include "emit/tree.h"

typedef struct RecentProvision {
    Variable *variable, *stand_in;
} RecentProvision;

/* Separate outputs have one instance of support code, in a library of its own. */
typedef enum SupportRule { SUPPORT_OWN, SUPPORT_IMPORTED, SUPPORT_EXPORTED } SupportRule;

typedef struct Linker {
    Context *ctx;
    Unit *unit;
    Target *target; /* NULL when linking for the evaluator */
    Linkage *linkage;
    bool keeps_names;       /* variables keep their source names where they can */
    bool is_separate;       /* see separate.h */
    bool may_be_unwritable; /* some value in the lowered code is not NODE_WRITABLE */
    SupportRule support_rule;
    Symbol *let;         /* the host's keyword, if readable.c may use it */
    Value home;          /* the target's, if the output is a library form */
    uint32_t serial;     /* of the latest variable, in the unit's count */
    unsigned forms;      /* a bit for each CoreForm in use */
    Position user;       /* while support code is lowered: the place that needs it */
    Symbol *needed;      /* and the name that is needed there */
    Value referenced;    /* libraries that lowered code refers to; they may repeat */
    Value identifiers;   /* (identifier . call) for hyi_locate_identifiers(); NULL for none */
    Value deferred;      /* references that hyi_settle_references() is to decide */
    Table *passing;      /* as Linkage.known, for what need not be remembered after this link */
    Table *labelled[2];  /* for data and syntax: from a labelled object to its variable */
    ListBuilder globals; /* those that hyi_name_globals() is to name */
    ListBuilder library_globals; /* libraries' variables, which may take their source names last */
    ListBuilder imports;         /* (variable . Provision) */
    ListBuilder keywords;        /* the names of the host's own forms that are new to the unit */
    ListBuilder support;         /* definitions, each after those that it needs */
    ListBuilder exports;         /* of a separate library: (name . reference) */
    ListBuilder shared_support;  /* stand-ins, unless the rule is SUPPORT_OWN */
    ListBuilder natives;         /* stand-ins that come from `home` */
    ListBuilder constants;       /* code that builds constants */
    RecentProvision recent[128]; /* a cache of the linkage, by the global's serial */
} Linker;

/* Output that runs beside an environment's must be for the same host. */
static inline Dialect output_dialect(const Unit *unit)
{
    return unit->neighbours == V_NIL ? target_dialect(unit) : DIALECT_SCRIPT;
}

/* Whether separate libraries come as library forms. Each dialect's own target has one. */
static inline bool has_library_forms(const Context *ctx)
{
    return !ctx->emit->host || ctx->emit->host->library_form != LIBRARY_FORM_NONE;
}

/* ---- link.c ---- */

/* One program of the nodes in the list `parts`; of a program among them, its forms. */
Node *hyi_join_program(Context *ctx, const Node *model, Value parts);

/* (define procedure (lambda () global)), or the same with a lambda that assigns to `global`. */
Node *hyi_define_accessor(Linker *linker, Position place, Variable *procedure, Variable *global,
                          bool assigns);

/* A variable that linking adds to the unit. */
Variable *hyi_linked_variable(Linker *linker, Symbol *symbol, bool is_global);

/* A copy of `code` whose local variables belong to the linked unit. */
Node *hyi_copy_code(Linker *linker, const Node *code);

/* ---- lower.c ---- */

/* Rewrite `code` into what the host has, and note what it needs. Returns the new root. */
Node *hyi_lower(Linker *linker, Node *code);

/* The output uses this keyword of the host, which is none of the core forms. */
void hyi_note_host_keyword(Linker *linker, Symbol *keyword);

/* ---- constants.c ---- */

/* If the host cannot read `constant`, turn it into a reference to a variable that has its value. */
void hyi_lower_constant(Linker *linker, Node *constant);

/* If the output can ask where the identifiers of its constants stood, have it told. */
void hyi_locate_identifiers(Linker *linker);

/* ---- provide.c ---- */

/* Make `reference`, to a system variable, refer to the host's procedure or to support code. */
void hyi_provide(Linker *linker, Node *reference);

/* Give a form that host/verbatim.c made its keyword, as the host spells it. */
void hyi_provide_keyword(Linker *linker, Node *form);

/* Finish the references whose meaning depends on which support code is in use. */
void hyi_settle_references(Linker *linker);

/* Whether hyi_provide() would succeed with the system variable. */
bool hyi_is_providable(const Linker *linker, Variable *variable);

/* Define each piece of support code that any output for the target could use. */
void hyi_provide_all_support(Linker *linker);

/* (hygiene support), as data. */
Value hyi_support_library_name(Context *ctx);

/* ---- imports.c ---- */

/*
 * The HY_CORE_IMPORT for what is new to the unit, once all globals are named; NULL if none.
 * `others` lists further imports, as (library (name local-name) ...). `form` is that of the output.
 */
Node *hyi_make_import(Linker *linker, Value others, LibraryForm form);

/* ---- order.c ---- */

/* Add the libraries that `code` refers to, as it is, to the list `found`. */
Value hyi_find_libraries(Context *ctx, const Node *code, Value found);

/* Whether running the library's code may do more than give its variables values. */
bool hyi_has_effects(Context *ctx, const Unit *library);

/* The libraries that the unit needs and has not had, each after those that it depends on. */
Value hyi_order_libraries(Linker *linker);

/* ---- globals.c ---- */

/* `variable`; or a copy under another name, if its library replaced one that the output has too. */
Variable *hyi_name_library_variable(Linker *linker, Variable *variable);

/* The same for one of a host's library, which is imported renamed if its name means another. */
Variable *hyi_name_host_variable(Linker *linker, Variable *variable);

void hyi_name_globals(Linker *linker);

/* Give a global a numbered name that nothing in the top level has. */
void hyi_number_global(Linker *linker, Variable *variable);

/* The global that has `name` in the top level, or NULL. */
Variable *hyi_holder_of_name(const Linker *linker, Symbol *name);

/* ---- capture.c ---- */

/*
 * Name the local variables in the list `code` of lowered programs and definitions, once the globals
 * are named. It may add to linker->constants.
 */
void hyi_name_locals(Linker *linker, Value code);

/* ---- readable.c ---- */

/* Before anything is lowered. */
void hyi_prepare_readable(Linker *linker);

/* Once all variables are named. */
void hyi_make_readable(Linker *linker, Node *program);

#endif
