/* A graph with sinks, prepared once for any number of sandpiles. A solver uses the fastest exact
 * method for its kind of graph.
 *
 * No call changes a solver, so threads may share one, each with its own job and arrays. */
#ifndef CSG_SOLVER_H
#define CSG_SOLVER_H

#include "graph.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct csg_solver csg_solver;

/* A box of the lattice Z, Z^2 or Z^3, or a torus. Its vertices are in row-major order. */
typedef struct {
    int dimension;       /* 1, 2 or 3 */
    int32_t sides[3];    /* one for each dimension, at least 1 */
    bool periodic;       /* whether it wraps into a torus */
    const uint8_t *sink; /* per vertex: 1 at a sink, else 0; or NULL for none */
    bool leaky;          /* the edges that leave a box lead to an outside sink */
} csg_box;

/* Each of these sets `*solver`, to NULL after a failure. It copies what it needs of its arguments.
 * CSG_ERR_ARGUMENT unless every vertex can reach a sink. On a csg_graph, which has no faster
 * method, the solver topples by the definition. */
csg_status csg_solver_for_gasket(const csg_board *board, csg_solver **solver, csg_job *job);
csg_status csg_solver_for_box(const csg_box *box, csg_solver **solver, csg_job *job);
csg_status csg_solver_for_graph(const csg_graph *graph, const uint8_t *sink, csg_solver **solver,
                                csg_job *job);

/* `solver` may be NULL. */
void csg_solver_free(csg_solver *solver);

/* Both functions work in place, on arrays with one entry a vertex. Heights may be negative. If
 * their sizes add up to more than CSG_MAX_COUNT, the call fails before it changes anything. */

/* Topple until stable. A sink keeps what it had and what it got. `odometer` is overwritten with the
 * topplings, and may be NULL. */
csg_status csg_solver_stabilize(const csg_solver *solver, int64_t *heights, int64_t *odometer,
                                csg_job *job);

/* Replace `heights` by the recurrent configuration of their class, with 0 at sinks. */
csg_status csg_solver_recurrent(const csg_solver *solver, int64_t *heights, csg_job *job);

#ifdef __cplusplus
}
#endif

#endif
