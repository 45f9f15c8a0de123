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
                             csg_bits *shared, int64_t *steps_left, csg_job *job)
{
    enum { BATCH = 1 << 16 };
    csg_bits bits = *shared;
    int64_t steps;
    do {
        for (steps = 0; steps < BATCH && occupied[v]; steps++) {
            odometer[v]++;
            v = graph.targets[graph.offsets[v] + csg_draw_below(&bits, csg_degree(&graph, v))];
        }
        *steps_left -= steps;
    } while (csg_spend(job, steps + 1) && steps == BATCH);
    *shared = bits;
    return v;
}

static int32_t start_of_walker(const csg_generation *generation, int64_t source,
                               const csg_random *random)
{
    if (generation->count == 0 || source != generation->source) {
        return (int32_t)source;
    }
    const double draw = (double)(random->next(random->state) >> 11) * 0x1p-53;
    int64_t low = 0, high = generation->count - 1; /* the first bound above it is among these */
    while (low < high) {
        const int64_t middle = (low + high) / 2;
        if (generation->bounds[middle] > draw) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return (int32_t)generation->vertices[low];
}

static csg_status release_generation(const csg_graph *graph, const uint8_t *rim,
                                     const csg_sources *sources, csg_generation *generation,
                                     const csg_random *random, uint8_t *occupied, int32_t *arrival,
                                     int64_t *odometer, csg_job *job)
{
    const double total = (double)csg_count_particles(sources, graph->size);
    csg_bits bits = {.source = *random};
    int64_t end = 0; /* the walkers of the sources up to this one, as far as they can matter */
    for (int64_t k = 0; k < sources->count; k++) {
        end += sources->amounts[k] > graph->size ? graph->size + INT64_C(1) : sources->amounts[k];
        while (generation->settled < end) {
            if (generation->steps_left <= 0) {
                return CSG_OK;
            }
            int32_t v = start_of_walker(generation, sources->vertices[k], random);
            v = walk_randomly(*graph, occupied, odometer, v, &bits, &generation->steps_left, job);
            CSG_TRY(csg_outcome(job));
            if (arrival[v] >= 0) {
                return CSG_ERR_ESCAPED;
            }
            arrival[v] = generation->settled++;
            occupied[v] = !rim[v]; /* a second walker stops there too, and escapes */
            job->fraction = generation->settled / total;
        }
    }
    return CSG_OK;
}

csg_status csg_idla_generation(const csg_graph *graph, const uint8_t *rim,
                               const csg_sources *sources, csg_generation *generation,
                               const csg_random *random, int32_t *arrival, int64_t *odometer,
                               csg_job *job)
{
    if (csg_count_particles(sources, graph->size) < 0) {
        return CSG_ERR_ARGUMENT;
    }
    if (generation->settled == 0) {
        CSG_TRY(check_particles(graph, rim, sources, odometer, job));
        memset(odometer, 0, (size_t)graph->size * sizeof *odometer);
        memset(arrival, -1, (size_t)graph->size * sizeof *arrival);
    }
    uint8_t *occupied = csg_allocate(graph->size, sizeof *occupied);
    if (occupied == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int32_t v = 0; v < graph->size && generation->settled > 0; v++) {
        occupied[v] = arrival[v] >= 0 && !rim[v];
    }
    csg_status status = release_generation(graph, rim, sources, generation, random, occupied,
                                           arrival, odometer, job);
    free(occupied);
    return status;
}

csg_status csg_idla_direct(const csg_graph *graph, const uint8_t *rim, const csg_sources *sources,
                           const csg_random *random, int32_t *arrival, int64_t *odometer,
                           csg_job *job)
{
    csg_generation all = {.steps_left = INT64_MAX};
    return csg_idla_generation(graph, rim, sources, &all, random, arrival, odometer, job);
}
