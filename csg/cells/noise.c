/* Measuring noise by comparing the cells of two levels, and smoothing it away from the top down. */
#include "noise.h"

#include "tuning.h"

/* Measuring */

typedef struct {
    double chips, vertices; /* of a cell's interior, but its sinks */
} cell_count;

static cell_count count_cell(const csg_piece *piece, const int64_t *heights, const csg_cell *cell)
{
    int64_t chips = 0, vertices = 0;
    for (int32_t v = cell->first, end = csg_cell_end(piece->shape, cell); v < end;
         v += cell->stride) {
        chips += piece->sink[v] ? 0 : heights[v];
        vertices += !piece->sink[v];
    }
    return (cell_count){(double)chips, (double)vertices};
}

/* Sums over pairs of cells. Each is weighted so that chance gives all pairs the same variance. */
typedef struct {
    const csg_piece *piece, *coarser;
    const int64_t *heights, *coarse;
    double pairs, weights;
    double squared_differences;  /* between the fine mean and the coarse one */
    double means, squared_means; /* of the fine cells */
} comparison;

static void compare_cells(void *data, const csg_cell *fine_cell, const csg_cell *coarse_cell)
{
    comparison *run = data;
    const cell_count fine = count_cell(run->piece, run->heights, fine_cell);
    const cell_count coarse = count_cell(run->coarser, run->coarse, coarse_cell);
    if (fine.vertices == 0 || coarse.vertices == 0) {
        return;
    }
    const double mean = fine.chips / fine.vertices;
    const double difference = mean - coarse.chips / coarse.vertices;
    const double weight = 1 / (1 / fine.vertices + 1 / coarse.vertices);
    run->pairs++;
    run->weights += weight;
    run->squared_differences += weight * difference * difference;
    run->means += weight * mean;
    run->squared_means += weight * mean * mean;
}

csg_status csg_measure_noise(const csg_piece *piece, const int64_t *heights,
                             const csg_piece *coarser, const int64_t *coarse, double *noise,
                             csg_job *job)
{
    const csg_shape *shape = piece->shape;
    comparison run = {piece, coarser, heights, coarse, .pairs = 0};
    int32_t vertices = shape->interior[piece->level] / MEASURED_CELLS;
    int level = csg_level_with(piece, vertices > SMALLEST_PATTERN ? vertices : SMALLEST_PATTERN);
    CSG_TRY(csg_visit_pairs(piece, level, compare_cells, &run, job));
    *noise = 0;
    if (run.pairs == 0) {
        return CSG_OK;
    }
    /* By chance alone, the levels differ children + 1 times as much as the fine cells do among
     * themselves. A pattern that they share makes that less. */
    const double among_cells = run.squared_means - run.means * run.means / run.weights;
    const bool is_like_chance = run.squared_differences > LEAST_DIFFERENCE * among_cells;
    const double found = sqrt(run.squared_differences / run.pairs);
    const double for_each_end = found / sqrt(shape->usual_degree);
    if (is_like_chance && for_each_end > LEAST_NOISE && for_each_end < MOST_NOISE) {
        *noise = found;
    }
    return CSG_OK;
}

/* Smoothing. A density is the chips for each end of an edge. */

typedef struct {
    double chips, ends; /* of a cell's interior, but its sinks */
} cell_total;

typedef struct {
    const csg_piece *piece;
    csg_number *expected;
    int lowest;       /* the level of the smallest cells that get a density of their own */
    double chance;    /* the largest squared change of density, times ends, that counts as chance */
    cell_total *next; /* in a list of the totals of all cells, with parents first */
} smoother;

typedef struct {
    int32_t first, end;
} index_range;

/* The vertices of a cell that lie in none of the smaller cells that smoothing looks at. */
static index_range own_range(const smoother *run, const csg_cell *cell)
{
    const csg_shape *shape = run->piece->shape;
    if (cell->level == run->lowest) {
        return (index_range){cell->first, csg_cell_end(shape, cell)};
    }
    return (index_range){csg_inner_vertex(shape, cell, 0),
                         csg_inner_vertex(shape, cell, shape->inner)};
}

static cell_total list_totals(smoother *run, const csg_cell *cell)
{
    const csg_shape *shape = run->piece->shape;
    const index_range own = own_range(run, cell);
    cell_total *listed = run->next++, total = {0};
    for (int32_t v = own.first; v < own.end; v += cell->stride) {
        total.chips += run->piece->sink[v] ? 0 : run->expected[v].real;
        total.ends += run->piece->sink[v] ? 0 : csg_piece_degree(run->piece, v);
    }
    for (int c = 0; c < shape->children && cell->level > run->lowest; c++) {
        csg_cell child;
        csg_child_interior(shape, cell, c, &child);
        cell_total part = list_totals(run, &child);
        total.chips += part.chips;
        total.ends += part.ends;
    }
    *listed = total;
    return total;
}

/* A cell takes its parent's smoothed density. It adds its own difference from the parent's raw
 * density only if that is more than chance. */
static void smooth_cell(smoother *run, const csg_cell *cell, double parents_smoothed,
                        double parents_raw)
{
    const csg_shape *shape = run->piece->shape;
    const cell_total total = *run->next++;
    const double raw = total.ends > 0 ? total.chips / total.ends : parents_raw;
    const double change = raw - parents_raw;
    const double smoothed =
        parents_smoothed + (change * change * total.ends > run->chance ? change : 0);
    const index_range own = own_range(run, cell);
    for (int32_t v = own.first; v < own.end; v += cell->stride) {
        run->expected[v].real = smoothed * csg_piece_degree(run->piece, v);
    }
    for (int c = 0; c < shape->children && cell->level > run->lowest; c++) {
        csg_cell child;
        csg_child_interior(shape, cell, c, &child);
        smooth_cell(run, &child, smoothed, raw);
    }
}

csg_status csg_smooth_density(const csg_piece *piece, double noise, csg_number *expected,
                              csg_job *job)
{
    const csg_shape *shape = piece->shape;
    smoother run = {.piece = piece,
                    .expected = expected,
                    .lowest = csg_level_with(piece, SMALLEST_PATTERN),
                    .chance = SIGNIFICANCE * SIGNIFICANCE * noise * noise / shape->usual_degree};
    const int64_t most_cells = 2 * (csg_piece_size(piece) / shape->interior[run.lowest]);
    cell_total *totals = csg_allocate(most_cells, sizeof *totals);
    if (totals == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int side = 0; side < shape->sides && csg_poll(job); side++) {
        const csg_cell cell = csg_side_cell(piece, side);
        run.next = totals;
        const cell_total total = list_totals(&run, &cell);
        const double raw = total.ends > 0 ? total.chips / total.ends : shape->stationary;
        /* Take the exact stationary density, if this one is within half the significance of it. */
        const double change = raw - shape->stationary;
        const bool is_stationary = change * change * total.ends < run.chance / 4;
        run.next = totals;
        smooth_cell(&run, &cell, is_stationary ? shape->stationary : raw, raw);
    }
    free(totals);
    return csg_outcome(job);
}
