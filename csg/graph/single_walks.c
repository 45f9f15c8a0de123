/* Random walks and rotor walks that record their paths. */
#include "single_walks.h"

#include "breadth_first.h"

/* Whether a walk should take step number `taken` of `steps`. It reports its progress. */
static inline bool walk_goes_on(csg_job *job, int64_t taken, int64_t steps)
{
    enum { STEPS_A_REPORT = 4096 };
    if (taken == steps) {
        return false;
    }
    if (taken % STEPS_A_REPORT != 0) {
        return true;
    }
    job->fraction = (double)taken / (double)steps;
    return csg_spend(job, STEPS_A_REPORT);
}

/* A binary search with no branch on the outcomes, which a walk would make unpredictable. */
static inline bool walker_stops_at(const csg_walker *walker, int64_t v)
{
    const int64_t *first = walker->stops;
    int64_t count = walker->num_stops;
    for (; count > 1; count -= count / 2) {
        first += first[count / 2] <= v ? count / 2 : 0;
    }
    return count == 1 && *first == v;
}

csg_status csg_random_walk(const csg_graph *graph, csg_walker *walker, int64_t *steps,
                           int64_t *path, csg_job *job)
{
    if (*steps < 0 || path[0] < 0 || path[0] >= graph->size) {
        return CSG_ERR_ARGUMENT;
    }
    csg_walker own = *walker; /* a copy, which writes to the path cannot alias */
    int32_t v = (int32_t)path[0];
    int64_t taken = 0;
    while (walk_goes_on(job, taken, *steps) && csg_degree(graph, v) > 0 &&
           !walker_stops_at(&own, v)) {
        v = graph->targets[graph->offsets[v] + csg_draw_below(&own.bits, csg_degree(graph, v))];
        taken++;
        path[taken] = v;
    }
    *walker = own;
    *steps = taken;
    return csg_outcome(job);
}

csg_status csg_rotor_walk(const csg_graph *stacks, int64_t *steps, int64_t *path, csg_job *job)
{
    if (*steps < 0 || path[0] < 0 || path[0] >= stacks->size) {
        return CSG_ERR_ARGUMENT;
    }
    int32_t *rotors = csg_allocate(stacks->size, sizeof *rotors); /* the next place in each stack */
    if (rotors == NULL) {
        return CSG_ERR_MEMORY;
    }
    int32_t v = (int32_t)path[0];
    int64_t taken = 0;
    while (walk_goes_on(job, taken, *steps) && csg_degree(stacks, v) > 0) {
        int32_t place = rotors[v];
        rotors[v] = place + 1 < csg_degree(stacks, v) ? place + 1 : 0;
        v = stacks->targets[stacks->offsets[v] + place];
        taken++;
        path[taken] = v;
    }
    *steps = taken;
    free(rotors);
    return csg_outcome(job);
}

/* 1 if the upright unit triangle with the lower-left corner (i, j) is in the gasket, else 0. It has
 * no branch that depends on the triangle, since a walk's would be mispredicted half of the time. */
static inline unsigned holds_unit_triangle(csg_gasket gasket, int64_t i, int64_t j)
{
    if (gasket.sides == 2 && i < 0) {
        i = -i - j - 1; /* the mirror image */
    }
    return (i >= 0) & (j >= 0) & ((i & j) == 0) & (i + j < INT64_C(1) << gasket.level);
}

csg_status csg_random_gasket_walk(csg_gasket gasket, csg_walker *walker, int64_t *steps,
                                  int64_t *path, csg_job *job)
{
    /* The six directions, counter-clockwise from east. Each pair runs along one unit triangle: the
     * one to the right of the vertex (bit 0), to its left (bit 1), or below it (bit 2). */
    static const csg_vertex directions[6] = {{1, 0}, {0, 1}, {-1, 1}, {-1, 0}, {0, -1}, {1, -1}};
    /* For each set of those triangles, the directions that are edges. No vertex has all three. */
    static const uint8_t edges[7][4] = {{0},    {0, 1},       {2, 3},      {0, 1, 2, 3},
                                        {4, 5}, {0, 1, 4, 5}, {2, 3, 4, 5}};
    csg_vertex at;
    if (*steps < 0) {
        return CSG_ERR_ARGUMENT;
    }
    CSG_TRY(csg_gasket_vertex(gasket, path[0], &at));
    csg_walker own = *walker;
    int64_t taken = 0;
    for (; walk_goes_on(job, taken, *steps) && !walker_stops_at(&own, path[taken]); taken++) {
        unsigned triangles = holds_unit_triangle(gasket, at.i, at.j) |
                             holds_unit_triangle(gasket, at.i - 1, at.j) << 1 |
                             holds_unit_triangle(gasket, at.i, at.j - 1) << 2;
        CSG_ASSERT(triangles != 0 && triangles != 7);
        bool is_corner = (triangles & (triangles - 1)) == 0;
        csg_vertex step = directions[edges[triangles][csg_draw_bits(&own.bits, is_corner ? 1 : 2)]];
        at.i += step.i;
        at.j += step.j;
        path[taken + 1] = csg_gasket_index(gasket, at);
    }
    *walker = own;
    *steps = taken;
    return csg_outcome(job);
}
