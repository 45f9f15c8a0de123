/* What all solvers share: their memory, their checks, and trying the queue first. */
#include "../graph/idla_walks.h"
#include "../graph/queue_toppling.h"
#include "../lattice/tuning.h"
#include "engines.h"

enum {
    /* A fast method costs about as much as so many turns of the queue for each vertex. */
    QUEUE_TURNS = 40,
    /* A heap of more chips than this, and than an eighth of the vertices, spreads too far for that
     * many turns. Below it, a try that fails costs a millisecond. */
    ALWAYS_QUEUED_HEAP = 10000,
    /* Up to so many vertices, a kept adjacency takes about 100 MB at most. It spares a pile with
     * little to topple half its time. */
    LARGEST_KEPT_NETWORK = 1 << 22,
    /* From these levels on, waves beat walks at popping rotors' cycles, and at annihilating too. */
    WAVES_POP_FROM = 10,
    WAVES_ANNIHILATE_FROM = 13
};

/* Making and freeing */

csg_solver *csg_new_solver(csg_graph_kind kind, const csg_engine *engine, int32_t size,
                           const uint8_t *sink, bool leaky)
{
    csg_solver *solver = csg_allocate(1, sizeof *solver);
    if (solver != NULL) {
        solver->kind = kind;
        solver->engine = engine;
        solver->size = size;
        solver->sink = sink;
        solver->leaky = leaky;
        solver->has_sink = leaky || memchr(sink, 1, (size_t)size) != NULL;
        solver->handovers = (csg_handovers){.queue_turns = QUEUE_TURNS,
                                            .smallest_folded = SMALLEST_FOLDED,
                                            .waves_pop_from = WAVES_POP_FROM,
                                            .waves_annihilate_from = WAVES_ANNIHILATE_FROM};
        solver->largest_queued_heap = size / 8;
    }
    return solver;
}

void *csg_solver_allocate(csg_solver *solver, int64_t count, size_t size)
{
    CSG_ASSERT(solver->block_count < CSG_SOLVER_BLOCKS);
    return solver->blocks[solver->block_count++] = csg_allocate(count, size);
}

csg_status csg_deliver_solver(csg_solver *solver, csg_status status, csg_solver **result)
{
    if (status != CSG_OK) {
        csg_solver_free(solver);
    }
    *result = status == CSG_OK ? solver : NULL;
    return status;
}

void csg_solver_free(csg_solver *solver)
{
    if (solver == NULL) {
        return;
    }
    if (solver->fractal != NULL) {
        csg_fractal_close(solver->fractal);
    }
    for (int k = 0; k < solver->block_count; k++) {
        free(solver->blocks[k]);
    }
    free(solver);
}

csg_handovers *csg_solver_handovers(csg_solver *solver)
{
    return &solver->handovers;
}

int32_t csg_solver_size(const csg_solver *solver)
{
    return solver->size;
}

/* The queue */

/* The arrays of a network, in one block that starts with the offsets. */
typedef struct {
    int32_t *offsets, *targets;
    uint8_t *sink;
} network_arrays;

static int64_t network_words(const csg_solver *solver)
{
    const int64_t vertices = (int64_t)solver->size + 1; /* with the outside sink */
    const int64_t words_for_sinks = (vertices + 3) / 4;
    return vertices + 1 + solver->ends + words_for_sinks;
}

static network_arrays arrays_in(const csg_solver *solver, int32_t *block)
{
    int32_t *targets = block + solver->size + 2;
    return (network_arrays){block, targets, (uint8_t *)(targets + solver->ends)};
}

static csg_graph graph_in(const csg_solver *solver, network_arrays arrays)
{
    return (csg_graph){solver->size + solver->leaky, arrays.offsets, arrays.targets};
}

/* The outside sink has no edges of its own, since it never topples. */
static csg_status fill_network(const csg_solver *solver, network_arrays arrays, csg_job *job)
{
    CSG_TRY(solver->engine->link(solver, arrays.offsets, arrays.targets, job));
    CSG_ASSERT(arrays.offsets[solver->size] == solver->ends);
    arrays.offsets[solver->size + 1] = arrays.offsets[solver->size];
    memcpy(arrays.sink, solver->sink, (size_t)solver->size);
    arrays.sink[solver->size] = 1;
    return CSG_OK;
}

csg_status csg_solver_prepare_queue(csg_solver *solver, csg_job *job)
{
    if (solver->network.size > 0 || solver->size > LARGEST_KEPT_NETWORK) {
        return CSG_OK;
    }
    int32_t *block = csg_solver_allocate(solver, network_words(solver), sizeof *block);
    if (block == NULL) {
        return CSG_ERR_MEMORY;
    }
    const network_arrays arrays = arrays_in(solver, block);
    CSG_TRY(fill_network(solver, arrays, job));
    solver->network = graph_in(solver, arrays);
    solver->network_sink = arrays.sink;
    return CSG_OK;
}

/* Whether there may be so little to topple that the queue beats the engine. A network's engine is
 * the queue already. */
static bool is_worth_queueing(const csg_solver *solver, const int64_t *heights)
{
    if (solver->handovers.queue_turns == 0 || solver->kind == CSG_ON_NETWORK ||
        solver->ends > INT32_MAX) {
        return false;
    }
    const int64_t largest = solver->largest_queued_heap > ALWAYS_QUEUED_HEAP
                                ? solver->largest_queued_heap
                                : ALWAYS_QUEUED_HEAP;
    int64_t total = 0, sinks = 0;
    for (int32_t v = 0; v < solver->size; v++) {
        if (heights[v] > largest) {
            return false;
        }
        total += heights[v];
        sinks += solver->sink[v];
    }
    /* In a pile as full as a stable one can be, chips must get to the sinks. Those are far away,
     * unless they are a good share of the vertices. */
    const bool is_crowded = total >= solver->ends - solver->size;
    return !is_crowded || (sinks > 8 && sinks > solver->size / 16);
}

/* The queue works on a copy, since an unfinished run would spoil the patterns that the engines rely
 * on. They overwrite `odometer`, which needs no entry for the outside sink. */
static csg_status try_queue_on(const csg_solver *solver, const csg_graph *network,
                               const uint8_t *sink, int64_t *heights, int64_t *odometer,
                               bool *is_done, csg_job *job)
{
    const size_t bytes = (size_t)solver->size * sizeof *heights;
    int64_t *chips = csg_allocate(network->size, sizeof *chips);
    if (chips == NULL) {
        return CSG_ERR_MEMORY;
    }
    memcpy(chips, heights, bytes);
    memset(odometer, 0, bytes);
    csg_status status = csg_topple_briefly(network, sink, solver->handovers.queue_turns, chips,
                                           odometer, is_done, job);
    if (status == CSG_OK && *is_done) {
        memcpy(heights, chips, bytes);
    }
    free(chips);
    return status;
}

static csg_status try_queue(const csg_solver *solver, int64_t *heights, int64_t *odometer,
                            bool *is_done, csg_job *job)
{
    if (solver->network.size > 0) {
        return try_queue_on(solver, &solver->network, solver->network_sink, heights, odometer,
                            is_done, job);
    }
    int32_t *block = csg_allocate(network_words(solver), sizeof *block);
    if (block == NULL) {
        return CSG_ERR_MEMORY;
    }
    const network_arrays arrays = arrays_in(solver, block);
    const csg_graph network = graph_in(solver, arrays);
    csg_status status = fill_network(solver, arrays, job);
    if (status == CSG_OK) {
        status = try_queue_on(solver, &network, arrays.sink, heights, odometer, is_done, job);
    }
    free(block);
    return status;
}

/* The sandpile */

static csg_status check_pile(const csg_solver *solver, const int64_t *heights, const csg_job *job)
{
    if (solver == NULL || heights == NULL || job == NULL || !solver->has_sink) {
        return CSG_ERR_ARGUMENT;
    }
    return csg_check_total(heights, solver->size);
}

static csg_status stabilize_checked(const csg_solver *solver, int64_t *heights, int64_t *odometer,
                                    csg_job *job)
{
    bool is_done = false;
    if (is_worth_queueing(solver, heights)) {
        CSG_TRY(try_queue(solver, heights, odometer, &is_done, job));
    }
    return is_done ? CSG_OK : solver->engine->stabilize(solver, heights, odometer, job);
}

csg_status csg_solver_stabilize(const csg_solver *solver, int64_t *heights, int64_t *odometer,
                                csg_job *job)
{
    CSG_TRY(check_pile(solver, heights, job));
    if (odometer != NULL) {
        return stabilize_checked(solver, heights, odometer, job);
    }
    int64_t *own = csg_allocate(solver->size, sizeof *own);
    csg_status status = own == NULL ? CSG_ERR_MEMORY : stabilize_checked(solver, heights, own, job);
    free(own);
    return status;
}

csg_status csg_solver_recurrent(const csg_solver *solver, int64_t *heights, csg_job *job)
{
    CSG_TRY(check_pile(solver, heights, job));
    return solver->engine->recurrent(solver, heights, job);
}

/* The other jobs that every engine but a network's has */

csg_status csg_solver_poisson(const csg_solver *solver, double *values, bool *is_accurate,
                              csg_job *job)
{
    *is_accurate = true;
    if (solver->engine->poisson == NULL || !solver->has_sink) {
        return CSG_ERR_ARGUMENT;
    }
    return solver->engine->poisson(solver, solver->sink, CSG_FOR_AN_ANSWER, values, is_accurate,
                                   job);
}

csg_status csg_solver_divisible(const csg_solver *solver, int32_t radius, double tolerance,
                                double *heights, double *odometer, bool *is_accurate, csg_job *job)
{
    *is_accurate = true;
    if (solver->engine->divisible == NULL) {
        return CSG_ERR_ARGUMENT;
    }
    return solver->engine->divisible(solver, radius, tolerance, heights, odometer, is_accurate,
                                     job);
}

csg_status csg_solver_idla(const csg_solver *solver, const csg_sources *sources,
                           const csg_random *random, int32_t *arrival, csg_job *job)
{
    if (solver->engine->idla == NULL || csg_count_particles(sources, solver->size) < 0) {
        return CSG_ERR_ARGUMENT;
    }
    return solver->engine->idla(solver, sources, random, arrival, job);
}
