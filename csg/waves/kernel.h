/* A kernel: the loops that run over the cells of one tier.
 *
 * They are written once, in move_chips.h, fill_tables.h and fill_words.h. built_in_kernels.c
 * compiles them for each built-in wiring, with the wiring as constants. general_kernels.c compiles
 * them for any other. */
#ifndef CSG_KERNEL_H
#define CSG_KERNEL_H

#include "records.h"

/* A cell that a wave enters, and the corners by which it does. */
typedef struct {
    int32_t cell;
    uint32_t trigger;
} csg_visit;

/* What waves have done. The last two are counted only where tiers have notes. */
typedef struct {
    int64_t absorbed; /* the chips that have reached a sink of a settled cell */
    int64_t topplings;
    int64_t topplings_at_site;
} csg_wave_totals;

/* A wave goes down tier by tier, from a list and not by recursion. Which cells it enters is as good
 * as random, and this way no branch depends on that. */
typedef struct {
    csg_visit *end; /* of the list; there is room for one more than it will hold */
    csg_wave_totals totals;
} csg_wave;

/* Some consecutive cells of a tier that are being settled together. Their heights may be of any
 * size until then, so each has a row of wide numbers, one a node:
 *
 *     | the chips that each corner has got | the height of each inner vertex | */
typedef struct {
    int32_t cell, count;        /* the first cell's number, and how many there are */
    const int32_t *first_inner; /* by cell: the index of its first inner vertex */
    int64_t *rows;
} csg_batch;

/* The arrays of a piece. A cell's inner vertices lie `stride` apart in them. */
typedef struct {
    int64_t *heights;
    const uint8_t *sink;
    int stride;
} csg_vertex_arrays;

struct csg_kernel {
    /* Fill a batch's rows, slack and states. `child_rows` are those of all its children. */
    void (*load)(const csg_tier *tier, const csg_batch *batch, const int64_t *child_rows,
                 csg_vertex_arrays arrays);

    /* Move the chips of a wave in these cells of a batch, and list the children that it enters. */
    void (*start)(const csg_tier *tier, const csg_batch *batch, const csg_visit *visits,
                  int32_t count, csg_wave *wave);

    /* The same for settled cells. */
    void (*pass)(const csg_tier *tier, const csg_visit *visits, int32_t count, csg_wave *wave);

    /* Bring the tables of these cells up to date with their slack and their children's tables.
     * There is one function for each way of filling them. */
    void (*renew[CSG_FILLINGS])(const csg_tier *tier, const csg_visit *visits, int32_t count);
};

/* What the loops are compiled for. Whatever of it is constant unrolls them. */
typedef struct {
    const csg_wiring *wiring;
    csg_format format, child_format;
    bool takes_sinks; /* or else the loops leave the cells that have sinks to the general kernel */
} csg_blueprint;

/* A copy of a tier. It stays in registers, where no store can change it, and has constants in place
 * of what the blueprint tells. */
CSG_INLINE csg_tier csg_copy_tier(csg_blueprint blueprint, const csg_tier *tier)
{
    csg_tier copy = *tier;
    copy.wiring = blueprint.wiring;
    copy.format = blueprint.format;
    copy.record_size = csg_record_size(blueprint.format, blueprint.wiring);
    return copy;
}

/* Whole tables are filled for cells with up to so many nodes. Byte shuffles serve up to so many
 * corners. */
enum { CSG_MOST_FILLED_NODES = 80, CSG_MOST_SHUFFLED_CORNERS = 4 };

/* Whether this processor can fill tables by byte shuffles. */
bool csg_can_shuffle(void);

/* Words serve if an answer is a single byte. */
CSG_INLINE bool csg_fits_words(csg_format format)
{
    return format.corners <= 3 && format.bits == 2;
}

/* The kernel that was compiled for a wiring, or NULL. It has two bits a corner, and is not lazy. */
const csg_kernel *csg_built_in_kernel(const csg_wiring *wiring);

/* A kernel that reads a tier's wiring and format at run time. */
const csg_kernel *csg_general_kernel(const csg_tier *tier);

#endif
