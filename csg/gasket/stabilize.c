/* The public entry points of the sandpile on a gasket. */
#include "csg/sandpile.h"

#include "../cells/rounds.h"
#include "engine.h"

static csg_status solve_on_gasket(const csg_board *board, int64_t *heights, int64_t *odometer,
                                  csg_job *job)
{
    csg_shape shape = csg_gasket_shape(board->gasket.sides);
    csg_piece piece = csg_piece_of(&shape, board);
    return odometer == NULL ? csg_recurrent_piece(&piece, heights, job)
                            : csg_stabilize_piece(&piece, heights, odometer, job);
}

csg_status csg_stabilize(const csg_board *board, int64_t *heights, int64_t *odometer, csg_job *job)
{
    return csg_fits_arrays(board->gasket) ? solve_on_gasket(board, heights, odometer, job)
                                          : CSG_ERR_ARGUMENT;
}

csg_status csg_recurrent(const csg_board *board, int64_t *heights, csg_job *job)
{
    return csg_fits_arrays(board->gasket) ? solve_on_gasket(board, heights, NULL, job)
                                          : CSG_ERR_ARGUMENT;
}
