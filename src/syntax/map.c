/*
 * map.c: copying a tree with other leaves.
 *
 * Nearly all input is a tree, so the first attempt keeps no record of what it has seen. It gives up
 * at a datum label, or once it has met more pairs than the heap can hold.
 */
#include "syntax/map.h"

typedef struct Copier {
    Context *ctx;
    const Mapping *mapping;
    Table *copies; /* NULL in the first attempt */
    size_t budget;
    const Memo *memo; /* or NULL */
} Copier;

static inline Header inherited_bits(const void *old)
{
    return (header_of(old) & (INSERTED | LABELLED)) | position_bits(old);
}

static inline Value copy_pair(Context *ctx, Value old, unsigned flags)
{
    return cons_with(ctx, flags | inherited_bits(old), car(old), cdr(old));
}

static Value copy_shell(Context *ctx, Value old, unsigned flags)
{
    if (is_pair(old))
        return copy_pair(ctx, old, flags);
    const Array *vector = old;
    Array *copy = new_unfilled_array(ctx, T_VECTOR, vector->length);
    copy->header |= flags | inherited_bits(old);
    for (size_t i = 0; i < vector->length; i++)
        copy->items[i] = vector->items[i];
    return copy;
}

/* NULL if it is forgotten. */
static Value original_of(const Context *ctx, Value view)
{
    const Table *vectors = ctx->syntax->viewed_vectors;

    if (is_pair(view))
        return ((View *)view)->original;
    return vectors ? hyi_table_get(vectors, view) : NULL;
}

/* What stands for `old`. A new pair or vector still has the old contents, and is pushed. */
static NOINLINE Value copy_structure(Copier *copier, Value old)
{
    Context *ctx = copier->ctx;
    const Mapping *mapping = copier->mapping;
    const Memo *memo = copier->memo;
    Value copy = has_flag(old, VIEW) && mapping->undoes_views ? original_of(ctx, old) : NULL;

    if (!copy && memo)
        copy = hyi_table_get(memo->known, old);
    if (copy)
        return copy;
    if (copier->copies && (copy = hyi_table_get(copier->copies, old)) != NULL) {
        set_flag(copy, LABELLED);
        return copy;
    }
    size_t cost = is_pair(old) ? 1 : ((Array *)old)->length / 3 + 1;
    if (!copier->copies) {
        copier->budget =
            has_flag(old, LABELLED) || cost > copier->budget ? 0 : copier->budget - cost;
        if (copier->budget == 0)
            return old;
    }
    copy = copy_shell(ctx, old, mapping->flags);
    if (copier->copies && !(memo && memo->remember(ctx, memo, old, copy)))
        hyi_table_put(ctx, copier->copies, old, copy);
    push(ctx, copy);
    return copy;
}

static inline Value copy_value(Copier *copier, Value old)
{
    const Mapping *mapping = copier->mapping;
    Type type = type_of(old);

    if (type == T_IMMEDIATE || ((type == T_PAIR || type == T_VECTOR || type == T_IDENTIFIER) &&
                                has_flag(old, mapping->shared)))
        return old;
    if (type == T_PAIR || type == T_VECTOR)
        return copy_structure(copier, old);
    return mapping->leaf(copier->ctx, old, mapping->data);
}

/* Give a new pair its own contents. In the first attempt, go on along a list of leaves at once. */
static inline void copy_contents(Copier *copier, Value shell)
{
    const Mapping *mapping = copier->mapping;
    unsigned special = mapping->shared | LABELLED | VIEW;

    for (Value next; !copier->copies && copier->budget > 1; shell = cdr(shell), copier->budget--) {
        if (is_compound(car(shell)) || !is_pair(next = cdr(shell)) || has_flag(next, special))
            break;
        set_car(shell, copy_value(copier, car(shell)));
        set_cdr(shell, copy_pair(copier->ctx, next, mapping->flags));
    }
    set_cdr(shell, copy_value(copier, cdr(shell)));
    set_car(shell, copy_value(copier, car(shell)));
}

/* NULL if the budget ran out. */
static Value copy_tree(Copier *copier, Value tree)
{
    Context *ctx = copier->ctx;
    size_t base = ctx->stack.top;
    Value root = copy_value(copier, tree);

    while (ctx->stack.top > base && copier->budget > 0) {
        Value shell = pop(ctx);
        if (is_pair(shell)) {
            copy_contents(copier, shell);
            continue;
        }
        Array *vector = shell;
        for (size_t i = vector->length; i-- > 0 && copier->budget > 0;)
            vector->items[i] = copy_value(copier, vector->items[i]);
    }
    ctx->stack.top = base;
    return copier->budget > 0 ? root : NULL;
}

Value hyi_map_small(Context *ctx, Value tree, const Mapping *mapping, size_t pairs)
{
    Copier copier = {ctx, mapping, NULL, pairs, NULL};
    Value copy = copy_tree(&copier, tree);

    spend(ctx, copy ? 1 + pairs - copier.budget : 1);
    return copy;
}

Value hyi_map_with_memo(Context *ctx, Value tree, const Mapping *mapping, const Memo *memo)
{
    return copy_tree(&(Copier){ctx, mapping, hyi_table_new(ctx), 1, memo}, tree);
}

Value hyi_map(Context *ctx, Value tree, const Mapping *mapping)
{
    enum { LARGEST_BUDGET = 1 << 21 }; /* so that a failed attempt wastes little memory */
    size_t pairs = ctx->memory / sizeof(Pair);
    size_t budget = pairs < LARGEST_BUDGET ? pairs : LARGEST_BUDGET;
    Value copy = hyi_map_small(ctx, tree, mapping, budget);

    return copy ? copy : hyi_map_with_memo(ctx, tree, mapping, NULL);
}

typedef struct LeafSearch {
    bool (*test)(Context *ctx, Value leaf, void *data);
    void *data;
    bool found;
} LeafSearch;

static Value test_leaf(Context *ctx, Value leaf, void *data)
{
    LeafSearch *search = data;

    search->found = search->found || search->test(ctx, leaf, search->data);
    return leaf;
}

bool hyi_any_leaf(Context *ctx, Value tree, bool (*test)(Context *ctx, Value leaf, void *data),
                  void *data)
{
    LeafSearch search = {test, data, false};

    hyi_map(ctx, tree, &(Mapping){.leaf = test_leaf, .data = &search});
    return search.found;
}

static Value strip_leaf(Context *ctx, Value leaf, void *data)
{
    (void)ctx, (void)data;
    return plain_atom(leaf);
}

Mapping hyi_stripping(unsigned flags)
{
    return (Mapping){.leaf = strip_leaf, .flags = flags};
}

Value hyi_strip(Context *ctx, Value syntax, unsigned flags)
{
    Mapping mapping = hyi_stripping(flags);

    return hyi_map(ctx, syntax, &mapping);
}

Value hyi_remark_leaf(Context *ctx, Value leaf, void *mark)
{
    Value name = plain_atom(leaf);

    return is_symbol(name) ? new_identifier(ctx, name, mark, position_of(leaf)) : leaf;
}

static Value identifier_for_symbol(Context *ctx, Value leaf, void *mark)
{
    return is_symbol(leaf) ? new_identifier(ctx, leaf, mark, 0) : leaf;
}

/* The result is not SETTLED, as the datum may hold pending identifiers. */
Mapping hyi_marking(Mark *mark)
{
    return (Mapping){.leaf = identifier_for_symbol,
                     .data = mark,
                     .shared = SETTLED,
                     .flags = FROZEN,
                     .undoes_views = !mark->parent};
}

Value hyi_to_syntax(Context *ctx, Value datum, Mark *mark)
{
    Mapping mapping = hyi_marking(mark);

    return hyi_map(ctx, datum, &mapping);
}
