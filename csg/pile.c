#include "pile.h"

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

static void add_root(csg_pile *pile, csg_cell cell, csg_node *node)
{
    int root = pile->root_count++;
    pile->roots[root].cell = cell;
    pile->roots[root].node = node;
    for (int c = 0; c < 3; c++) {
        int junction = pile->roots[root].junction[c] = junction_number(pile, cell.corner[c]);
        pile->junctions[junction].degree += 2;
    }
}

csg_status csg_pile_init(csg_pile *pile, const csg_board *board)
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
        pile->junctions[junction].degree = pile->junctions[junction].leak = csg_leak(board, number);
    }
    for (int side = 0; side < gasket.sides; side++) {
        csg_cell root = csg_root(gasket, side);
        for (int c = 0; c < 3 && gasket.level == 1; c++) {
            add_root(pile, csg_child(&root, c), NULL);
        }
        if (gasket.level != 1) {
            add_root(pile, root, gasket.level == 0 ? NULL : pile->tree.nodes + side * per_side);
        }
    }
    return CSG_OK;
}

void csg_pile_free(csg_pile *pile)
{
    free(pile->tree.nodes);
    free(pile->tree.visits);
}

/* Threads settle the top of a large tree layer by layer, from this many levels below the root. Cell
 * k there has the children 3k + 1, 3k + 2 and 3k + 3. */
enum { SPLIT_DEPTH = 3, SPLIT_CELLS = 1 + 3 + 9 + 27, SMALLEST_SPLIT_ROOT = 10 };

typedef struct {
    csg_cell cell;
    csg_node *node;
    int64_t absorbed[3];
} cell_task;

typedef struct {
    const uint8_t *sink;
    int64_t *heights;
    const csg_worker *worker;
    cell_task *tasks;
    int layer; /* the first task of the layer at work */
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

/* `children` is NULL, or holds the children's results if they have had their turn. */
static void settle_cell(const loader *load, csg_worker *worker, const csg_cell *cell,
                        csg_node *node, const cell_task *children, int64_t absorbed[3])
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
        } else if (children != NULL) {
            memcpy(got, children[c].absorbed, sizeof got);
            ready &= children[c].node->settled;
        } else {
            settle_cell(load, worker, &child, csg_child_node(node, cell->level, c), NULL, got);
            ready &= csg_child_node(node, cell->level, c)->settled;
        }
        absorbed[c] = got[c];
        heights[(c + 1) % 3] += got[(c + 2) % 3];
        heights[(c + 2) % 3] += got[(c + 1) % 3];
    }
    node->settled = false;
    if (ready && !worker->job->cancelled) {
        csg_settle_node(worker, node, cell->level, heights, sinks, absorbed);
    }
    for (int c = 0; c < 3 && !node->settled; c++) {
        load->heights[csg_midpoint(cell, c)] = heights[c];
    }
    worker->job->fraction += worker->share;
}

static void settle_task(void *data, int index, csg_job *job)
{
    const loader *load = data;
    int number = load->layer + index, first_child = 3 * number + 1;
    cell_task *task = &load->tasks[number];
    csg_worker worker = *load->worker;
    worker.job = job;
    settle_cell(load, &worker, &task->cell, task->node,
                first_child < SPLIT_CELLS ? &load->tasks[first_child] : NULL, task->absorbed);
}

static bool settle_root(const csg_board *board, csg_worker *worker, const csg_cell *root,
                        csg_node *node, int64_t *heights)
{
    cell_task tasks[SPLIT_CELLS];
    loader load = {board->sink, heights, worker, tasks, 0};
    tasks[0] = (cell_task){*root, node, {0}};
    if (worker->job->threads <= 1 || root->level < SMALLEST_SPLIT_ROOT) {
        settle_cell(&load, worker, root, node, NULL, tasks[0].absorbed);
    } else {
        for (int k = 1; k < SPLIT_CELLS; k++) {
            const cell_task *parent = &tasks[(k - 1) / 3];
            tasks[k] = (cell_task){csg_child(&parent->cell, (k - 1) % 3),
                                   csg_child_node(parent->node, parent->cell.level, (k - 1) % 3),
                                   {0}};
        }
        for (int depth = SPLIT_DEPTH; depth >= 0; depth--) {
            int count = (int)csg_powers_of_3[depth];
            load.layer = count / 2;
            if (csg_share(settle_task, &load, count, worker->job) != CSG_OK) {
                return false;
            }
        }
    }
    for (int c = 0; c < 3; c++) {
        heights[root->corner[c]] += tasks[0].absorbed[c];
    }
    return node->settled;
}

static unsigned root_trigger(const csg_pile *pile, int root, unsigned fired, bool ground)
{
    unsigned trigger = ground ? CSG_GROUND : 0;
    for (int c = 0; c < 3; c++) {
        trigger |= (fired >> pile->roots[root].junction[c] & 1) << c;
    }
    return trigger;
}

/* As csg_find_fired, for the junctions. `gain` is what each gets if it topples too. */
static unsigned find_fired_junctions(const csg_pile *pile, const csg_rules *rules,
                                     const int64_t *heights, bool ground, int gain[])
{
    for (unsigned fired = 0;;) {
        for (int k = 0; k < pile->junction_count; k++) {
            gain[k] = ground ? 0 : -pile->junctions[k].leak;
        }
        for (int root = 0; root < pile->root_count; root++) {
            const csg_node *node = pile->roots[root].node;
            const uint8_t *answers = node == NULL ? rules->unit : node->response.answer;
            uint8_t answer = answers[root_trigger(pile, root, fired, ground)];
            for (int c = 0; c < 3; c++) {
                gain[pile->roots[root].junction[c]] += csg_chips_to(answer, c) - 2;
            }
        }
        unsigned next = 0;
        for (int k = 0; k < pile->junction_count; k++) {
            int32_t v = pile->junctions[k].vertex;
            next |= (unsigned)(pile->board->sink[v] ? ground : heights[v] + gain[k] >= 0) << k;
        }
        if (next == fired) {
            return fired;
        }
        fired = next;
    }
}

bool csg_pile_settle_junctions(csg_pile *pile, csg_worker *worker, int64_t *heights,
                               int64_t *topplings)
{
    int64_t limit = worker->visits + worker->effort * csg_gasket_size(pile->board->gasket);
    for (;;) { /* the same steps as for a cell's midpoints */
        int gain[CSG_MAX_JUNCTIONS];
        bool ground = false;
        unsigned fired = find_fired_junctions(pile, worker->rules, heights, ground, gain);
        if (fired == 0) {
            ground = true;
            if (!worker->recurrent ||
                (fired = find_fired_junctions(pile, worker->rules, heights, ground, gain)) ==
                    (1u << pile->junction_count) - 1) {
                return true;
            }
        }
        for (int k = 0; k < pile->junction_count; k++) {
            int toppled = fired >> k & 1;
            heights[pile->junctions[k].vertex] +=
                gain[k] + (toppled ? 0 : pile->junctions[k].degree);
            if (topplings != NULL) {
                topplings[k] += toppled;
            }
        }
        int64_t before = worker->visits++;
        for (int root = 0; root < pile->root_count && pile->roots[root].node != NULL; root++) {
            csg_wave(worker, pile->roots[root].node, pile->roots[root].cell.level,
                     root_trigger(pile, root, fired, ground));
        }
        if (worker->visits > limit || !csg_spend(worker->job, 8 * (worker->visits - before))) {
            return false;
        }
    }
}

bool csg_pile_settle(csg_pile *pile, csg_worker *worker, int64_t *heights)
{
    bool ready = true;
    worker->tree = pile->tree;
    for (int root = 0; root < pile->root_count && pile->roots[root].node != NULL; root++) {
        ready &= settle_root(pile->board, worker, &pile->roots[root].cell, pile->roots[root].node,
                             heights);
    }
    return ready && csg_pile_settle_junctions(pile, worker, heights, NULL);
}

typedef struct {
    const csg_rules *rules;
    const uint8_t *sink;
    int64_t *heights;
    double *measured, otherwise;
    csg_job *job;
} unloader;

CSG_INLINE void unload_settled(const unloader *unload, const csg_cell *cell, csg_heights stored)
{
    int64_t heights[3];
    csg_unpack_heights(stored, heights);
    for (int c = 0; c < 3; c++) {
        int32_t v = csg_midpoint(cell, c);
        unload->heights[v] = heights[c];
        if (unload->measured != NULL) {
            unload->measured[v] = (double)unload->heights[v];
        }
    }
}

static void unload_unsettled(const unloader *unload, int32_t v)
{
    if (unload->sink[v]) {
        unload->heights[v] = 0;
    }
    if (unload->measured != NULL) {
        unload->measured[v] = unload->otherwise;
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

void csg_pile_unload(const csg_pile *pile, const csg_rules *rules, int64_t *heights,
                     double *measured, double otherwise, csg_job *job)
{
    unloader unload = {rules, pile->board->sink, heights, measured, otherwise, job};
    for (int root = 0; root < pile->root_count && pile->roots[root].node != NULL; root++) {
        unload_cell(&unload, &pile->roots[root].cell, pile->roots[root].node);
    }
    for (int k = 0; k < pile->junction_count; k++) {
        unload_unsettled(&unload, pile->junctions[k].vertex);
    }
}
