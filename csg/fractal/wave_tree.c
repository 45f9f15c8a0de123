/* Passing waves through settled cells, settling a cell by them, and avalanches. */
#include "wave_tree.h"

#include "responses.h"

/* A cell's state, which is kept in the last byte of its record. */
enum { PART_SETTLED = 1, PART_VISITED = 2, PART_WHOLE = 4 };

typedef struct {
    csg_tier tiers[CSG_MAX_DEPTH + 2]; /* from the top down */
    const uint8_t *sink;
    int64_t *heights; /* of the vertices whose cells are not settled */
    int8_t *trend;    /* or NULL */
    bool recurrent;
    double patience, share;
    int64_t visits;
    uint8_t *toppled; /* in avalanches alone: by vertex */
    int32_t site;
    int64_t size, waves;
    csg_job *job;
} wave_tree;

static bool plant_tree(wave_tree *tree, const csg_stage *top)
{
    bool shuffles = !tree->job->plain;
    for (const csg_stage *stage = top; stage != NULL; stage = stage->below) {
        shuffles &= csg_can_shuffle(stage);
    }
    int64_t count = 1;
    csg_tier *tier = tree->tiers;
    for (const csg_stage *stage = top; count > 0; count *= stage->children, stage = stage->below) {
        int columns = stage->corners + 1 + (stage->nodes - stage->fixed + 7) / 8;
        *tier = (csg_tier){stage, stage->corners < 3 ? 16 : 2 << stage->corners,
                           1u << stage->corners, .has_shuffles = shuffles && stage != top};
        tier->slack_at = (size_t)(columns * tier->slots - stage->fixed);
        tier->stride = tier->slack_at + (size_t)stage->nodes + 1;
        tier->records = csg_allocate(count, tier->stride);
        tier->slack = csg_allocate(4 * stage->nodes + 1, sizeof(int32_t));
        if (tier->records == NULL || tier->slack == NULL) {
            return false;
        }
        tier->got = tier->slack + stage->nodes, tier->pending = tier->got + stage->nodes;
        tier->fired = (uint8_t *)(tier->pending + stage->nodes + 1);
        tier++;
    }
    return true;
}

static void fell_tree(wave_tree *tree)
{
    for (int k = 0; k < CSG_MAX_DEPTH + 2; k++) {
        free(tree->tiers[k].records);
        free(tree->tiers[k].slack);
    }
}

CSG_INLINE uint8_t *part_state(const csg_tier *tier, int32_t number)
{
    return csg_record(tier, number + 1) - 1;
}

CSG_INLINE void tally_vertex(wave_tree *tree, int32_t v, bool fired)
{
    tree->size += fired, tree->toppled[v] |= fired;
    tree->waves += fired & (v == tree->site);
}

static void pass_wave(wave_tree *tree, const csg_tier *tier, int32_t number, int32_t first,
                      unsigned trigger);

/* Topple the tier's `fired` nodes into the children. If it `listens`, add their answers to `got`.
 */
CSG_INLINE void wave_parts(wave_tree *tree, const csg_tier *tier, int32_t number, int32_t first,
                           unsigned ground, bool listens, int corners)
{
    const csg_stage *stage = tier->stage;
    const uint8_t *fired = tier->fired;
    const int slots = tier->slots, children = stage->children;
    int32_t *got = tier->got;
    const int16_t *names = stage->glue;
    for (int c = 0; c < children; c++, names += corners) {
        unsigned trigger = ground;
        for (int b = 0; b < corners; b++) {
            trigger |= (unsigned)fired[names[b]] << b;
        }
        int32_t child = number * children + c, start = first + csg_child_offset(stage, c);
        const uint8_t *answer = csg_ask(tier + 1, child, trigger);
        for (int b = 0; b < corners && listens; b++) {
            got[names[b]] += answer[b * slots];
        }
        unsigned flags = answer[corners * slots];
        if ((flags & (CSG_TOUCHED | CSG_CALM)) == CSG_TOUCHED) {
            pass_wave(tree, tier + 1, child, start, trigger);
        } else if (tree->toppled != NULL && flags & CSG_CALM) {
            *part_state(tier + 1, child) |= PART_VISITED | PART_WHOLE;
            tree->size += stage->child_size;
            tree->waves += tree->site >= start && tree->site < start + stage->child_size;
        }
    }
}

CSG_INLINE void pass_wave_with(wave_tree *tree, const csg_tier *tier, int32_t number, int32_t first,
                               unsigned trigger, int corners)
{
    const csg_stage *stage = tier->stage;
    const int nodes = stage->nodes, slots = tier->slots;
    const uint8_t *sets = csg_record(tier, number) + trigger + (corners + 1) * slots;
    uint8_t *fired = tier->fired;
    int32_t *got = tier->got;
    for (int b = 0; b < corners; b++) {
        fired[b] = trigger >> b & 1, got[b] = 0;
    }
    for (int node = corners; node < nodes; node++) {
        unsigned k = (unsigned)(node - corners);
        fired[node] = sets[k / 8 * slots] >> k % 8 & 1, got[node] = 0;
    }
    for (const int16_t *ends = stage->edges, *last = ends + 2 * stage->edge_count; ends < last;
         ends += 2) {
        got[ends[0]] += fired[ends[1]], got[ends[1]] += fired[ends[0]];
    }
    wave_parts(tree, tier, number, first, trigger & tier->ground, true, corners);
    int8_t *slack = csg_slack(tier, number);
    const int *degree = stage->degree;
    for (int node = corners; node < nodes; node++) {
        int lost = fired[node] * degree[node] - got[node];
        slack[node] = (int8_t)(slack[node] + (slack[node] == CSG_SINK_SLACK ? 0 : lost));
    }
    if (tree->toppled != NULL) {
        *part_state(tier, number) |= PART_VISITED;
        for (int node = corners; node < nodes; node++) {
            tally_vertex(tree, first + stage->child_size + node - corners, fired[node]);
        }
    }
    tree->visits++;
    csg_renew_record(tier, number);
}

/* The cell has been asked about `trigger`. Chips move with the old answers. */
static void pass_wave(wave_tree *tree, const csg_tier *tier, int32_t number, int32_t first,
                      unsigned trigger)
{
    if (tier->stage->corners == 3) { /* a copy of the code with its loops unrolled */
        pass_wave_with(tree, tier, number, first, trigger, 3);
    } else {
        pass_wave_with(tree, tier, number, first, trigger, tier->stage->corners);
    }
}

/* Find who topples among a cell's own vertices, and return how many do. */
static int try_wave(const wave_tree *tree, const csg_tier *tier, const csg_part *cell,
                    unsigned trigger)
{
    const csg_stage *stage = cell->stage;
    bool any = trigger != 0;
    for (int node = stage->fixed; node < stage->nodes; node++) {
        int32_t v = csg_node_vertex(cell, node);
        int64_t slack = stage->degree[node] - 1 - tree->heights[v];
        slack = !tree->sink[v] ? slack : trigger == 0 ? INT32_MAX : -1;
        tier->slack[node] = (int32_t)(slack < 0 ? -1 : slack > INT32_MAX ? INT32_MAX : slack);
        any |= slack < 0;
    }
    int count = 0;
    if (any) {
        csg_spread_wave(tier, cell->number, trigger);
        for (int node = stage->fixed; node < stage->nodes; node++) {
            count += tier->fired[node];
        }
    }
    return count;
}

/* Unstable vertices topple. After that, in recurrent mode, the burning test runs. If it stops
 * short, toppling all that burnt, corners and ground included, equals untoppling the rest. */
static bool settle_own(wave_tree *tree, const csg_tier *tier, const csg_part *cell)
{
    const csg_stage *stage = cell->stage;
    const unsigned everything = 2 * tier->ground - 1;
    double limit = (double)tree->visits + tree->patience;
    for (;;) {
        bool burns = try_wave(tree, tier, cell, 0) == 0;
        if (burns && (!tree->recurrent ||
                      try_wave(tree, tier, cell, everything) == stage->nodes - stage->fixed)) {
            break;
        }
        for (int node = 0; node < stage->nodes; node++) {
            int32_t v = csg_node_vertex(cell, node);
            tree->heights[v] += tier->got[node] - tier->fired[node] * stage->degree[node];
            if (tree->toppled != NULL) {
                tally_vertex(tree, v, tier->fired[node]);
            }
        }
        int64_t before = tree->visits++;
        wave_parts(tree, tier, cell->number, cell->first, burns ? tier->ground : 0, false,
                   stage->corners);
        if ((double)tree->visits > limit ||
            !csg_spend(tree->job, 4 * stage->nodes * (tree->visits - before))) {
            for (int node = stage->fixed; node < stage->nodes && tree->trend != NULL; node++) {
                tree->trend[csg_node_vertex(cell, node)] = (int8_t)(tier->fired[node] - burns);
            }
            return false;
        }
    }
    int8_t *slack = csg_slack(tier, cell->number);
    for (int node = stage->fixed; node < stage->nodes; node++) {
        int32_t v = csg_node_vertex(cell, node);
        slack[node] =
            (int8_t)(tree->sink[v] ? CSG_SINK_SLACK : stage->degree[node] - 1 - tree->heights[v]);
    }
    csg_renew_record(tier, cell->number);
    *part_state(tier, cell->number) |= PART_SETTLED;
    return true;
}

static bool settle_part(wave_tree *tree, const csg_tier *tier, const csg_part *cell)
{
    const csg_stage *stage = cell->stage;
    bool ready = true;
    for (int c = 0; c < stage->children && csg_spend(tree->job, 8 * stage->nodes); c++) {
        csg_part child;
        csg_child_part(cell, c, &child);
        ready &= settle_part(tree, tier + 1, &child);
    }
    tree->job->fraction += tree->share * (stage->nodes - stage->fixed);
    return ready && !tree->job->cancelled && settle_own(tree, tier, cell);
}

static void unload_own(const wave_tree *tree, const csg_tier *tier, const csg_part *cell)
{
    const csg_stage *stage = cell->stage;
    const int8_t *slack = csg_slack(tier, cell->number);
    bool is_settled = *part_state(tier, cell->number) & PART_SETTLED;
    for (int node = stage->fixed; node < stage->nodes; node++) {
        int32_t v = csg_node_vertex(cell, node);
        int64_t height = is_settled ? stage->degree[node] - 1 - slack[node] : tree->heights[v];
        tree->heights[v] = tree->sink[v] ? 0 : height;
    }
}

static void unload_part(const wave_tree *tree, const csg_tier *tier, const csg_part *cell)
{
    unload_own(tree, tier, cell);
    for (int c = 0; c < cell->stage->children && csg_spend(tree->job, cell->stage->nodes); c++) {
        csg_part child = {cell->stage->below,
                          cell->number * cell->stage->children + c,
                          cell->first + csg_child_offset(cell->stage, c),
                          {0}};
        unload_part(tree, tier + 1, &child);
    }
}

csg_status csg_fractal_settle(const csg_piece *piece, bool recurrent, csg_effort effort,
                              int64_t *heights, int8_t *trend, bool *done, csg_job *job)
{
    csg_part top = csg_top_part(piece);
    wave_tree tree = {.sink = piece->sink,
                      .heights = heights,
                      .trend = trend,
                      .recurrent = recurrent,
                      .patience = effort.patience,
                      .share = effort.progress / 2 / (double)csg_piece_size(piece),
                      .job = job};
    bool is_planted = plant_tree(&tree, top.stage);
    if (is_planted) {
        *done = settle_part(&tree, tree.tiers, &top);
        unload_part(&tree, tree.tiers, &top);
    }
    fell_tree(&tree);
    return is_planted ? csg_outcome(job) : CSG_ERR_MEMORY;
}

/* Add a chip inside a settled cell, and settle it again. */
static void drop_chip(wave_tree *tree, const csg_tier *tier, const csg_part *cell)
{
    unload_own(tree, tier, cell);
    *part_state(tier, cell->number) |= PART_VISITED;
    csg_link place = csg_locate(cell, tree->site);
    if (place.child < 0) {
        tree->heights[tree->site]++;
    } else {
        csg_part child;
        csg_child_part(cell, place.child, &child);
        drop_chip(tree, tier + 1, &child);
    }
    if (!tree->job->cancelled) {
        settle_own(tree, tier, cell);
    }
}

/* Count the vertices of a visited cell that have toppled, and clear its marks. */
static int64_t collect_toppled(const wave_tree *tree, const csg_tier *tier, const csg_part *cell)
{
    const csg_stage *stage = cell->stage;
    int64_t area = 0;
    for (int node = stage->fixed; node < stage->nodes; node++) {
        area += tree->toppled[csg_node_vertex(cell, node)];
        tree->toppled[csg_node_vertex(cell, node)] = 0;
    }
    for (int c = 0; c < stage->children; c++) {
        csg_part child = {stage->below,
                          cell->number * stage->children + c,
                          cell->first + csg_child_offset(stage, c),
                          {0}};
        if (*part_state(tier + 1, child.number) & PART_VISITED) {
            area += collect_toppled(tree, tier + 1, &child);
        }
    }
    uint8_t *state = part_state(tier, cell->number);
    area = *state & PART_WHOLE ? stage->interior : area;
    *state = PART_SETTLED;
    return area;
}

csg_status csg_fractal_avalanches(const csg_piece *piece, int64_t *heights,
                                  const csg_avalanches *record, csg_job *job)
{
    csg_part top = csg_top_part(piece);
    wave_tree tree = {.sink = piece->sink, .heights = heights, .patience = INFINITY, .job = job};
    uint8_t *toppled = csg_allocate(csg_piece_size(piece), 1);
    bool is_planted = toppled != NULL && plant_tree(&tree, top.stage);
    if (is_planted && settle_part(&tree, tree.tiers, &top)) {
        tree.toppled = toppled;
        for (int64_t k = 0; k < record->count && !job->cancelled && csg_spend(job, 1024); k++) {
            tree.site = (int32_t)record->site[k], tree.size = tree.waves = 0;
            drop_chip(&tree, tree.tiers, &top);
            record->size[k] = tree.size, record->waves[k] = tree.waves;
            record->area[k] = collect_toppled(&tree, tree.tiers, &top);
            job->fraction = (double)k / (double)record->count;
        }
        unload_part(&tree, tree.tiers, &top);
    }
    fell_tree(&tree);
    free(toppled);
    return is_planted ? csg_outcome(job) : CSG_ERR_MEMORY;
}
