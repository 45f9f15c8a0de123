/* Avalanches by the definition, with a queue of the unstable vertices.
 *
 * There are two orders of toppling, which give the same pile, size and area. In "turns", a vertex
 * that leaves the queue topples until it is stable, which is the quicker. In "steps", all unstable
 * vertices topple once and at the same time, which defines the duration. */
#include "queue_pile.h"

#include "../graph/queue_toppling.h"

/* The height from which a vertex topples. One that is no sink and has no edge topples for ever
 * once it has a chip, so that a drop on it runs out of patience. */
static int64_t toppling_height(const csg_queue_pile *pile, int32_t v)
{
    if (!pile->sink[v] && csg_degree(&pile->graph, v) == 0) {
        return 1;
    }
    return csg_threshold(&pile->graph, pile->sink, v);
}

csg_status csg_queue_pile_init(csg_queue_pile *pile, const csg_graph *graph, const uint8_t *sink,
                               const int64_t *heights, csg_job *job)
{
    *pile = (csg_queue_pile){.graph = *graph, .sink = sink, .patience = INT64_MAX};
    if (graph->size > INT32_MAX / 2) {
        return CSG_ERR_ARGUMENT;
    }
    pile->surplus = csg_allocate(graph->size, sizeof *pile->surplus);
    pile->leaks = csg_allocate(graph->size, sizeof *pile->leaks);
    pile->odometer = csg_allocate(graph->size, sizeof *pile->odometer);
    pile->toppled = csg_allocate((int64_t)graph->size + 1, sizeof *pile->toppled);
    bool has_queue = csg_queue_init(&pile->unstable, 2 * graph->size); /* for two steps at once */
    if (!has_queue || pile->surplus == NULL || pile->leaks == NULL || pile->odometer == NULL ||
        pile->toppled == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int32_t v = 0; v < graph->size && csg_spend(job, 1 + csg_degree(graph, v)); v++) {
        pile->surplus[v] = (sink[v] ? 0 : heights[v]) - toppling_height(pile, v);
        for (int32_t edge = graph->offsets[v]; edge < graph->offsets[v + 1]; edge++) {
            pile->leaks[v] += sink[graph->targets[edge]];
        }
    }
    return csg_outcome(job);
}

void csg_queue_pile_free(csg_queue_pile *pile)
{
    free(pile->surplus);
    free(pile->leaks);
    free(pile->odometer);
    free(pile->toppled);
    free(pile->unstable.slots);
}

void csg_queue_pile_heights(const csg_queue_pile *pile, int64_t *heights)
{
    for (int32_t v = 0; v < pile->graph.size; v++) {
        heights[v] = pile->sink[v] ? 0 : pile->surplus[v] + toppling_height(pile, v);
    }
}

static inline uint32_t count_unstable(const csg_queue_pile *pile)
{
    return pile->unstable.tail - pile->unstable.head;
}

/* Add to v's odometer. The list has a spare entry, so that it can be written without a branch. */
static inline void note_topplings(csg_queue_pile *pile, int32_t v, int64_t times)
{
    pile->toppled[pile->area] = v;
    pile->area += pile->odometer[v] == 0;
    pile->odometer[v] += times;
}

/* Send `chips` along each of v's edges, and queue the neighbours that this makes unstable. */
static inline void send_chips(csg_queue_pile *pile, int32_t v, int64_t chips)
{
    int32_t end = pile->graph.offsets[v + 1];
    for (int32_t edge = pile->graph.offsets[v]; edge < end; edge++) {
        int32_t target = pile->graph.targets[edge];
        int64_t before = pile->surplus[target];
        int64_t after = before + chips;
        pile->surplus[target] = after;
        csg_queue_push_if(&pile->unstable, target, (before & ~after) < 0); /* the sign changed */
    }
}

/* Take the chips for `times` topplings from v, and queue it again if it is still unstable. */
static inline void take_chips(csg_queue_pile *pile, int32_t v, int64_t times)
{
    note_topplings(pile, v, times);
    pile->surplus[v] -= times * csg_degree(&pile->graph, v);
    csg_queue_push_if(&pile->unstable, v, pile->surplus[v] >= 0);
}

/* Give turns until the pile is stable or the work is a batch's worth. Returns the work, which is
 * the number of vertices and edges visited. */
static int64_t take_batch_of_turns(csg_queue_pile *shared, csg_avalanche *avalanche)
{
    enum { BATCH = 4096 };
    csg_queue_pile pile = *shared; /* a local copy stays in registers */
    int64_t work = 0;
    int64_t size = 0;
    for (int32_t v; work < BATCH && csg_queue_pop(&pile.unstable, &v);) {
        int32_t degree = csg_degree(&pile.graph, v);
        int64_t times = 1;
        if (pile.surplus[v] >= degree && degree > 0) { /* rare, so the division is mostly saved */
            times += pile.surplus[v] / degree;
        }
        take_chips(&pile, v, times);
        send_chips(&pile, v, times);
        size += times;
        work += 1 + degree;
    }
    *shared = pile;
    avalanche->size += size;
    return work;
}

/* One parallel step, and its work. All the unstable vertices give up their chips before any chip
 * arrives, so a vertex is queued for the next step exactly once. */
static int64_t take_one_step(csg_queue_pile *shared, csg_avalanche *avalanche)
{
    csg_queue_pile pile = *shared;
    csg_queue now = pile.unstable;
    uint32_t count = count_unstable(&pile);
    int64_t work = count;
    pile.unstable.head = now.tail; /* the next step's vertices go after this one's */
    for (uint32_t k = 0; k < count; k++) {
        take_chips(&pile, now.slots[(now.head + k) & now.mask], 1);
    }
    for (uint32_t k = 0; k < count; k++) {
        int32_t v = now.slots[(now.head + k) & now.mask];
        send_chips(&pile, v, 1);
        work += csg_degree(&pile.graph, v);
    }
    *shared = pile;
    avalanche->size += count;
    avalanche->duration++;
    return work;
}

static csg_status topple_until_stable(csg_queue_pile *pile, bool in_steps, csg_avalanche *avalanche,
                                      csg_job *job)
{
    int64_t patience = pile->patience;
    while (count_unstable(pile) > 0) {
        int64_t work =
            in_steps ? take_one_step(pile, avalanche) : take_batch_of_turns(pile, avalanche);
        patience -= work;
        if (!csg_spend(job, work)) {
            return CSG_ERR_CANCELLED;
        }
        if (avalanche->size > CSG_MAX_COUNT) {
            return CSG_ERR_OVERFLOW;
        }
        if (patience < 0) {
            avalanche->is_out_of_patience = true;
            return CSG_ERR_OVERFLOW;
        }
    }
    return CSG_OK;
}

/* Take back the topplings so far. A product may pass 2^63 on a directed graph, so the sums wrap
 * round, and come out right in the end. */
static void untopple_all(csg_queue_pile *pile)
{
    const csg_graph *graph = &pile->graph;
    uint64_t *surplus = (uint64_t *)pile->surplus;
    for (int32_t k = 0; k < pile->area; k++) {
        int32_t v = pile->toppled[k];
        for (int32_t edge = graph->offsets[v]; edge < graph->offsets[v + 1]; edge++) {
            surplus[v] += (uint64_t)pile->odometer[v];
            surplus[graph->targets[edge]] -= (uint64_t)pile->odometer[v];
        }
    }
    pile->unstable.head = pile->unstable.tail;
}

csg_status csg_queue_pile_drop(csg_queue_pile *pile, int32_t site, bool in_steps,
                               csg_avalanche *avalanche, csg_job *job)
{
    CSG_ASSERT(!pile->sink[site] && pile->surplus[site] < 0);
    CSG_ASSERT(pile->area == 0 && count_unstable(pile) == 0);
    pile->surplus[site]++;
    csg_queue_push_if(&pile->unstable, site, pile->surplus[site] == 0);
    csg_status status = topple_until_stable(pile, in_steps, avalanche, job);
    if (status != CSG_OK) {
        untopple_all(pile);
        pile->surplus[site]--;
    }
    avalanche->area = pile->area;
    avalanche->waves = pile->odometer[site];
    for (int32_t k = 0; k < pile->area; k++) {
        int32_t v = pile->toppled[k];
        avalanche->lost += pile->odometer[v] * pile->leaks[v];
        if (avalanche->trace != NULL) {
            avalanche->trace[k] = (csg_toppled){v, pile->odometer[v]};
        }
        pile->odometer[v] = 0;
    }
    pile->area = 0;
    return status;
}

csg_status csg_take_steps(const csg_graph *graph, const uint8_t *sink, int64_t most_steps,
                          int64_t *heights, int64_t *taken, csg_job *job)
{
    CSG_TRY(csg_check_total(heights, graph->size));
    csg_queue_pile pile;
    csg_status status = csg_queue_pile_init(&pile, graph, sink, heights, job);
    if (status == CSG_OK) {
        for (int32_t v = 0; v < graph->size; v++) {
            csg_queue_push_if(&pile.unstable, v, pile.surplus[v] >= 0);
        }
        csg_avalanche all = {0};
        while (count_unstable(&pile) > 0 && all.duration < most_steps && !csg_is_cancelled(job)) {
            csg_spend(job, take_one_step(&pile, &all));
        }
        *taken = all.duration;
        csg_queue_pile_heights(&pile, heights);
        status = csg_outcome(job);
    }
    csg_queue_pile_free(&pile);
    return status;
}
