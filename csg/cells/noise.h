/* Telling a forecast's pattern from its noise.
 *
 * The result of a random start has no pattern in common with that one level down. Its local means
 * differ by chance alone, and copying them to the next level would only add errors. The noise of
 * such a result is the number s for which the chips on n vertices vary by s * sqrt(n). */
#ifndef CSG_NOISE_H
#define CSG_NOISE_H

#include "../steps/potential.h"
#include "piece.h"

/* Find the noise of the result `heights`, from how it differs from the result `coarse`. It is 0 if
 * the difference is too small or too large for chance. */
csg_status csg_measure_noise(const csg_piece *piece, const int64_t *heights,
                             const csg_piece *coarser, const int64_t *coarse, double *noise,
                             csg_job *job);

/* Flatten whatever such a noise could explain. */
csg_status csg_smooth_density(const csg_piece *piece, double noise, csg_number *expected,
                              csg_job *job);

#endif
