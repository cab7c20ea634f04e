/* names.c: spelling the names of variables in output. */
#include "emit/names.h"

#include <string.h>

#include "emit/linker.h"
#include "emit/state.h"
#include "scope/scope.h"
#include "syntax/notation.h"

/* ---- Spelling ---- */

/* Letters of the large scripts, which every host with Unicode takes in a name. */
static bool is_common_letter(uint32_t code)
{
    static const uint16_t ranges[][2] = {{0xC0, 0x24F},    {0x391, 0x3A1},   {0x3A3, 0x481},
                                         {0x3041, 0x3096}, {0x30A1, 0x30FA}, {0x4E00, 0x9FA5},
                                         {0xAC00, 0xD7A3}};

    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (code >= ranges[i][0] && code <= ranges[i][1])
            return true;
    return false;
}

static bool has_narrow_names(const Context *ctx)
{
    const Target *host = ctx->emit->host;

    return host && (host->folds_case || host->lexicon == LEXICON_R5RS);
}

/*
 * Whether a made name may have `code`, and keep it apart from all other characters. The built-in
 * targets that go by dialect agree on this, so a library's names suit them all.
 */
static bool suits_made_name(const Context *ctx, uint32_t code)
{
    bool is_narrow = has_narrow_names(ctx);

    if ((code >= 'a' && code <= 'z') || (code >= '0' && code <= '9'))
        return true;
    if (code >= 0x80)
        return !is_narrow && is_common_letter(code);
    /* To Lisp, which folds case, a colon marks a package. */
    if ((code >= 'A' && code <= 'Z') || code == ':')
        return !is_narrow;
    return code && strchr("-!$%&*/<=>?^_~+.@", (int)code);
}

/* Append `symbol` as the start of a name. Returns whether it went in unchanged. */
static bool add_stem(Context *ctx, Buffer *out, const Symbol *symbol)
{
    size_t length = symbol_length(symbol);
    const char *text = symbol->text;
    bool is_arrow = text[0] == '-' && text[1] == '>';
    bool is_intact = !is_decimal_digit(*text) && (is_arrow || !strchr("+-.@", *text));

    spend(ctx, length);
    if (!is_intact)
        add_byte(ctx, out, '_');
    for (size_t at = 0, size; at < length; at += size ? size : 1) {
        uint32_t code = 0;
        size = hyi_decode_utf8(text + at, length - at, &code);
        if (size && suits_made_name(ctx, code)) {
            hyi_add_bytes(ctx, out, text + at, size);
        } else {
            add_byte(ctx, out, code >= 'A' && code <= 'Z' ? (char)(code | 0x20) : '_');
            is_intact = false;
        }
    }
    return is_intact;
}

static void add_serial(Context *ctx, Buffer *out, const Variable *variable)
{
    add_byte(ctx, out, '.');
    hyi_add_decimal(ctx, out, variable->serial);
}

/* Different names of libraries give different text, and none has a dot or an at sign. */
static void add_library_part(Context *ctx, Buffer *out, Value part)
{
    if (!is_symbol(part)) {
        hyi_add_number(ctx, out, part, 10);
        return;
    }
    const Symbol *symbol = part;
    if (symbol_length(symbol) == 0)
        add_byte(ctx, out, '%');
    for (size_t i = 0; i < symbol_length(symbol); i++) {
        unsigned char byte = (unsigned char)symbol->text[i];
        if (byte < 0x80 && suits_made_name(ctx, byte) && !strchr("%/.@", byte) &&
            !(i == 0 && is_decimal_digit((char)byte)))
            add_byte(ctx, out, (char)byte);
        else
            hyi_add_format(ctx, out, "%%%02x", byte);
    }
}

Symbol *hyi_library_global_name(Context *ctx, const Variable *variable)
{
    Buffer *name = hyi_buffer_new(ctx);

    if (!add_stem(ctx, name, variable->symbol) || strchr(variable->symbol->text, '.') ||
        has_flag(variable, VARIABLE_INSERTED) || has_flag(variable->symbol, SYMBOL_UNINTERNED))
        add_serial(ctx, name, variable);
    for (Value rest = variable->unit->name; rest != V_NIL; rest = cdr(rest)) {
        add_byte(ctx, name, rest == variable->unit->name ? '@' : '/');
        add_library_part(ctx, name, car(rest));
    }
    return hyi_intern_buffer(ctx, name);
}

Symbol *hyi_support_name(Context *ctx, const Symbol *name)
{
    Buffer *text = hyi_buffer_new(ctx);

    add_stem(ctx, text, name);
    add_byte(ctx, text, '@');
    return hyi_intern_buffer(ctx, text);
}

/* ---- Numbered names ---- */

/* Whether the host or a global near `unit` has a made name. Those are their own host spellings. */
static bool is_made_name_taken(const Context *ctx, const Unit *unit, const Symbol *name)
{
    const Target *host = ctx->emit->host;
    const Linkage *linkage = unit->linkage;

    return (host && hyi_table_get(host->reserved, name)) ||
           (linkage && recall(linkage, linkage->taken, name)) ||
           recall_nearby(unit, PAGE_TAKEN, name);
}

/*
 * The usual name of a local variable, or NULL. It need not be interned, as nothing looks it up; and
 * if no interned symbol has its spelling, it cannot be taken.
 */
static Symbol *quick_local_name(Context *ctx, const Variable *variable)
{
    Symbol *stem = variable->symbol;
    size_t length = symbol_length(stem), size = length + 1 + decimal_length(variable->serial);

    if (!is_plain_symbol(stem) || class_of_byte(*stem->text) != BYTE_INITIAL ||
        size > LONGEST_PLAIN_SYMBOL || has_narrow_names(ctx))
        return NULL;
    Symbol *name = hyi_uninterned(ctx, NULL, size);
    memcpy(name->text, stem->text, length);
    name->text[length] = '.';
    put_decimal(name->text + size, variable->serial);
    set_flag(name, SYMBOL_PLAIN);
    return ctx->symbols.has_numbered && hyi_find_symbol(ctx, name->text, size) ? NULL : name;
}

/* A name that is taken gets more dots. */
Symbol *hyi_numbered_name(Context *ctx, const Variable *variable, const Table *avoided)
{
    /* On the heap, the buffer would take more memory than the name. Nothing collects here. */
    enum { USUAL_ROOM = 63 };
    union {
        Bytes bytes;
        char room[sizeof(Bytes) + USUAL_ROOM + 1];
    } store = {.bytes.length = USUAL_ROOM};
    Buffer *text = &(Buffer){.store = &store.bytes};

    add_stem(ctx, text, variable->symbol);
    for (size_t stem = text->length;; text->length = ++stem) {
        add_serial(ctx, text, variable);
        Symbol *name = hyi_intern_buffer(ctx, text);
        if (!is_made_name_taken(ctx, variable->unit, name) &&
            !(avoided && hyi_table_get(avoided, name)))
            return name;
    }
}

Symbol *hyi_make_unique_name(Context *ctx, Variable *variable)
{
    if (variable->global && belongs_to_host(variable))
        variable->unique = own_spelling(ctx, variable);
    else if (variable->global && variable->unit->kind == UNIT_LIBRARY)
        variable->unique = hyi_library_global_name(ctx, variable);
    else if (variable->global || !(variable->unique = quick_local_name(ctx, variable)))
        variable->unique = hyi_numbered_name(ctx, variable, NULL);
    return variable->unique;
}

Value hyi_library_of(const Variable *variable)
{
    if (!variable->global)
        return NULL;
    if (has_flag(variable->global, GLOBAL_STANDS_IN))
        return variable->global->library;
    return variable->unit->name;
}
