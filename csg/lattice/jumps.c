/* IDLA on a lattice. A walker in the middle of a full square or cube jumps to where it would leave.
 *
 * The lattice is divided into blocks of 1, 2, 4, ... sites a side, which are the scales 0, 1, 2,
 * ... Once all blocks within two of a block are full, each site in it may jump across a square or
 * cube that reaches two blocks to each side. */
#include "jumps.h"

#include "../graph/idla_walks.h"
#include "exits.h"

enum {
    BLOCK_REACH = 2,
    /* The largest exit laws then take about a tenth of a second to find. */
    PLANAR_SCALES = 8,
    CUBIC_SCALES = 5,
    STEP_BITS = 6 /* random bits that choose one step */
};

/* What a walker does at a site. JUMPING + k jumps at scale k. */
enum { VACANT, WRAPPING, STEPPING, JUMPING };
/* A flag beside that, on the vertices of a honeycomb whose exits are turned by half a circle. */
enum { UPSIDE_DOWN = 128 };

typedef struct {
    int32_t shape[3];     /* of the table of blocks, which has a margin of BLOCK_REACH */
    csg_point corner;     /* the site where its first block begins */
    uint8_t *full_parts;  /* for each block, its full blocks of the scale below */
    uint8_t *full_around; /* and the full blocks within reach */
    csg_exit_law law;     /* found when it is first needed */
} jump_scale;

typedef struct {
    const csg_lattice *lattice;
    bool is_cubic;
    int32_t steps[CSG_MOST_STEPS]; /* as differences of places */
    int32_t drawn_steps[1 << STEP_BITS];
    int step_count, scale_count;
    uint8_t *state; /* for each site */
    jump_scale scales[PLANAR_SCALES];
    csg_job *job;
} lattice_walk;

/* Let the sites of one block jump at scale k, unless they already jump further. */
static csg_status allow_jumps(lattice_walk *run, int k, csg_point block)
{
    jump_scale *scale = &run->scales[k];
    if (scale->law.choices == NULL) {
        CSG_TRY(csg_tabulate_exits(run->lattice, BLOCK_REACH << k, &scale->law, run->job));
    }
    int32_t side = 1 << k, rows = run->is_cubic ? side * side : side;
    for (int32_t row = 0; row < rows; row++) {
        csg_point first = {{row >> k, row & (side - 1), 0}};
        for (int axis = 0; axis < 3; axis++) {
            first.at[axis] += scale->corner.at[axis] + (block.at[axis] << k);
        }
        uint8_t *state = run->state + csg_place_of(run->lattice->shape, first);
        for (int32_t j = 0; j < side; j++) {
            if ((state[j] & ~UPSIDE_DOWN) < JUMPING + k) {
                state[j] = (uint8_t)((state[j] & UPSIDE_DOWN) | (JUMPING + k));
            }
        }
    }
    return CSG_OK;
}

/* Tell the blocks within reach of `block` that it is full. */
static csg_status fill_block(lattice_walk *run, int k, csg_point block)
{
    const jump_scale *scale = &run->scales[k];
    const int across = 2 * BLOCK_REACH + 1, depth = run->is_cubic ? BLOCK_REACH : 0;
    const int all = across * across * (2 * depth + 1);
    for (int32_t a = block.at[0] - depth; a <= block.at[0] + depth; a++) {
        for (int32_t b = block.at[1] - BLOCK_REACH; b <= block.at[1] + BLOCK_REACH; b++) {
            uint8_t *row = scale->full_around + ((size_t)a * scale->shape[1] + b) * scale->shape[2];
            for (int32_t c = block.at[2] - BLOCK_REACH; c <= block.at[2] + BLOCK_REACH; c++) {
                if (++row[c] == all) {
                    CSG_TRY(allow_jumps(run, k, (csg_point){{a, b, c}}));
                }
            }
        }
    }
    return CSG_OK;
}

/* A site is full if it is occupied and has all its neighbours, or if the lattice never has it. */
static csg_status fill_site(lattice_walk *run, csg_point site)
{
    const int parts = run->is_cubic ? 8 : 4;
    for (int k = 0; k < run->scale_count; k++) {
        const jump_scale *scale = &run->scales[k];
        csg_point block;
        for (int axis = 0; axis < 3; axis++) {
            block.at[axis] = (site.at[axis] - scale->corner.at[axis]) >> k;
        }
        if (k > 0 && ++scale->full_parts[csg_place_of(scale->shape, block)] < parts) {
            break;
        }
        CSG_TRY(fill_block(run, k, block));
    }
    return CSG_OK;
}

/* The blocks are aligned with the origin, so that a larger piece gives the same run. */
static csg_status open_scales(lattice_walk *run)
{
    for (int k = 0; k < run->scale_count; k++) {
        jump_scale *scale = &run->scales[k];
        scale->shape[0] = 1;
        for (int axis = run->is_cubic ? 0 : 1; axis < 3; axis++) {
            int32_t corner = run->lattice->origin.at[axis] % (1 << k) - ((BLOCK_REACH + 1) << k);
            scale->corner.at[axis] = corner;
            scale->shape[axis] = ((run->lattice->shape[axis] - corner) >> k) + BLOCK_REACH + 1;
        }
        int64_t blocks = csg_table_size(scale->shape);
        scale->full_parts = csg_allocate(blocks, 2);
        if (scale->full_parts == NULL) {
            return CSG_ERR_MEMORY;
        }
        scale->full_around = scale->full_parts + blocks;
    }
    return CSG_OK;
}

/* Mark the margin of a torus, and the two classes of a honeycomb that are special. */
static csg_status mark_sites(lattice_walk *run)
{
    const csg_lattice *lattice = run->lattice;
    int64_t size = csg_table_size(lattice->shape);
    csg_point point = {{0}};
    for (int32_t v = 0; v < size && csg_step(run->job, v); v++) {
        if (lattice->periodic && lattice->sites[v] == CSG_SINK_SITE) {
            run->state[v] = WRAPPING;
        } else if (run->lattice->honeycomb) {
            int kind = csg_honeycomb_class(point.at[1] - run->lattice->origin.at[1],
                                           point.at[2] - run->lattice->origin.at[2]);
            if (kind == 1) {
                run->state[v] = UPSIDE_DOWN;
            } else if (kind == 2) {
                CSG_TRY(fill_site(run, point));
            }
        }
        csg_advance_point(lattice->shape, &point);
    }
    return csg_outcome(run->job);
}

static csg_status occupy_site(lattice_walk *run, int32_t v)
{
    const csg_lattice *lattice = run->lattice;
    if (lattice->sites[v] != CSG_OPEN_SITE) {
        return CSG_OK; /* a second walker stops on the rim too, and escapes */
    }
    run->state[v] |= STEPPING;
    int degree = 0;
    for (int k = 0; k < run->step_count; k++) {
        degree += lattice->sites[v + run->steps[k]] != CSG_ABSENT_SITE;
    }
    if (degree < (run->lattice->honeycomb ? 3 : run->step_count)) {
        return CSG_OK;
    }
    return fill_site(run, csg_point_at(lattice->shape, v));
}

/* The site of a torus that one on its margin stands for. */
static int32_t wrap_walker(const lattice_walk *run, int32_t v)
{
    const int32_t *shape = run->lattice->shape;
    csg_point point = csg_point_at(shape, v);
    for (int axis = csg_first_axis(run->lattice->steps); axis < 3; axis++) {
        if (point.at[axis] == 0) {
            point.at[axis] = shape[axis] - 2;
        } else if (point.at[axis] == shape[axis] - 1) {
            point.at[axis] = 1;
        }
    }
    return csg_place_of(shape, point);
}

/* The first vacant site that a walker from v meets. Each move waits for the one before, so
 * `honeycomb` is a constant, which spares the other lattices its flag. */
CSG_INLINE int32_t walk_on_lattice(const lattice_walk *run, int32_t v, csg_bits *shared,
                                   bool honeycomb)
{
    csg_bits bits = *shared; /* a local copy stays in registers */
    int64_t moves = 0;
    const uint8_t *states = run->state;
    while (csg_step(run->job, ++moves)) {
        int action = honeycomb ? states[v] & ~UPSIDE_DOWN : states[v];
        int sign = honeycomb && states[v] & UPSIDE_DOWN ? -1 : 1;
        if (action >= JUMPING) {
            uint64_t draw = bits.source.next(bits.source.state);
            v += sign * csg_draw_exit(&run->scales[action - JUMPING].law, draw);
        } else if (action == STEPPING) {
            int32_t next = v + sign * run->drawn_steps[csg_draw_bits(&bits, STEP_BITS)];
            v = run->lattice->sites[next] == CSG_ABSENT_SITE ? v : next;
        } else if (action == WRAPPING) {
            v = wrap_walker(run, v);
        } else {
            break;
        }
    }
    *shared = bits;
    csg_spend(run->job, 32 + 2 * moves);
    return v;
}

static csg_status release_walkers(lattice_walk *run, const csg_sources *sources, int64_t total,
                                  const csg_random *random, int32_t *arrival)
{
    CSG_TRY(open_scales(run));
    CSG_TRY(mark_sites(run));
    csg_bits bits = {.source = *random};
    int32_t settled = 0;
    for (int64_t k = 0; k < sources->count; k++) {
        for (int64_t left = sources->amounts[k]; left > 0; left--) {
            int32_t v = (int32_t)sources->vertices[k];
            v = run->lattice->honeycomb ? walk_on_lattice(run, v, &bits, true)
                                        : walk_on_lattice(run, v, &bits, false);
            CSG_TRY(csg_outcome(run->job));
            if (arrival[v] >= 0) {
                return CSG_ERR_ESCAPED;
            }
            CSG_TRY(occupy_site(run, v));
            arrival[v] = settled++;
            run->job->fraction = (double)settled / (double)total;
        }
    }
    return CSG_OK;
}

/* Each step that an upright vertex has gets the same number of draws. The few draws that are left
 * over keep the walker in its place, which changes no exit and spares it a branch. */
static void tabulate_steps(lattice_walk *run)
{
    csg_point steps[CSG_MOST_STEPS];
    run->step_count = csg_list_steps(run->lattice->steps, steps);
    int draws_each = (1 << STEP_BITS) / (run->lattice->honeycomb ? 3 : run->step_count), used = 0;
    for (int k = 0; k < run->step_count; k++) {
        run->steps[k] = csg_place_of(run->lattice->shape, steps[k]);
        if (!run->lattice->honeycomb || csg_honeycomb_class(steps[k].at[1], steps[k].at[2]) == 1) {
            for (int draw = 0; draw < draws_each; draw++) {
                run->drawn_steps[used++] = run->steps[k];
            }
        }
    }
}

csg_status csg_check_lattice_room(const csg_lattice *lattice, int64_t total)
{
    int64_t size = csg_table_size(lattice->shape), open = 0, rim = 0;
    for (int64_t v = 0; v < size; v++) {
        open += lattice->sites[v] == CSG_OPEN_SITE;
        rim += lattice->sites[v] == CSG_SINK_SITE && !lattice->periodic;
    }
    if (total < 0) {
        return CSG_ERR_ARGUMENT;
    }
    if (total > open + rim) {
        return rim > 0 ? CSG_ERR_ESCAPED : CSG_ERR_ENDLESS;
    }
    return CSG_OK;
}

csg_status csg_lattice_idla(const csg_lattice *lattice, const csg_sources *sources,
                            const csg_random *random, int32_t *arrival, csg_job *job)
{
    int64_t size = csg_table_size(lattice->shape);
    int64_t total = csg_count_particles(sources, size);
    CSG_TRY(csg_check_lattice_room(lattice, total));
    lattice_walk run = {lattice, lattice->steps == CSG_CUBIC_STEPS, .job = job};
    run.scale_count = run.is_cubic ? CUBIC_SCALES : PLANAR_SCALES;
    tabulate_steps(&run);
    run.state = csg_allocate(size, 1);
    if (run.state == NULL) {
        return CSG_ERR_MEMORY;
    }
    memset(arrival, -1, (size_t)size * sizeof *arrival);
    csg_status status = release_walkers(&run, sources, total, random, arrival);
    for (int k = 0; k < run.scale_count; k++) {
        free(run.scales[k].full_parts);
        free(run.scales[k].law.choices);
    }
    free(run.state);
    return status;
}
