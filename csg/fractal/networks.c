/* Assembling a cell's network, and eliminating its nodes. */
#include "networks.h"

void csg_add_plain_edges(const csg_wiring *wiring, double *network)
{
    for (int k = 0; k < wiring->edge_count; k++) {
        network[csg_pair_entry(wiring->edges[2 * k], wiring->edges[2 * k + 1])]++;
    }
}

void csg_add_child_network(const csg_wiring *wiring, int c, const double *child, double *network)
{
    const int16_t *nodes = wiring->glue + c * wiring->child_corners;
    for (int a = 0; a < wiring->child_corners; a++) {
        for (int b = 0; b <= a; b++) {
            network[csg_pair_entry(nodes[a], nodes[b])] += *child++;
        }
    }
}

bool csg_eliminate_node(double *network, int node, bool is_sink)
{
    double *row = network + csg_triangle(node), total = 0;
    for (int j = 0; j <= node; j++) {
        total += row[j];
    }
    const bool passes_on = !is_sink && total > 0;
    for (int j = node - 1; j >= 0; j--) {
        double *other = network + csg_triangle(j);
        double share = passes_on ? row[j] / total : 0;
        for (int i = 0; i < j && share != 0; i++) {
            other[i] += share * row[i];
        }
        other[j] += is_sink ? row[j] : share * row[node];
        row[j] = share;
    }
    row[node] = passes_on ? 1 / total : 0;
    return is_sink || total > 0;
}

void csg_fill_networks(const csg_wiring *wiring, const csg_networks *child, csg_networks *own)
{
    csg_add_plain_edges(wiring, own->open);
    csg_add_plain_edges(wiring, own->closed);
    for (int c = 0; c < wiring->children; c++) {
        csg_add_child_network(wiring, c, child->open, own->open);
        csg_add_child_network(wiring, c, child->closed, own->closed);
    }
    for (int node = wiring->nodes - 1; node >= wiring->corners; node--) {
        csg_eliminate_node(own->open, node, false);
        csg_eliminate_node(own->closed, node, true);
    }
}

const double *csg_shared_network(const csg_piece *piece, const csg_cell *cell)
{
    const size_t interior = (size_t)piece->shape->interior[cell->level];
    const uint8_t *sink = piece->sink + cell->first;
    const bool is_closed = interior > 0 && sink[0];
    if (memchr(sink, !is_closed, interior) != NULL) {
        return NULL;
    }
    const csg_networks *networks = csg_networks_of(piece->shape, cell->level);
    return is_closed ? networks->closed : networks->open;
}
