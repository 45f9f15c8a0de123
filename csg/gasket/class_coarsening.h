/* The class of a sandpile on the gasket, posed one level down. csg_methods describes it. */
#ifndef CSG_CLASS_COARSENING_H
#define CSG_CLASS_COARSENING_H

#include "engine.h"

csg_status csg_gasket_coarsen_class(const csg_piece *piece, const int64_t *heights, int64_t *coarse,
                                    bool *done, csg_job *job);

#endif
