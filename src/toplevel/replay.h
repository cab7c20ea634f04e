/* replay.h: what replay.c and preview.c know of a top level whose transformers use its variables.
 */
#ifndef HY_TOPLEVEL_REPLAY_H
#define HY_TOPLEVEL_REPLAY_H

#include "toplevel/effects.h"
#include "toplevel/toplevel.h"

/* A skew heap of forms, with the earliest on top. */
typedef struct Queue {
    Header header;
    Vertex *form;
    struct Queue *left, *right;
} Queue;
TRACED_THROUGH(Queue, right);

typedef struct Replay {
    Header header;
    Effects *effects;
    Table *nodes;         /* of the forms that the second pass has begun with, by time */
    Table *codes;         /* the vertices of transformers, by their code */
    Table *assumed;       /* the unknown names that forms met before their turn, as variables */
    Scope *names;         /* for each name, a list of such forms in which it stands */
    Queue *to_expand;     /* those forms that a later definition has made wrong */
    Queue *unexpanded;    /* those that failed, until their turn */
    Queue *to_run;        /* the forms that may change or read wanted state */
    Value object_readers; /* which join them once `objects_change` */
    uint64_t listed;      /* the time of the first form that is not in `nodes` */
    uint64_t entered;     /* and of the first that is not in the graph */
    /* The times of the forms that the first and the second pass were last found at. */
    uint64_t scanned, reached;
    uint64_t horizon; /* the time of the latest change: later readers can wait */
    uint64_t changed; /* and of the latest change that has been run */
    bool objects_change, has_taken_back;
} Replay;
TRACED_THROUGH(Replay, object_readers);

/* ---- preview.c ---- */

void hyi_enqueue_form(Context *ctx, Queue **queue, Vertex *form);

/* NULL unless the queue has a form that is earlier than `time`. */
Vertex *hyi_dequeue_before(Context *ctx, Queue **queue, uint64_t time);

/* The time of the form that is being expanded. */
uint64_t hyi_present_time(Context *ctx, Level *level);

/* Expand the forms before `now` that still wait, in order, and enter them in the graph. */
void hyi_enter_forms_before(Context *ctx, Level *level, uint64_t now);

bool hyi_waits_for_expansion(const Context *ctx, const Level *level, const Vertex *form);

#endif
