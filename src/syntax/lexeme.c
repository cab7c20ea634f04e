/* lexeme.c: the data of other dialects' lexemes, and what to tell a user who lacks one. */
#include "syntax/lexeme.h"

#include <string.h>

#include "base/text.h"

/* A keyword is filed under its name, and any other constant under its lexeme, in another table. */
NamedConstant *hyi_named_constant(Context *ctx, Symbol *lexeme, Symbol *name)
{
    Table *known = hyi_table_in(ctx, name ? &ctx->syntax->keywords : &ctx->syntax->constants);
    NamedConstant *constant = hyi_table_get(known, name ? name : lexeme);

    if (!constant) {
        constant = NEW(ctx, T_NAMED_CONSTANT, NamedConstant);
        *constant = (NamedConstant){constant->header, lexeme, name};
        hyi_table_put(ctx, known, name ? name : lexeme, constant);
    }
    return constant;
}

static void name_gensym(Context *ctx, Table *gensyms, Symbol *gensym, Symbol *unique)
{
    hyi_table_put(ctx, gensyms, gensym, unique);
    hyi_table_put(ctx, gensyms, unique, gensym);
}

Symbol *hyi_named_gensym(Context *ctx, const Symbol *pretty, Symbol *unique)
{
    Table *gensyms = hyi_table_in(ctx, &ctx->syntax->gensyms);
    Symbol *gensym = hyi_table_get(gensyms, unique);

    if (!gensym) {
        gensym = hyi_uninterned(ctx, pretty->text, symbol_length(pretty));
        set_flag(gensym, SYMBOL_GENERATED);
        name_gensym(ctx, gensyms, gensym, unique);
    }
    return gensym;
}

Symbol *hyi_gensym_name(Context *ctx, Symbol *gensym)
{
    Table *gensyms = hyi_table_in(ctx, &ctx->syntax->gensyms);

    for (size_t serial = gensyms->count / 2; !hyi_table_get(gensyms, gensym); serial++) {
        Symbol *unique = hyi_symbol(ctx, hyi_format(ctx, "hygiene-%s-%zu", gensym->text, serial));
        if (!hyi_table_get(gensyms, unique))
            name_gensym(ctx, gensyms, gensym, unique);
    }
    return hyi_table_get(gensyms, gensym);
}

const char *hyi_lexeme_of(const Context *ctx, const void *atom)
{
    switch (type_of(atom)) {
    case T_SYMBOL:
        return is_named_gensym(ctx, atom) ? "#{" : NULL;
    case T_NAMED_CONSTANT:
        return ((const NamedConstant *)atom)->lexeme->text;
    case T_BOX:
        return "#&";
    default:
        return atom == V_EOF ? "#!eof" : NULL;
    }
}

/* ---- Whose they are ---- */

typedef struct LexemeOrigin {
    const char *lexeme, *dialects;
    const char *target; /* a built-in one that has it, or NULL */
} LexemeOrigin;

static const LexemeOrigin *origin_of_lexeme(const char *lexeme)
{
    static const LexemeOrigin origins[] = {
        {"#!eof", "Chez Scheme", "chez"},
        {"#!bwp", "Chez Scheme", "chez"},
        {"#!base-rtd", "Chez Scheme", "chez"},
        {"#!default", "MIT Scheme", NULL},
        {"#!optional", "MIT Scheme, Gambit and Chicken", NULL},
        {"#!rest", "MIT Scheme, Gambit and Chicken", NULL},
        {"#!key", "Gambit and Chicken", NULL},
        {"#!void", "Gambit", NULL},
        {"#&", "Chez Scheme", "chez"},
        {"#{", "Chez Scheme", "chez"},
        {"#%", "Chez Scheme", "chez"},
        {"{", "Chez Scheme", "chez"},
        {"#:", "Guile", "guile"},
        {"\\u", "Guile", "guile"},
    };

    for (size_t i = 0; i < COUNT_OF(origins); i++)
        if (strcmp(origins[i].lexeme, lexeme) == 0)
            return &origins[i];
    return NULL;
}

bool hyi_is_lexeme(const char *lexeme)
{
    if (!has_prefix(lexeme, "#!") || !lexeme[2])
        return origin_of_lexeme(lexeme) != NULL;
    return !lexeme[2 + strspn(lexeme + 2, "abcdefghijklmnopqrstuvwxyz0123456789-")];
}

const char *hyi_explain_lexeme(Context *ctx, const char *lexeme)
{
    const LexemeOrigin *origin = origin_of_lexeme(lexeme);
    Buffer *text = hyi_buffer_new(ctx);

    if (origin)
        hyi_add_format(ctx, text, "%s is syntax of %s; use ", lexeme, origin->dialects);
    else
        hyi_add_format(ctx, text, "unknown directive %.40s; if it is a constant of the host, use ",
                       lexeme);
    if (origin && origin->target)
        hyi_add_format(ctx, text, "--target %s, or ", origin->target);
    hyi_add_format(ctx, text, "a host description with (lexemes \"%s%.40s\")",
                   *lexeme == '\\' ? "\\" : "", lexeme);
    return buffer_text(text);
}
