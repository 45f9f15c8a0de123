/* Loads go up the tree of cells, to the outer corners. Potentials then come down. */
#include "elimination.h"

#include "networks.h"

typedef struct {
    csg_piece piece;
    double *values; /* by vertex: loads on the way up, and potentials on the way down */
    csg_job *job;

    /* Only a cell with both sinks and other vertices needs a network of its own. */
    double *assembled; /* by level: the one that is being assembled */
    int width;         /* of each of those */
    double *kept;      /* a stack of the eliminated ones, for the way down */
    int64_t used, capacity;

    /* Each cell of this level adds so much to the job's fraction, in both passes. */
    int reporting_level;
    double cell_progress;
} poisson_solve;

/* Each node from `first` on passes its load to the earlier ones. */
CSG_INLINE void pass_loads_back(const double *network, int first, int nodes, double *restrict load)
{
    for (int node = nodes - 1; node >= first; node--) {
        const double *row = network + csg_triangle(node), own = load[node];
        for (int j = 0; j < node; j++) {
            load[j] += row[j] * own;
        }
    }
}

/* The nodes before `first` hold their potentials. Replace the loads of the others by theirs. */
CSG_INLINE void fill_potentials(const double *network, int first, int nodes,
                                double *restrict values)
{
    for (int node = first; node < nodes; node++) {
        const double *row = network + csg_triangle(node);
        double potential = row[node] * values[node];
        for (int j = 0; j < node; j++) {
            potential += row[j] * values[j];
        }
        values[node] = potential;
    }
}

CSG_INLINE void report_carried(const poisson_solve *solve, const csg_cell *cell)
{
    if (cell->level == solve->reporting_level) {
        solve->job->fraction += solve->cell_progress;
    }
}

CSG_INLINE void carry_up(const poisson_solve *solve, const csg_cell *cell, const double *network)
{
    const csg_shape *shape = solve->piece.shape;
    const int corners = shape->corners, nodes = shape->wiring[cell->level]->nodes;
    double *inner = solve->values + csg_inner_vertex(shape, cell, 0);
    double load[CSG_MAX_NODES];
    for (int node = 0; node < nodes; node++) {
        load[node] = node < corners ? solve->values[cell->corner[node]] : inner[node - corners];
    }
    pass_loads_back(network, corners, nodes, load);
    for (int node = 0; node < nodes; node++) {
        *(node < corners ? &solve->values[cell->corner[node]] : &inner[node - corners]) =
            load[node];
    }
    report_carried(solve, cell);
}

CSG_INLINE void carry_down(const poisson_solve *solve, const csg_cell *cell, const double *network)
{
    const csg_shape *shape = solve->piece.shape;
    const int corners = shape->corners, nodes = shape->wiring[cell->level]->nodes;
    double *inner = solve->values + csg_inner_vertex(shape, cell, 0);
    double values[CSG_MAX_NODES];
    for (int node = 0; node < nodes; node++) {
        values[node] = node < corners ? solve->values[cell->corner[node]] : inner[node - corners];
    }
    fill_potentials(network, corners, nodes, values);
    for (int node = corners; node < nodes; node++) {
        inner[node - corners] = values[node];
    }
    report_carried(solve, cell);
}

/* The next two are for a cell with no sink inside. */

static void ascend_open(const poisson_solve *solve, const csg_cell *cell)
{
    const csg_shape *shape = solve->piece.shape;
    const csg_wiring *wiring = shape->wiring[cell->level];
    for (int c = 0; c < wiring->children && csg_spend(solve->job, wiring->nodes); c++) {
        csg_cell child;
        csg_child_cell(shape, cell, c, &child);
        ascend_open(solve, &child);
    }
    carry_up(solve, cell, csg_networks_of(shape, cell->level)->open);
}

static void descend_open(const poisson_solve *solve, const csg_cell *cell)
{
    const csg_shape *shape = solve->piece.shape;
    const csg_wiring *wiring = shape->wiring[cell->level];
    carry_down(solve, cell, csg_networks_of(shape, cell->level)->open);
    for (int c = 0; c < wiring->children && csg_spend(solve->job, wiring->nodes); c++) {
        csg_cell child;
        csg_child_cell(shape, cell, c, &child);
        descend_open(solve, &child);
    }
}

static csg_status keep_network(poisson_solve *solve, const double *network, int length)
{
    if (solve->used + length > solve->capacity) {
        int64_t capacity = 2 * (solve->used + length);
        double *larger = realloc(solve->kept, (size_t)capacity * sizeof *larger);
        if (larger == NULL) {
            return CSG_ERR_MEMORY;
        }
        solve->kept = larger;
        solve->capacity = capacity;
    }
    memcpy(solve->kept + solve->used, network, (size_t)length * sizeof *network);
    solve->used += length;
    return CSG_OK;
}

/* Carry a cell's loads to its corners. `found` gets its eliminated network. */
static csg_status ascend_cell(poisson_solve *solve, const csg_cell *cell, const double **found)
{
    const csg_shape *shape = solve->piece.shape;
    const csg_wiring *wiring = shape->wiring[cell->level];
    *found = csg_shared_network(&solve->piece, cell);
    if (*found == csg_networks_of(shape, cell->level)->open) {
        ascend_open(solve, cell);
    }
    if (*found != NULL) {
        return csg_outcome(solve->job);
    }
    const int length = csg_triangle(wiring->nodes);
    double *network = solve->assembled + cell->level * solve->width;
    memset(network, 0, (size_t)length * sizeof *network);
    csg_add_plain_edges(wiring, network);
    csg_spend(solve->job, length * (1 + wiring->children));
    for (int c = 0; c < wiring->children; c++) {
        csg_cell child;
        const double *child_network;
        csg_child_cell(shape, cell, c, &child);
        CSG_TRY(ascend_cell(solve, &child, &child_network));
        csg_add_child_network(wiring, c, child_network, network);
    }
    for (int node = wiring->nodes - 1; node >= wiring->corners; node--) {
        csg_eliminate_node(network, node, solve->piece.sink[csg_node_vertex(shape, cell, node)]);
    }
    carry_up(solve, cell, network);
    *found = network;
    CSG_TRY(keep_network(solve, network, length));
    return csg_outcome(solve->job);
}

/* The children go last to first, since their networks come off a stack. */
static void descend_cell(poisson_solve *solve, const csg_cell *cell)
{
    const csg_shape *shape = solve->piece.shape;
    const csg_wiring *wiring = shape->wiring[cell->level];
    const double *shared = csg_shared_network(&solve->piece, cell);
    if (shared == csg_networks_of(shape, cell->level)->open) {
        descend_open(solve, cell);
    } else if (shared != NULL) {
        memset(solve->values + cell->first, 0, shape->interior[cell->level] * sizeof(double));
    } else {
        solve->used -= csg_triangle(wiring->nodes);
        carry_down(solve, cell, solve->kept + solve->used);
        for (int c = wiring->children - 1; c >= 0 && csg_spend(solve->job, wiring->nodes); c--) {
            csg_cell child;
            csg_child_cell(shape, cell, c, &child);
            descend_cell(solve, &child);
        }
    }
}

/* The whole piece is now a network on its outer corners, which hold all the load. */
static csg_status solve_outer_corners(const poisson_solve *solve, const csg_cell *whole,
                                      const double *whole_network)
{
    const int corners = solve->piece.shape->corners;
    double network[CSG_MAX_CORNERS * (CSG_MAX_CORNERS + 1) / 2], values[CSG_MAX_CORNERS];
    memcpy(network, whole_network, (size_t)csg_triangle(corners) * sizeof *network);
    for (int b = corners - 1; b >= 0; b--) {
        if (!csg_eliminate_node(network, b, solve->piece.sink[whole->corner[b]])) {
            return CSG_ERR_ENDLESS;
        }
        values[b] = solve->values[whole->corner[b]];
    }
    pass_loads_back(network, 0, corners, values);
    fill_potentials(network, 0, corners, values);
    for (int b = 0; b < corners; b++) {
        solve->values[whole->corner[b]] = values[b];
    }
    return CSG_OK;
}

static csg_status solve_by_elimination(poisson_solve *solve)
{
    const csg_cell whole = csg_side_cell(&solve->piece, 0);
    const double *network;
    CSG_TRY(ascend_cell(solve, &whole, &network));
    CSG_TRY(solve_outer_corners(solve, &whole, network));
    descend_cell(solve, &whole);
    return csg_outcome(solve->job);
}

static void plan_reports(poisson_solve *solve, double progress)
{
    enum { LEAST_REPORTS = 100 }; /* in one pass, if the piece has so many cells */
    double cells = 1;
    solve->reporting_level = solve->piece.level;
    for (; solve->reporting_level > 0 && cells < LEAST_REPORTS; solve->reporting_level--) {
        cells *= solve->piece.shape->wiring[solve->reporting_level]->children;
    }
    solve->cell_progress = progress / (2 * cells);
}

csg_status csg_fractal_poisson(const csg_piece *piece, double *values, double progress,
                               csg_job *job)
{
    const csg_shape *shape = piece->shape;
    CSG_ASSERT(shape->sides == 1 && !piece->leaky);
    int most_inner = shape->inner > shape->interior[0] ? shape->inner : shape->interior[0];
    poisson_solve solve = {*piece, values, job, .width = csg_triangle(shape->corners + most_inner)};
    plan_reports(&solve, progress);
    solve.assembled = csg_allocate((piece->level + 1) * (int64_t)solve.width, sizeof(double));
    csg_status status = solve.assembled == NULL ? CSG_ERR_MEMORY : solve_by_elimination(&solve);
    free(solve.assembled);
    free(solve.kept);
    return status;
}

/* The share of a corner is the potential that is 1 there and 0 at the others. */
bool csg_find_shares(const csg_shape *shape, double *shares)
{
    const csg_piece piece = {shape, 1, NULL, false};
    const csg_cell cell = csg_side_cell(&piece, 0);
    const int64_t size = csg_piece_size(&piece);
    csg_job job = {0};
    poisson_solve solve = {piece, csg_allocate(size, sizeof(double)), .job = &job};
    if (solve.values == NULL) {
        return false;
    }
    for (int b = 0; b < shape->corners; b++) {
        memset(solve.values, 0, (size_t)size * sizeof(double));
        solve.values[cell.corner[b]] = 1;
        descend_open(&solve, &cell);
        for (int k = 0; k < shape->interior[1]; k++) {
            shares[k * shape->corners + b] = solve.values[cell.first + k];
        }
    }
    free(solve.values);
    return true;
}
