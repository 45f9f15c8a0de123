/* Inside a job: allocating, checking counts, polling for a cancel and sharing tasks out. */
#ifndef CSG_JOBS_H
#define CSG_JOBS_H

#include <stdlib.h>

#include "csg/job.h"
#include "platform.h"

/* Return from the calling function if `call` fails. The caller of that function cleans up. */
#define CSG_TRY(call)                                                                              \
    do {                                                                                           \
        csg_status tried = (call);                                                                 \
        if (tried != CSG_OK) {                                                                     \
            return tried;                                                                          \
        }                                                                                          \
    } while (0)

/* An invariant. The C tests define CSG_CHECK_INVARIANTS; other builds do not evaluate it. */
#ifdef CSG_CHECK_INVARIANTS
#include <assert.h>
#define CSG_ASSERT(condition) assert(condition)
#else
#define CSG_ASSERT(condition) ((void)sizeof(condition))
#endif

/* `count` zeroed items, for free(), or NULL. */
void *csg_allocate(int64_t count, size_t size);

/* Only a job that reports can be cancelled. Any other may have garbage in its private fields, as
 * Cython's `csg_job(NULL, NULL, 1, False)` leaves it. */
static inline bool csg_is_cancelled(const csg_job *job)
{
    return job->cancelled && job->report != NULL;
}

/* Report progress now. False once the job is cancelled. */
bool csg_poll(csg_job *job);

/* Account for `work` steps of a few nanoseconds each. False once the job is cancelled. */
static inline bool csg_spend(csg_job *job, int64_t work)
{
    job->countdown -= work;
    return job->countdown > 0 || csg_poll(job);
}

/* The same for step `step` of a flat loop, at less cost. */
static inline bool csg_step(csg_job *job, int64_t step)
{
    enum { BATCH = 4096 };
    return step % BATCH != 0 || csg_spend(job, BATCH);
}

static inline csg_status csg_outcome(const csg_job *job)
{
    return csg_is_cancelled(job) ? CSG_ERR_CANCELLED : CSG_OK;
}

/* Fail unless the sizes of `counts` add up to at most CSG_MAX_COUNT. Then no way of moving the
 * chips can overflow a height. */
csg_status csg_check_total(const int64_t *counts, int64_t size);

/* Run task(data, index, its job) for each index below `count`, on up to job->threads threads. */
typedef void csg_task(void *data, int index, csg_job *job);
csg_status csg_share(csg_task *task, void *data, int count, csg_job *job);

#endif
