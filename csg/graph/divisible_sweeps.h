/* What the methods for the divisible sandpile share. */
#ifndef CSG_DIVISIBLE_SWEEPS_H
#define CSG_DIVISIBLE_SWEEPS_H

#include "csg/divisible.h"

/* Whether these are valid arguments. */
bool csg_are_masses(const double *heights, int64_t size, double tolerance);

#endif
