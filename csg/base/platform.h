/* What depends on the compiler or the operating system. Vector instructions are in vectors.h. */
#ifndef CSG_PLATFORM_H
#define CSG_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* CSG_MSVC marks the branches for Microsoft's compiler, which has never compiled them. The tests
 * take these branches with `clang --target=x86_64-w64-mingw32 -fms-extensions -DCSG_AS_MSVC`. */

#if defined(_MSC_VER) || defined(CSG_AS_MSVC)
#define CSG_MSVC
#include <intrin.h>
#endif
#ifdef CSG_AS_MSVC
#undef __forceinline /* MinGW's macro, which hides the keyword */
#endif

/* Bits. The argument of csg_lowest_bit and of csg_bit_length is not 0. */

static inline int csg_lowest_bit(uint32_t word)
{
#if defined(CSG_MSVC)
    unsigned long bit;
    _BitScanForward(&bit, word);
    return (int)bit;
#elif defined(__GNUC__)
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
#if defined(CSG_MSVC) && defined(_WIN64)
    unsigned long highest;
    _BitScanReverse64(&highest, word);
    return (int)highest + 1;
#elif defined(__GNUC__)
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

/* Hints, which change no result. Under the sanitizers, forced inlining takes minutes to compile. */

#if defined(CSG_MSVC)
#define CSG_INLINE static __forceinline
#elif defined(__GNUC__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define CSG_INLINE static inline __attribute__((always_inline))
#else
#define CSG_INLINE static inline
#endif

#if defined(__GNUC__) && !defined(CSG_MSVC)
#define CSG_RARELY(condition) __builtin_expect(!!(condition), 0)
#else
#define CSG_RARELY(condition) (condition)
#endif

#if defined(CSG_MSVC) && defined(_M_X64)
#define CSG_PREFETCH(address) _mm_prefetch((const char *)(address), _MM_HINT_T0)
#elif defined(__GNUC__)
#define CSG_PREFETCH(address) __builtin_prefetch(address)
#else
#define CSG_PREFETCH(address) ((void)(address))
#endif

/* Stands before a loop whose count will be a small constant. Microsoft's compiler has no such hint.
 * clang's shorter `#pragma unroll` acts before inlining has told the count, and leaves a loop. GCC
 * warns that it cannot unroll under the sanitizers, whose builds define CSG_CHECK_INVARIANTS. */
#if defined(__clang__)
#define CSG_UNROLL_FULLY _Pragma("clang loop unroll(full)")
#elif defined(__GNUC__) && !defined(CSG_CHECK_INVARIANTS)
#define CSG_UNROLL_FULLY _Pragma("GCC unroll 64")
#else
#define CSG_UNROLL_FULLY
#endif

/* Large blocks fault in several times faster on huge pages, which Linux gives on request. Strict
 * -std=c11 hides the request, and -std=gnu11 or -D_DEFAULT_SOURCE shows it. */

#ifdef __linux__
#include <sys/mman.h>
#endif

static inline void csg_advise_huge_pages(void *block, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    const size_t page = (size_t)64 << 10; /* the largest ordinary one, which some ARM systems use */
    const size_t worthwhile = (size_t)4 << 20;
    if (bytes >= worthwhile) {
        size_t skip = page - (uintptr_t)block % page;
        madvise((char *)block + skip, bytes - skip, MADV_HUGEPAGE);
    }
#else
    (void)block, (void)bytes;
#endif
}

/* A counter that threads share. csg_counter_add returns the value from before the addition. Each
 * access is also a full memory barrier, and even a read needs a counter that is not const. */

#if defined(CSG_MSVC)
typedef volatile long csg_counter;
#define csg_counter_add(counter, amount) ((int)_InterlockedExchangeAdd(counter, amount))
#elif defined(_WIN32) || defined(__unix__) || defined(__APPLE__)
#include <stdatomic.h>
typedef atomic_int csg_counter;
#define csg_counter_add(counter, amount) atomic_fetch_add(counter, amount)
#else /* there are no threads */
typedef int csg_counter;
#define csg_counter_add(counter, amount) ((*(counter) += (amount)) - (amount))
#endif
#define csg_counter_read(counter) csg_counter_add(counter, 0)

/* Threads. One runs a `csg_thread_result function(void *data)`, which returns 0.
 *
 *     csg_thread_start         True on success. Where there are no threads it fails, and the
 *                              caller does all the work.
 *     csg_thread_join          Wait for the end. Each started thread is joined exactly once.
 *     csg_thread_wait_briefly  A pause for a loop that polls a counter; it tells nothing. Windows
 *                              sleeps for whole ticks of up to 16 ms, so there the thread's end
 *                              cuts it short. Unix sleeps by select(), which -std=c11 leaves in. */

#if defined(_WIN32)
#include <process.h>

typedef void *csg_thread;
#define csg_thread_result unsigned __stdcall
#define csg_thread_start(thread, function, data)                                                   \
    ((*(thread) = (void *)_beginthreadex(NULL, 0, function, data, 0, NULL)) != NULL)

/* windows.h would take names such as `near` and `min` from a program that embeds the core. So the
 * two functions that are needed of it are declared here, exactly as they are there. */

static inline void csg_thread_wait(csg_thread thread, unsigned long milliseconds)
{
    __declspec(dllimport) unsigned long __stdcall WaitForSingleObject(void *, unsigned long);
    WaitForSingleObject(thread, milliseconds);
}

static inline void csg_thread_join(csg_thread thread)
{
    __declspec(dllimport) int __stdcall CloseHandle(void *);
    const unsigned long for_ever = 0xffffffff;
    csg_thread_wait(thread, for_ever);
    CloseHandle(thread);
}

#define csg_thread_wait_briefly(thread) csg_thread_wait(thread, 1)
#elif defined(__unix__) || defined(__APPLE__)
#include <pthread.h>
#include <sys/select.h>

typedef pthread_t csg_thread;
typedef void *csg_thread_result;
#define csg_thread_start(thread, function, data) (pthread_create(thread, NULL, function, data) == 0)
#define csg_thread_join(thread) pthread_join(thread, NULL)
#define csg_thread_wait_briefly(thread)                                                            \
    select(0, NULL, NULL, NULL, &(struct timeval){.tv_usec = 50})
#else
typedef int csg_thread;
typedef int csg_thread_result;
#define csg_thread_start(thread, function, data)                                                   \
    ((void)(thread), (void)(function), (void)(data), false)
#define csg_thread_join(thread) ((void)(thread))
#define csg_thread_wait_briefly(thread) ((void)(thread))
#endif

#endif
