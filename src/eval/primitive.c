/* primitive.c: procedures in C, and the checks and errors that they share. */
#include "eval/primitive.h"

#include <stdio.h>
#include <string.h>

#include "base/list.h"
#include "core/system.h"
#include "eval/machine.h"
#include "syntax/convert.h"
#include "syntax/writer.h"

const PrimitiveSpec *hyi_find_spec(const PrimitiveSpec *const *tables, const char *name)
{
    for (; *tables; tables++)
        for (const PrimitiveSpec *spec = *tables; spec->name; spec++)
            if (spec->name[0] == name[0] && strcmp(spec->name, name) == 0)
                return spec;
    return NULL;
}

Value hyi_new_primitive(Context *ctx, const PrimitiveSpec *spec, Value data)
{
    Primitive *primitive = NEW(ctx, T_PRIMITIVE, Primitive);

    primitive->data = data;
    primitive->spec = spec;
    return primitive;
}

Value hyi_primitive_data(const Context *ctx)
{
    return ((const Primitive *)ctx->eval->primitive)->data;
}

Value hyi_values(Context *ctx, size_t count, const Value *values)
{
    if (count == 1)
        return values[0];
    Array *array = new_array(ctx, T_VALUES, count, NULL);

    for (size_t i = 0; i < count; i++)
        array->items[i] = values[i];
    return array;
}

/* The failure has the whole message, so an error that nothing handles loads no Scheme code. */
_Noreturn void hyi_raise_fault(Context *ctx, const char *kind, const char *who, const char *message,
                               Value irritant)
{
    EvalState *machine = ctx->eval;
    const char *shown = irritant ? hyi_show(ctx, irritant) : "";
    Value fault = irritant ? cons(ctx, irritant, V_NIL) : V_NIL;

    fault = cons(ctx, hyi_string_from_utf8(ctx, message, strlen(message)), fault);
    fault = cons(ctx, who ? hyi_symbol(ctx, who) : V_FALSE, fault);
    machine->fault = cons(ctx, hyi_symbol(ctx, kind), fault);
    machine->fault_serial = ctx->failure.serial + 1;
    hyi_fail(ctx, HY_ERR_EVAL, NULL, "%s%s%s%s%s", who ? who : "", who ? ": " : "", message,
             irritant ? " " : "", shown);
}

static const char *running_name(const Context *ctx)
{
    return hyi_public_name(((const Primitive *)ctx->eval->primitive)->spec->name);
}

_Noreturn void hyi_raise_assertion(Context *ctx, const char *message, Value irritant)
{
    hyi_raise_fault(ctx, "assertion", running_name(ctx), message, irritant);
}

_Noreturn void hyi_raise_restriction(Context *ctx, const char *message, Value irritant)
{
    hyi_raise_fault(ctx, "restriction", running_name(ctx), message, irritant);
}

_Noreturn void hyi_raise_wrong_type(Context *ctx, const char *expected, Value argument)
{
    const char *message = hyi_format(ctx, "expected %s, but got", expected);

    hyi_raise_assertion(ctx, message, argument);
}

size_t hyi_expect_index(Context *ctx, Value argument, size_t most)
{
    char expected[64];

    if (is_fixnum(argument) && fixnum_value(argument) >= 0 && fixnum_size(argument) <= most)
        return fixnum_size(argument);
    if (most >= LONGEST_OBJECT)
        hyi_raise_wrong_type(ctx, "a count or an index", argument);
    snprintf(expected, sizeof expected, "an exact integer from 0 to %zu", most);
    hyi_raise_wrong_type(ctx, expected, argument);
}

size_t hyi_expect_list(Context *ctx, Value argument)
{
    size_t length = list_length(ctx, argument);

    if (length == NOT_A_LIST)
        hyi_raise_wrong_type(ctx, "a proper list", argument);
    spend(ctx, length / 4);
    return length;
}

void hyi_expect_mutable(Context *ctx, Value object)
{
    if (has_flag(object, FROZEN))
        hyi_raise_assertion(ctx, "cannot change the constant", object);
    hyi_note_changed_datum(ctx, object);
}

Range hyi_expect_range(Context *ctx, size_t count, const Value *arguments, size_t first,
                       size_t length)
{
    size_t end = count > first + 1 ? hyi_expect_index(ctx, arguments[first + 1], length) : length;

    return (Range){count > first ? hyi_expect_index(ctx, arguments[first], end) : 0, end};
}
