/* How a settled cell answers a wave, for any rule.
 *
 * A trigger is a set of corners that topple, with one more bit for all the sinks inside. A cell's
 * record has columns with one byte for each trigger: the chips that each corner gets, the flags,
 * and the set of inner vertices that topple. With up to four corners, byte shuffles fill all of it
 * at once. Otherwise each trigger is worked out when it is first asked for. */
#ifndef CSG_RESPONSES_H
#define CSG_RESPONSES_H

#include "stages.h"

enum {
    CSG_KNOWN = 1,
    CSG_TOUCHED = 2, /* some vertex inside gets a chip */
    CSG_CALM = 4,    /* all inside topples, and keeps its height */
    CSG_SINK_SLACK = -1
};

/* The cells of one stage, and room to work on one of them. The next tier has their children. */
typedef struct {
    const csg_stage *stage;
    int slots;         /* in a column */
    unsigned ground;   /* the trigger's bit for the sinks */
    bool has_shuffles; /* to fill a record with */
    uint8_t *records;
    size_t stride, slack_at; /* of a record, and where each node's degree - 1 - height is kept */
    int32_t *slack, *got;    /* by node: it topples if it gets more than its slack */
    int32_t *pending;        /* a stack of nodes */
    uint8_t *fired;          /* by node */
} csg_tier;

CSG_INLINE uint8_t *csg_record(const csg_tier *tier, int32_t number)
{
    return tier->records + (size_t)number * tier->stride;
}

CSG_INLINE int8_t *csg_slack(const csg_tier *tier, int32_t number)
{
    return (int8_t *)csg_record(tier, number) + tier->slack_at;
}

/* Find the tier's `fired` and `got` from its `slack`, and return the children's flags. */
unsigned csg_spread_wave(const csg_tier *tier, int32_t number, unsigned trigger);

void csg_learn_answer(const csg_tier *tier, int32_t number, unsigned trigger);

/* A trigger's byte in the first column. Those of the others follow in steps of `slots`. */
CSG_INLINE const uint8_t *csg_ask(const csg_tier *tier, int32_t number, unsigned trigger)
{
    const uint8_t *answer = csg_record(tier, number) + trigger;
    if (!(answer[tier->stage->corners * tier->slots] & CSG_KNOWN)) {
        csg_learn_answer(tier, number, trigger);
    }
    return answer;
}

/* Call this once a cell's heights or its children have changed. */
void csg_renew_record(const csg_tier *tier, int32_t number);

bool csg_can_shuffle(const csg_stage *stage);

#endif
