/* Random piles by their definitions, with a queue of the unstable vertices.
 *
 * In its "turn", the vertex at the head of the queue topples once, or one of its particles tries
 * once to jump or to sleep. It joins the tail if it is still unstable, and so does each neighbour
 * that it makes unstable. A plain loop spends most of its time on mispredicted branches, since
 * those conditions are as good as random. Here a vertex is always written at the tail, and the
 * condition only decides whether the tail moves.
 *
 * Turns are given in batches, and a batch has two loops. The first chooses where the chips go, and
 * the second delivers them. That is nearly twice as fast as one loop, in which the processor would
 * wait for each choice before it dared to read any height.
 *
 * A turn for each vertex that is in the queue makes one parallel step. The definition lets chips
 * arrive only after all the turns, but the outcome is the same: a chip that comes early changes no
 * toppling, and a particle that it keeps from sleeping would have been woken by it.
 *
 * Where the steps do not matter, any order gives the same law. Two models then have a quicker one,
 * because a stable vertex of theirs holds only 0 or 1: Manna's with the threshold 2, and activated
 * walk. A vertex gives up its surplus the moment that it has one, so no vertex is ever unstable.
 * The queue holds "flights" instead. A flight is a pair of chips, or one particle, that has left a
 * vertex and not yet arrived. Its turn touches only the vertices that it reaches. "Launching" turns
 * the unstable vertices into flights, and "landing" goes back.
 *
 * `chips` holds, for each vertex, a number from which an arrival can tell at once whether it makes
 * the vertex unstable:
 *
 *     activated walk   its active particles, or -1 for one that sleeps
 *     other models     its height less its threshold, which is not negative if it is unstable
 *     at a sink        SUNK more than its height, so that it never seems to become unstable */
#include "random_pile.h"

#include <math.h>

#define SUNK (INT64_C(1) << 62)

enum {
    MOST_MOVES = 1024,           /* of chips in a batch. The size matters little. */
    MOST_TURNS = MOST_MOVES / 2, /* in a batch */
    USUAL_DEGREE = 4,
    COIN_BITS = 14 /* they nearly always decide on sleep, and with a direction they make 16 */
};

/* The kinds of turn. Each gets a loop of its own. */
typedef enum {
    SEND_TWO,       /* Manna's rule with the threshold 2 */
    SEND_QUOTA,     /* with any other, and activated walk at an infinite rate */
    SEND_OIL_WATER, /* one of each */
    TRY_ONCE,       /* activated walk in steps: a particle in company may try in vain to sleep */
    TRY_UNTIL_A_CHANGE, /* the same without the vain tries, which only pass the time */
    FLY_PAIRS,
    FLY_PARTICLES
} kind_of_turn;

static bool has_sleepers(const csg_random_pile *pile)
{
    return pile->rule.model == CSG_ACTIVATED && isfinite(pile->rule.sleep_rate);
}

static inline int32_t degree_with_leaks(const csg_random_pile *pile, int32_t v)
{
    const int32_t edges = pile->vertices[v].edges;
    return edges >= 0 ? USUAL_DEGREE : -1 - edges;
}

/* The chips that a toppling sends. A vertex with no edge sends its one chip to itself. */
static inline int64_t quota_of(const csg_random_pile *pile, int32_t v)
{
    if (pile->rule.model != CSG_MANNA) {
        return 1;
    }
    if (pile->rule.threshold != 0) {
        return pile->rule.threshold;
    }
    const int32_t degree = degree_with_leaks(pile, v);
    return degree > 0 ? degree : 1;
}

/* The height from which a vertex is unstable, in a model without sleepers. */
static int64_t threshold_of(const csg_random_pile *pile, int32_t v)
{
    return pile->rule.model == CSG_ACTIVATED ? 2 : quota_of(pile, v);
}

/* The chips of a flight, or 0 if the model has none. */
static int chips_a_flight(const csg_random_pile *pile)
{
    if (has_sleepers(pile)) {
        return 1;
    }
    return pile->rule.model == CSG_MANNA && pile->rule.threshold == 2 ? 2 : 0;
}

static inline int64_t backlog_length(const csg_backlog *backlog)
{
    return backlog->tail - backlog->head;
}

static inline bool is_at_rest(const csg_random_pile *pile)
{
    return backlog_length(&pile->backlog) == 0 && pile->backlog.unsent == 0;
}

static inline void enqueue_if(csg_random_pile *pile, int32_t v, bool condition)
{
    *pile->backlog.tail = v;
    pile->backlog.tail += condition;
}

/* The backlog creeps along the queue's array. It is moved back before it has crept this far, and
 * a batch may add MOST_TURNS to that. A longer way costs memory, and a shorter one copying. */
static int64_t longest_creep(const csg_random_pile *pile)
{
    return pile->graph.size / 4;
}

static inline void rewind_queue(csg_random_pile *pile)
{
    int64_t crept = pile->backlog.head - pile->queue;
    int64_t length = backlog_length(&pile->backlog);
    if (crept > longest_creep(pile) || crept > 16 * length) { /* the second keeps it in the cache */
        memmove(pile->queue, pile->backlog.head, (size_t)length * sizeof *pile->queue);
        pile->backlog.head = pile->queue;
        pile->backlog.tail = pile->queue + length;
    }
}

/* Building and reading */

static void load_edges(csg_random_pile *pile, const csg_leaky_graph *board, csg_job *job)
{
    for (int32_t v = 0; v < pile->graph.size && csg_step(job, v); v++) {
        const int32_t degree = csg_degree(&pile->graph, v);
        pile->vertices[v].edges = degree == USUAL_DEGREE ? pile->graph.offsets[v] : -1 - degree;
    }
    for (int64_t k = 0; k < board->leak_count; k++) {
        const int32_t v = (int32_t)board->leaks[k];
        pile->vertices[v].edges = -1 - (degree_with_leaks(pile, v) + 1);
    }
}

static void load_heights(csg_random_pile *pile, const uint8_t *sink, csg_job *job)
{
    bool can_fly = chips_a_flight(pile) > 0;
    pile->chips[pile->graph.size] = SUNK;
    for (int32_t v = 0; v < pile->graph.size && csg_step(job, v); v++) {
        if (sink[v]) {
            pile->chips[v] += SUNK;
        } else {
            can_fly &= degree_with_leaks(pile, v) > 0;
            pile->in_play += pile->chips[v];
            pile->chips[v] -= has_sleepers(pile) ? 0 : threshold_of(pile, v);
        }
    }
    /* The queue has room for as many flights as there are vertices. */
    pile->most_flying = can_fly ? (int64_t)chips_a_flight(pile) * pile->graph.size : -1;
}

static void queue_all_unstable(csg_random_pile *pile)
{
    const int64_t least = has_sleepers(pile) ? 1 : 0;
    pile->backlog = (csg_backlog){.head = pile->queue, .tail = pile->queue};
    for (int32_t v = 0; v < pile->graph.size; v++) {
        enqueue_if(pile, v, pile->chips[v] >= least && pile->chips[v] < SUNK);
    }
}

/* Replace a backlog of all the unstable vertices. Particles that the new one lacks are asleep. */
static void load_backlog(csg_random_pile *pile, const csg_backlog *earlier)
{
    csg_backlog *backlog = &pile->backlog;
    const int sign = has_sleepers(pile) ? -1 : 1;
    for (const int32_t *v = backlog->head; v < backlog->tail; v++) {
        pile->chips[*v] *= sign;
    }
    *backlog = *earlier;
    backlog->head = backlog->tail = pile->queue;
    for (const int32_t *v = earlier->head; v < earlier->tail; v++) {
        if (backlog->has_flights) {
            pile->chips[*v] -= sign * chips_a_flight(pile);
        } else {
            pile->chips[*v] *= sign;
        }
        enqueue_if(pile, *v, true);
    }
    pile->chips[backlog->sender] -= backlog->unsent;
}

csg_status csg_random_pile_init(csg_random_pile *pile, const csg_leaky_graph *board,
                                csg_random_rule rule, csg_bits bits, int64_t *heights,
                                const csg_backlog *backlog, csg_job *job)
{
    const int32_t size = board->graph.size;
    *pile = (csg_random_pile){.graph = board->graph, .rule = rule, .bits = bits};
    pile->chips = heights;
    pile->capacity = pile->patience = INT64_MAX;
    pile->next_mark = 1;
    if (rule.threshold < 0 || rule.threshold == 1 || rule.threshold > CSG_MAX_COUNT) {
        return CSG_ERR_ARGUMENT;
    }
    if (rule.model == CSG_ACTIVATED && !(rule.sleep_rate > 0)) {
        return CSG_ERR_ARGUMENT;
    }
    CSG_TRY(csg_check_total(heights, size));
    if (has_sleepers(pile)) {
        double chance = rule.sleep_rate / (1 + rule.sleep_rate);
        pile->sleep_chance = chance < 1 ? (uint64_t)ldexp(chance, 64) : UINT64_MAX;
    }

    pile->vertices = csg_allocate(size, sizeof *pile->vertices);
    pile->queue = csg_allocate(longest_creep(pile) + MOST_TURNS + size + 2, sizeof *pile->queue);
    if (pile->vertices == NULL || pile->queue == NULL) {
        return CSG_ERR_MEMORY;
    }
    if (rule.model == CSG_OIL_WATER) {
        pile->difference = csg_allocate((int64_t)size + 1, sizeof *pile->difference);
        if (pile->difference == NULL) {
            return CSG_ERR_MEMORY;
        }
    }
    load_edges(pile, board, job);
    load_heights(pile, board->sink, job);
    CSG_TRY(csg_outcome(job));
    queue_all_unstable(pile);
    if (backlog != NULL) {
        load_backlog(pile, backlog);
    }
    return CSG_OK;
}

void csg_random_pile_free(csg_random_pile *pile)
{
    free(pile->difference);
    free(pile->vertices);
    free(pile->queue);
}

void csg_random_pile_heights(const csg_random_pile *pile, int64_t *heights)
{
    for (int32_t v = 0; v < pile->graph.size; v++) {
        int64_t chips = pile->chips[v];
        if (chips >= SUNK) {
            heights[v] = chips - SUNK;
        } else if (has_sleepers(pile)) {
            heights[v] = chips < 0 ? 1 : chips;
        } else {
            heights[v] = chips + threshold_of(pile, v);
        }
    }
    const csg_backlog *backlog = &pile->backlog;
    heights[backlog->sender] += backlog->unsent;
    for (const int32_t *v = backlog->head; backlog->has_flights && v < backlog->tail; v++) {
        heights[*v] += chips_a_flight(pile);
    }
}

/* Random choices */

/* The other end of a uniform edge of v. That of a leak is the outside, the index past the last. */
CSG_INLINE int32_t choose_neighbour(csg_random_pile *pile, int32_t v)
{
    const csg_graph *graph = &pile->graph;
    const int32_t edges = pile->vertices[v].edges;
    if (edges >= 0) {
        return graph->targets[edges + csg_draw_below(&pile->bits, USUAL_DEGREE)];
    }
    const int32_t degree = degree_with_leaks(pile, v);
    if (degree == 0) {
        return v;
    }
    const int64_t edge = graph->offsets[v] + csg_draw_below(&pile->bits, degree);
    return edge < graph->offsets[v + 1] ? graph->targets[edge] : graph->size;
}

/* The same twice, with the same result, but at a usual vertex with half the checks. */
CSG_INLINE void choose_two_neighbours(csg_random_pile *pile, int32_t v, int32_t *chosen)
{
    const int32_t edges = pile->vertices[v].edges;
    if (CSG_RARELY(edges < 0 || pile->bits.left < 4)) {
        chosen[0] = choose_neighbour(pile, v);
        chosen[1] = choose_neighbour(pile, v);
        return;
    }
    const int32_t *neighbours = pile->graph.targets + edges;
    const uint64_t both = csg_draw_bits(&pile->bits, 4);
    chosen[0] = neighbours[both % USUAL_DEGREE];
    chosen[1] = neighbours[both / USUAL_DEGREE];
}

/* Compare a random fraction with the chance. Its later digits are drawn only if they matter. */
CSG_INLINE bool chooses_sleep(csg_random_pile *pile)
{
    enum { LATER_BITS = 64 - COIN_BITS };
    const uint64_t first = csg_draw_bits(&pile->bits, COIN_BITS);
    if (CSG_RARELY(first == pile->sleep_chance >> LATER_BITS)) {
        return (first << LATER_BITS | csg_draw_bits(&pile->bits, LATER_BITS)) < pile->sleep_chance;
    }
    return first < pile->sleep_chance >> LATER_BITS;
}

/* The parts of a turn */

/* Count a toppling of v. No branch depends on whether it is the first, unless there is a trace. */
CSG_INLINE void count_toppling(csg_random_pile *pile, int32_t v, csg_avalanche *avalanche)
{
    uint32_t mark = pile->vertices[v].mark;
    const bool is_first = mark < pile->first_mark;
    if (avalanche->trace == NULL) {
        pile->vertices[v].mark = pile->first_mark;
    } else {
        mark = pile->vertices[v].mark = is_first ? pile->next_mark : mark;
        csg_toppled *entry = &avalanche->trace[mark - pile->first_mark];
        *entry = (csg_toppled){v, is_first ? 1 : entry->times + 1};
    }
    pile->next_mark += is_first;
    avalanche->waves += v == pile->site;
}

/* These three return whether the vertex must join the queue. */

CSG_INLINE bool give_up_chips(csg_random_pile *pile, int32_t v, int64_t count)
{
    pile->chips[v] -= count;
    return pile->chips[v] >= 0;
}

CSG_INLINE bool get_chip(csg_random_pile *pile, int32_t w, csg_avalanche *avalanche)
{
    const int64_t after = ++pile->chips[w];
    avalanche->lost += after > SUNK;
    return after == 0;
}

/* The particle is active, and wakes a sleeper. */
CSG_INLINE bool get_particle(csg_random_pile *pile, int32_t w, csg_avalanche *avalanche)
{
    const int64_t before = pile->chips[w];
    pile->chips[w] = before + 1 + 2 * (before < 0);
    avalanche->lost += before >= SUNK;
    return before <= 0;
}

/* `sign` is 1 for oil, and -1 for water. It makes a pair if the other kind is left over there. */
CSG_INLINE bool get_liquid(csg_random_pile *pile, int32_t w, int sign)
{
    const bool makes_pair = pile->difference[w] * sign < 0;
    pile->difference[w] += sign;
    pile->chips[w] += makes_pair;
    return makes_pair & (pile->chips[w] == 0);
}

/* Batches. Each of these gives turns to at most `count` vertices from the backlog's head. It leaves
 * the head past those that had one, and returns its work. */

/* Manna's model with the threshold 2, or oil and water. */
CSG_INLINE int64_t send_two_each(csg_random_pile *pile, int64_t count, bool are_liquids,
                                 csg_avalanche *avalanche)
{
    const int32_t *senders = pile->backlog.head;
    int32_t chosen[MOST_TURNS][2];
    for (int64_t k = 0; k < count; k++) {
        count_toppling(pile, senders[k], avalanche);
        choose_two_neighbours(pile, senders[k], chosen[k]);
    }
    for (int64_t k = 0; k < count; k++) {
        const int32_t v = senders[k], a = chosen[k][0], b = chosen[k][1];
        /* All three heights change before the queue does, so that they need not wait for it. */
        const bool v_joins = give_up_chips(pile, v, are_liquids ? 1 : 2);
        const bool a_joins = are_liquids ? get_liquid(pile, a, 1) : get_chip(pile, a, avalanche);
        const bool b_joins = are_liquids ? get_liquid(pile, b, -1) : get_chip(pile, b, avalanche);
        enqueue_if(pile, v, v_joins);
        enqueue_if(pile, a, a_joins);
        enqueue_if(pile, b, b_joins);
    }
    pile->backlog.head += count;
    avalanche->size += count;
    return 2 * count;
}

/* A vertex whose chips are too many for any batch becomes the backlog's sender. */
CSG_INLINE int64_t send_quotas(csg_random_pile *pile, int64_t count, csg_avalanche *avalanche)
{
    const int32_t *senders = pile->backlog.head;
    if (CSG_RARELY(quota_of(pile, senders[0]) > MOST_MOVES)) {
        const int32_t v = pile->backlog.sender = *pile->backlog.head++;
        pile->backlog.unsent = quota_of(pile, v);
        count_toppling(pile, v, avalanche);
        enqueue_if(pile, v, give_up_chips(pile, v, pile->backlog.unsent));
        avalanche->size++;
        return 1;
    }
    int32_t chosen[MOST_MOVES];
    int64_t turns = 0, moves = 0;
    for (; turns < count && moves + quota_of(pile, senders[turns]) <= MOST_MOVES; turns++) {
        const int32_t v = senders[turns];
        count_toppling(pile, v, avalanche);
        for (int64_t left = quota_of(pile, v); left > 0; left--) {
            chosen[moves++] = choose_neighbour(pile, v);
        }
    }
    const int32_t *next = chosen;
    for (int64_t k = 0; k < turns; k++) {
        const int32_t v = senders[k];
        const int64_t quota = quota_of(pile, v);
        enqueue_if(pile, v, give_up_chips(pile, v, quota));
        for (const int32_t *end = next + quota; next < end; next++) {
            enqueue_if(pile, *next, get_chip(pile, *next, avalanche));
        }
    }
    pile->backlog.head += turns;
    avalanche->size += turns;
    return moves;
}

/* A batch that gives no turn, but goes on with the sender's toppling. */
CSG_INLINE int64_t send_more(csg_random_pile *pile, csg_avalanche *avalanche)
{
    const int64_t moves = pile->backlog.unsent < MOST_MOVES ? pile->backlog.unsent : MOST_MOVES;
    for (int64_t k = 0; k < moves; k++) {
        const int32_t w = choose_neighbour(pile, pile->backlog.sender);
        enqueue_if(pile, w, get_chip(pile, w, avalanche));
    }
    pile->backlog.unsent -= moves;
    return moves;
}

/* Activated walk. A lone particle on a vertex with no edge can only fall asleep. */
CSG_INLINE int64_t try_particles(csg_random_pile *pile, int64_t count, bool may_be_vain,
                                 csg_avalanche *avalanche)
{
    int32_t from[MOST_TURNS], to[MOST_TURNS];
    int64_t moves = 0;
    for (int64_t k = 0; k < count; k++) {
        const int32_t v = pile->backlog.head[k];
        const bool would_sleep = chooses_sleep(pile);
        const bool has_no_edge = pile->vertices[v].edges == -1;
        const int64_t before = pile->chips[v];
        const bool sleeps = (would_sleep | has_no_edge) & (before == 1);
        const bool jumps = !(sleeps | (would_sleep & may_be_vain));
        pile->chips[v] = before - jumps - 2 * sleeps;
        enqueue_if(pile, v, pile->chips[v] > 0);
        from[moves] = v; /* without a branch, as in the queue */
        to[moves] = choose_neighbour(pile, v);
        moves += jumps;
    }
    for (int64_t k = 0; k < moves; k++) {
        count_toppling(pile, from[k], avalanche);
        enqueue_if(pile, to[k], get_particle(pile, to[k], avalanche));
    }
    pile->backlog.head += count;
    avalanche->size += moves;
    return 2 * count;
}

/* A chip that meets another makes a new flight with it. A stable vertex has -2 or -1 in `chips`, so
 * the lowest bit is its height. */
CSG_INLINE int64_t fly_pairs(csg_random_pile *pile, int64_t count, csg_avalanche *avalanche)
{
    int32_t chosen[MOST_MOVES];
    for (int64_t k = 0; k < count; k++) {
        const int32_t v = pile->backlog.head[k];
        count_toppling(pile, v, avalanche);
        choose_two_neighbours(pile, v, &chosen[2 * k]);
    }
    for (int64_t k = 0; k < 2 * count; k++) {
        const int32_t w = chosen[k];
        const int64_t before = pile->chips[w];
        if (CSG_RARELY(before > 0)) { /* a sink */
            get_chip(pile, w, avalanche);
        } else {
            pile->chips[w] = before ^ 1;
            enqueue_if(pile, w, before & 1);
        }
    }
    pile->backlog.head += count;
    avalanche->size += count;
    return 2 * count;
}

/* Where a particle arrives, all but one fly on. The last one then sleeps, or flies on too. */
CSG_INLINE int64_t fly_particles(csg_random_pile *pile, int64_t count, csg_avalanche *avalanche)
{
    int32_t chosen[MOST_TURNS];
    bool sleeps[MOST_TURNS];
    for (int64_t k = 0; k < count; k++) {
        const int32_t v = pile->backlog.head[k];
        count_toppling(pile, v, avalanche);
        sleeps[k] = chooses_sleep(pile);
        chosen[k] = choose_neighbour(pile, v);
    }
    for (int64_t k = 0; k < count; k++) {
        const int32_t w = chosen[k];
        const int64_t before = pile->chips[w];
        if (CSG_RARELY(before > 0)) { /* a sink */
            get_chip(pile, w, avalanche);
        } else {
            const int64_t particles = 1 - before;
            pile->chips[w] = -(int64_t)sleeps[k];
            pile->backlog.tail[0] = pile->backlog.tail[1] = w;
            pile->backlog.tail += particles - sleeps[k];
        }
    }
    pile->backlog.head += count;
    avalanche->size += count;
    return 2 * count;
}

CSG_INLINE int64_t give_turns(csg_random_pile *pile, kind_of_turn kind, int64_t count,
                              csg_avalanche *avalanche)
{
    switch (kind) {
    case SEND_TWO:
    case SEND_OIL_WATER:
        return send_two_each(pile, count, kind == SEND_OIL_WATER, avalanche);
    case TRY_ONCE:
    case TRY_UNTIL_A_CHANGE:
        return try_particles(pile, count, kind == TRY_ONCE, avalanche);
    case FLY_PAIRS:
        return fly_pairs(pile, count, avalanche);
    case FLY_PARTICLES:
        return fly_particles(pile, count, avalanche);
    default:
        return pile->backlog.unsent > 0 ? send_more(pile, avalanche)
                                        : send_quotas(pile, count, avalanche);
    }
}

/* Launching and landing */

/* A vertex's entry in the queue becomes its last flight, and its others are appended. */
static void launch(csg_random_pile *pile)
{
    csg_backlog *backlog = &pile->backlog;
    const int chips = chips_a_flight(pile);
    int32_t *const first = backlog->head;
    backlog->head = backlog->tail; /* it goes back over the entries that are kept */
    for (const int32_t *entry = backlog->head; entry > first;) {
        const int32_t v = *--entry;
        for (; pile->chips[v] >= 2; pile->chips[v] -= chips) { /* more than its last flight */
            enqueue_if(pile, v, true);
        }
        if (has_sleepers(pile) && chooses_sleep(pile)) {
            pile->chips[v] = -1;
        } else {
            pile->chips[v] -= chips;
            *--backlog->head = v;
        }
    }
    backlog->left_in_step = 0;
    backlog->has_flights = true;
}

/* Let all flights arrive, and make no new ones. This takes as long as the graph is large. */
static void land(csg_random_pile *pile)
{
    csg_avalanche found = {0};
    for (const int32_t *v = pile->backlog.head; v < pile->backlog.tail; v++) {
        if (has_sleepers(pile)) {
            get_particle(pile, choose_neighbour(pile, *v), &found);
        } else {
            get_chip(pile, choose_neighbour(pile, *v), &found);
            get_chip(pile, choose_neighbour(pile, *v), &found);
        }
    }
    pile->in_play -= found.lost;
    queue_all_unstable(pile);
}

/* Steps */

static inline bool may_launch(const csg_random_pile *pile, const csg_avalanche *avalanche)
{
    return pile->in_play <= pile->most_flying && avalanche->size >= pile->size_before_flights;
}

/* When to stop, besides at rest, and what to note on the way. */
typedef struct {
    int64_t most_steps, most_work;
    bool stops_to_launch;
    int64_t *unstable; /* NULL, or an entry for each step */
} step_plan;

/* `kind` is a constant, so that only its own code is left. False if the job is cancelled. */
CSG_INLINE bool take_steps_of_kind(csg_random_pile *pile, kind_of_turn kind, step_plan plan,
                                   csg_avalanche *avalanche, csg_job *job)
{
    csg_backlog *backlog = &pile->backlog;
    for (int64_t work_done = 0; !is_at_rest(pile);) {
        if (backlog->left_in_step == 0 && backlog->unsent == 0) {
            if (avalanche->duration == plan.most_steps || work_done > plan.most_work ||
                (plan.stops_to_launch && may_launch(pile, avalanche))) {
                break;
            }
            backlog->left_in_step = backlog_length(backlog);
            if (plan.unstable != NULL) {
                plan.unstable[avalanche->duration] = backlog->left_in_step;
            }
            avalanche->duration++;
        }
        rewind_queue(pile);
        const int32_t *first = backlog->head;
        const int64_t lost_before = avalanche->lost;
        const int64_t count =
            backlog->left_in_step < MOST_TURNS ? backlog->left_in_step : MOST_TURNS;
        const int64_t work = give_turns(pile, kind, count, avalanche);
        pile->in_play -= avalanche->lost - lost_before;
        backlog->left_in_step -= backlog->head - first;
        CSG_ASSERT(backlog->left_in_step <= backlog_length(backlog));
        CSG_ASSERT(backlog_length(backlog) <= pile->graph.size);
        work_done += work;
        if (!csg_spend(job, work)) {
            return false;
        }
    }
    return true;
}

static bool take_random_steps(csg_random_pile *shared, bool in_steps, step_plan plan,
                              csg_avalanche *shared_avalanche, csg_job *job)
{
    csg_random_pile pile = *shared; /* local copies stay in registers */
    csg_avalanche avalanche = *shared_avalanche;
    bool goes_on;
    if (pile.backlog.has_flights && has_sleepers(&pile)) {
        goes_on = take_steps_of_kind(&pile, FLY_PARTICLES, plan, &avalanche, job);
    } else if (pile.backlog.has_flights) {
        goes_on = take_steps_of_kind(&pile, FLY_PAIRS, plan, &avalanche, job);
    } else if (has_sleepers(&pile) && in_steps) {
        goes_on = take_steps_of_kind(&pile, TRY_ONCE, plan, &avalanche, job);
    } else if (has_sleepers(&pile)) {
        goes_on = take_steps_of_kind(&pile, TRY_UNTIL_A_CHANGE, plan, &avalanche, job);
    } else if (pile.rule.model == CSG_OIL_WATER) {
        goes_on = take_steps_of_kind(&pile, SEND_OIL_WATER, plan, &avalanche, job);
    } else if (pile.rule.model == CSG_MANNA && pile.rule.threshold == 2) {
        goes_on = take_steps_of_kind(&pile, SEND_TWO, plan, &avalanche, job);
    } else {
        goes_on = take_steps_of_kind(&pile, SEND_QUOTA, plan, &avalanche, job);
    }
    *shared = pile;
    *shared_avalanche = avalanche;
    return goes_on;
}

/* Avalanches */

/* Make all marks old, so that no vertex has toppled yet. */
static void begin_avalanche(csg_random_pile *pile, int32_t site)
{
    if (pile->next_mark > UINT32_MAX - (uint32_t)pile->graph.size) {
        for (int32_t v = 0; v < pile->graph.size; v++) {
            pile->vertices[v].mark = 0;
        }
        pile->next_mark = 1;
    }
    pile->first_mark = pile->next_mark;
    pile->site = site;
}

csg_status csg_random_pile_continue(csg_random_pile *pile, bool in_steps, csg_avalanche *avalanche,
                                    csg_job *job)
{
    csg_backlog *backlog = &pile->backlog;
    step_plan plan = {.most_steps = INT64_MAX, .most_work = pile->patience};
    bool goes_on = true;
    if (in_steps) {
        goes_on = take_random_steps(pile, true, plan, avalanche, job);
    } else if (!backlog->has_flights) {
        if (backlog->left_in_step > 0 || !may_launch(pile, avalanche)) {
            plan.stops_to_launch = true;
            goes_on = take_random_steps(pile, false, plan, avalanche, job);
            plan.stops_to_launch = false;
        }
        if (goes_on && may_launch(pile, avalanche)) {
            launch(pile);
        }
    }
    if (backlog->has_flights && !is_at_rest(pile)) {
        goes_on = take_random_steps(pile, false, plan, avalanche, job);
    }
    avalanche->area = pile->next_mark - pile->first_mark;
    avalanche->is_out_of_patience = goes_on && !is_at_rest(pile);
    if (avalanche->is_out_of_patience) {
        return CSG_ERR_OVERFLOW;
    }
    return goes_on ? CSG_OK : CSG_ERR_CANCELLED;
}

csg_status csg_random_pile_drop(csg_random_pile *pile, int32_t site, bool in_steps,
                                csg_avalanche *avalanche, csg_job *job)
{
    const bool adds_chip = site >= 0;
    if (pile->in_play + adds_chip > pile->capacity) {
        return CSG_ERR_ENDLESS;
    }
    begin_avalanche(pile, site);
    CSG_ASSERT(adds_chip || !in_steps);
    if (adds_chip) {
        CSG_ASSERT(is_at_rest(pile) && pile->chips[site] < SUNK);
        pile->backlog = (csg_backlog){.head = pile->queue, .tail = pile->queue};
        const bool is_unstable = has_sleepers(pile) ? get_particle(pile, site, avalanche)
                                                    : get_chip(pile, site, avalanche);
        enqueue_if(pile, site, is_unstable);
        pile->in_play++;
        avalanche->keeps_chip = true;
    }
    return csg_random_pile_continue(pile, in_steps, avalanche, job);
}

csg_status csg_random_pile_step(csg_random_pile *pile, int64_t most_steps, int64_t *unstable,
                                int64_t *taken, csg_job *job)
{
    csg_avalanche all = {0};
    begin_avalanche(pile, -1);
    if (pile->backlog.has_flights && !is_at_rest(pile)) {
        land(pile);
    }
    const step_plan plan = {.most_steps = most_steps, .most_work = INT64_MAX, .unstable = unstable};
    const bool goes_on = take_random_steps(pile, true, plan, &all, job);
    *taken = all.duration;
    return goes_on ? CSG_OK : CSG_ERR_CANCELLED;
}
