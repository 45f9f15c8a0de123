/* A sandpile on the tree of a rule's cells. The method is that of gasket/sandpile/waves.h. */
#ifndef CSG_WAVE_TREE_H
#define CSG_WAVE_TREE_H

#include "../graph/avalanches.h"
#include "stages.h"

/* The kernel of this name. */
csg_status csg_fractal_settle(const csg_piece *piece, bool recurrent, csg_effort effort,
                              int64_t *heights, int8_t *trend, bool *done, csg_job *job);

/* As csg_avalanches_direct. */
csg_status csg_fractal_avalanches(const csg_piece *piece, int64_t *heights,
                                  const csg_avalanches *record, csg_job *job);

#endif
