/* Internal diffusion-limited aggregation: each particle walks until it finds an empty vertex.
 *
 * `arrival` receives, per vertex, the number (from 0) of the particle that settled there, or -1.
 * A run that ends in CSG_ERR_ESCAPED has so far drawn what it would draw on any larger graph, so
 * repeating it there from the same random state keeps the law exact. */
#ifndef CSG_IDLA_H
#define CSG_IDLA_H

#include "graph.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Where particles start. The sources release theirs one after the other. */
typedef struct {
    int64_t count;           /* the number of sources */
    const int64_t *vertices; /* their indices */
    const int64_t *amounts;  /* their numbers of particles */
} csg_sources;

/* Step by step. `odometer` receives the steps taken from each vertex. A walker that would leave a
 * vertex where `rim` is 1 has escaped. */
csg_status csg_idla_direct(const csg_graph *graph, const uint8_t *rim, const csg_sources *sources,
                           const csg_random *random, int32_t *arrival, int64_t *odometer,
                           csg_job *job);

/* On a gasket, by jumps across full cells, with exactly the same law. If `open`, the far corners
 * are the rim; otherwise the gasket is a finite graph. */
csg_status csg_idla(csg_gasket gasket, bool open, const csg_sources *sources,
                    const csg_random *random, int32_t *arrival, csg_job *job);

#ifdef __cplusplus
}
#endif

#endif
