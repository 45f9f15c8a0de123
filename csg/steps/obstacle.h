/* The obstacle problem, on any kind of graph.
 *
 * Each vertex has a load, which may be negative. A potential w moves w(x) along each edge of x, and
 * leaves there the surplus
 *
 *     load(x) + the sum over the neighbours y of (w(y) - w(x)).
 *
 * The problem is to find the least w >= 0, zero at sinks, that leaves no positive surplus off the
 * sinks. With the mass less 1 as the load, that is the divisible sandpile.
 *
 * The vertices where w is positive are the domain, and the others are idle. If the domain were
 * known, one solve of Poisson's equation would give w. A solve on any other domain gives at most w.
 * So where such a solution is positive, w is too. Once the domain has been cut down to those
 * vertices it only has to grow, by the idle vertices that are left with a surplus. */
#ifndef CSG_OBSTACLE_H
#define CSG_OBSTACLE_H

#include "../base/jobs.h"

/* Arrays have one entry a vertex. */
typedef struct {
    int64_t size;
    const uint8_t *sink;
    uint8_t *idle;    /* a guess at first, and the answer at the end */
    double tolerance; /* a potential or a surplus up to this counts as 0 */

    /* The graph's part. It finds the potential that is 0 at the idle vertices and leaves no surplus
     * elsewhere, and the surplus at the idle vertices. `number` counts the solves from 1.
     *
     * If the domain has no idle neighbour, it must first make a vertex idle. If it has solved only
     * roughly, it clears `is_final`, and is called again even if the domain stays the same. */
    csg_status (*solve)(void *graph, int number, bool *is_final, csg_job *job);
    void *graph;
    const double *potential, *surplus; /* where `solve` leaves its results */

    /* Vertices may leave the domain after the first so many solves. The last of those must be an
     * exact one, whose surpluses are the true ones. */
    int shrinking_solves;

    /* Stop after so many solves, with a potential that is only a lower bound. 0 sets no limit. */
    int most_solves;
} csg_obstacle;

/* Correct `idle`. The last solve is on the final domain. */
csg_status csg_solve_obstacle(const csg_obstacle *problem, csg_job *job);

#endif
