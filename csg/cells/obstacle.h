/* The obstacle problem on a piece: the least w >= 0, zero at sinks, that leaves no positive
 * surplus, where surplus(x) = load(x) + sum over the neighbours y of (w(y) - w(x)). */
#ifndef CSG_OBSTACLE_H
#define CSG_OBSTACLE_H

#include "piece.h"

/* As csg_divisible. `idle` is NULL, or a guess that is used up. */
csg_status csg_divisible_piece(const csg_piece *piece, uint8_t *idle, double tolerance,
                               double *heights, double *odometer, csg_job *job);

#endif
