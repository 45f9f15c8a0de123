/* Solving for a potential, rounding it, and toppling by it. */
#include "potential.h"

#include <math.h>

csg_status csg_shift(const csg_piece *piece, csg_number *shift, int64_t *heights, double *peak,
                     csg_job *job)
{
    csg_status status = piece->shape->kernels->poisson(piece, &shift->real, job);
    int64_t size = csg_piece_size(piece);
    double most = 0;
    for (int64_t v = 0; v < size && status == CSG_OK && csg_step(job, v); v++) {
        double potential = shift[v].real;
        most = fabs(potential) > most ? fabs(potential) : most;
        if (most > (double)CSG_MAX_COUNT) {
            return CSG_ERR_OVERFLOW;
        }
        shift[v].whole = (int64_t)(potential + copysign(0.5, potential));
    }
    *peak = most;
    if (status != CSG_OK || job->cancelled) {
        return status == CSG_OK ? CSG_ERR_CANCELLED : status;
    }
    return piece->shape->kernels->topple(piece, &shift->whole, heights, job);
}

csg_status csg_reduce(const csg_piece *piece, int64_t *heights, int64_t *odometer, csg_job *job)
{
    int64_t size = csg_piece_size(piece);
    csg_number *shift = csg_allocate(size, sizeof *shift);
    if (shift == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_status status = CSG_OK;
    /* Each round removes what the last one's floating point left. Below this potential, rounding is
     * exact even where the heights are large and of mixed signs. */
    const double exact_potential = 0x1p21;
    for (double peak = INFINITY; status == CSG_OK && peak > exact_potential;) {
        bool any = false;
        for (int64_t v = 0; v < size && csg_step(job, v); v++) {
            shift[v].real = (double)heights[v];
            any |= (heights[v] != 0) & !piece->sink[v];
        }
        if (!any) {
            status = csg_outcome(job);
            break;
        }
        status = csg_shift(piece, shift, heights, &peak, job);
        for (int64_t v = 0; v < size && status == CSG_OK && csg_step(job, v); v++) {
            odometer[v] += shift[v].whole;
        }
    }
    free(shift);
    return status == CSG_OK ? csg_outcome(job) : status;
}
