/* The obstacle problem on a piece: the least w >= 0, zero at sinks, that leaves no positive
 * surplus, where surplus(x) = load(x) + sum over the neighbours y of (w(y) - w(x)). */
#ifndef CSG_OBSTACLE_H
#define CSG_OBSTACLE_H

#include "piece.h"

typedef struct {
    csg_piece piece;
    const double *load;
    double tolerance; /* a smaller surplus or potential counts as 0 */
    /* Results, per vertex. */
    uint8_t *idle;     /* 1 where w is 0 */
    double *potential; /* w */
    double *surplus;   /* only where idle */
} csg_obstacle;

/* Solve, starting from the guess in `idle`. */
csg_status csg_obstacle_improve(const csg_obstacle *problem, csg_job *job);

/* Solve, starting from the solution on the next coarser piece. */
csg_status csg_obstacle_solve(const csg_obstacle *problem, csg_job *job);

#endif
