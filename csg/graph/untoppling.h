/* Correcting a guessed odometer on any graph, or on a folded lattice. */
#ifndef CSG_UNTOPPLING_H
#define CSG_UNTOPPLING_H

#include "csg/graph.h"

/* When a vertex topples it loses its `degree`, and each of its `receivers` gets a chip. Its
 * `givers` are those that it gets a chip from. It also gets one from each edge that those leave
 * unaccounted for, when the sinks topple in the burning test. Each vertex gives to those that it
 * gets from, though on a folded lattice perhaps not as much.
 *
 * Those three are listed by row. If `row_of` is NULL, vertex v has row v, which lists vertices.
 * Otherwise it has row row_of[v], which lists what to add to v, and so can serve many vertices. */
typedef struct {
    int32_t size;
    const int32_t *row_of;
    csg_graph receivers, givers;
    const int32_t *degree;
    const uint8_t *idle; /* 1 at vertices that are held still, as sinks are */
} csg_network;

/* Topple until stable, and add the topplings to `odometer`. Every vertex must reach a sink. Heights
 * may be negative, and are meaningless where idle. */
csg_status csg_topple_network(const csg_network *network, int64_t *heights, int64_t *odometer,
                              csg_job *job);

/* The same, and then untopple until the pile passes the burning test. */
csg_status csg_make_recurrent(const csg_network *network, int64_t *heights, int64_t *odometer,
                              csg_job *job);

#endif
