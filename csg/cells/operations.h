/* A piece as the steps of steps/ see it. */
#ifndef CSG_CELL_OPERATIONS_H
#define CSG_CELL_OPERATIONS_H

#include "../steps/laplacian.h"
#include "piece.h"

/* The result points to `piece`. */
csg_laplacian csg_piece_laplacian(const csg_piece *piece);

#endif
