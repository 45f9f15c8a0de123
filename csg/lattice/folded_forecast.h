/* A forecast: what the same sandpile problem on the coarser lattice says of which nodes will topple
 * and what they will hold. It affects the time that a problem takes, never its result. */
#ifndef CSG_FOLDED_FORECAST_H
#define CSG_FOLDED_FORECAST_H

#include "rescaling.h"

/* Arrays have one entry a node. */
typedef struct {
    uint8_t *idle;  /* the nodes outside the domain */
    float *density; /* the chips to aim at in the domain, for each end of an edge */
} csg_folded_forecast;

/* Write the start of the coarser problem. */
csg_status csg_coarsen_heights(const csg_coarser *coarser, const int64_t *heights, int64_t *coarse,
                               csg_job *job);

/* The result of the coarser problem. */
typedef struct {
    const int64_t *heights;
    const int64_t *odometer; /* NULL if the recurrent pile was wanted */
} csg_coarse_result;

/* Fill the forecast's arrays for the start `heights`. */
csg_status csg_read_forecast(const csg_coarser *coarser, csg_coarse_result result,
                             const int64_t *heights, csg_folded_forecast *forecast, csg_job *job);

/* How far below this mean `density` to aim, in a domain of so many sites. `factor` is one of the
 * two shortfalls in tuning.h. */
double csg_shortfall(const csg_folded *folded, double factor, double sites, double density);

/* Fill a forecast if there is no coarse result: all nodes topple, and hold the usual density. */
void csg_guess_blindly(const csg_folded *folded, csg_folded_forecast *forecast);

#endif
