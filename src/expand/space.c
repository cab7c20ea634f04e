/* space.c: qualified symbols, and which namespace a name is in. */
#include "expand/space.h"

#include "emit/state.h"
#include "expand/builtin.h"
#include "expand/state.h"
#include "syntax/spelling.h"
#include "syntax/writer.h"

/* ---- Declaring ---- */

static void name_space(Context *ctx, Spaces *spaces, Value name, size_t space)
{
    if (hyi_table_get(spaces->numbers, symbol_of(name)))
        hyi_fail(ctx, HY_ERR_TARGET, name, "the namespace %s is declared twice", spelling(name));
    if (space > UINT16_MAX)
        hyi_fail(ctx, HY_ERR_TARGET, name, "a host can have at most %d namespaces", UINT16_MAX);
    hyi_table_put(ctx, spaces->numbers, symbol_of(name), fixnum((intptr_t)space));
}

static void read_space_option(Context *ctx, Spaces *spaces, Value option)
{
    size_t length = list_length(ctx, option);

    if (length == 2 && begins_with(option, "operator"))
        spaces->operators = ctx->emit->operator_space =
            hyi_space_called(ctx, cadr(option), HY_ERR_TARGET);
    else if (length == 2 && begins_with(option, "define"))
        spaces->procedures = hyi_space_called(ctx, cadr(option), HY_ERR_TARGET);
    else if (length == 2 && begins_with(option, "lambda") && is_identifier(cadr(option)))
        name_space(ctx, spaces, cadr(option), 0);
    else if (length != NOT_A_LIST && begins_with(option, "local"))
        for (Value rest = cdr(option); rest != V_NIL; rest = cdr(rest))
            hyi_table_put(ctx, spaces->local,
                          fixnum(hyi_space_called(ctx, car(rest), HY_ERR_TARGET)), V_TRUE);
    else
        hyi_fail(ctx, HY_ERR_TARGET, option,
                 "expected (operator name), (define name), (lambda name) or (local name ...) "
                 "after the names of the namespaces, but found %s",
                 hyi_show(ctx, option));
}

void hyi_declare_spaces(Context *ctx, Value clause)
{
    Spaces *spaces = NEW_CLEARED(ctx, T_PRIVATE, Spaces);
    size_t base = ctx->stack.top;
    Value rest = cdr(clause);

    if (host_spaces(ctx))
        hyi_fail(ctx, HY_ERR_TARGET, clause, "the namespaces must be declared in one clause");
    spaces->origins = hyi_table_new(ctx);
    spaces->numbers = hyi_table_new(ctx);
    spaces->local = hyi_table_new(ctx);
    for (; rest != V_NIL && is_identifier(car(rest)); rest = cdr(rest)) {
        push(ctx, symbol_of(car(rest)));
        name_space(ctx, spaces, car(rest), ctx->stack.top - base);
    }
    spaces->symbols = new_array(ctx, T_PRIVATE, ctx->stack.top - base, NULL);
    for (size_t i = 0; i < spaces->symbols->length; i++)
        spaces->symbols->items[i] = hyi_table_new(ctx);
    ctx->emit->space_names = hyi_pop_array(ctx, T_PRIVATE, base);
    ctx->emit->operator_space = 0;
    ctx->expand->spaces = spaces;
    for (; rest != V_NIL; rest = cdr(rest))
        read_space_option(ctx, spaces, car(rest));
}

unsigned hyi_space_called(Context *ctx, Value name, hy_status status)
{
    const Spaces *spaces = host_spaces(ctx);
    Value space = spaces ? hyi_table_get(spaces->numbers, plain_atom(name)) : NULL;

    if (!space)
        hyi_fail(ctx, status, name, "the host has no namespace %s", hyi_show(ctx, name));
    return (unsigned)fixnum_size(space);
}

/* ---- Qualified symbols ---- */

static Value origin_of_qualified(const Context *ctx, const Symbol *symbol)
{
    const Spaces *spaces = host_spaces(ctx);

    return spaces && has_flag(symbol, SYMBOL_UNINTERNED) ? hyi_table_get(spaces->origins, symbol)
                                                         : NULL;
}

unsigned hyi_space_of(const Context *ctx, const Symbol *symbol)
{
    Value origin = origin_of_qualified(ctx, symbol);

    return origin ? (unsigned)fixnum_size(cdr(origin)) : 0;
}

const char *hyi_space_name(const Context *ctx, const Symbol *symbol)
{
    const Array *names = ctx->emit->space_names;
    unsigned space = hyi_space_of(ctx, symbol);

    return space ? ((const Symbol *)names->items[space - 1])->text : NULL;
}

Symbol *hyi_qualify(Context *ctx, Symbol *symbol, unsigned space)
{
    Value origin = origin_of_qualified(ctx, symbol);

    symbol = origin ? car(origin) : symbol;
    if (space == 0)
        return symbol;
    Table *symbols = host_spaces(ctx)->symbols->items[space - 1];
    Symbol *qualified = hyi_table_get(symbols, symbol);
    if (!qualified) {
        qualified = hyi_uninterned(ctx, symbol->text, symbol_length(symbol));
        qualified->hash = symbol->hash + space;
        qualified->header |= header_of(symbol) & SYMBOL_GENERATED;
        hyi_table_put(ctx, host_spaces(ctx)->origins, qualified, cons(ctx, symbol, fixnum(space)));
        hyi_table_put(ctx, symbols, symbol, qualified);
    }
    return qualified;
}

Value hyi_in_space(Context *ctx, Value identifier, unsigned space)
{
    Symbol *qualified = hyi_qualify(ctx, symbol_of(identifier), space);

    if (qualified == symbol_of(identifier))
        return identifier;
    Identifier *copy = new_identifier(ctx, qualified, mark_of(identifier), 0);
    copy->header = header_of(identifier);
    return copy;
}

bool hyi_may_be_unknown(const Context *ctx, const Symbol *symbol)
{
    return !host_spaces(ctx) ||
           !hyi_table_get(host_spaces(ctx)->local, fixnum(hyi_space_of(ctx, symbol)));
}

/* ---- Operators ---- */

/* Built-in code is Scheme, and so is what its macros insert. */
static bool is_built_in_name(Context *ctx, Value identifier, const Scope *scope)
{
    return hyi_home(ctx, mark_of(identifier), scope)->unit->kind == UNIT_SYSTEM;
}

static Value name_in_host_code(Context *ctx, Value syntax, const Scope *scope, unsigned space)
{
    if (space == 0 || !is_identifier(syntax) || scope->stage > 0 ||
        is_built_in_name(ctx, syntax, scope))
        return syntax;
    return hyi_in_space(ctx, syntax, space);
}

Value hyi_operator_name(Context *ctx, Value syntax, const Scope *scope)
{
    return name_in_host_code(ctx, syntax, scope, operator_space(ctx));
}

Value hyi_procedure_name(Context *ctx, Value syntax, const Scope *scope)
{
    const Spaces *spaces = host_spaces(ctx);

    return name_in_host_code(ctx, syntax, scope, spaces ? spaces->procedures : 0);
}

unsigned hyi_symbolic_flag(Context *ctx, Value transformer, Scope *scope)
{
    static const char makers[][20] = {"identifier-syntax", "%symbol-macro"};
    const Binding *head =
        operator_space(ctx) && is_pair(transformer) ? resolve_head(ctx, transformer, scope) : NULL;

    for (size_t i = 0; head && i < COUNT_OF(makers); i++)
        if (head->meaning == hyi_system_meaning(ctx, hyi_symbol(ctx, makers[i])))
            return KEYWORD_SYMBOLIC;
    return 0;
}

static bool is_run_time_variable(const Binding *binding)
{
    return is_variable(binding->meaning) && ((const Variable *)binding->meaning)->stage == 0;
}

Binding *hyi_resolve_in_spaces(Context *ctx, Value identifier, Scope *scope, bool is_operator)
{
    if (scope->stage == 0)
        return resolve(ctx, is_operator ? hyi_operator_name(ctx, identifier, scope) : identifier,
                       scope);
    Binding *binding = hyi_resolve_locally(ctx, identifier, scope);
    if (binding && !is_run_time_variable(binding))
        return binding;
    if (!is_built_in_name(ctx, identifier, scope)) {
        binding = resolve(ctx, hyi_in_space(ctx, identifier, operator_space(ctx)), scope);
        if (binding && !has_flag(binding, BINDING_IMPLICIT))
            return binding;
    }
    return resolve(ctx, identifier, scope);
}

/* Other forms look for such a keyword by its plain name. */
static bool is_part_of_forms(const void *meaning)
{
    return has_type(meaning, T_KEYWORD) &&
           (has_flag(meaning, AUX_MASK << FLAG_SHIFT) || is_only_a_part(meaning));
}

Value hyi_place_built_ins(Context *ctx, Value exports)
{
    ListBuilder placed = EMPTY_LIST;

    if (operator_space(ctx) == 0)
        return exports;
    for (; exports != V_NIL; exports = cdr(exports)) {
        Value meaning = cdr(car(exports));
        append_item(ctx, &placed,
                    cons(ctx, hyi_qualify(ctx, car(car(exports)), operator_space(ctx)), meaning));
        if (is_part_of_forms(meaning))
            append_item(ctx, &placed, car(exports));
    }
    return placed.head;
}
