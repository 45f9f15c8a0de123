/* What the C tests share: a check, a random source, and a board with its adjacency and arrays. */
#ifndef FIXTURE_H
#define FIXTURE_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "csg/csg.h"

#define CHECK(condition)                                                                           \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition);                \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

#define OK(call) CHECK((call) == CSG_OK)
#define SAME(a, b, count) CHECK(memcmp(a, b, (size_t)(count) * sizeof *(a)) == 0)

static inline uint64_t next_word(void *state)
{
    uint64_t word = *(uint64_t *)state += UINT64_C(0xa0761d6478bd642f);
    word = (word ^ word >> 32) * UINT64_C(0xe7037ed1a0b428db);
    word = (word ^ word >> 29) * UINT64_C(0x8ebc6af09c88c6e3);
    return word ^ word >> 32;
}

static inline int64_t below(uint64_t *state, int64_t bound)
{
    return (int64_t)(next_word(state) % (uint64_t)bound);
}

/* Not calloc, which the fault tests replace. */
static inline void *zeros(int64_t count, size_t size)
{
    void *volatile block = malloc((size_t)count * size);
    CHECK(block != NULL);
    return memset(block, 0, (size_t)count * size);
}

/* Arrays have exactly one entry a vertex, so that the sanitizer sees any overrun. */
typedef struct {
    csg_board board;
    csg_graph graph;
    int32_t size, *offsets, *targets, *indices;
    uint8_t *sink;
    int64_t *heights[2], *odometer[2]; /* by the direct and the fast method */
    double *mass[2], *sent[2];
} fixture;

static inline fixture open_fixture(int level, int sides)
{
    csg_gasket gasket = {level, sides};
    fixture f = {.size = (int32_t)csg_gasket_size(gasket)};
    f.offsets = zeros(f.size + 1, sizeof *f.offsets);
    f.targets = zeros(4 * f.size, sizeof *f.targets);
    f.indices = zeros(f.size, sizeof *f.indices);
    f.sink = zeros(f.size, sizeof *f.sink);
    for (int k = 0; k < 2; k++) {
        f.heights[k] = zeros(f.size, sizeof(int64_t));
        f.odometer[k] = zeros(f.size, sizeof(int64_t));
        f.mass[k] = zeros(f.size, sizeof(double));
        f.sent[k] = zeros(f.size, sizeof(double));
    }
    OK(csg_gasket_adjacency(gasket, f.offsets, f.targets, &(csg_job){0}));
    f.board = (csg_board){gasket, f.sink, false};
    f.graph = (csg_graph){f.size, f.offsets, f.targets};
    return f;
}

static inline void sink_far_corners(fixture *f)
{
    int count = 2 * f->board.gasket.sides;
    memset(f->sink + f->size - count, 1, (size_t)count);
}

static inline void add_chips(fixture *f, int64_t v, int64_t chips)
{
    for (int k = 0; k < 2; k++) {
        f->heights[k][v] += chips;
        f->mass[k][v] += (double)chips;
    }
}

static inline void close_fixture(fixture *f)
{
    for (int k = 0; k < 2; k++) {
        free(f->heights[k]), free(f->odometer[k]), free(f->mass[k]), free(f->sent[k]);
    }
    free(f->offsets), free(f->targets), free(f->indices), free(f->sink);
}

#endif
