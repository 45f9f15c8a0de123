/* This folder's sources, for csg/implementation.h. */
#include "exits.c"
#include "folding.c"
#include "layers.c"
#include "multigrid.c"
#include "rescaling.c"
#include "sheet_jumps.c"
