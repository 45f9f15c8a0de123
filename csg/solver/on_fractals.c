/* The engine for any gluing rule. Its cells have a vertex order of their own, so each job reorders
 * the caller's arrays on the way in and on the way out. The last three functions serve the gasket
 * too. */
#include "../cells/operations.h"
#include "../cells/rounds.h"
#include "../cells/spreading.h"
#include "../fractal/elimination.h"
#include "../fractal/shortcuts.h"
#include "../gasket/engine.h"
#include "../gasket/forest_refinement.h"
#include "../steps/potential.h"
#include "engines.h"

typedef enum { INTO_ENGINE, OUT_OF_ENGINE } reordering;

/* Reorder an array of items of so many `bytes`, in place. */
CSG_INLINE csg_status reorder(const csg_solver *solver, reordering way, void *array, size_t bytes,
                              csg_job *job)
{
    const int32_t *order = solver->order;
    if (order == NULL) {
        return CSG_OK;
    }
    char *items = array, *copy = csg_allocate(solver->size, bytes);
    if (copy == NULL) {
        return CSG_ERR_MEMORY;
    }
    memcpy(copy, items, (size_t)solver->size * bytes);
    for (size_t k = 0, size = (size_t)solver->size; k < size && csg_step(job, (int64_t)k); k++) {
        const size_t v = (size_t)order[k];
        memcpy(items + (way == INTO_ENGINE ? k : v) * bytes,
               copy + (way == INTO_ENGINE ? v : k) * bytes, bytes);
    }
    free(copy);
    return csg_outcome(job);
}

/* For whole or real numbers of 8 bytes. */
static csg_status into_engine(const csg_solver *solver, void *numbers, csg_job *job)
{
    return reorder(solver, INTO_ENGINE, numbers, 8, job);
}

static csg_status out_of_engine(const csg_solver *solver, void *numbers, csg_job *job)
{
    return reorder(solver, OUT_OF_ENGINE, numbers, 8, job);
}

static csg_status stabilize_fractal(const csg_solver *solver, int64_t *heights, int64_t *odometer,
                                    csg_job *job)
{
    CSG_TRY(into_engine(solver, heights, job));
    CSG_TRY(csg_stabilize_piece(&solver->piece, heights, odometer, job));
    CSG_TRY(out_of_engine(solver, heights, job));
    return out_of_engine(solver, odometer, job);
}

static csg_status recurrent_on_fractal(const csg_solver *solver, int64_t *heights, csg_job *job)
{
    CSG_TRY(into_engine(solver, heights, job));
    CSG_TRY(csg_recurrent_piece(&solver->piece, heights, job));
    return out_of_engine(solver, heights, job);
}

typedef struct {
    const csg_solver *solver;
    int32_t *next; /* for each vertex, where its next neighbour goes */
    int32_t *targets;
} edge_lister;

static void list_cell_edges(void *data, const csg_cell *cell)
{
    const edge_lister *run = data;
    const csg_shape *shape = run->solver->piece.shape;
    const csg_wiring *wiring = shape->wiring[cell->level];
    for (int k = 0; k < wiring->edge_count; k++) {
        const int32_t v = run->solver->order[csg_node_vertex(shape, cell, wiring->edges[2 * k])];
        const int32_t w =
            run->solver->order[csg_node_vertex(shape, cell, wiring->edges[2 * k + 1])];
        run->targets[run->next[v]++] = w;
        run->targets[run->next[w]++] = v;
    }
}

static csg_status link_fractal(const csg_solver *solver, int32_t *offsets, int32_t *targets,
                               csg_job *job)
{
    /* Entry v + 1 goes from the start of v's neighbours to their end, which is its final value. */
    int32_t *next = offsets + 1;
    for (int32_t k = 0; k < solver->size; k++) {
        next[solver->order[k]] = csg_piece_degree(&solver->piece, k);
    }
    for (int32_t v = 0, start = offsets[0] = 0; v < solver->size; v++) {
        const int32_t degree = next[v];
        next[v] = start;
        start += degree;
    }
    const csg_cell whole = csg_side_cell(&solver->piece, 0);
    edge_lister run = {solver, next, targets};
    csg_visit_edges(solver->piece.shape, &whole, list_cell_edges, &run, job);
    return csg_outcome(job);
}

static csg_status poisson_on_fractal(const csg_solver *solver, const uint8_t *sink,
                                     csg_purpose purpose, double *values, bool *is_accurate,
                                     csg_job *job)
{
    *is_accurate = true; /* elimination is direct, and finds no pivot by subtraction */
    CSG_TRY(into_engine(solver, values, job));
    uint8_t *reordered = csg_allocate(solver->size, 1);
    if (reordered == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int32_t k = 0; k < solver->size; k++) {
        reordered[k] = sink[solver->order[k]];
    }
    const csg_piece piece = csg_with_sinks(&solver->piece, reordered);
    csg_status status =
        csg_fractal_poisson(&piece, values, purpose == CSG_FOR_AN_ANSWER ? 1 : 0, job);
    free(reordered);
    CSG_TRY(status);
    return out_of_engine(solver, values, job);
}

static csg_status divisible_on_fractal(const csg_solver *solver, int32_t radius, double tolerance,
                                       double *heights, double *odometer, bool *is_accurate,
                                       csg_job *job)
{
    (void)radius;
    *is_accurate = true;
    CSG_TRY(into_engine(solver, heights, job));
    CSG_TRY(csg_divisible_piece(&solver->piece, NULL, tolerance, heights, odometer, job));
    CSG_TRY(out_of_engine(solver, heights, job));
    return out_of_engine(solver, odometer, job);
}

static csg_status idla_on_fractal(const csg_solver *solver, const csg_sources *sources,
                                  const csg_random *random, int32_t *arrival, csg_job *job)
{
    int64_t *starts = csg_allocate(sources->count, sizeof *starts);
    if (starts == NULL) {
        return CSG_ERR_MEMORY;
    }
    int32_t *engine_vertex = arrival; /* which is not needed yet */
    for (int32_t k = 0; k < solver->size; k++) {
        engine_vertex[solver->order[k]] = k;
    }
    for (int64_t k = 0; k < sources->count; k++) {
        starts[k] = engine_vertex[sources->vertices[k]];
    }
    const csg_sources reordered = {sources->count, starts, sources->amounts};
    csg_status status = csg_fractal_idla(&solver->piece, &reordered, random, arrival, job);
    free(starts);
    CSG_TRY(status);
    return reorder(solver, OUT_OF_ENGINE, arrival, sizeof *arrival, job);
}

/* List a cell's interior, each cell's inner vertices after those of its children. Returns the end
 * of the list. */
static int32_t *list_bottom_up(const csg_solver *solver, const csg_cell *cell, int32_t *list,
                               csg_job *job)
{
    const csg_shape *shape = solver->piece.shape;
    const csg_wiring *wiring = shape->wiring[cell->level];
    for (int c = 0; c < wiring->children && csg_spend(job, wiring->nodes); c++) {
        csg_cell child;
        csg_child_interior(shape, cell, c, &child);
        list = list_bottom_up(solver, &child, list, job);
    }
    for (int k = 0; k < wiring->nodes - shape->corners; k++) {
        *list++ = solver->order[csg_inner_vertex(shape, cell, k)];
    }
    return list;
}

static csg_status fractal_bottom_up(const csg_solver *solver, int32_t *order, csg_job *job)
{
    const csg_cell whole = csg_side_cell(&solver->piece, 0);
    order = list_bottom_up(solver, &whole, order, job);
    for (int b = 0; b < solver->piece.shape->corners; b++) {
        order[b] = solver->order[whole.corner[b]];
    }
    return csg_outcome(job);
}

static csg_status open_fractal(csg_solver *solver, const csg_rule *rule, int level)
{
    solver->fractal = csg_solver_allocate(solver, 1, sizeof *solver->fractal);
    uint8_t *sink = csg_solver_allocate(solver, solver->size, 1);
    if (solver->fractal == NULL || sink == NULL) {
        return CSG_ERR_MEMORY;
    }
    CSG_TRY(csg_fractal_open(solver->fractal, rule, level));
    solver->piece = csg_fractal_piece(solver->fractal, sink);
    if (csg_piece_size(&solver->piece) != solver->size) {
        return CSG_ERR_ARGUMENT;
    }
    int64_t ends = 0;
    for (int32_t k = 0; k < solver->size; k++) {
        sink[k] = solver->sink[solver->order[k]];
        ends += csg_piece_degree(&solver->piece, k);
    }
    solver->ends = ends;
    return CSG_OK;
}

csg_status csg_solver_on_fractal(const csg_rule *rule, int level, const int32_t *order,
                                 int32_t size, const uint8_t *sink, csg_solver **result)
{
    static const csg_engine engine = {stabilize_fractal,  recurrent_on_fractal, link_fractal,
                                      poisson_on_fractal, divisible_on_fractal, idla_on_fractal,
                                      fractal_bottom_up};
    csg_solver *solver = csg_new_solver(CSG_ON_FRACTAL, &engine, size, sink, false);
    if (solver == NULL) {
        return csg_deliver_solver(NULL, CSG_ERR_MEMORY, result);
    }
    solver->order = order;
    return csg_deliver_solver(solver, open_fractal(solver, rule, level), result);
}

/* What only the gasket and other fractals can do */

const csg_piece *csg_solver_piece(const csg_solver *solver)
{
    return solver->piece.shape == NULL ? NULL : &solver->piece;
}

csg_status csg_solver_reduce(const csg_solver *solver, int64_t *heights, int64_t *odometer,
                             csg_job *job)
{
    if (csg_solver_piece(solver) == NULL) {
        return CSG_ERR_ARGUMENT;
    }
    const csg_laplacian graph = csg_piece_laplacian(&solver->piece);
    CSG_TRY(into_engine(solver, heights, job));
    CSG_TRY(csg_reduce(&graph, heights, odometer, job));
    CSG_TRY(out_of_engine(solver, heights, job));
    return out_of_engine(solver, odometer, job);
}

csg_status csg_solver_forest(const csg_solver *solver, const csg_random *random, int32_t *parent,
                             csg_job *job)
{
    if (solver->kind == CSG_ON_GASKET) {
        const csg_board board = csg_board_of(&solver->piece);
        return csg_random_gasket_forest(&board, random, parent, job);
    }
    if (solver->kind != CSG_ON_FRACTAL) {
        return CSG_ERR_ARGUMENT;
    }
    CSG_TRY(csg_fractal_forest(&solver->piece, random, parent, job));
    for (int32_t k = 0; k < solver->size; k++) {
        parent[k] = solver->piece.sink[k] ? -1 : solver->order[parent[k]];
    }
    return reorder(solver, OUT_OF_ENGINE, parent, sizeof *parent, job);
}
