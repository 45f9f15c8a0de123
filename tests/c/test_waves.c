/* The wave engine on the gasket and on other rules, against the queue, with its invariants on. */
#include "cells/built_in_wirings.h"
#include "cells/rounds.h"
#include "chain/queue_pile.h"
#include "fixture.h"
#include "fractal/fractal.h"
#include "gasket/engine.h"
#include "waves/driving.h"
#include "waves/settling.h"

/* The generated header must list the links that the core itself would. */
static void check_links(const csg_wiring *constant, const csg_wiring *child)
{
    csg_wiring linked = *constant;
    void *block = csg_link_wiring(&linked, child);
    CHECK(block != NULL && csg_same_wiring(&linked, constant));
    SAME(linked.first_link, constant->first_link, linked.nodes + 1);
    SAME(linked.links, constant->links, linked.first_link[linked.nodes]);
    free(block);
}

static void check_built_in_wirings(void)
{
#define ADDRESS_OF(wiring) &wiring,
    const csg_wiring *wirings[] = {CSG_EACH_BUILT_IN_WIRING(ADDRESS_OF)};
    check_links(&csg_triangle_wiring, NULL);
    for (size_t k = 0; k < sizeof wirings / sizeof *wirings; k += 2) {
        check_links(wirings[k], NULL);
        check_links(wirings[k + 1], wirings[k]);
    }
}

/* A piece, and its adjacency for the queue. */
typedef struct {
    csg_piece piece;
    int32_t size, *offsets, *targets, *filled;
    uint8_t *sink;
    csg_graph graph;
} any_board;

static void count_or_list_edges(void *data, const csg_cell *cell)
{
    any_board *board = data;
    const csg_shape *shape = board->piece.shape;
    const csg_wiring *wiring = shape->wiring[cell->level];
    for (int k = 0; k < 2 * wiring->edge_count; k++) {
        int32_t v = csg_node_vertex(shape, cell, wiring->edges[k]);
        if (board->targets == NULL) {
            board->offsets[v + 1]++;
        } else {
            board->targets[board->offsets[v] + board->filled[v]++] =
                csg_node_vertex(shape, cell, wiring->edges[k ^ 1]);
        }
    }
}

static void visit_all_edges(any_board *board)
{
    for (int side = 0; side < board->piece.shape->sides; side++) {
        csg_cell cell = csg_side_cell(&board->piece, side);
        csg_visit_edges(board->piece.shape, &cell, count_or_list_edges, board, &(csg_job){0});
    }
}

static any_board draw_board(const csg_shape *shape, int level, uint64_t *state)
{
    any_board board = {.piece = {shape, level, NULL, false}};
    board.size = (int32_t)csg_piece_size(&board.piece);
    board.offsets = zeros(board.size + 1, sizeof(int32_t));
    board.filled = zeros(board.size, sizeof(int32_t));
    visit_all_edges(&board);
    for (int32_t v = 0; v < board.size; v++) {
        board.offsets[v + 1] += board.offsets[v];
    }
    board.targets = zeros(board.offsets[board.size], sizeof(int32_t));
    visit_all_edges(&board);
    board.graph = (csg_graph){board.size, board.offsets, board.targets};
    board.piece.sink = board.sink = zeros(board.size, 1);
    for (int64_t left = 1 + below(state, 4); left > 0; left--) {
        board.sink[below(state, board.size)] = 1;
    }
    return board;
}

static void close_board(any_board *board)
{
    free(board->offsets);
    free(board->targets);
    free(board->filled);
    free(board->sink);
}

/* Random heights with heaps and debts, which are vast on a board that the queue can then handle. */
static void draw_heights(const any_board *board, uint64_t *state, int64_t *heights)
{
    const int64_t most = board->size < 50 ? INT64_C(1) << below(state, 50) : 5 * board->size;
    const int64_t degrees = below(state, 3);
    for (int32_t v = 0; v < board->size; v++) {
        heights[v] = below(state, 1 + degrees * (board->offsets[v + 1] - board->offsets[v]));
    }
    for (int64_t left = below(state, 4); left > 0; left--) {
        heights[below(state, board->size)] += below(state, most);
        heights[below(state, board->size)] -= below(state, 2) * below(state, most);
    }
}

static int always_cancel(void *data, double fraction)
{
    (void)data;
    (void)fraction;
    return 1;
}

/* `odometer` is all 0 before and after. */
static void check_same_avalanche(const csg_avalanche *expected, const csg_avalanche *got,
                                 int64_t *odometer)
{
    CHECK(got->size == expected->size && got->area == expected->area);
    CHECK(got->waves == expected->waves && got->lost == expected->lost);
    for (int64_t k = 0; got->trace != NULL && k < got->area; k++) {
        odometer[got->trace[k].place] = got->trace[k].times;
    }
    for (int64_t k = 0; got->trace != NULL && k < got->area; k++) {
        CHECK(odometer[expected->trace[k].place] == expected->trace[k].times);
        odometer[expected->trace[k].place] = 0;
    }
}

static void check_drops(const any_board *board, uint64_t *state, int64_t *heights, int64_t *found,
                        csg_job *job)
{
    for (int32_t v = 0; v < board->size; v++) {
        heights[v] = heights[v] < -CSG_DEEPEST_WAVE_DEBT ? -CSG_DEEPEST_WAVE_DEBT : heights[v];
    }
    csg_queue_pile direct;
    csg_driven_tree *fast;
    OK(csg_queue_pile_init(&direct, &board->graph, board->sink, heights, job));
    OK(csg_driven_tree_open(&fast, &board->piece, heights, job));
    csg_toppled *direct_trace = zeros(board->size, sizeof *direct_trace);
    csg_toppled *fast_trace = zeros(board->size, sizeof *fast_trace);
    int64_t *odometer = zeros(board->size, sizeof *odometer);
    for (int k = 0; k < 60; k++) {
        int32_t site = (int32_t)below(state, board->size);
        const csg_avalanche cleared = {.trace = k % 2 == 0 ? fast_trace : NULL};
        csg_avalanche expected = {.trace = direct_trace}, got = cleared;
        if (!board->sink[site]) {
            OK(csg_queue_pile_drop(&direct, site, false, &expected, job));
            /* A drop that is cancelled part of the way must change nothing. */
            csg_job cancelled = {.report = always_cancel, .countdown = below(state, 3000)};
            if (csg_driven_tree_drop(fast, site, &got, &cancelled) != CSG_OK) {
                got = cleared;
                OK(csg_driven_tree_drop(fast, site, &got, job));
            }
            check_same_avalanche(&expected, &got, odometer);
        }
    }
    csg_queue_pile_heights(&direct, heights);
    OK(csg_driven_tree_heights(fast, found, job));
    SAME(heights, found, board->size);
    csg_queue_pile_free(&direct);
    csg_driven_tree_close(fast);
    free(direct_trace);
    free(fast_trace);
    free(odometer);
}

static void check_piece(const csg_shape *shape, int level, uint64_t seed)
{
    csg_job job = {.plain = seed % 3 == 0};
    any_board board = draw_board(shape, level, &seed);
    int64_t *heights[2], *odometer[2];
    for (int k = 0; k < 2; k++) {
        heights[k] = zeros(board.size, sizeof(int64_t));
        odometer[k] = zeros(board.size, sizeof(int64_t));
    }
    draw_heights(&board, &seed, heights[0]);
    memcpy(heights[1], heights[0], (size_t)board.size * sizeof(int64_t));
    OK(csg_topple(&board.graph, board.sink, heights[0], odometer[0], &job));
    OK(csg_stabilize_piece(&board.piece, heights[1], odometer[1], &job));
    SAME(heights[0], heights[1], board.size);
    SAME(odometer[0], odometer[1], board.size);
    check_drops(&board, &seed, heights[0], heights[1], &job);
    for (int k = 0; k < 2; k++) {
        free(heights[k]);
        free(odometer[k]);
    }
    close_board(&board);
}

static void check_rule(const csg_rule *rule, int highest)
{
    csg_fractal *fractal = zeros(1, sizeof *fractal);
    OK(csg_fractal_open(fractal, rule, highest));
    for (uint64_t seed = 0; seed < 60; seed++) {
        check_piece(&fractal->shape, 1 + (int)(seed / 3 % highest), seed);
    }
    csg_fractal_close(fractal);
    free(fractal);
}

/* The rule of two built-in wirings whose level 0 has an interior. */
static csg_rule rule_of(const csg_wiring *lowest, const csg_wiring *upper)
{
    return (csg_rule){upper->corners,
                      upper->children,
                      upper->nodes - upper->corners,
                      lowest->nodes - lowest->corners,
                      upper->glue,
                      upper->edge_count,
                      lowest->edge_count,
                      upper->edges,
                      lowest->edges};
}

int main(void)
{
    check_built_in_wirings();
    for (uint64_t seed = 0; seed < 200; seed++) {
        csg_shape gasket = csg_gasket_shape(1 + (int)(seed % 2));
        check_piece(&gasket, (int)(seed / 6 % 6), seed);
    }
#define CHECK_BUILT_IN(name, highest)                                                              \
    do {                                                                                           \
        csg_rule rule = rule_of(&csg_##name##_lowest, &csg_##name##_upper);                        \
        check_rule(&rule, highest);                                                                \
    } while (0)
    CHECK_BUILT_IN(hanoi, 3);
    CHECK_BUILT_IN(sg3, 2);
    CHECK_BUILT_IN(tetrahedron, 3);
    CHECK_BUILT_IN(pentagasket, 3);
    CHECK_BUILT_IN(vicsek, 3);

    /* These have no kernel of their own. The first has two corners, whose degrees grow. */
    static const int16_t diamond[] = {0, 2, 2, 1, 0, 3, 3, 1}, edge[] = {0, 1};
    check_rule(&(csg_rule){2, 4, 2, 0, diamond, 0, 1, NULL, edge}, 5);
    /* Three corners and a plain edge. */
    static const int16_t gasket[] = {0, 3, 4, 3, 1, 5, 4, 5, 2}, path[] = {0, 1, 1, 2};
    check_rule(&(csg_rule){3, 3, 3, 0, gasket, 1, 2, (const int16_t[]){3, 5}, path}, 5);
    /* Five corners, which are too many for shuffles. */
    static const int16_t two_stars[] = {0, 1, 5, 6, 2, 5, 6, 7, 3, 4};
    static const int16_t star[] = {0, 5, 1, 5, 2, 5, 3, 5, 4, 5};
    check_rule(&(csg_rule){5, 2, 3, 1, two_stars, 0, 5, NULL, star}, 6);
    return 0;
}
