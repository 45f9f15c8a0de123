/* The sandpile from the corner, assembled from tiles.
 *
 * Let 4 * 3^n <= m < 4 * 3^(n+1), and let m'(k) be the chips that reach each far corner of G_k. For
 * k < n, the two cells that extend G_k are mirror images of a tile: the recurrent configuration of
 * G_k, with its top corner as the sink, in the class of m'(k) - 2 chips at the origin. The two
 * cells that extend G_n hold the solution for the mass m'(n) - 2. */
#include "csg/sandpile.h"

#include "../cells/rounds.h"
#include "engine.h"

/* Chen and Kudler-Flam's table gives m'(k) by a row and a period. A tile's class depends on the
 * period modulo 3, so each level has 15 kinds of tile, and a kind looks alike on every level. */
enum { ROWS = 5, KINDS = 3 * ROWS, SMALLEST_HINTED_LEVEL = 4 };

typedef struct {
    int row;
    int64_t period;
} table_entry;

static table_entry look_up_mass(int64_t mass, int level)
{
    int64_t unit = csg_powers_of_3[level], past = mass - 4 * unit;
    const int64_t starts[ROWS] = {0, 2, (4 * unit + 8) / 9, 2 * unit / 3, 4 * unit / 3};
    table_entry entry = {level == 0 ? 0 : ROWS - 1, past / (2 * unit)};
    while (past % (2 * unit) < starts[entry.row]) {
        entry.row--;
    }
    return entry;
}

/* m'(level) - 2. */
static int64_t chips_passed_on(table_entry entry, int level)
{
    int64_t unit = csg_powers_of_3[level];
    const int64_t bases[ROWS] = {(unit + 3) / 2, (unit + 5) / 2, 2 * unit / 3 + 1, 2 * unit / 3 + 2,
                                 unit + 1};
    return bases[entry.row] + entry.period * unit - 2;
}

typedef struct {
    int64_t *tiles[CSG_MAX_LEVEL][KINDS];
    double done, total; /* vertices of tiles placed */
    csg_job *job;
} tiler;

static csg_status find_tile(tiler *run, int level, table_entry entry, const int64_t **found)
{
    entry.period %= 3;
    int64_t **tile = &run->tiles[level][3 * entry.row + entry.period];
    csg_status status = CSG_OK;
    if (*tile == NULL) {
        const int64_t *coarse = NULL;
        if (level >= SMALLEST_HINTED_LEVEL &&
            (status = find_tile(run, level - 1, entry, &coarse)) != CSG_OK) {
            return status;
        }
        csg_gasket gasket = {level, 1};
        uint8_t *sink = csg_allocate(csg_gasket_size(gasket), sizeof *sink);
        *tile = csg_allocate(csg_gasket_size(gasket), sizeof **tile);
        status = CSG_ERR_MEMORY;
        if (sink != NULL && *tile != NULL) {
            sink[csg_root(gasket, 0).corner[1]] = 1;
            (*tile)[0] = chips_passed_on(entry, level);
            csg_shape shape = csg_gasket_shape(1);
            csg_piece piece = {&shape, level, sink, false};
            csg_piece coarser = csg_coarser_piece(&piece, sink); /* no sink lies inside either */
            status = csg_recurrent_like(&piece, &coarser, coarse, *tile, run->job);
        }
        free(sink);
    }
    *found = *tile;
    return status;
}

/* Copy the interior of a cell, reflected so that corners 1 and 2 trade places. */
static void copy_mirrored(int64_t *to, const int64_t *from, int level, csg_job *job)
{
    int64_t child = csg_interior_size(level - 1);
    to[child] = from[child + 1];
    to[child + 1] = from[child];
    to[child + 2] = from[child + 2];
    if (level > 1 && csg_enter(job, level)) {
        copy_mirrored(to, from, level - 1, job);
        copy_mirrored(to + child + 3, from + 2 * child + 3, level - 1, job);
        copy_mirrored(to + 2 * child + 3, from + child + 3, level - 1, job);
    }
}

/* Extend G_level by two cells. The top one's interior is in place, and its corners 0 and 2 hold
 * `inner` and `shared`. `heights` leaves out the origin. */
static void join_cells(int64_t *heights, int level, int64_t inner, int64_t shared, csg_job *job)
{
    int64_t interior = csg_interior_size(level);
    heights[interior] = heights[interior + 1] = inner + 2;
    heights[interior + 2] = 2 * shared;
    if (level > 0) {
        copy_mirrored(heights + 2 * interior + 3, heights + interior + 3, level, job);
    }
}

static int outermost_level(int64_t mass)
{
    int level = 0;
    while (mass >= 4 * csg_powers_of_3[level + 1]) {
        level++;
    }
    return level;
}

/* Fill the zeroed interior of G_level, and give what each of its far corners holds. */
static csg_status place_pile(tiler *run, int64_t mass, int level, int64_t *interior,
                             int64_t *at_corners)
{
    *at_corners = 0;
    if (mass < 8) { /* only the origin topples */
        if (level == 0) {
            *at_corners = mass / 2;
        } else {
            interior[0] = interior[1] = mass / 2;
        }
        return CSG_OK;
    }
    int last = outermost_level(mass);
    int64_t rest = chips_passed_on(look_up_mass(mass, last), last), edge;
    if (last + (rest > 1) > level) {
        return CSG_ERR_ESCAPED;
    }
    csg_status status = CSG_OK;
    for (int k = 0; k < last; k++) {
        const int64_t *tile;
        if ((status = find_tile(run, k, look_up_mass(mass, k), &tile)) != CSG_OK) {
            return status;
        }
        int64_t size = csg_interior_size(k);
        memcpy(interior + size + 3, tile + 1, (size_t)size * sizeof *tile);
        join_cells(interior, k, tile[0], tile[size + 2], run->job);
        run->job->fraction = (run->done += (double)size) / run->total;
    }
    if (last == level) {
        *at_corners = rest + 2;
        return csg_outcome(run->job);
    }
    status = place_pile(run, rest, last, interior + csg_interior_size(last) + 3, &edge);
    join_cells(interior, last, rest % 2, edge, run->job);
    if (last + 1 == level) {
        *at_corners = edge;
    } else {
        interior[csg_interior_size(last + 1)] = interior[csg_interior_size(last + 1) + 1] = edge;
    }
    return status == CSG_OK ? csg_outcome(run->job) : status;
}

csg_status csg_corner_sandpile(int64_t mass, int level, int64_t *heights, csg_job *job)
{
    csg_gasket gasket = {level, 1};
    if (mass < 0 || !csg_fits_arrays(gasket)) {
        return CSG_ERR_ARGUMENT;
    }
    if (mass >= 4 * csg_powers_of_3[level + 1]) {
        return CSG_ERR_ESCAPED;
    }
    int64_t size = csg_gasket_size(gasket), at_corners;
    tiler run = {.total = (double)size / 4, .job = job};
    csg_status status = place_pile(&run, mass, level, heights + 1, &at_corners);
    heights[0] = mass % 2;
    heights[size - 2] = heights[size - 1] = at_corners;
    for (int k = 0; k < CSG_MAX_LEVEL * KINDS; k++) {
        free(run.tiles[k / KINDS][k % KINDS]);
    }
    return status;
}
