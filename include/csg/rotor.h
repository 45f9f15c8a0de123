/* Rotor-router aggregation. A vertex keeps the first chip it gets and sends on the others.
 *
 * `stacks` is the graph with each vertex's neighbours in the order served: the k-th chip sent from
 * v goes to its neighbour number (k - 1) % degree. The odometer counts chips sent. `sink` is 1 at
 * vertices that keep every chip. All arrays have one entry a vertex. */
#ifndef CSG_ROTOR_H
#define CSG_ROTOR_H

#include "graph.h"

#ifdef __cplusplus
extern "C" {
#endif

/* By the definition, one walker at a time. `heights` goes from the initial to the final chips, and
 * `odometer` is overwritten. */
csg_status csg_rotor_direct(const csg_graph *stacks, const uint8_t *sink, int64_t *heights,
                            int64_t *odometer, csg_job *job);

/* Friedrich and Levine's annihilation, from the guess in `odometer`, which is at least 0. `heights`
 * goes from the initial to the exact final chips. `odometer` ends as the true one plus some cycles.
 * `order` lists every vertex once. It is fastest if each of its tails is evenly spread. */
csg_status csg_rotor_annihilate(const csg_graph *stacks, const uint8_t *sink, const int32_t *order,
                                int64_t *heights, int64_t *odometer, csg_job *job);

/* Remove the cycles from the `odometer` that csg_rotor_annihilate left. */
csg_status csg_rotor_pop_cycles(const csg_graph *stacks, int64_t *odometer, csg_job *job);

#ifdef __cplusplus
}
#endif

#endif
