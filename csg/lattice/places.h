/* The vertices of a piece of a lattice: where each lies in the table, and which are neighbours. */
#ifndef CSG_PLACES_H
#define CSG_PLACES_H

#include "lattice.h"

/* The infinite lattices. The piece of a level starts with the vertices of the level below, in the
 * same order, and that order is fixed for good. The Python package's lattice_kinds.py has the
 * coordinates that each level takes in. */
typedef enum {
    CSG_LINE_ORDER,       /* 0, 1, -1, 2, -2 and so on */
    CSG_SQUARE_ORDER,     /* ring by ring, counter-clockwise */
    CSG_CARPET_ORDER,     /* copy by copy */
    CSG_TRIANGULAR_ORDER, /* these three go shell by shell, and within a shell by place */
    CSG_HEXAGONAL_ORDER,
    CSG_CUBIC_ORDER
} csg_vertex_order;

/* Write the place of each vertex of a level. Its table has equal sides, and a margin of one site.
 */
csg_status csg_list_places(csg_vertex_order order, int32_t level, int32_t *places, csg_job *job);

/* Write the arrays of a csg_graph for the `count` vertices at these places. Neighbours are in the
 * order of `steps`, which may be any that stay on the table. A step to an outer site leads to the
 * vertex `count`. If there are no such sites, the lattice's `sites` may be NULL. */
csg_status csg_link_places(const csg_lattice *lattice, const int32_t *places, int32_t count,
                           const csg_point *steps, int step_count, int32_t *offsets,
                           int32_t *targets, csg_job *job);

/* List the vertices so that each tail of the list is evenly spread. They go by the power of 2 that
 * divides all their coordinates, and then by how many of those its double does not divide. */
csg_status csg_spread_evenly(const csg_lattice *lattice, const int32_t *places, int32_t count,
                             int32_t *order, csg_job *job);

#endif
