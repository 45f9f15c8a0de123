/* Choosing the next waves of a batch, and running them down the tiers and back. */
#include "worker.h"

#include "lazy_tables.h"

enum { STEPS_A_VISIT = 8 }; /* for csg_spend */

int64_t csg_visits_needed(const csg_tier *tier, int64_t count)
{
    int64_t total = 1;
    for (; count > 0; tier++) {
        total += count;
        count *= tier->wiring->children;
    }
    return total;
}

CSG_INLINE unsigned fresh_flags(const csg_tier *tier, int32_t cell, unsigned trigger)
{
    if (tier->is_lazy) {
        csg_work_out_entry(tier, cell, trigger);
    }
    return csg_flags(tier->format, csg_entry(tier, cell, trigger));
}

/* Give each listed cell the trigger of its next wave. Drop those that need none, and return how
 * many are left. */
static int32_t choose_waves(const csg_tier *shared, bool recurrent, csg_visit *visits,
                            int32_t count)
{
    const csg_tier tier[2] = {shared[0], shared[1]}; /* a copy, which no store can change */
    const unsigned all_corners = (1u << tier->format.corners) - 1;
    int32_t kept = 0;
    for (int32_t k = 0; k < count; k++) {
        const int32_t cell = visits[k].cell;
        const unsigned burning = all_corners | csg_ground_of(tier, cell);
        bool is_stable, burns;
        if (tier->is_lazy) {
            is_stable = fresh_flags(shared, cell, 0) & CSG_QUIET;
            burns = !is_stable || !recurrent || fresh_flags(shared, cell, burning) & CSG_CALM;
        } else { /* without a branch that depends on the cell */
            is_stable = fresh_flags(tier, cell, 0) & CSG_QUIET;
            burns = !recurrent || fresh_flags(tier, cell, burning) & CSG_CALM;
        }
        visits[kept] = (csg_visit){cell, is_stable * burning}; /* or else the empty trigger */
        kept += !is_stable | !burns;
    }
    return kept;
}

/* Chips move on the way down, by the old tables. The tables are renewed on the way back up. */
static void run_waves(csg_worker *worker, const csg_tier *tier, const csg_batch *batch,
                      int32_t count)
{
    csg_visit *list[CSG_MAX_TIERS];
    list[0] = worker->visits;
    int32_t length[CSG_MAX_TIERS];
    csg_wave wave = {.totals = worker->totals};
    int depth = 0;
    for (; count > 0; depth++) {
        length[depth] = count;
        list[depth + 1] = list[depth] + count;
        wave.end = list[depth + 1];
        if (depth == 0) {
            tier->kernel->start(tier, batch, list[0], count, &wave);
        } else {
            tier[depth].kernel->pass(tier + depth, list[depth], count, &wave);
        }
        count = (int32_t)(wave.end - list[depth + 1]);
    }
    worker->visit_count += list[depth] - list[0];
    worker->totals = wave.totals;
    for (depth--; depth >= 0; depth--) {
        tier[depth].kernel->renew[tier[depth].filling](tier + depth, list[depth], length[depth]);
    }
}

bool csg_settle_batch(csg_worker *worker, const csg_tier *tier, const csg_batch *batch)
{
    csg_job *job = worker->job;
    const double limit = (double)worker->visit_count + worker->patience * batch->count;
    for (int32_t j = 0; j < batch->count; j++) {
        worker->visits[j].cell = batch->cell + j;
    }
    tier->kernel->renew[tier->filling](tier, worker->visits, batch->count);
    int32_t count = choose_waves(tier, worker->recurrent, worker->visits, batch->count);
    while (count > 0) {
        if ((double)worker->visit_count > limit || csg_is_cancelled(job)) {
            return false;
        }
        int64_t before = worker->visit_count;
        run_waves(worker, tier, batch, count);
        int64_t visits = worker->visit_count - before;
        job->fraction += worker->progress * (double)visits * (1 - job->fraction);
        csg_spend(job, STEPS_A_VISIT * tier->format.corners * visits);
        count = choose_waves(tier, worker->recurrent, worker->visits, count);
    }
    for (int32_t j = 0; j < batch->count; j++) {
        *csg_state(tier, batch->cell + j) |= CSG_SETTLED;
    }
    return true;
}
