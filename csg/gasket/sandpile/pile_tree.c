/* Loading a pile into the cell tree, settling it from the bottom up, and unloading it. */
#include "pile_tree.h"

enum { SPLIT_DEPTH = 2, SMALLEST_SPLIT_LEVEL = 5, SMALLEST_SHARED_LEVEL = 10 };

/* The progress of a visit from the junctions, against that of settling a node. */
#define JUNCTION_SHARE 0.02

static int junction_number(csg_pile *pile, int32_t vertex)
{
    int number = 0;
    while (number < pile->junction_count && pile->junctions[number].vertex != vertex) {
        number++;
    }
    if (number == pile->junction_count) {
        pile->junctions[pile->junction_count++].vertex = vertex;
    }
    return number;
}

/* Make roots of the cells `depth` levels below this one. */
static void add_roots(csg_pile *pile, csg_cell cell, csg_node *node, int depth)
{
    if (depth > 0) {
        for (int c = 0; c < 3; c++) {
            add_roots(pile, csg_child(&cell, c),
                      node == NULL ? NULL : csg_child_node(node, cell.level, c), depth - 1);
        }
        return;
    }
    int root = pile->root_count++;
    pile->roots[root].cell = cell;
    pile->roots[root].node = node;
    for (int c = 0; c < 3; c++) {
        int junction = pile->roots[root].junction[c] = junction_number(pile, cell.corner[c]);
        int link = pile->junctions[junction].root_count++;
        pile->junctions[junction].root[link] = root;
        pile->junctions[junction].corner[link] = c;
    }
}

csg_status csg_pile_init(csg_pile *pile, const csg_board *board, bool split)
{
    csg_gasket gasket = board->gasket;
    int64_t per_side = gasket.level < 2 ? 0 : csg_node_count(gasket.level);
    *pile = (csg_pile){.board = board};
    pile->tree.nodes = csg_allocate(gasket.sides * per_side, sizeof(csg_node));
    pile->tree.visits = csg_allocate(gasket.sides * per_side + 1, sizeof(csg_visit));
    if (pile->tree.nodes == NULL || pile->tree.visits == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int number = 0; number < csg_outer_count(gasket); number++) {
        int junction = junction_number(pile, csg_outer_vertex(gasket, number));
        pile->junctions[junction].leak = csg_leak(board, number);
    }
    for (int side = 0; side < gasket.sides; side++) {
        if (gasket.level < 2) {
            add_roots(pile, csg_root(gasket, side), NULL, gasket.level);
        } else {
            add_roots(pile, csg_root(gasket, side), pile->tree.nodes + side * per_side,
                      split && gasket.level >= SMALLEST_SPLIT_LEVEL ? SPLIT_DEPTH : 0);
        }
    }
    return CSG_OK;
}

static bool has_nodes(const csg_pile *pile)
{
    return pile->roots[0].node != NULL;
}

void csg_pile_free(csg_pile *pile)
{
    free(pile->tree.nodes);
    free(pile->tree.visits);
}

typedef struct {
    const csg_pile *pile;
    const uint8_t *sink;
    int64_t *heights;
    int8_t *trend; /* or NULL */
    const csg_worker *worker;
    int64_t absorbed[CSG_MAX_ROOTS][3];
} loader;

CSG_INLINE unsigned read_midpoints(const loader *load, const csg_cell *cell, int64_t heights[3])
{
    unsigned sinks = 0;
    for (int c = 0; c < 3; c++) {
        int32_t v = csg_midpoint(cell, c);
        heights[c] = load->heights[v];
        sinks |= (unsigned)load->sink[v] << c;
    }
    return sinks;
}

static void note_trend(const loader *load, int32_t v, int64_t net)
{
    if (load->trend != NULL) {
        load->trend[v] = (int8_t)((net > 0) - (net < 0));
    }
}

static void settle_cell(const loader *load, csg_worker *worker, const csg_cell *cell,
                        csg_node *node, int64_t absorbed[3])
{
    bool ready = !worker->job->cancelled && csg_enter(worker->job, cell->level);
    int64_t heights[3];
    unsigned sinks = read_midpoints(load, cell, heights);
    for (int c = 0; c < 3 && !worker->job->cancelled; c++) {
        csg_cell child = csg_child(cell, c);
        int64_t got[3] = {0}, leaf_heights[3];
        if (child.level == 1) {
            unsigned leaf_sinks = read_midpoints(load, &child, leaf_heights);
            csg_settle_leaf(worker, &node->leaves[c], leaf_heights, leaf_sinks, got);
        } else {
            settle_cell(load, worker, &child, csg_child_node(node, cell->level, c), got);
            ready &= csg_child_node(node, cell->level, c)->settled;
        }
        absorbed[c] = got[c];
        heights[(c + 1) % 3] += got[(c + 2) % 3];
        heights[(c + 2) % 3] += got[(c + 1) % 3];
    }
    node->settled = false;
    int64_t net[3] = {0};
    if (ready && !worker->job->cancelled) {
        csg_settle_node(worker, node, cell->level, heights, sinks, absorbed, net);
    }
    for (int c = 0; c < 3 && !node->settled; c++) {
        load->heights[csg_midpoint(cell, c)] = heights[c];
        note_trend(load, csg_midpoint(cell, c), net[c]);
    }
    worker->job->fraction += worker->share;
}

static void settle_root(void *data, int root, csg_job *job)
{
    loader *load = data;
    csg_worker worker = *load->worker;
    worker.job = job;
    settle_cell(load, &worker, &load->pile->roots[root].cell, load->pile->roots[root].node,
                load->absorbed[root]);
}

static int junction_degree(const csg_pile *pile, int k)
{
    return 2 * pile->junctions[k].root_count + pile->junctions[k].leak;
}

/* A wave among the junctions. */
typedef struct {
    uint32_t fired;
    uint8_t triggers[CSG_MAX_ROOTS], answers[CSG_MAX_ROOTS];
    int gain[CSG_MAX_JUNCTIONS]; /* what each junction gets, less its degree */
} junction_wave;

CSG_INLINE void trigger_root(const csg_pile *pile, const csg_rules *rules, junction_wave *wave,
                             int root, int trigger)
{
    const csg_node *node = pile->roots[root].node;
    wave->triggers[root] |= (uint8_t)trigger;
    uint8_t answer = (node == NULL ? rules->unit : node->response.answer)[wave->triggers[root]];
    for (int c = 0; c < 3; c++) {
        wave->gain[pile->roots[root].junction[c]] +=
            csg_chips_to(answer, c) - csg_chips_to(wave->answers[root], c);
    }
    wave->answers[root] = answer;
}

/* As csg_find_fired, for the junctions. */
static void find_fired_junctions(const csg_pile *pile, const csg_rules *rules,
                                 const int64_t *heights, bool ground, junction_wave *wave)
{
    *wave = (junction_wave){0};
    for (int k = 0; k < pile->junction_count; k++) {
        wave->gain[k] = (ground ? pile->junctions[k].leak : 0) - junction_degree(pile, k);
    }
    for (int root = 0; root < pile->root_count && ground; root++) {
        trigger_root(pile, rules, wave, root, CSG_GROUND);
    }
    for (;;) {
        uint32_t fresh = 0;
        for (int k = 0; k < pile->junction_count; k++) {
            int32_t v = pile->junctions[k].vertex;
            fresh |= (uint32_t)(pile->board->sink[v] ? ground : heights[v] + wave->gain[k] >= 0)
                     << k;
        }
        if ((fresh &= ~wave->fired) == 0) {
            return;
        }
        for (wave->fired |= fresh; fresh != 0; fresh &= fresh - 1) {
            int k = csg_lowest_bit(fresh);
            for (int link = 0; link < pile->junctions[k].root_count; link++) {
                trigger_root(pile, rules, wave, pile->junctions[k].root[link],
                             1 << pile->junctions[k].corner[link]);
            }
        }
    }
}

bool csg_pile_settle_junctions(csg_pile *pile, csg_worker *worker, int64_t *heights,
                               int64_t *topplings)
{
    double limit = (double)worker->visits + worker->patience;
    csg_node *nodes[CSG_MAX_ROOTS];
    for (int root = 0; root < pile->root_count; root++) {
        nodes[root] = pile->roots[root].node;
    }
    for (junction_wave wave;;) { /* the same steps as for a cell's midpoints */
        find_fired_junctions(pile, worker->rules, heights, false, &wave);
        bool ground = wave.fired == 0;
        if (ground) {
            if (!worker->recurrent) {
                return true;
            }
            find_fired_junctions(pile, worker->rules, heights, true, &wave);
            if (wave.fired == (UINT32_C(1) << pile->junction_count) - 1) {
                return true;
            }
        }
        for (int k = 0; k < pile->junction_count; k++) {
            int toppled = wave.fired >> k & 1;
            heights[pile->junctions[k].vertex] +=
                wave.gain[k] + (toppled ? 0 : junction_degree(pile, k));
            if (topplings != NULL) {
                topplings[k] += toppled - ground;
            }
        }
        int64_t before = worker->visits++;
        if (has_nodes(pile)) {
            csg_wave(worker, pile->root_count, nodes, pile->roots[0].cell.level, wave.triggers);
        }
        worker->job->fraction += worker->share * (double)(worker->visits - before) *
                                 JUNCTION_SHARE * (1 - worker->job->fraction);
        if ((double)worker->visits > limit ||
            !csg_spend(worker->job, 8 * (worker->visits - before))) {
            return false;
        }
    }
}

bool csg_pile_settle(csg_pile *pile, csg_worker *worker, int64_t *heights, int8_t *trend)
{
    worker->tree = pile->tree;
    loader load = {pile, pile->board->sink, heights, trend, worker, {{0}}};
    int count = has_nodes(pile) ? pile->root_count : 0;
    if (pile->board->gasket.level >= SMALLEST_SHARED_LEVEL) {
        csg_share(settle_root, &load, count, worker->job);
    } else {
        for (int root = 0; root < count; root++) {
            settle_root(&load, root, worker->job);
        }
    }
    bool ready = !worker->job->cancelled;
    for (int root = 0; root < count; root++) {
        ready &= pile->roots[root].node->settled;
        for (int c = 0; c < 3; c++) {
            heights[pile->roots[root].cell.corner[c]] += load.absorbed[root][c];
        }
    }
    int64_t net[CSG_MAX_JUNCTIONS] = {0};
    ready = ready && csg_pile_settle_junctions(pile, worker, heights, net);
    for (int k = 0; k < pile->junction_count && !ready; k++) {
        note_trend(&load, pile->junctions[k].vertex, net[k]);
    }
    return ready;
}

typedef struct {
    const csg_rules *rules;
    const uint8_t *sink;
    int64_t *heights;
    csg_job *job;
} unloader;

CSG_INLINE void unload_settled(const unloader *unload, const csg_cell *cell, csg_heights stored)
{
    int64_t heights[3];
    csg_unpack_heights(stored, heights);
    for (int c = 0; c < 3; c++) {
        unload->heights[csg_midpoint(cell, c)] = heights[c];
    }
}

static void unload_unsettled(const unloader *unload, int32_t v)
{
    if (unload->sink[v]) {
        unload->heights[v] = 0;
    }
}

static void unload_cell(const unloader *unload, const csg_cell *cell, csg_node *node)
{
    if (node->settled) {
        unload_settled(unload, cell, node->heights);
    }
    for (int c = 0; c < 3 && csg_enter(unload->job, cell->level); c++) {
        csg_cell child = csg_child(cell, c);
        if (!node->settled) {
            unload_unsettled(unload, csg_midpoint(cell, c));
        }
        if (child.level == 1) {
            unload_settled(unload, &child, unload->rules->leaf[node->leaves[c].state].heights);
        } else {
            unload_cell(unload, &child, csg_child_node(node, cell->level, c));
        }
    }
}

void csg_pile_unload(const csg_pile *pile, const csg_rules *rules, int64_t *heights, csg_job *job)
{
    unloader unload = {rules, pile->board->sink, heights, job};
    for (int root = 0; root < pile->root_count && has_nodes(pile); root++) {
        unload_cell(&unload, &pile->roots[root].cell, pile->roots[root].node);
    }
    for (int k = 0; k < pile->junction_count; k++) {
        unload_unsettled(&unload, pile->junctions[k].vertex);
    }
}

csg_status csg_gasket_settle(const csg_piece *piece, bool recurrent, csg_effort effort,
                             int64_t *heights, int8_t *trend, bool *done, csg_job *job)
{
    csg_board board = csg_board_of(piece);
    csg_pile pile;
    csg_status status = csg_pile_init(&pile, &board, true);
    if (status == CSG_OK) {
        csg_worker worker = {.rules = piece->shape->tables,
                             .recurrent = recurrent,
                             .patience = effort.patience,
                             .job = job};
        worker.share =
            effort.progress * 4.5 / (double)csg_piece_size(piece); /* half of it, in all */
        *done = csg_pile_settle(&pile, &worker, heights, trend);
        if (!job->cancelled) {
            csg_pile_unload(&pile, worker.rules, heights, job);
        }
        status = csg_outcome(job);
    }
    csg_pile_free(&pile);
    return status;
}
