/* Sharing a pass over a large gasket among threads. The cells three levels below the top are its
 * parts. Each is a task, and the calling thread then does the few cells above them. */
#ifndef CSG_PARTS_H
#define CSG_PARTS_H

#include "cell_tree.h"

/* On this level a pass takes a few milliseconds, which starts to repay the threads. */
enum { CSG_LOWEST_PARTED_LEVEL = 11, CSG_MOST_PARTS = 2 * 27 };

typedef struct {
    int level; /* -1 if the pass is not shared, and there are none */
    int count;
    csg_cell cells[CSG_MOST_PARTS]; /* in the order in which a recursion meets them */
} csg_parts;

static inline void csg_list_parts(csg_gasket gasket, csg_parts *parts, csg_job *job)
{
    parts->level = -1;
    parts->count = 0;
    if (job->threads > 1 && gasket.level >= CSG_LOWEST_PARTED_LEVEL) {
        parts->level = gasket.level - 3;
        csg_tour tour = csg_tour_begin(gasket, parts->level, job);
        for (csg_cell cell; csg_tour_next(&tour, &cell);) {
            if (cell.level == parts->level) {
                parts->cells[parts->count++] = cell;
            }
        }
    }
}

#endif
