/* The whole library as source. Include this in exactly one file of a program, and there is nothing
 * to link but the C library, with its mathematics and threads. Other files include csg.h. */
#ifndef CSG_IMPLEMENTATION_H
#define CSG_IMPLEMENTATION_H

#include "csg.h"

#include "../../csg/base/jobs.c"
#include "../../csg/cells/coarse_start.c"
#include "../../csg/cells/coarsening.c"
#include "../../csg/cells/density.c"
#include "../../csg/cells/obstacle.c"
#include "../../csg/cells/piece.c"
#include "../../csg/cells/potential.c"
#include "../../csg/cells/rounds.c"
#include "../../csg/gasket/address.c"
#include "../../csg/gasket/class_coarsening.c"
#include "../../csg/gasket/divisible.c"
#include "../../csg/gasket/engine.c"
#include "../../csg/gasket/forest_refinement.c"
#include "../../csg/gasket/idla_jumps.c"
#include "../../csg/gasket/laplacian.c"
#include "../../csg/gasket/poisson.c"
#include "../../csg/gasket/rotor_waves.c"
#include "../../csg/gasket/sandpile/avalanche_waves.c"
#include "../../csg/gasket/sandpile/corner_tiles.c"
#include "../../csg/gasket/sandpile/pile_tree.c"
#include "../../csg/gasket/sandpile/stabilize.c"
#include "../../csg/gasket/sandpile/wave_tables.c"
#include "../../csg/gasket/sandpile/waves.c"
#include "../../csg/gasket/vertex_arrays.c"
#include "../../csg/graph/avalanches.c"
#include "../../csg/graph/breadth_first.c"
#include "../../csg/graph/certificates.c"
#include "../../csg/graph/divisible_sweeps.c"
#include "../../csg/graph/idla_walks.c"
#include "../../csg/graph/queue_toppling.c"
#include "../../csg/graph/random_toppling.c"
#include "../../csg/graph/rotor_annihilation.c"
#include "../../csg/graph/rotor_stacks.c"
#include "../../csg/graph/rotor_walks.c"
#include "../../csg/graph/spanning_forest.c"

#endif
