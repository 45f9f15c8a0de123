/* What is recorded of a drop: one chip added to a stable pile, and the topplings that follow.
 *
 * A "kept pile" is a pile that stays in an engine's own form between drops, so that a drop costs
 * only its avalanche. An abelian one makes a drop all or nothing. Its function either returns
 * CSG_OK with the avalanche complete, or fails and leaves the pile as it was. A random one cannot
 * take its moves back, so it keeps the chip, and the rest of the avalanche waits. */
#ifndef CSG_AVALANCHE_H
#define CSG_AVALANCHE_H

#include "../base/jobs.h"

/* A vertex that toppled, by the engine's own index for it, and how often it did. */
typedef struct {
    int64_t place, times;
} csg_toppled;

/* The caller of a drop clears all fields first, and then may set `trace`. */
typedef struct {
    int64_t size;     /* topplings */
    int64_t area;     /* vertices that toppled */
    int64_t waves;    /* topplings of the vertex that got the chip */
    int64_t lost;     /* chips that reached a sink */
    int64_t duration; /* parallel steps; only a drop that is made in steps counts them */

    /* NULL, or room for an entry a vertex. The first `area` entries are written, in any order. */
    csg_toppled *trace;

    /* These tell more about a drop that fails. */
    bool keeps_chip;         /* the chip is in the pile all the same */
    bool is_out_of_patience; /* it stopped at the pile's limit on work, with CSG_ERR_OVERFLOW */
} csg_avalanche;

/* Some drops in a row, which fill columns of a record. Its rows are the site, size, area, waves and
 * lost chips, and may go on with the duration. */
typedef struct {
    int64_t *rows;
    int64_t length; /* of a row */
    bool has_durations;
    int64_t next, end; /* the columns that are left. `next` counts each chip that is added. */
} csg_drop_run;

/* Fill in the next column, whose site is there already. */
static inline void csg_record_drop(csg_drop_run *run, const csg_avalanche *avalanche)
{
    int64_t *column = run->rows + run->next;
    column[run->length] = avalanche->size;
    column[2 * run->length] = avalanche->area;
    column[3 * run->length] = avalanche->waves;
    column[4 * run->length] = avalanche->lost;
    if (run->has_durations) {
        column[5 * run->length] = avalanche->duration;
    }
    run->next++;
}

#endif
