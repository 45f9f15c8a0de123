/* Avalanches on a lattice, with a first-in, first-out queue of the unstable places.
 *
 * While a place waits in the queue, each neighbour topples at most once, so it never holds twice
 * its degree. One toppling therefore makes it stable, and it joins the queue exactly when its room
 * falls to 0. The places that the topplings of one parallel step add to the queue make the next
 * step.
 *
 * A plain loop spends most of its time on mispredicted branches, since whether a neighbour becomes
 * unstable is as good as random. Here a neighbour is always written at the queue's tail, and the
 * answer only decides whether the tail moves.
 *
 * Holes and sinks get chips like any other place, since that is cheaper than asking. So their room
 * also passes 0, at every 256th chip. They are then queued, and skipped in their turn. */
#include "lattice_pile.h"

enum {
    LEAK = 16,                /* what an edge to a sink adds to `edges`, besides 1 for the degree */
    PLACES_A_BATCH = 1 << 12, /* that leave the queue between two looks for a cancel */
    DROPS_A_BATCH = 256       /* between two updates of the progress */
};

static csg_status load_open_place(csg_lattice_pile *pile, const csg_places *lattice, int32_t place,
                                  int height)
{
    int degree = 0;
    int leaks = 0;
    for (int k = 0; k < lattice->count; k++) {
        int64_t neighbour = (int64_t)place + lattice->offsets[k];
        if (neighbour < 0 || neighbour >= lattice->size) {
            return CSG_ERR_ARGUMENT;
        }
        degree += lattice->kinds[neighbour] != CSG_PLACE_HOLE;
        leaks += lattice->kinds[neighbour] == CSG_PLACE_SINK;
    }
    if (degree == 0 || height >= degree || height < CSG_DEEPEST_DEBT) {
        return CSG_ERR_ARGUMENT;
    }
    pile->edges[place] = (uint8_t)(degree + LEAK * leaks);
    pile->room[place] = (uint8_t)(degree - height);
    return CSG_OK;
}

csg_status csg_lattice_pile_init(csg_lattice_pile *pile, const csg_places *lattice,
                                 const int16_t *heights, csg_job *job)
{
    memset(pile, 0, sizeof *pile);
    if (lattice->count < 1 || lattice->count > CSG_MOST_OFFSETS) {
        return CSG_ERR_ARGUMENT;
    }
    pile->size = lattice->size;
    pile->count = lattice->count;
    for (int k = 0; k < pile->count; k++) {
        pile->offsets[k] = lattice->offsets[k];
    }

    pile->room = csg_allocate(pile->size, sizeof *pile->room);
    pile->edges = csg_allocate(pile->size, sizeof *pile->edges);
    pile->marks = csg_allocate(pile->size, sizeof *pile->marks);
    /* `topple_with` says how far the queue reaches. */
    const int64_t reach = 2 * (int64_t)pile->size + PLACES_A_BATCH + 1;
    pile->queue = csg_allocate(reach, sizeof *pile->queue);
    if (pile->room == NULL || pile->edges == NULL || pile->marks == NULL || pile->queue == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int32_t place = 0; place < pile->size && csg_step(job, place); place++) {
        if (lattice->kinds[place] == CSG_PLACE_OPEN) {
            CSG_TRY(load_open_place(pile, lattice, place, heights[place]));
        }
    }
    return csg_outcome(job);
}

void csg_lattice_pile_free(csg_lattice_pile *pile)
{
    free(pile->room);
    free(pile->edges);
    free(pile->marks);
    free(pile->queue);
}

/* Topple an open place once, and append the neighbours that this makes unstable. Returns the
 * queue's new tail. `count` is the number of offsets, and a constant where it can be, so that the
 * loop over them unrolls. */
CSG_INLINE int32_t *topple_place(const csg_lattice_pile *pile, int count, ptrdiff_t place,
                                 int32_t *tail, csg_avalanche *avalanche)
{
    for (int k = 0; k < count; k++) {
        const ptrdiff_t neighbour = place + pile->offsets[k];
        *tail = (int32_t)neighbour;
        tail += --pile->room[neighbour] == 0;
    }
    const unsigned edges = pile->edges[place];
    const uint64_t mark = pile->marks[place];
    pile->room[place] = (uint8_t)(pile->room[place] + edges % LEAK);
    pile->marks[place] = (mark > pile->epoch ? mark : pile->epoch) + 1;
    avalanche->size++;
    avalanche->area += mark <= pile->epoch;
    avalanche->lost += edges / LEAK;
    return tail;
}

/* Topple from the site until the pile is stable. False if the job is cancelled.
 *
 * The waiting places are never more than the table has. After a batch they are moved to the front
 * of the queue, if at least as many entries lie before them. */
CSG_INLINE bool topple_with(const csg_lattice_pile *pile, int count, bool in_steps, int32_t site,
                            csg_avalanche *avalanche, csg_job *job)
{
    int32_t *head = pile->queue;
    int32_t *tail = topple_place(pile, count, site, head, avalanche);
    const int32_t *step_end = head, *batch_end = head + PLACES_A_BATCH;
    avalanche->duration = in_steps;
    for (int64_t step = 1; head != tail;) {
        if (CSG_RARELY(head == batch_end)) {
            if (!csg_spend(job, PLACES_A_BATCH)) {
                return false;
            }
            const ptrdiff_t shift = head - pile->queue;
            if (shift >= tail - head) {
                memcpy(pile->queue, head, (size_t)(tail - head) * sizeof *head);
                step_end = in_steps ? step_end - shift : NULL;
                head -= shift;
                tail -= shift;
            }
            batch_end = head + PLACES_A_BATCH;
        }
        if (in_steps) {
            const bool begins_step = head == step_end; /* no branch, since steps are short */
            step += begins_step;
            step_end += (tail - step_end) & -(ptrdiff_t)begins_step;
        }
        const int32_t place = *head++;
        if (!CSG_RARELY(pile->edges[place] == 0)) {
            tail = topple_place(pile, count, place, tail, avalanche);
            avalanche->duration = in_steps ? step : 0;
        }
    }
    return csg_spend(job, avalanche->size & (PLACES_A_BATCH - 1));
}

/* The places that toppled are connected, so a search from the site finds them. It clears the marks
 * of those that it has listed. */
static void trace_marked(const csg_lattice_pile *pile, int32_t site, csg_toppled *trace)
{
    const uint64_t epoch = pile->epoch;
    int64_t length = 0;
    trace[length++] = (csg_toppled){site, (int64_t)(pile->marks[site] - epoch)};
    pile->marks[site] = epoch;
    for (int64_t next = 0; next < length; next++) {
        for (int k = 0; k < pile->count; k++) {
            const int64_t place = trace[next].place + pile->offsets[k];
            if (pile->marks[place] > epoch) {
                trace[length++] = (csg_toppled){place, (int64_t)(pile->marks[place] - epoch)};
                pile->marks[place] = epoch;
            }
        }
    }
}

/* Take back the topplings of the present avalanche. */
CSG_INLINE void untopple_marked(const csg_lattice_pile *pile)
{
    for (int32_t place = 0; place < pile->size; place++) {
        if (pile->marks[place] <= pile->epoch) {
            continue;
        }
        uint64_t times = pile->marks[place] - pile->epoch;
        pile->marks[place] = pile->epoch;
        pile->room[place] = (uint8_t)(pile->room[place] - times * (pile->edges[place] % LEAK));
        for (int k = 0; k < pile->count; k++) {
            uint8_t *room = &pile->room[place + pile->offsets[k]];
            *room = (uint8_t)(*room + times);
        }
    }
}

/* A drop, but for its trace. False if it is cancelled, and undone. */
CSG_INLINE bool drop_with(csg_lattice_pile *pile, int count, bool in_steps, int32_t site,
                          csg_avalanche *avalanche, csg_job *job)
{
    CSG_ASSERT(pile->edges[site] != 0 && pile->room[site] != 0);
    if (--pile->room[site] != 0) {
        return true;
    }
    if (!topple_with(pile, count, in_steps, site, avalanche, job)) {
        untopple_marked(pile);
        pile->room[site]++;
        return false;
    }
    avalanche->waves = (int64_t)(pile->marks[site] - pile->epoch);
    pile->epoch = pile->marks[site]; /* no place topples more often than the site */
    return true;
}

csg_status csg_lattice_pile_drop(csg_lattice_pile *shared, int32_t place, csg_avalanche *avalanche,
                                 csg_job *job)
{
    csg_lattice_pile pile = *shared; /* local copies stay in registers */
    csg_avalanche found = *avalanche;
    if (!drop_with(&pile, pile.count, true, place, &found, job)) {
        return CSG_ERR_CANCELLED;
    }
    if (found.trace != NULL && found.size > 0) {
        trace_marked(shared, place, found.trace); /* which still has the old epoch */
    }
    shared->epoch = pile.epoch;
    *avalanche = found;
    return CSG_OK;
}

/* Make the run's drops up to the column `end`. False if the job is cancelled. */
CSG_INLINE bool run_with(csg_lattice_pile *shared, int count, bool in_steps, const int32_t *places,
                         csg_drop_run *shared_run, int64_t end, csg_job *job)
{
    csg_lattice_pile pile = *shared;
    csg_drop_run run = *shared_run;
    run.has_durations = in_steps;
    while (run.next < end) {
        csg_avalanche found = {0};
        if (!drop_with(&pile, count, in_steps, places[run.rows[run.next]], &found, job)) {
            break;
        }
        csg_record_drop(&run, &found);
    }
    shared->epoch = pile.epoch;
    shared_run->next = run.next;
    return run.next == end;
}

csg_status csg_lattice_pile_run(csg_lattice_pile *pile, const int32_t *places, csg_drop_run *run,
                                csg_job *job)
{
    const bool in_steps = run->has_durations;
    bool goes_on = true;
    while (goes_on && run->next < run->end) {
        const int64_t left = run->end - run->next;
        const int64_t end = run->next + (left < DROPS_A_BATCH ? left : DROPS_A_BATCH);
        job->fraction = (double)run->next / (double)run->length;
        if (!csg_spend(job, DROPS_A_BATCH)) {
            goes_on = false;
        } else if (pile->count == 4 && !in_steps) { /* a thin strip */
            goes_on = run_with(pile, 4, false, places, run, end, job);
        } else if (pile->count == 4) {
            goes_on = run_with(pile, 4, true, places, run, end, job);
        } else if (pile->count == 6) {
            goes_on = run_with(pile, 6, in_steps, places, run, end, job);
        } else {
            goes_on = run_with(pile, pile->count, in_steps, places, run, end, job);
        }
    }
    return goes_on ? CSG_OK : CSG_ERR_CANCELLED;
}
