/* state.h: this folder's part of a context, as ctx->host. */
#ifndef HY_HOST_STATE_H
#define HY_HOST_STATE_H

#include "base/value.h"

typedef struct HostState {
    Header header;
    struct Table *forms; /* from the name of a form of the host to its Keyword; NULL for none */
    Value keywords;      /* of all forms, the latest first; a form has two if the standards do */
    struct Top *environment; /* the model for scripts and environments, or NULL */
    bool is_fixed;           /* an environment or a run has relied on the host's language */
} HostState;
TRACED_THROUGH(HostState, environment);

#endif
