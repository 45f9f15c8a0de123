/* A lattice folded by its symmetries. All that is computed on a lattice is computed on this.
 *
 * A problem that a symmetry keeps has a solution that the symmetry keeps. So one site can stand for
 * its whole orbit, the set of its images. Each orbit of open sites is a "node", and the nodes are
 * numbered in the order of their first sites. With no symmetry, each open site is a node. */
#ifndef CSG_FOLDING_H
#define CSG_FOLDING_H

#include "symmetry.h"

/* The surroundings of a node's first site. Neighbours are given relative to the node, so that most
 * nodes of a row share one stencil, and a node needs only its stencil's number. */
typedef struct {
    /* The first `links` entries are the edges to open sites: each is that site's node less this
     * one. So an edge to a site of the same orbit, which is a loop, has 0. The later entries are 0
     * too. A loop changes no Laplacian, so a sum over the neighbours may take them all. */
    int32_t steps[CSG_MOST_STEPS];
    uint8_t neighbour_sites[CSG_MOST_STEPS]; /* the size of each of those nodes' orbits */
    uint8_t sites;                           /* and of its own */
    uint8_t links;
    uint8_t ground;     /* its edges to sinks. Its degree is links + ground. */
    uint8_t padding[3]; /* 0, so that stencils can be compared as bytes */
} csg_stencil;

typedef struct {
    csg_lattice lattice; /* whose sites must outlive this */
    csg_symmetries symmetries;
    int32_t count;  /* of the nodes */
    int64_t sites;  /* that they stand for */
    int width;      /* the highest degree that a node can have */
    bool has_sinks; /* whether any edge leads to a sink */

    int32_t *nodes; /* for each place: its node, or -1 */

    /* For each node. */
    int32_t *places; /* of its first site */
    int32_t *stencil_of;
    uint16_t *degree;
    uint8_t *cut_off; /* 1 if it reaches no sink, as happens on a coarser lattice; else 0 */

    csg_stencil *stencils;
    int32_t stencil_count;
} csg_folded;

/* `folded` needs closing even after a failure. An open site with an image that is not open, as a
 * coarser lattice may have, counts as a sink. */
csg_status csg_fold(csg_folded *folded, const csg_lattice *lattice,
                    const csg_symmetries *symmetries, csg_job *job);
void csg_close_folded(csg_folded *folded);

static inline const csg_stencil *csg_stencil_at(const csg_folded *folded, int32_t node)
{
    return &folded->stencils[folded->stencil_of[node]];
}

/* Mark also the nodes that at most so many steps lead to from a marked one. */
csg_status csg_widen_marks(const csg_folded *folded, int32_t steps, uint8_t *marks, csg_job *job);

#endif
