/* Calls from many threads, and threads inside one call, give the serial results. */
#include "base/platform.h"
#include "scenarios.h"

enum { THREADS = 4 };

static csg_thread_result run_all(void *digests)
{
    for (int scenario = 0; scenario < SCENARIOS; scenario++) {
        OK(run_scenario(scenario, 5, &(csg_job){0}, (uint64_t *)digests + scenario));
    }
    return 0;
}

static int count_down(void *reports_left, double fraction)
{
    (void)fraction;
    return (*(int *)reports_left)-- == 0;
}

int main(void)
{
    uint64_t serial[SCENARIOS], digests[THREADS][SCENARIOS];
    csg_thread threads[THREADS];
    run_all(serial);
    for (int k = 0; k < THREADS; k++) {
        CHECK(csg_thread_start(&threads[k], run_all, digests[k]));
    }
    for (int k = 0; k < THREADS; k++) {
        csg_thread_join(threads[k]);
        SAME(serial, digests[k], SCENARIOS);
    }
    for (int scenario = 1; scenario <= 3; scenario += 2) { /* these share out their cells */
        uint64_t alone, shared;
        OK(run_scenario(scenario, 10, &(csg_job){0}, &alone));
        OK(run_scenario(scenario, 10, &(csg_job){.threads = 3}, &shared));
        CHECK(alone == shared);
        for (int turn = 0; turn < 4; turn++) {
            int reports_left = turn;
            csg_job job = {.report = count_down, .data = &reports_left, .threads = 3};
            csg_status status = run_scenario(scenario, 10, &job, &shared);
            CHECK(reports_left < 0 ? status == CSG_ERR_CANCELLED : alone == shared);
        }
    }
    return 0;
}
