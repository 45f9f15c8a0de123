/* This folder's sources, for csg/implementation.h. */
#include "multigrid.c"
#include "sheet_jumps.c"
