/* Avalanches: add one chip to a stable sandpile, stabilize it, and repeat. */
#ifndef CSG_AVALANCHES_H
#define CSG_AVALANCHES_H

#include "csg/graph.h"

/* Arrays with one entry an avalanche. */
typedef struct {
    int64_t count;
    const int64_t *site; /* where the chip is added; not a sink */
    int64_t *size;       /* topplings */
    int64_t *area;       /* vertices that toppled */
    int64_t *waves;      /* topplings of the site */
} csg_avalanches;

/* By the queue. `heights` goes from the first to the last configuration, except at sinks. */
csg_status csg_avalanches_direct(const csg_graph *graph, const uint8_t *sink, int64_t *heights,
                                 const csg_avalanches *record, csg_job *job);

#endif
