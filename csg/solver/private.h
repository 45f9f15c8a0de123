/* The rest of csg_solver's functions, which only the Python package calls. They may change.
 *
 * Arrays have one entry a vertex. In a growth, the solver's sinks are the rim of the piece. A
 * solver made here may have no sink, but then it cannot stabilize or solve Poisson's equation. */
#ifndef CSG_SOLVER_PRIVATE_H
#define CSG_SOLVER_PRIVATE_H

#include "../fractal/fractal.h"
#include "../lattice/lattice.h"
#include "csg/idla.h"
#include "csg/solver.h"

/* Making one. Unlike the public functions, these trust their arguments, and borrow all arrays. */

csg_status csg_solver_on_gasket(const csg_board *board, csg_solver **solver);

/* The engine has the vertex order of cells/cell.h. Its vertex k is the caller's vertex order[k]. */
csg_status csg_solver_on_fractal(const csg_rule *rule, int level, const int32_t *order,
                                 int32_t size, const uint8_t *sink, csg_solver **solver);

/* `frame` is a lattice without its sites, which are made from the rest. Its origin is vertex 0. If
 * it is `leaky`, all that lies beyond the piece is the outside sink. */
csg_status csg_solver_on_lattice(const csg_lattice *frame, const int32_t *places, int32_t size,
                                 const uint8_t *sink, bool leaky, csg_solver **solver);

/* If `leaky`, the network's last vertex is the outside sink, and the solver's arrays have no entry
 * for it. Its edges may be directed. Such a solver only stabilizes and finds recurrent piles. */
csg_status csg_solver_on_network(const csg_graph *network, const uint8_t *sink, bool leaky,
                                 csg_solver **solver);

/* A pile with little to topple goes to a queue, which needs the graph's adjacency. This builds that
 * once and for all, unless the graph is large. Otherwise each such call builds it anew. It is part
 * of making a solver, and must come before threads share it. After a failure, free the solver. */
csg_status csg_solver_prepare_queue(csg_solver *solver, csg_job *job);

/* Where one method hands over to another. These change only the time. Tests change them, before any
 * other call, to reach each method on small graphs. */
typedef struct {
    int queue_turns;           /* a vertex, that the queue may take; 0 if it is never tried */
    int32_t smallest_folded;   /* the vertices of a lattice whose symmetries are looked for */
    int waves_pop_from;        /* the gasket's level from which waves pop the rotors' cycles */
    int waves_annihilate_from; /* and from which they correct the rotors' guess too */
    int rotor_steps;           /* after which their guess is renewed; 0 for the usual number */
} csg_handovers;

csg_handovers *csg_solver_handovers(csg_solver *solver);

/* What it is */

int32_t csg_solver_size(const csg_solver *solver);

/* The piece of a fractal, in the engine's vertex order, or NULL on other graphs. */
const csg_piece *csg_solver_piece(const csg_solver *solver);

/* By how many symmetries a problem with these values of 8 bytes would be folded. At least 1. */
csg_status csg_solver_count_symmetries(const csg_solver *solver, const void *values, int *count,
                                       csg_job *job);

/* Linear algebra. Where the method is iterative, `is_accurate` tells whether it converged. */

/* Replace the loads f in `values` by the potential w, which is 0 at sinks and elsewhere has
 * sum over the neighbours y of (w(x) - w(y)) = f(x). On a lattice it has about ten digits. */
csg_status csg_solver_poisson(const csg_solver *solver, double *values, bool *is_accurate,
                              csg_job *job);

/* As csg_reduce of steps/potential.h, on a fractal. `odometer` starts as zeros. */
csg_status csg_solver_reduce(const csg_solver *solver, int64_t *heights, int64_t *odometer,
                             csg_job *job);

/* The other models */

/* As csg_divisible. `radius` is -1 except on the gasket. */
csg_status csg_solver_divisible(const csg_solver *solver, int32_t radius, double tolerance,
                                double *heights, double *odometer, bool *is_accurate, csg_job *job);

/* As csg_idla_direct without the odometer. */
csg_status csg_solver_idla(const csg_solver *solver, const csg_sources *sources,
                           const csg_random *random, int32_t *arrival, csg_job *job);

/* As csg_random_forest, on a fractal. */
csg_status csg_solver_forest(const csg_solver *solver, const csg_random *random, int32_t *parent,
                             csg_job *job);

/* Rotor-router aggregation takes three calls, since a user may replace the first one's estimate,
 * and may never ask for what the third finds. */
typedef struct {
    csg_graph stacks; /* as in csg/rotor.h */
    csg_sources sources;
    int32_t radius; /* as for csg_solver_divisible */
} csg_rotors;

/* Roughly the odometer. CSG_ERR_ESCAPED if the cluster will clearly pass the rim. */
csg_status csg_solver_estimate_rotors(const csg_solver *solver, const csg_rotors *rotors,
                                      double *estimate, csg_job *job);

/* As csg_rotor_annihilate, but `heights` is overwritten. */
csg_status csg_solver_annihilate(const csg_solver *solver, const csg_rotors *rotors,
                                 int64_t *heights, int64_t *odometer, csg_job *job);

/* Whether that leaves cycles in the odometer, in such a job. If not, the odometer is the true one.
 */
bool csg_solver_leaves_cycles(const csg_solver *solver, const csg_job *job);

/* Turn the odometer that csg_solver_annihilate left into the true one. */
csg_status csg_solver_pop_cycles(const csg_solver *solver, const csg_rotors *rotors,
                                 int64_t *odometer, csg_job *job);

#endif
