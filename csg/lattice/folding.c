/* Numbering the orbits of a lattice, and finding their stencils. */
#include "folding.h"

static csg_status number_orbits(csg_folded *folded, csg_job *job)
{
    const csg_lattice lattice = folded->lattice;
    const int64_t size = csg_table_size(lattice.shape);
    int32_t *nodes = folded->nodes, found = 0;
    const int count = folded->symmetries.count;
    csg_motion motions[CSG_MOST_SYMMETRIES];
    for (int k = 1; k < count; k++) {
        motions[k] = csg_motion_of(&lattice, &folded->symmetries.matrices[k]);
    }
    memset(nodes, -1, (size_t)size * sizeof *nodes);
    for (int32_t place = 0; place < size && csg_step(job, place); place++) {
        if (nodes[place] >= 0 || lattice.sites[place] != CSG_OPEN_SITE) {
            continue;
        }
        int32_t images[CSG_MOST_SYMMETRIES];
        bool is_open = true;
        for (int k = 1; k < count && is_open; k++) {
            images[k] = csg_image_place(&lattice, &motions[k], csg_point_at(lattice.shape, place));
            is_open = images[k] >= 0 && lattice.sites[images[k]] == CSG_OPEN_SITE;
        }
        if (is_open) {
            for (int k = 1; k < count; k++) {
                nodes[images[k]] = found;
            }
            nodes[place] = found++;
        }
    }
    folded->count = found;
    return csg_outcome(job);
}

/* Find each node's first site, and count its sites in the zeroed `sizes`. */
static csg_status measure_orbits(csg_folded *folded, uint8_t *sizes, csg_job *job)
{
    const int64_t size = csg_table_size(folded->lattice.shape);
    const int32_t *nodes = folded->nodes;
    int32_t *places = folded->places, next = 0;
    int64_t sites = 0;
    for (int32_t place = 0; place < size && csg_step(job, place); place++) {
        const int32_t node = nodes[place];
        if (node == next) {
            places[next++] = place;
        }
        if (node >= 0) {
            sizes[node]++;
            sites++;
        }
    }
    folded->sites = sites;
    return csg_outcome(job);
}

/* The set of stencils: a hash table with open addressing, which is at most half full. */

typedef struct {
    int32_t *slots; /* a stencil's number plus 1, or 0 */
    int bits;       /* of the number of slots */
} stencil_index;

/* The slot that has this stencil, or the empty one where it belongs. */
static int32_t *find_slot(const csg_folded *folded, stencil_index index, const csg_stencil *stencil)
{
    uint32_t words[sizeof *stencil / sizeof(uint32_t)];
    memcpy(words, stencil, sizeof words);
    uint64_t hash = 0;
    for (size_t k = 0; k < sizeof words / sizeof *words; k++) {
        hash = 1000003 * hash + words[k];
    }
    const uint64_t mask = (UINT64_C(1) << index.bits) - 1;
    for (uint64_t k = hash * UINT64_C(0x9e3779b97f4a7c15) >> (64 - index.bits);; k++) {
        int32_t *slot = &index.slots[k & mask];
        if (*slot == 0 || memcmp(&folded->stencils[*slot - 1], stencil, sizeof *stencil) == 0) {
            return slot;
        }
    }
}

static csg_status enlarge_stencils(csg_folded *folded, stencil_index *index)
{
    const int64_t capacity = INT64_C(1) << index->bits++;
    csg_stencil *stencils = realloc(folded->stencils, (size_t)capacity * sizeof *stencils);
    if (stencils == NULL) {
        return CSG_ERR_MEMORY;
    }
    folded->stencils = stencils;
    free(index->slots);
    index->slots = csg_allocate(2 * capacity, sizeof *index->slots);
    if (index->slots == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int32_t k = 0; k < folded->stencil_count; k++) {
        *find_slot(folded, *index, &stencils[k]) = k + 1;
    }
    return CSG_OK;
}

static csg_status assign_stencil(csg_folded *folded, stencil_index *index, int32_t node,
                                 const csg_stencil *stencil)
{
    if (index->slots == NULL || 2 * (int64_t)folded->stencil_count == INT64_C(1) << index->bits) {
        CSG_TRY(enlarge_stencils(folded, index));
    }
    int32_t *slot = find_slot(folded, *index, stencil);
    if (*slot == 0) {
        folded->stencils[folded->stencil_count] = *stencil;
        folded->has_sinks |= stencil->ground > 0;
        *slot = ++folded->stencil_count;
    }
    folded->stencil_of[node] = *slot - 1;
    return CSG_OK;
}

static csg_status find_stencils(csg_folded *folded, const uint8_t *sizes, stencil_index *index,
                                csg_job *job)
{
    const csg_lattice lattice = folded->lattice;
    csg_point steps[CSG_MOST_STEPS];
    const int step_count = csg_list_steps(lattice.steps, steps);
    for (int32_t node = 0; node < folded->count && csg_spend(job, step_count); node++) {
        csg_stencil stencil = {.sites = sizes[node]};
        int links = 0, ground = 0;
        for (int k = 0; k < step_count; k++) {
            const int32_t place = csg_place_after(&lattice, folded->places[node], steps[k]);
            const int32_t neighbour = folded->nodes[place];
            if (neighbour >= 0) {
                stencil.steps[links] = neighbour - node;
                stencil.neighbour_sites[links++] = sizes[neighbour];
            } else {
                ground += lattice.sites[place] != CSG_ABSENT_SITE;
            }
        }
        /* Shrinking a honeycomb can put a sink in the middle of a hexagon, which adds no edge. */
        CSG_ASSERT(links <= folded->width);
        ground = links + ground > folded->width ? folded->width - links : ground;
        stencil.links = (uint8_t)links;
        stencil.ground = (uint8_t)ground;
        folded->degree[node] = (uint16_t)(links + ground);

        if (node > 0 && memcmp(csg_stencil_at(folded, node - 1), &stencil, sizeof stencil) == 0) {
            folded->stencil_of[node] = folded->stencil_of[node - 1];
        } else {
            CSG_TRY(assign_stencil(folded, index, node, &stencil));
        }
    }
    return csg_outcome(job);
}

csg_status csg_fold(csg_folded *folded, const csg_lattice *lattice,
                    const csg_symmetries *symmetries, csg_job *job)
{
    *folded = (csg_folded){*lattice, *symmetries, .width = csg_lattice_degree(lattice)};
    folded->nodes = csg_allocate(csg_table_size(lattice->shape), sizeof *folded->nodes);
    if (folded->nodes == NULL) {
        return CSG_ERR_MEMORY;
    }
    CSG_TRY(number_orbits(folded, job));
    folded->places = csg_allocate(folded->count, sizeof *folded->places);
    folded->stencil_of = csg_allocate(folded->count, sizeof *folded->stencil_of);
    folded->degree = csg_allocate(folded->count, sizeof *folded->degree);
    folded->cut_off = csg_allocate(folded->count, 1);
    uint8_t *sizes = csg_allocate(folded->count, 1);
    stencil_index index = {NULL, 8};
    csg_status status = CSG_ERR_MEMORY;
    if (folded->places != NULL && folded->stencil_of != NULL && folded->degree != NULL &&
        folded->cut_off != NULL && sizes != NULL) {
        status = measure_orbits(folded, sizes, job);
    }
    if (status == CSG_OK) {
        status = find_stencils(folded, sizes, &index, job);
    }
    free(sizes);
    free(index.slots);
    return status;
}

void csg_close_folded(csg_folded *folded)
{
    free(folded->nodes);
    free(folded->places);
    free(folded->stencil_of);
    free(folded->degree);
    free(folded->cut_off);
    free(folded->stencils);
    *folded = (csg_folded){.count = 0};
}

csg_status csg_widen_marks(const csg_folded *folded, int32_t steps, uint8_t *marks, csg_job *job)
{
    int32_t *found = csg_allocate(folded->count, sizeof *found); /* in the order of distance */
    if (found == NULL) {
        return CSG_ERR_MEMORY;
    }
    int32_t done = 0, count = 0;
    for (int32_t v = 0; v < folded->count; v++) {
        if (marks[v]) {
            found[count++] = v;
        }
    }
    for (; steps > 0 && done < count && !csg_is_cancelled(job); steps--) {
        for (const int32_t end = count; done < end && csg_step(job, done); done++) {
            const csg_stencil *stencil = csg_stencil_at(folded, found[done]);
            for (int k = 0; k < stencil->links; k++) {
                const int32_t next = found[done] + stencil->steps[k];
                if (!marks[next]) {
                    marks[next] = 1;
                    found[count++] = next;
                }
            }
        }
    }
    free(found);
    return csg_outcome(job);
}
