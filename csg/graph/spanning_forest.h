/* Uniform spanning forests rooted at the sinks, and the recurrent configurations they stand for.
 * A forest gives each vertex its `parent`, which is -1 at a sink. Every vertex must reach a sink.
 */
#ifndef CSG_SPANNING_FOREST_H
#define CSG_SPANNING_FOREST_H

#include "csg/graph.h"

/* By Wilson's algorithm. If its walks turn out long, it starts again on a reduced graph. */
csg_status csg_random_forest(const csg_graph *graph, const uint8_t *sink, const csg_random *random,
                             int32_t *parent, csg_job *job);

/* Majumdar and Dhar's burning bijection. Among parallel edges to a parent, one is drawn. */
csg_status csg_forest_heights(const csg_graph *graph, const int32_t *parent,
                              const csg_random *random, int64_t *heights, csg_job *job);

#endif
