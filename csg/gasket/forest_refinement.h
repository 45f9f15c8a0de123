/* Uniform spanning forests of a gasket, in the form that graph/spanning_forest.h describes. */
#ifndef CSG_FOREST_REFINEMENT_H
#define CSG_FOREST_REFINEMENT_H

#include "csg/graph.h"

/* In expected time O(N), wherever the sinks are. The outside sink has the index N.
 * CSG_ERR_ENDLESS if there is no sink. */
csg_status csg_random_gasket_forest(const csg_board *board, const csg_random *random,
                                    int32_t *parent, csg_job *job);

#endif
