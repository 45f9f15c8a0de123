/* Paths and rings, where sandpiles and IDLA have exact methods that take linear time.
 *
 * A vertex's "position" is its number along the line, from 0. Arrays have one entry a vertex, in
 * the order of the vertices' indices, which may be another. As everywhere, a failure leaves
 * unspecified values in them. */
#ifndef CSG_LINE_H
#define CSG_LINE_H

#include <stddef.h>

#include "csg/idla.h"

typedef struct {
    int32_t size; /* from 1 to 2^30 - 1 */
    const int32_t
        *vertices;       /* the index of the vertex at each position, or NULL if they are equal */
    bool periodic;       /* the two ends are joined */
    bool leaky;          /* each end has an edge to a sink outside; not if periodic */
    const uint8_t *sink; /* 1 at sinks */
} csg_line;

/* The index of the vertex at a position. On a ring, positions go on into a second round. */
static inline int32_t csg_vertex_on_line(const csg_line *line, int32_t position)
{
    position -= position < line->size ? 0 : line->size;
    return line->vertices == NULL ? position : line->vertices[position];
}

/* Stabilize `heights`, which may be negative, and overwrite `odometer`. Sinks keep what they get.
 * A ring must have a sink. A path with none gives CSG_ERR_ENDLESS if it cannot hold the chips. */
csg_status csg_line_stabilize(const csg_line *line, int64_t *heights, int64_t *odometer,
                              csg_job *job);

/* Replace `heights` by the recurrent pile of their class, with 0 at sinks. The line must be leaky
 * or have a sink. */
csg_status csg_line_recurrent(const csg_line *line, int64_t *heights, csg_job *job);

/* IDLA as in csg/idla.h, with one draw for each particle. Of the sinks, only those at the ends of a
 * path count: such an end is a rim, beyond which the line goes on. */
csg_status csg_line_idla(const csg_line *line, const csg_sources *sources, const csg_random *random,
                         int32_t *arrival, csg_job *job);

#endif
