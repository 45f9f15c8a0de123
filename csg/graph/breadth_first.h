/* Breadth-first searches of a graph, and their queue. */
#ifndef CSG_BREADTH_FIRST_H
#define CSG_BREADTH_FIRST_H

#include "../base/jobs.h"
#include "csg/graph.h"

static inline int32_t csg_degree(const csg_graph *graph, int32_t v)
{
    return graph->offsets[v + 1] - graph->offsets[v];
}

static inline int64_t csg_graph_weight(const csg_graph *graph)
{
    return (int64_t)graph->size + graph->offsets[graph->size];
}

/* `distances` holds 0 at the starts and -1 elsewhere. Fill in all that can be reached. */
csg_status csg_distances(const csg_graph *graph, int32_t *distances, csg_job *job);

/* Number the connected components from 0. */
csg_status csg_components(const csg_graph *graph, int32_t *component, csg_job *job);

/* Number small connected groups of vertices from 0, to be the vertices of a coarser graph. */
csg_status csg_aggregate(const csg_graph *graph, int32_t *group, csg_job *job);

/* CSG_ERR_ENDLESS if a component without a sink has more mass than vertices, by more than
 * `tolerance`. `sink` may be NULL. */
typedef double csg_mass_at(const void *data, int32_t v);
csg_status csg_check_room(const csg_graph *graph, const uint8_t *sink, csg_mass_at *mass,
                          const void *data, double tolerance, csg_job *job);

/* CSG_ERR_ENDLESS if every vertex of some component without a sink has fired `times` times. */
csg_status csg_check_restless(const csg_graph *graph, const uint8_t *sink, const int64_t *odometer,
                              int64_t times, csg_job *job);

/* A csg_mass_at for an array of int64_t. */
double csg_chips_at(const void *chips, int32_t v);

/* A first-in, first-out queue that holds each vertex of a graph at most once. */
typedef struct {
    int32_t *slots;
    uint32_t mask, head, tail;
} csg_queue;

static inline bool csg_queue_init(csg_queue *queue, int32_t size)
{
    uint32_t capacity = UINT32_C(1) << csg_bit_length((uint64_t)size | 1);
    *queue = (csg_queue){csg_allocate(capacity, sizeof(int32_t)), capacity - 1, 0, 0};
    return queue->slots != NULL;
}

/* Without a branch, since the condition is as good as random. */
static inline void csg_queue_push_if(csg_queue *queue, int32_t v, bool condition)
{
    queue->slots[queue->tail & queue->mask] = v;
    queue->tail += condition;
}

static inline bool csg_queue_pop(csg_queue *queue, int32_t *v)
{
    if (queue->head == queue->tail) {
        return false;
    }
    *v = queue->slots[queue->head++ & queue->mask];
    return true;
}

/* Write the graph with each edge turned round, into arrays as long as its own. */
csg_status csg_reverse_graph(const csg_graph *graph, int32_t *offsets, int32_t *targets,
                             csg_job *job);

#endif
