/* A uniform spanning forest of a gasket, refined from the top down.
 *
 * Seen from its corners, a level-k cell is a triangle of conductance (3/5)^k, and what a forest
 * does in the cell is summed up by which corners it connects there. Given that, the three child
 * triangles, being equal, carry a uniform forest of G_1 that connects the same corners. */
#include "forest_refinement.h"

#include "../base/random_bits.h"
#include "poisson.h"

/* A triangle's edges are a set of three bits, edge c opposite corner c. A link is such a set up to
 * the corners it connects: no edge, one edge, or ALL_JOINED. */
enum { ALL_JOINED = 3, MOST_FORESTS = 54 };

static unsigned link_of(unsigned edges)
{
    return csg_bit_count(edges) > 1 ? ALL_JOINED : edges;
}

typedef struct {
    uint16_t forests[5][MOST_FORESTS]; /* by link, the children's edges, three bits a child */
    int counts[5];
    int32_t *neighbors; /* per vertex, the exclusive or of its neighbours in the forest */
    uint8_t *degrees;
    csg_bits bits;
    csg_job *job;
} refiner;

/* File a set of G_1's edges under its link, if it is a forest with a corner in each tree. */
static void file_forest(refiner *run, unsigned edges)
{
    int tree[6] = {0, 1, 2, 3, 4, 5}; /* the corners, then the midpoints; labelled by the least */
    for (int edge = 0; edge < 9; edge++) {
        int c = edge / 3, d = (edge + 1) % 3, e = (edge + 2) % 3;
        int a = tree[d == c ? c : 6 - c - d], b = tree[e == c ? c : 6 - c - e];
        if (edges >> edge & 1 && a == b) {
            return;
        }
        for (int v = 0; v < 6 && edges >> edge & 1; v++) {
            tree[v] = tree[v] == a || tree[v] == b ? (a < b ? a : b) : tree[v];
        }
    }
    if (tree[3] < 3 && tree[4] < 3 && tree[5] < 3) {
        unsigned link = link_of((unsigned)((tree[1] == tree[2]) | (tree[0] == tree[2]) << 1 |
                                           (tree[0] == tree[1]) << 2));
        run->forests[link][run->counts[link]++] = (uint16_t)edges;
    }
}

static void refine_cell(refiner *run, const csg_cell *cell, unsigned edges)
{
    if (cell->level == 0) {
        for (int c = 0; c < 3; c++) {
            int32_t a = cell->corner[(c + 1) % 3], b = cell->corner[(c + 2) % 3];
            int32_t present = edges >> c & 1;
            run->neighbors[a] ^= b * present, run->degrees[a] += (uint8_t)present;
            run->neighbors[b] ^= a * present, run->degrees[b] += (uint8_t)present;
        }
        return;
    }
    unsigned link = link_of(edges);
    unsigned forest = run->forests[link][csg_draw_below(&run->bits, run->counts[link])];
    for (int c = 0; c < 3 && csg_enter(run->job, cell->level); c++) {
        csg_cell child = csg_child(cell, c);
        refine_cell(run, &child, forest >> 3 * c & 7);
    }
}

/* One step of the random walk on the outer vertices. Returns -1 for the outside sink. */
static int step_outer(const csg_board *board, int number, csg_bits *bits)
{
    int64_t edge = csg_powers_of_3[board->gasket.level], leak = csg_leak(board, number);
    for (int level = 0; level < board->gasket.level; level++) {
        leak *= 5;
    }
    int degree = csg_outer_degree(board->gasket, number);
    int64_t choice = csg_draw_below(bits, degree * edge + leak) / edge;
    if (choice >= degree) {
        return -1;
    }
    return number == 0 ? 1 + (int)choice : choice == 0 ? 0 : 1 + ((number - 1) ^ 1);
}

/* Wilson's algorithm on the outer vertices. A sink's parent is itself. */
static void draw_outer_forest(const csg_board *board, csg_bits *bits, int parent[CSG_MAX_OUTER])
{
    bool rooted[CSG_MAX_OUTER] = {0};
    int count = csg_outer_count(board->gasket);
    for (int number = 0; number < count; number++) {
        rooted[number] = board->sink[csg_outer_vertex(board->gasket, number)];
        parent[number] = number;
    }
    for (int start = 0; start < count; start++) {
        for (int v = start; v >= 0 && !rooted[v]; v = parent[v]) {
            parent[v] = step_outer(board, v, bits);
        }
        for (int v = start; v >= 0 && !rooted[v]; v = parent[v]) {
            rooted[v] = true;
        }
    }
}

/* Strip leaves off the forest. A leaf's one neighbour left is its parent. */
static void orient_forest(const refiner *run, int32_t size)
{
    for (int32_t start = 0; start < size && csg_step(run->job, start); start++) {
        for (int32_t v = start; run->degrees[v] == 1; v = run->neighbors[v]) {
            run->degrees[v] = 0;
            run->degrees[run->neighbors[v]]--;
            run->neighbors[run->neighbors[v]] ^= v;
        }
    }
}

csg_status csg_random_gasket_forest(const csg_board *board, const csg_random *random,
                                    int32_t *parent, csg_job *job)
{
    enum { NEVER_A_LEAF = 8 };
    csg_gasket gasket = board->gasket;
    int32_t size = (int32_t)csg_gasket_size(gasket);
    refiner run = {.neighbors = parent, .bits = {.source = *random}, .job = job};
    if ((run.degrees = csg_allocate(size, sizeof *run.degrees)) == NULL) {
        return CSG_ERR_MEMORY;
    }
    memset(parent, 0, (size_t)size * sizeof *parent);
    for (unsigned edges = 0; edges < 1u << 9; edges++) {
        file_forest(&run, edges);
    }
    int outer[CSG_MAX_OUTER];
    draw_outer_forest(board, &run.bits, outer);
    for (int side = 0; side < gasket.sides; side++) {
        unsigned edges = 0;
        for (int c = 0; c < 3; c++) {
            int a = csg_outer_number(side, (c + 1) % 3), b = csg_outer_number(side, (c + 2) % 3);
            edges |= (unsigned)(outer[a] == b || outer[b] == a) << c;
        }
        csg_cell root = csg_root(gasket, side);
        refine_cell(&run, &root, edges);
    }
    for (int number = 0; number < csg_outer_count(gasket); number++) {
        if (outer[number] < 0 || outer[number] == number) {
            run.degrees[csg_outer_vertex(gasket, number)] = NEVER_A_LEAF;
        }
    }
    if (!job->cancelled) {
        orient_forest(&run, size);
    }
    for (int number = 0; number < csg_outer_count(gasket); number++) {
        if (outer[number] < 0 || outer[number] == number) {
            parent[csg_outer_vertex(gasket, number)] = outer[number] < 0 ? size : -1;
        }
    }
    free(run.degrees);
    return csg_outcome(job);
}
