/* The jobs that the lattices' engine hands to line/line.h in one dimension. */
#include "../line/line.h"
#include "engines.h"

/* Describe the solver's graph as a line. Returns its list of vertices for free(), or NULL if there
 * is no memory. */
static int32_t *line_of_solver(const csg_solver *solver, csg_line *line)
{
    const bool periodic = solver->lattice.periodic;
    const int32_t margin = periodic ? 0 : 1; /* the places before position 0 */
    int32_t *vertices = csg_allocate(solver->size, sizeof *vertices);
    for (int32_t v = 0; v < solver->size && vertices != NULL; v++) {
        vertices[solver->places[v] - margin] = v;
    }
    *line = (csg_line){solver->size, vertices, periodic, solver->leaky, solver->sink};
    return vertices;
}

csg_status csg_stabilize_on_line(const csg_solver *solver, int64_t *heights, int64_t *odometer,
                                 csg_job *job)
{
    csg_line line;
    int32_t *vertices = line_of_solver(solver, &line);
    if (vertices == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_status status = csg_line_stabilize(&line, heights, odometer, job);
    free(vertices);
    return status;
}

csg_status csg_recurrent_on_line(const csg_solver *solver, int64_t *heights, csg_job *job)
{
    csg_line line;
    int32_t *vertices = line_of_solver(solver, &line);
    if (vertices == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_status status = csg_line_recurrent(&line, heights, job);
    free(vertices);
    return status;
}

csg_status csg_idla_on_line(const csg_solver *solver, const csg_sources *sources,
                            const csg_random *random, int32_t *arrival, csg_job *job)
{
    csg_line line;
    int32_t *vertices = line_of_solver(solver, &line);
    if (vertices == NULL) {
        return CSG_ERR_MEMORY;
    }
    csg_status status = csg_line_idla(&line, sources, random, arrival, job);
    free(vertices);
    return status;
}
