/* A lower bound on the odometer that needs no guess, and after which no height is large.
 *
 * Topple by any u >= 0, and suppose that every vertex with u > 0 still holds at least its degree
 * less 1. Then u is at most the true odometer. For if it were not, take a vertex where it exceeds
 * that by most, next to one where it does so by less. That vertex would hold fewer chips than it
 * does in the stable pile, and so fewer than its degree less 1.
 *
 * Such a u comes from spreading the chips as a divisible pile that leaves twice the degree on each
 * vertex, and rounding. The condition is checked in integers, so floating point can only cost
 * time. */
#ifndef CSG_LOWER_BOUND_H
#define CSG_LOWER_BOUND_H

#include "potential.h"

/* A pile on its way to being stable. Arrays have one entry a vertex. */
typedef struct {
    const csg_piece *piece;
    int64_t *heights;
    int64_t *odometer; /* so far; never above the true one */
    uint8_t *idle;     /* a guess at the vertices that never topple, which includes the sinks */
    csg_number *scratch[2];
} csg_toppling;

/* Topple by `step`, which is not negative and at most what is truly left to do. */
csg_status csg_advance(const csg_toppling *pile, const int64_t *step, csg_job *job);

/* The chips by which vertices other than sinks exceed HEAP_DEGREES times their degree. */
int64_t csg_count_heaped(const csg_toppling *pile);

/* Apply the bound until no chips are heaped, or only as many as floating point blurs. Then set
 * `idle` to where the chips should not get to. */
csg_status csg_spread_heaps(const csg_toppling *pile, bool *has_toppled, csg_job *job);

#endif
