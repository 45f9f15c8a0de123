/* A uniform spanning forest of a gasket, refined from the top down.
 *
 * Call a cell free if it has no sink but perhaps its corners. Seen from those, a free cell of level
 * k is a triangle whose edges have the conductance (3/5)^k. The largest free cells cover the
 * gasket, and their triangles form a network, the skeleton. If the only sinks are outer vertices,
 * it has one triangle a side. The forest is drawn in three steps.
 *
 * 1. Wilson's algorithm draws a forest of the skeleton. That is quick, since each triangle is about
 *    as near to a sink as it is wide.
 * 2. All that matters of the forest in a free cell is which corners it connects there. Given that,
 *    the three child triangles, being equal, carry a uniform forest of G_1 that connects the same
 *    corners. Drawing one refines the cell, and so on down to the unit triangles.
 * 3. The edges are turned towards the sinks. */
#include "forest_refinement.h"

#include "../base/random_bits.h"
#include "poisson.h"

/* A triangle's edges are a set of three bits, edge c opposite corner c. A link is such a set up to
 * the corners it connects: no edge, one edge, or ALL_JOINED. */
enum { ALL_JOINED = 3, LINKS = 5, MOST_FORESTS = 54 };

/* A corner of one or two of the skeleton's triangles. */
typedef struct {
    int32_t neighbors[4]; /* the other two corners of each triangle */
    int32_t parent;       /* in the skeleton's forest, unless it is a sink */
    uint8_t levels[2];    /* of each triangle */
    uint8_t triangles;
    bool is_rooted; /* whether Wilson's algorithm has joined it to a sink */
} skeleton_vertex;

typedef struct {
    const csg_board *board;
    int32_t size;
    uint16_t forests[LINKS][MOST_FORESTS]; /* by link, the children's edges, three bits a child */
    int counts[LINKS];
    skeleton_vertex *skeleton; /* by vertex; the memory of those not in it is never touched */
    int32_t next_sink;         /* on the side being visited, how far it is known to have none */
    int32_t *neighbors;        /* per vertex, the exclusive or of its neighbours in the forest */
    uint8_t *degrees;          /* per vertex, the number of those */
    csg_bits bits;
    csg_job *job;
} refiner;

/* Visiting the skeleton */

typedef void skeleton_visitor(refiner *run, const csg_cell *cell);

/* Cells are asked about in the order of their interiors, so that one scan serves them all. */
static bool is_free_cell(refiner *run, const csg_cell *cell)
{
    int32_t end = cell->first + cell->stride * (int32_t)csg_interior_size(cell->level);
    int32_t v = run->next_sink > cell->first ? run->next_sink : cell->first;
    while (v < end && !run->board->sink[v]) {
        v += cell->stride;
    }
    run->next_sink = v;
    return v >= end;
}

static void visit_free_cells(refiner *run, const csg_cell *cell, skeleton_visitor *visit)
{
    if (is_free_cell(run, cell)) {
        visit(run, cell);
        return;
    }
    for (int c = 0; c < 3 && csg_spend(run->job, 8); c++) {
        csg_cell child = csg_child(cell, c);
        visit_free_cells(run, &child, visit);
    }
}

/* Call `visit` on each of the largest free cells. */
static csg_status visit_skeleton(refiner *run, skeleton_visitor *visit)
{
    for (int side = 0; side < run->board->gasket.sides; side++) {
        csg_cell root = csg_root(run->board->gasket, side);
        run->next_sink = 0;
        visit_free_cells(run, &root, visit);
    }
    return csg_outcome(run->job);
}

/* Step 1: a forest of the skeleton */

static void add_skeleton_triangle(refiner *run, const csg_cell *cell)
{
    for (int c = 0; c < 3; c++) {
        skeleton_vertex *vertex = &run->skeleton[cell->corner[c]];
        CSG_ASSERT(vertex->triangles < 2);
        vertex->neighbors[2 * vertex->triangles] = cell->corner[c == 0 ? 1 : 0];
        vertex->neighbors[2 * vertex->triangles + 1] = cell->corner[c == 2 ? 1 : 2];
        vertex->levels[vertex->triangles] = (uint8_t)cell->level;
        vertex->triangles++;
    }
}

/* The conductance (3/5)^level, times 5^scale, which makes it a whole number. */
static int64_t scaled_conductance(int level, int scale)
{
    int64_t conductance = csg_powers_of_3[level];
    for (int k = level; k < scale; k++) {
        conductance *= 5;
    }
    return conductance;
}

/* Where a walk on the skeleton goes from `v`. It takes an edge in proportion to its conductance. */
static int32_t step_on_skeleton(refiner *run, int32_t v)
{
    const skeleton_vertex *vertex = &run->skeleton[v];
    int scale = vertex->levels[0] > vertex->levels[1] ? vertex->levels[0] : vertex->levels[1];
    int64_t first = scaled_conductance(vertex->levels[0], scale);
    int64_t second = 0; /* of each of the other two edges, if there are any */
    if (vertex->triangles == 2) {
        second = scaled_conductance(vertex->levels[1], scale);
    } else if (run->board->leaky) {
        second = scaled_conductance(0, scale);
    }
    int64_t choice = csg_draw_below(&run->bits, 2 * (first + second));
    if (choice < 2 * first) {
        return vertex->neighbors[choice >= first];
    }
    if (vertex->triangles == 1) {
        return run->size; /* the outside sink */
    }
    return vertex->neighbors[2 + (choice >= 2 * first + second)];
}

static bool is_joined_to_sink(const refiner *run, int32_t v)
{
    return v == run->size || run->board->sink[v] || run->skeleton[v].is_rooted;
}

/* Wilson's algorithm: from each corner in turn, add the loop-erased walk to the forest so far. */
static void join_corners_to_sinks(refiner *run, const csg_cell *cell)
{
    for (int c = 0; c < 3; c++) {
        int32_t v = cell->corner[c];
        while (!is_joined_to_sink(run, v)) {
            if (!csg_spend(run->job, 8)) {
                return;
            }
            run->skeleton[v].parent = step_on_skeleton(run, v);
            v = run->skeleton[v].parent;
        }
        for (v = cell->corner[c]; !is_joined_to_sink(run, v); v = run->skeleton[v].parent) {
            run->skeleton[v].is_rooted = true;
        }
    }
}

/* Step 2: refining the free cells */

static unsigned link_of(unsigned edges)
{
    return csg_bit_count(edges) > 1 ? ALL_JOINED : edges;
}

/* File a set of G_1's edges under its link, if it is a forest with a corner in each tree. */
static void file_forest(refiner *run, unsigned edges)
{
    int tree[6] = {0, 1, 2, 3, 4, 5}; /* the corners, then the midpoints; labelled by the least */
    for (int edge = 0; edge < 9; edge++) {
        if ((edges >> edge & 1) == 0) {
            continue;
        }
        int c = edge / 3; /* the edge joins the corners d and e of child c */
        int d = (edge + 1) % 3;
        int e = (edge + 2) % 3;
        int a = tree[d == c ? c : 6 - c - d];
        int b = tree[e == c ? c : 6 - c - e];
        if (a == b) {
            return; /* a cycle */
        }
        for (int v = 0; v < 6; v++) {
            if (tree[v] == a || tree[v] == b) {
                tree[v] = a < b ? a : b;
            }
        }
    }
    if (tree[3] < 3 && tree[4] < 3 && tree[5] < 3) {
        unsigned link = link_of((unsigned)((tree[1] == tree[2]) | (tree[0] == tree[2]) << 1 |
                                           (tree[0] == tree[1]) << 2));
        run->forests[link][run->counts[link]++] = (uint16_t)edges;
    }
}

/* Without a branch, since the edges are random. */
static void record_unit_edges(refiner *run, const csg_cell *cell, unsigned edges)
{
    for (int c = 0; c < 3; c++) {
        int32_t a = cell->corner[(c + 1) % 3];
        int32_t b = cell->corner[(c + 2) % 3];
        int32_t is_present = edges >> c & 1;
        run->neighbors[a] ^= b * is_present;
        run->neighbors[b] ^= a * is_present;
        run->degrees[a] += (uint8_t)is_present;
        run->degrees[b] += (uint8_t)is_present;
    }
}

static void refine_cell(refiner *run, const csg_cell *cell, unsigned edges)
{
    if (cell->level == 0) {
        record_unit_edges(run, cell, edges);
        return;
    }
    if (cell->level == CSG_POLL_LEVEL) {
        run->job->fraction = (double)cell->first / run->size;
    }
    unsigned link = link_of(edges);
    unsigned forest = run->forests[link][csg_draw_below(&run->bits, run->counts[link])];
    for (int c = 0; c < 3 && csg_enter(run->job, cell->level); c++) {
        csg_cell child = csg_child(cell, c);
        refine_cell(run, &child, forest >> 3 * c & 7);
    }
}

static bool has_skeleton_parent(const refiner *run, int32_t v, int32_t parent)
{
    return !run->board->sink[v] && run->skeleton[v].parent == parent;
}

static void refine_free_cell(refiner *run, const csg_cell *cell)
{
    unsigned edges = 0;
    for (int c = 0; c < 3; c++) {
        int32_t a = cell->corner[(c + 1) % 3];
        int32_t b = cell->corner[(c + 2) % 3];
        if (has_skeleton_parent(run, a, b) || has_skeleton_parent(run, b, a)) {
            edges |= 1u << c;
        }
    }
    refine_cell(run, cell, edges);
}

/* Step 3: turning the edges towards the sinks */

/* Strip leaves off the forest, but never a sink. A leaf's one neighbour left is its parent. */
static csg_status orient_forest(refiner *run)
{
    const uint8_t *sink = run->board->sink;
    for (int number = 0; number < csg_outer_count(run->board->gasket); number++) {
        int32_t v = csg_outer_vertex(run->board->gasket, number);
        if (has_skeleton_parent(run, v, run->size)) {
            run->neighbors[v] ^= run->size;
            run->degrees[v]++;
        }
    }
    for (int32_t start = 0; start < run->size && csg_step(run->job, start); start++) {
        for (int32_t v = start; run->degrees[v] == 1 && !sink[v]; v = run->neighbors[v]) {
            int32_t parent = run->neighbors[v];
            run->degrees[v] = 0;
            if (parent == run->size) {
                break;
            }
            run->degrees[parent]--;
            run->neighbors[parent] ^= v;
        }
    }
    for (int32_t v = 0; v < run->size; v++) {
        run->neighbors[v] = sink[v] ? -1 : run->neighbors[v];
    }
    return csg_outcome(run->job);
}

static csg_status draw_gasket_forest(refiner *run)
{
    memset(run->neighbors, 0, (size_t)run->size * sizeof *run->neighbors);
    for (unsigned edges = 0; edges < 1u << 9; edges++) {
        file_forest(run, edges);
    }
    CSG_TRY(visit_skeleton(run, add_skeleton_triangle));
    CSG_TRY(visit_skeleton(run, join_corners_to_sinks));
    CSG_TRY(visit_skeleton(run, refine_free_cell));
    return orient_forest(run);
}

csg_status csg_random_gasket_forest(const csg_board *board, const csg_random *random,
                                    int32_t *parent, csg_job *job)
{
    int32_t size = (int32_t)csg_gasket_size(board->gasket);
    if (!board->leaky && memchr(board->sink, 1, (size_t)size) == NULL) {
        return CSG_ERR_ENDLESS;
    }
    refiner run = {board, size, .neighbors = parent, .bits = {.source = *random}, .job = job};
    run.skeleton = csg_allocate(size, sizeof *run.skeleton);
    run.degrees = csg_allocate(size, sizeof *run.degrees);
    csg_status status = CSG_ERR_MEMORY;
    if (run.skeleton != NULL && run.degrees != NULL) {
        status = draw_gasket_forest(&run);
    }
    free(run.skeleton);
    free(run.degrees);
    return status;
}
