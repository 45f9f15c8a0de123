/* A kept pile on any adjacency, directed or not, which topples by the definition. */
#ifndef CSG_QUEUE_PILE_H
#define CSG_QUEUE_PILE_H

#include "../graph/breadth_first.h"
#include "avalanche.h"

typedef struct {
    csg_graph graph;     /* borrowed */
    const uint8_t *sink; /* borrowed; 1 at a sink */
    int64_t *surplus;    /* height less degree, so a vertex is unstable if this is not negative */
    int32_t *leaks;      /* each vertex's edges to sinks */
    csg_queue unstable;  /* empty between drops */

    /* The present avalanche, from which it is measured, or undone. All 0 between drops. */
    int64_t *odometer;
    int32_t *toppled; /* the first `area` entries are the vertices whose odometer is not 0 */
    int32_t area;

    /* A drop that sends chips along more edges than this is out of patience, and fails. It starts
     * as INT64_MAX. Lower it on a graph without sinks, where an avalanche may never end. */
    int64_t patience;
} csg_queue_pile;

/* Copy `heights`. For drops they must be stable, and may be negative. Those at sinks are ignored.
 * Call csg_queue_pile_free afterwards, even if this fails. */
csg_status csg_queue_pile_init(csg_queue_pile *pile, const csg_graph *graph, const uint8_t *sink,
                               const int64_t *heights, csg_job *job);

void csg_queue_pile_free(csg_queue_pile *pile);

/* Write the heights, with 0 at the sinks. */
void csg_queue_pile_heights(const csg_queue_pile *pile, int64_t *heights);

/* Drop a chip on `site`, which is no sink. Only a drop `in_steps` gets a duration. */
csg_status csg_queue_pile_drop(csg_queue_pile *pile, int32_t site, bool in_steps,
                               csg_avalanche *avalanche, csg_job *job);

/* Take parallel steps from any `heights`, in place, until they are stable or `most_steps` are
 * taken. `taken` gets their number. The sinks are emptied. */
csg_status csg_take_steps(const csg_graph *graph, const uint8_t *sink, int64_t most_steps,
                          int64_t *heights, int64_t *taken, csg_job *job);

#endif
