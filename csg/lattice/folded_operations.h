/* What the methods do with a folded lattice's edges. Arrays have one entry a node. */
#ifndef CSG_FOLDED_OPERATIONS_H
#define CSG_FOLDED_OPERATIONS_H

#include "../steps/laplacian.h"
#include "folding.h"

/* As the steps of steps/ see it, with these nodes as sinks too. The result points to both. */
csg_laplacian csg_folded_laplacian(const csg_folded *folded, const uint8_t *idle);

/* Topple all but the `idle` nodes until they are stable, and add the topplings to `odometer`.
 * Heights may be negative, and end as 0 where idle. */
csg_status csg_topple_folded(const csg_folded *folded, const uint8_t *idle, int64_t *heights,
                             int64_t *odometer, csg_job *job);

/* The same, and then untopple until the pile is recurrent. */
csg_status csg_correct_folded(const csg_folded *folded, const uint8_t *idle, int64_t *heights,
                              int64_t *odometer, csg_job *job);

#endif
