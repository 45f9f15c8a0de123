/* A kept pile (avalanche.h) whose chips go to independent uniform neighbours, on any adjacency:
 * Manna's model, activated random walk, and oil and water. The chains and the growth models both
 * run on it. Oil and water is only for growth: it counts no lost chips, and cannot be copied. */
#ifndef CSG_RANDOM_PILE_H
#define CSG_RANDOM_PILE_H

#include "../base/random_bits.h"
#include "../graph/breadth_first.h"
#include "avalanche.h"

typedef enum {
    CSG_MANNA,     /* a vertex with at least `threshold` chips sends that many */
    CSG_ACTIVATED, /* an active particle jumps at rate 1, and if alone sleeps at `sleep_rate` */
    CSG_OIL_WATER  /* a vertex with both sends one of each; its height is min(oil, water) */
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
    const int64_t *leaks; /* a "leak" is an edge to the outside; this lists the vertex of each */
} csg_leaky_graph;

/* The work that is left of an avalanche. With the heights and the random bits, it decides all that
 * a pile goes on to do. */
typedef struct {
    int32_t *head, *tail; /* the queue: the unstable vertices, each once, or else the flights */
    bool has_flights;     /* which of the two; random_turns.h explains them */
    int64_t left_in_step; /* how many of the first entries belong to a step that has begun */

    /* A toppling of more chips than a batch can hold is spread over several. */
    int64_t unsent; /* its chips that are still to be sent, or 0 */
    int32_t sender; /* its vertex */
} csg_backlog;

typedef struct {
    /* A usual vertex has four edges, of which none is a leak. This is then the index of the first.
     * At any other vertex it is -1 - degree, where the degree counts the leaks too. */
    int32_t edges;

    /* At least `first_mark` if it has toppled in the present avalanche. If that is traced, its
     * entry is mark - first_mark. */
    uint32_t mark;
} csg_random_vertex;

typedef struct {
    csg_graph graph;
    csg_random_rule rule;
    csg_bits bits;
    uint64_t sleep_chance; /* of a try, as a fraction of 2^64 */

    /* By vertex. `chips` and `difference` have one more entry, for the outside. */
    int64_t *chips;      /* borrowed; random_turns.h says what it holds */
    int64_t *difference; /* oil less water, or NULL in the other models */
    csg_random_vertex *vertices;

    int32_t *queue; /* the backlog's vertices lie in it */
    csg_backlog backlog;
    uint32_t first_mark, next_mark;
    int32_t site; /* of the present avalanche, or -1 */

    int64_t in_play; /* the chips that have not reached a sink */

    /* An avalanche goes over to flights once `in_play` is at most `most_flying`, and its size has
     * reached `size_before_flights`. The first is -1 if it never may. The second starts as 0; a
     * caller raises it to keep the order of the steps, and so a seed's result, in small avalanches.
     */
    int64_t most_flying;
    int64_t size_before_flights;

    /* Both start as INT64_MAX. Lower them on a graph without sinks, where chips may never rest. */
    int64_t capacity; /* no stable pile has more chips */
    int64_t patience; /* roughly the moves after which a call stops between two steps */
} csg_random_pile;

/* The pile borrows `heights` as its `chips`, and overwrites them, also if this fails. They are not
 * negative, and have one more entry, a 0, for the outside. If `backlog` is NULL, all particles are
 * active. Otherwise it and the heights are those of an earlier pile, and are trusted as the graph
 * is. Call csg_random_pile_free afterwards, even after a failure. */
csg_status csg_random_pile_init(csg_random_pile *pile, const csg_leaky_graph *board,
                                csg_random_rule rule, csg_bits bits, int64_t *heights,
                                const csg_backlog *backlog, csg_job *job);

void csg_random_pile_free(csg_random_pile *pile);

/* A sink has what it had and what it got. Chips on their way count where they come from. */
void csg_random_pile_heights(const csg_random_pile *pile, int64_t *heights);

/* Drop a chip on `site`, which is no sink, and stabilize. The pile must be stable before. If `site`
 * is -1, only stabilize, which also finishes an avalanche that was cancelled. Activated walk counts
 * jumps as topplings. The duration is correct only for a drop `in_steps`, which must have a site.
 *
 * CSG_ERR_ENDLESS, with no change, if the chips would be more than the capacity. CSG_ERR_OVERFLOW,
 * with the avalanche's `is_out_of_patience`, if the patience runs out. */
csg_status csg_random_pile_drop(csg_random_pile *pile, int32_t site, bool in_steps,
                                csg_avalanche *avalanche, csg_job *job);

/* Go on with an avalanche that has just run out of patience, with the same arguments. */
csg_status csg_random_pile_continue(csg_random_pile *pile, bool in_steps, csg_avalanche *avalanche,
                                    csg_job *job);

/* Take up to `most_steps` parallel steps. `taken` gets their number. `unstable` has room for
 * `most_steps` entries, and gets the number of unstable vertices before each. Flights, or a step
 * that a cancel has left half done, are finished first and not counted. */
csg_status csg_random_pile_step(csg_random_pile *pile, int64_t most_steps, int64_t *unstable,
                                int64_t *taken, csg_job *job);

#endif
