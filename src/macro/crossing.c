/* crossing.c: wrapping and unwrapping, aliases, and the primitives for a host's evaluator. */
#include "macro/crossing.h"

#include "base/text.h"
#include "core/system.h"
#include "eval/eval.h"
#include "eval/store.h"
#include "macro/call.h"
#include "syntax/map.h"

/* ---- Aliases ---- */

/*
 * The library cannot see when the host lets go of a symbol. So the aliases come in two generations,
 * and the older is forgotten when the newer is full.
 */
typedef struct Aliases {
    Header header;
    Table *newer, *older; /* from an alias to its Wrapped */
    size_t count;
} Aliases;
TRACED_THROUGH(Aliases, older);

enum { ALIASES_IN_GENERATION = 1 << 14 };

Value hyi_aliased(const Context *ctx, const Symbol *symbol)
{
    const Aliases *aliases = ctx->macro->aliases;
    Value wrapped = aliases ? hyi_table_get(aliases->newer, symbol) : NULL;

    return wrapped || !aliases ? wrapped : hyi_table_get(aliases->older, symbol);
}

static void make_room_for_aliases(Context *ctx, const Call *call)
{
    const Aliases *old = ctx->macro->aliases;

    if (old && (call->outer || old->newer->count < ALIASES_IN_GENERATION))
        return; /* those of a call that is running must stay */
    Aliases *aliases = NEW(ctx, T_PRIVATE, Aliases);
    *aliases = (Aliases){aliases->header, hyi_table_new(ctx), old ? old->newer : hyi_table_new(ctx),
                         old ? old->count : 0};
    ctx->macro->aliases = aliases;
}

/* Enter the identifier under its bare symbol; or #f, if the use has two names of that spelling. */
static bool note_spelling(Context *ctx, Value leaf, void *names)
{
    Binding *known = is_identifier(leaf) ? hyi_own_binding(names, symbol_of(leaf), NULL) : NULL;

    if (known && known->meaning != V_FALSE && mark_of(known->meaning) != mark_of(leaf))
        known->meaning = V_FALSE;
    else if (!known && is_identifier(leaf))
        hyi_enter_name(ctx, names, symbol_of(leaf), NULL, leaf);
    return false;
}

/*
 * A macro must recognise a word such as `else` even if another macro inserted it. So an identifier
 * is its own alias if it is alone with its spelling, and means what the user's would.
 */
static bool is_plain_word(Context *ctx, const Call *call, Value identifier)
{
    const Binding *alone = hyi_own_binding(call->crossing, symbol_of(identifier), NULL);

    return alone && alone->meaning != V_FALSE && mark_of(alone->meaning) == mark_of(identifier) &&
           denotation(ctx, identifier, call->scope) ==
               denotation(ctx, new_identifier(ctx, symbol_of(identifier), source_mark(ctx), 0),
                          call->scope);
}

static Symbol *new_alias(Context *ctx, Value identifier)
{
    Aliases *aliases = ctx->macro->aliases;
    Symbol *alias =
        hyi_symbol(ctx, hyi_format(ctx, "%s~a%zu", spelling(identifier), ++aliases->count));
    hyi_table_put(ctx, aliases->newer, alias, wrap(ctx, identifier, NULL));
    return alias;
}

static Symbol *alias_of(Context *ctx, const Call *call, Value identifier)
{
    Symbol *symbol = symbol_of(identifier);
    const Binding *known = hyi_own_binding(call->crossing, symbol, mark_of(identifier));

    if (known)
        return known->meaning;
    Symbol *alias = is_plain_word(ctx, call, identifier) ? symbol : new_alias(ctx, identifier);
    return hyi_enter_name(ctx, call->crossing, symbol, mark_of(identifier), alias)->meaning;
}

/* The identifier of the running call that went out as its own `symbol`, or else that symbol. */
static Value spelled_identifier(const Context *ctx, Symbol *symbol)
{
    const Scope *names = ctx->macro->call ? ctx->macro->call->crossing : NULL;
    const Binding *alone = names ? hyi_own_binding(names, symbol, NULL) : NULL;

    if (!alone || alone->meaning == V_FALSE)
        return symbol;
    const Binding *alias = hyi_own_binding(names, symbol, mark_of(alone->meaning));
    return alias && alias->meaning == symbol ? alone->meaning : symbol;
}

/* ---- Outward ---- */

/* What stands for the running call: a scope inside that of the use, as a table of its aliases. */
static Scope *crossing_call(Context *ctx)
{
    Call *call = ctx->macro->call;

    if (!call || call->crossing)
        return call ? call->crossing : NULL;
    Scope *names = new_scope(ctx, call->scope);
    if (has_flag(call, CALL_SEES_SYMBOLS))
        make_room_for_aliases(ctx, call);
    if (has_flag(call, CALL_WRITES_AS_USER))
        hyi_any_leaf(ctx, call->form, note_spelling, names);
    return call->crossing = names;
}

static Value leaf_to_host(Context *ctx, Value leaf, void *data)
{
    Scope *crossing = crossing_call(ctx);

    (void)data;
    if (is_identifier(leaf) && crossing && has_flag(ctx->macro->call, CALL_SEES_SYMBOLS))
        return alias_of(ctx, ctx->macro->call, leaf);
    return hyi_wrap_leaf(ctx, leaf, crossing);
}

Value hyi_to_host(Context *ctx, Value value)
{
    return hyi_map(ctx, value, &(Mapping){.leaf = leaf_to_host, .flags = FROZEN});
}

/* Keeps hyi_to_host() from copying a pair or a vector. */
static Value wrap_whole(Context *ctx, Value syntax)
{
    return is_compound(syntax) ? wrap(ctx, syntax, crossing_call(ctx)) : syntax;
}

Value hyi_argument_to_host(Context *ctx, Value argument, Value procedure)
{
    const Call *call = ctx->macro->call;
    bool is_use = call && call->form == argument && call->keyword->data == procedure;

    return hyi_to_host(ctx, is_use ? wrap_whole(ctx, argument) : argument);
}

/* ---- Inward ---- */

/* Input that the host has kept from another call must mean what it did there: see eval/store.h. */
static Value unwrap_leaf(Context *ctx, Value leaf, void *data)
{
    const Wrapped *wrapped = leaf;

    (void)data;
    if (!is_wrapped(leaf))
        return leaf;
    if (!wrapped->call || wrapped->call == crossing_call(ctx))
        return wrapped->content;
    return hyi_close_over(ctx, wrapped->content, wrapped->call->parent);
}

static Value argument_leaf(Context *ctx, Value leaf, void *data)
{
    return is_identifier(leaf) ? symbol_of(leaf) : unwrap_leaf(ctx, leaf, data);
}

Value hyi_argument_from_host(Context *ctx, Value value)
{
    return hyi_map(ctx, value, &(Mapping){.leaf = argument_leaf});
}

static Value result_leaf(Context *ctx, Value leaf, void *data)
{
    return is_identifier(leaf) ? spelled_identifier(ctx, symbol_of(leaf))
                               : unwrap_leaf(ctx, leaf, data);
}

Value hyi_result_from_host(Context *ctx, Value result)
{
    return hyi_map(ctx, result, &(Mapping){.leaf = result_leaf});
}

Value hyi_unwrap_forms(Context *ctx, Value forms)
{
    return hyi_map(ctx, forms, &(Mapping){.leaf = unwrap_leaf, .shared = SETTLED});
}

/* ---- Primitives. Their arguments arrive unwrapped, and their results go to hyi_to_host(). ---- */

/* (%library-procedure name) */
static Value library_procedure(Context *ctx, size_t count, Value *arguments)
{
    Symbol *name = expect_type(ctx, arguments[0], T_SYMBOL, "a symbol");
    Variable *variable = hyi_system_variable(ctx, name);
    Value known = variable->global->value;

    (void)count;
    return known ? known : hyi_evaluate(ctx, new_reference(ctx, 0, variable));
}

static Value wrap_argument(Context *ctx, size_t count, Value *arguments)
{
    (void)count;
    return wrap_whole(ctx, arguments[0]);
}

/* (%value-in-host thunk) has the evaluator call the thunk, as its value need not be a copy. */
static Value value_in_host(Context *ctx, size_t count, Value *arguments)
{
    Node *call = new_node(ctx, HY_CORE_CALL, 0, NULL, 1);

    (void)count;
    if (!host_evaluates(ctx))
        hyi_raise_assertion(ctx, "the host has no evaluator", NULL);
    call->children[0] = new_constant(ctx, 0, arguments[0]);
    Unit *unit = hyi_new_unit(ctx, UNIT_SCRIPT, DIALECT_SCRIPT);
    return wrap(ctx, ctx->upcalls.evaluate_in_host(ctx, unit, call), NULL);
}

/* (%open-wrapped syntax all?) opens a vector, a pair or all pairs of a list. Otherwise it is #f. */
static Value open_wrapped(Context *ctx, size_t count, Value *arguments)
{
    Value syntax = arguments[0], tail;
    ListBuilder list = EMPTY_LIST;

    (void)count;
    if (is_vector(syntax)) {
        const Array *vector = syntax;
        Array *opened = new_array(ctx, T_VECTOR, vector->length, NULL);
        for (size_t i = 0; i < vector->length; i++)
            opened->items[i] = wrap_whole(ctx, vector->items[i]);
        return opened;
    }
    if (!is_pair(syntax))
        return V_FALSE;
    size_t length = arguments[1] == V_FALSE ? 1 : hyi_count_pairs(ctx, syntax, &tail);
    if (length == NOT_A_LIST)
        hyi_raise_wrong_type(ctx, "a list that ends", syntax);
    for (; length > 0; length--, syntax = cdr(syntax))
        append_item(ctx, &list, wrap_whole(ctx, car(syntax)));
    return end_list(&list, wrap_whole(ctx, syntax));
}

/* (%match-wrapped pattern syntax) gives the list (matches? slot ...). */
static Value match_wrapped(Context *ctx, size_t count, Value *arguments)
{
    const Pattern *pattern = expect_type(ctx, arguments[0], T_PATTERN, "a pattern");
    bool matches = hyi_match_in_use(ctx, pattern, arguments[1]) != NULL;
    Value slots = V_NIL;

    for (count = pattern->slot_count; count > 0; count--)
        slots = cons(ctx, matches ? wrap_whole(ctx, pop(ctx)) : V_FALSE, slots);
    return cons(ctx, boolean(matches), slots);
}

const PrimitiveSpec hyi_crossing_primitives[] = {
    {"%library-procedure", library_procedure, 1, 1, 0}, {"%wrap", wrap_argument, 1, 1, 0},
    {"%value-in-host", value_in_host, 1, 1, 0},         {"%open-wrapped", open_wrapped, 2, 2, 0},
    {"%match-wrapped", match_wrapped, 2, 2, 0},         {0},
};
