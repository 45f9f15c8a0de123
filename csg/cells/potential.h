/* Moving a sandpile within its class, by toppling as a rounded potential says. */
#ifndef CSG_POTENTIAL_H
#define CSG_POTENTIAL_H

#include "piece.h"

/* Work space that holds a real potential and then, in place, its rounding. */
typedef union {
    double real;
    int64_t whole;
} csg_number;

/* Topple so as to take about the real amounts in `shift` off `heights`. Leaves the integer
 * odometer in `shift`, and the largest potential in `peak`. */
csg_status csg_shift(const csg_piece *piece, csg_number *shift, int64_t *heights, double *peak,
                     csg_job *job);

/* Topple until the heights away from sinks are small, of either sign, and add the topplings to
 * `odometer`. The heights end as 0 if their class is that of 0. */
csg_status csg_reduce(const csg_piece *piece, int64_t *heights, int64_t *odometer, csg_job *job);

#endif
