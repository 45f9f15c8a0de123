/* Posing the coarser problem, and reading a forecast from its result. */
#include "folded_forecast.h"

#include <math.h>

#include "tuning.h"

/* A number between 0 and 1 that looks random, and depends on `index` alone. */
static double dither_at(uint64_t index)
{
    uint64_t word = (index + 1) * UINT64_C(0x9e3779b97f4a7c15);
    word = (word ^ word >> 32) * UINT64_C(0xd6e8feb86659fd93);
    word = (word ^ word >> 32) * UINT64_C(0xd6e8feb86659fd93);
    return 0.001 + 0.998 * (double)(word >> 32) * 0x1p-32; /* a whole mean must stay as it is */
}

csg_status csg_coarsen_heights(const csg_coarser *coarser, const int64_t *heights, int64_t *coarse,
                               csg_job *job)
{
    const int32_t count = coarser->fine->count, coarse_count = coarser->folded.count;
    double *reals = csg_allocate((int64_t)count + coarse_count, sizeof *reals);
    if (reals == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int32_t v = 0; v < count; v++) {
        reals[v] = (double)heights[v];
    }
    double *means = reals + count;
    csg_status status = csg_shrink(coarser, reals, means, job);
    for (int32_t w = 0; w < coarse_count && status == CSG_OK; w++) {
        const bool is_heap = fabs(means[w]) > LEAST_COARSE_HEAP;
        coarse[w] = (int64_t)floor(means[w] + (is_heap ? 0.5 : dither_at((uint64_t)w)));
    }
    free(reals);
    return status;
}

void csg_guess_blindly(const csg_folded *folded, csg_folded_forecast *forecast)
{
    for (int32_t v = 0; v < folded->count; v++) {
        forecast->idle[v] = folded->cut_off[v];
        forecast->density[v] = (float)LATTICE_DENSITY;
    }
}

double csg_shortfall(const csg_folded *folded, double factor, double sites, double density)
{
    /* On a strip it goes by the whole lattice's cross-section instead. But a recurrent pile has at
     * least one chip for each edge, so there is no use in aiming below a density of a half. */
    const int32_t *shape = folded->lattice.shape;
    const double cross_section = (double)folded->sites / fmax(shape[0], fmax(shape[1], shape[2]));
    return fmax(factor / sqrt(sites), fmin(factor / cross_section, density - 0.5));
}

/* What is stretched from each coarse node: the ends of its edges and its chips if it has toppled,
 * and the ends of its edges if not. */
enum { BUSY_ENDS, BUSY_CHIPS, IDLE_ENDS, SANDPILE_QUANTITIES };

/* Chips and ends of edges, summed over the sites of a domain. */
typedef struct {
    double chips, ends, sites;
} domain_totals;

static void add_to_totals(domain_totals *totals, const csg_folded *folded, int32_t v, double chips)
{
    const double sites = csg_stencil_at(folded, v)->sites;
    totals->chips += sites * chips;
    totals->ends += sites * folded->degree[v];
    totals->sites += sites;
}

static double density_of(domain_totals totals)
{
    return totals.ends > 0 ? totals.chips / totals.ends : LATTICE_DENSITY;
}

csg_status csg_read_forecast(const csg_coarser *coarser, csg_coarse_result result,
                             const int64_t *heights, csg_folded_forecast *forecast, csg_job *job)
{
    const csg_folded *folded = coarser->fine, *coarse = &coarser->folded;
    const bool stabilizes = result.odometer != NULL;
    double *values = csg_allocate(coarse->count, SANDPILE_QUANTITIES * sizeof *values);
    if (values == NULL) {
        return CSG_ERR_MEMORY;
    }
    domain_totals coarse_totals = {0}, totals = {0};
    for (int32_t w = 0; w < coarse->count; w++) {
        double *own = &values[(int64_t)w * SANDPILE_QUANTITIES];
        if (stabilizes ? result.odometer[w] > 0 : !coarse->cut_off[w]) {
            own[BUSY_ENDS] = coarse->degree[w];
            own[BUSY_CHIPS] = (double)result.heights[w];
            add_to_totals(&coarse_totals, coarse, w, own[BUSY_CHIPS]);
        } else {
            own[IDLE_ENDS] = coarse->degree[w];
        }
    }
    const double blind_ends = 1e-3; /* of the usual density, for where no busy node is near */
    for (int32_t v = 0; v < folded->count && csg_spend(job, 4); v++) {
        double around[SANDPILE_QUANTITIES];
        csg_stretch(coarser, v, SANDPILE_QUANTITIES, values, around);
        const double density =
            (around[BUSY_CHIPS] + blind_ends * LATTICE_DENSITY) / (around[BUSY_ENDS] + blind_ends);
        const bool is_outside = stabilizes && around[BUSY_ENDS] < around[IDLE_ENDS];
        forecast->density[v] = (float)density;
        forecast->idle[v] = (is_outside && heights[v] < folded->degree[v]) || folded->cut_off[v];
        if (!forecast->idle[v]) {
            add_to_totals(&totals, folded, v, density * folded->degree[v]);
        }
    }
    free(values);

    /* Where degrees vary, stretching weighs the coarse nodes anew, which shifts their mean. */
    const double shifted = density_of(totals) - density_of(coarse_totals);
    const float less = (float)(shifted + csg_shortfall(folded, FORECAST_SHORTFALL, totals.sites + 1,
                                                       density_of(coarse_totals)));
    for (int32_t v = 0; v < folded->count; v++) {
        forecast->density[v] -= less;
    }
    return csg_outcome(job);
}
