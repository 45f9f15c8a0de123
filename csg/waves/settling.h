/* Settling a whole piece by waves, from the lowest cells up. worker.h says what settled means. */
#ifndef CSG_SETTLING_H
#define CSG_SETTLING_H

#include "tree.h"

/* Unless the tree is recurrent, no height may be below minus this. */
enum { CSG_DEEPEST_WAVE_DEBT = CSG_MOST_SLACK - (CSG_MAX_DEGREE - 1) };

typedef struct {
    double patience; /* a cell stalls, and stays unsettled, after so many visits */
    double progress; /* what settling all cells adds to the job's fraction */
} csg_effort;

/* The first cell that stalled, if any did. */
typedef struct {
    int direction;  /* 1 if it was still toppling, -1 if untoppling, and 0 if all have settled */
    int32_t vertex; /* an inner vertex of it that was about to do so */
} csg_stall;

/* Take `heights` into an open tree, and settle every cell that the patience allows. Afterwards
 * `heights` is up to date only at the junctions and in unsettled cells, and is 0 at their sinks. */
csg_status csg_tree_settle(const csg_tree *tree, csg_effort effort, int64_t *heights,
                           csg_stall *stall, csg_job *job);

/* The same from start to end, on a tree of its own. All of `heights` is up to date. They stay in
 * their class even if a cell stalls. */
csg_status csg_settle_piece(const csg_piece *piece, bool recurrent, csg_effort effort,
                            int64_t *heights, csg_stall *stall, csg_job *job);

#endif
