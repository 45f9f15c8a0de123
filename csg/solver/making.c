/* The public ways to make a solver. They check their arguments, and copy them. */
#include "../gasket/cell_tree.h"
#include "../graph/breadth_first.h"
#include "engines.h"

/* A copy of `sink`, which may be NULL, with 1 for each entry that is not 0. For free(). */
static uint8_t *copy_sinks(const uint8_t *sink, int64_t size)
{
    uint8_t *copy = csg_allocate(size, 1);
    for (int64_t v = 0; v < size && copy != NULL && sink != NULL; v++) {
        copy[v] = sink[v] != 0;
    }
    return copy;
}

/* Hand the two blocks that a solver was made from over to it, or free them if it was not made. */
static csg_status finish_solver(csg_status status, void *first, void *second, csg_solver **result,
                                csg_job *job)
{
    if (status != CSG_OK) {
        free(first);
        free(second);
        return status;
    }
    csg_solver *solver = *result;
    CSG_ASSERT(solver->block_count + 2 <= CSG_SOLVER_BLOCKS);
    solver->blocks[solver->block_count++] = first;
    solver->blocks[solver->block_count++] = second;
    status = solver->has_sink ? csg_solver_prepare_queue(solver, job) : CSG_ERR_ARGUMENT;
    return csg_deliver_solver(solver, status, result);
}

static csg_status begin_solver(const void *graph, csg_solver **solver, const csg_job *job)
{
    if (solver != NULL) {
        *solver = NULL;
    }
    return graph == NULL || solver == NULL || job == NULL ? CSG_ERR_ARGUMENT : CSG_OK;
}

csg_status csg_solver_for_gasket(const csg_board *board, csg_solver **solver, csg_job *job)
{
    CSG_TRY(begin_solver(board, solver, job));
    if (!csg_fits_arrays(board->gasket)) {
        return CSG_ERR_ARGUMENT;
    }
    uint8_t *sink = copy_sinks(board->sink, csg_gasket_size(board->gasket));
    const csg_board own = {board->gasket, sink, board->leaky};
    csg_status status = sink == NULL ? CSG_ERR_MEMORY : csg_solver_on_gasket(&own, solver);
    return finish_solver(status, sink, NULL, solver, job);
}

/* Lay out the table of a box. Returns its number of vertices, or -1 if it is out of range. */
static int64_t frame_box(const csg_box *box, csg_lattice *frame)
{
    static const csg_steps steps[] = {CSG_LINE_STEPS, CSG_SQUARE_STEPS, CSG_CUBIC_STEPS};
    if (box->dimension < 1 || box->dimension > 3 || (box->periodic && box->leaky)) {
        return -1;
    }
    *frame = (csg_lattice){{1, 1, 1}, steps[box->dimension - 1], box->periodic, .scale = 2};
    int64_t size = 1, places = 1;
    for (int k = 0; k < box->dimension; k++) {
        const int64_t length = (int64_t)box->sides[k] + (box->periodic ? 0 : 2);
        if (box->sides[k] < 1 || places * length > INT32_MAX / CSG_MOST_STEPS) {
            return -1;
        }
        frame->shape[3 - box->dimension + k] = (int32_t)length;
        size *= box->sides[k];
        places *= length;
    }
    return size;
}

/* The places that are not on the margin, in order. */
static void list_box(const csg_lattice *frame, int32_t *places)
{
    int32_t margin[3];
    for (int axis = 0; axis < 3; axis++) {
        margin[axis] = !frame->periodic && axis >= csg_first_axis(frame->steps);
    }
    for (int32_t a = margin[0]; a < frame->shape[0] - margin[0]; a++) {
        for (int32_t b = margin[1]; b < frame->shape[1] - margin[1]; b++) {
            for (int32_t c = margin[2]; c < frame->shape[2] - margin[2]; c++) {
                *places++ = csg_place_of(frame->shape, (csg_point){{a, b, c}});
            }
        }
    }
}

csg_status csg_solver_for_box(const csg_box *box, csg_solver **solver, csg_job *job)
{
    CSG_TRY(begin_solver(box, solver, job));
    csg_lattice frame;
    const int64_t size = frame_box(box, &frame);
    if (size < 0) {
        return CSG_ERR_ARGUMENT;
    }
    uint8_t *sink = copy_sinks(box->sink, size);
    int32_t *places = csg_allocate(size, sizeof *places);
    csg_status status = CSG_ERR_MEMORY;
    if (sink != NULL && places != NULL) {
        list_box(&frame, places);
        status = csg_solver_on_lattice(&frame, places, (int32_t)size, sink, box->leaky, solver);
    }
    return finish_solver(status, sink, places, solver, job);
}

static csg_status require_sinks_in_reach(const csg_graph *graph, const uint8_t *sink, csg_job *job)
{
    int32_t *distances = csg_allocate(graph->size, sizeof *distances);
    if (distances == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int32_t v = 0; v < graph->size; v++) {
        distances[v] = sink[v] ? 0 : -1;
    }
    csg_status status = csg_distances(graph, distances, job);
    for (int32_t v = 0; v < graph->size && status == CSG_OK; v++) {
        status = distances[v] < 0 ? CSG_ERR_ARGUMENT : CSG_OK;
    }
    free(distances);
    return status;
}

csg_status csg_solver_for_graph(const csg_graph *graph, const uint8_t *sink, csg_solver **solver,
                                csg_job *job)
{
    CSG_TRY(begin_solver(graph, solver, job));
    if (sink == NULL || graph->size < 1 || graph->offsets == NULL) {
        return CSG_ERR_ARGUMENT;
    }
    CSG_TRY(require_sinks_in_reach(graph, sink, job));
    const int64_t rows = (int64_t)graph->size + 1, ends = graph->offsets[graph->size];
    uint8_t *own_sink = copy_sinks(sink, graph->size);
    int32_t *arrays = csg_allocate(rows + ends, sizeof *arrays); /* the offsets, and the targets */
    csg_status status = CSG_ERR_MEMORY;
    if (own_sink != NULL && arrays != NULL) {
        memcpy(arrays, graph->offsets, (size_t)rows * sizeof *arrays);
        for (int64_t e = 0; e < ends; e++) {
            arrays[rows + e] = graph->targets[e];
        }
        const csg_graph own = {graph->size, arrays, arrays + rows};
        status = csg_solver_on_network(&own, own_sink, false, solver);
    }
    return finish_solver(status, own_sink, arrays, solver, job);
}
