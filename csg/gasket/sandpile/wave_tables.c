/* A cell's table of answers from its children's, by plain code and by byte shuffles. */
#include "wave_tables.h"

#include "../../base/vectors.h"

static void respond_to_one(const csg_question *cell)
{
    int64_t heights[3];
    unsigned sinks = csg_unpack_heights(cell->heights, heights);
    for (unsigned trigger = 0; trigger < 16; trigger++) {
        csg_receipts got;
        unsigned fired = csg_find_fired(cell->answers, heights, sinks, trigger, &got);
        int answer = fired == 7 ? got.flags : got.flags & ~CSG_WHOLE;
        for (int c = 0; c < 3; c++) {
            answer |= got.corner[c] << 2 * c;
            answer |= got.midpoint[c] != 4 * (int)(fired >> c & 1) ? CSG_CHANGES : 0;
        }
        cell->response->fired[trigger] = (uint8_t)fired;
        cell->response->answer[trigger] = (uint8_t)answer;
    }
}

static void respond_plainly(const csg_question *first, const csg_question *second)
{
    respond_to_one(first);
    if (second->response != first->response) {
        respond_to_one(second);
    }
}

#ifdef CSG_VECTOR_CODE
/* What each midpoint can take without toppling. A sink has room for all that can come. */
static inline csg_heights room_above(csg_heights heights)
{
    csg_heights sinks = heights & CSG_ALL_SINKS;
    return 0x030303 - (heights ^ sinks) + (sinks >> 7);
}

/* One cell in each half, and one trigger in each lane. Three rounds find all that fire. */
CSG_VECTOR_CODE static void respond_in_lanes(const csg_question *first, const csg_question *second)
{
    const csg_lanes trigger = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
                               0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const csg_lanes zero = {0}, ground = csg_lanes_above(trigger, zero + CSG_CORNERS);
    const csg_lanes rooms =
        csg_lanes_of_words(room_above(first->heights), room_above(second->heights));
    csg_lanes table[3], room[3], grounded[3], fired[3], got[3], index[3];
    for (int m = 0; m < 3; m++) {
        table[m] = csg_lanes_load(first->answers[m], second->answers[m]);
        room[m] = csg_lanes_look_up(rooms, zero + (int8_t)m);
        fired[m] = grounded[m] = ground & csg_lanes_above(room[m], zero + 3);
    }
    for (int round = 0;; round++) {
        index[0] = (trigger & 9) | (fired[2] & 2) | (fired[1] & 4);
        index[1] = (trigger & 10) | (fired[2] & 1) | (fired[0] & 4);
        index[2] = (trigger & 12) | (fired[1] & 1) | (fired[0] & 2);
        for (int m = 0; m < 3; m++) {
            int a = (m + 1) % 3, b = (m + 2) % 3;
            got[m] = csg_lanes_look_up(csg_lanes_field(table[a], b), index[a]) +
                     csg_lanes_look_up(csg_lanes_field(table[b], a), index[b]);
        }
        if (round == 3) {
            break;
        }
        for (int m = 0; m < 3; m++) {
            fired[m] = grounded[m] | csg_lanes_above(got[m], room[m]);
        }
    }
    csg_lanes a = csg_lanes_look_up(table[0], index[0]), b = csg_lanes_look_up(table[1], index[1]);
    csg_lanes c = csg_lanes_look_up(table[2], index[2]);
    csg_lanes whole = a & b & c & fired[0] & fired[1] & fired[2] & CSG_WHOLE;
    csg_lanes gains =
        (got[0] ^ (fired[0] & 4)) | (got[1] ^ (fired[1] & 4)) | (got[2] ^ (fired[2] & 4));
    csg_lanes changes = (a | b | c | -gains) & (int8_t)-CSG_CHANGES;
    csg_lanes answer = (a & 3) | (b & 12) | (c & 48) | whole | changes;
    csg_lanes set = (fired[0] & 1) | (fired[1] & 2) | (fired[2] & 4);
    csg_lanes_store(answer, first->response->answer, second->response->answer);
    csg_lanes_store(set, first->response->fired, second->response->fired);
}
#endif

static void describe_leaf(csg_rules *rules, int state)
{
    int64_t heights[3];
    unsigned sinks = 0;
    for (int c = 0, digits = state; c < 3; c++, digits /= 5) {
        heights[c] = digits % 5;
        sinks |= (unsigned)(heights[c] == 4) << c;
    }
    rules->leaf[state].heights = csg_pack_heights(heights, sinks);

    const csg_response *response = &rules->leaf[state].response;
    csg_question leaf = {&rules->leaf[state].response,
                         {rules->unit, rules->unit, rules->unit},
                         rules->leaf[state].heights};
    rules->respond(&leaf, &leaf);
    for (unsigned trigger = 0; trigger < 16; trigger++) {
        unsigned fired = response->fired[trigger];
        csg_receipts got = csg_receive(leaf.answers, trigger, fired);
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
    for (int c = 0; c < 3; c++) {
        int a = (c + 1) % 3, b = (c + 2) % 3;
        for (uint8_t answer = 0; answer < 64; answer++) {
            rules->to_midpoints[c][answer] =
                (csg_heights)(csg_chips_to(answer, a) << 8 * b | csg_chips_to(answer, b) << 8 * a);
        }
    }
    for (int state = 0; state < CSG_LEAF_STATES; state++) {
        describe_leaf(rules, state);
    }
}
