/* The obstacle problem by Poisson solves on a growing domain. */
#include "obstacle.h"

typedef struct {
    int64_t solved;  /* the size of the domain that was solved on */
    int64_t changed; /* the vertices that have since joined or left it */
} domain_counts;

static domain_counts correct_domain(const csg_obstacle *problem, bool may_shrink, csg_job *job)
{
    const csg_obstacle own = *problem; /* a copy, which the stores below cannot change */
    domain_counts counts = {0, 0};
    for (int64_t v = 0; v < own.size && csg_step(job, v); v++) {
        bool is_wrong;
        if (own.idle[v]) {
            is_wrong = own.surplus[v] > own.tolerance && !own.sink[v];
        } else {
            is_wrong = may_shrink && own.potential[v] <= own.tolerance;
            counts.solved++;
        }
        if (is_wrong) {
            own.idle[v] = !own.idle[v];
            counts.changed++;
        }
    }
    return counts;
}

csg_status csg_solve_obstacle(const csg_obstacle *problem, csg_job *job)
{
    for (int64_t v = 0; v < problem->size; v++) {
        problem->idle[v] |= problem->sink[v];
    }
    int64_t last_size = -1;
    for (int number = 1;; number++) {
        bool is_final = true;
        CSG_TRY(problem->solve(problem->graph, number, &is_final, job));
        bool may_shrink = number <= problem->shrinking_solves;
        domain_counts counts = correct_domain(problem, may_shrink, job);
        CSG_TRY(csg_outcome(job));
        /* With no sink and no room to spare, rounding can leave a surplus on the last idle vertex,
         * which `solve` then makes idle again and again. */
        bool is_stuck = !may_shrink && counts.solved <= last_size;
        if (is_final && (counts.changed == 0 || is_stuck)) {
            return CSG_OK;
        }
        if (number == problem->most_solves) {
            return CSG_OK;
        }
        last_size = may_shrink || !is_final ? -1 : counts.solved;
    }
}
