/* This folder's sources, for csg/implementation.h. */
#include "lattice_pile.c"
#include "queue_pile.c"
#include "random_pile.c"
#include "square_pile.c"
