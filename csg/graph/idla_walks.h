/* What the two IDLA methods share. */
#ifndef CSG_IDLA_WALKS_H
#define CSG_IDLA_WALKS_H

#include "../base/random_bits.h"
#include "csg/idla.h"

/* The number of particles, up to a little over `size`, or -1 if a source is out of range. */
int64_t csg_count_particles(const csg_sources *sources, int64_t size);

/* A part of a run of the direct method, whose walkers may have a head start. */
typedef struct {
    int32_t settled;    /* the walkers so far, which goes up */
    int64_t steps_left; /* which goes down: once it is 0 or less, no more walkers are released */

    /* Those from `source` start at one of `count` vertices instead, if that is not 0. The chance of
     * each is its bound less the one before, and the last bound is 1. */
    int64_t source, count;
    const int64_t *vertices;
    const double *bounds;
} csg_generation;

/* As csg_idla_direct. Unless none have settled, it goes on from the `arrival` and the `odometer`
 * that the last call left, with the same graph and sources. */
csg_status csg_idla_generation(const csg_graph *graph, const uint8_t *rim,
                               const csg_sources *sources, csg_generation *generation,
                               const csg_random *random, int32_t *arrival, int64_t *odometer,
                               csg_job *job);

/* For each distance below `count`, the first and the last arrival among the vertices at that
 * distance. A vertex that stayed empty counts as arriving at INT32_MAX. */
void csg_arrivals_by_distance(int64_t size, const int32_t *distances, const int32_t *arrival,
                              int32_t count, int32_t *first, int32_t *last);

#endif
