/* Pieces of the carpet for the C tests, made by the definition. */
#ifndef CARPETS_H
#define CARPETS_H

#include "fixture.h"
#include "lattice/carpet_walks.h"

typedef struct {
    csg_lattice lattice;
    int32_t width, size; /* of the table */
    uint8_t *sites;
    int32_t *arrival;
} test_carpet;

static inline bool carpet_has(int32_t row, int32_t column)
{
    if (row == 0 && column == 0) {
        return true;
    }
    return !(row % 3 == 1 && column % 3 == 1) && carpet_has(row / 3, column / 3);
}

static inline int32_t place_in(const test_carpet *c, int32_t row, int32_t column)
{
    return (row + 1) * c->width + column + 1;
}

static inline test_carpet open_carpet(int32_t side, bool has_rim)
{
    test_carpet c = {.width = side + 2, .size = (side + 2) * (side + 2)};
    c.sites = zeros(c.size, 1);
    c.arrival = zeros(c.size, sizeof *c.arrival);
    for (int32_t row = 0; row < side; row++) {
        for (int32_t column = 0; column < side; column++) {
            const bool is_rim = has_rim && (row == side - 1 || column == side - 1);
            if (carpet_has(row, column)) {
                c.sites[place_in(&c, row, column)] = is_rim ? CSG_SINK_SITE : CSG_OPEN_SITE;
            }
        }
    }
    c.lattice =
        (csg_lattice){{1, c.width, c.width}, CSG_SQUARE_STEPS, .sites = c.sites, .scale = 3};
    return c;
}

static inline void close_carpet(test_carpet *c)
{
    free(c->sites), free(c->arrival);
}

/* So many walkers from the corner, and then so many from (6, 9). */
static inline csg_status grow_on_carpet(test_carpet *c, int64_t first, int64_t second,
                                        csg_carpet_prices prices, uint64_t seed, csg_job *job)
{
    const int64_t vertices[2] = {place_in(c, 0, 0), place_in(c, 6, 9)};
    const int64_t amounts[2] = {first, second};
    return csg_carpet_idla(&c->lattice, &(csg_sources){2, vertices, amounts}, prices,
                           &(csg_random){&seed, next_word}, c->arrival, job);
}

#endif
