/* The fast methods of the divisible sandpile, rotors and IDLA against the direct ones. */
#include <math.h>

#include "fixture.h"
#include "gasket/rotor_waves.h"
#include "gasket/vertex_arrays.h"
#include "graph/rotor_annihilation.h"
#include "graph/rotor_stacks.h"

static fixture draw_sources(uint64_t *state)
{
    int level = (int)below(state, 5);
    fixture f = open_fixture(level, 1 + (int)below(state, 2));
    sink_far_corners(&f);
    for (int64_t sources = 1 + below(state, 3); sources > 0; sources--) {
        int64_t v = below(state, 2) ? 0 : below(state, f.size);
        add_chips(&f, v, below(state, 1 + f.size / 2));
    }
    return f;
}

static void check_divisible(uint64_t seed)
{
    fixture f = draw_sources(&seed);
    int32_t radius = below(&seed, 2) ? -1 : (int32_t)below(&seed, 20);
    OK(csg_divisible_direct(&f.graph, f.sink, 1e-12, f.mass[0], f.sent[0], &(csg_job){0}));
    OK(csg_divisible(&f.board, radius, 1e-12, f.mass[1], f.sent[1], &(csg_job){0}));
    for (int32_t v = 0; v < f.size; v++) {
        CHECK(fabs(f.mass[0][v] - f.mass[1][v]) < 1e-8 && fabs(f.sent[0][v] - f.sent[1][v]) < 1e-6);
    }
    close_fixture(&f);
}

static void check_rotor(uint64_t seed)
{
    fixture f = draw_sources(&seed);
    csg_job job = {0};
    int32_t *targets = zeros(f.offsets[f.size], sizeof *targets);
    csg_mechanism mechanism = {seed & 1, seed & 2, seed & 4, seed, NULL};
    OK(csg_build_stacks(&f.graph, mechanism, targets, &job));
    csg_graph stacks = {f.size, f.offsets, targets};
    for (int64_t v = 0, wildness = 1 + below(&seed, 300); v < f.size; v++) {
        f.odometer[1][v] = below(&seed, wildness);
    }
    OK(csg_gasket_bottom_up(f.board.gasket, f.indices, &job));
    OK(csg_rotor_direct(&stacks, f.sink, f.heights[0], f.odometer[0], &job));
    OK(csg_rotor_annihilate(&stacks, f.sink, f.indices, f.heights[1], f.odometer[1], &job));
    SAME(f.heights[0], f.heights[1], f.size);
    OK(csg_rotor_pop_cycles(&stacks, f.odometer[1], &job));
    SAME(f.odometer[0], f.odometer[1], f.size);
    free(targets);
    close_fixture(&f);
}

/* Far from 0, waves find one odometer from any guess: that which leaves 1s and has no cycle. */
static void check_waves(uint64_t seed)
{
    int level = 1 + (int)below(&seed, 5);
    fixture f = open_fixture(level, 1 + (int)below(&seed, 2));
    csg_job job = {0};
    int32_t *targets = zeros(f.offsets[f.size], sizeof *targets);
    OK(csg_build_stacks(&f.graph, (csg_mechanism){false, seed & 1, seed & 2, seed, NULL}, targets,
                        &job));
    csg_graph stacks = {f.size, f.offsets, targets};
    sink_far_corners(&f);
    for (int64_t v = 0, rarity = 2 + below(&seed, f.size); v < f.size; v++) {
        bool idle = f.sink[v] || below(&seed, rarity) == 0;
        f.odometer[0][v] = idle ? 0 : 100000 + below(&seed, 4);
        f.odometer[1][v] = idle ? 0 : 99950 + below(&seed, 100);
    }
    OK(csg_fire_guess(&stacks, f.sink, f.heights[0], f.odometer[0], &job));
    for (int32_t v = 0; v < f.size; v++) {
        f.heights[1][v] = 1 - f.heights[0][v]; /* the chips of which the first guess leaves 1s */
    }
    OK(csg_rotor_pop_cycles(&stacks, f.odometer[0], &job));
    OK(csg_rotor_waves(&f.board, &stacks, f.heights[1], f.odometer[1], &job));
    SAME(f.odometer[0], f.odometer[1], f.size);
    free(targets);
    close_fixture(&f);
}

/* Each vertex is occupied about as often by either method. */
static void check_idla(int sides, int64_t source, int64_t particles)
{
    enum { RUNS = 2000 };
    fixture f = open_fixture(3, sides);
    uint64_t state = 1;
    csg_random random = {&state, next_word};
    csg_sources sources = {1, &source, &particles};
    for (int run = 0; run < 2 * RUNS; run++) {
        csg_job job = {0};
        OK(run % 2 ? csg_idla(f.board.gasket, false, &sources, &random, f.indices, &job)
                   : csg_idla_direct(&f.graph, f.sink, &sources, &random, f.indices, f.odometer[0],
                                     &job));
        for (int32_t v = 0; v < f.size; v++) {
            f.mass[run % 2][v] += f.indices[v] >= 0;
        }
    }
    for (int32_t v = 0; v < f.size; v++) {
        double share = (f.mass[0][v] + f.mass[1][v]) / (2 * RUNS);
        CHECK(fabs(f.mass[0][v] - f.mass[1][v]) <= 4.5 * sqrt(2 * RUNS * share * (1 - share)));
    }
    particles = f.size + 1;
    CHECK(csg_idla(f.board.gasket, false, &sources, &random, f.indices, &(csg_job){0}) ==
          CSG_ERR_ENDLESS);
    close_fixture(&f);
}

int main(void)
{
    for (uint64_t seed = 0; seed < 600; seed++) {
        check_divisible(seed);
        check_rotor(seed);
        check_waves(seed);
    }
    for (int sides = 1; sides <= 2; sides++) {
        check_idla(sides, 0, 27 * sides);
        check_idla(sides, 20, 30);
        check_idla(sides, 41 * sides, 36);
    }
    return 0;
}
