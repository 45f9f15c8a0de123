/* Replaying an odometer, the burning test, and the search for a cycle of rotors. */
#include "certificates.h"

#include "breadth_first.h"

csg_status csg_replay_topplings(const csg_graph *graph, const int64_t *odometer, int64_t *heights,
                                csg_job *job)
{
    uint64_t *chips = (uint64_t *)heights;
    for (int32_t v = 0; v < graph->size && csg_step(job, v); v++) {
        uint64_t times = (uint64_t)odometer[v];
        chips[v] -= times * (uint64_t)csg_degree(graph, v);
        for (int32_t e = graph->offsets[v]; e < graph->offsets[v + 1]; e++) {
            chips[graph->targets[e]] += times;
        }
    }
    return csg_outcome(job);
}

csg_status csg_replay_rotors(const csg_graph *stacks, const int64_t *odometer, int64_t *heights,
                             csg_job *job)
{
    uint64_t *chips = (uint64_t *)heights;
    for (int32_t v = 0; v < stacks->size && csg_step(job, v); v++) {
        uint64_t degree = (uint64_t)csg_degree(stacks, v);
        for (uint64_t k = 0; k < degree && odometer[v] > 0; k++) {
            uint64_t sent = ((uint64_t)odometer[v] + degree - 1 - k) / degree;
            chips[v] -= sent;
            chips[stacks->targets[(uint64_t)stacks->offsets[v] + k]] += sent;
        }
    }
    return csg_outcome(job);
}

csg_status csg_replay_mass(const csg_graph *graph, const double *odometer, double *heights,
                           csg_job *job)
{
    for (int32_t v = 0; v < graph->size && csg_step(job, v); v++) {
        for (int32_t e = graph->offsets[v]; e < graph->offsets[v + 1]; e++) {
            double share = odometer[v] / csg_degree(graph, v);
            heights[v] -= share, heights[graph->targets[e]] += share;
        }
    }
    return csg_outcome(job);
}

csg_status csg_subtract_laplacian(const csg_graph *graph, const double *potential, double *load,
                                  csg_job *job)
{
    for (int32_t v = 0; v < graph->size && csg_step(job, v); v++) {
        double sum = load[v];
        double lost = 0; /* what rounding took from the sum, by Knuth's two-sum */
        for (int32_t e = graph->offsets[v]; e < graph->offsets[v + 1]; e++) {
            double inflow = potential[graph->targets[e]] - potential[v];
            double rounded = sum + inflow;
            double added = rounded - sum;
            lost += (sum - (rounded - added)) + (inflow - added);
            sum = rounded;
        }
        load[v] = sum + lost;
    }
    return csg_outcome(job);
}

csg_status csg_burn(const csg_graph *graph, const int64_t *heights, uint8_t *unburnt, csg_job *job)
{
    csg_queue queue;
    int32_t *edges = csg_allocate(graph->size, sizeof *edges); /* to unburnt vertices */
    if (!csg_queue_init(&queue, graph->size) || edges == NULL) {
        free(queue.slots);
        free(edges);
        return CSG_ERR_MEMORY;
    }
    for (int32_t v = 0; v < graph->size && csg_step(job, v); v++) {
        for (int32_t e = graph->offsets[v]; e < graph->offsets[v + 1]; e++) {
            edges[v] += unburnt[graph->targets[e]];
        }
        csg_queue_push_if(&queue, v, unburnt[v] && heights[v] >= edges[v]);
    }
    for (int32_t v; csg_queue_pop(&queue, &v) && csg_spend(job, 1 + 2 * csg_degree(graph, v));) {
        unburnt[v] = 0;
        for (int32_t e = graph->offsets[v]; e < graph->offsets[v + 1]; e++) {
            int32_t w = graph->targets[e];
            csg_queue_push_if(&queue, w, (--edges[w] == heights[w]) & unburnt[w]);
        }
    }
    free(queue.slots);
    free(edges);
    return csg_outcome(job);
}

csg_status csg_find_rotor_cycle(const csg_graph *stacks, const int64_t *odometer, int32_t *found,
                                csg_job *job)
{
    int32_t *met_by = csg_allocate(stacks->size, sizeof *met_by); /* 1 + the start of the walk */
    if (met_by == NULL) {
        return CSG_ERR_MEMORY;
    }
    *found = -1;
    for (int32_t start = 0; start < stacks->size && *found < 0 && csg_step(job, start); start++) {
        int32_t v = start;
        while (met_by[v] == 0 && odometer[v] > 0 && csg_degree(stacks, v) > 0) {
            met_by[v] = 1 + start;
            v = stacks->targets[stacks->offsets[v] + (odometer[v] - 1) % csg_degree(stacks, v)];
        }
        *found = met_by[v] == 1 + start ? v : -1;
    }
    free(met_by);
    return csg_outcome(job);
}
