/* keyword.h: keywords, which are special forms written in C or macros. */
#ifndef HY_EXPAND_KEYWORD_H
#define HY_EXPAND_KEYWORD_H

#include "base/list.h"
#include "expand/space.h"
#include "expand/task.h"
#include "scope/check.h"
#include "syntax/cycle.h"

#include <string.h>

/* As the most operands of a form: no limit; and not even a proper list is needed. */
enum { MANY = 255, ANY_SHAPE = 254 };

/*
 * A row in a table of special forms; the last row has no name. Each step gets a proper list with a
 * fitting number of operands. A step that is NULL means that the form cannot stand there.
 */
typedef struct FormSpec {
    const char *name;
    const char *usage; /* its operands, for messages */
    uint8_t least, most;
    uint8_t auxiliary;
    uint8_t variant;   /* tells forms that share their steps apart: see hyi_form_variant() */
    bool is_extension; /* no later import of a built-in form of the same name replaces it */
    Step *expand;      /* as an expression */
    Step *define;      /* in the first pass over a body: see body.h */
    Step *specify;     /* as a transformer: it fills in specified_keyword() */
    Step *operate;     /* as the operator of task->form: it puts a macro's name there */
} FormSpec;

struct Keyword;

/* What the use of a macro in task->form expands into, as settled syntax. It may collect. */
typedef Value Transform(Context *ctx, Task *task, struct Keyword *keyword);

/* It has either a spec or a transform. Its flags hold an Auxiliary. */
typedef struct Keyword {
    Header header;
    Value data;   /* for `transform` */
    Scope *scope; /* where a macro was defined */
    Mark *origin; /* of the keyword that began its transformer, or NULL */
    Node *code;   /* of its transformer, if that may use variables of its top level; or NULL */
    /*
     * The serial of the latest body whose first pass relied on it, and its pair in that body's
     * `uses`. It is not traced: a built-in keyword must not keep a finished program alive.
     */
    uint64_t used_in;
    Value use;
    const FormSpec *spec;
    Transform *transform;
} Keyword;
TRACED_THROUGH(Keyword, code);

enum {
    /* A variable transformer: it also takes (set! keyword value). */
    KEYWORD_ASSIGNABLE = FLAG(4),
    /* A symbol macro of a host that has a namespace for operators: it is bound like a variable. */
    KEYWORD_SYMBOLIC = FLAG(5)
};

/* These two give NULL for any other meaning, and for no binding. */
static inline Variable *variable_of(const Binding *binding)
{
    return binding && binding->meaning && is_variable(binding->meaning) ? binding->meaning : NULL;
}

static inline Keyword *keyword_of(const Binding *binding)
{
    return binding && has_type(binding->meaning, T_KEYWORD) ? binding->meaning : NULL;
}

/* Whether it is the special form with this internal name. `keyword` may be NULL. */
static inline bool is_form_called(const Keyword *keyword, const char *name)
{
    return keyword && keyword->spec && strcmp(keyword->spec->name, name) == 0;
}

/* The macro that `task` is giving its transformer. */
static inline Keyword *specified_keyword(const Task *task)
{
    return owner_of(task, T_KEYWORD);
}

/* Whether it is only a part of other forms, as else is. */
static inline bool is_only_a_part(const Keyword *keyword)
{
    const FormSpec *spec = keyword->spec;

    return spec && !spec->expand && !spec->define && !spec->specify;
}

static inline void make_keyword_like(Keyword *copy, const Keyword *original)
{
    *copy = *original;
    copy->used_in = 0;
}

static inline Keyword *new_keyword(Context *ctx, Scope *scope, Transform *transform, Value data)
{
    Keyword *keyword = NEW(ctx, T_KEYWORD, Keyword);

    *keyword = (Keyword){keyword->header, data, scope, .transform = transform};
    return keyword;
}

/* The identifier that may make `form` a special form or a macro use; NULL if there is none. */
static inline Value head_identifier(Value form)
{
    Value head = is_pair(form) ? car(form) : form;

    return is_identifier(head) ? head : NULL;
}

static inline Binding *resolve_head(Context *ctx, Value form, Scope *scope)
{
    Value head = head_identifier(form);

    if (UNLIKELY(is_pair(form) && has_flag(form, LABELLED)))
        hyi_watch_labelled_form(ctx, form);
    if (!head)
        return NULL;
    if (UNLIKELY(host_spaces(ctx)))
        return hyi_resolve_in_spaces(ctx, head, scope, head != form);
    return resolve(ctx, head, scope);
}

/* The keyword that `syntax` would be at the head of a form, or NULL. */
static inline Keyword *keyword_as_head(Context *ctx, Value syntax, Scope *scope)
{
    return keyword_of(resolve_head(ctx, &(Pair){PAIR_LAYOUT, syntax, V_NIL}, scope));
}

/* The name under which `identifier` is bound to `meaning`. */
static inline Value name_for_meaning(Context *ctx, Value identifier, const Scope *scope,
                                     const void *meaning)
{
    if (UNLIKELY(host_spaces(ctx)) && has_type(meaning, T_KEYWORD) &&
        !has_flag(meaning, KEYWORD_SYMBOLIC))
        return hyi_operator_name(ctx, identifier, scope);
    return identifier;
}

/* Enter `identifier` in `names`, a scope that serves as a table. False if it is there already. */
static inline bool enter_new_name(Context *ctx, Scope *names, Value identifier, Value meaning)
{
    if (own_binding(names, identifier))
        return false;
    hyi_enter_name(ctx, names, symbol_of(identifier), mark_of(identifier)->colour, meaning);
    return true;
}

/* The `variant` in the spec of task->form, a special form. */
unsigned hyi_form_variant(Context *ctx, const Task *task);

/* Fail because task->form, a special form, is malformed at `culprit`. */
_Noreturn void hyi_malformed(Context *ctx, const Task *task, Value culprit);

/* For hy_check(): task->form uses its keyword; and it binds `identifier`. */
void hyi_note_keyword(Context *ctx, const Task *task);
void hyi_note_binder(Context *ctx, const Task *task, Value identifier, Value meaning);

static inline void note_keyword(Context *ctx, const Task *task)
{
    if (UNLIKELY(ctx->check))
        hyi_note_keyword(ctx, task);
}

static inline void note_binder(Context *ctx, const Task *task, Value identifier, Value meaning)
{
    if (UNLIKELY(ctx->check))
        hyi_note_binder(ctx, task, identifier, meaning);
}

static inline void check_operands(Context *ctx, const Task *task, const FormSpec *spec)
{
    size_t length = list_length(ctx, task->form);

    note_keyword(ctx, task);
    if ((length == NOT_A_LIST || length <= spec->least ||
         (spec->most != MANY && length > (size_t)spec->most + 1)) &&
        spec->most != ANY_SHAPE)
        hyi_malformed(ctx, task, task->form);
}

/* The length of `list`, a part of task->form that must have from `least` to `most` elements. */
static inline size_t expect_list(Context *ctx, const Task *task, Value list, size_t least,
                                 size_t most)
{
    size_t length = list_length(ctx, list);

    if (length == NOT_A_LIST || length < least || (most != MANY && length > most))
        hyi_malformed(ctx, task, list);
    return length;
}

static inline Value expect_identifier(Context *ctx, const Task *task, Value syntax)
{
    if (!is_identifier(syntax))
        hyi_malformed(ctx, task, syntax);
    return syntax;
}

#endif
