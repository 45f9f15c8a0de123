/* Folding, the multigrid, the obstacle problem and IDLA's jumps, on lines, planes, boxes and tori.
 */
#include <math.h>

#include "boxes.h"
#include "lattice/exits.h"
#include "lattice/multigrid.h"
#include "lattice/places.h"
#include "lattice/rescaling.h"
#include "solver/private.h"

static csg_solver *solver_for(const test_box *b)
{
    csg_solver *solver;
    OK(csg_solver_for_box(&b->box, &solver, &(csg_job){0}));
    csg_solver_handovers(solver)->smallest_folded = 0;
    return solver;
}

/* The folded solution must solve the equation of the whole box. */
static void check_poisson(int32_t first, int32_t second, int32_t third, bool periodic)
{
    test_box b = open_box(first, second, third, periodic);
    b.sink[0] = periodic;
    csg_solver *solver = solver_for(&b);
    double *potential = zeros(b.size + 1, sizeof *potential);
    for (int32_t v = 0; v < b.size; v++) {
        potential[v] = 1;
    }
    bool converged;
    OK(csg_solver_poisson(solver, potential, &converged, &(csg_job){0}));
    CHECK(converged);
    for (int32_t v = 0; v < b.size; v++) {
        double current = 0;
        for (int32_t e = b.offsets[v]; e < b.offsets[v + 1]; e++) {
            current += potential[v] - potential[b.targets[e]];
        }
        CHECK(b.sink[v] ? potential[v] == 0 : fabs(current - 1) < 1e-8);
    }
    free(potential);
    csg_solver_free(solver);
    close_box(&b);
}

static void check_divisible(int32_t first, int32_t second, int32_t third, int32_t source)
{
    test_box b = open_box(first, second, third, false);
    csg_solver *solver = solver_for(&b);
    double *mass[2], *sent[2];
    for (int k = 0; k < 2; k++) {
        mass[k] = zeros(b.size + 1, sizeof(double));
        sent[k] = zeros(b.size + 1, sizeof(double));
        mass[k][source] = b.size / 2.0;
        mass[k][0] = -2;
    }
    bool is_accurate;
    OK(csg_divisible_direct(&b.graph, b.sink, 1e-11, mass[0], sent[0], &(csg_job){0}));
    OK(csg_solver_divisible(solver, -1, 1e-11, mass[1], sent[1], &is_accurate, &(csg_job){0}));
    CHECK(is_accurate);
    for (int32_t v = 0; v < b.size; v++) {
        CHECK(fabs(mass[0][v] - mass[1][v]) < 1e-6 && fabs(sent[0][v] - sent[1][v]) < 1e-5);
    }
    free(mass[0]), free(mass[1]), free(sent[0]), free(sent[1]);
    csg_solver_free(solver);
    close_box(&b);
}

/* A torus of 24 by 24 with no sink. A positive load has no potential there, and a constant stays
 * the same at either scale. */
static void check_folded_torus(void)
{
    enum { SIDE = 24, SITES = SIDE * SIDE };
    uint8_t sites[SITES];
    memset(sites, CSG_OPEN_SITE, sizeof sites);
    const csg_lattice torus = {{1, SIDE, SIDE}, CSG_SQUARE_STEPS, true, false, sites, true,
                               .scale = 2};
    csg_symmetries symmetries;
    csg_folded folded;
    csg_coarser coarser;
    OK(csg_find_symmetries(&torus, (csg_vertex_values){0}, &symmetries, &(csg_job){0}));
    OK(csg_fold(&folded, &torus, &symmetries, &(csg_job){0}));
    OK(csg_open_coarser(&coarser, &folded, 0, &(csg_job){0}));
    CHECK(folded.count == 13 * 14 / 2 && folded.sites == SITES);
    CHECK(coarser.folded.count == 7 * 8 / 2 && coarser.folded.sites == SITES / 4);
    double load[SITES], means[SITES], potential[SITES] = {0};
    for (int32_t v = 0; v < folded.count; v++) {
        load[v] = 3;
    }
    OK(csg_shrink(&coarser, load, means, &(csg_job){0}));
    for (int32_t v = 0; v < folded.count; v++) {
        double value;
        csg_stretch(&coarser, v, 1, means, &value);
        CHECK(fabs(value - 3) < 1e-12);
    }
    bool converged = true;
    OK(csg_folded_poisson(&folded, NULL, (csg_accuracy){.residual = 1e-9}, load, potential,
                          &converged, &(csg_job){0}));
    CHECK(!converged);
    csg_close_coarser(&coarser);
    csg_close_folded(&folded);
}

/* With a mark on vertex `marked`, and on vertex `other` the same mark or a different one. */
static int count_symmetries(int32_t first, int32_t second, int32_t third, int32_t marked,
                            int32_t other, int64_t other_mark)
{
    test_box b = open_box(first, second, third, false);
    csg_solver *solver = solver_for(&b);
    int64_t *values = zeros(b.size, sizeof *values);
    values[marked] = 1;
    values[other] = other_mark;
    int count;
    OK(csg_solver_count_symmetries(solver, values, &count, &(csg_job){0}));
    free(values);
    csg_solver_free(solver);
    close_box(&b);
    return count;
}

static void check_symmetries(void)
{
    CHECK(count_symmetries(5, 5, 5, 62, 62, 1) == 48);
    CHECK(count_symmetries(5, 5, 7, 87, 87, 1) == 16);
    CHECK(count_symmetries(5, 5, 5, 0, 124, 1) == 12); /* the ends of a diagonal */
    CHECK(count_symmetries(5, 5, 5, 0, 124, 2) == 6);
    CHECK(count_symmetries(4, 300, 0, 302, 597, 1) == 2);
    CHECK(count_symmetries(4, 300, 0, 302, 596, 1) == 1);
    CHECK(count_symmetries(9, 0, 0, 4, 4, 1) == 2);
}

/* Each particle settles once. A torus is filled to the last vertex. */
static void check_idla(int32_t first, int32_t second, int32_t third, bool periodic)
{
    test_box b = open_box(first, second, third, periodic);
    const csg_lattice frame = {{third ? first : 1, third ? second : first, third ? third : second},
                               third ? CSG_CUBIC_STEPS : CSG_SQUARE_STEPS,
                               .periodic = true,
                               .scale = 2};
    int32_t *places = zeros(b.size, sizeof *places), *arrival = zeros(b.size, sizeof *arrival);
    for (int32_t v = 0; v < b.size; v++) {
        places[v] = v;
    }
    b.box.leaky = false;
    b.sink[0] = !periodic; /* a rim that the cluster does not reach */
    csg_solver *solver = periodic ? NULL : solver_for(&b);
    if (periodic) {
        OK(csg_solver_on_lattice(&frame, places, b.size, b.sink, false, &solver));
    }
    int64_t start = third ? (first / 2 * second + second / 2) * third + third / 2
                          : first / 2 * second + second / 2;
    int64_t mass = periodic ? b.size : b.size / 4, count = 0, sum = 0;
    uint64_t state = 3;
    OK(csg_solver_idla(solver, &(csg_sources){1, &start, &mass}, &(csg_random){&state, next_word},
                       arrival, &(csg_job){0}));
    for (int32_t v = 0; v < b.size; v++) {
        count += arrival[v] >= 0;
        sum += arrival[v] >= 0 ? arrival[v] : 0;
    }
    CHECK(count == mass && sum == mass * (mass - 1) / 2 && arrival[start] == 0);
    free(places), free(arrival);
    csg_solver_free(solver);
    close_box(&b);
}

/* A level lists `size` different places of a table of `table_size`, and writes no more. */
static void check_places(csg_vertex_order order, int32_t level, int32_t size, int32_t table_size)
{
    int32_t *places = zeros(size, sizeof *places);
    uint8_t *is_taken = zeros(table_size, 1);
    OK(csg_list_places(order, level, places, &(csg_job){0}));
    for (int32_t v = 0; v < size; v++) {
        CHECK(places[v] > 0 && !is_taken[places[v]]++);
    }
    free(places), free(is_taken);
}

/* A walk is a martingale, so its mean exit is its start, along each axis. */
static void check_exits(csg_steps steps, bool honeycomb, int32_t reach)
{
    enum { SIDE = 1024 };
    const int32_t shape[3] = {SIDE, SIDE, SIDE};
    const csg_point middle = {{SIDE / 2, SIDE / 2, SIDE / 2}};
    csg_lattice lattice = {{SIDE, SIDE, SIDE}, steps, .honeycomb = honeycomb};
    csg_exit_law law = {0};
    OK(csg_tabulate_exits(&lattice, reach, &law, &(csg_job){0}));
    double means[3] = {0};
    for (uint64_t k = 0; k < 2 * (law.mask + 1); k++) {
        const csg_exit_choice *choice = &law.choices[k / 2];
        double first = (double)choice->limit * 0x1p-64;
        csg_point exit = csg_point_at(shape, csg_place_of(shape, middle) + choice->exits[k % 2]);
        for (int axis = 0; axis < 3; axis++) {
            means[axis] += (k % 2 ? 1 - first : first) * (exit.at[axis] - SIDE / 2);
        }
    }
    for (int axis = 0; axis < 3; axis++) {
        CHECK(fabs(means[axis]) / (double)(law.mask + 1) < 1e-10);
    }
    free(law.choices);
}

int main(void)
{
    const int32_t sides[] = {1, 2, 3, 8, 21};
    for (int i = 0; i < 5; i++) {
        for (int periodic = 0; periodic < 2; periodic++) {
            check_poisson(10 * sides[i], 0, 0, periodic);
            for (int j = 0; j < 5; j++) {
                check_poisson(sides[i], sides[j], 0, periodic);
                check_poisson(periodic ? 2 : 4, sides[i], sides[j], periodic);
            }
        }
    }
    check_divisible(17, 17, 0, 17 * 17 / 2);
    check_divisible(15, 22, 0, 100);
    check_divisible(7, 7, 7, 7 * 7 * 7 / 2);
    check_folded_torus();
    for (int32_t reach = 2; reach <= 256; reach *= 2) {
        check_exits(CSG_SQUARE_STEPS, false, reach);
        check_exits(CSG_TRIANGULAR_STEPS, false, reach);
        check_exits(CSG_TRIANGULAR_STEPS, true, reach);
        if (reach <= 32) {
            check_exits(CSG_CUBIC_STEPS, false, reach);
        }
    }
    check_symmetries();
    for (int periodic = 0; periodic < 2; periodic++) {
        check_idla(88, 88, 0, periodic);
        check_idla(30, 30, 30, periodic);
    }
    check_places(CSG_LINE_ORDER, 3, 7, 9);
    check_places(CSG_SQUARE_ORDER, 3, 49, 81);
    check_places(CSG_TRIANGULAR_ORDER, 3, 37, 81);
    check_places(CSG_HEXAGONAL_ORDER, 3, 19, 81);
    check_places(CSG_CUBIC_ORDER, 3, 343, 729);
    check_places(CSG_CARPET_ORDER, 2, 64, 121);
    return 0;
}
