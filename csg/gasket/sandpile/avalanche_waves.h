/* Avalanches on a gasket. */
#ifndef CSG_AVALANCHE_WAVES_H
#define CSG_AVALANCHE_WAVES_H

#include "../../graph/avalanches.h"

/* As csg_avalanches_direct, by waves on the cell tree. */
csg_status csg_avalanches_by_waves(const csg_board *board, int64_t *heights,
                                   const csg_avalanches *record, csg_job *job);

#endif
