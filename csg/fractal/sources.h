/* This folder's sources, for csg/implementation.h. */
#include "elimination.c"
#include "responses.c"
#include "shortcuts.c"
#include "stages.c"
#include "wave_tree.c"
