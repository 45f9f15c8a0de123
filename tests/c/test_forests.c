/* The reduced forest: its law on small graphs, its work on thin ones, and its failures. */
#include <math.h>

#include "fixture.h"
#include "graph/reduced_forest.h"
#include "graph/spanning_forest.h"

enum { MOST_VERTICES = 30000, MOST_EDGES = 100000 };

static struct {
    int32_t size, count, ends[MOST_EDGES][2];
    int32_t offsets[MOST_VERTICES + 1], targets[2 * MOST_EDGES], parent[MOST_VERTICES];
    uint8_t sink[MOST_VERTICES];
} net;

static void start_graph(int32_t size)
{
    net.size = size;
    net.count = 0;
    memset(net.sink, 0, sizeof net.sink);
}

static void join(int64_t a, int64_t b)
{
    CHECK(net.count < MOST_EDGES);
    net.ends[net.count][0] = (int32_t)a;
    net.ends[net.count++][1] = (int32_t)b;
}

static void join_all(int first, int count)
{
    for (int a = first; a < first + count; a++) {
        for (int b = first; b < a; b++) {
            join(a, b);
        }
    }
}

static csg_graph finish_graph(void)
{
    memset(net.offsets, 0, sizeof net.offsets);
    for (int e = 0; e < net.count; e++) {
        net.offsets[net.ends[e][0]]++;
        net.offsets[net.ends[e][1]] += net.ends[e][0] != net.ends[e][1];
    }
    for (int v = 0; v < net.size; v++) {
        net.offsets[v + 1] += net.offsets[v];
    }
    for (int e = 0; e < net.count; e++) {
        int32_t a = net.ends[e][0], b = net.ends[e][1];
        net.targets[--net.offsets[a]] = b;
        if (a != b) {
            net.targets[--net.offsets[b]] = a;
        }
    }
    return (csg_graph){net.size, net.offsets, net.targets};
}

static bool reaches_sinks(void)
{
    for (int start = 0; start < net.size; start++) {
        int v = start;
        for (int steps = 0; steps < net.size && !net.sink[v]; steps++) {
            v = net.parent[v];
        }
        if (!net.sink[v]) {
            return false;
        }
    }
    return true;
}

/* Outcomes are pooled by a hash, so that a graph may have more forests than there are draws. */
enum { POOLS = 61, DRAWS = 6000 };

static int pool_of_forest(void)
{
    uint64_t hash = 0;
    for (int v = 0; v < net.size; v++) {
        hash = 16 * hash + (uint64_t)(net.sink[v] ? 15 : net.parent[v]);
    }
    return (int)below(&hash, POOLS);
}

/* Count the forests by trying every edge of the vertices from `v` on. Also count, for each two
 * vertices, those in which one is the other's parent. */
static void count_forests(int v, double *pools, double parents[][16])
{
    if (v == net.size) {
        if (reaches_sinks()) {
            pools[pool_of_forest()]++;
            for (int u = 0; u < net.size; u++) {
                parents[u][net.sink[u] ? 15 : net.parent[u]]++;
            }
        }
    } else if (net.sink[v]) {
        count_forests(v + 1, pools, parents);
    } else {
        for (int e = net.offsets[v]; e < net.offsets[v + 1]; e++) {
            net.parent[v] = net.targets[e];
            count_forests(v + 1, pools, parents);
        }
    }
}

static void check_frequency(double seen, double chance)
{
    CHECK(fabs(seen - DRAWS * chance) <= 5.5 * sqrt(DRAWS * chance * (1 - chance)));
}

static void check_law(csg_bits *bits)
{
    csg_graph graph = finish_graph();
    double pools[2][POOLS] = {{0}}, parents[2][16][16] = {{{0}}}, forests = 0;
    count_forests(0, pools[0], parents[0]);
    for (int draw = 0; draw < DRAWS; draw++) {
        OK(csg_reduced_forest(&graph, net.sink, bits, net.parent, &(csg_job){0}));
        for (int v = 0; v < net.size; v++) {
            CHECK(net.sink[v] == (net.parent[v] == -1));
        }
        count_forests(net.size, pools[1], parents[1]);
    }
    for (int k = 0; k < POOLS; k++) {
        forests += pools[0][k];
    }
    for (int k = 0; k < POOLS; k++) {
        check_frequency(pools[1][k], pools[0][k] / forests);
    }
    for (int k = 0; k < 16 * 16; k++) {
        check_frequency(parents[1][k / 16][k % 16], parents[0][k / 16][k % 16] / forests);
    }
}

static void check_laws(uint64_t *state, csg_bits *bits)
{
    for (int trial = 0; trial < 24; trial++) { /* a tree, and more edges of any kind */
        start_graph(1 + trial % 8);
        for (int v = 1; v < net.size; v++) {
            join(v, below(state, v));
        }
        for (int more = (int)below(state, 2 * net.size); more > 0; more--) {
            join(below(state, net.size), below(state, net.size));
        }
        for (int sinks = 1 + trial % 3; sinks > 0; sinks--) {
            net.sink[below(state, net.size)] = 1;
        }
        check_law(bits);
    }
    start_graph(7); /* a core with uneven wires */
    join_all(0, 5);
    join(0, 5), join(1, 5), join(2, 5), join(5, 6), join(6, 0), join(3, 4);
    net.sink[6] = 1;
    check_law(bits);
    start_graph(9); /* a core of two blocks */
    join_all(0, 5);
    join_all(4, 5);
    join(0, 1), join(0, 1), join(0, 2), join(0, 3), join(0, 3);
    net.sink[7] = 1;
    check_law(bits);
}

static uint64_t words_drawn;

static uint64_t counted_word(void *state)
{
    words_drawn++;
    return next_word(state);
}

static int count_down(void *reports_left, double fraction)
{
    (void)fraction;
    return (*(int *)reports_left)-- == 0;
}

/* The random words measure the work. Plain walks would need hundreds for each edge. */
static void check_linear_work(uint64_t *state)
{
    csg_graph graph = finish_graph();
    csg_random random = {state, counted_word};
    words_drawn = 0;
    OK(csg_random_forest(&graph, net.sink, &random, net.parent, &(csg_job){0}));
    CHECK(words_drawn < 15 * (uint64_t)net.count);
    for (int turn = 0;; turn++) {
        int reports_left = turn;
        csg_job job = {.report = count_down, .data = &reports_left};
        csg_status status =
            csg_reduced_forest(&graph, net.sink, &(csg_bits){.source = random}, net.parent, &job);
        if (reports_left >= 0) {
            CHECK(status == CSG_OK && turn > 0);
            return;
        }
        CHECK(status == CSG_ERR_CANCELLED && reports_left == -1);
    }
}

static void check_thin_graphs(uint64_t *state)
{
    enum { SIZE = MOST_VERTICES, SHUFFLE = 7919 }; /* multiplying by that permutes the vertices */
    for (int width = 1; width <= 3; width++) {
        start_graph(SIZE);
        for (int64_t v = 0; v < SIZE; v++) {
            if (v % width > 0) {
                join(v * SHUFFLE % SIZE, (v - 1) * SHUFFLE % SIZE);
            }
            if (v >= width) {
                join(v * SHUFFLE % SIZE, (v - width) * SHUFFLE % SIZE);
            }
        }
        net.sink[0] = 1;
        check_linear_work(state);
    }
    for (int step = 5; step <= 6; step++) { /* cliques in a row: touching, or with bridges */
        start_graph(4000 * step + 6);
        for (int first = 0; first <= 4000 * step; first += step) {
            join_all(first, 6);
            if (step == 6 && first > 0) {
                join(first - 1, first);
            }
        }
        net.sink[0] = 1;
        check_linear_work(state);
    }
}

int main(void)
{
    uint64_t state = 1;
    check_laws(&state, &(csg_bits){.source = {&state, next_word}});
    check_thin_graphs(&state);
    return 0;
}
