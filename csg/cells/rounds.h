/* Any sandpile on a piece: guess from the level below, and correct the guess by waves. */
#ifndef CSG_ROUNDS_H
#define CSG_ROUNDS_H

#include "piece.h"

/* As csg_stabilize, csg_recurrent and so on, for any piece. */
csg_status csg_stabilize_piece(const csg_piece *piece, int64_t *heights, int64_t *odometer,
                               csg_job *job);
csg_status csg_recurrent_piece(const csg_piece *piece, int64_t *heights, csg_job *job);

#endif
