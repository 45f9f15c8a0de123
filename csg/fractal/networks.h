/* A cell as an electrical network on its nodes.
 *
 * A network is a lower triangle, row after row. A node's row has its conductances to the earlier
 * nodes, and then that to the ground, which is the sinks:
 *
 *     node 0   | ground |
 *     node 1   | to 0 | ground |
 *     node 2   | to 0 | to 1 | ground |
 *
 * Nodes are eliminated from the last one back. That turns a row into the shares in which the node
 * passes a load on to the earlier ones, and then one over its total conductance. Once the inner
 * vertices are gone, the corners' rows are the network that the whole cell is equal to. Nothing is
 * ever subtracted, so no precision is lost. */
#ifndef CSG_NETWORKS_H
#define CSG_NETWORKS_H

#include "../cells/piece.h"

/* The eliminated networks that many cells of a level share. */
typedef struct {
    double *open;   /* of a cell with no sink inside */
    double *closed; /* of a cell with only sinks inside */
} csg_networks;

static inline const csg_networks *csg_networks_of(const csg_shape *shape, int level)
{
    return (const csg_networks *)shape->networks + level;
}

/* The entries before row `node`. */
static inline int csg_triangle(int node)
{
    return node * (node + 1) / 2;
}

static inline int csg_pair_entry(int a, int b)
{
    return a > b ? csg_triangle(a) + b : csg_triangle(b) + a;
}

void csg_add_plain_edges(const csg_wiring *wiring, double *network);
void csg_add_child_network(const csg_wiring *wiring, int c, const double *child, double *network);

/* False if nothing joins the node to the ground or to an earlier one. */
bool csg_eliminate_node(double *network, int node, bool is_sink);

/* Fill a level's networks, which start as zeros. `child` is read if the wiring has children. */
void csg_fill_networks(const csg_wiring *wiring, const csg_networks *child, csg_networks *own);

/* The network that a cell shares with others of its level, or NULL if it needs its own. */
const double *csg_shared_network(const csg_piece *piece, const csg_cell *cell);

#endif
