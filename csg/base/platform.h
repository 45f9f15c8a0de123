/* What depends on the compiler or the operating system. Vector instructions are in vectors.h. */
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
#define CSG_RARELY(condition) __builtin_expect(!!(condition), 0)
#define CSG_PREFETCH(address) __builtin_prefetch(address)
#else
#define CSG_INLINE static inline
#define CSG_RARELY(condition) (condition)
#define CSG_PREFETCH(address) ((void)(address))
#endif

/* Stands before a loop whose count will be a small constant. */
#if defined(__clang__)
#define CSG_UNROLL_FULLY _Pragma("unroll")
#elif defined(__GNUC__) && !defined(CSG_CHECK_INVARIANTS) /* the sanitizers' loops defeat it */
#define CSG_UNROLL_FULLY _Pragma("GCC unroll 64")
#else
#define CSG_UNROLL_FULLY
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
