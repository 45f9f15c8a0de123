/* This folder's sources, for csg/implementation.h. */
#include "built_in_kernels.c"
#include "driving.c"
#include "general_kernels.c"
#include "lazy_tables.c"
#include "settling.c"
#include "tree.c"
#include "worker.c"
