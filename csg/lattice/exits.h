/* Where a random walk from the middle of a square or a cube first leaves it. */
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

/* For the sites within `reach` of the start along each axis, with the steps of `lattice`. In a
 * honeycomb the start is of class 0. Free law->choices also after a failure. */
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
