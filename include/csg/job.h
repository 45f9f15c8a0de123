/* What every long call shares: status codes, progress and cancelling, random bits.
 *
 * The library has no global state. Calls may run at once on different threads if each has its own
 * job and its own output arrays. The caller owns every array. After a failure the output arrays
 * hold unspecified values, and nothing is leaked. */
#ifndef CSG_JOB_H
#define CSG_JOB_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The release, as 10000 * major + 100 * minor + patch. */
#define CSG_VERSION 100

typedef enum {
    CSG_OK = 0,
    CSG_ERR_ARGUMENT,  /* an argument is outside its documented range */
    CSG_ERR_MEMORY,    /* an allocation failed */
    CSG_ERR_OVERFLOW,  /* a count of chips or firings would pass CSG_MAX_COUNT */
    CSG_ERR_CANCELLED, /* the job's `report` asked to stop */
    CSG_ERR_ENDLESS,   /* the process can never come to rest */
    CSG_ERR_ESCAPED    /* a chip had to leave a rim vertex: use a larger graph */
} csg_status;

/* The most chips in a configuration, and the largest value of an odometer. */
#define CSG_MAX_COUNT (INT64_C(1) << 61)

/* A constant sentence that describes `status`. */
const char *csg_status_message(csg_status status);

/* The settings and the state of one computation. Start from csg_new_job(), or in C from `{0}`. */
typedef struct {
    /* Called every few milliseconds, on the calling thread only, with an estimate of the fraction
     * done. A nonzero result cancels the job for good. May be NULL. */
    int (*report)(void *data, double fraction);
    void *data;  /* passed to `report` */
    int threads; /* the most threads to use; 0 means 1. Results do not depend on it. */
    bool plain;  /* avoid vector instructions. Results do not depend on it. */

    /* Private. */
    uint8_t cancelled; /* not a bool, which could not be read when it is left unset */
    int64_t countdown;
    double fraction;
    int64_t visits; /* of waves to cells: the work that tests and benchmarks count */
} csg_job;

/* A cleared job: it uses one thread, and reports to nobody. */
static inline csg_job csg_new_job(void)
{
#ifdef __cplusplus
    csg_job job = {};
#else
    csg_job job = {0};
#endif
    return job;
}

/* A source of uniform 64-bit words, such as one of NumPy's bit generators. */
typedef struct {
    void *state;                   /* passed to `next` */
    uint64_t (*next)(void *state); /* the next word */
} csg_random;

#ifdef __cplusplus
}
#endif

#endif
