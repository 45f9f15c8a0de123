/* IDLA by jumps. Watched only on the corners of some cells, a random walk is a walk on a network in
 * which a level-k cell is a triangle of conductance (3/5)^k. So a walker between two cells with
 * full interiors picks one by conductance, and jumps to one of its other corners. Walkers move by
 * their coordinates, and no adjacency is stored. */
#include "../graph/idla_walks.h"
#include "cell_tree.h"

enum { ODDS_BITS = 7, TAKEN = 1 << ODDS_BITS };

typedef struct {
    uint8_t odds; /* those of its second cell, and TAKEN if it is occupied */
    uint8_t
        full[2]; /* the two cells at this vertex, in the order of its steps, are full up to here */
    uint8_t filling; /* at a cell's left midpoint: its midpoints and children that are full */
} site;

/* A vertex, by its coordinates on its own side. */
typedef struct {
    uint32_t i, j;
    int side;
} point;

typedef struct {
    csg_gasket gasket;
    bool open;
    site *sites;
    /* A vertex's index is its side + by_i[i] + by_j[j] + by_type[lowest bit][type]. */
    int32_t *by_i, *by_j, by_type[CSG_MAX_LEVEL + 1][4];
    uint8_t
        odds[2 * CSG_MAX_LEVEL + 1]; /* by gap, the first bits of the chance of the second cell */
    int32_t *filled;                 /* by distance, the occupied vertices */
    int32_t radius;                  /* of the largest full ball, or -1 */
    csg_job *job;
} aggregate;

/* Which midpoint of its cell a vertex is: 1 for the left, 2 for the bottom, 3 for the right. */
CSG_INLINE unsigned type_of(point at, int low)
{
    return 2 * (at.i >> low & 1) + (at.j >> low & 1);
}

CSG_INLINE int32_t index_of(const aggregate *run, point at)
{
    if ((at.i | at.j) == 0) {
        return 0;
    }
    int low = csg_lowest_bit(at.i | at.j);
    return at.side + run->by_i[at.i] + run->by_j[at.j] + run->by_type[low][type_of(at, low)];
}

static void tabulate_indices(aggregate *run)
{
    const int sides = run->gasket.sides;
    for (int bit = 0; bit <= run->gasket.level; bit++) {
        uint32_t unit = UINT32_C(1) << bit, count = bit < run->gasket.level ? unit : 1;
        int32_t for_i = sides * (int32_t)csg_cell_offset(unit, 0),
                for_j = sides * (int32_t)csg_cell_offset(0, unit);
        for (uint32_t rest = 0; rest < count; rest++) {
            run->by_i[unit + rest] = for_i + run->by_i[rest];
            run->by_j[unit + rest] = for_j + run->by_j[rest];
        }
        for (int type = 1; type < 4; type++) {
            run->by_type[bit][type] = 1 + sides * ((int32_t)csg_interior_size(bit) + type - 1) -
                                      type / 2 * for_i - type % 2 * for_j;
        }
    }
}

static void renew_odds(const aggregate *run, site *here, unsigned taken)
{
    here->odds = (uint8_t)(taken | run->odds[CSG_MAX_LEVEL + here->full[1] - here->full[0]]);
}

/* One more part of the cell of this level around `at` is full. */
static void fill_part(aggregate *run, point at, int level)
{
    for (; level <= run->gasket.level; level++) {
        uint32_t width = UINT32_C(1) << level, i = at.i & -width, j = at.j & -width;
        if (++run->sites[index_of(run, (point){i, j + width / 2, at.side})].filling <
            (level == 1 ? 3 : 6)) {
            return;
        }
        for (uint32_t c = 0; c < 3; c++) {
            point corner = {i + c / 2 * width, j + c % 2 * width, at.side};
            site *there = &run->sites[index_of(run, corner)];
            uint8_t *full = there->full;
            if ((corner.i | corner.j) == 0) {
                full[at.side] = full[at.side | (run->gasket.sides == 1)] = (uint8_t)level;
            } else {
                bool is_right = type_of(corner, csg_lowest_bit(corner.i | corner.j)) == 3;
                full[c == 1 || (c == 2 && !is_right)] = (uint8_t)level;
            }
            renew_odds(run, there, there->odds & TAKEN);
        }
    }
}

static int64_t sphere_size(csg_gasket gasket, uint32_t radius)
{
    if (radius == 0) {
        return 1;
    }
    return (int64_t)gasket.sides * ((1 << csg_lowest_bit(radius)) + 1)
           << (csg_bit_count(radius) - 1);
}

static void occupy(aggregate *run, point at, int32_t v)
{
    renew_odds(run, &run->sites[v], TAKEN);
    run->filled[at.i + at.j]++;
    while (run->radius < 1 << run->gasket.level &&
           run->filled[run->radius + 1] == sphere_size(run->gasket, (uint32_t)(run->radius + 1))) {
        run->radius++;
    }
    if (v != 0) {
        fill_part(run, at, csg_lowest_bit(at.i | at.j) + 1);
    }
}

/* A walk from the origin leaves a full ball through a vertex with i & j == 0. The ball's symmetries
 * permute those, so each is as likely as any other to be met first. */
CSG_INLINE point skip_full_ball(const aggregate *run, csg_bits *bits)
{
    uint32_t radius = (uint32_t)run->radius;
    uint32_t draw = (uint32_t)csg_draw_bits(bits, 1 + csg_bit_length(radius));
    uint32_t i = draw >> 1 & radius;
    return (point){i, radius - i, (int)(draw & 1) & (run->gasket.sides - 1)};
}

/* The chance of the second cell, if its level is higher by `gap`, is part / whole. */
static void odds_of_second(int gap, int64_t *part, int64_t *whole)
{
    int64_t threes = csg_powers_of_3[abs(gap)], fives = 1;
    for (int k = 0; k < abs(gap); k++) {
        fives *= 5;
    }
    *part = gap > 0 ? threes : fives, *whole = threes + fives;
}

/* `draw` has the first bits of a uniform number. They nearly always decide. */
CSG_INLINE bool picks_second(site here, unsigned draw, csg_bits *bits)
{
    if ((draw | TAKEN) != here.odds) {
        return (draw | TAKEN) < here.odds;
    }
    int64_t part, whole;
    odds_of_second(here.full[1] - here.full[0], &part, &whole);
    return csg_draw_below(bits, whole) < (part << ODDS_BITS) % whole;
}

/* Release one particle. Returns where it settles, or -1 if it escapes or the job is cancelled. */
CSG_INLINE int32_t release(aggregate *run, point at, csg_bits *bits)
{
    /* By type, the four steps; type 0 is the origin. Both far corners use their last two. */
    static const int8_t steps[4][4][2] = {{{1, 0}, {0, 1}, {1, 0}, {0, 1}},
                                          {{1, 0}, {0, 1}, {0, -1}, {1, -1}},
                                          {{1, 0}, {0, 1}, {-1, 1}, {-1, 0}},
                                          {{-1, 1}, {-1, 0}, {0, -1}, {1, -1}}};
    for (int64_t jumps = 1;; jumps++) {
        if ((at.i | at.j) == 0 && run->radius > 0) {
            at = skip_full_ball(run, bits);
        }
        int32_t v = index_of(run, at);
        site here = run->sites[v];
        if (here.odds < TAKEN) {
            occupy(run, at, v);
            return csg_spend(run->job, 2 * jumps) ? v : -1;
        }
        unsigned type = 0, draw = (unsigned)csg_draw_bits(bits, 1 + ODDS_BITS);
        unsigned cell = picks_second(here, draw >> 1, bits);
        if (v == 0) {
            at.side = (int)cell & (run->gasket.sides - 1);
        } else {
            int low = csg_lowest_bit(at.i | at.j);
            type = type_of(at, low);
            if (low == run->gasket.level) {
                if (run->open) {
                    return -1;
                }
                cell = 1;
            }
        }
        /* Both jumps are worked out, so that neither waits for the choice. */
        const int8_t *first = steps[type][draw & 1], *second = steps[type][2 + (draw & 1)];
        uint32_t i = (uint32_t)first[0] << here.full[0], j = (uint32_t)first[1] << here.full[0];
        at.i += i ^ (-cell & (i ^ (uint32_t)second[0] << here.full[1]));
        at.j += j ^ (-cell & (j ^ (uint32_t)second[1] << here.full[1]));
        if (!csg_step(run->job, jumps)) {
            return -1;
        }
    }
}

static csg_status release_all(aggregate *run, const csg_sources *sources, int64_t total,
                              const csg_random *random, int32_t *arrival)
{
    csg_bits bits = {.source = *random};
    int32_t settled = 0;
    for (int64_t k = 0; k < sources->count; k++) {
        csg_vertex vertex = {0};
        csg_gasket_vertex(run->gasket, sources->vertices[k], &vertex);
        int side = vertex.i < 0;
        point source = {(uint32_t)(side ? -vertex.i - vertex.j : vertex.i), (uint32_t)vertex.j,
                        side};
        for (int64_t left = sources->amounts[k]; left > 0; left--) {
            int32_t v = release(run, source, &bits);
            if (v < 0) {
                return csg_is_cancelled(run->job) ? CSG_ERR_CANCELLED : CSG_ERR_ESCAPED;
            }
            arrival[v] = settled++;
            run->job->fraction = (double)settled / (double)total;
        }
    }
    return CSG_OK;
}

csg_status csg_idla(csg_gasket gasket, bool open, const csg_sources *sources,
                    const csg_random *random, int32_t *arrival, csg_job *job)
{
    int64_t size = csg_gasket_size(gasket), total = csg_count_particles(sources, size);
    if (!csg_fits_arrays(gasket) || total < 0) {
        return CSG_ERR_ARGUMENT;
    }
    if (total > size) {
        return open ? CSG_ERR_ESCAPED : CSG_ERR_ENDLESS;
    }
    int64_t width = (INT64_C(1) << gasket.level) + 1;
    int32_t *tables = csg_allocate(3 * width, sizeof *tables);
    aggregate run = {gasket, open, csg_allocate(size, sizeof(site)), .radius = -1, .job = job};
    csg_status status = CSG_ERR_MEMORY;
    if (tables != NULL && run.sites != NULL) {
        run.by_i = tables, run.by_j = tables + width, run.filled = tables + 2 * width;
        tabulate_indices(&run);
        for (int gap = -CSG_MAX_LEVEL; gap <= CSG_MAX_LEVEL; gap++) {
            int64_t part, whole;
            odds_of_second(gap, &part, &whole);
            run.odds[CSG_MAX_LEVEL + gap] = (uint8_t)((part << ODDS_BITS) / whole);
        }
        memset(arrival, -1, (size_t)size * sizeof *arrival);
        status = release_all(&run, sources, total, random, arrival);
    }
    free(tables);
    free(run.sites);
    return status;
}
