/* This folder's sources, for csg/implementation.h. */
#include "jobs.c"
#include "stages.c"
