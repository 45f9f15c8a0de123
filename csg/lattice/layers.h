/* The ever coarser electrical networks that the multigrid works on.
 *
 * Layer 0 is the mesh. Each further layer merges the nodes in blocks of two a side, and adds up
 * their conductances. That follows any holes, sinks and mirrors. */
#ifndef CSG_LAYERS_H
#define CSG_LAYERS_H

#include "folding.h"

enum { CSG_MOST_LAYERS = 33 }; /* each halves the sides of a table, which fit in 31 bits */

/* Arrays have an entry or a row for each node, and one more for the sinks. The layers only steer
 * the search for a solution, so single precision serves. */
typedef struct {
    int32_t shape[3]; /* of the table that its nodes lie in */
    int32_t count;
    int width; /* of a row of `neighbours`, which loops fill up */
    int32_t *neighbours, *places;
    float *conductances;  /* to each neighbour; NULL in layer 0, where each is 1 */
    float *ground;        /* the conductance to the sinks; NULL in layer 0, which lists them */
    uint8_t *sizes;       /* in layer 0, the number of sites that a node stands for; else NULL */
    float *inverse;       /* 1 over the sum of a node's conductances, or 0 if it is held at 0 */
    int32_t *parents;     /* the node of the next layer that each is merged into */
    bool is_solved_twice; /* whether it is small enough for two cycles at each visit */

    /* Room for a cycle, which turns `load` into `value`. Layer 0 lacks the last two. */
    float *load, *value, *spare, *first_value, *first_current;
} csg_layer;

typedef struct {
    csg_layer at[CSG_MOST_LAYERS];
    int count;
} csg_layers;

/* Nodes that are `idle` count as sinks. Call csg_free_layers afterwards, also after a failure. */
csg_status csg_build_layers(const csg_mesh *mesh, const uint8_t *idle, csg_layers *layers,
                            csg_job *job);
void csg_free_layers(csg_layers *layers);

#endif
