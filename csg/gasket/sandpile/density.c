/* Expected heights, from measured ones or from the level below. */
#include "density.h"

#include <math.h>

#include "../vertex_arrays.h"

/* The chips on n vertices of a random recurrent pile vary by about 0.3 sqrt(n), and afresh after
 * each new guess. A cell keeps its own mean only if it differs by several times that. */
#define SIGNIFICANT_DEVIATION 1.2
enum { SMALLEST_BLOCK = 3 };

static void smooth_cell(const uint8_t *sink, csg_number *heights, const csg_cell *cell, double mean,
                        double threshold, csg_job *job)
{
    int64_t end = cell->first + cell->stride * csg_interior_size(cell->level), count = 0;
    double total = 0;
    for (int64_t v = cell->first; v < end; v += cell->stride) {
        total += heights[v].real; /* 0 at a settled sink */
        count += !sink[v];
    }
    if (count > 0 && fabs(total - mean * (double)count) > threshold * sqrt((double)count)) {
        mean = total / (double)count;
    }
    if (cell->level <= SMALLEST_BLOCK || count == 0) {
        for (int64_t v = cell->first; v < end; v += cell->stride) {
            heights[v].real = mean;
        }
        return;
    }
    for (int c = 0; c < 3 && csg_spend(job, count); c++) {
        csg_cell child = csg_child(cell, c);
        smooth_cell(sink, heights, &child, mean, SIGNIFICANT_DEVIATION, job);
        heights[csg_midpoint(cell, c)].real = mean;
    }
}

csg_status csg_smooth_density(const csg_board *board, csg_number *heights, csg_job *job)
{
    for (int side = 0; side < board->gasket.sides; side++) {
        csg_cell root = csg_root(board->gasket, side);
        smooth_cell(board->sink, heights, &root, CSG_TYPICAL_HEIGHT, 0, job);
    }
    return csg_outcome(job);
}

typedef struct {
    const int64_t *coarse;
    csg_number *expected;
    int64_t first_far; /* the index of the coarse gasket's first far corner */
} refinement;

/* Old vertices keep their heights, and a new one gets the mean of its edge's ends. An outer vertex
 * may have degree 2 or be a sink, so there it counts as 2. */
static void refine_leaf(void *data, const csg_cell *leaf, const csg_cell *unit)
{
    const refinement *refine = data;
    double ends[3];
    for (int c = 0; c < 3; c++) {
        int32_t v = unit->corner[c];
        refine->expected[leaf->corner[c]].real = (double)refine->coarse[v];
        ends[c] = v == 0 || v >= refine->first_far ? 2 : (double)refine->coarse[v];
    }
    for (int c = 0; c < 3; c++) {
        refine->expected[csg_midpoint(leaf, c)].real = (ends[(c + 1) % 3] + ends[(c + 2) % 3]) / 2;
    }
}

csg_status csg_refine_density(csg_gasket gasket, const int64_t *coarse, csg_number *expected,
                              csg_job *job)
{
    refinement refine = {coarse, expected, csg_gasket_size(csg_coarser(gasket)) - 2 * gasket.sides};
    return csg_gasket_pairs(gasket, refine_leaf, &refine, job);
}
