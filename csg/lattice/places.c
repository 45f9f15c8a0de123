/* Listing a lattice's vertices, and linking them. */
#include "places.h"

static void list_line(int32_t radius, int32_t *places)
{
    *places++ = radius + 1;
    for (int32_t r = 1; r <= radius; r++) {
        *places++ = radius + 1 + r;
        *places++ = radius + 1 - r;
    }
}

static void list_rings(int32_t radius, int32_t *places, csg_job *job)
{
    const int32_t side = 2 * radius + 3, centre = side * side / 2;
    *places++ = centre;
    for (int32_t r = 1; r <= radius && csg_spend(job, 8 * r); r++) {
        for (int32_t k = 0, along = 1 - r; k < 2 * r; k++, along++) {
            places[k] = centre + r * side + along;
            places[2 * r + k] = centre + r - along * side;
            places[4 * r + k] = centre - r * side - along;
            places[6 * r + k] = centre - r + along * side;
        }
        places += 8 * r;
    }
}

static void list_carpet(int32_t level, int32_t *places, csg_job *job)
{
    int32_t side = 1, count = 1;
    for (int32_t k = 0; k < level; k++) {
        side *= 3;
    }
    places[0] = side + 3;
    for (int32_t width = 1; width < side; width *= 3) {
        const int32_t in_copy = count;
        for (int copy = 1; copy < 9 && csg_spend(job, in_copy); copy += copy == 3 ? 2 : 1) {
            const int32_t shift = width * (copy / 3 * (side + 2) + copy % 3);
            for (int32_t v = 0; v < in_copy; v++) {
                places[count++] = places[v] + shift;
            }
        }
    }
}

CSG_INLINE int32_t larger_of(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

/* The lowest level that has the point (h, i, j), or INT32_MAX. In a plane, h is 0. */
CSG_INLINE int32_t shell_of(csg_vertex_order order, int32_t h, int32_t i, int32_t j)
{
    if (order != CSG_HEXAGONAL_ORDER) {
        return larger_of(larger_of(abs(i), abs(j)), abs(order == CSG_CUBIC_ORDER ? h : i + j));
    }
    /* A vertex is a (1, 0) + b (-1, 1) + c (0, -1), where a + b + c is its class. */
    const int32_t sum = csg_honeycomb_class(i, j), b = (sum - i + j) / 3;
    return sum == 2 ? INT32_MAX : abs(i + b) + abs(b) + abs(b - j);
}

/* For each vertex in the order of places, add 1 to its shell's entry of `next`. Before that, unless
 * `places` is NULL, write its place at that entry. */
static void deal_into_shells(csg_vertex_order order, int32_t radius, int32_t *next, int32_t *places,
                             csg_job *job)
{
    const int32_t side = 2 * radius + 3, depth = order == CSG_CUBIC_ORDER ? radius : 0;
    const int32_t centre = (order == CSG_CUBIC_ORDER ? side * side * side : side * side) / 2;
    for (int32_t h = -depth; h <= depth; h++) {
        for (int32_t i = -radius; i <= radius && csg_spend(job, side); i++) {
            for (int32_t j = -radius; j <= radius; j++) {
                const int32_t shell = shell_of(order, h, i, j);
                if (shell <= radius) {
                    if (places != NULL) {
                        places[next[shell]] = centre + (h * side + i) * side + j;
                    }
                    next[shell]++;
                }
            }
        }
    }
}

csg_status csg_list_places(csg_vertex_order order, int32_t level, int32_t *places, csg_job *job)
{
    if (order == CSG_LINE_ORDER) {
        list_line(level, places);
    } else if (order == CSG_SQUARE_ORDER) {
        list_rings(level, places, job);
    } else if (order == CSG_CARPET_ORDER) {
        list_carpet(level, places, job);
    } else { /* a counting sort */
        int32_t *starts = csg_allocate((int64_t)level + 2, sizeof *starts);
        if (starts == NULL) {
            return CSG_ERR_MEMORY;
        }
        deal_into_shells(order, level, starts + 1, NULL, job);
        for (int32_t shell = 0; shell < level; shell++) {
            starts[shell + 1] += starts[shell];
        }
        if (!csg_is_cancelled(job)) {
            deal_into_shells(order, level, starts, places, job);
        }
        free(starts);
    }
    return csg_outcome(job);
}

csg_status csg_link_places(const csg_lattice *given, const int32_t *places, int32_t count,
                           const csg_point *steps, int step_count, int32_t *offsets,
                           int32_t *targets, csg_job *job)
{
    const csg_lattice lattice = *given; /* a copy, which the stores below cannot change */
    int32_t *numbers = csg_allocate(csg_table_size(lattice.shape), sizeof *numbers); /* from 1 */
    if (numbers == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int32_t v = 0; v < count && csg_step(job, v); v++) {
        numbers[places[v]] = v + 1;
    }
    int32_t ends = offsets[0] = 0;
    for (int32_t v = 0; v < count && csg_spend(job, step_count); v++) {
        for (int k = 0; k < step_count; k++) {
            const int32_t place = csg_place_after(&lattice, places[v], steps[k]);
            if (numbers[place] > 0) {
                targets[ends++] = numbers[place] - 1;
            } else if (lattice.sites != NULL && lattice.sites[place] == CSG_OUTER_SITE) {
                targets[ends++] = count;
            }
        }
        offsets[v + 1] = ends;
    }
    free(numbers);
    return csg_outcome(job);
}

enum { MOST_TWOS = 20, EVEN_RANKS = 4 * (MOST_TWOS + 1) };

static uint8_t even_rank(const csg_lattice *lattice, csg_point origin, int32_t place)
{
    const csg_point point = csg_point_at(lattice->shape, place);
    uint32_t any = 1 << MOST_TWOS, coordinates[3];
    for (int axis = 0; axis < 3; axis++) {
        coordinates[axis] = (uint32_t)(point.at[axis] - origin.at[axis]);
        any |= coordinates[axis];
    }
    const int twos = csg_lowest_bit(any);
    uint32_t odd = 0;
    for (int axis = 0; axis < 3; axis++) {
        odd += coordinates[axis] >> twos & 1;
    }
    return (uint8_t)(4 * twos + odd);
}

csg_status csg_spread_evenly(const csg_lattice *lattice, const int32_t *places, int32_t count,
                             int32_t *order, csg_job *job)
{
    uint8_t *ranks = csg_allocate(count, 1);
    if (ranks == NULL) {
        return CSG_ERR_MEMORY;
    }
    const csg_point origin = csg_point_at(lattice->shape, places[0]);
    int32_t starts[EVEN_RANKS + 1] = {0}; /* of a counting sort */
    for (int32_t v = 0; v < count && csg_step(job, v); v++) {
        ranks[v] = even_rank(lattice, origin, places[v]);
        starts[ranks[v] + 1]++;
    }
    for (int rank = 0; rank < EVEN_RANKS; rank++) {
        starts[rank + 1] += starts[rank];
    }
    for (int32_t v = 0; v < count && !csg_is_cancelled(job) && csg_step(job, v); v++) {
        order[starts[ranks[v]]++] = v;
    }
    free(ranks);
    return csg_outcome(job);
}
