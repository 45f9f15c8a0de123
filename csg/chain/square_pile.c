/* Avalanches on the square lattice, a block of 8 by 8 places at a time.
 *
 * A place is an entry of the lattice's table: an open vertex, a sink or a hole (lattice_pile.h).
 * The "site" is the one place that got the chip.
 *
 * A wave topples the site once, and then every other place that becomes unstable. No place topples
 * twice in it (Ivashkevich, Ktitarev and Priezzhev, "Waves of topplings in an Abelian sandpile",
 * Physica A 209, 1994). So a wave is a set, namely the least one that holds the site, and every
 * place with more neighbours in the set than it has chips to spare. Within a block, a set is one
 * word. Four shifts give the places that have a neighbour in it on each side, and a few logical
 * operations compare their number with `spare`. That is repeated until the set stops growing. A
 * block is queued whenever the set grows at its border.
 *
 * Only when the wave is complete do the chips move: each place's `spare` falls by its neighbours in
 * the set, and rises by its degree if it is in the set itself. Every open place but the site is
 * then stable, with 0 to 3 chips to spare. So it is enough to compute modulo 4, in two words. The
 * usual degree, 4, is then 0.
 *
 * A duration counts parallel steps, in which all unstable places topple at once. There are none
 * here: a step topples only one or two places of a block, and lattice_pile.c is quicker at that. */
#include "square_pile.h"

enum { BLOCK_SIDE = 8 };

#define BLOCK_TOP UINT64_C(0x00000000000000ff)
#define BLOCK_BOTTOM UINT64_C(0xff00000000000000)
#define BLOCK_LEFT UINT64_C(0x0101010101010101)
#define BLOCK_RIGHT UINT64_C(0x8080808080808080)

/* Where a place is kept. */
typedef struct {
    int32_t block;
    uint64_t bit;
} block_address;

/* The places of a block whose neighbour on each side topples. */
typedef struct {
    uint64_t above, below, left, right;
} block_sides;

/* Arithmetic on all the places of a block at once */

static inline csg_block_numbers add_numbers(csg_block_numbers a, csg_block_numbers b)
{
    uint64_t carry = a.ones & b.ones;
    return (csg_block_numbers){a.ones ^ b.ones, a.twos ^ b.twos ^ carry};
}

static inline csg_block_numbers subtract_numbers(csg_block_numbers a, csg_block_numbers b)
{
    uint64_t borrow = ~a.ones & b.ones;
    return (csg_block_numbers){a.ones ^ b.ones, a.twos ^ b.twos ^ borrow};
}

static inline int number_at(csg_block_numbers numbers, uint64_t bit)
{
    return ((numbers.ones & bit) != 0) + 2 * ((numbers.twos & bit) != 0);
}

static inline csg_block_numbers only_number(int number, uint64_t bit)
{
    return (csg_block_numbers){number & 1 ? bit : 0, number & 2 ? bit : 0};
}

static inline int count_places(uint64_t set)
{
    const uint64_t sum_of_bytes = UINT64_C(0x0101010101010101); /* as a factor, in the top byte */
    set -= set >> 1 & UINT64_C(0x5555555555555555);
    set = (set & UINT64_C(0x3333333333333333)) + (set >> 2 & UINT64_C(0x3333333333333333));
    set = (set + (set >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f); /* each byte has its row's count */
    return (int)(set * sum_of_bytes >> 56);
}

/* The neighbours that topple in the four blocks around this one. A shift by 56 moves a row to the
 * opposite border, and one by 7 a column. */
static inline block_sides sides_from_outside(const csg_block *block, ptrdiff_t stride)
{
    return (block_sides){
        .above = block[-stride].toppling >> 56,
        .below = block[stride].toppling << 56,
        .left = (block[-1].toppling & BLOCK_RIGHT) >> 7,
        .right = (block[1].toppling & BLOCK_LEFT) << 7,
    };
}

/* The same together with a set within the block. */
static inline block_sides sides_with(block_sides outside, uint64_t set)
{
    return (block_sides){
        .above = outside.above | set << BLOCK_SIDE,
        .below = outside.below | set >> BLOCK_SIDE,
        .left = outside.left | (set & ~BLOCK_RIGHT) << 1,
        .right = outside.right | (set & ~BLOCK_LEFT) >> 1,
    };
}

/* The open places that get more chips from these sides than they can spare. */
static inline uint64_t overloaded(const csg_block *block, block_sides sides)
{
    uint64_t one_vertical = sides.above | sides.below; /* "one" means at least one */
    uint64_t two_vertical = sides.above & sides.below;
    uint64_t one_horizontal = sides.left | sides.right;
    uint64_t two_horizontal = sides.left & sides.right;

    uint64_t one = one_vertical | one_horizontal;
    uint64_t two = two_vertical | two_horizontal | (one_vertical & one_horizontal);
    uint64_t three = (two_vertical & one_horizontal) | (one_vertical & two_horizontal);
    uint64_t four = two_vertical & two_horizontal;

    uint64_t spare_0 = block->open & ~(block->spare.twos | block->spare.ones);
    uint64_t spare_at_most_1 = block->open & ~block->spare.twos;
    uint64_t spare_at_most_2 = block->open & ~(block->spare.twos & block->spare.ones);
    return (one & spare_0) | (two & spare_at_most_1) | (three & spare_at_most_2) |
           (four & block->open);
}

/* Building and reading */

static inline block_address address_of_place(const csg_square_pile *pile, int32_t place)
{
    uint32_t row = (uint32_t)place / (uint32_t)pile->width;
    uint32_t column = (uint32_t)place % (uint32_t)pile->width;
    return (block_address){
        .block = (int32_t)(row / BLOCK_SIDE + 1) * pile->stride + (int32_t)(column / BLOCK_SIDE),
        .bit = UINT64_C(1) << (row % BLOCK_SIDE * BLOCK_SIDE + column % BLOCK_SIDE),
    };
}

static csg_status load_square_place(csg_square_pile *pile, const csg_places *lattice, int32_t place,
                                    int height)
{
    block_address at = address_of_place(pile, place);
    csg_block *block = &pile->blocks[at.block];
    if (lattice->kinds[place] == CSG_PLACE_SINK) {
        block->sinks |= at.bit;
    }
    if (lattice->kinds[place] != CSG_PLACE_OPEN) {
        return CSG_OK;
    }
    int32_t width = pile->width;
    int32_t column = place % width;
    if (place < width || place >= lattice->size - width || column == 0 || column == width - 1) {
        return CSG_ERR_ARGUMENT;
    }
    const uint8_t *kind = &lattice->kinds[place];
    int degree = (kind[-width] != CSG_PLACE_HOLE) + (kind[width] != CSG_PLACE_HOLE) +
                 (kind[-1] != CSG_PLACE_HOLE) + (kind[1] != CSG_PLACE_HOLE);
    if (height < 0 || height >= degree) {
        return CSG_ERR_ARGUMENT;
    }
    block->open |= at.bit;
    block->degree = add_numbers(block->degree, only_number(degree, at.bit));
    block->spare = add_numbers(block->spare, only_number(degree - 1 - height, at.bit));
    return CSG_OK;
}

csg_status csg_square_pile_init(csg_square_pile *pile, const csg_places *lattice, int32_t width,
                                const int16_t *heights, csg_job *job)
{
    memset(pile, 0, sizeof *pile);
    if (width < 3 || lattice->size < 3 * (int64_t)width || lattice->size % width != 0) {
        return CSG_ERR_ARGUMENT;
    }
    /* The margin is a row of blocks at the top, one at the bottom, and a block between rows. */
    int32_t rows = (lattice->size / width + BLOCK_SIDE - 1) / BLOCK_SIDE + 2;
    pile->width = width;
    pile->stride = (width + BLOCK_SIDE - 1) / BLOCK_SIDE + 1;
    int32_t count = pile->block_count = rows * pile->stride;

    pile->blocks = csg_allocate(count, sizeof *pile->blocks);
    pile->reached.items = csg_allocate(count + 1, sizeof(int32_t));
    pile->changed.items = csg_allocate(count + 1, sizeof(int32_t));
    if (!csg_queue_init(&pile->queue, count) || pile->blocks == NULL ||
        pile->reached.items == NULL || pile->changed.items == NULL) {
        return CSG_ERR_MEMORY;
    }
    for (int32_t place = 0; place < lattice->size && csg_step(job, place); place++) {
        CSG_TRY(load_square_place(pile, lattice, place, heights[place]));
    }
    return csg_outcome(job);
}

void csg_square_pile_free(csg_square_pile *pile)
{
    free(pile->blocks);
    free(pile->queue.slots);
    free(pile->reached.items);
    free(pile->changed.items);
    free(pile->counts);
}

int64_t csg_square_pile_height(const csg_square_pile *pile, int32_t place)
{
    block_address at = address_of_place(pile, place);
    const csg_block *block = &pile->blocks[at.block];
    if ((block->open & at.bit) == 0) {
        return 0;
    }
    /* degree - 1 - spare, modulo 4 */
    return (number_at(block->degree, at.bit) + 3 - number_at(block->spare, at.bit)) % 4;
}

/* Moving chips */

/* Append a block if it is wanted and not listed yet. No branch, since it would be mispredicted. */
static inline void list_block(csg_block_list *list, int32_t index, bool *is_listed, bool is_wanted)
{
    list->items[list->length] = index;
    list->length += is_wanted & !*is_listed;
    *is_listed |= is_wanted;
}

/* Remember a block's heights before their first change in this drop. */
static inline void note_change(csg_square_pile *pile, int32_t index)
{
    csg_block *block = &pile->blocks[index];
    if (!block->is_changed) {
        block->spare_start = block->spare;
        list_block(&pile->changed, index, &block->is_changed, true);
    }
}

/* Give each place of a block a chip from each of these sides. */
static inline void receive_chips(csg_block *block, block_sides sides, csg_avalanche *avalanche)
{
    csg_block_numbers vertical = {sides.above ^ sides.below, sides.above & sides.below};
    csg_block_numbers horizontal = {sides.left ^ sides.right, sides.left & sides.right};
    block->spare = subtract_numbers(block->spare, add_numbers(vertical, horizontal));
    if (block->sinks != 0) {
        avalanche->lost += count_places(sides.above & block->sinks);
        avalanche->lost += count_places(sides.below & block->sinks);
        avalanche->lost += count_places(sides.left & block->sinks);
        avalanche->lost += count_places(sides.right & block->sinks);
    }
}

/* Take from each place of a set the chips for one toppling, and count it. */
static inline void charge_places(csg_block *block, uint64_t set, csg_avalanche *avalanche)
{
    csg_block_numbers chips = {block->degree.ones & set, block->degree.twos & set};
    block->spare = add_numbers(block->spare, chips);
    block->toppled |= set;
    avalanche->size += count_places(set);
}

static inline void forget_reached(csg_square_pile *pile)
{
    for (int32_t k = 0; k < pile->reached.length; k++) {
        csg_block *block = &pile->blocks[pile->reached.items[k]];
        block->toppling = 0;
        block->is_reached = false;
    }
    pile->reached.length = 0;
}

/* Traces */

/* Add 1 for each place of a set. */
static inline void count_places_of_wave(csg_block_counts *counts, uint64_t set)
{
    for (uint64_t *bits = counts->bits, carry = set; carry != 0; bits++) {
        *bits ^= carry;
        carry &= ~*bits;
    }
}

/* Write an entry for each place of a block that has toppled, and clear its counts. */
static void trace_block(csg_square_pile *pile, int32_t index, int64_t waves, csg_toppled *entry)
{
    const int64_t top_row = (index / pile->stride - 1) * BLOCK_SIDE;
    const int64_t corner = top_row * pile->width + index % pile->stride * BLOCK_SIDE;
    const int digits = csg_bit_length((uint64_t)waves);
    uint64_t *bits = pile->counts[index].bits;
    for (uint64_t left = pile->blocks[index].toppled; left != 0; left &= left - 1) {
        const int bit = csg_bit_length(left & ~(left - 1)) - 1; /* the lowest */
        int64_t times = 0;
        for (int k = 0; k < digits; k++) {
            times |= (int64_t)(bits[k] >> bit & 1) << k;
        }
        *entry++ = (csg_toppled){corner + bit / BLOCK_SIDE * pile->width + bit % BLOCK_SIDE, times};
    }
    memset(bits, 0, (size_t)digits * sizeof *bits);
}

/* Waves */

static inline void queue_block(csg_square_pile *pile, int32_t index, bool is_wanted)
{
    csg_block *block = &pile->blocks[index];
    csg_queue_push_if(&pile->queue, index, is_wanted & !block->is_queued);
    block->is_queued |= is_wanted;
}

/* Find the wave from `site`: fill in `toppling` and `reached`. Returns the visits to blocks. */
static inline int64_t find_square_wave(csg_square_pile *pile, block_address site)
{
    int64_t visits = 0;
    uint64_t seed = site.bit; /* only for the first visit */
    int32_t index = site.block;
    do {
        csg_block *block = &pile->blocks[index];
        block->is_queued = false;
        list_block(&pile->reached, index, &block->is_reached, true);

        block_sides outside = sides_from_outside(block, pile->stride);
        uint64_t set = block->toppling | seed;
        uint64_t smaller;
        do {
            smaller = set;
            set |= overloaded(block, sides_with(outside, set));
        } while (set != smaller);

        /* A new toppling at the border matters, unless the place across it topples already. */
        uint64_t added = set & ~block->toppling;
        block->toppling = set;
        queue_block(pile, index - pile->stride, (added & BLOCK_TOP & ~outside.above) != 0);
        queue_block(pile, index + pile->stride, (added & BLOCK_BOTTOM & ~outside.below) != 0);
        queue_block(pile, index - 1, (added & BLOCK_LEFT & ~outside.left) != 0);
        queue_block(pile, index + 1, (added & BLOCK_RIGHT & ~outside.right) != 0);
        seed = 0;
        visits++;
    } while (csg_queue_pop(&pile->queue, &index));
    return visits;
}

/* Move the chips of the wave that was found. Returns whether the site is unstable again. */
static inline bool topple_square_wave(csg_square_pile *pile, block_address site,
                                      csg_avalanche *avalanche)
{
    for (int32_t k = 0; k < pile->reached.length; k++) {
        int32_t index = pile->reached.items[k];
        csg_block *block = &pile->blocks[index];
        note_change(pile, index);
        block_sides outside = sides_from_outside(block, pile->stride);
        receive_chips(block, sides_with(outside, block->toppling), avalanche);
        charge_places(block, block->toppling, avalanche);
        if (avalanche->trace != NULL) {
            count_places_of_wave(&pile->counts[index], block->toppling);
        }
    }
    /* The site toppled from exactly its degree, so it now holds one chip for each neighbour that
     * toppled. If all did, it has -1 chips to spare, which is kept as 3. A stable site has 3 to
     * spare only if no neighbour toppled. */
    const csg_block *block = &pile->blocks[site.block];
    block_sides sides = sides_with(sides_from_outside(block, pile->stride), block->toppling);
    bool got_chips = ((sides.above | sides.below | sides.left | sides.right) & site.bit) != 0;
    forget_reached(pile);
    return got_chips && number_at(block->spare, site.bit) == 3;
}

/* Returns false if it is cancelled. */
static bool topple_square_in_waves(csg_square_pile *shared, block_address site,
                                   csg_avalanche *avalanche, csg_job *job)
{
    enum { WORK_OF_VISIT = 16 };    /* roughly, in the steps of csg_spend */
    csg_square_pile pile = *shared; /* a local copy stays in registers */
    bool is_unstable = true;
    bool goes_on = true;
    while (is_unstable && goes_on) {
        int64_t visits = find_square_wave(&pile, site);
        is_unstable = topple_square_wave(&pile, site, avalanche);
        avalanche->waves++;
        goes_on = csg_spend(job, WORK_OF_VISIT * visits);
    }
    *shared = pile;
    return goes_on;
}

csg_status csg_square_pile_drop(csg_square_pile *pile, int32_t place, csg_avalanche *avalanche,
                                csg_job *job)
{
    block_address site = address_of_place(pile, place);
    csg_block *home = &pile->blocks[site.block];
    CSG_ASSERT((home->open & site.bit) != 0);
    CSG_ASSERT(pile->reached.length == 0 && pile->changed.length == 0);
    if (avalanche->trace != NULL && pile->counts == NULL) {
        pile->counts = csg_allocate(pile->block_count, sizeof *pile->counts);
        if (pile->counts == NULL) {
            return CSG_ERR_MEMORY;
        }
    }
    bool topples = number_at(home->spare, site.bit) == 0;
    if (topples) {
        note_change(pile, site.block); /* first, so that a cancel takes the chip back too */
    }
    home->spare = subtract_numbers(home->spare, only_number(1, site.bit));
    if (!topples) {
        return CSG_OK;
    }
    bool is_complete = topple_square_in_waves(pile, site, avalanche, job);
    for (int32_t k = 0; k < pile->changed.length; k++) {
        const int32_t index = pile->changed.items[k];
        csg_block *block = &pile->blocks[index];
        if (avalanche->trace != NULL) {
            trace_block(pile, index, avalanche->waves, avalanche->trace + avalanche->area);
        }
        avalanche->area += count_places(block->toppled);
        block->toppled = 0;
        block->is_changed = false;
        if (!is_complete) {
            block->spare = block->spare_start;
        }
    }
    pile->changed.length = 0;
    return is_complete ? CSG_OK : CSG_ERR_CANCELLED;
}
