/* IDLA by the definition. */
#include "idla_walks.h"

#include "breadth_first.h"

int64_t csg_count_particles(const csg_sources *sources, int64_t size)
{
    int64_t total = 0;
    for (int64_t k = 0; k < sources->count; k++) {
        if (sources->vertices[k] < 0 || sources->vertices[k] >= size || sources->amounts[k] < 0) {
            return -1;
        }
        total = sources->amounts[k] > size - total ? size + 1 : total + sources->amounts[k];
    }
    return total;
}

void csg_arrivals_by_distance(int64_t size, const int32_t *distances, const int32_t *arrival,
                              int32_t count, int32_t *first, int32_t *last)
{
    for (int32_t r = 0; r < count; r++) {
        first[r] = INT32_MAX;
        last[r] = 0;
    }
    for (int64_t v = 0; v < size; v++) {
        int32_t r = distances[v], time = arrival[v] < 0 ? INT32_MAX : arrival[v];
        if (r >= 0 && r < count) {
            first[r] = time < first[r] ? time : first[r];
            last[r] = time > last[r] ? time : last[r];
        }
    }
}

static csg_status check_particles(const csg_graph *graph, const uint8_t *rim,
                                  const csg_sources *sources, int64_t *scratch, csg_job *job)
{
    memset(scratch, 0, (size_t)graph->size * sizeof *scratch);
    for (int64_t k = 0; k < sources->count; k++) {
        int64_t *chips = &scratch[sources->vertices[k]], amount = sources->amounts[k];
        *chips = amount > CSG_MAX_COUNT - *chips ? CSG_MAX_COUNT : *chips + amount;
    }
    return csg_check_room(graph, rim, csg_chips_at, scratch, 0, job);
}

/* Walk from `v` to the first vertex that is not `occupied`. */
static int32_t walk_randomly(csg_graph graph, const uint8_t *occupied, int64_t *odometer, int32_t v,
                             csg_bits *shared, csg_job *job)
{
    enum { BATCH = 1 << 16 };
    csg_bits bits = *shared;
    int64_t steps;
    do {
        for (steps = 0; steps < BATCH && occupied[v]; steps++) {
            odometer[v]++;
            v = graph.targets[graph.offsets[v] + csg_draw_below(&bits, csg_degree(&graph, v))];
        }
    } while (csg_spend(job, steps + 1) && steps == BATCH);
    *shared = bits;
    return v;
}

csg_status csg_idla_direct(const csg_graph *graph, const uint8_t *rim, const csg_sources *sources,
                           const csg_random *random, int32_t *arrival, int64_t *odometer,
                           csg_job *job)
{
    int64_t total = csg_count_particles(sources, graph->size);
    csg_status status =
        total < 0 ? CSG_ERR_ARGUMENT : check_particles(graph, rim, sources, odometer, job);
    uint8_t *occupied = status == CSG_OK ? csg_allocate(graph->size, sizeof *occupied) : NULL;
    if (occupied == NULL) {
        return status != CSG_OK ? status : CSG_ERR_MEMORY;
    }
    memset(odometer, 0, (size_t)graph->size * sizeof *odometer);
    memset(arrival, -1, (size_t)graph->size * sizeof *arrival);
    csg_bits bits = {.source = *random};
    int32_t settled = 0;
    for (int64_t k = 0; k < sources->count; k++) {
        for (int64_t left = sources->amounts[k]; left > 0 && status == CSG_OK; left--) {
            int32_t v = (int32_t)sources->vertices[k];
            v = walk_randomly(*graph, occupied, odometer, v, &bits, job);
            status = csg_is_cancelled(job) ? CSG_ERR_CANCELLED
                     : arrival[v] < 0      ? CSG_OK
                                           : CSG_ERR_ESCAPED;
            arrival[v] = settled++;
            occupied[v] = !rim[v]; /* a second walker stops there too, and escapes */
            job->fraction = (double)settled / (double)total;
        }
    }
    free(occupied);
    return status;
}
