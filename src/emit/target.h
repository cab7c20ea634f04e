/* target.h: what a host's language has. docs/hosts.md describes the text that it is read from. */
#ifndef HY_EMIT_TARGET_H
#define HY_EMIT_TARGET_H

#include "base/table.h"
#include "core/node.h"

typedef enum CoreForm {
    CORE_QUOTE,
    CORE_IF,
    CORE_SET,
    CORE_LAMBDA,
    CORE_BEGIN,
    CORE_DEFINE,
    CORE_LETREC,
    CORE_CASE_LAMBDA,
    CORE_RECORD,
    CORE_PARAMETERIZE,
    CORE_DELAY,
    CORE_DELAY_FORCE,
    CORE_FORM_COUNT
} CoreForm;

/* The lexical syntax that the host reads. The last two cannot write every constant. */
typedef enum Lexicon { LEXICON_R7RS, LEXICON_R6RS, LEXICON_PORTABLE, LEXICON_R5RS } Lexicon;

/* In the order of the choices in describe.c, as Lexicon is. */
typedef enum ImportRule { IMPORT_AS_NEEDED, IMPORT_ALWAYS, IMPORT_NEVER } ImportRule;

typedef enum LibraryForm { LIBRARY_FORM_NONE, LIBRARY_FORM_R6RS, LIBRARY_FORM_R7RS } LibraryForm;

/* The words of the clause (allow ...), in their order in describe.c. */
typedef enum Allowance {
    ALLOW_EMPTY_LIST = 1,
    ALLOW_FINAL_DEFINITION = 2,
    ALLOW_INNER_BODIES = 4,
    ALLOW_CONDITIONAL_DEFINITIONS = 8
} Allowance;

/* How the host provides a standard name. Of several, the one with the highest rank counts. */
typedef struct Provision {
    Header header;
    Symbol *name;     /* as in core/system.h; NULL for all that `library` exports */
    Symbol *spelling; /* NULL if the host is said to lack it; for a whole library, its key */
    Value library;    /* the name to import, as data; NULL if it needs no import */
    size_t rank;
} Provision;
TRACED_THROUGH(Provision, library);

#define RESERVED_EVERYWHERE V_TRUE
#define RESERVED_AT_TOP_LEVEL V_FALSE /* a local variable may hide it */

typedef struct Target {
    Header header;
    Symbol *name;
    Array *keywords; /* by CoreForm: the spelling, or NULL */
    Table *named;    /* from a name to its Provision */
    Value libraries; /* Provisions of whole libraries, the latest first; read only when searched */
    Table *reserved; /* from a hyi_host_spelling() that output must not bind to a RESERVED_ value */
    Table *literals; /* from the name of each of the host's forms to a list of identifiers */
    Table *lexemes;  /* those of syntax/lexeme.h that it has, as keys */
    Table *macros;   /* the names of its macros that are unknown here, as keys */
    Symbol *directive; /* the first line of a program's text, or NULL */
    Value home; /* the library that gives a library form what needs no import elsewhere, or NULL */
    Value clauses; /* those that hyi_target_clauses() finds, the latest first */
    size_t rank;
    Lexicon lexicon;
    ImportRule imports;
    unsigned allowances;
    LibraryForm library_form;
    bool folds_case, reads_labels, mends_indexing, mends_faults;
    bool keeps_names;       /* (names source) */
    bool has_fixed_binders; /* in some form of the host */
} Target;
TRACED_THROUGH(Target, clauses);

/* Read a (host ...) datum, which may be syntax. Fails with HY_ERR_TARGET. */
Target *hyi_read_target(Context *ctx, Value description);

/* The built-in description `name`, as hyi_catalog_read() gives it. Fails if there is none. */
Value hyi_built_in_description(Context *ctx, Value culprit, const char *name, bool as_syntax);

/* The one that hy_describe() set, or else the built-in one for `dialect`. */
Target *hyi_target_for(Context *ctx, Dialect dialect);

/* That of the outermost unit that is being expanded; DIALECT_SCRIPT if there is none. */
Dialect hyi_present_dialect(const Context *ctx);

/* The one that the output of that unit is for. */
Target *hyi_present_target(Context *ctx);

/* See Upcalls.lexemes. */
const Table *hyi_lexemes_for(Context *ctx, const char *text);

/*
 * The clauses that begin with `keyword`, in order and as they were written: "features", "variants",
 * "library", "form", "namespaces" or "environment". Each is a proper list. In a target that
 * hy_describe() set they are syntax; in the others, data.
 */
Value hyi_target_clauses(Context *ctx, const Target *target, const char *keyword);

/* Whether it has all of the built-in library with this key. */
bool hyi_has_whole_library(const Target *target, const Symbol *key);

/* Have it provide `name`, in the place of any earlier Provision. */
void hyi_add_provision(Context *ctx, Target *target, Symbol *name, Symbol *spelling, Value library);

/* Keep output from binding `spelling`. */
void hyi_reserve(Context *ctx, Target *target, Symbol *spelling);

/* A symbol that two spellings share exactly if the host takes them for one. */
Symbol *hyi_host_spelling(Context *ctx, const Target *target, Symbol *spelling);

/* The name of a core form in core/system.h; hyi_standard_spelling() takes off the prefix. */
const char *hyi_core_form_name(CoreForm form);
const char *hyi_standard_spelling(const char *name);

/* The core form that is spelled `name` in the standards, or CORE_FORM_COUNT. */
CoreForm hyi_core_form_called(const char *name);

/* How the description provides `name`; NULL if it does not. */
Provision *hyi_find_provision(Context *ctx, const Target *target, Symbol *name);

/* Whether the host has the core form or the procedure `name`, and all that must go with it. */
bool hyi_host_has(Context *ctx, const Target *target, const char *name);

/* For r7rs:NAME, the number of arguments with which it is the same as NAME; otherwise 0. */
size_t hyi_shared_arity(const char *name);

#endif
