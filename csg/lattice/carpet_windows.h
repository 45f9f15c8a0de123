/* Jumps of IDLA's walkers across the full parts of the carpet, where each vertex is occupied.
 *
 * The carpet is divided into squares of 3^k sites a side. Each is a "cell" of level k, which is a
 * small carpet, or else it lies in a hole. A "window" is the 2 × 2 squares around one corner, and
 * its "cross" is its two middle rows and columns. Once its cells are full, a walker on the cross
 * may jump to where it would first reach the window's outermost sites. Those are on the crosses of
 * other windows, so if those are full too, the next jump is as long.
 *
 *     -----------------+-----------------
 *     . . . . o o o o o|x x x x x . . . .      The lower half of a window of level 2. Jumps start
 *     .   . .   . .   o|o   . .   . .   .      at the sites o and x, which are at least as near to
 *     . . . . . . . . o|o . . . . . . . .      this corner as to any other. A reflection or a
 *     . . .       . . o|o . .       . . .      rotation, called a "view", takes each of them to
 *     .   .       .   o|o   .       .   .      one of the sites x, which are the "arm".
 *     . . .       . . .|. . .       . . .
 *     . . . . . . . . .|. . . . . . . . .
 *     .   . .   . .   .|.   . .   . .   .
 *     . . . . . . . . .|. . . . . . . . .
 *
 * So the law of a jump depends only on the level, on the site of the arm, and on the window's
 * "kind", which tells which of the other three squares are cells in that view. */
#ifndef CSG_CARPET_WINDOWS_H
#define CSG_CARPET_WINDOWS_H

#include "exits.h"

enum {
    CSG_WINDOW_LEVELS = 4, /* they count from 1 */
    CSG_WINDOW_VIEWS = 8,
    CSG_WINDOW_KINDS = 8,
    CSG_WINDOW_LAWS = CSG_WINDOW_KINDS * (2 + 5 + 14 + 41), /* with the arm of each level */
    CSG_WINDOW_WIDTH = 512 /* of the table that exits are given in: over twice any window's side */
};

/* What a walker does at a site. A jump is CSG_JUMP + CSG_WINDOW_VIEWS * its law + its view. The
 * laws are numbered by level, then by kind, and then along the arm. CSG_SETTLE is 0, as in zeroed
 * memory, and CSG_JUMP is such that a jump's view is its remainder. */
enum { CSG_SETTLE, CSG_STEP, CSG_JUMP = CSG_WINDOW_VIEWS };

/* The differences of places for one site along the arm, and for one site away from it. */
typedef struct {
    int32_t along, across;
} csg_window_view;

typedef struct {
    const csg_lattice *lattice;
    uint16_t *moves; /* for each place */
    int levels;      /* that are in use */
    csg_window_view views[CSG_WINDOW_VIEWS];
    /* For each square of a level: how many of its 8 smaller cells, or sites, are full. */
    uint8_t *full_parts[CSG_WINDOW_LEVELS + 1];
    csg_exit_law laws[CSG_WINDOW_LAWS]; /* with no choices until a walker needs them */
} csg_windows;

/* The carpet's table must have 3^n sites a side, in a margin of absent ones. At first no site is
 * full and no level is in use. `windows` needs closing even after a failure. */
csg_status csg_open_windows(csg_windows *windows, const csg_lattice *carpet);
void csg_close_windows(csg_windows *windows);

/* Note that a vertex is full, once for each, and allow the jumps that this makes possible. */
void csg_fill_carpet_site(csg_windows *windows, int32_t place);

/* Allow the jumps of the next level, from now on. A level's laws take some 30 times as long to find
 * as the last one's, so the caller decides when they are worth it. */
csg_status csg_use_next_level(csg_windows *windows, csg_job *job);

/* Find a law that has no choices yet. */
csg_status csg_tabulate_window(csg_windows *windows, int law, csg_job *job);

static inline int csg_law_of_jump(unsigned move)
{
    return (int)((move - CSG_JUMP) / CSG_WINDOW_VIEWS);
}

/* A jump as a difference of places, from 64 uniform bits. Its law must have been tabulated. That
 * gives rows * WIDTH + columns from the walker's start, in view 0. Either may be negative, so they
 * are told apart from the middle of a table of that width. */
static inline int32_t csg_draw_jump(const csg_windows *windows, unsigned move, uint64_t draw)
{
    enum { WIDTH = CSG_WINDOW_WIDTH, MIDDLE = WIDTH / 2 };
    const csg_window_view view = windows->views[move % CSG_WINDOW_VIEWS];
    const int32_t offset = csg_draw_exit(&windows->laws[csg_law_of_jump(move)], draw);
    const uint32_t place = (uint32_t)(MIDDLE * WIDTH + MIDDLE + offset);
    const int32_t row = (int32_t)(place / WIDTH), column = (int32_t)(place % WIDTH);
    return (row - MIDDLE) * view.across + (column - MIDDLE) * view.along;
}

#endif
