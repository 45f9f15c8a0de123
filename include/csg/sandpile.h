/* The abelian sandpile. A vertex that holds at least its degree topples: it sends one chip along
 * each edge. The odometer counts topplings. All arrays have one entry a vertex. */
#ifndef CSG_SANDPILE_H
#define CSG_SANDPILE_H

#include "graph.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Stabilize `heights` by the definition, and add the topplings to `odometer`, which holds zeros or
 * the topplings that led to `heights`. `sink` is 1 at sinks; they keep the chips they absorb. */
csg_status csg_topple(const csg_graph *graph, const uint8_t *sink, int64_t *heights,
                      int64_t *odometer, csg_job *job);

/* The same on a gasket, by the fast method. `heights` may be negative. `board` must have
 * a sink or be leaky. `odometer` is overwritten. */
csg_status csg_stabilize(const csg_board *board, int64_t *heights, int64_t *odometer, csg_job *job);

/* Replace `heights`, which may be negative, by the recurrent configuration of their class, with 0
 * at sinks. `board` must have a sink or be leaky. */
csg_status csg_recurrent(const csg_board *board, int64_t *heights, csg_job *job);

/* Write the stabilization of `mass` chips at the corner of the infinite one-sided gasket into the
 * zeroed `heights` of G_level. Fails with CSG_ERR_ESCAPED if it does not fit; it fits when
 * mass < 4 * 3^level. */
csg_status csg_corner_sandpile(int64_t mass, int level, int64_t *heights, csg_job *job);

#ifdef __cplusplus
}
#endif

#endif
