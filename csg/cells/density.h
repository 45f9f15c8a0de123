/* The heights to expect on a piece, from those one level down. */
#ifndef CSG_DENSITY_H
#define CSG_DENSITY_H

#include "../steps/potential.h"
#include "piece.h"

/* Fill `expected`, which starts as zeros, with what `piece` would hold if it looked like the
 * heights `coarse`, which lie on `coarser`. The heights at the sinks of that mean nothing. */
csg_status csg_refine_density(const csg_piece *piece, const csg_piece *coarser,
                              const int64_t *coarse, csg_number *expected, csg_job *job);

#endif
