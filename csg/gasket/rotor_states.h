/* The rotors of a cell of the gasket in one word, and how a wave moves them.
 *
 * In rotor-router aggregation a vertex keeps one chip, and sends the others along its edges in a
 * fixed cyclic order. Sending one chip is a firing, and one along each edge is a turn.
 *
 * Give a few more chips to a cell whose vertices hold one each, and every vertex passes on what it
 * gets. That is a wave, as long as none makes more than one turn. A corner has two edges into the
 * cell, so it sends 0, 1 or 2 chips. Those three numbers are the wave's trigger: its digits in base
 * 3, with corner 0 the lowest.
 *
 * The same tables serve to take firings back. Whole turns everywhere move no chip. So a wave
 * backwards is an ordinary wave, after which every vertex takes a whole turn back. Now WHOLE_TURN
 * is the trigger that changes nothing, and what travels is the shortfall from it: a vertex that
 * gets only 3 chips passes on 3, and so has lost one firing.
 *
 * A vertex is idle if the guess at its odometer is 0, as it is at sinks, and else busy. Waves keep
 * it so. It swallows what it gets, and sends nothing forwards, and a whole turn backwards.
 *
 * Cells are named as in cell_tree.h. Midpoint m lies opposite corner m, in two children:
 *
 *     its first child,  m + 1, of which it is corner m + 2          (all modulo 3)
 *     its second child, m + 2, of which it is corner m + 1
 *
 * A cell needs to know only into which of the two each next chip goes. That is the midpoint's
 * route. Where the chip goes from there is the child's business, down to the units: the cells of
 * level 0, in which a corner serves its two neighbours alternately. */
#ifndef CSG_ROTOR_STATES_H
#define CSG_ROTOR_STATES_H

#include "../base/jobs.h"

enum {
    TRIGGERS = 27,
    NO_CHIPS = 0,   /* the trigger in which no corner sends a chip */
    WHOLE_TURN = 26 /* and that in which each sends 2 */
};

static inline int first_child_of(int m)
{
    return (m + 1) % 3;
}

static inline int second_child_of(int m)
{
    return (m + 2) % 3;
}

/* What one chip from corner c adds to a trigger. */
static inline int corner_weight(int c)
{
    return c == 0 ? 1 : c == 1 ? 3 : 9;
}

static inline int chips_from(int trigger, int c)
{
    return trigger / corner_weight(c) % 3;
}

/* Routes. In a pattern, bit s is set if the midpoint's chip number s from now, counting from 0,
 * goes into the first child. Two of its four bits are set, so there are six patterns, and a busy
 * midpoint's route is the index of its pattern. Two more routes are for an idle midpoint. */
enum { BUSY_ROUTES = 6, IDLE_BACKWARDS = 6, IDLE_FORWARDS = 7, ROUTES = 8 };

static inline unsigned pattern_of_route(int route)
{
    static const uint8_t patterns[BUSY_ROUTES] = {0x3, 0x5, 0x6, 0x9, 0xa, 0xc};
    CSG_ASSERT(route < BUSY_ROUTES);
    return patterns[route];
}

static inline int route_of_pattern(unsigned pattern)
{
    static const uint8_t routes[16] = {[0x3] = 0, [0x5] = 1, [0x6] = 2,
                                       [0x9] = 3, [0xa] = 4, [0xc] = 5};
    CSG_ASSERT(pattern < 16 && pattern_of_route(routes[pattern]) == pattern);
    return routes[pattern];
}

/* The state of a cell of level 1 or more. Each route and each unit has three bits.
 *
 *     bit   19         18         17 ... 9         8 ... 0
 *           HAS_BUSY   HAS_IDLE   units 2, 1, 0    routes 2, 1, 0
 *
 * The flags tell of the cell's whole interior. At level 1 the children are units, and a unit's bit
 * c is set if its corner c serves corner c + 1 next. Higher up, waves flip those bits too, but
 * nothing reads them. An idle midpoint's route is stored as IDLE_BACKWARDS. */
typedef uint32_t rotor_state;

enum { FIRST_UNIT_BIT = 9, HAS_IDLE = 1 << 18, HAS_BUSY = 1 << 19 };

/* A state modulo this is its routes and units, without the flags. */
enum { ROTOR_SETTINGS = 1 << 18 };

static inline int route_in(rotor_state state, int m)
{
    return state >> 3 * m & 7;
}

static inline int unit_in(rotor_state state, int c)
{
    return state >> (FIRST_UNIT_BIT + 3 * c) & 7;
}

/* The state as a wave sees it. Forwards, each route 110 in binary becomes 111. */
static inline rotor_state state_for(rotor_state state, bool forwards)
{
    const rotor_state lowest_bits = 1 | 1 << 3 | 1 << 6;
    return state | (state >> 1 & state >> 2 & (forwards ? lowest_bits : 0));
}

/* How many chips a midpoint sends in all, if it has so many to pass on. */
static inline int chips_sent(int route, int passed)
{
    return route == IDLE_BACKWARDS ? 4 : route == IDLE_FORWARDS ? 0 : passed;
}

/* How many of those go into its first child. */
static inline int chips_into_first(int route, int passed)
{
    if (route >= BUSY_ROUTES) {
        return chips_sent(route, passed) / 2;
    }
    return csg_bit_count(pattern_of_route(route) & ((1u << passed) - 1));
}

/* Its route afterwards. */
static inline int route_after(int route, int passed)
{
    if (route >= BUSY_ROUTES) {
        return route;
    }
    const unsigned pattern = pattern_of_route(route);
    return route_of_pattern((pattern | pattern << 4) >> passed & 15);
}

/* What some chips do in a cell: the triggers that they give its children, and the bits of its state
 * that they flip. The corners and each midpoint have bits and digits of their own in it, so the
 * effect of a wave is the plain sum of their four effects.
 *
 *     byte   6         5         4         3 ... 0
 *            child 2   child 1   child 0   flips */
typedef uint64_t rotor_effect;

static inline int trigger_of_child(rotor_effect effect, int c)
{
    const int trigger = (uint8_t)(effect >> (32 + 8 * c));
    CSG_ASSERT(trigger < TRIGGERS);
    return trigger;
}

static inline rotor_state flips_of(rotor_effect effect)
{
    return (rotor_state)effect;
}

/* So many chips enter child c at its corner d. If that is a unit, an odd number flips its bit. */
static inline rotor_effect effect_of_entering(int c, int d, int chips)
{
    CSG_ASSERT(0 <= chips && chips <= 2);
    return (rotor_effect)(chips * corner_weight(d)) << (32 + 8 * c) |
           (rotor_effect)(chips % 2) << (FIRST_UNIT_BIT + 3 * c + d);
}

static inline rotor_effect effect_of_corners(int trigger)
{
    rotor_effect effect = 0;
    for (int c = 0; c < 3; c++) {
        effect += effect_of_entering(c, c, chips_from(trigger, c));
    }
    return effect;
}

static inline rotor_effect effect_of_midpoint(int m, int route, int passed)
{
    const int first = first_child_of(m), second = second_child_of(m);
    const int into_first = chips_into_first(route, passed);
    return effect_of_entering(first, second, into_first) +
           effect_of_entering(second, first, chips_sent(route, passed) - into_first) +
           ((rotor_effect)(route ^ route_after(route, passed)) << 3 * m);
}

#endif
