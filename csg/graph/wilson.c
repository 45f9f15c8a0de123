/* Wilson's algorithm. Each vertex keeps its last exit, and following those erases the loops. */
#include "wilson.h"

#include "breadth_first.h"

static inline int32_t draw_wilson_exit(const csg_graph *graph, const csg_edge_weights *weights,
                                       csg_bits *bits, int32_t v)
{
    int32_t low = graph->offsets[v], high = graph->offsets[v + 1] - 1;
    if (weights == NULL || !weights->is_uneven[v]) {
        return low + (int32_t)csg_draw_below(bits, high - low + 1);
    }
    double drawn = csg_draw_share(bits) * weights->totals[high];
    while (low < high) {
        int32_t middle = low + (high - low) / 2;
        if (drawn < weights->totals[middle]) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

csg_status csg_wilson(const csg_graph *graph, const csg_edge_weights *weights,
                      const uint8_t *is_root, int64_t most_steps, csg_bits *bits, int32_t *exits,
                      bool *done, csg_job *job)
{
    uint8_t *rooted = csg_allocate(graph->size, sizeof *rooted);
    if (rooted == NULL) {
        return CSG_ERR_MEMORY;
    }
    memcpy(rooted, is_root, (size_t)graph->size);
    memset(exits, -1, (size_t)graph->size * sizeof *exits);
    const int32_t *targets = graph->targets;
    int32_t joined = 0;
    *done = true;
    for (int32_t start = 0; start < graph->size; start++) {
        int32_t v = start;
        for (; !rooted[v] && most_steps > 0 && csg_spend(job, 1); most_steps--) {
            int32_t taken = draw_wilson_exit(graph, weights, bits, v);
            exits[v] = taken;
            v = targets[taken];
        }
        if (!rooted[v]) {
            *done = false;
            break;
        }
        for (v = start; !rooted[v]; v = targets[exits[v]]) {
            rooted[v] = 1;
            joined++;
        }
        job->fraction = (double)joined / graph->size;
    }
    free(rooted);
    return csg_outcome(job);
}
