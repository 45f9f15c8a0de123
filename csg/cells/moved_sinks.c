/* The flows into the fine sinks, carried over to the coarse start. */
#include "moved_sinks.h"

#include "../steps/potential.h"
#include "tuning.h"

bool csg_has_few_inner_sinks(const csg_piece *piece)
{
    const int64_t end = csg_piece_interior_end(piece);
    int64_t count = 0;
    for (int64_t v = 1; v < end; v++) {
        count += piece->sink[v];
    }
    return count > 0 && count * VERTICES_A_SINK < end;
}

typedef struct {
    const csg_piece *piece;
    csg_coarse_start *start;

    /* By fine vertex. */
    double *potential; /* about the odometer */
    double *absorbed;  /* only at sinks */

    /* By coarse vertex. */
    double *extras;
    int64_t *topplings; /* only at sinks */
} sink_mover;

/* A csg_pair_visitor for level 1. */
static void move_sinks_of_cell(void *data, const csg_cell *fine, const csg_cell *coarse)
{
    const sink_mover *run = data;
    const csg_shape *shape = run->piece->shape;
    for (int b = 0; b < shape->corners; b++) {
        if (run->start->coarser->sink[coarse->corner[b]]) {
            run->topplings[coarse->corner[b]] =
                csg_round_and_wrap(run->potential[fine->corner[b]] / shape->time_scale);
        }
    }
    for (int k = 0; k < shape->interior[1]; k++) {
        int32_t v = fine->first + fine->stride * k;
        for (int b = 0; b < shape->corners && run->piece->sink[v]; b++) {
            double share = shape->shares[k * shape->corners + b];
            run->extras[coarse->corner[b]] -= share * run->absorbed[v];
        }
    }
}

/* The sink outside a leaky piece moves too, since the edges to it are longer in proportion. They
 * carry 1 / time_scale of the fine flow, and debts at the corners make that up to 1 / children. */
static void offset_leaks(const sink_mover *run)
{
    const csg_shape *shape = run->piece->shape;
    const int edges = shape->usual_degree / shape->usual_sharing;
    /* Equal debts at all the corners would change nothing but the odometer, so leave those out. */
    const double common = run->potential[csg_piece_size(run->piece) - 1];
    const int first_leaking = shape->sides == 1 ? 0 : 1; /* a shared origin has no leak */
    for (int side = 0; side < shape->sides; side++) {
        const csg_cell fine = csg_side_cell(run->piece, side);
        const csg_cell coarse = csg_side_cell(run->start->coarser, side);
        for (int b = first_leaking; b < shape->corners; b++) {
            double flow = run->potential[fine.corner[b]] - common;
            double debt = edges * nearbyint(flow / shape->children - flow / shape->time_scale);
            int64_t *height = &run->start->heights[coarse.corner[b]];
            *height = csg_wrapping_sum(*height, csg_round_and_wrap(-debt));
        }
    }
}

static csg_status move_sinks(sink_mover *run, const int64_t *heights, csg_job *job)
{
    const csg_piece *piece = run->piece;
    const csg_methods *methods = piece->shape->methods;
    const int64_t size = csg_piece_size(piece);
    for (int64_t v = 0; v < size; v++) {
        run->potential[v] = (double)heights[v] - TYPICAL_DENSITY * csg_piece_degree(piece, v);
    }
    CSG_TRY(methods->poisson(piece, run->potential, job));
    methods->gather(piece, run->potential, run->absorbed, job);
    CSG_TRY(csg_visit_pairs(piece, 1, move_sinks_of_cell, run, job));
    if (piece->leaky) {
        offset_leaks(run);
    }
    return methods->topple(run->start->coarser, run->topplings, run->start->heights, job);
}

csg_status csg_offset_moved_sinks(const csg_piece *piece, const int64_t *heights,
                                  csg_coarse_start *start, double *extras, double *scratch,
                                  csg_job *job)
{
    sink_mover run = {.piece = piece,
                      .start = start,
                      .potential = scratch,
                      .absorbed = csg_allocate(csg_piece_size(piece), sizeof(double)),
                      .extras = extras,
                      .topplings = csg_allocate(csg_piece_size(start->coarser), sizeof(int64_t))};
    csg_status status = CSG_ERR_MEMORY;
    if (run.absorbed != NULL && run.topplings != NULL) {
        status = move_sinks(&run, heights, job);
    }
    free(run.absorbed);
    free(run.topplings);
    return status;
}
