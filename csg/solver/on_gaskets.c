/* The engine for the gasket, whose cells list the vertices in the public order. */
#include "../cells/rounds.h"
#include "../gasket/engine.h"
#include "../gasket/poisson.h"
#include "../gasket/vertex_arrays.h"
#include "csg/divisible.h"
#include "engines.h"

static csg_gasket gasket_of(const csg_solver *solver)
{
    return csg_board_of(&solver->piece).gasket;
}

static csg_status stabilize_gasket(const csg_solver *solver, int64_t *heights, int64_t *odometer,
                                   csg_job *job)
{
    return csg_stabilize_piece(&solver->piece, heights, odometer, job);
}

static csg_status recurrent_on_gasket(const csg_solver *solver, int64_t *heights, csg_job *job)
{
    return csg_recurrent_piece(&solver->piece, heights, job);
}

static csg_status link_gasket(const csg_solver *solver, int32_t *offsets, int32_t *targets,
                              csg_job *job)
{
    const csg_gasket gasket = gasket_of(solver);
    if (!solver->leaky) {
        return csg_gasket_adjacency(gasket, offsets, targets, job);
    }
    /* With its leaks, every vertex has 4 edges. Only the origin and the far corners, which are the
     * last vertices, have fewer without. So leave room before the origin's, and spread the last. */
    const int32_t outside = solver->size, origin_leaks = 4 - 2 * gasket.sides;
    CSG_TRY(csg_gasket_adjacency(gasket, offsets, targets + origin_leaks, job));
    for (int32_t k = 0; k < origin_leaks; k++) {
        targets[k] = outside;
    }
    for (int32_t v = solver->size - 1; v >= solver->size - 2 * gasket.sides; v--) {
        memmove(targets + 4 * v, targets + origin_leaks + offsets[v], 2 * sizeof *targets);
        targets[4 * v + 2] = targets[4 * v + 3] = outside;
    }
    for (int32_t v = 0; v <= solver->size; v++) {
        offsets[v] = 4 * v;
    }
    return CSG_OK;
}

static csg_status poisson_on_gasket(const csg_solver *solver, const uint8_t *sink,
                                    csg_purpose purpose, double *values, bool *is_accurate,
                                    csg_job *job)
{
    *is_accurate = true; /* elimination is direct */
    const csg_board board = {gasket_of(solver), sink, solver->leaky};
    return csg_poisson(&board, values, purpose == CSG_FOR_AN_ANSWER ? 1 : 0, job);
}

static csg_status divisible_on_gasket(const csg_solver *solver, int32_t radius, double tolerance,
                                      double *heights, double *odometer, bool *is_accurate,
                                      csg_job *job)
{
    *is_accurate = true;
    const csg_board board = csg_board_of(&solver->piece);
    return csg_divisible(&board, radius, tolerance, heights, odometer, job);
}

/* The sinks of a growth are the far corners, or none. */
static csg_status idla_on_gasket(const csg_solver *solver, const csg_sources *sources,
                                 const csg_random *random, int32_t *arrival, csg_job *job)
{
    return csg_idla(gasket_of(solver), solver->has_sink, sources, random, arrival, job);
}

static csg_status gasket_bottom_up(const csg_solver *solver, int32_t *order, csg_job *job)
{
    return csg_gasket_bottom_up(gasket_of(solver), order, job);
}

csg_status csg_solver_on_gasket(const csg_board *board, csg_solver **result)
{
    static const csg_engine engine = {stabilize_gasket,  recurrent_on_gasket, link_gasket,
                                      poisson_on_gasket, divisible_on_gasket, idla_on_gasket,
                                      gasket_bottom_up};
    const int64_t size = csg_gasket_size(board->gasket);
    csg_solver *solver =
        csg_new_solver(CSG_ON_GASKET, &engine, (int32_t)size, board->sink, board->leaky);
    if (solver != NULL) {
        solver->ends = 4 * size - (board->leaky ? 0 : 4 + 2 * board->gasket.sides);
        solver->gasket_shape = csg_gasket_shape(board->gasket.sides);
        solver->piece = csg_piece_of(&solver->gasket_shape, board);
    }
    return csg_deliver_solver(solver, solver == NULL ? CSG_ERR_MEMORY : CSG_OK, result);
}
