/* Each vertex is expected to hold the mean of its degree, plus an excess.
 *
 * A coarse vertex stands for as many fine ones as a cell has children, so its excess counts that
 * many times. It counts once at its own fine vertex. The rest is shared evenly by the interiors of
 * the cells of level 1 around it. */
#include "density.h"

#include "tuning.h"

typedef struct {
    const csg_piece *piece, *coarser;
    const int64_t *coarse;
    csg_number *expected;
    double mean[CSG_MAX_DEGREE + 1]; /* of the coarse heights, by degree */
    int32_t interior_end;            /* of the coarser piece */
    double usual_share, inner_share; /* one over the usual sharing, and over a cell's interior */
} refinement;

/* `degree` is from a csg_vertex_table. */
CSG_INLINE double mean_at(const refinement *run, const uint16_t *degree, int32_t v)
{
    return run->mean[degree == NULL ? run->piece->shape->usual_degree : degree[v]];
}

/* The outer corners are not like the other vertices, and have none. */
CSG_INLINE double coarse_excess(const refinement *run, const uint16_t *degree, int32_t v)
{
    bool counts = !run->coarser->sink[v] & (v != 0) & (v < run->interior_end);
    return counts ? (double)run->coarse[v] - mean_at(run, degree, v) : 0;
}

CSG_INLINE void refine_cell_with(const refinement *restrict run, const csg_cell *fine,
                                 const csg_cell *coarse, int corners, csg_vertex_table fine_table,
                                 csg_vertex_table coarse_table)
{
    const csg_shape *shape = run->piece->shape;
    double inside = 0; /* the excess of the fine interior */
    for (int b = 0; b < corners; b++) {
        int32_t v = coarse->corner[b], w = fine->corner[b];
        double excess = coarse_excess(run, coarse_table.degree, v);
        /* Each cell around a corner does its share of the work for it. */
        double share = coarse_table.sharing ? 1.0 / coarse_table.sharing[v] : run->usual_share;
        run->expected[w].real += share * (mean_at(run, fine_table.degree, w) + excess);
        inside += share * excess * (shape->children - 1);
    }
    for (int k = 0; k < shape->interior[0]; k++) {
        int32_t v = coarse->first + coarse->stride * k;
        inside += coarse_excess(run, coarse_table.degree, v) * shape->children;
    }
    for (int32_t w = fine->first, end = csg_cell_end(shape, fine); w < end; w += fine->stride) {
        run->expected[w].real = mean_at(run, fine_table.degree, w) + inside * run->inner_share;
    }
}

/* A csg_pair_visitor for level 1. */
static void refine_cell_density(void *data, const csg_cell *fine, const csg_cell *coarse)
{
    const refinement *run = data;
    const csg_shape *shape = run->piece->shape;
    const csg_vertex_table *tables = &shape->vertices[run->coarser->level], none = {NULL, NULL};
    if (shape->corners == 3 && tables->degree == NULL) { /* the same, with fewer branches */
        refine_cell_with(run, fine, coarse, 3, none, none);
    } else {
        refine_cell_with(run, fine, coarse, shape->corners, tables[1], tables[0]);
    }
}

static void find_means(refinement *run)
{
    const csg_piece coarser = *run->coarser;
    int64_t chips[CSG_MAX_DEGREE + 1] = {0}, count[CSG_MAX_DEGREE + 1] = {0};
    for (int32_t v = 1; v < run->interior_end;) {
        /* A run of one degree is summed in registers. */
        const int degree = csg_piece_degree(&coarser, v);
        int64_t chips_in_run = 0, count_in_run = 0;
        for (; v < run->interior_end && csg_piece_degree(&coarser, v) == degree; v++) {
            chips_in_run += coarser.sink[v] ? 0 : run->coarse[v];
            count_in_run += !coarser.sink[v];
        }
        chips[degree] += chips_in_run;
        count[degree] += count_in_run;
    }
    for (int degree = 1; degree <= CSG_MAX_DEGREE; degree++) {
        run->mean[degree] = count[degree] == 0 ? TYPICAL_DENSITY * degree
                                               : (double)chips[degree] / (double)count[degree];
    }
}

csg_status csg_refine_density(const csg_piece *piece, const csg_piece *coarser,
                              const int64_t *coarse, csg_number *expected, csg_job *job)
{
    refinement run = {.piece = piece,
                      .coarser = coarser,
                      .coarse = coarse,
                      .expected = expected,
                      .interior_end = csg_piece_interior_end(coarser),
                      .usual_share = 1.0 / piece->shape->usual_sharing,
                      .inner_share = 1.0 / piece->shape->interior[1]};
    find_means(&run);
    return csg_visit_pairs(piece, 1, refine_cell_density, &run, job);
}
