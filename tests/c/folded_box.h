/* A box of sites, folded by the mirror that reverses its last axis. */
#ifndef FOLDED_BOX_H
#define FOLDED_BOX_H

#include "fixture.h"
#include "lattice/multigrid.h"

typedef struct {
    csg_sheet sheet;
    csg_motion mirror;
    csg_mesh mesh;
    int32_t size, *orbits;
    uint8_t *sites, *degrees, *idle;
    double *load, *potential;
} folded_box;

/* Unless it is periodic, its margin is of sinks. A plane has 1 layer. */
static inline folded_box open_box(int32_t layers, int32_t rows, int32_t columns, bool periodic)
{
    folded_box box = {.size = layers * rows * columns};
    box.sites = zeros(box.size, 1);
    box.sheet = (csg_sheet){{layers, rows, columns},
                            layers > 1 ? CSG_CUBIC_STEPS : CSG_SQUARE_STEPS,
                            periodic,
                            box.sites};
    box.mirror = (csg_motion){{{1, 0, 0}, {0, 1, 0}, {0, 0, -1}}, {0, 0, columns - 1}};
    for (int32_t place = 0; place < box.size; place++) {
        csg_point point = csg_point_at(box.sheet.shape, place);
        bool is_margin = false;
        for (int axis = layers > 1 ? 0 : 1; axis < 3; axis++) {
            is_margin |= point.at[axis] == 0 || point.at[axis] == box.sheet.shape[axis] - 1;
        }
        box.sites[place] = is_margin && !periodic ? CSG_SINK_SITE : CSG_OPEN_SITE;
    }
    box.orbits = zeros(box.size, sizeof *box.orbits);
    box.mesh = (csg_mesh){{layers, rows, columns}, .width = layers > 1 ? 6 : 4};
    return box;
}

static inline csg_status fold_box(folded_box *box, csg_job *job)
{
    csg_mesh *mesh = &box->mesh;
    csg_status status =
        csg_number_orbits(&box->sheet, &box->mirror, 1, box->orbits, &mesh->count, job);
    if (status != CSG_OK) {
        return status;
    }
    int32_t nodes = mesh->count + 1;
    mesh->neighbours = zeros(nodes * mesh->width, sizeof *mesh->neighbours);
    mesh->places = zeros(nodes, sizeof *mesh->places);
    mesh->sizes = zeros(nodes, 1);
    box->degrees = zeros(nodes, 1);
    box->idle = zeros(nodes, 1);
    box->load = zeros(nodes, sizeof *box->load);
    box->potential = zeros(nodes, sizeof *box->potential);
    return csg_link_orbits(&box->sheet, box->orbits, mesh, box->degrees, job);
}

/* For a load of 1 on every site. */
static inline csg_status solve_box(folded_box *box, bool *converged, csg_job *job)
{
    for (int32_t v = 0; v < box->mesh.count; v++) {
        box->load[v] = 1;
    }
    return csg_mesh_poisson(&box->mesh, box->idle, (csg_accuracy){.residual = 1e-9}, box->load,
                            box->potential, converged, job);
}

static inline void close_box(folded_box *box)
{
    void *blocks[] = {box->sites,       box->orbits,     box->degrees,
                      box->idle,        box->load,       box->potential,
                      box->mesh.places, box->mesh.sizes, box->mesh.neighbours};
    for (size_t k = 0; k < sizeof blocks / sizeof *blocks; k++) {
        free(blocks[k]);
    }
}

#endif
