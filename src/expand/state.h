/* state.h: this folder's part of a context, as ctx->expand. */
#ifndef HY_EXPAND_STATE_H
#define HY_EXPAND_STATE_H

#include "base/value.h"

typedef struct ExpandState {
    Header header;
    struct Change *undo;   /* the latest change to take back if the call fails: see undo.h */
    struct Clock *clock;   /* see toplevel/history.c; NULL at first */
    struct Spaces *spaces; /* the host's namespaces; NULL if it has none */
    uint64_t body_count;   /* the bodies begun so far */
    /* For the observer: the rule that matched the latest use, counting from 1, and its position. */
    size_t rule;
    Position rule_place;
    bool has_wrappers; /* a constant may hold one: see unwrap.h */
} ExpandState;
TRACED_THROUGH(ExpandState, spaces);

#endif
