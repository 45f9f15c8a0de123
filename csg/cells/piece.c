/* Walking a piece and the next coarser one in step. */
#include "piece.h"

void csg_visit_pairs_in(const csg_shape *shape, const csg_place *fine, const csg_place *coarse,
                        int level, csg_pair_visitor *visit, void *data, csg_job *job)
{
    if (fine->level <= level) {
        visit(data, fine, coarse);
        return;
    }
    csg_place fine_child, coarse_child;
    for (int c = 0; c < shape->children && csg_spend(job, shape->interior[level]); c++) {
        csg_child_place(shape, fine, c, &fine_child);
        csg_child_place(shape, coarse, c, &coarse_child);
        if (fine_child.level == level) {
            visit(data, &fine_child, &coarse_child);
        } else {
            csg_visit_pairs_in(shape, &fine_child, &coarse_child, level, visit, data, job);
        }
    }
}

csg_status csg_visit_pairs(const csg_piece *piece, int level, csg_pair_visitor *visit, void *data,
                           csg_job *job)
{
    const csg_shape *shape = piece->shape;
    for (int root = 0; root < shape->roots; root++) {
        csg_place fine = csg_root_place(shape, piece->level, root);
        csg_place coarse = csg_root_place(shape, piece->level - 1, root);
        csg_visit_pairs_in(shape, &fine, &coarse, level, visit, data, job);
    }
    return csg_outcome(job);
}
