/* unwrap.h: constants that hold a syntactic closure with free names. */
#ifndef HY_EXPAND_UNWRAP_H
#define HY_EXPAND_UNWRAP_H

#include "base/context.h"

/* Such a closure is (%with-free-names names form): see macro/closure.c. Each becomes its form. */
Value hyi_unwrap_closures(Context *ctx, Value constant);

#endif
