/* unwrap.c: taking the wrappers of syntactic closures out of a constant. */
#include "expand/unwrap.h"

#include "base/list.h"
#include "syntax/map.h"

static bool is_wrappers_keyword(Context *ctx, Value leaf, void *data)
{
    (void)ctx, (void)data;
    return is_identifier(leaf) && has_flag(leaf, INSERTED) &&
           hyi_symbol_is(symbol_of(leaf), "%with-free-names");
}

static Value keep_leaf(Context *ctx, Value leaf, void *data)
{
    (void)ctx, (void)data;
    return leaf;
}

/* Unwrap what `slot` holds, and push it unless it has been `seen`. */
static void unwrap_slot(Context *ctx, Table *seen, Value *slot)
{
    while (is_pair(*slot) && is_wrappers_keyword(ctx, car(*slot), NULL) &&
           list_length(ctx, *slot) == 3) {
        spend(ctx, 1);
        *slot = caddr(*slot);
    }
    if (is_compound(*slot) && !hyi_table_get(seen, *slot)) {
        hyi_table_put(ctx, seen, *slot, V_TRUE);
        push(ctx, *slot);
    }
}

Value hyi_unwrap_closures(Context *ctx, Value constant)
{
    if (!is_compound(constant) || !hyi_any_leaf(ctx, constant, is_wrappers_keyword, NULL))
        return constant;
    Value copy = hyi_map(ctx, constant, &(Mapping){.leaf = keep_leaf, .flags = FROZEN | SETTLED});
    Table *seen = hyi_table_new(ctx);
    size_t base = ctx->stack.top;

    for (unwrap_slot(ctx, seen, &copy); ctx->stack.top > base;) {
        size_t count;
        Value *slots = traced_fields(pop(ctx), &count);

        while (count-- > 0)
            unwrap_slot(ctx, seen, &slots[count]);
    }
    return copy;
}
