/* A sandpile stored on the cell tree, where a wave of topplings costs its boundary, not its area.
 *
 * A cell is settled when its interior is stable, its corners acting as sinks. In recurrent mode a
 * settled cell also passes the burning test, for which vertices may be untoppled. */
#ifndef CSG_WAVES_H
#define CSG_WAVES_H

#include "../engine.h"
#include "../poisson.h"
#include "wave_tables.h"

/* In `marks`, which record an avalanche: the low three bits are the midpoints that toppled. */
enum { CSG_MARK_WHOLE = 8, CSG_MARK_VISITED = 16 };

typedef struct {
    uint8_t state, marks;
} csg_leaf;

/* A cell of level 2 or more. Its descendants follow it in memory. */
typedef struct {
    csg_response response;
    csg_heights heights;
    bool settled; /* if not, the other fields mean nothing */
    uint8_t marks;
    csg_leaf leaves[3]; /* the children, at level 2 */
} csg_node;

static inline int64_t csg_node_count(int level)
{
    return csg_powers_of_3[level - 1] >> 1;
}

static inline csg_node *csg_child_node(csg_node *node, int level, int c)
{
    return node + 1 + c * csg_node_count(level - 1);
}

/* The topplings of one avalanche. */
typedef struct {
    int64_t size, waves;
    const uint8_t *path[CSG_MAX_LEVEL + 1]; /* by level, the marks of the cell that has the site */
    uint8_t site[CSG_MAX_LEVEL + 1];        /* by level, the site as a set of midpoints */
} csg_tally;

/* A cell that a wave passes through. */
typedef struct {
    int32_t offset; /* of its node, from the node where the wave began */
    uint16_t level, trigger;
} csg_visit;

/* A wave that begins at a node lists its visits from the same place in `visits` on. So waves in
 * different cells may run at once. */
typedef struct {
    csg_node *nodes;
    csg_visit *visits; /* one more than there are nodes */
} csg_tree;

/* One thread's means of working on a tree. */
typedef struct {
    const csg_rules *rules;
    csg_tree tree;
    bool recurrent;
    double share;    /* the progress that a settled node stands for */
    double patience; /* as in csg_effort */
    int64_t visits;
    csg_tally *tally; /* or NULL */
    csg_job *job;
} csg_worker;

/* Topple the corners in `triggers` of `count` settled cells of one level. */
void csg_wave(csg_worker *worker, int count, csg_node *const nodes[], int level,
              const uint8_t triggers[]);

/* Settle a cell whose children are settled and whose midpoints, except the set `sinks`, hold
 * `heights`. Add what its corners get to `absorbed`. A leaf always succeeds. A node that runs out
 * of patience or is cancelled stays unsettled, with its midpoints' chips in `heights`, and their
 * topplings less their untopplings in `net`. */
void csg_settle_leaf(csg_worker *worker, csg_leaf *leaf, int64_t heights[3], unsigned sinks,
                     int64_t absorbed[3]);
void csg_settle_node(csg_worker *worker, csg_node *node, int level, int64_t heights[3],
                     unsigned sinks, int64_t absorbed[3], int64_t net[3]);

static inline void csg_mark_path(csg_tally *tally, uint8_t *marks, int level, unsigned site)
{
    *marks |= CSG_MARK_VISITED;
    tally->path[level] = marks;
    tally->site[level] = (uint8_t)site;
}

#endif
