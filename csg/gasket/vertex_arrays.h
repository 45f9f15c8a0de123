/* Per-vertex arrays of a gasket. */
#ifndef CSG_VERTEX_ARRAYS_H
#define CSG_VERTEX_ARRAYS_H

#include "cell_tree.h"
#include "csg/graph.h"

/* Write (i, j) for each vertex. */
csg_status csg_gasket_coordinates(csg_gasket gasket, int64_t *coordinates, csg_job *job);

csg_status csg_gasket_distances(csg_gasket gasket, int32_t *distances, csg_job *job);

/* List the vertices so that a cell's midpoints follow its children's interiors. */
csg_status csg_gasket_bottom_up(csg_gasket gasket, int32_t *order, csg_job *job);

#endif
