/* The statistics of a cell's heights, taken in one pass along its indices. */
#include "survey.h"

#include "../steps/lower_bound.h"
#include "tuning.h"

double csg_usual_height(const csg_piece *piece, const int64_t *heights, const csg_cell *cell)
{
    /* Take the first vertex that is no sink in each third of the cell, and then their median. */
    const int32_t size = piece->shape->interior[cell->level];
    double found[3] = {0};
    int count = 0;
    for (int32_t k = 0; k < size && count < 3; k++) {
        int32_t v = cell->first + cell->stride * k;
        if (!piece->sink[v]) {
            found[count++] = (double)heights[v];
            int32_t next_third = count * (size / 3);
            k = k < next_third ? next_third - 1 : k;
        }
    }
    if (count < 3) {
        return found[0];
    }
    return fmax(fmin(found[0], found[1]), fmin(fmax(found[0], found[1]), found[2]));
}

typedef struct {
    double last; /* the height of the last vertex */
    double chips, least, most;

    /* Changes of height from one index to the next. Unlike the deviations from the mean,
     * the changes show only the local noise, and not how far regions differ. */
    double changes, squared_changes;

    /* The parts are the cells of one lower level. */
    double parts, chips_in_parts, squared_chips_in_parts;
} height_sums;

typedef struct {
    const csg_piece *piece;
    const int64_t *heights;
    int part_level;
    csg_job *job;
} surveyor;

static void sum_range(const surveyor *run, int32_t first, int32_t end, height_sums *shared)
{
    height_sums sums = *shared; /* a copy, which stays in registers */
    for (int32_t v = first; v < end; v += run->piece->shape->sides) {
        double height = run->piece->sink[v] ? sums.last : (double)run->heights[v];
        if (height != sums.last) {
            sums.changes++;
            sums.squared_changes += (height - sums.last) * (height - sums.last);
            sums.least = height < sums.least ? height : sums.least;
            sums.most = height > sums.most ? height : sums.most;
        }
        sums.chips += height;
        sums.last = height;
    }
    *shared = sums;
}

static void sum_cell(const surveyor *run, const csg_cell *cell, height_sums *sums)
{
    const csg_shape *shape = run->piece->shape;
    if (cell->level == run->part_level) {
        double before = sums->chips;
        sum_range(run, cell->first, csg_cell_end(shape, cell), sums);
        double chips = sums->chips - before;
        sums->parts++;
        sums->chips_in_parts += chips;
        sums->squared_chips_in_parts += chips * chips;
        return;
    }
    for (int c = 0; c < shape->children; c++) {
        if (!csg_spend(run->job, shape->interior[run->part_level])) {
            return;
        }
        csg_cell child;
        csg_child_interior(shape, cell, c, &child);
        sum_cell(run, &child, sums);
        if (c == 0) {
            sum_range(run, csg_inner_vertex(shape, cell, 0),
                      csg_inner_vertex(shape, cell, shape->inner), sums);
        }
    }
}

csg_survey csg_survey_cell(const csg_piece *piece, const int64_t *heights, const csg_cell *cell,
                           csg_job *job)
{
    const csg_shape *shape = piece->shape;
    const surveyor run = {piece, heights, (cell->level + 1) / 2, job};
    const double usual = csg_usual_height(piece, heights, cell);
    height_sums sums = {.last = usual, .least = usual, .most = usual};
    sum_cell(&run, cell, &sums);

    const double variance = sums.squared_changes / (2.0 * shape->interior[cell->level]);
    const double range = sums.most - sums.least;
    const bool has_heap = range > CSG_HEAP_DEGREES * shape->usual_degree &&
                          range * range > HEAP_DEVIATIONS * HEAP_DEVIATIONS * variance;
    const double part_mean = sums.chips_in_parts / sums.parts;
    const double part_variance = sums.squared_chips_in_parts / sums.parts - part_mean * part_mean;
    const bool parts_differ =
        part_variance > MOST_PART_VARIANCE * variance * shape->interior[run.part_level];
    const bool is_constant = sums.changes == 0;
    return (csg_survey){.chips = sums.chips,
                        .is_constant = is_constant,
                        .is_nearly_constant = variance <= MOST_FLAW_VARIANCE,
                        .is_alike_all_over = is_constant || (sums.changes > FEW_CHANGES &&
                                                             !has_heap && !parts_differ)};
}
