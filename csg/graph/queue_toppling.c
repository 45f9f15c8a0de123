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

/* What may end the toppling before the pile is stable. */
typedef enum {
    NOTHING_ELSE,  /* every vertex reaches a sink */
    ENDLESS_PROOF, /* a proof that it never will be */
    TOO_MANY_TURNS /* an estimate that this would take more than `most_turns` */
} early_end;

typedef struct {
    const csg_graph *graph;
    const uint8_t *sink;
    int64_t *surplus; /* the caller's heights, while they are less their thresholds */
    int64_t *odometer;
    early_end end;
    double most_turns;
    csg_queue queue;
} queue_run;

/* Take turns until the queue is empty, or the run ends early. */
static csg_status drain_queue(queue_run *run, int64_t most_edges, csg_job *job)
{
    const csg_graph *graph = run->graph;
    const bool is_brief = run->end == TOO_MANY_TURNS;
    const int64_t batch = most_edges < TURNS_PER_BATCH ? TURNS_PER_BATCH : 1;
    int64_t interval = (is_brief ? 1 : TURNS_A_VERTEX_PER_ESTIMATE) * (int64_t)graph->size;
    int64_t next_check = 4 * csg_graph_weight(graph), next_estimate = interval;
    const double first_unrest = unrest(run->surplus, graph->size);
    double last_unrest = first_unrest;
    for (int64_t taken = batch; run->queue.head != run->queue.tail; taken += batch) {
        if (!take_turns(*graph, run->surplus, run->odometer, &run->queue, batch)) {
            return CSG_ERR_OVERFLOW;
        }
        if (!csg_spend(job, batch * most_edges)) {
            return CSG_ERR_CANCELLED;
        }
        if (run->end == ENDLESS_PROOF && taken >= next_check) {
            /* Without a sink, a pile that comes to rest leaves a vertex untoppled (Tardos). */
            CSG_TRY(csg_check_restless(graph, run->sink, run->odometer, 1, job));
            next_check *= 2;
        } else if (taken >= next_estimate) {
            const double now = unrest(run->surplus, graph->size);
            if (is_brief) { /* at the last interval's pace, would the turns that are left do? */
                double turns_left = (run->most_turns - (double)(taken / graph->size)) * graph->size;
                if (turns_left < 0 || now * (double)interval > (last_unrest - now) * turns_left) {
                    break;
                }
                interval *= 2;
            } else {
                job->fraction = fmax(job->fraction, 1 - now / first_unrest);
            }
            last_unrest = now;
            next_estimate += interval;
        }
    }
    return CSG_OK;
}

static csg_status run_queue(queue_run *run, csg_job *job)
{
    const csg_graph *graph = run->graph;
    int64_t *heights = run->surplus;
    CSG_TRY(csg_check_total(heights, graph->size));
    csg_queue queue;
    if (!csg_queue_init(&queue, graph->size)) {
        return CSG_ERR_MEMORY;
    }
    int64_t most_edges = 1;
    bool is_stranded = false; /* a chip on a vertex with no edge is never stable */
    for (int32_t v = 0; v < graph->size; v++) {
        is_stranded |= csg_degree(graph, v) == 0 && heights[v] > 0 && !run->sink[v];
        most_edges = csg_degree(graph, v) > most_edges ? csg_degree(graph, v) : most_edges;
        heights[v] -= csg_threshold(graph, run->sink, v);
        csg_queue_push_if(&queue, v, heights[v] >= 0);
    }
    run->queue = queue;
    csg_status status = is_stranded ? CSG_ERR_ENDLESS : drain_queue(run, most_edges, job);
    for (int32_t v = 0; v < graph->size; v++) {
        heights[v] += csg_threshold(graph, run->sink, v);
    }
    free(queue.slots);
    return status;
}

csg_status csg_topple(const csg_graph *graph, const uint8_t *sink, int64_t *heights,
                      int64_t *odometer, csg_job *job)
{
    return run_queue(&(queue_run){graph, sink, heights, odometer, .end = ENDLESS_PROOF}, job);
}

csg_status csg_topple_to_sinks(const csg_graph *graph, const uint8_t *sink, int64_t *heights,
                               int64_t *odometer, csg_job *job)
{
    return run_queue(&(queue_run){graph, sink, heights, odometer, .end = NOTHING_ELSE}, job);
}

csg_status csg_topple_briefly(const csg_graph *graph, const uint8_t *sink, int64_t turns,
                              int64_t *heights, int64_t *odometer, bool *done, csg_job *job)
{
    queue_run run = {graph, sink, heights, odometer, TOO_MANY_TURNS, .most_turns = (double)turns};
    csg_status status = run_queue(&run, job);
    *done = run.queue.head == run.queue.tail;
    return status;
}
