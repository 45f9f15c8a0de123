/* The divisible sandpile on a gasket, as an obstacle problem. */
#include "csg/divisible.h"

#include "../cells/obstacle.h"
#include "../graph/divisible_sweeps.h"
#include "engine.h"
#include "poisson.h"
#include "vertex_arrays.h"

static csg_status idle_outside_ball(const csg_obstacle *problem, int32_t radius, csg_job *job)
{
    int64_t size = csg_gasket_size(csg_board_of(&problem->piece).gasket);
    int32_t *distances = csg_allocate(size, sizeof *distances);
    if (distances == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_status status = csg_gasket_distances(csg_board_of(&problem->piece).gasket, distances, job);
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
    if (!csg_fits_arrays(board->gasket) || !csg_are_masses(heights, size, tolerance)) {
        return CSG_ERR_ARGUMENT;
    }
    csg_shape shape = csg_gasket_shape(board->gasket.sides, NULL);
    csg_obstacle problem = {.piece = csg_piece_of(&shape, board),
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
