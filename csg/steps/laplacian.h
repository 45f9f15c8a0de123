/* A graph with sinks, as the steps that fractals and lattices share see it.
 *
 * Those steps never look at an edge. They need only the three operations below, which a piece of a
 * fractal supplies in cells/operations.c, and a folded lattice in lattice/operations.c. */
#ifndef CSG_STEPS_LAPLACIAN_H
#define CSG_STEPS_LAPLACIAN_H

#include "../base/jobs.h"

typedef struct csg_laplacian csg_laplacian;

/* Arrays have one entry a vertex. */
typedef struct {
    /* Topple each vertex odometer[v] times, which is 0 at sinks. The arithmetic wraps, so only the
     * final heights have to fit. */
    csg_status (*topple)(const csg_laplacian *graph, const int64_t *odometer, int64_t *heights,
                         csg_job *job);

    /* Replace the loads f in `values` by the potential w, which is 0 at sinks and elsewhere has
     * sum over the neighbours y of (w(x) - w(y)) = f(x). It need only be good enough to round. */
    csg_status (*solve)(const csg_laplacian *graph, double *values, csg_job *job);

    /* Come near to solving the obstacle problem of obstacle.h for `load`, which may be used up. The
     * positive part of `potential` is at most the solution. Where `idle` is 0 at first, the vertex
     * is known to topple. At the end, `idle` is a guess at where the solution is 0. */
    csg_status (*spread)(const csg_laplacian *graph, double *load, uint8_t *idle, double *potential,
                         csg_job *job);
} csg_operations;

struct csg_laplacian {
    const csg_operations *operations;
    const void *edges; /* what the operations work on: a piece, or a folded lattice */
    int64_t size;
    const uint8_t *sink;    /* per vertex: 1 at a sink, else 0 */
    const uint16_t *degree; /* per vertex, or NULL if `usual_degree` serves for all */
    int usual_degree;
};

static inline int csg_degree_at(const csg_laplacian *graph, int64_t v)
{
    return graph->degree == NULL ? graph->usual_degree : graph->degree[v];
}

#endif
