/* Correcting a guessed rotor odometer by waves, cell by cell from the bottom up. Read
 * rotor_states.h, rotor_tables.h and rotor_reading.h first.
 *
 * A cell is settled when each busy vertex inside holds one chip, and their last exits form no
 * cycle. Once a cell's children are settled, three kinds of wave settle the cell itself.
 *
 *  1. Waves forwards carry off its midpoints' spare chips.
 *  2. Waves backwards fill their holes.
 *  3. If the corners turn once, all the cell's vertices make a whole turn exactly if there is no
 *     cycle. This is the rotors' burning test. While it fails, its wave backwards pops cycles.
 *
 * None of them unsettles a child. A wave skips the cells that turn whole or not at all.
 *
 * The result is only a better guess. The waves do not move the edge of the busy set: chips that
 * reach idle vertices are dropped, and a busy vertex may fall to 0 firings or below, its order of
 * edges continuing backwards. The far corners, sinks or not, never fire. Walks mend all that, in
 * solver/rotors.c. */
#include "rotor_waves.h"

#include "../graph/rotor_annihilation.h"
#include "rotor_reading.h"
#include "rotor_tables.h"

bool csg_has_rotor_waves(csg_gasket gasket, const csg_job *job)
{
    return gasket.level > 0 && !job->plain && csg_has_vectors();
}

#ifdef CSG_VECTOR_CODE

/* A leaf is a cell of level 1. It has only a state, since all leaves with one state share a table.
 * A higher cell also has one of these records. They lie in preorder. */
typedef struct {
    turn_table table; /* for waves backwards, and for all waves if it has no idle vertex */
    union {
        turn_table *forwards; /* if it has an idle vertex */
        int64_t turns; /* or else: whole turns of its interior that the odometer still lacks */
    };
} upper_record;

/* The tables that lie in no record: those of leaves, and the `forwards`. */
typedef struct {
    turn_table *tables; /* room for all that could be needed; the first is never used */
    uint32_t last_used;
    uint32_t
        of_leaf[ROTOR_SETTINGS]; /* by routes and units: which table, or 0 until it is needed */
} table_store;

/* The work on one side of the gasket. */
typedef struct {
    const turn_rules *rules;
    table_store *store;
    rotor_state *states; /* by a cell's number */
    int64_t *midpoints;  /* the odometer, from this side's interior on */
    int stride;          /* in that: the number of sides, whose indices take turns */

    /* For reading the guess, by index. `odometer` is the memory that `midpoints` writes. But a
     * vertex is written only once both its children are settled, and so after all reading of it. */
    const csg_graph *stacks;
    const int64_t *chips, *odometer;

    double progress; /* for each cell of CSG_POLL_LEVEL */
    csg_job *job;
} turner;

/* An interior is a row of midpoints, three for each cell within it:
 *
 *     | interior of child 0 | midpoints 2, 1, 0 | interior of child 1 | interior of child 2 |
 *
 * A cell's number is the place of its own three in its side's row, counted in threes. */
typedef struct {
    int level;
    int32_t number;
    upper_record *record; /* not for a leaf */
} rotor_cell;

/* The number of cells, from level 1 up, that a cell of this level is and holds. */
CSG_INLINE int32_t cells_in(int level)
{
    return level <= 1 ? level : (int32_t)(csg_powers_of_3[level] >> 1);
}

CSG_INLINE rotor_cell rotor_child(rotor_cell cell, int c)
{
    const int32_t child = cells_in(cell.level - 1);
    const int32_t grandchild = cells_in(cell.level - 2); /* which precede the child's own three */
    const int32_t child_records = grandchild;            /* as many, since leaves have none */
    const int32_t first = c == 0 ? cell.number - child : cell.number + 1 + (c - 1) * child;
    return (rotor_cell){cell.level - 1, first + grandchild, cell.record + 1 + c * child_records};
}

CSG_INLINE int64_t *firings_of(const turner *run, rotor_cell cell, int m)
{
    return run->midpoints + run->stride * (3 * (ptrdiff_t)cell.number + 2 - m);
}

/* Tables */

CSG_VECTOR_CODE static uint32_t add_leaf_table(const turner *run, rotor_state state)
{
    table_store *store = run->store;
    const uint8_t *units[3];
    for (int c = 0; c < 3; c++) {
        units[c] = run->rules->unit_answers[unit_in(state, c)];
    }
    fill_turn_table(run->rules, state, units, &store->tables[++store->last_used]);
    return store->of_leaf[state % ROTOR_SETTINGS] = store->last_used;
}

CSG_INLINE const turn_table *table_of(const turner *run, rotor_cell cell, bool forwards)
{
    const rotor_state state = run->states[cell.number];
    if (cell.level > 1 && !CSG_RARELY(state & HAS_IDLE)) {
        return &cell.record->table;
    }
    if (cell.level > 1 && state & HAS_BUSY) {
        return forwards ? cell.record->forwards : &cell.record->table;
    }
    /* A cell that is all idle answers as such a leaf does, whatever its level. */
    const rotor_state seen = state_for(state, forwards);
    uint32_t place = run->store->of_leaf[seen % ROTOR_SETTINGS];
    if (CSG_RARELY(place == 0)) {
        place = add_leaf_table(run, seen);
    }
    return &run->store->tables[place];
}

CSG_INLINE void find_child_tables(const turner *run, rotor_cell cell, bool forwards,
                                  const uint8_t *answers[3])
{
    CSG_UNROLL_FULLY
    for (int c = 0; c < 3; c++) {
        answers[c] = cell.level == 1
                         ? run->rules->unit_answers[unit_in(run->states[cell.number], c)]
                         : table_of(run, rotor_child(cell, c), forwards)->answer;
    }
}

/* Bring a higher cell's tables up to date with its state and its children's tables. */
CSG_VECTOR_CODE CSG_INLINE void renew_tables(const turner *run, rotor_cell cell)
{
    const rotor_state state = run->states[cell.number];
    CSG_ASSERT(cell.level > 1 && state & HAS_BUSY);
    for (int forwards = 0; forwards <= ((state & HAS_IDLE) != 0); forwards++) {
        const uint8_t *answers[3];
        find_child_tables(run, cell, forwards, answers);
        fill_turn_table(run->rules, state_for(state, forwards), answers,
                        forwards ? cell.record->forwards : &cell.record->table);
    }
}

CSG_INLINE bool has_cycle(const turner *run, rotor_cell cell)
{
    const turn_table *table = table_of(run, cell, false);
    /* Each edge into the busy vertices brings a chip, and they keep none. So each edge out of them
     * takes one, and popping moves no chip. */
    CSG_ASSERT(table->answer[WHOLE_TURN] == TWO_AT_EACH_CORNER);
    return table->counts[WHOLE_TURN] != ALL_TURNED;
}

/* Waves */

/* Let a cell's midpoints send so many chips. Returns the effect, which the children still lack. */
CSG_INLINE rotor_effect turn_midpoints(const turner *run, rotor_cell cell, int trigger,
                                       const uint8_t sent[3], bool forwards)
{
    rotor_state *state = &run->states[cell.number];
    const rotor_effect effect =
        effect_of_wave(run->rules, state_for(*state, forwards), trigger, sent);
    *state ^= flips_of(effect);
    for (int m = 0; m < 3; m++) {
        CSG_ASSERT(route_in(*state, m) < BUSY_ROUTES || sent[m] == (forwards ? 0 : 4));
        *firings_of(run, cell, m) += sent[m] - (forwards ? 0 : 4);
    }
    return effect;
}

/* The same, for the chips that its table tells. */
CSG_INLINE rotor_effect turn_by_table(const turner *run, rotor_cell cell, int trigger,
                                      bool forwards)
{
    const int counts = table_of(run, cell, forwards)->counts[trigger];
    return turn_midpoints(run, cell, trigger, run->rules->sent[counts], forwards);
}

CSG_VECTOR_CODE static void turn_upper_cell(const turner *run, rotor_cell cell, int trigger,
                                            bool forwards);

/* Pass a wave to a settled cell. Turning a leaf costs less than asking whether it needs that. */
CSG_INLINE void offer_wave(const turner *run, rotor_cell cell, int trigger, bool forwards)
{
    CSG_ASSERT(!has_cycle(run, cell));
    const rotor_state state = run->states[cell.number];
    const int changing_nothing = forwards ? NO_CHIPS : WHOLE_TURN;
    const int changing_all = forwards ? WHOLE_TURN : NO_CHIPS;
    if (cell.level == 1) {
        turn_by_table(run, cell, trigger, forwards);
    } else if (trigger == changing_all && !(state & HAS_IDLE)) {
        cell.record->turns += forwards ? 1 : -1;
    } else if (trigger != changing_nothing && state & HAS_BUSY) {
        turn_upper_cell(run, cell, trigger, forwards);
    }
}

CSG_INLINE void turn_children(const turner *run, rotor_cell cell, rotor_effect effect,
                              bool forwards)
{
    CSG_UNROLL_FULLY
    for (int c = 0; c < 3; c++) {
        offer_wave(run, rotor_child(cell, c), trigger_of_child(effect, c), forwards);
    }
}

CSG_VECTOR_CODE CSG_INLINE void turn_and_renew(const turner *run, rotor_cell cell, int trigger,
                                               bool forwards)
{
    const rotor_effect effect = turn_by_table(run, cell, trigger, forwards);
    if (cell.level > 1) {
        turn_children(run, cell, effect, forwards);
        renew_tables(run, cell);
    }
}

/* A wave runs to its end even if the job is cancelled, so that the tables stay true. */
CSG_VECTOR_CODE static void turn_upper_cell(const turner *run, rotor_cell cell, int trigger,
                                            bool forwards)
{
    CSG_ASSERT(cell.level > 1);
    if (cell.level == 2) { /* half of all visits, so they get code with the level as a constant */
        turn_and_renew(run, (rotor_cell){2, cell.number, cell.record}, trigger, forwards);
    } else if (cell.level > 2) { /* which tells the compiler that no child is a leaf */
        csg_spend(run->job, 64);
        turn_and_renew(run, cell, trigger, forwards);
    }
}

/* Settling */

CSG_INLINE int clamp_to_turn(int64_t chips, int degree)
{
    return chips < 0 ? 0 : chips > degree ? degree : (int)chips;
}

/* One wave that the midpoints' `spare` chips set off, or backwards their holes, which are negative.
 * Add to `gains` the chips that the corners get. The cell's own tables are not renewed. */
CSG_INLINE void move_spare_chips(const turner *run, rotor_cell cell, int64_t spare[3],
                                 int64_t gains[3], bool forwards)
{
    const rotor_state state = state_for(run->states[cell.number], forwards);
    const int trigger = forwards ? NO_CHIPS : WHOLE_TURN; /* the corners stay as they are */
    const uint8_t *child_tables[3];
    find_child_tables(run, cell, forwards, child_tables);
    int reserve[3], answers[3]; /* the spare chips that can matter in one wave */
    uint8_t sent[3];
    for (int m = 0; m < 3; m++) {
        reserve[m] = spare[m] < -4 ? -4 : spare[m] > 4 ? 4 : (int)spare[m];
        if (CSG_RARELY(route_in(state, m) >= BUSY_ROUTES)) { /* this fixes what it sends */
            reserve[m] = forwards ? -4 : 4;
        }
        sent[m] = (uint8_t)clamp_to_turn(reserve[m], 4);
    }
    for (bool has_grown = true; has_grown;) {
        const rotor_effect effect = effect_of_wave(run->rules, state, trigger, sent);
        for (int c = 0; c < 3; c++) {
            answers[c] = child_tables[c][trigger_of_child(effect, c)];
        }
        has_grown = false;
        for (int m = 0; m < 3; m++) {
            const int now = clamp_to_turn(chips_reaching(answers, m) + reserve[m], 4);
            has_grown |= now != sent[m];
            sent[m] = (uint8_t)now;
        }
    }
    for (int k = 0; k < 3; k++) {
        spare[k] += route_in(state, k) < BUSY_ROUTES ? chips_reaching(answers, k) - sent[k] : 0;
        gains[k] += chips_out_at(answers[k], k) - (forwards ? 0 : 2);
    }
    const rotor_effect effect = turn_midpoints(run, cell, trigger, sent, forwards);
    if (cell.level > 1) {
        turn_children(run, cell, effect, forwards);
    }
}

/* Give a cell its state, from its children's, which are settled. Find its midpoints' spare chips,
 * and what its corners have so far. */
CSG_INLINE void join_children(const turner *run, rotor_cell cell, const csg_cell *place,
                              const corner_news children[3], int64_t spare[3], corner_news *news)
{
    rotor_state state = 0;
    CSG_UNROLL_FULLY
    for (int m = 0; m < 3; m++) {
        const int first = first_child_of(m), second = second_child_of(m);
        const int32_t v = csg_midpoint(place, m);
        if (run->odometer[v] == 0) {
            state |= HAS_IDLE | IDLE_BACKWARDS << 3 * m;
            spare[m] = 0;
        } else {
            state |= HAS_BUSY | route_of_pattern(children[first].patterns[second]) << 3 * m;
            spare[m] =
                run->chips[v] + children[first].gains[second] + children[second].gains[first] - 1;
        }
    }
    CSG_UNROLL_FULLY
    for (int c = 0; c < 3; c++) {
        state |= cell.level == 1 ? (rotor_state)children[c].unit_bits << (FIRST_UNIT_BIT + 3 * c)
                                 : run->states[rotor_child(cell, c).number] & (HAS_IDLE | HAS_BUSY);
        news->gains[c] = children[c].gains[c];
        news->patterns[c] = children[c].patterns[c];
    }
    run->states[cell.number] = state;
}

CSG_VECTOR_CODE CSG_INLINE void settle_midpoints(const turner *run, rotor_cell cell,
                                                 const csg_cell *place,
                                                 const corner_news children[3], corner_news *news)
{
    int64_t spare[3];
    join_children(run, cell, place, children, spare, news);
    const rotor_state state = run->states[cell.number];
    if (!(state & HAS_BUSY)) {
        return;
    }
    /* Chips leave by the corners in the end, and so do holes. A wave backwards makes no new spare
     * chip, so the two kinds do not take turns. */
    while ((spare[0] | spare[1] | spare[2]) != 0 && csg_spend(run->job, 16)) {
        const bool forwards = (spare[0] > 0) | (spare[1] > 0) | (spare[2] > 0);
        move_spare_chips(run, cell, spare, news->gains, forwards);
    }
    if (cell.level > 1) {
        if (state & HAS_IDLE) {
            cell.record->forwards = &run->store->tables[++run->store->last_used];
        }
        renew_tables(run, cell);
    }
    while (has_cycle(run, cell) && csg_spend(run->job, 16)) {
        if (cell.level == 1) {
            turn_by_table(run, cell, WHOLE_TURN, false);
        } else {
            turn_upper_cell(run, cell, WHOLE_TURN, false);
        }
    }
}

CSG_VECTOR_CODE static void settle_leaf(const turner *run, int32_t number, const csg_cell *place,
                                        corner_news *news)
{
    corner_news units[3];
    read_units(run->stacks, run->odometer, place, units);
    settle_midpoints(run, (rotor_cell){1, number, NULL}, place, units, news);
}

/* Read a cell's rotors, and settle it. `place` is the same cell, with the indices of its vertices.
 * If the job is cancelled, nothing in the cell may be used. */
CSG_VECTOR_CODE static void settle_rotors(const turner *run, rotor_cell cell, const csg_cell *place,
                                          corner_news *news)
{
    if (cell.level == 1) {
        settle_leaf(run, cell.number, place, news);
        return;
    }
    corner_news children[3];
    if (cell.level == CSG_POLL_LEVEL) {
        run->job->fraction += run->progress;
        csg_spend(run->job, 32 * csg_interior_size(CSG_POLL_LEVEL));
    }
    CSG_UNROLL_FULLY
    for (int c = 0; c < 3; c++) {
        const csg_cell child = csg_child(place, c);
        if (cell.level == 2) {
            settle_leaf(run, rotor_child(cell, c).number, &child, &children[c]);
        } else {
            settle_rotors(run, rotor_child(cell, c), &child, &children[c]);
        }
        if (csg_is_cancelled(run->job)) {
            return;
        }
    }
    if (cell.level == 2) {
        settle_midpoints(run, (rotor_cell){2, cell.number, cell.record}, place, children, news);
    } else {
        settle_midpoints(run, cell, place, children, news);
    }
}

/* One side of the gasket, settled. */
typedef struct {
    turner run;
    rotor_cell root;
    corner_news news;
} rotor_side;

/* The three kinds of wave once more, for the origin. It is corner 0 of each side, and its route
 * tells which chips go into the first side. With one side, those are the first two of four. */
static void settle_origin(const turner *run, rotor_side *sides, int64_t *firings)
{
    const int side_count = run->stride, degree = 2 * side_count;
    int route = route_of_pattern(side_count == 2 ? sides[0].news.patterns[0] : 0x3);
    int64_t spare = run->chips[0] - 1;
    for (int side = 0; side < side_count; side++) {
        spare += sides[side].news.gains[0];
    }
    while (csg_spend(run->job, 16)) {
        const bool forwards = spare > 0;
        /* The far corners stay as they are: backwards, each sends 2. */
        const int far_corners = forwards ? NO_CHIPS : 2 * (corner_weight(1) + corner_weight(2));
        int triggers[2], got, sent = 0, before;
        do { /* until no more chips come back to it */
            before = sent;
            triggers[0] = far_corners + chips_into_first(route, sent);
            triggers[1] = far_corners + sent - chips_into_first(route, sent);
            got = 0;
            for (int side = 0; side < side_count; side++) {
                const turn_table *table = table_of(&sides[side].run, sides[side].root, forwards);
                got += chips_out_at(table->answer[triggers[side]], 0);
            }
            sent = clamp_to_turn(got + spare, degree);
        } while (sent != before);
        if (!forwards && sent == degree) { /* it passes the burning test */
            return;
        }
        for (int side = 0; side < side_count; side++) {
            offer_wave(&sides[side].run, sides[side].root, triggers[side], forwards);
        }
        spare += got - sent;
        *firings += sent - (forwards ? 0 : degree);
        route = side_count == 2 ? route_after(route, sent) : route;
    }
}

/* Write the whole turns that waves have only noted. `turns` are those of the cells above. */
static void add_whole_turns(const turner *run, rotor_cell cell, int64_t turns)
{
    const rotor_state state = run->states[cell.number];
    if (cell.level == 1 || !(state & HAS_BUSY) || !csg_enter(run->job, cell.level)) {
        return;
    }
    turns += state & HAS_IDLE ? 0 : cell.record->turns;
    for (int c = 0; c < 3; c++) {
        const rotor_cell child = rotor_child(cell, c);
        *firings_of(run, cell, c) += 4 * turns;
        if (cell.level > 2) {
            add_whole_turns(run, child, turns);
            continue;
        }
        for (int m = 0; m < 3; m++) {
            *firings_of(run, child, m) += 4 * turns;
        }
    }
}

/* `run` is set up for the first side. The second one's states and records follow its own. */
static csg_status settle_sides(turner run, csg_gasket gasket, upper_record *records,
                               int64_t *odometer)
{
    rotor_side sides[2];
    const int32_t uppers = cells_in(gasket.level - 1); /* the records of a side */
    for (int side = 0; side < gasket.sides; side++) {
        const csg_cell place = csg_root(gasket, side);
        rotor_side *own = &sides[side];
        own->run = run;
        own->run.states += side * cells_in(gasket.level);
        own->run.midpoints = odometer + place.first;
        own->root = (rotor_cell){.level = gasket.level,
                                 .number = cells_in(gasket.level - 1),
                                 .record = records + side * uppers};
        settle_rotors(&own->run, own->root, &place, &own->news);
        CSG_TRY(csg_outcome(run.job));
    }
    if (odometer[0] > 0) {
        settle_origin(&run, sides, &odometer[0]);
    }
    for (int side = 0; side < gasket.sides; side++) {
        add_whole_turns(&sides[side].run, sides[side].root, 0);
    }
    return csg_outcome(run.job);
}

csg_status csg_rotor_waves(const csg_board *board, const csg_graph *stacks, const int64_t *chips,
                           int64_t *odometer, csg_job *job)
{
    const csg_gasket gasket = board->gasket;
    if (!csg_has_rotor_waves(gasket, job)) {
        return CSG_OK;
    }
    CSG_TRY(csg_check_guess(stacks, board->sink, odometer, job));
    const int64_t uppers = gasket.sides * (int64_t)cells_in(gasket.level - 1);
    turn_rules *rules = csg_allocate(1, sizeof *rules);
    rotor_state *states =
        csg_allocate(gasket.sides * (int64_t)cells_in(gasket.level), sizeof *states);
    upper_record *records = csg_allocate(uppers, sizeof *records);
    table_store *store = csg_allocate(1, sizeof *store);
    /* Few of these are ever used, and csg_allocate might take the time to clear them all. */
    const size_t table_bytes = (size_t)(1 + ROTOR_SETTINGS + uppers) * sizeof(turn_table);
    turn_table *tables = malloc(table_bytes);
    csg_status status = CSG_ERR_MEMORY;
    if (rules != NULL && states != NULL && records != NULL && store != NULL && tables != NULL) {
        store->tables = tables;
        if (uppers > ROTOR_SETTINGS) { /* so many leaves, in random orders, use megabytes of them */
            csg_advise_huge_pages(tables, table_bytes);
        }
        tabulate_turns(rules);
        const turner run = {.rules = rules,
                            .store = store,
                            .states = states,
                            .stride = gasket.sides,
                            .stacks = stacks,
                            .chips = chips,
                            .odometer = odometer,
                            .progress = (double)csg_powers_of_3[CSG_POLL_LEVEL] /
                                        (double)(gasket.sides * csg_powers_of_3[gasket.level]),
                            .job = job};
        status = settle_sides(run, gasket, records, odometer);
    }
    free(rules);
    free(states);
    free(records);
    free(store);
    free(tables);
    return status;
}

#else

csg_status csg_rotor_waves(const csg_board *board, const csg_graph *stacks, const int64_t *chips,
                           int64_t *odometer, csg_job *job)
{
    (void)board, (void)stacks, (void)chips, (void)odometer, (void)job;
    return CSG_OK;
}

#endif
