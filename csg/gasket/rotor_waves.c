/* Popping rotor cycles by waves.
 *
 * Rotors have a burning test too. Let a cell's corners, and the idle vertices inside it, turn once:
 * send a chip along each edge. Each other vertex passes on what it gets, which is at most a turn,
 * and all of them make a whole turn exactly if their last exits have no cycle. Taking one turn back
 * from every vertex then moves no chip, so it pops cycles. Each cell, from the bottom up, repeats
 * that until it passes.
 *
 * In such a wave a corner sends 0, 1 or 2 chips into a cell. So a trigger is one of 27, in base 3,
 * and a cell's answers follow from its children's. A wave skips the cells that turn whole or not at
 * all. */
#include "rotor_waves.h"

#include "../graph/breadth_first.h"
#include "cell_tree.h"

#ifdef CSG_VECTOR_CODE

enum {
    TRIGGER_SLOTS = 32, /* the lanes of a vector */
    WHOLE_TURN = 26,    /* the trigger in which each corner sends 2 */
    ALL_TURNED = 124,   /* the counts when each midpoint sends 4 */
    IDLE_ROUTE = 16
};

/* A cell of level 1 or more. Its descendants follow it in memory. Midpoint m lies in the children
 * m + 1 and m + 2, modulo 3, and bit s of its route is set if its s-th next chip enters the first.
 */
typedef struct {
    uint8_t answer[TRIGGER_SLOTS]; /* two bits of chips for each corner */
    uint8_t counts[TRIGGER_SLOTS]; /* the chips that each midpoint sends, in base 5 */
    uint8_t routes[3];             /* or IDLE_ROUTE */
    uint8_t units[3]; /* at level 1: bit c of a child is set if its corner c serves c + 1 next */
    bool has_idle;
    int64_t turns_back; /* taken from the whole interior, and not yet from the odometer */
} rotor_cell;

typedef struct {
    const csg_graph *stacks;
    int64_t *odometer;
    uint8_t unit_answers[8][TRIGGER_SLOTS];
    /* By route, by child of the two, and by corner: that corner's part of the child's trigger when
     * the vertex sends so many chips. */
    uint8_t shares[IDLE_ROUTE + 1][2][3][16];
    uint8_t digits[2][3][16]; /* likewise its part of the counts, when busy and when idle */
    uint8_t corner_parts[3][TRIGGER_SLOTS]; /* of each trigger */
    uint8_t half_turns[TRIGGER_SLOTS];      /* the set of corners that send one chip */
    csg_job *job;
} turner;

static void tabulate_turns(turner *run)
{
    for (int c = 0, three = 1, five = 1; c < 3; c++, three *= 3, five *= 5) {
        for (int trigger = 0; trigger <= WHOLE_TURN; trigger++) {
            int sent = trigger / three % 3;
            run->corner_parts[c][trigger] = (uint8_t)(sent * three);
            run->half_turns[trigger] |= (uint8_t)((sent == 1) << c);
            for (int unit = 0; unit < 8; unit++) {
                int next = (c + 2 - (unit >> c & 1)) % 3, other = 3 - c - next;
                run->unit_answers[unit][trigger] +=
                    (uint8_t)((sent > 0) << 2 * next | (sent > 1) << 2 * other);
            }
        }
        for (int sent = 0; sent <= 4; sent++) {
            run->digits[0][c][sent] = (uint8_t)(sent * five);
            run->digits[1][c][sent] = (uint8_t)(4 * five);
            for (unsigned route = 0; route <= IDLE_ROUTE; route++) {
                int first = csg_bit_count(route & ((1u << sent) - 1));
                run->shares[route][0][c][sent] =
                    (uint8_t)(three * (route == IDLE_ROUTE ? 2 : first));
                run->shares[route][1][c][sent] =
                    (uint8_t)(three * (route == IDLE_ROUTE ? 2 : sent - first));
            }
        }
    }
}

static inline rotor_cell *rotor_child(rotor_cell *node, int level, int c)
{
    return node + 1 + c * (csg_powers_of_3[level - 1] >> 1);
}

static inline uint8_t advance_route(uint8_t route, int sent)
{
    return (uint8_t)(route == IDLE_ROUTE ? route : (route | route << 4) >> sent & 15);
}

CSG_VECTOR_CODE CSG_INLINE csg_lanes look_up_bytes(const uint8_t *table, csg_lanes index)
{
    return csg_lanes_look_up(csg_lanes_load(table, table), index);
}

/* Find a cell's tables, one trigger in each lane, by letting its midpoints pass chips on. */
CSG_VECTOR_CODE static void answer_turns(const turner *run, rotor_cell *node, int level)
{
    const uint8_t *answers[3], *routes = node->routes;
    for (int c = 0; c < 3; c++) {
        answers[c] =
            level == 1 ? run->unit_answers[node->units[c]] : rotor_child(node, level, c)->answer;
    }
    const csg_lanes zero = {0};
    csg_lanes sent[3] = {{0}}, got[3], moved;
    do {
        moved = zero;
        for (int c = 0; c < 3; c++) {
            int a = (c + 1) % 3, b = (c + 2) % 3; /* midpoint a is its corner b */
            csg_lanes trigger = csg_lanes_load(run->corner_parts[c], run->corner_parts[c] + 16) +
                                look_up_bytes(run->shares[routes[b]][0][a], sent[b]) +
                                look_up_bytes(run->shares[routes[a]][1][b], sent[a]);
            got[c] = look_up_bytes(answers[c], trigger | csg_lanes_above(trigger, zero + 15)) |
                     look_up_bytes(answers[c] + 16, trigger - 16);
        }
        for (int m = 0; m < 3; m++) {
            int a = (m + 1) % 3, b = (m + 2) % 3;
            csg_lanes now = csg_lanes_field(got[a], b) + csg_lanes_field(got[b], a);
            moved |= now ^ sent[m];
            sent[m] = now;
        }
    } while (csg_lanes_any(moved));
    csg_lanes counts = zero;
    for (int m = 0; m < 3; m++) {
        counts += look_up_bytes(run->digits[routes[m] == IDLE_ROUTE][m], sent[m]);
    }
    csg_lanes_store((got[0] & 3) | (got[1] & 12) | (got[2] & 48), node->answer, node->answer + 16);
    csg_lanes_store(counts, node->counts, node->counts + 16);
}

static void turn_cell(const turner *run, const csg_cell *cell, rotor_cell *node, int trigger);

/* Pass a wave to a cell that has no cycle, and take a turn back. */
CSG_INLINE void offer_turn(const turner *run, const csg_cell *cell, rotor_cell *node, int trigger)
{
    if (trigger == 0 && !node->has_idle) {
        node->turns_back++;
    } else if (trigger != WHOLE_TURN && csg_spend(run->job, 16)) {
        turn_cell(run, cell, node, trigger);
    }
}

static void turn_cell(const turner *run, const csg_cell *cell, rotor_cell *node, int trigger)
{
    const int counts = node->counts[trigger], sent[3] = {counts % 5, counts / 5 % 5, counts / 25};
    int triggers[3];
    for (int c = 0; c < 3; c++) {
        int a = (c + 1) % 3, b = (c + 2) % 3;
        triggers[c] = run->corner_parts[c][trigger] + run->shares[node->routes[b]][0][a][sent[b]] +
                      run->shares[node->routes[a]][1][b][sent[a]];
        node->units[c] ^= run->half_turns[triggers[c]]; /* unused above level 1 */
    }
    for (int c = 0; c < 3 && cell->level > 1; c++) {
        csg_cell child = csg_child(cell, c);
        offer_turn(run, &child, rotor_child(node, cell->level, c), triggers[c]);
    }
    for (int m = 0; m < 3; m++) {
        node->routes[m] = advance_route(node->routes[m], sent[m]);
        run->odometer[csg_midpoint(cell, m)] += sent[m] - 4;
    }
    answer_turns(run, node, cell->level);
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

/* Read a cell's rotors and pop its cycles. `routes` gets each corner's route into it. */
static void clear_cell(const turner *run, const csg_cell *cell, rotor_cell *node, uint8_t routes[3])
{
    if (run->job->cancelled || !csg_enter(run->job, cell->level)) {
        return;
    }
    for (int c = 0; c < 3; c++) {
        csg_cell child = csg_child(cell, c);
        uint8_t inner[3] = {0};
        if (cell->level == 1) {
            node->units[c] = read_unit(run, &child, inner);
        } else {
            clear_cell(run, &child, rotor_child(node, cell->level, c), inner);
            node->has_idle |= rotor_child(node, cell->level, c)->has_idle;
        }
        int m = (c + 2) % 3; /* the midpoint whose first child this is */
        bool idle = run->odometer[csg_midpoint(cell, m)] == 0;
        node->routes[m] = idle ? IDLE_ROUTE : inner[(c + 1) % 3];
        node->has_idle |= idle;
        routes[c] = inner[c];
    }
    if (!run->job->cancelled) {
        answer_turns(run, node, cell->level);
    }
    while (!run->job->cancelled && node->counts[WHOLE_TURN] != ALL_TURNED) {
        turn_cell(run, cell, node, WHOLE_TURN);
    }
}

/* The same burning test for the origin, whose `route` leads into the first side. */
static void clear_origin(const turner *run, csg_gasket gasket, rotor_cell *roots[2], uint8_t route)
{
    const int degree = 2 * gasket.sides, from_far_corners = WHOLE_TURN - 2;
    for (int sent = 0; !run->job->cancelled; sent = 0) {
        int triggers[2];
        for (int got = -1; got != sent;) {
            got = sent, sent = 0;
            for (int side = 0; side < gasket.sides; side++) {
                triggers[side] = from_far_corners + run->shares[route][side][0][got];
                sent += roots[side]->answer[triggers[side]] & 3;
            }
        }
        if (sent == degree) {
            return;
        }
        for (int side = 0; side < gasket.sides; side++) {
            csg_cell root = csg_root(gasket, side);
            offer_turn(run, &root, roots[side], triggers[side]);
        }
        run->odometer[0] += sent - degree;
        route = gasket.sides == 2 ? advance_route(route, sent) : route;
    }
}

static void take_turns_back(const turner *run, const csg_cell *cell, rotor_cell *node,
                            int64_t turns)
{
    turns += node->turns_back;
    for (int c = 0; c < 3 && csg_enter(run->job, cell->level); c++) {
        run->odometer[csg_midpoint(cell, c)] -= 4 * turns;
        if (cell->level > 1) {
            csg_cell child = csg_child(cell, c);
            take_turns_back(run, &child, rotor_child(node, cell->level, c), turns);
        }
    }
}

csg_status csg_rotor_pop_by_waves(csg_gasket gasket, const csg_graph *stacks, int64_t *odometer,
                                  csg_job *job)
{
    if (job->plain || !csg_has_vectors() || gasket.level == 0) {
        return CSG_OK;
    }
    int64_t per_side = csg_powers_of_3[gasket.level] >> 1;
    rotor_cell *nodes = csg_allocate(gasket.sides * per_side, sizeof *nodes);
    if (nodes == NULL) {
        return CSG_ERR_MEMORY;
    }
    turner run = {stacks, odometer, .job = job};
    tabulate_turns(&run);
    rotor_cell *roots[2] = {nodes, nodes + per_side};
    uint8_t routes[2][3] = {{0}};
    for (int side = 0; side < gasket.sides; side++) {
        csg_cell root = csg_root(gasket, side);
        clear_cell(&run, &root, roots[side], routes[side]);
    }
    if (odometer[0] > 0) {
        clear_origin(&run, gasket, roots, routes[0][0]);
    }
    for (int side = 0; side < gasket.sides && !job->cancelled; side++) {
        csg_cell root = csg_root(gasket, side);
        take_turns_back(&run, &root, roots[side], 0);
    }
    free(nodes);
    return csg_outcome(job);
}

#else

csg_status csg_rotor_pop_by_waves(csg_gasket gasket, const csg_graph *stacks, int64_t *odometer,
                                  csg_job *job)
{
    (void)gasket, (void)stacks, (void)odometer, (void)job;
    return CSG_OK;
}

#endif
