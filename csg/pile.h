/* A whole board's sandpile on the cell tree: its cells, and the few vertices above them. */
#ifndef CSG_PILE_H
#define CSG_PILE_H

#include "waves.h"

/* Each side is one root cell, unless the gasket is below level 2. Then the roots are its unit
 * triangles, which have no node, and every vertex is a junction. */
enum { CSG_MAX_ROOTS = 6, CSG_MAX_JUNCTIONS = 11 };

typedef struct {
    const csg_board *board;
    csg_tree tree;
    int root_count, junction_count;
    struct {
        csg_cell cell;
        csg_node *node;
        int junction[3];
    } roots[CSG_MAX_ROOTS];
    struct {
        int32_t vertex;
        int degree, leak; /* all its edges, and those to the outside sink */
    } junctions[CSG_MAX_JUNCTIONS];
} csg_pile;

csg_status csg_pile_init(csg_pile *pile, const csg_board *board);
void csg_pile_free(csg_pile *pile);

/* Set the worker to this pile, take in `heights` and settle every cell that the worker's effort
 * allows, bottom up. Afterwards `heights` is current only at junctions and the midpoints of
 * unsettled cells. True if the whole board has settled. Chips that reach a sink are dropped.
 * Outside recurrent mode, no height may be negative. */
bool csg_pile_settle(csg_pile *pile, csg_worker *worker, int64_t *heights);

/* The last step of that: settle the junctions of a pile whose roots are settled. If `topplings` is
 * not NULL, add each junction's to it. */
bool csg_pile_settle_junctions(csg_pile *pile, csg_worker *worker, int64_t *heights,
                               int64_t *topplings);

/* Bring all of `heights` up to date, with 0 at sinks. If `measured` is not NULL, copy the
 * heights in settled cells to it, and put `otherwise` elsewhere. */
void csg_pile_unload(const csg_pile *pile, const csg_rules *rules, int64_t *heights,
                     double *measured, double otherwise, csg_job *job);

#endif
