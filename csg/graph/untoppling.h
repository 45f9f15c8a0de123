/* Correcting a guessed odometer on any graph, or on a folded lattice. */
#ifndef CSG_UNTOPPLING_H
#define CSG_UNTOPPLING_H

#include "csg/graph.h"

/* When a vertex topples, it loses its `degree` in chips, and its `receivers` get one each. Its
 * `givers` are the vertices that have it as a receiver. Both lists repeat an entry for each further
 * chip, and may hold loops. A vertex has as many edges to sinks as its degree exceeds its givers.
 * Its receivers and its givers are the same vertices, but on a folded lattice not equally often.
 *
 * `degree`, `receivers` and `givers` are indexed by row. If `row_of` is NULL, vertex v has row v,
 * which lists vertices. Otherwise it has row row_of[v], which lists what to add to v, and so can
 * serve many vertices. */
typedef struct {
    int32_t size;
    const int32_t *row_of;
    csg_graph receivers, givers;
    const int32_t *degree;
    const uint8_t *idle; /* 1 at vertices that are held still, as sinks are */
} csg_network;

/* Topple until stable, and add the topplings to `odometer`. Every vertex must reach a sink. Heights
 * may be negative, and are meaningless where idle, or after a failure. */
csg_status csg_topple_network(const csg_network *network, int64_t *heights, int64_t *odometer,
                              csg_job *job);

/* The same, and then untopple until the pile passes the burning test. That lowers `odometer`,
 * perhaps below 0. CSG_ERR_ARGUMENT if a debt is too deep for 32 bits. */
csg_status csg_make_recurrent(const csg_network *network, int64_t *heights, int64_t *odometer,
                              csg_job *job);

#endif
