/* temporary.c: new symbols and new identifiers. */
#include "base/text.h"
#include "core/state.h"
#include "macro/call.h"
#include "syntax/writer.h"

/*
 * What keeps the symbols of `unit` apart from those of the other units of a program. That of a
 * library depends on its name alone, so that it is the same in each expansion.
 */
static Symbol *new_suffix(Context *ctx, const Unit *unit)
{
    Buffer *text = hyi_buffer_new(ctx);

    if (unit->kind == UNIT_SYSTEM)
        hyi_add_format(ctx, text, "~0");
    if (has_flag(unit, UNIT_LASTING) && ++ctx->macro->suffix_count > 1)
        hyi_add_format(ctx, text, "~%lu", (unsigned long)ctx->macro->suffix_count);
    for (Value parts = unit->name; parts && parts != V_NIL; parts = cdr(parts)) {
        add_byte(ctx, text, parts == unit->name ? '~' : '/');
        hyi_write(ctx, text, car(parts), (Style){.display = true});
    }
    return hyi_intern_buffer(ctx, text);
}

static char *copy_text(char *to, const char *from, size_t length)
{
    while (length-- > 0)
        *to++ = *from++;
    return to;
}

/*
 * An uninterned symbol such as g~12. The number makes its text new too, because a program that
 * quotes the symbol keeps only the text.
 */
static Symbol *generate_symbol(Context *ctx, const char *prefix, size_t length)
{
    const Scope *scope = scope_in_use(ctx);
    Unit *unit = scope ? scope->top->unit : ctx->core->system;
    char digits[1 + 10], *first = digits + sizeof digits;

    if (!unit->suffix)
        unit->suffix = new_suffix(ctx, unit);
    for (uint32_t number = ++unit->variable_count; number > 0; number /= 10)
        *--first = (char)('0' + number % 10);
    *--first = '~';

    size_t count = (size_t)(digits + sizeof digits - first), tail = symbol_length(unit->suffix);
    spend(ctx, 4 + (length + tail) / 4);
    Symbol *symbol = hyi_uninterned(ctx, NULL, length + count + tail);
    copy_text(copy_text(copy_text(symbol->text, prefix, length), first, count), unit->suffix->text,
              tail);
    symbol->hash = unit->variable_count;
    set_flag(symbol, SYMBOL_GENERATED);
    return symbol;
}

static Value prim_gensym(Context *ctx, size_t count, Value *arguments)
{
    if (count == 0)
        return generate_symbol(ctx, "g", 1);
    if (!is_string(arguments[0]) && !is_symbol(arguments[0]) && !is_identifier(arguments[0]))
        hyi_raise_wrong_type(ctx, "a string or a symbol", arguments[0]);
    Buffer *prefix = hyi_buffer_new(ctx);
    hyi_write(ctx, prefix, arguments[0], (Style){.display = true});
    return generate_symbol(ctx, buffer_text(prefix), prefix->length);
}

/* A new colour that has no template, and so no scope to fall back on. */
static Mark *new_lone_colour(Context *ctx)
{
    return new_coloured_mark(ctx, source_mark(ctx), NULL);
}

/*
 * The mark of a new identifier. As on Chez Scheme, each call that inserts it gives it a colour.
 * A transformer that sees symbols expects a name to stay the same, so there it gets one at once.
 */
static Mark *temporary_mark(Context *ctx, bool has_own_colour)
{
    if (ctx->upcalls.sees_symbols(ctx))
        return new_lone_colour(ctx);
    return hyi_pending_mark(ctx, &(Renamer){0},
                            has_own_colour ? new_lone_colour(ctx) : source_mark(ctx), NULL);
}

/* The temporaries share a mark and differ in their symbols, so syntax->datum keeps them apart. */
static Value generate_temporaries(Context *ctx, size_t count, Value *arguments)
{
    Mark *mark = temporary_mark(ctx, false);
    ListBuilder temporaries = EMPTY_LIST;

    for (count = hyi_expect_list(ctx, arguments[0]); count > 0; count--) {
        Symbol *symbol = generate_symbol(ctx, "t", 1);
        append_item(ctx, &temporaries, new_identifier(ctx, symbol, mark, 0));
    }
    return temporaries.head;
}

static Value generate_identifier(Context *ctx, size_t count, Value *arguments)
{
    Symbol *symbol = count == 0 ? generate_symbol(ctx, "t", 1)
                                : expect_type(ctx, plain_atom(arguments[0]), T_SYMBOL, "a symbol");

    return new_identifier(ctx, symbol, temporary_mark(ctx, true), 0);
}

const PrimitiveSpec hyi_temporary_primitives[] = {
    {"gensym", prim_gensym, 0, 1, 0},
    {"generate-temporaries", generate_temporaries, 1, 1, 0},
    {"generate-identifier", generate_identifier, 0, 1, 0},
    {0},
};
