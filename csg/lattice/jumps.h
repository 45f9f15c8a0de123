/* IDLA on a lattice. The carpet has no full squares, and has carpet_walks.h instead. */
#ifndef CSG_JUMPS_H
#define CSG_JUMPS_H

#include "csg/idla.h"
#include "lattice.h"

/* As csg_idla_direct without the odometer, and with places for vertices. The sinks are the rim.
 *
 * A larger piece of the same lattice must have the same vertex at its `origin`. A periodic lattice
 * differs here from elsewhere: it has a margin, whose sites stand for those of the far side, and
 * are marked as sinks. */
csg_status csg_lattice_idla(const csg_lattice *lattice, const csg_sources *sources,
                            const csg_random *random, int32_t *arrival, csg_job *job);

/* Fail if `total` walkers, as csg_count_particles gives them, cannot all find a vertex. */
csg_status csg_check_lattice_room(const csg_lattice *lattice, int64_t total);

#endif
