/* Looking over the start of a sandpile in one cell, to tell whether it is alike all over.
 *
 * A flaw is a vertex whose height differs from a constant that most of the cell has. */
#ifndef CSG_SURVEY_H
#define CSG_SURVEY_H

#include "piece.h"

/* Of a cell's interior. A sink counts as if it had the height of the vertex before it. */
typedef struct {
    double chips;
    bool is_constant;
    /* Its flaws are so sparse that a pattern takes them up where they are. */
    bool is_nearly_constant;
    /* It has no heap, no few flaws, and no parts that differ by more than chance. */
    bool is_alike_all_over;
} csg_survey;

/* A whole number that is typical of the heights in a cell's interior, even if that has a heap. */
double csg_usual_height(const csg_piece *piece, const int64_t *heights, const csg_cell *cell);

/* The cell is of level 2 or more. The result means nothing if the job is cancelled. */
csg_survey csg_survey_cell(const csg_piece *piece, const int64_t *heights, const csg_cell *cell,
                           csg_job *job);

#endif
