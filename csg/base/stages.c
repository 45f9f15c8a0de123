/* A stage passes its reports on to the job around it. */
#include "stages.h"

static int report_outwards(void *data, double fraction)
{
    const csg_stage *stage = data;
    stage->outer->fraction = stage->from + fraction * (stage->to - stage->from);
    return !csg_poll(stage->outer);
}

csg_job *csg_open_stage(csg_stage *stage)
{
    csg_job *outer = stage->outer;
    if (outer->report == NULL) { /* nobody watches, and nothing can cancel */
        return outer;
    }
    stage->inner = (csg_job){.report = report_outwards,
                             .data = stage,
                             .threads = outer->threads,
                             .plain = outer->plain,
                             .cancelled = outer->cancelled};
    return &stage->inner;
}

void csg_count_work(csg_job *job, int64_t visits)
{
    while (job->report == report_outwards) {
        job = ((csg_stage *)job->data)->outer;
    }
    job->visits += visits;
}
