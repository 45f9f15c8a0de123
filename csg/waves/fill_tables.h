/* The half of a kernel that fills tables, by byte shuffles.
 *
 * A vector has 32 lanes of one byte. Each lane works out one trigger of one cell, so a vector holds
 * a column of four cells with three corners, or of two cells with four:
 *
 *     lane      0 1 2 3 4 5 6 7   8 9 ... 15   16 ... 23   24 ... 31
 *     trigger   0 1 2 3 4 5 6 7   0 1 ...  7    0 ...  7    0 ...  7
 *     cell      the first         the second   the third   the fourth
 *
 * A node is a vector that is -1 in the lanes where it topples, and 0 elsewhere. A child's trigger
 * in each lane follows from the nodes at its corners. One shuffle then looks up, in all lanes at
 * once, the chips that this child gives to one of them. Inner vertices topple where they get more
 * than their slack, until no more do.
 *
 * A cell and its children have the same format here. This is a template: move_chips.h says what
 * LOOPS and UNROLL are. */
#include "../base/vectors.h"
#include "kernel.h"

#ifndef CSG_FILL_TABLES_H
#define CSG_FILL_TABLES_H

enum { MOST_CELLS_IN_LANES = 4, FEW_INNER_VERTICES = 3 };

/* The state of the waves in all lanes. */
typedef struct {
    csg_lanes fired[CSG_MOST_FILLED_NODES];
    csg_lanes got[CSG_MOST_FILLED_NODES];   /* chips */
    csg_lanes slack[CSG_MOST_FILLED_NODES]; /* of the inner vertices */
    struct {
        csg_lanes trigger; /* with the lane at which the cell's columns start, for the shuffles */
        csg_lanes chips[CSG_MOST_SHUFFLED_CORNERS], flags; /* its table */
    } child[CSG_MAX_CHILDREN];
} lane_waves;

/* -1 in the lanes where an inner vertex is a sink. */
CSG_VECTOR_CODE CSG_INLINE csg_lanes sink_lanes(const lane_waves *waves, int node)
{
    return csg_lanes_above(waves->slack[node], csg_lanes_all(CSG_MOST_SLACK));
}

#endif

CSG_VECTOR_CODE CSG_INLINE void LOOPS(read_children)(csg_blueprint blueprint, const csg_tier *below,
                                                     const int32_t *cells, bool grounded,
                                                     lane_waves *waves)
{
    const csg_format format = blueprint.child_format;
    const int slots = csg_slots(format), children = blueprint.wiring->children;
    UNROLL
    for (int c = 0; c < children; c++) {
        uint8_t *tables[MOST_CELLS_IN_LANES];
        for (int j = 0; j < CSG_LANES / slots; j++) {
            tables[j] = csg_record(below, cells[j] * children) + c * below->record_size;
        }
        if (CSG_RARELY(grounded)) {
            for (int j = 0; j < CSG_LANES / slots; j++) {
                int32_t child = cells[j] * children + c;
                tables[j] = csg_entry(below, child, csg_ground_of(below, child));
            }
        }
        UNROLL
        for (int b = 0; b < format.corners; b++) {
            int bit = b * format.bits;
            csg_lanes column = csg_lanes_gather(tables, bit / 8 * slots, slots);
            waves->child[c].chips[b] = csg_lanes_bits(column, bit % 8, format.bits);
        }
        waves->child[c].flags = csg_lanes_gather(tables, csg_flag_column(format) * slots, slots);
        waves->child[c].trigger = csg_lanes_group_starts(slots);
    }
}

/* Put each inner vertex's slack in all the lanes of its cell. */
CSG_VECTOR_CODE CSG_INLINE void LOOPS(read_slack)(csg_blueprint blueprint, uint8_t *const *records,
                                                  lane_waves *waves)
{
    const int corners = blueprint.format.corners, slots = csg_slots(blueprint.format);
    const int inner = blueprint.wiring->nodes - corners;
    /* A read takes `slots` bytes. It must end within the record, since another thread may be
     * writing the next one. */
    const int last_start = (int)csg_record_size(blueprint.format, blueprint.wiring) - slots;
    csg_lanes bytes = csg_lanes_all(0);
    int start = 0;
    UNROLL
    for (int k = 0; k < inner; k++) {
        const int offset = csg_slack_offset(blueprint.format, inner) + k;
        if (k % slots == 0) {
            start = offset < last_start ? offset : last_start;
            bytes = csg_lanes_gather(records, start, slots);
        }
        csg_lanes place =
            csg_lanes_add(csg_lanes_group_starts(slots), csg_lanes_all(offset - start));
        waves->slack[corners + k] = csg_lanes_look_up(bytes, place);
    }
}

/* Let a node topple in these lanes, which include those in which it has toppled so far. */
CSG_VECTOR_CODE CSG_INLINE void LOOPS(fire_node)(const csg_wiring *wiring, int node,
                                                 csg_lanes fired, lane_waves *waves)
{
    waves->fired[node] = fired;
    UNROLL
    for (int32_t k = wiring->first_link[node]; k < wiring->first_link[node + 1]; k++) {
        csg_link link = wiring->links[k];
        if (link.child == CSG_PLAIN_EDGE) {
            break; /* the children come first */
        }
        csg_lanes *trigger = &waves->child[link.child].trigger;
        *trigger = csg_lanes_or(*trigger, csg_lanes_where(fired, 1 << link.end));
    }
}

CSG_VECTOR_CODE CSG_INLINE csg_lanes LOOPS(chips_got)(const csg_wiring *wiring, int node,
                                                      const lane_waves *waves)
{
    const int32_t first = wiring->first_link[node], end = wiring->first_link[node + 1];
    csg_lanes got = csg_lanes_all(0);
    if (wiring->children == 0) { /* most visits are to such cells, so they get a tighter loop */
        UNROLL
        for (int32_t k = first; k < end; k++) {
            got = csg_lanes_subtract(got, waves->fired[wiring->links[k].end]);
        }
        return got;
    }
    UNROLL
    for (int32_t k = first; k < end; k++) {
        csg_link link = wiring->links[k];
        if (link.child == CSG_PLAIN_EDGE) {
            got = csg_lanes_subtract(got, waves->fired[link.end]);
        } else {
            got = csg_lanes_add(got, csg_lanes_look_up(waves->child[link.child].chips[link.end],
                                                       waves->child[link.child].trigger));
        }
    }
    return got;
}

CSG_VECTOR_CODE CSG_INLINE void LOOPS(count_chips)(csg_blueprint blueprint, lane_waves *waves)
{
    UNROLL
    for (int node = blueprint.format.corners; node < blueprint.wiring->nodes; node++) {
        waves->got[node] = LOOPS(chips_got)(blueprint.wiring, node, waves);
    }
}

/* Let each inner vertex in turn topple where it can. Returns the sum of their `fired`. */
CSG_VECTOR_CODE CSG_INLINE csg_lanes LOOPS(sweep_inner_vertices)(csg_blueprint blueprint,
                                                                 lane_waves *waves)
{
    const csg_wiring *wiring = blueprint.wiring;
    csg_lanes total = csg_lanes_all(0);
    UNROLL
    for (int node = blueprint.format.corners; node < wiring->nodes; node++) {
        waves->got[node] = LOOPS(chips_got)(wiring, node, waves);
        csg_lanes fired = csg_lanes_above(waves->got[node], waves->slack[node]);
        LOOPS(fire_node)(wiring, node, fired, waves);
        total = csg_lanes_add(total, fired);
    }
    return total;
}

/* Find `fired` for every node, and `got` for the inner vertices. */
CSG_VECTOR_CODE CSG_INLINE void LOOPS(spread_waves)(csg_blueprint blueprint, bool grounded,
                                                    lane_waves *waves)
{
    const csg_wiring *wiring = blueprint.wiring;
    const int corners = blueprint.format.corners;
    const csg_lanes zero = csg_lanes_all(0);
    UNROLL
    for (int b = 0; b < corners; b++) {
        csg_lanes in_trigger = csg_lanes_above(csg_lanes_bits(csg_lanes_numbers(), b, 1), zero);
        LOOPS(fire_node)(wiring, b, in_trigger, waves);
    }
    UNROLL
    for (int node = corners; node < wiring->nodes; node++) {
        waves->fired[node] = zero;
        if (CSG_RARELY(grounded)) { /* a sink gets a slack of -1, so that it topples */
            waves->slack[node] = csg_lanes_or(waves->slack[node], sink_lanes(waves, node));
        }
    }
    /* Each sweep but the last topples a new vertex in some lane. With few inner vertices, making
     * the most sweeps that can be needed is cheaper than a branch that is hard to predict. They
     * then topple all at once, so that the processor need not wait for one after the other. */
    const int inner = wiring->nodes - corners;
    if (inner <= FEW_INNER_VERTICES) {
        LOOPS(count_chips)(blueprint, waves);
        UNROLL
        for (int sweep = 0; sweep < inner; sweep++) {
            UNROLL
            for (int node = corners; node < wiring->nodes; node++) {
                csg_lanes fired = csg_lanes_above(waves->got[node], waves->slack[node]);
                LOOPS(fire_node)(wiring, node, fired, waves);
            }
            LOOPS(count_chips)(blueprint, waves);
        }
        return;
    }
    csg_lanes total = zero, last_total;
    do {
        last_total = total;
        total = LOOPS(sweep_inner_vertices)(blueprint, waves);
    } while (csg_lanes_any(csg_lanes_xor(total, last_total)));
}

CSG_VECTOR_CODE CSG_INLINE csg_lanes LOOPS(find_flags)(csg_blueprint blueprint,
                                                       uint8_t *const *records, bool grounded,
                                                       lane_waves *waves)
{
    const csg_wiring *wiring = blueprint.wiring;
    const int corners = blueprint.format.corners;
    csg_lanes stirred = csg_lanes_all(0), calm = csg_lanes_all(-1);
    UNROLL
    for (int node = corners; node < wiring->nodes; node++) {
        /* `fired` is 0 or -1, so this is positive where the vertex topples or gets a chip. */
        stirred = csg_lanes_or(stirred, csg_lanes_subtract(waves->got[node], waves->fired[node]));
    }
    if (CSG_RARELY(grounded)) { /* a sink keeps its height, whatever it gets */
        LOOPS(read_slack)(blueprint, records, waves);
        UNROLL
        for (int node = corners; node < wiring->nodes; node++) {
            csg_lanes plenty = csg_lanes_where(sink_lanes(waves, node), INT8_MAX);
            waves->got[node] = csg_lanes_or(waves->got[node], plenty);
        }
    }
    UNROLL
    for (int node = corners; node < wiring->nodes; node++) {
        csg_lanes too_few = csg_lanes_all(wiring->degree[node] - 1);
        csg_lanes is_repaid = csg_lanes_above(waves->got[node], too_few);
        calm = csg_lanes_and(calm, csg_lanes_and(waves->fired[node], is_repaid));
    }
    csg_lanes quiet = csg_lanes_above(csg_lanes_all(1), stirred);
    csg_lanes flags =
        csg_lanes_or(csg_lanes_where(quiet, CSG_QUIET), csg_lanes_where(calm, CSG_CALM));
    UNROLL
    for (int c = 0; c < wiring->children; c++) {
        flags =
            csg_lanes_and(flags, csg_lanes_look_up(waves->child[c].flags, waves->child[c].trigger));
    }
    return flags;
}

CSG_VECTOR_CODE CSG_INLINE void LOOPS(write_tables)(csg_blueprint blueprint, uint8_t *const *tables,
                                                    csg_lanes flags, const lane_waves *waves)
{
    const csg_format format = blueprint.format;
    const int slots = csg_slots(format), inner = blueprint.wiring->nodes - format.corners;
    const csg_lanes zero = csg_lanes_all(0);
    csg_lanes column = zero;
    UNROLL
    for (int b = 0; b < format.corners; b++) {
        int bit = b * format.bits;
        csg_lanes got = LOOPS(chips_got)(blueprint.wiring, b, waves);
        column = csg_lanes_or(column, csg_lanes_shifted(got, bit % 8));
        if ((bit + format.bits) % 8 == 0) {
            csg_lanes_scatter(column, tables, bit / 8 * slots, slots);
            column = zero;
        }
    }
    csg_lanes_scatter(csg_lanes_or(column, flags), tables, csg_flag_column(format) * slots, slots);
    column = zero;
    UNROLL
    for (int k = 0; k < inner; k++) {
        column =
            csg_lanes_or(column, csg_lanes_where(waves->fired[format.corners + k], 1 << k % 8));
        if (k % 8 == 7 || k == inner - 1) {
            csg_lanes_scatter(column, tables, csg_fired_column(format, k) * slots, slots);
            column = zero;
        }
    }
}

/* Fill the tables of the cells in one vector, or else their grounded tables. */
CSG_VECTOR_CODE CSG_INLINE void LOOPS(fill_vector)(csg_blueprint blueprint, const csg_tier *own,
                                                   const csg_tier *below, const int32_t *cells,
                                                   bool grounded)
{
    uint8_t *records[MOST_CELLS_IN_LANES], *tables[MOST_CELLS_IN_LANES];
    for (int j = 0; j < CSG_LANES / csg_slots(blueprint.format); j++) {
        records[j] = csg_record(own, cells[j]);
        tables[j] = records[j] + (grounded ? own->to_grounded : 0);
    }
    lane_waves waves;
    LOOPS(read_children)(blueprint, below, cells, grounded, &waves);
    LOOPS(read_slack)(blueprint, records, &waves);
    LOOPS(spread_waves)(blueprint, grounded, &waves);
    csg_lanes flags = LOOPS(find_flags)(blueprint, records, grounded, &waves);
    LOOPS(write_tables)(blueprint, tables, flags, &waves);
}

CSG_VECTOR_CODE CSG_INLINE void LOOPS(fill_tables)(csg_blueprint blueprint, const csg_tier *tier,
                                                   const csg_visit *visits, int32_t count)
{
    const csg_tier own = csg_copy_tier(blueprint, tier), below = tier[1];
    const int together = CSG_LANES / csg_slots(blueprint.format);
    for (int32_t first = 0; first < count; first += together) {
        const int32_t left = count - first;
        int32_t cells[MOST_CELLS_IN_LANES];
        for (int j = 0; j < together; j++) { /* the last cell fills any spare lanes */
            cells[j] = visits[first + (j < left - 1 ? j : left - 1)].cell;
        }
        unsigned states = 0;
        for (int j = 0; j < together && own.to_grounded != 0; j++) {
            states |= *csg_state(&own, cells[j]);
        }
        const bool has_grounded = states & CSG_HAS_SINK;
        if (!blueprint.takes_sinks && CSG_RARELY(has_grounded)) {
            csg_general_kernel(tier)->renew[CSG_BY_SHUFFLES](tier, visits + first,
                                                             left < together ? left : together);
            continue;
        }
        for (int grounded = 0; grounded <= (blueprint.takes_sinks && has_grounded); grounded++) {
            LOOPS(fill_vector)(blueprint, &own, &below, cells, grounded);
        }
    }
}
