/* The gasket's Laplacian, applied cell by cell. csg_methods describes both functions. */
#ifndef CSG_LAPLACIAN_H
#define CSG_LAPLACIAN_H

#include "engine.h"

csg_status csg_gasket_topple(const csg_piece *piece, const int64_t *odometer, int64_t *heights,
                             csg_job *job);

void csg_gasket_gather(const csg_piece *piece, const double *potential, double *surplus,
                       csg_job *job);

#endif
