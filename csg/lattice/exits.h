/* Where a random walk first leaves a region of a lattice, as a table to draw from. */
#ifndef CSG_EXITS_H
#define CSG_EXITS_H

#include "lattice.h"

/* Walker's alias method: a uniform choice gives its first exit if a draw is below its limit. */
typedef struct {
    uint64_t limit;
    int32_t exits[2]; /* as differences of places */
} csg_exit_choice;

typedef struct {
    csg_exit_choice *choices; /* for free() */
    uint64_t mask;            /* their number, which is a power of 2, less 1 */
} csg_exit_law;

/* For a walk from the `origin` of a centred `region` to its first sink, of which there are at most
 * `most_exits`. The exits are given from the origin, in a table of this `shape`. Nothing else
 * depends on that table, not even the rounding.
 *
 * The error is CSG_ERR_ARGUMENT if the solve does not converge. Free law->choices also after a
 * failure. */
csg_status csg_tabulate_region(const csg_lattice *region, int64_t most_exits,
                               const int32_t shape[3], csg_exit_law *law, csg_job *job);

/* The same for the sites within `reach` of the start along each axis, with the steps and the
 * shape of `lattice`. In a honeycomb the start is of class 0. */
csg_status csg_tabulate_exits(const csg_lattice *lattice, int32_t reach, csg_exit_law *law,
                              csg_job *job);

/* From 64 uniform bits. */
static inline int32_t csg_draw_exit(const csg_exit_law *law, uint64_t draw)
{
    const csg_exit_choice *choice = &law->choices[draw & law->mask];
    /* Load both exits, and choose without a branch. */
    int32_t is_second = -(int32_t)(draw >= choice->limit);
    return choice->exits[0] + (is_second & (choice->exits[1] - choice->exits[0]));
}

#endif
