/* Single walks, the gasket's forests with any sinks, and the residual of a potential. */
#include "fixture.h"
#include "gasket/forest_refinement.h"
#include "graph/certificates.h"
#include "graph/single_walks.h"

enum { STEPS = 3000 };

static bool is_neighbor(const csg_graph *graph, int64_t v, int64_t w)
{
    for (int32_t e = graph->offsets[v]; e < graph->offsets[v + 1]; e++) {
        if (graph->targets[e] == w) {
            return true;
        }
    }
    return false;
}

static int cancel_at_once(void *data, double fraction)
{
    (void)data;
    (void)fraction;
    return 1;
}

/* `whole` is the walk from the state 7 with no stops. Here the first few odd vertices are stops. */
static void check_stops(const fixture *f, const int64_t *whole)
{
    const int64_t stops[] = {1, 3, 5, 7, 9, 11, 13};
    for (int64_t count = 0; count <= 7; count++) {
        int64_t expected = 0;
        while (expected < STEPS && !(whole[expected] % 2 == 1 && whole[expected] < 2 * count)) {
            expected++;
        }
        for (int by_address = 0; by_address < 2; by_address++) {
            uint64_t state = 7;
            csg_walker walker = {{.source = {&state, next_word}}, stops, count};
            int64_t path[STEPS + 1] = {whole[0]};
            int64_t steps = STEPS;
            csg_job job = {0};
            OK(by_address ? csg_random_gasket_walk(f->board.gasket, &walker, &steps, path, &job)
                          : csg_random_walk(&f->graph, &walker, &steps, path, &job));
            CHECK(steps == expected);
            SAME(path, whole, steps + 1);
        }
    }
}

static void check_walks(const fixture *f)
{
    int64_t listed[STEPS + 1] = {f->size / 2};
    int64_t computed[STEPS + 1] = {f->size / 2};
    uint64_t states[2] = {7, 7};
    csg_walker walkers[2] = {{.bits.source = {&states[0], next_word}},
                             {.bits.source = {&states[1], next_word}}};
    int64_t steps = STEPS;
    OK(csg_random_walk(&f->graph, &walkers[0], &steps, listed, &(csg_job){0}));
    for (int64_t taken = 0, part = 3; taken < STEPS; taken += part) {
        OK(csg_random_gasket_walk(f->board.gasket, &walkers[1], &part, computed + taken,
                                  &(csg_job){0}));
    }
    SAME(listed, computed, STEPS + 1);
    check_stops(f, listed);

    OK(csg_rotor_walk(&f->graph, &steps, listed, &(csg_job){0}));
    CHECK(steps == STEPS);
    int64_t *departures = zeros(f->size, sizeof *departures);
    for (int k = 0; k < STEPS; k++) {
        int64_t v = listed[k];
        int64_t place = departures[v]++ % (f->offsets[v + 1] - f->offsets[v]);
        CHECK(listed[k + 1] == f->targets[f->offsets[v] + place]);
    }
    free(departures);
}

static void check_walk_limits(void)
{
    uint64_t state = 1;
    csg_walker walker = {.bits.source = {&state, next_word}};
    csg_graph arc = {2, (int32_t[]){0, 1, 1}, (int32_t[]){1}};
    int64_t path[STEPS + 1] = {0};
    int64_t steps[2] = {5, 5};
    OK(csg_random_walk(&arc, &walker, &steps[0], path, &(csg_job){0}));
    OK(csg_rotor_walk(&arc, &steps[1], path, &(csg_job){0}));
    CHECK(steps[0] == 1 && steps[1] == 1 && path[1] == 1);

    csg_gasket largest = {CSG_MAX_ADDRESS_LEVEL, 2};
    for (int corner = 1; corner <= 4; corner++) {
        path[0] = csg_gasket_size(largest) - corner;
        OK(csg_random_gasket_walk(largest, &walker, &(int64_t){STEPS}, path, &(csg_job){0}));
        for (int k = 0; k <= STEPS; k++) {
            CHECK(path[k] > 0 && path[k] < csg_gasket_size(largest));
        }
    }
    csg_job job = {.report = cancel_at_once};
    CHECK(csg_random_gasket_walk(largest, &walker, &(int64_t){STEPS}, path, &job) ==
          CSG_ERR_CANCELLED);
    path[0] = csg_gasket_size(largest);
    CHECK(csg_random_gasket_walk(largest, &walker, &(int64_t){1}, path, &(csg_job){0}) ==
          CSG_ERR_ARGUMENT);
    CHECK(csg_rotor_walk(&arc, &steps[1], path, &(csg_job){0}) == CSG_ERR_ARGUMENT);
}

/* Each vertex must reach a sink along edges. About one vertex in `spacing` is a sink. */
static void check_forest(fixture *f, int spacing, bool leaky, uint64_t *state)
{
    for (int32_t v = 0; v < f->size; v++) {
        f->sink[v] = below(state, spacing) == 0;
    }
    f->board.leaky = leaky;
    int32_t *parent = f->indices;
    csg_random random = {state, next_word};
    csg_status status = csg_random_gasket_forest(&f->board, &random, parent, &(csg_job){0});
    if (!leaky && memchr(f->sink, 1, (size_t)f->size) == NULL) {
        CHECK(status == CSG_ERR_ENDLESS);
        return;
    }
    CHECK(status == CSG_OK);
    for (int32_t start = 0; start < f->size; start++) {
        CHECK(f->sink[start] == (parent[start] == -1));
        int32_t v = start;
        for (int steps = 0; v != f->size && !f->sink[v]; steps++) {
            bool may_leak = leaky && f->offsets[v + 1] - f->offsets[v] == 2;
            CHECK(parent[v] == f->size ? may_leak : is_neighbor(&f->graph, v, parent[v]));
            CHECK(steps < f->size);
            v = parent[v];
        }
    }
    csg_job job = {.report = cancel_at_once};
    CHECK(csg_random_gasket_forest(&f->board, &random, parent, &job) == CSG_ERR_CANCELLED);
}

/* A plain sum would lose the small term between the two large ones. */
static void check_residual(void)
{
    csg_graph star = {4, (int32_t[]){0, 3, 4, 5, 6}, (int32_t[]){1, 2, 3, 0, 0, 0}};
    double load[4] = {0};
    OK(csg_subtract_laplacian(&star, (double[]){0, 1e30, 1, -1e30}, load, &(csg_job){0}));
    CHECK(load[0] == 1 && load[1] == -1e30 && load[2] == -1 && load[3] == 1e30);
}

int main(void)
{
    uint64_t state = 1;
    for (int level = 0; level <= 6; level++) {
        for (int sides = 1; sides <= 2; sides++) {
            fixture f = open_fixture(level, sides);
            check_walks(&f);
            for (int spacing = 1; spacing < 10000; spacing *= 3) {
                check_forest(&f, spacing, false, &state);
                check_forest(&f, spacing, true, &state);
            }
            close_fixture(&f);
        }
    }
    check_walk_limits();
    check_residual();
    return 0;
}
