/* Vector instructions: AVX2 or NEON, behind one set of small functions. The processor's header is
 * slow to compile, so few files include this.
 *
 * A csg_lanes is 32 signed bytes, its lanes, in two halves. Functions that use one, or inline a
 * function that does, are marked CSG_VECTOR_CODE, and may run only if csg_has_vectors(). Where that
 * macro is not defined, the core has only its plain path: on other processors, and with GCC on
 * Windows, which does not align vectors on the stack.
 *
 * Each processor supplies these. Arithmetic wraps.
 *
 *     all(x)                  x in every lane
 *     add, subtract           lane by lane
 *     and, or, xor            bit by bit
 *     above(a, b)             -1 in the lanes where a > b, and 0 elsewhere
 *     any(a)                  whether some lane is not 0
 *     look_up(table, index)   table[index] within each half. An index is below 16, or else
 *                             negative, which gives 0.
 *     look_up_32(bytes, index) bytes[index], for an index from 0 to 31
 *     shifted(a, bits)        each lane shifted left. No set bit may leave its lane.
 *     bits(a, first, count)   so many bits of each lane, from bit `first` up
 *     load, store             each half at an address of its own
 *     load_quarters,          each 8 lanes at `offset` bytes into a block of their own
 *     store_quarters */
#ifndef CSG_VECTORS_H
#define CSG_VECTORS_H

#include "platform.h"

/* Which instructions this compiler has, and how to ask whether they may run. */

#if defined(_M_X64) && !defined(_M_ARM64EC) && defined(_MSC_VER) && !defined(__clang__) ||         \
    defined(CSG_AS_MSVC) && defined(__x86_64__)
#include <intrin.h>
#define CSG_AVX2
#ifdef __clang__ /* which stands in for Microsoft's compiler in the tests */
#define CSG_VECTOR_CODE __attribute__((target("avx2,xsave")))
#else
#define CSG_VECTOR_CODE
#endif

/* The processor must have AVX2, and the system must save the wide registers between threads. */
CSG_VECTOR_CODE static inline bool csg_has_vectors(void)
{
    /* Windows knows that since 2020, and answers at once. Under a hypervisor, as Windows now
     * usually is, each `cpuid` takes microseconds. platform.h says why windows.h is not used. */
    __declspec(dllimport) int __stdcall IsProcessorFeaturePresent(unsigned long);
    const unsigned long avx2_is_available = 40;
    if (IsProcessorFeaturePresent(avx2_is_available)) {
        return true;
    }
    const int osxsave_and_avx = 3 << 27, xmm_and_ymm = 3 << 1, avx2 = 1 << 5;
    int leaves[4], features[4];
    __cpuidex(leaves, 0, 0);
    __cpuidex(features, 1, 0);
    if (leaves[0] < 7 || (features[2] & osxsave_and_avx) != osxsave_and_avx ||
        ((int)_xgetbv(0) & xmm_and_ymm) != xmm_and_ymm) {
        return false;
    }
    __cpuidex(features, 7, 0);
    return (features[1] & avx2) != 0;
}

#elif defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__)) &&                           \
    (defined(__clang__) || !(defined(_WIN32) || defined(__CYGWIN__)))
#define CSG_AVX2
#define CSG_VECTOR_CODE __attribute__((target("avx2")))

/* The compiler's library has also checked that the system saves the wide registers. */
static inline bool csg_has_vectors(void)
{
    return __builtin_cpu_supports("avx2") != 0;
}

#elif defined(__aarch64__) && !defined(__AARCH64EB__) || defined(_M_ARM64)
#define CSG_NEON
#define CSG_VECTOR_CODE

static inline bool csg_has_vectors(void)
{
    return true;
}

#else

static inline bool csg_has_vectors(void)
{
    return false;
}

#endif

#ifdef CSG_AVX2
#include <immintrin.h>

typedef __m256i csg_lanes;

#define CSG_LANEWISE(name, instruction)                                                            \
    CSG_VECTOR_CODE CSG_INLINE csg_lanes name(csg_lanes a, csg_lanes b)                            \
    {                                                                                              \
        return instruction(a, b);                                                                  \
    }
CSG_LANEWISE(csg_lanes_add, _mm256_add_epi8)
CSG_LANEWISE(csg_lanes_subtract, _mm256_sub_epi8)
CSG_LANEWISE(csg_lanes_and, _mm256_and_si256)
CSG_LANEWISE(csg_lanes_or, _mm256_or_si256)
CSG_LANEWISE(csg_lanes_xor, _mm256_xor_si256)
CSG_LANEWISE(csg_lanes_above, _mm256_cmpgt_epi8)
CSG_LANEWISE(csg_lanes_look_up, _mm256_shuffle_epi8)

CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_all(int value)
{
    return _mm256_set1_epi8((char)value);
}

CSG_VECTOR_CODE CSG_INLINE bool csg_lanes_any(csg_lanes lanes)
{
    return !_mm256_testz_si256(lanes, lanes);
}

/* AVX2 shifts no single bytes, so these two shift pairs of them. */

CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_shifted(csg_lanes lanes, int bits)
{
    return _mm256_slli_epi16(lanes, bits);
}

CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_bits(csg_lanes lanes, int first, int count)
{
    return csg_lanes_and(_mm256_srli_epi16(lanes, first), csg_lanes_all((1 << count) - 1));
}

CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_load(const void *low, const void *high)
{
    return _mm256_set_m128i(_mm_loadu_si128(high), _mm_loadu_si128(low));
}

CSG_VECTOR_CODE CSG_INLINE void csg_lanes_store(csg_lanes lanes, void *low, void *high)
{
    _mm_storeu_si128(low, _mm256_castsi256_si128(lanes));
    _mm_storeu_si128(high, _mm256_extracti128_si256(lanes, 1));
}

CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_look_up_32(const uint8_t *bytes, csg_lanes index)
{
    /* This shuffle ignores bit 4 of an index, and the blend chooses by the top bit. */
    return _mm256_blendv_epi8(_mm256_shuffle_epi8(csg_lanes_load(bytes, bytes), index),
                              _mm256_shuffle_epi8(csg_lanes_load(bytes + 16, bytes + 16), index),
                              csg_lanes_shifted(index, 3));
}

CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_load_quarters(uint8_t *const *blocks, int offset)
{
    int64_t words[4];
    for (int j = 0; j < 4; j++) {
        memcpy(&words[j], blocks[j] + offset, sizeof words[j]);
    }
    return _mm256_set_epi64x(words[3], words[2], words[1], words[0]);
}

CSG_VECTOR_CODE CSG_INLINE void csg_lanes_store_quarters(csg_lanes lanes, uint8_t *const *blocks,
                                                         int offset)
{
    const __m128i low = _mm256_castsi256_si128(lanes), high = _mm256_extracti128_si256(lanes, 1);
    _mm_storel_epi64((void *)(blocks[0] + offset), low);
    _mm_storeh_pi((void *)(blocks[1] + offset), _mm_castsi128_ps(low));
    _mm_storel_epi64((void *)(blocks[2] + offset), high);
    _mm_storeh_pi((void *)(blocks[3] + offset), _mm_castsi128_ps(high));
}
#endif

#ifdef CSG_NEON
#include <arm_neon.h>

typedef struct {
    uint8x16_t low, high;
} csg_lanes;

CSG_INLINE uint8x16_t csg_half_above(uint8x16_t a, uint8x16_t b)
{
    return vcgtq_s8(vreinterpretq_s8_u8(a), vreinterpretq_s8_u8(b));
}

#define CSG_LANEWISE(name, instruction)                                                            \
    CSG_INLINE csg_lanes name(csg_lanes a, csg_lanes b)                                            \
    {                                                                                              \
        a.low = instruction(a.low, b.low);                                                         \
        a.high = instruction(a.high, b.high);                                                      \
        return a;                                                                                  \
    }
CSG_LANEWISE(csg_lanes_add, vaddq_u8)
CSG_LANEWISE(csg_lanes_subtract, vsubq_u8)
CSG_LANEWISE(csg_lanes_and, vandq_u8)
CSG_LANEWISE(csg_lanes_or, vorrq_u8)
CSG_LANEWISE(csg_lanes_xor, veorq_u8)
CSG_LANEWISE(csg_lanes_above, csg_half_above)
CSG_LANEWISE(csg_lanes_look_up, vqtbl1q_u8)

CSG_INLINE csg_lanes csg_lanes_all(int value)
{
    csg_lanes lanes;
    lanes.low = lanes.high = vdupq_n_u8((uint8_t)value);
    return lanes;
}

CSG_INLINE bool csg_lanes_any(csg_lanes lanes)
{
    return vmaxvq_u8(vorrq_u8(lanes.low, lanes.high)) != 0;
}

/* Here a negative count shifts to the right. */
CSG_INLINE csg_lanes csg_lanes_shifted(csg_lanes lanes, int bits)
{
    lanes.low = vshlq_u8(lanes.low, vdupq_n_s8((int8_t)bits));
    lanes.high = vshlq_u8(lanes.high, vdupq_n_s8((int8_t)bits));
    return lanes;
}

CSG_INLINE csg_lanes csg_lanes_bits(csg_lanes lanes, int first, int count)
{
    return csg_lanes_and(csg_lanes_shifted(lanes, -first), csg_lanes_all((1 << count) - 1));
}

CSG_INLINE csg_lanes csg_lanes_load(const void *low, const void *high)
{
    csg_lanes lanes;
    lanes.low = vld1q_u8((const uint8_t *)low);
    lanes.high = vld1q_u8((const uint8_t *)high);
    return lanes;
}

CSG_INLINE void csg_lanes_store(csg_lanes lanes, void *low, void *high)
{
    vst1q_u8((uint8_t *)low, lanes.low);
    vst1q_u8((uint8_t *)high, lanes.high);
}

CSG_INLINE csg_lanes csg_lanes_look_up_32(const uint8_t *bytes, csg_lanes index)
{
    uint8x16x2_t table;
    table.val[0] = vld1q_u8(bytes);
    table.val[1] = vld1q_u8(bytes + 16);
    index.low = vqtbl2q_u8(table, index.low);
    index.high = vqtbl2q_u8(table, index.high);
    return index;
}

CSG_INLINE csg_lanes csg_lanes_load_quarters(uint8_t *const *blocks, int offset)
{
    csg_lanes lanes;
    lanes.low = vcombine_u8(vld1_u8(blocks[0] + offset), vld1_u8(blocks[1] + offset));
    lanes.high = vcombine_u8(vld1_u8(blocks[2] + offset), vld1_u8(blocks[3] + offset));
    return lanes;
}

CSG_INLINE void csg_lanes_store_quarters(csg_lanes lanes, uint8_t *const *blocks, int offset)
{
    vst1_u8(blocks[0] + offset, vget_low_u8(lanes.low));
    vst1_u8(blocks[1] + offset, vget_high_u8(lanes.low));
    vst1_u8(blocks[2] + offset, vget_low_u8(lanes.high));
    vst1_u8(blocks[3] + offset, vget_high_u8(lanes.high));
}
#endif

/* What follows from those, on every processor. */

#ifdef CSG_VECTOR_CODE
enum { CSG_LANES = 32 };

/* The lanes fall into groups of 8 or 16. Read each from `offset` bytes into its own block. */
CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_gather(uint8_t *const *blocks, int offset, int group)
{
    if (group == 16) {
        return csg_lanes_load(blocks[0] + offset, blocks[1] + offset);
    }
    return csg_lanes_load_quarters(blocks, offset);
}

/* The reverse. */
CSG_VECTOR_CODE CSG_INLINE void csg_lanes_scatter(csg_lanes lanes, uint8_t *const *blocks,
                                                  int offset, int group)
{
    if (group == 16) {
        csg_lanes_store(lanes, blocks[0] + offset, blocks[1] + offset);
    } else {
        csg_lanes_store_quarters(lanes, blocks, offset);
    }
}

/* `bits` in the lanes where `mask` is -1, and 0 where it is 0. */
CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_where(csg_lanes mask, int bits)
{
    return csg_lanes_and(mask, csg_lanes_all(bits));
}

/* The number of each lane within its half. */
CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_numbers(void)
{
    static const uint8_t numbers[CSG_LANES] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9, 10,
                                               11, 12, 13, 14, 15, 0,  1,  2,  3,  4, 5,
                                               6,  7,  8,  9,  10, 11, 12, 13, 14, 15};
    csg_lanes lanes;
    memcpy(&lanes, numbers, sizeof lanes); /* which compilers take for a constant */
    return lanes;
}

/* That number for the first lane of each lane's group. */
CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_group_starts(int group)
{
    return csg_lanes_and(csg_lanes_numbers(), csg_lanes_all(-group));
}
#endif

#endif
