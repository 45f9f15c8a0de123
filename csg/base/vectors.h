/* Vector instructions. The processor's header is slow to compile, so few files include this. */
#ifndef CSG_VECTORS_H
#define CSG_VECTORS_H

#include "platform.h"

/* Two halves of sixteen signed bytes, with lane-wise operators. Functions that use them are marked
 * CSG_VECTOR_CODE, and run only if csg_has_vectors(). GCC cannot align them on Windows. */

#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__)) && !defined(_WIN32)
#include <immintrin.h>
#define CSG_VECTOR_CODE __attribute__((target("avx2")))
#define CSG_JOIN(low, high) _mm256_set_m128i((__m128i)(high), (__m128i)(low))
#define CSG_HALF(lanes, half) _mm256_extracti128_si256((__m256i)(lanes), half)
#define CSG_LOOK_UP(table, index) _mm256_shuffle_epi8((__m256i)(table), (__m256i)(index))
#define CSG_ABOVE(a, b) ((a) > (b))
#define CSG_ANY(lanes) (!_mm256_testz_si256((__m256i)(lanes), (__m256i)(lanes)))
#define csg_has_vectors() (__builtin_cpu_supports("avx2") != 0)
#elif defined(__GNUC__) && defined(__aarch64__) && !defined(__AARCH64EB__)
#include <arm_neon.h>
#define CSG_VECTOR_CODE
#define CSG_JOIN(low, high) (csg_halves){.halves = {(uint8x16_t)(low), (uint8x16_t)(high)}}.lanes
#define CSG_HALF(all, half) (csg_halves){all}.halves[half]
#define CSG_LOOK_UP(table, index)                                                                  \
    CSG_JOIN(vqtbl1q_u8(CSG_HALF(table, 0), CSG_HALF(index, 0)),                                   \
             vqtbl1q_u8(CSG_HALF(table, 1), CSG_HALF(index, 1)))
#define CSG_ABOVE(a, b) (((b) - (a)) >> 7) /* GCC would compare lane by lane */
#define CSG_ANY(lanes) (vmaxvq_u8(vorrq_u8(CSG_HALF(lanes, 0), CSG_HALF(lanes, 1))) != 0)
#define csg_has_vectors() true
#endif

#ifdef CSG_VECTOR_CODE
enum { CSG_LANES = 32 };
typedef int8_t csg_lanes __attribute__((vector_size(32)));
typedef uint16_t csg_lane_pairs __attribute__((vector_size(32)));
typedef uint8_t csg_half __attribute__((vector_size(16)));
typedef uint64_t csg_lane_words __attribute__((vector_size(32)));
typedef union {
    csg_lanes lanes;
    csg_half halves[2];
} csg_halves;

CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_load(const void *low, const void *high)
{
    csg_half first, second;
    memcpy(&first, low, sizeof first);
    memcpy(&second, high, sizeof second);
    return (csg_lanes)CSG_JOIN(first, second);
}

CSG_VECTOR_CODE CSG_INLINE void csg_lanes_store(csg_lanes lanes, void *low, void *high)
{
    csg_half first = (csg_half)CSG_HALF(lanes, 0), second = (csg_half)CSG_HALF(lanes, 1);
    memcpy(low, &first, sizeof first);
    memcpy(high, &second, sizeof second);
}

/* The lanes fall into groups of 8 or 16. Read each group from `offset` bytes into its own block. */
CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_gather(uint8_t *const *blocks, int offset, int group)
{
    if (group == 16) {
        return csg_lanes_load(blocks[0] + offset, blocks[1] + offset);
    }
    uint64_t words[4];
    for (int j = 0; j < 4; j++) {
        memcpy(&words[j], blocks[j] + offset, sizeof words[j]);
    }
    return (csg_lanes)(csg_lane_words){words[0], words[1], words[2], words[3]};
}

/* The reverse. */
CSG_VECTOR_CODE CSG_INLINE void csg_lanes_scatter(csg_lanes lanes, uint8_t *const *blocks,
                                                  int offset, int group)
{
    if (group == 16) {
        csg_lanes_store(lanes, blocks[0] + offset, blocks[1] + offset);
        return;
    }
    for (int j = 0; j < 4; j++) {
        uint64_t word = ((csg_lane_words)lanes)[j];
        memcpy(blocks[j] + offset, &word, sizeof word);
    }
}

/* The number of each lane within its half. */
CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_numbers(void)
{
    return (csg_lanes){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
                       0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
}

/* That number for the first lane of each lane's group. */
CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_group_starts(int group)
{
    return csg_lanes_numbers() & (int8_t)-group;
}

CSG_VECTOR_CODE CSG_INLINE bool csg_lanes_any(csg_lanes lanes)
{
    return CSG_ANY(lanes);
}

/* -1 in the lanes where a > b, and 0 elsewhere. They differ by less than 128. */
CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_above(csg_lanes a, csg_lanes b)
{
    return CSG_ABOVE(a, b);
}

/* table[index] in each lane, within its half, for indices up to 15. A negative one gives 0. */
CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_look_up(csg_lanes table, csg_lanes index)
{
    return (csg_lanes)CSG_LOOK_UP(table, index);
}

/* `count` bits of each lane, from bit `first` up. */
CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_bits(csg_lanes lanes, int first, int count)
{
    return (csg_lanes)((csg_lane_pairs)lanes >> first) & (int8_t)((1 << count) - 1);
}

/* Each lane shifted left. No set bit may leave its lane. */
CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_shifted(csg_lanes lanes, int bits)
{
    return (csg_lanes)((csg_lane_pairs)lanes << bits);
}
#endif

#endif
