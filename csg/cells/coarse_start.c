/* Coarsening a start so that its result keeps its look.
 *
 * Two things decide the pattern in a cell: the statistics of the start there, and how much flows
 * through the cell. So a cell that is alike all over keeps the heights of its first child. All else
 * is a heap: it moves to the corners around it as a walk would, and is divided by the number of
 * children, which keeps the flows in proportion. A few chips can tip a large constant cell into
 * another pattern, so where such cells meet, the junction keeps its height. */
#include "coarse_start.h"

#include "coarsening.h"
#include "density.h"

/* Up to so many flaws are taken one by one, and more are taken as statistics. */
enum { FEW = 48 };

/* So many heaps are lone ones, even if each falls on all the corners of a cell. */
enum { LONE = 2 };

/* A constant cell with so many vertices is plain. A corner that has been seen lies among such cells
 * alone, or not. */
enum { LEAST_PLAIN = 100 };
enum { AMONG_PLAIN = 1, AMONG_OTHERS };

/* A pile that has a pattern absorbs flaws where they are, up to this variance of the heights. */
#define ABSORBED_VARIANCE 0.2

typedef struct {
    const csg_piece *piece;
    const int64_t *heights;
    int64_t *coarse;
    double *heaps;   /* per coarse vertex: fine chips beyond those that `coarse` stands for */
    double *dropped; /* NaN marks the cells that do not absorb their flaws */
    uint8_t *seen;
    bool is_uneven, has_flaws; /* the second: in cells that absorb them */
    csg_job *job;
} start_transfer;

/* Sums over the interior of a cell. A sink counts as the vertex before it. */
typedef struct {
    double last, chips, least, most;
    double steps,
        squared_steps; /* from one index to the next: how many are not 0, and their size */
    double parts, squared_parts, in_parts; /* the chips of the cells of one lower level */
} survey;

static void survey_range(const start_transfer *run, int32_t first, int32_t end, survey *sums)
{
    survey s = *sums;
    for (int32_t v = first; v < end; v += run->piece->shape->roots) {
        double height = run->piece->sink[v] ? s.last : (double)run->heights[v];
        if (height != s.last) {
            s.steps++, s.squared_steps += (height - s.last) * (height - s.last);
            s.least = height < s.least ? height : s.least;
            s.most = height > s.most ? height : s.most;
        }
        s.chips += s.last = height;
    }
    *sums = s;
}

static void survey_cell(const start_transfer *run, const csg_place *cell, int part_level,
                        survey *sums)
{
    const csg_shape *shape = run->piece->shape;
    if (cell->level == part_level) {
        double before = sums->chips;
        survey_range(run, cell->first, csg_place_end(shape, cell), sums);
        double chips = sums->chips - before;
        sums->parts++, sums->in_parts += chips, sums->squared_parts += chips * chips;
        return;
    }
    for (int c = 0; c < shape->children && csg_spend(run->job, shape->interior[part_level]); c++) {
        csg_place child = {cell->level - 1, csg_child_first(shape, cell, c), {0}};
        survey_cell(run, &child, part_level, sums);
        if (c == 0) {
            survey_range(run, csg_inner_vertex(shape, cell, 0), csg_child_first(shape, cell, 1),
                         sums);
        }
    }
}

/* Whether the cell has no heap, no few flaws, and no parts that differ by more than chance. */
static bool is_alike_all_over(const csg_shape *shape, int level, int part_level, const survey *s)
{
    double variance = s->squared_steps / (2.0 * shape->interior[level]), range = s->most - s->least;
    double spread = (s->squared_parts - s->in_parts * s->in_parts / s->parts) / s->parts;
    bool has_heap = range > 4 * shape->usual_degree && range * range > 100 * variance;
    return s->steps == 0 ||
           (s->steps > FEW && !has_heap && spread <= 4 * variance * shape->interior[part_level]);
}

/* A corner starts from the height `beneath` it, as if all cells around it were constant. */
static void add_to_corner(start_transfer *run, int32_t fine, int32_t v, double beneath,
                          double chips, bool is_plain)
{
    const csg_shape *shape = run->piece->shape;
    if (!run->seen[v]) {
        run->seen[v] = AMONG_PLAIN;
        run->coarse[v] = (int64_t)beneath;
        run->heaps[v] += run->piece->sink[fine] ? 0 : (double)run->heights[fine] - beneath;
    }
    run->seen[v] = is_plain ? run->seen[v] : AMONG_OTHERS;
    run->heaps[v] += chips - (double)run->coarse[v] * shape->inner / shape->corners;
}

/* From three vertices that lie far apart. */
static double usual_height(const start_transfer *run, const csg_place *cell)
{
    const csg_shape *shape = run->piece->shape;
    double found[3] = {0};
    int count = 0;
    for (int32_t k = 0, size = shape->interior[cell->level]; k < size && count < 3; k++) {
        int32_t v = cell->first + shape->roots * k;
        if (!run->piece->sink[v]) {
            found[count++] = (double)run->heights[v];
            k = k < count * (size / 3) - 1 ? count * (size / 3) - 1 : k;
        }
    }
    return count < 3 ? found[0] /* or else their median, which is no heap */
                     : fmax(fmin(found[0], found[1]), fmin(fmax(found[0], found[1]), found[2]));
}

static void coarsen_leaf(start_transfer *run, const csg_place *leaf, const csg_place *unit)
{
    const csg_shape *shape = run->piece->shape;
    double beneath = usual_height(run, leaf);
    for (int k = 0; k < shape->interior[0]; k++) {
        run->coarse[unit->first + shape->roots * k] = (int64_t)beneath;
    }
    for (int b = 0; b < shape->corners; b++) {
        double chips = beneath * shape->inner / shape->corners;
        for (int k = 0; k < shape->interior[1]; k++) {
            int32_t v = leaf->first + shape->roots * k;
            double above = run->piece->sink[v] ? 0 : (double)run->heights[v] - beneath;
            chips += above * shape->shares[k * shape->corners + b];
        }
        add_to_corner(run, leaf->corner[b], unit->corner[b], beneath, chips, false);
    }
}

static void coarsen_cell(start_transfer *run, const csg_place *cell, const csg_place *coarse)
{
    const csg_shape *shape = run->piece->shape;
    if (cell->level == 1) {
        coarsen_leaf(run, cell, coarse);
        return;
    }
    double beneath = usual_height(run, cell);
    survey sums = {.last = beneath, .least = beneath, .most = beneath};
    int part_level = (cell->level + 1) / 2;
    survey_cell(run, cell, part_level, &sums);
    if (run->job->cancelled) {
        return;
    }
    if (is_alike_all_over(shape, cell->level, part_level, &sums)) {
        double kept = 0;
        int64_t height = (int64_t)beneath;
        for (int32_t k = 0, end = shape->roots * shape->interior[coarse->level]; k < end;
             k += shape->roots) {
            height = run->piece->sink[cell->first + k] ? height : run->heights[cell->first + k];
            kept += (double)(run->coarse[coarse->first + k] = height);
        }
        bool absorbs = sums.squared_steps <= 2 * ABSORBED_VARIANCE * shape->interior[cell->level];
        run->has_flaws |= absorbs && sums.steps > 0;
        for (int32_t v = coarse->first; v < csg_place_end(shape, coarse) && !absorbs;
             v += shape->roots) {
            run->dropped[v] = NAN;
        }
        for (int b = 0; b < shape->corners; b++) {
            run->dropped[coarse->corner[b]] = absorbs ? run->dropped[coarse->corner[b]] : NAN;
            add_to_corner(run, cell->corner[b], coarse->corner[b], beneath,
                          (absorbs ? beneath * shape->inner : sums.chips - shape->children * kept) /
                              shape->corners,
                          sums.steps == 0 && shape->interior[cell->level] >= LEAST_PLAIN);
        }
        return;
    }
    run->is_uneven = true;
    for (int c = 0; c < shape->children; c++) {
        csg_place fine_child, coarse_child;
        csg_child_place(shape, cell, c, &fine_child);
        csg_child_place(shape, coarse, c, &coarse_child);
        coarsen_cell(run, &fine_child, &coarse_child);
    }
}

static void keep_junctions(void *data, const csg_place *cell, const csg_place *coarse)
{
    start_transfer *run = data;
    const csg_shape *shape = run->piece->shape;
    for (int b = 0; b < shape->corners; b++) {
        int32_t v = coarse->corner[b];
        if (run->seen[v] == AMONG_PLAIN && fabs(run->heaps[v]) <= 3 * shape->usual_degree) {
            run->coarse[v] = run->heights[cell->corner[b]], run->heaps[v] = 0;
        }
    }
}

static csg_status coarsen_heights(start_transfer *run, const csg_piece *coarser, double *scratch)
{
    const csg_piece *piece = run->piece;
    const csg_shape *shape = piece->shape;
    for (int root = 0; root < shape->roots; root++) {
        csg_place fine = csg_root_place(shape, piece->level, root);
        csg_place coarse = csg_root_place(shape, coarser->level, root);
        coarsen_cell(run, &fine, &coarse);
        for (int b = shape->roots > 1; b < shape->corners; b++) { /* these lie in fewer cells */
            int64_t surplus = run->coarse[coarse.corner[b]] / 2;
            run->coarse[coarse.corner[b]] -= surplus;
            run->heaps[coarse.corner[b]] += (double)surplus;
        }
    }
    csg_visit_pairs(piece, csg_level_with(piece, LEAST_PLAIN), keep_junctions, run, run->job);
    if (!run->has_flaws) {
        memset(run->dropped, 0, (size_t)csg_piece_size(coarser) * sizeof *run->dropped);
        return csg_outcome(run->job);
    }
    for (int64_t v = 0, size = csg_piece_size(piece); v < size; v++) {
        scratch[v] = (double)run->heights[v];
    }
    csg_status status = csg_coarsen_loads(piece, scratch, run->dropped, run->job);
    for (int64_t v = 0, size = csg_piece_size(coarser); v < size; v++) {
        double missing = run->dropped[v] - run->heaps[v] - shape->children * (double)run->coarse[v];
        run->dropped[v] = isnan(missing) ? 0 : missing;
    }
    return status;
}

/* The pattern jumps at masses a * children^level + b, with simple a and small b. A lone heap keeps
 * its b, so that it stays on the same side of the jump. */
static double shrink_lone_heap(double chips, int children)
{
    enum { LARGEST_KEPT = 6, LEAST_PERIOD = 30 };
    double period = 0.5 * children;
    while (period < LEAST_PERIOD) {
        period *= children;
    }
    double rest = remainder(chips, period);
    return (chips - rest) / children + (fabs(rest) <= LARGEST_KEPT ? rest : rest / children);
}

/* Returns a vertex that has got a lone heap, or -1. */
static int64_t add_heaps(const start_transfer *run, const csg_piece *coarser)
{
    const double *heaps = run->heaps;
    int children = coarser->shape->children;
    const double negligible = 1e-6, imprecise = 0x1p40;
    int64_t size = csg_piece_size(coarser), count = 0, lone = -1;
    for (int64_t v = 0; v < size; v++) {
        count += fabs(heaps[v]) > negligible;
    }
    const bool are_lone = count <= LONE * coarser->shape->corners;
    double owed = 0;
    for (int64_t v = 0; v < size && count > 0; v++) {
        if (fabs(heaps[v]) > negligible && !coarser->sink[v]) {
            double chips = are_lone ? shrink_lone_heap(heaps[v], children) : heaps[v] / children;
            double whole = nearbyint(chips + owed);
            owed += fabs(chips) < imprecise ? chips - whole : 0;
            run->coarse[v] += (int64_t)whole;
            run->dropped[v] += heaps[v] - children * whole;
            lone = are_lone && whole != 0 ? v : lone;
        }
    }
    return lone;
}

/* A sink that moves by one step changes the flows by a share that matters if they are large. So
 * take what it absorbs as a negative heap in its true place, and give the vertex that stands for it
 * the odometer that it has in the fine problem. Both come from a Poisson solve. */
typedef struct {
    const csg_piece *piece, *coarser;
    const double *potential;
    double *absorbed, *heaps;
    int64_t *odometer;
} sink_mover;

static void move_leaf_sinks(void *data, const csg_place *leaf, const csg_place *unit)
{
    const sink_mover *run = data;
    const csg_shape *shape = run->piece->shape;
    for (int b = 0; b < shape->corners; b++) {
        if (run->coarser->sink[unit->corner[b]]) {
            run->odometer[unit->corner[b]] =
                llrint(run->potential[leaf->corner[b]] / shape->time_scale);
        }
    }
    for (int k = 0; k < shape->interior[1]; k++) {
        int32_t v = leaf->first + shape->roots * k;
        for (int b = 0; b < shape->corners && run->piece->sink[v]; b++) {
            run->heaps[unit->corner[b]] -= run->absorbed[v] * shape->shares[k * shape->corners + b];
        }
    }
}

/* The edges to the outside sink are longer in the coarse problem, in proportion. Debts make up. */
static void offset_leaks(const start_transfer *run, const csg_piece *coarser,
                         const double *potential)
{
    const csg_shape *shape = coarser->shape;
    int leak = shape->usual_degree / shape->usual_sharing;
    double base = potential[csg_piece_size(run->piece) - 1]; /* an equal debt at all is none */
    for (int root = 0; root < shape->roots; root++) {
        csg_place fine = csg_root_place(shape, run->piece->level, root);
        csg_place coarse = csg_root_place(shape, coarser->level, root);
        for (int b = shape->roots > 1; b < shape->corners; b++) {
            double flow = potential[fine.corner[b]] - base;
            run->coarse[coarse.corner[b]] -=
                leak * llrint(flow / shape->children - flow / shape->time_scale);
        }
    }
}

static csg_status offset_moved_sinks(const start_transfer *run, const csg_piece *coarser,
                                     double *potential)
{
    const csg_piece *piece = run->piece;
    const csg_kernels *kernels = piece->shape->kernels;
    int64_t size = csg_piece_size(piece);
    sink_mover mover = {piece,      coarser,
                        potential,  csg_allocate(size, sizeof(double)),
                        run->heaps, csg_allocate(csg_piece_size(coarser), sizeof(int64_t))};
    csg_status status = CSG_ERR_MEMORY;
    if (mover.absorbed != NULL && mover.odometer != NULL) {
        for (int64_t v = 0; v < size; v++) {
            potential[v] =
                (double)run->heights[v] - CSG_TYPICAL_DENSITY * csg_piece_degree(piece, v);
        }
        status = kernels->poisson(piece, potential, run->job);
    }
    for (int64_t v = 0; v < size && status == CSG_OK; v++) {
        status = fabs(potential[v]) > (double)CSG_MAX_COUNT ? CSG_ERR_OVERFLOW : CSG_OK;
    }
    if (status == CSG_OK) {
        kernels->gather(piece, potential, mover.absorbed, run->job);
        status = csg_visit_pairs(piece, 1, move_leaf_sinks, &mover, run->job);
    }
    if (status == CSG_OK && piece->leaky) {
        offset_leaks(run, coarser, potential);
    }
    status =
        status == CSG_OK ? kernels->topple(coarser, mover.odometer, run->coarse, run->job) : status;
    free(mover.absorbed);
    free(mover.odometer);
    return status;
}

/* Whether some sinks lie inside the piece, and few enough to stay apart. */
static bool has_lone_inner_sinks(const csg_piece *piece)
{
    enum { VERTICES_A_SINK = 300 };
    int64_t count = 0, end = csg_root_place(piece->shape, piece->level, 0).corner[1];
    for (int64_t v = 1; v < end; v++) {
        count += piece->sink[v];
    }
    return count > 0 && count * VERTICES_A_SINK < end;
}

csg_status csg_coarsen_start(const csg_piece *piece, const int64_t *heights, bool everywhere,
                             const csg_piece *coarser, int64_t *coarse, double *dropped,
                             int64_t *lone, double *scratch, csg_job *job)
{
    const csg_shape *shape = piece->shape;
    int64_t size = csg_piece_size(coarser);
    start_transfer run = {piece,     heights,
                          coarse,    csg_allocate(size, sizeof(double)),
                          dropped,   csg_allocate(size, 1),
                          .job = job};
    csg_status status = run.seen == NULL || run.heaps == NULL ? CSG_ERR_MEMORY : CSG_OK;
    bool done = false;
    if (status == CSG_OK && shape->kernels->coarsen_class != NULL) {
        status = shape->kernels->coarsen_class(piece, heights, coarse, &done, job);
    }
    status = status == CSG_OK && !done ? coarsen_heights(&run, coarser, scratch) : status;
    if (status == CSG_OK && everywhere &&
        (has_lone_inner_sinks(piece) || (piece->leaky && run.is_uneven))) {
        status = offset_moved_sinks(&run, coarser, scratch);
    }
    if (status == CSG_OK) {
        *lone = add_heaps(&run, coarser);
        for (int64_t v = 0; v < size; v++) {
            coarse[v] = coarser->sink[v] ? 0 : coarse[v];
        }
        for (int root = 0; root < shape->roots; root++) {
            for (int b = 0; b < shape->corners; b++) {
                dropped[csg_root_place(shape, coarser->level, root).corner[b]] = 0;
            }
        }
    }
    free(run.seen);
    free(run.heaps);
    return status;
}
