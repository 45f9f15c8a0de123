/* A cell's answers from those of its children: one trigger at a time, or all at once. */
#include "responses.h"

#include "../base/vectors.h"

CSG_INLINE void give_chips(const csg_tier *tier, int node, int chips, int *count)
{
    bool fires = ((tier->got[node] += chips) > tier->slack[node]) & !tier->fired[node];
    tier->pending[*count] = node;
    tier->fired[node] |= fires;
    *count += fires;
}

unsigned csg_spread_wave(const csg_tier *shared, int32_t number, unsigned trigger)
{
    const csg_tier copy = *shared, *tier = &copy; /* which no store can change */
    const csg_stage *stage = tier->stage;
    const int corners = stage->corners, children = stage->children;
    struct {
        uint16_t trigger;
        uint8_t is_listed, flags, heard[CSG_MAX_CORNERS];
    } parts[CSG_MAX_CHILDREN];
    uint8_t list[CSG_MAX_CHILDREN + 1]; /* of the children to ask again */
    int count = 0, listed = 0;
    for (int node = 0; node < stage->nodes; node++) {
        if (node < stage->fixed) {
            tier->slack[node] = trigger >> node & 1 ? -1 : INT32_MAX;
        }
        tier->got[node] = 0, tier->pending[count] = node;
        count += tier->fired[node] = tier->slack[node] < 0;
    }
    memset(parts, 0, (size_t)children * sizeof *parts);
    for (int c = 0; c < children && trigger & tier->ground; c++) {
        parts[c].trigger = (uint16_t)tier->ground, parts[c].is_listed = 1;
        list[listed++] = (uint8_t)c;
    }
    for (;;) {
        while (count > 0) {
            int node = tier->pending[--count];
            for (int32_t k = stage->first_link[node]; k < stage->first_link[node + 1]; k++) {
                csg_link link = stage->links[k];
                if (link.child < 0) {
                    give_chips(tier, link.end, 1, &count);
                } else {
                    parts[link.child].trigger |= (uint16_t)(1 << link.end);
                    list[listed] = (uint8_t)link.child;
                    listed += !parts[link.child].is_listed;
                    parts[link.child].is_listed = 1;
                }
            }
        }
        if (listed == 0) {
            break;
        }
        int c = list[--listed];
        const uint8_t *answer = csg_ask(shared + 1, number * children + c, parts[c].trigger);
        for (int b = 0; b < corners; b++, answer += tier->slots) {
            give_chips(tier, stage->glue[c * corners + b], *answer - parts[c].heard[b], &count);
            parts[c].heard[b] = *answer;
        }
        parts[c].is_listed = 0, parts[c].flags = *answer;
    }
    unsigned any = 0, all = CSG_CALM;
    for (int c = 0; c < children; c++) {
        any |= parts[c].flags, all &= parts[c].flags;
    }
    return (any & CSG_TOUCHED) | all;
}

void csg_learn_answer(const csg_tier *tier, int32_t number, unsigned trigger)
{
    const csg_stage *stage = tier->stage;
    const int8_t *slack = csg_slack(tier, number);
    for (int node = stage->fixed; node < stage->nodes; node++) {
        bool is_still = slack[node] == CSG_SINK_SLACK && !(trigger & tier->ground);
        tier->slack[node] = is_still ? INT32_MAX : slack[node];
    }
    unsigned flags = CSG_KNOWN | csg_spread_wave(tier, number, trigger);
    uint8_t *answer = csg_record(tier, number) + trigger;
    uint8_t *fired = answer + (stage->corners + 1) * tier->slots;
    for (int node = stage->fixed, k = 0; node < stage->nodes; node++, k++) {
        bool is_sink = slack[node] == CSG_SINK_SLACK;
        bool is_calm = tier->fired[node] & (is_sink | (tier->got[node] == stage->degree[node]));
        flags |= !is_sink && tier->got[node] > 0 ? CSG_TOUCHED : 0;
        flags &= is_calm ? ~0u : ~(unsigned)CSG_CALM;
        uint8_t *set = &fired[k / 8 * tier->slots];
        *set = (uint8_t)((k % 8 == 0 ? 0 : *set) | tier->fired[node] << k % 8);
    }
    for (int b = 0; b < stage->corners; b++) {
        answer[b * tier->slots] = (uint8_t)tier->got[b];
    }
    answer[stage->corners * tier->slots] = (uint8_t)flags;
}

#ifdef CSG_VECTOR_CODE

enum { MOST_SHUFFLED_NODES = 80 };

bool csg_can_shuffle(const csg_stage *stage)
{
    return csg_has_vectors() && stage->corners <= 4 && stage->nodes <= MOST_SHUFFLED_NODES;
}

/* One trigger in each lane. With four corners the upper half is that of the ground, and with fewer
 * the halves are the same. */
typedef struct {
    const csg_stage *stage;
    const uint8_t *children;
    size_t child_stride;
    int slots;
    bool is_leaf;
    csg_lanes *fired, *triggers;
    const csg_lanes *bits;
} lane_wave;

CSG_VECTOR_CODE CSG_INLINE csg_lanes child_column(const lane_wave *wave, int c, int column)
{
    const uint8_t *bytes = wave->children + c * wave->child_stride + column * wave->slots;
    return csg_lanes_look_up(csg_lanes_load(bytes, bytes + wave->slots - 16), wave->triggers[c]);
}

CSG_VECTOR_CODE CSG_INLINE csg_lanes lanes_got(const lane_wave *wave, int node)
{
    const csg_stage *stage = wave->stage;
    csg_lanes got = {0};
    for (int32_t k = stage->first_link[node]; k < stage->first_link[node + 1]; k++) {
        csg_link link = stage->links[k];
        got += wave->is_leaf || link.child < 0 ? -wave->fired[link.end]
                                               : child_column(wave, link.child, link.end);
    }
    return got;
}

CSG_VECTOR_CODE CSG_INLINE void lanes_fire(const lane_wave *wave, int node, csg_lanes fired)
{
    const csg_stage *stage = wave->stage;
    wave->fired[node] = fired;
    for (int32_t k = stage->first_link[node];
         !wave->is_leaf && k < stage->first_link[node + 1] && stage->links[k].child >= 0; k++) {
        wave->triggers[stage->links[k].child] |= fired & wave->bits[stage->links[k].end];
    }
}

CSG_VECTOR_CODE CSG_INLINE void shuffle_answers(const csg_tier *tier, int32_t number, bool is_leaf,
                                                int slots)
{
    const csg_stage *stage = tier->stage;
    const int corners = stage->corners, nodes = stage->nodes;
    const csg_lanes zero = {0},
                    lane = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
                            16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    const csg_lanes ground = csg_lanes_above(lane & (int8_t)tier->ground, zero);
    const int8_t *stored = csg_slack(tier, number);
    csg_lanes fired[MOST_SHUFFLED_NODES], slack[MOST_SHUFFLED_NODES], got[MOST_SHUFFLED_NODES];
    csg_lanes triggers[CSG_MAX_CHILDREN], moved;
    const csg_lanes bits[] = {zero + 1, zero + 2, zero + 4, zero + 8};
    lane_wave wave = {stage, NULL, 0, slots, is_leaf, fired, triggers, bits};
    if (!is_leaf) {
        wave.children = csg_record(tier + 1, number * stage->children);
        wave.child_stride = tier[1].stride;
    }
    for (int c = 0; c < stage->children; c++) {
        triggers[c] = lane & (int8_t)(tier->ground & 15);
    }
    for (int b = 0; b < corners; b++) {
        lanes_fire(&wave, b, csg_lanes_above(lane & (int8_t)(1 << b), zero));
    }
    for (int node = corners; node < nodes; node++) {
        slack[node] =
            stored[node] == CSG_SINK_SLACK ? ground | CSG_MAX_DEGREE : zero + stored[node];
        fired[node] = zero;
    }
    int step = -1;
    do { /* to and fro, which takes fewer sweeps */
        moved = zero, step = -step;
        for (int node = step > 0 ? corners : nodes - 1; node >= corners && node < nodes;
             node += step) {
            csg_lanes now = csg_lanes_above(got[node] = lanes_got(&wave, node), slack[node]);
            moved |= now ^ fired[node];
            lanes_fire(&wave, node, now);
        }
    } while (csg_lanes_any(moved));
    uint8_t *column = csg_record(tier, number);
    for (int b = 0; b < corners; b++, column += slots) {
        csg_lanes_store(lanes_got(&wave, b), column, column + slots - 16);
    }
    csg_lanes any = zero, all = zero + CSG_CALM, set = zero;
    for (int c = 0; c < stage->children && !is_leaf; c++) {
        csg_lanes flags = child_column(&wave, c, corners);
        any |= flags, all &= flags;
    }
    for (int node = corners, k = 0; node < nodes; node++, k++) {
        csg_lanes is_open = zero - (int8_t)(stored[node] != CSG_SINK_SLACK);
        any |= is_open & csg_lanes_above(got[node], zero);
        all &= fired[node] &
               ~(is_open & csg_lanes_above(zero + (int8_t)stage->degree[node], got[node]));
        set = (k % 8 == 0 ? zero : set) | (fired[node] & (int8_t)(1 << k % 8));
        csg_lanes_store(set, column + (1 + k / 8) * slots, column + (2 + k / 8) * slots - 16);
    }
    csg_lanes_store((any & CSG_TOUCHED) | all | CSG_KNOWN, column, column + slots - 16);
}

CSG_VECTOR_CODE static void shuffle_record(const csg_tier *tier, int32_t number)
{
    if (tier->stage->children == 0) { /* copies of the code with fewer branches */
        shuffle_answers(tier, number, true, tier->slots);
    } else if (tier->slots == 16) {
        shuffle_answers(tier, number, false, 16);
    } else {
        shuffle_answers(tier, number, false, 32);
    }
}

#else

bool csg_can_shuffle(const csg_stage *stage)
{
    (void)stage;
    return false;
}

#endif

void csg_renew_record(const csg_tier *tier, int32_t number)
{
#ifdef CSG_VECTOR_CODE
    if (tier->has_shuffles) {
        shuffle_record(tier, number);
        return;
    }
#endif
    memset(csg_record(tier, number) + tier->stage->corners * tier->slots, 0, (size_t)tier->slots);
}
