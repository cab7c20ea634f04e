/* reflect.c: what names mean in an environment, a library or the scope of a macro's use. */
#include <stdlib.h>
#include <string.h>

#include "api/env.h"
#include "expand/builtin.h"
#include "expand/keyword.h"
#include "host/form.h"
#include "library/program.h"
#include "macro/systems.h"

static hy_meaning_kind kind_of_meaning(const void *meaning)
{
    const Keyword *keyword = meaning;

    if (is_symbol(meaning))
        return HY_MEANING_NONE;
    if (is_variable(meaning))
        return HY_MEANING_VARIABLE;
    if (!has_type(meaning, T_KEYWORD))
        return HY_MEANING_PATTERN_VARIABLE;
    if (keyword->transform)
        return HY_MEANING_MACRO;
    return is_only_a_part(keyword) ? HY_MEANING_AUXILIARY : HY_MEANING_FORM;
}

static bool is_built_in_meaning(Context *ctx, const void *meaning)
{
    if (is_variable(meaning))
        return ((const Variable *)meaning)->unit->kind == UNIT_SYSTEM;
    if (!has_type(meaning, T_KEYWORD))
        return false;
    const HostForm *form = host_form_of(meaning);
    return form ? form->standard != NULL
                : ((const Keyword *)meaning)->scope == hyi_system_scope(ctx);
}

/* `meaning` is a denotation. What the result points to goes into the open pool. */
static hy_meaning describe_meaning(Context *ctx, Symbol *symbol, Value meaning, bool is_imported)
{
    bool is_built_in = is_built_in_meaning(ctx, meaning);

    push_on(ctx, &ctx->pool, cons(ctx, symbol, meaning));
    return (hy_meaning){.name = symbol->text,
                        .space = hyi_space_name(ctx, symbol),
                        .kind = kind_of_meaning(meaning),
                        .is_built_in = is_built_in,
                        .is_imported = is_imported,
                        .variable = is_variable(meaning) && !is_built_in ? meaning : NULL};
}

/* Raw memory that lasts as long as the open pool. */
static void *pooled_memory(Context *ctx, size_t size)
{
    Bytes *bytes = hyi_new_bytes(ctx, T_PRIVATE, NULL, size);

    push_on(ctx, &ctx->pool, bytes);
    return bytes->data;
}

static Value need_identifier(Context *ctx, const hy_syntax *syntax, const char *what)
{
    Value atom = hyi_need_handle(ctx, syntax, SYNTAX_HANDLE);

    if (is_symbol(atom))
        return new_identifier(ctx, atom, source_mark(ctx), 0);
    if (!is_identifier(atom))
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "the %s is no identifier", what);
    return atom;
}

const hy_meaning *hy_lookup(hy_context *ctx, const void *where, const hy_syntax *identifier,
                            const char *space, const hy_syntax *key)
{
    TRANSACT(ctx, transaction, NULL);
    Scope *scope = hyi_scope_of_call(ctx, where);
    scope = scope ? scope : need_env(ctx, (hy_env *)where)->scope;
    Value name = hyi_in_space(ctx, need_identifier(ctx, identifier, "name to look up"),
                              hyi_space_argument(ctx, space));
    const Binding *binding = resolve(ctx, name, scope);
    hy_meaning *result = pooled_memory(ctx, sizeof *result);

    *result = describe_meaning(ctx, symbol_of(name), denotation_of(binding, symbol_of(name)),
                               binding && has_flag(binding, BINDING_IMPORTED));
    Value key_meaning = key ? denotation(ctx, need_identifier(ctx, key, "key"), scope) : NULL;
    if (binding && key_meaning) {
        result->property = hyi_property(ctx, binding, key_meaning);
        push_on(ctx, &ctx->pool, result->property);
    }
    hyi_commit(ctx, &transaction, NULL);
    return result;
}

/* ---- All names ---- */

enum { WORDS_PER_NAME = 3 };

/* A macro's hidden name is left out, as nobody can write it. */
static void push_name(Context *ctx, Symbol *symbol, Value meaning, bool is_imported)
{
    spend(ctx, WORDS_PER_NAME);
    if (has_flag(symbol, SYMBOL_GENERATED))
        return;
    push(ctx, symbol);
    push(ctx, meaning);
    push(ctx, boolean(is_imported));
}

static void push_names_of(Context *ctx, const Top *top)
{
    Table *seen = hyi_table_new(ctx);

    for (; top; top = top->fallback) {
        for (const Binding *binding = top->scope->bindings; binding; binding = binding->next) {
            if (!is_plain_binding(binding) || hyi_table_get(seen, binding->symbol))
                continue;
            hyi_table_put(ctx, seen, binding->symbol, V_TRUE);
            push_name(ctx, binding->symbol, binding->meaning, has_flag(binding, BINDING_IMPORTED));
        }
    }
}

static void push_exported_names(Context *ctx, const char *name)
{
    const Unit *library = hyi_require_library(
        ctx, hyi_read_one_argument(ctx, name, "library name", source_mark(ctx)));
    Value exports = library->kind == UNIT_SYSTEM ? hyi_place_built_ins(ctx, library->exports)
                                                 : library->exports;

    for (; exports != V_NIL; exports = cdr(exports))
        push_name(ctx, car(car(exports)), cdr(car(exports)), false);
}

static int compare_meanings(const void *left, const void *right)
{
    const hy_meaning *a = left, *b = right;
    int order = strcmp(a->name, b->name);

    return order ? order : strcmp(a->space ? a->space : "", b->space ? b->space : "");
}

/* The names on the stack from `base` on, in order and ended by NULL. */
static const hy_meaning *const *pop_meanings(Context *ctx, size_t base, size_t *count)
{
    size_t length = (ctx->stack.top - base) / WORDS_PER_NAME;
    hy_meaning *meanings = pooled_memory(ctx, length * sizeof *meanings);
    const hy_meaning **list = pooled_memory(ctx, (length + 1) * sizeof(hy_meaning *));

    for (size_t i = 0; i < length; i++) {
        const Value *name = &ctx->stack.items[base + i * WORDS_PER_NAME];
        meanings[i] = describe_meaning(ctx, name[0], name[1], name[2] == V_TRUE);
        list[i] = &meanings[i];
    }
    list[length] = NULL;
    qsort(meanings, length, sizeof *meanings, compare_meanings);
    ctx->stack.top = base;
    if (count)
        *count = length;
    return list;
}

const hy_meaning *const *hy_names(hy_context *ctx, hy_env *env, const char *library, size_t *count)
{
    if (count)
        *count = 0;
    TRANSACT(ctx, transaction, NULL);
    size_t base = ctx->stack.top;
    if (library)
        push_exported_names(ctx, library);
    else
        push_names_of(ctx, need_env(ctx, env));
    const hy_meaning *const *names = pop_meanings(ctx, base, count);
    hyi_commit(ctx, &transaction, NULL);
    return names;
}
