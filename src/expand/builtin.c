/* builtin.c: the built-in keywords and libraries. */
#include "expand/builtin.h"

#include <string.h>

#include "base/text.h"
#include "core/catalog.h"
#include "core/system.h"
#include "expand/space.h"

/* Built-in Scheme code uses the forms of R7RS under their plain names. */
static void bind_special_form(Context *ctx, Scope *scope, const FormSpec *spec)
{
    static const char prefix[] = "r7rs:";
    Keyword *keyword = new_keyword(ctx, scope, NULL, NULL);

    keyword->spec = spec;
    keyword->header |= (Header)spec->auxiliary << FLAG_SHIFT;
    hyi_bind(ctx, scope, hyi_symbol(ctx, spec->name), NULL, keyword);
    if (has_prefix(spec->name, prefix))
        hyi_bind(ctx, scope, hyi_symbol(ctx, spec->name + strlen(prefix)), NULL, keyword);
}

static void bind_special_forms(Context *ctx, Scope *scope, const FormSpec *table)
{
    for (; table->name; table++)
        bind_special_form(ctx, scope, table);
}

static void discover_built_in(Context *ctx, Top *top, Symbol *symbol)
{
    Value meaning = hyi_system_meaning(ctx, symbol);

    if (is_variable(meaning))
        hyi_bind(ctx, top->scope, symbol, NULL, meaning);
}

Scope *hyi_system_scope(Context *ctx)
{
    Top *top = hyi_system_unit(ctx)->top;

    if (!top->discover) {
        for (const FormSpec *const *table = ctx->upcalls.forms; *table; table++)
            bind_special_forms(ctx, top->scope, *table);
        top->discover = discover_built_in;
    }
    return top->scope;
}

/* Until it is loaded, a macro's data is its name. */
static Value transform_after_loading(Context *ctx, Task *task, Keyword *keyword)
{
    hyi_load_keyword(ctx, keyword);
    return keyword->transform(ctx, task, keyword);
}

/* (define-syntax name (%auxiliary)) makes a keyword that is only a part of other forms. */
static Keyword *built_in_macro(Context *ctx, Scope *scope, Symbol *name)
{
    static const FormSpec auxiliary = {.name = "auxiliary"};
    bool is_auxiliary = hyi_catalog_has(SECTION_AUXILIARY, name->text);
    Keyword *keyword = new_keyword(ctx, scope, is_auxiliary ? NULL : transform_after_loading, name);

    keyword->spec = is_auxiliary ? &auxiliary : NULL;
    return keyword;
}

void hyi_load_keyword(Context *ctx, Keyword *keyword)
{
    if (keyword->transform != transform_after_loading)
        return;
    Mark *mark = new_source_mark(ctx, keyword->scope);
    Value form = hyi_catalog_read(ctx, SECTION_SYNTAX, ((Symbol *)keyword->data)->text, mark);

    ctx->heap.paused++;
    hyi_run_task(ctx, &(Task){.step = ctx->upcalls.specify,
                              .form = caddr(form),
                              .scope = keyword->scope,
                              .owner = keyword});
    ctx->heap.paused--;
}

Value hyi_system_meaning(Context *ctx, Symbol *name)
{
    Scope *scope = hyi_system_scope(ctx);
    const Binding *binding = hyi_own_binding(scope, name, NULL);

    if (binding)
        return binding->meaning;
    if (!hyi_catalog_has_keyword(name->text))
        return hyi_system_variable(ctx, name);
    return hyi_bind(ctx, scope, name, NULL, built_in_macro(ctx, scope, name))->meaning;
}

Value hyi_built_in_meaning(Context *ctx, const char *library, const Symbol *name)
{
    Value entry = hyi_assq(ctx, hyi_built_in_exports(ctx, library), name);

    return entry ? hyi_system_meaning(ctx, cdr(entry)) : V_FALSE;
}

bool hyi_gives_way(Context *ctx, Symbol *name, const void *meaning)
{
    return has_type(meaning, T_KEYWORD) &&
           meaning == hyi_built_in_meaning(ctx, "%added-exports", hyi_qualify(ctx, name, 0));
}

bool hyi_is_chez_library(const Symbol *key)
{
    return hyi_symbol_is(key, "chezscheme") || hyi_symbol_is(key, "chezscheme csv7") ||
           hyi_symbol_is(key, "scheme") || hyi_symbol_is(key, "scheme csv7");
}

Unit *hyi_built_in_library(Context *ctx, const Symbol *key)
{
    Value names = hyi_built_in_exports(ctx, key->text);
    ListBuilder exports = EMPTY_LIST;

    if (!names)
        return NULL;
    for (; names != V_NIL; names = cdr(names))
        append_item(ctx, &exports,
                    cons(ctx, car(car(names)), hyi_system_meaning(ctx, cdr(car(names)))));
    Unit *unit = hyi_new_unit(ctx, UNIT_SYSTEM, DIALECT_R7RS);
    unit->exports = exports.head;
    unit->needs_chez = hyi_is_chez_library(key);
    if (has_prefix(key->text, "rnrs"))
        unit->version = cons(ctx, fixnum(6), V_NIL);
    return unit;
}
