/* A pile that is kept between drops, on a piece of the square lattice. 64 places topple at once. */
#ifndef CSG_SQUARE_PILE_H
#define CSG_SQUARE_PILE_H

#include "../graph/breadth_first.h"
#include "lattice_pile.h"

/* A number modulo 4 for each place of a block: `ones` has its low bit, and `twos` its high bit. */
typedef struct {
    uint64_t ones, twos;
} csg_block_numbers;

/* 8 by 8 places. In each word, bit 8 * row + column belongs to the place at (row, column). */
typedef struct {
    uint64_t toppling; /* the places of the present wave */
    uint64_t open;     /* the places that can topple */
    uint64_t sinks;

    /* These two mean something only at open places. */
    csg_block_numbers degree; /* the neighbours that are open or sinks */
    csg_block_numbers spare;  /* degree - 1 - height: the chips that it can get and stay stable */

    /* These serve one drop. The flags and the set `toppled` are clear between drops. */
    uint64_t toppled;              /* the places that have toppled so far */
    csg_block_numbers spare_start; /* `spare` before the drop, if the block is changed */
    bool is_queued;                /* whether it is in the pile's `queue`, */
    bool is_reached;               /* in `reached`, */
    bool is_changed;               /* and in `changed` */
} csg_block;

/* How often each place of a block has toppled in a traced drop. Word k has bit k of those numbers.
 * None is above the number of waves, nor that above the number of places. */
typedef struct {
    uint64_t bits[32];
} csg_block_counts;

/* Indices of blocks, with room for one more than there are blocks, since an index is written
 * before it is known to be wanted. */
typedef struct {
    int32_t *items;
    int32_t length;
} csg_block_list;

typedef struct {
    int32_t width;          /* of the table, in places */
    int32_t stride;         /* from a block to the one below it */
    csg_block *blocks;      /* row by row, with a margin of empty blocks */
    csg_queue queue;        /* the blocks into which the present wave may spread further */
    csg_block_list reached; /* those that topple or get chips in the present wave */
    csg_block_list changed; /* the same for the whole drop so far */

    int32_t block_count;
    csg_block_counts *counts; /* by block; all 0 between drops, and NULL until one is traced */
} csg_square_pile;

/* As csg_lattice_pile_init, for a table with rows of `width` places, in which a place's neighbours
 * are the four beside it. The lattice's offsets are not read. No height may be negative, and no
 * place on the table's border may be open. */
csg_status csg_square_pile_init(csg_square_pile *pile, const csg_places *lattice, int32_t width,
                                const int16_t *heights, csg_job *job);

void csg_square_pile_free(csg_square_pile *pile);

/* The height at a place, or 0 if that is not open. */
int64_t csg_square_pile_height(const csg_square_pile *pile, int32_t place);

/* Drop a chip on an open place, and add to the counts of `avalanche`, but for its duration. After a
 * cancel the pile is as it was before, and the counts mean nothing. */
csg_status csg_square_pile_drop(csg_square_pile *pile, int32_t place, csg_avalanche *avalanche,
                                csg_job *job);

#endif
