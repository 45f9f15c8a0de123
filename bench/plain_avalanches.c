/* The loop that one would write by hand for avalanches on a square grid: a table of ints with a
 * margin, and a stack of the unstable sites. bench/avalanches.py compiles it with -O3.
 *
 * It records only the sizes, and so does less than a SandpileChain. */
#include <stdint.h>

/* `heights` has rows of `width` entries. Those of the margin are so low that they never topple.
 * `stack` has room for an entry for each site. */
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
