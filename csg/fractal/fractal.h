/* The shape of the fractal that any gluing rule gives. */
#ifndef CSG_FRACTAL_H
#define CSG_FRACTAL_H

#include "networks.h"

/* Nodes are numbered as in cells/wiring.h. The library trusts a rule: its graphs are connected, and
 * have no loop and no degree above CSG_MAX_DEGREE. */
typedef struct {
    int corners, children;
    int inner;           /* the inner vertices of a cell from level 1 up */
    int base_inner;      /* and of level 0 */
    const int16_t *glue; /* by child and then by its corner: a node */
    int edge_count, base_count;
    const int16_t *edges; /* pairs of nodes, which are joined on each level from 1 up */
    const int16_t *base;  /* and on level 0 */
} csg_rule;

enum { CSG_FRACTAL_BLOCKS = 7 * (CSG_MAX_DEPTH + 1) };

/* A shape, and all that it points to. It does not change once it is open, so threads may share
 * it. */
typedef struct {
    csg_shape shape;
    int level;
    csg_wiring wirings[CSG_MAX_DEPTH + 1];
    csg_networks networks[CSG_MAX_DEPTH + 1];
    int block_count;
    void *blocks[CSG_FRACTAL_BLOCKS];
} csg_fractal;

/* Prepare the pieces up to `level`. `fractal` starts as zeros, must not move, and needs closing
 * even after a failure. The rule's arrays must outlive it. */
csg_status csg_fractal_open(csg_fractal *fractal, const csg_rule *rule, int level);
void csg_fractal_close(csg_fractal *fractal);

static inline csg_piece csg_fractal_piece(const csg_fractal *fractal, const uint8_t *sink)
{
    return (csg_piece){&fractal->shape, fractal->level, sink, false};
}

#endif
