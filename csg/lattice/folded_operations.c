/* A folded lattice's part in the steps that it shares with fractals, and in graph/untoppling.h. */
#include "folded_operations.h"

#include <math.h>

#include "../graph/untoppling.h"
#include "folded_obstacle.h"
#include "multigrid.h"
#include "tuning.h"

/* The operations of steps/laplacian.h */

static csg_status topple_nodes(const csg_laplacian *graph, const int64_t *odometer,
                               int64_t *heights, csg_job *job)
{
    const csg_folded *folded = graph->edges;
    const uint64_t *times = (const uint64_t *)odometer; /* unsigned, so that the arithmetic wraps */
    const int width = folded->width;
    for (int32_t v = 0; v < folded->count && csg_step(job, v); v++) {
        const csg_stencil *stencil = csg_stencil_at(folded, v);
        /* Each step that only fills up the stencil gives back what it takes. */
        uint64_t chips = (uint64_t)heights[v] - (uint64_t)(width + stencil->ground) * times[v];
        for (int k = 0; k < width; k++) {
            chips += times[v + stencil->steps[k]];
        }
        heights[v] = (int64_t)chips;
    }
    return csg_outcome(job);
}

static csg_status solve_nodes(const csg_laplacian *graph, double *values, csg_job *job)
{
    double *load = csg_allocate(graph->size, sizeof *load), largest = 0;
    if (load == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int64_t v = 0; v < graph->size && csg_step(job, v); v++) {
        load[v] = graph->sink[v] ? 0 : values[v];
        largest = fabs(load[v]) > largest ? fabs(load[v]) : largest;
        values[v] = 0;
    }
    const csg_accuracy accuracy = {GUESS_RESIDUAL * largest, GUESS_CHANGE};
    bool converged; /* if not, the guess is only poorer */
    csg_status status =
        csg_folded_poisson(graph->edges, graph->sink, accuracy, load, values, &converged, job);
    free(load);
    return status;
}

/* The coarser lattice gives the first domain, so `idle` is only written. The tolerance is two
 * digits above what the solves can reach. */
static csg_status spread_over_nodes(const csg_laplacian *graph, double *load, uint8_t *idle,
                                    double *potential, csg_job *job)
{
    const csg_folded *folded = graph->edges;
    CSG_ASSERT(graph->sink == folded->cut_off);
    double total = 0, largest = 0;
    for (int32_t v = 0; v < folded->count; v++) {
        total += fmax(load[v], 0) * csg_stencil_at(folded, v)->sites;
        largest = fmax(largest, load[v]);
    }
    /* No debt can take more than all the chips. A deeper one would only cost digits. */
    for (int32_t v = 0; v < folded->count; v++) {
        load[v] = fmax(load[v], -2 * total - 1);
    }
    csg_folded_obstacle problem = {.folded = folded,
                                   .load = load,
                                   .tolerance =
                                       fmax(100 * GUESS_RESIDUAL * largest, ROUGH_RESIDUAL),
                                   .idle = idle,
                                   .potential = potential,
                                   .surplus = csg_allocate(folded->count, sizeof(double))};
    csg_status status =
        problem.surplus == NULL ? CSG_ERR_MEMORY : csg_solve_folded_obstacle(&problem, NULL, job);
    free(problem.surplus);
    return status;
}

csg_laplacian csg_folded_laplacian(const csg_folded *folded, const uint8_t *idle)
{
    static const csg_operations operations = {topple_nodes, solve_nodes, spread_over_nodes};
    return (csg_laplacian){.operations = &operations,
                           .edges = folded,
                           .size = folded->count,
                           .sink = idle,
                           .degree = folded->degree,
                           .usual_degree = folded->width};
}

/* The network of graph/untoppling.h, with one row for each stencil.
 *
 * Loops fill each row up to the same length, so that the processor can foretell where it ends. A
 * loop raises a node's degree by 1, and one more chip there makes up for that. */

/* Toppling a node topples all its sites. Their edges to another orbit are shared equally among the
 * sites of that, so an orbit that is smaller gets more than one chip for each of the node's steps.
 */
static int list_receivers(const csg_stencil *stencil, int width, int32_t *receivers)
{
    int count = 0;
    for (int k = 0; k < stencil->links; k++) {
        int earlier = 0, edges = 0; /* of the node's steps to the same neighbour */
        for (int j = 0; j < stencil->links; j++) {
            edges += stencil->steps[j] == stencil->steps[k];
            earlier += stencil->steps[j] == stencil->steps[k] && j < k;
        }
        CSG_ASSERT(edges * stencil->sites % stencil->neighbour_sites[k] == 0);
        const int chips = earlier > 0 ? 0 : edges * stencil->sites / stencil->neighbour_sites[k];
        CSG_ASSERT(chips <= width);
        for (int j = 0; j < chips; j++) {
            receivers[count++] = stencil->steps[k];
        }
    }
    for (int k = stencil->links; k < width; k++) {
        receivers[count++] = 0;
    }
    return count;
}

/* The arrays of `network` lie in the block that this returns, which is NULL if there is no room. */
static void *describe_network(const csg_folded *folded, csg_network *network)
{
    const int width = folded->width;
    const int64_t rows = folded->stencil_count;
    int32_t receivers[CSG_MOST_STEPS * CSG_MOST_STEPS];
    int64_t receiver_count = 0;
    for (int64_t s = 0; s < rows; s++) {
        receiver_count += list_receivers(&folded->stencils[s], width, receivers);
    }
    const int64_t entries = 3 * (rows + 1) + rows * width + receiver_count;
    int32_t *degree = entries > INT32_MAX ? NULL : csg_allocate(entries, sizeof *degree);
    if (degree == NULL) {
        return NULL;
    }
    int32_t *giver_offsets = degree + rows + 1, *receiver_offsets = giver_offsets + rows + 1;
    int32_t *giver_steps = receiver_offsets + rows + 1;
    int32_t *receiver_steps = giver_steps + rows * width;
    for (int64_t s = 0; s < rows; s++) {
        const csg_stencil *stencil = &folded->stencils[s];
        degree[s] = width + stencil->ground;
        memcpy(giver_steps + giver_offsets[s], stencil->steps, (size_t)width * sizeof(int32_t));
        giver_offsets[s + 1] = giver_offsets[s] + width;
        receiver_offsets[s + 1] =
            receiver_offsets[s] +
            list_receivers(stencil, width, receiver_steps + receiver_offsets[s]);
    }
    network->receivers = (csg_graph){(int32_t)rows, receiver_offsets, receiver_steps};
    network->givers = (csg_graph){(int32_t)rows, giver_offsets, giver_steps};
    network->degree = degree;
    return degree;
}

typedef csg_status network_method(const csg_network *, int64_t *, int64_t *, csg_job *);

static csg_status run_on_network(network_method *method, const csg_folded *folded,
                                 const uint8_t *idle, int64_t *heights, int64_t *odometer,
                                 csg_job *job)
{
    csg_network network = {.size = folded->count, .row_of = folded->stencil_of, .idle = idle};
    void *block = describe_network(folded, &network);
    if (block == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int32_t v = 0; v < folded->count; v++) {
        heights[v] = idle[v] ? 0 : heights[v] + folded->width - csg_stencil_at(folded, v)->links;
    }
    csg_status status = method(&network, heights, odometer, job);
    free(block);
    CSG_TRY(status);
    for (int32_t v = 0; v < folded->count; v++) {
        heights[v] = idle[v] ? 0 : heights[v] - folded->width + csg_stencil_at(folded, v)->links;
    }
    return CSG_OK;
}

csg_status csg_topple_folded(const csg_folded *folded, const uint8_t *idle, int64_t *heights,
                             int64_t *odometer, csg_job *job)
{
    return run_on_network(csg_topple_network, folded, idle, heights, odometer, job);
}

csg_status csg_correct_folded(const csg_folded *folded, const uint8_t *idle, int64_t *heights,
                              int64_t *odometer, csg_job *job)
{
    return run_on_network(csg_make_recurrent, folded, idle, heights, odometer, job);
}
