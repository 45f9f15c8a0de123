/* Poisson's equation by conjugate gradients, each of whose steps is steered by a multigrid cycle.
 *
 * A cycle on one layer smooths the error by Jacobi's method, corrects it on the next layer, and
 * smooths it again. That correction is itself the best combination of one or two cycles there, as
 * in Notay and Vassilevski's K-cycle ("Recursive Krylov-based multigrid cycles", 2008).
 *
 * The "current" out of a node is the Laplacian of the values. A node of layer 0 stands for several
 * sites, and its current and its load in a cycle are those of all its sites together. */
#include "multigrid.h"

#include <math.h>

#include "layers.h"

/* The weights of the two smoothing sweeps: Chebyshev's, for the upper three quarters of the
 * spectrum, which the next layer cannot see. */
#define GENTLE_SWEEP 0.56f
#define STRONG_SWEEP 1.39f
/* Merged blocks are twice too stiff for a smooth potential, so their correction is too small by
 * that factor. It is right for other potentials, which a factor of 2 would not damp at all. */
#define OVERCORRECTION 1.7f

enum { MOST_GRADIENT_STEPS = 300 }; /* a step usually gains most of a digit */

/* Sweeps over the free nodes of a layer */

typedef enum {
    FIRST_SMOOTH, /* as the next, where `in` is all 0 and is not read */
    SMOOTH,       /* out = in + weight * (load - current) / conductance */
    REST,         /* out = load - current */
    CURRENT,      /* out = current */
    /* Only in layer 0. */
    TAKE_RESIDUAL, /* out = weight * sites * residual */
    MOVE           /* residual -= weight * the current of one site, in double precision */
} sweep_kind;

typedef struct {
    const float *in;
    float *out;
    double weight;
    double *residual;
} sweep_arrays;

/* Nodes from `first` up to `end`, which all have this row. The last two arguments are constants,
 * so that each use gets a tight loop of its own. */
CSG_INLINE void sweep_nodes(const csg_row *restrict row, const float *restrict load,
                            const float *restrict in, float *restrict out,
                            double *restrict residual, double weight, int64_t first, int64_t end,
                            sweep_kind kind, int width)
{
    for (int64_t v = first; v < end; v++) {
        if (kind == FIRST_SMOOTH) {
            out[v] = (float)weight * row->inverse * load[v];
        } else if (kind == TAKE_RESIDUAL) {
            out[v] = row->sites * (float)(weight * residual[v]);
        } else if (kind == MOVE) {
            double current = (row->ground / row->sites + (float)width) * (double)in[v];
            for (int k = 0; k < width; k++) {
                current -= in[v + row->links[k].step];
            }
            residual[v] -= weight * current;
        } else {
            float current = row->ground * in[v];
            for (int k = 0; k < width; k++) {
                current += row->links[k].conductance * (in[v] - in[v + row->links[k].step]);
            }
            if (kind == SMOOTH) {
                out[v] = in[v] + (float)weight * row->inverse * (load[v] - current);
            } else {
                out[v] = kind == REST ? load[v] - current : current;
            }
        }
    }
}

CSG_INLINE void sweep_runs(const csg_layer *shared, sweep_arrays with, sweep_kind kind, int width,
                           csg_job *job)
{
    const csg_layer layer = *shared; /* a copy, which the stores below cannot change */
    for (int32_t r = 0; r < layer.run_count; r++) {
        const csg_run run = layer.runs[r];
        if (!csg_spend(job, run.end - run.first)) {
            return;
        }
        if (run.shares_row) {
            sweep_nodes(csg_row_at(&layer, layer.row_of[run.first], width), layer.load, with.in,
                        with.out, with.residual, with.weight, run.first, run.end, kind, width);
            continue;
        }
        for (int64_t v = run.first; v < run.end; v++) {
            sweep_nodes(csg_row_at(&layer, layer.row_of[v], width), layer.load, with.in, with.out,
                        with.residual, with.weight, v, v + 1, kind, width);
        }
    }
}

CSG_INLINE void sweep_layer(const csg_layer *layer, sweep_arrays with, sweep_kind kind,
                            csg_job *job)
{
    const bool reads_links = kind != FIRST_SMOOTH && kind != TAKE_RESIDUAL;
    if (reads_links && layer->width == 4) {
        sweep_runs(layer, with, kind, 4, job);
    } else if (reads_links && layer->width == 6) {
        sweep_runs(layer, with, kind, 6, job);
    } else if (reads_links && layer->width == 3) {
        sweep_runs(layer, with, kind, 3, job);
    } else {
        sweep_runs(layer, with, kind, layer->width, job);
    }
}

static void smooth_layer(const csg_layer *layer, const float *in, float *out, float weight,
                         csg_job *job)
{
    sweep_layer(layer, (sweep_arrays){.in = in, .out = out, .weight = weight}, SMOOTH, job);
}

static void find_currents(const csg_layer *layer, const float *in, float *out, csg_job *job)
{
    sweep_layer(layer, (sweep_arrays){.in = in, .out = out}, CURRENT, job);
}

/* A sum or a maximum is found in so many parts, so that those do not wait for each other. */
enum { PARTIAL_RESULTS = 8 };

static double dot_product(const float *a, const float *b, int32_t count)
{
    double sums[PARTIAL_RESULTS] = {0}, total = 0;
    int64_t v = 0;
    for (; v + PARTIAL_RESULTS <= count; v += PARTIAL_RESULTS) {
        for (int k = 0; k < PARTIAL_RESULTS; k++) {
            sums[k] += (double)a[v + k] * b[v + k];
        }
    }
    for (; v < count; v++) {
        total += (double)a[v] * b[v];
    }
    for (int k = 0; k < PARTIAL_RESULTS; k++) {
        total += sums[k];
    }
    return total;
}

CSG_INLINE double larger_size(double largest, double value)
{
    return fabs(value) > largest ? fabs(value) : largest;
}

/* Cycles */

static void solve_coarse_layer(const csg_layer *layer, csg_job *job);

/* Turn the layer's `load` into a `value` that has about that current. */
static void run_cycle(const csg_layer *layer, csg_job *job)
{
    float *value = layer->value, *spare = layer->spare;
    const bool is_last = layer->count <= 1; /* where one full sweep is exact */
    const sweep_arrays first = {.out = is_last ? value : spare,
                                .weight = is_last ? 1 : GENTLE_SWEEP};
    sweep_layer(layer, first, FIRST_SMOOTH, job);
    if (is_last) {
        return;
    }
    smooth_layer(layer, spare, value, STRONG_SWEEP, job);
    sweep_layer(layer, (sweep_arrays){.in = value, .out = spare}, REST, job);
    if (csg_is_cancelled(job)) {
        return;
    }

    const csg_layer *coarse = layer + 1;
    const int32_t *parents = layer->parents;
    memset(coarse->load, 0, (size_t)coarse->count * sizeof *coarse->load);
    for (int32_t r = 0; r < layer->run_count; r++) {
        for (int64_t v = layer->runs[r].first, end = layer->runs[r].end; v < end; v++) {
            coarse->load[parents[v] - 1] += spare[v];
        }
    }
    solve_coarse_layer(coarse, job);
    for (int32_t r = 0; r < layer->run_count; r++) {
        for (int64_t v = layer->runs[r].first, end = layer->runs[r].end; v < end; v++) {
            value[v] += OVERCORRECTION * coarse->value[parents[v] - 1];
        }
    }

    smooth_layer(layer, value, spare, STRONG_SWEEP, job);
    smooth_layer(layer, spare, value, GENTLE_SWEEP, job);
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

/* The conjugate gradients */

/* Any direction is valid, so single precision serves for it, as long as the residual follows it in
 * double precision. */
typedef struct {
    const csg_layer *layer;
    double *potential, *residual;
    float *direction;
    double energy;           /* of the direction, or 0 before the first step */
    double largest_residual; /* infinite if one is not finite */
    double largest_change;   /* of the potential, in the last step */
} gradient_search;

/* Turn the load into the residual of the first potential. Both become 0 at the held nodes. */
static void start_search(gradient_search *search, csg_job *job)
{
    const csg_layer *layer = search->layer;
    double *potential = search->potential, *residual = search->residual;
    for (int32_t r = 0, v = 0; r <= layer->run_count; r++) {
        const bool is_past_runs = r == layer->run_count;
        for (; v < (is_past_runs ? layer->count : layer->runs[r].first); v++) {
            potential[v] = residual[v] = 0;
        }
        v = is_past_runs ? v : layer->runs[r].end;
    }
    double largest = 0;
    for (int32_t r = 0; r < layer->run_count; r++) {
        for (int32_t v = layer->runs[r].first; v < layer->runs[r].end; v++) {
            const csg_row *row = csg_row_at(layer, layer->row_of[v], layer->width);
            double current = row->ground / row->sites * potential[v];
            for (int k = 0; k < layer->width; k++) {
                current += potential[v] - potential[v + row->links[k].step];
            }
            residual[v] -= current;
            largest = isfinite(residual[v]) ? larger_size(largest, residual[v]) : INFINITY;
        }
        csg_spend(job, layer->runs[r].end - layer->runs[r].first);
    }
    search->largest_residual = largest;
}

/* Move the potential by so many times the direction, and find the two largest errors. */
static void move_potential(gradient_search *search, double length)
{
    const float *restrict direction = search->direction;
    const double *restrict residual = search->residual;
    double *restrict potential = search->potential;
    const int64_t count = search->layer->count;
    double residuals[PARTIAL_RESULTS] = {0}, moves[PARTIAL_RESULTS] = {0};
    for (int64_t v = 0; v < count; v += PARTIAL_RESULTS) {
        for (int k = 0; k < PARTIAL_RESULTS && v + k < count; k++) {
            potential[v + k] += length * direction[v + k];
            residuals[k] = larger_size(residuals[k], residual[v + k]);
            moves[k] = larger_size(moves[k], length * direction[v + k]);
        }
    }
    search->largest_residual = search->largest_change = 0;
    for (int k = 0; k < PARTIAL_RESULTS; k++) {
        search->largest_residual = larger_size(search->largest_residual, residuals[k]);
        search->largest_change = larger_size(search->largest_change, moves[k]);
    }
}

/* Run a cycle on the residual. Go along its value, less the part along the last direction, as far
 * as lowers the energy most. False if that is no way down. */
static bool take_gradient_step(gradient_search *search, csg_job *job)
{
    const csg_layer *layer = search->layer;
    const int32_t count = layer->count;
    const float *steer = layer->value;
    float *direction = search->direction, *current = layer->spare;

    const double unit = search->largest_residual; /* keeps the numbers in the range of a float */
    const sweep_arrays take = {NULL, layer->load, 1 / unit, search->residual};
    sweep_layer(layer, take, TAKE_RESIDUAL, job);
    run_cycle(layer, job);

    find_currents(layer, steer, current, job);
    const double overlap = dot_product(direction, current, count);
    const double energy = dot_product(steer, current, count);
    double turn = search->energy > 0 ? -overlap / search->energy : 0;
    if (energy + turn * overlap < 1e-3 * energy) { /* it only mends the last step's rounding */
        turn = 0;
    }
    search->energy = energy + turn * overlap;
    const double length = unit * dot_product(steer, layer->load, count) / search->energy;
    if (!(search->energy > 0) || !isfinite(length) || csg_is_cancelled(job)) {
        return false;
    }
    for (int32_t v = 0; v < count; v++) {
        direction[v] = steer[v] + (float)turn * direction[v];
    }
    sweep_layer(layer, (sweep_arrays){direction, NULL, length, search->residual}, MOVE, job);
    move_potential(search, length);
    return true;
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
            !take_gradient_step(search, job)) {
            return false;
        }
        double digits = log(fmax(shortfall(search, accuracy), 1));
        most_digits = fmax(most_digits, digits);
        job->fraction = most_digits > 0 && isfinite(most_digits) ? 1 - digits / most_digits : 0;
    }
    return true;
}

csg_status csg_folded_poisson(const csg_folded *folded, const uint8_t *idle, csg_accuracy accuracy,
                              double *load, double *potential, bool *converged, csg_job *job)
{
    CSG_ASSERT(accuracy.residual >= 0 && accuracy.change >= 0);
    *converged = false;
    csg_layers layers;
    csg_status status = csg_build_layers(folded, idle, &layers, job);
    if (status == CSG_OK) {
        gradient_search search = {layers.at, potential, load, layers.at[0].first_value,
                                  .largest_change = INFINITY};
        *converged = run_gradients(&search, accuracy, job);
        status = csg_outcome(job);
    }
    csg_free_layers(&layers);
    return status;
}
