/* What the two IDLA methods share. */
#ifndef CSG_IDLA_WALKS_H
#define CSG_IDLA_WALKS_H

#include "../base/random_bits.h"
#include "csg/idla.h"

/* The number of particles, up to a little over `size`, or -1 if a source is out of range. */
int64_t csg_count_particles(const csg_sources *sources, int64_t size);

/* For each distance below `count`, the first and the last arrival among the vertices at that
 * distance. A vertex that stayed empty counts as arriving at INT32_MAX. */
void csg_arrivals_by_distance(int64_t size, const int32_t *distances, const int32_t *arrival,
                              int32_t count, int32_t *first, int32_t *last);

#endif
