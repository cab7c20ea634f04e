/* label.c: reading datum labels. */
#include <string.h>

#include "syntax/nest.h"

static Value resolve_label(Context *ctx, Value value)
{
    for (; is_datum_label(value) && ((DatumLabel *)value)->datum; spend(ctx, 1))
        value = ((DatumLabel *)value)->datum;
    return value;
}

Value hyi_read_label(Reader *reader)
{
    Lexer *lexer = &reader->lexer;
    Context *ctx = lexer->ctx;
    const char *digits = lexer->at + 1, *end = digits + strspn(digits, "0123456789");

    if (*end != '=' && *end != '#')
        return hyi_read_atom(lexer);
    while (*digits == '0' && digits + 1 < end)
        digits++;
    Symbol *number = hyi_intern(ctx, digits, (size_t)(end - digits));
    if (!reader->labels)
        reader->labels = hyi_table_new(ctx);
    DatumLabel *label = hyi_table_get(reader->labels, number);

    if (*end == '#') {
        if (!label)
            hyi_misread(lexer, lexer->at, NULL, "the label #%.20s# is not defined", number->text);
        lexer->at = end + 1;
        return resolve_label(ctx, label);
    }
    if (label)
        hyi_misread(lexer, lexer->at, NULL, "the label #%.20s= is defined twice", number->text);
    label = NEW_CLEARED(ctx, T_PRIVATE, DatumLabel);
    hyi_table_put(ctx, reader->labels, number, label);
    open_nest(reader, NEST_LABEL, (size_t)(end + 1 - lexer->at));
    add_to_nest(reader, label);
    return NULL;
}

static bool takes_data_flags(const void *value)
{
    Type type = type_of(value);

    return type == T_PAIR || type == T_VECTOR || type == T_STRING || type == T_BYTEVECTOR;
}

void hyi_define_label(Reader *reader, DatumLabel *label, Value datum)
{
    if (datum == label)
        hyi_misread(&reader->lexer, reader->nest.opening, NULL, "this label names only itself");
    if (takes_data_flags(datum))
        set_flag(datum, LABELLED);
    label->datum = datum;
}

void hyi_end_labels(Reader *reader)
{
    Context *ctx = reader->lexer.ctx;

    for (; reader->unresolved != V_NIL; reader->unresolved = cdr(reader->unresolved)) {
        Value holder = car(reader->unresolved);
        if (is_pair(holder)) {
            set_car(holder, resolve_label(ctx, car(holder)));
            set_cdr(holder, resolve_label(ctx, cdr(holder)));
            continue;
        }
        Array *vector = holder;
        for (size_t i = 0; i < vector->length; i++)
            vector->items[i] = resolve_label(ctx, vector->items[i]);
    }
    reader->labels = NULL;
}
