/* Queue stabilization that may stop early. */
#ifndef CSG_QUEUE_TOPPLING_H
#define CSG_QUEUE_TOPPLING_H

#include "breadth_first.h"

/* As csg_topple, if every vertex is known to reach a sink. The edges may then be directed. */
csg_status csg_topple_to_sinks(const csg_graph *graph, const uint8_t *sink, int64_t *heights,
                               int64_t *odometer, csg_job *job);

/* As csg_topple, but succeed as soon as the end seems more than so many `turns` a vertex away.
 * `done` tells whether it was reached. Neither function reads the odometer of a sink. */
csg_status csg_topple_briefly(const csg_graph *graph, const uint8_t *sink, int64_t turns,
                              int64_t *heights, int64_t *odometer, bool *done, csg_job *job);

/* The height from which a vertex topples. Sinks and isolated vertices never get there. */
static inline int64_t csg_threshold(const csg_graph *graph, const uint8_t *sink, int32_t v)
{
    return sink[v] || csg_degree(graph, v) == 0 ? 2 * CSG_MAX_COUNT : csg_degree(graph, v);
}

/* Topple `v` until it is stable, queue the neighbours that become unstable, and return the number
 * of topplings. `surplus` is the height less the threshold, so its sign tells who is queued. */
CSG_INLINE int64_t csg_take_turn(const csg_graph *graph, int64_t *surplus, csg_queue *queue,
                                 int32_t v)
{
    const int32_t *targets = graph->targets + graph->offsets[v];
    int32_t degree = csg_degree(graph, v);
    int64_t times = 1 + (degree == 4 ? surplus[v] >> 2 : surplus[v] / degree);
    surplus[v] -= times * degree;
    for (int32_t k = 0; k < degree; k++) {
        int32_t w = targets[k];
        int64_t before = surplus[w], after = surplus[w] = before + times;
        csg_queue_push_if(queue, w, (before & ~after) < 0);
    }
    return times;
}

#endif
