/* One call of each entry point, for the tests of faults and threads. */
#ifndef SCENARIOS_H
#define SCENARIOS_H

#include <math.h>

#include "fixture.h"
#include "gasket/engine.h"
#include "gasket/forest_refinement.h"
#include "gasket/rotor_waves.h"
#include "gasket/vertex_arrays.h"
#include "graph/certificates.h"
#include "graph/reduced_forest.h"
#include "graph/rotor_annihilation.h"
#include "graph/spanning_forest.h"
#include "graph/untoppling.h"
#include "lattice/places.h"
#include "random_scenario.h"
#include "solver/private.h"
#include "waves/driving.h"

/* The last scenarios are each job of a solver, on each kind of graph. */
typedef enum {
    STABILIZE_HEAP,
    STABILIZE_DEBTS,
    STABILIZE_FEW,
    FIND_RECURRENT,
    SOLVE_POISSON,
    SPREAD_MASS,
    ROUTE_ROTORS,
    GROW_IDLA,
    DRAW_FOREST, /* on a fractal */
    DRIVE_TREE,
    SOLVER_JOBS
} solver_job;

enum {
    FIRST_RULE_SCENARIO = 22,
    FIRST_GASKET_SCENARIO = FIRST_RULE_SCENARIO + SOLVER_JOBS,
    FIRST_BOX_SCENARIO = FIRST_GASKET_SCENARIO + SOLVER_JOBS,
    FIRST_GRAPH_SCENARIO = FIRST_BOX_SCENARIO + DRAW_FOREST,
    SCENARIOS = FIRST_GRAPH_SCENARIO + SOLVE_POISSON
};

/* Scenarios from this one up are too slow for a large gasket. */
enum { FIRST_DIRECT_SCENARIO = 11 };

static inline csg_status drive_in_tree(const csg_piece *piece, int64_t *heights, csg_job *job)
{
    csg_toppled *trace = zeros(csg_piece_size(piece), sizeof *trace);
    csg_driven_tree *pile;
    csg_status status = csg_driven_tree_open(&pile, piece, heights, job);
    for (int32_t k = 0; k < 9 && status == CSG_OK; k++) {
        status = csg_driven_tree_drop(pile, k % 2 * 5,
                                      &(csg_avalanche){.trace = k > 4 ? trace : NULL}, job);
    }
    if (status == CSG_OK) {
        status = csg_driven_tree_heights(pile, heights, job);
    }
    csg_driven_tree_close(pile);
    free(trace);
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
        for (int32_t v = 0; v < f->size; v++) {
            f->indices[v] = f->offsets[v + 1] - f->offsets[v];
        }
        return csg_make_recurrent(
            &(csg_network){f->size, NULL, f->graph, f->graph, f->indices, f->sink}, heights,
            odometer, job);
    case 17:
        heights[7] = INT64_C(1) << 40; /* the forecast misses these, so the bound must act */
        heights[8] = -heights[7] / 4;
        f->sink[9] = 1;
        return csg_stabilize(&f->board, heights, odometer, job);
    case 18:
        return csg_reduced_forest(&f->graph, f->sink, &(csg_bits){.source = random}, f->indices,
                                  job);
    case 19:
        return settle_at_random(f, CSG_MANNA, &random, heights, job);
    case 20:
        return settle_at_random(f, CSG_OIL_WATER, &random, heights, job);
    default: {
        csg_status status = csg_random_forest(&f->graph, f->sink, &random, f->indices, job);
        return status == CSG_OK ? csg_forest_heights(&f->graph, f->indices, &random, heights, job)
                                : status;
    }
    }
}

/* `stacks` is the solver's graph. */
static inline csg_status route_rotors(const csg_solver *solver, csg_graph stacks, fixture *f,
                                      csg_sources sources, csg_job *job)
{
    const csg_rotors rotors = {stacks, sources, -1};
    CSG_TRY(csg_solver_estimate_rotors(solver, &rotors, f->sent[1], job));
    for (int32_t v = 0; v < stacks.size; v++) {
        f->odometer[1][v] = (int64_t)f->sent[1][v];
    }
    CSG_TRY(csg_solver_annihilate(solver, &rotors, f->heights[1], f->odometer[1], job));
    return csg_solver_pop_cycles(solver, &rotors, f->odometer[1], job);
}

static inline csg_status call_solver(solver_job number, csg_solver *solver, csg_graph stacks,
                                     int64_t source, fixture *f, csg_job *job)
{
    uint64_t state = 7;
    csg_random random = {&state, next_word};
    int64_t *heights = f->heights[1], mass = stacks.size / 4;
    const csg_sources sources = {1, &source, &mass};
    bool is_accurate;
    csg_handovers *handovers = csg_solver_handovers(solver);
    *handovers = (csg_handovers){.queue_turns = number == STABILIZE_FEW ? 40 : 0,
                                 .waves_annihilate_from = 99,
                                 .rotor_steps = stacks.size};
    add_chips(f, source, number == DRIVE_TREE ? 0 : number == STABILIZE_FEW ? 20 : mass);
    switch (number) {
    case STABILIZE_DEBTS: /* the forecast misses these, so the bound must act */
        heights[source + 1] = INT64_C(1) << 34;
        heights[source + 2] = -heights[source + 1] / 4;
        return csg_solver_stabilize(solver, heights, NULL, job);
    case STABILIZE_HEAP:
    case STABILIZE_FEW:
        return csg_solver_stabilize(solver, heights, f->odometer[1], job);
    case FIND_RECURRENT:
        return csg_solver_recurrent(solver, heights, job);
    case SOLVE_POISSON:
        f->sent[1][source] = 1000;
        return csg_solver_poisson(solver, f->sent[1], &is_accurate, job);
    case SPREAD_MASS:
        return csg_solver_divisible(solver, -1, 1e-9, f->mass[1], f->sent[1], &is_accurate, job);
    case ROUTE_ROTORS:
        return route_rotors(solver, stacks, f, sources, job);
    case GROW_IDLA:
        return csg_solver_idla(solver, &sources, &random, f->indices, job);
    case DRAW_FOREST:
        return csg_solver_forest(solver, &random, f->indices, job);
    default:
        return drive_in_tree(csg_solver_piece(solver), heights, job);
    }
}

/* The largest square that fits in the fixture's arrays, with its corners as sinks. Its adjacency
 * takes the place of the fixture's. */
static inline csg_status open_square(fixture *f, csg_solver **solver, csg_job *job)
{
    const int32_t side = (int32_t)sqrt(f->size) | 1, last = side - 2; /* odd, so it has a middle */
    const int32_t size = last * last;
    memset(f->sink, 0, (size_t)f->size);
    f->sink[0] = f->sink[last - 1] = f->sink[size - last] = f->sink[size - 1] = 1;
    for (int32_t v = 0; v < size; v++) {
        f->indices[v] = (v / last + 1) * side + v % last + 1;
    }
    csg_point steps[CSG_MOST_STEPS];
    const csg_lattice frame = {{1, side, side}, CSG_SQUARE_STEPS, .scale = 2};
    const int step_count = csg_list_steps(frame.steps, steps);
    CSG_TRY(
        csg_link_places(&frame, f->indices, size, steps, step_count, f->offsets, f->targets, job));
    f->graph.size = size;
    return csg_solver_for_box(&(csg_box){2, {last, last}, false, f->sink, false}, solver, job);
}

static inline csg_status call_solver_scenario(int number, fixture *f, csg_job *job)
{
    /* The gasket as a rule has the gasket's own vertex order. */
    static const int16_t glue[] = {0, 3, 4, 3, 1, 5, 4, 5, 2}, base[] = {0, 1, 0, 2, 1, 2};
    const csg_rule rule = {3, 3, 3, 0, glue, 0, 3, NULL, base};
    int32_t *order = zeros(f->size, sizeof *order);
    for (int32_t v = 0; v < f->size; v++) {
        order[v] = v;
    }
    csg_solver *solver = NULL;
    csg_status status;
    int64_t source = 7;
    if (number >= FIRST_GRAPH_SCENARIO) {
        number -= FIRST_GRAPH_SCENARIO;
        status = csg_solver_for_graph(&f->graph, f->sink, &solver, job);
    } else if (number >= FIRST_BOX_SCENARIO) {
        number -= FIRST_BOX_SCENARIO;
        status = open_square(f, &solver, job);
        source = f->graph.size / 2;
    } else if (number >= FIRST_GASKET_SCENARIO) {
        number -= FIRST_GASKET_SCENARIO;
        status = csg_solver_for_gasket(&f->board, &solver, job);
    } else {
        number -= FIRST_RULE_SCENARIO;
        status =
            csg_solver_on_fractal(&rule, f->board.gasket.level, order, f->size, f->sink, &solver);
    }
    if (status == CSG_OK) {
        status = call_solver((solver_job)number, solver, f->graph, source, f, job);
    }
    csg_solver_free(solver);
    free(order);
    return status;
}

/* Run a scenario on a fresh gasket, and digest what it wrote. */
static inline csg_status run_scenario(int number, int level, csg_job *job, uint64_t *digest)
{
    fixture f = open_fixture(level, 1);
    sink_far_corners(&f);
    csg_status status = number < FIRST_RULE_SCENARIO ? call_scenario(number, &f, job)
                                                     : call_solver_scenario(number, &f, job);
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
