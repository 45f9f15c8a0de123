/* Two things decide the pattern in a cell: what the start looks like there, and how many chips flow
 * through the cell. The coarse start keeps both.
 *
 * The look: a cell that is alike all over keeps the heights of its first child. Any other is taken
 * child by child. A cell of level 1 keeps only its usual height, which is its background.
 *
 * The flows: a coarse vertex stands for as many fine ones as a cell has children. The fine chips
 * that the look leaves unaccounted for move to the corners around them, as a walk would. Those are
 * the extras. So in every region,
 *
 *     fine chips = children * the coarse chips of the look + extras.
 *
 * The extras are divided by the number of children, and added to the look. */
#include "coarse_start.h"

#include "../steps/lower_bound.h"
#include "moved_sinks.h"
#include "survey.h"
#include "tuning.h"

/* What is known of the cells around a coarse vertex. */
enum { NO_CELL_YET, ALL_LARGE_AND_CONSTANT, SOME_OTHER_CELL };

typedef struct {
    const csg_piece *piece;
    const int64_t *heights;
    csg_job *job;
    bool is_uneven; /* some cell is not alike all over */

    /* By coarse vertex. */
    int64_t *coarse;
    double *extras;
    uint8_t *around;
} start_transfer;

/* Give corner b of a cell so many of the cell's fine chips, which its coarse interior lacks.
 *
 * The corner takes the background of the first cell that comes to it. That accounts for its own
 * fine vertex, and for its part of each cell's inner vertices, as if they all had the
 * background. */
static void give_to_corner(start_transfer *run, const csg_cell *fine, const csg_cell *coarse, int b,
                           double background, double chips, bool is_large_and_constant)
{
    const csg_shape *shape = run->piece->shape;
    const int32_t v = coarse->corner[b], fine_vertex = fine->corner[b];
    if (run->around[v] == NO_CELL_YET) {
        run->around[v] = ALL_LARGE_AND_CONSTANT;
        run->coarse[v] = (int64_t)background;
        if (!run->piece->sink[fine_vertex]) {
            run->extras[v] += (double)run->heights[fine_vertex] - background;
        }
    }
    if (!is_large_and_constant) {
        run->around[v] = SOME_OTHER_CELL;
    }
    run->extras[v] += chips - (double)run->coarse[v] * shape->inner / shape->corners;
}

static void coarsen_lowest_cell(start_transfer *run, const csg_cell *fine, const csg_cell *coarse)
{
    const csg_shape *shape = run->piece->shape;
    const double background = csg_usual_height(run->piece, run->heights, fine);
    for (int k = 0; k < shape->interior[0]; k++) {
        run->coarse[coarse->first + coarse->stride * k] = (int64_t)background;
    }
    for (int b = 0; b < shape->corners; b++) {
        double chips = background * shape->inner / shape->corners;
        for (int k = 0; k < shape->interior[1]; k++) {
            int32_t v = fine->first + fine->stride * k;
            double above = run->piece->sink[v] ? 0 : (double)run->heights[v] - background;
            chips += above * shape->shares[k * shape->corners + b];
        }
        give_to_corner(run, fine, coarse, b, background, chips, false);
    }
}

static void keep_first_child(start_transfer *run, const csg_cell *fine, const csg_cell *coarse,
                             csg_survey survey)
{
    const csg_shape *shape = run->piece->shape;
    const double background = csg_usual_height(run->piece, run->heights, fine);
    const int32_t length = csg_cell_end(shape, coarse) - coarse->first;
    int64_t height = (int64_t)background;
    double kept = 0;
    for (int32_t k = 0; k < length; k += fine->stride) {
        if (!run->piece->sink[fine->first + k]) {
            height = run->heights[fine->first + k];
        }
        run->coarse[coarse->first + k] = height;
        kept += (double)height;
    }
    /* Sparse flaws stay where they are, so it does not matter if the first child has too many. */
    const double lacking = survey.is_nearly_constant ? background * shape->inner
                                                     : survey.chips - shape->children * kept;
    const bool is_large = shape->interior[fine->level] >= SMALLEST_PATTERN;
    for (int b = 0; b < shape->corners; b++) {
        give_to_corner(run, fine, coarse, b, background, lacking / shape->corners,
                       is_large && survey.is_constant);
    }
}

static void coarsen_cell(start_transfer *run, const csg_cell *fine, const csg_cell *coarse)
{
    const csg_shape *shape = run->piece->shape;
    if (fine->level == 1) {
        coarsen_lowest_cell(run, fine, coarse);
        return;
    }
    const csg_survey survey = csg_survey_cell(run->piece, run->heights, fine, run->job);
    if (csg_is_cancelled(run->job)) {
        return;
    }
    if (survey.is_alike_all_over) {
        keep_first_child(run, fine, coarse, survey);
        return;
    }
    run->is_uneven = true;
    for (int c = 0; c < shape->children; c++) {
        csg_cell fine_child, coarse_child;
        csg_child_cell(shape, fine, c, &fine_child);
        csg_child_cell(shape, coarse, c, &coarse_child);
        coarsen_cell(run, &fine_child, &coarse_child);
    }
}

/* A few chips can tip a large constant cell into another pattern. So where only such cells meet, a
 * vertex keeps its own height, unless that is a heap. This is a csg_pair_visitor. */
static void keep_meeting_points(void *data, const csg_cell *fine, const csg_cell *coarse)
{
    start_transfer *run = data;
    const csg_shape *shape = run->piece->shape;
    for (int b = 0; b < shape->corners; b++) {
        int32_t v = coarse->corner[b];
        if (run->around[v] == ALL_LARGE_AND_CONSTANT &&
            fabs(run->extras[v]) <= (CSG_HEAP_DEGREES - 1) * shape->usual_degree) {
            run->coarse[v] = run->heights[fine->corner[b]];
            run->extras[v] = 0;
        }
    }
}

static csg_status coarsen_look(start_transfer *run, const csg_piece *coarser)
{
    for (int side = 0; side < run->piece->shape->sides; side++) {
        const csg_cell fine = csg_side_cell(run->piece, side),
                       coarse = csg_side_cell(coarser, side);
        coarsen_cell(run, &fine, &coarse);
    }
    const int level = csg_level_with(run->piece, SMALLEST_PATTERN);
    return csg_visit_pairs(run->piece, level, keep_meeting_points, run, run->job);
}

/* The pattern of a lone heap jumps at the masses a * children^level + b, where a is a simple
 * fraction and b is small. Dividing all but b keeps the heap on its side of the jump. */
static double shrink_lone_heap(double chips, int children)
{
    double period = 0.5 * children; /* since a can be a half */
    while (period < SHORTEST_JUMP_PERIOD) {
        period *= children;
    }
    const double offset = remainder(chips, period);
    if (fabs(offset) > LARGEST_JUMP_OFFSET) {
        return chips / children;
    }
    return (chips - offset) / children + offset;
}

static void add_extras(const double *extras, csg_coarse_start *start)
{
    const csg_piece *coarser = start->coarser;
    const int children = coarser->shape->children;
    const double negligible = 1e-6, imprecise = 0x1p40;
    const int64_t size = csg_piece_size(coarser);
    int64_t count = 0;
    for (int64_t v = 0; v < size; v++) {
        count += fabs(extras[v]) > negligible;
    }
    /* One heap can fall on all the corners of a cell. */
    const bool are_lone = count <= MOST_LONE_HEAPS * coarser->shape->corners;
    double owed = 0; /* what rounding has left out so far */
    start->lone_heap = -1;
    for (int64_t v = 0; v < size && count > 0; v++) {
        if (fabs(extras[v]) <= negligible || coarser->sink[v]) {
            continue;
        }
        double chips = are_lone ? shrink_lone_heap(extras[v], children) : extras[v] / children;
        double whole = nearbyint(chips + owed);
        if (fabs(chips) < imprecise) {
            owed += chips - whole;
        }
        start->heights[v] = csg_wrapping_sum(start->heights[v], csg_round_and_wrap(whole));
        if (are_lone && whole != 0) {
            start->lone_heap = v;
        }
    }
}

static csg_status transfer_start(start_transfer *run, bool reaches_all, csg_coarse_start *start,
                                 double *scratch)
{
    const csg_piece *piece = run->piece, *coarser = start->coarser;
    bool has_look = false;
    if (piece->shape->methods->coarsen_class != NULL) {
        CSG_TRY(piece->shape->methods->coarsen_class(piece, run->heights, run->coarse, &has_look,
                                                     run->job));
    }
    if (!has_look) {
        CSG_TRY(coarsen_look(run, coarser));
    }
    if (reaches_all && (csg_has_few_inner_sinks(piece) || (piece->leaky && run->is_uneven))) {
        CSG_TRY(csg_offset_moved_sinks(piece, run->heights, start, run->extras, scratch, run->job));
    }
    add_extras(run->extras, start);
    const int64_t size = csg_piece_size(coarser);
    for (int64_t v = 0; v < size; v++) {
        start->heights[v] = coarser->sink[v] ? 0 : start->heights[v];
    }
    return CSG_OK;
}

csg_status csg_coarsen_start(const csg_piece *piece, const int64_t *heights, bool reaches_all,
                             csg_coarse_start *start, double *scratch, csg_job *job)
{
    const int64_t size = csg_piece_size(start->coarser);
    start_transfer run = {.piece = piece,
                          .heights = heights,
                          .job = job,
                          .coarse = start->heights,
                          .extras = csg_allocate(size, sizeof(double)),
                          .around = csg_allocate(size, 1)};
    csg_status status = CSG_ERR_MEMORY;
    if (run.extras != NULL && run.around != NULL) {
        status = transfer_start(&run, reaches_all, start, scratch);
    }
    free(run.extras);
    free(run.around);
    return status;
}
