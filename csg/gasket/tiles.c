/* Guessing a tile from the two below it, and correcting the guess.
 *
 * To refine heights is to spread them over the next level: each vertex keeps its height, and the
 * three new vertices in each smallest triangle get the mean of its corners'. With R for that, and
 * h(k) for the tile of level k, the heights to expect on level k + 1 are
 *
 *     R(h(k) + LASTING_ERROR * (h(k) - R(h(k - 1)))).
 *
 * Poisson's equation tells which topplings lead there. They are rounded and made all at once, and
 * waves do the rest. Any whole topplings keep the class, which has one recurrent pile. So the guess
 * decides only the time. */
#include "tiles.h"

#include "../base/ranges.h"
#include "../cells/tuning.h"
#include "../waves/settling.h"
#include "engine.h"
#include "laplacian.h"
#include "poisson.h"

/* A refined tile misses the next one by a little in each cell, and all cells miss in the same way.
 * The topplings that make up for that were measured to double with each level. Refining heights
 * multiplies their topplings by 5, as the gasket's time scale does. So the next miss is 2/5 of the
 * last one, refined. Without this, the waves visit 2 to 6 times as many cells, by the kind. */
#define LASTING_ERROR 0.4

/* The refining of one cell. As cell_tree.h has it, an interior is laid out
 *
 *     | child 0 | midpoints 2, 1, 0 | child 1 | child 2 |
 *
 * and corner d of child c is the cell's corner c if d is c, and else its midpoint 3 - c - d. */
typedef struct {
    double *fine;         /* the interior of the cell one level higher */
    const double *coarse; /* the cell's own */
    int level;            /* of the coarse cell */
    double weight;        /* by which all is multiplied */
    double corners[3];    /* their heights, already multiplied by that */
} refining;

/* Write the three midpoints, and give what is left to do in the children. */
CSG_INLINE void refine_midpoints(const refining *cell, refining children[3])
{
    const int64_t fine_size = csg_interior_size(cell->level);
    const int64_t coarse_size = csg_interior_size(cell->level - 1);
    double midpoints[3];
    for (int c = 0; c < 3; c++) {
        midpoints[c] = cell->weight * cell->coarse[coarse_size + 2 - c];
        cell->fine[fine_size + 2 - c] = midpoints[c];
    }
    CSG_UNROLL_FULLY
    for (int c = 0; c < 3; c++) {
        children[c] = (refining){cell->fine + (c == 0 ? 0 : c * fine_size + 3),
                                 cell->coarse + (c == 0 ? 0 : c * coarse_size + 3),
                                 cell->level - 1,
                                 cell->weight,
                                 {0}};
        CSG_UNROLL_FULLY
        for (int d = 0; d < 3; d++) {
            children[c].corners[d] = d == c ? cell->corners[c] : midpoints[3 - c - d];
        }
    }
}

static void refine_interior(const refining *cell, csg_job *job)
{
    refining children[3];
    if (cell->level == 1) {
        refine_midpoints(cell, children);
        for (int c = 0; c < 3; c++) {
            const double *corners = children[c].corners;
            double *fine = children[c].fine;
            fine[0] = fine[1] = fine[2] = (corners[0] + corners[1] + corners[2]) * (1.0 / 3);
        }
    } else if (csg_enter(job, cell->level)) {
        refine_midpoints(cell, children);
        for (int c = 0; c < 3; c++) {
            refine_interior(&children[c], job);
        }
    }
}

/* A csg_task, for an array of refinings. */
static void refine_listed(void *cells, int index, csg_job *job)
{
    refine_interior((const refining *)cells + index, job);
}

static csg_cell tile_cell(int level)
{
    return csg_root((csg_gasket){.level = level, .sides = 1}, 0);
}

static int64_t tile_size(int level)
{
    return level < 0 ? 0 : csg_gasket_size((csg_gasket){.level = level, .sides = 1});
}

/* Write a multiple of a refined tile. `level` is that of `coarse`, and at least 1. The outer
 * corners lack two edges, so they count with the chips that are typical for two ends of edges. */
static csg_status refine_tile(const double *coarse, int level, double weight, double *fine,
                              csg_job *job)
{
    const csg_cell from = tile_cell(level);
    const csg_cell to = tile_cell(level + 1);
    refining whole = {fine + to.first, coarse + from.first, level, weight, {0}};
    for (int c = 0; c < 3; c++) {
        whole.corners[c] = weight * (coarse[from.corner[c]] + 2 * TYPICAL_DENSITY);
        fine[to.corner[c]] = weight * coarse[from.corner[c]];
    }
    if (tile_size(level + 1) < CSG_RANGE_LENGTH) {
        refine_interior(&whole, job);
        return csg_outcome(job);
    }
    refining children[3], ninths[9];
    refine_midpoints(&whole, children);
    for (int c = 0; c < 3; c++) {
        refine_midpoints(&children[c], ninths + 3 * c);
    }
    return csg_share(refine_listed, ninths, 9, job);
}

/* The next two are each a csg_range_loop, on this. */
typedef struct {
    const csg_tile_series *series;
    int level;
    int64_t *heights;
} tile_loop;

static void round_and_clear(void *data, int64_t first, int64_t end)
{
    const tile_loop *loop = data;
    csg_number *shift = loop->series->shift;
    for (int64_t v = first; v < end; v++) {
        shift[v].whole = csg_round_and_wrap(shift[v].real);
    }
    memset(loop->heights + first, 0, (size_t)(end - first) * sizeof *loop->heights);
}

/* Write h + LASTING_ERROR * (h - R(last)). The forecast holds R(last), if there was a last tile. */
static void take_in_heights(void *data, int64_t first, int64_t end)
{
    const tile_loop *loop = data;
    const csg_tile_series *series = loop->series;
    const double error_weight = series->latest > 0 ? LASTING_ERROR : 0;
    for (int64_t v = first; v < end; v++) {
        const double height = (double)loop->heights[v];
        series->forecast[v] = height + error_weight * (height - series->forecast[v]);
    }
    if (loop->level + 2 <= series->highest) { /* or else `last` is not read again, and too short */
        for (int64_t v = first; v < end; v++) {
            series->last[v] = (double)loop->heights[v];
        }
    }
}

/* Keep what the next levels need of a tile. */
static csg_status remember_tile(csg_tile_series *series, int level, int64_t *heights, csg_job *job)
{
    if (series->latest > 0) {
        CSG_TRY(refine_tile(series->last, level - 1, 1, series->forecast, job));
    }
    CSG_TRY(csg_share_loop(take_in_heights, &(tile_loop){series, level, heights}, tile_size(level),
                           job));
    series->latest = level;
    return CSG_OK;
}

/* Write heights in the class of `chips` at the origin, which is vertex 0, that are near those to
 * expect. `shift` holds in turn the chips that each vertex must lose, the real topplings that do
 * that, and their rounding. */
static csg_status guess_tile(const csg_tile_series *series, const csg_piece *piece, int64_t chips,
                             int64_t *heights, csg_job *job)
{
    const csg_board board = csg_board_of(piece);
    const int64_t size = tile_size(piece->level);
    double *to_lose = &series->shift->real;
    if (series->latest > 0) {
        CSG_TRY(refine_tile(series->forecast, piece->level - 1, -1, to_lose, job));
    } else {
        for (int64_t v = 0; v < size; v++) {
            to_lose[v] = -4 * TYPICAL_DENSITY;
        }
    }
    to_lose[0] += (double)chips;
    CSG_TRY(csg_poisson(&board, to_lose, 0, job));
    CSG_TRY(
        csg_share_loop(round_and_clear, &(tile_loop){series, piece->level, heights}, size, job));
    heights[0] = chips;
    return csg_gasket_topple(piece, &series->shift->whole, heights, job);
}

csg_status csg_next_tile(csg_tile_series *series, int level, int64_t chips, int64_t *heights,
                         csg_job *job)
{
    CSG_ASSERT(level <= series->highest && (series->latest == 0 || level == series->latest + 1));
    const csg_shape shape = csg_gasket_shape(1);
    const csg_piece piece = {.shape = &shape, .level = level, .sink = series->sink};
    const int32_t top = tile_cell(level).corner[1];
    const bool recurrent = true;
    const csg_effort endless = {.patience = INFINITY};
    csg_stall stall; /* there is none, since the patience is endless */
    series->sink[top] = 1;
    CSG_TRY(guess_tile(series, &piece, chips, heights, job));
    CSG_TRY(csg_settle_piece(&piece, recurrent, endless, heights, &stall, job));
    series->sink[top] = 0;
    const bool tells_of_next = level > 0 && level < series->highest; /* level 0 has no interior */
    return tells_of_next ? remember_tile(series, level, heights, job) : CSG_OK;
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
