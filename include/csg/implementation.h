/* The whole library as source. Include this in exactly one file of a program, and there is nothing
 * to link but the C library, with its mathematics and threads. Other files include csg.h.
 * It adds no names to that file but those of the system's headers and those that begin with csg_
 * or CSG_. */
#ifndef CSG_IMPLEMENTATION_H
#define CSG_IMPLEMENTATION_H

#ifdef __cplusplus
#error "csg is written in C: include csg/implementation.h in a .c file, and csg/csg.h in C++"
#endif

/* All that the sources need of the system comes first, where no name is changed. */
#include <assert.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../../csg/base/platform.h"
#include "../../csg/base/vectors.h"
#include "csg.h"

/* Between this header and its partner below, the sources' own names have a prefix. */
#include "../../csg/hide_names.h"

#include "../../csg/hide_symbols.h"

#include "../../csg/base/sources.h"
#include "../../csg/cells/sources.h"
#include "../../csg/chain/sources.h"
#include "../../csg/fractal/sources.h"
#include "../../csg/gasket/sources.h"
#include "../../csg/graph/sources.h"
#include "../../csg/lattice/sources.h"
#include "../../csg/line/sources.h"
#include "../../csg/solver/sources.h"
#include "../../csg/steps/sources.h"
#include "../../csg/waves/sources.h"

#include "../../csg/restore_names.h"

#endif
