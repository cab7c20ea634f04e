/*
 * notation.c: atoms in the lexical syntax of a host.
 *
 * The writer knows R6RS and R7RS. The two narrow notations use only what their hosts agree on, so
 * they have no escapes in symbols, and few in strings.
 */
#include "emit/notation.h"

#include <math.h>

#include "base/fail.h"
#include "base/unicode.h"
#include "number/integer.h"
#include "number/number.h"
#include "syntax/identifier.h"
#include "syntax/lexeme.h"
#include "syntax/notation.h"

bool hyi_is_written_data(const void *value)
{
    if (!is_object(value))
        return value != V_UNSPECIFIED && value != V_EOF;
    return type_of(value) != T_PRIVATE && (type_of(value) <= T_BYTEVECTOR || is_number(value));
}

Notation hyi_notation_of(const Target *target)
{
    return target->lexicon == LEXICON_R7RS   ? NOTATION_R7RS
           : target->lexicon == LEXICON_R6RS ? NOTATION_R6RS
                                             : NOTATION_SCRIPT;
}

static bool has_narrow_notation(const Target *target)
{
    return target->lexicon == LEXICON_PORTABLE || target->lexicon == LEXICON_R5RS;
}

static bool has_capitals(const Symbol *symbol)
{
    for (size_t i = 0; i < symbol_length(symbol); i++)
        if (symbol->text[i] >= 'A' && symbol->text[i] <= 'Z')
            return true;
    return false;
}

static bool is_bare_symbol(Context *ctx, Symbol *symbol)
{
    Buffer *text = hyi_buffer_new(ctx);

    /* Bars and escapes make it longer. */
    hyi_write_atom(ctx, text, symbol, (Style){.notation = NOTATION_SCRIPT});
    return text->length == symbol_length(symbol);
}

static bool has_lexeme(Context *ctx, const Target *target, const char *lexeme)
{
    return hyi_table_get(target->lexemes, hyi_symbol(ctx, lexeme)) != NULL;
}

/* What follows the backslash for `code` in a string; 0 if it has no escape. */
static char narrow_escape(const Target *target, uint32_t code)
{
    switch (code) {
    case '"':
    case '\\':
        return (char)code;
    case '\n':
        return 'n';
    case '\t':
        return 't';
    case '\r':
        return target->lexicon == LEXICON_PORTABLE ? 'r' : 0;
    default:
        return 0;
    }
}

static inline bool is_printable_ascii(uint32_t code)
{
    return code >= ' ' && code < 0x7F;
}

/* A host without Unicode keeps the bytes of other characters, but has no way to build them. */
static bool is_plain_code(const Target *target, uint32_t code)
{
    return is_printable_ascii(code) ||
           (code >= 0x80 && (target->lexicon == LEXICON_R5RS || hyi_is_graphic(code)));
}

static bool is_narrow_string(Context *ctx, const Target *target, const String *string)
{
    spend(ctx, 1 + string_length(string) / 4);
    for (size_t i = 0; i < string_length(string); i++) {
        uint32_t code = string->codes[i];
        if (!is_plain_code(target, code) && !narrow_escape(target, code) &&
            !has_lexeme(ctx, target, "\\u"))
            return false;
    }
    return true;
}

static bool can_write_boxed(Context *ctx, const Target *target, Value value)
{
    size_t base = ctx->stack.top;
    bool can = true;

    for (push(ctx, value); can && ctx->stack.top > base; spend(ctx, 4)) {
        value = pop(ctx);
        if (has_type(value, T_BOX)) {
            push(ctx, ((Box *)value)->value);
        } else if (is_pair(value)) {
            push(ctx, car(value));
            push(ctx, cdr(value));
        } else if (is_vector(value)) {
            for (size_t i = 0; i < ((Array *)value)->length; i++)
                push(ctx, ((Array *)value)->items[i]);
        } else {
            can = hyi_can_write(ctx, target, value, false);
        }
    }
    ctx->stack.top = base;
    return can;
}

static bool can_write_lexeme(Context *ctx, const Target *target, Value atom)
{
    Symbol *name = has_type(atom, T_NAMED_CONSTANT) ? ((NamedConstant *)atom)->name : NULL;

    if (!has_lexeme(ctx, target, hyi_lexeme_of(ctx, atom)))
        return false;
    if (has_type(atom, T_BOX))
        return can_write_boxed(ctx, target, atom);
    return !name || hyi_can_write(ctx, target, name, false);
}

/* What TinyScheme or Elk cannot read, although R5RS has it. Neither reads +inf.0 or +nan.0. */
static bool needs_mended_reader(Context *ctx, Value atom)
{
    if (is_symbol(atom))
        return symbol_length(atom) > LONGEST_MENDED_TOKEN;
    if (is_string(atom))
        return hyi_string_to_utf8(ctx, atom)->length > LONGEST_MENDED_TOKEN;
    if (is_flonum(atom))
        return !isfinite(flonum_value(atom));
    return is_number(atom) && !is_exact_integer(atom);
}

bool hyi_can_write(Context *ctx, const Target *target, Value atom, bool is_name)
{
    atom = plain_atom(atom);
    if (is_fixnum(atom) || atom == V_NIL || atom == V_TRUE || atom == V_FALSE ||
        (is_symbol(atom) && !target->folds_case && is_plain_symbol(atom)))
        return true;
    if (hyi_lexeme_of(ctx, atom))
        return can_write_lexeme(ctx, target, atom);
    if (target->mends_faults && needs_mended_reader(ctx, atom))
        return false;
    if (!has_narrow_notation(target))
        return hyi_is_written_data(atom) &&
               !(target->lexicon == LEXICON_R6RS && is_symbol(atom) && !symbol_length(atom));
    if (is_symbol(atom))
        return is_bare_symbol(ctx, atom) && (is_name || !target->folds_case || !has_capitals(atom));
    if (is_string(atom))
        return is_narrow_string(ctx, target, atom);
    if (target->lexicon == LEXICON_R5RS && is_character(atom)) {
        uint32_t code = character_code(atom);
        return code == '\n' || is_printable_ascii(code);
    }
    return hyi_is_written_data(atom) &&
           !(target->lexicon == LEXICON_R5RS && has_type(atom, T_BYTEVECTOR));
}

static void write_narrow_string(Context *ctx, const Target *target, Buffer *out,
                                const String *string)
{
    add_byte(ctx, out, '"');
    for (size_t i = 0; i < string_length(string); i++) {
        uint32_t code = string->codes[i];
        if (is_printable_ascii(code) && code != '"' && code != '\\') {
            add_byte(ctx, out, (char)code);
            continue;
        }
        char escape = narrow_escape(target, code);
        if (escape) {
            add_byte(ctx, out, '\\');
            add_byte(ctx, out, escape);
        } else if (is_plain_code(target, code)) {
            hyi_add_code(ctx, out, code);
        } else {
            hyi_add_format(ctx, out, code > 0xFFFF ? "\\U%06x" : "\\u%04x", (unsigned)code);
        }
    }
    add_byte(ctx, out, '"');
}

void hyi_write_for_host(Context *ctx, const Target *target, Buffer *out, Value atom)
{
    Symbol *name = plain_atom(atom);

    /* So that it stays distinct from the symbol of its spelling. */
    if (is_symbol(name) && has_flag(name, SYMBOL_GENERATED) && has_lexeme(ctx, target, "#{"))
        hyi_gensym_name(ctx, name);
    if (has_type(atom, T_BOX))
        hyi_write(ctx, out, atom, (Style){hyi_notation_of(target), LABEL_NOTHING, false});
    else if (has_narrow_notation(target) && is_string(atom))
        write_narrow_string(ctx, target, out, atom);
    else if (atom == character('\n'))
        hyi_add_text(ctx, out, "#\\newline");
    else
        hyi_write_atom(ctx, out, atom, (Style){.notation = hyi_notation_of(target)});
}

_Noreturn void hyi_fail_unwritable(Context *ctx, const Target *target, const Node *constant,
                                   Value part)
{
    const Backtrace *backtrace = constant_backtrace(constant);
    Buffer *message = hyi_buffer_new(ctx);

    hyi_add_text(ctx, message, hyi_show(ctx, part));
    if (backtrace)
        hyi_add_format(ctx, message, ", in a constant that the macro %s made,",
                       hyi_show(ctx, backtrace->macro));
    hyi_add_text(ctx, message, " has no written form");
    const char *lexeme = hyi_lexeme_of(ctx, plain_atom(part));
    if (target && (lexeme || hyi_is_written_data(part)))
        hyi_add_format(ctx, message, " on the target %s", target->name->text);
    if (target && lexeme && !has_lexeme(ctx, target, lexeme))
        hyi_add_format(ctx, message, "; %s", hyi_explain_lexeme(ctx, lexeme));
    hyi_fail_at(ctx, HY_ERR_TARGET, position_of(constant), "%s", buffer_text(message));
}
