/* Random walks that jump across the cells whose vertices have all been visited.
 *
 * Watched outside such a cell's interior, a walk is one on a network in which the cell is its
 * conductances between the corners. Those are doubles, and the draws have 53 bits. */
#ifndef CSG_SHORTCUTS_H
#define CSG_SHORTCUTS_H

#include "../cells/piece.h"
#include "csg/idla.h"

/* As csg_idla_direct without the odometer. The piece's sinks are its rim. */
csg_status csg_fractal_idla(const csg_piece *piece, const csg_sources *sources,
                            const csg_random *random, int32_t *arrival, csg_job *job);

/* As csg_random_forest, by Aldous and Broder's algorithm. */
csg_status csg_fractal_forest(const csg_piece *piece, const csg_random *random, int32_t *parent,
                              csg_job *job);

#endif
