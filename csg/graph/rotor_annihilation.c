/* Friedrich and Levine's correction of a guessed rotor odometer. */
#include "rotor_annihilation.h"

#include "csg/rotor.h"
#include "rotor_walks.h"

csg_status csg_check_guess(const csg_graph *stacks, const uint8_t *sink, int64_t *odometer,
                           csg_job *job)
{
    for (int32_t v = 0; v < stacks->size && csg_step(job, v); v++) {
        if (odometer[v] < 0 || odometer[v] > CSG_MAX_COUNT / 4) {
            return odometer[v] < 0 ? CSG_ERR_ARGUMENT : CSG_ERR_OVERFLOW;
        }
        if (sink[v] || csg_degree(stacks, v) == 0) {
            odometer[v] = 0;
        }
    }
    return csg_outcome(job);
}

CSG_INLINE void send_firings(const int32_t *stack, uint32_t degree, uint64_t firings,
                             uint64_t *chips)
{
    const uint64_t turns = firings / degree, more = firings % degree;
    for (uint32_t slot = 0; slot < degree; slot++) {
        chips[stack[slot]] += turns + (slot < more);
    }
}

csg_status csg_fire_guess(const csg_graph *stacks, const uint8_t *sink, int64_t *heights,
                          int64_t *odometer, csg_job *job)
{
    CSG_TRY(csg_check_guess(stacks, sink, odometer, job));
    const csg_graph own = *stacks; /* a copy, which no store can change */
    uint64_t *chips = (uint64_t *)heights;
    for (int32_t v = 0; v < own.size && csg_step(job, v); v++) {
        const uint64_t firings = (uint64_t)odometer[v];
        if (firings == 0) {
            continue;
        }
        chips[v] -= firings;
        if (csg_degree(&own, v) == 4) { /* most graphs, and a constant saves dividing */
            send_firings(own.targets + own.offsets[v], 4, firings, chips);
        } else {
            send_firings(own.targets + own.offsets[v], (uint32_t)csg_degree(&own, v), firings,
                         chips);
        }
    }
    return csg_is_cancelled(job) ? CSG_ERR_CANCELLED : csg_check_total(heights, stacks->size);
}

/* Vertices are cleared of hills and holes one by one. A walker stops at any vertex that is still
 * WAITING, where hills and holes cancel, so few have to go far. */
enum { WAITING, EMPTY, OCCUPIED };

/* Returns the steps left. */
static int64_t clear_vertex(csg_graph stacks, uint8_t *state, int64_t *heights, int64_t *odometer,
                            int32_t start, int64_t steps, csg_job *job)
{
    while (heights[start] > 1 && steps >= 0 && !csg_is_cancelled(job)) {
        int32_t v = start;
        do {
            v = stacks.targets[csg_slot_after(&stacks, v, odometer[v]++)];
        } while (csg_step(job, --steps) && state[v] == OCCUPIED && steps >= 0);
        heights[start]--;
        heights[v]++;
        state[v] = state[v] == WAITING ? WAITING : OCCUPIED;
    }
    while (heights[start] < 1 && odometer[start] > 0 && steps >= 0 && !csg_is_cancelled(job)) {
        int32_t v = start;
        do {
            v = stacks.targets[csg_slot_after(&stacks, v, --odometer[v])];
        } while (csg_step(job, --steps) && state[v] == OCCUPIED && odometer[v] > 0 && steps >= 0);
        heights[start]++;
        heights[v]--;
        state[v] = state[v] == WAITING ? WAITING : EMPTY;
    }
    state[start] = heights[start] == 1 ? OCCUPIED : EMPTY;
    return steps;
}

csg_status csg_rotor_annihilate_briefly(const csg_graph *stacks, const uint8_t *sink,
                                        const int32_t *order, int64_t *steps, int64_t *heights,
                                        int64_t *odometer, csg_job *job)
{
    csg_status status = csg_fire_guess(stacks, sink, heights, odometer, job);
    uint8_t *state = status == CSG_OK ? csg_allocate(stacks->size, sizeof *state) : NULL;
    if (state == NULL) {
        return status != CSG_OK ? status : CSG_ERR_MEMORY;
    }
    for (int32_t k = 0; k < stacks->size && *steps >= 0 && csg_spend(job, 4); k++) {
        if (!sink[order[k]]) {
            *steps = clear_vertex(*stacks, state, heights, odometer, order[k], *steps, job);
        }
        job->fraction = (double)k / stacks->size;
    }
    free(state);
    return csg_outcome(job);
}

csg_status csg_rotor_annihilate(const csg_graph *stacks, const uint8_t *sink, const int32_t *order,
                                int64_t *heights, int64_t *odometer, csg_job *job)
{
    csg_status status = csg_check_chips(stacks, sink, heights, job);
    int64_t steps = INT64_MAX;
    return status != CSG_OK
               ? status
               : csg_rotor_annihilate_briefly(stacks, sink, order, &steps, heights, odometer, job);
}
