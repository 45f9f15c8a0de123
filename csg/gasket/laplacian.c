/* Applying the Laplacian to whole numbers, and inverting it up to rounding. */
#include "laplacian.h"

#include <math.h>

/* Add to `gain` what the corners of a cell get from inside it, and update its midpoints. */
CSG_INLINE void apply_leaf(const csg_cell *leaf, const uint64_t *odometer, uint64_t *heights,
                           const uint64_t corner[3], uint64_t gain[3])
{
    uint64_t mid[3];
    for (int c = 0; c < 3; c++) {
        mid[c] = odometer[csg_midpoint(leaf, c)];
    }
    uint64_t corners = corner[0] + corner[1] + corner[2], mids = mid[0] + mid[1] + mid[2];
    for (int c = 0; c < 3; c++) {
        heights[csg_midpoint(leaf, c)] += corners - corner[c] + mids - 5 * mid[c];
        gain[c] = mids - mid[c] - 2 * corner[c];
    }
}

static void apply_cell(const csg_cell *cell, const uint64_t *odometer, uint64_t *heights,
                       uint64_t gain[3], csg_job *job)
{
    if (cell->level == 0) {
        uint64_t total = 0;
        for (int c = 0; c < 3; c++) {
            total += odometer[cell->corner[c]];
        }
        for (int c = 0; c < 3; c++) {
            gain[c] = total - 3 * odometer[cell->corner[c]];
        }
        return;
    }
    uint64_t got[3][3] = {{0}};
    for (int c = 0; c < 3 && csg_enter(job, cell->level); c++) {
        csg_cell child = csg_child(cell, c);
        if (child.level == 1) {
            uint64_t corner[3] = {odometer[child.corner[0]], odometer[child.corner[1]],
                                  odometer[child.corner[2]]};
            apply_leaf(&child, odometer, heights, corner, got[c]);
        } else {
            apply_cell(&child, odometer, heights, got[c], job);
        }
    }
    for (int c = 0; c < 3; c++) {
        int a = (c + 1) % 3, b = (c + 2) % 3;
        heights[csg_midpoint(cell, c)] += got[a][b] + got[b][a];
        gain[c] = got[c][c];
    }
}

csg_status csg_apply(const csg_board *board, const int64_t *odometer, int64_t *heights,
                     csg_job *job)
{
    const uint64_t *times = (const uint64_t *)odometer;
    uint64_t *chips = (uint64_t *)heights;
    for (int side = 0; side < board->gasket.sides; side++) {
        csg_cell root = csg_root(board->gasket, side);
        uint64_t gain[3];
        apply_cell(&root, times, chips, gain, job);
        for (int c = 0; c < 3; c++) {
            chips[root.corner[c]] += gain[c];
        }
    }
    for (int number = 0; number < csg_outer_count(board->gasket); number++) {
        int32_t v = csg_outer_vertex(board->gasket, number);
        chips[v] -= (uint64_t)csg_leak(board, number) * times[v];
    }
    return csg_outcome(job);
}

csg_status csg_shift(const csg_board *board, csg_number *shift, int64_t *heights, double *peak,
                     csg_job *job)
{
    csg_status status = csg_poisson(board, &shift->real, job);
    int64_t size = csg_gasket_size(board->gasket);
    double most = 0;
    for (int64_t v = 0; v < size && status == CSG_OK && csg_step(job, v); v++) {
        double potential = shift[v].real;
        most = fabs(potential) > most ? fabs(potential) : most;
        if (most > (double)CSG_MAX_COUNT) {
            return CSG_ERR_OVERFLOW;
        }
        shift[v].whole = (int64_t)(potential + copysign(0.5, potential));
    }
    *peak = most;
    if (status != CSG_OK || job->cancelled) {
        return status == CSG_OK ? CSG_ERR_CANCELLED : status;
    }
    return csg_apply(board, &shift->whole, heights, job);
}

csg_status csg_reduce(const csg_board *board, int64_t *heights, int64_t *odometer, csg_job *job)
{
    int64_t size = csg_gasket_size(board->gasket);
    csg_number *shift = csg_allocate(size, sizeof *shift);
    if (shift == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_status status = CSG_OK;
    /* Each round removes what the last one's floating point left. Below this potential, rounding is
     * exact even where the heights are large and of mixed signs. */
    const double exact_potential = 0x1p21;
    for (double peak = INFINITY; status == CSG_OK && peak > exact_potential;) {
        bool any = false;
        for (int64_t v = 0; v < size && csg_step(job, v); v++) {
            shift[v].real = (double)heights[v];
            any |= (heights[v] != 0) & !board->sink[v];
        }
        if (!any) {
            status = csg_outcome(job);
            break;
        }
        status = csg_shift(board, shift, heights, &peak, job);
        for (int64_t v = 0; v < size && status == CSG_OK && csg_step(job, v); v++) {
            odometer[v] += shift[v].whole;
        }
    }
    free(shift);
    return status == CSG_OK ? csg_outcome(job) : status;
}
