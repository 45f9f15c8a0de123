/* The divisible sandpile on a gasket, as an obstacle problem. */
#include "csg/divisible.h"

#include "../cells/spreading.h"
#include "../graph/divisible_sweeps.h"
#include "engine.h"
#include "poisson.h"
#include "vertex_arrays.h"

static csg_status idle_outside_ball(csg_gasket gasket, int32_t radius, uint8_t *idle, csg_job *job)
{
    int64_t size = csg_gasket_size(gasket);
    int32_t *distances = idle == NULL ? NULL : csg_allocate(size, sizeof *distances);
    if (distances == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_status status = csg_gasket_distances(gasket, distances, job);
    for (int64_t v = 0; v < size; v++) {
        idle[v] = distances[v] > radius;
    }
    idle[size - 1] = 1; /* so that there is a boundary */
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
    csg_shape shape = csg_gasket_shape(board->gasket.sides);
    csg_piece piece = csg_piece_of(&shape, board);
    uint8_t *idle = radius < 0 ? NULL : csg_allocate(size, sizeof *idle);
    csg_status status = radius < 0 ? CSG_OK : idle_outside_ball(board->gasket, radius, idle, job);
    if (status == CSG_OK) {
        status = csg_divisible_piece(&piece, idle, tolerance, heights, odometer, job);
    }
    for (int number = 0; number < csg_outer_count(board->gasket) && status == CSG_OK; number++) {
        int degree = csg_outer_degree(board->gasket, number) + csg_leak(board, number);
        odometer[csg_outer_vertex(board->gasket, number)] *= degree / 4.0;
    }
    free(idle);
    return status;
}
