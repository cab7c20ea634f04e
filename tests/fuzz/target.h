/* target.h: what the fuzz targets share. No context gets a loader, so input reaches no file. */
#ifndef FUZZ_TARGET_H
#define FUZZ_TARGET_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <libhygiene.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Its limits end a runaway input within milliseconds. */
static inline hy_context *open_limited(void)
{
    hy_context *ctx = hy_open(NULL, NULL);

    if (!ctx)
        abort();
    hy_set_limit(ctx, HY_LIMIT_WORK, 1000000);
    hy_set_limit(ctx, HY_LIMIT_MEMORY, 64 << 20);
    return ctx;
}

static inline void require(hy_context *ctx, bool holds, const char *claim)
{
    if (holds)
        return;
    fprintf(stderr, "It is false that %s. The last error:\n%s\n", claim,
            hy_last_error(ctx)->report);
    abort();
}

/* Returns `succeeded`. A failure must explain itself, and not blame the calls that we made. */
static inline bool check_call(hy_context *ctx, bool succeeded)
{
    if (succeeded)
        return true;
    const hy_error *error = hy_last_error(ctx);
    require(ctx, error->status != HY_OK && error->status != HY_ERR_USAGE, "the status fits");
    require(ctx, *error->report && !strchr(error->report, '\033'), "the report can be shown");
    return false;
}

/* The same for a call on forms that were read, where a fault of the program has a position. */
static inline bool check_placed_call(hy_context *ctx, bool succeeded)
{
    if (check_call(ctx, succeeded))
        return true;
    const hy_error *error = hy_last_error(ctx);
    require(ctx, error->position.file || error->status == HY_ERR_LIMIT, "the error has a position");
    return false;
}

/* Read `text`, which the library wrote. NULL only if a limit was reached. */
static inline hy_syntax *read_back(hy_context *ctx, const char *text)
{
    hy_syntax *data = hy_read(ctx, text, HY_TERMINATED, "output");

    require(ctx, data || hy_last_error(ctx)->status == HY_ERR_LIMIT, "the output can be read");
    return data;
}

#endif
