/* The gasket's passes that are shared among threads give the very bytes that one thread does. */
#include "fixture.h"
#include "gasket/laplacian.h"
#include "gasket/parts.h"
#include "gasket/poisson.h"

enum { THREADS = 3 };

static int cancel_when_due(void *reports_left, double fraction)
{
    CHECK(0 <= fraction && fraction <= 1);
    return (*(int *)reports_left)-- == 0;
}

/* Scattered sinks, and a stretch of them that covers whole parts. */
static void check_poisson_and_toppling(int sides, uint64_t seed)
{
    const csg_gasket gasket = {CSG_LOWEST_PARTED_LEVEL, sides};
    const int64_t size = csg_gasket_size(gasket);
    uint8_t *sink = zeros(size, 1);
    int64_t *odometer = zeros(size, sizeof *odometer), *heights[2];
    double *values[2];
    for (int k = 0; k < 2; k++) {
        heights[k] = zeros(size, sizeof(int64_t));
        values[k] = zeros(size, sizeof(double));
    }
    for (int64_t v = 0; v < size; v++) {
        sink[v] = below(&seed, 20000) == 0 || v > size - size / 7;
        odometer[v] = sink[v] ? 0 : below(&seed, 1000);
        values[0][v] = values[1][v] = (double)odometer[v];
    }
    const csg_board board = {gasket, sink, sides == 1};
    const csg_shape shape = csg_gasket_shape(sides);
    const csg_piece piece = csg_piece_of(&shape, &board);
    for (int k = 0; k < 2; k++) {
        csg_job job = {.threads = k * THREADS};
        OK(csg_poisson(&board, values[k], 1, &job));
        OK(csg_gasket_topple(&piece, odometer, heights[k], &job));
    }
    SAME(values[0], values[1], size);
    SAME(heights[0], heights[1], size);

    int reports_left = 0;
    csg_job job = {.report = cancel_when_due, .data = &reports_left, .threads = THREADS};
    CHECK(csg_poisson(&board, values[1], 1, &job) == CSG_ERR_CANCELLED);
    for (int k = 0; k < 2; k++) {
        free(heights[k]);
        free(values[k]);
    }
    free(odometer);
    free(sink);
}

/* The largest tile is just large enough for all of its passes to be shared. */
static void check_corner(void)
{
    const int level = CSG_LOWEST_PARTED_LEVEL + 2;
    const int64_t size = csg_gasket_size((csg_gasket){level, 1});
    const int64_t mass = 13 * csg_powers_of_3[level - 1] / 2;
    int64_t *alone = zeros(size, sizeof *alone), *shared = zeros(size, sizeof *shared);
    csg_job job = {.threads = THREADS};
    OK(csg_corner_sandpile(mass, level, alone, &(csg_job){0}));
    OK(csg_corner_sandpile(mass, level, shared, &job));
    SAME(alone, shared, size);
    CHECK(job.threads == THREADS);

    int reports_left = 3;
    job = (csg_job){.report = cancel_when_due, .data = &reports_left, .threads = THREADS};
    CHECK(csg_corner_sandpile(mass, level, shared, &job) == CSG_ERR_CANCELLED);
    free(alone);
    free(shared);
}

int main(void)
{
    check_poisson_and_toppling(1, 1);
    check_poisson_and_toppling(2, 2);
    check_corner();
    return 0;
}
