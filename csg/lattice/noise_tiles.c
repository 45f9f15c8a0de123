/* Cutting a guess into tiles, correcting those, and weighing their chips. */
#include "noise_tiles.h"

#include <math.h>

#include "../base/stages.h"
#include "folded_operations.h"
#include "tuning.h"

typedef struct {
    bool is_used;       /* whether it is to be made recurrent */
    double chips, ends; /* weighted sums of its heights and of its degrees, once it is */
} noise_tile;

typedef struct {
    const csg_folded *folded;
    const int64_t *guess;
    const uint8_t *idle;

    int bits;         /* a tile's side is 2 to this power. Its first row along each axis is held. */
    int32_t shape[3]; /* of the table of tiles */
    int32_t count;
    noise_tile *tiles;

    /* Work space, for each node. Nothing reads the odometer. */
    uint8_t *held;
    int64_t *chips, *odometer;
} tiling;

/* No tile is used yet. */
static csg_status cut_into_tiles(tiling *run, int bits)
{
    run->bits = bits;
    for (int axis = 0; axis < 3; axis++) {
        run->shape[axis] = ((run->folded->lattice.shape[axis] - 1) >> bits) + 1;
    }
    run->count = (int32_t)csg_table_size(run->shape);
    free(run->tiles);
    run->tiles = csg_allocate(run->count, sizeof *run->tiles);
    return run->tiles == NULL ? CSG_ERR_MEMORY : CSG_OK;
}

/* The tile around a node's first site, and the node's `weight` in it. That is 0 on the rows that
 * are held, and grows with the square of the distance from them, since their effect fades as fast.
 */
CSG_INLINE noise_tile *tile_around(const tiling *run, int32_t v, double *weight)
{
    const csg_lattice *lattice = &run->folded->lattice;
    const int32_t side = 1 << run->bits;
    csg_point point = csg_point_at(lattice->shape, run->folded->places[v]);
    double root = 1;
    for (int axis = 0; axis < 3; axis++) {
        const int32_t along = point.at[axis] & (side - 1);
        root *= lattice->shape[axis] > side ? along * (side - along) : 1; /* else it is not cut */
        point.at[axis] >>= run->bits;
    }
    *weight = root * root;
    return &run->tiles[csg_place_of(run->shape, point)];
}

/* Make the tiles that are used recurrent, and find their sums. `mean` is the density of them all.
 */
static csg_status correct_tiles(const tiling *run, double *mean, csg_job *job)
{
    const csg_folded *folded = run->folded;
    double weight, chips = 0, ends = 0;
    for (int32_t v = 0; v < folded->count && csg_step(job, v); v++) {
        run->held[v] = run->idle[v] || !tile_around(run, v, &weight)->is_used || weight == 0;
        run->chips[v] = run->guess[v];
    }
    CSG_TRY(csg_outcome(job));
    CSG_TRY(csg_correct_folded(folded, run->held, run->chips, run->odometer, job));
    for (int32_t v = 0; v < folded->count && csg_step(job, v); v++) {
        if (!run->held[v]) {
            noise_tile *tile = tile_around(run, v, &weight);
            tile->chips += weight * (double)run->chips[v];
            tile->ends += weight * folded->degree[v];
        }
    }
    for (int32_t k = 0; k < run->count; k++) {
        chips += run->tiles[k].chips;
        ends += run->tiles[k].ends;
    }
    *mean = ends > 0 ? chips / ends : LATTICE_DENSITY;
    return csg_outcome(job);
}

/* Whether the densities of a sample of tiles differ about as little as chance makes them. The
 * sample is the tiles of evenly spaced nodes of the domain, which has `domain` nodes. */
static csg_status sample_tiles(const tiling *run, int32_t domain, bool *is_noise, csg_job *job)
{
    const int32_t spacing = domain / SAMPLED_TILES;
    double weight, mean, squares = 0, ends = 0;
    for (int32_t v = 0, until_next = spacing / 2; v < run->folded->count; v++) {
        if (!run->idle[v] && until_next-- == 0) {
            tile_around(run, v, &weight)->is_used = true;
            until_next = spacing + spacing / 61; /* so that they do not fall in one column */
        }
    }
    CSG_TRY(correct_tiles(run, &mean, job));
    for (int32_t k = 0; k < run->count; k++) {
        const noise_tile tile = run->tiles[k];
        if (tile.ends > 0) {
            squares += pow(tile.chips / tile.ends - mean, 2) * tile.ends;
            ends += tile.ends;
        }
    }
    *is_noise = squares < MOST_NOISE_SPREAD * MOST_NOISE_SPREAD * ends;
    return CSG_OK;
}

static csg_status measure_tiles(tiling *run, int32_t domain, float *density, bool *is_noise,
                                csg_job *job)
{
    const csg_folded *folded = run->folded;
    const int bits = folded->lattice.steps == CSG_CUBIC_STEPS ? SOLID_TILE_BITS : PLANE_TILE_BITS;
    CSG_TRY(cut_into_tiles(run, folded->lattice.steps == CSG_CUBIC_STEPS ? bits : bits - 1));
    CSG_TRY(sample_tiles(run, domain, is_noise, CSG_STAGE(job, 0, 0.1)));
    if (!*is_noise) {
        return CSG_OK;
    }
    CSG_TRY(cut_into_tiles(run, bits));
    for (int32_t k = 0; k < run->count; k++) {
        run->tiles[k].is_used = true;
    }
    double mean, weight;
    CSG_TRY(correct_tiles(run, &mean, CSG_STAGE(job, 0.1, 1)));
    /* Aim a little low, since untoppling is the cheaper correction. */
    const double less = csg_shortfall(folded, MEASURED_SHORTFALL, (double)folded->sites, mean);
    for (int32_t v = 0; v < folded->count && csg_step(job, v); v++) {
        const noise_tile *tile = tile_around(run, v, &weight);
        density[v] = (float)((tile->ends > 0 ? tile->chips / tile->ends : mean) - less);
    }
    return csg_outcome(job);
}

csg_status csg_measure_noise_tiles(const csg_folded *folded, const int64_t *guess,
                                   csg_folded_forecast *forecast, bool *is_noise, csg_job *job)
{
    *is_noise = false;
    int32_t domain = 0;
    for (int32_t v = 0; v < folded->count; v++) {
        domain += !forecast->idle[v];
    }
    if (domain < SMALLEST_TILED_DOMAIN) {
        return CSG_OK;
    }
    tiling run = {.folded = folded,
                  .guess = guess,
                  .idle = forecast->idle,
                  .held = csg_allocate(folded->count, 1),
                  .chips = csg_allocate(folded->count, sizeof(int64_t)),
                  .odometer = csg_allocate(folded->count, sizeof(int64_t))};
    csg_status status = run.held == NULL || run.chips == NULL || run.odometer == NULL
                            ? CSG_ERR_MEMORY
                            : measure_tiles(&run, domain, forecast->density, is_noise, job);
    free(run.tiles);
    free(run.held);
    free(run.chips);
    free(run.odometer);
    return status;
}
