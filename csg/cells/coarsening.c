/* Moving sinks and loads to the next coarser piece, and domains back. */
#include "coarsening.h"

enum { BLOCK_SIZE = 100 }; /* vertices that are searched for a sink at once */

typedef struct {
    const csg_piece *piece;
    const void *from;
    void *to;
    uint8_t *seen; /* per coarse vertex: several cells share it, and one of them has moved it */
} transfer;

static void coarsen_leaf_sinks(void *data, const csg_place *leaf, const csg_place *unit)
{
    const transfer *move = data;
    const csg_shape *shape = move->piece->shape;
    const uint8_t *sink = move->piece->sink;
    uint8_t *coarse = move->to;
    for (int b = 0; b < shape->corners; b++) {
        coarse[unit->corner[b]] |= sink[leaf->corner[b]];
    }
    int sinks = 0;
    for (int k = 0; k < shape->interior[1]; k++) {
        if (sink[leaf->first + shape->roots * k]) {
            const double *shares = shape->shares + k * shape->corners;
            int nearest = 0;
            double most = 0;
            for (int b = 0; b < shape->corners; b++) { /* a tie goes to a corner that is a sink */
                double share = shares[b] + 1e-6 * sink[leaf->corner[b]];
                nearest = share > most ? b : nearest;
                most = share > most ? share : most;
            }
            coarse[unit->corner[nearest]] = 1;
            sinks++;
        }
    }
    for (int k = 0; k < shape->interior[0]; k++) {
        coarse[unit->first + shape->roots * k] = 2 * sinks > shape->interior[1];
    }
}

typedef struct {
    transfer move;
    csg_job *job;
} sink_transfer;

static void coarsen_block_sinks(void *data, const csg_place *block, const csg_place *coarse)
{
    sink_transfer *run = data;
    const csg_shape *shape = run->move.piece->shape;
    const uint8_t *sink = run->move.piece->sink;
    size_t length = (size_t)(csg_place_end(shape, block) - block->first);
    if (memchr(sink + block->first, 1, length) != NULL) {
        csg_visit_pairs_in(shape, block, coarse, 1, coarsen_leaf_sinks, &run->move, run->job);
    }
    for (int b = 0; b < shape->corners; b++) {
        ((uint8_t *)run->move.to)[coarse->corner[b]] |= sink[block->corner[b]];
    }
}

csg_status csg_coarsen_sinks(const csg_piece *piece, uint8_t *coarse, csg_job *job)
{
    sink_transfer run = {{piece, NULL, coarse, NULL}, job};
    return csg_visit_pairs(piece, csg_level_with(piece, BLOCK_SIZE), coarsen_block_sinks, &run,
                           job);
}

static void coarsen_leaf_loads(void *data, const csg_place *leaf, const csg_place *unit)
{
    const transfer *move = data;
    const csg_shape *shape = move->piece->shape;
    const double *load = move->from;
    double *coarse = move->to;
    for (int k = 0; k < shape->interior[1]; k++) {
        int32_t v = leaf->first + shape->roots * k;
        for (int b = 0; b < shape->corners && load[v] != 0 && !move->piece->sink[v]; b++) {
            coarse[unit->corner[b]] += load[v] * shape->shares[k * shape->corners + b];
        }
    }
    for (int b = 0; b < shape->corners; b++) {
        bool skip = move->seen[unit->corner[b]] | move->piece->sink[leaf->corner[b]];
        coarse[unit->corner[b]] += skip ? 0 : load[leaf->corner[b]];
        move->seen[unit->corner[b]] = 1;
    }
}

csg_status csg_coarsen_loads(const csg_piece *piece, const double *load, double *coarse,
                             csg_job *job)
{
    csg_piece coarser = csg_coarser_piece(piece, NULL);
    transfer move = {piece, load, coarse, csg_allocate(csg_piece_size(&coarser), 1)};
    csg_status status = move.seen == NULL
                            ? CSG_ERR_MEMORY
                            : csg_visit_pairs(piece, 1, coarsen_leaf_loads, &move, job);
    free(move.seen);
    return status;
}

static void refine_leaf_idle(void *data, const csg_place *leaf, const csg_place *unit)
{
    const transfer *move = data;
    const csg_shape *shape = move->piece->shape;
    const uint8_t *coarse = move->from, *sink = move->piece->sink;
    uint8_t *idle = move->to;
    int busy = 0;
    for (int b = 0; b < shape->corners; b++) {
        idle[leaf->corner[b]] = coarse[unit->corner[b]] | sink[leaf->corner[b]];
        busy += !coarse[unit->corner[b]];
    }
    for (int k = 0; k < shape->interior[1]; k++) {
        double share = busy == shape->corners;
        for (int b = 0; b < shape->corners && busy > 0 && busy < shape->corners; b++) {
            share += coarse[unit->corner[b]] ? 0 : shape->shares[k * shape->corners + b];
        }
        int32_t v = leaf->first + shape->roots * k;
        idle[v] = (share * shape->corners < 1) | sink[v];
    }
}

csg_status csg_refine_idle(const csg_piece *piece, const uint8_t *coarse, uint8_t *idle,
                           csg_job *job)
{
    transfer move = {piece, coarse, idle, NULL};
    return csg_visit_pairs(piece, 1, refine_leaf_idle, &move, job);
}
