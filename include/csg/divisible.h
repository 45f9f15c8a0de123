/* The divisible sandpile. A vertex that holds more than 1 shares the excess equally among its
 * edges. The odometer is the mass sent. All arrays have one entry a vertex.
 *
 * `heights` goes from the initial to the final masses, and `odometer` is overwritten. An excess of
 * at most `tolerance`, which must be positive, stays where it is. Masses may be negative. */
#ifndef CSG_DIVISIBLE_H
#define CSG_DIVISIBLE_H

#include "graph.h"

#ifdef __cplusplus
extern "C" {
#endif

/* By iterated toppling. `sink` is 1 at sinks. */
csg_status csg_divisible_direct(const csg_graph *graph, const uint8_t *sink, double tolerance,
                                double *heights, double *odometer, csg_job *job);

/* On a gasket, by a few linear solves. If `radius` is at least 0, the ball of that radius about
 * the origin is the first guess at the vertices that topple. It affects only the time. */
csg_status csg_divisible(const csg_board *board, int32_t radius, double tolerance, double *heights,
                         double *odometer, csg_job *job);

#ifdef __cplusplus
}
#endif

#endif
