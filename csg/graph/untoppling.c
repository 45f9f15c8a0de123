/* Untoppling the set that fails to burn, again and again.
 *
 * That moves chips only across the set's border, so most of the order in which the others burnt
 * stays valid. A vertex that comes short of chips unburns, as do those that relied on it, and the
 * fire goes on from there. A round then costs about its border and not its area. */
#include "untoppling.h"

#include "breadth_first.h"

/* On a large graph the queue jumps about in memory, so ask early for what a later turn will need.
 * That makes toppling up to three times as fast, and untoppling up to twice. The slots past the
 * queue's tail hold old vertices, which do no harm. */
CSG_INLINE void fetch_ahead(const csg_queue *queue, const csg_graph *graph, const void *states,
                            size_t state_size, const int64_t *odometer)
{
    enum { TURNS_AHEAD = 8 }; /* 4 does about as well */
    int32_t v = queue->slots[(queue->head + TURNS_AHEAD) & queue->mask];
    CSG_PREFETCH(graph->targets + graph->offsets[v]);
    CSG_PREFETCH((const char *)states + v * state_size);
    CSG_PREFETCH(odometer + v);
}

static csg_status topple_network(const csg_network *network, csg_queue queue, int64_t *surplus,
                                 int64_t *odometer, csg_job *job)
{
    const csg_graph graph = network->receivers;
    const int32_t *degree = network->degree;
    for (int32_t v = 0; v < graph.size; v++) {
        surplus[v] = network->idle[v] ? -3 * CSG_MAX_COUNT : surplus[v] - degree[v];
        csg_queue_push_if(&queue, v, surplus[v] >= 0);
    }
    int64_t turns = 0;
    for (int32_t v; csg_step(job, ++turns) && csg_queue_pop(&queue, &v);) {
        fetch_ahead(&queue, &graph, surplus, sizeof *surplus, odometer);
        int64_t times = surplus[v] < degree[v] ? 1 : 1 + surplus[v] / degree[v];
        surplus[v] -= times * degree[v];
        if ((odometer[v] += times) > CSG_MAX_COUNT) {
            return CSG_ERR_OVERFLOW;
        }
        for (int32_t e = graph.offsets[v], end = graph.offsets[v + 1]; e < end; e++) {
            int32_t w = graph.targets[e];
            int64_t before = surplus[w], after = surplus[w] = before + times;
            csg_queue_push_if(&queue, w, (before & ~after) < 0);
        }
    }
    for (int32_t v = 0; v < graph.size; v++) {
        surplus[v] += degree[v];
    }
    return csg_outcome(job);
}

#define UNBURNT INT64_MAX

typedef struct {
    int64_t time;   /* when it burnt; 0 if it is idle */
    int32_t spare;  /* its height, and what it got from those that burnt before, less its degree */
    int32_t inflow; /* if it is unburnt, the second of those */
} ember;

typedef struct {
    const csg_network *network;
    ember *embers;
    int64_t *odometer; /* an unburnt vertex's is too high by `rounds` */
    int64_t clock, rounds;
    int64_t unburnings; /* `clock` counts the burnings, so the difference is unburnt now */
    csg_queue queue;
    int32_t *border, border_size; /* has each unburnt vertex with an inflow */
    uint8_t *is_listed;
} fire;

CSG_INLINE void list_on_border(fire *run, int32_t v, bool belongs)
{
    run->border[run->border_size] = v;
    run->border_size += belongs & !run->is_listed[v];
    run->is_listed[v] |= belongs;
}

/* The chips that an unburnt vertex gets from all that are burnt. */
CSG_INLINE int32_t count_inflow(const fire *run, int32_t v, int64_t since)
{
    const csg_graph *givers = &run->network->givers;
    int32_t inflow = run->network->degree[v];
    for (int32_t e = givers->offsets[v]; e < givers->offsets[v + 1]; e++) {
        inflow -= run->embers[givers->targets[e]].time >= since;
    }
    return inflow;
}

static void burn_queue(fire *shared, csg_job *job)
{
    fire run = *shared; /* a local copy stays in registers */
    const csg_graph graph = run.network->receivers;
    for (int32_t v; csg_step(job, run.clock) && csg_queue_pop(&run.queue, &v);) {
        fetch_ahead(&run.queue, &graph, run.embers, sizeof(ember), run.odometer);
        run.embers[v].time = ++run.clock;
        run.odometer[v] -= run.rounds;
        for (int32_t e = graph.offsets[v], end = graph.offsets[v + 1]; e < end; e++) {
            ember *next = &run.embers[graph.targets[e]];
            bool is_unburnt = next->time == UNBURNT;
            next->spare += is_unburnt, next->inflow += is_unburnt;
            csg_queue_push_if(&run.queue, graph.targets[e], is_unburnt & (next->spare == 0));
            list_on_border(&run, graph.targets[e], is_unburnt & (next->spare < 0));
        }
    }
    *shared = run;
}

/* Unburn the vertices in the queue, whose `spare` is negative, and those that then come short. */
static void unburn_queue(fire *shared, csg_job *job)
{
    fire run = *shared;
    const csg_graph graph = run.network->receivers;
    int64_t count = 0;
    for (int32_t v; csg_step(job, ++count) && csg_queue_pop(&run.queue, &v);) {
        fetch_ahead(&run.queue, &graph, run.embers, sizeof(ember), run.odometer);
        ember *own = &run.embers[v];
        int64_t time = own->time;
        int32_t height = own->spare - own->inflow;
        for (int32_t e = graph.offsets[v], end = graph.offsets[v + 1]; e < end; e++) {
            ember *next = &run.embers[graph.targets[e]];
            bool relied = next->time > time;
            next->spare -= relied, next->inflow -= relied;
            csg_queue_push_if(&run.queue, graph.targets[e],
                              relied & (next->time != UNBURNT) & (next->spare == -1));
        }
        own->time = UNBURNT;
        run.unburnings++;
        own->inflow = count_inflow(&run, v, UNBURNT);
        own->spare = height + own->inflow;
        run.odometer[v] += run.rounds;
        list_on_border(&run, v, true);
    }
    *shared = run;
}

/* Drop what has left the border. Then untopple all that is unburnt, unless nothing is. */
static bool untopple_unburnt(fire *run)
{
    const csg_graph graph = run->network->receivers;
    int32_t kept = 0;
    for (int32_t k = 0; k < run->border_size; k++) {
        int32_t v = run->border[k];
        run->border[kept] = v;
        kept += run->is_listed[v] = (run->embers[v].time == UNBURNT) & (run->embers[v].inflow > 0);
    }
    run->border_size = kept;
    for (int32_t k = 0; k < kept; k++) {
        int32_t v = run->border[k];
        run->embers[v].spare += run->embers[v].inflow;
        for (int32_t e = graph.offsets[v], end = graph.offsets[v + 1]; e < end; e++) {
            ember *next = &run->embers[graph.targets[e]];
            bool loses = (next->time != UNBURNT) & (next->time != 0);
            next->spare -= loses;
            csg_queue_push_if(&run->queue, graph.targets[e], loses & (next->spare == -1));
        }
    }
    run->rounds += kept > 0;
    return kept > 0;
}

static csg_status untopple_network(fire *run, int64_t *heights, csg_job *job)
{
    const csg_network *network = run->network;
    int32_t size = network->givers.size;
    for (int32_t v = 0; v < size; v++) {
        if (!network->idle[v] && heights[v] < INT32_MIN / 2) {
            return CSG_ERR_ARGUMENT;
        }
        run->embers[v].time = network->idle[v] ? 0 : UNBURNT;
    }
    for (int32_t v = 0; v < size && csg_step(job, v); v++) {
        if (!network->idle[v]) {
            run->embers[v].inflow = count_inflow(run, v, UNBURNT);
            run->embers[v].spare = (int32_t)heights[v] + run->embers[v].inflow - network->degree[v];
            list_on_border(run, v, run->embers[v].inflow > 0);
            run->unburnings++;
        }
    }
    double most_unburnt = 1;
    do {
        unburn_queue(run, job);
        for (int32_t k = 0; k < run->border_size; k++) {
            csg_queue_push_if(&run->queue, run->border[k], run->embers[run->border[k]].spare >= 0);
        }
        if (!csg_is_cancelled(job)) {
            burn_queue(run, job);
        }
        /* The unburnt set shrinks about evenly, and a round costs less as it does. */
        double unburnt = (double)(run->unburnings - run->clock);
        most_unburnt = unburnt > most_unburnt ? unburnt : most_unburnt;
        job->fraction = 1 - unburnt / most_unburnt;
    } while (!csg_is_cancelled(job) && csg_spend(job, 4 * run->border_size) &&
             untopple_unburnt(run));
    for (int32_t v = 0; v < size; v++) {
        heights[v] = run->embers[v].spare - run->embers[v].inflow + network->degree[v];
    }
    return csg_outcome(job);
}

csg_status csg_settle_network(const csg_network *network, bool recurrent, int64_t *heights,
                              int64_t *odometer, csg_job *job)
{
    int32_t size = network->givers.size;
    fire run = {network, .odometer = odometer};
    csg_status status = csg_queue_init(&run.queue, size)
                            ? topple_network(network, run.queue, heights, odometer, job)
                            : CSG_ERR_MEMORY;
    if (status == CSG_OK && recurrent) {
        run.embers = csg_allocate(size, sizeof *run.embers);
        run.border = csg_allocate(size + 1, sizeof *run.border);
        run.is_listed = csg_allocate(size, 1);
        status = run.embers == NULL || run.border == NULL || run.is_listed == NULL
                     ? CSG_ERR_MEMORY
                     : untopple_network(&run, heights, job);
    }
    free(run.queue.slots);
    free(run.embers);
    free(run.border);
    free(run.is_listed);
    return status;
}
