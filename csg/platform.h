/* Everything that depends on the compiler, the processor or the operating system. */
#ifndef CSG_PLATFORM_H
#define CSG_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Bits. The argument of the first two is not 0. */

static inline int csg_lowest_bit(uint32_t word)
{
#ifdef __GNUC__
    return __builtin_ctz(word);
#else
    int bit = 0;
    for (; !(word >> bit & 1); bit++) {
    }
    return bit;
#endif
}

static inline int csg_bit_length(uint64_t word)
{
#ifdef __GNUC__
    return 64 - __builtin_clzll(word);
#else
    int length = 0;
    for (; word != 0; word >>= 1) {
        length++;
    }
    return length;
#endif
}

static inline int csg_bit_count(uint32_t word)
{
    word -= word >> 1 & 0x55555555u;
    word = (word & 0x33333333u) + (word >> 2 & 0x33333333u);
    return (int)((((word + (word >> 4)) & 0x0f0f0f0fu) * 0x01010101u) >> 24);
}

#ifdef __GNUC__
#define CSG_INLINE static inline __attribute__((always_inline))
#else
#define CSG_INLINE static inline
#endif

/* Sixteen signed bytes with lane-wise operators, where a comparison gives 0 or -1. Functions that
 * use them are marked CSG_VECTOR_CODE, and run only if csg_has_vectors(). */

#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#include <tmmintrin.h>
#define CSG_VECTOR_CODE __attribute__((target("ssse3")))
#define CSG_LOOK_UP(table, index) _mm_shuffle_epi8((__m128i)(table), (__m128i)(index))
#define csg_has_vectors() (__builtin_cpu_supports("ssse3") != 0)
#elif defined(__GNUC__) && defined(__aarch64__) && !defined(__AARCH64EB__)
#include <arm_neon.h>
#define CSG_VECTOR_CODE
#define CSG_LOOK_UP(table, index) vqtbl1q_u8((uint8x16_t)(table), (uint8x16_t)(index))
#define csg_has_vectors() true
#endif

#ifdef CSG_VECTOR_CODE
typedef int8_t csg_lanes __attribute__((vector_size(16)));
typedef uint16_t csg_lane_pairs __attribute__((vector_size(16)));

CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_load(const void *bytes)
{
    csg_lanes lanes;
    memcpy(&lanes, bytes, sizeof lanes);
    return lanes;
}

/* The bytes of `word`, lowest first, in the first four lanes. */
CSG_VECTOR_CODE CSG_INLINE csg_lanes csg_lanes_of_word(uint32_t word)
{
    return (csg_lanes)(uint32_t __attribute__((vector_size(16)))){word, 0, 0, 0};
}

CSG_VECTOR_CODE CSG_INLINE bool csg_lanes_any(csg_lanes lanes)
{
    uint64_t halves[2];
    memcpy(halves, &lanes, sizeof halves);
    return (halves[0] | halves[1]) != 0;
}

/* table[index] in each lane, for indices up to 15. A negative one gives 0. */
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

/* Large blocks fault in several times faster on huge pages, which Linux gives on request. */

#ifdef __linux__
#include <sys/mman.h>
#endif

static inline void csg_advise_huge_pages(void *block, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    const size_t page = 4096, worthwhile = (size_t)4 << 20;
    if (bytes >= worthwhile) {
        size_t skip = page - (uintptr_t)block % page;
        madvise((char *)block + skip, bytes - skip, MADV_HUGEPAGE);
    }
#else
    (void)block, (void)bytes;
#endif
}

/* Threads. Where there are none, starting one fails and the caller does all the work. */

#if defined(__unix__) || defined(__APPLE__)
#include <pthread.h>
#include <stdatomic.h>
#include <sys/select.h>

typedef pthread_t csg_thread;
typedef atomic_int csg_counter;
#define csg_thread_start(thread, function, data) (pthread_create(thread, NULL, function, data) == 0)
#define csg_thread_join(thread) pthread_join(thread, NULL)
#define csg_nap() select(0, NULL, NULL, NULL, &(struct timeval){.tv_usec = 50})
#else
typedef int csg_thread;
typedef int csg_counter;
#define csg_thread_start(thread, function, data) ((void)(thread), (void)(function), false)
#define csg_thread_join(thread) ((void)(thread))
#define csg_nap() ((void)0)
#endif

#endif
