/* import_set.c: import sets. Each is a library's exports, changed from the inside out. */
#include <string.h>

#include "base/table.h"
#include "base/text.h"
#include "expand/keyword.h"
#include "expand/recover.h"
#include "expand/unbound.h"
#include "library/library.h"
#include "library/state.h"
#include "scope/property.h"
#include "syntax/spelling.h"
#include "syntax/writer.h"

/* A library may be called (only a), so it is the operand that tells: a list, or a module's name. */
static bool wraps_a_set(Context *ctx, Value set, const char *keyword, Scope *modules)
{
    if (!begins_with(set, keyword) || list_length(ctx, set) == NOT_A_LIST || cdr(set) == V_NIL)
        return false;
    return is_pair(cadr(set)) ? is_identifier(car(cadr(set))) : modules && is_identifier(cadr(set));
}

static bool is_modifier(Context *ctx, Value set, Scope *modules)
{
    static const char keywords[][12] = {"only", "except",     "prefix",      "rename",
                                        "for",  "add-prefix", "drop-prefix", "alias"};

    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (wraps_a_set(ctx, set, keywords[i], modules))
            return true;
    return false;
}

Value hyi_unwrap_import_set(Context *ctx, Value set, Scope *modules, Value *modifiers)
{
    for (*modifiers = V_NIL; is_modifier(ctx, set, modules); set = cadr(set))
        *modifiers = cons(ctx, set, *modifiers);
    return wraps_a_set(ctx, set, "library", NULL) && cddr(set) == V_NIL ? cadr(set) : set;
}

Value hyi_imported_name(Context *ctx, Value set, Scope *modules)
{
    Value modifiers;

    return hyi_unwrap_import_set(ctx, set, modules, &modifiers);
}

static _Noreturn void fail_import_set(Context *ctx, Value modifier, Value part)
{
    hyi_fail(ctx, HY_ERR_SYNTAX, position_of(part) ? part : modifier,
             "malformed import set: %s does not take %s", spelling(car(modifier)),
             hyi_show(ctx, part));
}

static void refuse_import(Context *ctx, Value modifier, Value name, Value exports)
{
    if (!is_recovering(ctx) || !hyi_is_excused(ctx, symbol_of(name)))
        hyi_complain(ctx, HY_ERR_LIBRARY, name, "%s does not export %s%s",
                     hyi_show(ctx, cadr(modifier)), spelling(name),
                     hyi_guess_export(ctx, symbol_of(name), exports));
}

/* A table from each symbol that `modifier` names, all of them in `exports`, to its new names. */
static Table *named_imports(Context *ctx, Value modifier, Value exports)
{
    Table *present = hyi_table_new(ctx), *named = hyi_table_new(ctx);
    bool renames = begins_with(modifier, "rename") || begins_with(modifier, "alias");

    for (Value rest = exports; rest != V_NIL; rest = cdr(rest))
        hyi_table_put(ctx, present, hyi_qualify(ctx, car(car(rest)), 0), cdr(car(rest)));
    for (Value parts = cddr(modifier); parts != V_NIL; parts = cdr(parts)) {
        Value part = car(parts);
        if (renames && list_length(ctx, part) != 2)
            fail_import_set(ctx, modifier, part);
        Value from = renames ? car(part) : part, to = renames ? cadr(part) : part;
        if (!is_identifier(from) || !is_identifier(to))
            fail_import_set(ctx, modifier, part);
        Value meaning = hyi_table_get(present, symbol_of(from));
        if (!meaning) {
            refuse_import(ctx, modifier, from, exports);
            hyi_excuse(ctx, symbol_of(to));
            continue;
        }
        note_name(ctx, from, meaning, AS_REFERENCE);
        if (renames)
            note_name(ctx, to, meaning, AS_BINDER);
        if (renames || !hyi_table_get(named, symbol_of(from)))
            hyi_table_push(ctx, named, symbol_of(from), symbol_of(to));
    }
    return named;
}

/* (symbol . meaning) with another name in the same namespace. */
static Value renamed_import(Context *ctx, Value entry, Symbol *name)
{
    return renamed_export(ctx, entry, hyi_qualify(ctx, name, hyi_space_of(ctx, car(entry))));
}

static Value select_imports(Context *ctx, Value modifier, Value exports)
{
    const Table *named = named_imports(ctx, modifier, exports);
    bool keeps_named = !begins_with(modifier, "except"),
         keeps_others = !begins_with(modifier, "only");
    ListBuilder kept = EMPTY_LIST;

    for (; exports != V_NIL; exports = cdr(exports)) {
        Symbol *old = car(car(exports));
        Value names = hyi_table_get(named, hyi_qualify(ctx, old, 0));
        if (names ? begins_with(modifier, "alias") : keeps_others)
            append_item(ctx, &kept, car(exports));
        for (; names && keeps_named && names != V_NIL; names = cdr(names))
            append_item(ctx, &kept, renamed_import(ctx, car(exports), car(names)));
    }
    return kept.head;
}

static const Symbol *import_prefix(Context *ctx, Value modifier)
{
    if (list_length(ctx, modifier) != 3 || !is_identifier(caddr(modifier)))
        fail_import_set(ctx, modifier, cddr(modifier));
    return symbol_of(caddr(modifier));
}

static bool adds_prefix(Value modifier)
{
    return begins_with(modifier, "prefix") || begins_with(modifier, "add-prefix");
}

/* NULL if `name` does not begin with `prefix`. */
static Symbol *without_prefix(Context *ctx, const Symbol *name, const Symbol *prefix)
{
    size_t length = symbol_length(prefix);

    return symbol_length(name) >= length && memcmp(name->text, prefix->text, length) == 0
               ? hyi_intern(ctx, name->text + length, symbol_length(name) - length)
               : NULL;
}

static Value unprefix_imports(Context *ctx, Value modifier, Value exports)
{
    ListBuilder unprefixed = EMPTY_LIST;
    const Symbol *prefix = import_prefix(ctx, modifier);

    for (; exports != V_NIL; exports = cdr(exports)) {
        const Symbol *old = car(car(exports));
        Symbol *name = without_prefix(ctx, old, prefix);
        if (!name)
            hyi_fail(ctx, HY_ERR_LIBRARY, modifier, "%s exports %s, which lacks the prefix %s",
                     hyi_show(ctx, cadr(modifier)), old->text, prefix->text);
        append_item(ctx, &unprefixed, renamed_import(ctx, car(exports), name));
    }
    return unprefixed.head;
}

static void note_prefix(Context *ctx, Value prefix, Value exports)
{
    Table *meanings = hyi_table_new(ctx);

    for (; exports != V_NIL; exports = cdr(exports))
        hyi_table_put(ctx, meanings, cdr(car(exports)), V_TRUE);
    hyi_note_occurrence(ctx, prefix, meanings, AS_PREFIX);
}

static Value prefix_imports(Context *ctx, Value modifier, Value exports)
{
    ListBuilder prefixed = EMPTY_LIST;
    Buffer *name = hyi_buffer_new(ctx);
    const Symbol *prefix = import_prefix(ctx, modifier);

    if (ctx->check)
        note_prefix(ctx, caddr(modifier), exports);
    for (; exports != V_NIL; exports = cdr(exports)) {
        const Symbol *old = car(car(exports));
        name->length = 0;
        hyi_add_bytes(ctx, name, prefix->text, symbol_length(prefix));
        hyi_add_bytes(ctx, name, old->text, symbol_length(old));
        append_item(ctx, &prefixed,
                    renamed_import(ctx, car(exports), hyi_intern_buffer(ctx, name)));
    }
    return prefixed.head;
}

/* One name may be exported in several namespaces, so each has a list of (symbol . meaning). */
static const Table *exports_by_name(Context *ctx, Value exports)
{
    Table *table = hyi_table_get(hyi_table_in(ctx, &ctx->library->by_name), exports);

    if (table)
        return table;
    table = hyi_table_new(ctx);
    for (Value rest = exports; rest != V_NIL; rest = cdr(rest))
        hyi_table_push(ctx, table, hyi_qualify(ctx, car(car(rest)), 0), car(rest));
    hyi_table_put(ctx, ctx->library->by_name, exports, table);
    return table;
}

/* Those of `names` that begin with the prefix of `modifier`, without it. */
static Value unprefixed_names(Context *ctx, Value modifier, Value names)
{
    const Symbol *prefix = import_prefix(ctx, modifier);
    ListBuilder unprefixed = EMPTY_LIST;

    for (; names != V_NIL; names = cdr(names)) {
        Symbol *name = without_prefix(ctx, car(names), prefix);
        if (name)
            append_item(ctx, &unprefixed, name);
    }
    return unprefixed.head;
}

/*
 * The names that the `only` at the head of `modifiers` and the sets inside it, which follow, ask of
 * the library. `*renamed` counts those that a `rename` may supply instead.
 */
static Value names_asked(Context *ctx, Value modifiers, size_t *renamed)
{
    Value names = V_NIL;

    for (; modifiers != V_NIL; modifiers = cdr(modifiers)) {
        Value modifier = car(modifiers);
        if (adds_prefix(modifier)) {
            names = unprefixed_names(ctx, modifier, names);
            continue;
        }
        for (Value parts = cddr(modifier); parts != V_NIL; parts = cdr(parts)) {
            Value name = head_identifier(car(parts));
            if (name)
                names = cons(ctx, symbol_of(name), names);
            *renamed += is_pair(car(parts));
        }
    }
    return names;
}

/*
 * Those of `exports` that `modifiers` can depend on. With an `only` they are few, however wide the
 * library is. If a name is missing, all are returned, so that the error can suggest one.
 */
static Value exports_concerned(Context *ctx, Value exports, Value modifiers)
{
    Value inside = V_NIL;
    ListBuilder concerned = EMPTY_LIST;
    size_t renamed = 0;

    for (; inside == V_NIL || !begins_with(car(inside), "only"); modifiers = cdr(modifiers)) {
        if (modifiers == V_NIL || begins_with(car(modifiers), "drop-prefix"))
            return exports;
        if (!begins_with(car(modifiers), "for"))
            inside = cons(ctx, car(modifiers), inside);
    }
    Table *taken = hyi_table_new(ctx);
    for (Value names = names_asked(ctx, inside, &renamed); names != V_NIL; names = cdr(names)) {
        Value entries = hyi_table_get(exports_by_name(ctx, exports), car(names));
        if (!entries && renamed-- == 0)
            return exports;
        if (entries && !hyi_table_get(taken, entries)) {
            hyi_table_put(ctx, taken, entries, V_TRUE);
            hyi_append_items(ctx, &concerned, entries);
        }
    }
    return concerned.head;
}

/* Phases are implicit, so the levels only say whether the library's effects are wanted. */
static bool is_for_run_time(Context *ctx, Value modifier)
{
    bool for_run = false;

    for (Value levels = cddr(modifier); levels != V_NIL; levels = cdr(levels)) {
        Value level = car(levels);
        bool is_meta =
            begins_with(level, "meta") && list_length(ctx, level) == 2 && is_fixnum(cadr(level));
        if (!is_meta && !is_spelled(level, "run") && !is_spelled(level, "expand"))
            fail_import_set(ctx, modifier, level);
        for_run = for_run || is_spelled(level, "run") || (is_meta && cadr(level) == fixnum(0));
    }
    return for_run;
}

Value hyi_modify_imports(Context *ctx, Value exports, Value modifiers, bool *for_run)
{
    exports = exports_concerned(ctx, exports, modifiers);
    for (; modifiers != V_NIL; modifiers = cdr(modifiers)) {
        Value set = car(modifiers);
        if (begins_with(set, "for"))
            *for_run = is_for_run_time(ctx, set);
        else if (adds_prefix(set))
            exports = prefix_imports(ctx, set, exports);
        else if (begins_with(set, "drop-prefix"))
            exports = unprefix_imports(ctx, set, exports);
        else
            exports = select_imports(ctx, set, exports);
    }
    return exports;
}
