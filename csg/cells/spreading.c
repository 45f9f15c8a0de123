/* A piece's part in the obstacle problem: its solve, and its guess at the domain. */
#include "spreading.h"

#include "../steps/obstacle.h"
#include "coarsening.h"
#include "tuning.h"

/* Arrays have one entry a vertex. */
typedef struct {
    csg_piece piece;
    const double *load;
    double tolerance;
    uint8_t *idle;
    double *potential;
    double *surplus;         /* only where idle */
    int most_solves;         /* on each level, or 0 */
    const uint8_t *may_idle; /* NULL if all vertices may */
} spreading;

static csg_status solve_on_domain(void *data, int number, bool *is_final, csg_job *job)
{
    const spreading *problem = data;
    *is_final = true;
    int64_t size = csg_piece_size(&problem->piece);
    /* The guess, and the one shrinking after it, may have made too many vertices idle. */
    for (int64_t v = 0; v < size && problem->may_idle != NULL && number <= 2; v++) {
        problem->idle[v] &= problem->may_idle[v];
    }
    for (int64_t v = 0; v < size && csg_step(job, v); v++) {
        problem->potential[v] = problem->load[v];
        if (problem->idle[v]) {
            problem->surplus[v] = problem->load[v];
        }
    }
    csg_piece domain = csg_with_sinks(&problem->piece, problem->idle);
    CSG_TRY(domain.shape->methods->poisson(&domain, problem->potential, job));
    domain.shape->methods->gather(&domain, problem->potential, problem->surplus, job);
    return csg_outcome(job);
}

static csg_status spread_from_guess(spreading *problem, csg_job *job)
{
    csg_obstacle obstacle = {.size = csg_piece_size(&problem->piece),
                             .sink = problem->piece.sink,
                             .idle = problem->idle,
                             .tolerance = problem->tolerance,
                             .solve = solve_on_domain,
                             .graph = problem,
                             .potential = problem->potential,
                             .surplus = problem->surplus,
                             .shrinking_solves = 1,
                             .most_solves = problem->most_solves};
    return csg_solve_obstacle(&obstacle, job);
}

static csg_status spread_from_nothing(spreading *problem, csg_job *job);

/* `load`, `sink` and `idle` are zeroed arrays for the coarser piece. */
static csg_status guess_from_coarser(const spreading *problem, double *load, uint8_t *sink,
                                     uint8_t *idle, csg_job *job)
{
    spreading coarse = *problem; /* it borrows the larger arrays of results */
    coarse.piece = csg_coarser_piece(&problem->piece, sink);
    coarse.load = load;
    coarse.idle = idle;
    coarse.may_idle = NULL;
    CSG_TRY(csg_coarsen_sinks(&problem->piece, sink, job));
    CSG_TRY(csg_coarsen_loads(&problem->piece, problem->load, load, job));
    CSG_TRY(spread_from_nothing(&coarse, job));
    return csg_refine_idle(&problem->piece, idle, problem->idle, job);
}

static csg_status guess_spread_domain(const spreading *problem, csg_job *job)
{
    if (problem->piece.level == 0) {
        memset(problem->idle, 1, (size_t)csg_piece_size(&problem->piece));
        return CSG_OK;
    }
    csg_piece coarser = csg_coarser_piece(&problem->piece, NULL);
    int64_t size = csg_piece_size(&coarser);
    double *load = csg_allocate(size, sizeof *load);
    uint8_t *sink = csg_allocate(size, 1);
    uint8_t *idle = csg_allocate(size, 1);
    csg_status status = CSG_ERR_MEMORY;
    if (load != NULL && sink != NULL && idle != NULL) {
        status = guess_from_coarser(problem, load, sink, idle, job);
    }
    free(load);
    free(sink);
    free(idle);
    return status;
}

static csg_status spread_from_nothing(spreading *problem, csg_job *job)
{
    CSG_TRY(guess_spread_domain(problem, job));
    return spread_from_guess(problem, job);
}

csg_status csg_spread_briefly(const csg_piece *piece, const double *load, uint8_t *idle,
                              double *potential, csg_job *job)
{
    const int64_t size = csg_piece_size(piece);
    uint8_t *may_idle = csg_allocate(size, 1);
    spreading problem = {.piece = *piece,
                         .load = load,
                         .tolerance = 0.25, /* of a chip, which rounding would lose anyway */
                         .idle = idle,
                         .potential = potential,
                         .surplus = csg_allocate(size, sizeof(double)),
                         .most_solves = SPREADING_SOLVES,
                         .may_idle = may_idle};
    csg_status status = CSG_ERR_MEMORY;
    if (may_idle != NULL && problem.surplus != NULL) {
        memcpy(may_idle, idle, (size_t)size);
        status = spread_from_nothing(&problem, job);
    }
    free(may_idle);
    free(problem.surplus);
    return status;
}

/* The load is what each vertex holds above 1. `heights` and `odometer` are the problem's load and
 * potential on the way. */
static csg_status spread_mass(spreading *problem, bool has_guess, double *heights, double *odometer,
                              csg_job *job)
{
    int64_t size = csg_piece_size(&problem->piece);
    for (int64_t v = 0; v < size; v++) {
        heights[v] -= 1;
    }
    CSG_TRY(has_guess ? spread_from_guess(problem, job) : spread_from_nothing(problem, job));
    for (int64_t v = 0; v < size && csg_step(job, v); v++) {
        heights[v] = problem->idle[v] ? 1 + problem->surplus[v] : 1;
        odometer[v] *= csg_piece_degree(&problem->piece, v); /* w is what goes along each edge */
    }
    return csg_outcome(job);
}

csg_status csg_divisible_piece(const csg_piece *piece, uint8_t *idle, double tolerance,
                               double *heights, double *odometer, csg_job *job)
{
    int64_t size = csg_piece_size(piece);
    bool has_guess = idle != NULL;
    spreading problem = {.piece = *piece,
                         .load = heights,
                         .tolerance = tolerance,
                         .idle = has_guess ? idle : csg_allocate(size, 1),
                         .potential = odometer,
                         .surplus = csg_allocate(size, sizeof(double))};
    csg_status status = CSG_ERR_MEMORY;
    if (problem.idle != NULL && problem.surplus != NULL) {
        status = spread_mass(&problem, has_guess, heights, odometer, job);
    }
    if (!has_guess) {
        free(problem.idle);
    }
    free(problem.surplus);
    return status;
}
