/* Spreading a load over a piece: the obstacle problem of steps/obstacle.h, and the divisible
 * sandpile. The first domain comes from the same problem on the coarser piece. */
#ifndef CSG_SPREADING_H
#define CSG_SPREADING_H

#include "piece.h"

/* Come near to solving the obstacle problem for `load`, in a few solves on each level. The positive
 * part of `potential` is at most the solution. Where `idle` is 0 at first, the vertex stays in the
 * domain throughout. At the end, `idle` is the last guess at where the solution is 0. */
csg_status csg_spread_briefly(const csg_piece *piece, const double *load, uint8_t *idle,
                              double *potential, csg_job *job);

/* As csg_divisible. `idle` is NULL, or a guess that is used up. */
csg_status csg_divisible_piece(const csg_piece *piece, uint8_t *idle, double tolerance,
                               double *heights, double *odometer, csg_job *job);

#endif
