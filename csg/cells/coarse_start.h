/* The start of a sandpile, posed one level down. */
#ifndef CSG_COARSE_START_H
#define CSG_COARSE_START_H

#include "piece.h"

/* Write a start on `coarser` whose result should look like that of `heights`. `everywhere` says
 * that the chips are known to reach all of the piece. `dropped`, which starts as zeros, gets the
 * fine chips around each coarse vertex that the coarse start does not stand for, where those are
 * likely to stay put. `lone` gets a coarse vertex with a lone heap or flaw, or -1. `scratch` has
 * one entry a fine vertex. */
csg_status csg_coarsen_start(const csg_piece *piece, const int64_t *heights, bool everywhere,
                             const csg_piece *coarser, int64_t *coarse, double *dropped,
                             int64_t *lone, double *scratch, csg_job *job);

#endif
