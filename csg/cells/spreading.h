/* Spreading a load over a piece: the obstacle problem of base/obstacle.h, and the divisible
 * sandpile. The first domain comes from the same problem on the coarser piece. */
#ifndef CSG_SPREADING_H
#define CSG_SPREADING_H

#include "piece.h"

/* Solve the obstacle problem for `load`. `idle` gets 1 where the potential is 0. */
csg_status csg_spread(const csg_piece *piece, const double *load, double tolerance, uint8_t *idle,
                      double *potential, csg_job *job);

/* As csg_divisible. `idle` is NULL, or a guess that is used up. */
csg_status csg_divisible_piece(const csg_piece *piece, uint8_t *idle, double tolerance,
                               double *heights, double *odometer, csg_job *job);

#endif
