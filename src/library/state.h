/* state.h: this folder's part of a context, as ctx->library. */
#ifndef HY_LIBRARY_STATE_H
#define HY_LIBRARY_STATE_H

#include "base/value.h"

typedef struct LibraryState {
    Header header;
    struct Table *by_name;   /* from a list of exports to a table of it; each collection drops it */
    struct Table *known;     /* from a library's key to its Library */
    struct Table *synonyms;  /* from a key that no file has to the key that is taken for it */
    struct Table *sources;   /* from the Unit of a library of the host to that of its source */
    struct Table *finished;  /* as `known`, of those that a host's evaluator may have run */
    struct Top *interaction; /* what interaction-environment gives; NULL until it is asked for */
    struct Top *fallback;    /* the environment that serves libraries and programs, or NULL */
    Value paths;             /* the directories that the host added, the latest first */
    Value features;          /* likewise its features */
} LibraryState;
TRACED_THROUGH(LibraryState, features);

#endif
