/* Guessing the domain from the coarser lattice, and solving on a domain by multigrid. */
#include "folded_obstacle.h"

#include <math.h>

#include "../base/stages.h"
#include "../steps/obstacle.h"
#include "multigrid.h"
#include "rescaling.h"
#include "tuning.h"

/* Without a sink, some node must stay idle. If none is, take the lowest. */
static void anchor_domain(const csg_folded *folded, const double *potential, uint8_t *idle)
{
    if (folded->has_sinks || folded->count == 0 || memchr(idle, 1, (size_t)folded->count)) {
        return;
    }
    int32_t lowest = 0;
    for (int32_t v = 1; v < folded->count; v++) {
        lowest = potential[v] < potential[lowest] ? v : lowest;
    }
    idle[lowest] = 1;
}

/* The guess */

/* What is stretched from each coarse node: the share of its room that is filled, and its potential
 * at the finer scale. */
enum { FULLNESS, SCALED_POTENTIAL, OBSTACLE_QUANTITIES };

static csg_status solve_coarser_obstacle(const csg_folded_obstacle *problem,
                                         const csg_coarser *coarser, double *results, csg_job *job)
{
    const int32_t count = coarser->folded.count;
    double *load = csg_allocate(count, sizeof *load);
    csg_folded_obstacle coarse = {.folded = &coarser->folded,
                                  .load = load,
                                  .tolerance = fmax(problem->tolerance, ROUGH_RESIDUAL),
                                  .idle = csg_allocate(count, 1),
                                  .potential = csg_allocate(count, sizeof(double)),
                                  .surplus = csg_allocate(count, sizeof(double))};
    csg_status status = CSG_ERR_MEMORY;
    if (load != NULL && coarse.idle != NULL && coarse.potential != NULL && coarse.surplus != NULL) {
        status = csg_shrink(coarser, problem->load, load, job);
    }
    if (status == CSG_OK) {
        status = csg_solve_folded_obstacle(&coarse, NULL, job);
    }
    const int scale = problem->folded->lattice.scale;
    for (int32_t w = 0; w < count && status == CSG_OK; w++) {
        const double room = fmax(-load[w], 1e-9); /* what the node could take at first */
        const double fullness = fmin(fmax(1 + coarse.surplus[w] / room, 0), 1);
        double *result = &results[(int64_t)w * OBSTACLE_QUANTITIES];
        result[FULLNESS] = coarse.potential[w] > 0 ? 1 : fullness;
        result[SCALED_POTENTIAL] = coarse.potential[w] * scale * scale;
    }
    free(load);
    free(coarse.idle);
    free(coarse.potential);
    free(coarse.surplus);
    return status;
}

static csg_status estimate_from(const csg_folded_obstacle *problem, const csg_coarser *coarser,
                                csg_job *job)
{
    const csg_folded *folded = problem->folded;
    const bool has_coarser = coarser->folded.count > 0;
    double *results = csg_allocate(coarser->folded.count, OBSTACLE_QUANTITIES * sizeof *results);
    if (results == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_status status =
        has_coarser ? solve_coarser_obstacle(problem, coarser, results, job) : CSG_OK;
    for (int32_t v = 0; v < folded->count && status == CSG_OK && csg_spend(job, 4); v++) {
        double here[OBSTACLE_QUANTITIES] = {0};
        if (has_coarser) {
            csg_stretch(coarser, v, OBSTACLE_QUANTITIES, results, here);
        }
        const bool is_outside = here[FULLNESS] <= FULL_ENOUGH && problem->load[v] <= 0;
        problem->idle[v] = is_outside || folded->cut_off[v];
        problem->potential[v] = here[SCALED_POTENTIAL];
    }
    free(results);
    CSG_TRY(status);
    CSG_TRY(csg_outcome(job));
    anchor_domain(folded, problem->potential, problem->idle);
    return CSG_OK;
}

csg_status csg_estimate_folded_obstacle(const csg_folded_obstacle *problem, csg_job *job)
{
    csg_coarser coarser;
    csg_status status =
        csg_open_coarser(&coarser, problem->folded, SMALLEST_ESTIMATED_LATTICE, job);
    if (status == CSG_OK) {
        status = estimate_from(problem, &coarser, job);
    }
    csg_close_coarser(&coarser);
    return status;
}

/* The solves */

typedef struct {
    csg_folded_obstacle problem;
    bool *is_accurate; /* NULL for a guess */
    int rough_solves, refinements;
    int32_t reach; /* of the next leap, in steps */
} domain_search;

/* Improve `potential` on the nodes that are not `idle`. This uses up the problem's `surplus`. */
static csg_status solve_with_idle(const csg_folded_obstacle *problem, uint8_t *idle,
                                  double residual, double *potential, bool *converged, csg_job *job)
{
    const csg_folded *folded = problem->folded;
    anchor_domain(folded, potential, idle);
    memcpy(problem->surplus, problem->load, (size_t)folded->count * sizeof(double));
    return csg_folded_poisson(folded, idle, (csg_accuracy){.residual = residual}, problem->surplus,
                              potential, converged, job);
}

/* Try a domain that reaches well beyond the nodes that have just joined it.
 *
 * The loop alone moves the border by one step a solve. But wherever the potential on any domain is
 * positive, the true one is too, so those nodes may join at once. The two arrays are work space. */
static csg_status leap_with(domain_search *search, uint8_t *tried_idle, double *potential,
                            csg_job *job)
{
    const csg_folded_obstacle *problem = &search->problem;
    const csg_folded *folded = problem->folded;
    uint8_t *is_near = tried_idle; /* to a node that has just joined, and so has no potential yet */
    for (int32_t v = 0; v < folded->count; v++) {
        is_near[v] = !problem->idle[v] && problem->potential[v] == 0;
    }
    CSG_TRY(csg_widen_marks(folded, search->reach, is_near, job));
    for (int32_t v = 0; v < folded->count; v++) {
        tried_idle[v] = (problem->idle[v] && !is_near[v]) || folded->cut_off[v];
        potential[v] = problem->potential[v];
    }
    bool converged;
    CSG_TRY(
        solve_with_idle(problem, tried_idle, problem->tolerance / 4, potential, &converged, job));

    int64_t tried = 0, joined = 0;
    for (int32_t v = 0; v < folded->count; v++) {
        if (problem->idle[v] && !tried_idle[v]) {
            problem->idle[v] = !(potential[v] > problem->tolerance);
            joined += !problem->idle[v];
            tried++;
        }
    }
    if (2 * joined > tried) {
        search->reach = search->reach < folded->count / 2 ? 2 * search->reach : folded->count;
    } else {
        search->reach = (search->reach + 1) / 2;
    }
    return CSG_OK;
}

static csg_status take_leap(domain_search *search, csg_job *job)
{
    const int32_t count = search->problem.folded->count;
    uint8_t *idle = csg_allocate(count, 1);
    double *potential = csg_allocate(count, sizeof *potential);
    csg_status status = idle == NULL || potential == NULL ? CSG_ERR_MEMORY
                                                          : leap_with(search, idle, potential, job);
    free(idle);
    free(potential);
    return status;
}

/* Returns the largest size of a surplus in the domain, less what its own rounding accounts for. */
static double find_surpluses(const csg_folded_obstacle *problem, csg_job *job)
{
    const csg_folded *folded = problem->folded;
    const double *potential = problem->potential;
    double largest = 0;
    for (int32_t v = 0; v < folded->count && csg_step(job, v); v++) {
        const csg_stencil *stencil = csg_stencil_at(folded, v);
        double gain = -stencil->ground * potential[v];
        for (int k = 0; k < folded->width; k++) {
            gain += potential[v + stencil->steps[k]] - potential[v];
        }
        problem->surplus[v] = problem->load[v] + gain;
        const double error = fabs(problem->surplus[v]) - 1e-13 * potential[v];
        largest = !problem->idle[v] && error > largest ? error : largest;
    }
    return largest;
}

/* The `solve` of csg_obstacle. */
static csg_status solve_folded_domain(void *data, int number, bool *is_final, csg_job *whole_job)
{
    domain_search *search = data;
    const csg_folded_obstacle *problem = &search->problem;
    /* The number of solves is not known. Each is taken for a quarter of the work that is left. */
    const double left = (1 - COARSE_SHARE) * pow(0.75, number - 1);
    csg_job *job = CSG_STAGE(whole_job, 1 - left, 1 - 0.75 * left);

    if (number > USUAL_SOLVES && search->refinements == 0) {
        CSG_TRY(take_leap(search, job));
    }
    const bool is_rough = number <= search->rough_solves;
    const double residual = is_rough ? ROUGH_RESIDUAL : problem->tolerance / 4;
    bool converged;
    CSG_TRY(solve_with_idle(problem, problem->idle, residual, problem->potential, &converged, job));
    const double error = find_surpluses(problem, job);

    *is_final = !is_rough;
    if (!is_rough && search->is_accurate != NULL) {
        if (!converged) {
            *search->is_accurate = false;
            return CSG_ERR_ARGUMENT; /* to end the loop; csg_solve_folded_obstacle takes it back */
        }
        *is_final = error <= 2 * problem->tolerance || ++search->refinements > MOST_REFINEMENTS;
    }
    return csg_outcome(job);
}

csg_status csg_solve_folded_obstacle(const csg_folded_obstacle *problem, bool *is_accurate,
                                     csg_job *job)
{
    const csg_folded *folded = problem->folded;
    if (is_accurate != NULL) {
        *is_accurate = true;
    }
    CSG_TRY(csg_estimate_folded_obstacle(problem, CSG_STAGE(job, 0, COARSE_SHARE)));
    domain_search search = {.problem = *problem,
                            .is_accurate = is_accurate,
                            .rough_solves = problem->tolerance < ROUGH_RESIDUAL ? ROUGH_SOLVES : 0,
                            .reach = 2};
    const csg_obstacle obstacle = {.size = folded->count,
                                   .sink = folded->cut_off,
                                   .idle = problem->idle,
                                   .tolerance = problem->tolerance,
                                   .solve = solve_folded_domain,
                                   .graph = &search,
                                   .potential = problem->potential,
                                   .surplus = problem->surplus,
                                   .shrinking_solves = search.rough_solves + 1};
    csg_status status = csg_solve_obstacle(&obstacle, job);
    if (is_accurate != NULL && !*is_accurate) {
        return CSG_OK;
    }
    for (int32_t v = 0; v < folded->count; v++) {
        problem->potential[v] = problem->potential[v] > 0 ? problem->potential[v] : 0;
    }
    return status;
}
