/* A uniform forest, with as little left to the walks as can be.
 *
 * 1. With all sinks made one vertex, a forest is a spanning tree. Its law does not depend on which
 *    vertex is its root.
 * 2. Stars are removed (star_mesh.h). What is left is the **core**. The core of a tree, a cycle or
 *    a ladder is a single vertex.
 * 3. The core falls into **blocks**, which meet only at vertices that cut it. A bridge is a block.
 *    A walk that entered a block beyond its vertex, as seen from the root, would only come back,
 *    and that loop would be erased. So the walks keep out of those.
 * 4. Wilson's algorithm draws the core's tree, the stars are put back, and each edge is turned
 *    towards the sinks.
 */
#include "reduced_forest.h"

#include <string.h>

#include "breadth_first.h"
#include "star_mesh.h"

/* A vertex in a depth-first search of the core. */
typedef struct {
    int32_t rank;   /* from 1, in the order of discovery; 0 outside the core */
    int32_t above;  /* the vertex from which it was discovered, or -1 */
    int32_t wire;   /* the last of its wires that the search has followed, or -1 */
    int32_t lowest; /* the least rank that a wire leads to, from it or from a vertex below it */
    int32_t block;  /* the one that holds its wire to `above`, as the rank of a vertex in it */
} searched_vertex;

/* Hopcroft and Tarjan's search. `by_rank` is scratch, with an entry for each vertex. */
static void find_core_blocks(const csg_circuit *circuit, int32_t root, searched_vertex *found,
                             int32_t *by_rank, csg_job *job)
{
    int32_t count = 1;
    found[root] = (searched_vertex){.rank = count, .above = -1, .wire = -1, .lowest = count};
    for (int32_t v = root; v >= 0 && csg_spend(job, 4);) {
        searched_vertex *here = &found[v];
        here->wire = csg_wire_after(circuit, v, here->wire);
        if (here->wire < 0) {
            v = here->above;
            if (v >= 0 && here->lowest < found[v].lowest) {
                found[v].lowest = here->lowest;
            }
            continue;
        }
        int32_t other = csg_far_end(&circuit->wires[here->wire], v);
        if (found[other].rank == 0) {
            by_rank[count++] = other;
            found[other] =
                (searched_vertex){.rank = count, .above = v, .wire = -1, .lowest = count};
            v = other;
        } else if (found[other].rank < here->lowest) {
            here->lowest = found[other].rank;
        }
    }
    for (int32_t k = 1; k < count && !csg_is_cancelled(job) && csg_step(job, k); k++) {
        searched_vertex *here = &found[by_rank[k]];
        const searched_vertex *above = &found[here->above];
        here->block = here->lowest < above->rank ? above->block : here->rank;
    }
}

/* The core as a directed graph for Wilson's algorithm. Its vertices are the circuit's. */
typedef struct {
    int32_t *offsets, *targets;
    int32_t *wires; /* per entry of `targets` */
    double *totals; /* with `is_uneven`, as in csg_edge_weights */
    uint8_t *is_uneven;
    uint8_t *is_root; /* the root, and all that is outside the core */
    int32_t *exits;   /* as csg_wilson writes them; scratch until then */
    searched_vertex *found;
} core_graph;

/* List the wires of `v` that may lead to its parent. Those before `v` have been listed. */
static void list_core_edges(const csg_circuit *circuit, int32_t v, core_graph *core)
{
    const searched_vertex *here = &core->found[v];
    int32_t start = core->offsets[v], end = start;
    for (int32_t w = csg_wire_after(circuit, v, -1); w >= 0; w = csg_wire_after(circuit, v, w)) {
        const csg_wire *wire = &circuit->wires[w];
        int32_t other = csg_far_end(wire, v);
        if (core->found[other].rank < here->rank || core->found[other].block == here->block) {
            core->targets[end] = other;
            core->wires[end] = w;
            core->totals[end] = wire->conductance + (end > start ? core->totals[end - 1] : 0);
            core->is_uneven[v] |= wire->conductance != core->totals[start];
            end++;
        }
    }
    core->offsets[v + 1] = end;
    core->is_root[v] = end == start;
}

/* Any root is right. The walks tend to be shortest to the one with the most conductance. */
static int32_t choose_core_root(const csg_circuit *circuit, csg_job *job)
{
    int32_t root = 0;
    double most = 0;
    for (int32_t v = 0; v < circuit->size && csg_spend(job, 8); v++) {
        double sum = 0;
        for (int32_t w = csg_wire_after(circuit, v, -1); w >= 0;
             w = csg_wire_after(circuit, v, w)) {
            sum += circuit->wires[w].conductance;
        }
        if (sum > most) {
            most = sum;
            root = v;
        }
    }
    return root;
}

static csg_status walk_on_core(csg_circuit *circuit, core_graph *core, csg_bits *bits, csg_job *job)
{
    int32_t root = choose_core_root(circuit, job);
    CSG_TRY(csg_outcome(job));
    find_core_blocks(circuit, root, core->found, core->exits, job);
    CSG_TRY(csg_outcome(job));
    for (int32_t v = 0; v < circuit->size && csg_spend(job, 8); v++) {
        list_core_edges(circuit, v, core);
    }
    CSG_TRY(csg_outcome(job));
    csg_graph graph = {circuit->size, core->offsets, core->targets};
    csg_edge_weights weights = {core->is_uneven, core->totals};
    bool done;
    CSG_TRY(csg_wilson(&graph, &weights, core->is_root, INT64_MAX, bits, core->exits, &done, job));
    for (int32_t v = 0; v < circuit->size && csg_step(job, v); v++) {
        if (!core->is_root[v]) {
            circuit->in_tree[core->wires[core->exits[v]]] = true;
        }
    }
    return csg_outcome(job);
}

/* Mark a random tree of the core. `ends` is at least twice the number of its wires. */
static csg_status draw_core_tree(csg_circuit *circuit, int64_t ends, csg_bits *bits, csg_job *job)
{
    int64_t size = circuit->size;
    core_graph core = {
        .offsets = csg_allocate(size + 1, sizeof *core.offsets),
        .targets = csg_allocate(ends, sizeof *core.targets),
        .wires = csg_allocate(ends, sizeof *core.wires),
        .totals = csg_allocate(ends, sizeof *core.totals),
        .is_uneven = csg_allocate(size, sizeof *core.is_uneven),
        .is_root = csg_allocate(size, sizeof *core.is_root),
        .exits = csg_allocate(size, sizeof *core.exits),
        .found = csg_allocate(size, sizeof *core.found),
    };
    bool has_room = core.offsets && core.targets && core.wires && core.totals && core.is_uneven &&
                    core.is_root && core.exits && core.found;
    csg_status status = has_room ? walk_on_core(circuit, &core, bits, job) : CSG_ERR_MEMORY;
    free(core.offsets);
    free(core.targets);
    free(core.wires);
    free(core.totals);
    free(core.is_uneven);
    free(core.is_root);
    free(core.exits);
    free(core.found);
    return status;
}

/* Whether the edge from v to w becomes a wire. lay_wires and turn_to_sinks ask this for the edges
 * in the same order, and that is how the second knows each wire's edge. */
static bool becomes_wire(const uint8_t *sink, int32_t v, int32_t w)
{
    return v < w && !(sink[v] && sink[w]);
}

static csg_status lay_wires(const csg_graph *graph, const uint8_t *sink, csg_circuit *circuit,
                            csg_job *job)
{
    int32_t ground = 0; /* the first sink, which stands for them all */
    while (ground < graph->size && !sink[ground]) {
        ground++;
    }
    if (ground == graph->size) {
        return CSG_ERR_ARGUMENT;
    }
    for (int32_t v = 0; v < graph->size && csg_spend(job, 1 + csg_degree(graph, v)); v++) {
        for (int32_t e = graph->offsets[v]; e < graph->offsets[v + 1]; e++) {
            int32_t w = graph->targets[e];
            if (becomes_wire(sink, v, w)) {
                csg_add_wire(circuit, sink[v] ? ground : v, sink[w] ? ground : w, 1);
            }
        }
    }
    return csg_outcome(job);
}

/* Find each vertex's parent by taking off leaves. Meanwhile `parent` holds the exclusive or of a
 * vertex's neighbours in the forest, which at a leaf is its one neighbour. */
static csg_status turn_to_sinks(const csg_graph *graph, const uint8_t *sink, const uint8_t *in_tree,
                                int32_t *parent, csg_job *job)
{
    int32_t *neighbors = csg_allocate(graph->size, sizeof *neighbors);
    if (neighbors == NULL) {
        return CSG_ERR_MEMORY;
    }
    memset(parent, 0, (size_t)graph->size * sizeof *parent);
    for (int32_t v = 0; v < graph->size && csg_spend(job, 1 + csg_degree(graph, v)); v++) {
        for (int32_t e = graph->offsets[v]; e < graph->offsets[v + 1]; e++) {
            int32_t w = graph->targets[e];
            if (becomes_wire(sink, v, w) && *in_tree++) {
                parent[v] ^= w;
                parent[w] ^= v;
                neighbors[v]++;
                neighbors[w]++;
            }
        }
    }
    for (int32_t start = 0; start < graph->size && !csg_is_cancelled(job); start++) {
        for (int32_t v = start; !sink[v] && neighbors[v] == 1 && csg_spend(job, 2); v = parent[v]) {
            neighbors[v] = 0;
            neighbors[parent[v]]--;
            parent[parent[v]] ^= v;
        }
    }
    for (int32_t v = 0; v < graph->size; v++) {
        CSG_ASSERT(neighbors[v] == 0 || csg_is_cancelled(job));
        parent[v] = sink[v] ? -1 : parent[v];
    }
    free(neighbors);
    return csg_outcome(job);
}

static csg_status draw_on_circuit(const csg_graph *graph, const uint8_t *sink, csg_circuit *circuit,
                                  csg_bits *bits, int32_t *parent, csg_job *job)
{
    CSG_TRY(lay_wires(graph, sink, circuit, job));
    CSG_TRY(csg_remove_stars(circuit, bits, job));
    /* No mesh has more wires than its star. */
    CSG_TRY(draw_core_tree(circuit, graph->offsets[graph->size], bits, job));
    CSG_TRY(csg_restore_stars(circuit, job));
    return turn_to_sinks(graph, sink, circuit->in_tree, parent, job);
}

csg_status csg_reduced_forest(const csg_graph *graph, const uint8_t *sink, csg_bits *bits,
                              int32_t *parent, csg_job *job)
{
    csg_circuit circuit;
    csg_status status = csg_circuit_open(&circuit, graph->size, graph->offsets[graph->size] / 2);
    if (status == CSG_OK) {
        status = draw_on_circuit(graph, sink, &circuit, bits, parent, job);
    }
    csg_circuit_close(&circuit);
    return status;
}
