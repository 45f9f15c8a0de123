/* Folding, the multigrid, rescaling and IDLA's jumps, on planes, boxes and tori. */
#include <math.h>

#include "folded_box.h"
#include "lattice/exits.h"
#include "lattice/rescaling.h"

static double potential_at(const folded_box *box, csg_point point)
{
    int32_t orbit =
        box->orbits[csg_place_of(box->sheet.shape, csg_wrap_point(box->sheet.shape, point))];
    return orbit < 0 ? 0 : box->potential[orbit];
}

/* The folded solution must solve the equation of the whole box. */
static void check_poisson(int32_t layers, int32_t rows, int32_t columns, bool periodic)
{
    folded_box box = open_box(layers, rows, columns, periodic);
    if (periodic) {
        box.sites[0] = box.sites[columns - 1] = CSG_SINK_SITE;
    }
    bool converged;
    OK(fold_box(&box, &(csg_job){0}));
    OK(solve_box(&box, &converged, &(csg_job){0}));
    CHECK(converged);
    csg_point steps[CSG_MOST_STEPS];
    int step_count = csg_list_steps(box.sheet.steps, steps);
    for (int32_t place = 0; place < box.size; place++) {
        if (box.sites[place] != CSG_OPEN_SITE) {
            continue;
        }
        csg_point point = csg_point_at(box.sheet.shape, place);
        double current = 0;
        for (int k = 0; k < step_count; k++) {
            csg_point next = point;
            for (int axis = 0; axis < 3; axis++) {
                next.at[axis] += steps[k].at[axis];
            }
            current += potential_at(&box, point) - potential_at(&box, next);
        }
        CHECK(fabs(current - 1) < 1e-8);
    }
    close_box(&box);
}

/* With no sink, a positive load has no potential. */
static void check_failure_is_reported(void)
{
    folded_box box = open_box(1, 12, 12, true);
    bool converged = true;
    OK(fold_box(&box, &(csg_job){0}));
    OK(solve_box(&box, &converged, &(csg_job){0}));
    CHECK(!converged);
    close_box(&box);
}

static void check_symmetry(void)
{
    folded_box box = open_box(4, 5, 70, false);
    int64_t values[] = {0, 1};
    bool answer;
    box.orbits[csg_place_of(box.sheet.shape, (csg_point){{2, 3, 67}})] = 1;
    OK(csg_is_symmetry(&box.sheet, &box.mirror, box.orbits, values, &answer, &(csg_job){0}));
    CHECK(!answer);
    box.orbits[csg_place_of(box.sheet.shape, (csg_point){{2, 3, 2}})] = 1;
    OK(csg_is_symmetry(&box.sheet, &box.mirror, box.orbits, values, &answer, &(csg_job){0}));
    CHECK(answer);
    close_box(&box);
}

/* A constant stays the same at either scale. */
static void check_rescaling(void)
{
    enum { SIDE = 9 };
    folded_box fine = open_box(SIDE, SIDE, SIDE, false), coarse = open_box(5, 5, 5, false);
    OK(fold_box(&fine, &(csg_job){0}));
    OK(fold_box(&coarse, &(csg_job){0}));
    double halves[SIDE];
    for (int k = 0; k < SIDE; k++) {
        halves[k] = k / 2.0;
    }
    csg_rescaling rescaling = {
        coarse.sheet, coarse.orbits, coarse.mesh.count, {halves, halves, halves}};
    for (int32_t v = 0; v < fine.mesh.count; v++) {
        fine.load[v] = 3;
    }
    OK(csg_shrink(&fine.mesh, &rescaling, fine.load, coarse.load, &(csg_job){0}));
    OK(csg_stretch(&fine.mesh, &rescaling, coarse.load, fine.potential, &(csg_job){0}));
    for (int32_t v = 0; v < fine.mesh.count; v++) {
        CHECK(fabs(fine.potential[v] - 3) < 1e-12);
    }
    close_box(&fine);
    close_box(&coarse);
}

/* Each particle settles once, on an open site. A torus is filled to the last one. */
static void check_idla(int32_t layers, int32_t side, bool periodic)
{
    folded_box box = open_box(layers, side, side, false);
    box.sheet.periodic = periodic;
    int32_t origin[3] = {layers / 2, side / 2, side / 2};
    int64_t inside = (layers > 1 ? layers - 2 : 1) * (side - 2) * (side - 2);
    int64_t start = csg_place_of(box.sheet.shape, (csg_point){{origin[0], origin[1], origin[2]}});
    int64_t mass = periodic ? inside : inside / 4, count = 0, sum = 0;
    uint64_t state = 3;
    int32_t *arrival = box.orbits;
    OK(csg_sheet_idla(&box.sheet, origin, false, &(csg_sources){1, &start, &mass},
                      &(csg_random){&state, next_word}, arrival, &(csg_job){0}));
    for (int32_t place = 0; place < box.size; place++) {
        if (arrival[place] >= 0) {
            CHECK(box.sites[place] == CSG_OPEN_SITE);
            count++;
            sum += arrival[place];
        }
    }
    CHECK(count == mass && sum == mass * (mass - 1) / 2);
    close_box(&box);
}

/* A walk is a martingale, so its mean exit is its start, along each axis. */
static void check_exits(csg_steps steps, bool honeycomb, int32_t reach)
{
    enum { SIDE = 1024 };
    const int32_t shape[3] = {SIDE, SIDE, SIDE};
    const csg_point middle = {{SIDE / 2, SIDE / 2, SIDE / 2}};
    csg_sheet sheet = {{SIDE, SIDE, SIDE}, steps, false, NULL};
    csg_exit_law law = {0};
    OK(csg_tabulate_exits(&sheet, honeycomb, reach, &law, &(csg_job){0}));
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
        for (int j = 0; j < 5; j++) {
            check_poisson(1, sides[i] + 2, sides[j] + 2, false);
            check_poisson(1, sides[i], sides[j], true);
            check_poisson(6, sides[i] + 2, sides[j] + 2, false);
            check_poisson(2, sides[i], sides[j], true);
        }
    }
    check_failure_is_reported();
    for (int32_t reach = 2; reach <= 256; reach *= 2) {
        check_exits(CSG_SQUARE_STEPS, false, reach);
        check_exits(CSG_TRIANGULAR_STEPS, false, reach);
        check_exits(CSG_TRIANGULAR_STEPS, true, reach);
        if (reach <= 32) {
            check_exits(CSG_CUBIC_STEPS, false, reach);
        }
    }
    check_symmetry();
    check_rescaling();
    for (int periodic = 0; periodic < 2; periodic++) {
        check_idla(1, 90, periodic);
        check_idla(32, 32, periodic);
    }
    return 0;
}
