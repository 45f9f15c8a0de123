/* Wilson's algorithm: a random forest from loop-erased walks. */
#ifndef CSG_WILSON_H
#define CSG_WILSON_H

#include "../base/random_bits.h"
#include "csg/graph.h"

/* How a walk picks one of a vertex's edges. */
typedef struct {
    const uint8_t *is_uneven; /* per vertex: 0 if its edges all weigh the same */
    const double *totals;     /* per entry of `targets`: its vertex's weights up to this one */
} csg_edge_weights;

/* A uniform number in [0, 1). */
static inline double csg_draw_share(csg_bits *bits)
{
    return (double)csg_draw_bits(bits, 53) * 0x1p-53;
}

/* Draw a forest with a chance in proportion to the product of its `weights`, which may be NULL for
 * a uniform one. Edges may be directed, and every vertex must reach a root. A vertex's exit is the
 * place in `targets` of its parent, or -1 at a root.
 *
 * `done` is false if the walks need more than `most_steps` in all. That number of steps is
 * independent of the forest (Propp and Wilson, 1998), so giving up favours no forest. */
csg_status csg_wilson(const csg_graph *graph, const csg_edge_weights *weights,
                      const uint8_t *is_root, int64_t most_steps, csg_bits *bits, int32_t *exits,
                      bool *done, csg_job *job);

#endif
