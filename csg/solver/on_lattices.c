/* The engine for grids, tori, lattices and the carpet. Each job folds its problem by its
 * symmetries, solves it on the folded lattice, and unfolds the result. */
#include <math.h>

#include "../graph/rotor_stacks.h"
#include "../lattice/folded_obstacle.h"
#include "../lattice/folded_sandpile.h"
#include "../lattice/multigrid.h"
#include "../lattice/places.h"
#include "../lattice/tuning.h"
#include "unfolding.h"

/* One problem. Its arrays have one entry a node, and each job says what they hold. */
typedef struct {
    csg_folding folding;
    const csg_folded *folded;
    void *given; /* the values that it was folded by */
    void *found; /* zeros at first */
    double *surplus;
    uint8_t *idle;
} lattice_problem;

/* `problem` needs closing even after a failure. */
static csg_status pose_problem(lattice_problem *problem, const csg_solver *solver,
                               const uint8_t *sink, const void *values, csg_job *job)
{
    *problem = (lattice_problem){.folded = &problem->folding.folded};
    CSG_TRY(csg_open_folding(&problem->folding, solver, sink, values, job));
    CSG_TRY(csg_fold_values(&problem->folding, values, &problem->given, job));
    problem->found = csg_allocate(problem->folded->count, sizeof(int64_t));
    return problem->found == NULL ? CSG_ERR_MEMORY : CSG_OK;
}

/* Returns `status`. */
static csg_status close_problem(lattice_problem *problem, csg_status status)
{
    csg_close_folding(&problem->folding);
    free(problem->given);
    free(problem->found);
    free(problem->surplus);
    free(problem->idle);
    return status;
}

/* The sandpile */

static csg_status stabilize_problem(const lattice_problem *problem, int64_t *heights,
                                    int64_t *odometer, csg_job *job)
{
    int64_t *chips = problem->given, *topplings = problem->found;
    CSG_TRY(csg_stabilize_folded(problem->folded, chips, topplings, job));
    for (int32_t v = 0; v < problem->folding.solver->size && csg_step(job, v); v++) {
        const int32_t node = csg_node_of(&problem->folding, v);
        if (node >= 0) {
            heights[v] = chips[node];
            odometer[v] = topplings[node];
        } else {
            int32_t around[CSG_MOST_STEPS];
            for (int k = csg_nodes_around(&problem->folding, v, around); k-- > 0;) {
                heights[v] += topplings[around[k]];
            }
            odometer[v] = 0;
        }
    }
    return csg_outcome(job);
}

static csg_status stabilize_lattice(const csg_solver *solver, int64_t *heights, int64_t *odometer,
                                    csg_job *job)
{
    lattice_problem problem;
    csg_status status = pose_problem(&problem, solver, solver->sink, heights, job);
    if (status == CSG_OK) {
        status = stabilize_problem(&problem, heights, odometer, job);
    }
    return close_problem(&problem, status);
}

static csg_status recurrent_on_lattice(const csg_solver *solver, int64_t *heights, csg_job *job)
{
    lattice_problem problem;
    csg_status status = pose_problem(&problem, solver, solver->sink, heights, job);
    if (status == CSG_OK) {
        status = csg_recurrent_folded(problem.folded, problem.given, job);
    }
    if (status == CSG_OK) {
        status = csg_unfold_values(&problem.folding, problem.given, heights, job);
    }
    return close_problem(&problem, status);
}

/* Poisson's equation */

/* A guess is rounded, so it may stop once a step changes it by a tenth. An answer stops at a
 * residual that leaves about ten digits of the potential, since that is larger by the sites. */
static csg_accuracy accuracy_for(csg_purpose purpose, const csg_folded *folded, const double *load)
{
    if (purpose == CSG_FOR_A_GUESS) {
        return (csg_accuracy){.change = 0.1};
    }
    double largest = 0;
    for (int32_t v = 0; v < folded->count; v++) {
        largest = fabs(load[v]) > largest ? fabs(load[v]) : largest;
    }
    return (csg_accuracy){.residual = 1e-10 * largest / sqrt((double)folded->sites + 1)};
}

static csg_status poisson_on_lattice(const csg_solver *solver, const uint8_t *sink,
                                     csg_purpose purpose, double *values, bool *is_accurate,
                                     csg_job *job)
{
    lattice_problem problem;
    csg_status status = pose_problem(&problem, solver, sink, values, job);
    if (status == CSG_OK) {
        double *load = problem.given, *potential = problem.found;
        const csg_accuracy accuracy = accuracy_for(purpose, problem.folded, load);
        status =
            csg_folded_poisson(problem.folded, NULL, accuracy, load, potential, is_accurate, job);
    }
    if (status == CSG_OK) {
        status = csg_unfold_values(&problem.folding, problem.found, values, job);
    }
    return close_problem(&problem, status);
}

/* The divisible sandpile */

/* The problem is given masses. Make loads of them, by taking off the 1 that each site can keep. */
static csg_status pose_obstacle(lattice_problem *problem, double tolerance,
                                csg_folded_obstacle *obstacle)
{
    double *load = problem->given;
    for (int32_t v = 0; v < problem->folded->count; v++) {
        load[v] -= 1;
    }
    problem->surplus = csg_allocate(problem->folded->count, sizeof *problem->surplus);
    problem->idle = csg_allocate(problem->folded->count, 1);
    *obstacle = (csg_folded_obstacle){problem->folded, load,           tolerance,
                                      problem->idle,   problem->found, problem->surplus};
    return problem->surplus == NULL || problem->idle == NULL ? CSG_ERR_MEMORY : CSG_OK;
}

/* What a sink gets from the potential that the problem has found. */
static double mass_into(const lattice_problem *problem, int32_t v)
{
    const double *potential = problem->found;
    int32_t around[CSG_MOST_STEPS];
    double mass = 0;
    for (int k = csg_nodes_around(&problem->folding, v, around); k-- > 0;) {
        mass += potential[around[k]];
    }
    return mass;
}

static csg_status spread_problem(lattice_problem *problem, double tolerance, double *heights,
                                 double *odometer, bool *is_accurate, csg_job *job)
{
    csg_folded_obstacle obstacle;
    CSG_TRY(pose_obstacle(problem, tolerance, &obstacle));
    CSG_TRY(csg_solve_folded_obstacle(&obstacle, is_accurate, job));
    for (int32_t v = 0; v < problem->folding.solver->size && csg_step(job, v); v++) {
        const int32_t node = csg_node_of(&problem->folding, v);
        if (node < 0) {
            heights[v] += mass_into(problem, v);
            odometer[v] = 0;
        } else if (obstacle.potential[node] > 0) {
            heights[v] = 1;
            odometer[v] = obstacle.potential[node] * problem->folded->degree[node];
        } else { /* rounding must not leave it with less than it had */
            const double mass = 1 + obstacle.surplus[node];
            heights[v] = mass > heights[v] ? mass : heights[v];
            odometer[v] = 0;
        }
    }
    return csg_outcome(job);
}

static csg_status divisible_on_lattice(const csg_solver *solver, int32_t radius, double tolerance,
                                       double *heights, double *odometer, bool *is_accurate,
                                       csg_job *job)
{
    (void)radius;
    lattice_problem problem;
    csg_status status = pose_problem(&problem, solver, solver->sink, heights, job);
    if (status == CSG_OK) {
        status = spread_problem(&problem, tolerance, heights, odometer, is_accurate, job);
    }
    return close_problem(&problem, status);
}

/* Rotors. The divisible sandpile's domain on the coarser lattice is near enough. So one solve on
 * that gives the estimate, and takes in the rotors' drift too. */

/* Write for each vertex whether it is idle, and a first potential. */
static csg_status guess_rotor_domain(const csg_solver *solver, const double *mass, uint8_t *idle,
                                     double *potential, csg_job *job)
{
    lattice_problem problem;
    csg_folded_obstacle obstacle;
    csg_status status = pose_problem(&problem, solver, solver->sink, mass, job);
    if (status == CSG_OK) {
        status = pose_obstacle(&problem, ROUGH_RESIDUAL, &obstacle);
    }
    if (status == CSG_OK) {
        status = csg_estimate_folded_obstacle(&obstacle, job);
    }
    for (int32_t v = 0; v < solver->size && status == CSG_OK; v++) {
        const int32_t node = csg_node_of(&problem.folding, v);
        idle[v] = node < 0 || obstacle.idle[node];
        potential[v] = node < 0 ? 0 : obstacle.potential[node];
    }
    return close_problem(&problem, status);
}

/* Improve `potential`, which has one entry a vertex, for the loads that the problem was given. */
static csg_status improve_rotor_potential(lattice_problem *problem, const double *load,
                                          double *potential, csg_job *job)
{
    const csg_solver *solver = problem->folding.solver;
    free(problem->found);
    CSG_TRY(csg_fold_values(&problem->folding, potential, &problem->found, job));
    const csg_accuracy accuracy = {.change = 0.3}; /* of a turn, far less than the rotors' noise */
    bool converged;
    CSG_TRY(csg_folded_poisson(problem->folded, NULL, accuracy, problem->given, problem->found,
                               &converged, job));
    for (int32_t v = 0; v < solver->size; v++) {
        if (solver->sink[v] && load[v] + mass_into(problem, v) > CSG_OVERFLOWING_MASS) {
            return CSG_ERR_ESCAPED;
        }
    }
    return csg_unfold_values(&problem->folding, problem->found, potential, job);
}

/* `load` starts as zeros, and `idle` is work space. */
static csg_status estimate_with(const csg_solver *solver, const csg_rotors *rotors, double *load,
                                uint8_t *idle, double *estimate, csg_job *job)
{
    for (int64_t k = 0; k < rotors->sources.count; k++) {
        load[rotors->sources.vertices[k]] += (double)rotors->sources.amounts[k];
    }
    CSG_TRY(guess_rotor_domain(solver, load, idle, estimate, CSG_STAGE(job, 0, 0.3)));
    for (int32_t v = 0; v < solver->size; v++) {
        load[v] -= 1;
    }
    CSG_TRY(csg_rotor_drift(&rotors->stacks, idle, load, job));
    lattice_problem problem;
    csg_status status = pose_problem(&problem, solver, idle, load, job);
    if (status == CSG_OK) {
        status = improve_rotor_potential(&problem, load, estimate, CSG_STAGE(job, 0.3, 1));
    }
    CSG_TRY(close_problem(&problem, status));
    const int32_t *offsets = rotors->stacks.offsets;
    for (int32_t v = 0; v < solver->size; v++) {
        estimate[v] = estimate[v] > 0 ? estimate[v] * (offsets[v + 1] - offsets[v]) : 0;
    }
    return CSG_OK;
}

csg_status csg_estimate_lattice_rotors(const csg_solver *solver, const csg_rotors *rotors,
                                       double *estimate, csg_job *job)
{
    double *load = csg_allocate(solver->size, sizeof *load);
    uint8_t *idle = csg_allocate(solver->size, 1);
    csg_status status = load == NULL || idle == NULL
                            ? CSG_ERR_MEMORY
                            : estimate_with(solver, rotors, load, idle, estimate, job);
    free(load);
    free(idle);
    return status;
}

/* The graph */

static csg_status link_lattice(const csg_solver *solver, int32_t *offsets, int32_t *targets,
                               csg_job *job)
{
    csg_point steps[CSG_MOST_STEPS];
    const int step_count = csg_list_steps(solver->lattice.steps, steps);
    return csg_link_places(&solver->lattice, solver->places, solver->size, steps, step_count,
                           offsets, targets, job);
}

static csg_status lattice_bottom_up(const csg_solver *solver, int32_t *order, csg_job *job)
{
    return csg_spread_evenly(&solver->lattice, solver->places, solver->size, order, job);
}

/* Mark what lies beyond the piece. Around a centred piece that is all but the holes of a honeycomb.
 * Any other piece fills its table but for its own holes, so there it is the margin. */
static void mark_outside(const csg_lattice *lattice, uint8_t *sites)
{
    const int32_t *shape = lattice->shape, *origin = lattice->origin.at;
    const int first_axis = csg_first_axis(lattice->steps);
    for (int32_t a = 0; a < shape[0]; a++) {
        for (int32_t b = 0; b < shape[1]; b++, sites += shape[2]) {
            const bool is_margin = (first_axis <= 0 && (a == 0 || a == shape[0] - 1)) ||
                                   (first_axis <= 1 && (b == 0 || b == shape[1] - 1));
            const int32_t stride = lattice->is_centred || is_margin ? 1 : shape[2] - 1;
            for (int32_t c = 0; c < shape[2]; c += stride) {
                if (!lattice->honeycomb || csg_honeycomb_class(b - origin[1], c - origin[2]) != 2) {
                    sites[c] = CSG_OUTER_SITE;
                }
            }
        }
    }
}

static int64_t count_ends(const csg_lattice *lattice)
{
    csg_point steps[CSG_MOST_STEPS];
    const int step_count = csg_list_steps(lattice->steps, steps);
    const int64_t size = csg_table_size(lattice->shape);
    if (lattice->periodic) {
        return step_count * size;
    }
    const uint8_t *sites = lattice->sites;
    int64_t ends = 0;
    for (int k = 0; k < step_count; k++) {
        const int64_t offset = csg_place_of(lattice->shape, steps[k]);
        const int64_t reach = offset < 0 ? -offset : offset;
        int32_t found = 0;
        for (int64_t place = reach; place < size - reach; place++) {
            const bool is_vertex =
                (sites[place] == CSG_OPEN_SITE) | (sites[place] == CSG_SINK_SITE);
            found += is_vertex & (sites[place + offset] != CSG_ABSENT_SITE);
        }
        ends += found;
    }
    return ends;
}

static csg_status lay_out_lattice(csg_solver *solver)
{
    csg_lattice *lattice = &solver->lattice;
    uint8_t *sites = csg_solver_allocate(solver, csg_table_size(lattice->shape), 1);
    if (sites == NULL) {
        return CSG_ERR_MEMORY;
    }
    /* A torus looks the same from every vertex, so its first sink can be its centre. */
    const uint8_t *first = lattice->periodic ? memchr(solver->sink, 1, (size_t)solver->size) : NULL;
    const int32_t centre = first == NULL ? 0 : (int32_t)(first - solver->sink);
    lattice->origin = csg_point_at(lattice->shape, solver->places[centre]);
    lattice->is_centred |= lattice->periodic;
    lattice->sites = sites;
    if (solver->leaky) {
        mark_outside(lattice, sites);
    }
    const int32_t *places = solver->places;
    const uint8_t *sink = solver->sink;
    for (int32_t v = 0, size = solver->size; v < size; v++) {
        sites[places[v]] = sink[v] ? CSG_SINK_SITE : CSG_OPEN_SITE;
    }
    solver->ends = count_ends(lattice);
    return CSG_OK;
}

csg_status csg_solver_on_lattice(const csg_lattice *frame, const int32_t *places, int32_t size,
                                 const uint8_t *sink, bool leaky, csg_solver **result)
{
    static const csg_engine engine = {stabilize_lattice,  recurrent_on_lattice, link_lattice,
                                      poisson_on_lattice, divisible_on_lattice, csg_idla_on_lattice,
                                      lattice_bottom_up};
    static const csg_engine line_engine = {
        csg_stabilize_on_line, csg_recurrent_on_line, link_lattice,     poisson_on_lattice,
        divisible_on_lattice,  csg_idla_on_line,      lattice_bottom_up};
    const bool is_line = frame->steps == CSG_LINE_STEPS;
    csg_solver *solver =
        csg_new_solver(CSG_ON_LATTICE, is_line ? &line_engine : &engine, size, sink, leaky);
    if (solver == NULL) {
        return csg_deliver_solver(NULL, CSG_ERR_MEMORY, result);
    }
    solver->lattice = *frame;
    solver->places = places;
    if (is_line) { /* its method costs less than trying the queue */
        solver->handovers.queue_turns = 0;
    }
    /* In the plane a heap of m chips takes m^2 / 50 topplings, more than folding costs past this.
     */
    const int64_t heap = 25 * (int64_t)sqrt(size);
    solver->largest_queued_heap = heap < size / 8 ? heap : size / 8;
    return csg_deliver_solver(solver, lay_out_lattice(solver), result);
}
