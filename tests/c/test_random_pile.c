/* Random piles: they keep their chips, and go on unchanged through cancels and copies. */
#include <math.h>

#include "chain/random_pile.h"
#include "fixture.h"

enum { DROPS = 60 };

typedef struct {
    csg_random_pile pile;
    uint64_t *state;
    int64_t *chips;
} owned_pile;

static owned_pile open_pile(const csg_leaky_graph *board, csg_random_rule rule,
                            const int64_t *heights, const owned_pile *earlier)
{
    const int32_t size = board->graph.size;
    owned_pile owned = {.state = zeros(1, sizeof(uint64_t))};
    owned.chips = zeros(size + 1, sizeof *owned.chips);
    memcpy(owned.chips, heights, (size_t)size * sizeof *heights);
    csg_bits bits = {0};
    if (earlier != NULL) {
        bits = earlier->pile.bits;
        *owned.state = *earlier->state;
    }
    bits.source = (csg_random){.state = owned.state, .next = next_word};
    const csg_backlog *backlog = earlier == NULL ? NULL : &earlier->pile.backlog;
    OK(csg_random_pile_init(&owned.pile, board, rule, bits, owned.chips, backlog, &(csg_job){0}));
    return owned;
}

static void close_pile(owned_pile *owned)
{
    csg_random_pile_free(&owned->pile);
    free(owned->state);
    free(owned->chips);
}

static int cancel(void *data, double fraction)
{
    (void)data;
    (void)fraction;
    return 1;
}

static int64_t chips_in_play(const fixture *f, const int64_t *heights)
{
    int64_t total = 0;
    for (int32_t v = 0; v < f->size; v++) {
        CHECK(heights[v] >= 0);
        total += f->sink[v] ? 0 : heights[v];
    }
    return total;
}

static void check_trace(const csg_avalanche *found, int32_t site)
{
    int64_t size = 0, waves = 0;
    for (int64_t k = 0; k < found->area; k++) {
        CHECK(found->trace[k].times > 0);
        size += found->trace[k].times;
        waves += found->trace[k].place == site ? found->trace[k].times : 0;
    }
    CHECK(size == found->size && waves == found->waves);
}

/* One pile is left in peace. The other is cancelled again and again, and replaced by a copy. */
static void check_rule(int level, csg_random_rule rule, int64_t height, bool are_steps_taken)
{
    fixture f = open_fixture(level, 1);
    sink_far_corners(&f);
    const csg_leaky_graph board = {f.graph, f.sink, 3, (int64_t[]){0, 0, 2}};
    int64_t *heights = f.heights[0], *others = f.heights[1];
    for (int32_t v = 0; v < f.size; v++) {
        heights[v] = height;
    }
    owned_pile calm = open_pile(&board, rule, heights, NULL);
    owned_pile troubled = open_pile(&board, rule, heights, NULL);
    calm.pile.next_mark = UINT32_MAX - 2 * (uint32_t)f.size; /* as after a long run */
    csg_toppled *trace = zeros(f.size, sizeof *trace);
    uint64_t state = 1;
    int cancels = 0;
    for (int drop = 0; drop < DROPS; drop++) {
        int32_t site = drop == 0 ? -1 : (int32_t)below(&state, f.size - 2);
        const int64_t before = chips_in_play(&f, heights) + (site >= 0);
        const bool in_steps = are_steps_taken && site >= 0;
        csg_avalanche found = {.trace = trace};
        OK(csg_random_pile_drop(&calm.pile, site, in_steps, &found, &(csg_job){0}));
        check_trace(&found, site);
        csg_random_pile_heights(&calm.pile, heights);
        CHECK(chips_in_play(&f, heights) == before - found.lost);

        csg_avalanche ignored = {0};
        csg_job job = {.report = cancel, .countdown = below(&state, 3000)};
        csg_status status = csg_random_pile_drop(&troubled.pile, site, in_steps, &ignored, &job);
        while (status != CSG_OK) {
            CHECK(status == CSG_ERR_CANCELLED);
            cancels++;
            csg_random_pile_heights(&troubled.pile, others);
            owned_pile copy = open_pile(&board, rule, others, &troubled);
            close_pile(&troubled);
            troubled = copy;
            job = (csg_job){.report = cancel, .countdown = below(&state, 3000)};
            status = csg_random_pile_continue(&troubled.pile, in_steps, &ignored, &job);
        }
        csg_random_pile_heights(&troubled.pile, others);
        SAME(heights, others, f.size);
    }
    CHECK(cancels > 0);
    close_pile(&calm);
    close_pile(&troubled);
    free(trace);
    close_fixture(&f);
}

/* With every vertex unstable for long, the backlog reaches the very end of its array. */
static void check_full_queue(csg_random_rule rule)
{
    enum { STEPS = 20, HEIGHT = 1000 };
    fixture f = open_fixture(7, 1);
    for (int32_t v = 0; v < f.size; v++) {
        f.heights[0][v] = HEIGHT;
    }
    const csg_leaky_graph board = {.graph = f.graph, .sink = f.sink};
    owned_pile owned = open_pile(&board, rule, f.heights[0], NULL);
    int64_t unstable[STEPS], taken;
    OK(csg_random_pile_step(&owned.pile, STEPS, unstable, &taken, &(csg_job){0}));
    CHECK(taken == STEPS && unstable[0] == f.size && unstable[STEPS - 1] == f.size);

    csg_avalanche found = {0};
    owned.pile.patience = 10000;
    CHECK(csg_random_pile_drop(&owned.pile, -1, false, &found, &(csg_job){0}) == CSG_ERR_OVERFLOW);
    CHECK(found.is_out_of_patience && found.area > 0);
    owned.pile.capacity = 0;
    CHECK(csg_random_pile_drop(&owned.pile, -1, false, &found, &(csg_job){0}) == CSG_ERR_ENDLESS);

    csg_random_pile_heights(&owned.pile, f.heights[0]);
    if (rule.model != CSG_OIL_WATER) {
        CHECK(chips_in_play(&f, f.heights[0]) == (int64_t)HEIGHT * f.size);
    }
    close_pile(&owned);
    close_fixture(&f);
}

/* As many flights as fit, without a sink. They are landed, and launched again. */
static void check_full_sky(csg_random_rule rule, int64_t chips_a_vertex)
{
    fixture f = open_fixture(7, 1);
    const int64_t total = chips_a_vertex * f.size;
    f.heights[0][1] = total;
    const csg_leaky_graph board = {.graph = f.graph, .sink = f.sink};
    owned_pile owned = open_pile(&board, rule, f.heights[0], NULL);
    owned.pile.patience = 100000;
    for (int round = 0; round < 5; round++) {
        csg_avalanche found = {0};
        csg_random_pile_drop(&owned.pile, -1, false, &found, &(csg_job){0});
        CHECK(found.is_out_of_patience && owned.pile.backlog.has_flights);
        int64_t unstable, taken;
        OK(csg_random_pile_step(&owned.pile, 1, &unstable, &taken, &(csg_job){0}));
        CHECK(taken == 1 && !owned.pile.backlog.has_flights);
        csg_random_pile_heights(&owned.pile, f.heights[0]);
        CHECK(chips_in_play(&f, f.heights[0]) == total);
    }
    close_pile(&owned);
    close_fixture(&f);
}

static void check_refusal(csg_random_rule rule)
{
    const csg_leaky_graph board = {{1, (int32_t[]){0, 0}, NULL}, (uint8_t[]){0}, 0, NULL};
    csg_random_pile pile;
    CHECK(csg_random_pile_init(&pile, &board, rule, (csg_bits){0}, (int64_t[]){0, 0}, NULL,
                               &(csg_job){0}) == CSG_ERR_ARGUMENT);
    csg_random_pile_free(&pile);
}

int main(void)
{
    check_rule(3, (csg_random_rule){CSG_MANNA, .threshold = 0}, 9, false);
    check_rule(2, (csg_random_rule){CSG_MANNA, .threshold = 700}, 900, false);
    check_rule(2, (csg_random_rule){CSG_MANNA, .threshold = 2501}, 3000, false);
    for (int in_steps = 0; in_steps < 2; in_steps++) {
        check_rule(3, (csg_random_rule){CSG_MANNA, .threshold = 2}, 3, in_steps);
        check_rule(3, (csg_random_rule){CSG_ACTIVATED, .sleep_rate = 0.3}, 2, in_steps);
        check_rule(3, (csg_random_rule){CSG_ACTIVATED, .sleep_rate = INFINITY}, 3, in_steps);
    }
    check_full_queue((csg_random_rule){CSG_MANNA, .threshold = 2});
    check_full_queue((csg_random_rule){CSG_MANNA, .threshold = 0});
    check_full_queue((csg_random_rule){CSG_ACTIVATED, .sleep_rate = 1e300});
    check_full_queue((csg_random_rule){.model = CSG_OIL_WATER});
    check_full_sky((csg_random_rule){CSG_MANNA, .threshold = 2}, 2);
    check_full_sky((csg_random_rule){CSG_ACTIVATED, .sleep_rate = 1e-9}, 1);
    check_refusal((csg_random_rule){CSG_MANNA, .threshold = 1});
    check_refusal((csg_random_rule){CSG_ACTIVATED, .sleep_rate = NAN});
    return 0;
}
