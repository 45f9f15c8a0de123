/* The obstacle problem by Poisson solves on a growing domain. */
#include "obstacle.h"

#include "vertex_arrays.h"

/* Add to each idle corner of a unit cell what the other two send it. */
CSG_INLINE void gather_unit(const csg_obstacle *problem, const int32_t corner[3])
{
    for (int c = 0; c < 3; c++) {
        if (problem->idle[corner[c]]) {
            problem->surplus[corner[c]] +=
                problem->potential[corner[(c + 1) % 3]] + problem->potential[corner[(c + 2) % 3]];
        }
    }
}

/* Whether no edge of the cell joins an idle vertex to a busy one. On two sides the test covers the
 * mirror image too, which only makes it cautious. */
static bool is_uniform(const uint8_t *idle, const csg_cell *cell)
{
    const uint8_t *first = idle + cell->first;
    return idle[cell->corner[0]] == *first && idle[cell->corner[1]] == *first &&
           idle[cell->corner[2]] == *first &&
           memchr(first, !*first, (size_t)(cell->stride * csg_interior_size(cell->level))) == NULL;
}

static void gather_cell(const csg_obstacle *problem, const csg_cell *cell, csg_job *job)
{
    if (cell->level == 0) {
        gather_unit(problem, cell->corner);
    } else if (!is_uniform(problem->idle, cell)) {
        for (int c = 0; c < 3 && csg_enter(job, cell->level); c++) {
            csg_cell child = csg_child(cell, c);
            gather_cell(problem, &child, job);
        }
    }
}

/* Find the potential and the surplus as if `idle` were right. */
static csg_status solve_on_domain(const csg_obstacle *problem, csg_job *job)
{
    csg_gasket gasket = problem->board.gasket;
    int64_t size = csg_gasket_size(gasket);
    for (int64_t v = 0; v < size && csg_step(job, v); v++) {
        (problem->idle[v] ? problem->surplus : problem->potential)[v] = problem->load[v];
    }
    csg_board domain = {gasket, problem->idle, problem->board.leaky};
    csg_status status = csg_poisson(&domain, problem->potential, job);
    for (int side = 0; side < gasket.sides && status == CSG_OK; side++) {
        csg_cell root = csg_root(gasket, side);
        gather_cell(problem, &root, job);
        status = csg_outcome(job);
    }
    return status;
}

/* On any domain the solution is at most the true one. So where the first is positive the truth is
 * too, and from then on the domain only grows, by the vertices left with a surplus. */
csg_status csg_obstacle_improve(const csg_obstacle *problem, csg_job *job)
{
    int64_t size = csg_gasket_size(problem->board.gasket);
    const uint8_t *sink = problem->board.sink;
    uint8_t *idle = problem->idle;
    for (int64_t v = 0; v < size; v++) {
        idle[v] |= sink[v];
    }
    for (int solves = 1;; solves++) {
        csg_status status = solve_on_domain(problem, job);
        if (status != CSG_OK || solves == problem->max_solves) {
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

typedef struct {
    const csg_obstacle *fine;
    double *load;
    uint8_t *sink, *idle;
} coarse_problem;

static void coarsen_leaf(void *data, const csg_cell *leaf, const csg_cell *unit)
{
    const coarse_problem *coarse = data;
    const csg_obstacle *fine = coarse->fine;
    double load[3];
    uint8_t sink[3];
    for (int c = 0; c < 3; c++) {
        sink[c] = fine->board.sink[csg_midpoint(leaf, c)];
        load[c] = sink[c] ? 0 : fine->load[csg_midpoint(leaf, c)];
    }
    for (int c = 0; c < 3; c++) {
        int32_t v = unit->corner[c];
        /* Two leaves share most corners. `idle` notes that the corner's own load is in. */
        double own = coarse->idle[v] ? 0 : fine->load[leaf->corner[c]];
        coarse->idle[v] = 1;
        coarse->load[v] += own + csg_harmonic_share(load, c);
        coarse->sink[v] |= fine->board.sink[leaf->corner[c]] | sink[(c + 1) % 3];
    }
}

static void refine_idle(void *data, const csg_cell *leaf, const csg_cell *unit)
{
    const coarse_problem *coarse = data;
    for (int c = 0; c < 3; c++) {
        coarse->fine->idle[leaf->corner[c]] = coarse->idle[unit->corner[c]];
        coarse->fine->idle[csg_midpoint(leaf, c)] =
            coarse->idle[unit->corner[(c + 1) % 3]] & coarse->idle[unit->corner[(c + 2) % 3]];
    }
}

static csg_status guess_from_coarser(const csg_obstacle *problem, csg_job *job)
{
    csg_gasket gasket = problem->board.gasket;
    int64_t size = csg_gasket_size(csg_coarser(gasket));
    coarse_problem coarse = {problem, csg_allocate(size, sizeof(double)), csg_allocate(size, 1),
                             csg_allocate(size, 1)};
    csg_status status = CSG_ERR_MEMORY;
    if (coarse.load != NULL && coarse.sink != NULL && coarse.idle != NULL) {
        status = csg_gasket_pairs(gasket, coarsen_leaf, &coarse, job);
    }
    if (status == CSG_OK) {
        csg_obstacle smaller = *problem; /* it borrows the larger result arrays */
        smaller.board = (csg_board){csg_coarser(gasket), coarse.sink, problem->board.leaky};
        smaller.load = coarse.load;
        smaller.idle = coarse.idle;
        status = csg_obstacle_solve(&smaller, job);
    }
    if (status == CSG_OK) {
        status = csg_gasket_pairs(gasket, refine_idle, &coarse, job);
    }
    free(coarse.load);
    free(coarse.sink);
    free(coarse.idle);
    return status;
}

csg_status csg_obstacle_solve(const csg_obstacle *problem, csg_job *job)
{
    csg_status status = CSG_OK;
    if (problem->board.gasket.level == 0) {
        memset(problem->idle, 1, (size_t)csg_gasket_size(problem->board.gasket));
    } else {
        status = guess_from_coarser(problem, job);
    }
    return status == CSG_OK ? csg_obstacle_improve(problem, job) : status;
}
