/* Avalanches on a lattice, wave by wave.
 *
 * A wave topples the place that got the chip once, and then every other place that becomes
 * unstable. No place topples twice in a wave (Ivashkevich, Ktitarev and Priezzhev, "Waves of
 * topplings in an Abelian sandpile", Physica A 209, 1994). So a toppling can be split in halves:
 *
 *   spread  gives each neighbour a chip, and queues those whose room has just fallen to 0;
 *   charge  takes the chips from the place itself, and counts the toppling.
 *
 * A wave spreads from every place in the queue until that stops growing, and then charges them
 * all. A parallel step charges the places that are unstable, and then spreads from them.
 *
 * A plain loop spends most of its time on mispredicted branches, since whether a neighbour becomes
 * unstable is as good as random. Here the answers form a bit mask, and a table turns that into the
 * queue's new entries, without a branch.
 *
 * Holes and sinks get chips like any other place, since that is cheaper than asking. So their room
 * also passes 0, at every 256th chip. They are then queued, and both halves skip them. */
#include "lattice_pile.h"

enum { LEAK = 16 }; /* what an edge to a sink adds to `edges`, besides 1 for the degree */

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
    /* `spread` always writes a whole row of set_offsets, even past the queue's end. */
    pile->queue = csg_allocate(2 * (int64_t)pile->size + CSG_MOST_OFFSETS, sizeof *pile->queue);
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

/* Spread from the first `length` places of the queue. In a wave, go on to those that this adds.
 * Returns the queue's new length. `count` is the number of offsets, and a constant where it can be,
 * so that the loops over them unroll. */
CSG_INLINE int64_t spread_with(csg_lattice_pile *pile, int count, int64_t length, bool is_wave)
{
    uint8_t *room = pile->room;
    const uint8_t *edges = pile->edges;
    int32_t *queue = pile->queue;
    ptrdiff_t offsets[CSG_MOST_OFFSETS];
    for (int k = 0; k < count; k++) {
        offsets[k] = pile->offsets[k];
    }
    int width = count <= 4 ? 4 : CSG_MOST_OFFSETS; /* whole vectors of four entries */
    int64_t tail = length;
    for (int64_t head = 0; head < (is_wave ? tail : length); head++) {
        int32_t place = queue[head];
        if (edges[place] == 0) {
            continue;
        }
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
        memcpy(queue + tail, entries, (size_t)width * sizeof *entries);
        tail += pile->set_size[unstable];
    }
    return tail;
}

CSG_INLINE int64_t spread(csg_lattice_pile *pile, int64_t length, bool is_wave)
{
    switch (pile->count) {
    case 4:
        return spread_with(pile, 4, length, is_wave);
    case 6:
        return spread_with(pile, 6, length, is_wave);
    default:
        return spread_with(pile, pile->count, length, is_wave);
    }
}

/* Charge the first `length` places of the queue. Returns how many of them are open. */
static int64_t charge(csg_lattice_pile *pile, int64_t length, csg_avalanche *avalanche)
{
    uint8_t *room = pile->room;
    const uint8_t *all_edges = pile->edges;
    const int32_t *queue = pile->queue;
    uint64_t *marks = pile->marks;
    uint64_t epoch = pile->epoch;
    int64_t size = length;
    int64_t area = 0;
    int64_t lost = 0;
    for (int64_t k = 0; k < length; k++) {
        int32_t place = queue[k];
        unsigned edges = all_edges[place];
        if (edges == 0) {
            size--;
            continue;
        }
        room[place] = (uint8_t)(room[place] + edges % LEAK);
        lost += edges / LEAK;
        uint64_t mark = marks[place];
        area += mark <= epoch;
        marks[place] = (mark > epoch ? mark : epoch) + 1;
    }
    avalanche->size += size;
    avalanche->area += area;
    avalanche->lost += lost;
    return size;
}

/* Both ways of toppling return false if they are cancelled. They only stop when every toppling is
 * whole, both spread and charged. */

static bool topple_in_waves(csg_lattice_pile *pile, int32_t site, csg_avalanche *avalanche,
                            csg_job *job)
{
    while (pile->room[site] == 0) {
        pile->queue[0] = site;
        int64_t length = spread(pile, 1, true);
        charge(pile, length, avalanche);
        if (!csg_spend(job, length)) {
            return false;
        }
    }
    return true;
}

/* A place never holds twice its degree, so it is stable once it is charged. The places of the next
 * step are therefore exactly those that `spread` queues. */
static bool topple_in_steps(csg_lattice_pile *pile, int32_t site, csg_avalanche *avalanche,
                            csg_job *job)
{
    pile->queue[0] = site;
    int64_t length = 1;
    while (charge(pile, length, avalanche) > 0) {
        avalanche->duration++;
        int64_t next = spread(pile, length, false) - length;
        memmove(pile->queue, pile->queue + length, (size_t)next * sizeof *pile->queue);
        if (!csg_spend(job, length)) {
            return false;
        }
        length = next;
    }
    return true;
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

csg_status csg_lattice_pile_drop(csg_lattice_pile *pile, int32_t place, bool in_steps,
                                 csg_avalanche *avalanche, csg_job *job)
{
    CSG_ASSERT(pile->edges[place] != 0 && pile->room[place] != 0);
    pile->room[place]--;
    if (pile->room[place] != 0) {
        return CSG_OK;
    }
    bool is_complete = in_steps ? topple_in_steps(pile, place, avalanche, job)
                                : topple_in_waves(pile, place, avalanche, job);
    if (!is_complete) {
        untopple_marked(pile);
        pile->room[place]++;
        return CSG_ERR_CANCELLED;
    }
    /* The site topples in every wave, so its mark is the highest. */
    avalanche->waves = (int64_t)(pile->marks[place] - pile->epoch);
    pile->epoch = pile->marks[place];
    return CSG_OK;
}
