/* How a cell of rotors answers each wave. Read rotor_states.h first.
 *
 * A cell's table has two bytes for each trigger:
 *
 *     answer   the chips that come out at each corner c, in bits 2c and 2c + 1
 *     counts   the chips that each midpoint sends: digits in base 5, with midpoint 0 the lowest
 *
 * It follows from the cell's routes and its children's answers. There are 27 triggers and a vector
 * has 32 lanes, so each lane works out one trigger, and the last five are spare. */
#ifndef CSG_ROTOR_TABLES_H
#define CSG_ROTOR_TABLES_H

#include "../base/vectors.h"
#include "rotor_states.h"

#ifdef CSG_VECTOR_CODE

typedef struct {
    uint8_t answer[CSG_LANES];
    uint8_t counts[CSG_LANES];
} turn_table;

enum {
    TWO_AT_EACH_CORNER = 2 | 2 << 2 | 2 << 4, /* an answer */
    ALL_TURNED = 4 + 4 * 5 + 4 * 25           /* the counts when each midpoint sends 4 */
};

static inline int chips_out_at(int answer, int c)
{
    return answer >> 2 * c & 3;
}

/* The chips that midpoint m gets from its two children's answers. */
static inline int chips_reaching(const int answers[3], int m)
{
    const int first = first_child_of(m), second = second_child_of(m);
    return chips_out_at(answers[first], second) + chips_out_at(answers[second], first);
}

/* What a midpoint with some route does, by the number of chips that it has to pass on: 0 to 4. The
 * bytes are laid out for csg_lanes_look_up, which takes 16. */
typedef struct {
    uint8_t first_trigger[16], second_trigger[16]; /* its parts of its two children's triggers */
    uint8_t counts[16];                            /* its part of the counts */
    rotor_effect effect[5];
    uint8_t unused[40]; /* a size of 128 is quicker to index */
} midpoint_rule;
_Static_assert(sizeof(midpoint_rule) == 128, "the padding of midpoint_rule");

/* The functions of rotor_states.h, worked out once. */
typedef struct {
    midpoint_rule midpoints[3][ROUTES];
    rotor_effect corner_effects[TRIGGERS];
    uint8_t corner_triggers[3][CSG_LANES]; /* by child: its own corner's part of its trigger */
    uint8_t unit_answers[8][CSG_LANES];    /* by the unit's three bits */
    uint8_t sent[ALL_TURNED + 1][4];       /* by counts: their three digits, and padding */
} turn_rules;

/* In a unit, each corner's first chip goes to the corner that it serves next, and its second chip
 * to the other one. */
static inline int answer_of_unit(int unit, int trigger)
{
    int answer = 0;
    for (int c = 0; c < 3; c++) {
        const int next = unit >> c & 1 ? (c + 1) % 3 : (c + 2) % 3, other = 3 - c - next;
        answer += (chips_from(trigger, c) >= 1) << 2 * next;
        answer += (chips_from(trigger, c) >= 2) << 2 * other;
    }
    return answer;
}

static inline void tabulate_midpoint(midpoint_rule *rule, int m, int route, int digit_weight)
{
    for (int passed = 0; passed <= 4; passed++) {
        const rotor_effect effect = rule->effect[passed] = effect_of_midpoint(m, route, passed);
        rule->first_trigger[passed] = (uint8_t)trigger_of_child(effect, first_child_of(m));
        rule->second_trigger[passed] = (uint8_t)trigger_of_child(effect, second_child_of(m));
        rule->counts[passed] = (uint8_t)(chips_sent(route, passed) * digit_weight);
    }
}

/* `rules` starts as zeros. So the spare lanes get the trigger NO_CHIPS. */
static inline void tabulate_turns(turn_rules *rules)
{
    for (int trigger = 0; trigger < TRIGGERS; trigger++) {
        const rotor_effect effect = rules->corner_effects[trigger] = effect_of_corners(trigger);
        for (int c = 0; c < 3; c++) {
            rules->corner_triggers[c][trigger] = (uint8_t)trigger_of_child(effect, c);
        }
        for (int unit = 0; unit < 8; unit++) {
            rules->unit_answers[unit][trigger] = (uint8_t)answer_of_unit(unit, trigger);
        }
    }
    for (int m = 0, digit_weight = 1; m < 3; m++, digit_weight *= 5) {
        for (int route = 0; route < ROUTES; route++) {
            tabulate_midpoint(&rules->midpoints[m][route], m, route, digit_weight);
        }
        for (int counts = 0; counts <= ALL_TURNED; counts++) {
            rules->sent[counts][m] = (uint8_t)(counts / digit_weight % 5);
        }
    }
}

/* The effect of a wave with this trigger, in which the midpoints pass on so many chips. */
CSG_INLINE rotor_effect effect_of_wave(const turn_rules *rules, rotor_state state, int trigger,
                                       const uint8_t passed[3])
{
    rotor_effect effect = rules->corner_effects[trigger];
    for (int m = 0; m < 3; m++) {
        CSG_ASSERT(passed[m] <= 4);
        effect += rules->midpoints[m][route_in(state, m)].effect[passed[m]];
    }
    return effect;
}

/* Whether a table does what every table must. Only assertions ask. */
static inline bool is_sound_table(const turn_table *table, rotor_state state)
{
    bool is_sound = true;
    for (int trigger = 0; trigger < TRIGGERS; trigger++) {
        int chips_kept = 0;
        for (int c = 0; c < 3; c++) {
            const int out = chips_out_at(table->answer[trigger], c);
            chips_kept += chips_from(trigger, c) - out;
            is_sound &= out <= 2;             /* one along each edge */
            if (chips_from(trigger, c) > 0) { /* one chip fewer brings no more out anywhere */
                const int smaller = table->answer[trigger - corner_weight(c)];
                for (int d = 0; d < 3; d++) {
                    is_sound &= chips_out_at(smaller, d) <= chips_out_at(table->answer[trigger], d);
                }
            }
        }
        is_sound &= chips_kept == 0 || state & HAS_IDLE; /* busy vertices pass on all they get */
        is_sound &= table->counts[trigger] <= ALL_TURNED;
    }
    return is_sound;
}

/* Filling a table */

/* Each half of the lanes looks in a table of its own, so both get a copy. */
CSG_VECTOR_CODE CSG_INLINE csg_lanes look_up_rule(const uint8_t rule[16], csg_lanes passed)
{
    return csg_lanes_look_up(csg_lanes_load(rule, rule), passed);
}

/* The waves of all triggers in one cell. */
typedef struct {
    const turn_rules *rules;
    const midpoint_rule *midpoints[3];
    const uint8_t *child_tables[3]; /* their answers */
    csg_lanes passed[3];            /* the chips that have reached each midpoint so far */
    csg_lanes answers[3];           /* of the children, to the chips that they have got so far */
} lane_turns;

/* Send the chips that have reached the midpoints through the children, and back to the midpoints.
 * This is effect_of_wave and then chips_reaching, in every lane. */
CSG_VECTOR_CODE CSG_INLINE void pass_chips_on(lane_turns *waves)
{
    CSG_UNROLL_FULLY
    for (int c = 0; c < 3; c++) {
        /* The midpoints of which this is the first child, and the second. */
        const int as_first = (c + 2) % 3, as_second = (c + 1) % 3;
        const uint8_t *own = waves->rules->corner_triggers[c];
        csg_lanes trigger = csg_lanes_add(
            look_up_rule(waves->midpoints[as_first]->first_trigger, waves->passed[as_first]),
            look_up_rule(waves->midpoints[as_second]->second_trigger, waves->passed[as_second]));
        trigger = csg_lanes_add(trigger, csg_lanes_load(own, own + 16));
        waves->answers[c] = csg_lanes_look_up_32(waves->child_tables[c], trigger);
    }
    CSG_UNROLL_FULLY
    for (int m = 0; m < 3; m++) {
        const int first = first_child_of(m), second = second_child_of(m);
        waves->passed[m] = csg_lanes_add(csg_lanes_bits(waves->answers[first], 2 * second, 2),
                                         csg_lanes_bits(waves->answers[second], 2 * first, 2));
    }
}

/* `state` is as the wave sees it, and so are the children's answers. */
CSG_VECTOR_CODE CSG_INLINE void fill_turn_table(const turn_rules *rules, rotor_state state,
                                                const uint8_t *const child_tables[3],
                                                turn_table *table)
{
    lane_turns waves;
    waves.rules = rules;
    for (int k = 0; k < 3; k++) {
        waves.midpoints[k] = &rules->midpoints[k][route_in(state, k)];
        waves.child_tables[k] = child_tables[k];
        waves.passed[k] = csg_lanes_all(0);
    }
    /* Until nothing changes, each round brings some midpoint a new chip, and they take 12 at most.
     * One more round brings the answers up to date. Some lane nearly always needs ten rounds, so
     * testing for the end would not pay. */
    for (int round = 0; round <= 12; round++) {
        pass_chips_on(&waves);
    }
    csg_lanes answer = csg_lanes_all(0), counts = csg_lanes_all(0);
    for (int k = 0; k < 3; k++) { /* the cell's corner k is that of its child k */
        answer = csg_lanes_or(answer, csg_lanes_and(waves.answers[k], csg_lanes_all(3 << 2 * k)));
        counts = csg_lanes_add(counts, look_up_rule(waves.midpoints[k]->counts, waves.passed[k]));
    }
    csg_lanes_store(answer, table->answer, table->answer + 16);
    csg_lanes_store(counts, table->counts, table->counts + 16);
    CSG_ASSERT(is_sound_table(table, state));
}

#endif
#endif
