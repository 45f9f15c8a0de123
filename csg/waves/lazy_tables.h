/* Tables whose entries are worked out one at a time, when they are first asked for.
 *
 * They serve the top of the tree, and cells that have too many triggers to fill in all of them:
 * those with over four corners, or over three on the plain path.
 *
 * An entry is known only if the entries of the children that it rests on are. So once a wave's
 * first entry is known, the wave can read all that it needs without asking. */
#ifndef CSG_LAZY_TABLES_H
#define CSG_LAZY_TABLES_H

#include "records.h"

/* Work out an entry of a lazy table, known or not. */
void csg_work_out_entry(const csg_tier *tier, int32_t cell, unsigned trigger);

/* The cell has changed. The entry of the empty trigger stays: if the cell is settled, it is
 * quiet. */
static inline void csg_forget_table(const csg_tier *tier, int32_t cell)
{
    const int slots = csg_slots(tier->format);
    uint8_t *flags = csg_record(tier, cell) + csg_flag_column(tier->format) * slots;
    memset(flags + 1, 0, (size_t)slots - 1);
    if (tier->to_grounded != 0 && *csg_state(tier, cell) & CSG_HAS_SINK) {
        memset(flags + tier->to_grounded, 0, (size_t)slots);
    }
}

#endif
