/* Sandpiles whose chips go to independent uniform neighbours. Arrays have one entry a vertex, and
 * `odometer`, which counts firings, starts as zeros. */
#ifndef CSG_RANDOM_TOPPLING_H
#define CSG_RANDOM_TOPPLING_H

#include "csg/graph.h"

/* Whether such a pile can ever rest without a sink is hard to decide. It is declared endless once
 * every vertex of a component has fired this often. */
#define CSG_PATIENCE 100000

/* A vertex with at least `threshold` chips, or its degree if that is 0, sends so many. */
csg_status csg_manna(const csg_graph *graph, const uint8_t *sink, int64_t threshold,
                     const csg_random *random, int64_t *heights, int64_t *odometer, csg_job *job);

/* A vertex that holds both kinds sends one of each. */
csg_status csg_oil_water(const csg_graph *graph, const uint8_t *sink, const csg_random *random,
                         int64_t *oil, int64_t *water, int64_t *odometer, csg_job *job);

#endif
