#include "meter.h"

#include <stdio.h>
#include <stdlib.h>

/* What precedes each block. */
typedef union Label {
    size_t size;
    max_align_t alignment;
} Label;

bool refuses_request(Meter *meter)
{
    meter->requests++;
    return meter->first_refused <= meter->requests && meter->requests <= meter->last_refused;
}

void *metered_allocate(void *block, size_t old_size, size_t new_size, void *data)
{
    Meter *meter = data;
    Label *label = block ? (Label *)block - 1 : NULL;

    if (old_size != (label ? label->size : 0)) {
        fprintf(stderr, "the allocator was told a wrong size for a block: %zu\n", old_size);
        abort();
    }
    if (new_size == 0) {
        free(label);
        meter->held -= old_size;
        return NULL;
    }
    if (new_size > old_size && refuses_request(meter))
        return NULL;
    label = realloc(label, sizeof *label + new_size);
    if (!label)
        return NULL;
    label->size = new_size;
    meter->held = meter->held - old_size + new_size;
    if (meter->held > meter->peak)
        meter->peak = meter->held;
    return label + 1;
}
