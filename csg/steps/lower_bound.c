/* Spreading a pile's heaps as a divisible pile, and checking that this was not too much. */
#include "lower_bound.h"

/* What a spread may get wrong through floating point, as a share of the highest density. */
#define SPREADING_ERROR 1e-7

csg_status csg_advance(const csg_toppling *pile, const int64_t *step, csg_job *job)
{
    const csg_laplacian *graph = &pile->graph;
    const int64_t size = graph->size;
    bool fits = true;
    for (int64_t v = 0; v < size && csg_step(job, v); v++) {
        CSG_ASSERT(step[v] >= 0 && (step[v] == 0 || !graph->sink[v]));
        pile->odometer[v] += step[v];
        fits &= pile->odometer[v] <= CSG_MAX_COUNT;
    }
    if (!fits) {
        return CSG_ERR_OVERFLOW;
    }
    return graph->operations->topple(graph, step, pile->heights, job);
}

int64_t csg_count_heaped(const csg_toppling *pile)
{
    const csg_laplacian graph = pile->graph;
    int64_t heaped = 0;
    for (int64_t v = 0; v < graph.size; v++) {
        int64_t above = pile->heights[v] - CSG_HEAP_DEGREES * csg_degree_at(&graph, v);
        if (CSG_RARELY(above > 0) && !graph.sink[v]) {
            heaped += above;
        }
    }
    return heaped;
}

csg_status csg_spread_at_density(const csg_toppling *pile, double density, csg_spreading_room room,
                                 csg_job *job)
{
    const csg_laplacian *graph = &pile->graph;
    for (int64_t v = 0; v < graph->size && csg_step(job, v); v++) {
        room.load[v].real = (double)pile->heights[v] - density * csg_degree_at(graph, v);
    }
    return graph->operations->spread(graph, &room.load->real, room.idle, &room.potential->real,
                                     job);
}

/* Round a potential in place, and raise it to 0. */
static csg_status round_potential(csg_number *potential, int64_t size, csg_job *job)
{
    for (int64_t v = 0; v < size && csg_step(job, v); v++) {
        /* No error of floating point is so large. Nearer the limit, csg_advance decides. */
        if (potential[v].real > CSG_LARGEST_POTENTIAL) {
            return CSG_ERR_OVERFLOW;
        }
        potential[v].whole = potential[v].real > 0 ? (int64_t)(potential[v].real + 0.5) : 0;
    }
    return csg_outcome(job);
}

/* The check in integers. It tries the step on a copy of the heights, which it makes in `after`.
 * A step of nothing fails. */
static csg_status check_step(const csg_toppling *pile, const int64_t *step, int64_t *after,
                             bool *passes, csg_job *job)
{
    const csg_laplacian *graph = &pile->graph;
    memcpy(after, pile->heights, (size_t)graph->size * sizeof *after);
    CSG_TRY(graph->operations->topple(graph, step, after, job));
    bool is_safe = true, moves = false;
    for (int64_t v = 0; v < graph->size && csg_step(job, v); v++) {
        is_safe &= step[v] == 0 || after[v] >= csg_degree_at(graph, v) - 1;
        moves |= step[v] > 0;
    }
    *passes = is_safe && moves;
    return csg_outcome(job);
}

static double highest_density(const csg_toppling *pile)
{
    const csg_laplacian *graph = &pile->graph;
    double highest = 0;
    for (int64_t v = 0; v < graph->size; v++) {
        if (!graph->sink[v]) {
            double density = (double)pile->heights[v] / csg_degree_at(graph, v);
            highest = density > highest ? density : highest;
        }
    }
    return highest;
}

/* Rounding changes a height by at most the degree, so a density of 2 would do in exact arithmetic.
 * The allowance is for floating point. It grows whenever the check fails. Each round goes on
 * from the domain of the last. */
csg_status csg_flatten_heaps(const csg_toppling *pile, csg_spreading_room room, bool *has_toppled,
                             csg_job *job)
{
    const int64_t size = pile->graph.size;
    double least_allowance = 0;
    *has_toppled = false;
    memset(room.idle, 1, (size_t)size);
    for (;;) {
        double highest = highest_density(pile);
        double allowance = fmax(SPREADING_ERROR * highest, least_allowance);
        if (highest <= CSG_HEAP_DEGREES + 2 * allowance) {
            return csg_outcome(job);
        }
        CSG_TRY(csg_spread_at_density(pile, 2 + allowance, room, job));
        CSG_TRY(round_potential(room.potential, size, job));
        const int64_t *step = &room.potential->whole;
        bool passes;
        CSG_TRY(check_step(pile, step, &room.load->whole, &passes, job));
        if (passes) {
            CSG_TRY(csg_advance(pile, step, job));
            *has_toppled = true;
        } else {
            least_allowance = fmin(4 * allowance + 0.25, highest / 2);
            memset(room.idle, 1, (size_t)size);
        }
    }
}
