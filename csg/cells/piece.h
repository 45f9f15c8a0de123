/* A piece of a nested fractal, as the methods that all fractals share see it.
 *
 * A shape describes the fractal on all its levels. A piece is one level of it, with sinks. The
 * coarser piece is the one a level lower: each of its cells stands for the cell one level higher
 * that has the same address. */
#ifndef CSG_PIECE_H
#define CSG_PIECE_H

#include <math.h>

#include "wiring.h"

typedef struct csg_piece csg_piece;

/* What the gasket computes in one way, and all other fractals in another. Arrays have one entry a
 * vertex. */
typedef struct {
    /* Replace the loads f in `values` by the potential w, which is 0 at sinks and elsewhere has
     * sum over the neighbours y of (w(x) - w(y)) = f(x). CSG_ERR_ENDLESS if there is no sink. */
    csg_status (*poisson)(const csg_piece *piece, double *values, csg_job *job);

    /* Add to `surplus` at each sink the potential of its neighbours, which is 0 at sinks. */
    void (*gather)(const csg_piece *piece, const double *potential, double *surplus, csg_job *job);

    /* Topple each vertex odometer[v] times. Sinks gain chips; their odometer must be 0. The
     * arithmetic wraps, so only the final heights have to fit. */
    csg_status (*topple)(const csg_piece *piece, const int64_t *odometer, int64_t *heights,
                         csg_job *job);

    /* May be NULL. If the class of `heights` shows their pattern better than they do themselves,
     * pose that class on the coarser piece, and set `done`. */
    csg_status (*coarsen_class)(const csg_piece *piece, const int64_t *heights, int64_t *coarse,
                                bool *done, csg_job *job);
} csg_methods;

/* Two numbers for each vertex of a piece. The arrays are NULL if all vertices but the outer corners
 * have the shape's usual numbers. */
typedef struct {
    const uint16_t *degree;
    const uint8_t *sharing; /* how many cells of level 0 have the vertex */
} csg_vertex_table;

typedef struct {
    const csg_methods *methods;
    const void *networks; /* what those methods have prepared */

    /* The rule. Nodes are numbered as in wiring.h. */
    int corners, children, inner;
    const int16_t *glue;
    int sides; /* 1, or 2 for the double-sided gasket */

    /* By level. */
    int32_t interior[CSG_MAX_DEPTH + 1]; /* the vertices of a cell but its corners */
    const csg_wiring *wiring[CSG_MAX_DEPTH + 1];
    csg_vertex_table vertices[CSG_MAX_DEPTH + 1];

    /* For the guesses alone. */
    const double *shares; /* by vertex inside level 1, and corner: the chance to meet that first */
    int usual_degree, usual_sharing;
    double time_scale; /* the factor by which odometers grow with each level */
    double stationary; /* chips for each end of an edge in a uniform recurrent pile; 0 if unknown */
} csg_shape;

struct csg_piece {
    const csg_shape *shape;
    int level;
    const uint8_t *sink; /* per vertex: 1 at a sink, else 0 */
    bool leaky;          /* edges to an outside sink make up the outer corners' usual degree */
};

static inline int64_t csg_piece_size(const csg_piece *piece)
{
    const csg_shape *shape = piece->shape;
    return 1 + shape->sides * ((int64_t)shape->interior[piece->level] + shape->corners - 1);
}

/* The index past the interior. The outer corners are 0, and the indices from this one on. */
static inline int32_t csg_piece_interior_end(const csg_piece *piece)
{
    return 1 + piece->shape->sides * piece->shape->interior[piece->level];
}

static inline csg_piece csg_with_sinks(const csg_piece *piece, const uint8_t *sink)
{
    return (csg_piece){piece->shape, piece->level, sink, piece->leaky};
}

static inline csg_piece csg_coarser_piece(const csg_piece *piece, const uint8_t *sink)
{
    return (csg_piece){piece->shape, piece->level - 1, sink, piece->leaky};
}

/* The degree. At an outer corner of the gasket it may be more than the true one. */
static inline int csg_piece_degree(const csg_piece *piece, int64_t v)
{
    const uint16_t *degree = piece->shape->vertices[piece->level].degree;
    return degree == NULL ? piece->shape->usual_degree : degree[v];
}

/* The lowest level from 1 up whose cells have so many vertices inside, or the piece's own. */
static inline int csg_level_with(const csg_piece *piece, int32_t vertices)
{
    int level = 1;
    while (level < piece->level && piece->shape->interior[level] < vertices) {
        level++;
    }
    return level;
}

/* The cell that is one side of the piece. */
static inline csg_cell csg_side_cell(const csg_piece *piece, int side)
{
    const csg_shape *shape = piece->shape;
    csg_cell cell = {piece->level, shape->sides, 1 + side, {0}};
    for (int b = 1; b < shape->corners; b++) {
        cell.corner[b] = csg_piece_interior_end(piece) + shape->sides * (b - 1) + side;
    }
    return cell;
}

/* The index past a cell's interior. */
static inline int32_t csg_cell_end(const csg_shape *shape, const csg_cell *cell)
{
    return cell->first + cell->stride * shape->interior[cell->level];
}

/* How many vertices of its interior come before the inner ones, in a cell of this level. */
static inline int32_t csg_inner_offset(const csg_shape *shape, int level)
{
    return level == 0 ? 0 : shape->interior[level - 1];
}

/* The same for the interior of child c. */
static inline int32_t csg_child_offset(const csg_shape *shape, int level, int c)
{
    return c == 0 ? 0 : c * shape->interior[level - 1] + shape->inner;
}

static inline int32_t csg_inner_vertex(const csg_shape *shape, const csg_cell *cell, int k)
{
    return cell->first + cell->stride * (csg_inner_offset(shape, cell->level) + k);
}

CSG_INLINE int32_t csg_node_vertex(const csg_shape *shape, const csg_cell *cell, int node)
{
    if (node < shape->corners) {
        return cell->corner[node];
    }
    return csg_inner_vertex(shape, cell, node - shape->corners);
}

/* Child c without its corners, for a caller that reads only interiors. */
CSG_INLINE void csg_child_interior(const csg_shape *shape, const csg_cell *cell, int c,
                                   csg_cell *child)
{
    child->level = cell->level - 1;
    child->stride = cell->stride;
    child->first = cell->first + cell->stride * csg_child_offset(shape, cell->level, c);
}

CSG_INLINE void csg_child_cell(const csg_shape *shape, const csg_cell *cell, int c, csg_cell *child)
{
    const int corners = shape->corners, stride = cell->stride;
    const int16_t *nodes = shape->glue + c * corners;
    const int32_t inner = csg_inner_vertex(shape, cell, 0);
    csg_child_interior(shape, cell, c, child);
    for (int b = 0; b < corners; b++) {
        int node = nodes[b];
        child->corner[b] = node < corners ? cell->corner[node] : inner + stride * (node - corners);
    }
}

/* Where a vertex of a cell lies: at one of its nodes, or in the interior of one of its children.
 * The other field is -1. */
typedef struct {
    int node, child;
} csg_location;

csg_location csg_locate(const csg_shape *shape, const csg_cell *cell, int32_t v);

/* Call `visit` for each cell of this level, which is at least 1, with the cell that stands for it
 * in the coarser piece. */
typedef void csg_pair_visitor(void *data, const csg_cell *fine, const csg_cell *coarse);
csg_status csg_visit_pairs(const csg_piece *piece, int level, csg_pair_visitor *visit, void *data,
                           csg_job *job);

/* The same for the cells within one pair. */
void csg_visit_pairs_in(const csg_shape *shape, const csg_cell *fine, const csg_cell *coarse,
                        int level, csg_pair_visitor *visit, void *data, csg_job *job);

/* Call `visit` for each cell within this one whose wiring has edges. */
typedef void csg_cell_visitor(void *data, const csg_cell *cell);
void csg_visit_edges(const csg_shape *shape, const csg_cell *cell, csg_cell_visitor *visit,
                     void *data, csg_job *job);

#endif
