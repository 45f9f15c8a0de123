/* The abelian sandpile in one dimension, without toppling.
 *
 * Sinks cut the line into "stretches", which do not affect each other. In a stretch, the vertices
 * are numbered from 0, and edge k lies just left of vertex k. Its "flow" is the chips that cross it
 * to the right, less those that cross it to the left: odometer(k - 1) - odometer(k).
 *
 * Let excess(k) be the chips left of edge k, less the most that those vertices can keep, and define
 *
 *     gap(k) = flow(k) - excess(k).
 *
 * Then gap(k + 1) - gap(k) is what vertex k lacks of being full at the end. So the result is stable
 * just when `gap` never falls. By the least action principle, the true odometer is the least that
 * achieves this.
 *
 * We call the edges between two vertices that never topple a "pool". Its flows add up to 0, which
 * fixes the sum of its gaps. Inside it, odometer(k) is minus the sum of its flows up to edge k, so
 * the odometer is least if the early gaps are as large as they can be without a later fall. So they
 * are as level as whole numbers allow: first their mean rounded down, and then rounded up.
 *
 * To find the pools, let each edge start as its own. If `gap` falls from the end of one pool to the
 * start of the next, the vertex between them is unstable and must topple, so they merge for good.
 * That is the pool-adjacent-violators method of isotonic regression, except that rounding makes
 * even pools of equal means merge: the gaps 0 1 and 0 1 become 0 0 1 1.
 *
 * A "closed" end of a path is one with no sink beyond. Nothing flows there, so a closed left end
 * has gap(0) = 0, a lower bound on all gaps, and a closed right end has gap(count) =
 * -excess(count), an upper bound. Cutting the gaps off at the bounds changes only those that must
 * change, and by the least amount, so the odometer stays the least. */
#include <stdlib.h>
#include <string.h>

#include "../base/jobs.h"
#include "line.h"

typedef struct {
    const csg_line *line;
    int32_t first, count; /* the position of its vertex 0, and the number of its vertices */
    bool closed_left, closed_right;
} line_stretch;

/* On its edges, `gap` is `level`, and one more on the last `raised` of them. */
typedef struct {
    int64_t level;
    int32_t length, raised; /* 0 <= raised < length */
} edge_pool;

static int32_t stretch_vertex(const line_stretch *stretch, int32_t k)
{
    return csg_vertex_on_line(stretch->line, stretch->first + k);
}

/* The most chips that vertex k can keep: one less than its degree, and 0 if it has no edge. */
static int stretch_capacity(const line_stretch *stretch, int32_t k)
{
    bool is_at_closed_end =
        (stretch->closed_left && k == 0) || (stretch->closed_right && k == stretch->count - 1);
    return is_at_closed_end ? 0 : 1;
}

/* The position of the first sink, or the line's size if no vertex is one. */
static int32_t first_sink_on_line(const csg_line *line)
{
    int32_t position = 0;
    while (position < line->size && !line->sink[csg_vertex_on_line(line, position)]) {
        position++;
    }
    return position;
}

/* The positions from `start` to before `end` are still to be cut into stretches. */
typedef struct {
    const csg_line *line;
    int32_t start, end;
} stretch_cursor;

/* A ring is opened at a sink, so that no stretch is cut in two. */
static stretch_cursor open_line(const csg_line *line)
{
    int32_t start = line->periodic ? first_sink_on_line(line) : 0;
    return (stretch_cursor){line, start, start + line->size};
}

/* False if there is none left. */
static bool next_stretch(stretch_cursor *cursor, line_stretch *stretch)
{
    const csg_line *line = cursor->line;
    int32_t first = cursor->start;
    while (first < cursor->end && line->sink[csg_vertex_on_line(line, first)]) {
        first++;
    }
    int32_t end = first;
    while (end < cursor->end && !line->sink[csg_vertex_on_line(line, end)]) {
        end++;
    }
    bool has_closed_ends = !line->periodic && !line->leaky;
    *stretch = (line_stretch){line, first, end - first, has_closed_ends && first == 0,
                              has_closed_ends && end == line->size};
    cursor->start = end;
    return end > first;
}

/* Merge `right` into `left`. False if that needs more topplings than an odometer may count. */
static bool merge_pools(edge_pool *left, edge_pool right)
{
    /* The gaps are summed relative to the longer pool's level. Each gap of the shorter pool moves
     * by at least half the difference, and the vertex between the pools topples once for each such
     * move. So a product beyond twice the limit is a true overflow. Thrice leaves room for
     * rounding. */
    _Static_assert(CSG_MAX_COUNT <= INT64_MAX / 4 + 1, "the sum must fit");
    const edge_pool *longer = left->length >= right.length ? left : &right;
    const edge_pool *shorter = longer == left ? &right : left;
    int64_t difference = shorter->level - longer->level;
    if ((double)llabs(difference) * shorter->length > 3 * (double)CSG_MAX_COUNT) {
        return false;
    }
    int64_t sum = difference * shorter->length + left->raised + right.raised;
    int32_t length = left->length + right.length;
    int64_t rise = sum / length - (sum % length < 0); /* rounded down */
    *left = (edge_pool){longer->level + rise, length, (int32_t)(sum - rise * length)};
    return true;
}

/* The pools of `count` edges, from left to right. */
static csg_status find_pools(const int64_t *excess, int32_t count, edge_pool *pools,
                             int32_t *num_pools, csg_job *job)
{
    int32_t last = -1;
    for (int32_t k = 0; k < count && csg_step(job, k); k++) {
        pools[++last] = (edge_pool){-excess[k], 1, 0};
        while (last > 0 &&
               pools[last - 1].level + (pools[last - 1].raised > 0) > pools[last].level) {
            if (!merge_pools(&pools[last - 1], pools[last])) {
                return CSG_ERR_OVERFLOW;
            }
            last--;
        }
    }
    *num_pools = last + 1;
    return csg_outcome(job);
}

/* Write the flow on each edge from 0 to the stretch's count. `idle` receives the number of a vertex
 * that never topples, where -1 and the count stand for the sinks on either side. */
static csg_status find_flows(const line_stretch *stretch, const int64_t *heights, edge_pool *pools,
                             int64_t *flow, int32_t *idle, csg_job *job)
{
    int32_t count = stretch->count;
    int64_t *excess = flow; /* each entry becomes a flow when its gap is added */
    excess[0] = 0;
    for (int32_t k = 0; k < count; k++) {
        excess[k + 1] =
            excess[k] + heights[stretch_vertex(stretch, k)] - stretch_capacity(stretch, k);
    }
    int64_t least_gap = stretch->closed_left ? 0 : INT64_MIN;
    int64_t most_gap = stretch->closed_right ? -excess[count] : INT64_MAX;
    if (least_gap > most_gap) { /* both ends are closed, and there are too many chips */
        return CSG_ERR_ENDLESS;
    }
    int32_t edge = stretch->closed_left ? 1 : 0;
    int32_t end = stretch->closed_right ? count : count + 1;
    int32_t num_pools;
    CSG_TRY(find_pools(excess + edge, end - edge, pools, &num_pools, job));

    /* The pools below `least_gap` come first. Chips come back to them from the closed end, so the
     * vertices between them topple after all, but the one just past them does not. Without such
     * pools that is the left end, or its sink. The upper bound affects only vertices further right.
     */
    *idle = edge - 1;
    for (const edge_pool *pool = pools; pool < pools + num_pools; pool++) {
        *idle += pool->level < least_gap ? pool->length : 0;
        for (int32_t k = 0; k < pool->length; k++) {
            int64_t gap = pool->level + (k >= pool->length - pool->raised);
            flow[edge++] += gap < least_gap ? least_gap : gap > most_gap ? most_gap : gap;
        }
    }
    CSG_ASSERT(edge == end);
    if (stretch->closed_right) { /* at a closed left end, excess[0] has left a 0 already */
        flow[count] = 0;
    }
    return CSG_OK;
}

/* The odometer that has these flows, going out to both sides from the `idle` vertex. */
static csg_status sum_flows(const line_stretch *stretch, const int64_t *flow, int32_t idle,
                            int64_t *odometer)
{
    for (int step = -1; step <= 1; step += 2) {
        int64_t topplings = 0;
        for (int32_t k = idle + step; 0 <= k && k < stretch->count; k += step) {
            topplings += step > 0 ? -flow[k] : flow[k + 1];
            if (topplings > CSG_MAX_COUNT) {
                return CSG_ERR_OVERFLOW;
            }
            CSG_ASSERT(topplings >= 0);
            odometer[stretch_vertex(stretch, k)] = topplings;
        }
    }
    return CSG_OK;
}

/* Move the chips, also to those sinks beside the stretch that are vertices. */
static void apply_flows(const line_stretch *stretch, const int64_t *flow, int64_t *heights)
{
    int32_t count = stretch->count;
    for (int32_t k = 0; k < count; k++) {
        heights[stretch_vertex(stretch, k)] += flow[k] - flow[k + 1];
        CSG_ASSERT(heights[stretch_vertex(stretch, k)] <= stretch_capacity(stretch, k));
    }
    if (stretch->first > 0) { /* as always on a ring, which was opened at a sink */
        heights[stretch_vertex(stretch, -1)] -= flow[0];
    }
    if (stretch->line->periodic || stretch->first + count < stretch->line->size) {
        heights[stretch_vertex(stretch, count)] += flow[count];
    }
}

/* `pools` and `flow` are scratch space, with an entry for each edge of the line. */
static csg_status stabilize_stretches(const csg_line *line, edge_pool *pools, int64_t *flow,
                                      int64_t *heights, int64_t *odometer, csg_job *job)
{
    memset(odometer, 0, (size_t)line->size * sizeof *odometer);
    stretch_cursor cursor = open_line(line);
    for (line_stretch stretch; next_stretch(&cursor, &stretch);) {
        int32_t idle;
        CSG_TRY(find_flows(&stretch, heights, pools, flow, &idle, job));
        CSG_TRY(sum_flows(&stretch, flow, idle, odometer));
        apply_flows(&stretch, flow, heights);
    }
    return CSG_OK;
}

csg_status csg_line_stabilize(const csg_line *line, int64_t *heights, int64_t *odometer,
                              csg_job *job)
{
    if (line->periodic && first_sink_on_line(line) == line->size) {
        return CSG_ERR_ARGUMENT;
    }
    CSG_TRY(csg_check_total(heights, line->size)); /* of their sizes, which bounds `excess` */
    edge_pool *pools = csg_allocate(line->size + 1, sizeof *pools);
    int64_t *flow = csg_allocate(line->size + 1, sizeof *flow);
    csg_status status = CSG_ERR_MEMORY;
    if (pools != NULL && flow != NULL) {
        status = stabilize_stretches(line, pools, flow, heights, odometer, job);
    }
    free(pools);
    free(flow);
    return status;
}

/* Between two sinks, a recurrent pile is full but for at most one empty vertex. Number the vertices
 * from 1 here. No toppling changes the sum of number * (1 - height) modulo count + 1, so that is
 * the number of the empty vertex, or 0 if there is none. With a closed end, only the full pile
 * recurs. */
static void fill_stretch(const line_stretch *stretch, int64_t *heights, csg_job *job)
{
    int64_t modulus = stretch->count + 1;
    int64_t empty = 0;
    for (int32_t k = 0; k < stretch->count && csg_step(job, k); k++) {
        int64_t *height = &heights[stretch_vertex(stretch, k)];
        int64_t lack = modulus + 1 - *height % modulus; /* 1 - height, made positive */
        empty = (empty + (k + 1) * lack) % modulus;
        *height = stretch_capacity(stretch, k);
    }
    if (empty > 0 && !stretch->closed_left && !stretch->closed_right) {
        heights[stretch_vertex(stretch, (int32_t)empty - 1)] = 0;
    }
}

csg_status csg_line_recurrent(const csg_line *line, int64_t *heights, csg_job *job)
{
    if (!line->leaky && first_sink_on_line(line) == line->size) {
        return CSG_ERR_ARGUMENT;
    }
    stretch_cursor cursor = open_line(line);
    for (line_stretch stretch; !csg_is_cancelled(job) && next_stretch(&cursor, &stretch);) {
        fill_stretch(&stretch, heights, job);
    }
    for (int32_t v = 0; v < line->size; v++) {
        heights[v] = line->sink[v] ? 0 : heights[v];
    }
    return csg_outcome(job);
}
