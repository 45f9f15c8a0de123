/* The sandpile's fast methods against the queue. */
#include "fixture.h"
#include "gasket/forest_refinement.h"
#include "graph/certificates.h"
#include "graph/spanning_forest.h"

static fixture draw_board(uint64_t *state, int most_level)
{
    int level = (int)below(state, most_level + 1);
    fixture f = open_fixture(level, 1 + (int)below(state, 2));
    const int64_t most_sinks[] = {1, 3, f.size};
    for (int64_t left = 1 + below(state, most_sinks[below(state, 3)]); left > 0; left--) {
        f.sink[below(state, f.size)] = 1;
    }
    return f;
}

static void check_stabilize(uint64_t seed)
{
    fixture f = draw_board(&seed, 5);
    int64_t least = below(&seed, 4), spread = 1 + below(&seed, 5);
    for (int32_t v = 0; v < f.size; v++) {
        add_chips(&f, v, least + below(&seed, spread));
    }
    for (int64_t heaps = below(&seed, 4); heaps > 0; heaps--) {
        int64_t v = below(&seed, f.size);
        add_chips(&f, v, below(&seed, f.size < 50 ? INT64_C(1) << 50 : 2 * f.size));
    }
    csg_job job = {.plain = seed % 2};
    OK(csg_topple(&f.graph, f.sink, f.heights[0], f.odometer[0], &job));
    OK(csg_stabilize(&f.board, f.heights[1], f.odometer[1], &job));
    SAME(f.heights[0], f.heights[1], f.size);
    SAME(f.odometer[0], f.odometer[1], f.size);
    close_fixture(&f);
}

static void check_corner(int64_t mass)
{
    int level = 0;
    for (int64_t room = 4; room <= mass; room *= 3) {
        level++;
    }
    fixture f = open_fixture(level + (int)(mass % 2), 1);
    sink_far_corners(&f);
    f.heights[0][0] = mass;
    OK(csg_topple(&f.graph, f.sink, f.heights[0], f.odometer[0], &(csg_job){0}));
    OK(csg_corner_sandpile(mass, f.board.gasket.level, f.heights[1], &(csg_job){0}));
    SAME(f.heights[0], f.heights[1], f.size);
    close_fixture(&f);
}

static bool is_recurrent(const fixture *f, const int64_t *heights)
{
    uint8_t *unburnt = zeros(f->size, 1);
    for (int32_t v = 0; v < f->size; v++) {
        unburnt[v] = !f->sink[v];
    }
    OK(csg_burn(&f->graph, heights, unburnt, &(csg_job){0}));
    bool burnt = memchr(unburnt, 1, (size_t)f->size) == NULL;
    free(unburnt);
    return burnt;
}

static void check_uniform_sample(uint64_t seed)
{
    fixture f = draw_board(&seed, 4);
    csg_random random = {&seed, next_word};
    csg_job job = {.plain = seed % 2};
    OK(csg_random_forest(&f.graph, f.sink, &random, f.indices, &job));
    OK(csg_forest_heights(&f.graph, f.indices, &random, f.heights[0], &job));
    CHECK(is_recurrent(&f, f.heights[0]));
    memcpy(f.heights[1], f.heights[0], (size_t)f.size * sizeof(int64_t));
    OK(csg_recurrent(&f.board, f.heights[1], &job));
    SAME(f.heights[0], f.heights[1], f.size);
    close_fixture(&f);
}

static void check_refined_forest(uint64_t seed)
{
    fixture f = open_fixture((int)(seed % 6), 1 + (int)(seed / 6 % 2));
    f.sink[0] = (uint8_t)below(&seed, 2);
    f.sink[f.size - 1 - below(&seed, 2)] = 1;
    csg_random random = {&seed, next_word};
    OK(csg_random_gasket_forest(&f.board, &random, f.indices, &(csg_job){0}));
    OK(csg_forest_heights(&f.graph, f.indices, &random, f.heights[0], &(csg_job){0}));
    CHECK(is_recurrent(&f, f.heights[0]));
    close_fixture(&f);
}

static void check_errors(void)
{
    fixture f = open_fixture(3, 1);
    csg_job job = {0};
    add_chips(&f, 0, 1000);
    CHECK(csg_topple(&f.graph, f.sink, f.heights[0], f.odometer[0], &job) == CSG_ERR_ENDLESS);
    CHECK(csg_stabilize(&f.board, f.heights[1], f.odometer[1], &job) == CSG_ERR_ARGUMENT);
    CHECK(csg_corner_sandpile(1000, 3, f.odometer[1], &job) == CSG_ERR_ESCAPED);
    sink_far_corners(&f);
    add_chips(&f, 0, CSG_MAX_COUNT - 2000);
    CHECK(csg_topple(&f.graph, f.sink, f.heights[0], f.odometer[0], &job) == CSG_ERR_OVERFLOW);
    CHECK(csg_stabilize(&f.board, f.heights[1], f.odometer[1], &job) == CSG_ERR_OVERFLOW);
    close_fixture(&f);
}

int main(void)
{
    for (uint64_t seed = 0; seed < 1000; seed++) {
        check_stabilize(seed);
        check_corner((int64_t)seed);
        check_uniform_sample(seed);
        check_refined_forest(seed);
    }
    check_errors();
    return 0;
}
