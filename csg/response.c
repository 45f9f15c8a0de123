#include "response.h"

static void respond_plainly(csg_response *response, const uint8_t *const answers[3],
                            const int8_t stored[3])
{
    int64_t heights[3];
    unsigned sinks = csg_widen_heights(stored, heights);
    for (unsigned trigger = 0; trigger < 16; trigger++) {
        csg_receipts got;
        unsigned fired = csg_find_fired(answers, heights, sinks, trigger, &got);
        response->fired[trigger] = (uint8_t)fired;
        response->answer[trigger] =
            (uint8_t)(got.corner[0] | got.corner[1] << 2 | got.corner[2] << 4 |
                      (got.whole && fired == 7 ? CSG_WHOLE : 0));
    }
}

#ifdef CSG_VECTOR_CODE
/* The same with one trigger in each lane. Three rounds find every midpoint that fires. */
CSG_VECTOR_CODE static void
respond_in_lanes(csg_response *response, const uint8_t *const answers[3], const int8_t stored[3])
{
    const csg_lanes trigger = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}, zero = {0};
    csg_lanes table[3], room[3], fired[3], a, b, c;
    for (int m = 0; m < 3; m++) {
        table[m] = csg_lanes_load(answers[m]);
        bool sink = stored[m] == CSG_SINK;
        room[m] = zero + (int8_t)(sink ? 4 : 3 - stored[m]);
        fired[m] = (trigger >= CSG_GROUND) & (int8_t)-sink;
    }
    for (int round = 0;; round++) {
        a = csg_lanes_look_up(table[0], (trigger & 9) | (fired[2] & 2) | (fired[1] & 4));
        b = csg_lanes_look_up(table[1], (trigger & 10) | (fired[2] & 1) | (fired[0] & 4));
        c = csg_lanes_look_up(table[2], (trigger & 12) | (fired[1] & 1) | (fired[0] & 2));
        if (round == 3) {
            break;
        }
        fired[0] |= csg_lanes_field(b, 2) + csg_lanes_field(c, 1) > room[0];
        fired[1] |= csg_lanes_field(a, 2) + csg_lanes_field(c, 0) > room[1];
        fired[2] |= csg_lanes_field(a, 1) + csg_lanes_field(b, 0) > room[2];
    }
    csg_lanes whole = a & b & c & fired[0] & fired[1] & fired[2] & CSG_WHOLE;
    csg_lanes answer = (a & 3) | (b & 12) | (c & 48) | whole;
    csg_lanes set = (fired[0] & 1) | (fired[1] & 2) | (fired[2] & 4);
    memcpy(response->answer, &answer, sizeof answer);
    memcpy(response->fired, &set, sizeof set);
}
#endif

static void describe_leaf(csg_rules *rules, int state)
{
    const uint8_t *const units[3] = {rules->unit, rules->unit, rules->unit};
    int8_t *stored = rules->leaf[state].heights;
    for (int c = 0, digits = state; c < 3; c++, digits /= 5) {
        stored[c] = (int8_t)(digits % 5 == 4 ? CSG_SINK : digits % 5);
    }
    int64_t heights[3];
    unsigned sinks = csg_widen_heights(stored, heights);
    rules->leaf[state].live = sinks == 0 ? CSG_CORNERS : sinks == 7 ? 0 : CSG_EVERYTHING;

    const csg_response *response = &rules->leaf[state].response;
    rules->respond(&rules->leaf[state].response, units, stored);
    for (unsigned trigger = 0; trigger < 16; trigger++) {
        unsigned fired = response->fired[trigger];
        csg_receipts got = csg_receive(units, trigger, fired);
        int64_t after[3];
        for (int c = 0; c < 3; c++) {
            after[c] = heights[c] + got.midpoint[c] - 4 * (int)(fired >> c & 1);
        }
        rules->leaf[state].next[trigger] = csg_leaf_state(after, sinks);
    }
    if (sinks == 0 && response->answer[CSG_CORNERS] & CSG_WHOLE) {
        rules->recurrent_leaf[csg_leaf_class(heights)] = (uint8_t)state;
    }
}

void csg_rules_init(csg_rules *rules, bool plain)
{
    rules->respond = respond_plainly;
#ifdef CSG_VECTOR_CODE
    if (!plain && csg_has_vectors()) {
        rules->respond = respond_in_lanes;
    }
#else
    (void)plain;
#endif
    for (unsigned trigger = 0; trigger < 16; trigger++) {
        int answer = CSG_WHOLE;
        for (int c = 0; c < 3; c++) {
            answer |= csg_bit_count(trigger & CSG_CORNERS & ~(1u << c)) << 2 * c;
        }
        rules->unit[trigger] = (uint8_t)answer;
    }
    for (int state = 0; state < CSG_LEAF_STATES; state++) {
        describe_leaf(rules, state);
    }
}
