/* IDLA on the carpet. */
#ifndef CSG_CARPET_WALKS_H
#define CSG_CARPET_WALKS_H

#include "carpet_windows.h"
#include "csg/idla.h"

/* A shortcut has to be solved for, so it is taken up only once the walkers have made enough moves
 * to repay that. Any values keep the law, but other values use the random bits differently. */
typedef struct {
    int64_t level[CSG_WINDOW_LEVELS]; /* the moves before each level of windows is used */
    int64_t first_generation;         /* and before any walker starts at its first exit */
    int64_t generation;               /* those of a generation, for each place of its box */
} csg_carpet_prices;

csg_carpet_prices csg_usual_carpet_prices(void);

/* As csg_lattice_idla, but the first walker that reaches the rim escapes. On a larger piece it
 * would have opened shortcuts, so from then on the two runs could differ. The job's `visits` count
 * the moves. */
csg_status csg_carpet_idla(const csg_lattice *carpet, const csg_sources *sources,
                           csg_carpet_prices prices, const csg_random *random, int32_t *arrival,
                           csg_job *job);

#endif
