/* Poisson's equation on a folded lattice. */
#ifndef CSG_MULTIGRID_H
#define CSG_MULTIGRID_H

#include "folding.h"

/* The search ends as soon as either bound is met. */
typedef struct {
    double residual; /* on the difference between the load and the potential's Laplacian */
    double change;   /* on the last step's change of the potential, which is above its error */
} csg_accuracy;

/* Improve `potential` until its Laplacian is `load` at each node that is not `idle`, which may be
 * NULL. It ends as 0 at the others, and at a node that has only loops. `load` is used up. The
 * residual is updated from step to step, so it leaves out the rounding of the potential itself.
 *
 * `converged` tells whether the accuracy was reached. It is not if the steps run out, if the
 * numbers are not finite, or if a part with a load reaches no sink. The potential is then the best
 * one found, which may still serve as a guess. */
csg_status csg_folded_poisson(const csg_folded *folded, const uint8_t *idle, csg_accuracy accuracy,
                              double *load, double *potential, bool *converged, csg_job *job);

#endif
