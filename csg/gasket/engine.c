/* The gasket's shape, and its table of methods. */
#include "engine.h"

#include "../cells/built_in_wirings.h"
#include "class_coarsening.h"
#include "laplacian.h"
#include "poisson.h"

static csg_status gasket_poisson(const csg_piece *piece, double *values, csg_job *job)
{
    csg_board board = csg_board_of(piece);
    return csg_poisson(&board, values, 0, job);
}

csg_shape csg_gasket_shape(int sides)
{
    static const csg_methods methods = {gasket_poisson, csg_gasket_gather, csg_gasket_topple,
                                        csg_gasket_coarsen_class};
    /* The inner vertices are the left, bottom and right midpoints. */
    static const double shares[] = {0.4, 0.4, 0.2, 0.4, 0.2, 0.4, 0.2, 0.4, 0.4};
    csg_shape shape = {.methods = &methods,
                       .corners = 3,
                       .children = 3,
                       .inner = 3,
                       .glue = csg_gasket_upper.glue,
                       .sides = sides,
                       .wiring = {&csg_triangle_wiring, &csg_gasket_lowest},
                       .shares = shares,
                       .usual_degree = 4,
                       .usual_sharing = 2,
                       .time_scale = 5,
                       .stationary = 1931.0 / 864 / 4};
    for (int level = 0; level <= CSG_MAX_LEVEL; level++) {
        shape.interior[level] = (int32_t)csg_interior_size(level);
        if (level >= 2) {
            shape.wiring[level] = &csg_gasket_upper;
        }
    }
    return shape;
}
