/* Popping the few cycles that walks have made since waves left none.
 *
 * csg_rotor_pop_cycles looks at every vertex. But a new cycle passes through a vertex whose last
 * exit has changed, so it is enough to note the exits beforehand, and to start from those. */
#ifndef CSG_ROTOR_CYCLES_H
#define CSG_ROTOR_CYCLES_H

#include "csg/graph.h"

/* Note the last exits on a gasket, in one byte a vertex. They form no cycle, except through the
 * far corners, which waves leave alone. */
void csg_note_exits(const csg_graph *stacks, const int64_t *odometer, uint8_t *notes);

/* As csg_rotor_pop_cycles. The `notes` are used up. `pending` is work space for every vertex. */
csg_status csg_pop_new_cycles(const csg_graph *stacks, uint8_t *notes, int32_t *pending,
                              int64_t *odometer, csg_job *job);

#endif
