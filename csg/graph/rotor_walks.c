/* Rotors walked one chip at a time: forwards by the definition, and backwards to pop cycles. */
#include "csg/rotor.h"

#include "rotor_walks.h"

/* A walk is bound by the wait for the next vertex, so each rotor keeps its target at hand. */
typedef struct {
    int32_t target;      /* or STOP, where a walker goes no further */
    int32_t slot;        /* the target's place in the stacks */
    int32_t first, last; /* the vertex's places */
} rotor;

enum { STOP = -1, STEPS_PER_BATCH = 1 << 16 };

csg_status csg_check_chips(const csg_graph *stacks, const uint8_t *sink, const int64_t *heights,
                           csg_job *job)
{
    for (int32_t v = 0; v < stacks->size; v++) {
        if (heights[v] < 0) {
            return CSG_ERR_ARGUMENT;
        }
    }
    csg_status status = csg_check_total(heights, stacks->size);
    return status == CSG_OK ? csg_check_room(stacks, sink, csg_chips_at, heights, 0, job) : status;
}

/* Route one chip from `v`, and return where it stops. */
static int32_t walk_forward(const int32_t *targets, rotor *rotors, int64_t *odometer, int32_t v,
                            csg_job *job)
{
    int64_t steps;
    do {
        for (steps = 0; steps < STEPS_PER_BATCH && rotors[v].target != STOP; steps++) {
            rotor *here = &rotors[v];
            odometer[v]++;
            v = here->target;
            here->slot = here->slot == here->last ? here->first : here->slot + 1;
            here->target = targets[here->slot];
        }
    } while (csg_spend(job, steps) && steps == STEPS_PER_BATCH);
    return v;
}

csg_status csg_rotor_direct(const csg_graph *stacks, const uint8_t *sink, int64_t *heights,
                            int64_t *odometer, csg_job *job)
{
    csg_status status = csg_check_chips(stacks, sink, heights, job);
    rotor *rotors = status == CSG_OK ? csg_allocate(stacks->size, sizeof *rotors) : NULL;
    if (rotors == NULL) {
        return status != CSG_OK ? status : CSG_ERR_MEMORY;
    }
    double total = 0, done = 0;
    for (int32_t v = 0; v < stacks->size; v++) {
        int32_t first = stacks->offsets[v], last = stacks->offsets[v + 1] - 1;
        bool passes = heights[v] > 0 && !sink[v] && first <= last;
        rotors[v] = (rotor){passes ? stacks->targets[first] : STOP, first, first, last};
        odometer[v] = 0;
        total += (double)heights[v];
    }
    for (int32_t source = 0; source < stacks->size && !csg_is_cancelled(job); source++) {
        for (; heights[source] > 1 && !sink[source] && !csg_is_cancelled(job); heights[source]--) {
            int32_t v = walk_forward(stacks->targets, rotors, odometer, source, job);
            heights[v]++;
            rotors[v].target = sink[v] ? STOP : stacks->targets[rotors[v].slot];
            job->fraction = ++done / total;
        }
    }
    free(rotors);
    return csg_outcome(job);
}

/* Take back the last firing of each vertex met, follow it, and return where the walk stops. */
static int32_t walk_backward(const int32_t *targets, rotor *rotors, int64_t *odometer, int32_t v,
                             csg_job *job)
{
    int64_t steps;
    do {
        for (steps = 0; steps < STEPS_PER_BATCH && rotors[v].target != STOP; steps++) {
            rotor *here = &rotors[v];
            bool more = --odometer[v] > 0;
            v = here->target;
            here->slot = here->slot == here->first ? here->last : here->slot - 1;
            here->target = more ? targets[here->slot] : STOP;
        }
    } while (csg_spend(job, steps + 1) && steps == STEPS_PER_BATCH);
    return v;
}

/* Wilson's algorithm. The loops that a backward walk closes are the cycles to pop. Its loop-erased
 * path is no cycle, so that is fired again and joins the forest. */
csg_status csg_rotor_pop_cycles(const csg_graph *stacks, int64_t *odometer, csg_job *job)
{
    rotor *rotors = csg_allocate(stacks->size, sizeof *rotors);
    if (rotors == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int32_t v = 0; v < stacks->size && csg_step(job, v); v++) {
        rotors[v] = (rotor){STOP, 0, stacks->offsets[v], stacks->offsets[v + 1] - 1};
        if (odometer[v] > 0 && csg_degree(stacks, v) > 0) {
            rotors[v].slot = csg_slot_after(stacks, v, odometer[v] - 1);
            rotors[v].target = stacks->targets[rotors[v].slot];
        }
    }
    for (int32_t start = stacks->size - 1; start >= 0 && !csg_is_cancelled(job); start--) {
        int32_t end = walk_backward(stacks->targets, rotors, odometer, start, job);
        for (int32_t v = start; v != end && !csg_is_cancelled(job);) {
            rotors[v].target = STOP;
            v = stacks->targets[csg_slot_after(stacks, v, odometer[v]++)];
        }
        job->fraction = 1 - (double)start / stacks->size;
    }
    free(rotors);
    return csg_outcome(job);
}
