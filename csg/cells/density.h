/* Guesses at the final heights of a sandpile. A guess affects the time, never the result. */
#ifndef CSG_DENSITY_H
#define CSG_DENSITY_H

#include "potential.h"

/* Chips for each end of an edge, near the mean of most recurrent piles. */
#define CSG_TYPICAL_DENSITY 0.55

/* Fill `expected`, which starts as zeros, with what `piece` would hold if it looked like the
 * heights `coarse`, which lie on `coarser`. The heights at its sinks mean nothing. `dropped` is
 * NULL, or more fine chips for each coarse vertex. */
csg_status csg_refine_density(const csg_piece *piece, const csg_piece *coarser,
                              const int64_t *coarse, const double *dropped, csg_number *expected,
                              csg_job *job);

/* Flatten what chance could explain, if the chips on n vertices vary by `noise` * sqrt(n). */
csg_status csg_smooth_density(const csg_piece *piece, double noise, csg_number *expected,
                              csg_job *job);

/* That `noise` for the result `heights`, from how it differs from `coarse`. It is 0 unless the
 * two levels have no pattern in common. */
csg_status csg_measure_noise(const csg_piece *piece, const int64_t *heights,
                             const csg_piece *coarser, const int64_t *coarse, double *noise,
                             csg_job *job);

#endif
