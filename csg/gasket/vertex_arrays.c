/* A gasket's coordinates, distances and adjacency as arrays. */
#include "vertex_arrays.h"

/* Both coordinates and distances are affine on a cell, so a midpoint has the mean of its ends. */

csg_status csg_gasket_coordinates(csg_gasket gasket, int64_t *coordinates, csg_job *job)
{
    if (!csg_fits_arrays(gasket)) {
        return CSG_ERR_ARGUMENT;
    }
    int64_t (*points)[2] = (int64_t (*)[2])coordinates;
    for (int number = 0; number < csg_outer_count(gasket); number++) {
        csg_vertex vertex = {0};
        int32_t v = csg_outer_vertex(gasket, number);
        csg_gasket_vertex(gasket, v, &vertex);
        points[v][0] = vertex.i;
        points[v][1] = vertex.j;
    }
    csg_tour tour = csg_tour_begin(gasket, 1, job);
    for (csg_cell cell; csg_tour_next(&tour, &cell);) {
        for (int c = 0; c < 3; c++) {
            const int64_t *a = points[cell.corner[(c + 1) % 3]];
            const int64_t *b = points[cell.corner[(c + 2) % 3]];
            points[csg_midpoint(&cell, c)][0] = (a[0] + b[0]) / 2;
            points[csg_midpoint(&cell, c)][1] = (a[1] + b[1]) / 2;
        }
    }
    return csg_outcome(job);
}

csg_status csg_gasket_distances(csg_gasket gasket, int32_t *distances, csg_job *job)
{
    if (!csg_fits_arrays(gasket)) {
        return CSG_ERR_ARGUMENT;
    }
    /* G_(k+1) is G_k, its right midpoint, two shifted copies of its interior, and two corners. */
    int sides = gasket.sides;
    int32_t *next = distances;
    *next++ = 0;
    for (int k = 0; k <= gasket.level; k++) {
        for (int copy = 0; copy < 2 * sides; copy++) {
            *next++ = 1 << k;
        }
        if (k == gasket.level) {
            break;
        }
        for (int copy = 0; copy < sides; copy++) {
            *next++ = 2 << k;
        }
        int64_t interior = sides * csg_interior_size(k);
        for (int copy = 0; copy < 2; copy++, next += interior) {
            for (int64_t v = 0; v < interior; v++) {
                next[v] = distances[1 + v] + (1 << k);
            }
            if (!csg_spend(job, interior)) {
                return CSG_ERR_CANCELLED;
            }
        }
    }
    return CSG_OK;
}

csg_status csg_gasket_bottom_up(csg_gasket gasket, int32_t *order, csg_job *job)
{
    if (!csg_fits_arrays(gasket)) {
        return CSG_ERR_ARGUMENT;
    }
    int32_t *next = order + csg_gasket_size(gasket);
    for (int number = 0; number < csg_outer_count(gasket); number++) {
        *--next = csg_outer_vertex(gasket, number);
    }
    csg_tour tour = csg_tour_begin(gasket, 1, job);
    for (csg_cell cell; csg_tour_next(&tour, &cell);) {
        for (int c = 0; c < 3; c++) {
            *--next = csg_midpoint(&cell, c);
        }
    }
    return csg_outcome(job);
}

/* Where each vertex lists the two neighbours that it has in a unit triangle.
 *
 * Counter-clockwise from east, a vertex meets the triangle of which it is the lower-left corner,
 * then the lower-right, then the top. `place[c]` is where corner c's pair goes. */
typedef struct {
    int32_t *targets;
    const int32_t *offsets;
    int left, right; /* the corners that are lower left and lower right: a mirror swaps them */
    csg_job *job;
} linker;

CSG_INLINE void link_unit(const linker *link, const int32_t corner[3], const int32_t place[3])
{
    int32_t left = corner[link->left], right = corner[link->right], top = corner[1];
    int32_t *at_left = link->targets + place[link->left];
    int32_t *at_right = link->targets + place[link->right];
    int32_t *at_top = link->targets + place[1];
    at_left[0] = right, at_left[1] = top;
    at_right[0] = top, at_right[1] = left;
    at_top[0] = left, at_top[1] = right;
}

static void link_cell(const linker *link, const csg_cell *cell, const int32_t place[3])
{
    if (cell->level == 0) {
        link_unit(link, cell->corner, place);
        return;
    }
    int turn[3] = {link->left / 2, 2, link->right / 2}; /* lower left 0, lower right 1, top 2 */
    for (int c = 0; c < 3 && csg_enter(link->job, cell->level); c++) {
        csg_cell child = csg_child(cell, c);
        int32_t child_place[3];
        for (int d = 0; d < 3; d++) { /* this corner d is also corner c of child d */
            child_place[d] =
                d == c ? place[c] : link->offsets[child.corner[d]] + (turn[d] > turn[c] ? 2 : 0);
        }
        if (child.level == 0) {
            link_unit(link, child.corner, child_place);
        } else {
            link_cell(link, &child, child_place);
        }
    }
}

csg_status csg_gasket_adjacency(csg_gasket gasket, int32_t *offsets, int32_t *targets, csg_job *job)
{
    if (!csg_fits_arrays(gasket)) {
        return CSG_ERR_ARGUMENT;
    }
    int32_t size = (int32_t)csg_gasket_size(gasket), first_far = size - 2 * gasket.sides;
    offsets[0] = 0;
    for (int32_t v = 1; v <= size; v++) {
        offsets[v] = 2 * gasket.sides + 4 * (v - 1) - (v > first_far ? 2 * (v - first_far) : 0);
    }
    for (int side = 0; side < gasket.sides; side++) {
        linker link = {targets, offsets, 2 * side, 2 - 2 * side, job};
        csg_cell root = csg_root(gasket, side);
        int32_t place[3] = {2 * side, offsets[root.corner[1]], offsets[root.corner[2]]};
        link_cell(&link, &root, place);
    }
    return csg_outcome(job);
}
