/* One entry of a table, by following its wave from node to node. */
#include "lazy_tables.h"

typedef struct {
    uint16_t trigger;
    bool is_waiting;                /* its trigger has grown since it was last asked */
    uint8_t flags;                  /* of its last answer */
    uint8_t given[CSG_MAX_CORNERS]; /* the chips of that answer */
} child_in_wave;

/* A wave in one cell. Both stacks have room for one more than they can hold. */
typedef struct {
    int8_t room[CSG_MAX_NODES]; /* a node topples once it has got more chips than this */
    uint8_t got[CSG_MAX_NODES]; /* chips */
    bool fired[CSG_MAX_NODES];
    int16_t toppling[CSG_MAX_NODES + 1]; /* the nodes that have yet to send their chips */
    child_in_wave child[CSG_MAX_CHILDREN];
    uint8_t waiting[CSG_MAX_CHILDREN + 1]; /* the children that have yet to be asked */
} single_wave;

/* The next two push without a branch, and return the new height of their stack. */

CSG_INLINE int give_chips(single_wave *wave, int toppling, int node, int chips)
{
    int got = wave->got[node] + chips;
    bool fires = (got > wave->room[node]) & !wave->fired[node];
    wave->got[node] = (uint8_t)got;
    wave->fired[node] |= fires;
    wave->toppling[toppling] = (int16_t)node;
    return toppling + fires;
}

CSG_INLINE int trigger_child(single_wave *wave, int waiting, int c, unsigned more)
{
    bool is_new = !wave->child[c].is_waiting;
    wave->child[c].trigger |= (uint16_t)more;
    wave->child[c].is_waiting = true;
    wave->waiting[waiting] = (uint8_t)c;
    return waiting + is_new;
}

CSG_INLINE const uint8_t *ask_cell(const csg_tier *tier, int32_t cell, unsigned trigger)
{
    const uint8_t *entry = csg_entry(tier, cell, trigger);
    if (tier->is_lazy && !(csg_flags(tier->format, entry) & CSG_KNOWN)) {
        csg_work_out_entry(tier, cell, trigger);
    }
    return entry;
}

/* Returns the number of nodes that topple at once. */
static int begin_single_wave(const csg_tier *tier, int32_t cell, unsigned trigger,
                             single_wave *wave)
{
    const int corners = tier->wiring->corners, nodes = tier->wiring->nodes;
    const int8_t *slack = csg_slack(tier, cell);
    int toppling = 0;
    for (int node = 0; node < nodes; node++) {
        bool fires;
        if (node < corners) {
            wave->room[node] = INT8_MAX;
            fires = trigger >> node & 1;
        } else {
            int8_t room = slack[node - corners];
            wave->room[node] = room;
            fires = room < 0 || (room == CSG_SINK_SLACK && trigger & CSG_GROUNDED);
        }
        wave->got[node] = 0;
        wave->fired[node] = fires;
        wave->toppling[toppling] = (int16_t)node;
        toppling += fires;
    }
    for (int c = 0; c < tier->wiring->children; c++) {
        wave->child[c] = (child_in_wave){.flags = CSG_QUIET};
    }
    return toppling;
}

static void follow_single_wave(const csg_tier *tier, int32_t cell, unsigned trigger,
                               single_wave *wave)
{
    const csg_wiring wiring = *tier->wiring; /* copies, which no store can change */
    const csg_format format = tier[1].format;
    const int32_t first_child = cell * wiring.children;
    int toppling = begin_single_wave(tier, cell, trigger, wave), waiting = 0;
    for (int c = 0; c < wiring.children && trigger & CSG_GROUNDED; c++) {
        if (csg_ground_of(tier + 1, first_child + c) != 0) {
            waiting = trigger_child(wave, waiting, c, CSG_GROUNDED);
        }
    }
    while (toppling > 0 || waiting > 0) {
        if (toppling > 0) { /* these go first, so that a child is asked less often */
            int node = wave->toppling[--toppling];
            for (int32_t k = wiring.first_link[node]; k < wiring.first_link[node + 1]; k++) {
                csg_link link = wiring.links[k];
                if (link.child == CSG_PLAIN_EDGE) {
                    toppling = give_chips(wave, toppling, link.end, 1);
                } else {
                    waiting = trigger_child(wave, waiting, link.child, 1u << link.end);
                }
            }
            continue;
        }
        int c = wave->waiting[--waiting];
        child_in_wave *child = &wave->child[c];
        const uint8_t *answer = ask_cell(tier + 1, first_child + c, child->trigger);
        for (int b = 0; b < format.corners; b++) {
            int chips = csg_chips_for(format, answer, b);
            CSG_ASSERT(chips >= child->given[b]); /* a larger trigger gives no fewer */
            toppling = give_chips(wave, toppling, wiring.glue[c * format.corners + b],
                                  chips - child->given[b]);
            child->given[b] = (uint8_t)chips;
        }
        child->flags = (uint8_t)csg_flags(format, answer);
        child->is_waiting = false;
    }
}

void csg_work_out_entry(const csg_tier *tier, int32_t cell, unsigned trigger)
{
    const csg_wiring wiring = *tier->wiring;
    const csg_format format = tier->format;
    CSG_ASSERT(tier->is_lazy && format.bits == 8);
    single_wave wave;
    follow_single_wave(tier, cell, trigger, &wave);

    const int slots = csg_slots(format);
    uint8_t *entry = csg_entry(tier, cell, trigger);
    unsigned flags = CSG_QUIET | CSG_CALM, fired_bits = 0;
    for (int c = 0; c < wiring.children; c++) {
        flags &= wave.child[c].flags;
    }
    for (int node = wiring.corners; node < wiring.nodes; node++) {
        const int k = node - wiring.corners;
        bool keeps_height =
            (wave.got[node] == wiring.degree[node]) | (wave.room[node] == CSG_SINK_SLACK);
        bool is_quiet = !wave.fired[node] & (wave.got[node] == 0);
        bool is_calm = wave.fired[node] & keeps_height;
        flags &= is_quiet * CSG_QUIET + is_calm * CSG_CALM;
        fired_bits = (k % 8 == 0 ? 0 : fired_bits) | (unsigned)wave.fired[node] << k % 8;
        entry[csg_fired_column(format, k) * slots] = (uint8_t)fired_bits;
    }
    for (int b = 0; b < wiring.corners; b++) {
        entry[b * slots] = wave.got[b];
    }
    entry[csg_flag_column(format) * slots] = (uint8_t)(flags | CSG_KNOWN);
}
