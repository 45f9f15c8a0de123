/* This folder's sources, for csg/implementation.h. */
#include "coarse_start.c"
#include "coarsening.c"
#include "density.c"
#include "piece.c"
#include "potential.c"
#include "rounds.c"
#include "spreading.c"
