/* Shrinking a graph so that a random spanning tree of what is left gives one of the whole.
 *
 * A **circuit** is a graph whose edges, the **wires**, have conductances. Its random tree has a
 * chance in proportion to the product of them. Two changes make it smaller:
 *
 * - Two parallel wires become one, with the sum of their conductances. A tree has at most one of
 *   them, so which one that would be is drawn at once, and the other is removed.
 * - A vertex with up to three neighbours is a **star**, and its merged wires are its **spokes**. It
 *   is replaced by a **mesh**: for each two spokes a and b, a wire between their far ends, of
 *   conductance ab/s, where s is the sum over all spokes. A tree that has a wire of the mesh gets
 *   its two spokes instead. A tree that has none gets one spoke, drawn by conductance.
 *
 * With one spoke, that takes off a leaf. With two, it turns a chain into one wire. It keeps the law
 * because, whichever far ends a tree joins, the star weighs s times as much as the mesh:
 *
 *     joined    star             mesh
 *     none      a + b + c = s    1
 *     two       ab               ab/s
 *     three     abc              any two wires: abc(a + b + c)/s^2
 *
 * A mesh on four ends could join them in two pairs, which no star can.
 *
 * Conductances are rounded as doubles, and so are the chances. One may even underflow to 0, as on a
 * long wheel, and then counts as removed. That cuts nothing apart: the changes keep resistances, so
 * every cut conducts at least 1/size.
 */
#ifndef CSG_STAR_MESH_H
#define CSG_STAR_MESH_H

#include "wilson.h"

enum { CSG_MOST_SPOKES = 3 };

typedef struct {
    int32_t ends[2];    /* two different vertices */
    int32_t next[2];    /* the next wire in the list of each end, or -1 */
    double conductance; /* 0 once it is removed; it may then linger in the lists */
} csg_wire;

typedef struct {
    int32_t count;
    int32_t spokes[CSG_MOST_SPOKES]; /* the first is for a tree that has no wire of the mesh */
} csg_star;

typedef struct {
    int32_t size, wire_count, star_count;
    int32_t *first;   /* per vertex: the first wire in its list, or -1 */
    csg_wire *wires;  /* those of the caller, and then each star's mesh in turn */
    csg_star *stars;  /* in the order of their removal */
    uint8_t *in_tree; /* per wire */
} csg_circuit;

/* A circuit with no wire yet, and room for `wires` of them. Close it even if this fails. */
csg_status csg_circuit_open(csg_circuit *circuit, int32_t size, int32_t wires);
void csg_circuit_close(csg_circuit *circuit);
void csg_add_wire(csg_circuit *circuit, int32_t a, int32_t b, double conductance);

/* Replace stars by meshes until there is none. That takes linear time. */
csg_status csg_remove_stars(csg_circuit *circuit, csg_bits *bits, csg_job *job);

/* `in_tree` marks a spanning tree of what is left. Extend it to the caller's own wires. Only
 * `in_tree` is of use afterwards. */
csg_status csg_restore_stars(csg_circuit *circuit, csg_job *job);

static inline int32_t csg_far_end(const csg_wire *wire, int32_t v)
{
    return wire->ends[wire->ends[0] == v];
}

/* The wire of `v` that follows `w`, or its first if `w` is -1. After the last comes -1. */
static inline int32_t csg_wire_after(const csg_circuit *circuit, int32_t v, int32_t w)
{
    const csg_wire *wires = circuit->wires;
    do {
        w = w < 0 ? circuit->first[v] : wires[w].next[wires[w].ends[1] == v];
    } while (w >= 0 && wires[w].conductance == 0);
    return w;
}

#endif
