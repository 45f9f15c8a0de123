/* Inside a solver. Each kind of graph has an "engine": a table of the jobs that it does in its own
 * way. The solver's functions do what all kinds share, and call the engine for the rest. */
#ifndef CSG_ENGINES_H
#define CSG_ENGINES_H

#include "../base/stages.h"
#include "private.h"

typedef enum {
    CSG_FOR_A_GUESS,  /* the potential will be rounded */
    CSG_FOR_AN_ANSWER /* as csg_solver_poisson says */
} csg_purpose;

/* Each is as the solver's function of the same name, unless a comment says more. An engine for a
 * network has only the first two. */
typedef struct {
    /* The heights are known to fit, and `odometer` is not NULL. */
    csg_status (*stabilize)(const csg_solver *solver, int64_t *heights, int64_t *odometer,
                            csg_job *job);
    csg_status (*recurrent)(const csg_solver *solver, int64_t *heights, csg_job *job);

    /* Write the solver's `network`, as far as its vertices go. The outside sink comes after them.
     */
    csg_status (*link)(const csg_solver *solver, int32_t *offsets, int32_t *targets, csg_job *job);

    /* With the sinks `sink`, which include the solver's own. */
    csg_status (*poisson)(const csg_solver *solver, const uint8_t *sink, csg_purpose purpose,
                          double *values, bool *is_accurate, csg_job *job);

    csg_status (*divisible)(const csg_solver *solver, int32_t radius, double tolerance,
                            double *heights, double *odometer, bool *is_accurate, csg_job *job);
    csg_status (*idla)(const csg_solver *solver, const csg_sources *sources,
                       const csg_random *random, int32_t *arrival, csg_job *job);

    /* List the vertices in an order whose every tail is evenly spread. */
    csg_status (*bottom_up)(const csg_solver *solver, int32_t *order, csg_job *job);
} csg_engine;

typedef enum { CSG_ON_GASKET, CSG_ON_FRACTAL, CSG_ON_LATTICE, CSG_ON_NETWORK } csg_graph_kind;

enum { CSG_SOLVER_BLOCKS = 8 };

struct csg_solver {
    csg_graph_kind kind;
    const csg_engine *engine;
    int32_t size;
    int64_t ends;        /* of edges, at its vertices: the sum of their degrees */
    const uint8_t *sink; /* per vertex */
    bool leaky, has_sink;
    csg_handovers handovers;
    int64_t largest_queued_heap; /* the queue is not tried on a pile with a larger one */

    /* The adjacency, if it is at hand, with the outside sink as one more vertex if `leaky`. */
    csg_graph network;
    const uint8_t *network_sink;

    /* The gasket and other fractals. The piece is in the engine's vertex order. */
    csg_piece piece;
    csg_shape gasket_shape;
    csg_fractal *fractal;
    const int32_t *order; /* NULL on the gasket, where the two orders are the same */

    /* Lattices. */
    csg_lattice lattice;
    const int32_t *places; /* of the vertices */

    int block_count;
    void *blocks[CSG_SOLVER_BLOCKS]; /* that it owns */
};

/* A solver with these fields set, and the rest zeros or defaults. NULL if there is no memory. */
csg_solver *csg_new_solver(csg_graph_kind kind, const csg_engine *engine, int32_t size,
                           const uint8_t *sink, bool leaky);

/* As csg_allocate, for a block that the solver frees. */
void *csg_solver_allocate(csg_solver *solver, int64_t count, size_t size);

/* The last step of making one: set `*result` to `solver`, or else free it. Returns `status`. */
csg_status csg_deliver_solver(csg_solver *solver, csg_status status, csg_solver **result);

/* The lattice engine's `idla`. */
csg_status csg_idla_on_lattice(const csg_solver *solver, const csg_sources *sources,
                               const csg_random *random, int32_t *arrival, csg_job *job);

/* What replaces three of the lattice engine's jobs in one dimension. */
csg_status csg_stabilize_on_line(const csg_solver *solver, int64_t *heights, int64_t *odometer,
                                 csg_job *job);
csg_status csg_recurrent_on_line(const csg_solver *solver, int64_t *heights, csg_job *job);
csg_status csg_idla_on_line(const csg_solver *solver, const csg_sources *sources,
                            const csg_random *random, int32_t *arrival, csg_job *job);

/* The lattices' own estimate of a rotor odometer. */
csg_status csg_estimate_lattice_rotors(const csg_solver *solver, const csg_rotors *rotors,
                                       double *estimate, csg_job *job);

/* Rotors stay so close to the divisible sandpile that if its rim holds this much, theirs overflows
 * too. A piece that is a little too small is found out later, at more cost. */
enum { CSG_OVERFLOWING_MASS = 8 };

#endif
