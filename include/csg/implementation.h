/* The whole library as source. Include this in exactly one file of a program, and there is nothing
 * to link but the C library, with its mathematics and threads. Other files include csg.h. */
#ifndef CSG_IMPLEMENTATION_H
#define CSG_IMPLEMENTATION_H

#include "csg.h"

#include "../../csg/address.c"
#include "../../csg/avalanche.c"
#include "../../csg/certify.c"
#include "../../csg/corner.c"
#include "../../csg/density.c"
#include "../../csg/divisible.c"
#include "../../csg/forest.c"
#include "../../csg/gasket.c"
#include "../../csg/idla.c"
#include "../../csg/lattice.c"
#include "../../csg/obstacle.c"
#include "../../csg/pile.c"
#include "../../csg/poisson.c"
#include "../../csg/recurrent.c"
#include "../../csg/refine.c"
#include "../../csg/response.c"
#include "../../csg/rotor.c"
#include "../../csg/search.c"
#include "../../csg/stabilize.c"
#include "../../csg/stacks.c"
#include "../../csg/stochastic.c"
#include "../../csg/topple.c"
#include "../../csg/turns.c"
#include "../../csg/walkers.c"
#include "../../csg/waves.c"
#include "../../csg/work.c"

#endif
