/* Stabilization and the recurrent pile, in rounds of guessing and correcting.
 *
 * Each class has one recurrent pile, so waves lead to it from any guess. A guess topples as
 * Poisson's equation says it must for the heights to look like the forecast.
 *
 * A stabilization guesses the domain too, which is the set of vertices that topple. It makes all
 * others sinks, and finds the recurrent pile there. Whatever the domain, the positive part of that
 * odometer is at most the true one. If heaps are left, the domain was poor: the lower bound spreads
 * them, and gives a better domain. Waves topple the rest.
 *
 * A few chips can tip a large pile into another pattern, and the forecast may not have tipped.
 * Waves then creep on until they run out of patience, which is a stall. The forecast is pushed the
 * same way by a few chips, and if that tips it, it gives the next guess. Each stall multiplies the
 * patience, so there is an end. */
#include "rounds.h"

#include "../steps/lower_bound.h"
#include "../waves/settling.h"
#include "coarsening.h"
#include "forecast.h"
#include "noise.h"
#include "operations.h"
#include "tuning.h"

typedef struct {
    const csg_piece *piece;
    int64_t size;
    int64_t *heights;
    int64_t *odometer; /* NULL if the recurrent pile is wanted */
    csg_job *job;
    double progress; /* what the task adds to the job's fraction, of what is left */

    /* If the result is only a forecast, this gets its noise. A noisy forecast needs no more than
     * the right density, so it is rough: it stops at the first stall. */
    double *noise;
    bool is_rough;

    csg_forecast forecast;
    csg_number *scratch; /* one entry a vertex */
    double patience;
    csg_stall stall; /* of the last waves */
} sandpile_task;

static csg_status solve_sandpile(sandpile_task *task);

/* The forecast */

static csg_status solve_forecast(sandpile_task *task)
{
    csg_forecast *forecast = &task->forecast;
    CSG_TRY(csg_check_total(forecast->start.heights, forecast->size));
    memcpy(forecast->heights, forecast->start.heights, (size_t)forecast->size * sizeof(int64_t));
    sandpile_task coarse = {.piece = &forecast->coarser,
                            .heights = forecast->heights,
                            .odometer = forecast->odometer,
                            .job = task->job,
                            .progress = task->progress / 4,
                            .noise = &forecast->noise};
    CSG_TRY(solve_sandpile(&coarse));
    for (int64_t v = 0; v < forecast->size; v++) {
        forecast->idle[v] = coarse.odometer == NULL ? forecast->sink[v] : coarse.odometer[v] == 0;
    }
    return CSG_OK;
}

/* That the forecast overflows does not show that the problem does, which goes on without one. */
static csg_status renew_forecast(sandpile_task *task)
{
    csg_status status = solve_forecast(task);
    if (status == CSG_ERR_OVERFLOW) {
        csg_close_forecast(&task->forecast);
        return CSG_OK;
    }
    return status;
}

/* Go on after a stall. `has_tipped` tells whether the forecast has a new pattern. */
static csg_status push_forecast(sandpile_task *task, bool *has_tipped)
{
    csg_forecast *forecast = &task->forecast;
    *has_tipped = false;
    task->patience *= PATIENCE_GROWTH;
    if (!csg_has_forecast(forecast) || forecast->noise > 0) {
        return CSG_OK;
    }
    int64_t site = forecast->start.lone_heap; /* the likely cause, if there is one */
    if (site < 0) {
        site = csg_coarse_vertex(task->piece, task->stall.vertex);
    }
    const int64_t room_before = csg_forecast_room(forecast);
    forecast->start.heights[site] += task->stall.direction * PUSH_CHIPS;
    CSG_TRY(renew_forecast(task));
    if (csg_has_forecast(forecast)) {
        int64_t change = task->stall.direction * (csg_forecast_room(forecast) - room_before);
        *has_tipped = (double)change > LEAST_TIPPING * (double)forecast->size;
    }
    return CSG_OK;
}

/* The recurrent pile */

static csg_status run_waves_on(sandpile_task *task, const csg_piece *domain, bool recurrent,
                               int64_t *heights)
{
    csg_effort effort = {task->patience, task->progress * (1 - task->job->fraction)};
    return csg_settle_piece(domain, recurrent, effort, heights, &task->stall, task->job);
}

/* Topple so that `heights` come near those of the forecast. `shift` is work space. */
static csg_status guess_heights(const csg_forecast *forecast, const csg_piece *domain,
                                int64_t *heights, csg_number *shift, csg_job *job)
{
    const csg_laplacian graph = csg_piece_laplacian(domain);
    CSG_TRY(csg_forecast_heights(forecast, domain, shift, job));
    for (int64_t v = 0; v < graph.size && csg_step(job, v); v++) {
        shift[v].real = (double)heights[v] - shift[v].real;
    }
    double peak;
    return csg_shift(&graph, shift, heights, &peak, job);
}

static csg_status find_recurrent(sandpile_task *task, const csg_piece *domain, int64_t *heights)
{
    const csg_laplacian graph = csg_piece_laplacian(domain);
    CSG_TRY(csg_flatten(&graph, heights, task->scratch, task->job));
    bool is_guess_new = true;
    for (;;) {
        if (is_guess_new) {
            CSG_TRY(guess_heights(&task->forecast, domain, heights, task->scratch, task->job));
        }
        CSG_TRY(run_waves_on(task, domain, true, heights));
        if (task->stall.direction == 0 || task->is_rough) {
            return CSG_OK;
        }
        CSG_TRY(push_forecast(task, &is_guess_new));
    }
}

/* Stabilization. Each step leaves the odometer at or below the true one. */

/* Arrays have one entry a vertex. */
typedef struct {
    csg_toppling pile;
    uint8_t *idle;      /* a guess at the vertices that never topple, which includes the sinks */
    csg_number *target; /* heights that the pile would reach by toppling and untoppling */
    csg_number *step;   /* topplings towards those. This is the task's scratch array. */
} stabilization;

/* Some topplings and untopplings of `domain` lead from `heights` to `target`, which is used up.
 * Write those topplings, without the untopplings. `was_positive` tells whether there were none. */
static csg_status topplings_towards(const csg_piece *domain, const int64_t *heights,
                                    int64_t *target, int64_t *topplings, bool *was_positive,
                                    csg_job *job)
{
    const csg_laplacian graph = csg_piece_laplacian(domain);
    int64_t *to_lose = target;
    for (int64_t v = 0; v < graph.size && csg_step(job, v); v++) {
        to_lose[v] = domain->sink[v] ? 0 : heights[v] - target[v];
        topplings[v] = 0;
    }
    CSG_TRY(csg_reduce(&graph, to_lose, topplings, job));
    bool is_positive = true;
    for (int64_t v = 0; v < graph.size && csg_step(job, v); v++) {
        is_positive &= topplings[v] >= 0;
        topplings[v] = topplings[v] > 0 ? topplings[v] : 0;
    }
    *was_positive = is_positive;
    return csg_outcome(job);
}

static csg_status topple_by_guess(sandpile_task *task, const stabilization *run, bool *is_done)
{
    const csg_piece domain = csg_with_sinks(task->piece, run->idle);
    int64_t *target = &run->target->whole, *step = &run->step->whole;
    bool was_positive;
    memcpy(target, task->heights, (size_t)task->size * sizeof *target);
    CSG_TRY(find_recurrent(task, &domain, target));
    csg_status status =
        topplings_towards(&domain, task->heights, target, step, &was_positive, task->job);
    if (status != CSG_OK) { /* a deep debt in the domain overflows too, so the bound must decide */
        return status == CSG_ERR_OVERFLOW ? CSG_OK : status;
    }
    CSG_TRY(csg_advance(&run->pile, step, task->job));
    /* If the target is reached, the pile is stable. By least action it has toppled no less than it
     * must, either. */
    *is_done = (was_positive || task->is_rough) &&
               memcmp(run->idle, task->piece->sink, (size_t)task->size) == 0;
    return CSG_OK;
}

/* A debt is a negative height. The waves keep a height in a byte, so they hold the deep debts
 * still, as they do the sinks. A debt that they pay off may need more waves. */
static csg_status topple_holding_debts(sandpile_task *task, const stabilization *run, uint8_t *held,
                                       bool *is_done)
{
    const csg_piece domain = csg_with_sinks(task->piece, held);
    const uint8_t *sink = task->piece->sink;
    const int64_t *heights = task->heights;
    int64_t *target = &run->target->whole, *step = &run->step->whole;
    bool has_debts = false, was_positive;
    for (int64_t v = 0; v < task->size; v++) {
        bool is_deep = heights[v] < -CSG_DEEPEST_WAVE_DEBT;
        target[v] = heights[v];
        held[v] = sink[v] | is_deep;
        has_debts |= is_deep;
    }
    CSG_TRY(run_waves_on(task, &domain, false, target));
    CSG_TRY(topplings_towards(&domain, heights, target, step, &was_positive, task->job));
    CSG_ASSERT(was_positive);
    CSG_TRY(csg_advance(&run->pile, step, task->job));
    *is_done = task->stall.direction == 0 || task->is_rough;
    for (int64_t v = 0; v < task->size && has_debts && !task->is_rough; v++) {
        *is_done &= !held[v] || sink[v] || heights[v] <= 0;
    }
    return CSG_OK;
}

static csg_status topple_by_waves(sandpile_task *task, const stabilization *run, bool *is_done)
{
    uint8_t *held = csg_allocate(task->size, 1);
    if (held == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_status status = topple_holding_debts(task, run, held, is_done);
    free(held);
    return status;
}

static csg_status take_domain_from_forecast(const sandpile_task *task, uint8_t *idle)
{
    CSG_TRY(csg_forecast_idle(&task->forecast, task->piece, idle, task->job));
    for (int64_t v = 0; v < task->size; v++) {
        idle[v] &= task->odometer[v] == 0;
    }
    return CSG_OK;
}

/* Chips for each end of an edge, on the vertices that have toppled and are stable. */
static double density_so_far(const sandpile_task *task)
{
    double ends = SMALLEST_PATTERN; /* of typical density, in case few have toppled */
    double chips = TYPICAL_DENSITY * ends;
    for (int64_t v = 0; v < task->size; v++) {
        int degree = csg_piece_degree(task->piece, v);
        if (task->odometer[v] > 0 && task->heights[v] >= 0 && task->heights[v] < degree) {
            chips += (double)task->heights[v];
            ends += degree;
        }
    }
    return chips / ends;
}

/* Apply the lower bound. Then guess the domain anew, as where the chips should get to. */
static csg_status spread_heaps(const sandpile_task *task, const stabilization *run,
                               bool *has_toppled)
{
    const csg_spreading_room room = {run->target, run->step, run->idle};
    const double final_density = density_so_far(task);
    CSG_TRY(csg_flatten_heaps(&run->pile, room, has_toppled, task->job));
    for (int64_t v = 0; v < task->size; v++) {
        run->idle[v] = task->odometer[v] == 0;
    }
    return csg_spread_at_density(&run->pile, final_density, room, task->job);
}

static csg_status stabilize_in_rounds(sandpile_task *task, const stabilization *run)
{
    const int64_t tolerated = (int64_t)(TOLERATED_HEAPS * (double)task->size);
    bool is_done = false, is_forecast_new = true;
    bool may_spread = true; /* unless that has just failed to topple anything */
    while (!is_done) {
        if (is_forecast_new) {
            is_forecast_new = false;
            CSG_TRY(take_domain_from_forecast(task, run->idle));
            CSG_TRY(topple_by_guess(task, run, &is_done));
        } else if (may_spread && csg_count_heaped(&run->pile) > tolerated) {
            CSG_TRY(spread_heaps(task, run, &may_spread));
            CSG_TRY(topple_by_guess(task, run, &is_done));
        } else {
            may_spread = true;
            CSG_TRY(topple_by_waves(task, run, &is_done));
            if (!is_done && task->stall.direction != 0) {
                CSG_TRY(push_forecast(task, &is_forecast_new));
            }
        }
    }
    return CSG_OK;
}

static csg_status stabilize_task(sandpile_task *task)
{
    stabilization run = {.pile = {csg_piece_laplacian(task->piece), task->heights, task->odometer},
                         .idle = csg_allocate(task->size, 1),
                         .target = csg_allocate(task->size, sizeof(csg_number)),
                         .step = task->scratch};
    csg_status status = CSG_ERR_MEMORY;
    if (run.idle != NULL && run.target != NULL) {
        memset(task->odometer, 0, (size_t)task->size * sizeof *task->odometer);
        status = stabilize_in_rounds(task, &run);
    }
    free(run.idle);
    free(run.target);
    return status;
}

/* One level */

/* Make a result fit to be the forecast of the next level. */
static csg_status finish_forecast(const sandpile_task *task)
{
    for (int64_t v = 0; v < task->size && task->is_rough; v++) {
        int degree = csg_piece_degree(task->piece, v);
        if (task->heights[v] < 0 || task->heights[v] >= degree) {
            task->heights[v] = degree - 1;
        }
    }
    if (!csg_has_forecast(&task->forecast)) {
        return CSG_OK;
    }
    const csg_piece coarse_domain = csg_with_sinks(&task->forecast.coarser, task->forecast.idle);
    return csg_measure_noise(task->piece, task->heights, &coarse_domain, task->forecast.heights,
                             task->noise, task->job);
}

static csg_status forecast_and_solve(sandpile_task *task)
{
    const bool stabilizes = task->odometer != NULL;
    if (task->size >= SMALLEST_FORECAST && task->piece->level > 1) {
        CSG_TRY(csg_pose_forecast(&task->forecast, task->piece, task->heights, stabilizes,
                                  &task->scratch->real, task->job));
        CSG_TRY(renew_forecast(task));
    }
    /* Where the density of noise is not known beforehand, only a full solution shows it. */
    task->is_rough =
        task->noise != NULL && task->forecast.noise > 0 && task->piece->shape->stationary > 0;
    task->patience = task->is_rough ? ROUGH_PATIENCE * (double)task->size
                                    : USUAL_PATIENCE * pow((double)task->size, 1.25);
    CSG_TRY(stabilizes ? stabilize_task(task) : find_recurrent(task, task->piece, task->heights));
    return task->noise == NULL ? CSG_OK : finish_forecast(task);
}

static csg_status solve_sandpile(sandpile_task *task)
{
    task->size = csg_piece_size(task->piece);
    task->scratch = csg_allocate(task->size, sizeof *task->scratch);
    csg_status status = task->scratch == NULL ? CSG_ERR_MEMORY : forecast_and_solve(task);
    csg_close_forecast(&task->forecast);
    free(task->scratch);
    return status;
}

/* The entry points */

#define FIRST_PROGRESS 0.7 /* of the job; the rest is for later rounds */

csg_status csg_stabilize_piece(const csg_piece *piece, int64_t *heights, int64_t *odometer,
                               csg_job *job)
{
    int64_t size = csg_piece_size(piece);
    if (memchr(piece->sink, 1, (size_t)size) == NULL && !piece->leaky) {
        return CSG_ERR_ARGUMENT;
    }
    CSG_TRY(csg_check_total(heights, size));
    return solve_sandpile(&(sandpile_task){.piece = piece,
                                           .heights = heights,
                                           .odometer = odometer,
                                           .job = job,
                                           .progress = FIRST_PROGRESS});
}

csg_status csg_recurrent_piece(const csg_piece *piece, int64_t *heights, csg_job *job)
{
    CSG_TRY(csg_check_total(heights, csg_piece_size(piece)));
    return solve_sandpile(&(sandpile_task){
        .piece = piece, .heights = heights, .job = job, .progress = FIRST_PROGRESS});
}
