/* The engine for any adjacency, which follows the definitions. */
#include "../graph/queue_toppling.h"
#include "engines.h"

static csg_status stabilize_network(const csg_solver *solver, int64_t *heights, int64_t *odometer,
                                    csg_job *job)
{
    const size_t bytes = (size_t)solver->size * sizeof *heights;
    memset(odometer, 0, bytes);
    if (!solver->leaky) {
        return csg_topple_to_sinks(&solver->network, solver->network_sink, heights, odometer, job);
    }
    int64_t *chips = csg_allocate(solver->network.size, sizeof *chips); /* the outside's too */
    if (chips == NULL) {
        return CSG_ERR_MEMORY;
    }
    memcpy(chips, heights, bytes);
    csg_status status =
        csg_topple_to_sinks(&solver->network, solver->network_sink, chips, odometer, job);
    memcpy(heights, chips, bytes);
    free(chips);
    return status;
}

/* Stabilize, and empty the sinks. `odometer` is work space. */
static csg_status stabilize_and_drain(const csg_solver *solver, int64_t *heights, int64_t *odometer,
                                      csg_job *job)
{
    CSG_TRY(stabilize_network(solver, heights, odometer, job));
    for (int32_t v = 0; v < solver->size; v++) {
        heights[v] = solver->sink[v] ? 0 : heights[v];
    }
    return CSG_OK;
}

static int64_t highest_stable(const csg_solver *solver, int32_t v)
{
    return solver->sink[v] ? 0 : csg_degree(&solver->network, v) - 1;
}

/* Whatever holds at least the highest stable heights stabilizes to a recurrent pile. So add `zero`,
 * which holds that much and is in the class of 0: twice those heights, less their stabilization.
 * Debts are stabilized as if they were chips, and a second `zero` pays for what is left of them. */
static csg_status find_recurrent_with(const csg_solver *solver, int64_t *heights, int64_t *zero,
                                      int64_t *debts, int64_t *odometer, csg_job *job)
{
    bool has_debts = false;
    for (int32_t v = 0; v < solver->size; v++) {
        zero[v] = 2 * highest_stable(solver, v);
        debts[v] = heights[v] < 0 ? -heights[v] : 0;
        heights[v] += debts[v];
        has_debts |= debts[v] > 0;
    }
    CSG_TRY(stabilize_and_drain(solver, zero, odometer, CSG_STAGE(job, 0, 0.4)));
    CSG_TRY(stabilize_and_drain(solver, heights, odometer, CSG_STAGE(job, 0.4, 0.5)));
    CSG_TRY(stabilize_and_drain(solver, debts, odometer, CSG_STAGE(job, 0.5, 0.6)));
    for (int32_t v = 0; v < solver->size; v++) {
        zero[v] = 2 * highest_stable(solver, v) - zero[v];
        heights[v] += (has_debts ? 2 : 1) * zero[v] - debts[v];
    }
    return stabilize_and_drain(solver, heights, odometer, CSG_STAGE(job, 0.6, 1));
}

static csg_status recurrent_on_network(const csg_solver *solver, int64_t *heights, csg_job *job)
{
    const int64_t size = solver->size;
    int64_t *room = csg_allocate(size, 3 * sizeof *room);
    if (room == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_status status =
        find_recurrent_with(solver, heights, room, room + size, room + 2 * size, job);
    free(room);
    return status;
}

csg_status csg_solver_on_network(const csg_graph *network, const uint8_t *sink, bool leaky,
                                 csg_solver **result)
{
    static const csg_engine engine = {.stabilize = stabilize_network,
                                      .recurrent = recurrent_on_network};
    csg_solver *solver =
        csg_new_solver(CSG_ON_NETWORK, &engine, network->size - leaky, sink, leaky);
    if (solver != NULL) {
        solver->ends = network->offsets[solver->size];
        solver->network = *network;
        solver->network_sink = sink;
    }
    return csg_deliver_solver(solver, solver == NULL ? CSG_ERR_MEMORY : CSG_OK, result);
}
