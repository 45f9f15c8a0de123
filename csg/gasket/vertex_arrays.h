/* Per-vertex arrays of a gasket, and moves between a gasket and the next coarser one. */
#ifndef CSG_VERTEX_ARRAYS_H
#define CSG_VERTEX_ARRAYS_H

#include "cell_tree.h"
#include "csg/graph.h"

/* Write (i, j) for each vertex. */
csg_status csg_gasket_coordinates(csg_gasket gasket, int64_t *coordinates, csg_job *job);

csg_status csg_gasket_distances(csg_gasket gasket, int32_t *distances, csg_job *job);

/* List the vertices so that a cell's midpoints follow its children's interiors. */
csg_status csg_gasket_bottom_up(csg_gasket gasket, int32_t *order, csg_job *job);

static inline csg_gasket csg_coarser(csg_gasket gasket)
{
    return (csg_gasket){gasket.level - 1, gasket.sides};
}

/* Call `visit` for each level-1 cell, with the unit cell that stands for it in the coarser gasket.
 */
typedef void csg_pair_visitor(void *data, const csg_cell *leaf, const csg_cell *unit);
csg_status csg_gasket_pairs(csg_gasket gasket, csg_pair_visitor *visit, void *data, csg_job *job);

#endif
