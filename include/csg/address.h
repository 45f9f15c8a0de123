/* The Sierpinski gasket by arithmetic alone: address words, neighbours and the vertex order.
 *
 * The point (i, j) is i*(1, 0) + j*(1/2, sqrt(3)/2). The unit triangle whose lower-left corner is
 * (i, j) belongs to the gasket when (i & j) == 0, so j and i are the bit planes that mark the
 * digits 1 and 2 of its address word. The mirror image of (i, j) is (-i-j, j).
 *
 * The vertex order is fixed for good. G_n lists o, its interior, y and x. The interior of a cell
 * lists its lower-left child's interior, its left, bottom and right midpoints, its top child's
 * interior and its lower-right child's interior. So G_n is a prefix of G_(n+1). With two sides,
 * vertex v > 0 moves to 2v - 1 and its mirror image follows it. */
#ifndef CSG_ADDRESS_H
#define CSG_ADDRESS_H

#include "job.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CSG_MAX_ADDRESS_LEVEL 30 /* for the functions in this header */
#define CSG_MAX_LEVEL 17         /* for functions that take per-vertex arrays */

/* The graph G_level. */
typedef struct {
    int level; /* from 0 */
    int sides; /* 1, or 2 for the double-sided gasket */
} csg_gasket;

/* An address word, packed as its two bit planes into one machine word. */
typedef struct {
    int32_t i, j;
} csg_vertex;

/* The number of vertices, or -1 if `gasket` is out of range. */
int64_t csg_gasket_size(csg_gasket gasket);

/* The index of `vertex`, or -1 if it is not in `gasket`. O(1). */
int64_t csg_gasket_index(csg_gasket gasket, csg_vertex vertex);

/* The vertex at `index`. O(level). */
csg_status csg_gasket_vertex(csg_gasket gasket, int64_t index, csg_vertex *vertex);

/* Write the neighbours of `vertex`, counter-clockwise from east, and return their number: 2 or 4,
 * or 0 if it is not in `gasket`. O(1). */
int csg_gasket_neighbors(csg_gasket gasket, csg_vertex vertex, csg_vertex neighbors[4]);

#ifdef __cplusplus
}
#endif

#endif
