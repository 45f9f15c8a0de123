/* The whole public interface of csg, the C core of gasketry. */
#ifndef CSG_H
#define CSG_H

#include "address.h"
#include "divisible.h"
#include "graph.h"
#include "idla.h"
#include "job.h"
#include "rotor.h"
#include "sandpile.h"
#include "solver.h"

#endif
