/* Posing the coarse problem, and reading guesses from its result. */
#include "forecast.h"

#include "coarsening.h"
#include "density.h"
#include "noise.h"
#include "tuning.h"

/* Whether there are so many chips that they must reach all parts of the piece. */
static bool is_overfull(const csg_piece *piece, const int64_t *heights)
{
    const int64_t size = csg_piece_size(piece);
    int64_t surplus = 0;
    for (int64_t v = 0; v < size; v++) {
        surplus += heights[v] - csg_piece_degree(piece, v);
    }
    return surplus >= 0;
}

csg_status csg_pose_forecast(csg_forecast *forecast, const csg_piece *piece, const int64_t *heights,
                             bool stabilizes, double *scratch, csg_job *job)
{
    forecast->coarser = csg_coarser_piece(piece, NULL);
    const int64_t size = forecast->size = csg_piece_size(&forecast->coarser);
    forecast->coarser.sink = forecast->sink = csg_allocate(size, 1);
    forecast->start.heights = csg_allocate(size, sizeof(int64_t));
    forecast->start.coarser = &forecast->coarser;
    forecast->heights = csg_allocate(size, sizeof(int64_t));
    forecast->odometer = stabilizes ? csg_allocate(size, sizeof(int64_t)) : NULL;
    forecast->idle = csg_allocate(size, 1);
    if (forecast->sink == NULL || forecast->start.heights == NULL || forecast->heights == NULL ||
        (stabilizes && forecast->odometer == NULL) || forecast->idle == NULL) {
        return CSG_ERR_MEMORY;
    }
    CSG_TRY(csg_coarsen_sinks(piece, forecast->sink, job));
    const bool reaches_all = !stabilizes || is_overfull(piece, heights);
    return csg_coarsen_start(piece, heights, reaches_all, &forecast->start, scratch, job);
}

void csg_close_forecast(csg_forecast *forecast)
{
    free(forecast->sink);
    free(forecast->start.heights);
    free(forecast->heights);
    free(forecast->odometer);
    free(forecast->idle);
    *forecast = (csg_forecast){.size = 0};
}

csg_status csg_forecast_idle(const csg_forecast *forecast, const csg_piece *piece, uint8_t *idle,
                             csg_job *job)
{
    if (!csg_has_forecast(forecast)) {
        memcpy(idle, piece->sink, (size_t)csg_piece_size(piece));
        return CSG_OK;
    }
    uint8_t *coarse_idle = csg_allocate(forecast->size, 1);
    if (coarse_idle == NULL) {
        return CSG_ERR_MEMORY;
    }
    /* A sink may have moved onto a vertex that topples in the finer piece, so it counts as busy.
     * The true sinks are idle in any case. */
    for (int64_t v = 0; v < forecast->size; v++) {
        coarse_idle[v] = forecast->idle[v] & !forecast->sink[v];
    }
    csg_status status = csg_refine_idle(piece, coarse_idle, idle, job);
    free(coarse_idle);
    return status;
}

csg_status csg_forecast_heights(const csg_forecast *forecast, const csg_piece *domain,
                                csg_number *expected, csg_job *job)
{
    const int64_t size = csg_piece_size(domain);
    if (!csg_has_forecast(forecast)) {
        for (int64_t v = 0; v < size; v++) {
            expected[v].real = TYPICAL_DENSITY * csg_piece_degree(domain, v);
        }
        return CSG_OK;
    }
    const csg_piece coarse_domain = csg_with_sinks(&forecast->coarser, forecast->idle);
    memset(expected, 0, (size_t)size * sizeof *expected);
    CSG_TRY(csg_refine_density(domain, &coarse_domain, forecast->heights, expected, job));
    if (forecast->noise == 0) {
        return CSG_OK;
    }
    /* Each coarse vertex stands for as many fine ones as a cell has children, and all err alike. */
    return csg_smooth_density(domain, forecast->noise * sqrt(domain->shape->children), expected,
                              job);
}

int64_t csg_forecast_room(const csg_forecast *forecast)
{
    int64_t room = 0;
    for (int64_t v = 0; v < forecast->size; v++) {
        if (!forecast->idle[v]) {
            room += csg_piece_degree(&forecast->coarser, v) - forecast->heights[v];
        }
    }
    return room;
}
