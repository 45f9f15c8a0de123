/* What the rotor methods share. */
#ifndef CSG_ROTOR_WALKS_H
#define CSG_ROTOR_WALKS_H

#include "breadth_first.h"

/* The place in the stacks of chip number `count` + 1. */
static inline int32_t csg_slot_after(const csg_graph *stacks, int32_t v, int64_t count)
{
    int32_t degree = csg_degree(stacks, v);
    return stacks->offsets[v] + (int32_t)(degree == 4 ? count & 3 : count % degree);
}

/* Fail unless the chips can come to rest. */
csg_status csg_check_chips(const csg_graph *stacks, const uint8_t *sink, const int64_t *heights,
                           csg_job *job);

#endif
