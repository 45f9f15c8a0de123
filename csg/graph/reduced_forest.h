/* Uniform spanning forests of graphs on which a walk is slow: paths, trees, lollipops, ladders. */
#ifndef CSG_REDUCED_FOREST_H
#define CSG_REDUCED_FOREST_H

#include "wilson.h"

/* As csg_random_forest: every vertex must reach a sink, which is not checked here. It takes about
 * 50 bytes a vertex, and 60 an edge. */
csg_status csg_reduced_forest(const csg_graph *graph, const uint8_t *sink, csg_bits *bits,
                              int32_t *parent, csg_job *job);

#endif
