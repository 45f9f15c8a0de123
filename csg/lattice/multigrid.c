/* Poisson's equation on a sheet: conjugate gradients, preconditioned by multigrid.
 *
 * A coarser layer merges blocks of two by two sites and adds up their conductances, which follows
 * any holes and sinks. A smooth potential sees such a network as about twice too stiff, so it is
 * weakened. The layers only steer, and so work in single precision. */
#include <math.h>

#include "../base/jobs.h"
#include "sheet.h"

#define WEAKENING 0.55f
enum { MOST_LAYERS = 32, MOST_STEPS = 300, LAYER_ARRAYS = 7, SWEEPS = 2 };

typedef struct {
    int32_t rows, columns;
    float *right, *down, *slant; /* conductances to the site at +1, +columns and +columns - 1 */
    float *total, *inverse;      /* of all its conductances, or 0 if the site is not open */
    float *load, *value;
    float *line; /* one row's worth of room */
} layer;

static bool allocate_layer(layer *sites, int32_t rows, int32_t columns)
{
    size_t size = (size_t)rows * columns;
    float *block = csg_allocate(LAYER_ARRAYS * size + columns, sizeof *block);
    if (block != NULL) {
        *sites = (layer){rows,
                         columns,
                         block,
                         block + size,
                         block + 2 * size,
                         block + 3 * size,
                         block + 4 * size,
                         block + 5 * size,
                         block + 6 * size,
                         block + 7 * size};
    }
    return block != NULL;
}

static void fill_finest(const csg_sheet *sheet, const layer *fine, csg_job *job)
{
    int32_t steps[6], count = csg_sheet_steps(sheet, steps);
    const uint8_t *sites = sheet->sites;
    for (int64_t v = 0, size = (int64_t)sheet->rows * sheet->columns; v < size && csg_step(job, v);
         v++) {
        if (sites[v] == CSG_OPEN_SITE) {
            int degree = 0, sinks = 0;
            for (int k = 0; k < count; k++) {
                degree += sites[v + steps[k]] != CSG_ABSENT_SITE;
                sinks += sites[v + steps[k]] == CSG_SINK_SITE;
            }
            fine->load[v] = (float)sinks;
            fine->total[v] = (float)degree, fine->inverse[v] = degree ? 1 / (float)degree : 0;
            fine->right[v] = sites[v + 1] == CSG_OPEN_SITE,
            fine->down[v] = sites[v + steps[2]] == CSG_OPEN_SITE;
            if (sheet->triangular) { /* or its pages stay untouched */
                fine->slant[v] = sites[v + steps[4]] == CSG_OPEN_SITE;
            }
        }
    }
}

/* Rows and columns 1 and 2 become 1, and so on. The margin stays a margin. For now, `load` holds
 * each site's conductance to the sinks. That of a lone sink fades only slowly with the scale. */
static void fill_coarser(const layer *fine, const layer *coarse, csg_job *job)
{
    const size_t width = (size_t)coarse->columns;
    for (int32_t i = 1; i < fine->rows - 1 && csg_spend(job, fine->columns); i++) {
        for (int32_t j = 1; j < fine->columns - 1; j++) {
            size_t v = (size_t)i * fine->columns + j, w = (i + 1) / 2 * width + (j + 1) / 2;
            bool is_top = i % 2, is_left = j % 2;
            coarse->load[w] += fine->load[v];
            coarse->right[w] += WEAKENING * (is_left ? 0 : fine->right[v]);
            coarse->right[w - 1] += WEAKENING * (is_top && is_left ? fine->slant[v] : 0);
            coarse->down[w] +=
                WEAKENING * (is_top ? 0 : fine->down[v] + (is_left ? 0 : fine->slant[v]));
            coarse->slant[w] += WEAKENING * (!is_top && is_left ? fine->slant[v] : 0);
        }
    }
    for (size_t w = width; w < (coarse->rows - 1) * width; w++) {
        float ground = coarse->load[w];
        coarse->load[w] = ground *= ground > 2 ? WEAKENING : 1 / (1 + 0.4f * ground);
        coarse->total[w] = ground + coarse->right[w] + coarse->right[w - 1] + coarse->down[w] +
                           coarse->down[w - width] + coarse->slant[w] +
                           coarse->slant[w - width + 1];
        coarse->inverse[w] = coarse->total[w] > 0 ? 1 / coarse->total[w] : 0;
    }
}

/* Put in `line` the load on each site of a row, and what its neighbours send it. */
CSG_INLINE void gather_row(const layer *sites, size_t row, bool triangular, float *restrict line)
{
    const ptrdiff_t width = sites->columns;
    const float *value = sites->value + row, *load = sites->load + row;
    const float *right = sites->right + row, *down = sites->down + row, *slant = sites->slant + row;
    for (ptrdiff_t j = 1; j < width - 1; j++) {
        float sum = load[j] + right[j] * value[j + 1] + right[j - 1] * value[j - 1] +
                    down[j] * value[j + width] + down[j - width] * value[j - width];
        line[j] = !triangular ? sum
                              : sum + slant[j] * value[j + width - 1] +
                                    slant[j - width + 1] * value[j - width + 1];
    }
}

static void gather_line(const layer *sites, size_t row, bool triangular)
{
    if (triangular) {
        gather_row(sites, row, true, sites->line);
    } else {
        gather_row(sites, row, false, sites->line);
    }
}

/* Row after row, and each row at once. The sweeps follow each other closely, while rows are cached.
 */
static void relax_rows(const layer *sites, bool triangular, bool downwards, csg_job *job)
{
    int32_t count = sites->rows - 2;
    for (int32_t step = 0; step < count + SWEEPS && csg_spend(job, sites->columns); step++) {
        for (int32_t k = step < count ? step : count - 1; k > step - SWEEPS && k >= 0; k--) {
            size_t row = (size_t)(downwards ? 1 + k : count - k) * sites->columns;
            gather_line(sites, row, triangular);
            for (int32_t j = 1; j < sites->columns - 1; j++) {
                sites->value[row + j] = sites->inverse[row + j] * sites->line[j];
            }
        }
    }
}

static void cycle_layers(const layer *fine, int left, bool triangular, csg_job *job)
{
    relax_rows(fine, triangular, true, job);
    if (left > 0 && !job->cancelled) {
        const layer *coarse = fine + 1;
        size_t bytes = (size_t)coarse->rows * coarse->columns * sizeof(float);
        memset(coarse->load, 0, bytes), memset(coarse->value, 0, bytes);
        for (int32_t i = 1; i < fine->rows - 1; i++) {
            size_t row = (size_t)i * fine->columns;
            float *load = coarse->load + (size_t)((i + 1) / 2) * coarse->columns,
                  *line = fine->line;
            gather_line(fine, row, triangular);
            for (int32_t j = 1; j < fine->columns - 1; j++) {
                line[j] -= fine->total[row + j] * fine->value[row + j];
            }
            for (ptrdiff_t j = 1; j < coarse->columns - 1; j++) {
                load[j] += line[2 * j - 1] + line[2 * j];
            }
        }
        bool is_thin = coarse->rows < 6 || coarse->columns < 6; /* then it only halves */
        for (int repeat = is_thin; repeat < 2; repeat++) {
            cycle_layers(coarse, left - 1, triangular, job);
        }
        for (int32_t i = 1; i < fine->rows - 1; i++) {
            float *value = fine->value + (size_t)i * fine->columns;
            const float *change = coarse->value + (size_t)((i + 1) / 2) * coarse->columns;
            for (ptrdiff_t j = 1; j < coarse->columns - 1; j++) {
                value[2 * j - 1] += change[j], value[2 * j] += change[j];
            }
            value[fine->columns - 1] = 0; /* the last block may reach the margin */
        }
    }
    relax_rows(fine, triangular, false, job);
}

/* The Laplacian at x[j] of values that are 0 where no site is open. */
#define LAPLACIAN(x, j)                                                                            \
    (degree[j] * (double)x[j] -                                                                    \
     (degree[j] > 0 ? 1.0 : 0.0) * ((double)x[j - 1] + x[j + 1] + x[j - width] + x[j + width] +    \
                                    slant * ((double)x[j + width - 1] + x[j - width + 1])))

/* In four running sums, which do not wait for each other. */
#define SUM_OVER(result, start, end, term)                                                         \
    do {                                                                                           \
        double sums[4] = {0};                                                                      \
        ptrdiff_t first = start;                                                                   \
        for (; first + 4 <= end; first += 4) {                                                     \
            for (ptrdiff_t lane = 0, v = first; lane < 4; lane++, v++) {                           \
                sums[lane] += term;                                                                \
            }                                                                                      \
        }                                                                                          \
        for (ptrdiff_t v = first; v < end; v++) {                                                  \
            sums[0] += term;                                                                       \
        }                                                                                          \
        result = sums[0] + sums[1] + sums[2] + sums[3];                                            \
    } while (0)

/* `rest` starts as the load. Any direction is valid, so single precision serves for that too. */
static void run_gradients(const csg_sheet *sheet, const layer *layers, int depth, double tolerance,
                          double *restrict potential, double *restrict rest,
                          float *restrict direction, csg_job *job)
{
    const ptrdiff_t width = sheet->columns, start = width + 1, end = (sheet->rows - 1) * width - 1;
    const double slant = sheet->triangular;
    const float *degree = layers->total;
    float *load = layers->load, *steer = layers->value;
    for (ptrdiff_t v = start; v < end; v++) {
        rest[v] -= LAPLACIAN(potential, v);
    }
    double last_gain = INFINITY;
    for (int step = 0; step < MOST_STEPS && csg_poll(job); step++) {
        double squares, stiffness, gain;
        SUM_OVER(squares, start, end, rest[v] * rest[v]);
        bool is_near = squares <= tolerance * tolerance * (double)(end - start);
        for (ptrdiff_t v = start; v < end && is_near; v++) {
            is_near = fabs(rest[v]) <= tolerance;
        }
        if (is_near) {
            return;
        }
        double norm = sqrt(squares);
        for (ptrdiff_t v = start; v < end; v++) {
            load[v] = (float)(rest[v] * (1 / norm)), steer[v] = 0;
        }
        cycle_layers(layers, depth, sheet->triangular, job);
        SUM_OVER(gain, start, end, steer[v] * rest[v]);
        float turn = (float)(gain / last_gain);
        for (ptrdiff_t v = start; v < end; v++) {
            direction[v] = steer[v] + turn * direction[v];
        }
        last_gain = gain;
        SUM_OVER(stiffness, start, end, direction[v] * LAPLACIAN(direction, v));
        if (!(stiffness > 0)) {
            return;
        }
        for (ptrdiff_t v = start; v < end; v++) {
            potential[v] += gain / stiffness * direction[v];
            rest[v] -= gain / stiffness * LAPLACIAN(direction, v);
        }
    }
}

csg_status csg_sheet_poisson(const csg_sheet *sheet, const double *load, double tolerance,
                             double *potential, csg_job *job)
{
    const size_t size = (size_t)sheet->rows * sheet->columns;
    layer layers[MOST_LAYERS] = {{0}};
    double *rest = csg_allocate(size, sizeof *rest);
    float *direction = csg_allocate(size, sizeof *direction);
    bool has_room =
        rest != NULL && direction != NULL && allocate_layer(layers, sheet->rows, sheet->columns);
    int depth = 0;
    if (has_room) {
        fill_finest(sheet, layers, job);
    }
    for (layer *fine = layers; has_room && (fine->rows > 3 || fine->columns > 3); fine++, depth++) {
        has_room = allocate_layer(fine + 1, (fine->rows + 3) / 2, (fine->columns + 3) / 2);
        if (has_room && !job->cancelled) {
            fill_coarser(fine, fine + 1, job);
        }
    }
    if (has_room && !job->cancelled) {
        for (size_t v = 0; v < size; v++) {
            potential[v] = sheet->sites[v] == CSG_OPEN_SITE ? potential[v] : 0;
            rest[v] = sheet->sites[v] == CSG_OPEN_SITE ? load[v] : 0;
        }
        run_gradients(sheet, layers, depth, tolerance, potential, rest, direction, job);
    }
    free(rest);
    free(direction);
    for (int k = 0; k <= depth; k++) {
        free(layers[k].right);
    }
    return has_room ? csg_outcome(job) : CSG_ERR_MEMORY;
}
