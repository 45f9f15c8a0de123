/* The steps of rotor-router aggregation by Friedrich and Levine's method, on any engine that solves
 * Poisson's equation. */
#include <math.h>

#include "../gasket/engine.h"
#include "../gasket/rotor_waves.h"
#include "../graph/breadth_first.h"
#include "../graph/rotor_annihilation.h"
#include "../graph/rotor_stacks.h"
#include "../steps/potential.h"
#include "csg/rotor.h"
#include "engines.h"

static void place_chips(const csg_solver *solver, const csg_sources *sources, int64_t *heights)
{
    memset(heights, 0, (size_t)solver->size * sizeof *heights);
    for (int64_t k = 0; k < sources->count; k++) {
        heights[sources->vertices[k]] += sources->amounts[k];
    }
}

/* Correct `odometer` by waves, on the gasket. Some entries may end negative. */
static csg_status run_rotor_waves(const csg_solver *solver, const csg_rotors *rotors,
                                  int64_t *odometer, csg_job *job)
{
    int64_t *heights = csg_allocate(solver->size, sizeof *heights);
    if (heights == NULL) {
        return CSG_ERR_MEMORY;
    }
    place_chips(solver, &rotors->sources, heights);
    const csg_board board = csg_board_of(&solver->piece);
    csg_status status = csg_rotor_waves(&board, &rotors->stacks, heights, odometer, job);
    free(heights);
    return status;
}

static bool waves_annihilate(const csg_solver *solver)
{
    return solver->kind == CSG_ON_GASKET &&
           solver->piece.level >= solver->handovers.waves_annihilate_from;
}

/* Replace `load` by the potential that takes it to the `idle` vertices, which have not fired. If
 * there are none, `lowest` is made one. */
static csg_status solve_where_fired(const csg_solver *solver, uint8_t *idle, int32_t lowest,
                                    double *load, csg_job *job)
{
    idle[lowest] = 1;
    bool is_accurate;
    return solver->engine->poisson(solver, idle, CSG_FOR_A_GUESS, load, &is_accurate,
                                   CSG_STAGE(job, job->fraction, job->fraction));
}

/* The estimate */

/* The divisible sandpile's odometer, corrected for the rotors' drift. Without that, aligned rotors
 * on the gasket would cost 6 times as much to correct with each level, and not under 4 times.
 * `room` starts as zeros, and `idle` is work space too. */
static csg_status estimate_by_divisible(const csg_solver *solver, const csg_rotors *rotors,
                                        double *room, uint8_t *idle, double *estimate, csg_job *job)
{
    double *mass = room, total = 0;
    for (int64_t k = 0; k < rotors->sources.count; k++) {
        mass[rotors->sources.vertices[k]] += (double)rotors->sources.amounts[k];
        total += (double)rotors->sources.amounts[k];
    }
    bool is_accurate;
    CSG_TRY(solver->engine->divisible(solver, rotors->radius, 1e-13 * fmax(total, 10), mass,
                                      estimate, &is_accurate, job));
    double *shift = room;
    int32_t lowest = 0;
    for (int32_t v = 0; v < solver->size; v++) {
        if (solver->sink[v] && mass[v] > CSG_OVERFLOWING_MASS) {
            return CSG_ERR_ESCAPED;
        }
        shift[v] = 0;
        idle[v] = estimate[v] == 0;
        lowest = estimate[v] < estimate[lowest] ? v : lowest;
    }
    CSG_TRY(csg_rotor_drift(&rotors->stacks, idle, shift, job));
    CSG_TRY(solve_where_fired(solver, idle, lowest, shift, job));
    for (int32_t v = 0; v < solver->size && csg_step(job, v); v++) {
        const double sum = estimate[v] + shift[v] * csg_degree(&rotors->stacks, v);
        estimate[v] = sum > 0 ? sum : 0;
    }
    return csg_outcome(job);
}

/* Waves leave only the cluster's edge to mend. They need its domain to be about right. */
static csg_status refine_estimate(const csg_solver *solver, const csg_rotors *rotors,
                                  double *estimate, csg_job *job)
{
    csg_number *odometer = (csg_number *)estimate;
    csg_round_all(odometer, solver->size, job);
    CSG_TRY(csg_outcome(job));
    CSG_TRY(run_rotor_waves(solver, rotors, &odometer->whole, job));
    for (int32_t v = 0; v < solver->size; v++) {
        odometer[v].real = odometer[v].whole > 0 ? (double)odometer[v].whole : 0;
    }
    return CSG_OK;
}

csg_status csg_solver_estimate_rotors(const csg_solver *solver, const csg_rotors *rotors,
                                      double *estimate, csg_job *job)
{
    if (solver->kind == CSG_ON_NETWORK) {
        return CSG_ERR_ARGUMENT;
    }
    if (solver->kind == CSG_ON_LATTICE) {
        return csg_estimate_lattice_rotors(solver, rotors, estimate, job);
    }
    double *room = csg_allocate(solver->size, sizeof *room);
    uint8_t *idle = csg_allocate(solver->size, 1);
    csg_status status = room == NULL || idle == NULL
                            ? CSG_ERR_MEMORY
                            : estimate_by_divisible(solver, rotors, room, idle, estimate, job);
    free(room);
    free(idle);
    CSG_TRY(status);
    return waves_annihilate(solver) ? refine_estimate(solver, rotors, estimate, job) : CSG_OK;
}

/* Annihilation */

/* Enough steps in nine runs of ten. On the gasket, a guess's error grows by sqrt(5/3) a level. */
static int64_t usual_steps(const csg_solver *solver)
{
    if (solver->handovers.rotor_steps > 0) {
        return solver->handovers.rotor_steps;
    }
    double each = solver->kind == CSG_ON_LATTICE ? 200 : 30;
    for (int level = 11; solver->kind == CSG_ON_GASKET && level < solver->piece.level; level++) {
        each *= 1.3;
    }
    return (int64_t)(each * solver->size);
}

/* Now and then a chip has to go a very long way. A linear solve gives the change that this makes on
 * average. Half of it, by experiment, leaves the least to do. `heights` are used up. */
static csg_status renew_guess(const csg_solver *solver, const csg_rotors *rotors, int64_t *heights,
                              int64_t *odometer, csg_job *job)
{
    uint8_t *idle = csg_allocate(solver->size, 1);
    if (idle == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_number *shift = (csg_number *)heights;
    int32_t lowest = 0;
    for (int32_t v = 0; v < solver->size; v++) {
        shift[v].real = (double)(shift[v].whole - 1) / 2;
        idle[v] = odometer[v] == 0;
        lowest = odometer[v] < odometer[lowest] ? v : lowest;
    }
    csg_status status = solve_where_fired(solver, idle, lowest, &shift->real, job);
    free(idle);
    CSG_TRY(status);
    for (int32_t v = 0; v < solver->size; v++) {
        const double sum =
            (double)odometer[v] + rint(shift[v].real) * csg_degree(&rotors->stacks, v);
        odometer[v] = sum > 0 ? (int64_t)fmin(sum, (double)CSG_MAX_COUNT) : 0;
    }
    return CSG_OK;
}

static csg_status annihilate_in_order(const csg_solver *solver, const csg_rotors *rotors,
                                      int32_t *order, int64_t *heights, int64_t *odometer,
                                      csg_job *job)
{
    CSG_TRY(solver->engine->bottom_up(solver, order, job));
    for (int64_t allowed = usual_steps(solver);; allowed += allowed / 2) {
        int64_t steps = allowed;
        place_chips(solver, &rotors->sources, heights);
        CSG_TRY(csg_rotor_annihilate_briefly(&rotors->stacks, solver->sink, order, &steps, heights,
                                             odometer, job));
        if (steps >= 0) {
            return CSG_OK;
        }
        CSG_TRY(renew_guess(solver, rotors, heights, odometer, job));
    }
}

csg_status csg_solver_annihilate(const csg_solver *solver, const csg_rotors *rotors,
                                 int64_t *heights, int64_t *odometer, csg_job *job)
{
    if (solver->kind == CSG_ON_NETWORK) {
        return CSG_ERR_ARGUMENT;
    }
    int32_t *order = csg_allocate(solver->size, sizeof *order);
    csg_status status = order == NULL
                            ? CSG_ERR_MEMORY
                            : annihilate_in_order(solver, rotors, order, heights, odometer, job);
    free(order);
    return status;
}

/* Cycles */

/* Waves remove most cycles. Where they go too far, at the cluster's edge, they leave a new guess.
 */
static csg_status pop_by_waves(const csg_solver *solver, const csg_rotors *rotors,
                               int64_t *odometer, csg_job *job)
{
    CSG_TRY(run_rotor_waves(solver, rotors, odometer, job));
    bool is_guess = false;
    for (int32_t v = 0; v < solver->size; v++) {
        is_guess |= odometer[v] < 0;
        odometer[v] = odometer[v] < 0 ? 0 : odometer[v];
    }
    if (!is_guess) {
        return CSG_OK;
    }
    int64_t *heights = csg_allocate(solver->size, sizeof *heights);
    csg_status status = heights == NULL
                            ? CSG_ERR_MEMORY
                            : csg_solver_annihilate(solver, rotors, heights, odometer, job);
    free(heights);
    return status;
}

csg_status csg_solver_pop_cycles(const csg_solver *solver, const csg_rotors *rotors,
                                 int64_t *odometer, csg_job *job)
{
    if (solver->kind == CSG_ON_GASKET && solver->piece.level >= solver->handovers.waves_pop_from &&
        !waves_annihilate(solver)) {
        CSG_TRY(pop_by_waves(solver, rotors, odometer, job));
    }
    return csg_rotor_pop_cycles(&rotors->stacks, odometer, job);
}
