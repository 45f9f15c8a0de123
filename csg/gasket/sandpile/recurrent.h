/* The recurrent configuration of a class: guess the odometer, then correct it by waves. */
#ifndef CSG_RECURRENT_H
#define CSG_RECURRENT_H

#include "density.h"
#include "wave_tables.h"

/* As csg_recurrent, for arguments that have been checked. */
csg_status csg_recurrent_by(const csg_board *board, const csg_rules *rules, int64_t *heights,
                            csg_job *job);

/* The same for a result that resembles `coarse`, which lies on the next coarser gasket or is NULL.
 */
csg_status csg_recurrent_like(const csg_board *board, const csg_rules *rules, const int64_t *coarse,
                              int64_t *heights, csg_job *job);

#endif
