/* Status messages, allocation, polling, and the pool of threads that shares tasks out. */
#include "jobs.h"

enum { POLL_INTERVAL = 1 << 19, MAX_HELPERS = 31 };

const char *csg_status_message(csg_status status)
{
    switch (status) {
    case CSG_OK:
        return "success";
    case CSG_ERR_ARGUMENT:
        return "an argument is out of range";
    case CSG_ERR_MEMORY:
        return "out of memory";
    case CSG_ERR_OVERFLOW:
        return "a count of chips or firings would pass 2^61";
    case CSG_ERR_CANCELLED:
        return "cancelled";
    case CSG_ERR_ENDLESS:
        return "the chips never come to rest: there are too many for a graph without a sink";
    case CSG_ERR_ESCAPED:
        return "the chips do not fit in this piece of the space";
    }
    return "unknown status";
}

void *csg_allocate(int64_t count, size_t size)
{
    if (count < 0 || (uint64_t)count >= SIZE_MAX / size) {
        return NULL;
    }
    void *block = calloc(count == 0 ? 1 : (size_t)count, size);
    if (block != NULL) {
        csg_advise_huge_pages(block, (size_t)count * size);
    }
    return block;
}

bool csg_poll(csg_job *job)
{
    if (job->report != NULL && !job->cancelled) {
        job->cancelled = job->report(job->data, job->fraction) != 0;
    }
    job->countdown = csg_is_cancelled(job) ? 0 : POLL_INTERVAL;
    return !csg_is_cancelled(job);
}

csg_status csg_check_total(const int64_t *counts, int64_t size)
{
    uint64_t total = 0;
    for (int64_t v = 0; v < size; v++) {
        total += counts[v] < 0 ? 0 - (uint64_t)counts[v] : (uint64_t)counts[v];
        if (total > (uint64_t)CSG_MAX_COUNT) {
            return CSG_ERR_OVERFLOW;
        }
    }
    return CSG_OK;
}

typedef struct {
    csg_task *task;
    void *data;
    int count;
    bool plain;
    csg_counter next, stop;
} task_pool;

typedef struct {
    task_pool *pool;
    csg_thread thread;
    csg_counter done;
} pool_helper;

static void drain_pool(task_pool *pool, csg_job *job)
{
    while (!csg_is_cancelled(job)) {
        int index = csg_counter_add(&pool->next, 1);
        if (index >= pool->count) {
            return;
        }
        pool->task(pool->data, index, job);
    }
}

static int pool_is_stopped(void *pool, double fraction)
{
    (void)fraction;
    return csg_counter_read(&((task_pool *)pool)->stop);
}

static csg_thread_result help_pool(void *data)
{
    pool_helper *helper = data;
    task_pool *pool = helper->pool;
    drain_pool(pool, &(csg_job){.report = pool_is_stopped, .data = pool, .plain = pool->plain});
    (void)csg_counter_add(&helper->done, 1);
    return 0;
}

csg_status csg_share(csg_task *task, void *data, int count, csg_job *job)
{
    task_pool pool = {.task = task, .data = data, .count = count, .plain = job->plain};
    pool_helper helpers[MAX_HELPERS];
    int started = 0;
    for (; started + 1 < job->threads && started + 1 < count && started < MAX_HELPERS; started++) {
        pool_helper *helper = &helpers[started];
        *helper = (pool_helper){.pool = &pool};
        if (!csg_thread_start(&helper->thread, help_pool, helper)) {
            break;
        }
    }
    drain_pool(&pool, job);
    /* Only this thread may report, so it keeps polling while the helpers finish. */
    for (int k = 0; k < started; k++) {
        while (!csg_counter_read(&helpers[k].done) && csg_poll(job)) {
            csg_thread_wait_briefly(helpers[k].thread);
        }
    }
    (void)csg_counter_add(&pool.stop, 1);
    for (int k = 0; k < started; k++) {
        csg_thread_join(helpers[k].thread);
    }
    return csg_outcome(job);
}
