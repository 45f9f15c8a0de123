/* Avalanches by the queue. */
#include "avalanches.h"

#include "queue_toppling.h"

csg_status csg_avalanches_direct(const csg_graph *graph, const uint8_t *sink, int64_t *heights,
                                 const csg_avalanches *record, csg_job *job)
{
    csg_queue queue;
    int64_t *last_toppled = csg_allocate(graph->size, sizeof *last_toppled); /* 1 + its number */
    if (!csg_queue_init(&queue, graph->size) || last_toppled == NULL) {
        free(queue.slots);
        free(last_toppled);
        return CSG_ERR_MEMORY;
    }
    for (int32_t v = 0; v < graph->size; v++) {
        heights[v] -= csg_threshold(graph, sink, v);
    }
    for (int64_t k = 0; k < record->count && csg_spend(job, 4); k++) {
        int32_t site = (int32_t)record->site[k];
        int64_t size = 0, area = 0, waves = 0;
        csg_queue_push_if(&queue, site, ++heights[site] == 0);
        for (int32_t v; csg_queue_pop(&queue, &v) && csg_spend(job, csg_degree(graph, v));) {
            int64_t times = csg_take_turn(graph, heights, &queue, v);
            size += times;
            area += last_toppled[v] != 1 + k;
            waves += v == site ? times : 0;
            last_toppled[v] = 1 + k;
        }
        record->size[k] = size, record->area[k] = area, record->waves[k] = waves;
        job->fraction = (double)k / (double)record->count;
    }
    for (int32_t v = 0; v < graph->size; v++) {
        heights[v] += csg_threshold(graph, sink, v);
    }
    free(queue.slots);
    free(last_toppled);
    return csg_outcome(job);
}
