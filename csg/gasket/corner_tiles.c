/* The sandpile from the corner, assembled from tiles.
 *
 * Let 4 * 3^n <= m < 4 * 3^(n+1), and let m'(k) be the chips that reach each far corner of G_k. For
 * k < n, the two cells that extend G_k are mirror images of a tile: the recurrent configuration of
 * G_k, with its top corner as the sink, in the class of m'(k) - 2 chips at the origin. The two
 * cells that extend G_n hold the solution for the mass m'(n) - 2, which is the rest.
 *
 * The work is planned first. Each kind of tile is then a task for a thread. Last, the rests are
 * mirrored, from the smallest up. */
#include "csg/sandpile.h"

#include "../cells/tuning.h"
#include "cell_tree.h"
#include "tiles.h"

/* Chen and Kudler-Flam's table gives m'(k) by a row and a period. A tile's class depends on the
 * period modulo 3, so each level has 15 kinds of tile, and a kind looks alike on every level. */
enum { ROWS = 5, KINDS = 3 * ROWS };

/* A tile's forecast comes from those of this level and up. Lower ones show no pattern yet. */
enum { LOWEST_TELLING_LEVEL = 3 };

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

/* The two cells that extend a copy of G_level. That copy's interior is followed by the three
 * midpoints, then by the top cell's interior, and then by the right one's. */
typedef struct {
    int64_t *midpoints;
    int level;
    int kind; /* of their tile, unless they hold a rest */
} extension;

static int64_t *top_interior(extension cells)
{
    return cells.midpoints + 3;
}

typedef struct {
    extension tiles[CSG_MAX_LEVEL * (CSG_MAX_LEVEL + 1) / 2], rests[CSG_MAX_LEVEL];
    int tile_count, rest_count;
} pile_plan;

/* Planning */

/* The top cell's corners 0 and 2 hold `inner` and `shared`. */
static void fill_joints(extension cells, int64_t inner, int64_t shared)
{
    cells.midpoints[0] = cells.midpoints[1] = inner + 2;
    cells.midpoints[2] = 2 * shared;
}

static int outermost_level(int64_t mass)
{
    int level = 0;
    while (mass >= 4 * csg_powers_of_3[level + 1]) {
        level++;
    }
    return level;
}

/* Plan the zeroed interior of G_level, and fill in what lies in no tile. Give what each of its far
 * corners holds. */
static csg_status plan_pile(pile_plan *plan, int64_t mass, int level, int64_t *interior,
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
    for (int k = 0; k < last; k++) {
        table_entry entry = look_up_mass(mass, k);
        int kind = 3 * entry.row + (int)(entry.period % 3);
        plan->tiles[plan->tile_count++] = (extension){interior + csg_interior_size(k), k, kind};
    }
    if (last == level) {
        *at_corners = rest + 2;
        return CSG_OK;
    }
    const extension cells = {interior + csg_interior_size(last), last, 0};
    CSG_TRY(plan_pile(plan, rest, last, top_interior(cells), &edge));
    plan->rests[plan->rest_count++] = cells;
    fill_joints(cells, rest % 2, edge);
    if (last + 1 == level) {
        *at_corners = edge;
    } else {
        interior[csg_interior_size(last + 1)] = interior[csg_interior_size(last + 1) + 1] = edge;
    }
    return CSG_OK;
}

/* Mirroring: the copy of a cell's interior in which corners 1 and 2 trade places */

typedef struct {
    int64_t *to;
    const int64_t *from;
    int level;
} mirroring;

CSG_INLINE void mirror_midpoints(mirroring cell)
{
    const int64_t first = csg_interior_size(cell.level - 1);
    cell.to[first] = cell.from[first + 1];
    cell.to[first + 1] = cell.from[first];
    cell.to[first + 2] = cell.from[first + 2];
}

CSG_INLINE mirroring mirroring_of_child(mirroring cell, int c)
{
    const int64_t child = csg_interior_size(cell.level - 1);
    const int64_t starts[3] = {0, child + 3, 2 * child + 3};
    return (mirroring){cell.to + starts[c], cell.from + starts[(3 - c) % 3], cell.level - 1};
}

static void mirror_cell(int64_t *to, const int64_t *from, int level, csg_job *job)
{
    const mirroring cell = {to, from, level};
    mirror_midpoints(cell);
    for (int c = 0; c < 3 && level > 1 && csg_enter(job, level); c++) {
        const mirroring child = mirroring_of_child(cell, c);
        if (level == 2) { /* most cells, so they skip the recursion */
            mirror_midpoints(child);
        } else {
            mirror_cell(child.to, child.from, child.level, job);
        }
    }
}

/* A csg_task: one of the nine grandchildren of a mirroring. */
static void mirror_ninth(void *data, int index, csg_job *job)
{
    const mirroring child = mirroring_of_child(*(const mirroring *)data, index / 3);
    const mirroring ninth = mirroring_of_child(child, index % 3);
    if (index % 3 == 0) {
        mirror_midpoints(child);
    }
    mirror_cell(ninth.to, ninth.from, ninth.level, job);
}

/* Fill the right cell's interior from the top one's. */
static csg_status mirror_top_cell(extension cells, csg_job *job)
{
    const int64_t size = csg_interior_size(cells.level);
    mirroring cell = {top_interior(cells) + size, top_interior(cells), cells.level};
    if (size >= 3 * SMALLEST_SHARED) { /* copying is much quicker than waves */
        mirror_midpoints(cell);
        return csg_share(mirror_ninth, &cell, 9, job);
    }
    if (size > 0) {
        mirror_cell(cell.to, cell.from, cell.level, job);
    }
    return csg_outcome(job);
}

/* The tiles */

typedef struct {
    const extension *largest; /* of those with this kind of tile */
    csg_status status;
    int64_t visits;
} tile_task;

typedef struct {
    const pile_plan *plan;
    tile_task tasks[KINDS]; /* the largest first */
    int count, threads;
    csg_counter finished; /* tasks */
} tiler;

/* Copy a tile to all the places for its level and kind, one of which it may lie in. */
static csg_status place_tile(const pile_plan *plan, int level, int kind, const int64_t *tile,
                             csg_job *job)
{
    const int64_t size = csg_interior_size(level), inner = tile[0], shared = tile[size + 2];
    for (const extension *cells = plan->tiles; cells < plan->tiles + plan->tile_count; cells++) {
        if (cells->level == level && cells->kind == kind) {
            if (top_interior(*cells) != tile + 1) {
                memcpy(top_interior(*cells), tile + 1, (size_t)size * sizeof *tile);
            }
            fill_joints(*cells, inner, shared);
            CSG_TRY(mirror_top_cell(*cells, job));
        }
    }
    return CSG_OK;
}

static int lowest_level_needed(const pile_plan *plan, const extension *largest)
{
    int lowest = largest->level < LOWEST_TELLING_LEVEL ? largest->level : LOWEST_TELLING_LEVEL;
    for (const extension *cells = plan->tiles; cells < plan->tiles + plan->tile_count; cells++) {
        if (cells->kind == largest->kind && cells->level < lowest) {
            lowest = cells->level;
        }
    }
    return lowest;
}

/* The first task takes the threads that the others have no more use for. */
static int threads_for_task(tiler *run, int index)
{
    const int others = run->count - 1 - csg_counter_read(&run->finished);
    return index == 0 && run->threads > others ? run->threads - others : 1;
}

static csg_status place_series(tiler *run, int index, csg_tile_series *series, csg_job *job)
{
    const extension *largest = run->tasks[index].largest;
    const table_entry entry = {largest->kind / 3, largest->kind % 3};
    /* All tiles are worked out in the place of the largest. Their outer corners then lie on a
     * midpoint and in the right cell, unless that has no interior. */
    int64_t unit[3], *tile = largest->level == 0 ? unit : top_interior(*largest) - 1;
    CSG_TRY(csg_open_tile_series(series, largest->level));
    for (int level = lowest_level_needed(run->plan, largest); level <= largest->level; level++) {
        job->threads = threads_for_task(run, index);
        CSG_TRY(csg_next_tile(series, level, chips_passed_on(entry, level), tile, job));
        job->threads = threads_for_task(run, index);
        CSG_TRY(place_tile(run->plan, level, largest->kind, tile, job));
        /* The largest tile is about a third of all the work. */
        const double share = (double)csg_powers_of_3[level] / 3 /
                             (double)csg_powers_of_3[run->tasks[0].largest->level];
        job->fraction += share * (1 - job->fraction);
    }
    return CSG_OK;
}

/* A csg_task: all the tiles of one kind. */
static void place_kind(void *data, int index, csg_job *job)
{
    tiler *run = data;
    const int64_t visits = job->visits;
    csg_tile_series series = {0};
    run->tasks[index].status = place_series(run, index, &series, job);
    csg_close_tile_series(&series);
    run->tasks[index].visits = job->visits - visits;
    csg_counter_add(&run->finished, 1);
}

static csg_status place_tiles(const pile_plan *plan, csg_job *job)
{
    tiler run = {.plan = plan};
    bool is_listed[KINDS] = {false};
    for (int level = CSG_MAX_LEVEL; level >= 0; level--) {
        for (int k = 0; k < plan->tile_count; k++) {
            const extension *cells = &plan->tiles[k];
            if (cells->level == level && !is_listed[cells->kind]) {
                is_listed[cells->kind] = true;
                run.tasks[run.count++].largest = cells;
            }
        }
    }
    const int threads = job->threads;
    const bool is_large =
        run.count > 0 && csg_interior_size(run.tasks[0].largest->level) >= SMALLEST_SHARED / 3;
    int64_t visits = job->visits;
    job->threads = run.threads = is_large ? threads : 1;
    csg_status status = csg_share(place_kind, &run, run.count, job);
    for (int k = 0; k < run.count; k++) {
        status = status == CSG_OK ? run.tasks[k].status : status;
        visits += run.tasks[k].visits;
    }
    job->threads = threads;
    job->visits = visits;
    return status;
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
    pile_plan plan = {.tile_count = 0};
    CSG_TRY(plan_pile(&plan, mass, level, heights + 1, &at_corners));
    heights[0] = mass % 2;
    heights[size - 2] = heights[size - 1] = at_corners;
    CSG_TRY(place_tiles(&plan, job));
    for (int k = 0; k < plan.rest_count; k++) {
        CSG_TRY(mirror_top_cell(plan.rests[k], job));
    }
    return CSG_OK;
}
