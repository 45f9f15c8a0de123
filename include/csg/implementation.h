/* The whole library as source. Include this in exactly one file of a program, and there is nothing
 * to link but the C library, with its mathematics and threads. Other files include csg.h. */
#ifndef CSG_IMPLEMENTATION_H
#define CSG_IMPLEMENTATION_H

#include "csg.h"

#include "../../csg/base/sources.h"
#include "../../csg/cells/sources.h"
#include "../../csg/fractal/sources.h"
#include "../../csg/gasket/sources.h"
#include "../../csg/graph/sources.h"
#include "../../csg/lattice/sources.h"

#endif
