/* Listing the links of each node, and comparing wirings. */
#include "wiring.h"

void *csg_link_wiring(csg_wiring *wiring, const csg_wiring *child)
{
    const int nodes = wiring->nodes, corners = wiring->child_corners;
    const int glued = wiring->children * corners, ends = 2 * wiring->edge_count;
    _Static_assert(sizeof(csg_link) == sizeof(int32_t), "the block is counted in these words");
    int32_t *block = csg_allocate(2 * nodes + 1 + glued + ends, sizeof *block);
    if (block == NULL) {
        return NULL;
    }
    int32_t *first_link = block;
    csg_link *links = (csg_link *)(first_link + nodes + 1);
    int16_t *degree = (int16_t *)(links + glued + ends);

    /* A counting sort by node. Each count becomes the end of the node's links, which are then
     * filled in backwards. */
    for (int k = 0; k < glued; k++) {
        first_link[wiring->glue[k]]++;
    }
    for (int k = 0; k < ends; k++) {
        first_link[wiring->edges[k]]++;
    }
    for (int node = 0; node < nodes; node++) {
        first_link[node + 1] += first_link[node];
    }
    for (int k = ends - 1; k >= 0; k--) {
        int node = wiring->edges[k];
        links[--first_link[node]] = (csg_link){CSG_PLAIN_EDGE, wiring->edges[k ^ 1]};
        degree[node]++;
    }
    for (int k = glued - 1; k >= 0; k--) {
        int node = wiring->glue[k];
        links[--first_link[node]] = (csg_link){(int16_t)(k / corners), (int16_t)(k % corners)};
        degree[node] = (int16_t)(degree[node] + child->degree[k % corners]);
    }
    wiring->degree = degree;
    wiring->first_link = first_link;
    wiring->links = links;
    return block;
}

static bool are_same_numbers(const int16_t *a, const int16_t *b, int count)
{
    return count == 0 || memcmp(a, b, (size_t)count * sizeof *a) == 0;
}

bool csg_same_wiring(const csg_wiring *a, const csg_wiring *b)
{
    return a->corners == b->corners && a->nodes == b->nodes && a->children == b->children &&
           a->child_corners == b->child_corners && a->edge_count == b->edge_count &&
           are_same_numbers(a->glue, b->glue, a->children * a->child_corners) &&
           are_same_numbers(a->edges, b->edges, 2 * a->edge_count) &&
           are_same_numbers(a->degree, b->degree, a->nodes);
}
