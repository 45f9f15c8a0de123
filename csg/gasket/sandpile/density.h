/* Guesses at the final heights of a sandpile. A guess affects the time, never the result. */
#ifndef CSG_DENSITY_H
#define CSG_DENSITY_H

#include "../laplacian.h"

/* Near the mean height of most recurrent configurations, which lies between 2 and 8/3. */
#define CSG_TYPICAL_HEIGHT 2.2

/* Replace measured heights by local means, over cells as large as the noise allows. */
csg_status csg_smooth_density(const csg_board *board, csg_number *heights, csg_job *job);

/* Guess that `gasket` will look like `coarse`, which lies on the next coarser gasket. */
csg_status csg_refine_density(csg_gasket gasket, const int64_t *coarse, csg_number *expected,
                              csg_job *job);

#endif
