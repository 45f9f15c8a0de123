/* The tiles of the corner sandpile, of one kind, level by level.
 *
 * A tile is the recurrent pile of G_k, with its top corner as the sink, in the class of some chips
 * at the origin. Tiles of one kind look alike on every level, so each is guessed from the two
 * before it, and then corrected by waves. */
#ifndef CSG_TILES_H
#define CSG_TILES_H

#include "../cells/potential.h"

typedef struct {
    int highest;       /* the level of the last tile to come */
    int known;         /* how many tiles the forecast rests on */
    double *last;      /* the heights of the latest of them */
    double *forecast;  /* the same, corrected so that refining them gives the next tile */
    csg_number *shift; /* work space */
    uint8_t *sink;     /* work space, of zeros */
} csg_tile_series;

/* Make room for tiles up to level `highest`. The series needs closing even after a failure. */
csg_status csg_open_tile_series(csg_tile_series *series, int highest);
void csg_close_tile_series(csg_tile_series *series);

/* Write the tile with so many chips into `heights`. Its level is one above that of the last. */
csg_status csg_next_tile(csg_tile_series *series, int level, int64_t chips, int64_t *heights,
                         csg_job *job);

#endif
