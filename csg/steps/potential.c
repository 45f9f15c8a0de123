/* Solving for a potential, rounding it, and toppling by it. */
#include "potential.h"

double csg_round_all(csg_number *numbers, int64_t count, csg_job *job)
{
    double largest = 0;
    for (int64_t v = 0; v < count && csg_step(job, v); v++) {
        double real = numbers[v].real;
        largest = fabs(real) > largest ? fabs(real) : largest;
        numbers[v].whole = csg_round_and_wrap(real);
    }
    return largest;
}

csg_status csg_shift(const csg_laplacian *graph, csg_number *shift, int64_t *heights, double *peak,
                     csg_job *job)
{
    CSG_TRY(graph->operations->solve(graph, &shift->real, job));
    *peak = csg_round_all(shift, graph->size, job);
    CSG_TRY(csg_outcome(job));
    return graph->operations->topple(graph, &shift->whole, heights, job);
}

csg_status csg_flatten(const csg_laplacian *graph, int64_t *heights, csg_number *scratch,
                       csg_job *job)
{
    const int64_t size = graph->size;
    const double precise_total = 0x1p32 + 4.0 * graph->usual_degree * (double)size;
    for (;;) {
        double total = 0, peak;
        for (int64_t v = 0; v < size && csg_step(job, v); v++) {
            total += graph->sink[v] ? 0 : fabs((double)heights[v]);
        }
        if (total < precise_total) {
            return csg_outcome(job);
        }
        for (int64_t v = 0; v < size; v++) {
            scratch[v].real = (double)heights[v];
        }
        CSG_TRY(csg_shift(graph, scratch, heights, &peak, job));
    }
}

/* Each round removes what the last one's floating point left. */
static csg_status reduce_in_rounds(const csg_laplacian *graph, int64_t *heights, int64_t *odometer,
                                   csg_number *shift, csg_job *job)
{
    /* Below this, rounding is exact even where the heights are large and of mixed signs. */
    const double exact_potential = 0x1p21;
    const int64_t size = graph->size;
    for (double peak = INFINITY; peak > exact_potential;) {
        bool has_chips = false;
        for (int64_t v = 0; v < size && csg_step(job, v); v++) {
            shift[v].real = (double)heights[v];
            has_chips |= (heights[v] != 0) & !graph->sink[v];
        }
        if (!has_chips) {
            break;
        }
        CSG_TRY(csg_shift(graph, shift, heights, &peak, job));
        if (peak > CSG_LARGEST_POTENTIAL) {
            return CSG_ERR_OVERFLOW;
        }
        for (int64_t v = 0; v < size && csg_step(job, v); v++) {
            odometer[v] += shift[v].whole;
        }
    }
    return csg_outcome(job);
}

csg_status csg_reduce(const csg_laplacian *graph, int64_t *heights, int64_t *odometer, csg_job *job)
{
    csg_number *shift = csg_allocate(graph->size, sizeof *shift);
    csg_status status =
        shift == NULL ? CSG_ERR_MEMORY : reduce_in_rounds(graph, heights, odometer, shift, job);
    free(shift);
    return status;
}
