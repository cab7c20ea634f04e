/* reader.c: from tokens to lists, vectors and labelled data. */
#include "syntax/reader.h"

#include <string.h>

#include "base/list.h"
#include "number/number.h"
#include "syntax/indentation.h"
#include "syntax/lexer.h"
#include "syntax/map.h"
#include "syntax/nest.h"
#include "syntax/plain.h"

/* Not V_EOF, which #!eof is. No text reads as this value. */
#define END_OF_TEXT V_UNSPECIFIED

/* ---- Making data ---- */

/* header_at(position_in(lexer, at)), without a branch. */
static inline Header position_bits_at(const Reader *reader, const char *at)
{
    return reader->position_base + reader->position_step * (uintptr_t)at;
}

static inline Header header_for(const Reader *reader, const char *at)
{
    return reader->flags | position_bits_at(reader, at);
}

static inline Value name_at(const Reader *reader, Symbol *symbol, const char *at)
{
    if (!reader->name_header)
        return symbol;
    Identifier *name = allocate(
        reader->lexer.ctx, reader->name_header | position_bits_at(reader, at), sizeof(Identifier));
    name->symbol = symbol;
    name->mark = reader->lexer.input->mark;
    return name;
}

/* Add `datum`, which began at `at`. One that is no object has its position in its pair. */
static inline void add_datum(Reader *reader, Value datum, const char *at)
{
    Pair *pair = add_to_nest(reader, datum);

    if (!is_object(datum))
        pair->header |= position_bits_at(reader, at);
    else if (UNLIKELY(is_datum_label(datum)))
        note_unresolved(reader, pair);
}

/* The pairs of the innermost nest were made as those of a proper list, which `tail` may belie. */
static void add_tail(Reader *reader, Value tail)
{
    bool is_proper = tail == V_NIL || (is_pair(tail) && has_flag(tail, PROPER));
    Value last = NULL;

    for (Value rest = reader->nest.items; rest != V_NIL; rest = cdr(rest))
        clear_flag(last = rest, is_proper ? 0U : PROPER);
    set_cdr(last, tail);
    if (is_datum_label(tail))
        note_unresolved(reader, last);
}

static inline Value gather_list(const Reader *reader)
{
    Pair *list = reader->nest.items;

    if (list != V_NIL)
        list->header =
            (list->header & (header_at(1) - 1)) | position_bits_at(reader, reader->nest.opening);
    return list;
}

static Value gather_vector(Reader *reader)
{
    Array *vector = hyi_list_to_vector(reader->lexer.ctx, reader->nest.items);

    vector->header |= header_for(reader, reader->nest.opening);
    if (reader->labels)
        note_unresolved(reader, vector);
    return vector;
}

static Value gather_bytevector(const Reader *reader)
{
    Context *ctx = reader->lexer.ctx;
    Value items = reader->nest.items;
    Bytes *bytes = new_unfilled_bytes(ctx, T_BYTEVECTOR, list_length(ctx, items));

    bytes->header |= header_for(reader, reader->nest.opening);
    for (size_t i = 0; items != V_NIL; items = cdr(items))
        bytes->data[i++] = (unsigned char)fixnum_size(car(items));
    return bytes;
}

static bool cannot_be_boxed(Context *ctx, Value leaf, void *data)
{
    (void)ctx, (void)data;
    if (!is_identifier(leaf))
        return is_datum_label(leaf);
    return has_prefix(spelling(leaf), "unquote") || has_prefix(spelling(leaf), "unsyntax");
}

/* A box holds data. So refuse what would need the expander or hyi_end_labels() to look into it. */
static Value gather_box(Reader *reader, Value datum)
{
    Context *ctx = reader->lexer.ctx;

    if (hyi_any_leaf(ctx, datum, cannot_be_boxed, NULL))
        hyi_misread(&reader->lexer, reader->nest.opening, NULL,
                    "what follows #& must be constant, with no unquote and no cycle; call box");
    Box *box = new_box(ctx, reader->flags ? hyi_strip(ctx, datum, FROZEN) : datum);
    box->header |= header_for(reader, reader->nest.opening);
    return box;
}

/* ---- Tokens: each function returns the datum that its token completes, or NULL ---- */

static inline Value read_closer(Reader *reader, const char *at)
{
    NestKind kind = reader->nest.kind;
    Value datum = NULL;

    if (*at == closer_of(&reader->nest))
        datum = LIKELY(kind == NEST_LIST) || kind == NEST_AFTER_TAIL ? gather_list(reader)
                : kind == NEST_VECTOR                                ? gather_vector(reader)
                : kind == NEST_BYTEVECTOR                            ? gather_bytevector(reader)
                                                                     : NULL;
    if (UNLIKELY(!datum)) {
        reader->lexer.at = at;
        hyi_refuse_ending(reader);
    }
    close_nest(reader);
    return datum;
}

static Value read_dot(Reader *reader)
{
    Lexer *lexer = &reader->lexer;

    if (reader->nest.kind != NEST_LIST || reader->nest.items == V_NIL)
        hyi_misread(lexer, lexer->at, NULL,
                    "unexpected dot: one may stand only before the last datum of a list");
    reader->nest.kind = NEST_AFTER_DOT;
    lexer->at++;
    return NULL;
}

/* `mark` is the quote or comma, which may follow a #. */
static Value read_abbreviation(Reader *reader, const char *mark)
{
    static const char keywords[2][4][sizeof "unsyntax-splicing"] = {
        {"quote", "quasiquote", "unquote", "unquote-splicing"},
        {"syntax", "quasisyntax", "unsyntax", "unsyntax-splicing"},
    };
    Context *ctx = reader->lexer.ctx;
    const char *at = reader->lexer.at;
    bool splices = mark[0] == ',' && mark[1] == '@';
    size_t which = *mark == '\'' ? 0 : *mark == '`' ? 1 : 2U + splices;
    Symbol **keyword = &reader->abbreviations[mark - at][which];

    if (!*keyword)
        *keyword = hyi_symbol(ctx, keywords[mark - at][which]);
    open_nest(reader, NEST_ABBREVIATION, (size_t)(mark - at) + 1 + splices);
    add_to_nest(reader, name_at(reader, *keyword, at));
    return NULL;
}

/* #%name, #2%name and #3%name stand for ($primitive name), with the digit before the name. */
static Value read_primitive(Reader *reader, bool has_level)
{
    Context *ctx = reader->lexer.ctx;
    const char *at = reader->lexer.at;

    hyi_need_lexeme(&reader->lexer, at, "#%");
    open_nest(reader, NEST_ABBREVIATION, 2U + has_level);
    add_to_nest(reader, name_at(reader, hyi_symbol(ctx, "$primitive"), at));
    if (has_level)
        add_to_nest(reader, fixnum(at[1] - '0'));
    return NULL;
}

static bool is_abbreviation_mark(char byte)
{
    return byte == '\'' || byte == '`' || byte == ',';
}

static bool open_if(Reader *reader, const char *opening, NestKind kind)
{
    if (!hyi_begins_with_word(reader->lexer.at, opening))
        return false;
    open_nest(reader, kind, strlen(opening));
    return true;
}

/* Any token but a bracket. Blanks and comments count as one. END_OF_TEXT after the last datum. */
static NOINLINE Value read_unusual(Reader *reader)
{
    Lexer *lexer = &reader->lexer;
    const char *at = lexer->at;

    spend(lexer->ctx, 1);
    if (is_abbreviation_mark(*at))
        return read_abbreviation(reader, at);
    hyi_skip_blanks(lexer);
    if (lexer->input->fold_case)
        reader->tokens.end = lexer->input->text;
    if (lexer->at != at)
        return NULL;
    if (at == lexer->end) {
        if (reader->nest.kind != NEST_NONE)
            hyi_refuse_ending(reader);
        return END_OF_TEXT;
    }
    if (*at == '#' && is_abbreviation_mark(at[1]))
        return read_abbreviation(reader, at + 1);
    if (*at == '.' && hyi_ends_token(lexer, at + 1))
        return read_dot(reader);
    if (*at == '#' && at[1] != 't' && at[1] != 'f') {
        if (at[1] == '%' || ((at[1] == '2' || at[1] == '3') && at[2] == '%'))
            return read_primitive(reader, at[1] != '%');
        if (is_decimal_digit(at[1]))
            return hyi_read_label(reader);
        if (open_if(reader, "#&", NEST_BOX)) {
            hyi_need_lexeme(lexer, at, "#&");
            return NULL;
        }
        if (open_if(reader, "#(", NEST_VECTOR) || open_if(reader, "#;", NEST_COMMENT) ||
            open_if(reader, "#u8(", NEST_BYTEVECTOR) || open_if(reader, "#vu8(", NEST_BYTEVECTOR))
            return NULL;
    }
    Value atom = hyi_read_atom(lexer);
    if (is_string(atom))
        *(Header *)atom |= header_for(reader, at);
    else if (is_object(atom) && is_number(atom))
        set_position(atom, position_in(lexer, at));
    return is_symbol(atom) ? name_at(reader, atom, at) : atom;
}

/* ---- The loop ---- */

/* Give `datum`, which began at `at`, to the nests that await it. Returns it if it is outermost. */
static NOINLINE Value deliver_datum(Reader *reader, Value datum, const char *at)
{
    for (;; close_nest(reader)) {
        switch (reader->nest.kind) {
        case NEST_NONE:
            hyi_end_labels(reader);
            reader->outermost = at;
            return datum;
        case NEST_COMMENT:
            close_nest(reader);
            if (reader->nest.kind == NEST_NONE)
                hyi_end_labels(reader);
            return NULL;
        case NEST_ABBREVIATION:
            add_datum(reader, datum, at);
            datum = gather_list(reader);
            break;
        case NEST_BOX:
            datum = gather_box(reader, datum);
            break;
        case NEST_LABEL:
            hyi_define_label(reader, car(reader->nest.items), datum);
            break;
        case NEST_AFTER_TAIL:
            hyi_misread(&reader->lexer, at, reader->nest.opening,
                        "only one datum may follow the dot in a list");
        case NEST_AFTER_DOT:
            reader->nest.kind = NEST_AFTER_TAIL;
            add_tail(reader, datum);
            return NULL;
        default:
            if (reader->nest.kind == NEST_BYTEVECTOR && !is_index(datum, UINT8_MAX + 1))
                hyi_misread(&reader->lexer, at, NULL,
                            "a bytevector holds only exact integers from 0 to 255");
            add_datum(reader, datum, at);
            return NULL;
        }
        at = reader->nest.opening;
    }
}

/* The loop keeps the lexer's `at` to itself but for unusual tokens. A datum spends as it allocates.
 */
static Value read_outermost(Reader *reader)
{
    Lexer *lexer = &reader->lexer;

    for (const char *at = lexer->at;;) {
        const char *start = at = after_spaces(&reader->tokens, at);
        Value datum;

        if (class_of_byte(*at) <= BYTE_SUBSEQUENT &&
            (datum = read_plain_token(lexer, &reader->tokens, &at))) {
            datum = is_fixnum(datum) ? datum : name_at(reader, datum, start);
        } else if (*at == '(' || *at == '[') {
            spend(lexer->ctx, 1);
            open_nest_at(reader, NEST_LIST, at++);
            continue;
        } else if (*at == ')' || *at == ']') {
            start = reader->nest.opening;
            datum = read_closer(reader, at++);
        } else {
            lexer->at = at;
            datum = read_unusual(reader);
            at = lexer->at;
            if (!datum)
                continue;
        }
        if (LIKELY(reader->nest.kind == NEST_LIST)) {
            add_datum(reader, datum, start);
            at += *at == ' ';
        } else if ((datum = deliver_datum(reader, datum, start))) {
            lexer->at = at;
            return datum;
        }
    }
}

static Reader start_reading(Context *ctx, Input *input)
{
    const char *text = input->text;
    Header step = input->start ? header_at(1) : 0;

    return (Reader){
        .lexer = {.ctx = ctx,
                  .input = input,
                  .at = text + input->offset,
                  .end = text + input->length,
                  .lexis = LEXIS_UNDECIDED},
        .nest = {NEST_NONE, text, V_NIL, NULL},
        .flags = input->mark ? FROZEN | SETTLED : 0,
        .pair_header = PAIR_LAYOUT | (input->mark ? FROZEN | SETTLED | PROPER : 0U),
        .name_header = input->mark ? identifier_header(input->mark) : 0,
        .position_step = step,
        .position_base = header_at(input->start) - step * (uintptr_t)text,
        .tokens = {.end = text},
        .unresolved = V_NIL,
    };
}

Value hyi_read_datum(Context *ctx, Input *input)
{
    Reader reader = start_reading(ctx, input);
    Value datum = read_outermost(&reader);
    size_t offset = (size_t)(reader.lexer.at - input->text);

    spend(ctx, (offset - input->offset) / 8);
    input->offset = offset;
    return datum == END_OF_TEXT ? V_EOF : datum;
}

Value hyi_read_source(Context *ctx, const Source *source, Mark *mark, bool fold_case)
{
    Input input = {
        bytes_text(source->text), source->text->length, 0, source->start, mark, fold_case};
    Reader reader = start_reading(ctx, &input);
    ListBuilder data = EMPTY_LIST;
    size_t allocated = ctx->heap.allocated;

    spend(ctx, input.length / 8);
    reader.tokens = hyi_new_token_cache(&reader.lexer);
    for (Value datum; (datum = read_outermost(&reader)) != END_OF_TEXT;) {
        Header header = is_object(datum) ? reader.flags : header_for(&reader, reader.outermost);
        append_pair(&data, cons_with(ctx, header | (mark ? PROPER : 0U), datum, V_NIL));
    }
    /* The whole list tells which file it is, even if its data have no positions. */
    if (data.head != V_NIL && !position_of(data.head))
        set_position(data.head, source->start);
    hyi_expect_survivors(ctx, ctx->heap.allocated - allocated + input.length);
    return data.head;
}
