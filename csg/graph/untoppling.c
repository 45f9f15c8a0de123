/* Toppling a network, and then untoppling the set that fails to burn, again and again.
 *
 * In Dhar's burning test the sinks topple once, and a vertex "burns" when it topples in its turn. A
 * stable pile is recurrent if all burn. If not, the unburnt vertices can all be untoppled once, and
 * the pile is still stable. That is a "round", and enough rounds lead to the recurrent pile.
 *
 * A round moves chips only across the border of the unburnt set: its own vertices gain, and their
 * burnt neighbours lose. So most of the order in which the others burnt stays valid. A vertex that
 * comes short of chips "unburns", as do those that relied on it, and the fire goes on from there.
 * A round then costs about its border and not its area.
 *
 * Whether a neighbour is affected is as good as random. So the inner loops have no branches: they
 * add a condition, as 0 or 1, and join conditions by & where && would do. */
#include "untoppling.h"

#include "../base/stages.h"
#include "breadth_first.h"

/* The receivers or the givers of one vertex: `base` plus each entry from `first` up to `end`. */
typedef struct {
    const int32_t *first, *end;
    int32_t base;
} neighbour_list;

CSG_INLINE int32_t row_of_vertex(const csg_network *network, int32_t v)
{
    return network->row_of == NULL ? v : network->row_of[v];
}

CSG_INLINE neighbour_list list_in(const csg_network *network, const csg_graph *rows, int32_t v)
{
    const int32_t row = row_of_vertex(network, v);
    return (neighbour_list){rows->targets + rows->offsets[row],
                            rows->targets + rows->offsets[row + 1],
                            network->row_of == NULL ? 0 : v};
}

CSG_INLINE int32_t degree_in(const csg_network *network, int32_t v)
{
    return network->degree[row_of_vertex(network, v)];
}

/* On a large graph the queue jumps about in memory, so ask early for what a later turn will need.
 * That makes toppling up to three times as fast, and untoppling up to twice. The slots past the
 * queue's tail hold old vertices, which do no harm. */
CSG_INLINE void fetch_ahead(const csg_queue *queue, const csg_network *network, const void *states,
                            size_t state_size, const int64_t *odometer)
{
    enum { TURNS_AHEAD = 8 }; /* 4 does about as well */
    const int32_t v = queue->slots[(queue->head + TURNS_AHEAD) & queue->mask];
    if (network->row_of == NULL) {
        CSG_PREFETCH(network->receivers.targets + network->receivers.offsets[v]);
    } else {
        CSG_PREFETCH(network->row_of + v);
    }
    CSG_PREFETCH((const char *)states + v * state_size);
    CSG_PREFETCH(odometer + v);
}

/* Toppling */

/* `surplus` is the height less the degree, so its sign tells who is queued. */
static csg_status topple_queue(const csg_network network, csg_queue queue, int64_t *surplus,
                               int64_t *odometer, csg_job *job)
{
    int64_t turns = 0;
    for (int32_t v; csg_step(job, ++turns) && csg_queue_pop(&queue, &v);) {
        fetch_ahead(&queue, &network, surplus, sizeof *surplus, odometer);
        CSG_ASSERT(surplus[v] >= 0 && !network.idle[v]);
        const int32_t degree = degree_in(&network, v);
        const int64_t times = surplus[v] < degree ? 1 : 1 + surplus[v] / degree;
        surplus[v] -= times * degree;
        if ((odometer[v] += times) > CSG_MAX_COUNT) {
            return CSG_ERR_OVERFLOW;
        }
        const neighbour_list list = list_in(&network, &network.receivers, v);
        for (const int32_t *entry = list.first; entry < list.end; entry++) {
            const int32_t w = list.base + *entry;
            const int64_t before = surplus[w], after = surplus[w] = before + times;
            csg_queue_push_if(&queue, w, (before & ~after) < 0); /* the sign has changed */
        }
    }
    csg_count_work(job, turns);
    return csg_outcome(job);
}

csg_status csg_topple_network(const csg_network *network, int64_t *heights, int64_t *odometer,
                              csg_job *job)
{
    const int64_t bottomless = -3 * CSG_MAX_COUNT; /* a debt that all the chips cannot fill */
    csg_queue queue;
    if (!csg_queue_init(&queue, network->size)) {
        return CSG_ERR_MEMORY;
    }
    for (int32_t v = 0; v < network->size; v++) {
        heights[v] = network->idle[v] ? bottomless : heights[v] - degree_in(network, v);
        csg_queue_push_if(&queue, v, heights[v] >= 0);
    }
    csg_status status = topple_queue(*network, queue, heights, odometer, job);
    for (int32_t v = 0; v < network->size; v++) {
        heights[v] += degree_in(network, v);
    }
    free(queue.slots);
    return status;
}

/* Untoppling */

#define UNBURNT INT64_MAX

/* A vertex's state in the burning test. Its height is its degree + spare - inflow. */
typedef struct {
    int64_t time;   /* when it burnt: 0 if it is idle, and UNBURNT if it has not */
    int32_t inflow; /* the chips that it gets from the sinks, and from those that burnt before it */
    int32_t spare;  /* the chips that it has too many for burning; negative if it has too few */
} ember;

/* Between rounds, exactly the burnt vertices have a `spare` of at least 0. */
typedef struct {
    csg_network network;
    ember *embers;
    int64_t rounds;
    int64_t
        *odometer;   /* an unburnt vertex's is too high by `rounds`, so a round need not visit it */
    int64_t clock;   /* the burnings so far */
    int64_t unburnt; /* how many vertices are */
    csg_queue queue; /* of those that are about to burn, or else to unburn */

    /* The border has each unburnt vertex with an inflow, and perhaps others that once were such. */
    int32_t *border, border_size;
    uint8_t *is_on_border;
} fire;

CSG_INLINE void list_on_border_if(fire *run, int32_t v, bool belongs)
{
    run->border[run->border_size] = v;
    run->border_size += belongs & !run->is_on_border[v];
    run->is_on_border[v] |= belongs;
}

/* The inflow of an unburnt vertex. */
CSG_INLINE int32_t count_inflow(const fire *run, int32_t v)
{
    const neighbour_list list = list_in(&run->network, &run->network.givers, v);
    int32_t inflow = degree_in(&run->network, v);
    for (const int32_t *entry = list.first; entry < list.end; entry++) {
        inflow -= run->embers[list.base + *entry].time == UNBURNT;
    }
    return inflow;
}

/* Burn the vertices in the queue, and those that then have enough chips. */
static void burn_queue(fire *shared, csg_job *job)
{
    fire run = *shared; /* a local copy stays in registers */
    for (int32_t v; csg_step(job, run.clock) && csg_queue_pop(&run.queue, &v);) {
        fetch_ahead(&run.queue, &run.network, run.embers, sizeof(ember), run.odometer);
        CSG_ASSERT(run.embers[v].time == UNBURNT && run.embers[v].spare >= 0);
        CSG_ASSERT(run.embers[v].inflow == count_inflow(&run, v));
        run.embers[v].time = ++run.clock;
        run.odometer[v] -= run.rounds;
        const neighbour_list list = list_in(&run.network, &run.network.receivers, v);
        for (const int32_t *entry = list.first; entry < list.end; entry++) {
            const int32_t w = list.base + *entry;
            ember *next = &run.embers[w];
            const bool gains = next->time == UNBURNT;
            next->spare += gains;
            next->inflow += gains;
            csg_queue_push_if(&run.queue, w, gains & (next->spare == 0));
            list_on_border_if(&run, w, gains & (next->spare < 0));
        }
    }
    run.unburnt -= run.clock - shared->clock;
    *shared = run;
}

/* Unburn the vertices in the queue, and those that then come short. */
static void unburn_queue(fire *shared, csg_job *job)
{
    fire run = *shared;
    for (int32_t v; csg_step(job, run.unburnt) && csg_queue_pop(&run.queue, &v); run.unburnt++) {
        fetch_ahead(&run.queue, &run.network, run.embers, sizeof(ember), run.odometer);
        ember *own = &run.embers[v];
        const int64_t time = own->time;
        CSG_ASSERT(time != 0 && time != UNBURNT && own->spare < 0);
        const neighbour_list list = list_in(&run.network, &run.network.receivers, v);
        for (const int32_t *entry = list.first; entry < list.end; entry++) {
            const int32_t w = list.base + *entry;
            ember *next = &run.embers[w];
            const bool relied = next->time > time; /* it burnt later, or is unburnt */
            next->spare -= relied;
            next->inflow -= relied;
            csg_queue_push_if(&run.queue, w,
                              relied & (next->time != UNBURNT) & (next->spare == -1));
        }
        /* It now counts on all its burnt givers, also on those that burnt after it. */
        own->time = UNBURNT;
        const int32_t inflow = count_inflow(&run, v);
        own->spare += inflow - own->inflow;
        own->inflow = inflow;
        run.odometer[v] += run.rounds;
        list_on_border_if(&run, v, true);
    }
    *shared = run;
}

/* Drop from the border what does not belong there. */
static void trim_border(fire *run)
{
    int32_t kept = 0;
    for (int32_t k = 0; k < run->border_size; k++) {
        const int32_t v = run->border[k];
        const bool belongs = (run->embers[v].time == UNBURNT) & (run->embers[v].inflow > 0);
        run->is_on_border[v] = belongs;
        run->border[kept] = v; /* written in any case, and kept if it belongs */
        kept += belongs;
    }
    run->border_size = kept;
}

/* One round. It queues the burnt vertices that come short. */
static void untopple_unburnt(fire *shared)
{
    fire run = *shared;
    for (int32_t k = 0; k < run.border_size; k++) {
        const int32_t v = run.border[k];
        CSG_ASSERT(run.embers[v].spare < 0 && run.embers[v].inflow == count_inflow(&run, v));
        run.embers[v].spare += run.embers[v].inflow; /* its height gains that, and stays stable */
        const neighbour_list list = list_in(&run.network, &run.network.receivers, v);
        for (const int32_t *entry = list.first; entry < list.end; entry++) {
            const int32_t w = list.base + *entry;
            ember *next = &run.embers[w];
            const bool loses = (next->time != UNBURNT) & (next->time != 0);
            next->spare -= loses;
            csg_queue_push_if(&run.queue, w, loses & (next->spare == -1));
        }
    }
    run.rounds++;
    *shared = run;
}

/* Nothing has burnt yet but the idle vertices. */
static csg_status lay_fire(fire *run, const int64_t *heights, csg_job *job)
{
    const csg_network *network = &run->network;
    for (int32_t v = 0; v < network->size; v++) {
        if (!network->idle[v] && heights[v] < INT32_MIN / 2) { /* no guess is so far off */
            return CSG_ERR_ARGUMENT;
        }
        run->embers[v].time = network->idle[v] ? 0 : UNBURNT;
    }
    for (int32_t v = 0; v < network->size && csg_step(job, v); v++) {
        if (!network->idle[v]) {
            CSG_ASSERT(heights[v] < degree_in(network, v));
            ember *own = &run->embers[v];
            own->inflow = count_inflow(run, v);
            own->spare = (int32_t)heights[v] + own->inflow - degree_in(network, v);
            list_on_border_if(run, v, own->inflow > 0);
            run->unburnt++;
        }
    }
    return csg_outcome(job);
}

static csg_status untopple_network(fire *run, int64_t *heights, csg_job *job)
{
    CSG_TRY(lay_fire(run, heights, job));
    double most_unburnt = 1;
    for (;;) {
        for (int32_t k = 0; k < run->border_size; k++) {
            csg_queue_push_if(&run->queue, run->border[k], run->embers[run->border[k]].spare >= 0);
        }
        burn_queue(run, job);
        trim_border(run);
        /* The unburnt set shrinks about evenly, and a round costs less as it does. */
        most_unburnt = (double)run->unburnt > most_unburnt ? (double)run->unburnt : most_unburnt;
        job->fraction = 1 - (double)run->unburnt / most_unburnt;
        csg_count_work(job, run->border_size);
        if (csg_is_cancelled(job) || !csg_spend(job, 4 * (int64_t)run->border_size)) {
            return CSG_ERR_CANCELLED;
        }
        if (run->border_size == 0) {
            break;
        }
        untopple_unburnt(run);
        unburn_queue(run, job);
        CSG_TRY(csg_outcome(job));
    }
    CSG_ASSERT(run->unburnt == 0); /* since every vertex reaches a sink */
    csg_count_work(job, run->clock);
    for (int32_t v = 0; v < run->network.size; v++) {
        heights[v] = degree_in(&run->network, v) + run->embers[v].spare - run->embers[v].inflow;
    }
    return CSG_OK;
}

csg_status csg_make_recurrent(const csg_network *network, int64_t *heights, int64_t *odometer,
                              csg_job *job)
{
    CSG_TRY(csg_topple_network(network, heights, odometer, job));
    fire run = {.network = *network,
                .embers = csg_allocate(network->size, sizeof(ember)),
                .odometer = odometer,
                .border = csg_allocate((int64_t)network->size + 1, sizeof(int32_t)),
                .is_on_border = csg_allocate(network->size, 1)};
    csg_status status = CSG_ERR_MEMORY;
    if (csg_queue_init(&run.queue, network->size) && run.embers != NULL && run.border != NULL &&
        run.is_on_border != NULL) {
        status = untopple_network(&run, heights, job);
    }
    free(run.queue.slots);
    free(run.embers);
    free(run.border);
    free(run.is_on_border);
    return status;
}
