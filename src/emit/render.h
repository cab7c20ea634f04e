/*
 * render.h: the forms that nodes stand for, as a stream of tokens.
 *
 * A Renderer keeps only a window of the stream, so its memory does not grow with the output. Each
 * list is measured once, as it closes. From hyi_begin_rendering() until TOKEN_END, the renderer
 * has the scratch stack to itself between calls, and nothing may collect.
 */
#ifndef HY_EMIT_RENDER_H
#define HY_EMIT_RENDER_H

#include "base/text.h"
#include "emit/build.h"
#include "emit/tree.h"

typedef enum FormTokenKind {
    TOKEN_ATOM, /* in text, one of the type T_PRIVATE is Bytes to be copied */
    TOKEN_DOT,
    TOKEN_END,
    /* These open a list, a vector and 'datum. The last two come only in text. */
    TOKEN_LIST,
    TOKEN_VECTOR,
    TOKEN_QUOTATION,
    TOKEN_LIST_END,
    TOKEN_CLOSE_QUOTATION
} FormTokenKind;

/* The width of what is wider than any line, and of a list whose end has not been seen. */
enum { TOO_WIDE = 1000 };

typedef struct FormToken {
    FormTokenKind kind;
    uint32_t width;   /* on one line, roughly: of the atom, or of all that it opens */
    const Node *node; /* the one that it begins, or NULL */
    union {
        Value atom;
        struct {
            uint32_t start; /* the tally's `width` before it */
            uint32_t outer; /* how many bytes back the list around it opens */
        } list;
    };
} FormToken;

/* What changes with each token. */
typedef struct Tally {
    FormToken *end;
    FormToken *innermost; /* the list that is open, or NULL if it has left the window */
    uint32_t width;       /* of all tokens so far; it may wrap around */
} Tally;

typedef struct Renderer {
    Builder builder;
    const Target *target;
    bool for_text;        /* so the host must be able to read all of it */
    bool is_writable;     /* linking has checked all names */
    Symbol *quote;        /* the keyword, if an apostrophe can stand for it */
    Symbol *keyword_if;   /* NULL if the host has none */
    const Node *constant; /* the one that is being checked */
    Buffer *window;
    FormToken *first;        /* in the window */
    FormToken *next, *limit; /* the first unread token, and the end of the batch */
    Tally tally;
    const Variable *checked[128]; /* a cache of the globals that text can name */
} Renderer;

/* A program gives its forms in turn. Without `for_text`, each constant is one atom. */
void hyi_begin_rendering(Renderer *self, Context *ctx, const Node *node, bool for_text);

/* This takes no division, as a difference of pointers would. */
static inline size_t bytes_between(const FormToken *first, const FormToken *last)
{
    return (size_t)((const char *)last - (const char *)first);
}

void hyi_render_more(Renderer *self, size_t count);

/*
 * The unread tokens. At least `count` are there, unless TOKEN_END is among them. This may move the
 * window. The reader advances `next`.
 */
static inline FormToken *look_ahead(Renderer *self, size_t count)
{
    if (UNLIKELY(bytes_between(self->next, self->tally.end) < count * sizeof(FormToken)))
        hyi_render_more(self, count);
    return self->next;
}

/* Fail now if the variable or the value of `node` would fail later. */
void hyi_check_rendering(Renderer *self, const Node *node);

/* ---- unreadable.c ---- */

Builder hyi_unreadable_builder(Context *ctx);

/*
 * What stands in text for the value of `node`: that value; text, if it has datum labels; or a node
 * that builds it, if the host cannot read it.
 */
Value hyi_value_for_text(Renderer *self, const Node *node);

/* Fail if the host would not read the name of its own variable in `node` as that variable. */
void hyi_check_host_name(const Renderer *self, const Node *node);

/* Whether that would pass for a variable called `name`. */
bool hyi_is_usable_host_name(Context *ctx, const Target *target, Symbol *name);

/* Whether text has `constant` as calls, of the procedures in this list that ends with NULL. */
bool hyi_is_built_in_text(Context *ctx, const Target *target, const Node *constant);
extern const char *const hyi_text_builders[];

#endif
