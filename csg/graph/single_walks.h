/* The path of one walker, vertex by vertex.
 *
 * `path` has room for `*steps` + 1 vertex indices, and the caller puts the start in path[0]. A walk
 * that meets a vertex with no way out ends there, and lowers `*steps` to the number that it took.
 */
#ifndef CSG_SINGLE_WALKS_H
#define CSG_SINGLE_WALKS_H

#include "../base/random_bits.h"
#include "csg/graph.h"

/* A random walker keeps its unused bits, so a path is the same in one call or in several parts. */
typedef struct {
    csg_bits bits;
    const int64_t *stops; /* ascending vertices, at which it ends as if there were no way out */
    int64_t num_stops;
} csg_walker;

/* Each step follows a uniform edge. */
csg_status csg_random_walk(const csg_graph *graph, csg_walker *walker, int64_t *steps,
                           int64_t *path, csg_job *job);

/* The walk that csg_random_walk takes on the gasket's adjacency with the same random bits, but by
 * address arithmetic alone. So it serves all levels up to CSG_MAX_ADDRESS_LEVEL. */
csg_status csg_random_gasket_walk(csg_gasket gasket, csg_walker *walker, int64_t *steps,
                                  int64_t *path, csg_job *job);

/* The k-th departure from a vertex goes to its neighbour number (k - 1) % degree in `stacks`. */
csg_status csg_rotor_walk(const csg_graph *stacks, int64_t *steps, int64_t *path, csg_job *job);

#endif
