/* Correcting a guessed rotor odometer by waves on the gasket's cell tree, in about O(N). */
#ifndef CSG_ROTOR_WAVES_H
#define CSG_ROTOR_WAVES_H

#include "csg/graph.h"

/* Waves need vector instructions, and a gasket of level 1 or more. */
bool csg_has_rotor_waves(csg_gasket gasket, const csg_job *job);

/* Keep `odometer` at the far corners and where it starts as 0. Change it elsewhere, so that firing
 * by it leaves one of the `chips` on each such vertex, and its last exits have no cycle there. Some
 * entries may end negative. So the odometer ends as the true one if it was 0 in just the right
 * places. Without waves this does nothing. After a failure the odometer means nothing. */
csg_status csg_rotor_waves(const csg_board *board, const csg_graph *stacks, const int64_t *chips,
                           int64_t *odometer, csg_job *job);

#endif
