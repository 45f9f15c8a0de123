/* A piece of a nested fractal, as the methods that all of them share see it.
 *
 * A cell meets the rest of the graph only at its corners. From level 1 up, it is some children
 * glued at their corners, and it owns the inner vertices: those of their corners that are not its
 * own. A cell's interior is a range of indices. It lists the first child's interior, the inner
 * vertices, and the other children's interiors. A piece lists its origin, its interior and its far
 * corners. Several roots may share the origin, and then their indices take turns. */
#ifndef CSG_PIECE_H
#define CSG_PIECE_H

#include <math.h>

#include "../base/jobs.h"

enum { CSG_MAX_CORNERS = 8, CSG_MAX_CHILDREN = 100, CSG_MAX_DEPTH = 31 };
enum { CSG_MAX_DEGREE = 100 }; /* so that a signed byte holds a height */

typedef struct csg_piece csg_piece;

typedef struct {
    double patience; /* a cell gives up settling after so many visits of waves to smaller cells */
    double progress; /* what settling all cells adds to the job's fraction */
} csg_effort;

/* What each engine computes in its own way. Arrays have one entry a vertex. */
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

    /* Make each cell stable by waves, from the bottom up, and if `recurrent` untopple it until it
     * passes the burning test. Sinks end at 0. Outside recurrent mode no height may be
     * negative. If a cell gives up, `done` becomes false, and `trend`, which starts as zeros, gets
     * the sign of each inner vertex's topplings less its untopplings. */
    csg_status (*settle)(const csg_piece *piece, bool recurrent, csg_effort effort,
                         int64_t *heights, int8_t *trend, bool *done, csg_job *job);

    /* May be NULL. Pose the class of `heights` one level down, or say that `heights` themselves
     * show their pattern better. */
    csg_status (*coarsen_class)(const csg_piece *piece, const int64_t *heights, int64_t *coarse,
                                bool *done, csg_job *job);
} csg_kernels;

/* The vertices of one level: their degrees, and how many cells of level 0 share each. */
typedef struct {
    const uint16_t *degree; /* NULL if, outer corners apart, all have the shape's usual numbers */
    const uint8_t *sharing;
} csg_census;

/* What all levels of a fractal share. */
typedef struct {
    const csg_kernels *kernels;
    const void *tables; /* the engine's own */
    int corners, children, inner, roots;
    const int16_t *glue; /* by child and corner: a corner's number, or `corners` + an inner one's */
    const double *shares; /* by vertex inside level 1, and corner: the chance to meet that first */
    int usual_degree, usual_sharing;
    double
        stationary; /* chips for each end of an edge in a uniform recurrent pile, or 0 if unknown */
    double time_scale;                   /* by which odometers grow with each level */
    int32_t interior[CSG_MAX_DEPTH + 1]; /* by level, the vertices of a cell but its corners */
    csg_census census[CSG_MAX_DEPTH + 1];
} csg_shape;

struct csg_piece {
    const csg_shape *shape;
    int level;
    const uint8_t *sink; /* per vertex: 1 at a sink, else 0 */
    bool leaky;          /* the gasket's corners lead to an outside sink */
};

static inline int64_t csg_piece_size(const csg_piece *piece)
{
    const csg_shape *shape = piece->shape;
    return 1 + shape->roots * ((int64_t)shape->interior[piece->level] + shape->corners - 1);
}

static inline csg_piece csg_with_sinks(const csg_piece *piece, const uint8_t *sink)
{
    return (csg_piece){piece->shape, piece->level, sink, piece->leaky};
}

static inline csg_piece csg_coarser_piece(const csg_piece *piece, const uint8_t *sink)
{
    return (csg_piece){piece->shape, piece->level - 1, sink, piece->leaky};
}

static inline int csg_piece_degree(const csg_piece *piece, int64_t v)
{
    const uint16_t *degree = piece->shape->census[piece->level].degree;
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

/* A cell's place. Its interior is first, first + roots, first + 2 * roots, and so on. */
typedef struct {
    int level;
    int32_t first, corner[CSG_MAX_CORNERS];
} csg_place;

static inline csg_place csg_root_place(const csg_shape *shape, int level, int root)
{
    csg_place place = {level, 1 + root, {0}};
    for (int b = 1; b < shape->corners; b++) {
        place.corner[b] = 1 + root + shape->roots * (shape->interior[level] + b - 1);
    }
    return place;
}

/* The index past a cell's interior. */
static inline int32_t csg_place_end(const csg_shape *shape, const csg_place *cell)
{
    return cell->first + shape->roots * shape->interior[cell->level];
}

static inline int32_t csg_inner_vertex(const csg_shape *shape, const csg_place *cell, int m)
{
    return cell->first + shape->roots * (shape->interior[cell->level - 1] + m);
}

static inline int32_t csg_child_first(const csg_shape *shape, const csg_place *cell, int c)
{
    return cell->first +
           shape->roots * (c == 0 ? 0 : c * shape->interior[cell->level - 1] + shape->inner);
}

CSG_INLINE void csg_child_place(const csg_shape *shape, const csg_place *cell, int c,
                                csg_place *child)
{
    const int16_t *names = shape->glue + c * shape->corners;
    int32_t inner = csg_inner_vertex(shape, cell, -shape->corners);
    child->level = cell->level - 1;
    child->first = csg_child_first(shape, cell, c);
    for (int b = 0; b < shape->corners; b++) {
        child->corner[b] =
            names[b] < shape->corners ? cell->corner[names[b]] : inner + shape->roots * names[b];
    }
}

/* Call `visit` for each cell of this level, which is at least 1, with the cell one level lower that
 * stands for it in the next coarser piece. */
typedef void csg_pair_visitor(void *data, const csg_place *fine, const csg_place *coarse);
csg_status csg_visit_pairs(const csg_piece *piece, int level, csg_pair_visitor *visit, void *data,
                           csg_job *job);

/* The same for the cells within one pair. */
void csg_visit_pairs_in(const csg_shape *shape, const csg_place *fine, const csg_place *coarse,
                        int level, csg_pair_visitor *visit, void *data, csg_job *job);

#endif
