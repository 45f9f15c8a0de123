/* Correcting a guessed rotor odometer by waves on the gasket's cell tree, in about O(N). */
#ifndef CSG_ROTOR_WAVES_H
#define CSG_ROTOR_WAVES_H

#include "csg/graph.h"

/* Keep `odometer` at the far corners and where it starts as 0. Change it elsewhere, so that it
 * leaves one of the `chips` on each such vertex, and has no cycle there. Some entries
 * may end negative. This only brings the odometer near the true one, and
 * without vector instructions it does nothing. */
csg_status csg_rotor_waves(const csg_board *board, const csg_graph *stacks, const int64_t *chips,
                           int64_t *odometer, csg_job *job);

#endif
