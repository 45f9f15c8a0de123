#include "waves.h"

CSG_INLINE void tally_midpoints(csg_tally *tally, uint8_t *marks, int level, unsigned fired)
{
    if (tally != NULL) {
        *marks |= (uint8_t)(CSG_MARK_VISITED | fired);
        tally->size += (fired & 1) + (fired >> 1 & 1) + (fired >> 2);
        tally->waves += marks == tally->path[level] && (fired & tally->site[level]) != 0;
    }
}

CSG_INLINE void find_answers(const csg_rules *rules, csg_node *node, int level,
                             const uint8_t *answers[3])
{
    for (int c = 0; c < 3; c++) {
        answers[c] = level == 2 ? rules->leaf[node->leaves[c].state].response.answer
                                : csg_child_node(node, level, c)->response.answer;
    }
}

static bool run_wave(csg_worker *worker, csg_node *node, int level, unsigned trigger);

/* Pass a wave to a cell, unless it is sure to change nothing there. True if its answers changed. */
CSG_INLINE bool offer_wave(csg_worker *worker, csg_node *node, int level, unsigned trigger)
{
    trigger &= node->live;
    if (trigger == 0) {
        return false;
    }
    if (trigger != node->live || !(node->response.answer[trigger] & CSG_WHOLE)) {
        return run_wave(worker, node, level, trigger);
    }
    if (worker->tally != NULL) { /* everything topples once, which moves no chip */
        node->marks |= CSG_MARK_VISITED | CSG_MARK_WHOLE;
        worker->tally->size += csg_interior_size(level);
        worker->tally->waves += &node->marks == worker->tally->path[level];
    }
    return false;
}

/* Pass a wave to the children. True if their answers may have changed. */
CSG_INLINE bool wave_children(csg_worker *worker, csg_node *node, int level, unsigned trigger,
                              unsigned fired)
{
    uint32_t triggers = csg_child_triggers(trigger, fired);
    tally_midpoints(worker->tally, &node->marks, level, fired);
    worker->visits++;
    if (level > 2) {
        bool changed = false;
        for (int c = 0; c < 3; c++, triggers >>= 8) {
            changed |= offer_wave(worker, csg_child_node(node, level, c), level - 1, triggers & 15);
        }
        return changed;
    }
    for (int c = 0; c < 3; c++, triggers >>= 8) {
        csg_leaf *leaf = &node->leaves[c];
        tally_midpoints(worker->tally, &leaf->marks, 1,
                        worker->rules->leaf[leaf->state].response.fired[triggers & 15]);
        leaf->state = worker->rules->leaf[leaf->state].next[triggers & 15];
    }
    return true;
}

static bool run_wave(csg_worker *worker, csg_node *node, int level, unsigned trigger)
{
    const uint8_t *answers[3];
    find_answers(worker->rules, node, level, answers);
    unsigned fired = node->response.fired[trigger];
    csg_receipts got = csg_receive(answers, trigger, fired);
    bool changed = false;
    for (int c = 0; c < 3; c++) {
        int gain = node->heights[c] == CSG_SINK ? 0 : got.midpoint[c] - 4 * (int)(fired >> c & 1);
        node->heights[c] = (int8_t)(node->heights[c] + gain);
        changed |= gain != 0;
    }
    changed |= wave_children(worker, node, level, trigger, fired);
    if (!changed) {
        return false;
    }
    csg_response old = node->response;
    find_answers(worker->rules, node, level, answers);
    worker->rules->respond(&node->response, answers, node->heights);
    return memcmp(old.answer, node->response.answer, sizeof old.answer) != 0;
}

void csg_wave(csg_worker *worker, csg_node *node, int level, unsigned trigger)
{
    offer_wave(worker, node, level, trigger);
}

/* Choose the next wave that brings the midpoints nearer to settled, and move its chips. False if
 * there is none.
 *
 * Unstable midpoints topple. After that, in recurrent mode, the burning test runs. If it stops
 * short, toppling all that burnt, corners and ground included, equals untoppling the rest. Neither
 * step can spoil a child's own burning test, since the child only sees chips come in. */
CSG_INLINE bool plan_wave(const uint8_t *const answers[3], bool recurrent, int64_t heights[3],
                          unsigned sinks, int64_t absorbed[3], unsigned *trigger, unsigned *fired)
{
    csg_receipts got;
    *trigger = 0;
    *fired = csg_find_fired(answers, heights, sinks, 0, &got);
    if (*fired == 0) {
        *trigger = CSG_EVERYTHING;
        if (!recurrent || (*fired = csg_find_fired(answers, heights, sinks, *trigger, &got)) == 7) {
            return false;
        }
    }
    for (int c = 0; c < 3; c++) {
        heights[c] += got.midpoint[c] - 4 * (int)(*fired >> c & 1);
        absorbed[c] += got.corner[c] - 2 * (int)(*trigger & 1);
    }
    return true;
}

/* Without sinks, a leaf's recurrent form follows from its class, and the rest is linear. */
static void make_leaf_recurrent(const csg_rules *rules, csg_leaf *leaf, const int64_t heights[3],
                                int64_t absorbed[3])
{
    leaf->state = rules->recurrent_leaf[csg_leaf_class(heights)];
    int64_t lost[3];
    for (int c = 0; c < 3; c++) {
        lost[c] = heights[c] - rules->leaf[leaf->state].heights[c];
    }
    for (int c = 0; c < 3; c++) {
        absorbed[c] += (2 * (lost[0] + lost[1] + lost[2]) - lost[c]) / 5;
    }
}

/* A leaf that holds many chips sheds most of them at once. Every step is legal. */
static void thin_leaf(int64_t heights[3], unsigned sinks, int64_t absorbed[3])
{
    for (bool crowded = true; crowded;) {
        crowded = false;
        for (int c = 0; c < 3; c++) {
            int64_t times = sinks >> c & 1 || heights[c] < 16 ? 0 : heights[c] / 4;
            for (int d = 0; d < 3; d++) {
                heights[d] += d == c ? -4 * times : times;
                absorbed[d] += d == c ? 0 : times;
            }
            crowded |= times != 0;
        }
    }
}

void csg_settle_leaf(csg_worker *worker, csg_leaf *leaf, int64_t heights[3], unsigned sinks,
                     int64_t absorbed[3])
{
    const csg_rules *rules = worker->rules;
    if (worker->recurrent && sinks == 0) {
        make_leaf_recurrent(rules, leaf, heights, absorbed);
        return;
    }
    if ((heights[0] | heights[1] | heights[2]) >= 16) {
        thin_leaf(heights, sinks, absorbed);
    }
    const uint8_t *const units[3] = {rules->unit, rules->unit, rules->unit};
    for (unsigned trigger, fired; sinks != 7 && plan_wave(units, worker->recurrent, heights, sinks,
                                                          absorbed, &trigger, &fired);) {
        tally_midpoints(worker->tally, &leaf->marks, 1, fired);
    }
    leaf->state = csg_leaf_state(heights, sinks);
}

void csg_settle_node(csg_worker *worker, csg_node *node, int level, int64_t heights[3],
                     unsigned sinks, int64_t absorbed[3])
{
    const csg_rules *rules = worker->rules;
    const uint8_t *answers[3];
    int64_t limit = worker->visits + worker->effort * csg_interior_size(level);
    find_answers(rules, node, level, answers);
    for (unsigned trigger, fired;
         plan_wave(answers, worker->recurrent, heights, sinks, absorbed, &trigger, &fired);) {
        int64_t before = worker->visits;
        wave_children(worker, node, level, trigger, fired);
        find_answers(rules, node, level, answers);
        if (worker->visits > limit || !csg_spend(worker->job, 8 * (worker->visits - before))) {
            node->settled = false;
            return;
        }
    }
    unsigned any_live = sinks == 7 ? 0 : CSG_CORNERS;
    bool any_sink = sinks != 0;
    for (int c = 0; c < 3; c++) {
        node->heights[c] = (int8_t)(sinks >> c & 1 ? CSG_SINK : heights[c]);
        unsigned live = level == 2 ? rules->leaf[node->leaves[c].state].live
                                   : csg_child_node(node, level, c)->live;
        any_live |= live;
        any_sink |= live != CSG_CORNERS;
    }
    node->live = any_live == 0 ? 0 : any_sink ? CSG_EVERYTHING : CSG_CORNERS;
    rules->respond(&node->response, answers, node->heights);
    node->settled = true;
}
