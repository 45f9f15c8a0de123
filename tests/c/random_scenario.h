/* A random pile's whole life, for the tests of failed allocations and of cancels. */
#ifndef RANDOM_SCENARIO_H
#define RANDOM_SCENARIO_H

#include "chain/random_pile.h"
#include "fixture.h"

/* Stabilize `heights` in place. */
static inline csg_status settle_at_random(const fixture *f, csg_random_model model,
                                          const csg_random *random, int64_t *heights, csg_job *job)
{
    int64_t *chips = zeros(f->size + 1, sizeof *chips);
    memcpy(chips, heights, (size_t)f->size * sizeof *chips);
    const csg_leaky_graph board = {.graph = f->graph, .sink = f->sink};
    const csg_random_rule rule = {model, .threshold = 2, .sleep_rate = 1};
    csg_random_pile pile;
    csg_status status =
        csg_random_pile_init(&pile, &board, rule, (csg_bits){.source = *random}, chips, NULL, job);
    if (status == CSG_OK) {
        status = csg_random_pile_drop(&pile, -1, false, &(csg_avalanche){0}, job);
        csg_random_pile_heights(&pile, heights);
    }
    csg_random_pile_free(&pile);
    free(chips);
    return status;
}

#endif
