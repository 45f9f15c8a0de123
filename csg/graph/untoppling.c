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
 * Whether a neighbour is affected is as good as random. So the inner loops avoid branches: they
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
 * queue's tail hold old vertices, which do no harm. `states` has 8 bytes a vertex. */
CSG_INLINE void fetch_ahead(const csg_queue *queue, const csg_network *network, const void *states,
                            const int64_t *odometer)
{
    enum { TURNS_AHEAD = 8 }; /* 4 does about as well */
    const int32_t v = queue->slots[(queue->head + TURNS_AHEAD) & queue->mask];
    if (network->row_of == NULL) {
        CSG_PREFETCH(network->receivers.targets + network->receivers.offsets[v]);
    } else {
        CSG_PREFETCH(network->row_of + v);
    }
    CSG_PREFETCH((const int64_t *)states + v);
    CSG_PREFETCH(odometer + v);
}

/* Toppling */

/* `surplus` is the height less the degree, so its sign tells who is queued. */
static csg_status topple_queue(const csg_network network, csg_queue queue, int64_t *surplus,
                               int64_t *odometer, csg_job *job)
{
    int64_t turns = 0;
    for (int32_t v; csg_step(job, ++turns) && csg_queue_pop(&queue, &v);) {
        fetch_ahead(&queue, &network, surplus, odometer);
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

/* A vertex's state in the burning test, which takes the place of its height for a while.
 *
 * Its "inflow" is the chips that it gets from the sinks, and from the vertices that burnt before
 * it. If it is unburnt, those are all that have burnt. */
typedef union {
    int64_t height;
    struct {
        uint32_t time; /* when it burnt, counted from 1; or one of the three values below */
        int32_t spare; /* its height and its inflow, less its degree: it can burn if that is >= 0 */
    };
} ember;

#define IDLE_TIME 0u               /* as if it had burnt before all others */
#define ON_BORDER (UINT32_MAX - 1) /* unburnt, and listed on the border */
#define OFF_BORDER UINT32_MAX      /* unburnt, and not listed */

CSG_INLINE bool is_unburnt(uint32_t time)
{
    return time >= ON_BORDER;
}

/* Before each round, exactly the burnt vertices have a `spare` of at least 0. */
typedef struct {
    csg_network network;
    ember *embers;
    /* An unburnt vertex's entry is too high by `rounds`, so a round need not visit it. Unburning
     * adds `rounds` to the entry, and burning takes it off. */
    int64_t *odometer;
    int64_t rounds;
    uint32_t clock;  /* the last time given out */
    int64_t unburnt; /* how many vertices are */
    csg_queue queue; /* of those that are about to burn, or else to unburn */

    /* The border lists each unburnt vertex that has an inflow. It may also list some that have
     * since burnt, or lost their inflow. */
    int32_t *border, border_size;
} fire;

CSG_INLINE void list_on_border(fire *run, int32_t v)
{
    CSG_ASSERT(run->border_size < run->network.size);
    run->embers[v].time = ON_BORDER;
    run->border[run->border_size++] = v;
}

/* The givers of v whose times are from `first` to `last`. */
CSG_INLINE int32_t count_givers(const fire *run, int32_t v, uint32_t first, uint32_t last)
{
    const neighbour_list list = list_in(&run->network, &run->network.givers, v);
    int32_t count = 0;
    for (const int32_t *entry = list.first; entry < list.end; entry++) {
        count += run->embers[list.base + *entry].time - first <= last - first; /* which wraps */
    }
    return count;
}

CSG_INLINE int32_t inflow_of(const fire *run, int32_t v)
{
    const uint32_t time = is_unburnt(run->embers[v].time) ? ON_BORDER : run->embers[v].time;
    return degree_in(&run->network, v) - count_givers(run, v, time, OFF_BORDER);
}

/* Burn the vertices of the border that have enough chips, and those that then have. */
static void burn_onwards(fire *shared, csg_job *job)
{
    fire run = *shared; /* a local copy stays in registers */
    for (int32_t k = 0; k < run.border_size; k++) {
        csg_queue_push_if(&run.queue, run.border[k], run.embers[run.border[k]].spare >= 0);
    }
    for (int32_t v; csg_step(job, run.clock) && csg_queue_pop(&run.queue, &v);) {
        fetch_ahead(&run.queue, &run.network, run.embers, run.odometer);
        CSG_ASSERT(run.embers[v].time == ON_BORDER && run.embers[v].spare >= 0);
        run.embers[v].time = ++run.clock;
        run.odometer[v] -= run.rounds;
        const neighbour_list list = list_in(&run.network, &run.network.receivers, v);
        for (const int32_t *entry = list.first; entry < list.end; entry++) {
            const int32_t w = list.base + *entry;
            ember *next = &run.embers[w];
            if (CSG_RARELY(next->time == OFF_BORDER)) {
                list_on_border(&run, w);
            }
            const bool gains = next->time == ON_BORDER;
            next->spare += gains;
            csg_queue_push_if(&run.queue, w, gains & (next->spare == 0));
        }
    }
    run.unburnt -= run.clock - shared->clock;

    int32_t kept = 0;
    for (int32_t k = 0; k < run.border_size; k++) {
        const int32_t v = run.border[k];
        run.border[kept] = v; /* written in any case, and kept if it is still unburnt */
        kept += is_unburnt(run.embers[v].time);
    }
    run.border_size = kept;
    *shared = run;
}

/* Untopple all that is unburnt, and queue the burnt vertices that then come short. An unburnt one
 * gains as many chips as its inflow. It lacked more than that to be unstable, so it stays stable.
 */
static void untopple_unburnt(fire *shared)
{
    fire run = *shared;
    int32_t kept = 0;
    for (int32_t k = 0; k < run.border_size; k++) {
        const int32_t v = run.border[k], inflow = inflow_of(&run, v);
        CSG_ASSERT(run.embers[v].time == ON_BORDER && run.embers[v].spare < 0);
        const neighbour_list list = list_in(&run.network, &run.network.receivers, v);
        for (const int32_t *entry = list.first; entry < list.end; entry++) {
            const int32_t w = list.base + *entry;
            ember *next = &run.embers[w];
            const bool loses = !is_unburnt(next->time) & (next->time != IDLE_TIME);
            next->spare -= loses;
            csg_queue_push_if(&run.queue, w, loses & (next->spare == -1));
        }
        run.embers[v].spare += inflow;
        run.embers[v].time = inflow > 0 ? ON_BORDER : OFF_BORDER;
        run.border[kept] = v; /* written in any case, and kept if it has an inflow */
        kept += inflow > 0;
    }
    run.border_size = kept;
    run.rounds++;
    *shared = run;
}

/* Unburn the vertices in the queue, and those that then come short. */
static void unburn_onwards(fire *shared, csg_job *job)
{
    fire run = *shared;
    for (int32_t v; csg_step(job, run.unburnt) && csg_queue_pop(&run.queue, &v); run.unburnt++) {
        fetch_ahead(&run.queue, &run.network, run.embers, run.odometer);
        const uint32_t time = run.embers[v].time;
        CSG_ASSERT(time != IDLE_TIME && !is_unburnt(time) && run.embers[v].spare < 0);
        const neighbour_list list = list_in(&run.network, &run.network.receivers, v);
        for (const int32_t *entry = list.first; entry < list.end; entry++) {
            const int32_t w = list.base + *entry;
            ember *next = &run.embers[w];
            const bool relied = next->time > time; /* it burnt later, or is unburnt */
            next->spare -= relied;
            csg_queue_push_if(&run.queue, w,
                              relied & !is_unburnt(next->time) & (next->spare == -1));
        }
        /* Its inflow now takes in the givers that burnt after it, too. */
        run.embers[v].spare += count_givers(&run, v, time + 1, ON_BORDER - 1);
        run.odometer[v] += run.rounds;
        list_on_border(&run, v);
    }
    *shared = run;
}

/* Rounds, until all has burnt or the clock has passed `last_time`. */
static csg_status run_rounds(fire *run, int64_t last_time, csg_job *job)
{
    for (;;) {
        burn_onwards(run, job);
        if (csg_is_cancelled(job) || run->border_size == 0 || run->clock > last_time) {
            return csg_outcome(job);
        }
        /* The unburnt set shrinks about evenly, and a round costs less as it does. */
        job->fraction = 1 - (double)run->unburnt / run->network.size;
        csg_spend(job, 4 * (int64_t)run->border_size);
        untopple_unburnt(run);
        unburn_onwards(run, job);
        CSG_TRY(csg_outcome(job));
    }
}

/* Turn the heights into embers. Nothing has burnt yet but the idle vertices. */
static csg_status lay_fire(fire *run, csg_job *job)
{
    const csg_network *network = &run->network;
    run->rounds = run->unburnt = run->border_size = 0;
    run->clock = 0;
    for (int32_t v = 0; v < network->size; v++) {
        ember *own = &run->embers[v];
        const int64_t surplus = network->idle[v] ? 0 : own->height - degree_in(network, v);
        CSG_ASSERT(surplus < 0 || network->idle[v]);
        if (surplus < INT32_MIN) { /* no guess is so far off */
            return CSG_ERR_ARGUMENT;
        }
        own->time = network->idle[v] ? IDLE_TIME : OFF_BORDER;
        own->spare = (int32_t)surplus;
    }
    for (int32_t v = 0; v < network->size && csg_step(job, v); v++) {
        const int32_t inflow = network->idle[v] ? 0 : inflow_of(run, v);
        run->embers[v].spare += inflow;
        run->unburnt += !network->idle[v];
        if (inflow > 0) {
            list_on_border(run, v);
        }
    }
    return csg_outcome(job);
}

/* Turn the embers back into heights, and bring the odometer up to date. */
static csg_status put_out_fire(fire *run, csg_job *job)
{
    const csg_network *network = &run->network;
    for (int32_t v = 0; v < network->size && csg_step(job, v); v++) {
        run->embers[v].spare -= network->idle[v] ? 0 : inflow_of(run, v);
    }
    for (int32_t v = 0; v < network->size; v++) {
        const ember own = run->embers[v];
        if (is_unburnt(own.time)) {
            run->odometer[v] -= run->rounds;
        }
        run->embers[v].height = (int64_t)own.spare + degree_in(network, v);
    }
    csg_count_work(job, run->clock);
    return csg_outcome(job);
}

/* Times have 32 bits, so the fire must be laid anew now and then. That costs about one burning a
 * vertex. It is done long before it has to be, so that small graphs test it too. */
static csg_status untopple_network(fire *run, csg_job *job)
{
    const int64_t size = run->network.size, usual_last = 64 * size;
    const int64_t safe_last = (int64_t)ON_BORDER - 2 - size; /* a round burns each at most once */
    do {
        CSG_TRY(lay_fire(run, job));
        CSG_TRY(run_rounds(run, usual_last < safe_last ? usual_last : safe_last, job));
        CSG_TRY(put_out_fire(run, job));
    } while (run->border_size > 0); /* then only the clock has stopped it */
    CSG_ASSERT(run->unburnt == 0); /* since every vertex reaches a sink */
    return CSG_OK;
}

csg_status csg_make_recurrent(const csg_network *network, int64_t *heights, int64_t *odometer,
                              csg_job *job)
{
    CSG_TRY(csg_topple_network(network, heights, odometer, CSG_STAGE(job, 0, 0.1)));
    fire run = {.network = *network,
                .embers = (ember *)heights,
                .odometer = odometer,
                .border = csg_allocate(network->size, sizeof(int32_t))};
    csg_status status = CSG_ERR_MEMORY;
    if (csg_queue_init(&run.queue, network->size) && run.border != NULL) {
        status = untopple_network(&run, CSG_STAGE(job, 0.1, 1));
    }
    free(run.queue.slots);
    free(run.border);
    return status;
}
