/* Counting the vertices of a gasket. */
#ifndef CSG_COUNTING_H
#define CSG_COUNTING_H

#include "csg/address.h"

extern const int64_t csg_powers_of_3[CSG_MAX_ADDRESS_LEVEL + 3];

/* The number of vertices of a cell other than its corners. */
static inline int64_t csg_interior_size(int level)
{
    return (csg_powers_of_3[level + 1] - 3) >> 1;
}

/* How many vertices of its side, the origin excepted, come before the interior of a cell with this
 * lower-left corner. It is a sum of one term for each set bit of i and of j. */
int64_t csg_cell_offset(uint32_t i, uint32_t j);

#endif
