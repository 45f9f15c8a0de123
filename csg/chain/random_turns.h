/* How the chips of a random pile move, by the definitions, with a queue of the unstable vertices.
 * Only random_pile.c includes this, and compiles a loop for each kind of turn.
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
#ifndef CSG_RANDOM_TURNS_H
#define CSG_RANDOM_TURNS_H

#include <math.h>

#include "random_pile.h"

#define SUNK (INT64_C(1) << 62)

enum {
    MOST_MOVES = 1024,           /* of chips in a batch. The size matters little. */
    MOST_TURNS = MOST_MOVES / 2, /* in a batch */
    USUAL_DEGREE = 4,
    COIN_BITS = 14 /* they nearly always decide on sleep; with a direction, four turns use a word */
};

typedef enum {
    SEND_TWO,       /* Manna's rule with the threshold 2 */
    SEND_QUOTA,     /* with any other, and activated walk at an infinite rate */
    SEND_OIL_WATER, /* one of each */
    TRY_ONCE,       /* activated walk in steps: a particle in company may try in vain to sleep */
    TRY_UNTIL_A_CHANGE, /* the same without the vain tries, which only pass the time */
    FLY_PAIRS,          /* a flight of Manna's model arrives */
    FLY_PARTICLES       /* one of activated walk does */
} kind_of_turn;

/* Activated walk at an infinite rate has no sleepers: it is run as a pile whose vertices topple
 * from the height 2, and send one chip. */
static inline bool has_sleepers(const csg_random_pile *pile)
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
static inline int64_t threshold_of(const csg_random_pile *pile, int32_t v)
{
    return pile->rule.model == CSG_ACTIVATED ? 2 : quota_of(pile, v);
}

/* The chips of a flight, or 0 if the model has none. */
static inline int chips_a_flight(const csg_random_pile *pile)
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

/* The particle is active, and wakes a sleeper, so that -1 becomes 2. */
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

#endif
