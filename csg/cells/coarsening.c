/* Moving vertices, sinks and loads to the coarser piece, and domains back.
 *
 * Most of this works on a cell of level 1, and on the cell of level 0 that stands for it. The two
 * have the same corners. */
#include "coarsening.h"

int32_t csg_coarse_vertex(const csg_piece *piece, int32_t v)
{
    const csg_shape *shape = piece->shape;
    const csg_piece coarser = csg_coarser_piece(piece, NULL);
    const int side = v == 0 ? 0 : (v - 1) % shape->sides;
    csg_cell fine = csg_side_cell(piece, side), coarse = csg_side_cell(&coarser, side);
    while (fine.level > 1) {
        csg_location location = csg_locate(shape, &fine, v);
        if (location.child < 0) {
            return csg_node_vertex(shape, &coarse, location.node);
        }
        const csg_cell fine_parent = fine, coarse_parent = coarse;
        csg_child_cell(shape, &fine_parent, location.child, &fine);
        csg_child_cell(shape, &coarse_parent, location.child, &coarse);
    }
    return coarse.corner[0];
}

/* Sinks */

typedef struct {
    const csg_piece *piece;
    uint8_t *coarse_sink;
    csg_job *job;
} sink_transfer;

/* The corner that a walk from vertex k of the interior most likely meets first. A tie goes to a
 * sink. */
static int nearest_corner(const csg_piece *piece, const csg_cell *fine, int k)
{
    const double *shares = piece->shape->shares + k * piece->shape->corners;
    int nearest = 0;
    double most = 0;
    for (int b = 0; b < piece->shape->corners; b++) {
        double share = shares[b] + 1e-6 * piece->sink[fine->corner[b]];
        if (share > most) {
            nearest = b;
            most = share;
        }
    }
    return nearest;
}

static void coarsen_corner_sinks(const sink_transfer *run, const csg_cell *fine,
                                 const csg_cell *coarse)
{
    for (int b = 0; b < run->piece->shape->corners; b++) {
        run->coarse_sink[coarse->corner[b]] |= run->piece->sink[fine->corner[b]];
    }
}

static void coarsen_cell_sinks(void *data, const csg_cell *fine, const csg_cell *coarse)
{
    const sink_transfer *run = data;
    const csg_shape *shape = run->piece->shape;
    coarsen_corner_sinks(run, fine, coarse);
    int sinks = 0;
    for (int k = 0; k < shape->interior[1]; k++) {
        if (run->piece->sink[fine->first + fine->stride * k]) {
            run->coarse_sink[coarse->corner[nearest_corner(run->piece, fine, k)]] = 1;
            sinks++;
        }
    }
    for (int k = 0; k < shape->interior[0]; k++) {
        run->coarse_sink[coarse->first + coarse->stride * k] = 2 * sinks > shape->interior[1];
    }
}

/* Sinks are usually rare, so larger cells are searched for one first. */
static void coarsen_block_sinks(void *data, const csg_cell *fine, const csg_cell *coarse)
{
    sink_transfer *run = data;
    const csg_shape *shape = run->piece->shape;
    size_t length = (size_t)(csg_cell_end(shape, fine) - fine->first);
    if (memchr(run->piece->sink + fine->first, 1, length) != NULL) {
        csg_visit_pairs_in(shape, fine, coarse, 1, coarsen_cell_sinks, run, run->job);
    }
    coarsen_corner_sinks(run, fine, coarse);
}

csg_status csg_coarsen_sinks(const csg_piece *piece, uint8_t *coarse, csg_job *job)
{
    enum { BLOCK_VERTICES = 100 };
    sink_transfer run = {piece, coarse, job};
    return csg_visit_pairs(piece, csg_level_with(piece, BLOCK_VERTICES), coarsen_block_sinks, &run,
                           job);
}

/* Loads */

typedef struct {
    const csg_piece *piece;
    const double *load;
    double *coarse_load;
    uint8_t *has_own_load; /* by coarse vertex: one of the cells around it has moved that over */
} load_transfer;

static void coarsen_cell_loads(void *data, const csg_cell *fine, const csg_cell *coarse)
{
    const load_transfer *run = data;
    const csg_shape *shape = run->piece->shape;
    for (int k = 0; k < shape->interior[1]; k++) {
        int32_t v = fine->first + fine->stride * k;
        double load = run->piece->sink[v] ? 0 : run->load[v];
        for (int b = 0; b < shape->corners && load != 0; b++) {
            run->coarse_load[coarse->corner[b]] += load * shape->shares[k * shape->corners + b];
        }
    }
    for (int b = 0; b < shape->corners; b++) {
        int32_t v = coarse->corner[b], w = fine->corner[b];
        bool is_skipped = run->has_own_load[v] | run->piece->sink[w];
        run->coarse_load[v] += is_skipped ? 0 : run->load[w];
        run->has_own_load[v] = 1;
    }
}

csg_status csg_coarsen_loads(const csg_piece *piece, const double *load, double *coarse,
                             csg_job *job)
{
    const csg_piece coarser = csg_coarser_piece(piece, NULL);
    load_transfer run = {piece, load, coarse, csg_allocate(csg_piece_size(&coarser), 1)};
    if (run.has_own_load == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_status status = csg_visit_pairs(piece, 1, coarsen_cell_loads, &run, job);
    free(run.has_own_load);
    return status;
}

/* Domains */

typedef struct {
    const csg_piece *piece;
    const uint8_t *coarse_idle;
    uint8_t *idle;
} idle_transfer;

static void refine_cell_idle(void *data, const csg_cell *fine, const csg_cell *coarse)
{
    const idle_transfer *run = data;
    const csg_shape *shape = run->piece->shape;
    const uint8_t *coarse_idle = run->coarse_idle, *sink = run->piece->sink;
    uint8_t *idle = run->idle;
    int busy = 0;
    for (int b = 0; b < shape->corners; b++) {
        idle[fine->corner[b]] = coarse_idle[coarse->corner[b]] | sink[fine->corner[b]];
        busy += !coarse_idle[coarse->corner[b]];
    }
    const bool is_mixed = busy > 0 && busy < shape->corners;
    for (int k = 0; k < shape->interior[1]; k++) {
        double busy_share = busy == shape->corners;
        for (int b = 0; b < shape->corners && is_mixed; b++) {
            busy_share +=
                coarse_idle[coarse->corner[b]] ? 0 : shape->shares[k * shape->corners + b];
        }
        int32_t v = fine->first + fine->stride * k;
        idle[v] = (busy_share * shape->corners < 1) | sink[v];
    }
}

csg_status csg_refine_idle(const csg_piece *piece, const uint8_t *coarse, uint8_t *idle,
                           csg_job *job)
{
    idle_transfer run = {piece, coarse, idle};
    return csg_visit_pairs(piece, 1, refine_cell_idle, &run, job);
}
