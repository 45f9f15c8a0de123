/* Rotor mechanisms: the order in which each vertex serves its neighbours. */
#ifndef CSG_ROTOR_STACKS_H
#define CSG_ROTOR_STACKS_H

#include "csg/graph.h"

typedef struct {
    bool reverse;         /* serve the neighbours backwards */
    bool shuffle;         /* in a uniform cyclic order */
    bool rotate;          /* from a uniform start */
    uint64_t key;         /* with a vertex's seed, this alone decides the vertex's random choices */
    const int64_t *seeds; /* for each vertex; if NULL, its seed is its index */
} csg_mechanism;

/* Write the targets of `graph`, reordered at each vertex. */
csg_status csg_build_stacks(const csg_graph *graph, csg_mechanism mechanism, int32_t *targets,
                            csg_job *job);

/* A rotor that stops at a uniform place has favoured the neighbours that it serves first. Add to
 * `gain` what each vertex gets from that, on average, when the vertices not `idle` fire. */
csg_status csg_rotor_drift(const csg_graph *stacks, const uint8_t *idle, double *gain,
                           csg_job *job);

#endif
