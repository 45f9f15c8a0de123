/* Spreading a pile's heaps as a divisible pile, and checking that this was not too much. */
#include "lower_bound.h"

#include "spreading.h"
#include "tuning.h"

csg_status csg_advance(const csg_toppling *pile, const int64_t *step, csg_job *job)
{
    const int64_t size = csg_piece_size(pile->piece);
    bool fits = true;
    for (int64_t v = 0; v < size && csg_step(job, v); v++) {
        CSG_ASSERT(step[v] >= 0 && (step[v] == 0 || !pile->piece->sink[v]));
        pile->odometer[v] += step[v];
        fits &= pile->odometer[v] <= CSG_MAX_COUNT;
    }
    if (!fits) {
        return CSG_ERR_OVERFLOW;
    }
    return pile->piece->shape->methods->topple(pile->piece, step, pile->heights, job);
}

int64_t csg_count_heaped(const csg_toppling *pile)
{
    const csg_piece piece = *pile->piece;
    const int64_t size = csg_piece_size(&piece);
    int64_t heaped = 0;
    for (int64_t v = 0; v < size; v++) {
        int64_t above = pile->heights[v] - HEAP_DEGREES * csg_piece_degree(&piece, v);
        if (CSG_RARELY(above > 0) && !piece.sink[v]) {
            heaped += above;
        }
    }
    return heaped;
}

/* Spread the chips so that `density` times the degree stays on each vertex that topples. The
 * vertices that are not `idle` stay so. This leaves the potential in the first scratch array. */
static csg_status spread_at_density(const csg_toppling *pile, double density, csg_job *job)
{
    const int64_t size = csg_piece_size(pile->piece);
    double *load = &pile->scratch[1]->real;
    for (int64_t v = 0; v < size && csg_step(job, v); v++) {
        load[v] = (double)pile->heights[v] - density * csg_piece_degree(pile->piece, v);
    }
    return csg_spread_briefly(pile->piece, load, pile->idle, &pile->scratch[0]->real, job);
}

/* Round the potential in the first scratch array, and raise it to 0. */
static csg_status round_potential(const csg_toppling *pile, csg_job *job)
{
    const int64_t size = csg_piece_size(pile->piece);
    csg_number *potential = pile->scratch[0];
    for (int64_t v = 0; v < size && csg_step(job, v); v++) {
        /* No error of floating point is so large. Nearer the limit, csg_advance decides. */
        if (potential[v].real > CSG_LARGEST_POTENTIAL) {
            return CSG_ERR_OVERFLOW;
        }
        potential[v].whole = potential[v].real > 0 ? (int64_t)(potential[v].real + 0.5) : 0;
    }
    return csg_outcome(job);
}

/* The check in integers. It tries the step on a copy of the heights. A step of nothing fails. */
static csg_status check_step(const csg_toppling *pile, const int64_t *step, bool *passes,
                             csg_job *job)
{
    const int64_t size = csg_piece_size(pile->piece);
    int64_t *after = &pile->scratch[1]->whole;
    memcpy(after, pile->heights, (size_t)size * sizeof *after);
    CSG_TRY(pile->piece->shape->methods->topple(pile->piece, step, after, job));
    bool is_safe = true, moves = false;
    for (int64_t v = 0; v < size && csg_step(job, v); v++) {
        is_safe &= step[v] == 0 || after[v] >= csg_piece_degree(pile->piece, v) - 1;
        moves |= step[v] > 0;
    }
    *passes = is_safe && moves;
    return csg_outcome(job);
}

static double highest_density(const csg_toppling *pile)
{
    const int64_t size = csg_piece_size(pile->piece);
    double highest = 0;
    for (int64_t v = 0; v < size; v++) {
        double density = (double)pile->heights[v] / csg_piece_degree(pile->piece, v);
        if (density > highest && !pile->piece->sink[v]) {
            highest = density;
        }
    }
    return highest;
}

/* Rounding changes a height by at most the degree, so a density of 2 would do in exact arithmetic.
 * The allowance is for floating point. It grows whenever the check fails. Each round goes on
 * from the domain of the last. */
static csg_status apply_lower_bound(const csg_toppling *pile, bool *has_toppled, csg_job *job)
{
    double least_allowance = 0;
    *has_toppled = false;
    const size_t size = (size_t)csg_piece_size(pile->piece);
    memset(pile->idle, 1, size);
    for (;;) {
        double highest = highest_density(pile);
        double allowance = fmax(1e-7 * highest, least_allowance);
        if (highest <= HEAP_DEGREES + 2 * allowance) {
            return csg_outcome(job);
        }
        const int64_t *step = &pile->scratch[0]->whole;
        bool passes;
        CSG_TRY(spread_at_density(pile, 2 + allowance, job));
        CSG_TRY(round_potential(pile, job));
        CSG_TRY(check_step(pile, step, &passes, job));
        if (passes) {
            CSG_TRY(csg_advance(pile, step, job));
            *has_toppled = true;
        } else {
            least_allowance = fmin(4 * allowance + 0.25, highest / 2);
            memset(pile->idle, 1, size);
        }
    }
}

/* Chips for each end of an edge, on the vertices that have toppled and are stable. */
static double density_so_far(const csg_toppling *pile)
{
    const int64_t size = csg_piece_size(pile->piece);
    double ends = SMALLEST_PATTERN; /* of typical density, in case few have toppled */
    double chips = TYPICAL_DENSITY * ends;
    for (int64_t v = 0; v < size; v++) {
        int degree = csg_piece_degree(pile->piece, v);
        if (pile->odometer[v] > 0 && pile->heights[v] >= 0 && pile->heights[v] < degree) {
            chips += (double)pile->heights[v];
            ends += degree;
        }
    }
    return chips / ends;
}

csg_status csg_spread_heaps(const csg_toppling *pile, bool *has_toppled, csg_job *job)
{
    const double final_density = density_so_far(pile);
    CSG_TRY(apply_lower_bound(pile, has_toppled, job));
    const int64_t size = csg_piece_size(pile->piece);
    for (int64_t v = 0; v < size; v++) {
        pile->idle[v] = pile->odometer[v] == 0;
    }
    return spread_at_density(pile, final_density, job);
}
