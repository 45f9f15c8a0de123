/* This folder's sources, for csg/implementation.h. */
#include "elimination.c"
#include "flows.c"
#include "fractal.c"
#include "networks.c"
#include "shortcuts.c"
