/* Between a lattice solver's vertices and the nodes of a folded lattice. */
#ifndef CSG_UNFOLDING_H
#define CSG_UNFOLDING_H

#include "../lattice/folding.h"
#include "engines.h"

/* A solver's lattice, folded for one problem. */
typedef struct {
    const csg_solver *solver;
    csg_folded folded;
    uint8_t *sites; /* if its sinks are not the solver's own */
} csg_folding;

/* With these sinks, by the symmetries that it shares with these `values` of 8 bytes a vertex.
 * `folding` needs closing even after a failure. */
csg_status csg_open_folding(csg_folding *folding, const csg_solver *solver, const uint8_t *sink,
                            const void *values, csg_job *job);
void csg_close_folding(csg_folding *folding);

/* The node of a vertex, or -1 if it is a sink. */
static inline int32_t csg_node_of(const csg_folding *folding, int32_t v)
{
    return folding->folded.nodes[folding->solver->places[v]];
}

/* Set `*folded` to a new array, for free(), with each node's value of 8 bytes. */
csg_status csg_fold_values(const csg_folding *folding, const void *values, void **folded,
                           csg_job *job);

/* Write each vertex's value of 8 bytes. A sink gets 0. */
csg_status csg_unfold_values(const csg_folding *folding, const void *folded, void *values,
                             csg_job *job);

/* Write the nodes at the far ends of a vertex's edges, but for sinks, and return their number. */
int csg_nodes_around(const csg_folding *folding, int32_t v, int32_t nodes[CSG_MOST_STEPS]);

#endif
