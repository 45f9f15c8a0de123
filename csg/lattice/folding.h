/* Folding a sheet by its symmetries.
 *
 * A problem that a motion of the lattice keeps has a solution that the motion keeps. So one site
 * can stand for its whole orbit, the set of its images. A "mesh" is the graph of the orbits. */
#ifndef CSG_FOLDING_H
#define CSG_FOLDING_H

#include "sheet.h"

enum { CSG_MOST_MOTIONS = 48 }; /* those of a cube */

/* Takes the point x to matrix * x + shift. On a torus, that is within one side of the table. */
typedef struct {
    int32_t matrix[3][3], shift[3];
} csg_motion;

/* The nodes 0 to count - 1 are the orbits of open sites. The node `count` stands for all sinks.
 * Each array has count + 1 entries or rows.
 *
 * Row v of `neighbours` has the nodes around the orbit's first site. Loops fill the row where a
 * site has fewer than `width` neighbours. They change no Laplacian. */
typedef struct {
    int32_t shape[3]; /* of the sheet */
    int32_t count;
    int width;
    int32_t *neighbours;
    int32_t *places; /* of each orbit's first site */
    uint8_t *sizes;  /* the number of sites in each orbit; 0 for the sinks */
} csg_mesh;

/* Whether `motion` takes each site to one of the same kind, and each open one to one of the same
 * value. The value at a place is values[indices[place]]. */
csg_status csg_is_symmetry(const csg_sheet *sheet, const csg_motion *motion, const int32_t *indices,
                           const int64_t *values, bool *answer, csg_job *job);

/* Write each place's orbit, or -1, and the number of orbits. `motions` are a group, less its
 * identity. An open site with an image that is not open gets -1, and counts as a sink. */
csg_status csg_number_orbits(const csg_sheet *sheet, const csg_motion *motions, int motion_count,
                             int32_t *orbits, int32_t *count, csg_job *job);

/* Fill the arrays of `mesh`, and each node's number of neighbours without the filling loops.
 * No open site may have more than mesh->width open neighbours. Sinks past that are left out. */
csg_status csg_link_orbits(const csg_sheet *sheet, const int32_t *orbits, const csg_mesh *mesh,
                           uint8_t *degrees, csg_job *job);

#endif
