/* Carrying values between a mesh and that of the same piece at a smaller scale. */
#ifndef CSG_RESCALING_H
#define CSG_RESCALING_H

#include "folding.h"

/* Where the fine table lies in the coarse one. */
typedef struct {
    csg_sheet coarse;
    const int32_t *orbits;      /* of the coarse sheet, as csg_number_orbits gives them */
    int32_t count;              /* of those orbits */
    const double *positions[3]; /* for each axis and each fine index, a fractional coarse one */
} csg_rescaling;

/* For each fine node, interpolate the values of the open coarse sites around it, or write 0. */
csg_status csg_stretch(const csg_mesh *fine, const csg_rescaling *rescaling, const double *coarse,
                       double *values, csg_job *job);

/* For each coarse node, write a weighted mean of the fine values around it, or 0. Each fine site
 * has a weight of 1 to share out, so that the mean of a heap keeps its mass. */
csg_status csg_shrink(const csg_mesh *fine, const csg_rescaling *rescaling, const double *values,
                      double *coarse, csg_job *job);

#endif
