/* The half of a kernel that moves chips, by the tables. kernel.h says what each loop does.
 *
 * This is a template, and has no include guard. The including file defines LOOPS(name), which gives
 * the functions names of their own, and UNROLL, which stands before each loop over a wiring. */
#include "kernel.h"

CSG_INLINE void LOOPS(load_batch)(csg_blueprint blueprint, const csg_tier *tier,
                                  const csg_batch *batch, const int64_t *child_rows,
                                  csg_vertex_arrays arrays)
{
    const csg_wiring *wiring = blueprint.wiring;
    const int corners = blueprint.format.corners, nodes = wiring->nodes;
    const int child_corners = blueprint.child_format.corners;
    const csg_tier own = csg_copy_tier(blueprint, tier), below = tier[1];
    const csg_batch cells = *batch;
    const int child_nodes = wiring->children > 0 ? below.wiring->nodes : 0;
    for (int32_t j = 0; j < cells.count; j++) {
        const int32_t cell = cells.cell + j;
        int64_t chips[CSG_MAX_NODES];
        unsigned state = 0;
        UNROLL
        for (int node = 0; node < nodes; node++) {
            chips[node] = 0;
        }
        UNROLL
        for (int c = 0; c < wiring->children; c++) {
            UNROLL
            for (int b = 0; b < child_corners; b++) {
                chips[wiring->glue[c * child_corners + b]] += child_rows[b];
            }
            child_rows += child_nodes;
            state |= *csg_state(&below, cell * wiring->children + c) & CSG_HAS_SINK;
        }
        int64_t *row = cells.rows + (size_t)j * nodes;
        int8_t *slack = csg_slack(&own, cell);
        UNROLL
        for (int b = 0; b < corners; b++) {
            row[b] = chips[b];
        }
        int32_t v = cells.first_inner[j];
        UNROLL
        for (int node = corners; node < nodes; node++) {
            int64_t height = chips[node] + arrays.heights[v];
            row[node] = height;
            if (arrays.sink[v]) {
                slack[node - corners] = CSG_SINK_SLACK;
                state = CSG_HAS_SINK;
            } else {
                slack[node - corners] = csg_slack_for(wiring->degree[node], height);
            }
            v += arrays.stride;
        }
        *csg_state(&own, cell) = (uint8_t)state;
    }
}

CSG_INLINE bool LOOPS(leaves_out)(csg_blueprint blueprint, const csg_tier *own, int32_t cell)
{
    return !blueprint.takes_sinks && CSG_RARELY(*csg_state(own, cell) & CSG_HAS_SINK);
}

/* Count and mark what a wave topples in a cell, but in the children that it enters. */
CSG_INLINE void LOOPS(take_note)(const csg_tier *own, int32_t cell, const int *inner_fired,
                                 const unsigned *child_flags, csg_wave_totals *totals)
{
    const int inner = own->wiring->nodes - own->wiring->corners;
    const int marks = csg_mark_count(own->wiring);
    uint8_t *note = csg_note(own, cell);
    int vertices = 0, children = 0;
    unsigned byte = 1, site_byte = 0; /* the first mark says that the cell is visited */
    UNROLL
    for (int mark = 1; mark < marks; mark++) {
        int is_set;
        if (mark <= inner) {
            is_set = inner_fired[mark - 1];
            vertices += is_set;
        } else {
            is_set = (child_flags[mark - 1 - inner] & CSG_CALM) != 0;
            children += is_set;
        }
        byte |= (unsigned)is_set << mark % 8;
        if (mark % 8 == 7 || mark == marks - 1) {
            note[mark / 8] |= (uint8_t)byte;
            site_byte = marks <= 8 || mark / 8 == own->tally.site_mark / 8 ? byte : site_byte;
            byte = 0;
        }
    }
    totals->topplings += vertices + (int64_t)children * own->tally.child_interior;
    totals->topplings_at_site +=
        (cell == own->tally.site_cell) & site_byte >> (own->tally.site_mark & 7);
}

/* Find by how much a wave changes each node of a cell, and list the children that it enters. */
CSG_INLINE void LOOPS(find_gains)(csg_blueprint blueprint, const csg_tier *own,
                                  const csg_tier *below, csg_visit visit, bool takes_notes,
                                  int *gain, csg_wave *wave)
{
    const csg_wiring *wiring = blueprint.wiring;
    const int corners = blueprint.format.corners, child_corners = blueprint.child_format.corners;
    const bool is_grounded = blueprint.takes_sinks && visit.trigger & CSG_GROUNDED;
    const uint8_t *entry = is_grounded ? csg_entry(own, visit.cell, visit.trigger)
                                       : csg_record(own, visit.cell) + visit.trigger;
    const uint8_t *child_record = csg_record(below, visit.cell * wiring->children);
    CSG_ASSERT(!own->is_lazy || csg_flags(blueprint.format, entry) & CSG_KNOWN);

    int fired[CSG_MAX_NODES];
    unsigned flags[CSG_MAX_CHILDREN]; /* of the children's answers */
    UNROLL
    for (int b = 0; b < corners; b++) {
        fired[b] = visit.trigger >> b & 1;
        gain[b] = -fired[b] * wiring->degree[b];
    }
    UNROLL
    for (int node = corners; node < wiring->nodes; node++) {
        fired[node] = csg_has_fired(blueprint.format, entry, node - corners);
        gain[node] = -fired[node] * wiring->degree[node];
    }
    UNROLL
    for (int k = 0; k < wiring->edge_count; k++) {
        int a = wiring->edges[2 * k], b = wiring->edges[2 * k + 1];
        gain[a] += fired[b];
        gain[b] += fired[a];
    }
    UNROLL
    for (int c = 0; c < wiring->children; c++) {
        const int16_t *glue = wiring->glue + c * child_corners;
        const int32_t child = visit.cell * wiring->children + c;
        uint32_t trigger = 0;
        UNROLL
        for (int b = 0; b < child_corners; b++) {
            trigger += (uint32_t)fired[glue[b]] << b;
        }
        const uint8_t *answer = child_record + trigger;
        child_record += below->record_size;
        if (CSG_RARELY(is_grounded)) {
            trigger |= csg_ground_of(below, child);
            answer = csg_entry(below, child, trigger);
        }
        UNROLL
        for (int b = 0; b < child_corners; b++) {
            gain[glue[b]] += csg_chips_for(blueprint.child_format, answer, b);
        }
        flags[c] = csg_flags(blueprint.child_format, answer);
        *wave->end = (csg_visit){child, trigger};
        wave->end += (flags[c] & (CSG_QUIET | CSG_CALM)) == 0;
    }
    if (takes_notes) {
        LOOPS(take_note)(own, visit.cell, fired + corners, flags, &wave->totals);
    }
}

CSG_INLINE void LOOPS(start_wave)(csg_blueprint blueprint, const csg_tier *tier,
                                  const csg_batch *batch, const csg_visit *visits, int32_t count,
                                  csg_wave *shared_wave)
{
    const csg_wiring *wiring = blueprint.wiring;
    const int corners = blueprint.format.corners, nodes = wiring->nodes;
    const csg_tier own = csg_copy_tier(blueprint, tier), below = tier[1];
    const csg_batch cells = *batch;
    csg_wave wave = *shared_wave;
    for (const csg_visit *visit = visits; visit < visits + count; visit++) {
        if (LOOPS(leaves_out)(blueprint, &own, visit->cell)) {
            *shared_wave = wave;
            csg_general_kernel(tier)->start(tier, batch, visit, 1, shared_wave);
            wave = *shared_wave;
            continue;
        }
        int gain[CSG_MAX_NODES];
        LOOPS(find_gains)(blueprint, &own, &below, *visit, own.tally.notes != NULL, gain, &wave);
        int64_t *row = cells.rows + (size_t)(visit->cell - cells.cell) * nodes;
        int8_t *slack = csg_slack(&own, visit->cell);
        UNROLL
        for (int b = 0; b < corners; b++) {
            row[b] += gain[b];
        }
        UNROLL
        for (int node = corners; node < nodes; node++) {
            int64_t height = row[node] + gain[node];
            row[node] = height;
            if (!blueprint.takes_sinks || slack[node - corners] != CSG_SINK_SLACK) {
                slack[node - corners] = csg_slack_for(wiring->degree[node], height);
            }
        }
    }
    *shared_wave = wave;
}

CSG_INLINE void LOOPS(pass_visits)(csg_blueprint blueprint, const csg_tier *tier, bool takes_notes,
                                   const csg_visit *visits, int32_t count, csg_wave *shared_wave)
{
    const int corners = blueprint.format.corners, inner = blueprint.wiring->nodes - corners;
    const csg_tier own = csg_copy_tier(blueprint, tier), below = tier[1];
    csg_wave wave = *shared_wave;
    for (const csg_visit *next = visits; next < visits + count; next++) {
        const csg_visit visit = *next;
        CSG_ASSERT(*csg_state(&own, visit.cell) & CSG_SETTLED);
        if (LOOPS(leaves_out)(blueprint, &own, visit.cell)) {
            *shared_wave = wave;
            csg_general_kernel(tier)->pass(tier, next, 1, shared_wave);
            wave = *shared_wave;
            continue;
        }
        int gain[CSG_MAX_NODES];
        LOOPS(find_gains)(blueprint, &own, &below, visit, takes_notes, gain, &wave);
        /* The corners' gains are part of the answer, which the parent has taken. */
        int8_t *slack = csg_slack(&own, visit.cell);
        UNROLL
        for (int k = 0; k < inner; k++) {
            if (blueprint.takes_sinks && CSG_RARELY(slack[k] == CSG_SINK_SLACK)) {
                wave.totals.absorbed += gain[corners + k];
            } else {
                slack[k] = (int8_t)(slack[k] - gain[corners + k]);
                CSG_ASSERT(slack[k] >= 0 && slack[k] <= CSG_MOST_SLACK);
            }
        }
    }
    *shared_wave = wave;
}

/* The loop is compiled twice, so that the notes cost nothing where there are none. */
CSG_INLINE void LOOPS(pass_wave)(csg_blueprint blueprint, const csg_tier *tier,
                                 const csg_visit *visits, int32_t count, csg_wave *wave)
{
    if (tier->tally.notes == NULL) {
        LOOPS(pass_visits)(blueprint, tier, false, visits, count, wave);
    } else {
        LOOPS(pass_visits)(blueprint, tier, true, visits, count, wave);
    }
}
