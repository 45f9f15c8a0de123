/* A kept pile on a piece of a lattice, in a table of bytes and with no adjacency arrays. */
#ifndef CSG_LATTICE_PILE_H
#define CSG_LATTICE_PILE_H

#include "avalanche.h"

enum {
    CSG_MOST_OFFSETS = 8,   /* neighbours of a place */
    CSG_DEEPEST_DEBT = -200 /* the lowest height that a byte of the table can hold */
};

/* What is at a place of the table. */
enum {
    CSG_PLACE_HOLE, /* nothing: no edge leads here */
    CSG_PLACE_OPEN, /* a vertex that can topple */
    CSG_PLACE_SINK  /* a sink, or a point outside the piece to which edges lose chips */
};

/* A lattice of any dimension, flattened into one row of "places". The neighbours of place p are the
 * places p + offsets[k] that are no holes. */
typedef struct {
    int32_t size;
    const uint8_t *kinds;   /* of each place. All neighbours of an open place lie in the table. */
    int count;              /* of the offsets, at most CSG_MOST_OFFSETS */
    const int32_t *offsets; /* distinct, none 0, and with each one its negative */
} csg_places;

typedef struct {
    int32_t size;
    int count;
    ptrdiff_t offsets[CSG_MOST_OFFSETS];

    /* For each place. */
    uint8_t *room;   /* degree less height, modulo 256: the chips that would make it topple */
    uint8_t *edges;  /* degree + 16 * (edges to sinks), or 0 if the place is not open */
    uint64_t *marks; /* what exceeds `epoch` is the place's topplings in the present avalanche */

    uint64_t epoch; /* the waves so far. No mark exceeds it between drops. */
    int32_t *queue; /* the places that have become unstable, in that order */
} csg_lattice_pile;

/* Take `heights`, one for each place and read only where that is open. CSG_ERR_ARGUMENT unless they
 * are stable and at least CSG_DEEPEST_DEBT. Every open place must have a path to a sink. Call
 * csg_lattice_pile_free afterwards, even if this fails. */
csg_status csg_lattice_pile_init(csg_lattice_pile *pile, const csg_places *lattice,
                                 const int16_t *heights, csg_job *job);

void csg_lattice_pile_free(csg_lattice_pile *pile);

/* The height at a place, or 0 if that is not open. */
static inline int64_t csg_lattice_pile_height(const csg_lattice_pile *pile, int32_t place)
{
    int degree = pile->edges[place] % 16;
    return degree == 0 ? 0 : degree - pile->room[place];
}

/* Drop a chip on an open place. The avalanche gets its duration too. */
csg_status csg_lattice_pile_drop(csg_lattice_pile *pile, int32_t place, csg_avalanche *avalanche,
                                 csg_job *job);

/* Make a run of drops, in which the site v stands for places[v]. Where avalanches have only a few
 * topplings, this is much quicker than a call for each. */
csg_status csg_lattice_pile_run(csg_lattice_pile *pile, const int32_t *places, csg_drop_run *run,
                                csg_job *job);

#endif
