/* The obstacle problem by Poisson solves on a growing domain. */
#include "obstacle.h"

#include "coarsening.h"

typedef struct {
    csg_piece piece;
    const double *load;
    double tolerance; /* a smaller surplus or potential counts as 0 */
    /* Results, per vertex. */
    uint8_t *idle;     /* 1 where w is 0 */
    double *potential; /* w */
    double *surplus;   /* only where idle */
} obstacle;

static csg_status solve_obstacle(const obstacle *problem, csg_job *job);

/* Find the potential and the surplus as if `idle` were right. */
static csg_status solve_on_domain(const obstacle *problem, csg_job *job)
{
    int64_t size = csg_piece_size(&problem->piece);
    for (int64_t v = 0; v < size && csg_step(job, v); v++) {
        problem->potential[v] = problem->load[v];
        if (problem->idle[v]) {
            problem->surplus[v] = problem->load[v];
        }
    }
    csg_piece domain = csg_with_sinks(&problem->piece, problem->idle);
    csg_status status = domain.shape->kernels->poisson(&domain, problem->potential, job);
    if (status == CSG_OK) {
        domain.shape->kernels->gather(&domain, problem->potential, problem->surplus, job);
    }
    return status == CSG_OK ? csg_outcome(job) : status;
}

/* On any domain the solution is at most the true one. So where the first is positive the truth is
 * too, and from then on the domain only grows, by the vertices left with a surplus. */
static csg_status improve_domain(const obstacle *problem, csg_job *job)
{
    int64_t size = csg_piece_size(&problem->piece);
    const uint8_t *sink = problem->piece.sink;
    uint8_t *idle = problem->idle;
    for (int64_t v = 0; v < size; v++) {
        idle[v] |= sink[v];
    }
    for (int solves = 1;; solves++) {
        csg_status status = solve_on_domain(problem, job);
        if (status != CSG_OK) {
            return status;
        }
        bool changed = false;
        for (int64_t v = 0; v < size && csg_step(job, v); v++) {
            if (idle[v] ? problem->surplus[v] > problem->tolerance && !sink[v]
                        : solves == 1 && problem->potential[v] <= problem->tolerance) {
                idle[v] = !idle[v];
                changed = true;
            }
        }
        if (!changed) {
            return csg_outcome(job);
        }
    }
}

static csg_status guess_from_coarser(const obstacle *problem, csg_job *job)
{
    obstacle smaller = *problem; /* it borrows the larger result arrays */
    smaller.piece = csg_coarser_piece(&problem->piece, NULL);
    int64_t size = csg_piece_size(&smaller.piece);
    double *load = csg_allocate(size, sizeof *load);
    uint8_t *sink = csg_allocate(size, 1);
    smaller.piece.sink = sink, smaller.load = load, smaller.idle = csg_allocate(size, 1);
    csg_status status = CSG_ERR_MEMORY;
    if (load != NULL && sink != NULL && smaller.idle != NULL) {
        status = csg_coarsen_sinks(&problem->piece, sink, job);
    }
    status =
        status == CSG_OK ? csg_coarsen_loads(&problem->piece, problem->load, load, job) : status;
    status = status == CSG_OK ? solve_obstacle(&smaller, job) : status;
    if (status == CSG_OK) {
        status = csg_refine_idle(&problem->piece, smaller.idle, problem->idle, job);
    }
    free(load);
    free(sink);
    free(smaller.idle);
    return status;
}

static csg_status solve_obstacle(const obstacle *problem, csg_job *job)
{
    csg_status status = CSG_OK;
    if (problem->piece.level == 0) {
        memset(problem->idle, 1, (size_t)csg_piece_size(&problem->piece));
    } else {
        status = guess_from_coarser(problem, job);
    }
    return status == CSG_OK ? improve_domain(problem, job) : status;
}

csg_status csg_divisible_piece(const csg_piece *piece, uint8_t *idle, double tolerance,
                               double *heights, double *odometer, csg_job *job)
{
    int64_t size = csg_piece_size(piece);
    uint8_t *own = idle == NULL ? csg_allocate(size, 1) : NULL;
    obstacle problem = {*piece,    heights,
                        tolerance, idle == NULL ? own : idle,
                        odometer,  csg_allocate(size, sizeof(double))};
    csg_status status = CSG_ERR_MEMORY;
    if (problem.idle != NULL && problem.surplus != NULL) {
        for (int64_t v = 0; v < size; v++) {
            heights[v] -= 1;
        }
        status = idle == NULL ? solve_obstacle(&problem, job) : improve_domain(&problem, job);
    }
    for (int64_t v = 0; v < size && status == CSG_OK && csg_step(job, v); v++) {
        heights[v] = problem.idle[v] ? 1 + problem.surplus[v] : 1;
        odometer[v] *= csg_piece_degree(piece, v); /* w is the mass sent along each edge */
    }
    free(own);
    free(problem.surplus);
    return status == CSG_OK ? csg_outcome(job) : status;
}
