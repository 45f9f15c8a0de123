#include "csg/divisible.h"

#include <math.h>

#include "gasket.h"
#include "obstacle.h"
#include "search.h"

static bool are_masses(const double *heights, int64_t size, double tolerance)
{
    bool valid = tolerance > 0;
    for (int64_t v = 0; v < size; v++) {
        valid &= heights[v] >= 0 && heights[v] <= (double)CSG_MAX_COUNT;
    }
    return valid;
}

static double real_mass_at(const void *heights, int32_t v)
{
    return ((const double *)heights)[v];
}

/* Topple each vertex below `end` in turn, and move `end` past all that got mass. Returns the mass
 * moved. Every vertex of the cluster is unstable until the last sweep, so a queue would not help.
 */
static double sweep_excess(const csg_graph *graph, const uint8_t *sink, double tolerance,
                           double *heights, double *odometer, int32_t *end, csg_job *job)
{
    double moved = 0;
    for (int32_t v = 0; v < *end && csg_step(job, v); v++) {
        double excess = heights[v] - 1;
        if (excess > tolerance && !sink[v]) {
            double share = excess / csg_degree(graph, v);
            heights[v] = 1;
            for (int32_t e = graph->offsets[v]; e < graph->offsets[v + 1]; e++) {
                int32_t w = graph->targets[e];
                heights[w] += share;
                *end = w < *end ? *end : w + 1;
            }
            odometer[v] += excess;
            moved += excess;
        }
    }
    return moved;
}

csg_status csg_divisible_direct(const csg_graph *graph, const uint8_t *sink, double tolerance,
                                double *heights, double *odometer, csg_job *job)
{
    if (!are_masses(heights, graph->size, tolerance)) {
        return CSG_ERR_ARGUMENT;
    }
    csg_status status = csg_check_room(graph, sink, real_mass_at, heights, tolerance, job);
    int32_t end = 0;
    for (int32_t v = 0; v < graph->size; v++) {
        odometer[v] = 0;
        end = heights[v] > 1 ? v + 1 : end;
    }
    for (double most = 0, moved = 1; status == CSG_OK && moved > 0; status = csg_outcome(job)) {
        moved = sweep_excess(graph, sink, tolerance, heights, odometer, &end, job);
        most = fmax(most, moved);
        if (moved > tolerance) { /* the excess decays geometrically */
            job->fraction = log(most / moved) / log(most / tolerance);
        }
    }
    return status;
}

static csg_status idle_outside_ball(const csg_obstacle *problem, int32_t radius, csg_job *job)
{
    int64_t size = csg_gasket_size(problem->board.gasket);
    int32_t *distances = csg_allocate(size, sizeof *distances);
    if (distances == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_status status = csg_gasket_distances(problem->board.gasket, distances, job);
    for (int64_t v = 0; v < size; v++) {
        problem->idle[v] = distances[v] > radius;
    }
    problem->idle[size - 1] = 1; /* so that there is a boundary */
    free(distances);
    return status;
}

csg_status csg_divisible(const csg_board *board, int32_t radius, double tolerance, double *heights,
                         double *odometer, csg_job *job)
{
    int64_t size = csg_gasket_size(board->gasket);
    if (!csg_fits_arrays(board->gasket) || !are_masses(heights, size, tolerance)) {
        return CSG_ERR_ARGUMENT;
    }
    csg_obstacle problem = {.board = *board,
                            .load = heights,
                            .tolerance = tolerance,
                            .idle = csg_allocate(size, sizeof(uint8_t)),
                            .potential = odometer,
                            .surplus = csg_allocate(size, sizeof(double))};
    csg_status status = CSG_ERR_MEMORY;
    if (problem.idle == NULL || problem.surplus == NULL) {
        goto out;
    }
    for (int64_t v = 0; v < size; v++) {
        heights[v] -= 1;
    }
    if (radius < 0) {
        status = csg_obstacle_solve(&problem, job);
    } else if ((status = idle_outside_ball(&problem, radius, job)) == CSG_OK) {
        status = csg_obstacle_improve(&problem, job);
    }
    if (status != CSG_OK) {
        goto out;
    }
    for (int64_t v = 0; v < size && csg_step(job, v); v++) {
        heights[v] = problem.idle[v] ? 1 + problem.surplus[v] : 1;
        odometer[v] *= 4; /* the potential is the mass sent along each edge */
    }
    for (int number = 0; number < csg_outer_count(board->gasket); number++) {
        int degree = csg_outer_degree(board->gasket, number) + csg_leak(board, number);
        odometer[csg_outer_vertex(board->gasket, number)] *= degree / 4.0;
    }
    status = csg_outcome(job);
out:
    free(problem.idle);
    free(problem.surplus);
    return status;
}
