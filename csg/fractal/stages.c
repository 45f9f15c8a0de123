/* Turning a rule into stages, and into the shape that the shared methods run on. */
#include "stages.h"

#include "elimination.h"
#include "wave_tree.h"

/* A block that lives as long as the fractal. After a failure, all later ones fail too. */
static void *keep_block(csg_fractal *fractal, int64_t count, size_t size)
{
    int k = fractal->block_count;
    if (k > 0 && fractal->blocks[k - 1] == NULL) {
        return NULL;
    }
    return fractal->blocks[fractal->block_count++] = csg_allocate(count, size);
}

static void link_nodes(csg_stage *stage)
{
    int32_t count = 0;
    for (int node = 0; node < stage->nodes; node++) {
        for (int k = 0; k < stage->children * stage->corners; k++) {
            if (stage->glue[k] == node) {
                int b = k % stage->corners;
                stage->links[count++] = (csg_link){(int16_t)(k / stage->corners), (int16_t)b};
                stage->degree[node] += stage->below->degree[b];
            }
        }
        for (int k = 0; k < 2 * stage->edge_count; k++) {
            if (stage->edges[k] == node) {
                stage->links[count++] = (csg_link){-1, stage->edges[k ^ 1]};
                stage->degree[node]++;
            }
        }
        stage->first_link[node + 1] = count;
    }
}

static bool allocate_stage(csg_fractal *fractal, csg_stage *stage)
{
    int64_t links = stage->children * stage->corners + 2 * stage->edge_count;
    stage->edges = keep_block(fractal, 2 * stage->edge_count, sizeof *stage->edges);
    stage->first_link = keep_block(fractal, stage->nodes + 1, sizeof *stage->first_link);
    stage->links = keep_block(fractal, links, sizeof *stage->links);
    stage->degree = keep_block(fractal, stage->nodes, sizeof *stage->degree);
    stage->sharing = keep_block(fractal, stage->nodes, sizeof *stage->sharing);
    stage->open = keep_block(fractal, csg_triangle(stage->nodes), sizeof *stage->open);
    stage->closed = keep_block(fractal, csg_triangle(stage->nodes), sizeof *stage->closed);
    return stage->closed != NULL;
}

/* Where level 0 has no interior, level 1 takes over its edges and is the lowest stage. */
static bool build_stage(csg_fractal *fractal, const csg_rule *rule, int level)
{
    csg_stage *stage = &fractal->stages[level];
    int corners = rule->corners, inner = level == 0 ? rule->base_inner : rule->inner;
    int copies = level == 1 && rule->base_inner == 0 ? rule->children : 0;
    int own_edges = level == 0 ? rule->base_count : rule->edge_count;
    *stage = (csg_stage){.below = level == 0 ? NULL : stage - 1,
                         .level = level,
                         .corners = corners,
                         .children = level == 0 ? 0 : rule->children - copies,
                         .nodes = corners + inner,
                         .fixed = corners,
                         .child_size = level == 0 ? 0 : stage[-1].interior,
                         .glue = rule->glue,
                         .edge_count = own_edges + copies * rule->base_count};
    stage->interior = fractal->shape.interior[level] = inner + rule->children * stage->child_size;
    if (!allocate_stage(fractal, stage)) {
        return false;
    }
    for (int k = 0; k < 2 * own_edges; k++) {
        stage->edges[k] = (level == 0 ? rule->base : rule->edges)[k];
    }
    for (int k = 0, ends = 2 * rule->base_count; k < copies * ends; k++) {
        stage->edges[2 * own_edges + k] = rule->glue[k / ends * corners + rule->base[k % ends]];
    }
    for (int k = 0; k < (level == 0 ? stage->nodes : rule->children * corners); k++) {
        stage->sharing[level == 0 ? k : rule->glue[k]]++;
    }
    link_nodes(stage);
    csg_eliminate_alike(stage);
    return true;
}

static bool build_top(csg_fractal *fractal, int level)
{
    static const int16_t same[CSG_MAX_CORNERS] = {0, 1, 2, 3, 4, 5, 6, 7};
    const csg_stage *below = &fractal->stages[level];
    csg_stage *top = &fractal->tops[level];
    *top = (csg_stage){.below = below,
                       .level = level + 1,
                       .corners = below->corners,
                       .children = 1,
                       .nodes = below->corners,
                       .interior = below->interior,
                       .child_size = below->interior,
                       .glue = same};
    if (!allocate_stage(fractal, top)) {
        return false;
    }
    link_nodes(top);
    return true;
}

static bool take_census(csg_fractal *fractal, int level)
{
    const csg_stage *stage = &fractal->stages[level];
    csg_piece piece = {&fractal->shape, level, NULL, false};
    uint16_t *degree = keep_block(fractal, csg_piece_size(&piece), sizeof *degree);
    uint8_t *sharing = keep_block(fractal, csg_piece_size(&piece), sizeof *sharing);
    if (sharing == NULL) {
        return false;
    }
    csg_part cell = csg_top_part(&piece);
    cell.stage = stage;
    for (int c = 0; c < stage->children; c++) {
        const csg_census *below = &fractal->shape.census[level - 1];
        int32_t first = 1 + csg_child_offset(stage, c);
        memcpy(degree + first, below->degree + 1, (size_t)stage->child_size * sizeof *degree);
        memcpy(sharing + first, below->sharing + 1, (size_t)stage->child_size);
    }
    for (int node = 0; node < stage->nodes; node++) {
        degree[csg_node_vertex(&cell, node)] = (uint16_t)stage->degree[node];
        sharing[csg_node_vertex(&cell, node)] = (uint8_t)stage->sharing[node];
    }
    fractal->shape.census[level] = (csg_census){degree, sharing};
    return true;
}

static double total_conductance(const csg_stage *stage)
{
    double total = 0;
    for (int k = 0; k < csg_triangle(stage->corners); k++) {
        total += stage->open[k];
    }
    return total;
}

/* What the guesses take as typical. */
static bool describe_shape(csg_fractal *fractal)
{
    csg_shape *shape = &fractal->shape;
    const csg_stage *highest = &fractal->stages[fractal->level];
    int64_t ends = 0;
    for (int32_t v = 1; v <= shape->interior[1]; v++) {
        ends += shape->census[1].degree[v];
    }
    shape->usual_degree = shape->interior[1] == 0 ? 1 : (int)(ends / shape->interior[1]);
    shape->usual_sharing = 1;
    shape->time_scale =
        shape->children * total_conductance(highest->below) / total_conductance(highest);
    double *shares = keep_block(fractal, shape->interior[1] * shape->corners, sizeof *shares);
    shape->shares = shares;
    return shares != NULL && csg_find_shares(shape, shares);
}

csg_status csg_fractal_open(csg_fractal *fractal, const csg_rule *rule, int level)
{
    static const csg_kernels kernels = {csg_fractal_poisson, csg_fractal_gather, csg_fractal_topple,
                                        csg_fractal_settle, NULL};
    if (level < 1 || level >= CSG_MAX_DEPTH) {
        return CSG_ERR_ARGUMENT;
    }
    fractal->level = level;
    fractal->shape = (csg_shape){&kernels,
                                 fractal,
                                 .corners = rule->corners,
                                 .children = rule->children,
                                 .inner = rule->inner,
                                 .roots = 1,
                                 .glue = rule->glue};
    for (int k = 0; k <= level; k++) {
        if (!build_stage(fractal, rule, k) || !build_top(fractal, k) || !take_census(fractal, k)) {
            return CSG_ERR_MEMORY;
        }
    }
    return describe_shape(fractal) ? CSG_OK : CSG_ERR_MEMORY;
}

void csg_fractal_close(csg_fractal *fractal)
{
    while (fractal->block_count > 0) {
        free(fractal->blocks[--fractal->block_count]);
    }
}

csg_part csg_top_part(const csg_piece *piece)
{
    const csg_fractal *fractal = piece->shape->tables;
    csg_part top = {&fractal->tops[piece->level], 0, 1, {0}};
    memcpy(top.corner, csg_root_place(piece->shape, piece->level, 0).corner, sizeof top.corner);
    return top;
}

csg_link csg_locate(const csg_part *cell, int32_t v)
{
    const csg_stage *stage = cell->stage;
    int32_t offset = v - cell->first, inner = stage->nodes - stage->corners;
    if (offset < 0 || offset >= stage->interior) {
        int16_t b = 0;
        while (cell->corner[b] != v) {
            b++;
        }
        return (csg_link){-1, b};
    }
    if (offset < stage->child_size) {
        return (csg_link){0, 0};
    }
    return offset < stage->child_size + inner
               ? (csg_link){-1, (int16_t)(offset - stage->child_size + stage->corners)}
               : (csg_link){(int16_t)((offset - inner) / stage->child_size), 0};
}

void csg_visit_edges(const csg_part *cell, csg_part_visitor *visit, void *data, csg_job *job)
{
    csg_part child;
    for (int c = 0; c < cell->stage->children && csg_spend(job, cell->stage->nodes); c++) {
        csg_child_part(cell, c, &child);
        csg_visit_edges(&child, visit, data, job);
    }
    if (cell->stage->edge_count > 0) {
        visit(data, cell);
    }
}
