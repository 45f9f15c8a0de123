/* A folded lattice's part in the obstacle problem of steps/obstacle.h: its solve, and its guess at
 * the domain, which comes from the same problem on the coarser lattice. */
#ifndef CSG_FOLDED_OBSTACLE_H
#define CSG_FOLDED_OBSTACLE_H

#include "folding.h"

/* Arrays have one entry a node. The last three are results. */
typedef struct {
    const csg_folded *folded;
    const double *load;
    double tolerance; /* a potential or a surplus up to this counts as 0 */
    uint8_t *idle;
    double *potential, *surplus;
} csg_folded_obstacle;

/* Write only the guess: roughly `idle` and `potential`. `surplus` may be NULL. */
csg_status csg_estimate_folded_obstacle(const csg_folded_obstacle *problem, csg_job *job);

/* The potential ends as at least 0. If it is meant as an answer and not as a guess, `is_accurate`
 * is not NULL. The solves are then refined, and it tells whether they reached the tolerance. */
csg_status csg_solve_folded_obstacle(const csg_folded_obstacle *problem, bool *is_accurate,
                                     csg_job *job);

#endif
