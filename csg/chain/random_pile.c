/* A random pile from its start to its avalanches: building it, going over to flights and back, and
 * taking steps until it rests. Read random_turns.h first, which has the method and its terms. */
#include "random_pile.h"

#include "random_turns.h"

/* The backlog creeps along the queue's array. Before a batch it is moved back if it has crept
 * further than this. A longer way costs memory, and a shorter one copying. */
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
    /* The queue has room for a flight a vertex, and an avalanche never adds to the chips in play.
     */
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

/* Take an earlier pile's backlog. The heights count the chips that are on their way, so those come
 * off first. Then a particle that is left, and is not listed as unstable, is asleep. */
static void load_backlog(csg_random_pile *pile, const csg_backlog *earlier)
{
    csg_backlog *backlog = &pile->backlog;
    *backlog = *earlier;
    backlog->head = backlog->tail = pile->queue;
    pile->chips[backlog->sender] -= backlog->unsent;
    for (const int32_t *v = earlier->head; v < earlier->tail; v++) {
        enqueue_if(pile, *v, true);
        pile->chips[*v] -= backlog->has_flights ? chips_a_flight(pile) : 0;
    }
    if (!has_sleepers(pile)) {
        return;
    }
    for (int32_t v = 0; v < pile->graph.size; v++) {
        pile->chips[v] = pile->chips[v] == 1 ? -1 : pile->chips[v];
    }
    for (const int32_t *v = backlog->head; !backlog->has_flights && v < backlog->tail; v++) {
        pile->chips[*v] = pile->chips[*v] == -1 ? 1 : pile->chips[*v];
    }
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
    pile->site = -1;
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
    /* A batch reads up to MOST_TURNS entries before it moves the head, and writes two past the
     * tail. */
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
    if (backlog == NULL) {
        queue_all_unstable(pile);
    } else {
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

/* Launching and landing */

/* A vertex's entry in the queue becomes its last flight, and its others are appended. It has others
 * while it holds two pairs, or two particles, and in both models `chips` is then at least 2. A last
 * particle may sleep instead. */
static void launch(csg_random_pile *pile)
{
    csg_backlog *backlog = &pile->backlog;
    const int load = chips_a_flight(pile);
    int32_t *const first = backlog->head;
    backlog->head = backlog->tail; /* it goes back over the entries that are kept */
    for (const int32_t *entry = backlog->head; entry > first;) {
        const int32_t v = *--entry;
        for (; pile->chips[v] >= 2; pile->chips[v] -= load) {
            enqueue_if(pile, v, true);
        }
        if (has_sleepers(pile) && chooses_sleep(pile)) {
            pile->chips[v] = -1;
        } else {
            pile->chips[v] -= load;
            *--backlog->head = v;
        }
    }
    backlog->left_in_step = 0;
    backlog->has_flights = true;
}

/* Let all flights arrive, and make no new ones. Their avalanche was given up, so nothing is
 * counted. This takes as long as the graph is large. */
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

/* Steps. A step is one pass over the queue. With flights, it is not a step of the definition. */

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
    } else if (!backlog->has_flights) { /* take steps until it may launch, then launch, then fly */
        if (backlog->left_in_step > 0 || !may_launch(pile, avalanche)) {
            plan.stops_to_launch = true;
            goes_on = take_random_steps(pile, false, plan, avalanche, job);
            plan.stops_to_launch = false;
        }
        if (goes_on && may_launch(pile, avalanche)) {
            launch(pile);
        }
    }
    if (goes_on && backlog->has_flights && !is_at_rest(pile)) {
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
