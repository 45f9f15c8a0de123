/* IDLA on a lattice. A walker in the middle of a full square jumps to where it would leave it.
 *
 * The law of that exit comes from a Poisson solve, once for each size. The sheet is divided into
 * blocks of 1, 2, 4, ... sites a side. Once the 5 by 5 blocks around one are full, each site in it
 * may jump across a square that reaches two blocks to each side. */
#include <math.h>

#include "../base/jobs.h"
#include "../graph/idla_walks.h"
#include "sheet.h"

enum { SCALES = 8, BLOCK_REACH = 2, BLOCKS_AROUND = 25 };
enum { VACANT, STEPPING, JUMPING }; /* a site's state; JUMPING + k jumps at scale k */

/* Walker's alias method: a uniform entry gives its first exit if a draw is below its limit. */
typedef struct {
    uint64_t limit;
    int32_t exits[2];
} exit_choice;

typedef struct {
    int32_t rows, columns, top, left; /* of its blocks; where the first of them begins */
    uint8_t *filled, *full_around;    /* by block: its full quarters, and full blocks around it */
    exit_choice *choices;             /* or NULL until they are needed */
    int bits;                         /* that choose one */
} jump_scale;

typedef struct {
    const csg_sheet *sheet;
    const int32_t *origin;
    bool honeycomb;
    int32_t steps[6];
    int step_count;
    uint8_t *state; /* by site. In a honeycomb, bit 7 marks the vertices that are upside down. */
    jump_scale scales[SCALES];
    csg_status status;
    csg_job *job;
} sheet_walk;

static int honeycomb_class(int32_t i, int32_t j)
{
    return ((i - j) % 3 + 3) % 3;
}

static void build_aliases(double *chances, int32_t count, int32_t *order, exit_choice *choices)
{
    double total = 0;
    for (int32_t k = 0; k < count; k++) {
        total += chances[k];
    }
    int32_t small = 0, large = count; /* two stacks, from the ends of `order` */
    for (int32_t k = 0; k < count; k++) {
        order[(chances[k] *= count / total) < 1 ? small++ : --large] = k;
        choices[k].limit = UINT64_MAX, choices[k].exits[1] = choices[k].exits[0];
    }
    while (small > 0 && large < count) {
        int32_t k = order[--small], rich = order[large];
        choices[k].limit = (uint64_t)(chances[k] * 0x1p53) << 11;
        choices[k].exits[1] = choices[rich].exits[0];
        if ((chances[rich] -= 1 - chances[k]) < 1) {
            order[small++] = order[large++];
        }
    }
}

static void list_exits(const sheet_walk *run, const csg_sheet *square, const double *visits,
                       double *chances, exit_choice *choices)
{
    int32_t steps[6], side = square->rows, count = 0;
    int step_count = csg_sheet_steps(square, steps);
    for (int32_t v = 0; v < side * side; v++) {
        if (square->sites[v] == CSG_SINK_SITE) {
            for (int k = 0; k < step_count; k++) { /* a step off the table wraps onto the margin */
                int32_t w = v + steps[k];
                chances[count] += w >= 0 && w < side * side ? fmax(visits[w], 0) : 0;
            }
            choices[count++].exits[0] =
                (v / side - side / 2) * run->sheet->columns + v % side - side / 2;
        }
    }
}

static csg_status tabulate_exits(const sheet_walk *run, jump_scale *scale, int32_t reach)
{
    int32_t side = 2 * reach + 3, size = side * side;
    int32_t count = 1 << (scale->bits = csg_bit_length(4 * (uint64_t)side));
    double *load = csg_allocate(2 * size + count, sizeof *load);
    uint8_t *sites = csg_allocate(size, 1);
    int32_t *order = csg_allocate(count, sizeof *order);
    scale->choices = csg_allocate(count, sizeof *scale->choices);
    csg_status status = CSG_ERR_MEMORY;
    csg_sheet square = {side, side, run->sheet->triangular, sites};
    if (load != NULL && sites != NULL && order != NULL && scale->choices != NULL) {
        for (int32_t v = 0; v < size; v++) {
            int32_t i = v / side - side / 2, j = v % side - side / 2;
            sites[v] = abs(i) > reach || abs(j) > reach ? CSG_SINK_SITE : CSG_OPEN_SITE;
            sites[v] = run->honeycomb && honeycomb_class(i, j) == 2 ? CSG_ABSENT_SITE : sites[v];
        }
        load[size / 2] = 1;
        status = csg_sheet_poisson(&square, load, 1e-15 / size, load + size, run->job);
    }
    if (status == CSG_OK) {
        list_exits(run, &square, load + size, load + 2 * size, scale->choices);
        build_aliases(load + 2 * size, count, order, scale->choices);
    }
    free(load);
    free(sites);
    free(order);
    return status;
}

static void allow_jumps(sheet_walk *run, int k, int32_t row, int32_t column)
{
    jump_scale *scale = &run->scales[k];
    if (scale->choices == NULL && run->status == CSG_OK) {
        run->status = tabulate_exits(run, scale, BLOCK_REACH << k);
    }
    for (int32_t i = scale->top + (row << k), end = i + (1 << k); i < end; i++) {
        uint8_t *state = run->state + (size_t)i * run->sheet->columns + scale->left + (column << k);
        for (int32_t j = 0; j < 1 << k; j++) {
            state[j] = (uint8_t)((state[j] & 127) > JUMPING + k ? state[j]
                                                                : (state[j] & 128) | (JUMPING + k));
        }
    }
}

/* A site is full if it is occupied and has all its neighbours, or if the lattice never has it. */
static void fill_site(sheet_walk *run, int32_t i, int32_t j)
{
    for (int k = 0; k < SCALES; k++) {
        jump_scale *scale = &run->scales[k];
        int32_t row = (i - scale->top) >> k, column = (j - scale->left) >> k;
        if (k > 0 && ++scale->filled[(size_t)row * scale->columns + column] < 4) {
            return;
        }
        for (int32_t a = row - BLOCK_REACH; a <= row + BLOCK_REACH; a++) {
            uint8_t *counts = scale->full_around + (size_t)a * scale->columns;
            for (int32_t b = column - BLOCK_REACH; b <= column + BLOCK_REACH; b++) {
                if (++counts[b] == BLOCKS_AROUND) {
                    allow_jumps(run, k, a, b);
                }
            }
        }
    }
}

static bool open_scales(sheet_walk *run)
{
    const csg_sheet *sheet = run->sheet;
    for (int k = 0; k < SCALES; k++) {
        jump_scale *scale = &run->scales[k];
        scale->top = run->origin[0] % (1 << k) - ((BLOCK_REACH + 1) << k);
        scale->left = run->origin[1] % (1 << k) - ((BLOCK_REACH + 1) << k);
        scale->rows = ((sheet->rows - scale->top) >> k) + BLOCK_REACH + 1;
        scale->columns = ((sheet->columns - scale->left) >> k) + BLOCK_REACH + 1;
        scale->filled = csg_allocate((int64_t)scale->rows * scale->columns, 2);
        if (scale->filled == NULL) {
            return false;
        }
        scale->full_around = scale->filled + (size_t)scale->rows * scale->columns;
    }
    for (int32_t i = 0; i < sheet->rows && run->honeycomb && csg_spend(run->job, sheet->columns);
         i++) {
        for (int32_t j = 0; j < sheet->columns; j++) {
            int kind = honeycomb_class(i - run->origin[0], j - run->origin[1]);
            run->state[(size_t)i * sheet->columns + j] = kind == 1 ? 128 : VACANT;
            if (kind == 2) {
                fill_site(run, i, j);
            }
        }
    }
    return true;
}

static void occupy_site(sheet_walk *run, int32_t v)
{
    int degree = 0;
    for (int k = 0; k < run->step_count; k++) {
        degree += run->sheet->sites[v + run->steps[k]] != CSG_ABSENT_SITE;
    }
    if (run->sheet->sites[v] ==
        CSG_OPEN_SITE) { /* a second walker stops on the rim too, and escapes */
        run->state[v] |= STEPPING;
        if (degree == (run->honeycomb ? 3 : run->step_count)) {
            fill_site(run, v / run->sheet->columns, v % run->sheet->columns);
        }
    }
}

static int32_t walk_on_sheet(const sheet_walk *run, int32_t v, csg_bits *shared)
{
    csg_bits bits = *shared;
    int64_t moves = 0;
    for (unsigned state;
         ((state = run->state[v]) & 127) != VACANT && csg_step(run->job, ++moves);) {
        int32_t step;
        if ((state & 127) == STEPPING) {
            step = run->steps[csg_draw_below(&bits, run->step_count)];
            step = run->sheet->sites[v + step] == CSG_ABSENT_SITE ? 0 : step;
        } else {
            const jump_scale *scale = &run->scales[(state & 127) - JUMPING];
            uint64_t draw = bits.source.next(bits.source.state);
            const exit_choice *choice = &scale->choices[draw & ((1u << scale->bits) - 1)];
            step = choice->exits[draw >= choice->limit] * (state & 128 ? -1 : 1);
        }
        v += step;
    }
    *shared = bits;
    csg_spend(run->job, 32 + 2 * moves);
    return v;
}

csg_status csg_sheet_idla(const csg_sheet *sheet, const int32_t origin[2], bool honeycomb,
                          const csg_sources *sources, const csg_random *random, int32_t *arrival,
                          csg_job *job)
{
    int64_t size = (int64_t)sheet->rows * sheet->columns,
            total = csg_count_particles(sources, size);
    int64_t vertices = 0;
    for (int64_t v = 0; v < size; v++) {
        vertices += sheet->sites[v] != CSG_ABSENT_SITE;
    }
    if (total < 0 || total > vertices) {
        bool has_rim = memchr(sheet->sites, CSG_SINK_SITE, (size_t)size) != NULL;
        return total < 0 ? CSG_ERR_ARGUMENT : has_rim ? CSG_ERR_ESCAPED : CSG_ERR_ENDLESS;
    }
    sheet_walk run = {sheet, origin, honeycomb, .state = csg_allocate(size, 1), .job = job};
    run.step_count = csg_sheet_steps(sheet, run.steps);
    run.status = run.state != NULL && open_scales(&run) ? csg_outcome(job) : CSG_ERR_MEMORY;
    memset(arrival, -1, (size_t)size * sizeof *arrival);
    csg_bits bits = {.source = *random};
    int32_t settled = 0;
    for (int64_t k = 0; k < sources->count; k++) {
        for (int64_t left = sources->amounts[k]; left > 0 && run.status == CSG_OK; left--) {
            int32_t v = walk_on_sheet(&run, (int32_t)sources->vertices[k], &bits);
            run.status = job->cancelled   ? CSG_ERR_CANCELLED
                         : arrival[v] < 0 ? CSG_OK
                                          : CSG_ERR_ESCAPED;
            if (run.status == CSG_OK) {
                occupy_site(&run, v);
                arrival[v] = settled++;
                job->fraction = (double)settled / (double)total;
            }
        }
    }
    for (int k = 0; k < SCALES; k++) {
        free(run.scales[k].filled);
        free(run.scales[k].choices);
    }
    free(run.state);
    return run.status;
}
