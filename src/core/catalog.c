/* catalog.c: finding and reading the built-in Scheme text. */
#include "core/catalog.h"

#include <string.h>

#include "base/list.h"
#include "base/table.h"
#include "base/text.h"
#include "core/state.h"
#include "syntax/reader.h"
#include "syntax/writer.h"

/* The name of an entry in one of the `sections`, which has a bit for each; NULL if it is absent. */
static const char *find_name(unsigned sections, const char *name)
{
    for (size_t at = first_catalog_place(name); hyi_catalog_index[at];
         at = (at + 1) % CATALOG_PLACES) {
        const char *entry =
            (const char *)hyi_catalog_text + (hyi_catalog_index[at] >> SECTION_BITS);

        if (sections >> hyi_catalog_index[at] % (1U << SECTION_BITS) & 1 && same_text(entry, name))
            return entry;
    }
    return NULL;
}

bool hyi_catalog_has(Section section, const char *name)
{
    return find_name(1U << section, name) != NULL;
}

bool hyi_catalog_has_keyword(const char *name)
{
    return find_name(1U << SECTION_SYNTAX | 1U << SECTION_AUXILIARY, name) != NULL;
}

static const char *after_string(const char *text)
{
    return text + strlen(text) + 1;
}

/*
 * The text has no end marker: the walk stops at the first entry of the next section. So neither
 * this section nor the next may be empty.
 */
const char *hyi_next_catalog_name(Section section, const char *name)
{
    const char *next = name ? after_string(after_string(name)) : (const char *)hyi_catalog_text + 1;

    while (!name && find_name(1U << section, next) != next)
        next = after_string(after_string(next));
    return find_name(1U << section, next) == next ? next : NULL;
}

Value hyi_catalog_read(Context *ctx, Section section, const char *name, Mark *mark)
{
    const char *entry = find_name(1U << section, name);

    if (!entry)
        return NULL;
    const char *text = after_string(entry);
    Input input = {.text = text, .length = strlen(text), .mark = mark};
    return hyi_read_datum(ctx, &input);
}

const char *hyi_digits_of_part(Context *ctx, Value part)
{
    if (is_fixnum(part))
        return hyi_show(ctx, part);

    const char *text = ((Symbol *)plain_atom(part))->text;
    bool is_numbered = text[0] == ':' && text[1] && !text[1 + strspn(text + 1, "0123456789")];

    return is_numbered ? text + 1 : NULL;
}

Symbol *hyi_library_key(Context *ctx, Value parts, const char *prefix)
{
    Buffer *key = hyi_buffer_new(ctx);

    for (; parts != V_NIL; parts = cdr(parts)) {
        const char *digits = prefix ? hyi_digits_of_part(ctx, car(parts)) : NULL;

        if (digits)
            hyi_add_format(ctx, key, "%s%s", prefix, digits);
        else
            hyi_write_atom(ctx, key, car(parts), (Style){0});
        add_byte(ctx, key, ' ');
    }
    return hyi_intern(ctx, buffer_text(key), key->length - 1);
}

static void add_prefixed_exports(Context *ctx, ListBuilder *exports, const Symbol *prefix,
                                 Value names)
{
    Buffer *internal = hyi_buffer_new(ctx);

    hyi_add_text(ctx, internal, prefix->text);
    for (; names != V_NIL; names = cdr(names)) {
        internal->length = symbol_length(prefix);
        hyi_add_text(ctx, internal, ((Symbol *)car(names))->text);
        append_item(ctx, exports, cons(ctx, car(names), hyi_intern_buffer(ctx, internal)));
    }
}

/* Recurses only as deep as built-in libraries include one another. */
static Value list_exports(Context *ctx, Value items)
{
    ListBuilder exports = EMPTY_LIST;

    for (; items != V_NIL; items = cdr(items)) {
        Value item = car(items);
        if (is_symbol(item)) {
            append_item(ctx, &exports, cons(ctx, item, item));
        } else if (hyi_symbol_is(car(item), "rename")) {
            append_item(ctx, &exports, cons(ctx, caddr(item), cadr(item)));
        } else if (hyi_symbol_is(car(item), "prefixed")) {
            add_prefixed_exports(ctx, &exports, cadr(item), cddr(item));
        } else {
            Value all = hyi_built_in_exports(ctx, hyi_library_key(ctx, cadr(item), NULL)->text);
            for (; all != V_NIL; all = cdr(all))
                if (cddr(item) == V_NIL || !hyi_list_has(ctx, cddr(item), car(car(all))))
                    append_item(ctx, &exports, car(all));
        }
    }
    return exports.head;
}

Value hyi_built_in_exports(Context *ctx, const char *key)
{
    if (!hyi_catalog_has(SECTION_LIBRARIES, key))
        return NULL;
    Table *known = hyi_table_in(ctx, &ctx->core->exports);
    Symbol *symbol = hyi_symbol(ctx, key);
    Value exports = hyi_table_get(known, symbol);

    if (!exports) {
        exports = list_exports(ctx, cddr(hyi_catalog_read(ctx, SECTION_LIBRARIES, key, NULL)));
        hyi_table_put(ctx, known, symbol, exports);
    }
    return exports;
}
