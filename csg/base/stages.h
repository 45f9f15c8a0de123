/* Counting a call as one part of a job's progress. */
#ifndef CSG_STAGES_H
#define CSG_STAGES_H

#include "jobs.h"

/* A job within a job. While its own fraction goes from 0 to 1, the outer one's goes from `from` to
 * `to`. A cancel reaches both. */
typedef struct {
    csg_job *outer;
    double from, to;
    csg_job inner;
} csg_stage;

csg_job *csg_open_stage(csg_stage *stage);

/* The job to give to a call that is this part of `job`. It lasts to the end of the block. */
#define CSG_STAGE(job, start, end)                                                                 \
    csg_open_stage(&(csg_stage){.outer = (job), .from = (start), .to = (end)})

/* Add to the `visits` of the outermost job, where tests and benchmarks read them. */
void csg_count_work(csg_job *job, int64_t visits);

#endif
