/* What the wave tree keeps for each cell: its heights, and a table of its answers to waves.
 *
 * Suppose that the interior of a cell is stable, and that some of its corners topple once. That set
 * of corners is a trigger. Each vertex inside then topples at most once, and that is a wave. The
 * cell's table says what the wave does, for every trigger.
 *
 * A table is some columns, each with one byte for each trigger. A trigger's bytes are its entry.
 * Here is the record of a cell of the gasket, whose 3 corners make 8 triggers:
 *
 *     | answer: 8 bytes | fired: 8 bytes | slack: 3 bytes | state |
 *
 *     bit       7      6      5  4        3  2        1  0
 *     answer  quiet  calm   corner 2    corner 1    corner 0     the chips that each corner gets
 *     fired                    bit k is set if inner vertex k topples
 *
 * With more corners or inner vertices, the bits run on into more columns. The flags are always the
 * top bits of the last column of the answer. If a corner could get over 3 chips, each has a byte.
 *
 * In the burning test the sinks topple too. A trigger that includes them is grounded. A cell with a
 * sink inside has a second table for those triggers, in a second array of records. */
#ifndef CSG_RECORDS_H
#define CSG_RECORDS_H

#include "../cells/wiring.h"

/* In a trigger, bit b is corner b. This bit is set only if the cell has a sink inside. */
enum { CSG_GROUNDED = 1 << CSG_MAX_CORNERS };

/* The flags of an entry. A wave need not enter a cell that is quiet or calm. */
enum {
    CSG_QUIET = 0x80, /* no vertex inside topples or gets a chip */
    CSG_CALM = 0x40,  /* every vertex inside topples, and gets as many chips back */
    CSG_KNOWN = 0x20  /* only in a lazy table, which has a byte a corner: the entry is worked out */
};

/* The bits of a cell's state. */
enum {
    CSG_HAS_SINK = 1, /* somewhere in its interior */
    CSG_SETTLED = 2   /* the record is in use, and its slack tells the true heights */
};

/* A vertex's slack is the most chips that it can get without toppling: degree - 1 - height. While a
 * cell is being settled, the slack is cut off at these ends. No wave can tell the difference. */
enum { CSG_LEAST_SLACK = -1, CSG_MOST_SLACK = 126, CSG_SINK_SLACK = 127 };

/* The layout of the answer. */
typedef struct {
    int corners;
    int bits; /* for the chips of each corner: 2 or 8 */
} csg_format;

/* The length of a column. */
CSG_INLINE int csg_slots(csg_format format)
{
    return format.corners <= 3 ? 8 : 1 << format.corners;
}

CSG_INLINE int csg_flag_column(csg_format format)
{
    return format.corners * format.bits / 8;
}

/* The column with the bit of inner vertex k. */
CSG_INLINE int csg_fired_column(csg_format format, int k)
{
    return csg_flag_column(format) + 1 + k / 8;
}

/* Where the slack starts in the record of a cell with so many inner vertices. */
CSG_INLINE int csg_slack_offset(csg_format format, int inner)
{
    return csg_fired_column(format, inner + 7) * csg_slots(format);
}

CSG_INLINE size_t csg_record_size(csg_format format, const csg_wiring *wiring)
{
    int inner = wiring->nodes - wiring->corners;
    return (size_t)(csg_slack_offset(format, inner) + inner + 1);
}

/* These read an entry, which is given by its byte in the first column. */

CSG_INLINE int csg_chips_for(csg_format format, const uint8_t *entry, int b)
{
    int bit = b * format.bits;
    return entry[(unsigned)bit / 8 * csg_slots(format)] >> (bit & 7) & ((1 << format.bits) - 1);
}

CSG_INLINE unsigned csg_flags(csg_format format, const uint8_t *entry)
{
    return entry[csg_flag_column(format) * csg_slots(format)];
}

CSG_INLINE int csg_has_fired(csg_format format, const uint8_t *entry, int k)
{
    return entry[csg_fired_column(format, k) * csg_slots(format)] >> (k & 7) & 1;
}

/* Only a pile that is given single chips keeps these notes on a tier's cells. A note is a row of
 * bits, its marks, and then some bytes:
 *
 *     | visited | each inner vertex | each child |   | the slack before the avalanche |
 *
 * A mark is set if the present avalanche has come to the cell, has toppled that vertex, or has
 * toppled all the interior of that child at once. Between avalanches no mark is set. */
typedef struct {
    uint8_t *notes;         /* or NULL */
    int32_t child_interior; /* its vertices */
    int32_t site_cell;      /* the cell with the chip's vertex inside, or -1 */
    int site_mark;          /* the mark in that cell which covers that vertex */
} csg_tally;

CSG_INLINE int csg_mark_count(const csg_wiring *wiring)
{
    return 1 + wiring->nodes - wiring->corners + wiring->children;
}

CSG_INLINE int csg_mark_bytes(const csg_wiring *wiring)
{
    return (csg_mark_count(wiring) + 7) / 8;
}

CSG_INLINE size_t csg_note_size(const csg_wiring *wiring)
{
    return (size_t)(csg_mark_bytes(wiring) + wiring->nodes - wiring->corners);
}

typedef struct csg_kernel csg_kernel;

/* How a tier's tables are filled. */
typedef enum {
    CSG_BY_SHUFFLES, /* all entries of several cells at once: fill_tables.h */
    CSG_BY_WORDS,    /* all entries of one cell, without vector instructions: fill_words.h */
    CSG_LAZILY,      /* an entry when it is asked for, and not before: lazy_tables.h */
    CSG_FILLINGS
} csg_filling;

/* A tier is the cells of one level, numbered by their addresses: the children of cell n are the
 * cells from n * children on. Tiers lie in an array, and the next one has the children. */
typedef struct {
    const csg_wiring *wiring;
    const csg_kernel *kernel;
    csg_format format;
    csg_filling filling;
    bool is_lazy;     /* short for that filling */
    int level;        /* of the cells in the piece */
    int32_t count;    /* of the cells */
    uint8_t *records; /* they start as zeros */
    size_t record_size;
    size_t to_grounded; /* from a cell's table to its grounded one; 0 if there are none */
    csg_tally tally;
} csg_tier;

CSG_INLINE uint8_t *csg_note(const csg_tier *tier, int32_t cell)
{
    return tier->tally.notes + (size_t)cell * csg_note_size(tier->wiring);
}

CSG_INLINE uint8_t *csg_record(const csg_tier *tier, int32_t cell)
{
    return tier->records + (size_t)cell * tier->record_size;
}

CSG_INLINE uint8_t *csg_state(const csg_tier *tier, int32_t cell)
{
    return csg_record(tier, cell) + tier->record_size - 1;
}

CSG_INLINE int8_t *csg_slack(const csg_tier *tier, int32_t cell)
{
    int inner = tier->wiring->nodes - tier->wiring->corners;
    return (int8_t *)csg_record(tier, cell) + csg_slack_offset(tier->format, inner);
}

CSG_INLINE uint8_t *csg_entry(const csg_tier *tier, int32_t cell, unsigned trigger)
{
    uint8_t *entry = csg_record(tier, cell) + trigger;
    return trigger & CSG_GROUNDED ? entry + tier->to_grounded - CSG_GROUNDED : entry;
}

/* What toppling the sinks adds to a trigger of this cell. */
CSG_INLINE unsigned csg_ground_of(const csg_tier *tier, int32_t cell)
{
    return *csg_state(tier, cell) & CSG_HAS_SINK ? CSG_GROUNDED : 0;
}

CSG_INLINE int8_t csg_slack_for(int degree, int64_t height)
{
    int64_t slack = degree - 1 - height;
    slack = slack < CSG_LEAST_SLACK ? CSG_LEAST_SLACK : slack;
    return (int8_t)(slack > CSG_MOST_SLACK ? CSG_MOST_SLACK : slack);
}

#endif
