/*
 * libhygiene: hygienic macro expansion for Scheme and Lisp.
 *
 * Ownership. A handle or a string that a function returns is valid until the pool that was then
 * open closes (see hy_pool_open()) or, with no pool open, until the context closes. A function that
 * takes no context returns a part of its argument, which lasts as long as that does. What you pass
 * in is only borrowed for the call; but the library holds on to a callback's `data` and a host's
 * `pointer`, which it never follows or frees.
 *
 * Failure. A function that can fail returns NULL, or a status other than HY_OK; hy_last_error()
 * then says why. The context stays usable and its environments are as they were before the call,
 * but for what transformers have done to their own variables and data.
 * Any function that takes a context and allocates can fail with HY_ERR_MEMORY, HY_ERR_LIMIT or
 * HY_ERR_CANCELLED, and a wrong argument, such as a handle of another type, is HY_ERR_USAGE; the
 * declarations name only further causes. A NULL handle or context is taken for the result of a
 * failed call: the call that receives it fails too and leaves the latest error standing, so calls
 * can be nested and checked once; only where a declaration gives NULL a meaning must you check that
 * argument first. A function that takes no context never fails: for NULL, or a handle of another
 * type, it gives NULL, 0 or false unless it says otherwise.
 *
 * Callbacks. One that receives the context may use it, and runs in a pool of its own. The others
 * must not call the library. None may leave by longjmp() or an exception.
 *
 * Threads. A context and its handles are for one thread at a time, hy_cancel() excepted. Contexts
 * share nothing, and a handle of one must never be passed to another.
 *
 * Compatibility. Later releases only add. No function, struct member or value of an enum goes or
 * changes, but any enum may gain values, so give each switch a default. Only the library makes the
 * structs, and each says whether it may gain members. Messages may change, and are not for parsing.
 *
 * Text is UTF-8. The name of a file may be any bytes.
 */
#ifndef LIBHYGIENE_H
#define LIBHYGIENE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifndef HY_API
#if defined(__GNUC__)
#define HY_API __attribute__((visibility("default")))
#else
#define HY_API
#endif
#endif

#define HY_VERSION "0.2.0"

/** As a length: the text ends at its first NUL byte. */
#define HY_TERMINATED ((size_t)-1)

/** All state of the library: memory, limits, libraries and the description of the host. */
typedef struct hy_context hy_context;
/** A top-level environment that lasts from one form to the next. */
typedef struct hy_env hy_env;
/** Immutable syntax or data: a list, a vector, an identifier or a constant. */
typedef struct hy_syntax hy_syntax;
/** A node in a tree of core forms. */
typedef struct hy_core hy_core;
/** A variable of expanded code. Two nodes mean one variable exactly if the pointers are equal. */
typedef struct hy_variable hy_variable;
/** The use of a macro that a hy_macro_fn is transforming. */
typedef struct hy_call hy_call;

/* ---- Errors ---------------------------------------------------------------------------------- */

typedef enum hy_status {
    HY_OK = 0,
    HY_ERR_READ = 1,       /**< The text is not well-formed Scheme data. */
    HY_ERR_SYNTAX = 2,     /**< A form is malformed, or a macro refused it. */
    HY_ERR_UNBOUND = 3,    /**< An identifier has no binding where one is required. */
    HY_ERR_LIBRARY = 4,    /**< A library or an included file is missing, or needs itself. */
    HY_ERR_EVAL = 5,       /**< Code that the library evaluated raised an error. */
    HY_ERR_TARGET = 6,     /**< The host's description is wrong, or the host lacks something. */
    HY_ERR_HOST = 7,       /**< A callback failed. */
    HY_ERR_USAGE = 8,      /**< A function got an argument that it does not take. */
    HY_ERR_LIMIT = 9,      /**< A limit was reached: see hy_set_limit(). */
    HY_ERR_CANCELLED = 10, /**< hy_cancel() or a hy_poll_fn stopped the call. */
    HY_ERR_MEMORY = 11     /**< The allocator had no more memory. */
} hy_status;

/** A place in text. Lines and columns count from 1, columns in characters. It will never grow. */
typedef struct hy_position {
    const char *file; /**< NULL if the place is unknown; line and column are then 0. */
    size_t line;
    size_t column;
} hy_position;

/**
 * A stretch of text, whose `end` follows its last character. If only the start is known, the end is
 * the same. It will never grow. Since 0.2.
 */
typedef struct hy_range {
    hy_position start;
    hy_position end;
} hy_range;

/** A further place that explains an error. Later releases may add members at the end. */
typedef struct hy_note {
    const char *message;
    const char *macro; /**< The macro's name if the note is about a use of it, else NULL. */
    hy_position position;
    hy_position end; /**< As in a hy_range. Since 0.2. */
} hy_note;

/** Whether a hy_error stops the expansion. Since 0.2. */
typedef enum hy_severity { HY_SEVERITY_ERROR = 0, HY_SEVERITY_WARNING = 1 } hy_severity;

/** Why a call failed, or a warning. Later releases may add members at the end. */
typedef struct hy_error {
    hy_status status;
    const char *message;         /**< What is wrong, without the position. */
    hy_position position;        /**< In the user's own text. */
    const char *source_line;     /**< The line at `position`, or "" if there is none. */
    const hy_note *const *notes; /**< Innermost first; among them, the macro uses on the way. */
    size_t note_count;
    const char *report; /**< All of it as a compiler prints it, with control characters escaped. */
    int limit;          /**< The hy_limit that was reached; -1 if none was that a host can set. */
    bool is_incomplete; /**< The text of hy_read() ended too soon, so a REPL should read on. */
    hy_position end;    /**< Of the text at fault, as in a hy_range. Since 0.2. */
    hy_severity severity; /**< A warning has the status HY_OK. Since 0.2. */
} hy_error;

/**
 * The latest failure in `ctx`, or one with status HY_OK if there has been none; a call that
 * succeeds does not clear it. Never NULL, and valid until the next failure. For a NULL `ctx`, as a
 * failed hy_open() returns, it is HY_ERR_MEMORY.
 */
HY_API const hy_error *hy_last_error(hy_context *ctx);

/**
 * Record a failure with `message`, at `culprit` (syntax, a core form or a variable) if that is not
 * NULL. In a macro it counts as HY_ERR_SYNTAX, elsewhere as HY_ERR_HOST. Returns NULL, for a
 * callback to return. A host may also call it by itself, to get its own errors reported as the
 * library's are.
 */
HY_API hy_syntax *hy_fail(hy_context *ctx, const void *culprit, const char *message);

/** Told of a warning, which lasts until it returns. Since 0.2. */
typedef void hy_warner_fn(const hy_error *warning, void *data);

/** Have `warner` told of each warning. At first, and with NULL, nobody is. Since 0.2. */
HY_API void hy_set_warner(hy_context *ctx, hy_warner_fn *warner, void *data);

/* ---- Contexts -------------------------------------------------------------------------------- */

/**
 * Resize `block` from `old_size` to `new_size` bytes, as realloc() does. A new block has `block`
 * NULL; a `new_size` of 0 frees. Returns NULL if there is no memory.
 */
typedef void *hy_allocate_fn(void *block, size_t old_size, size_t new_size, void *data);

/** The version of the library that is linked, in the form of HY_VERSION. */
HY_API const char *hy_version(void);

/** Open a context on `allocate`, or on malloc() if that is NULL. NULL if there is no memory. */
HY_API hy_context *hy_open(hy_allocate_fn *allocate, void *data);

/** Free `ctx` and all that it owns. Not for use in its callbacks. */
HY_API void hy_close(hy_context *ctx);

/** Open a pool for the handles returned from now on. Pools nest. Cannot fail. */
HY_API size_t hy_pool_open(hy_context *ctx);

/** Close `pool` and those opened after it. Their handles end, unless kept by hy_keep(). */
HY_API void hy_pool_close(hy_context *ctx, size_t pool);

/** Keep syntax, a core form, a variable or an environment valid until a matching hy_drop(). */
HY_API hy_status hy_keep(hy_context *ctx, const void *handle);

/** Undo one hy_keep() of `handle`. Cannot fail. */
HY_API void hy_drop(hy_context *ctx, const void *handle);

/**
 * Free now what no handle and no environment refers to, and release such hy_opaque() constants. In
 * a callback that is put off until the library goes on. Cannot fail. Since 0.2.
 */
HY_API void hy_collect(hy_context *ctx);

typedef enum hy_limit {
    HY_LIMIT_MEMORY = 0, /**< Bytes that the context holds at once. */
    HY_LIMIT_WORK = 1,   /**< Steps, of a few nanoseconds each, in one call of the library. */
    HY_LIMIT_NESTING = 2 /**< How deep callbacks and macros may call back into the expander. */
} hy_limit;

/** Set a limit; 0 lifts it. The defaults (docs/limits.md) end a runaway macro within seconds. */
HY_API hy_status hy_set_limit(hy_context *ctx, hy_limit limit, uint64_t value);

/** The memory held now, the work done since the context opened, or the present nesting. */
HY_API uint64_t hy_usage(hy_context *ctx, hy_limit limit);

/**
 * Make the call that is running in `ctx` fail soon with HY_ERR_CANCELLED; if none is, the next
 * long one. Safe from any thread and from a signal handler.
 */
HY_API void hy_cancel(hy_context *ctx);

/** Returns true to cancel the running call. */
typedef bool hy_poll_fn(void *data);

/** Have `poll` called every millisecond or so during long calls. NULL stops that. */
HY_API void hy_set_poll(hy_context *ctx, hy_poll_fn *poll, void *data);

/* ---- Building syntax ------------------------------------------------------------------------- */
/* Each returns NULL on failure. Text that is not UTF-8 is HY_ERR_USAGE. */

/** An identifier, as if the user had written it. */
HY_API hy_syntax *hy_symbol(hy_context *ctx, const char *name, size_t length);
/** A string. It may hold NUL characters. */
HY_API hy_syntax *hy_string(hy_context *ctx, const char *text, size_t length);
/** A bytevector. */
HY_API hy_syntax *hy_bytevector(hy_context *ctx, const void *bytes, size_t length);
/** An exact integer. */
HY_API hy_syntax *hy_integer(hy_context *ctx, int64_t value);
/** An inexact real number. */
HY_API hy_syntax *hy_real(hy_context *ctx, double value);
/** The number that `text` spells in Scheme, such as "1/3". Other text is HY_ERR_READ. */
HY_API hy_syntax *hy_number(hy_context *ctx, const char *text, size_t length);
/** #t or #f. */
HY_API hy_syntax *hy_boolean(hy_context *ctx, bool value);
/** The value of (if #f #f), as a host procedure may return it. */
HY_API hy_syntax *hy_unspecified(hy_context *ctx);
/** The character with this Unicode scalar value. */
HY_API hy_syntax *hy_character(hy_context *ctx, uint32_t code);
/** A pair. */
HY_API hy_syntax *hy_cons(hy_context *ctx, const hy_syntax *car, const hy_syntax *cdr);
/** A proper list; with a `count` of 0, the empty list. */
HY_API hy_syntax *hy_list(hy_context *ctx, hy_syntax *const *items, size_t count);
/** A vector. */
HY_API hy_syntax *hy_vector(hy_context *ctx, hy_syntax *const *items, size_t count);

/** Told that the library no longer holds `pointer`. */
typedef void hy_release_fn(void *pointer);

/**
 * A value of the host, as a constant that passes through expansion untouched. `release`, if not
 * NULL, is called once: at once on failure, or else at the first collection at which nothing refers
 * to the constant. Such constants bring the collections of hy_pool_close() forward: see also
 * hy_collect(). Two constants of one pointer are eqv?, and match each other in a pattern.
 */
HY_API hy_syntax *hy_opaque(hy_context *ctx, void *pointer, hy_release_fn *release);

/**
 * A copy of `syntax` with shared parts or cycles. `links` is a list of pairs (placeholder . datum).
 * Each placeholder is a hy_opaque(), and every constant of its pointer, in `syntax` and in the
 * data, gives way to that one datum, as #0# does to what #0= labels. Since 0.2.
 */
HY_API hy_syntax *hy_tie(hy_context *ctx, const hy_syntax *syntax, const hy_syntax *links);

/**
 * A copy of a pair or an identifier that has this position, whose `column` may be 0 if it is
 * unknown; with a NULL `file`, one that has none. Other syntax comes back as it is.
 */
HY_API hy_syntax *hy_located(hy_context *ctx, const hy_syntax *syntax, const char *file,
                             size_t line, size_t column);

/** hy_located() with an end as well. The end's own `file` is ignored. Since 0.2. */
HY_API hy_syntax *hy_located_range(hy_context *ctx, const hy_syntax *syntax, const hy_range *range);

/**
 * Give the text of a `file` that the host reads itself, so that errors at the positions of
 * hy_located() show their source lines. It is decoded as by hy_read(), and replaces an earlier text
 * of that file; an empty one frees that. Since 0.2.
 */
HY_API hy_status hy_set_source(hy_context *ctx, const char *file, const char *text, size_t length);

/**
 * Read all data in `text`, the contents of `file`, into a list. `text` may also be UTF-16 or
 * UTF-32 with a byte-order mark. `file` may be NULL. Fails with HY_ERR_READ.
 */
HY_API hy_syntax *hy_read(hy_context *ctx, const char *text, size_t length, const char *file);

/** hy_read() on a file of the file system. HY_ERR_HOST if it is missing or cannot be read. */
HY_API hy_syntax *hy_read_file(hy_context *ctx, const char *path);

/* ---- Inspecting syntax ----------------------------------------------------------------------- */

typedef enum hy_type {
    HY_NULL = 0, /**< The empty list. */
    HY_PAIR = 1,
    HY_SYMBOL = 2, /**< An identifier, or a symbol in a constant. */
    HY_VECTOR = 3,
    HY_STRING = 4,
    HY_BYTEVECTOR = 5,
    HY_BOOLEAN = 6,
    HY_CHARACTER = 7,
    HY_INTEGER = 8, /**< An exact integer that fits int64_t. */
    HY_REAL = 9,    /**< An inexact real number. */
    HY_NUMBER = 10, /**< Any other number: hy_text() spells it. */
    HY_OPAQUE = 11,
    HY_UNSPECIFIED = 12, /**< The value of (if #f #f). */
    HY_OTHER = 13,       /**< Another value with no written form, such as a port; also NULL. */
    HY_PROCEDURE = 14,   /**< A procedure, for hy_apply(). Since 0.2. */
    HY_WRAPPED = 15 /**< Unopened, for a host's evaluator: see hy_set_evaluator(). Since 0.2. */
} hy_type;

/** What `syntax` is. A type that a later release adds is one that is HY_OTHER now. */
HY_API hy_type hy_type_of(const hy_syntax *syntax);
/** The first half of a pair; NULL for anything else. */
HY_API hy_syntax *hy_car(const hy_syntax *pair);
/** The second half of a pair; NULL for anything else. */
HY_API hy_syntax *hy_cdr(const hy_syntax *pair);
/** How many elements a vector has; 0 for anything else. */
HY_API size_t hy_item_count(const hy_syntax *vector);
/** An element of a vector, from 0; NULL past the end, and for anything else. */
HY_API hy_syntax *hy_item(const hy_syntax *vector, size_t index);
/** The value of an integer, the code of a character, 1 for #t; 0 for anything else. */
HY_API int64_t hy_to_integer(const hy_syntax *syntax);
/** The value of a HY_REAL; 0 for anything else. */
HY_API double hy_to_real(const hy_syntax *syntax);
/** The pointer in a HY_OPAQUE, or the `data` given to hy_procedure(); NULL for anything else. */
HY_API void *hy_to_pointer(const hy_syntax *syntax);

/**
 * The contents of a symbol, a string or a bytevector, or the spelling of a number, followed by a
 * NUL byte. Their size goes to `length` unless that is NULL. NULL on failure.
 */
HY_API const char *hy_text(hy_context *ctx, const hy_syntax *syntax, size_t *length);

/** `syntax` as R7RS text, with datum labels if it is cyclic. NULL on failure. */
HY_API const char *hy_write(hy_context *ctx, const hy_syntax *syntax);

/**
 * Where syntax was written. A small integer, a character, a boolean or () has no position; unless
 * it is the first of its list, the pair that holds it has that. NULL on failure.
 */
HY_API const hy_position *hy_syntax_position(hy_context *ctx, const hy_syntax *syntax);

/** Where something comes from. Later releases may add members at the end. Since 0.2. */
typedef struct hy_origin {
    hy_range range;          /**< Its text, which for a constant's node is the constant alone. */
    hy_range template_range; /**< The part of a template that inserted it; unknown if none did. */
} hy_origin;

/**
 * The origin of syntax, a core form, a variable, or the hy_call of a running macro. Syntax that a
 * macro inserted is where its template is; the others are then at the user's use of that macro. A
 * variable has no `template_range`: ask the node that binds it. NULL on failure. Since 0.2.
 */
HY_API const hy_origin *hy_origin_of(hy_context *ctx, const void *handle);

/* ---- The host -------------------------------------------------------------------------------- */

/** The built-in host description `name`, such as "r7rs": see docs/hosts.md. HY_ERR_TARGET. */
HY_API hy_syntax *hy_target(hy_context *ctx, const char *name);

/**
 * Say what language the host has: `description` is a host description as hy_read() returns it
 * (see docs/hosts.md), or the result of hy_target(). Call it once, before the context makes an
 * environment or expands anything. Without it, the output is for the dialect of the input. Fails
 * with HY_ERR_TARGET.
 */
HY_API hy_status hy_describe(hy_context *ctx, const hy_syntax *description);

/** Make `feature` true for cond-expand. */
HY_API hy_status hy_add_feature(hy_context *ctx, const char *feature);

/** Look for libraries under `directory`: after those added before, and before the program's. */
HY_API hy_status hy_add_library_path(hy_context *ctx, const char *directory);

/** Returns the file's contents as a bytevector or a string, #f if there is none, or hy_fail(). */
typedef hy_syntax *hy_loader_fn(hy_context *ctx, const char *path, void *data);

/** Say how libraries, included files and macros reach files. At first, and with NULL, none do. */
HY_API void hy_set_loader(hy_context *ctx, hy_loader_fn *loader, void *data);

/** A hy_loader_fn that reads any file of the file system. It ignores `data`. HY_ERR_HOST. */
HY_API hy_syntax *hy_load_file(hy_context *ctx, const char *path, void *data);

/**
 * Receives what evaluated code writes: `port` is 1 for output and 2 for errors. Returns false if it
 * cannot take the text, which ends the running call with HY_ERR_HOST.
 */
typedef bool hy_output_fn(int port, const char *text, size_t length, void *data);

/** Say where evaluated code writes. At first, and with NULL, its output is discarded. */
HY_API void hy_set_output(hy_context *ctx, hy_output_fn *output, void *data);

/* ---- Environments ---------------------------------------------------------------------------- */

typedef enum hy_env_flag {
    HY_ENV_EMPTY = 1,  /**< Start with no bindings, not with those of a script. */
    HY_ENV_STRICT = 2, /**< An unknown name is HY_ERR_UNBOUND, not a global variable. */
    /**
     * From now on a library or a program takes the names that it does not bind from this
     * environment and its resolver. A library that is found nowhere is asked of that resolver, by a
     * name such as "(app gui)", to be answered with hy_define_library(). Since 0.2.
     */
    HY_ENV_SERVES_LIBRARIES = 4,
    /** For hy_env_beside(): start empty, and take unbound names from `other`. Since 0.2. */
    HY_ENV_INHERITS = 8
} hy_env_flag;

/**
 * A new environment; `flags` is a sum of hy_env_flag. A host's description can say what a script
 * starts with (see docs/forms.md), so hy_describe() comes first. NULL on failure.
 */
HY_API hy_env *hy_env_new(hy_context *ctx, unsigned flags);

/**
 * A new environment whose output runs in the same top level of the host as that of `other`. Each
 * library and piece of support code is emitted once among all that share it, so run each output
 * before the next. Their globals stay apart: a name that one has defined is numbered in the others,
 * and so is all that the new one defines if it is strict. NULL on failure. Since 0.2.
 */
HY_API hy_env *hy_env_beside(hy_context *ctx, hy_env *other, unsigned flags);

/**
 * Import into `env`. `sets` is the text of import sets, which can choose and rename:
 * "(rename (only (scheme base) if lambda) (lambda fn))". Fails as hy_expand() does.
 */
HY_API hy_status hy_import(hy_context *ctx, hy_env *env, const char *sets);

/**
 * Declare a global variable of the host. `space` names its namespace, or is NULL for the usual
 * one. `pointer` comes back from hy_variable_pointer() at each reference.
 */
HY_API hy_status hy_define_variable(hy_context *ctx, hy_env *env, const char *name,
                                    const char *space, void *pointer);

/**
 * Define a macro from the text of a transformer: a syntax-rules form, or an expression such as a
 * lambda that uses syntax-case. The text may use what a script can, even if `env` lacks it; its
 * templates refer to `env` first. Fails as hy_expand() does.
 */
HY_API hy_status hy_define_syntax(hy_context *ctx, hy_env *env, const char *name,
                                  const char *transformer);

/**
 * Returns what `form` expands into, or hy_fail(). A NULL that no failure explains is HY_ERR_SYNTAX:
 * no pattern matches. `call` ends when the function returns.
 */
typedef hy_syntax *hy_macro_fn(hy_context *ctx, hy_call *call, hy_syntax *form, void *data);

/** Define a macro that `macro` transforms. What it inserts refers to `env`. */
HY_API hy_status hy_define_macro(hy_context *ctx, hy_env *env, const char *name, hy_macro_fn *macro,
                                 void *data);

/** Returns the result for the list `arguments`, or hy_fail(). */
typedef hy_syntax *hy_procedure_fn(hy_context *ctx, hy_syntax *arguments, void *data);

/** Declare a global variable of the host that transformers can call, through `procedure`. */
HY_API hy_status hy_define_procedure(hy_context *ctx, hy_env *env, const char *name,
                                     hy_procedure_fn *procedure, void *data);

/**
 * Make a library, with a name such as "(app gui)", that exports all that `env` binds now. It has no
 * code: the variables that `env` defined stay globals of the top level that ran its output.
 */
HY_API hy_status hy_define_library(hy_context *ctx, hy_env *env, const char *name);

/**
 * Asked what `name` is, in the namespace `space` (NULL for the usual one). It answers by defining
 * the name in `env`; if it does not, the name is unknown. The answer stands even if the call
 * that needed it fails. Returns false after hy_fail().
 */
typedef bool hy_resolver_fn(hy_context *ctx, hy_env *env, const char *name, const char *space,
                            void *data);

/** Have `resolver` asked, once a name, about each identifier that `env` does not bind. */
HY_API hy_status hy_set_resolver(hy_context *ctx, hy_env *env, hy_resolver_fn *resolver,
                                 void *data);

/**
 * Say that the host has changed what `name` is, in the namespace `space` (NULL for the usual one):
 * `env` drops its binding, and asks its resolver again at the next use. This stands even if a call
 * around it fails. Since 0.2.
 */
HY_API hy_status hy_forget(hy_context *ctx, hy_env *env, const char *name, const char *space);

/* ---- What names mean ------------------------------------------------------------------------- */

/** Since 0.2. */
typedef enum hy_meaning_kind {
    HY_MEANING_NONE = 0, /**< It is unbound, or only taken for a global because it is unknown. */
    HY_MEANING_VARIABLE = 1,
    HY_MEANING_MACRO = 2,
    HY_MEANING_FORM = 3,      /**< A keyword that takes no macro step: if, let, a host's form. */
    HY_MEANING_AUXILIARY = 4, /**< A keyword that is only a part of other forms, as else is. */
    HY_MEANING_PATTERN_VARIABLE = 5
} hy_meaning_kind;

/** What a name is bound to. Later releases may add members at the end. Since 0.2. */
typedef struct hy_meaning {
    const char *name;  /**< Up to any NUL character. */
    const char *space; /**< NULL for the usual namespace. */
    hy_meaning_kind kind;
    bool is_built_in;      /**< It is one of the library's own keywords or procedures. */
    bool is_imported;      /**< An import bound it, or the environment started with it. */
    hy_variable *variable; /**< For a variable that is not built in; otherwise NULL. */
    hy_syntax *property;   /**< What define-property gave it under the key asked for, or NULL. */
} hy_meaning;

/**
 * What `identifier` means in the namespace `space` (NULL for the usual one). `where` is a hy_env,
 * or the hy_call of a running macro for the place of its use. `key` is an identifier, or NULL if no
 * property is wanted. It may ask a resolver. NULL on failure. Since 0.2.
 */
HY_API const hy_meaning *hy_lookup(hy_context *ctx, const void *where, const hy_syntax *identifier,
                                   const char *space, const hy_syntax *key);

/**
 * All that `env` binds; or, unless `library` is NULL, all that the library of that name exports,
 * and `env` is then ignored. The array is in strcmp() order of the names, and ends with NULL. Its
 * length goes to `count` unless that is NULL. Fails as hy_expand() does. Since 0.2.
 */
HY_API const hy_meaning *const *hy_names(hy_context *ctx, hy_env *env, const char *library,
                                         size_t *count);

/* ---- Macros in C ----------------------------------------------------------------------------- */
/*
 * A failure in one of these also fails the macro, whatever the macro then returns, and hy_fail()
 * does not replace it. So a macro need not tell a failure of hy_match() from a mismatch.
 */

/**
 * Whether `syntax` matches the text of a syntax-case `pattern`. `literals` is the text of its
 * literals, such as "else =>", or NULL. A match binds the pattern's variables for the rest of the
 * call, beside those of earlier matches. A malformed pattern is HY_ERR_SYNTAX, and gives false.
 */
HY_API bool hy_match(hy_context *ctx, hy_call *call, const hy_syntax *syntax, const char *pattern,
                     const char *literals);

/** Fill the text of a `template` from the variables that hy_match() bound. HY_ERR_SYNTAX. */
HY_API hy_syntax *hy_fill(hy_context *ctx, hy_call *call, const char *template_text);

/** `syntax` with each name meaning what it does where the macro was defined: hygienic. */
HY_API hy_syntax *hy_rename(hy_context *ctx, hy_call *call, const hy_syntax *syntax);

/** `syntax` with each name as if the macro's user had written it: this breaks hygiene. */
HY_API hy_syntax *hy_inject(hy_context *ctx, hy_call *call, const hy_syntax *syntax);

/** free-identifier=?: whether two identifiers refer to one binding. False for other syntax. */
HY_API bool hy_same_binding(hy_context *ctx, hy_call *call, const hy_syntax *a, const hy_syntax *b);

/** bound-identifier=?: whether binding one would capture the other. False for other syntax. */
HY_API bool hy_same_name(const hy_syntax *a, const hy_syntax *b);

/* ---- Procedures and the host's evaluator ----------------------------------------------------- */
/* docs/evaluator.md tells how these go together. */

/**
 * A procedure of the host, as a value that evaluated code can call. `release` is for `data`, as in
 * hy_opaque(). NULL on failure. Since 0.2.
 */
HY_API hy_syntax *hy_procedure(hy_context *ctx, hy_procedure_fn *procedure, void *data,
                               hy_release_fn *release);

/**
 * Call a HY_PROCEDURE, such as a closure that a transformer passed to the host, with the list
 * `arguments`. No continuation or exception handler reaches across this call: what the procedure
 * raises and does not handle is HY_ERR_EVAL or HY_ERR_SYNTAX. NULL on failure. Since 0.2.
 */
HY_API hy_syntax *hy_apply(hy_context *ctx, const hy_syntax *procedure, const hy_syntax *arguments);

/**
 * Define a macro in the manner of define-macro, such as one of the host's own. `procedure` is a
 * HY_PROCEDURE, as from hy_procedure(). Its one argument is the whole use, or the name if that
 * stands alone, as symbols and lists. The symbols that it inserts are as if the macro's user had
 * written them, and what other macros inserted keeps its hygiene. Since 0.2.
 */
HY_API hy_status hy_define_lisp_macro(hy_context *ctx, hy_env *env, const char *name,
                                      const hy_syntax *procedure);

/**
 * Evaluates the forms of `program` in order, at the host's top level. Returns the value of the
 * last, or hy_fail(). Since 0.2.
 */
typedef hy_syntax *hy_evaluator_fn(hy_context *ctx, hy_core *program, void *data);

/**
 * Have the host evaluate the user's transformers; at first, and with NULL, the built-in evaluator
 * does. Call it before the context makes an environment or expands anything. All output of the
 * context is then for one top level of the host, and holds nothing that `evaluator` has been given.
 *
 * The host converts data in both directions, and gives its own procedures as hy_procedure(). It
 * turns a HY_PROCEDURE whose hy_to_pointer() is NULL into a procedure that calls hy_apply(). It
 * holds a HY_WRAPPED in an object of its own, by hy_keep(), and gives the same handle back.
 * Since 0.2.
 */
HY_API hy_status hy_set_evaluator(hy_context *ctx, hy_evaluator_fn *evaluator, void *data);

/**
 * Say that `copy` was converted from the host's object in the HY_OPAQUE `original`. Macros see the
 * copy; but until the open pool closes, `original` replaces it as a whole constant of the output,
 * and as an evaluator's value. So it stays the same object. Returns `copy`, or NULL on failure.
 * Since 0.2.
 */
HY_API hy_syntax *hy_copy_of(hy_context *ctx, const hy_syntax *copy, const hy_syntax *original);

/* ---- Expanding ------------------------------------------------------------------------------- */
/*
 * These fail with HY_ERR_READ, HY_ERR_SYNTAX, HY_ERR_UNBOUND, HY_ERR_LIBRARY, HY_ERR_EVAL,
 * HY_ERR_TARGET or HY_ERR_HOST.
 */

/** How the code of a unit and of its libraries is put together as output. Since 0.2. */
typedef enum hy_link_flag {
    /**
     * hy_expand_program(), of a program or of one library, and hy_expand_library() give only that
     * unit's code, which imports what it needs: see docs/compilers.md. The result has the value
     * (LIBRARY ((LIBRARY (name unique) ...) ...) ((name unique) ...)): the unit's name or #f, what
     * it imports from other units, and what it exports. Support code is in "(hygiene support)".
     */
    HY_LINK_SEPARATE = 1,
    /** Source names where they are safe, and let, named let and define as forms of the host. */
    HY_LINK_READABLE = 2
} hy_link_flag;

/** Say what output is like from now on; `flags` is a sum of hy_link_flag, at first 0. Since 0.2. */
HY_API hy_status hy_set_linking(hy_context *ctx, unsigned flags);

/**
 * Expand the list `forms` as a whole program, or as a script if it begins with no import. Returns
 * a self-contained HY_CORE_PROGRAM, with the libraries and the support code that it needs.
 */
HY_API hy_core *hy_expand_program(hy_context *ctx, const hy_syntax *forms);

/**
 * hy_expand_program() on what hy_read() makes of `text`. No handle holds the forms, so a long text
 * takes less memory this way. Since 0.2.
 */
HY_API hy_core *hy_expand_text(hy_context *ctx, const char *text, size_t length, const char *file);

/**
 * Expand the list of top-level `forms`, as hy_read() returns it, in `env`, which keeps what they
 * define and import; if one fails, it keeps nothing of any. Returns a HY_CORE_PROGRAM; it begins
 * with whatever libraries and support code `env` has not had before. For one form, pass
 * hy_list(ctx, &form, 1).
 */
HY_API hy_core *hy_expand(hy_context *ctx, hy_env *env, const hy_syntax *forms);

/** Expand the library called `name`, such as "(util stack)", alone, into a HY_CORE_PROGRAM. */
HY_API hy_core *hy_expand_library(hy_context *ctx, const char *name);

/** If `form` uses a macro of `env`, what one step makes of it; otherwise `form` itself. */
HY_API hy_syntax *hy_expand_step(hy_context *ctx, hy_env *env, const hy_syntax *form);

/**
 * Expand `forms` as hy_expand_program() does and evaluate them. On HY_OK, `exit_code` gets what the
 * program gave to exit, or 0; it may be NULL.
 */
HY_API hy_status hy_run(hy_context *ctx, const hy_syntax *forms, int *exit_code);

/* ---- Checking -------------------------------------------------------------------------------- */
/* docs/check.md tells what is found. */

/** Since 0.2. */
typedef enum hy_binding_kind {
    HY_BINDING_VARIABLE = 0,
    HY_BINDING_KEYWORD = 1,
    HY_BINDING_PATTERN_VARIABLE = 2,
    HY_BINDING_LITERAL = 3, /**< An unbound literal, whose binder is in a list of literals. */
    HY_BINDING_FIELD = 4,   /**< Of a record type of R7RS. */
    HY_BINDING_LIBRARY = 5,
    HY_BINDING_UNBOUND = 6
} hy_binding_kind;

/** A part of a made name, which repeats the text at `range`. It will never grow. Since 0.2. */
typedef struct hy_name_part {
    size_t offset, length; /**< In characters of the name, from 0. */
    hy_range range;
    int64_t binding; /**< The index of the binding that occurs there, or -1. */
} hy_name_part;

/**
 * A binder with its references, all spelled alike. Later releases may add members at the end.
 * Since 0.2.
 */
typedef struct hy_binding {
    const char *name;
    hy_binding_kind kind;
    const char *library; /**< The name of the library that defines it, as text; or NULL. */
    hy_range binder;     /**< Unknown if it is built in, the host's, or unbound. */
    bool is_made;        /**< No text spells the binder: a macro use or a prefix is there. */
    const hy_range *references;
    size_t reference_count;
    int64_t original;          /**< The index of the binding that this one renames, or -1. */
    const hy_name_part *parts; /**< Of a made name, such as point and x of point-x. */
    size_t part_count;
} hy_binding;

/** Both lists are in the text's order. Later releases may add members at the end. Since 0.2. */
typedef struct hy_findings {
    const hy_error *const *diagnostics; /**< A `source_line` is cut 1000 bytes from its place. */
    size_t diagnostic_count;
    size_t error_count; /**< How many of the diagnostics are no mere warnings. */
    const hy_binding *const *bindings;
    size_t binding_count;
} hy_findings;

/**
 * Expand `input` as hy_expand() does, or if `env` is NULL as hy_expand_program() does, but go on
 * after each error and keep nothing. A fault of the program is no failure, but it does replace
 * hy_last_error(). NULL on failure.
 *
 * `input` is a list of forms, and `file` is then ignored. To go on after errors in reading too,
 * pass the contents of `file`, which may be NULL, as a loader gives them:
 * hy_check(ctx, NULL, hy_load_file(ctx, path, NULL), path). Since 0.2.
 */
HY_API const hy_findings *hy_check(hy_context *ctx, hy_env *env, const hy_syntax *input,
                                   const char *file);

/* ---- Watching macros ------------------------------------------------------------------------- */

/** One step of one macro. Later releases may add members at the end. */
typedef struct hy_step {
    const char *macro;    /**< Its name at this use. */
    bool is_built_in;     /**< Whether it is one of the library's own. */
    hy_position position; /**< Of the use; for a use that a macro inserted, of the user's. */
    size_t rule; /**< The rule or syntax-case clause that matched, from 1; 0 if there is none. */
    hy_position rule_position;
    hy_syntax *before;
    hy_syntax *after;
} hy_step;

/** Told of a step, which lasts until it returns. Returns false after hy_fail(). */
typedef bool hy_observer_fn(hy_context *ctx, const hy_step *step, void *data);

/**
 * Have `observer` told of each macro step; NULL stops that. Forms that the library expands in C,
 * such as let and cond, take no step.
 */
HY_API void hy_set_observer(hy_context *ctx, hy_observer_fn *observer, void *data);

/**
 * A number for the macro step that inserted `identifier`: two identifiers with one spelling are
 * hy_same_name() if their colours are equal. 0 for the user's own, for other syntax, and on
 * failure. Colours are numbered from 1 as they are asked for, and anew after each
 * hy_set_observer().
 */
HY_API size_t hy_colour(hy_context *ctx, const hy_syntax *identifier);

/* ---- Unexpanded code ------------------------------------------------------------------------- */
/*
 * These follow the shapes of the forms in a list of top-level forms, and expand none of them (see
 * docs/shapes.md). A list that begins with an import is a program of its own; any other stands in
 * `env`, which does not change. A macro with no shape is HY_ERR_SYNTAX, with a message that begins
 * "cannot tell". They also fail as hy_expand() does.
 */

/**
 * Set `*equivalent` to whether `a` and `b` differ only in the names that they bind or define. If it
 * is false the status is still HY_OK, and hy_last_error() shows the first difference: its position
 * is in `a`, and that of its first note in `b`. It is also false on failure.
 */
HY_API hy_status hy_alpha_equivalent(hy_context *ctx, hy_env *env, const hy_syntax *a,
                                     const hy_syntax *b, bool *equivalent);

/** A list of the first use of each variable that `forms` use but do not bind. NULL on failure. */
HY_API hy_syntax *hy_free_variables(hy_context *ctx, hy_env *env, const hy_syntax *forms);

/* ---- Core forms ------------------------------------------------------------------------------ */

/**
 * The kinds of node, each with its children in order. A kind that a later release adds comes only
 * to a host that asks for it.
 */
typedef enum hy_kind {
    HY_CORE_PROGRAM = 0,  /**< Top-level forms. With HY_LINK_SEPARATE it has a value. */
    HY_CORE_IMPORT = 1,   /**< None; its value is the list of import sets that the host needs. */
    HY_CORE_CONSTANT = 2, /**< None; it has a value. */
    HY_CORE_LOCAL = 3,    /**< None; it refers to a local variable. */
    HY_CORE_GLOBAL = 4,   /**< None; it refers to a global variable. */
    HY_CORE_SET = 5,      /**< The new value of its variable. */
    HY_CORE_DEFINE = 6,   /**< The value of its variable. At top level, or in a letrec*. */
    HY_CORE_IF = 7,       /**< Test, consequent, and perhaps an alternative. */
    HY_CORE_LAMBDA = 8,   /**< Clauses. */
    HY_CORE_CLAUSE = 9,   /**< Binders, then the body. If dotted, the last binder takes the rest. */
    HY_CORE_CALL = 10,    /**< The operator, then the operands. */
    HY_CORE_BEGIN = 11,   /**< One or more expressions. */
    HY_CORE_LETREC = 12,  /**< Definitions, evaluated in order as by letrec*, then the body. */
    HY_CORE_FORM = 13,    /**< A form of the host, whose keyword is its value: its operands. */
    HY_CORE_LIST = 14,    /**< A list in a form of the host: its parts. It may be dotted. */
    HY_CORE_BINDER = 15,  /**< None; it binds its variable. */
    HY_CORE_DATUM = 16,   /**< None; its value stands unevaluated in a form of the host. */
    HY_CORE_NONE = 17     /**< The kind of no node: what hy_core_kind() says of NULL. */
} hy_kind;

/** What kind of node `core` is. */
HY_API hy_kind hy_core_kind(const hy_core *core);
/** How many children it has. */
HY_API size_t hy_core_count(const hy_core *core);
/** A child, from 0; NULL past the last. */
HY_API hy_core *hy_core_child(const hy_core *core, size_t index);
/** Whether a clause, a list or a form ends with a dotted tail. */
HY_API bool hy_core_is_dotted(const hy_core *core);
/** Its value, for the kinds that have one; otherwise NULL. */
HY_API hy_syntax *hy_core_value(const hy_core *core);
/** Its variable, for the kinds that have one; otherwise NULL. */
HY_API hy_variable *hy_core_variable(const hy_core *core);
/** Where it comes from in the user's text; for inserted code, the macro use. NULL on failure. */
HY_API const hy_position *hy_core_position(hy_context *ctx, const hy_core *core);

/** `core` as data in the host's language; a program gives a list of forms. NULL on failure. */
HY_API hy_syntax *hy_core_to_syntax(hy_context *ctx, const hy_core *core);

typedef enum hy_format {
    HY_FORMAT_SCHEME = 0, /**< Indented text for the host. */
    HY_FORMAT_JSON = 1,   /**< The tree with positions and variables: see docs/json.md. */
    /** A Source Map, revision 3, from the text of HY_FORMAT_SCHEME to its sources. Since 0.2. */
    HY_FORMAT_SOURCE_MAP = 2
} hy_format;

/** `core` as text. A constant with no written form is HY_ERR_TARGET. NULL on failure. */
HY_API const char *hy_core_to_text(hy_context *ctx, const hy_core *core, hy_format format);

/**
 * Give that text to `output` in pieces, on port 1, so that it is never in memory as a whole. On
 * HY_ERR_TARGET `output` has got none of it; on other failures, perhaps a part. Since 0.2.
 */
HY_API hy_status hy_core_write(hy_context *ctx, const hy_core *core, hy_format format,
                               hy_output_fn *output, void *data);

typedef enum hy_variable_kind {
    HY_VARIABLE_LOCAL = 0,
    HY_VARIABLE_GLOBAL = 1, /**< Expanded code defines it: a program, a library or support code. */
    HY_VARIABLE_HOST = 2,   /**< A global that the host has or declared, or an unknown name. */
    HY_VARIABLE_NONE = 3    /**< What hy_variable_kind_of() says of NULL. */
} hy_variable_kind;

/** Who binds the variable. */
HY_API hy_variable_kind hy_variable_kind_of(const hy_variable *variable);
/** Where it is bound in the user's text; unknown for most of the host's. NULL on failure. */
HY_API const hy_position *hy_variable_position(hy_context *ctx, const hy_variable *variable);
/** Its name as the source spells it, up to any NUL character. */
HY_API const char *hy_variable_name(const hy_variable *variable);
/**
 * The name to use in output, which no other variable or keyword has. A global that must keep a name
 * with a NUL character is HY_ERR_TARGET. NULL on failure.
 */
HY_API const char *hy_variable_unique_name(hy_context *ctx, const hy_variable *variable);
/** The name of the library that defines a global variable, as a list; NULL if none does. */
HY_API hy_syntax *hy_variable_library(const hy_variable *variable);
/** The name of its namespace, which lasts as long as `ctx`; NULL for the usual one. Cannot fail. */
HY_API const char *hy_variable_space(hy_context *ctx, const hy_variable *variable);
/** Whether any code expanded so far assigns to it. */
HY_API bool hy_variable_is_assigned(const hy_variable *variable);
/** The pointer given to hy_define_variable(); otherwise NULL. */
HY_API void *hy_variable_pointer(const hy_variable *variable);

/* ---- Flat trees ------------------------------------------------------------------------------ */
/*
 * The rows of a hy_flat refer to one another by index, and -1 means none. They will never grow:
 * what a later release adds to a row comes as another array.
 */

typedef struct hy_flat_node {
    hy_core *core;
    int32_t kind, is_dotted;
    int32_t first, count; /**< Its children are a run of later nodes. */
    int32_t operand;      /**< Its variable or its value, as its kind has one. */
    int32_t place;
} hy_flat_node;

typedef struct hy_flat_variable {
    hy_variable *variable;
    void *pointer;
    int32_t name, unique_name, space; /**< Texts. */
    int32_t library;                  /**< A value. */
    int32_t place, kind, is_assigned;
} hy_flat_variable;

/** A HY_PAIR stands for the whole list that it begins. Values may be shared, and form cycles. */
typedef struct hy_flat_value {
    int64_t integer; /**< As from hy_to_integer(); for a HY_SYMBOL, 1 if it is an identifier. */
    double real;
    hy_syntax *syntax;
    int32_t type;
    int32_t text;         /**< As from hy_text(), but none for a HY_INTEGER or a HY_REAL. */
    int32_t first, count; /**< The elements of a list or a vector are a run of items. */
    int32_t tail;         /**< The value after the dot of an improper or cyclic list. */
} hy_flat_value;

typedef struct hy_flat_place {
    int32_t file; /**< A text. */
    int32_t line, column;
} hy_flat_place;

/** A tree as arrays. Later releases may add members at the end. */
typedef struct hy_flat {
    const hy_flat_node *nodes;
    const hy_flat_variable *variables;
    const hy_flat_value *values;
    const hy_flat_place *places;
    const int32_t *items;  /**< Values. */
    const int32_t *starts; /**< Text i is `bytes` from starts[i] up to starts[i + 1]. */
    const char *bytes;
    int32_t node_count, variable_count, value_count, place_count, item_count, text_count;
} hy_flat;

/**
 * All that the other functions tell of `handle`, at once: for languages in which each call into C
 * is dear. A core form becomes node 0; syntax becomes value 0, and has no nodes or places. The
 * handles in the rows last as long as `handle`. NULL on failure.
 */
HY_API const hy_flat *hy_flatten(hy_context *ctx, const void *handle);

#ifdef __cplusplus
}
#endif

#endif
