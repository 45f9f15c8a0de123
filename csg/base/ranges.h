/* Sharing a flat loop over the vertices among threads. */
#ifndef CSG_RANGES_H
#define CSG_RANGES_H

#include "jobs.h"

/* The loop's body, for the indices from `first` up to but without `end`. */
typedef void csg_range_loop(void *data, int64_t first, int64_t end);

/* A range of 8-byte numbers is then one huge page, which only one thread has to fault in. */
enum { CSG_RANGE_LENGTH = 1 << 18 };

typedef struct {
    csg_range_loop *loop;
    void *data;
    int64_t size;
} csg_ranges;

static inline void csg_run_range(void *data, int index, csg_job *job)
{
    const csg_ranges *ranges = data;
    const int64_t first = (int64_t)index * CSG_RANGE_LENGTH, left = ranges->size - first;
    const int64_t length = left < CSG_RANGE_LENGTH ? left : CSG_RANGE_LENGTH;
    ranges->loop(ranges->data, first, first + length);
    csg_spend(job, length);
}

/* Run `loop` on ranges that cover the indices below `size`. */
static inline csg_status csg_share_loop(csg_range_loop *loop, void *data, int64_t size,
                                        csg_job *job)
{
    csg_ranges ranges = {loop, data, size};
    return csg_share(csg_run_range, &ranges,
                     (int)((size + CSG_RANGE_LENGTH - 1) / CSG_RANGE_LENGTH), job);
}

#endif
