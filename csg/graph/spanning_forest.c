/* Wilson's algorithm, and the burning bijection from forests to recurrent piles. */
#include "spanning_forest.h"

#include "../base/random_bits.h"
#include "breadth_first.h"

csg_status csg_random_forest(const csg_graph *graph, const uint8_t *sink, const csg_random *random,
                             int32_t *parent, csg_job *job)
{
    uint8_t *rooted = csg_allocate(graph->size, sizeof *rooted);
    if (rooted == NULL) {
        return CSG_ERR_MEMORY;
    }
    memcpy(rooted, sink, (size_t)graph->size);
    memset(parent, -1, (size_t)graph->size * sizeof *parent);
    csg_bits bits = {.source = *random};
    int32_t joined = 0;
    for (int32_t start = 0; start < graph->size && !csg_is_cancelled(job); start++) {
        for (int32_t v = start; !rooted[v] && csg_spend(job, 1); v = parent[v]) {
            int64_t choice = csg_draw_below(&bits, csg_degree(graph, v));
            parent[v] = graph->targets[graph->offsets[v] + choice];
        }
        for (int32_t v = start; !rooted[v] && !csg_is_cancelled(job); v = parent[v]) {
            rooted[v] = 1;
            joined++;
        }
        job->fraction = (double)joined / graph->size;
    }
    free(rooted);
    return csg_outcome(job);
}

/* 1 + the number of steps to a sink. */
static void measure_depths(int32_t size, const int32_t *parent, int32_t *depth, csg_job *job)
{
    for (int32_t start = 0; start < size && csg_step(job, start); start++) {
        int32_t steps = 0, v = start;
        for (; v >= 0 && depth[v] == 0; v = parent[v]) {
            steps++;
        }
        int32_t known = v < 0 ? 0 : depth[v];
        for (v = start; steps > 0; v = parent[v]) {
            depth[v] = known + steps--;
        }
    }
}

/* A vertex burns at the time of its depth. That confines its height to a range as long as its
 * number of edges to the layer before, and the edge to its parent picks one. */
csg_status csg_forest_heights(const csg_graph *graph, const int32_t *parent,
                              const csg_random *random, int64_t *heights, csg_job *job)
{
    int32_t *depth = csg_allocate(graph->size, sizeof *depth);
    if (depth == NULL) {
        return CSG_ERR_MEMORY;
    }
    measure_depths(graph->size, parent, depth, job);
    csg_bits bits = {.source = *random};
    for (int32_t v = 0; v < graph->size && csg_step(job, v); v++) {
        int64_t height = 0, parallel = 0;
        for (int32_t e = graph->offsets[v]; e < graph->offsets[v + 1] && parent[v] >= 0; e++) {
            int32_t w = graph->targets[e];
            height += (depth[w] >= depth[v]) | ((depth[w] == depth[v] - 1) & (w < parent[v]));
            parallel += w == parent[v];
        }
        heights[v] = height + (parallel > 1 ? csg_draw_below(&bits, parallel) : 0);
    }
    free(depth);
    return csg_outcome(job);
}
