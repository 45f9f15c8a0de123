/* A whole board's sandpile on the cell tree: its cells, and the few vertices above them. */
#ifndef CSG_PILE_TREE_H
#define CSG_PILE_TREE_H

#include "../engine.h"
#include "waves.h"

/* The roots are cells of one level that cover the board, and the junctions are their corners. A
 * board below level 2 has its unit triangles as roots, and they have no node. */
enum { CSG_MAX_ROOTS = 2 * 9, CSG_MAX_JUNCTIONS = 2 * 15 - 1 };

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
        int leak;                           /* its edges to the outside sink */
        int root_count, root[2], corner[2]; /* it is this corner of these roots */
    } junctions[CSG_MAX_JUNCTIONS];
} csg_pile;

/* Each side is one root, unless `split` makes it nine on a large board. Threads can then share the
 * roots, and the largest errors are corrected once, and not on each of three levels. */
csg_status csg_pile_init(csg_pile *pile, const csg_board *board, bool split);
void csg_pile_free(csg_pile *pile);

/* Set the worker to this pile, take in `heights` and settle every cell that the worker's patience
 * allows, bottom up. Afterwards `heights` is current only at junctions and the midpoints of
 * unsettled cells. True if the whole board has settled. Chips that reach a sink are dropped.
 * Outside recurrent mode, no height may be negative. `trend` may be NULL. */
bool csg_pile_settle(csg_pile *pile, csg_worker *worker, int64_t *heights, int8_t *trend);

/* The last step of that: settle the junctions of a pile whose roots are settled. If `topplings` is
 * not NULL, add each junction's to it, less its untopplings. */
bool csg_pile_settle_junctions(csg_pile *pile, csg_worker *worker, int64_t *heights,
                               int64_t *topplings);

/* Bring all of `heights` up to date, with 0 at sinks. */
void csg_pile_unload(const csg_pile *pile, const csg_rules *rules, int64_t *heights, csg_job *job);

/* All of the above, as the kernel that csg_kernels describes. */
csg_status csg_gasket_settle(const csg_piece *piece, bool recurrent, csg_effort effort,
                             int64_t *heights, int8_t *trend, bool *done, csg_job *job);

#endif
