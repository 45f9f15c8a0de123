/* Guess from the same problem at a smaller scale, and correct the guess.
 *
 * The coarser lattice gives a forecast of the domain, which is the set of nodes that will topple,
 * and of the density that will stay there: the chips for each end of an edge. For noise, the
 * density is then measured on tiles, as noise_tiles.h says. A Poisson solve turns that into an
 * odometer. Toppling and untoppling then give the recurrent pile on the domain, with all else as
 * sinks.
 *
 * Whatever the forecast was, that odometer is at most the true one. For the nodes where it exceeded
 * the true one by most could all be untoppled and stay stable, which no recurrent pile allows. So
 * its positive part is applied. If much is then left to topple, the domain was poor, and there is a
 * second guess. Plain toppling does the rest.
 *
 * Fractals take the same steps, in cells/rounds.c. The two are kept apart because they correct in
 * different ways. A fractal's waves may stall and keep no odometer, so it needs a loop of guesses,
 * and a solve after each. Untoppling always ends and keeps its odometer, so two guesses suffice. */
#include "folded_sandpile.h"

#include "../base/stages.h"
#include "../steps/lower_bound.h"
#include "folded_forecast.h"
#include "folded_operations.h"
#include "noise_tiles.h"
#include "tuning.h"

typedef enum { STABLE_PILE, RECURRENT_PILE } pile_goal;

/* The forecast */

/* `has_result` is false if the coarse odometer overflows. The fine one still may not. */
static csg_status solve_coarser_pile(const csg_coarser *coarser, pile_goal goal,
                                     const int64_t *heights, int64_t *chips, int64_t *odometer,
                                     bool *has_result, csg_job *job)
{
    CSG_TRY(csg_coarsen_heights(coarser, heights, chips, job));
    csg_status status = goal == STABLE_PILE
                            ? csg_stabilize_folded(&coarser->folded, chips, odometer, job)
                            : csg_recurrent_folded(&coarser->folded, chips, job);
    *has_result = status == CSG_OK;
    return status == CSG_ERR_OVERFLOW ? CSG_OK : status;
}

static csg_status forecast_from(const csg_coarser *coarser, pile_goal goal, const int64_t *heights,
                                csg_folded_forecast *forecast, csg_job *job)
{
    const int32_t count = coarser->fine->count, coarse_count = coarser->folded.count;
    int64_t *chips = csg_allocate(coarse_count, 2 * sizeof *chips);
    if (chips == NULL) {
        return CSG_ERR_MEMORY;
    }
    int64_t *odometer = goal == STABLE_PILE ? chips + coarse_count : NULL;
    bool has_result = false;
    csg_status status = CSG_OK;
    if (coarse_count > 0) {
        status = solve_coarser_pile(coarser, goal, heights, chips, odometer, &has_result, job);
    }
    forecast->idle = csg_allocate(count, 1);
    forecast->density = csg_allocate(count, sizeof *forecast->density);
    if (forecast->idle == NULL || forecast->density == NULL) {
        status = CSG_ERR_MEMORY;
    } else if (has_result) {
        const csg_coarse_result result = {chips, odometer};
        status = csg_read_forecast(coarser, result, heights, forecast, job);
    } else {
        csg_guess_blindly(coarser->fine, forecast);
    }
    free(chips);
    return status;
}

/* `forecast` starts as zeros, and its arrays need freeing even after a failure. */
static csg_status make_forecast(const csg_folded *folded, pile_goal goal, const int64_t *heights,
                                csg_folded_forecast *forecast, csg_job *job)
{
    csg_coarser coarser;
    csg_status status = csg_open_coarser(&coarser, folded, SMALLEST_FORECAST_LATTICE, job);
    if (status == CSG_OK) {
        status = forecast_from(&coarser, goal, heights, forecast, job);
    }
    csg_close_coarser(&coarser);
    return status;
}

/* The guess */

/* Write for each node of the domain by how much `heights` exceed the forecast, and return the
 * largest size of that. */
static double find_loads(const csg_folded *folded, const csg_folded_forecast *forecast,
                         const int64_t *heights, csg_number *load)
{
    double largest = 0;
    for (int32_t v = 0; v < folded->count; v++) {
        const double kept = (double)forecast->density[v] * folded->degree[v];
        load[v].real = (double)heights[v] - kept;
        const double size = forecast->idle[v] ? 0 : fabs(load[v].real);
        largest = size > largest ? size : largest;
    }
    return largest;
}

/* Floating point has too few digits for the largest heaps. Then each further solve mends what the
 * last one left. `chips` are the heights that `odometer` leads to, and both change. */
static csg_status refine_guess(const csg_folded *folded, const csg_folded_forecast *forecast,
                               int64_t *chips, int64_t *odometer, csg_job *job)
{
    const csg_laplacian domain = csg_folded_laplacian(folded, forecast->idle);
    csg_number *shift = csg_allocate(folded->count, sizeof *shift);
    csg_status status = shift == NULL ? CSG_ERR_MEMORY : CSG_OK;
    double largest = INFINITY, unused_peak;
    for (bool goes_on = true; goes_on && status == CSG_OK;) {
        const double before = largest;
        largest = find_loads(folded, forecast, chips, shift);
        goes_on = largest >= LARGEST_SINGLE_GUESS && largest < before / 2; /* or the solves fail */
        status = csg_shift(&domain, shift, chips, &unused_peak, job);
        for (int32_t v = 0; v < folded->count && status == CSG_OK; v++) {
            odometer[v] = csg_wrapping_sum(odometer[v], shift[v].whole);
        }
    }
    free(shift);
    return status;
}

/* The recurrent pile on the forecast's domain, in the class of some heights. */
typedef struct {
    int64_t *chips; /* a new array, for free() */
    /* The caller's array, for the topplings that lead there, which may be negative. On the way it
     * holds the real loads, and then their potential. */
    csg_number *odometer;
    /* False if the guess is too near CSG_MAX_COUNT to be corrected without an overflow. `chips` are
     * still right, since toppling wraps modulo 2^64, but `odometer` is meaningless. The heaps then
     * stay for the lower bound, which finds out whether the true odometer fits. */
    bool fits;
} domain_pile;

/* Make `pile` a guess at that. */
static csg_status guess_pile(const csg_folded *folded, const csg_folded_forecast *forecast,
                             const int64_t *heights, domain_pile *pile, csg_job *job)
{
    const csg_laplacian domain = csg_folded_laplacian(folded, forecast->idle);
    const size_t bytes = (size_t)folded->count * sizeof *heights;
    int64_t *odometer = &pile->odometer->whole;
    const double largest_load = find_loads(folded, forecast, heights, pile->odometer);
    CSG_TRY(domain.operations->solve(&domain, &pile->odometer->real, job));
    pile->fits = csg_round_all(pile->odometer, folded->count, job) < (double)CSG_MAX_COUNT / 2;
    CSG_TRY(csg_outcome(job));

    pile->chips = csg_allocate(folded->count, sizeof *pile->chips); /* now that the solve is over */
    if (pile->chips == NULL) {
        return CSG_ERR_MEMORY;
    }
    memcpy(pile->chips, heights, bytes);
    CSG_TRY(domain.operations->topple(&domain, odometer, pile->chips, job));
    if (largest_load >= LARGEST_SINGLE_GUESS) {
        CSG_TRY(refine_guess(folded, forecast, pile->chips, odometer, CSG_STAGE(job, 1, 1)));
    }
    if (!pile->fits) {
        memset(odometer, 0, bytes);
    }
    return CSG_OK;
}

/* If the pile turns out to be noise, this improves the forecast's densities on the way. */
static csg_status follow_forecast(const csg_folded *folded, csg_folded_forecast *forecast,
                                  const int64_t *heights, domain_pile *pile, csg_job *job)
{
    CSG_TRY(guess_pile(folded, forecast, heights, pile, CSG_STAGE(job, 0, 0.05)));
    bool is_noise;
    CSG_TRY(csg_measure_noise_tiles(folded, pile->chips, forecast, &is_noise,
                                    CSG_STAGE(job, 0.05, 0.1)));
    if (is_noise) {
        free(pile->chips);
        pile->chips = NULL;
        CSG_TRY(guess_pile(folded, forecast, heights, pile, CSG_STAGE(job, 0.1, 0.15)));
    }
    return csg_correct_folded(folded, forecast->idle, pile->chips, &pile->odometer->whole,
                              CSG_STAGE(job, 0.15, 1));
}

csg_status csg_recurrent_folded(const csg_folded *folded, int64_t *heights, csg_job *job)
{
    csg_folded_forecast forecast = {NULL, NULL};
    domain_pile pile = {.chips = NULL};
    csg_status status =
        make_forecast(folded, RECURRENT_PILE, heights, &forecast, CSG_STAGE(job, 0, COARSE_SHARE));
    if (status == CSG_OK) {
        pile.odometer = csg_allocate(folded->count, sizeof *pile.odometer);
        status = pile.odometer == NULL ? CSG_ERR_MEMORY
                                       : follow_forecast(folded, &forecast, heights, &pile,
                                                         CSG_STAGE(job, COARSE_SHARE, 1));
    }
    if (status == CSG_OK) {
        memcpy(heights, pile.chips, (size_t)folded->count * sizeof *heights);
    }
    free(pile.chips);
    free(pile.odometer);
    free(forecast.idle);
    free(forecast.density);
    return status;
}

/* Stabilization. Each step leaves the odometer at or below the true one. */

/* Write the topplings that a forecast proves to be needed. */
static csg_status prove_topplings(const csg_folded *folded, csg_folded_forecast *forecast,
                                  const int64_t *heights, csg_number *topplings, csg_job *job)
{
    domain_pile pile = {.odometer = topplings};
    csg_status status = follow_forecast(folded, forecast, heights, &pile, job);
    free(pile.chips);
    CSG_TRY(status);
    bool is_countable = true;
    for (int32_t v = 0; v < folded->count; v++) {
        topplings[v].whole = pile.fits && topplings[v].whole > 0 ? topplings[v].whole : 0;
        is_countable &= topplings[v].whole <= CSG_MAX_COUNT;
    }
    return is_countable ? CSG_OK : CSG_ERR_OVERFLOW;
}

static bool is_far_from_stable(const csg_folded *folded, const int64_t *heights)
{
    double excess = 0;
    for (int32_t v = 0; v < folded->count; v++) {
        if (heights[v] >= folded->degree[v] && !folded->cut_off[v]) {
            excess +=
                (double)(heights[v] - folded->degree[v] + 1) * csg_stencil_at(folded, v)->sites;
        }
    }
    return excess > TOLERATED_EXCESS * (double)folded->sites;
}

/* The coarser problem was a poor guide to the domain, as it is among inner sinks and debts. So
 * apply the lower bound, take the domain that a divisible pile would cover, and guess again. */
static csg_status guess_again(const csg_toppling *pile, csg_folded_forecast *forecast,
                              csg_spreading_room room, csg_job *job)
{
    const csg_laplacian *graph = &pile->graph;
    const csg_folded *folded = graph->edges;
    bool has_toppled;
    CSG_TRY(csg_flatten_heaps(pile, room, &has_toppled, CSG_STAGE(job, 0, 0.2)));
    find_loads(folded, forecast, pile->heights, room.load);
    CSG_TRY(graph->operations->spread(graph, &room.load->real, forecast->idle,
                                      &room.potential->real, CSG_STAGE(job, 0.2, 0.4)));
    csg_number *topplings = room.potential;
    CSG_TRY(prove_topplings(folded, forecast, pile->heights, topplings, CSG_STAGE(job, 0.4, 1)));
    return csg_advance(pile, &topplings->whole, job);
}

static csg_status stabilize_by_forecast(const csg_toppling *pile, csg_folded_forecast *forecast,
                                        csg_job *job)
{
    const csg_laplacian *graph = &pile->graph;
    const csg_folded *folded = graph->edges;
    csg_number *first_topplings = (csg_number *)pile->odometer; /* which has no others yet */
    CSG_TRY(
        prove_topplings(folded, forecast, pile->heights, first_topplings, CSG_STAGE(job, 0, 0.9)));
    CSG_TRY(graph->operations->topple(graph, pile->odometer, pile->heights, job));

    if (is_far_from_stable(folded, pile->heights)) {
        const csg_spreading_room room = {.load = csg_allocate(folded->count, sizeof(csg_number)),
                                         .potential =
                                             csg_allocate(folded->count, sizeof(csg_number)),
                                         .idle = forecast->idle};
        csg_status status = room.load == NULL || room.potential == NULL
                                ? CSG_ERR_MEMORY
                                : guess_again(pile, forecast, room, CSG_STAGE(job, 0.9, 0.98));
        free(room.load);
        free(room.potential);
        CSG_TRY(status);
    }
    return csg_topple_folded(folded, folded->cut_off, pile->heights, pile->odometer, job);
}

csg_status csg_stabilize_folded(const csg_folded *folded, int64_t *heights, int64_t *odometer,
                                csg_job *job)
{
    const csg_toppling pile = {csg_folded_laplacian(folded, folded->cut_off), heights, odometer};
    csg_folded_forecast forecast = {NULL, NULL};
    csg_status status =
        make_forecast(folded, STABLE_PILE, heights, &forecast, CSG_STAGE(job, 0, COARSE_SHARE));
    if (status == CSG_OK) {
        status = stabilize_by_forecast(&pile, &forecast, CSG_STAGE(job, COARSE_SHARE, 1));
    }
    free(forecast.idle);
    free(forecast.density);
    return status;
}
