/* inspect.c: taking syntax apart for the host. */
#include "api/env.h"
#include "api/procedure.h"
#include "base/source.h"
#include "number/number.h"
#include "syntax/extent.h"
#include "syntax/identifier.h"
#include "syntax/writer.h"

hy_type hy_type_of(const hy_syntax *syntax)
{
    const void *value = syntax;
    int64_t integer;

    if (!value)
        return HY_OTHER;
    if (is_number(value))
        return is_flonum(value) ? HY_REAL : hyi_to_int64(value, &integer) ? HY_INTEGER : HY_NUMBER;
    if (is_character(value))
        return HY_CHARACTER;
    if (value == V_TRUE || value == V_FALSE)
        return HY_BOOLEAN;
    switch (type_of(value)) {
    case T_PAIR:
        return HY_PAIR;
    case T_IDENTIFIER:
    case T_SYMBOL:
        return HY_SYMBOL;
    case T_VECTOR:
        return HY_VECTOR;
    case T_STRING:
        return HY_STRING;
    case T_BYTEVECTOR:
        return HY_BYTEVECTOR;
    case T_OPAQUE:
        return HY_OPAQUE;
    case T_PRIMITIVE:
    case T_CLOSURE:
        return HY_PROCEDURE;
    case T_WRAPPED:
        return HY_WRAPPED;
    default:
        return value == V_NIL ? HY_NULL : value == V_UNSPECIFIED ? HY_UNSPECIFIED : HY_OTHER;
    }
}

hy_syntax *hy_car(const hy_syntax *pair)
{
    return pair && is_pair(pair) ? car(pair) : NULL;
}

hy_syntax *hy_cdr(const hy_syntax *pair)
{
    return pair && is_pair(pair) ? cdr(pair) : NULL;
}

size_t hy_item_count(const hy_syntax *vector)
{
    return vector && is_vector(vector) ? ((const Array *)vector)->length : 0;
}

hy_syntax *hy_item(const hy_syntax *vector, size_t index)
{
    return index < hy_item_count(vector) ? ((const Array *)vector)->items[index] : NULL;
}

int64_t hy_to_integer(const hy_syntax *syntax)
{
    int64_t integer;

    if (is_character(syntax))
        return character_code(syntax);
    return syntax && hyi_to_int64(syntax, &integer) ? integer : syntax == V_TRUE;
}

double hy_to_real(const hy_syntax *syntax)
{
    return syntax && is_flonum(syntax) ? flonum_value(syntax) : 0;
}

void *hy_to_pointer(const hy_syntax *syntax)
{
    if (!syntax)
        return NULL;
    return has_type(syntax, T_OPAQUE) ? ((const Opaque *)syntax)->pointer
                                      : hyi_host_procedure_data(syntax);
}

static Bytes *written_form(Context *ctx, Value value)
{
    Buffer *out = hyi_buffer_new(ctx);

    hyi_write(ctx, out, value, (Style){NOTATION_R7RS, LABEL_CYCLES, false});
    return hyi_new_bytes(ctx, T_PRIVATE, out->store->data, out->length);
}

Bytes *hyi_contents_of(Context *ctx, Value value)
{
    value = plain_atom(value);
    if (is_symbol(value))
        return hyi_new_bytes(ctx, T_PRIVATE, ((Symbol *)value)->text, symbol_length(value));
    if (is_string(value))
        return hyi_string_to_utf8(ctx, value);
    if (is_number(value))
        return written_form(ctx, value);
    if (!has_type(value, T_BYTEVECTOR))
        hyi_fail(ctx, HY_ERR_USAGE, value, "%s is not a symbol, string, bytevector or number",
                 hyi_show(ctx, value));
    return value;
}

const char *hy_text(hy_context *ctx, const hy_syntax *syntax, size_t *length)
{
    if (length)
        *length = 0;
    GUARD(ctx, guard, NULL);
    Bytes *contents = hyi_contents_of(ctx, hyi_need_handle(ctx, syntax, SYNTAX_HANDLE));
    const char *text = hand_out_text(ctx, &guard, contents);
    if (length)
        *length = contents->length;
    return text;
}

const char *hy_write(hy_context *ctx, const hy_syntax *syntax)
{
    GUARD(ctx, guard, NULL);
    return hand_out_text(ctx, &guard,
                         written_form(ctx, hyi_need_handle(ctx, syntax, SYNTAX_HANDLE)));
}

const hy_position *hyi_position_of_handle(Context *ctx, const void *handle, unsigned types)
{
    GUARD(ctx, guard, NULL);
    Position place = position_of(hyi_need_handle(ctx, handle, types));
    hy_position position = hyi_locate(ctx, place);
    Bytes *copy = hyi_new_bytes(ctx, T_PRIVATE, &position, sizeof position);

    set_position(copy, place); /* which keeps the file's name alive */
    return (const void *)hand_out_text(ctx, &guard, copy);
}

const hy_position *hy_syntax_position(hy_context *ctx, const hy_syntax *syntax)
{
    return hyi_position_of_handle(ctx, syntax, SYNTAX_HANDLE);
}

const hy_origin *hy_origin_of(hy_context *ctx, const void *handle)
{
    GUARD(ctx, guard, NULL);
    Value object = hyi_node_at_call(ctx, handle);
    if (!object)
        object = hyi_need_handle(ctx, handle, SYNTAX_HANDLE | CORE_HANDLE | VARIABLE_HANDLE);
    Position place = has_type(object, T_NODE) ? node_place(object) : position_of(object);
    bool is_inserted = place && type_of(object) < T_PRIMITIVE && has_flag(object, INSERTED);
    hy_origin origin = {hyi_range_at(ctx, exact_position(place)),
                        hyi_range_at(ctx, is_inserted ? place : template_in(place))};
    Bytes *copy = hyi_new_bytes(ctx, T_PRIVATE, &origin, sizeof origin);

    hyi_hand_out(ctx, &guard, cons(ctx, copy, object)); /* which keeps the files' names alive */
    return (const void *)copy->data;
}
