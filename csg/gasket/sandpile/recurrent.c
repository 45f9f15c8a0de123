/* The recurrent pile of a class, by guessing and correcting. */
#include "recurrent.h"

#include "../vertex_arrays.h"
#include "csg/sandpile.h"
#include "pile_tree.h"

/* Efforts, in visits a vertex. A probe settles cells up to about level 5, enough to measure the
 * density. A full pass settles any random pile whose density is known. */
enum { PROBE_EFFORT = 1, FULL_EFFORT = 256, EFFORT_GROWTH = 8, SMALLEST_PROBED_LEVEL = 7 };

/* What a midpoint of an unsettled cell counts as. Besides its own chips it stands for those that
 * its children lack, having burnt from more corners than they will in the end. Measured on random
 * piles, where it removes a bias of 0.005 from the density. */
#define UNSETTLED_HEIGHT 3.35

/* Floating point spoils a guess that needs a larger potential than this. */
#define SAFE_POTENTIAL 0x1p42

/* Topple so that the heights come near `expected`, which is used up. */
static csg_status apply_guess(const csg_board *board, int64_t *heights, csg_number *expected,
                              csg_job *job)
{
    int64_t size = csg_gasket_size(board->gasket);
    for (int64_t v = 0; v < size && csg_step(job, v); v++) {
        expected[v].real = (double)heights[v] - expected[v].real;
    }
    double peak;
    csg_status status = csg_shift(board, expected, heights, &peak, job);
    if (status != CSG_OK || peak <= SAFE_POTENTIAL) {
        return status;
    }
    for (int64_t v = 0; v < size; v++) { /* floating point left too much for waves to correct */
        expected[v].real = CSG_TYPICAL_HEIGHT;
    }
    return apply_guess(board, heights, expected, job);
}

/* The cost of correcting a cell grows with the error in its guessed number of chips. So a cell
 * that takes too long gives up, and the next guess uses the density of the cells that did settle.
 * The effort grows, which guarantees an end. A `trusted` guess gets a full pass at once. */
static csg_status correct_guess(const csg_board *board, const csg_rules *rules, int64_t *heights,
                                csg_number *expected, bool trusted, csg_job *job)
{
    csg_pile pile;
    csg_status status = csg_pile_init(&pile, board, true);
    csg_worker worker = {.rules = rules, .recurrent = true, .job = job};
    bool probes = !trusted && board->gasket.level >= SMALLEST_PROBED_LEVEL;
    worker.effort = probes ? PROBE_EFFORT : FULL_EFFORT;
    while (status == CSG_OK && (status = apply_guess(board, heights, expected, job)) == CSG_OK) {
        if (probes && worker.effort == FULL_EFFORT) {
            double nodes = (double)(board->gasket.sides * csg_node_count(board->gasket.level));
            worker.share = 0.7 * (1 - job->fraction) / nodes; /* more passes may follow */
        } else {
            worker.share = 0;
        }
        bool done = csg_pile_settle(&pile, &worker, heights);
        if (!job->cancelled) {
            csg_pile_unload(&pile, rules, heights, done ? NULL : &expected->real, UNSETTLED_HEIGHT,
                            job);
        }
        if ((status = csg_outcome(job)) != CSG_OK || done) {
            break;
        }
        status = csg_smooth_density(board, expected, job);
        worker.effort = worker.effort < FULL_EFFORT ? FULL_EFFORT : EFFORT_GROWTH * worker.effort;
    }
    csg_pile_free(&pile);
    return status;
}

csg_status csg_recurrent_like(const csg_board *board, const csg_rules *rules, const int64_t *coarse,
                              int64_t *heights, csg_job *job)
{
    int64_t size = csg_gasket_size(board->gasket);
    csg_number *expected = csg_allocate(size, sizeof *expected);
    if (expected == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_status status = CSG_OK;
    if (coarse != NULL) {
        status = csg_refine_density(board->gasket, coarse, expected, job);
    }
    for (int64_t v = 0; v < size && coarse == NULL && csg_step(job, v); v++) {
        expected[v].real = CSG_TYPICAL_HEIGHT;
    }
    if (status == CSG_OK) {
        status = correct_guess(board, rules, heights, expected, coarse != NULL, job);
    }
    free(expected);
    return status;
}

/* Whether the same start can be posed on every level: only the outer vertices stand out. */
static bool is_constant(const csg_board *board, const int64_t *heights)
{
    int64_t first_far = csg_root(board->gasket, 0).corner[1];
    for (int64_t v = 1; v < first_far; v++) {
        if (heights[v] != heights[1] || board->sink[v]) {
            return false;
        }
    }
    return true;
}

/* A constant start, the identity's above all, ends in a pattern that the level below foretells. */
csg_status csg_recurrent_by(const csg_board *board, const csg_rules *rules, int64_t *heights,
                            csg_job *job)
{
    if (board->gasket.level < SMALLEST_PROBED_LEVEL - 2 || !is_constant(board, heights)) {
        return csg_recurrent_like(board, rules, NULL, heights, job);
    }
    csg_gasket coarser = csg_coarser(board->gasket);
    int64_t size = csg_gasket_size(coarser), *coarse = csg_allocate(size, sizeof *coarse);
    uint8_t *sink = csg_allocate(size, sizeof *sink);
    csg_status status = CSG_ERR_MEMORY;
    if (coarse != NULL && sink != NULL) {
        memcpy(coarse, heights, (size_t)size * sizeof *coarse);
        for (int number = 0; number < csg_outer_count(coarser); number++) {
            int32_t from = csg_outer_vertex(board->gasket, number);
            coarse[csg_outer_vertex(coarser, number)] = heights[from];
            sink[csg_outer_vertex(coarser, number)] = board->sink[from];
        }
        status = csg_recurrent_by(&(csg_board){coarser, sink, board->leaky}, rules, coarse, job);
    }
    if (status == CSG_OK) {
        status = csg_recurrent_like(board, rules, coarse, heights, job);
    }
    free(coarse);
    free(sink);
    return status;
}

csg_status csg_recurrent(const csg_board *board, int64_t *heights, csg_job *job)
{
    if (!csg_fits_arrays(board->gasket)) {
        return CSG_ERR_ARGUMENT;
    }
    csg_status status = csg_check_total(heights, csg_gasket_size(board->gasket));
    if (status != CSG_OK) {
        return status;
    }
    csg_rules rules;
    csg_rules_init(&rules, job->plain);
    return csg_recurrent_by(board, &rules, heights, job);
}
