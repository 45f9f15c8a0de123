/* Toppling by any whole amounts, and the flow that a potential sends to the sinks. */
#include "laplacian.h"

#include "parts.h"
#include "poisson.h"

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

typedef struct {
    const uint64_t *odometer;
    uint64_t *heights;
    csg_parts parts;
    uint64_t part_gains[CSG_MOST_PARTS][3];
    int next_part;
} toppler;

/* The recursion ends at `part_level`, where the parts' gains are known. */
static void apply_cell(toppler *run, const csg_cell *cell, int part_level, uint64_t gain[3],
                       csg_job *job)
{
    const uint64_t *odometer = run->odometer;
    uint64_t *heights = run->heights;
    if (cell->level == part_level) {
        memcpy(gain, run->part_gains[run->next_part++], 3 * sizeof *gain);
        return;
    }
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
            apply_cell(run, &child, part_level, got[c], job);
        }
    }
    for (int c = 0; c < 3; c++) {
        int a = (c + 1) % 3, b = (c + 2) % 3;
        heights[csg_midpoint(cell, c)] += got[a][b] + got[b][a];
        gain[c] = got[c][c];
    }
}

/* A csg_task. */
static void apply_part(void *data, int index, csg_job *job)
{
    toppler *run = data;
    apply_cell(run, &run->parts.cells[index], -1, run->part_gains[index], job);
}

csg_status csg_gasket_topple(const csg_piece *piece, const int64_t *odometer, int64_t *heights,
                             csg_job *job)
{
    const csg_board whole = csg_board_of(piece), *board = &whole;
    const uint64_t *times = (const uint64_t *)odometer;
    uint64_t *chips = (uint64_t *)heights;
    toppler run;
    run.odometer = times;
    run.heights = chips;
    run.next_part = 0;
    csg_list_parts(board->gasket, &run.parts, job);
    CSG_TRY(csg_share(apply_part, &run, run.parts.count, job));
    for (int side = 0; side < board->gasket.sides; side++) {
        csg_cell root = csg_root(board->gasket, side);
        uint64_t gain[3];
        apply_cell(&run, &root, run.parts.level, gain, job);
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

typedef struct {
    const uint8_t *idle;
    const double *potential;
    double *surplus;
} gatherer;

/* Add to each idle corner of a unit cell what the other two send it. */
CSG_INLINE void gather_unit(const gatherer *problem, const int32_t corner[3])
{
    for (int c = 0; c < 3; c++) {
        if (problem->idle[corner[c]]) {
            problem->surplus[corner[c]] +=
                problem->potential[corner[(c + 1) % 3]] + problem->potential[corner[(c + 2) % 3]];
        }
    }
}

/* Whether no edge of the cell joins an idle vertex to a busy one. On two sides the test covers the
 * mirror image too, which only makes it cautious. */
static bool is_uniform(const uint8_t *idle, const csg_cell *cell)
{
    const uint8_t *first = idle + cell->first;
    return idle[cell->corner[0]] == *first && idle[cell->corner[1]] == *first &&
           idle[cell->corner[2]] == *first &&
           memchr(first, !*first, (size_t)(cell->stride * csg_interior_size(cell->level))) == NULL;
}

static void gather_cell(const gatherer *problem, const csg_cell *cell, csg_job *job)
{
    if (cell->level == 0) {
        gather_unit(problem, cell->corner);
    } else if (!is_uniform(problem->idle, cell)) {
        for (int c = 0; c < 3 && csg_enter(job, cell->level); c++) {
            csg_cell child = csg_child(cell, c);
            gather_cell(problem, &child, job);
        }
    }
}

void csg_gasket_gather(const csg_piece *piece, const double *potential, double *surplus,
                       csg_job *job)
{
    for (int side = 0; side < piece->shape->sides; side++) {
        csg_cell root = csg_root(csg_board_of(piece).gasket, side);
        gather_cell(&(gatherer){piece->sink, potential, surplus}, &root, job);
    }
}
