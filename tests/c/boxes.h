/* A box or a torus with its sinks, and its adjacency as the definition gives it. */
#ifndef BOXES_H
#define BOXES_H

#include "fixture.h"

typedef struct {
    csg_box box;
    int32_t size;
    csg_graph graph; /* whose last vertex is the outside sink, also if no edge leads there */
    int32_t *offsets, *targets;
    uint8_t *sink;
} test_box;

/* A side of 0 ends the list. It has no sinks yet, and is leaky unless it is periodic. */
static inline test_box open_box(int32_t first, int32_t second, int32_t third, bool periodic)
{
    const int dimension = 1 + (second > 0) + (third > 0);
    test_box b = {.box = {dimension, {first, second, third}, periodic, NULL, !periodic}, .size = 1};
    for (int axis = 0; axis < dimension; axis++) {
        b.size *= b.box.sides[axis];
    }
    b.box.sink = b.sink = zeros(b.size + 1, 1);
    b.sink[b.size] = 1;
    b.offsets = zeros(b.size + 2, sizeof *b.offsets);
    b.targets = zeros(6 * b.size, sizeof *b.targets);
    int32_t ends = 0;
    for (int32_t v = 0; v < b.size; v++) {
        for (int32_t axis = dimension - 1, stride = 1; axis >= 0; stride *= b.box.sides[axis--]) {
            const int32_t side = b.box.sides[axis], at = v / stride % side;
            for (int32_t next = at - 1; next <= at + 1; next += 2) {
                const bool leaves = !periodic && (next < 0 || next == side);
                b.targets[ends++] = leaves ? b.size : v + ((next + side) % side - at) * stride;
            }
        }
        b.offsets[v + 1] = b.offsets[v + 2] = ends;
    }
    b.graph = (csg_graph){b.size + 1, b.offsets, b.targets};
    return b;
}

static inline void close_box(test_box *b)
{
    free(b->offsets);
    free(b->targets);
    free(b->sink);
}

#endif
