/* IDLA on the carpet, with each allocation failed in turn, and cancelled at each report. */
#include "carpets.h"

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

static const csg_carpet_prices low_prices = {.generation = 8};

static void fail_each_allocation(test_carpet *c)
{
    for (int turn = 0;; turn++) {
        allocations_left = turn;
        csg_status status = grow_on_carpet(c, 40, 6, low_prices, 1, &(csg_job){0});
        if (allocations_left >= 0) {
            allocations_left = -1;
            CHECK(status == CSG_OK && turn > 100); /* only the solves allocate that often */
            return;
        }
        CHECK(status == CSG_ERR_MEMORY);
    }
}

static int count_down(void *reports_left, double fraction)
{
    CHECK(fraction >= 0 && fraction <= 1);
    return (*(int *)reports_left)-- == 0;
}

static void cancel_at_each_report(test_carpet *c, int64_t walkers, csg_carpet_prices prices)
{
    for (int turn = 0;; turn += 1 + turn / 20) {
        int reports_left = turn;
        csg_job job = {.report = count_down, .data = &reports_left};
        csg_status status = grow_on_carpet(c, walkers, 6, prices, 1, &job);
        if (reports_left >= 0) {
            CHECK(status == CSG_OK && turn > 3);
            return;
        }
        CHECK(status == CSG_ERR_CANCELLED && reports_left == -1);
    }
}

int main(void)
{
    test_carpet c = open_carpet(81, true);
    fail_each_allocation(&c);
    cancel_at_each_report(&c, 200, low_prices);
    cancel_at_each_report(&c, 1000,
                          (csg_carpet_prices){{INT64_MAX}, .first_generation = INT64_MAX});
    close_carpet(&c);
    return 0;
}
