/* This folder's sources, for csg/implementation.h. */
#include "lower_bound.c"
#include "obstacle.c"
#include "potential.c"
