/* meter.h: an allocator that measures what a context holds, and can refuse a request. */
#ifndef ROBUSTNESS_METER_H
#define ROBUSTNESS_METER_H

#include <libhygiene.h>

typedef struct Meter {
    size_t held, peak; /* bytes */
    size_t requests;   /* for more memory, so far */
    /* The numbers, from 1, of the first and the last request to refuse. */
    size_t first_refused, last_refused;
} Meter;

/* Count a request, and say whether it is one to refuse. */
bool refuses_request(Meter *meter);

/* Its data is a Meter. It aborts if it is told a wrong size for a block. */
hy_allocate_fn metered_allocate;

#endif
