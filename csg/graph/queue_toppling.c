/* The abelian sandpile by its definition, with a queue of unstable vertices. */
#include "queue_toppling.h"

#include <math.h>

#include "csg/sandpile.h"

enum { TURNS_PER_BATCH = 1024, TURNS_A_VERTEX_PER_ESTIMATE = 64 };

/* The square root of the chips too many for their vertices. Its fall measures the progress. */
static double unrest(const int64_t *surplus, int32_t size)
{
    int64_t excess = 0;
    for (int32_t v = 0; v < size; v++) {
        excess += surplus[v] >= 0 ? surplus[v] + 1 : 0;
    }
    return sqrt((double)excess);
}

/* False if an odometer overflows. */
static bool take_turns(csg_graph graph, int64_t *surplus, int64_t *odometer, csg_queue *shared,
                       int64_t turns)
{
    csg_queue queue = *shared; /* a local copy stays in registers */
    for (int32_t v; turns-- > 0 && csg_queue_pop(&queue, &v);) {
        odometer[v] += csg_take_turn(&graph, surplus, &queue, v);
        if (odometer[v] > CSG_MAX_COUNT) {
            return false;
        }
    }
    *shared = queue;
    return true;
}

csg_status csg_topple_briefly(const csg_graph *graph, const uint8_t *sink, int64_t turns,
                              int64_t *heights, int64_t *odometer, bool *done, csg_job *job)
{
    csg_status status = csg_check_total(heights, graph->size);
    csg_queue queue;
    if (status != CSG_OK || !csg_queue_init(&queue, graph->size)) {
        return status != CSG_OK ? status : CSG_ERR_MEMORY;
    }
    int64_t most_edges = 1;
    for (int32_t v = 0; v < graph->size; v++) {
        if (csg_degree(graph, v) == 0 && heights[v] > 0 && !sink[v]) {
            status = CSG_ERR_ENDLESS;
        }
        most_edges = csg_degree(graph, v) > most_edges ? csg_degree(graph, v) : most_edges;
        heights[v] -= csg_threshold(graph, sink, v);
        csg_queue_push_if(&queue, v, heights[v] >= 0);
    }
    int64_t batch = most_edges < TURNS_PER_BATCH ? TURNS_PER_BATCH : 1;
    int64_t next_check = 4 * csg_graph_weight(graph);
    int64_t interval = (turns <= 0 ? TURNS_A_VERTEX_PER_ESTIMATE : 1) * (int64_t)graph->size;
    double first_unrest = unrest(heights, graph->size), last_unrest = first_unrest;
    for (int64_t taken = 0, next_estimate = interval;
         status == CSG_OK && queue.head != queue.tail;) {
        taken += batch;
        if (!take_turns(*graph, heights, odometer, &queue, batch)) {
            status = CSG_ERR_OVERFLOW;
        } else if (!csg_spend(job, batch * most_edges)) {
            status = CSG_ERR_CANCELLED;
        } else if (taken >= next_check && turns == 0) {
            /* Without a sink, a pile that comes to rest leaves a vertex untoppled (Tardos). */
            status = csg_check_restless(graph, sink, odometer, 1, job);
            next_check *= 2;
        } else if (taken >= next_estimate) {
            double now = unrest(heights, graph->size), left = (double)(turns - taken / graph->size);
            if (turns > 0 &&
                (left < 0 || now * (double)interval > (last_unrest - now) * left * graph->size)) {
                break;
            }
            job->fraction = turns > 0 ? 0 : fmax(job->fraction, 1 - now / first_unrest);
            last_unrest = now;
            next_estimate += interval = turns > 0 ? 2 * interval : interval;
        }
    }
    *done = queue.head == queue.tail;
    for (int32_t v = 0; v < graph->size; v++) {
        heights[v] += csg_threshold(graph, sink, v);
    }
    free(queue.slots);
    return status;
}

csg_status csg_topple(const csg_graph *graph, const uint8_t *sink, int64_t *heights,
                      int64_t *odometer, csg_job *job)
{
    bool done;
    return csg_topple_briefly(graph, sink, 0, heights, odometer, &done, job);
}
