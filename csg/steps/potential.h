/* Moving a sandpile within its class, by toppling as a rounded potential says. */
#ifndef CSG_POTENTIAL_H
#define CSG_POTENTIAL_H

#include <math.h>

#include "laplacian.h"

/* Work space that holds a real potential and then, in place, its rounding. */
typedef union {
    double real;
    int64_t whole;
} csg_number;

/* An odometer may be counted modulo 2^64, as long as the heights that it leads to fit. */

static inline int64_t csg_wrapping_sum(int64_t a, int64_t b)
{
    return (int64_t)((uint64_t)a + (uint64_t)b);
}

static inline int64_t csg_round_and_wrap(double value)
{
    if (CSG_RARELY(fabs(value) >= 0x1p62)) {
        uint64_t size = (uint64_t)fmod(fabs(value), 0x1p64);
        return (int64_t)(value < 0 ? 0 - size : size);
    }
    return (int64_t)(value + copysign(0.5, value));
}

/* The same for each number of an array, in place. Returns the largest size that one had. */
double csg_round_all(csg_number *numbers, int64_t count, csg_job *job);

/* A potential above this is above CSG_MAX_COUNT, whatever error floating point has made. */
#define CSG_LARGEST_POTENTIAL (1.001 * (double)CSG_MAX_COUNT)

/* Topple so as to take about the real amounts in `shift` off `heights`. Leaves the odometer in
 * `shift`, modulo 2^64, and the largest size of the potential in `peak`. */
csg_status csg_shift(const csg_laplacian *graph, csg_number *shift, int64_t *heights, double *peak,
                     csg_job *job);

/* If the heights are so large that a shift would be imprecise, bring them down to about nothing. */
csg_status csg_flatten(const csg_laplacian *graph, int64_t *heights, csg_number *scratch,
                       csg_job *job);

/* Topple until the heights away from sinks are small, of either sign, and add the topplings to
 * `odometer`. The heights end as 0 if their class is that of 0. */
csg_status csg_reduce(const csg_laplacian *graph, int64_t *heights, int64_t *odometer,
                      csg_job *job);

#endif
