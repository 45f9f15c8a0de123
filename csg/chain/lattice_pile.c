/* Avalanches on a lattice, with a first-in, first-out queue of the unstable places.
 *
 * While a place waits in the queue, each neighbour topples at most once, so it never holds twice
 * its degree. One toppling therefore makes it stable, and it joins the queue exactly when its room
 * falls to 0. The places that the topplings of one parallel step add to the queue make the next
 * step.
 *
 * A plain loop spends most of its time on mispredicted branches, since whether a neighbour becomes
 * unstable is as good as random. Here the answers form a bit mask, and a table turns that into the
 * queue's new entries, without a branch.
 *
 * Holes and sinks get chips like any other place, since that is cheaper than asking. So their room
 * also passes 0, at every 256th chip. They are then queued, and skipped in their turn. */
#include "lattice_pile.h"

enum {
    LEAK = 16,            /* what an edge to a sink adds to `edges`, besides 1 for the degree */
    PLACES_A_BATCH = 4096 /* that leave the queue between two looks for a cancel */
};

static void list_sets_of_directions(csg_lattice_pile *pile)
{
    for (int set = 0; set < 1 << pile->count; set++) {
        for (int k = 0; k < pile->count; k++) {
            if (set >> (pile->count - 1 - k) & 1) { /* the first direction is the highest bit */
                pile->set_offsets[set][pile->set_size[set]] = pile->offsets[k];
                pile->set_size[set]++;
            }
        }
    }
}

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
    memcpy(pile->offsets, lattice->offsets, (size_t)pile->count * sizeof *pile->offsets);
    list_sets_of_directions(pile);

    pile->room = csg_allocate(pile->size, sizeof *pile->room);
    pile->edges = csg_allocate(pile->size, sizeof *pile->edges);
    pile->marks = csg_allocate(pile->size, sizeof *pile->marks);
    /* `topple_with` says how far the queue reaches. */
    const int64_t reach = 2 * (int64_t)pile->size + PLACES_A_BATCH + CSG_MOST_OFFSETS;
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

/* Give each neighbour of a place a chip, and append those that this makes unstable. Returns the
 * queue's new tail. It writes a whole row of set_offsets, even past that. */
CSG_INLINE int32_t *spread(const csg_lattice_pile *pile, int count, const ptrdiff_t *offsets,
                           uint8_t *room, int32_t place, int32_t *tail)
{
    const int width = count <= 4 ? 4 : CSG_MOST_OFFSETS; /* whole vectors of four entries */
    uint8_t *here = room + place;
    unsigned unstable = 0; /* the set of directions */
    for (int k = 0; k < count; k++) {
        here[offsets[k]]--;
        unstable = 2 * unstable + (here[offsets[k]] == 0);
    }
    int32_t entries[CSG_MOST_OFFSETS];
    for (int k = 0; k < width; k++) {
        entries[k] = place + pile->set_offsets[unstable][k];
    }
    memcpy(tail, entries, (size_t)width * sizeof *entries);
    return tail + pile->set_size[unstable];
}

/* Topple from the site until the pile is stable. False if the job is cancelled. `count` is the
 * number of offsets, and a constant where it can be, so that the loops over them unroll.
 *
 * The waiting places are never more than the table has. After a batch they are moved to the front
 * of the queue, if at least as many entries lie before them. */
CSG_INLINE bool topple_with(csg_lattice_pile *pile, int count, int32_t site,
                            csg_avalanche *avalanche, csg_job *job)
{
    /* Local copies, which the stores of bytes cannot change. */
    uint8_t *room = pile->room;
    const uint8_t *all_edges = pile->edges;
    uint64_t *marks = pile->marks;
    const uint64_t epoch = pile->epoch;
    ptrdiff_t offsets[CSG_MOST_OFFSETS];
    for (int k = 0; k < count; k++) {
        offsets[k] = pile->offsets[k];
    }
    int64_t size = 0, area = 0, lost = 0, duration = 0;

    pile->queue[0] = site;
    int32_t *head = pile->queue, *tail = head + 1;
    const int32_t *step_end = head, *batch_end = head + PLACES_A_BATCH;
    for (int64_t step = 0; head != tail;) {
        if (CSG_RARELY(head == batch_end)) {
            if (!csg_spend(job, PLACES_A_BATCH)) {
                return false;
            }
            const ptrdiff_t shift = head - pile->queue;
            if (shift >= tail - head) {
                memcpy(pile->queue, head, (size_t)(tail - head) * sizeof *head);
                head -= shift;
                tail -= shift;
                step_end -= shift;
            }
            batch_end = head + PLACES_A_BATCH;
        }
        const bool begins_step = head == step_end; /* no branch, since steps are short */
        step += begins_step;
        step_end += (tail - step_end) & -(ptrdiff_t)begins_step;

        const int32_t place = *head++;
        const unsigned edges = all_edges[place];
        if (CSG_RARELY(edges == 0)) {
            continue;
        }
        tail = spread(pile, count, offsets, room, place, tail);
        room[place] = (uint8_t)(room[place] + edges % LEAK);
        const uint64_t mark = marks[place];
        marks[place] = (mark > epoch ? mark : epoch) + 1;
        size++;
        area += mark <= epoch;
        lost += edges / LEAK;
        duration = step;
    }
    avalanche->size = size;
    avalanche->area = area;
    avalanche->lost = lost;
    avalanche->duration = duration;
    return csg_spend(job, size % PLACES_A_BATCH);
}

static bool topple_places(csg_lattice_pile *pile, int32_t site, csg_avalanche *avalanche,
                          csg_job *job)
{
    switch (pile->count) {
    case 4:
        return topple_with(pile, 4, site, avalanche, job);
    case 6:
        return topple_with(pile, 6, site, avalanche, job);
    default:
        return topple_with(pile, pile->count, site, avalanche, job);
    }
}

/* The places that toppled are connected, so a search from the site finds them. It clears the marks
 * of those that it has listed. */
static void trace_marked(csg_lattice_pile *pile, int32_t site, csg_toppled *trace)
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
static void untopple_marked(csg_lattice_pile *pile)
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

csg_status csg_lattice_pile_drop(csg_lattice_pile *pile, int32_t place, csg_avalanche *avalanche,
                                 csg_job *job)
{
    CSG_ASSERT(pile->edges[place] != 0 && pile->room[place] != 0);
    pile->room[place]--;
    if (pile->room[place] != 0) {
        return CSG_OK;
    }
    if (!topple_places(pile, place, avalanche, job)) {
        untopple_marked(pile);
        pile->room[place]++;
        return CSG_ERR_CANCELLED;
    }
    avalanche->waves = (int64_t)(pile->marks[place] - pile->epoch);
    if (avalanche->trace != NULL) {
        trace_marked(pile, place, avalanche->trace);
    }
    pile->epoch += (uint64_t)avalanche->waves; /* no place topples more often than the site */
    return CSG_OK;
}
