/* Poisson's equation on the piece of any rule, by eliminating each cell's inner vertices. */
#ifndef CSG_ELIMINATION_H
#define CSG_ELIMINATION_H

#include "../cells/piece.h"

/* As the `poisson` of csg_methods. It adds `progress` to the job's fraction as it goes. */
csg_status csg_fractal_poisson(const csg_piece *piece, double *values, double progress,
                               csg_job *job);

/* Fill the `shares` of a shape whose networks are ready. False if there is no memory. */
bool csg_find_shares(const csg_shape *shape, double *shares);

#endif
