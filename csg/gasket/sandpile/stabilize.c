/* Stabilization of any start on a gasket.
 *
 * Make all vertices outside a domain sinks, and topple or untopple the rest into their recurrent
 * configuration. Whatever the domain, the positive part of that odometer is at most the true one.
 * So each round guesses which vertices topple, applies that bound, and lets waves try to finish. */
#include "csg/sandpile.h"

#include "../../graph/queue_toppling.h"
#include "../obstacle.h"
#include "pile_tree.h"
#include "recurrent.h"

/* The queue may spend about as much as one round would. */
enum { QUEUE_TURNS_PER_VERTEX = 12, DOMAIN_SOLVES = 4, FIRST_EFFORT = 16 };

typedef struct {
    const csg_board *board;
    int64_t size;
    int64_t *heights, *odometer;
    int64_t *target, *step; /* work space */
    csg_rules rules;
    csg_job *job;
} stabilizer;

static bool is_stable(const csg_board *board, const int64_t *heights)
{
    for (int64_t v = csg_gasket_size(board->gasket) - 1; v >= 0; v--) {
        if (heights[v] >= 4 && !board->sink[v]) {
            return false;
        }
    }
    for (int number = 0; number < csg_outer_count(board->gasket); number++) {
        int32_t v = csg_outer_vertex(board->gasket, number);
        int degree = csg_outer_degree(board->gasket, number) + csg_leak(board, number);
        if (heights[v] >= degree && !board->sink[v]) {
            return false;
        }
    }
    return true;
}

/* A start with few topplings to do is quickest by the queue. Leaky corners wait for the waves. */
static csg_status try_queue(const csg_board *board, int64_t *heights, int64_t *odometer,
                            csg_job *job)
{
    int64_t size = csg_gasket_size(board->gasket);
    int32_t *offsets = csg_allocate(size + 1, sizeof *offsets);
    int32_t *targets = csg_allocate(4 * size, sizeof *targets);
    uint8_t *held = csg_allocate(size, sizeof *held);
    csg_status status = CSG_ERR_MEMORY;
    if (offsets != NULL && targets != NULL && held != NULL) {
        status = csg_gasket_adjacency(board->gasket, offsets, targets, job);
    }
    if (status == CSG_OK) {
        memcpy(held, board->sink, (size_t)size);
        for (int number = 0; number < csg_outer_count(board->gasket); number++) {
            held[csg_outer_vertex(board->gasket, number)] |= csg_leak(board, number) != 0;
        }
        csg_graph graph = {(int32_t)size, offsets, targets};
        status =
            csg_topple_briefly(&graph, held, QUEUE_TURNS_PER_VERTEX * size, heights, odometer, job);
    }
    free(offsets);
    free(targets);
    free(held);
    return status;
}

/* Treat the pile as divisible. A vertex that has toppled is taken to keep what it holds. */
static csg_status guess_domain(const stabilizer *run, uint8_t *idle)
{
    double *load = csg_allocate(run->size, sizeof *load);
    csg_obstacle problem = {*run->board, load, .tolerance = 1e-6, .max_solves = DOMAIN_SOLVES,
                            .idle = idle};
    problem.potential = csg_allocate(run->size, sizeof(double));
    problem.surplus = csg_allocate(run->size, sizeof(double));
    csg_status status = CSG_ERR_MEMORY;
    if (load != NULL && problem.potential != NULL && problem.surplus != NULL) {
        for (int64_t v = 0; v < run->size && csg_step(run->job, v); v++) {
            bool at_rest = run->odometer[v] > 0 && run->heights[v] < 4;
            load[v] = at_rest ? 0 : (double)run->heights[v] - CSG_TYPICAL_HEIGHT;
        }
        status = csg_obstacle_solve(&problem, run->job);
    }
    free(load);
    free(problem.potential);
    free(problem.surplus);
    return status;
}

/* Find the odometer that leads to `target` on `domain`, and apply its positive part. */
static csg_status advance_to_target(const stabilizer *run, const csg_board *domain)
{
    for (int64_t v = 0; v < run->size && csg_step(run->job, v); v++) {
        run->target[v] = run->heights[v] - run->target[v];
        run->step[v] = 0;
    }
    csg_status status = csg_reduce(domain, run->target, run->step, run->job);
    for (int64_t v = 0; v < run->size && status == CSG_OK && csg_step(run->job, v); v++) {
        run->step[v] = run->step[v] > 0 ? run->step[v] : 0;
        run->odometer[v] += run->step[v];
        status = run->odometer[v] > CSG_MAX_COUNT ? CSG_ERR_OVERFLOW : CSG_OK;
    }
    return status == CSG_OK ? csg_apply(run->board, run->step, run->heights, run->job) : status;
}

static csg_status apply_lower_bound(const stabilizer *run)
{
    uint8_t *idle = csg_allocate(run->size, sizeof *idle);
    csg_board domain = {run->board->gasket, idle, run->board->leaky};
    csg_status status = idle == NULL ? CSG_ERR_MEMORY : guess_domain(run, idle);
    if (status == CSG_OK) {
        memcpy(run->target, run->heights, (size_t)run->size * sizeof *run->target);
        status = csg_recurrent_by(&domain, &run->rules, run->target, run->job);
    }
    if (status == CSG_OK) {
        status = advance_to_target(run, &domain);
    }
    free(idle);
    return status;
}

static csg_status run_waves(const stabilizer *run, int64_t effort)
{
    csg_pile pile;
    csg_status status = csg_pile_init(&pile, run->board, true);
    if (status == CSG_OK) {
        csg_worker worker = {.rules = &run->rules, .effort = effort, .job = run->job};
        memcpy(run->target, run->heights, (size_t)run->size * sizeof *run->target);
        csg_pile_settle(&pile, &worker, run->target);
        if (!run->job->cancelled) {
            csg_pile_unload(&pile, &run->rules, run->target, NULL, 0, run->job);
        }
        status = csg_outcome(run->job);
    }
    csg_pile_free(&pile);
    return status == CSG_OK ? advance_to_target(run, run->board) : status;
}

static csg_status run_rounds(const csg_board *board, int64_t *heights, int64_t *odometer,
                             csg_job *job)
{
    int64_t size = csg_gasket_size(board->gasket);
    stabilizer run = {board, size, heights, odometer, .job = job};
    run.target = csg_allocate(size, sizeof *run.target);
    run.step = csg_allocate(size, sizeof *run.step);
    csg_rules_init(&run.rules, job->plain);
    csg_status status = run.target == NULL || run.step == NULL ? CSG_ERR_MEMORY : CSG_OK;
    for (int64_t effort = FIRST_EFFORT; status == CSG_OK && !is_stable(board, heights);) {
        status = apply_lower_bound(&run);
        if (status == CSG_OK && !is_stable(board, heights)) {
            status = run_waves(&run, effort);
        }
        effort += effort / 2;
    }
    free(run.target);
    free(run.step);
    return status;
}

csg_status csg_stabilize(const csg_board *board, int64_t *heights, int64_t *odometer, csg_job *job)
{
    if (!csg_fits_arrays(board->gasket)) {
        return CSG_ERR_ARGUMENT;
    }
    int64_t size = csg_gasket_size(board->gasket), total = 0, sinks = 0;
    csg_status status = csg_check_total(heights, size);
    for (int64_t v = 0; v < size && status == CSG_OK; v++) {
        status = heights[v] < 0 ? CSG_ERR_ARGUMENT : CSG_OK;
        total += heights[v];
        sinks += board->sink[v];
        odometer[v] = 0;
    }
    if (status != CSG_OK || (sinks == 0 && !board->leaky)) {
        return status != CSG_OK ? status : CSG_ERR_ARGUMENT;
    }
    bool may_be_quick = total < 3 * size || (sinks > 8 && sinks > size / 16);
    if (may_be_quick && !is_stable(board, heights)) {
        status = try_queue(board, heights, odometer, job);
    }
    if (status == CSG_OK && !is_stable(board, heights)) {
        status = run_rounds(board, heights, odometer, job);
    }
    return status;
}
