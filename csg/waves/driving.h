/* A stable pile that stays in its wave tree, and is given one chip at a time. */
#ifndef CSG_DRIVING_H
#define CSG_DRIVING_H

#include "../cells/piece.h"
#include "../chain/avalanche.h"

typedef struct csg_driven_tree csg_driven_tree;

/* Keep a copy of `heights`, which are stable and at least -CSG_DEEPEST_WAVE_DEBT. The piece must
 * have a sink or be leaky. Its shape must outlive the pile. `*pile` needs closing even after a
 * failure. */
csg_status csg_driven_tree_open(csg_driven_tree **pile, const csg_piece *piece,
                                const int64_t *heights, csg_job *job);
void csg_driven_tree_close(csg_driven_tree *pile);

/* Add a chip at `site`, which is no sink, and run its avalanche. The duration is not found. If the
 * job is cancelled, the pile is left as it was. */
csg_status csg_driven_tree_drop(csg_driven_tree *pile, int32_t site, csg_avalanche *avalanche,
                                csg_job *job);

/* Write the present heights, with 0 at sinks. */
csg_status csg_driven_tree_heights(const csg_driven_tree *pile, int64_t *heights, csg_job *job);

#endif
