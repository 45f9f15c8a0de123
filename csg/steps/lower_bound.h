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

/* A height above so many times the degree is a heap. The bound leaves up to 3 times. */
enum { CSG_HEAP_DEGREES = 4 };

/* A pile on its way to being stable. Arrays have one entry a vertex. */
typedef struct {
    csg_laplacian graph;
    int64_t *heights;
    int64_t *odometer; /* so far; never above the true one */
} csg_toppling;

/* The caller's memory for the arguments of the graph's `spread`. */
typedef struct {
    csg_number *load, *potential;
    uint8_t *idle;
} csg_spreading_room;

/* Topple by `step`, which is not negative and at most what is truly left to do. */
csg_status csg_advance(const csg_toppling *pile, const int64_t *step, csg_job *job);

/* The chips by which vertices other than sinks exceed CSG_HEAP_DEGREES times their degree. */
int64_t csg_count_heaped(const csg_toppling *pile);

/* Call the graph's `spread` so that `density` times the degree stays on each vertex that topples.
 * This moves no chip of the pile. */
csg_status csg_spread_at_density(const csg_toppling *pile, double density, csg_spreading_room room,
                                 csg_job *job);

/* Apply the bound until no chips are heaped, or only as many as floating point blurs. */
csg_status csg_flatten_heaps(const csg_toppling *pile, csg_spreading_room room, bool *has_toppled,
                             csg_job *job);

#endif
