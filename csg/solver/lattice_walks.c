/* IDLA on a lattice solver's vertices, by the methods of lattice/, which work on places. */
#include "../lattice/carpet_walks.h"
#include "../lattice/jumps.h"
#include "engines.h"

/* The table that the walkers run on. A torus is cut open, and gets a margin. No jump crosses the
 * cut, so it is made as far from the first source as can be. */
typedef struct {
    const csg_solver *solver;
    csg_lattice lattice;
    csg_point shift; /* on a torus: what to add to a point before wrapping it */
    uint8_t *sites;  /* on a torus */
    int32_t *arrival;
    int64_t *starts;
} walked_table;

static int32_t walked_place(const walked_table *table, int64_t v)
{
    const csg_lattice *own = &table->solver->lattice;
    if (!own->periodic) {
        return table->solver->places[v];
    }
    csg_point point = csg_point_at(own->shape, table->solver->places[v]);
    for (int axis = csg_first_axis(own->steps); axis < 3; axis++) {
        point.at[axis] = 1 + (point.at[axis] + table->shift.at[axis]) % own->shape[axis];
    }
    return csg_place_of(table->lattice.shape, point);
}

static csg_status cut_torus_open(walked_table *table, int64_t first_source)
{
    const csg_solver *solver = table->solver;
    const csg_point source = csg_point_at(solver->lattice.shape, solver->places[first_source]);
    for (int axis = csg_first_axis(solver->lattice.steps); axis < 3; axis++) {
        const int32_t length = solver->lattice.shape[axis];
        table->shift.at[axis] = length + length / 2 - source.at[axis];
        table->lattice.shape[axis] = length + 2;
    }
    const int64_t size = csg_table_size(table->lattice.shape);
    table->lattice.sites = table->sites = size > INT32_MAX ? NULL : csg_allocate(size, 1);
    if (table->sites == NULL) {
        return CSG_ERR_MEMORY;
    }
    memset(table->sites, CSG_SINK_SITE, (size_t)size);
    for (int32_t v = 0; v < solver->size; v++) {
        table->sites[walked_place(table, v)] = CSG_OPEN_SITE;
    }
    return CSG_OK;
}

static csg_status walk_on_table(walked_table *table, const csg_sources *sources,
                                const csg_random *random, int32_t *arrival, csg_job *job)
{
    if (table->lattice.periodic) {
        CSG_TRY(cut_torus_open(table, sources->count > 0 ? sources->vertices[0] : 0));
    }
    table->arrival = csg_allocate(csg_table_size(table->lattice.shape), sizeof *table->arrival);
    table->starts = csg_allocate(sources->count, sizeof *table->starts);
    if (table->arrival == NULL || table->starts == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int64_t k = 0; k < sources->count; k++) {
        table->starts[k] = walked_place(table, sources->vertices[k]);
    }
    const csg_sources placed = {sources->count, table->starts, sources->amounts};
    if (table->lattice.scale == 3) { /* only the carpet shrinks by that */
        const csg_carpet_prices prices = csg_usual_carpet_prices();
        CSG_TRY(csg_carpet_idla(&table->lattice, &placed, prices, random, table->arrival, job));
    } else {
        CSG_TRY(csg_lattice_idla(&table->lattice, &placed, random, table->arrival, job));
    }
    for (int32_t v = 0; v < table->solver->size && csg_step(job, v); v++) {
        arrival[v] = table->arrival[walked_place(table, v)];
    }
    return csg_outcome(job);
}

csg_status csg_idla_on_lattice(const csg_solver *solver, const csg_sources *sources,
                               const csg_random *random, int32_t *arrival, csg_job *job)
{
    if (solver->leaky || (solver->lattice.periodic && solver->has_sink)) { /* no growth has these */
        return CSG_ERR_ARGUMENT;
    }
    walked_table table = {.solver = solver, .lattice = solver->lattice};
    csg_status status = walk_on_table(&table, sources, random, arrival, job);
    free(table.sites);
    free(table.arrival);
    free(table.starts);
    return status;
}
