/* Uniform forests, and the burning bijection from forests to recurrent piles. */
#include "spanning_forest.h"

#include "breadth_first.h"
#include "reduced_forest.h"

/* The plain walks get so many steps for each independent cycle: the fewer of those a graph has, the
 * less of it a reduction leaves. A square grid with one root needs a quarter of that on average,
 * and so rarely pays the memory of csg_reduced_forest. */
enum { WILSON_STEPS_A_CYCLE = 160 };

csg_status csg_random_forest(const csg_graph *graph, const uint8_t *sink, const csg_random *random,
                             int32_t *parent, csg_job *job)
{
    csg_bits bits = {.source = *random};
    int64_t cycles = graph->offsets[graph->size] / 2 - graph->size + 1; /* about */
    int64_t most_steps = WILSON_STEPS_A_CYCLE * cycles;
    int32_t *exits = parent;
    bool done;
    CSG_TRY(csg_wilson(graph, NULL, sink, most_steps, &bits, exits, &done, job));
    if (!done) {
        return csg_reduced_forest(graph, sink, &bits, parent, job);
    }
    for (int32_t v = 0; v < graph->size && csg_step(job, v); v++) {
        parent[v] = sink[v] ? -1 : graph->targets[exits[v]];
    }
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
