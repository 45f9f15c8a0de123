/* Correcting a guessed odometer on any graph, or on its quotient by a symmetry. */
#ifndef CSG_UNTOPPLING_H
#define CSG_UNTOPPLING_H

#include "csg/graph.h"

/* When a vertex topples it loses its `degree`, and each of its `receivers` gets a chip. `givers` is
 * the reverse graph. Those of a vertex's neighbours that it does not list there are sinks. Each
 * vertex gives to those that it gets from, though perhaps not as much. */
typedef struct {
    csg_graph receivers, givers;
    const int32_t *degree;
    const uint8_t *idle; /* 1 at vertices that are held still, as sinks are */
} csg_network;

/* Topple until stable. If `recurrent`, then untopple until the pile passes the burning test. Add
 * the net topplings to `odometer`. Heights may be negative, and are meaningless where idle. */
csg_status csg_settle_network(const csg_network *network, bool recurrent, int64_t *heights,
                              int64_t *odometer, csg_job *job);

#endif
