/* Moving between a piece and the next coarser one. */
#ifndef CSG_COARSENING_H
#define CSG_COARSENING_H

#include "piece.h"

/* The vertex of the coarser piece that stands for `v`, or for a corner of the cell around it. */
int32_t csg_coarse_vertex(const csg_piece *piece, int32_t v);

/* Each sink moves to the nearest vertex of the coarser piece. `coarse` starts as zeros. */
csg_status csg_coarsen_sinks(const csg_piece *piece, uint8_t *coarse, csg_job *job);

/* Each load off the sinks moves to the corners around it, as a walk from it would. `coarse` starts
 * as zeros. */
csg_status csg_coarsen_loads(const csg_piece *piece, const double *load, double *coarse,
                             csg_job *job);

/* Guess the idle vertices from those of the coarser piece. A new vertex is busy if the busy corners
 * around it have at least an average corner's share of it. Sinks are always idle. */
csg_status csg_refine_idle(const csg_piece *piece, const uint8_t *coarse, uint8_t *idle,
                           csg_job *job);

#endif
