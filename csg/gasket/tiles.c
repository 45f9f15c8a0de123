/* Guessing a tile from the two below it, and correcting the guess. */
#include "tiles.h"

#include "../cells/tuning.h"
#include "../waves/settling.h"
#include "engine.h"
#include "laplacian.h"
#include "poisson.h"

/* A pattern, when refined, misses the next level's by a little in each cell, and all the cells miss
 * in the same way. That error in the odometer doubles with each level, while refining multiplies an
 * odometer by 5. So the error to expect is 2/5 of the last one, refined. Without this, the slowest
 * kinds take twice the visits, and others up to six times. */
#define LASTING_ERROR 0.4

/* Add a multiple of a coarse cell's heights to the interior of the cell one level higher. Each
 * coarse vertex keeps its height, and the three new vertices of a unit cell get the mean of its
 * corners'. `fine` and `coarse` point to the interiors. The `corners` are already multiplied. */
static void add_refined_cell(double *fine, const double *coarse, int level, double weight,
                             const double corners[3], csg_job *job)
{
    const int64_t child = csg_interior_size(level), coarse_child = csg_interior_size(level - 1);
    double midpoints[3];
    for (int c = 0; c < 3; c++) {
        midpoints[c] = weight * coarse[coarse_child + 2 - c];
        fine[child + 2 - c] += midpoints[c];
    }
    for (int c = 0; c < 3 && csg_enter(job, level); c++) {
        double inner[3];
        for (int d = 0; d < 3; d++) {
            inner[d] = d == c ? corners[c] : midpoints[3 - c - d];
        }
        double *part = fine + (c == 0 ? 0 : c * child + 3);
        if (level > 1) {
            add_refined_cell(part, coarse + (c == 0 ? 0 : c * coarse_child + 3), level - 1, weight,
                             inner, job);
        } else {
            const double mean = (inner[0] + inner[1] + inner[2]) * (1.0 / 3);
            part[0] += mean, part[1] += mean, part[2] += mean;
        }
    }
}

/* The same for a whole tile. `level` is that of `coarse`, and at least 1. The outer corners lack
 * two edges, so they count with the chips that those would bring. */
static void add_refined_tile(double *fine, const double *coarse, int level, double weight,
                             csg_job *job)
{
    const csg_cell from = csg_root((csg_gasket){level, 1}, 0);
    const csg_cell to = csg_root((csg_gasket){level + 1, 1}, 0);
    double corners[3];
    for (int c = 0; c < 3; c++) {
        corners[c] = weight * (coarse[from.corner[c]] + 2 * TYPICAL_DENSITY);
        fine[to.corner[c]] += weight * coarse[from.corner[c]];
    }
    add_refined_cell(fine + to.first, coarse + from.first, level, weight, corners, job);
}

static int64_t tile_size(int level)
{
    return level < 0 ? 0 : csg_gasket_size((csg_gasket){level, 1});
}

/* Write what each vertex must lose, if `chips` at the origin are to become the expected heights. */
static void find_tile_loads(const csg_tile_series *series, int level, int64_t chips, double *loads,
                            csg_job *job)
{
    const bool has_forecast = series->known > 0;
    for (int64_t v = 0, size = tile_size(level); v < size; v++) {
        loads[v] = has_forecast ? 0 : -4 * TYPICAL_DENSITY;
    }
    if (has_forecast) {
        add_refined_tile(loads, series->forecast, level - 1, -1, job);
    }
    loads[0] += (double)chips;
}

/* Keep what the next level needs of a tile. */
static void remember_tile(csg_tile_series *series, int level, const int64_t *heights, csg_job *job)
{
    const int64_t size = tile_size(level);
    const double error_weight = series->known > 0 ? LASTING_ERROR : 0;
    for (int64_t v = 0; v < size; v++) {
        series->forecast[v] = (1 + error_weight) * (double)heights[v];
    }
    if (series->known > 0) {
        add_refined_tile(series->forecast, series->last, level - 1, -error_weight, job);
    }
    for (int64_t v = 0; v < size && level + 2 <= series->highest; v++) {
        series->last[v] = (double)heights[v];
    }
    series->known++;
}

/* Topple `chips` at the origin until the heights come near the forecast. */
static csg_status guess_tile(const csg_tile_series *series, const csg_piece *piece, int64_t chips,
                             int64_t *heights, csg_job *job)
{
    const csg_board board = csg_board_of(piece);
    const int64_t size = tile_size(piece->level);
    csg_number *shift = series->shift;
    find_tile_loads(series, piece->level, chips, &shift->real, job);
    CSG_TRY(csg_poisson(&board, &shift->real, 0, job));
    for (int64_t v = 0; v < size && csg_step(job, v); v++) {
        shift[v].whole = csg_round_and_wrap(shift[v].real);
        heights[v] = 0;
    }
    heights[0] = chips;
    CSG_TRY(csg_outcome(job));
    return csg_gasket_topple(piece, &shift->whole, heights, job);
}

csg_status csg_next_tile(csg_tile_series *series, int level, int64_t chips, int64_t *heights,
                         csg_job *job)
{
    CSG_ASSERT(level <= series->highest);
    const csg_shape shape = csg_gasket_shape(1);
    const csg_piece piece = {&shape, level, series->sink, false};
    const int32_t top = csg_root((csg_gasket){level, 1}, 0).corner[1];
    csg_stall stall; /* there is none, since the patience is endless */
    series->sink[top] = 1;
    CSG_TRY(guess_tile(series, &piece, chips, heights, job));
    CSG_TRY(csg_settle_piece(&piece, true, (csg_effort){INFINITY, 0}, heights, &stall, job));
    series->sink[top] = 0;
    if (level > 0 && level < series->highest) {
        remember_tile(series, level, heights, job);
    }
    return csg_outcome(job);
}

csg_status csg_open_tile_series(csg_tile_series *series, int highest)
{
    *series = (csg_tile_series){.highest = highest,
                                .forecast = csg_allocate(tile_size(highest - 1), sizeof(double)),
                                .last = csg_allocate(tile_size(highest - 2), sizeof(double)),
                                .shift = csg_allocate(tile_size(highest), sizeof(csg_number)),
                                .sink = csg_allocate(tile_size(highest), 1)};
    bool has_room = series->forecast != NULL && series->last != NULL && series->shift != NULL &&
                    series->sink != NULL;
    return has_room ? CSG_OK : CSG_ERR_MEMORY;
}

void csg_close_tile_series(csg_tile_series *series)
{
    free(series->forecast);
    free(series->last);
    free(series->shift);
    free(series->sink);
}
