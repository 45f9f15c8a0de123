/* Popping a gasket's rotor cycles by waves on the cell tree, in about O(N). */
#ifndef CSG_ROTOR_WAVES_H
#define CSG_ROTOR_WAVES_H

#include "csg/graph.h"

/* Pop the cycles of `odometer` that avoid the far corners and the vertices where it starts as 0.
 * Popping does not stop where an entry falls to 0, so some may end negative. This only brings the
 * odometer near the true one, and without vector instructions it does nothing. */
csg_status csg_rotor_pop_by_waves(csg_gasket gasket, const csg_graph *stacks, int64_t *odometer,
                                  csg_job *job);

#endif
