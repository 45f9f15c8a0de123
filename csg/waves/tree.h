/* The wave tree: a piece's sandpile, stored by cells, so that a wave costs its edge and not its
 * area.
 *
 *     tier 0     the top: one cell, whose children are the roots
 *     tier 1     the roots: the cells of one level, which cover the piece
 *     tier 2     their children, and so on down to the lowest cells
 *
 * The top is no cell of the fractal. Its inner vertices, the junctions, are all the vertices that
 * lie inside no root. Its only corner is the sink outside a leaky piece. So it stands for several
 * levels at once, and the largest errors of a guess are corrected once, and not on each of them. */
#ifndef CSG_TREE_H
#define CSG_TREE_H

#include "../cells/piece.h"
#include "kernel.h"

/* A tier for the top, one for each level, and an empty one below the lowest. */
enum { CSG_MAX_TIERS = CSG_MAX_DEPTH + 2 };

typedef struct {
    csg_piece piece;
    bool recurrent; /* cells must pass the burning test, and so grounded tables are kept */
    int tier_count;
    csg_tier tiers[CSG_MAX_TIERS];

    csg_wiring top;
    int32_t root_first[CSG_MAX_CHILDREN]; /* by root: the first index of its interior */
    int32_t junction[CSG_MAX_NODES];      /* by node of the top, from 1: its index */

    /* What the top's wiring points into. */
    int16_t top_glue[CSG_MAX_CHILDREN * CSG_MAX_CORNERS];
    int16_t *top_edges;
    void *top_links;
} csg_tree;

/* Make a tree with no settled cell, and at most `most_roots` roots unless the piece has more sides.
 * `tree` starts as zeros, must not move, and needs closing even after a failure. */
csg_status csg_tree_open(csg_tree *tree, const csg_piece *piece, bool recurrent, int most_roots,
                         bool plain);
void csg_tree_close(csg_tree *tree);

/* As csg_share, with a task for each root. A small tree keeps to one thread. */
csg_status csg_share_roots(const csg_tree *tree, csg_task *task, void *data, csg_job *job);

/* Write the heights of the inner vertices of all settled cells below the top, with 0 at sinks. */
csg_status csg_tree_unload(const csg_tree *tree, int64_t *heights, csg_job *job);

/* The height that an inner vertex of a settled cell has, or 0 at a sink. */
static inline int csg_height_from(int degree, int8_t slack)
{
    return slack == CSG_SINK_SLACK ? 0 : degree - 1 - slack;
}

#endif
