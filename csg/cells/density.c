/* Expected heights from those one level down, and telling their pattern from their noise. */
#include "density.h"

#include <math.h>

typedef struct {
    const csg_piece *piece, *coarser;
    const int64_t *coarse;
    const double *dropped;
    double mean[CSG_MAX_DEGREE + 1]; /* of the coarse heights, by degree */
    csg_number *expected;
    int32_t first_far; /* the index of the coarse piece's first far corner */
    double usual_share, inner_share;
} refinement;

CSG_INLINE double mean_at(const refinement *run, const uint16_t *degree, int32_t v)
{
    return run->mean[degree == NULL ? run->piece->shape->usual_degree : degree[v]];
}

/* A coarse vertex's chips above the mean. The outer corners are not like the others. */
CSG_INLINE double coarse_excess(const refinement *run, const uint16_t *degree, int32_t v)
{
    bool counts = !run->coarser->sink[v] & (v != 0) & (v < run->first_far);
    return counts ? (double)run->coarse[v] - mean_at(run, degree, v) : 0;
}

/* Each coarse vertex stands for as many fine ones as a cell has children. An old vertex keeps its
 * height, and the cells around it share out the rest of its excess. */
CSG_INLINE void refine_leaf_with(const refinement *restrict run, const csg_place *leaf,
                                 const csg_place *unit, int corners, csg_census fine,
                                 csg_census coarse)
{
    const csg_shape *shape = run->piece->shape;
    double excess = 0;
    for (int b = 0; b < corners; b++) {
        int32_t v = unit->corner[b], w = leaf->corner[b];
        double own = coarse_excess(run, coarse.degree, v);
        double share = coarse.sharing ? 1.0 / coarse.sharing[v] : run->usual_share;
        double more = run->dropped == NULL || run->coarser->sink[v] ? 0 : run->dropped[v];
        run->expected[w].real += share * (own + more + mean_at(run, fine.degree, w));
        excess += share * own * (shape->children - 1);
    }
    for (int k = 0; k < shape->interior[0]; k++) {
        excess +=
            coarse_excess(run, coarse.degree, unit->first + shape->roots * k) * shape->children;
    }
    for (int32_t v = leaf->first, end = csg_place_end(shape, leaf); v < end; v += shape->roots) {
        run->expected[v].real = excess * run->inner_share + mean_at(run, fine.degree, v);
    }
}

static void refine_leaf(void *data, const csg_place *leaf, const csg_place *unit)
{
    const refinement *run = data;
    const csg_shape *shape = run->piece->shape;
    const csg_census *coarse = &shape->census[run->coarser->level], regular = {NULL, NULL};
    if (shape->corners == 3 && coarse->degree == NULL) { /* a copy with fewer branches */
        refine_leaf_with(run, leaf, unit, 3, regular, regular);
    } else {
        refine_leaf_with(run, leaf, unit, shape->corners, coarse[1], coarse[0]);
    }
}

csg_status csg_refine_density(const csg_piece *piece, const csg_piece *coarser,
                              const int64_t *coarse, const double *dropped, csg_number *expected,
                              csg_job *job)
{
    refinement run = {piece,
                      coarser,
                      coarse,
                      dropped,
                      {0},
                      expected,
                      csg_root_place(piece->shape, coarser->level, 0).corner[1],
                      1.0 / piece->shape->usual_sharing,
                      1.0 / piece->shape->interior[1]};
    int64_t chips[CSG_MAX_DEGREE + 1] = {0}, count[CSG_MAX_DEGREE + 1] = {0};
    for (int32_t v = 1; v < run.first_far;) { /* in runs of one degree */
        int degree = csg_piece_degree(coarser, v);
        int64_t sum = 0, open = 0;
        for (; v < run.first_far && csg_piece_degree(coarser, v) == degree; v++) {
            sum += coarser->sink[v] ? 0 : coarse[v], open += !coarser->sink[v];
        }
        chips[degree] += sum, count[degree] += open;
    }
    for (int degree = 1; degree <= CSG_MAX_DEGREE; degree++) {
        run.mean[degree] = count[degree] == 0 ? CSG_TYPICAL_DENSITY * degree
                                              : (double)chips[degree] / (double)count[degree];
    }
    return csg_visit_pairs(piece, 1, refine_leaf, &run, job);
}

/* Smoothing and measuring stop at cells with about so many vertices. */
enum { SMALLEST_SMOOTHED = 100, SMALLEST_MEASURED = 100, MEASURED_CELLS = 100 };

#define SIGNIFICANCE 2.8 /* standard deviations */

/* A random recurrent pile has about 0.24, for each end of an edge. Where there is less, a pattern
 * lies under the noise, and flattening that would cost more than it saves. Where there is much
 * more, it is no chance: the two levels have different patterns. */
#define LEAST_NOISE 0.17
#define MOST_NOISE 0.36

typedef struct {
    double chips, ends;
} cell_total;

/* The totals of all cells are listed parents first. */
typedef struct {
    const csg_piece *piece;
    csg_number *expected;
    int lowest;
    double variance; /* that counts as chance, for each end of an edge */
    cell_total *next;
    csg_job *job;
} smoother;

/* The vertices that belong to none of the children that smoothing looks at. */
static void own_range(const smoother *run, const csg_place *cell, int32_t *first, int32_t *end)
{
    const csg_shape *shape = run->piece->shape;
    bool is_lowest = cell->level == run->lowest;
    *first = is_lowest ? cell->first : csg_inner_vertex(shape, cell, 0);
    *end = is_lowest ? csg_place_end(shape, cell) : csg_inner_vertex(shape, cell, shape->inner);
}

static cell_total total_cell(smoother *run, const csg_place *cell)
{
    const csg_shape *shape = run->piece->shape;
    cell_total *kept = run->next++, total = {0};
    int32_t first, end;
    own_range(run, cell, &first, &end);
    for (int32_t v = first; v < end; v += shape->roots) {
        total.chips += run->piece->sink[v] ? 0 : run->expected[v].real;
        total.ends += run->piece->sink[v] ? 0 : csg_piece_degree(run->piece, v);
    }
    for (int c = 0; c < shape->children && cell->level > run->lowest; c++) {
        csg_place child = {cell->level - 1, csg_child_first(shape, cell, c), {0}};
        cell_total part = total_cell(run, &child);
        total.chips += part.chips, total.ends += part.ends;
    }
    return *kept = total;
}

/* A cell's density differs from its parent's only as far as that is more than chance. */
static void smooth_cell(smoother *run, const csg_place *cell, double density, double parents)
{
    const csg_shape *shape = run->piece->shape;
    cell_total total = *run->next++;
    double own = total.ends > 0 ? total.chips / total.ends : parents, step = own - parents;
    double strength = step * step * total.ends;
    density += strength > run->variance ? step : 0;
    int32_t first, end;
    own_range(run, cell, &first, &end);
    for (int32_t v = first; v < end; v += shape->roots) {
        run->expected[v].real = density * csg_piece_degree(run->piece, v);
    }
    for (int c = 0; c < shape->children && cell->level > run->lowest; c++) {
        csg_place child = {cell->level - 1, csg_child_first(shape, cell, c), {0}};
        smooth_cell(run, &child, density, own);
    }
}

csg_status csg_smooth_density(const csg_piece *piece, double noise, csg_number *expected,
                              csg_job *job)
{
    const csg_shape *shape = piece->shape;
    smoother run = {piece, expected, csg_level_with(piece, SMALLEST_SMOOTHED),
                    SIGNIFICANCE * SIGNIFICANCE * noise * noise / shape->usual_degree, .job = job};
    cell_total *totals =
        csg_allocate(2 * (csg_piece_size(piece) / shape->interior[run.lowest]), sizeof *totals);
    if (totals == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int root = 0; root < shape->roots && csg_poll(job); root++) {
        csg_place cell = csg_root_place(shape, piece->level, root);
        run.next = totals;
        cell_total total = total_cell(&run, &cell);
        double density = total.ends > 0 ? total.chips / total.ends : shape->stationary;
        double step = density - shape->stationary;
        bool is_stationary = step * step * total.ends < run.variance / 4;
        run.next = totals;
        smooth_cell(&run, &cell, is_stationary ? shape->stationary : density, density);
    }
    free(totals);
    return csg_outcome(job);
}

typedef struct {
    const csg_piece *pieces[2];
    const int64_t *heights[2];
    double squares, count;               /* of the differences between the two levels */
    double total, total_squares, weight; /* of the fine means */
} comparison;

static void compare_cells(void *data, const csg_place *fine, const csg_place *coarse)
{
    comparison *run = data;
    const csg_shape *shape = run->pieces[0]->shape;
    const csg_place *cells[2] = {fine, coarse};
    double mean[2], inverse_counts = 0;
    for (int k = 0; k < 2; k++) {
        int64_t chips = 0, count = 0;
        for (int32_t v = cells[k]->first, end = csg_place_end(shape, cells[k]); v < end;
             v += shape->roots) {
            chips += run->pieces[k]->sink[v] ? 0 : run->heights[k][v];
            count += !run->pieces[k]->sink[v];
        }
        if (count == 0) {
            return;
        }
        mean[k] = (double)chips / (double)count;
        inverse_counts += 1 / (double)count;
    }
    run->squares += (mean[0] - mean[1]) * (mean[0] - mean[1]) / inverse_counts;
    run->count++;
    run->weight += 1 / inverse_counts, run->total += mean[0] / inverse_counts,
        run->total_squares += mean[0] * mean[0] / inverse_counts;
}

csg_status csg_measure_noise(const csg_piece *piece, const int64_t *heights,
                             const csg_piece *coarser, const int64_t *coarse, double *noise,
                             csg_job *job)
{
    comparison run = {{piece, coarser}, {heights, coarse}, .count = 0};
    int32_t vertices = piece->shape->interior[piece->level] / MEASURED_CELLS;
    int level = csg_level_with(piece, vertices > SMALLEST_MEASURED ? vertices : SMALLEST_MEASURED);
    csg_status status = csg_visit_pairs(piece, level, compare_cells, &run, job);
    double spread = run.count > 0 ? run.total_squares - run.total * run.total / run.weight : 0;
    double found = run.count > 0 ? sqrt(run.squares / run.count) : 0;
    double scaled = found / sqrt(piece->shape->usual_degree);
    /* By chance alone, `squares` is about children + 1 times `spread`. */
    bool is_noise = run.squares > 2 * spread &&
                    run.squares < 8 * (piece->shape->children + 1) * spread &&
                    scaled > LEAST_NOISE && scaled < MOST_NOISE;
    *noise = is_noise ? found : 0;
    return status;
}
