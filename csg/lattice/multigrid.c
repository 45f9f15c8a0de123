/* Poisson's equation by conjugate gradients, each of whose steps is steered by a multigrid cycle.
 *
 * A cycle on one layer smooths the error by Jacobi's method, corrects it on the next layer, and
 * smooths it again. That correction is itself the best combination of one or two cycles there, as
 * in Notay and Vassilevski's K-cycle ("Recursive Krylov-based multigrid cycles", 2008).
 *
 * The "current" out of a node is the Laplacian of the values. A node of layer 0 stands for several
 * sites, so it counts that many times in every sum. */
#include "multigrid.h"

#include <math.h>

#include "../base/jobs.h"
#include "layers.h"

/* The weights of the two smoothing sweeps: Chebyshev's, for the upper three quarters of the
 * spectrum, which the next layer cannot see. */
#define GENTLE_SWEEP 0.56f
#define STRONG_SWEEP 1.39f
/* Merged blocks are twice too stiff for a smooth potential, so their correction is too small by
 * that factor. It is right for other potentials, which a factor of 2 would not damp at all. */
#define OVERCORRECTION 1.7f

enum {
    MOST_GRADIENT_STEPS = 300, /* a step usually gains most of a digit */
    NODES_A_BATCH = 1 << 16    /* between two looks for a cancel */
};

typedef enum {
    SMOOTH,   /* out = in + weight * (load - current) / conductance */
    RESTRICT, /* out[parent] += load - current */
    CURRENT   /* out = current */
} sweep_kind;

/* The last three arguments are constants, so that each use gets a tight loop of its own. */
CSG_INLINE void sweep_nodes(const csg_layer *layer, const float *restrict in, float *restrict out,
                            float weight, int32_t first, int32_t end, sweep_kind kind,
                            bool is_finest, int width)
{
    for (int32_t v = first; v < end; v++) {
        if (is_finest && layer->inverse[v] == 0) {
            continue;
        }
        size_t row = (size_t)v * width;
        float current = is_finest ? 0 : layer->ground[v] * in[v];
        for (int k = 0; k < width; k++) {
            float drop = in[v] - in[layer->neighbours[row + k]];
            current += is_finest ? drop : layer->conductances[row + k] * drop;
        }
        if (kind == SMOOTH) {
            out[v] = in[v] + weight * layer->inverse[v] * (layer->load[v] - current);
        } else if (kind == RESTRICT) {
            float rest = layer->load[v] - current;
            out[layer->parents[v]] += is_finest ? layer->sizes[v] * rest : rest;
        } else {
            out[v] = current;
        }
    }
}

CSG_INLINE void sweep_layer(const csg_layer *layer, const float *in, float *out, float weight,
                            sweep_kind kind, csg_job *job)
{
    bool is_finest = layer->sizes != NULL;
    int width = layer->width;
    for (int32_t first = 0, end; first < layer->count; first = end) {
        end = layer->count - first < NODES_A_BATCH ? layer->count : first + NODES_A_BATCH;
        if (!csg_spend(job, end - first)) {
            return;
        }
        if (is_finest && width == 4) {
            sweep_nodes(layer, in, out, weight, first, end, kind, true, 4);
        } else if (is_finest && width == 6) {
            sweep_nodes(layer, in, out, weight, first, end, kind, true, 6);
        } else if (is_finest) {
            sweep_nodes(layer, in, out, weight, first, end, kind, true, width);
        } else if (width == 4) {
            sweep_nodes(layer, in, out, weight, first, end, kind, false, 4);
        } else if (width == 6) {
            sweep_nodes(layer, in, out, weight, first, end, kind, false, 6);
        } else {
            sweep_nodes(layer, in, out, weight, first, end, kind, false, width);
        }
    }
}

static void smooth_layer(const csg_layer *layer, const float *in, float *out, float weight,
                         csg_job *job)
{
    sweep_layer(layer, in, out, weight, SMOOTH, job);
}

static void find_currents(const csg_layer *layer, const float *in, float *out, csg_job *job)
{
    sweep_layer(layer, in, out, 0, CURRENT, job);
}

static double dot_product(const float *a, const float *b, int32_t count)
{
    double sums[4] = {0}; /* four, so that they do not wait for each other */
    int32_t v = 0;
    for (; v + 4 <= count; v += 4) {
        for (int lane = 0; lane < 4; lane++) {
            sums[lane] += (double)a[v + lane] * b[v + lane];
        }
    }
    for (; v < count; v++) {
        sums[0] += (double)a[v] * b[v];
    }
    return sums[0] + sums[1] + sums[2] + sums[3];
}

static void solve_coarse_layer(const csg_layer *layer, csg_job *job);

/* Turn the layer's `load` into a `value` that has about that current. */
static void run_cycle(const csg_layer *layer, csg_job *job)
{
    if (layer->count <= 1) {
        layer->value[0] = layer->inverse[0] * layer->load[0];
        return;
    }
    for (int32_t v = 0; v < layer->count; v++) { /* a sweep from 0 */
        layer->spare[v] = GENTLE_SWEEP * layer->inverse[v] * layer->load[v];
    }
    smooth_layer(layer, layer->spare, layer->value, STRONG_SWEEP, job);

    const csg_layer *coarse = layer + 1;
    memset(coarse->load, 0, (size_t)(coarse->count + 1) * sizeof *coarse->load);
    sweep_layer(layer, layer->value, coarse->load, 0, RESTRICT, job);
    if (csg_is_cancelled(job)) {
        return;
    }
    coarse->load[coarse->count] = 0;
    solve_coarse_layer(coarse, job);
    for (int32_t v = 0; v < layer->count; v++) {
        layer->value[v] += OVERCORRECTION * coarse->value[layer->parents[v]];
    }

    smooth_layer(layer, layer->value, layer->spare, STRONG_SWEEP, job);
    smooth_layer(layer, layer->spare, layer->value, GENTLE_SWEEP, job);
}

/* As a cycle, but take the multiple of its value, or the combination of two cycles' values, that
 * leaves the error of least energy. The load is used up. */
static void solve_coarse_layer(const csg_layer *layer, csg_job *job)
{
    const int32_t count = layer->count;
    float *value = layer->value, *first = layer->first_value, *current = layer->first_current;
    run_cycle(layer, job);
    memcpy(first, value, (size_t)count * sizeof *first);
    find_currents(layer, first, current, job);
    double first_energy = dot_product(first, current, count);
    if (!(first_energy > 0)) {
        return;
    }
    double first_share = dot_product(first, layer->load, count) / first_energy;
    double second_share = 0;
    if (layer->is_solved_twice) {
        for (int32_t v = 0; v < count; v++) {
            layer->load[v] -= (float)first_share * current[v];
        }
        run_cycle(layer, job);
        find_currents(layer, value, layer->spare, job);
        double energy = dot_product(value, layer->spare, count);
        double overlap = dot_product(value, current, count);
        double new_energy = energy - overlap * overlap / first_energy;
        if (new_energy > 1e-5 * energy) { /* or it is the first value again, up to rounding */
            second_share = dot_product(value, layer->load, count) / new_energy;
            first_share -= second_share * overlap / first_energy;
        }
    }
    for (int32_t v = 0; v < count; v++) {
        value[v] = (float)first_share * first[v] + (float)second_share * value[v];
    }
}

/* The state of the conjugate gradients. Any direction is valid, so single precision serves for it,
 * as long as its current is found in double precision. */
typedef struct {
    const csg_layer *layer;
    double *potential, *residual;
    float *direction;
    double energy;           /* of the direction, or 0 before the first step */
    double largest_residual; /* infinite if one is not finite */
    double largest_change;   /* of the potential, in the last step */
} gradient_search;

CSG_INLINE double exact_current(const csg_layer *layer, const float *values, int32_t v, int width)
{
    double around = 0;
    for (int k = 0; k < width; k++) {
        around += values[layer->neighbours[(size_t)v * width + k]];
    }
    return width * (double)values[v] - around;
}

CSG_INLINE double larger_size(double largest, double value)
{
    return fabs(value) > largest ? fabs(value) : largest;
}

/* Turn the load into the residual of the first potential. */
static void start_search(gradient_search *search, csg_job *job)
{
    const csg_layer *layer = search->layer;
    double *potential = search->potential, *residual = search->residual;
    for (int32_t v = 0; v <= layer->count; v++) {
        if (layer->inverse[v] == 0) {
            potential[v] = 0;
            residual[v] = 0;
        }
    }
    double largest = 0;
    for (int32_t v = 0; v < layer->count && csg_step(job, v); v++) {
        const int32_t *row = layer->neighbours + (size_t)v * layer->width;
        for (int k = 0; k < layer->width && layer->inverse[v] > 0; k++) {
            residual[v] -= potential[v] - potential[row[k]];
        }
        largest = isfinite(residual[v]) ? larger_size(largest, residual[v]) : INFINITY;
    }
    search->largest_residual = largest;
}

/* Go along the cycle's value, less its part along the last direction, as far as lowers the energy
 * most. False if that is no way down. */
CSG_INLINE bool take_gradient_step(gradient_search *search, int width, csg_job *job)
{
    const csg_layer *layer = search->layer;
    const float *steer = layer->value;
    float *direction = search->direction;
    double *potential = search->potential, *residual = search->residual;
    double energy = 0, overlap = 0, gain = 0;
    for (int32_t v = 0; v < layer->count && csg_step(job, v); v++) {
        if (layer->inverse[v] > 0) {
            double current = layer->sizes[v] * exact_current(layer, steer, v, width);
            energy += steer[v] * current;
            overlap += direction[v] * current;
            gain += layer->sizes[v] * residual[v] * steer[v];
        }
    }
    double turn = search->energy > 0 ? -overlap / search->energy : 0;
    search->energy = energy + turn * overlap;
    double length = gain / search->energy;
    if (!(search->energy > 0) || !isfinite(length) || csg_is_cancelled(job)) {
        return false;
    }
    for (int32_t v = 0; v < layer->count; v++) {
        direction[v] = steer[v] + (float)turn * direction[v];
    }
    double largest_residual = 0, largest_move = 0;
    for (int32_t v = 0; v < layer->count && csg_step(job, v); v++) {
        if (layer->inverse[v] > 0) {
            potential[v] += length * direction[v];
            residual[v] -= length * exact_current(layer, direction, v, width);
            largest_residual = larger_size(largest_residual, residual[v]);
            largest_move = larger_size(largest_move, direction[v]);
        }
    }
    search->largest_residual = largest_residual;
    search->largest_change = fabs(length) * largest_move;
    return true;
}

static bool improve_potential(gradient_search *search, csg_job *job)
{
    const csg_layer *layer = search->layer;
    double scale = 1 / search->largest_residual; /* keeps the numbers in the range of a float */
    for (int32_t v = 0; v < layer->count; v++) {
        layer->load[v] = (float)(scale * search->residual[v]);
    }
    run_cycle(layer, job);
    switch (layer->width) {
    case 4:
        return take_gradient_step(search, 4, job);
    case 6:
        return take_gradient_step(search, 6, job);
    default:
        return take_gradient_step(search, layer->width, job);
    }
}

/* How many times too large the nearer of the two errors is. */
static double shortfall(const gradient_search *search, csg_accuracy accuracy)
{
    if (search->largest_residual == 0) {
        return 0;
    }
    return fmin(search->largest_residual / accuracy.residual,
                search->largest_change / accuracy.change);
}

/* Whether it converged. The progress is the share of the missing digits that has been gained. */
static bool run_gradients(gradient_search *search, csg_accuracy accuracy, csg_job *job)
{
    start_search(search, job);
    double most_digits = 0;
    for (int step = 0; shortfall(search, accuracy) > 1; step++) {
        if (step == MOST_GRADIENT_STEPS || isinf(search->largest_residual) || !csg_poll(job) ||
            !improve_potential(search, job)) {
            return false;
        }
        double digits = log(fmax(shortfall(search, accuracy), 1));
        most_digits = fmax(most_digits, digits);
        job->fraction = most_digits > 0 && isfinite(most_digits) ? 1 - digits / most_digits : 0;
    }
    return true;
}

csg_status csg_mesh_poisson(const csg_mesh *mesh, const uint8_t *idle, csg_accuracy accuracy,
                            double *load, double *potential, bool *converged, csg_job *job)
{
    *converged = false;
    if (!(accuracy.residual >= 0 && accuracy.change >= 0)) {
        return CSG_ERR_ARGUMENT;
    }
    csg_layers layers;
    csg_status status = csg_build_layers(mesh, idle, &layers, job);
    float *direction = csg_allocate(mesh->count + 1, sizeof *direction);
    if (status == CSG_OK && direction == NULL) {
        status = CSG_ERR_MEMORY;
    }
    if (status == CSG_OK) {
        gradient_search search = {layers.at, potential, load, direction,
                                  .largest_change = INFINITY};
        *converged = run_gradients(&search, accuracy, job);
        status = csg_outcome(job);
    }
    free(direction);
    csg_free_layers(&layers);
    return status;
}
