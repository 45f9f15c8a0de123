/* How the cells of one level are put together.
 *
 * A cell's nodes are its corners and then its inner vertices, numbered from 0. Children and plain
 * edges join them. On the gasket:
 *
 *             1
 *            / \          corners          0 1 2
 *           3---5         inner vertices   3 4 5
 *          / \ / \        glue             0 3 4,  3 1 5,  4 5 2
 *         0---4---2
 *
 * The lowest cells that have an interior have edges alone. On the gasket those are of level 1. */
#ifndef CSG_WIRING_H
#define CSG_WIRING_H

#include "../base/jobs.h"
#include "cell.h"

enum { CSG_MAX_NODES = CSG_MAX_CHILDREN * CSG_MAX_CORNERS + 1 };

/* One way out of a node: into a child, or along an edge. */
typedef struct {
    int16_t child; /* or CSG_PLAIN_EDGE */
    int16_t end;   /* the corner of the child that the node is, or the edge's other node */
} csg_link;

enum { CSG_PLAIN_EDGE = -1 };

typedef struct {
    int corners, nodes;
    int children, child_corners;
    const int16_t *glue; /* by child and then by its corner: the node that this is */
    int edge_count;
    const int16_t *edges; /* pairs of nodes */

    /* These follow from the above. */
    const int16_t *degree;     /* by node; of a corner, only the edges within the cell count */
    const int32_t *first_link; /* by node, and one more */
    const csg_link *links;     /* a node's children come before its edges */
} csg_wiring;

/* Derive the last three fields. `child` is the children's wiring, if there are any. Returns the
 * block that holds them, for free(), or NULL if there is no memory. */
void *csg_link_wiring(csg_wiring *wiring, const csg_wiring *child);

bool csg_same_wiring(const csg_wiring *a, const csg_wiring *b);

#endif
