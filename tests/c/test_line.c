/* The methods for one dimension, against toppling with the queue. */
#include "fixture.h"
#include "line/line.h"

enum { MOST = 24 };

/* A line in a random order with random sinks, and its adjacency. The outside is the last vertex. */
typedef struct {
    csg_line line;
    csg_graph graph;
    int32_t vertices[MOST], offsets[MOST + 2], targets[2 * MOST + 2];
    uint8_t sink[MOST + 1];
    bool has_sink;
} sample;

static void draw_line(sample *s, uint64_t *state)
{
    int32_t size = 1 + (int32_t)below(state, MOST), positions[MOST], ends = 0;
    int64_t kind = below(state, 3), spacing = 1 + below(state, 3 * size);
    *s =
        (sample){.line = {size, s->vertices, kind == 1, kind == 2, s->sink}, .has_sink = kind == 2};
    for (int32_t v = 0; v < size; v++) {
        int64_t other = below(state, v + 1);
        s->vertices[v] = s->vertices[other];
        s->vertices[other] = v;
        s->has_sink |= s->sink[v] = below(state, spacing) == 0;
    }
    for (int32_t position = 0; position < size; position++) {
        positions[s->vertices[position]] = position;
    }
    for (int32_t v = 0; v < size; v++) {
        for (int32_t next = positions[v] - 1; next <= positions[v] + 1; next += 2) {
            if (s->line.periodic || (0 <= next && next < size)) {
                s->targets[ends++] = s->vertices[(next + size) % size];
            } else if (s->line.leaky) {
                s->targets[ends++] = size;
            }
        }
        s->offsets[v + 1] = ends;
    }
    s->targets[ends] = s->vertices[0];
    s->targets[ends + 1] = s->vertices[size - 1];
    s->offsets[size + 1] = ends + 2;
    s->sink[size] = 1;
    s->graph = (csg_graph){size + s->line.leaky, s->offsets, s->targets};
}

static void draw_heights(int64_t *heights, int32_t size, uint64_t *state)
{
    int64_t spread = 1 + below(state, 7), lowest = -below(state, spread + 1) + below(state, 2);
    for (int32_t v = 0; v < size; v++) {
        heights[v] = lowest + below(state, spread);
    }
    heights[below(state, size)] += below(state, 2) * below(state, 40);
}

static void check_stabilize(const sample *s, uint64_t *state)
{
    int32_t size = s->line.size;
    int64_t heights[2][MOST + 1] = {{0}}, odometer[2][MOST + 1] = {{0}};
    draw_heights(heights[0], size, state);
    memcpy(heights[1], heights[0], sizeof heights[0]);
    csg_status status = csg_line_stabilize(&s->line, heights[0], odometer[0], &(csg_job){0});
    if (s->line.periodic && !s->has_sink) {
        CHECK(status == CSG_ERR_ARGUMENT);
        return;
    }
    CHECK(status == csg_topple(&s->graph, s->sink, heights[1], odometer[1], &(csg_job){0}));
    if (status == CSG_OK) {
        SAME(heights[0], heights[1], size);
        SAME(odometer[0], odometer[1], size);
    }
}

/* Whatever is left of a pile that was at least full is recurrent. Toppling keeps its class. */
static void check_recurrent(const sample *s, uint64_t *state)
{
    int32_t size = s->line.size;
    int64_t heights[2][MOST + 1] = {{0}}, odometer[MOST + 1] = {0};
    for (int32_t v = 0; v < size; v++) {
        int64_t chips = 1 + below(state, 3),
                times = s->sink[v] ? 0 : below(state, INT64_C(1) << 50);
        heights[0][v] += chips;
        heights[1][v] = chips;
        for (int32_t e = s->offsets[v]; e < s->offsets[v + 1]; e++) {
            heights[0][v] -= times;
            heights[0][s->targets[e]] += times;
        }
    }
    csg_status status = csg_line_recurrent(&s->line, heights[0], &(csg_job){0});
    CHECK(status == (s->has_sink ? CSG_OK : CSG_ERR_ARGUMENT));
    if (s->has_sink) {
        OK(csg_topple(&s->graph, s->sink, heights[1], odometer, &(csg_job){0}));
        for (int32_t v = 0; v < size; v++) {
            CHECK(heights[0][v] == (s->sink[v] ? 0 : heights[1][v]));
        }
    }
}

/* Each particle gets a vertex of its own. tests/geometry/test_line.py checks the law. */
static void check_idla(const sample *s, uint64_t *state)
{
    int32_t size = s->line.size, arrival[MOST];
    int64_t vertices[2] = {below(state, size), below(state, size)};
    int64_t amounts[2] = {below(state, size + 1), below(state, 1 + size / 2)};
    int64_t total = amounts[0] + amounts[1];
    csg_status status = csg_line_idla(&s->line, &(csg_sources){2, vertices, amounts},
                                      &(csg_random){state, next_word}, arrival, &(csg_job){0});
    if (status == CSG_ERR_ESCAPED) {
        CHECK(!s->line.periodic && (s->sink[s->vertices[0]] || s->sink[s->vertices[size - 1]]));
        return;
    }
    CHECK(status == (total > size ? CSG_ERR_ENDLESS : CSG_OK));
    uint32_t seen = 0;
    for (int32_t v = 0; v < size && status == CSG_OK; v++) {
        seen += arrival[v] < 0 ? 0 : 1u << arrival[v];
    }
    CHECK(status != CSG_OK || seen == (1u << total) - 1);
}

/* A heap in the middle of 2r - 1 vertices topples r / 2 times a chip. So r = 2 is the limit. */
static void check_overflow(void)
{
    uint8_t sink[99] = {0};
    for (int32_t size = 1; size < 99; size += 2) {
        int64_t heights[99] = {0}, odometer[99];
        heights[size / 2] = CSG_MAX_COUNT;
        csg_line line = {size, NULL, false, true, sink};
        csg_status status = csg_line_stabilize(&line, heights, odometer, &(csg_job){0});
        CHECK(status == (size <= 3 ? CSG_OK : CSG_ERR_OVERFLOW));
    }
    int64_t heights[4] = {-CSG_MAX_COUNT / 2, CSG_MAX_COUNT / 2, 0, 0}, odometer[4];
    OK(csg_line_stabilize(&(csg_line){4, NULL, false, false, sink}, heights, odometer,
                          &(csg_job){0}));
    CHECK(heights[0] == -2 && odometer[0] == 0 && odometer[1] == CSG_MAX_COUNT / 2 - 2);
}

static int cancel_at_once(void *data, double fraction)
{
    (void)data;
    (void)fraction;
    return 1;
}

static void check_cancelling(void)
{
    uint8_t sink[9] = {0};
    int64_t heights[9] = {0}, odometer[9];
    int32_t arrival[9];
    csg_line line = {9, NULL, false, true, sink};
    csg_sources sources = {1, (int64_t[]){4}, (int64_t[]){5}};
    csg_random random = {&(uint64_t){1}, next_word};
    csg_job jobs[3] = {
        {.report = cancel_at_once}, {.report = cancel_at_once}, {.report = cancel_at_once}};
    CHECK(csg_line_stabilize(&line, heights, odometer, &jobs[0]) == CSG_ERR_CANCELLED);
    CHECK(csg_line_recurrent(&line, heights, &jobs[1]) == CSG_ERR_CANCELLED);
    CHECK(csg_line_idla(&line, &sources, &random, arrival, &jobs[2]) == CSG_ERR_CANCELLED);
}

int main(void)
{
    uint64_t state = 1;
    for (int trial = 0; trial < 20000; trial++) {
        sample s;
        draw_line(&s, &state);
        check_stabilize(&s, &state);
        check_recurrent(&s, &state);
        check_idla(&s, &state);
    }
    check_overflow();
    check_cancelling();
    return 0;
}
