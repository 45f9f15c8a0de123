/* The public solver against the queue and the burning test, on boxes, gaskets and graphs. */
#include "boxes.h"
#include "graph/certificates.h"
#include "graph/queue_toppling.h"
#include "solver/private.h"

typedef enum { CONSTANT, NOISE, ONE_HEAP, HEAPS_AND_DEBTS, FEW_CHIPS, START_KINDS } start_kind;

static void draw_start(start_kind kind, uint64_t *state, int64_t *heights, int32_t size)
{
    const int64_t constant = below(state, 9);
    for (int32_t v = 0; v < size; v++) {
        heights[v] = kind == CONSTANT ? constant : kind == NOISE ? below(state, 10) - 1 : 0;
    }
    heights[size / 2] += kind == ONE_HEAP ? 3 * size : kind == FEW_CHIPS ? 20 : 0;
    for (int k = 0; k < 4 && kind == HEAPS_AND_DEBTS; k++) {
        heights[below(state, size)] += (k == 0 ? -1 : 1) * below(state, INT64_C(1) << 33);
    }
}

/* `graph` is the solver's, and may have the outside sink as one more vertex. */
static void check_pile(const csg_solver *solver, const csg_graph *graph, const uint8_t *sink,
                       start_kind kind, uint64_t *state)
{
    const int32_t size = csg_solver_size(solver);
    const size_t bytes = (size_t)size * sizeof(int64_t);
    int64_t *start = zeros(size, 8), *heights = zeros(size, 8), *odometer = zeros(size, 8);
    int64_t *expected = zeros(graph->size, 8), *topplings = zeros(graph->size, 8);
    uint8_t *unburnt = zeros(graph->size, 1);
    draw_start(kind, state, start, size);

    memcpy(expected, start, bytes);
    OK(csg_topple_to_sinks(graph, sink, expected, topplings, &(csg_job){0}));
    memcpy(heights, start, bytes);
    memset(odometer, 0x55, bytes);
    OK(csg_solver_stabilize(solver, heights, odometer, &(csg_job){0}));
    SAME(heights, expected, size);
    SAME(odometer, topplings, size);
    memcpy(heights, start, bytes);
    OK(csg_solver_stabilize(solver, heights, NULL, &(csg_job){0}));
    SAME(heights, expected, size);

    /* The start and its stabilization are in one class, whose recurrent pile burns. */
    OK(csg_solver_recurrent(solver, heights, &(csg_job){0}));
    OK(csg_solver_recurrent(solver, start, &(csg_job){0}));
    SAME(heights, start, size);
    for (int32_t v = 0; v < size; v++) {
        CHECK(sink[v] ? heights[v] == 0 : heights[v] < graph->offsets[v + 1] - graph->offsets[v]);
        expected[v] = heights[v];
        unburnt[v] = !sink[v];
    }
    OK(csg_burn(graph, expected, unburnt, &(csg_job){0}));
    CHECK(memchr(unburnt, 1, (size_t)size) == NULL);

    /* And a recurrent pile is its own. */
    OK(csg_solver_recurrent(solver, start, &(csg_job){0}));
    SAME(heights, start, size);
    free(start), free(heights), free(odometer), free(expected), free(topplings), free(unburnt);
}

static void check_box(int32_t first, int32_t second, int32_t third, uint64_t *state)
{
    for (int turn = 0; turn < 2 * START_KINDS; turn++) {
        const bool periodic = turn >= START_KINDS;
        const start_kind kind = turn % START_KINDS;
        test_box b = open_box(first, second, third, periodic);
        b.sink[below(state, b.size)] = periodic || kind == HEAPS_AND_DEBTS;
        csg_solver *solver;
        OK(csg_solver_for_box(&b.box, &solver, &(csg_job){0}));
        csg_solver_handovers(solver)->smallest_folded = 0;
        if (kind != FEW_CHIPS) {
            csg_solver_handovers(solver)->queue_turns = 0;
        }
        check_pile(solver, &b.graph, b.sink, kind, state);
        csg_solver_free(solver);
        close_box(&b);
    }
}

/* The same graph gives the same recurrent pile by each engine. */
static void check_gasket(int level, int sides, uint64_t *state)
{
    fixture f = open_fixture(level, sides);
    sink_far_corners(&f);
    csg_solver *solvers[2];
    OK(csg_solver_for_graph(&f.graph, f.sink, &solvers[0], &(csg_job){0}));
    OK(csg_solver_for_gasket(&f.board, &solvers[1], &(csg_job){0}));
    for (int turn = 0; turn < 2 * START_KINDS; turn++) {
        check_pile(solvers[turn % 2], &f.graph, f.sink, turn / 2, state);
    }
    draw_start(NOISE, state, f.heights[0], f.size);
    memcpy(f.heights[1], f.heights[0], (size_t)f.size * sizeof(int64_t));
    memset(f.sink, 0, (size_t)f.size); /* the solvers have copies */
    memset(f.targets, 0, (size_t)f.offsets[f.size] * sizeof(int32_t));
    for (int k = 0; k < 2; k++) {
        OK(csg_solver_recurrent(solvers[k], f.heights[k], &(csg_job){0}));
        csg_solver_free(solvers[k]);
    }
    SAME(f.heights[0], f.heights[1], f.size);
    close_fixture(&f);
}

/* With the outside sink, the queue must agree with the waves. */
static void check_leaky_gasket(int level, int sides)
{
    fixture f = open_fixture(level, sides);
    const csg_board board = {f.board.gasket, NULL, true};
    csg_solver *solver;
    OK(csg_solver_for_gasket(&board, &solver, &(csg_job){0}));
    f.board.leaky = true;
    add_chips(&f, 0, 5);
    add_chips(&f, f.size - 1, 9);
    add_chips(&f, f.size - 2, 4);
    csg_job job = {0};
    OK(csg_solver_stabilize(solver, f.heights[0], f.odometer[0], &job));
    CHECK(level < 3 || job.visits == 0);
    OK(csg_stabilize(&f.board, f.heights[1], f.odometer[1], &(csg_job){0}));
    SAME(f.heights[0], f.heights[1], f.size);
    SAME(f.odometer[0], f.odometer[1], f.size);
    csg_solver_free(solver);
    close_fixture(&f);
}

#define REFUSED(call) CHECK((call) == CSG_ERR_ARGUMENT)

static void check_refusals(void)
{
    csg_job job = {0};
    csg_solver *solver;
    const csg_box boxes[] = {{0, {3, 3, 3}, false, NULL, true},
                             {4, {3, 3, 3}, false, NULL, true},
                             {2, {3, 0, 3}, false, NULL, true},
                             {2, {3, 3, 3}, false, NULL, false},
                             {2, {3, 3, 3}, true, NULL, true},
                             {3, {INT32_MAX, INT32_MAX, INT32_MAX}, false, NULL, true}};
    for (size_t k = 0; k < sizeof boxes / sizeof *boxes; k++) {
        REFUSED(csg_solver_for_box(&boxes[k], &solver, &job));
        CHECK(solver == NULL);
    }
    REFUSED(csg_solver_for_box(NULL, &solver, &job));
    REFUSED(csg_solver_for_gasket(&(csg_board){{2, 1}, NULL, false}, &solver, &job));
    REFUSED(csg_solver_for_gasket(&(csg_board){{18, 1}, NULL, true}, &solver, &job));
    REFUSED(csg_solver_for_gasket(&(csg_board){{2, 1}, NULL, true}, NULL, &job));
    const csg_graph two_edges = {4, (int32_t[]){0, 1, 2, 3, 4}, (int32_t[]){1, 0, 3, 2}};
    REFUSED(csg_solver_for_graph(&two_edges, (uint8_t[]){1, 0, 0, 0}, &solver, &job));

    OK(csg_solver_for_graph(&two_edges, (uint8_t[]){1, 0, 0, 1}, &solver, &job));
    int64_t heights[] = {0, CSG_MAX_COUNT, 1, 0};
    REFUSED(csg_solver_stabilize(NULL, heights, NULL, &job));
    REFUSED(csg_solver_stabilize(solver, NULL, NULL, &job));
    REFUSED(csg_solver_recurrent(solver, heights, NULL));
    CHECK(csg_solver_stabilize(solver, heights, NULL, &job) == CSG_ERR_OVERFLOW);
    CHECK(heights[0] == 0 && heights[1] == CSG_MAX_COUNT);
    csg_solver_free(solver);
    csg_solver_free(NULL);
}

int main(void)
{
    uint64_t state = 5;
    const int32_t sides[][3] = {{1, 0, 0},  {2, 0, 0}, {40, 0, 0},  {1, 1, 0},   {2, 7, 0},
                                {1, 30, 0}, {9, 9, 0}, {21, 21, 0}, {20, 26, 0}, {1, 1, 1},
                                {2, 1, 5},  {8, 8, 8}, {7, 9, 9}};
    for (size_t k = 0; k < sizeof sides / sizeof *sides; k++) {
        check_box(sides[k][0], sides[k][1], sides[k][2], &state);
    }
    for (int level = 0; level <= 3; level++) {
        for (int sided = 1; sided <= 2; sided++) {
            check_gasket(level, sided, &state);
            check_leaky_gasket(level, sided);
        }
    }
    check_refusals();
    return 0;
}
