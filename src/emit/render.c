/*
 * render.c: from nodes to the tokens of a host's forms.
 *
 * The stack holds what is still to come, the next on top: a node, or a RenderStep as a
 * fixnum. So a form's parts are pushed last first.
 */
#include "emit/render.h"

#include <string.h>

#include "base/fail.h"
#include "emit/names.h"
#include "emit/print.h"
#include "syntax/map.h"

typedef enum RenderStep {
    RENDER_CLOSE,
    RENDER_CLOSE_QUOTATION,
    RENDER_DOT,
    RENDER_END,
    /* These have a value below them. */
    RENDER_DATUM,
    RENDER_ITEMS,  /* the rest of a list in a datum */
    RENDER_BINDING /* a definition, as letrec* has it */
} RenderStep;

/* A batch may overrun by a dot, the tokens of one step, and TOKEN_END. */
enum { FIRST_BATCH = 32, LARGEST_BATCH = 2048, OVERRUN = 8 };

/* ---- Tokens ---- */

/* Each part of a list counts the space or the parenthesis after it. */
static inline void add_measured_atom(Tally *tally, Value atom, size_t width, const Node *node)
{
    uint32_t counted = width < TOO_WIDE ? (uint32_t)width : TOO_WIDE;

    *tally->end++ = (FormToken){TOKEN_ATOM, counted, node, .atom = atom};
    tally->width += counted + 1;
}

static inline void add_symbol_token(Renderer *self, Symbol *symbol, const Node *node)
{
    add_measured_atom(&self->tally, symbol, symbol_length(symbol), node);
}

/* Roughly. */
static inline size_t atom_width(Value atom)
{
    if (!is_object(atom))
        return is_character(atom) ? 4 : 2;
    if (is_symbol(plain_atom(atom)))
        return symbol_length(plain_atom(atom));
    return is_string(atom) ? string_length(atom) + 2 : 12;
}

static void add_atom_token(Renderer *self, Value atom, const Node *node)
{
    add_measured_atom(&self->tally, self->for_text ? plain_atom(atom) : atom, atom_width(atom),
                      node);
}

static inline void add_opener(Tally *tally, FormTokenKind kind, uint32_t width, const Node *node)
{
    FormToken *token = tally->end++;
    uint32_t outer =
        tally->innermost ? (uint32_t)bytes_between(tally->innermost, token) : UINT32_MAX;

    *token = (FormToken){kind, TOO_WIDE, node, .list = {tally->width, outer}};
    tally->innermost = token;
    tally->width += width;
}

/* The window begins with a spare token, so that there always is one before `end`. */
static inline FormToken *first_token(const Renderer *self)
{
    return (FormToken *)(void *)self->window->store->data + 1;
}

static inline void add_closer(Tally *tally, const FormToken *first, FormTokenKind kind)
{
    FormToken *opener = tally->innermost;

    if (opener) {
        bool has_outer = opener->list.outer <= bytes_between(first, opener);
        opener->width = tally->width - opener->list.start;
        tally->innermost =
            has_outer ? (FormToken *)(void *)((char *)opener - opener->list.outer) : NULL;
    }
    tally->end++->kind = kind;
    tally->width++;
}

static inline void push_step(const Renderer *self, RenderStep step)
{
    push(self->builder.ctx, fixnum(step));
}

static inline void push_step_on(const Renderer *self, RenderStep step, const void *value)
{
    push(self->builder.ctx, (Value)value);
    push_step(self, step);
}

enum { DOT_WIDTH = 2 };

/* A list after a dot goes on with the list before it. Returns whether there was a dot. */
static inline bool take_back_dot(Renderer *self)
{
    if (LIKELY(self->tally.end[-1].kind != TOKEN_DOT))
        return false;
    self->tally.end--;
    self->tally.width -= DOT_WIDTH;
    return true;
}

/* It closes after all that is pushed from now on. */
static inline void open_list(Renderer *self, const Node *node)
{
    if (take_back_dot(self))
        return;
    add_opener(&self->tally, TOKEN_LIST, 1, node);
    push_step(self, RENDER_CLOSE);
}

/* The same for a list of `keyword` and one more part. */
static void open_short_form(Renderer *self, Symbol *keyword, const Node *node)
{
    if (keyword == self->quote && self->tally.end[-1].kind != TOKEN_DOT) {
        add_opener(&self->tally, TOKEN_QUOTATION, sizeof "(quote " - 1, node);
        push_step(self, RENDER_CLOSE_QUOTATION);
    } else {
        open_list(self, node);
        add_symbol_token(self, keyword, NULL);
    }
}

/* ---- Data ---- */

static void render_items(Renderer *self, Value rest)
{
    if (is_pair(rest)) {
        push_step_on(self, RENDER_ITEMS, cdr(rest));
        push_step_on(self, RENDER_DATUM, car(rest));
    } else if (rest != V_NIL) {
        push_step_on(self, RENDER_DATUM, rest);
        push_step(self, RENDER_DOT);
    }
}

static void render_datum(Renderer *self, Value datum, const Node *node)
{
    if (datum == V_NIL && take_back_dot(self))
        return;
    if (!self->for_text || !is_compound(datum)) {
        add_atom_token(self, datum, node);
    } else if (is_vector(datum)) {
        add_opener(&self->tally, TOKEN_VECTOR, 2, node);
        push_step(self, RENDER_CLOSE);
        for (size_t i = ((Array *)datum)->length; i-- > 0;)
            push_step_on(self, RENDER_DATUM, ((Array *)datum)->items[i]);
    } else if (car(datum) == self->quote && is_pair(cdr(datum)) && cddr(datum) == V_NIL) {
        open_short_form(self, self->quote, node);
        render_items(self, cdr(datum));
    } else {
        open_list(self, node);
        render_items(self, datum);
    }
}

/* A node, if the value has to be built. */
static inline Value rendered_value(Renderer *self, const Node *node)
{
    Value value = node->data;

    if (is_fixnum(value) || (self->for_text && has_flag(node, NODE_WRITABLE)))
        return value;
    return self->for_text ? hyi_value_for_text(self, node)
                          : hyi_strip(self->builder.ctx, node->data, FROZEN);
}

/* ---- Variables ---- */

static inline bool is_checked(const Renderer *self, const Variable *variable)
{
    return self->is_writable || !variable->global ||
           self->checked[variable->serial % COUNT_OF(self->checked)] == variable;
}

static inline void check_variable(Renderer *self, const Node *node)
{
    const Variable *variable = node->data;

    if (is_checked(self, variable))
        return;
    if (belongs_to_host(variable))
        hyi_check_host_name(self, node);
    self->checked[variable->serial % COUNT_OF(self->checked)] = variable;
}

/* `begun` is the node that the name begins, or NULL. */
static ALWAYS_INLINE void render_name(Renderer *self, const Node *node, const Node *begun)
{
    check_variable(self, node);
    add_symbol_token(self, unique_name(self->builder.ctx, node->data), begun);
}

/* ---- Forms ---- */

/* The host may lack the keyword if a part of a form is rendered on its own. */
static inline Symbol *keyword_of_form(const Renderer *self, CoreForm form)
{
    Symbol *keyword = self->target->keywords->items[form];

    return keyword ? keyword : hyi_symbol(self->builder.ctx, hyi_core_form_name(form));
}

static inline void open_form(Renderer *self, CoreForm form, const Node *node)
{
    open_list(self, node);
    add_symbol_token(self, keyword_of_form(self, form), NULL);
}

/* The first `count` children of `parent`. */
static inline void push_nodes(const Renderer *self, const Node *parent, size_t count)
{
    Stack *stack = &self->builder.ctx->stack;

    reserve(self->builder.ctx, stack, count);
    Value *top = stack->items + stack->top;
    stack->top += count;
    while (count > 0)
        *top++ = parent->children[--count];
}

static inline void push_dotted_nodes(const Renderer *self, const Node *parent, size_t count)
{
    if (UNLIKELY(has_flag(parent, NODE_DOTTED))) {
        push(self->builder.ctx, parent->children[--count]);
        push_step(self, RENDER_DOT);
    }
    push_nodes(self, parent, count);
}

/* A list of the first `count` children: perhaps only a tail, or the empty list. */
static void render_list(Renderer *self, const Node *parent, size_t count, const Node *node)
{
    if (count == 0) {
        render_datum(self, V_NIL, node);
    } else if (count == 1 && has_flag(parent, NODE_DOTTED)) {
        push_nodes(self, parent, count);
    } else {
        open_list(self, node);
        push_dotted_nodes(self, parent, count);
    }
}

static void push_body(const Renderer *self, Node *body)
{
    if (body->kind == HY_CORE_BEGIN)
        push_nodes(self, body, child_count(body));
    else
        push(self->builder.ctx, body);
}

static void render_clause(Renderer *self, const Node *clause)
{
    push_body(self, last_child(clause));
    render_list(self, clause, child_count(clause) - 1, NULL);
}

static void render_letrec(Renderer *self, const Node *letrec)
{
    size_t count = child_count(letrec) - 1;
    bool is_plain = has_only_definitions(letrec);

    if (!is_plain)
        open_list(self, letrec);
    open_form(self, is_plain ? CORE_LETREC : CORE_LAMBDA, is_plain ? letrec : NULL);
    push_body(self, last_child(letrec));
    if (!is_plain || count == 0) {
        push_nodes(self, letrec, count);
        add_atom_token(self, V_NIL, NULL);
        return;
    }
    open_list(self, NULL);
    while (count > 0)
        push_step_on(self, RENDER_BINDING, letrec->children[--count]);
}

static void render_constant(Renderer *self, const Node *node)
{
    if (node->data == V_UNSPECIFIED) {
        open_form(self, CORE_IF, node);
        add_atom_token(self, V_FALSE, NULL);
        add_atom_token(self, V_FALSE, NULL);
        return;
    }
    Value value = rendered_value(self, node);
    if (has_type(value, T_NODE)) {
        push(self->builder.ctx, value);
    } else if (evaluates_to_itself(value)) {
        add_atom_token(self, value, node);
    } else {
        open_short_form(self, keyword_of_form(self, CORE_QUOTE), node);
        render_datum(self, value, NULL);
    }
}

static void render_host_form(Renderer *self, const Node *form)
{
    if (has_flag(form, NODE_STANDARD)) {
        open_form(self, standard_form_of(form), form);
    } else if (child_count(form) == 1 && !has_flag(form, NODE_DOTTED)) {
        open_short_form(self, form->data, form);
    } else {
        open_list(self, form);
        add_symbol_token(self, form->data, NULL);
    }
    push_dotted_nodes(self, form, child_count(form));
}

static inline bool is_name_node(const Node *node)
{
    return (1U << HY_CORE_LOCAL | 1U << HY_CORE_GLOBAL | 1U << HY_CORE_BINDER) >> node->kind & 1;
}

static void render_node(Renderer *self, const Node *node)
{
    switch ((hy_kind)node->kind) {
    case HY_CORE_LOCAL:
    case HY_CORE_GLOBAL:
    case HY_CORE_BINDER:
        render_name(self, node, node);
        return;
    case HY_CORE_IMPORT:
        open_list(self, node);
        add_symbol_token(self, hyi_symbol(self->builder.ctx, "import"), NULL);
        render_items(self, rendered_value(self, node));
        return;
    case HY_CORE_CONSTANT:
        render_constant(self, node);
        return;
    case HY_CORE_DATUM:
        render_datum(self, rendered_value(self, node), node);
        return;
    case HY_CORE_SET:
    case HY_CORE_DEFINE:
        open_form(self, node->kind == HY_CORE_SET ? CORE_SET : CORE_DEFINE, node);
        render_name(self, node, self->for_text ? NULL : node);
        break;
    case HY_CORE_IF:
    case HY_CORE_BEGIN:
        open_form(self, node->kind == HY_CORE_IF ? CORE_IF : CORE_BEGIN, node);
        break;
    case HY_CORE_LAMBDA:
        open_form(self, child_count(node) == 1 ? CORE_LAMBDA : CORE_CASE_LAMBDA, node);
        if (child_count(node) != 1)
            break;
        render_clause(self, node->children[0]);
        return;
    case HY_CORE_CLAUSE:
        open_list(self, node);
        render_clause(self, node);
        return;
    case HY_CORE_LETREC:
        render_letrec(self, node);
        return;
    case HY_CORE_FORM:
        render_host_form(self, node);
        return;
    default:
        render_list(self, node, child_count(node), node);
        return;
    }
    push_nodes(self, node, child_count(node));
}

static void take_render_step(Renderer *self, RenderStep step)
{
    Value value = step >= RENDER_DATUM ? pop(self->builder.ctx) : NULL;

    if (step == RENDER_CLOSE_QUOTATION) {
        add_closer(&self->tally, self->first, TOKEN_CLOSE_QUOTATION);
    } else if (step == RENDER_DOT) {
        self->tally.end++->kind = TOKEN_DOT;
        self->tally.width += DOT_WIDTH;
    } else if (step == RENDER_DATUM) {
        render_datum(self, value, NULL);
    } else if (step == RENDER_ITEMS) {
        render_items(self, value);
    } else {
        open_list(self, self->for_text ? value : NULL);
        render_name(self, value, self->for_text ? NULL : value);
        push_nodes(self, value, 1);
    }
}

/* ---- The window ---- */

/* Drop the tokens that have been read, and make room for more. Small forms take small batches. */
static void slide_window(Renderer *self)
{
    Buffer *window = self->window;
    size_t kept = (size_t)(self->tally.end - self->next),
           batch = window->store->length / sizeof(FormToken);
    ptrdiff_t innermost = self->tally.innermost ? self->tally.innermost - self->next : -1;

    if (self->next != self->first)
        memmove(self->first, self->next, kept * sizeof(FormToken));
    window->length = (1 + kept) * sizeof(FormToken);
    batch = batch < FIRST_BATCH ? FIRST_BATCH : batch < LARGEST_BATCH ? batch : LARGEST_BATCH;
    hyi_buffer_room(self->builder.ctx, window, (batch + OVERRUN) * sizeof(FormToken));
    spend(self->builder.ctx, 3 * batch / 2);
    self->first = self->next = first_token(self);
    self->tally.end = self->next + kept;
    self->limit = self->tally.end + batch;
    self->tally.innermost = innermost < 0 ? NULL : self->next + innermost;
}

static NOINLINE void render_next(Renderer *self)
{
    Value next = pop(self->builder.ctx);

    if (is_fixnum(next))
        take_render_step(self, (RenderStep)fixnum_value(next));
    else
        render_node(self, next);
}

/*
 * The commonest parts take no call, and for them the tally and the top of the stack stay in
 * registers. Returns the new top, or NULL if the part on `top` is none of those.
 */
static ALWAYS_INLINE Value *render_quickly(const Renderer *self, Tally *tally, Value *top)
{
    const Stack *stack = &self->builder.ctx->stack;
    const Node *node = top[-1];

    if (is_fixnum(node)) {
        if (node != fixnum(RENDER_CLOSE))
            return NULL;
        add_closer(tally, self->first, TOKEN_LIST_END);
    } else if (is_name_node(node)) {
        Variable *variable = node->data;
        if (!is_checked(self, variable) || (UNLIKELY(!variable->unique) && variable->global))
            return NULL;
        Symbol *name = unique_name(self->builder.ctx, variable); /* a local's needs no stack */
        add_measured_atom(tally, name, symbol_length(name), node);
    } else if (node->kind == HY_CORE_CALL || (node->kind == HY_CORE_IF && self->keyword_if)) {
        if ((size_t)(stack->items + stack->capacity - top) < node->length ||
            tally->end[-1].kind == TOKEN_DOT)
            return NULL;
        add_opener(tally, TOKEN_LIST, 1, node);
        if (node->kind == HY_CORE_IF)
            add_measured_atom(tally, self->keyword_if, symbol_length(self->keyword_if), NULL);
        top[-1] = fixnum(RENDER_CLOSE);
        for (size_t i = node->length - 1; i > 0;)
            *top++ = node->children[--i];
        return top;
    } else if (node->kind == HY_CORE_CONSTANT && is_fixnum(node->data)) {
        add_measured_atom(tally, node->data, atom_width(node->data), node);
    } else {
        return NULL;
    }
    return top - 1;
}

/* A batch never ends in a dot, which might have to be taken back. */
static void render_batch(Renderer *self)
{
    Stack *stack = &self->builder.ctx->stack;
    Value *top = stack->items + stack->top;
    Tally tally = self->tally;
    const FormToken *limit = self->limit;

    while (LIKELY(tally.end < limit) || tally.end[-1].kind == TOKEN_DOT) {
        Value *next = render_quickly(self, &tally, top);

        if (next) {
            top = next;
        } else if (top[-1] == fixnum(RENDER_END)) {
            tally.end++->kind = TOKEN_END;
            top--;
            break;
        } else {
            stack->top = (size_t)(top - stack->items);
            self->tally = tally;
            render_next(self);
            top = stack->items + stack->top;
            tally = self->tally;
        }
    }
    stack->top = (size_t)(top - stack->items);
    self->tally = tally;
}

void hyi_render_more(Renderer *self, size_t count)
{
    while ((size_t)(self->tally.end - self->next) < count &&
           self->tally.end[-1].kind != TOKEN_END) {
        slide_window(self);
        render_batch(self);
    }
}

void hyi_begin_rendering(Renderer *self, Context *ctx, const Node *node, bool for_text)
{
    const Target *target = target_of_node(ctx, node);
    Symbol *quote = target->keywords->items[CORE_QUOTE];

    *self = (Renderer){.builder = hyi_unreadable_builder(ctx),
                       .target = target,
                       .for_text = for_text,
                       .is_writable = is_writable_program(node),
                       .quote = for_text && quote && hyi_symbol_is(quote, "quote") ? quote : NULL,
                       .keyword_if = target->keywords->items[CORE_IF],
                       .window = hyi_buffer_new(ctx)};
    hyi_add_bytes(ctx, self->window, &(FormToken){.kind = TOKEN_ATOM}, sizeof(FormToken));
    self->first = self->next = self->tally.end = first_token(self);
    push_step(self, RENDER_END);
    if (node->kind == HY_CORE_PROGRAM)
        push_nodes(self, node, child_count(node));
    else
        push(ctx, (Value)node);
}

void hyi_check_rendering(Renderer *self, const Node *node)
{
    if (node_variable(node))
        check_variable(self, node);
    else if (node->kind != HY_CORE_CONSTANT || node->data != V_UNSPECIFIED)
        rendered_value(self, node);
}
