/* The loops that one would write by hand for avalanches, with a stack of the unstable sites.
 * bench/avalanches.py compiles them with -O3.
 *
 * They are given their sites and count only the sizes, and so do less than a chain. */
#include <stdint.h>
#include <stdlib.h>

/* The abelian sandpile on a square grid. `heights` has rows of `width` entries. Those of the margin
 * are so low that they never topple. `stack` has room for an entry for each site. */
void drop_chips(int *heights, int width, int *stack, int64_t count, const int64_t *sites,
                int64_t *sizes)
{
    const int offsets[4] = {1, -1, width, -width};
    for (int64_t k = 0; k < count; k++) {
        int64_t size = 0;
        int top = 0;
        if (++heights[sites[k]] == 4) {
            stack[top++] = (int)sites[k];
        }
        while (top > 0) {
            int site = stack[--top];
            int times = heights[site] >> 2;
            heights[site] &= 3;
            size += times;
            for (int direction = 0; direction < 4; direction++) {
                int next = site + offsets[direction];
                int before = heights[next];
                heights[next] = before + times;
                if (before < 4 && before + times >= 4) {
                    stack[top++] = next;
                }
            }
        }
        sizes[k] = size;
    }
}

/* The loops for the random models run on any graph. `neighbours` has a row of four for each vertex.
 * A vertex of degree 2 lists each neighbour twice, and the last vertex stands for all sinks.
 *
 * Their generator is xorshift64*, compiled in, and each word serves many choices. */
typedef struct {
    uint64_t state, pool;
    int left;
} bit_source;

static inline unsigned draw(bit_source *bits, int count)
{
    if (bits->left < count) {
        bits->state ^= bits->state >> 12;
        bits->state ^= bits->state << 25;
        bits->state ^= bits->state >> 27;
        bits->pool = bits->state * UINT64_C(2685821657736338717);
        bits->left = 64;
    }
    unsigned value = bits->pool & ((1u << count) - 1);
    bits->pool >>= count;
    bits->left -= count;
    return value;
}

/* Manna's model with the threshold 2. Returns the topplings. */
int64_t drop_manna(int *heights, const int *neighbours, int sink, int *stack, int64_t count,
                   const int64_t *sites)
{
    bit_source bits = {1, 0, 0};
    int64_t size = 0;
    for (int64_t k = 0; k < count; k++) {
        int top = 0;
        heights[sink] = -(1 << 30);
        if (++heights[sites[k]] == 2) {
            stack[top++] = (int)sites[k];
        }
        while (top > 0) {
            int site = stack[--top];
            while (heights[site] >= 2) {
                heights[site] -= 2;
                size++;
                for (int chip = 0; chip < 2; chip++) {
                    int next = neighbours[4 * site + draw(&bits, 2)];
                    if (++heights[next] == 2) {
                        stack[top++] = next;
                    }
                }
            }
        }
    }
    return size;
}

/* Activated random walk at the rate 1, from a stable pile. A vertex is awake exactly while it is on
 * the stack, or is being served. Returns the jumps. */
int64_t drop_activated(int *heights, const int *neighbours, int sink, int *stack, int64_t count,
                       const int64_t *sites)
{
    char *is_awake = calloc((size_t)sink + 1, 1);
    is_awake[sink] = 1; /* so that it is never pushed */
    bit_source bits = {1, 0, 0};
    int64_t size = 0;
    for (int64_t k = 0; k < count; k++) {
        int top = 0;
        heights[sites[k]]++;
        is_awake[sites[k]] = 1;
        stack[top++] = (int)sites[k];
        while (top > 0) {
            int site = stack[--top];
            while (heights[site] > 1 || (heights[site] == 1 && draw(&bits, 1))) {
                int next = neighbours[4 * site + draw(&bits, 2)];
                heights[site]--;
                heights[next]++;
                size++;
                if (!is_awake[next]) {
                    is_awake[next] = 1;
                    stack[top++] = next;
                }
            }
            is_awake[site] = 0;
        }
    }
    free(is_awake);
    return size;
}
