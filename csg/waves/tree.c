/* Wiring the top of a wave tree, allocating its tiers, and reading its heights. */
#include "tree.h"

#include "../cells/tuning.h"

enum { OUTSIDE_NODE = 0 };

/* The level of the roots, or -1 if the piece is so small that no cell has an interior. */
static int choose_root_level(const csg_piece *piece, int most_roots)
{
    const csg_shape *shape = piece->shape;
    if (shape->interior[piece->level] == 0) {
        return -1;
    }
    int level = piece->level, roots = shape->sides;
    while (shape->wiring[level]->children > 0 && roots * shape->children <= most_roots &&
           shape->interior[level - 1] >= SMALLEST_ROOT) {
        level--;
        roots *= shape->children;
    }
    return level;
}

static int16_t add_junction(csg_tree *tree, int32_t vertex)
{
    CSG_ASSERT(tree->top.nodes < CSG_MAX_NODES);
    tree->junction[tree->top.nodes] = vertex;
    return (int16_t)tree->top.nodes++;
}

static void add_top_edge(csg_tree *tree, int16_t a, int16_t b)
{
    tree->top_edges[2 * tree->top.edge_count] = a;
    tree->top_edges[2 * tree->top.edge_count + 1] = b;
    tree->top.edge_count++;
}

/* Make a root of this cell, or else take it apart. Its corners are these nodes of the top. */
static void wire_into_top(csg_tree *tree, const csg_cell *cell, const int16_t *corners,
                          int root_level)
{
    const csg_shape *shape = tree->piece.shape;
    const csg_wiring *wiring = shape->wiring[cell->level];
    if (cell->level == root_level) {
        int root = tree->top.children++;
        tree->root_first[root] = cell->first;
        memcpy(tree->top_glue + root * shape->corners, corners, shape->corners * sizeof *corners);
        return;
    }
    int16_t nodes[CSG_MAX_NODES];
    memcpy(nodes, corners, shape->corners * sizeof *corners);
    for (int node = shape->corners; node < wiring->nodes; node++) {
        nodes[node] = add_junction(tree, csg_node_vertex(shape, cell, node));
    }
    for (int k = 0; k < wiring->edge_count; k++) {
        add_top_edge(tree, nodes[wiring->edges[2 * k]], nodes[wiring->edges[2 * k + 1]]);
    }
    for (int c = 0; c < wiring->children; c++) {
        int16_t child_corners[CSG_MAX_CORNERS];
        for (int b = 0; b < shape->corners; b++) {
            child_corners[b] = nodes[wiring->glue[c * shape->corners + b]];
        }
        csg_cell child;
        csg_child_interior(shape, cell, c, &child);
        wire_into_top(tree, &child, child_corners, root_level);
    }
}

/* Lead the edges that an outer corner lacks to the outside. */
static void wire_leaks(csg_tree *tree, int16_t node, int degree)
{
    for (; tree->piece.leaky && degree < tree->piece.shape->usual_degree; degree++) {
        add_top_edge(tree, node, OUTSIDE_NODE);
    }
}

/* At least as many as the top will have. */
static int64_t count_top_edges(const csg_piece *piece, int root_level)
{
    const csg_shape *shape = piece->shape;
    int64_t cells = shape->sides, edges = cells * shape->corners * shape->usual_degree; /* leaks */
    for (int level = piece->level; level > root_level; level--) {
        edges += cells * shape->wiring[level]->edge_count;
        cells *= shape->wiring[level]->children;
    }
    return edges;
}

static csg_status wire_top(csg_tree *tree, int root_level)
{
    const csg_piece *piece = &tree->piece;
    const csg_shape *shape = piece->shape;
    const int16_t *corner_degree = shape->wiring[piece->level]->degree;
    tree->top_edges = csg_allocate(2 * count_top_edges(piece, root_level), sizeof(int16_t));
    if (tree->top_edges == NULL) {
        return CSG_ERR_MEMORY;
    }
    tree->top = (csg_wiring){.corners = 1,
                             .nodes = 1,
                             .child_corners = shape->corners,
                             .glue = tree->top_glue,
                             .edges = tree->top_edges};
    int16_t corners[CSG_MAX_CORNERS] = {add_junction(tree, 0)};
    wire_leaks(tree, corners[0], shape->sides * corner_degree[0]);
    for (int side = 0; side < shape->sides; side++) {
        csg_cell cell = csg_side_cell(piece, side);
        for (int b = 1; b < shape->corners; b++) {
            corners[b] = add_junction(tree, cell.corner[b]);
            wire_leaks(tree, corners[b], corner_degree[b]);
        }
        wire_into_top(tree, &cell, corners, root_level);
    }
    tree->top_links =
        csg_link_wiring(&tree->top, root_level < 0 ? NULL : shape->wiring[root_level]);
    return tree->top_links == NULL ? CSG_ERR_MEMORY : CSG_OK;
}

/* List the tiers, each with its wiring, level and count. */
static void list_tiers(csg_tree *tree, int root_level)
{
    csg_tier *tier = tree->tiers;
    *tier = (csg_tier){.wiring = &tree->top, .level = root_level + 1, .count = 1};
    for (; tier->wiring->children > 0; tier++) {
        tier[1] = (csg_tier){.wiring = tree->piece.shape->wiring[tier->level - 1],
                             .level = tier->level - 1,
                             .count = tier->count * tier->wiring->children};
    }
    tree->tier_count = (int)(tier - tree->tiers) + 1;
}

/* All tiers below the top are filled in the same way, and have the same format. */
static void choose_kernels(csg_tree *tree, bool plain)
{
    const int corners = tree->piece.shape->corners;
    bool can_fill = corners >= 2 && corners <= CSG_MOST_SHUFFLED_CORNERS, two_bits_do = true;
    for (int t = 1; t < tree->tier_count; t++) {
        const csg_wiring *wiring = tree->tiers[t].wiring;
        can_fill &= wiring->nodes <= CSG_MOST_FILLED_NODES;
        for (int b = 0; b < corners; b++) {
            two_bits_do &= wiring->degree[b] <= 3;
        }
    }
    const csg_format filled = {corners, two_bits_do ? 2 : 8};
    csg_filling filling = CSG_LAZILY;
    if (can_fill && !plain && csg_can_shuffle()) {
        filling = CSG_BY_SHUFFLES;
    } else if (can_fill && csg_fits_words(filled)) {
        filling = CSG_BY_WORDS;
    }
    for (int t = 0; t < tree->tier_count; t++) {
        csg_tier *tier = &tree->tiers[t];
        tier->filling = t == 0 ? CSG_LAZILY : filling;
        tier->is_lazy = tier->filling == CSG_LAZILY;
        tier->format = tier->is_lazy ? (csg_format){tier->wiring->corners, 8} : filled;
        tier->kernel = tier->format.bits == 2 ? csg_built_in_kernel(tier->wiring) : NULL;
        if (tier->kernel == NULL) {
            tier->kernel = csg_general_kernel(tier);
        }
    }
}

static csg_status allocate_tiers(csg_tree *tree)
{
    const csg_piece *piece = &tree->piece;
    bool has_inner_sink = memchr(piece->sink + 1, 1, csg_piece_interior_end(piece) - 1) != NULL;
    for (int t = 0; t < tree->tier_count; t++) {
        csg_tier *tier = &tree->tiers[t];
        tier->record_size = csg_record_size(tier->format, tier->wiring);
        bool is_grounded = tree->recurrent && (t == 0 || has_inner_sink);
        tier->records = csg_allocate((1 + is_grounded) * (int64_t)tier->count, tier->record_size);
        if (tier->records == NULL) {
            return CSG_ERR_MEMORY;
        }
        tier->to_grounded = is_grounded ? tier->count * tier->record_size : 0;
    }
    return CSG_OK;
}

csg_status csg_tree_open(csg_tree *tree, const csg_piece *piece, bool recurrent, int most_roots,
                         bool plain)
{
    CSG_ASSERT(most_roots <= CSG_MAX_CHILDREN);
    tree->piece = *piece;
    tree->recurrent = recurrent;
    int root_level = choose_root_level(piece, most_roots);
    CSG_TRY(wire_top(tree, root_level));
    list_tiers(tree, root_level);
    choose_kernels(tree, plain);
    return allocate_tiers(tree);
}

void csg_tree_close(csg_tree *tree)
{
    for (int t = 0; t < tree->tier_count; t++) {
        free(tree->tiers[t].records);
    }
    free(tree->top_edges);
    free(tree->top_links);
}

/* Unload the `count` cells from `number` on, which are the children of `parent`. */
static void unload_children(const csg_shape *shape, const csg_tier *tier, int32_t number, int count,
                            const csg_cell *parent, int64_t *heights, csg_job *job)
{
    const csg_wiring *wiring = tier->wiring;
    const int inner = wiring->nodes - wiring->corners;
    const int16_t *degree = wiring->degree + wiring->corners;
    for (int c = 0; c < count; c++) {
        csg_cell cell;
        csg_child_interior(shape, parent, c, &cell);
        if (*csg_state(tier, number + c) & CSG_SETTLED) {
            const int8_t *slack = csg_slack(tier, number + c);
            int64_t *own = heights + csg_inner_vertex(shape, &cell, 0);
            for (int k = 0; k < inner; k++) {
                own[k * cell.stride] = csg_height_from(degree[k], slack[k]);
            }
        }
        if (wiring->children > 0 && csg_spend(job, wiring->children * wiring->nodes)) {
            unload_children(shape, tier + 1, (number + c) * wiring->children, wiring->children,
                            &cell, heights, job);
        }
    }
}

csg_status csg_share_roots(const csg_tree *tree, csg_task *task, void *data, csg_job *job)
{
    const int count = tree->top.children;
    if (csg_piece_size(&tree->piece) >= SMALLEST_SHARED) {
        return csg_share(task, data, count, job);
    }
    for (int root = 0; root < count && !csg_is_cancelled(job); root++) {
        task(data, root, job);
    }
    return csg_outcome(job);
}

typedef struct {
    const csg_tree *tree;
    int64_t *heights;
} unloading;

/* A csg_task. */
static void unload_root(void *data, int root, csg_job *job)
{
    const unloading *work = data;
    const csg_tree *tree = work->tree;
    const csg_shape *shape = tree->piece.shape;
    /* A root is the first child of a cell that starts where it does. */
    csg_cell parent = {tree->tiers[0].level, shape->sides, tree->root_first[root], {0}};
    unload_children(shape, &tree->tiers[1], root, 1, &parent, work->heights, job);
}

csg_status csg_tree_unload(const csg_tree *tree, int64_t *heights, csg_job *job)
{
    return csg_share_roots(tree, unload_root, &(unloading){tree, heights}, job);
}
