/* Linear interpolation between two scales. It commutes with every motion of the lattice, so it can
 * be done on the orbits alone. */
#include "rescaling.h"

#include "../base/jobs.h"

/* The coarse sites around a fine one that are not absent. The weights are positive. */
typedef struct {
    int count;
    int32_t nodes[8];
    double weights[8];
} surroundings;

CSG_INLINE void find_surroundings(const csg_mesh *fine, const csg_rescaling *rescaling,
                                  int32_t node, surroundings *found)
{
    const csg_sheet *coarse = &rescaling->coarse;
    csg_point point = csg_point_at(fine->shape, fine->places[node]);
    int32_t ends[3][2]; /* along each axis, the coarse indices before and after */
    double share[3];    /* and how far the site is towards the second */
    for (int axis = 0; axis < 3; axis++) {
        double position = rescaling->positions[axis][point.at[axis]];
        ends[axis][0] = (int32_t)position;
        ends[axis][1] = ends[axis][0] + 1 < coarse->shape[axis] ? ends[axis][0] + 1 : 0;
        share[axis] = position - ends[axis][0];
    }
    /* The weight of a square's last corner. A triangular lattice cuts the square in two. */
    double last = share[1] * share[2];
    if (coarse->steps == CSG_TRIANGULAR_STEPS) {
        last = share[1] + share[2] > 1 ? share[1] + share[2] - 1 : 0;
    }
    const double in_plane[4] = {1 - share[1] - share[2] + last, share[2] - last, share[1] - last,
                                last};
    int count = 0;
    for (int plane = 0; plane < (share[0] > 0 ? 2 : 1); plane++) {
        for (int corner = 0; corner < 4; corner++) {
            csg_point around = {{ends[0][plane], ends[1][corner / 2], ends[2][corner % 2]}};
            int32_t place = csg_place_of(coarse->shape, around);
            int32_t orbit = rescaling->orbits[place];
            double weight = in_plane[corner] * (plane == 0 ? 1 - share[0] : share[0]);
            found->nodes[count] = orbit < 0 ? rescaling->count : orbit;
            found->weights[count] = weight;
            count += (weight > 1e-9) & (coarse->sites[place] != CSG_ABSENT_SITE);
        }
    }
    found->count = count;
}

csg_status csg_stretch(const csg_mesh *fine, const csg_rescaling *rescaling, const double *coarse,
                       double *values, csg_job *job)
{
    for (int32_t v = 0; v < fine->count && csg_spend(job, 4); v++) {
        surroundings around;
        find_surroundings(fine, rescaling, v, &around);
        double sum = 0, total = 0;
        for (int k = 0; k < around.count; k++) {
            if (around.nodes[k] != rescaling->count) {
                sum += around.weights[k] * coarse[around.nodes[k]];
                total += around.weights[k];
            }
        }
        values[v] = total > 0 ? sum / total : 0;
    }
    values[fine->count] = 0;
    return csg_outcome(job);
}

csg_status csg_shrink(const csg_mesh *fine, const csg_rescaling *rescaling, const double *values,
                      double *coarse, csg_job *job)
{
    double *totals = csg_allocate(rescaling->count + 1, sizeof *totals);
    if (totals == NULL) {
        return CSG_ERR_MEMORY;
    }
    memset(coarse, 0, (size_t)(rescaling->count + 1) * sizeof *coarse);
    for (int32_t v = 0; v < fine->count && csg_spend(job, 4); v++) {
        surroundings around;
        find_surroundings(fine, rescaling, v, &around);
        double total = 0;
        for (int k = 0; k < around.count; k++) {
            total += around.weights[k];
        }
        for (int k = 0; k < around.count; k++) {
            double weight = around.weights[k] * (fine->sizes[v] / total);
            coarse[around.nodes[k]] += weight * values[v];
            totals[around.nodes[k]] += weight;
        }
    }
    for (int32_t w = 0; w < rescaling->count; w++) {
        coarse[w] = totals[w] > 0 ? coarse[w] / totals[w] : 0;
    }
    coarse[rescaling->count] = 0;
    free(totals);
    return csg_outcome(job);
}
