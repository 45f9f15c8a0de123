/* Reading the rotors of a cell of level 1 from the stacks and an odometer. rotor_states.h has the
 * terms. */
#ifndef CSG_ROTOR_READING_H
#define CSG_ROTOR_READING_H

#include "../graph/breadth_first.h"
#include "cell_tree.h"

/* What a cell tells its parent about each of its corners. */
typedef struct {
    int64_t gains[3];    /* the chips that it has got from within the cell, less those sent there */
    uint8_t patterns[3]; /* as in rotor_states.h: which of its next four chips enter the cell */
    uint8_t unit_bits;   /* only of a unit */
} corner_news;

typedef struct {
    int32_t vertex;
    const int32_t *stack; /* four entries */
    int64_t turns;        /* that it has made */
    unsigned next_slot;   /* of the stack */
} rotor_view;

CSG_INLINE rotor_view view_rotor(const csg_graph *stacks, const int64_t *odometer, int32_t v)
{
    CSG_ASSERT(csg_degree(stacks, v) == 4 && odometer[v] >= 0);
    return (rotor_view){v, stacks->targets + stacks->offsets[v], odometer[v] >> 2, odometer[v] & 3};
}

/* An outer corner may have degree 2. It then gets `padded` as a stack, whose last two slots serve
 * nothing and are skipped. Its unit comes out right, but its pattern does not. */
CSG_INLINE rotor_view view_corner(const csg_graph *stacks, const int64_t *odometer, int32_t v,
                                  int32_t padded[4])
{
    if (!CSG_RARELY(csg_degree(stacks, v) == 2)) {
        return view_rotor(stacks, odometer, v);
    }
    memcpy(padded, stacks->targets + stacks->offsets[v], 2 * sizeof *padded);
    padded[2] = padded[3] = -1;
    return (rotor_view){v, padded, odometer[v] >> 1, odometer[v] & 1};
}

/* What a rotor has done for one neighbour. */
typedef struct {
    int64_t sent;  /* chips so far */
    unsigned wait; /* how many chips it will send elsewhere before the next one */
} rotor_edge;

CSG_INLINE rotor_edge read_edge(const rotor_view *from, int32_t to)
{
    const unsigned slot =
        (from->stack[1] == to) + 2 * (from->stack[2] == to) + 3 * (from->stack[3] == to);
    CSG_ASSERT(from->stack[slot] == to);
    return (rotor_edge){from->turns + (slot < from->next_slot), (slot - from->next_slot) & 3};
}

CSG_INLINE void read_unit(const rotor_view *const corners[3], corner_news *news)
{
    *news = (corner_news){.unit_bits = 0};
    CSG_UNROLL_FULLY
    for (int c = 0; c < 3; c++) {
        const int next = (c + 1) % 3, other = (c + 2) % 3;
        const rotor_edge to_next = read_edge(corners[c], corners[next]->vertex);
        const rotor_edge to_other = read_edge(corners[c], corners[other]->vertex);
        news->gains[c] -= to_next.sent + to_other.sent;
        news->gains[next] += to_next.sent;
        news->gains[other] += to_other.sent;
        news->patterns[c] = (uint8_t)(1u << to_next.wait | 1u << to_other.wait);
        news->unit_bits |= (uint8_t)((to_next.wait < to_other.wait) << c);
    }
}

/* Read the three units of a cell of level 1. If none of its vertices has fired, they are all idle,
 * and their rotors do not matter. */
CSG_INLINE void read_units(const csg_graph *stacks, const int64_t *odometer, const csg_cell *leaf,
                           corner_news units[3])
{
    const int32_t first = leaf->first, stride = leaf->stride;
    const int32_t midpoints[3] = {first + 2 * stride, first + stride, first};
    int64_t any_firings = 0;
    for (int k = 0; k < 3; k++) {
        any_firings |= odometer[leaf->corner[k]] | odometer[midpoints[k]];
    }
    if (any_firings == 0) {
        memset(units, 0, 3 * sizeof *units);
        return;
    }
    rotor_view at_corner[3], at_midpoint[3];
    int32_t padded[3][4];
    CSG_UNROLL_FULLY
    for (int k = 0; k < 3; k++) {
        at_corner[k] = view_corner(stacks, odometer, leaf->corner[k], padded[k]);
        at_midpoint[k] = view_rotor(stacks, odometer, midpoints[k]);
    }
    CSG_UNROLL_FULLY
    for (int c = 0; c < 3; c++) {
        const rotor_view *corners[3];
        CSG_UNROLL_FULLY
        for (int d = 0; d < 3; d++) {
            corners[d] = d == c ? &at_corner[c] : &at_midpoint[3 - c - d];
        }
        read_unit(corners, &units[c]);
    }
}

#endif
