/* Building the multigrid's layers. */
#include "layers.h"

#include "../base/jobs.h"

/* A layer gets two cycles at each visit if it is smaller by this factor than the last one that did.
 * Any factor above 2 keeps the work of all layers proportional to that of the first. In a plane
 * that is every layer, and in a thin strip every other one. */
#define SHRINKAGE_FOR_TWO_CYCLES 2.5

/* One block of floats, which starts with `inverse`, holds all the arrays of single numbers. */
static csg_status allocate_values(csg_layer *layer, bool is_finest)
{
    size_t length = (size_t)layer->count + 1;
    layer->parents = csg_allocate((int64_t)length, sizeof *layer->parents);
    layer->inverse = csg_allocate((int64_t)length, (is_finest ? 4 : 7) * sizeof(float));
    if (layer->parents == NULL || layer->inverse == NULL) {
        return CSG_ERR_MEMORY;
    }
    layer->load = layer->inverse + length;
    layer->value = layer->load + length;
    layer->spare = layer->value + length;
    if (!is_finest) {
        layer->first_value = layer->spare + length;
        layer->first_current = layer->first_value + length;
        layer->ground = layer->first_current + length;
    }
    return CSG_OK;
}

static csg_status build_finest(const csg_mesh *mesh, const uint8_t *idle, csg_layer *layer,
                               csg_job *job)
{
    memcpy(layer->shape, mesh->shape, sizeof layer->shape);
    layer->count = mesh->count;
    layer->width = mesh->width;
    layer->neighbours = mesh->neighbours;
    layer->places = mesh->places;
    layer->sizes = mesh->sizes;
    CSG_TRY(allocate_values(layer, true));
    for (int32_t v = 0; v < mesh->count && csg_step(job, v); v++) {
        int edges = 0;
        for (int k = 0; k < mesh->width; k++) {
            edges += mesh->neighbours[(size_t)v * mesh->width + k] != v;
        }
        layer->inverse[v] = idle[v] || edges == 0 ? 0 : 1 / (float)edges;
    }
    return csg_outcome(job);
}

/* Number the blocks that have a free node. The parent of any other node is the coarse sink. */
static csg_status choose_parents(const csg_layer *fine, csg_layer *coarse, csg_job *job)
{
    for (int axis = 0; axis < 3; axis++) {
        coarse->shape[axis] = (fine->shape[axis] + 1) / 2;
    }
    int64_t blocks = csg_table_size(coarse->shape);
    int32_t *numbers = csg_allocate(blocks, sizeof *numbers); /* counted from 1 */
    coarse->places = csg_allocate(blocks < fine->count ? blocks : fine->count, sizeof(int32_t));
    if (numbers == NULL || coarse->places == NULL) {
        free(numbers);
        return CSG_ERR_MEMORY;
    }
    for (int32_t v = 0; v < fine->count && csg_step(job, v); v++) {
        if (fine->inverse[v] > 0) {
            csg_point point = csg_point_at(fine->shape, fine->places[v]);
            csg_point half = {{point.at[0] / 2, point.at[1] / 2, point.at[2] / 2}};
            int32_t block = csg_place_of(coarse->shape, half);
            if (numbers[block] == 0) {
                coarse->places[coarse->count++] = block;
                numbers[block] = coarse->count;
            }
            fine->parents[v] = numbers[block] - 1;
        }
    }
    for (int32_t v = 0; v <= fine->count; v++) {
        if (fine->inverse[v] == 0) {
            fine->parents[v] = coarse->count;
        }
    }
    free(numbers);
    return csg_outcome(job);
}

/* Add to the conductance from `from` to `to`. False if the row is too narrow for it. */
CSG_INLINE bool add_conductance(const csg_layer *layer, int32_t from, int32_t to, float amount)
{
    size_t row = (size_t)from * layer->width;
    for (size_t entry = row; entry < row + layer->width; entry++) {
        if (layer->neighbours[entry] == to || layer->neighbours[entry] == from) {
            layer->neighbours[entry] = to;
            layer->conductances[entry] += amount;
            return true;
        }
    }
    return false;
}

/* False if the coarse rows are too narrow. */
static bool merge_edges(const csg_layer *fine, const csg_layer *coarse, csg_job *job)
{
    for (int32_t w = 0; w < coarse->count; w++) {
        coarse->ground[w] = 0;
        for (int k = 0; k < coarse->width; k++) {
            coarse->neighbours[(size_t)w * coarse->width + k] = w;
        }
    }
    for (int32_t v = 0; v < fine->count && csg_spend(job, fine->width); v++) {
        int32_t from = fine->parents[v];
        if (from == coarse->count) {
            continue;
        }
        if (fine->ground != NULL) {
            coarse->ground[from] += fine->ground[v];
        }
        size_t row = (size_t)v * fine->width;
        for (size_t entry = row; entry < row + fine->width; entry++) {
            int32_t to = fine->parents[fine->neighbours[entry]];
            float amount = fine->sizes != NULL ? fine->sizes[v] : fine->conductances[entry];
            if (to == coarse->count) {
                coarse->ground[from] += amount;
            } else if (to != from && !add_conductance(coarse, from, to, amount)) {
                return false;
            }
        }
    }
    return true;
}

/* A block nearly always has as many neighbours as a site. Where a folded sheet is glued to itself
 * it may have more, and then the rows are widened. */
static csg_status link_blocks(const csg_layer *fine, csg_layer *coarse, csg_job *job)
{
    for (coarse->width = fine->width < 4 ? 6 : fine->width;; coarse->width += 2) {
        int64_t entries = (int64_t)coarse->count * coarse->width;
        free(coarse->neighbours);
        free(coarse->conductances);
        coarse->neighbours = csg_allocate(entries, sizeof *coarse->neighbours);
        coarse->conductances = csg_allocate(entries, sizeof *coarse->conductances);
        if (coarse->neighbours == NULL || coarse->conductances == NULL) {
            return CSG_ERR_MEMORY;
        }
        if (merge_edges(fine, coarse, job)) {
            return csg_outcome(job);
        }
    }
}

static csg_status build_coarser(const csg_layer *fine, csg_layer *coarse, csg_job *job)
{
    CSG_TRY(choose_parents(fine, coarse, job));
    CSG_TRY(allocate_values(coarse, false));
    CSG_TRY(link_blocks(fine, coarse, job));
    for (int32_t w = 0; w < coarse->count; w++) {
        float total = coarse->ground[w];
        for (int k = 0; k < coarse->width; k++) {
            total += coarse->conductances[(size_t)w * coarse->width + k];
        }
        coarse->inverse[w] = total > 0 ? 1 / total : 0;
    }
    return CSG_OK;
}

csg_status csg_build_layers(const csg_mesh *mesh, const uint8_t *idle, csg_layers *layers,
                            csg_job *job)
{
    memset(layers, 0, sizeof *layers);
    layers->count = 1;
    CSG_TRY(build_finest(mesh, idle, layers->at, job));
    int32_t last_doubled = mesh->count;
    for (csg_layer *fine = layers->at; fine->count > 1; fine++) {
        CSG_ASSERT(layers->count < CSG_MOST_LAYERS);
        csg_layer *coarse = &layers->at[layers->count++];
        CSG_TRY(build_coarser(fine, coarse, job));
        if (coarse->count > 1 && SHRINKAGE_FOR_TWO_CYCLES * coarse->count <= last_doubled) {
            coarse->is_solved_twice = true;
            last_doubled = coarse->count;
        }
    }
    return CSG_OK;
}

void csg_free_layers(csg_layers *layers)
{
    for (int k = 0; k < layers->count; k++) {
        csg_layer *layer = &layers->at[k];
        free(layer->inverse);
        free(layer->parents);
        if (k > 0) { /* layer 0 borrows these from the mesh */
            free(layer->neighbours);
            free(layer->conductances);
            free(layer->places);
        }
    }
}
