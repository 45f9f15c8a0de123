/* The same lattice at a smaller scale, and carrying values between the two.
 *
 * That is by linear interpolation. It commutes with every symmetry, so the coarser lattice is
 * folded as the finer one is, and it can be done on the nodes alone. */
#ifndef CSG_RESCALING_H
#define CSG_RESCALING_H

#include "folding.h"

typedef struct {
    const csg_folded *fine;
    csg_folded folded; /* with no nodes if there is no coarser lattice */
    uint8_t *sites;
    double *positions[3]; /* for each axis and each fine index, a fractional coarse one */
} csg_coarser;

/* There is one if `fine` has so many sites, and if shrinking it neither loses all sinks nor all
 * open sites. Shrinking can cut nodes off from the sinks: those are marked in `cut_off`, and must
 * be held still. `coarser` needs closing even after a failure. */
csg_status csg_open_coarser(csg_coarser *coarser, const csg_folded *fine, int64_t least_sites,
                            csg_job *job);
void csg_close_coarser(csg_coarser *coarser);

/* For each coarse node, write a weighted mean of the `values` at the fine nodes around it, or 0.
 * Each fine site has a weight of 1 to share out, so that the mean of a heap keeps its mass. */
csg_status csg_shrink(const csg_coarser *coarser, const double *values, double *means,
                      csg_job *job);

/* Interpolate at a fine node, from the open coarse sites around it. `values` has `count` quantities
 * for each coarse node, and `found` gets as many, or zeros if there is no such site. */
void csg_stretch(const csg_coarser *coarser, int32_t node, int count, const double *values,
                 double *found);

#endif
