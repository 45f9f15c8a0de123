/* Coarsening a patterned pile by its class.
 *
 * A sum of patterned piles looks irregular, but its class is that of a few heaps on a constant
 * background. Topplings can empty a level-1 cell, but for one chip on each midpoint, exactly if its
 * corners' odometers have the right differences modulo 5. If those fit together around every hole,
 * all chips move to the old vertices, which then hold multiples of 3. A third of that is the same
 * problem one level down. Each misfit costs only a rounding, but many roundings would be noise. */
#include "class_coarsening.h"

#include "../cells/tuning.h"

enum { SAMPLED_DEPTH = 7 }; /* one hole is sampled in each cell that lies so deep */

/* The byte of a coarse vertex. Its turns are its odometer modulo 5.
 *
 *     bit   3                               2 1 0
 *           its own chips have moved over   1 + its turns, or 0 if they are unknown */
enum { TURN_BITS = 7, HAS_MOVED = 8 };
enum { UNSET = -1 };

static int modulo_5(int64_t value)
{
    return (int)((value % 5 + 5) % 5);
}

/* The midpoint opposite corner c. */
static int32_t opposite(const csg_shape *shape, const csg_cell *leaf, int c)
{
    return leaf->first + shape->sides * (2 - c);
}

/* Compare the misfits around the smallest holes, in a sample of them, with the uneven cells. */
static bool hides_pattern(const csg_piece *piece, const int64_t *heights)
{
    int64_t misfits = 0, uneven = 0, count = 0;
    csg_gasket gasket = {piece->level, piece->shape->sides};
    int lowest = piece->level > SAMPLED_DEPTH + 2 ? piece->level - SAMPLED_DEPTH : 2;
    csg_job unwatched = {0};
    csg_tour tour = csg_tour_begin(gasket, lowest, &unwatched);
    for (csg_cell cell; csg_tour_next(&tour, &cell);) {
        if (cell.level > lowest) {
            continue;
        }
        for (int64_t path = count++; cell.level > 2; path /= 3) {
            cell = csg_child(&cell, (int)(path % 3));
        }
        int64_t around = 0;
        bool is_uneven = false, has_sink = false;
        for (int c = 0; c < 3; c++) {
            csg_cell leaf = csg_child(&cell, c);
            int32_t a = csg_midpoint(&leaf, (c + 1) % 3), b = csg_midpoint(&leaf, (c + 2) % 3);
            around += heights[a] % 5 - heights[b] % 5;
            is_uneven |= heights[a] != heights[b];
            has_sink |= piece->sink[a] | piece->sink[b];
        }
        misfits += !has_sink && around % 5 != 0;
        uneven += !has_sink && is_uneven;
    }
    return MISFIT_RARITY * misfits < uneven && 100 * uneven > count; /* under 1% is flaws */
}

typedef struct {
    const csg_piece *piece;
    const int64_t *heights;
    uint8_t *turns; /* the byte of each coarse vertex */
    int offset;     /* the turns of the first sink, which are taken off all, or UNSET */
    int64_t *coarse;
} class_transfer;

static void spread_turns(void *data, const csg_cell *leaf, const csg_cell *unit)
{
    class_transfer *run = data;
    const csg_shape *shape = run->piece->shape;
    int known = 0;
    while (known < 2 && run->turns[unit->corner[known]] == 0) {
        known++;
    }
    int64_t base =
        run->turns[unit->corner[known]] - 1 - run->heights[opposite(shape, leaf, known)] % 5;
    for (int c = 0; c < 3; c++) {
        uint8_t *turns = &run->turns[unit->corner[c]];
        if (*turns == 0) {
            *turns = (uint8_t)(1 + modulo_5(base + run->heights[opposite(shape, leaf, c)] % 5));
        }
        if (run->piece->sink[leaf->corner[c]] && run->offset == UNSET) {
            run->offset = *turns - 1;
        }
    }
}

/* Leaves five times the chips of each old vertex in `coarse`. */
static void empty_leaf(void *data, const csg_cell *leaf, const csg_cell *unit)
{
    class_transfer *run = data;
    const csg_shape *shape = run->piece->shape;
    int64_t turns[3], chips[3];
    for (int c = 0; c < 3; c++) {
        uint8_t *stored = &run->turns[unit->corner[c]];
        bool is_sink = run->piece->sink[leaf->corner[c]];
        turns[c] = is_sink ? 0 : modulo_5((*stored & TURN_BITS) - 1 - run->offset);
        run->coarse[unit->corner[c]] += *stored & HAS_MOVED ? 0 : 5 * run->heights[leaf->corner[c]];
        *stored |= HAS_MOVED;
        chips[c] = run->heights[opposite(shape, leaf, c)];
    }
    int64_t all_turns = turns[0] + turns[1] + turns[2], all_chips = chips[0] + chips[1] + chips[2];
    for (int c = 0; c < 3; c++) {
        /* The harmonic shares of the chips, and the corners' flow at conductance 3/5. */
        run->coarse[unit->corner[c]] += 2 * all_chips - chips[c] + 3 * (all_turns - 3 * turns[c]);
    }
}

csg_status csg_gasket_coarsen_class(const csg_piece *piece, const int64_t *heights, int64_t *coarse,
                                    bool *done, csg_job *job)
{
    *done = hides_pattern(piece, heights);
    for (int64_t v = 0, size = csg_piece_size(piece); v < size && *done; v++) {
        *done = llabs(heights[v]) < CSG_MAX_COUNT / 16; /* or the sums below could overflow */
    }
    if (!*done) {
        return CSG_OK;
    }
    csg_piece coarser = csg_coarser_piece(piece, NULL);
    int64_t size = csg_piece_size(&coarser), owed = 0, roundings = 0;
    class_transfer run = {piece, heights, csg_allocate(size, 1), UNSET, coarse};
    if (run.turns == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_visit_pairs(piece, 1, spread_turns, &run, job);
    csg_visit_pairs(piece, 1, empty_leaf, &run, job);
    for (int64_t v = 0; v < size; v++) {
        int64_t rest = coarse[v] % 15, whole = coarse[v] / 15;
        if (rest != 0) {
            int64_t extra = (int64_t)nearbyint((double)(rest + owed) / 15);
            owed += rest - 15 * extra;
            whole += extra;
            roundings++;
        }
        coarse[v] = whole;
    }
    *done = MISFIT_RARITY * roundings < size;
    free(run.turns);
    return csg_outcome(job);
}
