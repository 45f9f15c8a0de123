/* Finding the symmetries of a problem on a lattice.
 *
 * A symmetry is a rotation or a reflection that takes each site to one of the same kind, and each
 * open site to one with the same value. It keeps the lattice's centre, so a matrix gives it. */
#ifndef CSG_SYMMETRY_H
#define CSG_SYMMETRY_H

#include "lattice.h"

enum { CSG_MOST_SYMMETRIES = 48 }; /* those of a cube */

typedef struct {
    int32_t at[3][3];
} csg_matrix;

/* A group of matrices. The first is the identity. */
typedef struct {
    int count;
    csg_matrix matrices[CSG_MOST_SYMMETRIES];
} csg_symmetries;

/* A value of 8 bytes, whole or real, for each vertex. Values are equal if their bytes are. */
typedef struct {
    int32_t count;         /* of the vertices, which may be 0 */
    const int32_t *places; /* of the vertices */
    const void *values;
} csg_vertex_values;

/* Takes the point x to matrix * x + shift. */
typedef struct {
    csg_matrix matrix;
    csg_point shift;
} csg_motion;

/* The motion that has this matrix and keeps the centre. */
csg_motion csg_motion_of(const csg_lattice *lattice, const csg_matrix *matrix);

CSG_INLINE csg_point csg_move_point(const csg_motion *motion, csg_point point)
{
    csg_point image = motion->shift;
    for (int axis = 0; axis < 3; axis++) {
        const int32_t *row = motion->matrix.at[axis];
        image.at[axis] += row[0] * point.at[0] + row[1] * point.at[1] + row[2] * point.at[2];
    }
    return image;
}

CSG_INLINE bool csg_is_on_table(const int32_t shape[3], csg_point point)
{
    return ((uint32_t)point.at[0] < (uint32_t)shape[0]) &
           ((uint32_t)point.at[1] < (uint32_t)shape[1]) &
           ((uint32_t)point.at[2] < (uint32_t)shape[2]);
}

/* The place that `motion` takes a point to, or -1 if that is off the table. */
CSG_INLINE int32_t csg_image_place(const csg_lattice *lattice, const csg_motion *motion,
                                   csg_point point)
{
    const csg_point image = csg_move_point(motion, point);
    if (lattice->periodic) {
        return csg_place_of(lattice->shape, csg_wrap_point(lattice->shape, image));
    }
    return csg_is_on_table(lattice->shape, image) ? csg_place_of(lattice->shape, image) : -1;
}

/* The identity alone. */
void csg_clear_symmetries(csg_symmetries *symmetries);

csg_status csg_find_symmetries(const csg_lattice *lattice, csg_vertex_values values,
                               csg_symmetries *found, csg_job *job);

#endif
