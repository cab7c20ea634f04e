/*
 * context.h: the state of the library.
 *
 * This file has what every folder needs: the heap, the stacks, the limits and the latest failure.
 * Each later folder that has state of its own keeps it in one heap object, which it defines in its
 * state.h and which the context only points to.
 */
#ifndef HY_BASE_CONTEXT_H
#define HY_BASE_CONTEXT_H

#include <stdatomic.h>

#include "base/place.h"
#include "libhygiene.h"

/* A growable stack of Values, all of them roots. Growing moves `items`. */
typedef struct Stack {
    Value *items;
    size_t top, capacity;
} Stack;

/*
 * A macro backtrace: the uses that led to the form being expanded, the innermost first. A recursive
 * macro would make it as long as its recursion, so of a run of uses that macros inserted it keeps
 * only the first few and the last.
 */
typedef struct Backtrace {
    Header header; /* has the position of the use */
    struct Backtrace *outer;
    struct Symbol *macro;
    struct Mark *mark; /* of the keyword at the use */
    uint32_t run;      /* how many inserted uses in a row end with this one */
    uint32_t skipped;  /* uses between `outer` and this one that were not kept */
} Backtrace;
TRACED_THROUGH(Backtrace, mark);

/*
 * A piece of the expander's work: see expand/task.h. It is here because the collector
 * traces tasks, and a failure takes its place and its backtrace from the one that is running.
 */
typedef struct Task {
    void (*step)(Context *ctx, struct Task *task);
    Value form;
    struct Scope *scope;
    Backtrace *backtrace;
    struct Node *parent;
    Value owner;    /* the object that the step works for, such as a Body; see owner_of() */
    size_t slot;    /* which child of `parent` receives the result */
    Position place; /* of the innermost form that the user wrote, with its code: see place.h */
} Task;

/* A task being run. They nest when a macro calls back into the expander. */
typedef struct Activity {
    Task task;
    struct Activity *outer;
} Activity;

/* See symbol.c. One block of raw memory holds `items` and then `tags`. */
typedef struct SymbolTable {
    struct Symbol **items;
    uint8_t *tags;
    size_t count, capacity;
    bool has_numbered; /* some symbol has ended in a dot and digits, as made names do */
} SymbolTable;

typedef struct Heap {
    char *next, *end; /* the gap that allocation is filling */
    struct Block *blocks, *current;
    struct Block *cramped; /* those that had no gap for some longer object */
    size_t cursor;         /* the word of `current` at which to look for the next gap */
    struct Chunk *chunks;
    struct Large *large;
    size_t live;        /* bytes that the last collection found */
    size_t allocated;   /* bytes since the last collection */
    size_t allowance;   /* how many of them are due to start the next */
    size_t old_opaques; /* how many of ctx->opaques that collection left */
    size_t old_memory;  /* and ctx->memory after it */
    unsigned paused;    /* while not 0, no safe point collects */
} Heap;

enum { MESSAGE_SIZE = 8192, NOTE_SIZE = 384, MOST_FAILURE_NOTES = 12 };

typedef struct FailureNote {
    Position place; /* or 0 */
    char text[NOTE_SIZE];
} FailureNote;

/* The latest failure, as it was raised. api/error.c makes a hy_error of it. */
typedef struct Failure {
    hy_status status;
    Position place;
    Backtrace *backtrace;
    uint64_t serial;    /* counts failures */
    int limit;          /* the hy_limit that was reached, or -1 */
    bool ran_out;       /* the reader met the end of its text too soon */
    bool is_incomplete; /* and that text was the host's own */
    char message[MESSAGE_SIZE];
    size_t note_count;
    FailureNote notes[MOST_FAILURE_NOTES];
} Failure;

struct Node;
struct Pattern;
struct Symbol;
struct Table;
struct Top;
struct Unit;
struct Variable;

/*
 * The only way in which a folder calls one that comes after it. builtin/registry.c fills it in,
 * and the API adds `tell`, `attempt` and `evaluate_in_host`. Only `attempt`, `evaluate_in_host` and
 * the step `specify` may collect.
 */
typedef struct Upcalls {
    /* For the collector: forget whatever is kept only to save time. */
    void (*drop_caches)(Context *ctx);

    /* For the reader: the lexemes of no standard that `text` may use, as the keys of a table. */
    const struct Table *(*lexemes)(Context *ctx, const char *text);

    /* For the literals of patterns: see expand/space.h. */
    unsigned (*space_called)(Context *ctx, Value name, hy_status status);
    Value (*in_space)(Context *ctx, Value identifier, unsigned space);

    /* For hyi_fail(): add to the failure what only `task` and the text can tell. */
    void (*explain)(Context *ctx, const Task *task, const void *culprit);

    /* Tell of the failure that is recorded, and go on; and see attempt() in fail.h. */
    void (*tell)(Context *ctx);
    bool (*attempt)(Context *ctx, void (*action)(Context *ctx, void *data), void *data);

    /* For a failure: end the innermost run of the evaluator, which has no guard of its own. */
    void (*abandon_run)(Context *ctx);

    /*
     * For the evaluator: the code that gives the global `variable` a value, or NULL if that code
     * has begun to run already. Fails if there is none.
     */
    struct Node *(*initializer)(Context *ctx, struct Variable *variable);
    /* The built-in procedure in C with this internal name, or NULL. */
    Value (*primitive)(Context *ctx, const char *name);
    /* hyi_match() for syntax-case: on a match, it pushes the pattern's slots. */
    const struct Pattern *(*match)(Context *ctx, const struct Pattern *pattern, Value subject);
    /* Whether the transformer that is running takes an identifier for a symbol. */
    bool (*sees_symbols)(const Context *ctx);
    /* Whether it takes two names with one symbol for the same: see same_word(). */
    bool (*same_word)(Context *ctx, Value a, Value b, bool is_quoted);
    /* Standard code for the node of a host's form, or NULL if it has no standard meaning. */
    struct Node *(*restate)(Context *ctx, struct Node *form);

    /* For the linker: a new HY_CORE_DEFINE of a variable of the support code, or NULL. */
    struct Node *(*definition)(Context *ctx, struct Variable *variable);

    /* For the engine, the top levels and the libraries: see the functions in the registry. */
    const struct FormSpec *const *forms; /* every table of special forms, and then NULL */
    void (*specify)(Context *ctx, Task *task);
    struct Binding *(*bind_unknown)(Context *ctx, const Task *task, Value identifier);
    struct Keyword *(*host_keyword)(const Context *ctx, const struct Symbol *name);
    void (*furnish)(Context *ctx, struct Top *top);

    /* Has the host evaluate expand-time `code` of `unit`, and may collect. NULL unless it does. */
    Value (*evaluate_in_host)(Context *ctx, struct Unit *unit, struct Node *code);
} Upcalls;

struct hy_context {
    Heap heap;
    int64_t fuel; /* units of work left until hyi_refuel() looks at the limits again */

    Stack stack;  /* scratch for every algorithm that would otherwise recurse */
    Stack frames; /* the evaluator's */
    Stack pool;   /* the host's handles */
    Task *tasks;
    size_t task_count, task_capacity;
    Activity *activity;
    struct Guard *guard;
    struct Guard *recovery; /* the latest guard of hy_check(), or NULL */

    struct Source *locations; /* takes the positions that the host gives: see source.c */
    struct Table *visits;     /* how often the running call has met each labelled form */

    struct SyntaxState *syntax;
    struct CoreState *core;
    struct EvalState *eval;
    struct EmitState *emit;
    struct ExpandState *expand;
    struct MacroState *macro;
    struct LibraryState *library;
    struct HostState *host;
    struct ApiState *api;
    struct Check *check; /* NULL unless hy_check() is running: see scope/check.h */
    Upcalls upcalls;

    /* Weak: the collector drops the entries that nothing else reaches. */
    SymbolTable symbols;
    Stack sources; /* by rising position */
    Stack opaques;
    Position next_position;
    uint64_t seed; /* of every hash, so that no input can be chosen to collide */

    hy_allocate_fn *allocate;
    void *allocate_data;
    size_t memory;
    uint64_t work;     /* units done since the context opened, plus `fuel` */
    uint64_t work_end; /* the value of `work` at which the running call reaches its limit */
    uint64_t growth;   /* bytes that the running call has taken from the allocator */
    /*
     * While the evaluator runs, this points to whether it has stored its registers. A failure needs
     * them to tell its place, so until it has, hyi_refuel() leaves the limits to the evaluator.
     */
    const bool *is_suspended;
    unsigned nesting;
    bool has_regions;   /* see scope/region.h */
    uint64_t limits[3]; /* by hy_limit */
    atomic_bool cancelled;

    /* The host's callbacks. */
    hy_observer_fn *observer;
    void *observer_data;
    hy_warner_fn *warner;
    void *warner_data;
    hy_poll_fn *poll;
    void *poll_data;
    hy_loader_fn *loader;
    void *loader_data;
    hy_output_fn *output;
    void *output_data;

    struct Report *report; /* api/error.c: the hy_error of `failure`, from hyi_try_resize() */
    size_t report_size;
    Failure failure;
};

/* A context with an empty heap and no libraries; NULL if there is no memory. */
Context *hyi_context_new(hy_allocate_fn *allocator, void *data);
void hyi_context_free(Context *ctx);

/* Raw memory, counted against the limit. The first returns NULL where the second fails. */
void *hyi_try_resize(Context *ctx, void *block, size_t old_size, size_t new_size);
void *hyi_resize(Context *ctx, void *block, size_t old_size, size_t new_size);

/* Whether the host runs the user's transformers: see hy_set_evaluator(). */
static inline bool host_evaluates(const Context *ctx)
{
    return ctx->upcalls.evaluate_in_host != NULL;
}

/* ---- Limits ---- */

_Noreturn void hyi_fail_at_memory_limit(Context *ctx);
_Noreturn void hyi_fail_at_nesting_limit(Context *ctx);

/* Start the allowance of work anew, at the start of a call from the host. */
void hyi_begin_work(Context *ctx);
uint64_t hyi_work_done(const Context *ctx);
void hyi_refuel(Context *ctx);

/*
 * Count work; a unit is a few nanoseconds. Fails at the limit and on cancellation. Every loop whose
 * length the input decides must spend or allocate, as allocation spends too.
 */
static inline void spend(Context *ctx, size_t units)
{
    ctx->fuel -= (int64_t)units;
    if (UNLIKELY(ctx->fuel < 0))
        hyi_refuel(ctx);
}

/* Bracket each C call that can lead back to itself. A failure leaves by itself. */
static inline void enter(Context *ctx)
{
    if (UNLIKELY(ctx->nesting >= ctx->limits[HY_LIMIT_NESTING]) &&
        ctx->limits[HY_LIMIT_NESTING] != 0)
        hyi_fail_at_nesting_limit(ctx);
    ctx->nesting++;
}

static inline void leave(Context *ctx)
{
    ASSERT(ctx->nesting > 0);
    ctx->nesting--;
}

/* ---- Stacks ---- */

void hyi_grow_stack(Context *ctx, Stack *stack, size_t room);

static inline void reserve(Context *ctx, Stack *stack, size_t room)
{
    if (UNLIKELY(stack->capacity - stack->top < room))
        hyi_grow_stack(ctx, stack, room);
}

static inline void push_on(Context *ctx, Stack *stack, Value value)
{
    reserve(ctx, stack, 1);
    stack->items[stack->top++] = value;
}

/* The scratch stack. A user notes `top`, and leaves it as it was; a failure restores it. */
static inline void push(Context *ctx, Value value)
{
    push_on(ctx, &ctx->stack, value);
}

static inline Value pop(Context *ctx)
{
    ASSERT(ctx->stack.top > 0);
    return ctx->stack.items[--ctx->stack.top];
}

#endif
