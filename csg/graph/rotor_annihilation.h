/* Annihilation that may stop early. */
#ifndef CSG_ROTOR_ANNIHILATION_H
#define CSG_ROTOR_ANNIHILATION_H

#include "csg/graph.h"

/* Fail unless each entry of a guessed odometer is in range. Make it 0 where no firing can be. */
csg_status csg_check_guess(const csg_graph *stacks, const uint8_t *sink, int64_t *odometer,
                           csg_job *job);

/* Send chips as if each vertex had fired odometer[v] times. Only the final heights have to fit. */
csg_status csg_fire_guess(const csg_graph *stacks, const uint8_t *sink, int64_t *heights,
                          int64_t *odometer, csg_job *job);

/* As csg_rotor_annihilate for chips that are known to fit, but take the chips' steps from `steps`,
 * and succeed as soon as that is negative. Then `heights` is what `odometer` leads to, with hills
 * and holes left in it. */
csg_status csg_rotor_annihilate_briefly(const csg_graph *stacks, const uint8_t *sink,
                                        const int32_t *order, int64_t *steps, int64_t *heights,
                                        int64_t *odometer, csg_job *job);

#endif
