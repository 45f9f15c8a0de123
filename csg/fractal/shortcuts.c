/* Each vertex lists its ways out. When a cell fills, its corners' ways into it are replaced. */
#include "shortcuts.h"

#include "../graph/idla_walks.h"
#include "networks.h"

/* A way out of a vertex. The ways of one vertex are a row, which starts with a header:
 *
 *     | the vertex's state, the number of ways | target, kind | target, kind | ... */
typedef struct {
    int32_t target;
    int32_t kind; /* an index of the conductances */
} way;

enum { UNSEEN, SEEN, STOPPING };                   /* states */
enum { LOWEST_EDGE, HIGHER_EDGE, FIRST_SHORTCUT }; /* kinds */
enum { CORNER_PAIRS = CSG_MAX_CORNERS * (CSG_MAX_CORNERS + 1) / 2 };

typedef struct {
    const csg_shape *shape;
    csg_cell whole;
    const uint8_t *sink;
    csg_random random;
    size_t width; /* of a row */
    way *rows;
    uint16_t *filling[CSG_MAX_DEPTH + 1]; /* by level and cell: full children, or seen nodes */
    double conductance[FIRST_SHORTCUT + (CSG_MAX_DEPTH + 1) * CORNER_PAIRS];
    csg_job *job;
} shortcut_map;

CSG_INLINE way *row_of(const shortcut_map *map, int32_t v)
{
    return map->rows + (size_t)v * map->width;
}

static void change_way(const shortcut_map *map, int32_t v, way changed, bool adds)
{
    way *row = row_of(map, v), *found = row + 1;
    if (adds) {
        row[++row->kind] = changed;
        return;
    }
    while (found->target != changed.target || found->kind != changed.kind) {
        found++;
    }
    *found = row[row->kind--];
}

static void change_shortcuts(const shortcut_map *map, const csg_cell *cell, int b, bool adds)
{
    for (int a = 0; a < map->shape->corners; a++) {
        int kind = FIRST_SHORTCUT + cell->level * CORNER_PAIRS + csg_pair_entry(a, b);
        if (a != b && map->conductance[kind] > 0) {
            change_way(map, cell->corner[b], (way){cell->corner[a], kind}, adds);
        }
    }
}

static way edge_way(const csg_shape *shape, const csg_cell *cell, int end)
{
    bool is_lowest = shape->wiring[cell->level]->children == 0;
    return (way){csg_node_vertex(shape, cell, end), is_lowest ? LOWEST_EDGE : HIGHER_EDGE};
}

static void list_edges(void *data, const csg_cell *cell)
{
    const shortcut_map *map = data;
    const csg_wiring *wiring = map->shape->wiring[cell->level];
    for (int k = 0; k < 2 * wiring->edge_count; k++) {
        change_way(map, csg_node_vertex(map->shape, cell, wiring->edges[k]),
                   edge_way(map->shape, cell, wiring->edges[k ^ 1]), true);
    }
}

/* Replace the corners' ways into a full cell by shortcuts across it. */
static void cut_across(const shortcut_map *map, const csg_cell *cell)
{
    const csg_wiring *wiring = map->shape->wiring[cell->level];
    for (int b = 0; b < wiring->corners; b++) {
        for (int32_t k = wiring->first_link[b]; k < wiring->first_link[b + 1]; k++) {
            csg_link link = wiring->links[k];
            if (link.child == CSG_PLAIN_EDGE) {
                change_way(map, cell->corner[b], edge_way(map->shape, cell, link.end), false);
            } else {
                csg_cell child;
                csg_child_cell(map->shape, cell, link.child, &child);
                change_shortcuts(map, &child, link.end, false);
            }
        }
        change_shortcuts(map, cell, b, true);
    }
}

/* Count `v` as seen in a cell that has it, and tell whether that fills the cell. The cells of a
 * level are numbered in the order of their addresses. */
static bool fills_cell(const shortcut_map *map, const csg_cell *cell, int32_t number, int32_t v)
{
    const csg_wiring *wiring = map->shape->wiring[cell->level];
    uint16_t *filling = &map->filling[cell->level][number];
    if (wiring->children == 0) {
        ++*filling;
    } else {
        const csg_location location = csg_locate(map->shape, cell, v);
        const csg_link into_child = {(int16_t)location.child, 0};
        const csg_link *link = &into_child, *end = link + 1;
        if (location.child < 0) {
            link = wiring->links + wiring->first_link[location.node];
            end = wiring->links + wiring->first_link[location.node + 1];
        }
        for (; link < end && link->child != CSG_PLAIN_EDGE; link++) {
            csg_cell child;
            csg_child_cell(map->shape, cell, link->child, &child);
            if (fills_cell(map, &child, number * wiring->children + link->child, v)) {
                ++*filling;
            }
        }
    }
    if (*filling < (wiring->children == 0 ? wiring->nodes : wiring->children)) {
        return false;
    }
    const uint8_t *inner_sinks = map->sink + csg_inner_vertex(map->shape, cell, 0);
    if (memchr(inner_sinks, 1, (size_t)(wiring->nodes - wiring->corners)) != NULL) {
        return false; /* a walk must be able to stop there */
    }
    cut_across(map, cell);
    return true;
}

static void see_vertex(const shortcut_map *map, int32_t v)
{
    row_of(map, v)->target = map->sink[v] ? STOPPING : SEEN;
    fills_cell(map, &map->whole, 0, v);
}

/* The header, and the most ways that any vertex can come to have. */
static size_t widest_row(const csg_shape *shape, int lowest, int highest)
{
    int spare = 0; /* the ways that a corner can gain as one cell fills */
    for (int b = 0; b < shape->corners; b++) {
        int gain = shape->corners - 1 - shape->wiring[lowest]->degree[b];
        spare = gain > spare ? gain : spare;
    }
    int most = 0;
    for (int level = lowest; level <= highest; level++) {
        const csg_cell cell = csg_side_cell(&(csg_piece){shape, level, NULL, false}, 0);
        for (int node = 0; node < shape->wiring[level]->nodes; node++) {
            int sharing = shape->vertices[level].sharing[csg_node_vertex(shape, &cell, node)];
            int ways = shape->wiring[level]->degree[node] + spare * sharing;
            most = ways > most ? ways : most;
        }
    }
    return 1 + (size_t)most;
}

static bool open_map(shortcut_map *map)
{
    const csg_shape *shape = map->shape;
    const int highest = map->whole.level, lowest = shape->wiring[1]->children == 0 ? 1 : 0;
    map->conductance[LOWEST_EDGE] = map->conductance[HIGHER_EDGE] = 1;
    int64_t cells = 1;
    for (int level = highest; level >= lowest; level--) {
        map->filling[level] = csg_allocate(cells, sizeof(uint16_t));
        if (map->filling[level] == NULL) {
            return false;
        }
        memcpy(map->conductance + FIRST_SHORTCUT + level * CORNER_PAIRS,
               csg_networks_of(shape, level)->open, csg_triangle(shape->corners) * sizeof(double));
        cells *= shape->children;
    }
    map->width = widest_row(shape, lowest, highest);
    map->rows = csg_allocate(shape->interior[highest] + shape->corners, map->width * sizeof(way));
    if (map->rows == NULL) {
        return false;
    }
    csg_visit_edges(shape, &map->whole, list_edges, map, map->job);
    return true;
}

static void close_map(shortcut_map *map)
{
    for (int level = 0; level < CSG_MAX_DEPTH + 1; level++) {
        free(map->filling[level]);
    }
    free(map->rows);
}

CSG_INLINE double draw_real(const shortcut_map *map)
{
    return (double)(int64_t)(map->random.next(map->random.state) >> 11) * 0x1p-53;
}

/* The running totals of a row's conductances, and their sum. Edges to `barred` count as none. */
CSG_INLINE double sum_ways(const shortcut_map *map, const way *row, int32_t barred, double *totals)
{
    double total = 0;
    for (int k = 1; k <= row->kind; k++) {
        bool is_barred = barred >= 0 && row[k].target == barred && row[k].kind == HIGHER_EDGE;
        totals[k] = total += is_barred ? 0 : map->conductance[row[k].kind];
    }
    return total;
}

CSG_INLINE way pick_way(const way *row, const double *totals, double draw)
{
    int chosen = 1;
    for (int k = 1; k < row->kind; k++) {
        chosen += totals[k] <= draw;
    }
    return row[chosen];
}

/* An edge between two large cells conducts far better than they do, and a walk would cross it to
 * and fro for long. Draw at once the end from which it leaves by another way. */
static way leave_edge(const shortcut_map *map, int32_t from, int32_t *at)
{
    double totals[2][CSG_MAX_DEGREE * CSG_MAX_CORNERS];
    const way *here = row_of(map, *at), *there = row_of(map, from);
    double edges = 0;
    for (int k = 1; k <= here->kind; k++) {
        edges += here[k].target == from && here[k].kind == HIGHER_EDGE;
    }
    double out_here = sum_ways(map, here, from, totals[0]);
    double out_there = sum_ways(map, there, *at, totals[1]);
    double through = edges / (edges + out_there);
    double draw = draw_real(map) * (out_here + through * out_there);
    if (draw < out_here || out_there == 0) {
        return pick_way(here, totals[0], draw);
    }
    *at = from;
    return pick_way(there, totals[1], (draw - out_here) / through);
}

/* Walk from `v` until a vertex that is not SEEN. `before` gets the vertex that it came from. */
CSG_INLINE int32_t walk_by_shortcuts(const shortcut_map *map, int32_t v, int32_t *before)
{
    double totals[CSG_MAX_DEGREE * CSG_MAX_CORNERS];
    int64_t jumps = 0;
    for (way last = {v, LOWEST_EDGE}; row_of(map, v)->target == SEEN && csg_step(map->job, ++jumps);
         v = last.target) {
        if (last.kind == HIGHER_EDGE) {
            last = leave_edge(map, *before, &v);
        } else {
            double total = sum_ways(map, row_of(map, v), -1, totals);
            last = pick_way(row_of(map, v), totals, draw_real(map) * total);
        }
        *before = v;
    }
    csg_spend(map->job, 64 + 4 * jumps);
    return v;
}

csg_status csg_fractal_idla(const csg_piece *piece, const csg_sources *sources,
                            const csg_random *random, int32_t *arrival, csg_job *job)
{
    int64_t size = csg_piece_size(piece), total = csg_count_particles(sources, size);
    if (total < 0 || total > size) {
        bool has_rim = memchr(piece->sink, 1, (size_t)size) != NULL;
        return total < 0 ? CSG_ERR_ARGUMENT : has_rim ? CSG_ERR_ESCAPED : CSG_ERR_ENDLESS;
    }
    shortcut_map map = {piece->shape, csg_side_cell(piece, 0), piece->sink, *random, .job = job};
    csg_status status = open_map(&map) ? csg_outcome(job) : CSG_ERR_MEMORY;
    memset(arrival, -1, (size_t)size * sizeof *arrival);
    int32_t settled = 0, before = 0;
    for (int64_t k = 0; k < sources->count; k++) {
        for (int64_t left = sources->amounts[k]; left > 0 && status == CSG_OK; left--) {
            int32_t v = walk_by_shortcuts(&map, (int32_t)sources->vertices[k], &before);
            status = csg_is_cancelled(job) ? CSG_ERR_CANCELLED
                     : arrival[v] < 0      ? CSG_OK
                                           : CSG_ERR_ESCAPED;
            if (status == CSG_OK) {
                see_vertex(&map, v);
                arrival[v] = settled++;
                job->fraction = (double)settled / (double)total;
            }
        }
    }
    close_map(&map);
    return status;
}

/* The sinks are one vertex, from which the walk goes on along any of their edges. */
typedef struct {
    int32_t sink, target;
} sink_edge;

static sink_edge *list_sink_edges(const shortcut_map *map, int64_t size, int64_t *count)
{
    for (int32_t v = 0; v < size; v++) {
        *count += map->sink[v] ? row_of(map, v)->kind : 0;
    }
    sink_edge *edges = csg_allocate(*count, sizeof *edges), *next = edges;
    for (int32_t v = 0; v < size && edges != NULL; v++) {
        for (int k = 1; map->sink[v] && k <= row_of(map, v)->kind; k++) {
            *next++ = (sink_edge){v, row_of(map, v)[k].target};
        }
    }
    return edges;
}

csg_status csg_fractal_forest(const csg_piece *piece, const csg_random *random, int32_t *parent,
                              csg_job *job)
{
    int64_t size = csg_piece_size(piece), count = 0, unseen = size;
    shortcut_map map = {piece->shape, csg_side_cell(piece, 0), piece->sink, *random, .job = job};
    sink_edge *edges = open_map(&map) ? list_sink_edges(&map, size, &count) : NULL;
    csg_status status = edges == NULL ? CSG_ERR_MEMORY : count == 0 ? CSG_ERR_ENDLESS : CSG_OK;
    for (int32_t v = 0; v < size && status == CSG_OK && !csg_is_cancelled(job); v++) {
        parent[v] = -1;
        if (piece->sink[v] && csg_spend(job, 64)) {
            see_vertex(&map, v);
            unseen--;
        }
    }
    csg_bits bits = {.source = *random};
    for (int32_t v = -1, before = 0; unseen > 0 && status == CSG_OK && !csg_is_cancelled(job);) {
        if (v < 0 || piece->sink[v]) {
            sink_edge edge = edges[csg_draw_below(&bits, count)];
            before = edge.sink;
            v = edge.target;
        }
        v = walk_by_shortcuts(&map, v, &before);
        if (row_of(&map, v)->target == UNSEEN) {
            see_vertex(&map, v);
            unseen--;
            parent[v] = before;
            job->fraction = 1 - (double)unseen / (double)size;
        }
    }
    close_map(&map);
    free(edges);
    return csg_is_cancelled(job) ? CSG_ERR_CANCELLED : status;
}
