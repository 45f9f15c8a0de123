/* Choosing the sites of the coarser lattice, and interpolating. */
#include "rescaling.h"

#include <math.h>

/* One axis */

/* How an axis of the coarser table lies along the finer one. */
typedef enum {
    ABOUT_ORIGIN,    /* every second site, the origin among them */
    AROUND_CIRCLE,   /* about half as many sites on a torus, of which the first is the origin */
    BETWEEN_MARGINS, /* about half as many, spread so that the two margins keep their places */
    BY_BLOCKS        /* one site for each block of `scale` sites, as on the carpet */
} axis_kind;

typedef struct {
    axis_kind kind;
    int32_t scale, length, origin;
    int32_t coarse_length, coarse_origin;
} coarse_axis;

static coarse_axis plan_axis(const csg_lattice *lattice, int k)
{
    coarse_axis axis = {
        .scale = lattice->scale, .length = lattice->shape[k], .origin = lattice->origin.at[k]};
    if (lattice->periodic) {
        axis.kind = AROUND_CIRCLE;
        axis.coarse_length = (axis.length + 1) / 2;
    } else if (lattice->is_centred || axis.length == 1) {
        axis.kind = ABOUT_ORIGIN;
        axis.coarse_origin = (axis.origin + 1) / 2;
        axis.coarse_length = axis.coarse_origin + 1 + (axis.length - axis.origin) / 2;
    } else if (axis.scale == 2) {
        axis.kind = BETWEEN_MARGINS;
        axis.coarse_length = (axis.length - 1) / 2 + 2;
    } else {
        axis.kind = BY_BLOCKS;
        axis.coarse_length = (axis.length - 2) / axis.scale + 2;
    }
    return axis;
}

/* The fractional coarse index of a fine one. */
static double coarse_position(const coarse_axis *axis, int32_t index)
{
    switch (axis->kind) {
    case ABOUT_ORIGIN:
        return axis->coarse_origin + (index - axis->origin) / 2.0;
    case AROUND_CIRCLE:
        index += index < axis->origin ? axis->length - axis->origin : -axis->origin;
        return (double)index * axis->coarse_length / axis->length;
    case BETWEEN_MARGINS:
        return (double)index * (axis->coarse_length - 1) / (axis->length - 1);
    default:
        return (index + axis->scale - 1) / axis->scale;
    }
}

/* The fine index whose kind of site a coarse index copies. */
static int32_t sampled_index(const coarse_axis *axis, int32_t coarse)
{
    int32_t index = 0; /* on a torus, any will do */
    if (axis->kind == ABOUT_ORIGIN) {
        index = axis->origin + 2 * (coarse - axis->coarse_origin);
    } else if (axis->kind == BETWEEN_MARGINS) {
        index = (int32_t)rint((double)coarse * (axis->length - 1) / (axis->coarse_length - 1));
    } else if (axis->kind == BY_BLOCKS) {
        index = axis->scale * coarse; /* a corner, since the carpet's holes are in the middles */
    }
    return index < 0 ? 0 : index < axis->length ? index : axis->length - 1;
}

/* The sites */

/* Copy all but the sinks that are vertices, which sampling would mostly miss. */
static void sample_sites(const csg_lattice *fine, const coarse_axis axes[3], uint8_t *coarse,
                         csg_job *job)
{
    const int32_t columns = axes[2].coarse_length;
    for (int32_t a = 0; a < axes[0].coarse_length; a++) {
        for (int32_t b = 0; b < axes[1].coarse_length && csg_spend(job, columns); b++) {
            const csg_point start = {{sampled_index(&axes[0], a), sampled_index(&axes[1], b), 0}};
            const uint8_t *row = fine->sites + csg_place_of(fine->shape, start);
            for (int32_t c = 0; c < columns; c++) {
                const uint8_t site = row[sampled_index(&axes[2], c)];
                *coarse++ = site == CSG_SINK_SITE ? CSG_OPEN_SITE : site;
            }
        }
    }
}

/* Put a sink on the open coarse site that `rounding` takes a fine point to. */
static void move_sink(const csg_coarser *coarser, const csg_lattice *coarse, csg_point point,
                      double (*rounding)(double))
{
    for (int axis = 0; axis < 3; axis++) {
        const int32_t length = coarse->shape[axis];
        const int32_t index = (int32_t)rounding(coarser->positions[axis][point.at[axis]]);
        if (coarse->periodic || length == 1) {
            point.at[axis] = index % length;
        } else { /* keep off the margin */
            point.at[axis] = index < 1 ? 1 : index > length - 2 ? length - 2 : index;
        }
    }
    uint8_t *site = &coarser->sites[csg_place_of(coarse->shape, point)];
    if (*site == CSG_OPEN_SITE) {
        *site = CSG_SINK_SITE;
    }
}

static csg_status shrink_lattice(csg_coarser *coarser, csg_lattice *coarse, csg_job *job)
{
    const csg_lattice *fine = &coarser->fine->lattice;
    coarse_axis axes[3];
    *coarse = *fine;
    for (int k = 0; k < 3; k++) {
        axes[k] = plan_axis(fine, k);
        coarse->shape[k] = axes[k].coarse_length;
        coarse->origin.at[k] = axes[k].coarse_origin;
        coarser->positions[k] = csg_allocate(fine->shape[k], sizeof(double));
        if (coarser->positions[k] == NULL) {
            return CSG_ERR_MEMORY;
        }
        for (int32_t index = 0; index < fine->shape[k]; index++) {
            coarser->positions[k][index] = coarse_position(&axes[k], index);
        }
    }
    coarse->sites = coarser->sites = csg_allocate(csg_table_size(coarse->shape), 1);
    if (coarser->sites == NULL) {
        return CSG_ERR_MEMORY;
    }
    sample_sites(fine, axes, coarser->sites, job);

    const uint8_t *sink = fine->sites, *end = sink + csg_table_size(fine->shape);
    for (; (sink = memchr(sink, CSG_SINK_SITE, (size_t)(end - sink))) != NULL && csg_spend(job, 8);
         sink++) {
        const csg_point point = csg_point_at(fine->shape, (int32_t)(sink - fine->sites));
        if (fine->steps == CSG_TRIANGULAR_STEPS) {
            /* In a honeycomb the nearest site may be absent, but one of these two is not. */
            move_sink(coarser, coarse, point, floor);
            move_sink(coarser, coarse, point, ceil);
        } else {
            move_sink(coarser, coarse, point, rint);
        }
    }
    return csg_outcome(job);
}

static csg_status mark_cut_off(csg_folded *folded, csg_job *job)
{
    uint8_t *reaches_sink = folded->cut_off; /* until the last loop */
    for (int32_t v = 0; v < folded->count; v++) {
        reaches_sink[v] = csg_stencil_at(folded, v)->ground > 0;
    }
    CSG_TRY(csg_widen_marks(folded, INT32_MAX, reaches_sink, job));
    for (int32_t v = 0; v < folded->count; v++) {
        folded->cut_off[v] = !reaches_sink[v];
    }
    return CSG_OK;
}

csg_status csg_open_coarser(csg_coarser *coarser, const csg_folded *fine, int64_t least_sites,
                            csg_job *job)
{
    *coarser = (csg_coarser){.fine = fine};
    if (fine->sites < least_sites) {
        return CSG_OK;
    }
    csg_lattice coarse;
    CSG_TRY(shrink_lattice(coarser, &coarse, job));
    CSG_TRY(csg_fold(&coarser->folded, &coarse, &fine->symmetries, job));
    if (coarser->folded.has_sinks != fine->has_sinks) {
        csg_close_folded(&coarser->folded);
    }
    return coarser->folded.has_sinks ? mark_cut_off(&coarser->folded, job) : CSG_OK;
}

void csg_close_coarser(csg_coarser *coarser)
{
    csg_close_folded(&coarser->folded);
    free(coarser->sites);
    for (int axis = 0; axis < 3; axis++) {
        free(coarser->positions[axis]);
    }
}

/* Interpolation */

/* The coarse sites around a fine one that are not absent. The weights are positive. */
typedef struct {
    int count;
    int32_t nodes[8]; /* -1 for a sink */
    double weights[8];
} surroundings;

CSG_INLINE void find_surroundings(const csg_coarser *coarser, int32_t node, surroundings *found)
{
    const csg_lattice *coarse = &coarser->folded.lattice;
    csg_point point = csg_point_at(coarser->fine->lattice.shape, coarser->fine->places[node]);
    int32_t ends[3][2]; /* along each axis, the coarse indices before and after */
    double share[3];    /* and how far the site is towards the second */
    for (int axis = 0; axis < 3; axis++) {
        double position = coarser->positions[axis][point.at[axis]];
        ends[axis][0] = (int32_t)position;
        ends[axis][1] = ends[axis][0] + 1 < coarse->shape[axis] ? ends[axis][0] + 1 : 0;
        share[axis] = position - ends[axis][0];
    }
    /* The weight of a square's last corner. A triangular lattice cuts the square in two. */
    double last = share[1] * share[2];
    if (coarse->steps == CSG_TRIANGULAR_STEPS) {
        last = share[1] + share[2] > 1 ? share[1] + share[2] - 1 : 0;
    }
    const double in_plane[4] = {1 - share[1] - share[2] + last, share[2] - last, share[1] - last,
                                last};
    int count = 0;
    for (int plane = 0; plane < (share[0] > 0 ? 2 : 1); plane++) {
        for (int corner = 0; corner < 4; corner++) {
            csg_point around = {{ends[0][plane], ends[1][corner / 2], ends[2][corner % 2]}};
            int32_t place = csg_place_of(coarse->shape, around);
            double weight = in_plane[corner] * (plane == 0 ? 1 - share[0] : share[0]);
            /* Write it in any case, and keep it if it counts. That saves a branch. */
            found->nodes[count] = coarser->folded.nodes[place];
            found->weights[count] = weight;
            count += (weight > 1e-9) & (coarse->sites[place] != CSG_ABSENT_SITE);
        }
    }
    found->count = count;
}

void csg_stretch(const csg_coarser *coarser, int32_t node, int count, const double *values,
                 double *found)
{
    surroundings around;
    find_surroundings(coarser, node, &around);
    double total = 0;
    for (int k = 0; k < around.count; k++) {
        if (around.nodes[k] < 0) {
            around.nodes[k] = 0;
            around.weights[k] = 0;
        }
        total += around.weights[k];
    }
    for (int quantity = 0; quantity < count; quantity++) {
        double sum = 0;
        for (int k = 0; k < around.count; k++) {
            sum += around.weights[k] * values[(int64_t)around.nodes[k] * count + quantity];
        }
        found[quantity] = total > 0 ? sum / total : 0;
    }
}

csg_status csg_shrink(const csg_coarser *coarser, const double *values, double *means, csg_job *job)
{
    const csg_folded *fine = coarser->fine;
    const int32_t count = coarser->folded.count;
    double *totals = csg_allocate(count, sizeof *totals);
    if (totals == NULL) {
        return CSG_ERR_MEMORY;
    }
    memset(means, 0, (size_t)count * sizeof *means);
    for (int32_t v = 0; v < fine->count && csg_spend(job, 4); v++) {
        surroundings around;
        find_surroundings(coarser, v, &around);
        double total = 0;
        for (int k = 0; k < around.count; k++) {
            total += around.weights[k];
        }
        for (int k = 0; k < around.count; k++) {
            if (around.nodes[k] >= 0) {
                double weight = around.weights[k] * (csg_stencil_at(fine, v)->sites / total);
                means[around.nodes[k]] += weight * values[v];
                totals[around.nodes[k]] += weight;
            }
        }
    }
    for (int32_t w = 0; w < count; w++) {
        means[w] = totals[w] > 0 ? means[w] / totals[w] : 0;
    }
    free(totals);
    return csg_outcome(job);
}
