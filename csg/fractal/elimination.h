/* The Laplacian of a rule's piece, and its inverse by eliminating each cell's inner vertices.
 *
 * A cell is a network on its nodes, kept as a lower triangle, row after row: the conductances to
 * the earlier nodes, and then to the ground. Eliminating a node turns its row into the shares in
 * which it passes a load on, and one over its total conductance. The corners' rows come first, and
 * are then the network that the whole cell is equal to. Nothing is ever subtracted. */
#ifndef CSG_ELIMINATION_H
#define CSG_ELIMINATION_H

#include "stages.h"

/* The entries before row `node`. */
static inline int csg_triangle(int node)
{
    return node * (node + 1) / 2;
}

static inline int csg_pair_entry(int a, int b)
{
    return a > b ? csg_triangle(a) + b : csg_triangle(b) + a;
}

/* Fill a stage's `open` and `closed`, which start as zeros. */
void csg_eliminate_alike(csg_stage *stage);

/* Fill the `shares` of a shape whose stages are built. False if there is no memory. */
bool csg_find_shares(const csg_shape *shape, double *shares);

/* The kernels of these names. */
csg_status csg_fractal_poisson(const csg_piece *piece, double *values, csg_job *job);
void csg_fractal_gather(const csg_piece *piece, const double *potential, double *surplus,
                        csg_job *job);
csg_status csg_fractal_topple(const csg_piece *piece, const int64_t *odometer, int64_t *heights,
                              csg_job *job);

#endif
