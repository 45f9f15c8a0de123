/* Passing waves through settled cells, and settling a cell by them. */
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

/* A wave runs level by level from a list, and not by recursion: which cells it enters is as good as
 * random, and this way no branch depends on that. `tally` is NULL or the worker's. */
typedef struct {
    const csg_rules *rules;
    csg_tally *tally;
    csg_node *first;
    csg_visit *list;
    int32_t count;
} wave_front;

/* Put a cell on the list if `trigger` changes it, and return its answer. */
CSG_INLINE uint8_t offer_wave(wave_front *front, int32_t offset, int level, unsigned trigger)
{
    csg_node *node = front->first + offset;
    uint8_t answer = node->response.answer[trigger];
    front->list[front->count] = (csg_visit){offset, (uint16_t)level, (uint16_t)trigger};
    front->count += answer / CSG_CHANGES;
    if (front->tally != NULL && (answer & (CSG_WHOLE | CSG_CHANGES)) == CSG_WHOLE) {
        node->marks |= CSG_MARK_VISITED | CSG_MARK_WHOLE; /* all topples, and no chip moves */
        front->tally->size += csg_interior_size(level);
        front->tally->waves += &node->marks == front->tally->path[level];
    }
    return answer;
}

/* Pass the wave to the children of a cell, and return what they send its midpoints. */
CSG_INLINE csg_heights wave_children(wave_front *front, int32_t offset, int level, bool has_leaves,
                                     unsigned trigger, unsigned fired)
{
    csg_node *node = front->first + offset;
    uint32_t triggers = csg_child_triggers(trigger, fired);
    int32_t stride = has_leaves ? 0 : (int32_t)csg_node_count(level - 1);
    csg_heights received = 0;
    tally_midpoints(front->tally, &node->marks, level, fired);
    for (int c = 0; c < 3; c++, triggers >>= 8) {
        uint8_t answer;
        if (has_leaves) {
            csg_leaf *leaf = &node->leaves[c];
            const csg_response *response = &front->rules->leaf[leaf->state].response;
            answer = response->answer[triggers & 15];
            tally_midpoints(front->tally, &leaf->marks, 1, response->fired[triggers & 15]);
            leaf->state = front->rules->leaf[leaf->state].next[triggers & 15];
        } else {
            answer = offer_wave(front, offset + 1 + c * stride, level - 1, triggers & 15);
        }
        received += front->rules->to_midpoints[c][answer & 63];
    }
    return received;
}

CSG_INLINE void pass_through(wave_front *front, csg_visit visit, bool has_leaves)
{
    csg_node *node = front->first + visit.offset;
    unsigned fired = node->response.fired[visit.trigger];
    csg_heights sent = (fired * 0x4081u & 0x010101u) << 2; /* bit c moves to byte c */
    csg_heights sinks = node->heights & CSG_ALL_SINKS;
    csg_heights after =
        node->heights - sent +
        wave_children(front, visit.offset, visit.level, has_leaves, visit.trigger, fired);
    node->heights = (after & ~(sinks | (sinks - (sinks >> 7)))) | sinks;
}

/* Renew the tables of two cells of one level, or of one cell given twice. */
CSG_INLINE void refresh(const csg_rules *rules, csg_node *first, csg_node *second, int level)
{
    csg_question a, b;
    a.response = &first->response, a.heights = first->heights;
    b.response = &second->response, b.heights = second->heights;
    find_answers(rules, first, level, a.answers);
    find_answers(rules, second, level, b.answers);
    rules->respond(&a, &b);
}

/* Move the chips on the way down, with the old tables, and renew the tables on the way up. */
CSG_INLINE int32_t finish_wave(wave_front *front)
{
    const csg_visit *list = front->list;
    int32_t above = 0;
    for (; above < front->count && list[above].level > 2; above++) {
        pass_through(front, list[above], false);
    }
    for (int32_t k = above; k < front->count; k++) {
        pass_through(front, list[k], true);
    }
    for (int32_t k = front->count - 1, next; k >= 0; k = next - 1) {
        next = k - (k > 0 && list[k - 1].level == list[k].level);
        refresh(front->rules, front->first + list[k].offset, front->first + list[next].offset,
                list[k].level);
    }
    return front->count;
}

CSG_INLINE wave_front begin_wave(const csg_worker *worker, csg_tally *tally, csg_node *node)
{
    return (wave_front){worker->rules, tally, node,
                        worker->tree.visits + (node - worker->tree.nodes), 0};
}

void csg_wave(csg_worker *worker, int count, csg_node *const nodes[], int level,
              const uint8_t triggers[])
{
    wave_front front = begin_wave(worker, worker->tally, worker->tree.nodes);
    for (int k = 0; k < count; k++) {
        offer_wave(&front, (int32_t)(nodes[k] - front.first), level, triggers[k]);
    }
    worker->visits += finish_wave(&front);
}

/* A wave in the children of a cell that is being settled. */
CSG_INLINE void wave_inside(csg_worker *worker, csg_tally *tally, csg_node *node, int level,
                            unsigned trigger, unsigned fired)
{
    wave_front front = begin_wave(worker, tally, node);
    wave_children(&front, 0, level, level == 2, trigger, fired);
    worker->visits += 1 + finish_wave(&front);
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
    csg_unpack_heights(rules->leaf[leaf->state].heights, lost);
    for (int c = 0; c < 3; c++) {
        lost[c] = heights[c] - lost[c];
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
                     unsigned sinks, int64_t absorbed[3], int64_t net[3])
{
    const csg_rules *rules = worker->rules;
    const uint8_t *answers[3];
    double limit = (double)worker->visits + worker->patience;
    find_answers(rules, node, level, answers);
    for (unsigned trigger, fired;
         plan_wave(answers, worker->recurrent, heights, sinks, absorbed, &trigger, &fired);) {
        int64_t before = worker->visits;
        for (int c = 0; c < 3; c++) {
            net[c] += (int)(fired >> c & 1) - (trigger != 0);
        }
        if (worker->tally == NULL) { /* a copy of the code with no counting in it */
            wave_inside(worker, NULL, node, level, trigger, fired);
        } else {
            wave_inside(worker, worker->tally, node, level, trigger, fired);
        }
        find_answers(rules, node, level, answers);
        if ((double)worker->visits > limit ||
            !csg_spend(worker->job, 8 * (worker->visits - before))) {
            node->settled = false;
            return;
        }
    }
    node->heights = csg_pack_heights(heights, sinks);
    refresh(rules, node, node, level);
    node->settled = true;
}
