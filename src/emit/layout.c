/*
 * layout.c: indented text, from the tokens of render.h.
 *
 * A list that fits goes on one line. Any other list gets a frame, which says how its parts are
 * arranged. Indentation has a bound, past which lines are just filled.
 */
#include <string.h>

#include "emit/notation.h"
#include "emit/print.h"
#include "emit/render.h"
#include "emit/state.h"
#include "syntax/notation.h"

enum {
    LINE_WIDTH = 100,
    DEEPEST_INDENT = 60,
    LONGEST_HANGING_HEAD = 16,
    /* Enough tokens to hold any list that fits on a line, after the start of the one around it. */
    LINE_OF_TOKENS = LINE_WIDTH + 8
};

typedef enum Arrangement {
    ARRANGE_STACKED,       /* each element on a line of its own */
    ARRANGE_HANGING,       /* the same, after the next element */
    ARRANGE_HANGING_TWICE, /* the same, after the next two */
    ARRANGE_FILLED,        /* as many elements on a line as fit */
    ARRANGE_QUOTED         /* the same for all lists inside it too */
} Arrangement;

typedef struct BrokenList {
    uint8_t indent, arrangement;
} BrokenList;

typedef struct Printer {
    Renderer tokens;
    Context *ctx;
    Sink *sink;
    Buffer *out; /* the sink's */
    SourceMap *map;
    /*
     * The text ends at `at`, and has room up to `end`. The length of `out` is brought up to date
     * only when others get to see it.
     */
    char *at, *end;
    char *line;     /* where the current one begins */
    Buffer *frames; /* a BrokenList for each that is open */
} Printer;

/* ---- Lines and atoms ---- */

/* For a break with its indentation, a plain symbol or a line, and a word copied too far. */
enum { LINE_ROOM = 1 + DEEPEST_INDENT + LONGEST_PLAIN_SYMBOL + LINE_WIDTH + 2 * WORD_SIZE };

static inline size_t print_column(const Printer *printer)
{
    return (size_t)(printer->at - printer->line);
}

/* Hand the text over to `out`. Returns the offset of the current line. */
static size_t leave_text(const Printer *printer)
{
    const char *text = (const char *)printer->out->store->data;

    printer->out->length = (size_t)(printer->at - text);
    return (size_t)(printer->line - text);
}

/* Take it back, with at least LINE_ROOM bytes to spare. */
static void resume_text(Printer *printer, size_t line)
{
    Buffer *out = printer->out;

    printer->at = buffer_room(printer->ctx, out, LINE_ROOM);
    printer->end = (char *)out->store->data + out->store->length;
    printer->line = (char *)out->store->data + line;
}

static inline void keep_room(Printer *printer)
{
    if (UNLIKELY(printer->end - printer->at < LINE_ROOM))
        resume_text(printer, leave_text(printer));
}

static NOINLINE void drain_before_line(Printer *printer)
{
    leave_text(printer);
    allow_draining(printer->sink);
    resume_text(printer, 0);
}

static inline void break_line(Printer *printer, size_t indent)
{
    if (UNLIKELY(printer->end - printer->at < 2 * LINE_ROOM))
        drain_before_line(printer);
    char *line = printer->at + 1;
    line[-1] = '\n';
    memset(line, ' ', DEEPEST_INDENT); /* a constant size takes no call */
    printer->line = line;
    printer->at = line + indent;
    if (UNLIKELY(printer->map))
        hyi_map_next_line(printer->map);
}

static inline bool opens_list(const FormToken *token)
{
    return token->kind >= TOKEN_LIST && token->kind < TOKEN_LIST_END;
}

/* Print any token that begins a part. */
static NOINLINE void print_token(Printer *printer, const FormToken *token)
{
    Context *ctx = printer->ctx;
    Buffer *out = printer->out;
    Value atom = token->atom;
    size_t line = leave_text(printer);

    if (printer->map && token->node)
        hyi_map_node(printer->map, token->node, out->store->data + line, print_column(printer));
    if (token->kind != TOKEN_ATOM)
        hyi_add_text(ctx, out,
                     token->kind == TOKEN_LIST     ? "("
                     : token->kind == TOKEN_VECTOR ? "#("
                                                   : "'");
    else if (atom == V_NIL || atom == V_TRUE || atom == V_FALSE)
        hyi_add_bytes(ctx, out, atom == V_NIL ? "()" : atom == V_TRUE ? "#t" : "#f", 2);
    else if (is_index(atom, SIZE_MAX))
        hyi_add_decimal(ctx, out, fixnum_size(atom));
    else if (is_symbol(atom) && is_plain_symbol(atom))
        hyi_add_bytes(ctx, out, ((Symbol *)atom)->text, symbol_length(atom));
    else if (has_type(atom, T_PRIVATE))
        hyi_add_bytes(ctx, out, ((Bytes *)atom)->data, ((Bytes *)atom)->length);
    else
        hyi_write_for_host(ctx, printer->tokens.target, out, atom);
    resume_text(printer, line);
}

_Static_assert(offsetof(Symbol, text) % WORD_SIZE == 0, "a symbol's text fills whole words");

/* Returns the end. It may write a word beyond that. */
static inline char *copy_plain_symbol(char *at, const Symbol *symbol, size_t length)
{
    memcpy(at, symbol->text, WORD_SIZE);
    for (size_t copied = WORD_SIZE; copied < length; copied += WORD_SIZE)
        memcpy(at + copied, symbol->text + copied, WORD_SIZE);
    return at + length;
}

static inline bool is_known_plain(const void *atom)
{
    return is_object(atom) &&
           (header_of(atom) & (TYPE_MASK | SYMBOL_PLAIN)) == (T_SYMBOL | SYMBOL_PLAIN);
}

/*
 * The next atom, or the next list, which fits on a line. The widths of parentheses and of plain
 * symbols are exact, so those need no check for room.
 */
static ALWAYS_INLINE void print_flat(Printer *printer)
{
    const FormToken *token = printer->tokens.next;
    const bool is_quick = !printer->map;
    char *at = printer->at;

    for (size_t depth = 0;; token++) {
        if (token->kind == TOKEN_ATOM && is_known_plain(token->atom) && is_quick) {
            at = copy_plain_symbol(at, token->atom, token->width);
        } else if (token->kind == TOKEN_LIST && is_quick) {
            *at++ = '(';
            depth++;
            continue;
        } else if (token->kind >= TOKEN_LIST_END) {
            *at = ')';
            at += token->kind == TOKEN_LIST_END;
            depth--;
        } else if (token->kind == TOKEN_ATOM && is_index(token->atom, 10) && is_quick) {
            *at++ = (char)('0' + fixnum_size(token->atom));
        } else if (token->kind == TOKEN_QUOTATION && is_quick) {
            *at++ = '\'';
            depth++;
            continue;
        } else if (token->kind == TOKEN_DOT) {
            *at++ = '.';
        } else {
            printer->at = at;
            print_token(printer, token);
            at = printer->at;
            depth += token->kind != TOKEN_ATOM;
            if (token->kind != TOKEN_ATOM)
                continue;
        }
        if (depth == 0)
            break;
        *at = ' ';
        at += token[1].kind < TOKEN_LIST_END;
    }
    printer->at = at;
    printer->tokens.next += token + 1 - printer->tokens.next;
}

/* ---- Lists that take several lines ---- */

static inline bool fits_on_line(const Printer *printer, const FormToken *token, size_t gap)
{
    return print_column(printer) + gap + token->width <= LINE_WIDTH;
}

static bool has_only_atoms(Renderer *tokens)
{
    size_t count = 0;

    while (look_ahead(tokens, count + 1)[count].kind == TOKEN_ATOM)
        count++;
    return !opens_list(&tokens->next[count]);
}

static bool is_core_keyword(const Printer *printer, const Symbol *head, CoreForm *form)
{
    const Value *keywords = printer->tokens.target->keywords->items;

    for (*form = CORE_SET; *form < CORE_FORM_COUNT; ++*form)
        if (head == keywords[*form])
            return true;
    return false;
}

/*
 * How to arrange the rest of the list that `node` has just opened; `*indent` starts at its first
 * element.
 */
static Arrangement arrange_list(Printer *printer, const Node *node, size_t *indent)
{
    Renderer *tokens = &printer->tokens;
    CoreForm form;

    if (tokens->next->kind != TOKEN_ATOM || !is_symbol(tokens->next->atom))
        return ARRANGE_STACKED;
    const Symbol *head = tokens->next->atom;
    size_t length = symbol_length(head);
    if ((*head->text == 'o' && hyi_symbol_is(head, "only")) || has_only_atoms(tokens))
        return ARRANGE_FILLED;
    if (node && node->kind == HY_CORE_FORM && has_flag(node, NODE_BLOCK)) {
        *indent += 1;
        return node->children[0]->kind == HY_CORE_BINDER ? ARRANGE_HANGING_TWICE : ARRANGE_HANGING;
    }
    if ((!node || node->kind != HY_CORE_CALL || printer->ctx->emit->space_names) &&
        is_core_keyword(printer, head, &form)) {
        *indent += 1;
        return form == CORE_BEGIN || form == CORE_CASE_LAMBDA ? ARRANGE_STACKED : ARRANGE_HANGING;
    }
    if (length > LONGEST_HANGING_HEAD ||
        (length > 2 && !fits_on_line(printer, tokens->next + 1, length + 1) &&
         !hyi_symbol_is(head, "import"))) {
        *indent += 1;
        return ARRANGE_STACKED;
    }
    *indent += length + 1;
    return ARRANGE_HANGING;
}

/* An empty vector has nowhere to break. */
static inline bool must_break(const Printer *printer, const FormToken *token)
{
    return !fits_on_line(printer, token, 0) && opens_list(token) && token[1].kind != TOKEN_LIST_END;
}

/* Print the next form up to its first part that fits. The rest is left to frames. */
static ALWAYS_INLINE void open_lists(Printer *printer, bool is_quoted)
{
    for (const FormToken *token = printer->tokens.next; must_break(printer, token);
         token = look_ahead(&printer->tokens, LINE_OF_TOKENS)) {
        keep_room(printer);
        if (token->kind == TOKEN_LIST && !printer->map)
            *printer->at++ = '(';
        else
            print_token(printer, token);
        printer->tokens.next++;
        size_t indent = print_column(printer);
        is_quoted =
            is_quoted || token->kind == TOKEN_QUOTATION || indent > DEEPEST_INDENT + LINE_WIDTH;
        if (token->kind == TOKEN_QUOTATION)
            continue;
        Arrangement manner =
            is_quoted ? ARRANGE_QUOTED : arrange_list(printer, token->node, &indent);
        if (indent > DEEPEST_INDENT) {
            indent = DEEPEST_INDENT;
            manner = is_quoted ? manner : ARRANGE_FILLED;
        }
        *(BrokenList *)buffer_room(printer->ctx, printer->frames, sizeof(BrokenList)) =
            (BrokenList){(uint8_t)indent, (uint8_t)manner};
        printer->frames->length += sizeof(BrokenList);
    }
}

/* Returns the innermost list that goes on, or NULL. */
static BrokenList *close_lists(Printer *printer)
{
    Buffer *frames = printer->frames;

    for (; look_ahead(&printer->tokens, LINE_OF_TOKENS)->kind >= TOKEN_LIST_END;
         printer->tokens.next++) {
        if (printer->tokens.next->kind == TOKEN_LIST_END) {
            keep_room(printer);
            *printer->at++ = ')';
            frames->length -= sizeof(BrokenList);
        }
    }
    return frames->length > 0 ? (BrokenList *)(frames->store->data + frames->length) - 1 : NULL;
}

/* Whether `part` of `list` goes on the current line. */
static bool stays_on_line(const Printer *printer, BrokenList *list, const FormToken *part)
{
    if (list->arrangement >= ARRANGE_FILLED)
        return fits_on_line(printer, part, 1) ||
               (opens_list(part) && list->indent == DEEPEST_INDENT &&
                print_column(printer) < LINE_WIDTH);
    if (list->arrangement == ARRANGE_STACKED)
        return false;
    list->arrangement--;
    return true;
}

static void print_form(Printer *printer)
{
    for (bool is_quoted = false;;) {
        if (must_break(printer, printer->tokens.next))
            open_lists(printer, is_quoted);
        print_flat(printer);
        BrokenList *list = close_lists(printer);
        if (!list)
            return;
        bool is_tail = printer->tokens.next->kind == TOKEN_DOT;
        if (UNLIKELY(is_tail))
            printer->tokens.next++;
        if (stays_on_line(printer, list, printer->tokens.next)) {
            keep_room(printer);
            *printer->at++ = ' ';
        } else {
            break_line(printer, list->indent);
        }
        if (UNLIKELY(is_tail)) {
            *printer->at++ = '.';
            *printer->at++ = ' ';
        }
        is_quoted = list->arrangement == ARRANGE_QUOTED;
    }
}

static void check_for_scheme(void *renderer, const Node *node)
{
    hyi_check_rendering(renderer, node);
}

void hyi_print_scheme(Sink *sink, const Node *node, SourceMap *map)
{
    Context *ctx = sink->ctx;
    Printer printer = {
        .ctx = ctx, .sink = sink, .out = sink->text, .map = map, .frames = hyi_buffer_new(ctx)};

    sink->check = check_for_scheme;
    sink->printer = &printer.tokens;
    hyi_begin_rendering(&printer.tokens, ctx, node, true);
    const Symbol *directive = target_of_node(ctx, node)->directive;
    bool has_directive = directive && node->kind == HY_CORE_PROGRAM;
    hyi_add_text(ctx, printer.out, has_directive ? directive->text : "");
    resume_text(&printer, 0);
    if (has_directive)
        break_line(&printer, 0);
    while (look_ahead(&printer.tokens, LINE_OF_TOKENS)->kind != TOKEN_END) {
        print_form(&printer);
        if (node->kind == HY_CORE_PROGRAM)
            break_line(&printer, 0);
    }
    leave_text(&printer);
    sink->printer = NULL;
}
