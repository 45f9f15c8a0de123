/* The tree of cells, which stands in for the gasket's adjacency.
 *
 * A cell has corners 0 (lower left), 1 (top) and 2 (lower right). From level 1 up it owns three
 * midpoints, midpoint c opposite corner c, and has three children. Child c has the cell's corner c
 * as its corner c, and midpoint 3 - c - d as its corner d. Every vertex is the midpoint of one
 * cell, except for the outer ones: the origin and two far corners a side. */
#ifndef CSG_CELL_TREE_H
#define CSG_CELL_TREE_H

#include "../base/jobs.h"
#include "../cells/cell.h"
#include "counting.h"

static inline bool csg_fits_arrays(csg_gasket gasket)
{
    return gasket.level <= CSG_MAX_LEVEL && csg_gasket_size(gasket) > 0;
}

static inline csg_cell csg_root(csg_gasket gasket, int side)
{
    int32_t y = 1 + side + gasket.sides * (int32_t)csg_interior_size(gasket.level);
    return (csg_cell){gasket.level, gasket.sides, 1 + side, {0, y, y + gasket.sides}};
}

static inline int32_t csg_midpoint(const csg_cell *cell, int c)
{
    return cell->first + cell->stride * ((int32_t)csg_interior_size(cell->level - 1) + 2 - c);
}

/* The unused corners stay as they are: clearing them would slow every walk down the tree. */
CSG_INLINE void csg_write_child(const csg_cell *cell, int c, csg_cell *child)
{
    int32_t skip = c == 0 ? 0 : c * (int32_t)csg_interior_size(cell->level - 1) + 3;
    child->level = cell->level - 1;
    child->stride = cell->stride;
    child->first = cell->first + cell->stride * skip;
    for (int d = 0; d < 3; d++) {
        child->corner[d] = d == c ? cell->corner[c] : csg_midpoint(cell, 3 - c - d);
    }
}

CSG_INLINE csg_cell csg_child(const csg_cell *cell, int c)
{
    csg_cell child;
    csg_write_child(cell, c, &child);
    return child;
}

/* The outer vertices are numbered 0 for the origin, then corners 1 and 2 of each side. */
enum { CSG_MAX_OUTER = 5 };

static inline int csg_outer_count(csg_gasket gasket)
{
    return 1 + 2 * gasket.sides;
}

static inline int csg_outer_number(int side, int c)
{
    return c == 0 ? 0 : 2 * side + c;
}

static inline int32_t csg_outer_vertex(csg_gasket gasket, int number)
{
    return number == 0 ? 0 : csg_root(gasket, (number - 1) / 2).corner[2 - number % 2];
}

static inline int csg_outer_degree(csg_gasket gasket, int number)
{
    return number == 0 ? 2 * gasket.sides : 2;
}

/* Cells of this level account for their work, so that a recursion answers a cancel. */
enum { CSG_POLL_LEVEL = 6 };

static inline bool csg_enter(csg_job *job, int level)
{
    return level != CSG_POLL_LEVEL || csg_spend(job, csg_interior_size(CSG_POLL_LEVEL));
}

/* Visits every cell of level `lowest` and up, parents first, until the job is cancelled:
 *
 *     csg_tour tour = csg_tour_begin(gasket, 1, job);
 *     for (csg_cell cell; csg_tour_next(&tour, &cell);) { ... } */
typedef struct {
    csg_cell pending[2 * CSG_MAX_LEVEL + 2];
    int count, lowest;
    csg_job *job;
} csg_tour;

static inline csg_tour csg_tour_begin(csg_gasket gasket, int lowest, csg_job *job)
{
    csg_tour tour = {.lowest = lowest, .job = job};
    for (int side = gasket.sides - 1; side >= 0 && gasket.level >= lowest; side--) {
        tour.pending[tour.count++] = csg_root(gasket, side);
    }
    return tour;
}

CSG_INLINE bool csg_tour_next(csg_tour *tour, csg_cell *cell)
{
    if (tour->count == 0) {
        return false;
    }
    *cell = tour->pending[--tour->count];
    if (cell->level > tour->lowest) {
        csg_write_child(cell, 2, &tour->pending[tour->count++]);
        csg_write_child(cell, 1, &tour->pending[tour->count++]);
        csg_write_child(cell, 0, &tour->pending[tour->count++]);
    }
    return csg_enter(tour->job, cell->level);
}

#endif
