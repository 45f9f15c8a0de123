/* The Laplacian of a rule's piece, applied cell by cell. */
#include "flows.h"

#include "networks.h"

typedef struct {
    const csg_piece *piece;
    const double *potential;
    double *surplus;
    csg_job *job;
} sink_gatherer;

/* Whether a cell, with its corners, has both sinks and other vertices. */
static bool is_mixed_cell(const csg_piece *piece, const csg_cell *cell)
{
    const bool is_sink = piece->sink[cell->corner[0]];
    for (int b = 1; b < piece->shape->corners; b++) {
        if (piece->sink[cell->corner[b]] != is_sink) {
            return true;
        }
    }
    const csg_networks *networks = csg_networks_of(piece->shape, cell->level);
    return csg_shared_network(piece, cell) != (is_sink ? networks->closed : networks->open);
}

static void gather_in_cell(const sink_gatherer *run, const csg_cell *cell)
{
    const csg_shape *shape = run->piece->shape;
    const csg_wiring *wiring = shape->wiring[cell->level];
    if (!is_mixed_cell(run->piece, cell)) {
        return;
    }
    for (int k = 0; k < 2 * wiring->edge_count; k++) {
        int32_t v = csg_node_vertex(shape, cell, wiring->edges[k]);
        if (run->piece->sink[v]) {
            run->surplus[v] += run->potential[csg_node_vertex(shape, cell, wiring->edges[k ^ 1])];
        }
    }
    for (int c = 0; c < wiring->children && csg_spend(run->job, wiring->nodes); c++) {
        csg_cell child;
        csg_child_cell(shape, cell, c, &child);
        gather_in_cell(run, &child);
    }
}

void csg_fractal_gather(const csg_piece *piece, const double *potential, double *surplus,
                        csg_job *job)
{
    const csg_cell whole = csg_side_cell(piece, 0);
    gather_in_cell(&(sink_gatherer){piece, potential, surplus, job}, &whole);
}

/* Unsigned, so that the arithmetic wraps. */
typedef struct {
    const csg_shape *shape;
    const uint64_t *odometer;
    uint64_t *chips;
} edge_flows;

static void flow_along_edges(void *data, const csg_cell *cell)
{
    const edge_flows run = *(edge_flows *)data;
    const csg_wiring *wiring = run.shape->wiring[cell->level];
    int32_t vertex[CSG_MAX_NODES];
    for (int node = 0; node < wiring->nodes; node++) {
        vertex[node] = csg_node_vertex(run.shape, cell, node);
    }
    for (int k = 0; k < wiring->edge_count; k++) {
        int32_t v = vertex[wiring->edges[2 * k]], w = vertex[wiring->edges[2 * k + 1]];
        uint64_t flow = run.odometer[v] - run.odometer[w];
        run.chips[v] -= flow;
        run.chips[w] += flow;
    }
}

csg_status csg_fractal_topple(const csg_piece *piece, const int64_t *odometer, int64_t *heights,
                              csg_job *job)
{
    const csg_cell whole = csg_side_cell(piece, 0);
    edge_flows flows = {piece->shape, (const uint64_t *)odometer, (uint64_t *)heights};
    csg_visit_edges(piece->shape, &whole, flow_along_edges, &flows, job);
    return csg_outcome(job);
}
