/* The divisible sandpile by its definition. */
#include "divisible_sweeps.h"

#include <math.h>

#include "breadth_first.h"

bool csg_are_masses(const double *heights, int64_t size, double tolerance)
{
    bool valid = tolerance > 0;
    for (int64_t v = 0; v < size; v++) {
        valid &= fabs(heights[v]) <= (double)CSG_MAX_COUNT; /* which NaN is not */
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
    if (!csg_are_masses(heights, graph->size, tolerance)) {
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
