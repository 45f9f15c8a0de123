/* Finite undirected multigraphs as adjacency arrays, which all the direct methods run on. */
#ifndef CSG_GRAPH_H
#define CSG_GRAPH_H

#include "address.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Vertex v's neighbours are targets[offsets[v]] to targets[offsets[v + 1] - 1]. A parallel edge
 * repeats its target. A loop is listed once. The library trusts these arrays. */
typedef struct {
    int32_t size;           /* the number of vertices, at least 1 */
    const int32_t *offsets; /* size + 1 entries, ascending from 0 */
    const int32_t *targets; /* offsets[size] entries */
} csg_graph;

/* Write the adjacency arrays of `gasket`, neighbours counter-clockwise from east. With N vertices,
 * `offsets` takes N + 1 entries and `targets` at most 4N. */
csg_status csg_gasket_adjacency(csg_gasket gasket, int32_t *offsets, int32_t *targets,
                                csg_job *job);

/* A gasket with sinks, which the fast methods run on. A sink keeps what it gets and never fires. */
typedef struct {
    csg_gasket gasket;
    const uint8_t *sink; /* per vertex: 1 at a sink, else 0 */
    bool leaky;          /* each corner of degree 2 has two more edges, to an outside sink */
} csg_board;

#ifdef __cplusplus
}
#endif

#endif
