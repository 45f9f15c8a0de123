/* Kept piles: the lattices' against the queue, and with cancels. */
#include "chain/lattice_pile.h"
#include "chain/queue_pile.h"
#include "chain/square_pile.h"
#include "fixture.h"

enum { WIDTH = 18, PLACES = WIDTH * WIDTH, DROPS = 2500 };

/* A table with a margin of sinks, and the same as a graph in which each place is a vertex. */
typedef struct {
    uint8_t kinds[PLACES], sink[PLACES];
    int32_t starts[PLACES + 1], targets[CSG_MOST_OFFSETS * PLACES];
    csg_lattice_pile fast;
    csg_queue_pile direct;
} both_piles;

/* Holes lie only in even rows and columns, so that they cut nothing off. With two offsets the rows
 * are separate paths, and have no holes. */
static uint8_t draw_kind(int32_t place, int count, uint64_t *state)
{
    int row = place / WIDTH;
    int column = place % WIDTH;
    if (row == 0 || column == 0 || row == WIDTH - 1 || column == WIDTH - 1) {
        return CSG_PLACE_SINK;
    }
    if (count > 2 && row % 2 == 0 && column % 2 == 0 && below(state, 4) == 0) {
        return below(state, 4) == 0 ? CSG_PLACE_SINK : CSG_PLACE_HOLE;
    }
    return CSG_PLACE_OPEN;
}

static void open_piles(both_piles *piles, int count, bool has_debts, uint64_t *state)
{
    const int32_t offsets[] = {1, -1, WIDTH, -WIDTH, WIDTH - 1, 1 - WIDTH, WIDTH + 1, -1 - WIDTH};
    int16_t short_heights[PLACES] = {0};
    int64_t heights[PLACES] = {0};
    for (int32_t place = 0; place < PLACES; place++) {
        piles->kinds[place] = draw_kind(place, count, state);
        piles->sink[place] = piles->kinds[place] != CSG_PLACE_OPEN;
        if (has_debts && !piles->sink[place] && below(state, 50) == 0) {
            short_heights[place] = CSG_DEEPEST_DEBT;
            heights[place] = CSG_DEEPEST_DEBT;
        }
    }
    int32_t ends = 0;
    for (int32_t place = 0; place < PLACES; place++) {
        piles->starts[place] = ends;
        for (int k = 0; k < count && !piles->sink[place]; k++) {
            if (piles->kinds[place + offsets[k]] != CSG_PLACE_HOLE) {
                piles->targets[ends] = place + offsets[k];
                ends++;
            }
        }
    }
    piles->starts[PLACES] = ends;
    csg_places lattice = {PLACES, piles->kinds, count, offsets};
    csg_graph graph = {PLACES, piles->starts, piles->targets};
    OK(csg_lattice_pile_init(&piles->fast, &lattice, short_heights, &(csg_job){0}));
    OK(csg_queue_pile_init(&piles->direct, &graph, piles->sink, heights, &(csg_job){0}));
}

static void check_heights(const both_piles *piles, const int64_t *expected)
{
    int64_t direct[PLACES];
    csg_queue_pile_heights(&piles->direct, direct);
    SAME(direct, expected, PLACES);
    for (int32_t place = 0; place < PLACES; place++) {
        CHECK(csg_lattice_pile_height(&piles->fast, place) == expected[place]);
    }
}

static int cancel(void *data, double fraction)
{
    (void)data;
    (void)fraction;
    return 1;
}

static void check_counts(const csg_avalanche *found, const csg_avalanche *expected)
{
    CHECK(found->size == expected->size && found->area == expected->area);
    CHECK(found->waves == expected->waves && found->lost == expected->lost);
}

/* If there is a trace, it lists just the places that have an odometer. */
static void check_trace(const csg_avalanche *found, const int64_t *odometer)
{
    int64_t listed[PLACES] = {0};
    for (int64_t k = 0; found->trace != NULL && k < found->area; k++) {
        listed[found->trace[k].place] += found->trace[k].times;
    }
    CHECK(found->trace == NULL || memcmp(listed, odometer, sizeof listed) == 0);
}

/* Cancel both piles part of the way through an avalanche of this size. Neither may change. */
static void check_cancel(both_piles *piles, int32_t site, bool in_steps, int64_t size,
                         uint64_t *state)
{
    int64_t before[PLACES];
    csg_queue_pile_heights(&piles->direct, before);
    csg_job job = {.report = cancel, .countdown = below(state, size)};
    csg_job same = job;
    CHECK(csg_lattice_pile_drop(&piles->fast, site, &(csg_avalanche){0}, &job) ==
          CSG_ERR_CANCELLED);
    CHECK(csg_queue_pile_drop(&piles->direct, site, in_steps, &(csg_avalanche){0}, &same) ==
          CSG_ERR_CANCELLED);
    check_heights(piles, before);
}

static void check_drop(both_piles *piles, int32_t site, bool in_steps, uint64_t *state)
{
    const csg_graph *graph = &piles->direct.graph;
    int64_t heights[PLACES];
    int64_t odometer[PLACES] = {0};
    csg_queue_pile_heights(&piles->direct, heights);
    heights[site]++;
    int64_t stepped[PLACES];
    memcpy(stepped, heights, sizeof heights);

    csg_avalanche expected = {0};
    OK(csg_topple(graph, piles->sink, heights, odometer, &(csg_job){0}));
    for (int32_t place = 0; place < PLACES; place++) {
        expected.size += odometer[place];
        expected.area += odometer[place] > 0;
        if (piles->sink[place]) {
            expected.lost += heights[place];
            heights[place] = 0;
        }
    }
    expected.waves = odometer[site];
    if (in_steps) {
        OK(csg_take_steps(graph, piles->sink, INT64_MAX, stepped, &expected.duration,
                          &(csg_job){0}));
        SAME(stepped, heights, PLACES);
    }

    if (expected.size > 0 && below(state, 3) == 0) {
        check_cancel(piles, site, in_steps, expected.size, state);
    }
    csg_toppled traces[2][PLACES];
    const bool is_traced = below(state, 2) == 0;
    csg_avalanche fast = {.trace = is_traced ? traces[0] : NULL};
    csg_avalanche direct = {.trace = is_traced ? traces[1] : NULL};
    OK(csg_lattice_pile_drop(&piles->fast, site, &fast, &(csg_job){0}));
    OK(csg_queue_pile_drop(&piles->direct, site, in_steps, &direct, &(csg_job){0}));
    check_counts(&fast, &expected);
    check_counts(&direct, &expected);
    CHECK(!in_steps || (fast.duration == expected.duration && direct.duration == fast.duration));
    check_trace(&fast, odometer);
    check_trace(&direct, odometer);
    check_heights(piles, heights);
}

static void check_drops(int count, uint64_t state)
{
    both_piles piles;
    open_piles(&piles, count, true, &state);
    piles.fast.epoch = UINT32_MAX - 100; /* as after a long run */
    for (int drop = 0; drop < DROPS; drop++) {
        int32_t site = (int32_t)below(&state, PLACES);
        if (!piles.sink[site]) {
            check_drop(&piles, site, below(&state, 2) == 0, &state);
        }
    }
    csg_lattice_pile_free(&piles.fast);
    csg_queue_pile_free(&piles.direct);
}

/* A run records what single drops find, also if it is cancelled and continued. */
static void check_run(int count, bool has_durations, uint64_t state)
{
    both_piles piles;
    open_piles(&piles, count, true, &state);
    int32_t places[PLACES];
    for (int32_t place = 0; place < PLACES; place++) {
        places[place] = PLACES - 1 - place;
    }
    int64_t *rows = zeros((5 + has_durations) * DROPS, sizeof *rows);
    for (int k = 0; k < DROPS; k++) {
        do {
            rows[k] = below(&state, PLACES);
        } while (piles.sink[places[rows[k]]]);
    }
    csg_drop_run run = {rows, DROPS, has_durations, 0, DROPS};
    int calls = 0;
    for (csg_status status = CSG_ERR_CANCELLED; status != CSG_OK; calls++) {
        csg_job job = {.report = cancel, .countdown = 100 * calls};
        status = csg_lattice_pile_run(&piles.fast, places, &run, &job);
    }
    CHECK(calls > 2 && run.next == DROPS);
    for (int k = 0; k < DROPS; k++) {
        csg_avalanche expected = {0};
        OK(csg_queue_pile_drop(&piles.direct, places[rows[k]], true, &expected, &(csg_job){0}));
        const int64_t *column = rows + k;
        check_counts(&expected, &(csg_avalanche){.size = column[DROPS],
                                                 .area = column[2 * DROPS],
                                                 .waves = column[3 * DROPS],
                                                 .lost = column[4 * DROPS]});
        CHECK(!has_durations || column[5 * DROPS] == expected.duration);
    }
    free(rows);
    csg_lattice_pile_free(&piles.fast);
    csg_queue_pile_free(&piles.direct);
}

/* Make one drop on the bit planes. It is first cancelled after ever more work, and must then leave
 * the pile as it was. */
static void check_square_drop(csg_square_pile *square, csg_lattice_pile *bytes, int32_t site)
{
    csg_toppled traces[2][PLACES];
    csg_avalanche found;
    csg_status status = CSG_ERR_CANCELLED;
    for (int64_t work = 0; status == CSG_ERR_CANCELLED; work = 4 * work + 100) {
        for (int32_t place = 0; place < PLACES; place++) {
            CHECK(csg_square_pile_height(square, place) == csg_lattice_pile_height(bytes, place));
        }
        found = (csg_avalanche){.trace = site % 2 == 0 ? traces[0] : NULL};
        csg_job job = {.report = cancel, .countdown = work};
        status = csg_square_pile_drop(square, site, &found, &job);
        CHECK(work > 0 || (status == CSG_OK) == (found.size == 0));
    }
    OK(status);
    csg_avalanche expected = {.trace = traces[1]};
    OK(csg_lattice_pile_drop(bytes, site, &expected, &(csg_job){0}));
    check_counts(&found, &expected);
    int64_t odometer[PLACES] = {0};
    for (int64_t k = 0; k < expected.area; k++) {
        odometer[expected.trace[k].place] = expected.trace[k].times;
    }
    check_trace(&found, odometer);
}

static void check_square_drops(uint64_t state)
{
    both_piles piles;
    open_piles(&piles, 4, false, &state);
    csg_square_pile square;
    csg_places lattice = {.size = PLACES, .kinds = piles.kinds};
    OK(csg_square_pile_init(&square, &lattice, WIDTH, (int16_t[PLACES]){0}, &(csg_job){0}));
    for (int drop = 0; drop < DROPS; drop++) {
        int32_t site = (int32_t)below(&state, PLACES);
        if (!piles.sink[site]) {
            check_square_drop(&square, &piles.fast, site);
        }
    }
    csg_square_pile_free(&square);
    csg_lattice_pile_free(&piles.fast);
    csg_queue_pile_free(&piles.direct);
}

/* A table of 3 by 3 with one open place. */
static void check_square_refusal(int32_t width, int32_t place, int16_t height)
{
    uint8_t kinds[9];
    int16_t heights[9] = {0};
    memset(kinds, CSG_PLACE_SINK, sizeof kinds);
    kinds[place] = CSG_PLACE_OPEN;
    heights[place] = height;
    csg_square_pile pile;
    CHECK(csg_square_pile_init(&pile, &(csg_places){.size = 9, .kinds = kinds}, width, heights,
                               &(csg_job){0}) == CSG_ERR_ARGUMENT);
    csg_square_pile_free(&pile);
}

static void check_patience(void)
{
    csg_graph edge = {2, (int32_t[]){0, 1, 2}, (int32_t[]){1, 0}};
    uint8_t no_sink[2] = {0};
    int64_t heights[2] = {0};
    csg_queue_pile pile;
    OK(csg_queue_pile_init(&pile, &edge, no_sink, heights, &(csg_job){0}));
    pile.patience = 10000;
    for (int in_steps = 0; in_steps < 2; in_steps++) {
        csg_avalanche found = {0};
        CHECK(csg_queue_pile_drop(&pile, 0, in_steps, &found, &(csg_job){0}) == CSG_ERR_OVERFLOW);
        CHECK(found.is_out_of_patience);
        csg_queue_pile_heights(&pile, heights);
        CHECK(heights[0] == 0 && heights[1] == 0);
    }
    csg_queue_pile_free(&pile);
}

static void check_refusal(uint8_t first_kind, int count, int16_t height)
{
    uint8_t kinds[] = {first_kind, CSG_PLACE_OPEN, CSG_PLACE_SINK};
    csg_places lattice = {3, kinds, count, (int32_t[]){1, -1}};
    csg_lattice_pile pile;
    CHECK(csg_lattice_pile_init(&pile, &lattice, (int16_t[]){0, height, 0}, &(csg_job){0}) ==
          CSG_ERR_ARGUMENT);
    csg_lattice_pile_free(&pile);
}

int main(void)
{
    for (int count = 2; count <= CSG_MOST_OFFSETS; count += 2) {
        check_drops(count, (uint64_t)count);
        check_run(count, false, 1);
        check_run(count, true, 2);
    }
    check_square_drops(1);
    check_square_refusal(4, 4, 0);  /* no whole rows */
    check_square_refusal(3, 3, 0);  /* no margin */
    check_square_refusal(3, 4, 4);  /* unstable */
    check_square_refusal(3, 4, -1); /* a debt */
    check_patience();
    check_refusal(CSG_PLACE_OPEN, 2, 0); /* no margin */
    check_refusal(CSG_PLACE_SINK, 2, 2); /* unstable */
    check_refusal(CSG_PLACE_SINK, 2, CSG_DEEPEST_DEBT - 1);
    check_refusal(CSG_PLACE_SINK, CSG_MOST_OFFSETS + 1, 0);
    return 0;
}
