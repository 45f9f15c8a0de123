/* The Manna model, and oil and water, by their definitions. */
#include "random_toppling.h"

#include "../base/random_bits.h"
#include "breadth_first.h"

/* A vertex fires when it has its quota of each of one or two kinds of chip. */
typedef struct {
    const csg_graph *graph;
    const uint8_t *sink;
    int64_t quota; /* 0 for the degree */
    int kinds;
    int64_t *chips[2];
} scatterer;

CSG_INLINE int64_t quota_at(const scatterer *run, int32_t v)
{
    return run->quota != 0 ? run->quota : csg_degree(run->graph, v);
}

CSG_INLINE bool can_fire(const scatterer *run, int32_t v)
{
    int64_t quota = quota_at(run, v);
    return (run->chips[0][v] >= quota) & (run->chips[run->kinds - 1][v] >= quota) & !run->sink[v];
}

/* Fire `v` once. A vertex is in the queue exactly when it can fire. */
CSG_INLINE void scatter_once(const scatterer *run, int32_t v, csg_queue *queue, csg_bits *bits,
                             csg_job *job)
{
    const int32_t *neighbors = run->graph->targets + run->graph->offsets[v];
    int64_t quota = quota_at(run, v);
    for (int kind = 0; kind < run->kinds; kind++) {
        run->chips[kind][v] -= quota;
    }
    csg_queue_push_if(queue, v, can_fire(run, v));
    for (int kind = 0; kind < run->kinds; kind++) {
        for (int64_t chip = 0; chip < quota && csg_spend(job, 2); chip++) {
            int32_t w = neighbors[csg_draw_below(bits, csg_degree(run->graph, v))];
            bool completes = ++run->chips[kind][w] == quota_at(run, w);
            csg_queue_push_if(queue, w, completes & can_fire(run, w));
        }
    }
}

CSG_INLINE csg_status scatter(const scatterer *run, const csg_random *random, int64_t *odometer,
                              csg_job *job)
{
    const csg_graph *graph = run->graph;
    csg_queue queue;
    if (!csg_queue_init(&queue, graph->size)) {
        return CSG_ERR_MEMORY;
    }
    csg_status status = CSG_OK;
    for (int kind = 0; kind < run->kinds && status == CSG_OK; kind++) {
        status = csg_check_total(run->chips[kind], graph->size);
    }
    for (int32_t v = 0; v < graph->size; v++) {
        bool fires = run->chips[0][v] > 0 && can_fire(run, v);
        csg_queue_push_if(&queue, v, fires);
        status = fires && csg_degree(graph, v) == 0 ? CSG_ERR_ENDLESS : status;
    }
    csg_bits bits = {.source = *random};
    int64_t firings = 0, next_check = CSG_PATIENCE + 4 * csg_graph_weight(graph);
    for (int32_t v; status == CSG_OK && csg_queue_pop(&queue, &v);) {
        scatter_once(run, v, &queue, &bits, job);
        odometer[v]++;
        status = csg_outcome(job);
        if (++firings == next_check && status == CSG_OK) {
            status = csg_check_restless(graph, run->sink, odometer, CSG_PATIENCE, job);
            next_check *= 2;
        }
    }
    free(queue.slots);
    return status;
}

csg_status csg_manna(const csg_graph *graph, const uint8_t *sink, int64_t threshold,
                     const csg_random *random, int64_t *heights, int64_t *odometer, csg_job *job)
{
    if (threshold < 0) {
        return CSG_ERR_ARGUMENT;
    }
    return scatter(&(scatterer){graph, sink, threshold, 1, {heights}}, random, odometer, job);
}

csg_status csg_oil_water(const csg_graph *graph, const uint8_t *sink, const csg_random *random,
                         int64_t *oil, int64_t *water, int64_t *odometer, csg_job *job)
{
    return scatter(&(scatterer){graph, sink, 1, 2, {oil, water}}, random, odometer, job);
}
