/* What is recorded of a drop: one chip added to a stable pile, and the topplings that follow.
 *
 * A "kept pile" is a stable pile that stays in an engine's own form between drops, so that a drop
 * costs only its avalanche. Every kind of kept pile makes a drop all or nothing. Its function
 * either returns CSG_OK with the avalanche complete, or fails and leaves the pile as it was. */
#ifndef CSG_AVALANCHE_H
#define CSG_AVALANCHE_H

#include "../base/jobs.h"

/* The caller of a drop sets all fields to 0 first. */
typedef struct {
    int64_t size;     /* topplings */
    int64_t area;     /* vertices that toppled */
    int64_t waves;    /* topplings of the vertex that got the chip */
    int64_t lost;     /* chips that reached a sink */
    int64_t duration; /* parallel steps; only a drop that is made in steps counts them */
} csg_avalanche;

#endif
