/* Distances, components, and what they tell about piles that cannot rest. */
#include "breadth_first.h"

/* Label what the queued vertices reach, each with its predecessor's label plus `step`. */
static void spread_labels(const csg_graph *graph, csg_queue *queue, int32_t *labels, int32_t step,
                          csg_job *job)
{
    for (int32_t v; csg_queue_pop(queue, &v) && csg_spend(job, 1 + csg_degree(graph, v));) {
        for (int32_t e = graph->offsets[v]; e < graph->offsets[v + 1]; e++) {
            int32_t w = graph->targets[e];
            if (labels[w] < 0) {
                labels[w] = labels[v] + step;
                csg_queue_push_if(queue, w, true);
            }
        }
    }
}

csg_status csg_distances(const csg_graph *graph, int32_t *distances, csg_job *job)
{
    csg_queue queue;
    if (!csg_queue_init(&queue, graph->size)) {
        return CSG_ERR_MEMORY;
    }
    for (int32_t v = 0; v < graph->size; v++) {
        csg_queue_push_if(&queue, v, distances[v] == 0);
    }
    spread_labels(graph, &queue, distances, 1, job);
    free(queue.slots);
    return csg_outcome(job);
}

csg_status csg_components(const csg_graph *graph, int32_t *component, csg_job *job)
{
    csg_queue queue;
    if (!csg_queue_init(&queue, graph->size)) {
        return CSG_ERR_MEMORY;
    }
    memset(component, -1, (size_t)graph->size * sizeof *component);
    for (int32_t v = 0, count = 0; v < graph->size && !csg_is_cancelled(job); v++) {
        if (component[v] < 0) {
            component[v] = count++;
            csg_queue_push_if(&queue, v, true);
            spread_labels(graph, &queue, component, 0, job);
        }
    }
    free(queue.slots);
    return csg_outcome(job);
}

/* Each vertex with no grouped neighbour founds a group with them all. The rest join a neighbour. */
csg_status csg_aggregate(const csg_graph *graph, int32_t *group, csg_job *job)
{
    memset(group, -1, (size_t)graph->size * sizeof *group);
    for (int32_t v = 0, count = 0; v < graph->size && csg_step(job, v); v++) {
        bool founds = group[v] < 0;
        for (int32_t e = graph->offsets[v]; e < graph->offsets[v + 1] && founds; e++) {
            founds = group[graph->targets[e]] < 0;
        }
        if (founds) {
            for (int32_t e = graph->offsets[v]; e < graph->offsets[v + 1]; e++) {
                group[graph->targets[e]] = count;
            }
            group[v] = count++;
        }
    }
    for (int32_t v = 0; v < graph->size && !csg_is_cancelled(job); v++) {
        for (int32_t e = graph->offsets[v]; group[v] < 0; e++) {
            group[v] = group[graph->targets[e]];
        }
    }
    return csg_outcome(job);
}

double csg_chips_at(const void *chips, int32_t v)
{
    return (double)((const int64_t *)chips)[v];
}

csg_status csg_check_room(const csg_graph *graph, const uint8_t *sink, csg_mass_at *mass,
                          const void *data, double tolerance, csg_job *job)
{
    int32_t *component = csg_allocate(graph->size, sizeof *component);
    struct {
        double surplus;
        bool drains;
    } *totals = csg_allocate(graph->size, sizeof *totals);
    csg_status status = component != NULL && totals != NULL ? csg_components(graph, component, job)
                                                            : CSG_ERR_MEMORY;
    int32_t count = 0;
    for (int32_t v = 0; v < graph->size && status == CSG_OK; v++) {
        totals[component[v]].surplus += mass(data, v) - 1;
        totals[component[v]].drains |= sink != NULL && sink[v];
        count += component[v] == count;
    }
    for (int32_t k = 0; k < count; k++) {
        if (!totals[k].drains && totals[k].surplus > tolerance) {
            status = CSG_ERR_ENDLESS;
        }
    }
    free(component);
    free(totals);
    return status;
}

csg_status csg_check_restless(const csg_graph *graph, const uint8_t *sink, const int64_t *odometer,
                              int64_t times, csg_job *job)
{
    int32_t *distances = csg_allocate(graph->size, sizeof *distances);
    if (distances == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int32_t v = 0; v < graph->size; v++) {
        distances[v] = sink[v] || odometer[v] < times ? 0 : -1;
    }
    csg_status status = csg_distances(graph, distances, job);
    for (int32_t v = 0; v < graph->size && status == CSG_OK; v++) {
        status = distances[v] < 0 ? CSG_ERR_ENDLESS : CSG_OK;
    }
    free(distances);
    return status;
}

csg_status csg_reverse_graph(const csg_graph *graph, int32_t *offsets, int32_t *targets,
                             csg_job *job)
{
    memset(offsets, 0, ((size_t)graph->size + 1) * sizeof *offsets);
    for (int32_t e = 0; e < graph->offsets[graph->size] && csg_step(job, e); e++) {
        offsets[graph->targets[e]]++;
    }
    for (int32_t v = 0; v < graph->size; v++) {
        offsets[v + 1] += offsets[v];
    }
    for (int32_t v = 0; v < graph->size && !csg_is_cancelled(job) && csg_step(job, v); v++) {
        for (int32_t e = graph->offsets[v]; e < graph->offsets[v + 1]; e++) {
            targets[--offsets[graph->targets[e]]] = v;
        }
    }
    return csg_outcome(job);
}
