/* Poisson's equation on a gasket with sinks, in O(N). */
#ifndef CSG_POISSON_H
#define CSG_POISSON_H

#include "cell_tree.h"
#include "csg/graph.h"

/* The edges from outer vertex `number` to the outside sink. */
static inline int csg_leak(const csg_board *board, int number)
{
    return board->leaky ? 4 - csg_outer_degree(board->gasket, number) : 0;
}

/* What a cell without sinks passes to corner c, of the loads on its midpoints. A walk from a
 * midpoint first meets each end of its side with probability 2/5, the opposite corner with 1/5. */
static inline double csg_harmonic_share(const double load[3], int c)
{
    return 0.4 * (load[0] + load[1] + load[2]) - 0.2 * load[c];
}

/* Replace the loads f in `values` by the potential w, which is 0 at sinks and elsewhere has
 * sum over the neighbours y of (w(x) - w(y)) = f(x). CSG_ERR_ENDLESS if there is no sink.
 * The solve adds `progress` to the job's fraction as it goes. */
csg_status csg_poisson(const csg_board *board, double *values, double progress, csg_job *job);

#endif
