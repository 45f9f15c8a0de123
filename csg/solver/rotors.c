/* The steps of rotor-router aggregation by Friedrich and Levine's method, on any engine that solves
 * Poisson's equation. */
#include <math.h>

#include "../gasket/engine.h"
#include "../gasket/rotor_cycles.h"
#include "../gasket/rotor_waves.h"
#include "../graph/breadth_first.h"
#include "../graph/rotor_annihilation.h"
#include "../graph/rotor_stacks.h"
#include "../steps/potential.h"
#include "csg/rotor.h"
#include "engines.h"

static void add_chips_to(int64_t *heights, const csg_sources *sources)
{
    for (int64_t k = 0; k < sources->count; k++) {
        heights[sources->vertices[k]] += sources->amounts[k];
    }
}

/* Whether waves can run, and the gasket has at least this level. */
static bool has_waves_from(const csg_solver *solver, int level, const csg_job *job)
{
    return solver->kind == CSG_ON_GASKET && solver->piece.level >= level &&
           csg_has_rotor_waves(csg_board_of(&solver->piece).gasket, job);
}

bool csg_solver_leaves_cycles(const csg_solver *solver, const csg_job *job)
{
    return !has_waves_from(solver, solver->handovers.waves_annihilate_from, job);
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
    /* Where the radius is known, a chip too many at the rim saves a solve, and the rotors differ by
     * as much in any case. Elsewhere a whole region could be left with such chips. */
    const double tolerance = rotors->radius >= 0 ? 1 : 1e-13 * fmax(total, 10);
    bool is_accurate;
    CSG_TRY(solver->engine->divisible(solver, rotors->radius, tolerance, mass, estimate,
                                      &is_accurate, job));
    double *shift = room, least = INFINITY;
    int32_t lowest = 0;
    for (int32_t v = 0; v < solver->size; v++) {
        if (solver->sink[v] && mass[v] > CSG_OVERFLOWING_MASS) {
            return CSG_ERR_ESCAPED;
        }
        shift[v] = 0;
        idle[v] = estimate[v] == 0;
        if (estimate[v] < least) {
            least = estimate[v];
            lowest = v;
        }
    }
    CSG_TRY(csg_rotor_drift(&rotors->stacks, idle, shift, job));
    CSG_TRY(solve_where_fired(solver, idle, lowest, shift, job));
    for (int32_t v = 0; v < solver->size && csg_step(job, v); v++) {
        const double sum = estimate[v] + shift[v] * csg_degree(&rotors->stacks, v);
        estimate[v] = sum > 0 ? sum : 0;
    }
    return csg_outcome(job);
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
    return status;
}

/* Annihilation */

/* Enough steps in nine runs of ten. On the gasket, a guess's error grows by sqrt(5/3) a level,
 * unless waves have corrected it. */
static int64_t usual_steps(const csg_solver *solver, bool by_waves)
{
    if (solver->handovers.rotor_steps > 0) {
        return solver->handovers.rotor_steps;
    }
    double each = solver->kind == CSG_ON_LATTICE ? 200 : 30;
    const bool error_grows = solver->kind == CSG_ON_GASKET && !by_waves;
    for (int level = 11; error_grows && level < solver->piece.level; level++) {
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

/* Make `odometer` true but for the cluster's edge, where its domain may be wrong, and note its last
 * exits. */
static csg_status correct_by_waves(const csg_solver *solver, const csg_rotors *rotors,
                                   int64_t *odometer, uint8_t *exits, csg_job *job)
{
    /* The waves only read this, so all but a few of its pages take no memory. */
    int64_t *chips = csg_allocate(solver->size, sizeof *chips);
    if (chips == NULL) {
        return CSG_ERR_MEMORY;
    }
    add_chips_to(chips, &rotors->sources);
    const csg_board board = csg_board_of(&solver->piece);
    csg_status status = csg_rotor_waves(&board, &rotors->stacks, chips, odometer, job);
    free(chips);
    CSG_TRY(status);
    for (int32_t v = 0, size = solver->size; v < size; v++) {
        if (odometer[v] < 0) { /* the domain was too large here */
            odometer[v] = 0;
        }
    }
    csg_note_exits(&rotors->stacks, odometer, exits);
    return CSG_OK;
}

/* Arrays have one entry a vertex. */
typedef struct {
    bool by_waves;  /* they go first, and the walks only mend the cluster's edge */
    uint8_t *exits; /* that the waves left */
    int32_t *order;
} annihilation;

#define PROGRESS_OF_WAVES 0.8

static csg_status annihilate_in_rounds(const csg_solver *solver, const csg_rotors *rotors,
                                       annihilation run, int64_t *heights, int64_t *odometer,
                                       csg_job *job)
{
    const double walks_start = run.by_waves ? PROGRESS_OF_WAVES : 0;
    for (int64_t allowed = usual_steps(solver, run.by_waves);; allowed += allowed / 2) {
        if (run.by_waves) {
            CSG_TRY(correct_by_waves(solver, rotors, odometer, run.exits,
                                     CSG_STAGE(job, 0, walks_start)));
        }
        /* Only now are these two written, so they and the waves never take memory at once. */
        CSG_TRY(solver->engine->bottom_up(solver, run.order, job));
        memset(heights, 0, (size_t)solver->size * sizeof *heights);
        add_chips_to(heights, &rotors->sources);
        int64_t steps = allowed;
        CSG_TRY(csg_rotor_annihilate_briefly(&rotors->stacks, solver->sink, run.order, &steps,
                                             heights, odometer, CSG_STAGE(job, walks_start, 1)));
        if (steps >= 0) {
            break;
        }
        CSG_TRY(renew_guess(solver, rotors, heights, odometer, job));
    }
    int32_t *pending = run.order; /* which has done its job */
    return run.by_waves ? csg_pop_new_cycles(&rotors->stacks, run.exits, pending, odometer, job)
                        : CSG_OK;
}

/* By waves, the odometer ends with no cycle. */
static csg_status annihilate_guess(const csg_solver *solver, const csg_rotors *rotors,
                                   bool by_waves, int64_t *heights, int64_t *odometer, csg_job *job)
{
    const annihilation run = {by_waves, csg_allocate(by_waves ? solver->size : 0, 1),
                              csg_allocate(solver->size, sizeof(int32_t))};
    csg_status status = run.exits == NULL || run.order == NULL
                            ? CSG_ERR_MEMORY
                            : annihilate_in_rounds(solver, rotors, run, heights, odometer, job);
    free(run.exits);
    free(run.order);
    return status;
}

csg_status csg_solver_annihilate(const csg_solver *solver, const csg_rotors *rotors,
                                 int64_t *heights, int64_t *odometer, csg_job *job)
{
    if (solver->kind == CSG_ON_NETWORK) {
        return CSG_ERR_ARGUMENT;
    }
    const bool by_waves = !csg_solver_leaves_cycles(solver, job);
    return annihilate_guess(solver, rotors, by_waves, heights, odometer, job);
}

/* Cycles */

/* To the waves, an odometer with cycles is just a good guess. */
csg_status csg_solver_pop_cycles(const csg_solver *solver, const csg_rotors *rotors,
                                 int64_t *odometer, csg_job *job)
{
    if (!has_waves_from(solver, solver->handovers.waves_pop_from, job)) {
        return csg_rotor_pop_cycles(&rotors->stacks, odometer, job);
    }
    int64_t *heights = csg_allocate(solver->size, sizeof *heights);
    csg_status status = heights == NULL
                            ? CSG_ERR_MEMORY
                            : annihilate_guess(solver, rotors, true, heights, odometer, job);
    free(heights);
    return status;
}
