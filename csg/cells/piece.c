/* Finding a vertex in a cell, and visiting the cells of a piece. */
#include "piece.h"

csg_location csg_locate(const csg_shape *shape, const csg_cell *cell, int32_t v)
{
    if (v < cell->first || v >= csg_cell_end(shape, cell)) {
        int b = 0;
        while (cell->corner[b] != v) {
            b++;
            CSG_ASSERT(b < shape->corners);
        }
        return (csg_location){.node = b, .child = -1};
    }
    CSG_ASSERT((v - cell->first) % cell->stride == 0);
    int32_t offset = (v - cell->first) / cell->stride;
    int32_t child_size = csg_inner_offset(shape, cell->level);
    int inner = shape->wiring[cell->level]->nodes - shape->corners;
    if (offset < child_size) {
        return (csg_location){.node = -1, .child = 0};
    }
    if (offset < child_size + inner) {
        return (csg_location){.node = shape->corners + offset - child_size, .child = -1};
    }
    return (csg_location){.node = -1, .child = (offset - inner) / child_size};
}

void csg_visit_pairs_in(const csg_shape *shape, const csg_cell *fine, const csg_cell *coarse,
                        int level, csg_pair_visitor *visit, void *data, csg_job *job)
{
    if (fine->level <= level) {
        visit(data, fine, coarse);
        return;
    }
    for (int c = 0; c < shape->children && csg_spend(job, shape->interior[level]); c++) {
        csg_cell fine_child, coarse_child;
        csg_child_cell(shape, fine, c, &fine_child);
        csg_child_cell(shape, coarse, c, &coarse_child);
        if (fine_child.level == level) { /* most calls, so they skip the recursion */
            visit(data, &fine_child, &coarse_child);
        } else {
            csg_visit_pairs_in(shape, &fine_child, &coarse_child, level, visit, data, job);
        }
    }
}

csg_status csg_visit_pairs(const csg_piece *piece, int level, csg_pair_visitor *visit, void *data,
                           csg_job *job)
{
    csg_piece coarser = csg_coarser_piece(piece, NULL);
    for (int side = 0; side < piece->shape->sides; side++) {
        csg_cell fine = csg_side_cell(piece, side);
        csg_cell coarse = csg_side_cell(&coarser, side);
        csg_visit_pairs_in(piece->shape, &fine, &coarse, level, visit, data, job);
    }
    return csg_outcome(job);
}

void csg_visit_edges(const csg_shape *shape, const csg_cell *cell, csg_cell_visitor *visit,
                     void *data, csg_job *job)
{
    const csg_wiring *wiring = shape->wiring[cell->level];
    for (int c = 0; c < wiring->children && csg_spend(job, wiring->nodes); c++) {
        csg_cell child;
        csg_child_cell(shape, cell, c, &child);
        csg_visit_edges(shape, &child, visit, data, job);
    }
    if (wiring->edge_count > 0) {
        visit(data, cell);
    }
}
