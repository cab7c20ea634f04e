/* bindings.h: from the occurrences of names to the bindings that hy_check() lists. */
#ifndef HY_API_BINDINGS_H
#define HY_API_BINDINGS_H

#include "base/text.h"
#include "scope/check.h"

/* A binding, as far as it is known. */
typedef struct Listing {
    Header header; /* has the position of the binder, if there is one */
    Symbol *name;
    Value meaning;            /* its first */
    struct Listing *original; /* of which it is another name, or NULL */
    Value parts;              /* a list of NameParts */
    Buffer *references;       /* their positions */
    size_t serial;            /* in the order of making, and at the end its index */
    Appearance appearance;    /* of its binder; AS_REFERENCE if it has none */
    bool is_made, is_used;
} Listing;
TRACED_THROUGH(Listing, references);

/* A stretch of a made name, in bytes. It has the position of the text that it repeats. */
typedef struct NamePart {
    Header header;
    size_t offset, length;
} NamePart;
UNTRACED(NamePart);

/*
 * Set the bindings of `findings`, and warn of each unused variable in the file `own`, if any.
 * Returns an object that keeps alive all that they point to.
 */
Value hyi_list_bindings(Context *ctx, hy_findings *findings, const char *own);

/* The same for `listings`, which it sorts. `places` leads from a position to a listing there. */
Value hyi_publish_bindings(Context *ctx, hy_findings *findings, Array *listings,
                           const Table *places);

#endif
