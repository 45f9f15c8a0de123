/* A finite piece of a lattice, with its sinks, as a table of sites in row-major order.
 *
 * A site's "place" is its index in the table. The table always has three axes. A plane has only
 * one entry along the first, and a line along the first two. */
#ifndef CSG_LATTICE_H
#define CSG_LATTICE_H

#include "../base/jobs.h"

/* Both kinds of sink take chips and give none back. They differ only when the lattice shrinks. */
typedef enum {
    CSG_ABSENT_SITE, /* no vertex, and no edge leads here */
    CSG_OPEN_SITE,   /* a vertex that can topple */
    CSG_SINK_SITE,   /* a vertex that is a sink */
    CSG_OUTER_SITE   /* no vertex, but edges lead here: a part of the outside sink */
} csg_site;

typedef enum {
    CSG_LINE_STEPS,       /* one forwards or backwards along the last axis */
    CSG_SQUARE_STEPS,     /* the same along either of the last two axes */
    CSG_TRIANGULAR_STEPS, /* those, and (1, -1) and (-1, 1) */
    CSG_CUBIC_STEPS       /* one forwards or backwards along any axis */
} csg_steps;

enum { CSG_MOST_STEPS = 6 };

typedef struct {
    int32_t at[3];
} csg_point;

/* Each site is joined to those one step away that are not absent. */
typedef struct {
    int32_t shape[3];
    csg_steps steps;
    bool periodic;  /* steps wrap around; otherwise no site on the table's margin is open */
    bool honeycomb; /* the steps are triangular, and each third site is absent */
    const uint8_t *sites;

    /* If it is centred, its symmetries keep `origin` in place, and so does shrinking it. Otherwise
     * they keep the middle of the table. */
    bool is_centred;
    csg_point origin;
    int scale; /* the factor by which it shrinks to a lattice that looks alike: 2, or 3 */
} csg_lattice;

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

/* The first axis that steps go along. */
static inline int csg_first_axis(csg_steps kind)
{
    return kind == CSG_LINE_STEPS ? 2 : kind == CSG_CUBIC_STEPS ? 0 : 1;
}

/* Write the steps of a lattice, and return their number. Each even one is followed by its
 * opposite. */
static inline int csg_list_steps(csg_steps kind, csg_point steps[CSG_MOST_STEPS])
{
    bool is_cubic = kind == CSG_CUBIC_STEPS;
    steps[0] = (csg_point){{0, 0, 1}};
    steps[1] = (csg_point){{0, 0, -1}};
    steps[2] = (csg_point){{0, 1, 0}};
    steps[3] = (csg_point){{0, -1, 0}};
    steps[4] = is_cubic ? (csg_point){{1, 0, 0}} : (csg_point){{0, 1, -1}};
    steps[5] = is_cubic ? (csg_point){{-1, 0, 0}} : (csg_point){{0, -1, 1}};
    return kind == CSG_LINE_STEPS ? 2 : kind == CSG_SQUARE_STEPS ? 4 : 6;
}

/* The most neighbours that a site has. */
static inline int csg_lattice_degree(const csg_lattice *lattice)
{
    csg_point steps[CSG_MOST_STEPS];
    return lattice->honeycomb ? 3 : csg_list_steps(lattice->steps, steps);
}

/* The place one step from that of a vertex. */
static inline int32_t csg_place_after(const csg_lattice *lattice, int32_t place, csg_point step)
{
    if (!lattice->periodic) {
        return place + csg_place_of(lattice->shape, step);
    }
    csg_point point = csg_point_at(lattice->shape, place);
    for (int axis = 0; axis < 3; axis++) {
        point.at[axis] += step.at[axis];
    }
    return csg_place_of(lattice->shape, csg_wrap_point(lattice->shape, point));
}

/* For a point so many rows and columns from a honeycomb's origin: 0 and 1 for the two kinds of
 * vertex, and 2 for the middle of a hexagon. */
static inline int csg_honeycomb_class(int32_t row, int32_t column)
{
    return ((row - column) % 3 + 3) % 3;
}

#endif
