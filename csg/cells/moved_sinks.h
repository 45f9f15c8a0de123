/* Making up for sinks that the coarser piece cannot have in their true places.
 *
 * A sink that moves by one step changes the flows by a share, which matters if they are large. So
 * what it absorbs is taken off the coarse start in its true place, as a debt. And the coarse sink
 * that stands for it is toppled as often as its own place topples in the fine problem. Both numbers
 * come from a Poisson solve, which supposes that the chips reach all of the piece. */
#ifndef CSG_MOVED_SINKS_H
#define CSG_MOVED_SINKS_H

#include "coarse_start.h"

/* Whether some sinks lie inside the piece, and few enough to stay apart. */
bool csg_has_few_inner_sinks(const csg_piece *piece);

/* Change the start's heights, and its `extras` (see coarse_start.c). `scratch` is as large as
 * `heights`. */
csg_status csg_offset_moved_sinks(const csg_piece *piece, const int64_t *heights,
                                  csg_coarse_start *start, double *extras, double *scratch,
                                  csg_job *job);

#endif
