/* Any sandpile on a folded lattice that has sinks. Arrays have one entry a node. */
#ifndef CSG_FOLDED_SANDPILE_H
#define CSG_FOLDED_SANDPILE_H

#include "folding.h"

/* `heights` may be negative. `odometer` starts as zeros. */
csg_status csg_stabilize_folded(const csg_folded *folded, int64_t *heights, int64_t *odometer,
                                csg_job *job);

/* Replace `heights` by the recurrent pile of their class. */
csg_status csg_recurrent_folded(const csg_folded *folded, int64_t *heights, csg_job *job);

#endif
