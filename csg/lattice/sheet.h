/* A piece of a lattice as a table of sites in row-major order.
 *
 * A site's "place" is its index in the table. A plane is stored as a table of three dimensions
 * whose first side is 1. */
#ifndef CSG_SHEET_H
#define CSG_SHEET_H

#include "csg/idla.h"

/* An absent site is no vertex. A sink takes chips and gives none back. */
typedef enum { CSG_ABSENT_SITE, CSG_OPEN_SITE, CSG_SINK_SITE } csg_site;

typedef enum {
    CSG_SQUARE_STEPS,     /* one forwards or backwards along either of the last two axes */
    CSG_TRIANGULAR_STEPS, /* those, and (1, -1) and (-1, 1) */
    CSG_CUBIC_STEPS       /* one forwards or backwards along any axis */
} csg_steps;

enum { CSG_MOST_STEPS = 6 };

/* Each site is joined to those one step away that are not absent. */
typedef struct {
    int32_t shape[3];
    csg_steps steps;
    bool periodic; /* steps wrap around; otherwise no site on the table's margin is open */
    const uint8_t *sites;
} csg_sheet;

typedef struct {
    int32_t at[3];
} csg_point;

static inline int64_t csg_table_size(const int32_t shape[3])
{
    return (int64_t)shape[0] * shape[1] * shape[2];
}

static inline int32_t csg_place_of(const int32_t shape[3], csg_point point)
{
    return (point.at[0] * shape[1] + point.at[1]) * shape[2] + point.at[2];
}

static inline csg_point csg_point_at(const int32_t shape[3], int32_t place)
{
    int32_t row = place / shape[2];
    return (csg_point){{row / shape[1], row % shape[1], place % shape[2]}};
}

/* Move to the next place. */
static inline void csg_advance_point(const int32_t shape[3], csg_point *point)
{
    if (++point->at[2] == shape[2]) {
        point->at[2] = 0;
        if (++point->at[1] == shape[1]) {
            point->at[1] = 0;
            point->at[0]++;
        }
    }
}

/* The point of a torus for one that lies outside its table by less than a side. */
static inline csg_point csg_wrap_point(const int32_t shape[3], csg_point point)
{
    for (int axis = 0; axis < 3; axis++) {
        if (point.at[axis] < 0) {
            point.at[axis] += shape[axis];
        } else if (point.at[axis] >= shape[axis]) {
            point.at[axis] -= shape[axis];
        }
    }
    return point;
}

/* Write the steps of a lattice, and return their number. */
static inline int csg_list_steps(csg_steps kind, csg_point steps[CSG_MOST_STEPS])
{
    bool is_cubic = kind == CSG_CUBIC_STEPS;
    steps[0] = (csg_point){{0, 0, 1}};
    steps[1] = (csg_point){{0, 0, -1}};
    steps[2] = (csg_point){{0, 1, 0}};
    steps[3] = (csg_point){{0, -1, 0}};
    steps[4] = is_cubic ? (csg_point){{1, 0, 0}} : (csg_point){{0, 1, -1}};
    steps[5] = is_cubic ? (csg_point){{-1, 0, 0}} : (csg_point){{0, -1, 1}};
    return kind == CSG_SQUARE_STEPS ? 4 : 6;
}

/* As csg_idla_direct without the odometer, and with places for vertices. The sinks are the rim.
 *
 * `origin` is a point, which a larger piece of the same lattice must give for the same vertex. If
 * `honeycomb`, the sites whose row less column, from there, is 2 modulo 3 are absent. A periodic
 * sheet differs here from elsewhere: it has a margin, whose sites stand for those of the far side,
 * and are marked as sinks. */
csg_status csg_sheet_idla(const csg_sheet *sheet, const int32_t origin[3], bool honeycomb,
                          const csg_sources *sources, const csg_random *random, int32_t *arrival,
                          csg_job *job);

#endif
