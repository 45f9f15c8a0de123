/* Exactly uniform draws that use few random bits. */
#ifndef CSG_RANDOM_BITS_H
#define CSG_RANDOM_BITS_H

#include "csg/job.h"
#include "platform.h"

typedef struct {
    csg_random source;
    uint64_t pool;
    int left; /* unused bits in the pool */
} csg_bits;

/* `count` random bits, at most 63. */
static inline uint64_t csg_draw_bits(csg_bits *bits, int count)
{
    if (bits->left < count) {
        bits->pool = bits->source.next(bits->source.state);
        bits->left = 64;
    }
    uint64_t value = bits->pool & ((UINT64_C(1) << count) - 1);
    bits->pool >>= count;
    bits->left -= count;
    return value;
}

/* A number from 0 to bound - 1. */
static inline int64_t csg_draw_below(csg_bits *bits, int64_t bound)
{
    if (bound == 4) { /* the usual degree */
        return (int64_t)csg_draw_bits(bits, 2);
    }
    int count = csg_bit_length(2 * (uint64_t)bound - 1) - 1;
    int64_t value;
    do {
        value = (int64_t)csg_draw_bits(bits, count);
    } while (value >= bound);
    return value;
}

#endif
