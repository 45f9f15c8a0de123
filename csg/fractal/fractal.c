/* Turning a rule into a shape, level by level. */
#include "fractal.h"

#include "elimination.h"
#include "flows.h"

/* Free this block, which may be NULL, when the fractal closes. */
static void *keep_block(csg_fractal *fractal, void *block)
{
    CSG_ASSERT(fractal->block_count < CSG_FRACTAL_BLOCKS);
    fractal->blocks[fractal->block_count++] = block;
    return block;
}

/* Where level 0 has no interior, a cell of level 1 takes over its children's edges, and has no
 * children in its wiring. */
static csg_status take_over_edges(csg_fractal *fractal, const csg_rule *rule, csg_wiring *wiring)
{
    wiring->children = 0;
    wiring->edge_count += rule->children * rule->base_count;
    int16_t *end = keep_block(fractal, csg_allocate(2 * wiring->edge_count, sizeof *end));
    if (end == NULL) {
        return CSG_ERR_MEMORY;
    }
    wiring->edges = end;
    for (int k = 0; k < 2 * rule->edge_count; k++) {
        *end++ = rule->edges[k];
    }
    for (int c = 0; c < rule->children; c++) {
        for (int k = 0; k < 2 * rule->base_count; k++) {
            *end++ = rule->glue[c * rule->corners + rule->base[k]];
        }
    }
    return CSG_OK;
}

static csg_status wire_level(csg_fractal *fractal, const csg_rule *rule, int level)
{
    csg_shape *shape = &fractal->shape;
    csg_wiring *wiring = &fractal->wirings[level];
    *wiring = (csg_wiring){.corners = rule->corners, .child_corners = rule->corners};
    if (level == 0) {
        wiring->nodes = rule->corners + rule->base_inner;
        wiring->edge_count = rule->base_count;
        wiring->edges = rule->base;
        shape->interior[level] = rule->base_inner;
    } else {
        wiring->nodes = rule->corners + rule->inner;
        wiring->children = rule->children;
        wiring->glue = rule->glue;
        wiring->edge_count = rule->edge_count;
        wiring->edges = rule->edges;
        shape->interior[level] = rule->inner + rule->children * shape->interior[level - 1];
    }
    if (level == 1 && rule->base_inner == 0) {
        CSG_TRY(take_over_edges(fractal, rule, wiring));
    }
    shape->wiring[level] = wiring;
    void *links = csg_link_wiring(wiring, level == 0 ? NULL : wiring - 1);
    return keep_block(fractal, links) == NULL ? CSG_ERR_MEMORY : CSG_OK;
}

static csg_status prepare_networks(csg_fractal *fractal, int level)
{
    const csg_wiring *wiring = &fractal->wirings[level];
    csg_networks *networks = &fractal->networks[level];
    const int length = csg_triangle(wiring->nodes);
    networks->open = keep_block(fractal, csg_allocate(2 * length, sizeof(double)));
    if (networks->open == NULL) {
        return CSG_ERR_MEMORY;
    }
    networks->closed = networks->open + length;
    csg_fill_networks(wiring, level == 0 ? NULL : networks - 1, networks);
    return CSG_OK;
}

/* A child's interior has the numbers of the piece one level down. The nodes get their own. */
static csg_status tabulate_vertices(csg_fractal *fractal, int level)
{
    csg_shape *shape = &fractal->shape;
    const csg_piece piece = {shape, level, NULL, false};
    uint16_t *degree = keep_block(fractal, csg_allocate(csg_piece_size(&piece), sizeof *degree));
    uint8_t *sharing = keep_block(fractal, csg_allocate(csg_piece_size(&piece), sizeof *sharing));
    if (degree == NULL || sharing == NULL) {
        return CSG_ERR_MEMORY;
    }
    const csg_cell cell = csg_side_cell(&piece, 0);
    for (int c = 0; c < shape->children && level > 0; c++) {
        const csg_vertex_table *below = &shape->vertices[level - 1];
        const size_t count = (size_t)shape->interior[level - 1];
        csg_cell child;
        csg_child_cell(shape, &cell, c, &child);
        memcpy(degree + child.first, below->degree + 1, count * sizeof *degree);
        memcpy(sharing + child.first, below->sharing + 1, count * sizeof *sharing);
        for (int b = 0; b < shape->corners; b++) {
            sharing[child.corner[b]]++;
        }
    }
    for (int node = 0; node < shape->wiring[level]->nodes; node++) {
        int32_t v = csg_node_vertex(shape, &cell, node);
        degree[v] = (uint16_t)shape->wiring[level]->degree[node];
        if (level == 0) {
            sharing[v] = 1;
        }
    }
    shape->vertices[level] = (csg_vertex_table){degree, sharing};
    return CSG_OK;
}

static double total_conductance(const csg_fractal *fractal, int level)
{
    double total = 0;
    for (int k = 0; k < csg_triangle(fractal->shape.corners); k++) {
        total += fractal->networks[level].open[k];
    }
    return total;
}

/* Set what the guesses take as typical. */
static csg_status describe_shape(csg_fractal *fractal)
{
    csg_shape *shape = &fractal->shape;
    int64_t ends = 0;
    for (int32_t v = 1; v <= shape->interior[1]; v++) {
        ends += shape->vertices[1].degree[v];
    }
    shape->usual_degree = shape->interior[1] == 0 ? 1 : (int)(ends / shape->interior[1]);
    shape->usual_sharing = 1;
    shape->time_scale = shape->children * total_conductance(fractal, fractal->level - 1) /
                        total_conductance(fractal, fractal->level);
    double *shares = csg_allocate(shape->interior[1] * shape->corners, sizeof *shares);
    shape->shares = keep_block(fractal, shares);
    return shares != NULL && csg_find_shares(shape, shares) ? CSG_OK : CSG_ERR_MEMORY;
}

static csg_status fractal_poisson(const csg_piece *piece, double *values, csg_job *job)
{
    return csg_fractal_poisson(piece, values, 0, job);
}

csg_status csg_fractal_open(csg_fractal *fractal, const csg_rule *rule, int level)
{
    static const csg_methods methods = {fractal_poisson, csg_fractal_gather, csg_fractal_topple,
                                        NULL};
    if (level < 1 || level >= CSG_MAX_DEPTH) {
        return CSG_ERR_ARGUMENT;
    }
    fractal->level = level;
    fractal->shape = (csg_shape){.methods = &methods,
                                 .networks = fractal->networks,
                                 .corners = rule->corners,
                                 .children = rule->children,
                                 .inner = rule->inner,
                                 .glue = rule->glue,
                                 .sides = 1};
    for (int k = 0; k <= level; k++) {
        CSG_TRY(wire_level(fractal, rule, k));
        CSG_TRY(prepare_networks(fractal, k));
        CSG_TRY(tabulate_vertices(fractal, k));
    }
    return describe_shape(fractal);
}

void csg_fractal_close(csg_fractal *fractal)
{
    while (fractal->block_count > 0) {
        free(fractal->blocks[--fractal->block_count]);
    }
}
