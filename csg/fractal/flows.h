/* Moving chips and potentials along the edges of a rule's piece. csg_methods describes both. */
#ifndef CSG_FLOWS_H
#define CSG_FLOWS_H

#include "../cells/piece.h"

void csg_fractal_gather(const csg_piece *piece, const double *potential, double *surplus,
                        csg_job *job);
csg_status csg_fractal_topple(const csg_piece *piece, const int64_t *odometer, int64_t *heights,
                              csg_job *job);

#endif
