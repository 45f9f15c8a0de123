/* The half of a kernel that fills tables, without vector instructions.
 *
 * A cell with up to three corners has eight triggers, so a column of its table is one 64-bit word.
 * Each byte of a word is a lane, and works out one trigger. Lanes stay below 256, so plain sums of
 * words add them all at once. A node is a word that is 1 in the lanes where it topples.
 *
 * The method is that of fill_tables.h. But a look-up costs eight loads here, so it fetches a
 * child's whole answer, which must be one byte, and each sweep asks each child only once.
 *
 * This is a template: move_chips.h says what LOOPS and UNROLL are. */
#include "kernel.h"

#ifndef CSG_FILL_WORDS_H
#define CSG_FILL_WORDS_H

/* The state of the waves in all lanes. */
typedef struct {
    uint64_t fired[CSG_MOST_FILLED_NODES];
    uint64_t got[CSG_MOST_FILLED_NODES]; /* chips */
    uint64_t child_flags;                /* those that all the children's answers have */
} word_waves;

CSG_INLINE uint64_t in_each_lane(int value)
{
    return UINT64_C(0x0101010101010101) * (uint64_t)value;
}

/* The lanes are below 128, and `limit` is from -1 to 127. The sum carries into a lane's top bit
 * where the lane is above the limit, and there the result is 1. */
CSG_INLINE uint64_t word_above(uint64_t word, int limit)
{
    return (word + in_each_lane(127 - limit)) >> 7 & in_each_lane(1);
}

/* table[index] in each lane. */
CSG_INLINE uint64_t word_look_up(const uint8_t *table, uint64_t index)
{
    uint64_t found = 0;
    CSG_UNROLL_FULLY
    for (int shift = 0; shift < 64; shift += 8) {
        found |= (uint64_t)table[(uint8_t)(index >> shift)] << shift;
    }
    return found;
}

/* Each lane's own trigger, whichever way round this processor stores a word. */
CSG_INLINE uint64_t word_of_triggers(void)
{
    static const uint8_t triggers[8] = {0, 1, 2, 3, 4, 5, 6, 7};
    uint64_t word;
    memcpy(&word, triggers, sizeof word);
    return word;
}

#endif

/* Find what each node gets from those that have toppled so far. */
CSG_INLINE void LOOPS(send_chips)(csg_blueprint blueprint, const uint8_t *const *child_tables,
                                  word_waves *waves)
{
    const csg_wiring *wiring = blueprint.wiring;
    const int corners = blueprint.format.corners;
    UNROLL
    for (int node = 0; node < wiring->nodes; node++) {
        waves->got[node] = 0;
    }
    UNROLL
    for (int k = 0; k < wiring->edge_count; k++) {
        int a = wiring->edges[2 * k], b = wiring->edges[2 * k + 1];
        waves->got[a] += waves->fired[b];
        waves->got[b] += waves->fired[a];
    }
    waves->child_flags = in_each_lane(CSG_QUIET | CSG_CALM);
    UNROLL
    for (int c = 0; c < wiring->children; c++) {
        const int16_t *glue = wiring->glue + c * corners;
        uint64_t trigger = 0;
        UNROLL
        for (int b = 0; b < corners; b++) {
            trigger += waves->fired[glue[b]] << b;
        }
        const uint64_t answer = word_look_up(child_tables[c], trigger);
        UNROLL
        for (int b = 0; b < corners; b++) {
            waves->got[glue[b]] += answer >> 2 * b & in_each_lane(3);
        }
        waves->child_flags &= answer;
    }
}

/* Let inner vertices topple where they get more than their slack, until no more do. */
CSG_INLINE void LOOPS(spread_in_words)(csg_blueprint blueprint, const int8_t *slack, bool grounded,
                                       const uint8_t *const *child_tables, word_waves *waves)
{
    const int corners = blueprint.format.corners, nodes = blueprint.wiring->nodes;
    UNROLL
    for (int node = 0; node < nodes; node++) {
        waves->fired[node] = node < corners ? word_of_triggers() >> node & in_each_lane(1) : 0;
    }
    uint64_t newly_fired;
    do {
        LOOPS(send_chips)(blueprint, child_tables, waves);
        newly_fired = 0;
        UNROLL
        for (int node = corners; node < nodes; node++) {
            const int room = slack[node - corners];
            const bool is_toppled_sink = grounded && room == CSG_SINK_SLACK;
            const uint64_t fired = word_above(waves->got[node], is_toppled_sink ? -1 : room);
            newly_fired |= fired ^ waves->fired[node];
            waves->fired[node] = fired;
        }
    } while (newly_fired != 0);
}

/* Fill a cell's table, or else its grounded table. */
CSG_INLINE void LOOPS(fill_cell)(csg_blueprint blueprint, const csg_tier *own,
                                 const csg_tier *below, int32_t cell, bool grounded)
{
    const csg_wiring *wiring = blueprint.wiring;
    const int corners = blueprint.format.corners, inner = wiring->nodes - corners;
    const uint8_t *child_tables[CSG_MAX_CHILDREN];
    UNROLL
    for (int c = 0; c < wiring->children; c++) {
        const int32_t child = cell * wiring->children + c;
        child_tables[c] = csg_entry(below, child, grounded ? csg_ground_of(below, child) : 0);
    }
    const int8_t *slack = csg_slack(own, cell);
    word_waves waves;
    LOOPS(spread_in_words)(blueprint, slack, grounded, child_tables, &waves);

    uint8_t *table = csg_entry(own, cell, grounded ? CSG_GROUNDED : 0);
    uint64_t stirred = 0, calm = in_each_lane(1), column = 0;
    UNROLL
    for (int k = 0; k < inner; k++) {
        const uint64_t fired = waves.fired[corners + k], got = waves.got[corners + k];
        const bool is_toppled_sink = grounded && slack[k] == CSG_SINK_SLACK; /* keeps its height */
        stirred |= got | fired;
        calm &= fired & word_above(got, is_toppled_sink ? -1 : wiring->degree[corners + k] - 1);
        column |= fired << k % 8;
        if (k % 8 == 7 || k == inner - 1) {
            memcpy(table + csg_fired_column(blueprint.format, k) * 8, &column, sizeof column);
            column = 0;
        }
    }
    const uint64_t quiet = word_above(stirred, 0) ^ in_each_lane(1);
    column = (quiet * CSG_QUIET | calm * CSG_CALM) & waves.child_flags;
    UNROLL
    for (int b = 0; b < corners; b++) {
        column |= waves.got[b] << 2 * b;
    }
    memcpy(table, &column, sizeof column);
}

CSG_INLINE void LOOPS(fill_words)(csg_blueprint blueprint, const csg_tier *tier,
                                  const csg_visit *visits, int32_t count)
{
    CSG_ASSERT(csg_fits_words(blueprint.format));
    if (!csg_fits_words(blueprint.format)) {
        return; /* so that no code is made for a built-in wiring that never comes here */
    }
    const csg_tier own = csg_copy_tier(blueprint, tier), below = tier[1];
    for (const csg_visit *visit = visits; visit < visits + count; visit++) {
        const bool has_grounded = own.to_grounded != 0 && csg_ground_of(&own, visit->cell) != 0;
        if (!blueprint.takes_sinks && CSG_RARELY(has_grounded)) {
            csg_general_kernel(tier)->renew[CSG_BY_WORDS](tier, visit, 1);
            continue;
        }
        for (int grounded = 0; grounded <= (blueprint.takes_sinks && has_grounded); grounded++) {
            LOOPS(fill_cell)(blueprint, &own, &below, visit->cell, grounded);
        }
    }
}
