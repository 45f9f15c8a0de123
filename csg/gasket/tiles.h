/* The tiles from which corner_tiles.c builds the sandpile of a single source at the corner.
 *
 * A tile is the recurrent pile on the gasket of some level k, with its top corner as the sink, in
 * the class of some chips at the origin. Tiles are of one kind if one formula in k gives their
 * chips, such as 3^k - 1. They then look alike on every level, and a series finds them in turn. */
#ifndef CSG_TILES_H
#define CSG_TILES_H

#include "../steps/potential.h"

typedef struct {
    int highest;       /* the level of the last tile to come */
    int latest;        /* the level of the tile that the next two arrays tell of, or 0 for none */
    double *last;      /* its heights */
    double *forecast;  /* the same, corrected so that refining them comes near the next tile */
    csg_number *shift; /* work space */
    uint8_t *sink;     /* work space, of zeros */
} csg_tile_series;

/* Make room for tiles up to level `highest`. The series needs closing even after a failure. */
csg_status csg_open_tile_series(csg_tile_series *series, int highest);
void csg_close_tile_series(csg_tile_series *series);

/* Write the tile with so many chips into `heights`, one entry a vertex, with 0 at the sink. The
 * first tile may have any level, and each further one has the next. After a failure, only close the
 * series. */
csg_status csg_next_tile(csg_tile_series *series, int level, int64_t chips, int64_t *heights,
                         csg_job *job);

#endif
