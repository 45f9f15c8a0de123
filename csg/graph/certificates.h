/* The parts of a least action certificate. They share no code with the solvers. */
#ifndef CSG_CERTIFICATES_H
#define CSG_CERTIFICATES_H

#include "csg/graph.h"

/* Move the chips of odometer[v] topplings at each vertex. The arithmetic wraps. */
csg_status csg_replay_topplings(const csg_graph *graph, const int64_t *odometer, int64_t *heights,
                                csg_job *job);

/* The same for odometer[v] >= 0 chips sent by rotors. */
csg_status csg_replay_rotors(const csg_graph *stacks, const int64_t *odometer, int64_t *heights,
                             csg_job *job);

/* The same for a mass odometer[v] shared equally among the edges. */
csg_status csg_replay_mass(const csg_graph *graph, const double *odometer, double *heights,
                           csg_job *job);

/* Take from load[v] the sum of potential[v] - potential[w] over v's edges. That leaves the residual
 * of Poisson's equation, with an error relative to those differences and not to the potential. */
csg_status csg_subtract_laplacian(const csg_graph *graph, const double *potential, double *load,
                                  csg_job *job);

/* Dhar's burning test. Clear `unburnt` at each vertex whose height reaches its number of edges to
 * unburnt vertices, until there is none. What is left could be untoppled and stay stable. */
csg_status csg_burn(const csg_graph *graph, const int64_t *heights, uint8_t *unburnt, csg_job *job);

/* Set `found` to a vertex on a cycle of last exits, or to -1. */
csg_status csg_find_rotor_cycle(const csg_graph *stacks, const int64_t *odometer, int32_t *found,
                                csg_job *job);

#endif
