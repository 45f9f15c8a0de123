/* Stabilization and the recurrent pile, in rounds of guessing and correcting.
 *
 * Each class has one recurrent pile, so waves lead to it from any guess. For a stabilization, make
 * all vertices outside a domain sinks, and find the recurrent pile there. Whatever the domain, the
 * positive part of that odometer is at most the true one, and waves topple the rest.
 *
 * The same problem one level down foretells the domain and the heights. But a few chips can make a
 * pile collapse into another pattern, and the two levels may lie on different sides of that. Waves
 * then creep on until a cell gives up. The coarse problem is pushed the same way by a few chips,
 * and if it collapses too, that is the next guess. Patience grows, which guarantees an end. */
#include "rounds.h"

#include <math.h>

#include "coarse_start.h"
#include "coarsening.h"
#include "density.h"

enum { SMALLEST_FORETOLD = 300 }; /* vertices */

/* In visits to cells, for each vertex. The usual one also grows by the fourth root of their number,
 * as the cost of a random pile does, and is a few times that cost. */
#define USUAL_PATIENCE 1.5
#define ROUGH_PATIENCE 0.05

/* A problem, and the same one level down. */
typedef struct {
    const csg_piece *piece;
    int64_t size, *heights, *odometer; /* with no odometer, the recurrent pile is wanted */
    csg_piece coarser, coarse_domain;
    int64_t coarse_size, *coarse_start, *coarse_heights, *coarse_odometer;
    uint8_t *coarse_sink, *coarse_idle;
    double *dropped;
    int64_t lone; /* a coarse vertex with a lone heap or flaw, or -1 */
    double noise; /* of the coarse heights */
    int8_t *trend;
    csg_number *expected;
    csg_effort effort;
    double share;  /* of the progress that is still to be made */
    bool is_rough; /* only the density is wanted, and that is noise: large cells need not settle */
    csg_job *job;
} sandpile_task;

static csg_status solve_sandpile(const csg_piece *piece, int64_t *heights, int64_t *odometer,
                                 double *noise, double share, csg_job *job);

static csg_status pose_coarse_problem(sandpile_task *task)
{
    task->coarser = csg_coarser_piece(task->piece, NULL);
    int64_t size = task->coarse_size = csg_piece_size(&task->coarser);
    task->coarse_start = csg_allocate(size, sizeof(int64_t));
    task->coarse_heights = csg_allocate(size, sizeof(int64_t));
    task->coarse_odometer = csg_allocate(task->odometer == NULL ? 0 : size, sizeof(int64_t));
    task->dropped = csg_allocate(size, sizeof(double));
    task->coarser.sink = task->coarse_sink = csg_allocate(size, 1);
    task->coarse_domain = csg_with_sinks(&task->coarser, task->coarse_idle = csg_allocate(size, 1));
    if (task->coarse_start == NULL || task->coarse_heights == NULL || task->dropped == NULL ||
        task->coarse_odometer == NULL || task->coarse_sink == NULL || task->coarse_idle == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_status status = csg_coarsen_sinks(task->piece, task->coarse_sink, task->job);
    double surplus = 0;
    for (int64_t v = 0; v < task->size && task->odometer != NULL; v++) {
        surplus += (double)(task->heights[v] - csg_piece_degree(task->piece, v));
    }
    return status != CSG_OK ? status
                            : csg_coarsen_start(task->piece, task->heights, surplus >= 0,
                                                &task->coarser, task->coarse_start, task->dropped,
                                                &task->lone, &task->expected->real, task->job);
}

static csg_status solve_coarse_problem(sandpile_task *task)
{
    memcpy(task->coarse_heights, task->coarse_start, (size_t)task->coarse_size * sizeof(int64_t));
    int64_t *odometer = task->odometer == NULL ? NULL : task->coarse_odometer;
    csg_status status = solve_sandpile(&task->coarser, task->coarse_heights, odometer, &task->noise,
                                       task->share / 4, task->job);
    for (int64_t v = 0; v < task->coarse_size; v++) {
        task->coarse_idle[v] = odometer == NULL ? task->coarse_sink[v] : odometer[v] == 0;
    }
    return status;
}

/* Topple so that the heights come near the expected ones, which are used up. */
static csg_status apply_guess(const csg_piece *domain, int64_t *heights, csg_number *expected,
                              csg_job *job)
{
    int64_t size = csg_piece_size(domain);
    for (int64_t v = 0; v < size && csg_step(job, v); v++) {
        expected[v].real = (double)heights[v] - expected[v].real;
    }
    double peak;
    return csg_shift(domain, expected, heights, &peak, job);
}

/* Large heaps are first brought down to about nothing, so that the guess is precise. */
static csg_status flatten_heaps(const csg_piece *domain, int64_t *heights, csg_number *scratch,
                                csg_job *job)
{
    int64_t size = csg_piece_size(domain);
    for (;;) {
        double total = 0;
        for (int64_t v = 0; v < size; v++) {
            total += domain->sink[v] ? 0 : fabs((double)heights[v]);
        }
        if (total < 0x1p32 + 4.0 * domain->shape->usual_degree * (double)size) {
            return CSG_OK;
        }
        memset(scratch, 0, (size_t)size * sizeof *scratch);
        csg_status status = apply_guess(domain, heights, scratch, job);
        if (status != CSG_OK) {
            return status;
        }
    }
}

static void expect_typical(const sandpile_task *task)
{
    for (int64_t v = 0; v < task->size; v++) {
        task->expected[v].real = CSG_TYPICAL_DENSITY * csg_piece_degree(task->piece, v);
    }
}

static csg_status expect_coarse(const sandpile_task *task, const csg_piece *domain)
{
    if (task->coarse_heights == NULL) {
        expect_typical(task);
        return CSG_OK;
    }
    memset(task->expected, 0, (size_t)task->size * sizeof *task->expected);
    csg_status status = csg_refine_density(task->piece, &task->coarse_domain, task->coarse_heights,
                                           task->dropped, task->expected, task->job);
    double noise = task->noise * sqrt(task->piece->shape->children);
    return status != CSG_OK || task->noise == 0
               ? status
               : csg_smooth_density(domain, noise, task->expected, task->job);
}

static int64_t coarse_chips(const sandpile_task *task)
{
    int64_t chips = 0;
    for (int64_t v = 0; v < task->coarse_size; v++) {
        chips += task->coarse_idle[v]
                     ? 0
                     : task->coarse_heights[v] - csg_piece_degree(&task->coarser, v);
    }
    return chips;
}

/* A vertex where waves were creeping on, as an index of the coarser piece, and which way. */
typedef struct {
    const int8_t *trend;
    int corners;
    int64_t vertex, direction;
} push_site;

static void find_push_site(void *data, const csg_place *cell, const csg_place *coarse)
{
    push_site *site = data;
    for (int b = 0; b < site->corners && site->direction == 0; b++) {
        site->vertex = coarse->corner[b], site->direction = site->trend[cell->corner[b]];
    }
}

/* After a cell gave up, see whether a push makes the coarse pile collapse. A lone flaw is the
 * likely cause, so the push goes there. */
static csg_status push_coarse_problem(sandpile_task *task, bool *collapsed)
{
    enum { PUSH = 2, SITE_CELL = 30 };
    const double least_collapse = 0.03; /* chips a vertex */
    *collapsed = false;
    task->effort.patience *= 4;
    if (task->coarse_start == NULL || task->noise > 0) {
        return CSG_OK;
    }
    push_site site = {task->trend, task->piece->shape->corners, 0, 0};
    csg_status status = csg_visit_pairs(task->piece, csg_level_with(task->piece, SITE_CELL),
                                        find_push_site, &site, task->job);
    memset(task->trend, 0, (size_t)task->size);
    if (status != CSG_OK || site.direction == 0) {
        return status;
    }
    int64_t before = coarse_chips(task);
    task->coarse_start[task->lone < 0 ? site.vertex : task->lone] += site.direction * PUSH;
    status = solve_coarse_problem(task);
    double lost = (double)(site.direction * (before - coarse_chips(task)));
    *collapsed = lost > least_collapse * (double)task->coarse_size;
    return status;
}

static csg_effort next_effort(const sandpile_task *task)
{
    return (csg_effort){task->effort.patience, task->share * (1 - task->job->fraction)};
}

static csg_status find_recurrent(sandpile_task *task, const csg_piece *domain, int64_t *heights)
{
    csg_status status = flatten_heaps(domain, heights, task->expected, task->job);
    for (bool done = false, guesses = true; status == CSG_OK && !done;) {
        if (guesses && (status = expect_coarse(task, domain)) == CSG_OK) {
            status = apply_guess(domain, heights, task->expected, task->job);
        }
        if (status == CSG_OK) {
            status = domain->shape->kernels->settle(domain, true, next_effort(task), heights,
                                                    task->trend, &done, task->job);
        }
        done |= task->is_rough;
        status = status == CSG_OK && !done ? push_coarse_problem(task, &guesses) : status;
    }
    return status;
}

/* Find the odometer that leads to `target` on `domain`, and apply its positive part. */
static csg_status advance_to(const sandpile_task *task, const csg_piece *domain, int64_t *target,
                             bool *is_positive)
{
    int64_t *step = &task->expected->whole;
    for (int64_t v = 0; v < task->size && csg_step(task->job, v); v++) {
        target[v] = task->heights[v] - target[v];
        step[v] = 0;
    }
    csg_status status = csg_reduce(domain, target, step, task->job);
    *is_positive = true;
    for (int64_t v = 0; v < task->size && status == CSG_OK && csg_step(task->job, v); v++) {
        *is_positive &= step[v] >= 0;
        step[v] = step[v] > 0 ? step[v] : 0;
        task->odometer[v] += step[v];
        status = task->odometer[v] > CSG_MAX_COUNT ? CSG_ERR_OVERFLOW : CSG_OK;
    }
    return status != CSG_OK
               ? status
               : task->piece->shape->kernels->topple(task->piece, step, task->heights, task->job);
}

static csg_status guess_domain(const sandpile_task *task, uint8_t *idle)
{
    if (task->coarse_heights == NULL) {
        memcpy(idle, task->piece->sink, (size_t)task->size);
        return CSG_OK;
    }
    for (int64_t v = 0; v < task->coarse_size;
         v++) { /* a coarse sink may stand for a busy vertex */
        task->coarse_idle[v] &= !task->coarse_sink[v];
    }
    csg_status status = csg_refine_idle(task->piece, task->coarse_idle, idle, task->job);
    for (int64_t v = 0; v < task->coarse_size; v++) {
        task->coarse_idle[v] |= task->coarse_sink[v];
    }
    for (int64_t v = 0; v < task->size; v++) {
        idle[v] &= task->odometer[v] == 0;
    }
    return status;
}

static bool has_paid_debt(const sandpile_task *task, const uint8_t *was_in_debt)
{
    bool paid = false;
    for (int64_t v = 0; v < task->size; v++) {
        paid |= was_in_debt[v] && !task->piece->sink[v] && task->heights[v] >= 0;
    }
    return paid;
}

static csg_status stabilize_in_rounds(sandpile_task *task, uint8_t *idle, int64_t *target)
{
    const csg_piece *piece = task->piece, domain = csg_with_sinks(piece, idle);
    size_t bytes = (size_t)task->size * sizeof *target;
    csg_status status = CSG_OK;
    for (bool done = false, guesses = true, is_positive; status == CSG_OK && !done;) {
        if (guesses) {
            memcpy(target, task->heights, bytes);
            if ((status = guess_domain(task, idle)) != CSG_OK ||
                (status = find_recurrent(task, &domain, target)) != CSG_OK ||
                (status = advance_to(task, &domain, target, &is_positive)) != CSG_OK ||
                ((is_positive || task->is_rough) &&
                 memcmp(idle, piece->sink, (size_t)task->size) == 0)) {
                break;
            }
        }
        bool has_debts = false; /* which the waves take as sinks */
        for (int64_t v = 0; v < task->size; v++) {
            has_debts |= (target[v] = task->heights[v]) < 0;
            idle[v] = piece->sink[v] | (target[v] < 0);
        }
        status = piece->shape->kernels->settle(&domain, false, next_effort(task), target,
                                               task->trend, &done, task->job);
        status = status == CSG_OK ? advance_to(task, &domain, target, &is_positive) : status;
        if (task->is_rough) {
            break;
        }
        if (status == CSG_OK && !done) {
            status = push_coarse_problem(task, &guesses);
        } else if (has_debts) {
            done = !has_paid_debt(task, idle), guesses = false;
        }
    }
    return status;
}

static csg_status run_task(sandpile_task *task)
{
    if (task->odometer == NULL) {
        return find_recurrent(task, task->piece, task->heights);
    }
    uint8_t *idle = csg_allocate(task->size, 1);
    int64_t *target = csg_allocate(task->size, sizeof *target);
    csg_status status =
        idle == NULL || target == NULL ? CSG_ERR_MEMORY : stabilize_in_rounds(task, idle, target);
    free(idle);
    free(target);
    return status;
}

/* If the result is only a forecast for the next level, `noise` receives its noise. */
static csg_status solve_sandpile(const csg_piece *piece, int64_t *heights, int64_t *odometer,
                                 double *noise, double share, csg_job *job)
{
    sandpile_task task = {piece,    csg_piece_size(piece), heights,
                          odometer, .share = share,        .job = job};
    if (odometer != NULL) {
        memset(odometer, 0, (size_t)task.size * sizeof *odometer);
    }
    task.trend = csg_allocate(task.size, 1);
    task.expected = csg_allocate(task.size, sizeof *task.expected);
    csg_status status = task.trend == NULL || task.expected == NULL ? CSG_ERR_MEMORY : CSG_OK;
    bool is_foretold = task.size >= SMALLEST_FORETOLD && piece->level > 1;
    status = status == CSG_OK && is_foretold ? pose_coarse_problem(&task) : status;
    status = status == CSG_OK && is_foretold ? solve_coarse_problem(&task) : status;
    /* Where the density of noise is not known beforehand, only a full solution shows it. */
    task.is_rough = noise != NULL && task.noise > 0 && piece->shape->stationary > 0;
    task.effort.patience = task.is_rough ? ROUGH_PATIENCE * (double)task.size
                                         : USUAL_PATIENCE * pow((double)task.size, 1.25);
    status = status == CSG_OK ? run_task(&task) : status;
    for (int64_t v = 0; v < task.size && task.is_rough; v++) {
        int degree = csg_piece_degree(piece, v);
        heights[v] = heights[v] < 0 || heights[v] >= degree ? degree - 1 : heights[v];
    }
    if (status == CSG_OK && is_foretold && noise != NULL) {
        status =
            csg_measure_noise(piece, heights, &task.coarse_domain, task.coarse_heights, noise, job);
    }
    free(task.trend);
    free(task.expected);
    free(task.coarse_start);
    free(task.coarse_heights);
    free(task.coarse_odometer);
    free(task.dropped);
    free(task.coarse_sink);
    free(task.coarse_idle);
    return status;
}

csg_status csg_stabilize_piece(const csg_piece *piece, int64_t *heights, int64_t *odometer,
                               csg_job *job)
{
    int64_t size = csg_piece_size(piece);
    if (memchr(piece->sink, 1, (size_t)size) == NULL && !piece->leaky) {
        return CSG_ERR_ARGUMENT;
    }
    csg_status status = csg_check_total(heights, size);
    return status == CSG_OK ? solve_sandpile(piece, heights, odometer, NULL, 0.7, job) : status;
}

csg_status csg_recurrent_piece(const csg_piece *piece, int64_t *heights, csg_job *job)
{
    csg_status status = csg_check_total(heights, csg_piece_size(piece));
    return status == CSG_OK ? solve_sandpile(piece, heights, NULL, NULL, 0.7, job) : status;
}

csg_status csg_recurrent_like(const csg_piece *piece, const csg_piece *coarser,
                              const int64_t *coarse, int64_t *heights, csg_job *job)
{
    sandpile_task task = {piece,
                          csg_piece_size(piece),
                          heights,
                          .coarse_domain = *coarser,
                          .coarse_heights = (int64_t *)coarse,
                          .effort = {INFINITY, 0},
                          .job = job};
    task.expected = csg_allocate(task.size, sizeof *task.expected);
    csg_status status = task.expected == NULL ? CSG_ERR_MEMORY : run_task(&task);
    free(task.expected);
    return status;
}
