/*
 * rationed.c: what the command gets for hy_open() and realloc() when it is built as `rationed`.
 *
 * Of all requests for memory, the library's and its own, the one numbered $REFUSE is refused. If it
 * never comes, the exit status is 77.
 */
#undef hy_open
#undef realloc

#include <stdlib.h>

#include "meter.h"

static Meter meter;

static void report_no_refusal(void)
{
    if (meter.requests < meter.first_refused)
        _Exit(77);
}

static Meter *the_meter(void)
{
    const char *number = getenv("REFUSE");

    if (number && meter.first_refused == 0) {
        meter.first_refused = meter.last_refused = strtoul(number, NULL, 10);
        atexit(report_no_refusal);
    }
    return &meter;
}

hy_context *rationed_open(hy_allocate_fn *allocate, void *data);
void *rationed_realloc(void *block, size_t size);

hy_context *rationed_open(hy_allocate_fn *allocate, void *data)
{
    (void)allocate, (void)data;
    return hy_open(metered_allocate, the_meter());
}

void *rationed_realloc(void *block, size_t size)
{
    return refuses_request(the_meter()) ? NULL : realloc(block, size);
}
