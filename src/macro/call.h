/* call.h: calls of transformers that are procedures, in Scheme or in the host. */
#ifndef HY_MACRO_CALL_H
#define HY_MACRO_CALL_H

#include "eval/primitive.h"
#include "expand/keyword.h"
#include "macro/state.h"
#include "pattern/pattern.h"

/* ctx->macro->call holds the innermost. */
typedef struct Call {
    Header header;
    struct Call *outer;
    Keyword *keyword;
    Value form;
    Scope *scope;      /* of the use */
    Renamer renamer;   /* for the pending identifiers in the output */
    Mark *own_mark;    /* see hyi_own_mark() */
    Mark *symbol_mark; /* if the transformer sees symbols for identifiers: what a symbol means */
    Value draft_state; /* for the templates of SRFI 72; NULL at first */
    Scope *crossing;   /* for a host's evaluator: see crossing.c. NULL at first */
    Value state;       /* the transformer's; NULL at first */
} Call;
TRACED_THROUGH(Call, state);

enum {
    /* A function that the host's transformer called has failed. */
    CALL_FAILED = FLAG(0),
    /* The transformer takes an identifier for a symbol. */
    CALL_SEES_SYMBOLS = FLAG(1),
    /* A symbol in its output is as if the user had written it. */
    CALL_WRITES_AS_USER = FLAG(2),
    /* It also knows names by their spelling alone: see word.c. */
    CALL_OF_LISP_MACRO = FLAG(3)
};

/* What make-variable-transformer and its like return. Its type is T_TRANSFORMER. */
typedef struct Transformer {
    Header header;
    Value data;
    Transform *transform;
    unsigned flags; /* for the keyword */
} Transformer;
TRACED_THROUGH(Transformer, data);

/* hyi_catch_up(), which may leave the calls of transformers that failed unfinished. */
void hyi_catch_up_in_call(Context *ctx, Top *top, Node *code, bool is_transformer);

/* It may collect, unless the transformer is the host's. */
Call *hyi_begin_call(Context *ctx, const Task *task, Keyword *keyword);

/* Returns the output, settled. See hyi_settle() for `symbol_mark`. */
Value hyi_end_call(Context *ctx, Call *call, Value output, Mark *symbol_mark);

/* The pending mark that makes a name mean what it does where the macro was defined. */
Mark *hyi_own_mark(Context *ctx, Call *call);

/* The mark of the macro's keyword at the use: a name that has it is as if the user wrote it. */
Mark *hyi_use_mark(Context *ctx, const Call *call);

/* Make `value`, which a transformer's expression gave, the transformer of `keyword`. */
void hyi_set_transformer(Context *ctx, Keyword *keyword, Value value);

/* A Transform for a keyword whose data is a procedure from syntax to syntax. */
Value hyi_transform_by_procedure(Context *ctx, Task *task, Keyword *keyword);

static inline bool is_procedural(const Keyword *keyword)
{
    return keyword->transform == hyi_transform_by_procedure;
}

/* Where the identifiers of the macro use stand; NULL at run time. */
static inline Scope *scope_in_use(const Context *ctx)
{
    return ctx->activity ? ctx->activity->task.scope : NULL;
}

/* `value` as an identifier, or NULL. A symbol is one too for a transformer that sees symbols. */
Value hyi_as_identifier(Context *ctx, Value value);

/* The same for an argument of a primitive. */
Value hyi_expect_identifier(Context *ctx, Value argument);

/* The first of `count` arguments, of which the others are its inputs. */
static inline const Template *expect_template(Context *ctx, size_t count, const Value *arguments)
{
    const Template *template = expect_type(ctx, arguments[0], T_TEMPLATE, "a template");

    if (template->input_count != count - 1)
        hyi_raise_assertion(ctx, "the template takes another number of values", NULL);
    return template;
}

/* For Upcalls. In a transformer that sees symbols, patterns still match syntax. */
const Pattern *hyi_match_in_use(Context *ctx, const Pattern *pattern, Value subject);

/* A value for define-syntax. */
Value hyi_new_transformer(Context *ctx, Value procedure, Transform *transform, unsigned flags);

#endif
