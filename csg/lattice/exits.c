/* The potential of a unit load at the start is the walk's mean number of visits to each site, over
 * the degree. So the chance of an exit is the sum of the potentials of its neighbours. */
#include "exits.h"

#include <math.h>

#include "../base/jobs.h"
#include "multigrid.h"

/* The square or cube, with a margin of sinks, which are the exits. */
typedef struct {
    csg_sheet sheet;
    csg_mesh mesh;
    csg_point start;
    uint8_t *sites, *flags; /* the flags are room for the degrees, and then say that none is idle */
    int32_t *orbits, *order;
    double *load, *potential, *chances;
} exit_box;

static csg_status lay_out_box(exit_box *box, bool honeycomb, int32_t reach)
{
    int64_t size = csg_table_size(box->sheet.shape);
    box->sheet.sites = box->sites = csg_allocate(size, 1);
    box->orbits = csg_allocate(size, sizeof *box->orbits);
    if (box->sites == NULL || box->orbits == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_point point = {{0}};
    for (int32_t place = 0; place < size; place++, csg_advance_point(box->sheet.shape, &point)) {
        box->sites[place] = CSG_OPEN_SITE;
        for (int axis = 0; axis < 3; axis++) {
            if (abs(point.at[axis] - box->start.at[axis]) > reach) {
                box->sites[place] = CSG_SINK_SITE;
            }
        }
        if (honeycomb && csg_honeycomb_class(point.at[1], point.at[2]) == 2) {
            box->sites[place] = CSG_ABSENT_SITE;
        }
    }
    return CSG_OK;
}

static csg_point turn_step(const csg_motion *motion, csg_point step)
{
    csg_point image = {{0}};
    for (int k = 0; k < 9; k++) {
        image.at[k / 3] += motion->matrix[k / 3][k % 3] * step.at[k % 3];
    }
    return image;
}

/* Whether each step turns into a step, and in a honeycomb into one that leads to the same class. */
static bool keeps_steps(const csg_motion *motion, csg_steps kind, bool honeycomb)
{
    csg_point steps[CSG_MOST_STEPS];
    int count = csg_list_steps(kind, steps), kept = 0;
    for (int k = 0; k < count; k++) {
        csg_point image = turn_step(motion, steps[k]);
        bool keeps_class = csg_honeycomb_class(image.at[1], image.at[2]) ==
                           csg_honeycomb_class(steps[k].at[1], steps[k].at[2]);
        for (int j = 0; j < count; j++) {
            kept += memcmp(&image, &steps[j], sizeof image) == 0 && (keeps_class || !honeycomb);
        }
    }
    return kept == count;
}

/* The motions of a cube about the start that keep the lattice, less the identity, and their
 * number. Each permutes the axes and flips some. A plane's first axis stays as it is. */
static int list_motions(const exit_box *box, bool honeycomb, csg_motion motions[CSG_MOST_MOTIONS])
{
    static const int orders[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                     {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    int count = 0;
    for (int number = 1; number < CSG_MOST_MOTIONS; number++) {
        csg_motion motion = {{{0}}, {0}};
        for (int axis = 0; axis < 3; axis++) {
            bool is_flipped = number >> axis & 1;
            motion.matrix[axis][orders[number / 8][axis]] = is_flipped ? -1 : 1;
            motion.shift[axis] = is_flipped ? 2 * box->start.at[axis] : 0;
        }
        bool fits = box->sheet.steps == CSG_CUBIC_STEPS || motion.matrix[0][0] == 1;
        if (fits && keeps_steps(&motion, box->sheet.steps, honeycomb)) {
            motions[count++] = motion;
        }
    }
    return count;
}

static csg_status solve_exit_box(exit_box *box, bool honeycomb, csg_job *job)
{
    csg_mesh *mesh = &box->mesh;
    csg_motion motions[CSG_MOST_MOTIONS];
    int motion_count = list_motions(box, honeycomb, motions);
    CSG_TRY(csg_number_orbits(&box->sheet, motions, motion_count, box->orbits, &mesh->count, job));
    int32_t nodes = mesh->count + 1;
    memcpy(mesh->shape, box->sheet.shape, sizeof mesh->shape);
    mesh->width = box->sheet.steps == CSG_SQUARE_STEPS ? 4 : 6;
    mesh->neighbours = csg_allocate(nodes, mesh->width * sizeof *mesh->neighbours);
    mesh->places = csg_allocate(nodes, sizeof *mesh->places);
    mesh->sizes = csg_allocate(nodes, 1);
    box->flags = csg_allocate(nodes, 1);
    box->load = csg_allocate(nodes, sizeof *box->load);
    box->potential = csg_allocate(nodes, sizeof *box->potential);
    if (mesh->neighbours == NULL || mesh->places == NULL || mesh->sizes == NULL ||
        box->flags == NULL || box->load == NULL || box->potential == NULL) {
        return CSG_ERR_MEMORY;
    }
    CSG_TRY(csg_link_orbits(&box->sheet, box->orbits, mesh, box->flags, job));
    memset(box->flags, 0, (size_t)nodes);
    box->load[box->orbits[csg_place_of(mesh->shape, box->start)]] = 1;
    /* The residuals add up to a bound on the error of the law. */
    csg_accuracy accuracy = {1e-15 / (double)csg_table_size(mesh->shape), 0};
    bool converged;
    CSG_TRY(
        csg_mesh_poisson(mesh, box->flags, accuracy, box->load, box->potential, &converged, job));
    return converged ? CSG_OK : CSG_ERR_ARGUMENT; /* the C tests solve each box that is used */
}

static void list_exits(const exit_box *box, const csg_sheet *whole, csg_exit_choice *choices)
{
    const int32_t *shape = box->sheet.shape;
    csg_point steps[CSG_MOST_STEPS];
    int step_count = csg_list_steps(box->sheet.steps, steps);
    int64_t size = csg_table_size(shape);
    int32_t count = 0;
    for (int32_t place = 0; place < size; place++) {
        if (box->sites[place] != CSG_SINK_SITE) {
            continue;
        }
        for (int k = 0; k < step_count; k++) { /* a step off the side wraps onto the margin */
            int32_t next = place + csg_place_of(shape, steps[k]);
            if (next >= 0 && next < size && box->orbits[next] >= 0) {
                box->chances[count] += fmax(box->potential[box->orbits[next]], 0);
            }
        }
        choices[count++].exits[0] = csg_place_of(whole->shape, csg_point_at(shape, place)) -
                                    csg_place_of(whole->shape, box->start);
    }
}

/* Let each choice with less than the mean chance make up the rest from one that has more. */
static void build_aliases(double *chances, int32_t count, int32_t *order, csg_exit_choice *choices)
{
    double total = 0;
    for (int32_t k = 0; k < count; k++) {
        total += chances[k];
    }
    int32_t poor_end = 0, rich_start = count; /* two stacks, from the ends of `order` */
    for (int32_t k = 0; k < count; k++) {
        chances[k] *= count / total;
        order[chances[k] < 1 ? poor_end++ : --rich_start] = k;
        choices[k].limit = UINT64_MAX;
        choices[k].exits[1] = choices[k].exits[0];
    }
    while (poor_end > 0 && rich_start < count) {
        int32_t poor = order[--poor_end], rich = order[rich_start];
        choices[poor].limit = (uint64_t)(chances[poor] * 0x1p53) << 11;
        choices[poor].exits[1] = choices[rich].exits[0];
        chances[rich] -= 1 - chances[poor];
        if (chances[rich] < 1) {
            order[poor_end++] = order[rich_start++];
        }
    }
}

static csg_status fill_exit_law(exit_box *box, const csg_sheet *whole, csg_exit_law *law)
{
    uint64_t side = (uint64_t)box->sheet.shape[2];
    int bits = csg_bit_length(whole->steps == CSG_CUBIC_STEPS ? 6 * side * side : 4 * side);
    int32_t count = 1 << bits;
    law->mask = (uint64_t)count - 1;
    law->choices = csg_allocate(count, sizeof *law->choices);
    box->chances = csg_allocate(count, sizeof *box->chances);
    box->order = csg_allocate(count, sizeof *box->order);
    if (law->choices == NULL || box->chances == NULL || box->order == NULL) {
        return CSG_ERR_MEMORY;
    }
    list_exits(box, whole, law->choices);
    build_aliases(box->chances, count, box->order, law->choices);
    return CSG_OK;
}

csg_status csg_tabulate_exits(const csg_sheet *sheet, bool honeycomb, int32_t reach,
                              csg_exit_law *law, csg_job *job)
{
    int32_t side = 2 * reach + 3, depth = sheet->steps == CSG_CUBIC_STEPS ? side : 1;
    exit_box box = {.sheet = {.shape = {depth, side, side}, .steps = sheet->steps},
                    .start = {{depth / 2, side / 2, side / 2}}};
    /* The solve has a job of its own, so that its progress is not taken for the caller's. It is
     * too short to need a cancel. */
    csg_job own = {0};
    csg_status status = lay_out_box(&box, honeycomb, reach);
    if (status == CSG_OK) {
        status = solve_exit_box(&box, honeycomb, &own);
    }
    if (status == CSG_OK) {
        status = fill_exit_law(&box, sheet, law);
    }
    void *blocks[] = {box.sites,       box.flags,     box.orbits,  box.order,
                      box.load,        box.potential, box.chances, box.mesh.neighbours,
                      box.mesh.places, box.mesh.sizes};
    for (size_t k = 0; k < sizeof blocks / sizeof *blocks; k++) {
        free(blocks[k]);
    }
    csg_poll(job);
    return status == CSG_OK ? csg_outcome(job) : status;
}
