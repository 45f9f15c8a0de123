/* Correcting a guessed rotor odometer by waves, cell by cell from the bottom up.
 *
 * Waves forwards carry off a midpoint's spare chips, and waves backwards fill its holes. Rotors
 * also have a burning test. If a cell's corners turn once, all its vertices make a whole turn
 * exactly if their last exits have no cycle. If they do not, that wave pops cycles. A wave skips
 * the cells that turn whole or not at all. */
#include "rotor_waves.h"

#include "../graph/rotor_annihilation.h"
#include "rotor_tables.h"

#ifdef CSG_VECTOR_CODE

typedef struct {
    const csg_graph *stacks;
    int64_t *heights, *odometer;
    turn_table *next_table, *silent; /* for waves forwards: an unused one, and that of idle cells */
    csg_job *job;
    turn_rules *rules;
} turner;

static void turn_cell(const turner *run, const csg_cell *cell, rotor_cell *node, int trigger,
                      bool forwards);

/* Pass a wave to a cell that has no cycle. */
CSG_INLINE void offer_turn(const turner *run, const csg_cell *cell, rotor_cell *node, int trigger,
                           bool forwards)
{
    int still = forwards ? 0 : WHOLE_TURN;
    if (trigger == WHOLE_TURN - still && !node->has_idle) {
        node->turns_back += forwards ? -1 : 1;
    } else if (trigger != still && node->has_busy && csg_spend(run->job, 16)) {
        turn_cell(run, cell, node, trigger, forwards);
    }
}

CSG_INLINE void turn_midpoints(const turner *run, const csg_cell *cell, rotor_cell *node,
                               int trigger, const int sent[3], bool forwards)
{
    int triggers[3];
    for (int c = 0; c < 3; c++) {
        triggers[c] = child_trigger(run->rules, node, c, trigger, sent, forwards);
        node->units[c] ^= run->rules->half_turns[triggers[c]]; /* unused above level 1 */
    }
    for (int c = 0; c < 3 && cell->level > 1; c++) {
        csg_cell child = csg_child(cell, c);
        offer_turn(run, &child, rotor_child(node, cell->level, c), triggers[c], forwards);
    }
    for (int m = 0; m < 3; m++) {
        node->routes[m] = advance_route(node->routes[m], sent[m]);
        run->odometer[csg_midpoint(cell, m)] += sent[m] - (forwards ? 0 : 4);
    }
}

CSG_VECTOR_CODE static void turn_cell(const turner *run, const csg_cell *cell, rotor_cell *node,
                                      int trigger, bool forwards)
{
    const int counts = table_of(node, forwards)->counts[trigger];
    const int sent[3] = {counts % 5, counts / 5 % 5, counts / 25};
    turn_midpoints(run, cell, node, trigger, sent, forwards);
    renew_turns(run->rules, node, cell->level);
}

CSG_INLINE int passed_on(int64_t chips, int degree)
{
    return chips < 0 ? 0 : chips > degree ? degree : (int)chips;
}

/* One wave that the midpoints' `spare` chips, or their holes, set off. */
CSG_INLINE void move_spare_chips(const turner *run, const csg_cell *cell, rotor_cell *node,
                                 int64_t spare[3], bool forwards)
{
    const int trigger = forwards ? 0 : WHOLE_TURN;
    int sent[3] = {0}, got[3], answers[3];
    for (bool moved = true; moved;) {
        moved = false;
        for (int c = 0; c < 3; c++) {
            answers[c] = child_answers(
                run->rules, node, cell->level, c,
                forwards)[child_trigger(run->rules, node, c, trigger, sent, forwards)];
        }
        for (int m = 0; m < 3; m++) {
            int a = (m + 1) % 3, b = (m + 2) % 3;
            got[m] = (answers[a] >> 2 * b & 3) + (answers[b] >> 2 * a & 3);
            got[m] = node->routes[m] != IDLE_ROUTE ? got[m] : forwards ? 0 : 4;
            int now = passed_on(got[m] + spare[m], 4);
            moved |= now != sent[m];
            sent[m] = now;
        }
    }
    for (int c = 0; c < 3; c++) {
        spare[c] += got[c] - sent[c];
        run->heights[cell->corner[c]] += (answers[c] >> 2 * c & 3) - (forwards ? 0 : 2);
    }
    turn_midpoints(run, cell, node, trigger, sent, forwards);
}

/* How many chips `v` will send before the next one that goes to `w`. */
CSG_INLINE unsigned chips_before(const turner *run, int32_t v, int32_t w)
{
    const int32_t *stack = run->stacks->targets + run->stacks->offsets[v];
    unsigned last = (unsigned)csg_degree(run->stacks, v) - 1; /* 1 or 3 */
    unsigned slot = 0;
    for (unsigned k = 1; k <= 3; k++) {
        slot |= stack[k & last] == w ? k & last : 0;
    }
    return (slot - (unsigned)run->odometer[v]) & last;
}

/* The state of a level-0 cell. `routes` gets each corner's route into it. */
CSG_INLINE uint8_t read_unit(const turner *run, const csg_cell *unit, uint8_t routes[3])
{
    unsigned state = 0;
    for (int c = 0; c < 3; c++) {
        unsigned first = chips_before(run, unit->corner[c], unit->corner[(c + 1) % 3]);
        unsigned second = chips_before(run, unit->corner[c], unit->corner[(c + 2) % 3]);
        state |= (unsigned)(first < second) << c;
        routes[c] = (uint8_t)(1u << first | 1u << second);
    }
    return (uint8_t)state;
}

CSG_INLINE bool touches_busy(const turner *run, const csg_cell *leaf)
{
    int64_t any = 0;
    for (int c = 0; c < 3; c++) {
        any |= run->odometer[leaf->corner[c]] | run->odometer[csg_midpoint(leaf, c)];
    }
    return any != 0;
}

/* Settle a cell's midpoints, once its children are settled. */
CSG_VECTOR_CODE CSG_INLINE void clear_midpoints(const turner *run, const csg_cell *cell,
                                                rotor_cell *node)
{
    int64_t spare[3];
    for (int m = 0; m < 3; m++) {
        spare[m] = node->routes[m] == IDLE_ROUTE ? 0 : run->heights[csg_midpoint(cell, m)] - 1;
    }
    while ((spare[0] > 0 || spare[1] > 0 || spare[2] > 0) && csg_spend(run->job, 16)) {
        move_spare_chips(run, cell, node, spare, true);
    }
    while ((spare[0] | spare[1] | spare[2]) != 0 && csg_spend(run->job, 16)) {
        move_spare_chips(run, cell, node, spare, false);
    }
    renew_turns(run->rules, node, cell->level);
    while (node->table.counts[WHOLE_TURN] != ALL_TURNED && csg_spend(run->job, 16)) {
        turn_cell(run, cell, node, WHOLE_TURN, false);
    }
}

/* Read a cell's rotors and settle it. `routes` gets each corner's route into it. */
CSG_VECTOR_CODE static void clear_cell(turner *run, const csg_cell *cell, rotor_cell *node,
                                       uint8_t routes[3])
{
    if (csg_is_cancelled(run->job) || !csg_enter(run->job, cell->level)) {
        return;
    }
    const bool is_read = cell->level == 1 && touches_busy(run, cell);
    for (int c = 0; c < 3; c++) {
        csg_cell child = csg_child(cell, c);
        uint8_t inner[3] = {0};
        if (cell->level == 1) {
            node->units[c] = is_read ? read_unit(run, &child, inner) : 0;
        } else {
            rotor_cell *below = rotor_child(node, cell->level, c);
            clear_cell(run, &child, below, inner);
            node->has_idle |= below->has_idle, node->has_busy |= below->has_busy;
        }
        int m = (c + 2) % 3; /* the midpoint whose first child this is */
        bool idle = run->odometer[csg_midpoint(cell, m)] == 0;
        node->routes[m] = idle ? IDLE_ROUTE : inner[(c + 1) % 3];
        node->has_idle |= idle, node->has_busy |= !idle;
        routes[c] = inner[c];
    }
    if (node->has_idle) {
        node->forwards = node->has_busy ? run->next_table++ : run->silent;
    }
    if (!csg_is_cancelled(run->job)) {
        clear_midpoints(run, cell, node);
    }
}

/* The same for the origin, whose `route` leads into the first side. */
static void clear_origin(const turner *run, csg_gasket gasket, rotor_cell *roots[2], uint8_t route)
{
    const int degree = 2 * gasket.sides;
    for (int64_t spare = run->heights[0] - 1; csg_spend(run->job, 16);) {
        const bool forwards = spare > 0;
        int triggers[2], got, sent = 0;
        for (int before = -1; before != sent; sent = passed_on(got + spare, degree)) {
            before = sent, got = 0;
            for (int side = 0; side < gasket.sides; side++) {
                triggers[side] =
                    (forwards ? 0 : WHOLE_TURN - 2) + run->rules->shares[route][side][0][sent];
                got += table_of(roots[side], forwards)->answer[triggers[side]] & 3;
            }
        }
        if (!forwards && sent == degree) {
            return;
        }
        for (int side = 0; side < gasket.sides; side++) {
            csg_cell root = csg_root(gasket, side);
            offer_turn(run, &root, roots[side], triggers[side], forwards);
        }
        spare += got - sent;
        run->odometer[0] += sent - (forwards ? 0 : degree);
        route = gasket.sides == 2 ? advance_route(route, sent) : route;
    }
}

static void take_turns_back(const turner *run, const csg_cell *cell, rotor_cell *node,
                            int64_t turns)
{
    turns += node->has_idle ? 0 : node->turns_back;
    for (int c = 0; c < 3 && node->has_busy && csg_enter(run->job, cell->level); c++) {
        run->odometer[csg_midpoint(cell, c)] -= 4 * turns;
        if (cell->level > 1) {
            csg_cell child = csg_child(cell, c);
            take_turns_back(run, &child, rotor_child(node, cell->level, c), turns);
        }
    }
}

static void clear_gasket(turner *run, csg_gasket gasket, rotor_cell *roots[2])
{
    uint8_t routes[2][3] = {{0}};
    for (int side = 0; side < gasket.sides; side++) {
        csg_cell root = csg_root(gasket, side);
        clear_cell(run, &root, roots[side], routes[side]);
    }
    if (run->odometer[0] > 0 && !csg_is_cancelled(run->job)) {
        clear_origin(run, gasket, roots, routes[0][0]);
    }
    for (int side = 0; side < gasket.sides && !csg_is_cancelled(run->job); side++) {
        csg_cell root = csg_root(gasket, side);
        take_turns_back(run, &root, roots[side], 0);
    }
}

csg_status csg_rotor_waves(const csg_board *board, const csg_graph *stacks, int64_t *heights,
                           int64_t *odometer, csg_job *job)
{
    if (job->plain || !csg_has_vectors() || board->gasket.level == 0) {
        return CSG_OK;
    }
    int64_t per_side = csg_powers_of_3[board->gasket.level] >> 1;
    rotor_cell *nodes = csg_allocate(board->gasket.sides * per_side, sizeof *nodes);
    turn_table *tables =
        csg_allocate(1 + board->gasket.sides * per_side, sizeof *tables); /* most stay untouched */
    turn_rules *rules = csg_allocate(1, sizeof *rules);
    csg_status status = rules == NULL || nodes == NULL || tables == NULL
                            ? CSG_ERR_MEMORY
                            : csg_fire_guess(stacks, board->sink, heights, odometer, job);
    if (status == CSG_OK) {
        turner run = {stacks, heights, odometer, tables + 1, tables, job, rules};
        tabulate_turns(rules);
        clear_gasket(&run, board->gasket, (rotor_cell *[2]){nodes, nodes + per_side});
        status = csg_outcome(job);
    }
    free(nodes);
    free(tables);
    free(rules);
    return status;
}

#else

csg_status csg_rotor_waves(const csg_board *board, const csg_graph *stacks, int64_t *heights,
                           int64_t *odometer, csg_job *job)
{
    (void)board, (void)stacks, (void)heights, (void)odometer, (void)job;
    return CSG_OK;
}

#endif
