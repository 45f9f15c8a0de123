/* How a stable cell answers a wave.
 *
 * If some corners of a stable cell topple once, each interior vertex topples at most once. The
 * sinks inside the cell count as a fourth corner, the ground, which topples in the burning test.
 * So a trigger is one of 16 sets, and a cell's answers to them all fit half a vector register. */
#ifndef CSG_WAVE_TABLES_H
#define CSG_WAVE_TABLES_H

#include "../../base/jobs.h"

enum {
    CSG_CORNERS = 7, /* in a trigger, bit c is corner c */
    CSG_GROUND = 8,
    CSG_EVERYTHING = CSG_CORNERS | CSG_GROUND,
    /* An answer has two bits of chips for each corner, and then these. */
    CSG_WHOLE = 64,   /* all the interior topples */
    CSG_CHANGES = 128 /* an interior height may change */
};

/* A cell's three stable heights, one a byte, with CSG_SINK for a sink. */
typedef uint32_t csg_heights;
enum { CSG_SINK = 0x80, CSG_ALL_SINKS = 0x808080 };

static inline csg_heights csg_pack_heights(const int64_t heights[3], unsigned sinks)
{
    csg_heights stored = 0;
    for (int c = 0; c < 3; c++) {
        stored |= (sinks >> c & 1 ? CSG_SINK : (csg_heights)heights[c]) << 8 * c;
    }
    return stored;
}

/* Returns the set of midpoints that are sinks. Their heights read as 0. */
static inline unsigned csg_unpack_heights(csg_heights stored, int64_t heights[3])
{
    unsigned sinks = 0;
    for (int c = 0; c < 3; c++) {
        heights[c] = stored >> 8 * c & 3;
        sinks |= (stored >> (8 * c + 7) & 1) << c;
    }
    return sinks;
}

typedef struct {
    uint8_t answer[16];
    uint8_t fired[16]; /* the set of midpoints that topple */
} csg_response;

static inline int csg_chips_to(uint8_t answer, int c)
{
    return answer >> 2 * c & 3;
}

/* The triggers of the children, one a byte, when these corners and midpoints topple. */
static inline uint32_t csg_child_triggers(unsigned trigger, unsigned fired)
{
    static const uint32_t by_midpoints[8] = {0x000000, 0x020400, 0x010004, 0x030404,
                                             0x000102, 0x020502, 0x010106, 0x030506};
    return (trigger * 0x010101u & 0x0c0a09u) | by_midpoints[fired];
}

/* What a cell's corners and midpoints receive in one wave. */
typedef struct {
    int corner[3], midpoint[3];
    int flags; /* CSG_WHOLE if every child has it, and CSG_CHANGES if any has */
} csg_receipts;

CSG_INLINE csg_receipts csg_receive(const uint8_t *const answers[3], unsigned trigger,
                                    unsigned fired)
{
    uint32_t triggers = csg_child_triggers(trigger, fired);
    uint8_t a = answers[0][triggers & 15], b = answers[1][triggers >> 8 & 15];
    uint8_t c = answers[2][triggers >> 16];
    return (csg_receipts){{csg_chips_to(a, 0), csg_chips_to(b, 1), csg_chips_to(c, 2)},
                          {csg_chips_to(b, 2) + csg_chips_to(c, 1),
                           csg_chips_to(a, 2) + csg_chips_to(c, 0),
                           csg_chips_to(a, 1) + csg_chips_to(b, 0)},
                          (a & b & c & CSG_WHOLE) | ((a | b | c) & CSG_CHANGES)};
}

/* The midpoints that topple, once each, when `trigger` does. `sinks` is a set of midpoints. */
CSG_INLINE unsigned csg_find_fired(const uint8_t *const answers[3], const int64_t heights[3],
                                   unsigned sinks, unsigned trigger, csg_receipts *receipts)
{
    for (unsigned fired = trigger & CSG_GROUND ? sinks : 0;;) {
        *receipts = csg_receive(answers, trigger, fired);
        unsigned unstable = 0;
        for (int c = 0; c < 3; c++) {
            unstable |= (unsigned)(heights[c] + receipts->midpoint[c] >= 4) << c;
        }
        if ((unstable & ~sinks & ~fired) == 0) {
            return fired;
        }
        fired |= unstable & ~sinks;
    }
}

/* A cell's response, and what decides it: its children's answers and its midpoints' heights. */
typedef struct {
    csg_response *response;
    const uint8_t *answers[3];
    csg_heights heights;
} csg_question;

/* Compute the responses of two cells, which cost as much as one. They may be the same cell, but
 * neither may be the other's child. */
typedef void csg_responder(const csg_question *first, const csg_question *second);

/* A level-1 cell, or leaf, is a state number: its heights in base 5, with 4 for a sink. */
enum { CSG_LEAF_STATES = 125, CSG_LEAF_CLASSES = 50 };

/* What never changes during a job. */
typedef struct {
    csg_responder *respond;
    uint8_t unit[16];                /* the answers of a level-0 cell */
    csg_heights to_midpoints[3][64]; /* by child and answer, what the parent's midpoints get */
    struct {
        csg_response response;
        uint8_t next[16]; /* the state after each trigger */
        csg_heights heights;
    } leaf[CSG_LEAF_STATES];
    uint8_t recurrent_leaf[CSG_LEAF_CLASSES]; /* by csg_leaf_class */
} csg_rules;

void csg_rules_init(csg_rules *rules, bool plain);

static inline uint8_t csg_leaf_state(const int64_t heights[3], unsigned sinks)
{
    int64_t state = 0;
    for (int c = 2; c >= 0; c--) {
        state = 5 * state + (sinks >> c & 1 ? 4 : heights[c]);
    }
    return (uint8_t)state;
}

/* The class, in the group Z/2 x Z/5 x Z/5, of a leaf without sinks inside. */
static inline int csg_leaf_class(const int64_t heights[3])
{
    const uint64_t lift = 5 * (uint64_t)CSG_MAX_COUNT; /* keeps the remainders positive */
    uint64_t a = (uint64_t)heights[0], b = (uint64_t)heights[1], c = (uint64_t)heights[2];
    return (int)(((a ^ b ^ c) & 1) * 25 + (lift + a - b) % 5 * 5 + (lift + a - c) % 5);
}

#endif
