/* Gaussian elimination along the cell tree. Going up, each cell becomes a network on its corners.
 * Going down, the corners' potentials give the midpoints'. */
#include "poisson.h"

#include "parts.h"

/* Whether a cell's interior has no sinks, only sinks, or both. Only the last needs a matrix. */
enum { FREE = 1, GROUNDED = 2, MIXED = FREE | GROUNDED };

enum { REPORTING_LEVEL = 8 }; /* each cell of this level moves the progress on, in both passes */

enum { NODES = 6 }; /* a cell's corners, then its midpoints; or the outer vertices */

/* Conductances between nodes and to the sinks. Elimination on these never subtracts. */
typedef struct {
    double link[NODES][NODES], ground[NODES], load[NODES];
} network;

/* An eliminated node's potential is its own term plus these multiples of the earlier nodes'. */
typedef struct {
    double of[NODES - 1];
} node_weights;

/* A cell as its parent sees it. link[c] is opposite corner c.
 * Only a MIXED cell fills `link` and `ground`. */
typedef struct {
    double load[3], link[3], ground[3];
} cell_summary;

/* A part of parts.h, whose own thread has eliminated it. */
typedef struct {
    cell_summary summary;
    int kind;
} reduced_part;

typedef struct {
    const uint8_t *sink;
    double *values;
    uint8_t *kinds; /* of each cell above level 1, at its midpoint 0 */
    node_weights *stack;
    size_t count, capacity;
    bool out_of_memory;
    double resistance[CSG_MAX_LEVEL + 1]; /* of a free cell's edge: (5/3)^level */
    double cell_progress;                 /* what a cell of the reporting level adds */
    int part_level;                       /* where the recursions end, or -1 */
    const reduced_part *next_part;
    csg_job *job;
} eliminator;

static void attach(network *net, const int node[3], const cell_summary *cell, int kind,
                   double resistance)
{
    for (int c = 0; c < 3; c++) {
        int a = node[(c + 1) % 3], b = node[(c + 2) % 3];
        double link = kind == MIXED ? cell->link[c] : kind == FREE ? 1 / resistance : 0;
        net->link[a][b] = net->link[b][a] = link;
        net->ground[node[c]] += kind == MIXED ? cell->ground[c] : kind == FREE ? 0 : 2;
        net->load[node[c]] += cell->load[c];
    }
}

/* Remove `node`, the last one left, and turn its load into its own term. False if it floats. */
static bool eliminate(network *net, int node, bool sink, node_weights *weights)
{
    const double *link = net->link[node];
    *weights = (node_weights){{0}};
    if (sink) {
        for (int a = 0; a < node; a++) {
            net->ground[a] += link[a];
        }
        net->load[node] = 0;
        return true;
    }
    double total = net->ground[node];
    for (int a = 0; a < node; a++) {
        total += link[a];
    }
    if (total == 0) {
        return false;
    }
    for (int a = 0; a < node; a++) {
        double weight = weights->of[a] = link[a] / total;
        net->ground[a] += weight * net->ground[node];
        net->load[a] += weight * net->load[node];
        for (int b = 0; b < a; b++) {
            net->link[a][b] += weight * link[b];
        }
    }
    net->load[node] /= total;
    return true;
}

static void substitute(double *potential, int node, const node_weights *weights)
{
    for (int a = 0; a < node; a++) {
        potential[node] += weights->of[a] * potential[a];
    }
}

static bool reserve_weights(eliminator *solver)
{
    if (solver->count == solver->capacity && !solver->out_of_memory) {
        size_t capacity = 2 * solver->capacity + 3 * 32;
        node_weights *stack = realloc(solver->stack, capacity * sizeof *stack);
        solver->out_of_memory = stack == NULL;
        if (stack != NULL) {
            solver->stack = stack;
            solver->capacity = capacity;
        }
    }
    return !solver->out_of_memory;
}

static void reduce_mixed(eliminator *solver, int level, const int32_t mid[3],
                         const cell_summary children[3], const int kinds[3], cell_summary *cell)
{
    static const int nodes[3][3] = {{0, 5, 4}, {5, 1, 3}, {4, 3, 2}};
    network net = {0};
    for (int c = 0; c < 3; c++) {
        attach(&net, nodes[c], &children[c], kinds[c], solver->resistance[level - 1]);
        net.load[3 + c] += solver->values[mid[c]];
    }
    if (reserve_weights(solver)) {
        for (int c = 2; c >= 0; c--) {
            eliminate(&net, 3 + c, solver->sink[mid[c]], &solver->stack[solver->count++]);
            solver->values[mid[c]] = net.load[3 + c];
        }
    }
    *cell = (cell_summary){{net.load[0], net.load[1], net.load[2]},
                           {net.link[2][1], net.link[2][0], net.link[1][0]},
                           {net.ground[0], net.ground[1], net.ground[2]}};
}

CSG_INLINE int midpoints_kind(const uint8_t *sink, const int32_t mid[3])
{
    return (1 << sink[mid[0]]) | (1 << sink[mid[1]]) | (1 << sink[mid[2]]);
}

/* Eliminate the midpoints of a cell of this kind, whose children are summarized. */
CSG_INLINE void reduce_midpoints(eliminator *solver, int level, int kind, const int32_t mid[3],
                                 const cell_summary children[3], const int kinds[3],
                                 cell_summary *cell)
{
    if (kind == MIXED) {
        reduce_mixed(solver, level, mid, children, kinds, cell);
        return;
    }
    double load[3] = {0};
    for (int c = 0; c < 3; c++) {
        int a = (c + 1) % 3, b = (c + 2) % 3;
        if (kind == FREE) {
            load[c] = solver->values[mid[c]] + (children[a].load[b] + children[b].load[a]);
        }
        solver->values[mid[c]] = load[c];
    }
    for (int c = 0; c < 3; c++) {
        cell->load[c] = children[c].load[c] + csg_harmonic_share(load, c);
    }
}

CSG_INLINE int reduce_leaf(eliminator *solver, int32_t first, int stride, cell_summary *cell)
{
    static const cell_summary units[3] = {0};
    static const int kinds[3] = {FREE, FREE, FREE};
    int32_t mid[3] = {first + 2 * stride, first + stride, first};
    int kind = midpoints_kind(solver->sink, mid);
    reduce_midpoints(solver, 1, kind, mid, units, kinds, cell);
    return kind;
}

static void report_cell(const eliminator *solver, const csg_cell *cell)
{
    if (cell->level == REPORTING_LEVEL) {
        solver->job->fraction += solver->cell_progress;
    }
}

static int reduce_cell(eliminator *solver, const csg_cell *cell, cell_summary *summary)
{
    if (cell->level == 0 || !csg_enter(solver->job, cell->level)) {
        *summary = (cell_summary){0};
        return FREE;
    }
    if (cell->level == solver->part_level) {
        *summary = solver->next_part->summary;
        return solver->next_part++->kind;
    }
    if (cell->level == 1) {
        return reduce_leaf(solver, cell->first, cell->stride, summary);
    }
    cell_summary children[3];
    int kinds[3];
    int32_t mid[3];
    for (int c = 0; c < 3; c++) {
        csg_cell child = csg_child(cell, c);
        kinds[c] = child.level == 1 ? reduce_leaf(solver, child.first, child.stride, &children[c])
                                    : reduce_cell(solver, &child, &children[c]);
        mid[c] = csg_midpoint(cell, c);
    }
    int kind = kinds[0] | kinds[1] | kinds[2] | midpoints_kind(solver->sink, mid);
    solver->kinds[mid[0]] = (uint8_t)kind;
    reduce_midpoints(solver, cell->level, kind, mid, children, kinds, summary);
    report_cell(solver, cell);
    return kind;
}

/* Find the midpoints' potentials from the corners'. False if the interior is all sinks. */
CSG_INLINE bool fill_midpoints(eliminator *solver, const csg_cell *cell)
{
    double *values = solver->values, potential[NODES];
    int32_t mid[3];
    for (int c = 0; c < 3; c++) {
        mid[c] = csg_midpoint(cell, c);
        potential[c] = values[cell->corner[c]];
        potential[3 + c] = values[mid[c]];
    }
    int kind = cell->level == 1 ? midpoints_kind(solver->sink, mid) : solver->kinds[mid[0]];
    if (kind == MIXED) {
        for (int c = 0; c < 3; c++) {
            substitute(potential, 3 + c, &solver->stack[--solver->count]);
            values[mid[c]] = potential[3 + c];
        }
    } else if (kind == FREE) {
        /* With the corners at 0, the midpoints' matrix 5I - J has the inverse (2I + J) / 10. */
        const double *load = potential + 3, total = load[0] + load[1] + load[2];
        for (int c = 0; c < 3; c++) {
            values[mid[c]] = csg_harmonic_share(potential, c) +
                             solver->resistance[cell->level - 1] * (0.1 * total + 0.2 * load[c]);
        }
    }
    return kind != GROUNDED;
}

/* The reverse of reduce_cell's order, so that the weights come off their stack. */
static void fill_cell(eliminator *solver, const csg_cell *cell)
{
    if (cell->level == 0 || cell->level == solver->part_level || csg_is_cancelled(solver->job) ||
        !csg_enter(solver->job, cell->level) || !fill_midpoints(solver, cell)) {
        return;
    }
    for (int c = 2; c >= 0; c--) {
        csg_cell child = csg_child(cell, c);
        if (child.level == 1) {
            fill_midpoints(solver, &child);
        } else {
            fill_cell(solver, &child);
        }
    }
    report_cell(solver, cell);
}

static csg_status solve_outer(const csg_board *board, network *net, double *values)
{
    int count = csg_outer_count(board->gasket);
    node_weights weights[CSG_MAX_OUTER];
    for (int number = count - 1; number >= 0; number--) {
        int32_t v = csg_outer_vertex(board->gasket, number);
        net->load[number] += values[v];
        net->ground[number] += csg_leak(board, number);
        if (!eliminate(net, number, board->sink[v], &weights[number])) {
            return CSG_ERR_ENDLESS;
        }
    }
    for (int number = 0; number < count; number++) {
        substitute(net->load, number, &weights[number]);
        values[csg_outer_vertex(board->gasket, number)] = net->load[number];
    }
    return CSG_OK;
}

/* The whole solve, but for the parts. */
static csg_status solve_above_parts(const csg_board *board, eliminator *solver)
{
    const csg_gasket gasket = board->gasket;
    network outer = {0};
    for (int side = 0; side < gasket.sides; side++) {
        csg_cell root = csg_root(gasket, side);
        cell_summary summary;
        int kind = reduce_cell(solver, &root, &summary);
        int nodes[3] = {0, csg_outer_number(side, 1), csg_outer_number(side, 2)};
        attach(&outer, nodes, &summary, kind, solver->resistance[gasket.level]);
    }
    CSG_TRY(solver->out_of_memory ? CSG_ERR_MEMORY : csg_outcome(solver->job));
    CSG_TRY(solve_outer(board, &outer, solver->values));
    for (int side = gasket.sides - 1; side >= 0; side--) {
        csg_cell root = csg_root(gasket, side);
        fill_cell(solver, &root);
    }
    return csg_outcome(solver->job);
}

typedef struct {
    csg_parts parts;
    eliminator solvers[CSG_MOST_PARTS]; /* each with a stack of its own */
    reduced_part reduced[CSG_MOST_PARTS];
    double first_fraction, part_progress; /* of the job, in the present pass */
} shared_elimination;

/* The next two are each a csg_task. They work on a copy, since neighbours share a cache line. */

static void reduce_own_part(void *data, int index, csg_job *job)
{
    shared_elimination *run = data;
    eliminator solver = run->solvers[index];
    reduced_part *reduced = &run->reduced[index];
    solver.job = job;
    job->fraction = run->first_fraction + index * run->part_progress;
    reduced->kind = reduce_cell(&solver, &run->parts.cells[index], &reduced->summary);
    run->solvers[index] = solver;
}

static void fill_own_part(void *data, int index, csg_job *job)
{
    const shared_elimination *run = data;
    eliminator solver = run->solvers[index];
    solver.job = job;
    job->fraction = run->first_fraction + index * run->part_progress;
    fill_cell(&solver, &run->parts.cells[index]);
}

static csg_status solve_in_parts(const csg_board *board, eliminator *top, shared_elimination *run,
                                 double progress)
{
    csg_job *job = top->job;
    const int count = run->parts.count;
    for (int k = 0; k < count; k++) {
        run->solvers[k] = *top;
        run->solvers[k].cell_progress = 0;
    }
    run->part_progress = count == 0 ? 0 : progress / 2 / count;
    run->first_fraction = job->fraction;
    CSG_TRY(csg_share(reduce_own_part, run, count, job));
    for (int k = 0; k < count; k++) {
        top->out_of_memory |= run->solvers[k].out_of_memory;
    }
    top->part_level = run->parts.level;
    top->next_part = run->reduced;
    CSG_TRY(solve_above_parts(board, top));
    run->first_fraction += progress / 2;
    return csg_share(fill_own_part, run, count, job);
}

csg_status csg_poisson(const csg_board *board, double *values, double progress, csg_job *job)
{
    csg_gasket gasket = board->gasket;
    if (!csg_fits_arrays(gasket)) {
        return CSG_ERR_ARGUMENT;
    }
    eliminator solver = {.sink = board->sink, .values = values, .part_level = -1, .job = job};
    solver.kinds = csg_allocate(csg_gasket_size(gasket), sizeof *solver.kinds);
    if (solver.kinds == NULL) {
        return CSG_ERR_MEMORY;
    }
    double cell_share = (double)csg_powers_of_3[REPORTING_LEVEL] /
                        ((double)gasket.sides * (double)csg_powers_of_3[gasket.level]);
    solver.cell_progress = progress / 2 * cell_share;
    double power_of_5 = 1;
    for (int level = 0; level <= gasket.level; level++, power_of_5 *= 5) {
        solver.resistance[level] = power_of_5 / (double)csg_powers_of_3[level];
    }
    shared_elimination run;
    csg_list_parts(gasket, &run.parts, job);
    csg_status status = solve_in_parts(board, &solver, &run, progress);
    for (int k = 0; k < run.parts.count; k++) {
        free(run.solvers[k].stack);
    }
    free(solver.stack);
    free(solver.kinds);
    return status;
}
