/* How a cell of rotors answers a wave.
 *
 * In a wave each vertex passes on what it gets, which is at most one turn: a chip along each edge.
 * So a corner sends 0, 1 or 2 chips into a cell, a trigger is one of 27, in base 3, and a cell's
 * answers follow from its children's. Idle vertices pass nothing on. In a wave that goes forwards
 * they stay silent. In one that goes backwards they make a whole turn, and then one turn is taken
 * back from every vertex, which moves no chip. */
#ifndef CSG_ROTOR_TABLES_H
#define CSG_ROTOR_TABLES_H

#include "../base/vectors.h"
#include "../graph/breadth_first.h"
#include "cell_tree.h"

#ifdef CSG_VECTOR_CODE

enum {
    TRIGGER_SLOTS = 32, /* the lanes of a vector */
    WHOLE_TURN = 26,    /* the trigger in which each corner sends 2 */
    ALL_TURNED = 124,   /* the counts when each midpoint sends 4 */
    KNOWN_BITS = 13,
    IDLE_ROUTE = 16,
    SILENT_ROUTE /* which stands for that in a wave forwards */
};

typedef struct {
    uint8_t answer[TRIGGER_SLOTS]; /* two bits of chips for each corner */
    uint8_t counts[TRIGGER_SLOTS]; /* the chips that each midpoint sends, in base 5 */
} turn_table;

/* A cell of level 1 or more. Its descendants follow it in memory. Midpoint m lies in the children
 * m + 1 and m + 2, modulo 3, and bit s of its route is set if its s-th next chip enters the first.
 */
typedef struct {
    turn_table table;  /* for waves backwards, and with no idle vertex inside for all */
    uint8_t routes[3]; /* or IDLE_ROUTE */
    uint8_t units[3];  /* at level 1: bit c of a child is set if its corner c serves c + 1 next */
    bool has_idle, has_busy;
    union {
        turn_table *forwards; /* if it has an idle vertex */
        int64_t turns_back;   /* or else: taken from its interior, and not yet from the odometer */
    };
} rotor_cell;

typedef struct {
    uint8_t unit_answers[8][TRIGGER_SLOTS];
    /* By route, by child of the two, and by corner: that corner's part of the child's trigger when
     * the vertex sends so many chips. */
    uint8_t shares[SILENT_ROUTE + 1][2][3][16];
    uint8_t digits[3][3][16]; /* likewise its part of the counts: when busy, idle and silent */
    uint8_t corner_parts[3][TRIGGER_SLOTS]; /* of each trigger */
    uint8_t half_turns[TRIGGER_SLOTS];      /* the set of corners that send one chip */
    /* Level 1 has few states, unless the mechanism is random. These were the last ones met. */
    uint32_t known_states[1 << KNOWN_BITS];
    turn_table known_tables[1 << KNOWN_BITS];
} turn_rules;

/* `rules` starts as zeros. */
static inline void tabulate_turns(turn_rules *rules)
{
    for (int c = 0, three = 1, five = 1; c < 3; c++, three *= 3, five *= 5) {
        for (int trigger = 0; trigger <= WHOLE_TURN; trigger++) {
            int sent = trigger / three % 3;
            rules->corner_parts[c][trigger] = (uint8_t)(sent * three);
            rules->half_turns[trigger] |= (uint8_t)((sent == 1) << c);
            for (int unit = 0; unit < 8; unit++) {
                int next = (c + 2 - (unit >> c & 1)) % 3, other = 3 - c - next;
                rules->unit_answers[unit][trigger] +=
                    (uint8_t)((sent > 0) << 2 * next | (sent > 1) << 2 * other);
            }
        }
        for (int sent = 0; sent <= 4; sent++) {
            rules->digits[0][c][sent] = (uint8_t)(sent * five);
            rules->digits[1][c][sent] = (uint8_t)(4 * five);
            for (unsigned route = 0; route <= IDLE_ROUTE; route++) {
                int first = csg_bit_count(route & ((1u << sent) - 1));
                rules->shares[route][0][c][sent] =
                    (uint8_t)(three * (route == IDLE_ROUTE ? 2 : first));
                rules->shares[route][1][c][sent] =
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

CSG_INLINE int route_of(const rotor_cell *node, int m, bool forwards)
{
    return node->routes[m] + (forwards && node->routes[m] == IDLE_ROUTE);
}

CSG_INLINE turn_table *table_of(rotor_cell *node, bool forwards)
{
    return forwards && node->has_idle ? node->forwards : &node->table;
}

CSG_INLINE const uint8_t *child_answers(const turn_rules *rules, rotor_cell *node, int level, int c,
                                        bool forwards)
{
    return level == 1 ? rules->unit_answers[node->units[c]]
                      : table_of(rotor_child(node, level, c), forwards)->answer;
}

/* What child c sees when the cell has this trigger, and its midpoints send so many chips. */
CSG_INLINE int child_trigger(const turn_rules *rules, const rotor_cell *node, int c, int trigger,
                             const int sent[3], bool forwards)
{
    int a = (c + 1) % 3, b = (c + 2) % 3; /* midpoint a is its corner b */
    return rules->corner_parts[c][trigger] +
           rules->shares[route_of(node, b, forwards)][0][a][sent[b]] +
           rules->shares[route_of(node, a, forwards)][1][b][sent[a]];
}

/* Fill a table, one trigger in each lane, by letting the cell's midpoints pass chips on. */
CSG_VECTOR_CODE CSG_INLINE void answer_turns(const turn_rules *rules, rotor_cell *node, int level,
                                             bool forwards)
{
    const uint8_t *answers[3];
    int routes[3];
    for (int c = 0; c < 3; c++) {
        answers[c] = child_answers(rules, node, level, c, forwards);
        routes[c] = route_of(node, c, forwards);
    }
    const csg_lanes zero = csg_lanes_all(0);
    csg_lanes sent[3] = {zero, zero, zero}, got[3], moved;
    do {
        moved = zero;
        for (int c = 0; c < 3; c++) {
            int a = (c + 1) % 3, b = (c + 2) % 3;
            csg_lanes trigger = csg_lanes_add(
                csg_lanes_load(rules->corner_parts[c], rules->corner_parts[c] + 16),
                csg_lanes_add(look_up_bytes(rules->shares[routes[b]][0][a], sent[b]),
                              look_up_bytes(rules->shares[routes[a]][1][b], sent[a])));
            got[c] = csg_lanes_or(
                look_up_bytes(answers[c],
                              csg_lanes_or(trigger, csg_lanes_above(trigger, csg_lanes_all(15)))),
                look_up_bytes(answers[c] + 16, csg_lanes_subtract(trigger, csg_lanes_all(16))));
        }
        for (int m = 0; m < 3; m++) {
            int a = (m + 1) % 3, b = (m + 2) % 3;
            csg_lanes now =
                csg_lanes_add(csg_lanes_bits(got[a], 2 * b, 2), csg_lanes_bits(got[b], 2 * a, 2));
            moved = csg_lanes_or(moved, csg_lanes_xor(now, sent[m]));
            sent[m] = now;
        }
    } while (csg_lanes_any(moved));
    csg_lanes counts = zero, answer = zero;
    for (int m = 0; m < 3; m++) {
        int kind = (routes[m] >= IDLE_ROUTE) + (routes[m] == SILENT_ROUTE);
        counts = csg_lanes_add(counts, look_up_bytes(rules->digits[kind][m], sent[m]));
        answer = csg_lanes_or(answer, csg_lanes_and(got[m], csg_lanes_all(3 << 2 * m)));
    }
    turn_table *table = table_of(node, forwards);
    csg_lanes_store(answer, table->answer, table->answer + 16);
    csg_lanes_store(counts, table->counts, table->counts + 16);
}

CSG_VECTOR_CODE static inline void work_out_turns(const turn_rules *rules, rotor_cell *node,
                                                  int level)
{
    answer_turns(rules, node, level, false);
    if (node->has_idle && node->has_busy) {
        answer_turns(rules, node, level, true);
    }
}

CSG_VECTOR_CODE CSG_INLINE void renew_turns(turn_rules *rules, rotor_cell *node, int level)
{
    if (level > 1 || (node->has_idle && node->has_busy)) {
        work_out_turns(rules, node, level);
        return;
    }
    uint32_t state = 0; /* never 0 in the end, as no route is */
    for (int c = 0; c < 3; c++) {
        state = state << 8 | (uint32_t)node->routes[c] << 3 | node->units[c];
    }
    uint32_t slot = state * UINT32_C(0x9e3779b1) >> (32 - KNOWN_BITS);
    if (rules->known_states[slot] == state) {
        node->table = rules->known_tables[slot];
    } else {
        work_out_turns(rules, node, level);
        rules->known_states[slot] = state, rules->known_tables[slot] = node->table;
    }
}

#endif
#endif
