/* map.h: copies of a tree with other leaves. Datum labels carry over, and cycles get them. */
#ifndef HY_SYNTAX_MAP_H
#define HY_SYNTAX_MAP_H

#include "base/table.h"
#include "syntax/identifier.h"

/*
 * A pair with the flag VIEW: a frozen copy of settled syntax, with symbols for some identifiers.
 * A vector has no room for its original, which ctx->syntax->viewed_vectors knows for a while.
 */
typedef struct View {
    Pair pair;
    Value original;
} View;
TRACED_THROUGH(View, original);

typedef struct Mapping {
    /* What stands for a leaf that is an object. It must not collect. */
    Value (*leaf)(Context *ctx, Value leaf, void *data);
    void *data;
    unsigned shared;   /* a pair, a vector or an identifier with one of these flags stays */
    unsigned flags;    /* of the new pairs and vectors, which keep the old ones' positions */
    bool undoes_views; /* a View gives its original */
} Mapping;

Value hyi_map(Context *ctx, Value tree, const Mapping *mapping);

/* The same, but NULL if the tree has a label, or more than about `pairs` to copy. */
Value hyi_map_small(Context *ctx, Value tree, const Mapping *mapping, size_t pairs);

/* Copies that outlast one mapping. */
typedef struct Memo {
    Table *known; /* from pairs and vectors to their copies */
    /* Is told of each new copy, which is still unfinished. Returns whether it has entered that. */
    bool (*remember)(Context *ctx, const struct Memo *memo, Value old, Value copy);
    void *data;
} Memo;

/* hyi_map() that shares what `memo` knows. */
Value hyi_map_with_memo(Context *ctx, Value tree, const Mapping *mapping, const Memo *memo);

/* Whether `test` holds of any leaf that is an object. */
bool hyi_any_leaf(Context *ctx, Value tree, bool (*test)(Context *ctx, Value leaf, void *data),
                  void *data);

/* syntax->datum. The new pairs and vectors get `flags`: FROZEN or 0. */
Mapping hyi_stripping(unsigned flags);
Value hyi_strip(Context *ctx, Value syntax, unsigned flags);

/* A leaf function that gives `mark` to every name, whether that is a symbol or an identifier. */
Value hyi_remark_leaf(Context *ctx, Value leaf, void *mark);

/* datum->syntax: each symbol becomes an identifier with `mark`; identifiers stay as they are. */
Mapping hyi_marking(Mark *mark);
Value hyi_to_syntax(Context *ctx, Value datum, Mark *mark);

#endif
