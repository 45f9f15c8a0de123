/* A piece of a lattice as a table of sites, in row-major order. No site on its margin is open. */
#ifndef CSG_SHEET_H
#define CSG_SHEET_H

#include "csg/idla.h"

typedef enum { CSG_ABSENT_SITE, CSG_OPEN_SITE, CSG_SINK_SITE } csg_site;

/* Each site is joined to the present ones beside it in its row and column. If the sheet is
 * `triangular`, the steps (1, -1) and (-1, 1) count too. */
typedef struct {
    int32_t rows, columns;
    bool triangular;
    const uint8_t *sites;
} csg_sheet;

/* The offsets of a site's neighbours, and their number. */
static inline int csg_sheet_steps(const csg_sheet *sheet, int32_t steps[6])
{
    steps[0] = 1, steps[2] = sheet->columns, steps[4] = sheet->columns - 1;
    steps[1] = -steps[0], steps[3] = -steps[2], steps[5] = -steps[4];
    return sheet->triangular ? 6 : 4;
}

/* Improve `potential` until its Laplacian is within `tolerance` of `load` at each open site, or as
 * near as rounding allows. It ends as 0 elsewhere. Each open site must reach a sink. */
csg_status csg_sheet_poisson(const csg_sheet *sheet, const double *load, double tolerance,
                             double *potential, csg_job *job);

/* As csg_idla_direct without the odometer. The sinks are the rim. `origin` is a row and a column,
 * which a larger piece of the same lattice must give for the same vertex. If `honeycomb`, the sites
 * whose row less column, from there, is 2 modulo 3 are absent. */
csg_status csg_sheet_idla(const csg_sheet *sheet, const int32_t origin[2], bool honeycomb,
                          const csg_sources *sources, const csg_random *random, int32_t *arrival,
                          csg_job *job);

#endif
