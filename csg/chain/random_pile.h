/* A kept pile whose chips go to independent uniform neighbours, on any adjacency: Manna's model,
 * activated random walk, and oil and water. The chains and the growth models both run on it. */
#ifndef CSG_RANDOM_PILE_H
#define CSG_RANDOM_PILE_H

#include "../base/random_bits.h"
#include "../graph/breadth_first.h"
#include "avalanche.h"

typedef enum {
    CSG_MANNA,     /* a vertex with at least `threshold` chips sends so many */
    CSG_ACTIVATED, /* an active particle jumps at rate 1, and if alone sleeps at `sleep_rate` */
    CSG_OIL_WATER  /* a vertex that holds both kinds sends one of each; a height counts pairs */
} csg_random_model;

typedef struct {
    csg_random_model model;
    int64_t threshold; /* Manna's: at least 2, or 0 for each vertex's degree */
    double sleep_rate; /* positive; at infinity a particle sleeps as soon as it is alone */
} csg_random_rule;

/* A graph with sinks. All its arrays are borrowed. */
typedef struct {
    csg_graph graph;
    const uint8_t *sink; /* 1 at a sink */
    int64_t leak_count;
    const int64_t *leaks; /* each vertex, once for each edge to a sink outside the graph */
} csg_leaky_graph;

/* The work that is left of an avalanche. With the heights and the random bits, it decides all that
 * a pile goes on to do. */
typedef struct {
    int32_t *head, *tail; /* the queue: the unstable vertices, each once, or else the flights */
    bool has_flights;     /* which of the two; random_turns.h explains them */
    int64_t left_in_step; /* how many of the first entries belong to a step that has begun */
    int32_t sender;       /* a vertex in the middle of a long toppling, */
    int64_t unsent;       /* if it has chips still to send */
} csg_backlog;

typedef struct {
    /* A usual vertex has four edges, of which none is a leak. This is then the index of the first.
     * At any other vertex it is -1 less the degree, which counts the leaks. */
    int32_t edges;
    uint32_t mark; /* from `first_mark` up: its entry in the trace of the present avalanche */
} csg_random_vertex;

typedef struct {
    csg_graph graph;
    csg_random_rule rule;
    csg_bits bits;
    uint64_t sleep_chance; /* of a try, as a fraction of 2^64 */

    /* For each vertex; the first two also for the outside. random_turns.h explains `chips`. */
    int64_t *chips;      /* borrowed */
    int64_t *difference; /* oil less water, or NULL in the other models */
    csg_random_vertex *vertices;

    int32_t *queue; /* the backlog's vertices lie in it */
    csg_backlog backlog;
    uint32_t first_mark, next_mark;
    int32_t site; /* of the present avalanche, or -1 */

    int64_t in_play; /* the chips that have not reached a sink */

    /* An avalanche goes over to flights once no more chips are in play than `most_flying`, which is
     * -1 if it never may, and it has `size_before_flights`. That starts as 0, and may be raised. */
    int64_t most_flying;
    int64_t size_before_flights;

    /* Both start as INT64_MAX. Lower them on a graph without sinks, where chips may never rest. */
    int64_t capacity; /* no stable pile has more chips */
    int64_t patience; /* the work after which a call stops, and can be continued */
} csg_random_pile;

/* The pile takes over `heights`, and changes their form. They are not negative, and have one more
 * entry, a 0, for the outside. If `backlog` is NULL, all particles are active. Otherwise it and the
 * heights are those of an earlier pile. Call csg_random_pile_free afterwards, even after a failure.
 */
csg_status csg_random_pile_init(csg_random_pile *pile, const csg_leaky_graph *board,
                                csg_random_rule rule, csg_bits bits, int64_t *heights,
                                const csg_backlog *backlog, csg_job *job);

void csg_random_pile_free(csg_random_pile *pile);

/* A sink has what it had and what it got. Chips on their way count where they come from. */
void csg_random_pile_heights(const csg_random_pile *pile, int64_t *heights);

/* Drop a chip on `site`, which is no sink, and stabilize. The pile must be stable before. If `site`
 * is -1, only stabilize. CSG_ERR_ENDLESS, with no change, if that is past the capacity.
 *
 * Activated walk counts jumps as topplings. The duration is true only of a drop `in_steps`,
 * which must have a site. */
csg_status csg_random_pile_drop(csg_random_pile *pile, int32_t site, bool in_steps,
                                csg_avalanche *avalanche, csg_job *job);

/* Go on with an avalanche that has just run out of patience. */
csg_status csg_random_pile_continue(csg_random_pile *pile, bool in_steps, csg_avalanche *avalanche,
                                    csg_job *job);

/* Take up to `most_steps` parallel steps. `taken` gets their number, and `unstable` the number of
 * unstable vertices before each. A step that a cancel has left half done is finished first. */
csg_status csg_random_pile_step(csg_random_pile *pile, int64_t most_steps, int64_t *unstable,
                                int64_t *taken, csg_job *job);

#endif
