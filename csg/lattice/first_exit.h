/* A head start for IDLA's walkers from one source.
 *
 * A walker cannot stop inside the cluster as it was at any earlier time. So it may start where it
 * would first have left that cluster, and one solve gives the law of that place for a whole
 * "generation" of walkers. */
#ifndef CSG_FIRST_EXIT_H
#define CSG_FIRST_EXIT_H

#include "exits.h"

typedef struct {
    const csg_lattice *lattice; /* a plane with square steps */
    int32_t source;
    csg_point low, high; /* the corners of the box around the source and all that it has settled */
    csg_exit_law law;    /* of this generation, from the source; it has no choices in the first */
} csg_first_exit;

csg_first_exit csg_open_first_exit(const csg_lattice *lattice, int32_t source);
void csg_close_first_exit(csg_first_exit *first);

/* Widen the box to hold a place, which must not be on the table's margin. */
void csg_widen_first_exit(csg_first_exit *first, int32_t place);

/* The number of places in the box, which the time of a solve goes by. */
static inline int64_t csg_first_exit_places(const csg_first_exit *first)
{
    return (int64_t)(first->high.at[1] - first->low.at[1] + 1) *
           (first->high.at[2] - first->low.at[2] + 1);
}

/* Begin a generation, whose walkers skip the sites of the box that have an `arrival` of 0 or more.
 * The source must be one. Only the box and its border are read, so a larger piece of the lattice
 * gives the very same law. */
csg_status csg_begin_generation(csg_first_exit *first, const int32_t *arrival, csg_job *job);

/* The place where the next walker starts. */
static inline int32_t csg_draw_start(const csg_first_exit *first, const csg_random *random)
{
    if (first->law.choices == NULL) {
        return first->source;
    }
    return first->source + csg_draw_exit(&first->law, random->next(random->state));
}

#endif
