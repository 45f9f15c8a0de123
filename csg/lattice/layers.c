/* Building the multigrid's layers. */
#include "layers.h"

/* A layer gets two cycles at each visit if it is smaller by this factor than the last one that did.
 * Any factor above 2 keeps the work of all layers proportional to that of the first. In a plane
 * that is every layer, and in a thin strip every other one. */
#define SHRINKAGE_FOR_TWO_CYCLES 2.5

enum {
    SHORTEST_SHARED_RUN = 8, /* on fewer nodes, starting a vector loop costs what it saves */
    LONGEST_RUN = 1 << 16    /* a sweep looks for a cancel between runs */
};

static void invert_row(csg_row *row, int width)
{
    float total = row->ground;
    for (int k = 0; k < width; k++) {
        total += row->links[k].conductance;
    }
    row->inverse = total > 0 ? 1 / total : 0;
}

/* Runs */

/* Return their number, and write them unless `runs` is NULL. `idle` may be NULL too. */
static int32_t list_runs(const csg_layer *layer, const uint8_t *idle, csg_run *runs, csg_job *job)
{
    int32_t count = 0;
    csg_run last = {-1, -1, false};
    for (int32_t v = 0, end; v < layer->count; v = end) {
        const int32_t row = layer->row_of[v];
        const bool is_idle = idle != NULL && idle[v];
        for (end = v + 1; end < layer->count && end - v < LONGEST_RUN; end++) {
            if (layer->row_of[end] != row || (idle != NULL && idle[end] != idle[v])) {
                break;
            }
        }
        csg_spend(job, end - v);
        if (is_idle || csg_row_at(layer, row, layer->width)->inverse == 0) {
            continue;
        }
        const bool shares_row = end - v >= SHORTEST_SHARED_RUN;
        if (!shares_row && !last.shares_row && last.end == v && end - last.first < LONGEST_RUN) {
            last.end = end;
        } else {
            last = (csg_run){v, end, shares_row};
            count++;
        }
        if (runs != NULL) {
            runs[count - 1] = last;
        }
    }
    return count;
}

static csg_status find_runs(csg_layer *layer, const uint8_t *idle, csg_job *job)
{
    layer->runs = csg_allocate(list_runs(layer, idle, NULL, job), sizeof *layer->runs);
    if (layer->runs == NULL) {
        return CSG_ERR_MEMORY;
    }
    layer->run_count = list_runs(layer, idle, layer->runs, job);
    return csg_outcome(job);
}

/* Layer 0 */

static csg_status build_finest(const csg_folded *folded, const uint8_t *idle, csg_layer *layer,
                               csg_job *job)
{
    memcpy(layer->shape, folded->lattice.shape, sizeof layer->shape);
    layer->count = folded->count;
    layer->width = folded->width;
    layer->row_of = folded->stencil_of;
    layer->places = folded->places;
    layer->rows = csg_allocate(folded->stencil_count, csg_row_bytes(layer->width));
    if (layer->rows == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int32_t s = 0; s < folded->stencil_count; s++) {
        const csg_stencil *stencil = &folded->stencils[s];
        csg_row *row = csg_row_at(layer, s, layer->width);
        row->sites = stencil->sites;
        row->ground = row->sites * stencil->ground;
        for (int k = 0; k < stencil->links; k++) {
            row->links[k] =
                (csg_row_link){stencil->steps[k], stencil->steps[k] == 0 ? 0 : row->sites};
        }
        invert_row(row, layer->width);
    }
    return find_runs(layer, idle, job);
}

/* The other layers */

/* Number the blocks that have a free node. */
static csg_status choose_parents(csg_layer *fine, csg_layer *coarse, csg_job *job)
{
    for (int axis = 0; axis < 3; axis++) {
        coarse->shape[axis] = (fine->shape[axis] + 1) / 2;
    }
    const int64_t blocks = csg_table_size(coarse->shape);
    fine->parents = csg_allocate(fine->count, sizeof *fine->parents);
    coarse->places = csg_allocate(blocks < fine->count ? blocks : fine->count, sizeof(int32_t));
    int32_t *numbers = csg_allocate(blocks, sizeof *numbers); /* of the blocks, from 1 */
    if (fine->parents == NULL || coarse->places == NULL || numbers == NULL) {
        free(numbers);
        return CSG_ERR_MEMORY;
    }
    int32_t count = 0;
    int32_t line = 0, coarse_line = 0; /* where the table's present line starts, in each layer */
    for (int32_t r = 0; r < fine->run_count; r++) {
        const csg_run run = fine->runs[r];
        for (int32_t v = run.first; v < run.end; v++) {
            const int32_t place = fine->places[v];
            if ((uint32_t)(place - line) >= (uint32_t)fine->shape[2]) {
                const csg_point point = csg_point_at(fine->shape, place);
                const csg_point half = {{point.at[0] / 2, point.at[1] / 2, 0}};
                line = place - point.at[2];
                coarse_line = csg_place_of(coarse->shape, half);
            }
            const int32_t block = coarse_line + (place - line) / 2;
            if (numbers[block] == 0) {
                coarse->places[count] = block;
                numbers[block] = ++count;
            }
            fine->parents[v] = numbers[block];
        }
        csg_spend(job, run.end - run.first);
    }
    coarse->count = count;
    free(numbers);
    return csg_outcome(job);
}

/* False if the row is too narrow for it. */
CSG_INLINE bool add_conductance(csg_row *row, int width, int32_t step, float amount)
{
    for (int k = 0; k < width; k++) {
        if (row->links[k].step == step || row->links[k].step == 0) {
            row->links[k].step = step;
            row->links[k].conductance += amount;
            return true;
        }
    }
    return false;
}

/* Fill one zeroed row for each coarse node. False if those are too narrow. */
static bool merge_links(const csg_layer *fine, const csg_layer *coarse, csg_job *job)
{
    const int fine_width = fine->width, width = coarse->width;
    for (int32_t r = 0; r < fine->run_count && !csg_is_cancelled(job); r++) {
        const csg_run run = fine->runs[r];
        for (int32_t v = run.first; v < run.end; v++) {
            const csg_row *row = csg_row_at(fine, fine->row_of[v], fine_width);
            const int32_t from = fine->parents[v];
            csg_row *merged = csg_row_at(coarse, from - 1, width);
            merged->ground += row->ground;
            for (int k = 0; k < fine_width; k++) {
                const csg_row_link link = row->links[k];
                const int32_t to = fine->parents[v + link.step];
                if (to == 0) {
                    merged->ground += link.conductance;
                } else if (to != from &&
                           !add_conductance(merged, width, to - from, link.conductance)) {
                    return false;
                }
            }
        }
        csg_spend(job, (int64_t)fine_width * (run.end - run.first));
    }
    return true;
}

/* A block nearly always has as many neighbours as a site, and in a honeycomb 6. Where a folded
 * lattice is glued to itself it may have more, and then the rows are widened. */
static csg_status link_blocks(const csg_layer *fine, csg_layer *coarse, csg_job *job)
{
    for (coarse->width = fine->width == 3 ? 6 : fine->width;; coarse->width += 2) {
        free(coarse->rows);
        coarse->rows = csg_allocate(coarse->count, csg_row_bytes(coarse->width));
        if (coarse->rows == NULL) {
            return CSG_ERR_MEMORY;
        }
        if (merge_links(fine, coarse, job)) {
            return csg_outcome(job);
        }
    }
}

/* Drop each row that equals the one before it. */
static csg_status share_rows(csg_layer *layer, csg_job *job)
{
    const int width = layer->width;
    const size_t bytes = csg_row_bytes(width);
    layer->row_of = csg_allocate(layer->count, sizeof *layer->row_of);
    if (layer->row_of == NULL) {
        return CSG_ERR_MEMORY;
    }
    int32_t kept = 0;
    for (int32_t v = 0; v < layer->count && csg_step(job, v); v++) {
        csg_row *row = csg_row_at(layer, v, width);
        invert_row(row, width);
        if (kept == 0 || memcmp(row, csg_row_at(layer, kept - 1, width), bytes) != 0) {
            memmove(csg_row_at(layer, kept++, width), row, bytes);
        }
        layer->row_of[v] = kept - 1;
    }
    char *rows = realloc(layer->rows, (size_t)(kept + 1) * bytes);
    if (rows == NULL) {
        return CSG_ERR_MEMORY;
    }
    layer->rows = rows;
    return csg_outcome(job);
}

static csg_status build_coarser(csg_layer *fine, csg_layer *coarse, csg_job *job)
{
    CSG_TRY(choose_parents(fine, coarse, job));
    CSG_TRY(link_blocks(fine, coarse, job));
    CSG_TRY(share_rows(coarse, job));
    return find_runs(coarse, NULL, job);
}

/* Separate arrays can reuse the memory that building the layers has freed. */
static csg_status allocate_values(csg_layer *layer, bool is_finest)
{
    float **arrays[] = {&layer->load, &layer->value, &layer->spare, &layer->first_value,
                        &layer->first_current};
    for (int k = 0; k < (is_finest ? 4 : 5); k++) {
        *arrays[k] = csg_allocate(layer->count, sizeof(float));
        if (*arrays[k] == NULL) {
            return CSG_ERR_MEMORY;
        }
    }
    return CSG_OK;
}

csg_status csg_build_layers(const csg_folded *folded, const uint8_t *idle, csg_layers *layers,
                            csg_job *job)
{
    memset(layers, 0, sizeof *layers);
    layers->count = 1;
    CSG_TRY(build_finest(folded, idle, layers->at, job));
    int32_t last_doubled = folded->count;
    for (csg_layer *fine = layers->at; fine->count > 1; fine++) {
        CSG_ASSERT(layers->count < CSG_MOST_LAYERS);
        csg_layer *coarse = &layers->at[layers->count++];
        CSG_TRY(build_coarser(fine, coarse, job));
        if (coarse->count > 1 && SHRINKAGE_FOR_TWO_CYCLES * coarse->count <= last_doubled) {
            coarse->is_solved_twice = true;
            last_doubled = coarse->count;
        }
    }
    for (int k = 0; k < layers->count; k++) {
        CSG_TRY(allocate_values(&layers->at[k], k == 0));
    }
    return CSG_OK;
}

void csg_free_layers(csg_layers *layers)
{
    for (int k = 0; k < layers->count; k++) {
        csg_layer *layer = &layers->at[k];
        free(layer->rows);
        free(layer->runs);
        free(layer->parents);
        free(layer->load);
        free(layer->value);
        free(layer->spare);
        free(layer->first_value);
        free(layer->first_current);
        if (k > 0) {
            free(layer->row_of);
            free(layer->places);
        }
    }
}
