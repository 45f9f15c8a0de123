/* One call of each entry point, for the tests of faults and threads. */
#ifndef SCENARIOS_H
#define SCENARIOS_H

#include "cells/rounds.h"
#include "cells/spreading.h"
#include "fixture.h"
#include "folded_box.h"
#include "fractal/fractal.h"
#include "fractal/shortcuts.h"
#include "gasket/engine.h"
#include "gasket/forest_refinement.h"
#include "gasket/rotor_waves.h"
#include "gasket/vertex_arrays.h"
#include "graph/certificates.h"
#include "graph/random_toppling.h"
#include "graph/rotor_annihilation.h"
#include "graph/spanning_forest.h"
#include "graph/untoppling.h"
#include "waves/driving.h"

enum { SCENARIOS = 28, FIRST_RULE_SCENARIO = 20, FIRST_SHEET_SCENARIO = 25 };

/* Scenarios from this one up are too slow for a large gasket. */
enum { FIRST_DIRECT_SCENARIO = 11 };

static inline csg_status drive_in_tree(const csg_piece *piece, int64_t *heights, csg_job *job)
{
    csg_driven_tree *pile;
    csg_status status = csg_driven_tree_open(&pile, piece, heights, job);
    for (int32_t k = 0; k < 9 && status == CSG_OK; k++) {
        status = csg_driven_tree_drop(pile, k % 2 * 5, &(csg_avalanche){0}, job);
    }
    if (status == CSG_OK) {
        status = csg_driven_tree_heights(pile, heights, job);
    }
    csg_driven_tree_close(pile);
    return status;
}

static inline csg_status call_scenario(int number, fixture *f, csg_job *job)
{
    uint64_t state = 7;
    csg_random random = {&state, next_word};
    int64_t *heights = f->heights[1], *odometer = f->odometer[1];
    int64_t origin = 0, mass = f->size / 2;
    csg_sources sources = {1, &origin, &mass};
    if (number >= 2 && number != 6 && number != 17) {
        add_chips(f, 0, mass);
    }
    switch (number) {
    case 0:
        return csg_corner_sandpile(2 * f->size, f->board.gasket.level, heights, job);
    case 1:
        return csg_recurrent(&f->board, heights, job);
    case 2:
        return csg_stabilize(&f->board, heights, odometer, job);
    case 3:
        for (int32_t v = 0; v < f->size; v++) {
            heights[v] = 3 + 2 * below(&state, 2);
        }
        return csg_stabilize(&f->board, heights, odometer, job);
    case 4:
        return csg_divisible(&f->board, -1, 1e-9, f->mass[1], f->sent[1], job);
    case 5:
        return csg_divisible(&f->board, 3, 1e-9, f->mass[1], f->sent[1], job);
    case 6: {
        csg_shape shape = csg_gasket_shape(1);
        csg_piece piece = csg_piece_of(&shape, &f->board);
        return drive_in_tree(&piece, heights, job);
    }
    case 7:
        return csg_idla(f->board.gasket, true, &sources, &random, f->indices, job);
    case 8:
        return csg_random_gasket_forest(&f->board, &random, f->indices, job);
    case 9:
        return csg_burn(&f->graph, heights, f->sink, job);
    case 10:
        for (int32_t v = 0; v < f->size; v++) {
            odometer[v] = 1000 + below(&state, 4), heights[v] = 0;
        }
        OK(csg_fire_guess(&f->graph, f->sink, heights, odometer, &(csg_job){0}));
        for (int32_t v = 0; v < f->size; v++) {
            heights[v] = 1 - heights[v], odometer[v] += f->sink[v] ? 0 : below(&state, 4);
        }
        return csg_rotor_waves(&f->board, &f->graph, heights, odometer, job);
    case 11:
        return csg_topple(&f->graph, f->sink, heights, odometer, job);
    case 12:
        return csg_divisible_direct(&f->graph, f->sink, 1e-3, f->mass[1], f->sent[1], job);
    case 13:
        return csg_rotor_direct(&f->graph, f->sink, heights, odometer, job);
    case 14: {
        OK(csg_gasket_bottom_up(f->board.gasket, f->indices, &(csg_job){0}));
        for (int32_t v = 0; v < f->size; v++) {
            odometer[v] = 2000;
        }
        csg_status status =
            csg_rotor_annihilate(&f->graph, f->sink, f->indices, heights, odometer, job);
        status = status == CSG_OK ? csg_rotor_pop_cycles(&f->graph, odometer, job) : status;
        return status == CSG_OK ? csg_find_rotor_cycle(&f->graph, odometer, f->indices, job)
                                : status;
    }
    case 15:
        return csg_idla_direct(&f->graph, f->sink, &sources, &random, f->indices, odometer, job);
    case 16:
        return csg_manna(&f->graph, f->sink, 2, &random, heights, odometer, job);
    case 17:
        heights[7] = INT64_C(1) << 40; /* the forecast misses these, so the bound must act */
        heights[8] = -heights[7] / 4;
        f->sink[9] = 1;
        return csg_stabilize(&f->board, heights, odometer, job);
    case 18:
        return csg_oil_water(&f->graph, f->sink, &random, heights, f->heights[0], odometer, job);
    default: {
        csg_status status = csg_random_forest(&f->graph, f->sink, &random, f->indices, job);
        return status == CSG_OK ? csg_forest_heights(&f->graph, f->indices, &random, heights, job)
                                : status;
    }
    }
}

/* The gasket as a rule has the gasket's own vertex order. */
static inline csg_status call_rule_scenario(int number, fixture *f, csg_job *job)
{
    static const int16_t glue[] = {0, 3, 4, 3, 1, 5, 4, 5, 2}, base[] = {0, 1, 0, 2, 1, 2};
    uint64_t state = 7;
    csg_random random = {&state, next_word};
    int64_t origin = 0, mass = f->size / 2;
    csg_fractal *fractal = zeros(1, sizeof *fractal);
    csg_rule rule = {3, 3, 3, 0, glue, 0, 3, NULL, base};
    csg_status status = csg_fractal_open(fractal, &rule, f->board.gasket.level);
    csg_piece piece = csg_fractal_piece(fractal, f->sink);
    add_chips(f, 7, number == 1 ? 0 : mass);
    if (status == CSG_OK) {
        status = number == 0   ? csg_stabilize_piece(&piece, f->heights[1], f->odometer[1], job)
                 : number == 1 ? drive_in_tree(&piece, f->heights[1], job)
                 : number == 2
                     ? csg_divisible_piece(&piece, NULL, 1e-9, f->mass[1], f->sent[1], job)
                 : number == 3 ? csg_fractal_idla(&piece, &(csg_sources){1, &origin, &mass},
                                                  &random, f->indices, job)
                               : csg_fractal_forest(&piece, &random, f->indices, job);
    }
    csg_fractal_close(fractal);
    free(fractal);
    return status;
}

/* On the largest sheet that fits in the fixture's arrays. The last one is on the gasket. */
static inline csg_status call_sheet_scenario(int number, fixture *f, csg_job *job)
{
    if (number == 2) {
        for (int32_t v = 0; v < f->size; v++) {
            f->indices[v] = f->offsets[v + 1] - f->offsets[v];
        }
        csg_network network = {f->graph, f->graph, f->indices, f->sink};
        return csg_settle_network(&network, true, f->heights[1], f->odometer[1], job);
    }
    int32_t rows = (int32_t)sqrt(f->size), columns = f->size / rows;
    folded_box box = open_box(1, rows, columns, false);
    csg_status status;
    if (number == 0) {
        bool converged;
        status = fold_box(&box, job);
        if (status == CSG_OK) {
            status = solve_box(&box, &converged, job);
            memcpy(f->sent[1], box.potential, (size_t)box.mesh.count * sizeof(double));
        }
    } else {
        uint64_t state = 7;
        int64_t middle = rows / 2 * columns + columns / 2, mass = f->size / 3;
        status = csg_sheet_idla(&box.sheet, (int32_t[]){0, rows / 2, columns / 2}, false,
                                &(csg_sources){1, &middle, &mass}, &(csg_random){&state, next_word},
                                f->indices, job);
    }
    close_box(&box);
    return status;
}

/* Run a scenario on a fresh gasket, and digest what it wrote. */
static inline csg_status run_scenario(int number, int level, csg_job *job, uint64_t *digest)
{
    fixture f = open_fixture(level, 1);
    sink_far_corners(&f);
    csg_status status = number < FIRST_RULE_SCENARIO ? call_scenario(number, &f, job)
                        : number < FIRST_SHEET_SCENARIO
                            ? call_rule_scenario(number - FIRST_RULE_SCENARIO, &f, job)
                            : call_sheet_scenario(number - FIRST_SHEET_SCENARIO, &f, job);
    *digest = 0;
    for (int32_t v = 0; v < f.size && status == CSG_OK; v++) {
        *digest += (uint64_t)f.heights[1][v] + 5 * (uint64_t)f.odometer[1][v] +
                   (uint64_t)f.indices[v] + (uint64_t)(int64_t)f.sent[1][v];
        *digest = next_word(digest);
    }
    close_fixture(&f);
    return status;
}

#endif
