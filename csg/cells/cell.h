/* A cell of a nested fractal: a copy of some level, which meets the rest only at its corners.
 *
 * From level 1 up, a cell is some children glued at their corners. Its inner vertices are those
 * corners of its children that are not its own. Its interior is all of it but its corners, and is
 * one range of indices:
 *
 *     | interior of child 0 | inner vertices | interior of child 1 | interior of child 2 | ...
 *
 * A whole piece is one cell, and is numbered:
 *
 *     | origin | interior | the other corners |
 *
 * The double-sided gasket has two such cells, its sides. They share the origin, and their other
 * indices take turns. */
#ifndef CSG_CELL_H
#define CSG_CELL_H

#include <stdint.h>

enum {
    CSG_MAX_CORNERS = 8,
    CSG_MAX_CHILDREN = 100,
    CSG_MAX_DEPTH = 31,  /* levels */
    CSG_MAX_DEGREE = 100 /* so that a signed byte holds a height */
};

typedef struct {
    int level;
    int stride;                      /* from one index of the interior to the next: the sides */
    int32_t first;                   /* the first index of the interior */
    int32_t corner[CSG_MAX_CORNERS]; /* indices; only as many are set as the fractal has corners */
} csg_cell;

#endif
