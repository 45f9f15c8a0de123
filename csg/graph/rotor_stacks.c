/* Building rotor mechanisms, and the drift that they cause. */
#include "rotor_stacks.h"

#include "../base/random_bits.h"
#include "breadth_first.h"

/* Steele, Lea and Flood's SplitMix64. */
static uint64_t split_mix(void *state)
{
    uint64_t word = *(uint64_t *)state += UINT64_C(0x9e3779b97f4a7c15);
    word = (word ^ word >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    word = (word ^ word >> 27) * UINT64_C(0x94d049bb133111eb);
    return word ^ word >> 31;
}

csg_status csg_build_stacks(const csg_graph *graph, csg_mechanism mechanism, int32_t *targets,
                            csg_job *job)
{
    for (int32_t v = 0; v < graph->size && csg_step(job, v); v++) {
        int32_t degree = csg_degree(graph, v), *stack = targets + graph->offsets[v];
        const int32_t *neighbors = graph->targets + graph->offsets[v];
        uint64_t state = (uint64_t)(mechanism.seeds != NULL ? mechanism.seeds[v] : v);
        state = split_mix(&state) ^ mechanism.key;
        csg_bits bits = {.source = {&state, split_mix}};
        int32_t start = mechanism.rotate && degree > 0 ? (int32_t)csg_draw_below(&bits, degree) : 0;
        for (int32_t k = 0; k < degree; k++) {
            int32_t place = k + start < degree ? k + start : k + start - degree;
            stack[k] = neighbors[mechanism.reverse ? degree - 1 - place : place];
        }
        for (int32_t k = degree - 1; k > 1 && mechanism.shuffle; k--) { /* the first stays */
            int64_t other = 1 + csg_draw_below(&bits, k);
            int32_t swapped = stack[other];
            stack[other] = stack[k];
            stack[k] = swapped;
        }
    }
    return csg_outcome(job);
}

CSG_INLINE void add_drift(const int32_t *stack, int32_t degree, double *gain)
{
    const double half_step = 0.5 / degree;
    for (int32_t k = 0; k < degree; k++) {
        gain[stack[k]] += (degree - 1 - 2 * k) * half_step;
    }
}

csg_status csg_rotor_drift(const csg_graph *stacks, const uint8_t *idle, double *gain, csg_job *job)
{
    for (int32_t v = 0; v < stacks->size && csg_step(job, v); v++) {
        const int32_t degree = idle[v] ? 0 : csg_degree(stacks, v);
        if (degree == 4) { /* most graphs, and a constant unrolls the loop */
            add_drift(stacks->targets + stacks->offsets[v], 4, gain);
        } else if (degree > 0) {
            add_drift(stacks->targets + stacks->offsets[v], degree, gain);
        }
    }
    return csg_outcome(job);
}
