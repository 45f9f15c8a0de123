/* Toppling by arbitrary integer amounts, which moves a sandpile within its class. */
#ifndef CSG_LAPLACIAN_H
#define CSG_LAPLACIAN_H

#include "poisson.h"

/* Work space that holds a real potential and then, in place, its rounding. */
typedef union {
    double real;
    int64_t whole;
} csg_number;

/* Topple each vertex odometer[v] times. Sinks gain chips; their odometer must be 0. The arithmetic
 * wraps, so only the final heights have to fit. */
csg_status csg_apply(const csg_board *board, const int64_t *odometer, int64_t *heights,
                     csg_job *job);

/* Topple so as to take about the real amounts in `shift` off `heights`. Leaves the integer
 * odometer in `shift`, and the largest potential in `peak`. */
csg_status csg_shift(const csg_board *board, csg_number *shift, int64_t *heights, double *peak,
                     csg_job *job);

/* Topple until the heights away from sinks are small, of either sign, and add the topplings to
 * `odometer`. The heights end as 0 if their class is that of 0. */
csg_status csg_reduce(const csg_board *board, int64_t *heights, int64_t *odometer, csg_job *job);

#endif
