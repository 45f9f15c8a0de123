/* The ever coarser electrical networks that the multigrid works on.
 *
 * Layer 0 is the folded lattice, where an edge conducts as much as its node has sites. Each further
 * layer merges the nodes in blocks of two a side, and adds up their conductances. That follows any
 * holes, sinks and mirrors. The layers only steer the search for a solution, so single precision
 * serves. A node is "free" unless it is held at 0. */
#ifndef CSG_LAYERS_H
#define CSG_LAYERS_H

#include "folding.h"

enum { CSG_MOST_LAYERS = 33 }; /* each halves the sides of a table, which fit in 31 bits */

typedef struct {
    int32_t step; /* the other node less this one; 0 if the link only fills up the row */
    float conductance;
} csg_row_link;

/* The connections of a node. As with stencils, nodes that are alike share one. */
typedef struct {
    float ground;  /* the conductance to the sinks */
    float inverse; /* 1 over the sum of all its conductances, or 0 */
    float sites;   /* in layer 0, how many the node stands for */
    csg_row_link links[];
} csg_row;

/* Free nodes with consecutive numbers. Where they share a row, the compiler can use vectors. */
typedef struct {
    int32_t first, end;
    bool shares_row;
} csg_run;

typedef struct {
    int32_t shape[3]; /* of the table that its nodes lie in */
    int32_t count;
    int width; /* the links of each row */
    char *rows;
    csg_run *runs; /* which together have each free node */
    int32_t run_count;
    bool is_solved_twice; /* whether it is small enough for two cycles at each visit */

    /* For each node. Layer 0 borrows the first two from the folded lattice. */
    int32_t *row_of, *places;
    int32_t *parents; /* 1 more than the node of the next layer that it is in, or 0 if it is held */

    /* Room for a cycle, which turns `load` into `value`. All are 0 at held nodes. In layer 0,
     * `first_value` is the search's direction, and `first_current` is missing. */
    float *load, *value, *spare, *first_value, *first_current;
} csg_layer;

typedef struct {
    csg_layer at[CSG_MOST_LAYERS];
    int count;
} csg_layers;

static inline size_t csg_row_bytes(int width)
{
    return sizeof(csg_row) + (size_t)width * sizeof(csg_row_link);
}

/* `width` is the layer's, which a caller may know as a constant. */
static inline csg_row *csg_row_at(const csg_layer *layer, int32_t row, int width)
{
    return (csg_row *)(void *)(layer->rows + (size_t)row * csg_row_bytes(width));
}

/* Nodes that are `idle` are held, and so are those that have only loops. Call csg_free_layers
 * afterwards, also after a failure. */
csg_status csg_build_layers(const csg_folded *folded, const uint8_t *idle, csg_layers *layers,
                            csg_job *job);
void csg_free_layers(csg_layers *layers);

#endif
