/* Folding a problem, and unfolding its result. */
#include "unfolding.h"

enum { NUMBER_BYTES = 8 }; /* of a whole or a real number */

static csg_status find_problem_symmetries(const csg_solver *solver, const csg_lattice *lattice,
                                          const void *values, csg_symmetries *found, csg_job *job)
{
    if (solver->size < solver->handovers.smallest_folded) {
        csg_clear_symmetries(found);
        return CSG_OK;
    }
    const csg_vertex_values given = {solver->size, solver->places, values};
    return csg_find_symmetries(lattice, given, found, job);
}

csg_status csg_solver_count_symmetries(const csg_solver *solver, const void *values, int *count,
                                       csg_job *job)
{
    csg_symmetries symmetries = {.count = 1};
    if (solver->kind == CSG_ON_LATTICE) {
        CSG_TRY(find_problem_symmetries(solver, &solver->lattice, values, &symmetries, job));
    }
    *count = symmetries.count;
    return CSG_OK;
}

csg_status csg_open_folding(csg_folding *folding, const csg_solver *solver, const uint8_t *sink,
                            const void *values, csg_job *job)
{
    *folding = (csg_folding){.solver = solver};
    csg_lattice lattice = solver->lattice;
    if (sink != solver->sink) {
        const int64_t size = csg_table_size(lattice.shape);
        folding->sites = csg_allocate(size, 1);
        if (folding->sites == NULL) {
            return CSG_ERR_MEMORY;
        }
        memcpy(folding->sites, lattice.sites, (size_t)size);
        for (int32_t v = 0; v < solver->size; v++) {
            folding->sites[solver->places[v]] = sink[v] ? CSG_SINK_SITE : CSG_OPEN_SITE;
        }
        lattice.sites = folding->sites;
    }
    csg_symmetries symmetries;
    CSG_TRY(find_problem_symmetries(solver, &lattice, values, &symmetries, job));
    return csg_fold(&folding->folded, &lattice, &symmetries, job);
}

void csg_close_folding(csg_folding *folding)
{
    csg_close_folded(&folding->folded);
    free(folding->sites);
}

csg_status csg_fold_values(const csg_folding *folding, const void *values, void **folded,
                           csg_job *job)
{
    char *result = *folded = csg_allocate(folding->folded.count, NUMBER_BYTES);
    if (result == NULL) {
        return CSG_ERR_MEMORY;
    }
    const int32_t size = folding->solver->size;
    for (int32_t v = 0; v < size && csg_step(job, v); v++) {
        uint64_t bytes;
        memcpy(&bytes, (const char *)values + (size_t)v * NUMBER_BYTES, NUMBER_BYTES);
        /* Most values of a growth are 0. Leaving those out leaves their pages of memory unused. */
        if (bytes != 0 && csg_node_of(folding, v) >= 0) {
            memcpy(result + (size_t)csg_node_of(folding, v) * NUMBER_BYTES, &bytes, NUMBER_BYTES);
        }
    }
    return csg_outcome(job);
}

csg_status csg_unfold_values(const csg_folding *folding, const void *folded, void *values,
                             csg_job *job)
{
    const int32_t *nodes = folding->folded.nodes, *places = folding->solver->places;
    const int32_t size = folding->solver->size;
    for (int32_t v = 0; v < size && csg_step(job, v); v++) {
        const int32_t node = nodes[places[v]];
        uint64_t bytes = 0;
        if (node >= 0) {
            memcpy(&bytes, (const char *)folded + (size_t)node * NUMBER_BYTES, NUMBER_BYTES);
        }
        memcpy((char *)values + (size_t)v * NUMBER_BYTES, &bytes, NUMBER_BYTES);
    }
    return csg_outcome(job);
}

int csg_nodes_around(const csg_folding *folding, int32_t v, int32_t nodes[CSG_MOST_STEPS])
{
    const csg_folded *folded = &folding->folded;
    csg_point steps[CSG_MOST_STEPS];
    const int step_count = csg_list_steps(folded->lattice.steps, steps);
    int count = 0;
    for (int k = 0; k < step_count; k++) {
        const int32_t place =
            csg_place_after(&folded->lattice, folding->solver->places[v], steps[k]);
        if (folded->nodes[place] >= 0) {
            nodes[count++] = folded->nodes[place];
        }
    }
    return count;
}
