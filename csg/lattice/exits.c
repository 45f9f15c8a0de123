/* The potential of a unit load at the start is the walk's mean number of visits to each site, over
 * the degree. So the chance of an exit is the sum of the potentials of its neighbours. */
#include "exits.h"

#include <math.h>

#include "../base/stages.h"
#include "multigrid.h"

typedef struct {
    const csg_lattice *region;
    csg_folded folded;
    double *load, *potential; /* for each node */
    double *chances;          /* for each choice */
    int32_t *order;
} exit_problem;

static csg_status solve_exit_problem(exit_problem *problem, csg_job *job)
{
    const csg_lattice *region = problem->region;
    csg_folded *folded = &problem->folded;
    csg_symmetries symmetries; /* each keeps the start, and so the load */
    CSG_TRY(csg_find_symmetries(region, (csg_vertex_values){0}, &symmetries, job));
    CSG_TRY(csg_fold(folded, region, &symmetries, job));
    problem->load = csg_allocate(folded->count, sizeof *problem->load);
    problem->potential = csg_allocate(folded->count, sizeof *problem->potential);
    if (problem->load == NULL || problem->potential == NULL) {
        return CSG_ERR_MEMORY;
    }
    const int32_t start = folded->nodes[csg_place_of(region->shape, region->origin)];
    CSG_ASSERT(region->is_centred && start >= 0);
    problem->load[start] = 1;
    /* The residuals add up to a bound on the error of the law. */
    csg_accuracy accuracy = {1e-15 / (double)csg_table_size(region->shape), 0};
    bool converged;
    CSG_TRY(csg_folded_poisson(folded, NULL, accuracy, problem->load, problem->potential,
                               &converged, job));
    return converged ? CSG_OK : CSG_ERR_ARGUMENT;
}

static void list_exits(const exit_problem *problem, const int32_t shape[3], csg_exit_law *law)
{
    const csg_lattice *region = problem->region;
    const int32_t *nodes = problem->folded.nodes;
    csg_point steps[CSG_MOST_STEPS];
    int step_count = csg_list_steps(region->steps, steps);
    int64_t size = csg_table_size(region->shape);
    uint32_t count = 0;
    for (int32_t place = 0; place < size; place++) {
        if (region->sites[place] != CSG_SINK_SITE) {
            continue;
        }
        CSG_ASSERT(count <= law->mask);
        for (int k = 0; k < step_count; k++) { /* a step off the side wraps onto the margin */
            int32_t next = place + csg_place_of(region->shape, steps[k]);
            if (next >= 0 && next < size && nodes[next] >= 0) {
                problem->chances[count] += fmax(problem->potential[nodes[next]], 0);
            }
        }
        law->choices[count++].exits[0] = csg_place_of(shape, csg_point_at(region->shape, place)) -
                                         csg_place_of(shape, region->origin);
    }
}

/* Let each choice with less than the mean chance make up the rest from one that has more. */
static void build_aliases(double *chances, int32_t count, int32_t *order, csg_exit_choice *choices)
{
    double total = 0;
    for (int32_t k = 0; k < count; k++) {
        total += chances[k];
    }
    int32_t poor_end = 0, rich_start = count; /* two stacks, from the ends of `order` */
    for (int32_t k = 0; k < count; k++) {
        chances[k] *= count / total;
        order[chances[k] < 1 ? poor_end++ : --rich_start] = k;
        choices[k].limit = UINT64_MAX;
        choices[k].exits[1] = choices[k].exits[0];
    }
    while (poor_end > 0 && rich_start < count) {
        int32_t poor = order[--poor_end], rich = order[rich_start];
        choices[poor].limit = (uint64_t)(chances[poor] * 0x1p53) << 11;
        choices[poor].exits[1] = choices[rich].exits[0];
        chances[rich] -= 1 - chances[poor];
        if (chances[rich] < 1) {
            order[poor_end++] = order[rich_start++];
        }
    }
}

static csg_status fill_exit_law(exit_problem *problem, int64_t most_exits, const int32_t shape[3],
                                csg_exit_law *law)
{
    int32_t count = 1 << csg_bit_length((uint64_t)most_exits);
    law->mask = (uint64_t)count - 1;
    law->choices = csg_allocate(count, sizeof *law->choices);
    problem->chances = csg_allocate(count, sizeof *problem->chances);
    problem->order = csg_allocate(count, sizeof *problem->order);
    if (law->choices == NULL || problem->chances == NULL || problem->order == NULL) {
        return CSG_ERR_MEMORY;
    }
    list_exits(problem, shape, law);
    build_aliases(problem->chances, count, problem->order, law->choices);
    return CSG_OK;
}

csg_status csg_tabulate_region(const csg_lattice *region, int64_t most_exits,
                               const int32_t shape[3], csg_exit_law *law, csg_job *job)
{
    exit_problem problem = {.region = region};
    /* The solve's progress is not the caller's. */
    csg_status status = solve_exit_problem(&problem, CSG_STAGE(job, job->fraction, job->fraction));
    if (status == CSG_OK) {
        status = fill_exit_law(&problem, most_exits, shape, law);
    }
    csg_close_folded(&problem.folded);
    free(problem.load);
    free(problem.potential);
    free(problem.chances);
    free(problem.order);
    return status;
}

/* A square or a cube, with a margin of sinks. */
static void lay_out_box(const csg_lattice *box, int32_t reach, uint8_t *sites)
{
    int64_t size = csg_table_size(box->shape);
    csg_point point = {{0}};
    for (int32_t place = 0; place < size; place++, csg_advance_point(box->shape, &point)) {
        sites[place] = CSG_OPEN_SITE;
        for (int axis = 0; axis < 3; axis++) {
            if (abs(point.at[axis] - box->origin.at[axis]) > reach) {
                sites[place] = CSG_SINK_SITE;
            }
        }
        if (box->honeycomb && csg_honeycomb_class(point.at[1], point.at[2]) == 2) {
            sites[place] = CSG_ABSENT_SITE;
        }
    }
}

csg_status csg_tabulate_exits(const csg_lattice *lattice, int32_t reach, csg_exit_law *law,
                              csg_job *job)
{
    const bool is_cubic = lattice->steps == CSG_CUBIC_STEPS;
    const int32_t side = 2 * reach + 3, depth = is_cubic ? side : 1;
    csg_lattice box = {.shape = {depth, side, side},
                       .steps = lattice->steps,
                       .honeycomb = lattice->honeycomb,
                       .is_centred = true,
                       .origin = {{depth / 2, side / 2, side / 2}}};
    uint8_t *sites = csg_allocate(csg_table_size(box.shape), 1);
    if (sites == NULL) {
        return CSG_ERR_MEMORY;
    }
    lay_out_box(&box, reach, sites);
    box.sites = sites;
    const int64_t most_exits = is_cubic ? 6 * side * side : 4 * side;
    csg_status status = csg_tabulate_region(&box, most_exits, lattice->shape, law, job);
    free(sites);
    return status;
}
