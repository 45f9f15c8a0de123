/* The engine for any gluing rule: what it knows of a fractal, level by level.
 *
 * A stage describes the cells of one level. Its nodes are a cell's corners and then its inner
 * vertices, joined by children and by plain edges. The lowest stage has only edges. The top stage
 * has the whole piece as its one child, and the outer corners as its inner vertices. Vertices are
 * in the order of cells/piece.h. */
#ifndef CSG_STAGES_H
#define CSG_STAGES_H

#include "../cells/piece.h"

/* The library trusts a rule. Its graphs are connected, and have no loop and no higher degree. */
typedef struct {
    int corners, children, inner, base_inner;
    const int16_t *glue; /* by child and corner: a node */
    int edge_count, base_count;
    const int16_t *edges, *base; /* pairs of nodes: on each level from 1 up, and on level 0 */
} csg_rule;

/* A node's place in a child, or with a `child` of -1 the node at the other end of an edge. */
typedef struct {
    int16_t child, end;
} csg_link;

typedef struct csg_stage {
    const struct csg_stage *below;
    int level, corners, children, nodes;
    int fixed;                    /* the nodes before this one are not the cell's own */
    int32_t interior, child_size; /* the vertices of a cell and of a child, but their corners */
    const int16_t *glue;
    int edge_count;
    int16_t *edges;
    int32_t *first_link; /* by node, and one more */
    csg_link *links;
    int *degree, *sharing; /* by node, within the cell */
    double *open, *closed; /* as in elimination.h, for a cell with no sink and with only sinks */
} csg_stage;

enum { CSG_FRACTAL_BLOCKS = 20 * (CSG_MAX_DEPTH + 1) };

/* It does not change once it is open, so threads may share it. */
typedef struct {
    csg_shape shape;
    int level;
    csg_stage stages[CSG_MAX_DEPTH + 1], tops[CSG_MAX_DEPTH + 1];
    int block_count;
    void *blocks[CSG_FRACTAL_BLOCKS];
} csg_fractal;

/* Prepare the pieces up to `level`. `fractal` starts as zeros, must not move, and needs closing
 * even after a failure. The rule's arrays must outlive it. */
csg_status csg_fractal_open(csg_fractal *fractal, const csg_rule *rule, int level);
void csg_fractal_close(csg_fractal *fractal);

static inline csg_piece csg_fractal_piece(const csg_fractal *fractal, const uint8_t *sink)
{
    return (csg_piece){&fractal->shape, fractal->level, sink, false};
}

/* One cell. Those of a stage are numbered in the order of their addresses. */
typedef struct {
    const csg_stage *stage;
    int32_t number, first, corner[CSG_MAX_CORNERS];
} csg_part;

csg_part csg_top_part(const csg_piece *piece);

CSG_INLINE int32_t csg_node_vertex(const csg_part *cell, int node)
{
    const csg_stage *stage = cell->stage;
    return node < stage->corners ? cell->corner[node]
                                 : cell->first + stage->child_size + node - stage->corners;
}

/* How far a child's interior lies into its parent's. */
CSG_INLINE int32_t csg_child_offset(const csg_stage *stage, int c)
{
    return c == 0 ? 0 : c * stage->child_size + stage->nodes - stage->corners;
}

CSG_INLINE void csg_child_part(const csg_part *cell, int c, csg_part *child)
{
    const csg_stage *stage = cell->stage;
    child->stage = stage->below;
    child->number = cell->number * stage->children + c;
    child->first = cell->first + csg_child_offset(stage, c);
    for (int b = 0; b < stage->corners; b++) {
        child->corner[b] = csg_node_vertex(cell, stage->glue[c * stage->corners + b]);
    }
}

/* Where a vertex of the cell lies: at a node, or with a `child` from 0 up in that one's interior.
 */
csg_link csg_locate(const csg_part *cell, int32_t v);

/* Call `visit` for each cell that has edges of its own. */
typedef void csg_part_visitor(void *data, const csg_part *cell);
void csg_visit_edges(const csg_part *cell, csg_part_visitor *visit, void *data, csg_job *job);

#endif
