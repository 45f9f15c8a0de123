/* Fail each allocation in turn, and cancel at each report. The sanitizer looks for leaks. */
#include "lattice/noise_tiles.h"
#include "scenarios.h"

static int allocations_left = -1;

void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);

void *__wrap_calloc(size_t count, size_t size)
{
    return allocations_left-- == 0 ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size)
{
    return allocations_left-- == 0 ? NULL : __real_realloc(block, size);
}

static void fail_each_allocation(int scenario)
{
    /* A lattice needs more vertices than a fractal before it gets a forecast. */
    const int level = scenario >= FIRST_BOX_SCENARIO && scenario < FIRST_GRAPH_SCENARIO ? 6 : 5;
    for (int turn = 0;; turn++) {
        uint64_t digest;
        allocations_left = turn;
        csg_status status = run_scenario(scenario, level, &(csg_job){0}, &digest);
        if (allocations_left >= 0) {
            allocations_left = -1;
            CHECK(status == CSG_OK && turn > 0);
            return;
        }
        CHECK(status == CSG_ERR_MEMORY);
    }
}

/* A path's solver, made and used for each of the jobs that it has methods of its own for. */
static csg_status use_a_path(void)
{
    enum { SIZE = 9 };
    int64_t heights[SIZE] = {20};
    int32_t arrival[SIZE];
    const csg_sources sources = {1, (int64_t[]){4}, (int64_t[]){5}};
    const csg_random random = {&(uint64_t){1}, next_word};
    csg_job job = csg_new_job();
    csg_solver *solver;
    CSG_TRY(csg_solver_for_box(&(csg_box){1, {SIZE}, false, NULL, true}, &solver, &job));
    csg_status status = csg_solver_stabilize(solver, heights, NULL, &job);
    if (status == CSG_OK) {
        status = csg_solver_recurrent(solver, heights, &job);
    }
    if (status == CSG_OK) {
        status = csg_solver_idla(solver, &sources, &random, arrival, &job);
    }
    csg_solver_free(solver);
    return status;
}

static void fail_each_allocation_on_a_path(void)
{
    for (int turn = 0;; turn++) {
        allocations_left = turn;
        csg_status status = use_a_path();
        if (allocations_left >= 0) {
            allocations_left = -1;
            CHECK(status == CSG_OK && turn > 10);
            return;
        }
        CHECK(status == CSG_ERR_MEMORY);
    }
}

static int count_down(void *reports_left, double fraction)
{
    CHECK(fraction >= 0);
    return (*(int *)reports_left)-- == 0;
}

static void cancel_at_each_report(int scenario)
{
    int level = scenario < FIRST_DIRECT_SCENARIO ? 9 : 6;
    for (int turn = 0;; turn += 1 + turn / 6) {
        uint64_t digest;
        int reports_left = turn;
        csg_job job = {.report = count_down, .data = &reports_left};
        csg_status status = run_scenario(scenario, level, &job, &digest);
        if (reports_left >= 0) {
            CHECK(status == CSG_OK && turn > 0);
            return;
        }
        CHECK(status == CSG_ERR_CANCELLED && reports_left == -1);
    }
}

/* Cython's `csg_job(NULL, NULL, 1, False)` sets only the public fields. */
static void ignore_private_garbage(int scenario)
{
    csg_job job;
    memset(&job, 0x55, sizeof job);
    job.report = NULL;
    job.data = NULL;
    job.threads = 1;
    job.plain = false;
    uint64_t digest, expected;
    OK(run_scenario(scenario, 4, &job, &digest));
    OK(run_scenario(scenario, 4, &(csg_job){0}, &expected));
    CHECK(digest == expected);
}

/* The scenarios' lattices are too small to be cut into tiles. */
static void fail_and_cancel_on_tiles(void)
{
    enum { SIDE = 176, SITES = SIDE * SIDE };
    uint8_t *sites = zeros(SITES, 1);
    int64_t *guess = zeros(SITES, sizeof *guess);
    uint64_t state = 1;
    for (int32_t v = 1; v < SITES; v++) {
        sites[v] = CSG_OPEN_SITE;
        guess[v] = 1 + below(&state, 3);
    }
    sites[0] = CSG_SINK_SITE;
    const csg_lattice torus = {{1, SIDE, SIDE}, CSG_SQUARE_STEPS, true, .sites = sites};
    csg_symmetries none;
    csg_folded folded;
    csg_clear_symmetries(&none);
    OK(csg_fold(&folded, &torus, &none, &(csg_job){0}));
    csg_folded_forecast forecast = {zeros(SITES, 1), zeros(SITES, sizeof(float))};
    for (int cancels = 0; cancels < 2; cancels++) {
        csg_status status = CSG_ERR_MEMORY;
        bool is_noise = false;
        for (int turn = 0; status != CSG_OK; turn++) {
            int reports_left = cancels ? turn : -1;
            allocations_left = cancels ? -1 : turn;
            csg_job job = {.report = count_down, .data = &reports_left};
            status = csg_measure_noise_tiles(&folded, guess, &forecast, &is_noise, &job);
            const bool was_stopped = (cancels ? reports_left : allocations_left) < 0;
            CHECK(status == (!was_stopped ? CSG_OK : cancels ? CSG_ERR_CANCELLED : CSG_ERR_MEMORY));
        }
        CHECK(is_noise && fabs(forecast.density[SITES / 2] - 17.0 / 32) < 0.01);
    }
    allocations_left = -1;
    csg_close_folded(&folded);
    free(sites), free(guess), free(forecast.idle), free(forecast.density);
}

int main(void)
{
    fail_and_cancel_on_tiles();
    for (int scenario = 0; scenario < SCENARIOS; scenario++) {
        fail_each_allocation(scenario);
        cancel_at_each_report(scenario);
        ignore_private_garbage(scenario);
    }
    fail_each_allocation_on_a_path();
    return 0;
}
