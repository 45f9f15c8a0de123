/* A forecast: the same sandpile problem one level down, whose result shows roughly which vertices
 * will topple and what they will hold. It affects the time that a problem takes, never its
 * result. */
#ifndef CSG_FORECAST_H
#define CSG_FORECAST_H

#include "../steps/potential.h"
#include "coarse_start.h"

/* Arrays have one entry for each vertex of the coarser piece. All are NULL if there is no
 * forecast. */
typedef struct {
    csg_piece coarser;
    int64_t size;
    uint8_t *sink; /* the coarser piece's */
    csg_coarse_start start;

    /* The result. */
    int64_t *heights;
    int64_t *odometer; /* NULL if the recurrent pile is wanted */
    uint8_t *idle;     /* the sinks, and the vertices that did not topple */
    double noise;      /* as in noise.h; 0 if the heights have a pattern */
} csg_forecast;

/* Pose the problem of stabilizing `heights`, or else of finding their recurrent pile. `forecast`
 * starts as zeros, must not move, and needs closing even after a failure. `scratch` is as large as
 * `heights`. */
csg_status csg_pose_forecast(csg_forecast *forecast, const csg_piece *piece, const int64_t *heights,
                             bool stabilizes, double *scratch, csg_job *job);

/* Free the arrays, and leave no forecast. */
void csg_close_forecast(csg_forecast *forecast);

static inline bool csg_has_forecast(const csg_forecast *forecast)
{
    return forecast->heights != NULL;
}

/* The rest need the result. All but the last also work with no forecast. */

/* Guess which vertices of the finer piece never topple. */
csg_status csg_forecast_idle(const csg_forecast *forecast, const csg_piece *piece, uint8_t *idle,
                             csg_job *job);

/* Guess the local mean of the recurrent pile on `domain`, a finer piece with the idle as sinks. */
csg_status csg_forecast_heights(const csg_forecast *forecast, const csg_piece *domain,
                                csg_number *expected, csg_job *job);

/* The chips that the vertices which toppled lack for toppling again. */
int64_t csg_forecast_room(const csg_forecast *forecast);

#endif
