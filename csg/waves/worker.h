/* Settling cells by waves: the one loop that every use of the wave tree runs.
 *
 * A cell is settled when its interior is stable, its corners acting as sinks. In a recurrent tree
 * it must also pass the burning test: when its corners and its sinks topple, all the rest does.
 *
 * A cell whose children are settled is settled by two kinds of wave.
 *
 *  1. While an inner vertex is unstable, the empty trigger sets off a wave. That topples.
 *  2. While the burning test fails, its wave is run. Toppling all but a set of vertices moves the
 *     same chips as untoppling that set, so this untopples the vertices that did not burn.
 *
 * Neither unsettles a child, which only ever sees chips come in at its corners. */
#ifndef CSG_WORKER_H
#define CSG_WORKER_H

#include "tree.h"

/* One thread's means of working on a tree. */
typedef struct {
    csg_visit *visits; /* the lists of a wave, one tier after another */
    csg_job *job;

    /* Settings. */
    bool recurrent;
    double patience; /* the visits that a batch may take, for each of its cells */
    double progress; /* what a visit adds to the job's fraction, of what is left */

    /* Totals. */
    int64_t visit_count;
    csg_wave_totals totals;
} csg_worker;

/* The length of `visits` that waves from up to `count` cells of a tier need. */
int64_t csg_visits_needed(const csg_tier *tier, int64_t count);

/* Settle a batch that has been loaded, and whose children are settled. Returns false if patience
 * runs out or the job is cancelled. No cell of the batch then counts as settled, and `visits`
 * starts with a wave that was still to come. */
bool csg_settle_batch(csg_worker *worker, const csg_tier *tier, const csg_batch *batch);

#endif
