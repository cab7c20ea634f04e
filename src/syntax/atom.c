/* atom.c: writing what is neither a pair nor a vector. */
#include <string.h>

#include "base/text.h"
#include "base/unicode.h"
#include "number/number.h"
#include "syntax/identifier.h"
#include "syntax/lexeme.h"
#include "syntax/notation.h"

typedef struct Pen {
    Context *ctx;
    Buffer *out;
    Notation notation;
    size_t limit;
} Pen;

static bool pen_has_room(const Pen *pen)
{
    return pen->out->length <= pen->limit;
}

static bool shows_as_itself(uint32_t code)
{
    return code < 0x80 ? !is_control_code(code)
                       : hyi_is_harmless(code) && hyi_is_graphic(code) && !hyi_is_whitespace(code);
}

static void write_hex_escape(const Pen *pen, uint32_t code)
{
    spend(pen->ctx, 32);
    hyi_add_format(pen->ctx, pen->out, "\\x%x;", (unsigned)code);
}

/* A character between two of `quote`. */
static void write_quoted_code(const Pen *pen, uint32_t code, char quote)
{
    char letter = code == (uint32_t)quote || code == '\\' ? (char)code : hyi_escape_letter(code);

    if (letter) {
        add_byte(pen->ctx, pen->out, '\\');
        add_byte(pen->ctx, pen->out, letter);
    } else if (hyi_is_harmless(code)) {
        hyi_add_code(pen->ctx, pen->out, code);
    } else {
        write_hex_escape(pen, code);
    }
}

static void write_string_atom(const Pen *pen, const String *string, bool display)
{
    if (!display)
        add_byte(pen->ctx, pen->out, '"');
    for (size_t i = 0; i < string_length(string) && pen_has_room(pen); i++) {
        spend(pen->ctx, 1);
        if (display)
            hyi_add_code(pen->ctx, pen->out, string->codes[i]);
        else
            write_quoted_code(pen, string->codes[i], '"');
    }
    if (!display)
        add_byte(pen->ctx, pen->out, '"');
}

static void write_character_atom(const Pen *pen, uint32_t code)
{
    const char *name = hyi_character_name(code, pen->notation);

    hyi_add_text(pen->ctx, pen->out, "#\\");
    if (name)
        hyi_add_text(pen->ctx, pen->out, name);
    else if (shows_as_itself(code))
        hyi_add_code(pen->ctx, pen->out, code);
    else
        hyi_add_format(pen->ctx, pen->out, "x%x", (unsigned)code);
}

static void write_bytevector_atom(const Pen *pen, const Bytes *bytes)
{
    hyi_add_text(pen->ctx, pen->out, pen->notation == NOTATION_R7RS ? "#u8(" : "#vu8(");
    for (size_t i = 0; i < bytes->length && pen_has_room(pen); i++) {
        spend(pen->ctx, 4);
        if (i > 0)
            add_byte(pen->ctx, pen->out, ' ');
        hyi_add_number(pen->ctx, pen->out, fixnum(bytes->data[i]), 10);
    }
    add_byte(pen->ctx, pen->out, ')');
}

/* ---- Symbols ---- */

/* R6RS admits characters by their category; these ranges hold only such as may begin a name. */
static bool is_r6rs_letter(uint32_t code)
{
    static const uint16_t ranges[][2] = {
        {0xC0, 0x2FF},    {0x391, 0x3A1},   {0x3A3, 0x481},   {0x1E00, 0x1EFF}, {0x2190, 0x22FF},
        {0x3041, 0x3096}, {0x30A1, 0x30FF}, {0x4E00, 0x9FA5}, {0xAC00, 0xD7A3},
    };

    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (code >= ranges[i][0] && code <= ranges[i][1])
            return true;
    return false;
}

static bool is_bare_in_name(uint32_t code, Notation notation)
{
    if (code < 0x80)
        return class_of_byte((char)code) <= BYTE_SUBSEQUENT;
    return notation == NOTATION_R6RS ? is_r6rs_letter(code) : shows_as_itself(code);
}

static bool is_r7rs_peculiar(const char *name)
{
    bool is_signed = *name == '+' || *name == '-';
    const char *rest = name + is_signed;

    if (*rest == '.')
        return rest[1] && !is_decimal_digit(rest[1]);
    return is_signed && !is_decimal_digit(*rest) && !((*rest | 0x20) == 'i' && !rest[1]) &&
           !hyi_begins_with_word(rest, "inf.0") && !hyi_begins_with_word(rest, "nan.0");
}

/* Whether a name that begins with a digit or one of + - . @ can do without escapes. */
static bool may_begin_bare(const char *name, size_t length, Notation notation)
{
    if (notation == NOTATION_R6RS)
        return (length == 1 && (*name == '+' || *name == '-')) || has_prefix(name, "->") ||
               (length == 3 && strcmp(name, "...") == 0);
    if (is_r7rs_peculiar(name))
        return true;
    /* Guile and Chez Scheme take for a symbol whatever cannot be a number. */
    return notation == NOTATION_SCRIPT &&
           (*name == '@' || name[length - 1] == '+' || name[length - 1] == '-' ||
            strspn(name, "0123456789+-./@#esfdlinaESFDLINA") < length);
}

/* The character at `*at`, which it passes. */
static uint32_t next_in_name(const char *name, size_t length, size_t *at)
{
    uint32_t code = (unsigned char)name[*at];
    size_t size = code < 0x80 ? 1 : hyi_decode_utf8(name + *at, length - *at, &code);

    *at += size ? size : 1;
    return size ? code : 0xFFFD;
}

static bool has_only_bare_codes(const char *name, size_t length, Notation notation)
{
    size_t at = 0;

    while (at < length && class_of_byte(name[at]) <= BYTE_SUBSEQUENT)
        at++;
    while (at < length)
        if (!is_bare_in_name(next_in_name(name, length, &at), notation))
            return false;
    return true;
}

/* Chez Scheme takes bars, but no escape between them. */
static bool takes_bars(const char *name, size_t length, Notation notation)
{
    for (size_t at = 0; notation == NOTATION_SCRIPT && at < length;) {
        uint32_t code = next_in_name(name, length, &at);
        if (code == '|' || code == '\\' || !hyi_is_harmless(code))
            return false;
    }
    return notation != NOTATION_R6RS || length == 0;
}

static void write_escaped_name(const Pen *pen, const char *name, size_t length, bool begins_bare)
{
    spend(pen->ctx, length);
    if (!takes_bars(name, length, pen->notation)) {
        for (size_t at = 0; at < length; begins_bare = true) {
            uint32_t code = next_in_name(name, length, &at);
            if (begins_bare && is_bare_in_name(code, NOTATION_R6RS))
                hyi_add_code(pen->ctx, pen->out, code);
            else
                write_hex_escape(pen, code);
        }
        return;
    }
    add_byte(pen->ctx, pen->out, '|');
    for (size_t at = 0; at < length;)
        write_quoted_code(pen, next_in_name(name, length, &at), '|');
    add_byte(pen->ctx, pen->out, '|');
}

/* R6RS cannot spell the symbol with an empty name. */
static bool write_symbol_atom(const Pen *pen, const Symbol *symbol, bool display)
{
    const char *name = symbol->text;
    size_t length = symbol_length(symbol);

    if (length > pen->limit)
        for (length = pen->limit + 1; is_continuation_byte(name[length]);)
            length++;
    bool begins_bare =
        class_of_byte(*name) != BYTE_SUBSEQUENT || may_begin_bare(name, length, pen->notation);

    spend(pen->ctx, length / 4);
    if (display || (length > 0 && begins_bare && has_only_bare_codes(name, length, pen->notation)))
        hyi_add_bytes(pen->ctx, pen->out, name, length);
    else
        write_escaped_name(pen, name, length, begins_bare);
    return display || length > 0 || pen->notation != NOTATION_R6RS;
}

static void write_gensym_atom(const Pen *pen, Symbol *gensym)
{
    hyi_add_text(pen->ctx, pen->out, "#{");
    write_symbol_atom(pen, gensym, false);
    add_byte(pen->ctx, pen->out, ' ');
    write_symbol_atom(pen, hyi_gensym_name(pen->ctx, gensym), false);
    add_byte(pen->ctx, pen->out, '}');
}

static void write_named_constant(const Pen *pen, const NamedConstant *constant, bool display)
{
    hyi_add_text(pen->ctx, pen->out, constant->lexeme->text);
    if (constant->name)
        write_symbol_atom(pen, constant->name, display);
}

/* ---- All atoms ---- */

static const char *unwritable_name(const void *value)
{
    switch (type_of(value)) {
    case T_PRIMITIVE:
    case T_CLOSURE:
    case T_CONTINUATION:
        return "#<procedure>";
    case T_OPAQUE:
        return "#<opaque>";
    case T_WRAPPED:
        return "#<syntax>";
    case T_VALUES:
        return "#<values>";
    case T_RECORD:
        return "#<record>";
    case T_RECORD_TYPE:
        return "#<record-type>";
    case T_PORT:
        return "#<port>";
    case T_ENVIRONMENT:
        return "#<environment>";
    default:
        return value == V_UNSPECIFIED ? "#<unspecified>" : "#<object>";
    }
}

bool hyi_write_atom_up_to(Context *ctx, Buffer *out, Value value, Style style, size_t limit)
{
    Pen pen = {ctx, out, style.notation, limit};

    value = plain_atom(value);
    if (is_symbol(value) && (style.display || !is_named_gensym(ctx, value)))
        return write_symbol_atom(&pen, value, style.display);
    if (is_number(value) && hyi_number_weight(value) > limit) {
        hyi_add_text(ctx, out, "#<huge number>");
    } else if (is_number(value)) {
        hyi_add_number(ctx, out, value, 10);
    } else if (is_string(value)) {
        write_string_atom(&pen, value, style.display);
    } else if (is_character(value) && style.display) {
        hyi_add_code(ctx, out, character_code(value));
    } else if (is_character(value)) {
        write_character_atom(&pen, character_code(value));
    } else if (has_type(value, T_BYTEVECTOR)) {
        write_bytevector_atom(&pen, value);
    } else if (value == V_NIL || value == V_TRUE || value == V_FALSE) {
        hyi_add_text(ctx, out, value == V_NIL ? "()" : value == V_TRUE ? "#t" : "#f");
    } else if (is_symbol(value)) {
        write_gensym_atom(&pen, value);
    } else if (has_type(value, T_NAMED_CONSTANT)) {
        write_named_constant(&pen, value, style.display);
    } else if (value == V_EOF) {
        hyi_add_text(ctx, out, "#!eof");
        return false;
    } else {
        hyi_add_text(ctx, out, unwritable_name(value));
        return false;
    }
    return true;
}

bool hyi_write_atom(Context *ctx, Buffer *out, Value value, Style style)
{
    return hyi_write_atom_up_to(ctx, out, value, style, SIZE_MAX);
}
