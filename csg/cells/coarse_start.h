/* The start of a sandpile, posed one level down so that its result keeps its look. */
#ifndef CSG_COARSE_START_H
#define CSG_COARSE_START_H

#include "piece.h"

typedef struct {
    const csg_piece *coarser;
    int64_t *heights;  /* one entry a coarse vertex; they start as zeros */
    int64_t lone_heap; /* a coarse vertex that has got one, or -1 */
} csg_coarse_start;

/* Fill a start whose result should look like that of `heights`. `reaches_all` says that the chips
 * are known to reach all of the piece. `scratch` has one entry a fine vertex. The start's heights
 * can be too large for a sandpile. */
csg_status csg_coarsen_start(const csg_piece *piece, const int64_t *heights, bool reaches_all,
                             csg_coarse_start *start, double *scratch, csg_job *job);

#endif
