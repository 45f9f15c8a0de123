/* Wilson's algorithm, as in graph/rotor_walks.c, from the vertices that have changed. */
#include "rotor_cycles.h"

#include "../graph/rotor_walks.h"

/* A note is 0 for no exit, 1 to 4 for the last one, or else one of these. */
enum {
    EXIT_CHANGED = 5, /* and the vertex is pending */
    EXIT_LEADS_OUT    /* the last exits lead from it to a vertex that has not fired */
};

static uint8_t note_of_exit(int64_t firings)
{
    return (uint8_t)(firings <= 0 ? 0 : 1 + (firings & 3));
}

void csg_note_exits(const csg_graph *stacks, const int64_t *odometer, uint8_t *notes)
{
    for (int32_t v = 0, size = stacks->size; v < size; v++) {
        CSG_ASSERT(csg_degree(stacks, v) == 2 || csg_degree(stacks, v) == 4);
        notes[v] = note_of_exit(odometer[v]);
    }
    for (int32_t v = stacks->size - 1; v > 0 && csg_degree(stacks, v) == 2; v--) {
        notes[v] = EXIT_CHANGED; /* which matches no exit */
    }
}

csg_status csg_pop_new_cycles(const csg_graph *stacks, uint8_t *notes, int32_t *pending,
                              int64_t *odometer, csg_job *job)
{
    int32_t count = 0;
    for (int32_t v = 0; v < stacks->size && csg_step(job, v); v++) {
        if (notes[v] != note_of_exit(odometer[v])) {
            notes[v] = EXIT_CHANGED;
            pending[count++] = v;
        }
    }
    for (int64_t steps = 0; count > 0;) {
        /* Take back the last firing of each vertex met, and follow it. */
        const int32_t start = pending[--count];
        int32_t end = start;
        while (notes[end] != EXIT_LEADS_OUT && odometer[end] > 0) {
            if (notes[end] != EXIT_CHANGED) {
                notes[end] = EXIT_CHANGED;
                CSG_ASSERT(count < stacks->size);
                pending[count++] = end;
            }
            end = stacks->targets[csg_slot_after(stacks, end, --odometer[end])];
            if (!csg_step(job, ++steps)) {
                return CSG_ERR_CANCELLED;
            }
        }
        /* The loops that the walk closed stay popped. The rest of it is fired again. */
        for (int32_t v = start; v != end;) {
            notes[v] = EXIT_LEADS_OUT;
            v = stacks->targets[csg_slot_after(stacks, v, odometer[v]++)];
        }
    }
    return csg_outcome(job);
}
