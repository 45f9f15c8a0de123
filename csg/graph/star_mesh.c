/* Replacing stars by meshes, and back. star_mesh.h has the method. */
#include "star_mesh.h"

#include <string.h>

#include "../base/jobs.h"

enum { MOST_MESH_WIRES = CSG_MOST_SPOKES * (CSG_MOST_SPOKES - 1) / 2 };

csg_status csg_circuit_open(csg_circuit *circuit, int32_t size, int32_t wires)
{
    int64_t room = wires + (int64_t)MOST_MESH_WIRES * size;
    *circuit = (csg_circuit){.size = size};
    if (room > INT32_MAX) {
        return CSG_ERR_OVERFLOW;
    }
    circuit->first = csg_allocate(size, sizeof *circuit->first);
    circuit->wires = csg_allocate(room, sizeof *circuit->wires);
    circuit->stars = csg_allocate(size, sizeof *circuit->stars);
    circuit->in_tree = csg_allocate(room, sizeof *circuit->in_tree);
    if (!circuit->first || !circuit->wires || !circuit->stars || !circuit->in_tree) {
        return CSG_ERR_MEMORY;
    }
    memset(circuit->first, -1, (size_t)size * sizeof *circuit->first);
    return CSG_OK;
}

void csg_circuit_close(csg_circuit *circuit)
{
    free(circuit->first);
    free(circuit->wires);
    free(circuit->stars);
    free(circuit->in_tree);
}

void csg_add_wire(csg_circuit *circuit, int32_t a, int32_t b, double conductance)
{
    CSG_ASSERT(a != b);
    int32_t w = circuit->wire_count++;
    circuit->wires[w] = (csg_wire){{a, b}, {circuit->first[a], circuit->first[b]}, conductance};
    circuit->first[a] = circuit->first[b] = w;
}

/* Return the one of two parallel wires that stays. */
static int32_t merge_wires(csg_wire *wires, int32_t a, int32_t b, csg_bits *bits)
{
    double sum = wires[a].conductance + wires[b].conductance;
    int32_t kept = csg_draw_share(bits) * sum < wires[a].conductance ? a : b;
    wires[a].conductance = wires[b].conductance = 0;
    wires[kept].conductance = sum;
    return kept;
}

/* Find the spokes of `v`, merging parallel ones. False if it has too many to be a star, or none.
 * The search ends at the first neighbour too many, and takes removed wires out of the list. So it
 * costs a few steps, and two for each wire that is gone for good. */
static bool find_spokes(csg_circuit *circuit, int32_t v, csg_bits *bits, csg_star *star)
{
    csg_wire *wires = circuit->wires;
    star->count = 0;
    for (int32_t *link = &circuit->first[v]; *link >= 0;) {
        int32_t w = *link, *next = &wires[w].next[wires[w].ends[1] == v];
        if (wires[w].conductance == 0) {
            *link = *next;
            continue;
        }
        int k = 0;
        while (k < star->count &&
               csg_far_end(&wires[star->spokes[k]], v) != csg_far_end(&wires[w], v)) {
            k++;
        }
        if (k < star->count) {
            star->spokes[k] = merge_wires(wires, star->spokes[k], w, bits);
        } else if (k < CSG_MOST_SPOKES) {
            star->spokes[star->count++] = w;
        } else {
            return false;
        }
        link = next;
    }
    return star->count > 0;
}

static void replace_by_mesh(csg_circuit *circuit, int32_t v, csg_star star, csg_bits *bits)
{
    csg_wire *wires = circuit->wires;
    double sum = wires[star.spokes[0]].conductance;
    for (int k = 1; k < star.count; k++) { /* draw the first spoke, as a weighted reservoir */
        int32_t spoke = star.spokes[k];
        sum += wires[spoke].conductance;
        if (csg_draw_share(bits) * sum < wires[spoke].conductance) {
            star.spokes[k] = star.spokes[0];
            star.spokes[0] = spoke;
        }
    }
    for (int i = 0; i < star.count; i++) {
        csg_wire *a = &wires[star.spokes[i]];
        for (int j = i + 1; j < star.count; j++) {
            const csg_wire *b = &wires[star.spokes[j]];
            csg_add_wire(circuit, csg_far_end(a, v), csg_far_end(b, v),
                         a->conductance * b->conductance / sum);
        }
        a->conductance = 0;
    }
    circuit->stars[circuit->star_count++] = star;
}

/* Vertices that were stars when last seen, in two stacks that grow from the ends of one array.
 * Replacing three spokes gives each far end one more wire, so it may never become a star. So stars
 * of fewer spokes go first, and then the latest: a strip is taken from one end, not in patches. */
typedef struct {
    int32_t *slots;
    int64_t room;   /* the number of slots */
    int64_t lesser; /* the number of stars with up to two spokes */
    int64_t full;   /* and with three */
} star_agenda;

static void note_if_star(csg_circuit *circuit, int32_t v, csg_bits *bits, star_agenda *agenda)
{
    csg_star star;
    if (!find_spokes(circuit, v, bits, &star)) {
        return;
    }
    CSG_ASSERT(agenda->lesser + agenda->full < agenda->room);
    if (star.count < CSG_MOST_SPOKES) {
        agenda->slots[agenda->lesser++] = v;
    } else {
        agenda->slots[agenda->room - ++agenda->full] = v;
    }
}

static int32_t take_from_agenda(star_agenda *agenda)
{
    if (agenda->lesser > 0) {
        return agenda->slots[--agenda->lesser];
    }
    return agenda->slots[agenda->room - agenda->full--];
}

csg_status csg_remove_stars(csg_circuit *circuit, csg_bits *bits, csg_job *job)
{
    /* Each vertex is noted at first, and then its removal takes one slot and fills up to three. */
    star_agenda agenda = {.room = (int64_t)CSG_MOST_SPOKES * circuit->size};
    agenda.slots = csg_allocate(agenda.room, sizeof *agenda.slots);
    if (agenda.slots == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int32_t v = 0; v < circuit->size && csg_spend(job, 8); v++) {
        note_if_star(circuit, v, bits, &agenda);
    }
    while (agenda.lesser + agenda.full > 0 && csg_spend(job, 32)) {
        int32_t v = take_from_agenda(&agenda);
        csg_star star;
        if (find_spokes(circuit, v, bits, &star)) {
            replace_by_mesh(circuit, v, star, bits);
            for (int k = 0; k < star.count; k++) {
                note_if_star(circuit, csg_far_end(&circuit->wires[star.spokes[k]], v), bits,
                             &agenda);
            }
        }
    }
    free(agenda.slots);
    return csg_outcome(job);
}

csg_status csg_restore_stars(csg_circuit *circuit, csg_job *job)
{
    uint8_t *in_tree = circuit->in_tree;
    while (circuit->star_count > 0 && csg_step(job, circuit->star_count)) {
        csg_star star = circuit->stars[--circuit->star_count];
        circuit->wire_count -= star.count * (star.count - 1) / 2;
        const uint8_t *mesh = &in_tree[circuit->wire_count];
        bool is_joined = false;
        for (int i = 0; i < star.count; i++) { /* in the order of replace_by_mesh */
            for (int j = i + 1; j < star.count; j++) {
                if (*mesh++) {
                    in_tree[star.spokes[i]] = in_tree[star.spokes[j]] = is_joined = true;
                }
            }
        }
        if (!is_joined) {
            in_tree[star.spokes[0]] = true;
        }
    }
    return csg_outcome(job);
}
