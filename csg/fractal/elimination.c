/* Poisson's equation: loads go up the tree of cells, and potentials come down. */
#include "elimination.h"

static void add_own_edges(const csg_stage *stage, double *network)
{
    for (int k = 0; k < stage->edge_count; k++) {
        network[csg_pair_entry(stage->edges[2 * k], stage->edges[2 * k + 1])]++;
    }
}

static void add_child_network(const csg_stage *stage, int c, const double *child, double *network)
{
    const int16_t *names = stage->glue + c * stage->corners;
    for (int a = 0; a < stage->corners; a++) {
        for (int b = 0; b <= a; b++) {
            network[csg_pair_entry(names[a], names[b])] += *child++;
        }
    }
}

/* False if nothing joins the node to the ground or to an earlier one. */
static bool eliminate_node(double *network, int node, bool is_sink)
{
    double *row = network + csg_triangle(node), total = 0;
    for (int j = 0; j <= node; j++) {
        total += row[j];
    }
    for (int j = node - 1; j >= 0; j--) {
        double *other = network + csg_triangle(j), share = is_sink || !total ? 0 : row[j] / total;
        for (int i = 0; i < j && share != 0; i++) {
            other[i] += share * row[i];
        }
        other[j] += is_sink ? row[j] : share * row[node];
        row[j] = share;
    }
    row[node] = is_sink || !total ? 0 : 1 / total;
    return is_sink || total > 0;
}

void csg_eliminate_alike(csg_stage *stage)
{
    for (int closed = 0; closed < 2; closed++) {
        double *network = closed ? stage->closed : stage->open;
        add_own_edges(stage, network);
        for (int c = 0; c < stage->children; c++) {
            add_child_network(stage, c, closed ? stage->below->closed : stage->below->open,
                              network);
        }
        for (int node = stage->nodes - 1; node >= stage->fixed; node--) {
            eliminate_node(network, node, closed);
        }
    }
}

typedef struct {
    const uint8_t *sink;
    double *values;
    double *local;          /* by node */
    double *networks;       /* by level, the one being assembled */
    int64_t width;          /* of each of those */
    double *kept;           /* the eliminated networks of cells with some sinks, as a stack */
    int64_t used, capacity; /* of the stack */
    csg_status status;
    csg_job *job;
} load_carrier;

CSG_INLINE void pass_loads_up(const load_carrier *run, const csg_part *cell, const double *network)
{
    const csg_stage *stage = cell->stage;
    double *restrict load = run->local;
    for (int node = 0; node < stage->nodes; node++) {
        load[node] = run->values[csg_node_vertex(cell, node)];
    }
    for (int node = stage->nodes - 1; node >= stage->fixed; node--) {
        const double *row = network + csg_triangle(node), own = load[node];
        for (int j = 0; j < node; j++) {
            load[j] += row[j] * own;
        }
    }
    for (int node = 0; node < stage->nodes; node++) {
        run->values[csg_node_vertex(cell, node)] = load[node];
    }
}

CSG_INLINE void find_potentials(const load_carrier *run, const csg_part *cell,
                                const double *network)
{
    const csg_stage *stage = cell->stage;
    double *restrict potential = run->local;
    for (int node = 0; node < stage->fixed; node++) {
        potential[node] = run->values[cell->corner[node]];
    }
    for (int node = stage->fixed; node < stage->nodes; node++) {
        const double *row = network + csg_triangle(node);
        double *value = &run->values[csg_node_vertex(cell, node)], sum = row[node] * *value;
        for (int j = 0; j < node; j++) {
            sum += row[j] * potential[j];
        }
        *value = potential[node] = sum;
    }
}

static void ascend_open(const load_carrier *run, const csg_part *cell)
{
    csg_part child;
    for (int c = 0; c < cell->stage->children && csg_spend(run->job, cell->stage->nodes); c++) {
        csg_child_part(cell, c, &child);
        ascend_open(run, &child);
    }
    pass_loads_up(run, cell, cell->stage->open);
}

static void descend_open(const load_carrier *run, const csg_part *cell)
{
    find_potentials(run, cell, cell->stage->open);
    csg_part child;
    for (int c = 0; c < cell->stage->children && csg_spend(run->job, cell->stage->nodes); c++) {
        csg_child_part(cell, c, &child);
        descend_open(run, &child);
    }
}

/* The network that a cell shares with the others of its level, or NULL if it needs its own. */
static const double *shared_network(const uint8_t *sink, const csg_part *cell)
{
    const csg_stage *stage = cell->stage;
    bool is_closed = stage->interior > 0 && sink[cell->first];
    if (stage->fixed == 0 || memchr(sink + cell->first, !is_closed, (size_t)stage->interior)) {
        return NULL;
    }
    return is_closed ? stage->closed : stage->open;
}

static void keep_network(load_carrier *run, const double *network, int length)
{
    if (run->used + length > run->capacity) {
        int64_t capacity = 2 * (run->used + length);
        double *larger = realloc(run->kept, (size_t)capacity * sizeof *larger);
        if (larger == NULL) {
            run->status = CSG_ERR_MEMORY;
            return;
        }
        run->kept = larger, run->capacity = capacity;
    }
    memcpy(run->kept + run->used, network, (size_t)length * sizeof *network);
    run->used += length;
}

static const double *ascend_part(load_carrier *run, const csg_part *cell)
{
    const csg_stage *stage = cell->stage;
    const double *shared = shared_network(run->sink, cell);
    if (shared != NULL) {
        if (shared == stage->open) {
            ascend_open(run, cell);
        }
        return shared;
    }
    int length = csg_triangle(stage->nodes);
    double *network = memset(run->networks + stage->level * run->width, 0, length * sizeof(double));
    add_own_edges(stage, network);
    for (int c = 0; c < stage->children && run->status == CSG_OK && csg_spend(run->job, length);
         c++) {
        csg_part child;
        csg_child_part(cell, c, &child);
        add_child_network(stage, c, ascend_part(run, &child), network);
    }
    run->status = run->status == CSG_OK ? csg_outcome(run->job) : run->status;
    for (int node = stage->nodes - 1; node >= stage->fixed && run->status == CSG_OK; node--) {
        if (!eliminate_node(network, node, run->sink[csg_node_vertex(cell, node)])) {
            run->status = CSG_ERR_ENDLESS;
        }
    }
    if (run->status == CSG_OK) {
        pass_loads_up(run, cell, network);
        keep_network(run, network, length);
    }
    return network;
}

static void descend_part(load_carrier *run, const csg_part *cell)
{
    const csg_stage *stage = cell->stage;
    const double *shared = shared_network(run->sink, cell);
    if (shared == stage->open) {
        descend_open(run, cell);
    } else if (shared == stage->closed) {
        memset(run->values + cell->first, 0, (size_t)stage->interior * sizeof *run->values);
    } else {
        run->used -= csg_triangle(stage->nodes);
        find_potentials(run, cell, run->kept + run->used);
        for (int c = stage->children - 1; c >= 0 && csg_spend(run->job, stage->nodes); c--) {
            csg_part child;
            csg_child_part(cell, c, &child);
            descend_part(run, &child);
        }
    }
}

static int most_nodes(const csg_shape *shape)
{
    return shape->corners + (shape->inner > shape->interior[0] ? shape->inner : shape->interior[0]);
}

csg_status csg_fractal_poisson(const csg_piece *piece, double *values, csg_job *job)
{
    int64_t width = csg_triangle(most_nodes(piece->shape));
    double *scratch = csg_allocate((piece->level + 3) * width, sizeof *scratch);
    if (scratch == NULL) {
        return CSG_ERR_MEMORY;
    }
    load_carrier run = {piece->sink, values, scratch, scratch + width, width, .job = job};
    csg_part top = csg_top_part(piece);
    ascend_part(&run, &top);
    if (run.status == CSG_OK) {
        descend_part(&run, &top);
    }
    free(scratch);
    free(run.kept);
    return run.status == CSG_OK ? csg_outcome(job) : run.status;
}

bool csg_find_shares(const csg_shape *shape, double *shares)
{
    csg_piece piece = {shape, 1, NULL, false};
    csg_part top = csg_top_part(&piece), cell;
    csg_child_part(&top, 0, &cell);
    int64_t size = csg_piece_size(&piece);
    double *values = csg_allocate(size + most_nodes(shape), sizeof *values);
    if (values == NULL) {
        return false;
    }
    csg_job job = {0};
    load_carrier run = {NULL, values, values + size, .job = &job};
    for (int b = 0; b < shape->corners; b++) {
        memset(values, 0, (size_t)size * sizeof *values);
        values[cell.corner[b]] = 1;
        descend_open(&run, &cell);
        for (int k = 0; k < shape->interior[1]; k++) {
            shares[k * shape->corners + b] = values[1 + k];
        }
    }
    free(values);
    return true;
}

typedef struct {
    const uint8_t *sink;
    const double *potential;
    double *surplus;
    csg_job *job;
} sink_gatherer;

/* Only a cell that has both sinks and other vertices can add anything. */
static void gather_in_part(const sink_gatherer *run, const csg_part *cell)
{
    const csg_stage *stage = cell->stage;
    const double *shared = shared_network(run->sink, cell);
    int sinks = 0;
    for (int b = 0; b < stage->corners; b++) {
        sinks += run->sink[cell->corner[b]];
    }
    if (shared == (sinks == 0 ? stage->open : stage->closed) && sinks % stage->corners == 0) {
        return;
    }
    for (int k = 0; k < 2 * stage->edge_count; k++) {
        int32_t v = csg_node_vertex(cell, stage->edges[k]);
        if (run->sink[v]) {
            run->surplus[v] += run->potential[csg_node_vertex(cell, stage->edges[k ^ 1])];
        }
    }
    for (int c = 0; c < stage->children && csg_spend(run->job, stage->nodes); c++) {
        csg_part child;
        csg_child_part(cell, c, &child);
        gather_in_part(run, &child);
    }
}

void csg_fractal_gather(const csg_piece *piece, const double *potential, double *surplus,
                        csg_job *job)
{
    csg_part top = csg_top_part(piece);
    gather_in_part(&(sink_gatherer){piece->sink, potential, surplus, job}, &top);
}

typedef struct {
    const uint64_t *odometer;
    uint64_t *chips;
} edge_flows;

static void flow_along_edges(void *data, const csg_part *cell)
{
    const edge_flows run = *(edge_flows *)data;
    const csg_stage *stage = cell->stage;
    for (int k = 0; k < stage->edge_count; k++) {
        int32_t v = csg_node_vertex(cell, stage->edges[2 * k]);
        int32_t w = csg_node_vertex(cell, stage->edges[2 * k + 1]);
        uint64_t flow = run.odometer[v] - run.odometer[w];
        run.chips[v] -= flow, run.chips[w] += flow;
    }
}

csg_status csg_fractal_topple(const csg_piece *piece, const int64_t *odometer, int64_t *heights,
                              csg_job *job)
{
    csg_part top = csg_top_part(piece);
    edge_flows flows = {(const uint64_t *)odometer, (uint64_t *)heights};
    csg_visit_edges(&top, flow_along_edges, &flows, job);
    return csg_outcome(job);
}
