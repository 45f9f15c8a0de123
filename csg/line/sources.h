/* This folder's sources, for csg/implementation.h. */
#include "line_idla.c"
#include "line_sandpile.c"
