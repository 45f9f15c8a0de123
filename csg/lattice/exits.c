/* The potential of a unit load at the start is the walk's mean number of visits to each site, over
 * the degree. So the chance of an exit is the sum of the potentials of its neighbours. */
#include "exits.h"

#include <math.h>

#include "multigrid.h"

/* The square or cube, with a margin of sinks, which are the exits. */
typedef struct {
    csg_lattice lattice; /* whose origin is the start */
    csg_folded folded;
    uint8_t *sites;
    int32_t *order;
    double *load, *potential, *chances;
} exit_box;

static csg_status lay_out_box(exit_box *box, int32_t reach)
{
    const csg_point start = box->lattice.origin;
    int64_t size = csg_table_size(box->lattice.shape);
    box->lattice.sites = box->sites = csg_allocate(size, 1);
    if (box->sites == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_point point = {{0}};
    for (int32_t place = 0; place < size; place++, csg_advance_point(box->lattice.shape, &point)) {
        box->sites[place] = CSG_OPEN_SITE;
        for (int axis = 0; axis < 3; axis++) {
            if (abs(point.at[axis] - start.at[axis]) > reach) {
                box->sites[place] = CSG_SINK_SITE;
            }
        }
        if (box->lattice.honeycomb && csg_honeycomb_class(point.at[1], point.at[2]) == 2) {
            box->sites[place] = CSG_ABSENT_SITE;
        }
    }
    return CSG_OK;
}

static csg_status solve_exit_box(exit_box *box, csg_job *job)
{
    csg_folded *folded = &box->folded;
    csg_symmetries symmetries; /* each keeps the start, and so the load */
    CSG_TRY(csg_find_symmetries(&box->lattice, (csg_vertex_values){0}, &symmetries, job));
    CSG_TRY(csg_fold(folded, &box->lattice, &symmetries, job));
    box->load = csg_allocate(folded->count, sizeof *box->load);
    box->potential = csg_allocate(folded->count, sizeof *box->potential);
    if (box->load == NULL || box->potential == NULL) {
        return CSG_ERR_MEMORY;
    }
    box->load[folded->nodes[csg_place_of(box->lattice.shape, box->lattice.origin)]] = 1;
    /* The residuals add up to a bound on the error of the law. */
    csg_accuracy accuracy = {1e-15 / (double)csg_table_size(box->lattice.shape), 0};
    bool converged;
    CSG_TRY(csg_folded_poisson(folded, NULL, accuracy, box->load, box->potential, &converged, job));
    return converged ? CSG_OK : CSG_ERR_ARGUMENT; /* the C tests solve each box that is used */
}

static void list_exits(const exit_box *box, const csg_lattice *whole, csg_exit_choice *choices)
{
    const int32_t *shape = box->lattice.shape;
    csg_point steps[CSG_MOST_STEPS];
    int step_count = csg_list_steps(box->lattice.steps, steps);
    int64_t size = csg_table_size(shape);
    int32_t count = 0;
    for (int32_t place = 0; place < size; place++) {
        if (box->sites[place] != CSG_SINK_SITE) {
            continue;
        }
        for (int k = 0; k < step_count; k++) { /* a step off the side wraps onto the margin */
            int32_t next = place + csg_place_of(shape, steps[k]);
            if (next >= 0 && next < size && box->folded.nodes[next] >= 0) {
                box->chances[count] += fmax(box->potential[box->folded.nodes[next]], 0);
            }
        }
        choices[count++].exits[0] = csg_place_of(whole->shape, csg_point_at(shape, place)) -
                                    csg_place_of(whole->shape, box->lattice.origin);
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

static csg_status fill_exit_law(exit_box *box, const csg_lattice *whole, csg_exit_law *law)
{
    uint64_t side = (uint64_t)box->lattice.shape[2];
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

csg_status csg_tabulate_exits(const csg_lattice *lattice, int32_t reach, csg_exit_law *law,
                              csg_job *job)
{
    int32_t side = 2 * reach + 3, depth = lattice->steps == CSG_CUBIC_STEPS ? side : 1;
    exit_box box = {.lattice = {.shape = {depth, side, side},
                                .steps = lattice->steps,
                                .honeycomb = lattice->honeycomb,
                                .is_centred = true,
                                .origin = {{depth / 2, side / 2, side / 2}}}};
    /* The solve has a job of its own, so that its progress is not taken for the caller's. It is
     * too short to need a cancel. */
    csg_job own = {0};
    csg_status status = lay_out_box(&box, reach);
    if (status == CSG_OK) {
        status = solve_exit_box(&box, &own);
    }
    if (status == CSG_OK) {
        status = fill_exit_law(&box, lattice, law);
    }
    csg_close_folded(&box.folded);
    void *blocks[] = {box.sites, box.order, box.load, box.potential, box.chances};
    for (size_t k = 0; k < sizeof blocks / sizeof *blocks; k++) {
        free(blocks[k]);
    }
    csg_poll(job);
    return status == CSG_OK ? csg_outcome(job) : status;
}
