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
#define csg_has_vectors() true
#endif

#ifdef CSG_VECTOR_CODE
typedef int8_t csg_lanes __attribute__((vector_size(32)));
typedef uint16_t csg_lane_pairs __attribute__((vector_size(32)));
typedef uint8_t csg_half __attribute__((vector_size(16)));
typedef uint32_t csg_half_words __attribute__((vector_size(16)));
typedef union {
    csg_lanes lanes;
    csg_half halves[2];
    uint64_t words[4];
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

/* The bytes of each word, lowest first, in the first four lanes of its half. */
CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_of_words(uint32_t low, uint32_t high)
{
    return (csg_lanes)CSG_JOIN((csg_half_words){low}, (csg_half_words){high});
}

CSG_VECTOR_CODE CSG_INLINE bool csg_lanes_any(csg_lanes lanes)
{
    csg_halves all = {lanes};
    return (all.words[0] | all.words[1] | all.words[2] | all.words[3]) != 0;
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

/* Bits 2 * field and 2 * field + 1 of each lane. */
CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_field(csg_lanes lanes, int field)
{
    return (csg_lanes)((csg_lane_pairs)lanes >> 2 * field) & 3;
}
#endif

#endif
