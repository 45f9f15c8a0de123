/* The order in which cells are settled: each root by itself, in batches, and then the top. */
#include "settling.h"

#include "../cells/tuning.h"
#include "worker.h"

/* The work on one root. Its arrays by tier have room for the children of one batch above. */
typedef struct {
    const csg_tree *tree;
    csg_vertex_arrays arrays;
    csg_worker worker;
    double progress; /* for each vertex */
    int32_t batch_size[CSG_MAX_TIERS];
    int32_t *first_inner[CSG_MAX_TIERS];
    int64_t *rows[CSG_MAX_TIERS];
    csg_stall stall;
} root_work;

/* What the roots share, and what each of them leaves. */
typedef struct {
    const csg_tree *tree;
    csg_effort effort;
    int64_t *heights;
    int64_t *rows; /* by root */
    struct {
        csg_status status;
        csg_stall stall;
        int64_t visits;
    } root[CSG_MAX_CHILDREN];
} tree_work;

/* The wave `next` was still to come in a batch. Find a vertex that it would have moved. */
static csg_stall describe_stall(const csg_tier *tier, const csg_batch *batch, int stride,
                                csg_visit next)
{
    const int inner = tier->wiring->nodes - tier->wiring->corners;
    const uint8_t *entry = csg_entry(tier, next.cell, next.trigger);
    const bool topples = next.trigger == 0;
    int k = 0;
    while (k < inner - 1 && csg_has_fired(tier->format, entry, k) != topples) {
        k++;
    }
    return (csg_stall){topples ? 1 : -1, batch->first_inner[next.cell - batch->cell] + stride * k};
}

static void write_back_rows(const csg_tier *tier, const csg_batch *batch, csg_vertex_arrays arrays)
{
    const int corners = tier->wiring->corners, nodes = tier->wiring->nodes;
    for (int32_t j = 0; j < batch->count; j++) {
        for (int node = corners; node < nodes; node++) {
            int32_t v = batch->first_inner[j] + arrays.stride * (node - corners);
            arrays.heights[v] = arrays.sink[v] ? 0 : batch->rows[(size_t)j * nodes + node];
        }
    }
}

/* Load a batch, whose children's rows are at hand, and settle it if they are `ready`. */
static bool load_and_settle(csg_worker *worker, const csg_tier *tier, const csg_batch *batch,
                            const int64_t *child_rows, csg_vertex_arrays arrays, bool ready,
                            csg_stall *stall)
{
    tier->kernel->load(tier, batch, child_rows, arrays);
    if (ready && csg_settle_batch(worker, tier, batch)) {
        return true;
    }
    if (ready && stall->direction == 0) {
        *stall = describe_stall(tier, batch, arrays.stride, worker->visits[0]);
    }
    write_back_rows(tier, batch, arrays);
    return false;
}

/* Find the first inner vertex of each child of a batch. */
static void place_children(const csg_shape *shape, const csg_tier *tier, const csg_batch *batch,
                           int32_t *inner)
{
    const int children = tier->wiring->children, level = tier->level;
    const int32_t back = csg_inner_offset(shape, level - 1) - csg_inner_offset(shape, level);
    for (int c = 0; c < children; c++) {
        const int32_t step = shape->sides * (csg_child_offset(shape, level, c) + back);
        for (int32_t j = 0; j < batch->count; j++) {
            inner[j * children + c] = batch->first_inner[j] + step;
        }
    }
}

/* Settle a batch of tier t, after all the cells within it. False if any of them stalls. */
static bool settle_upwards(root_work *work, int t, const csg_batch *batch)
{
    const csg_tier *tier = &work->tree->tiers[t];
    const csg_wiring *wiring = tier->wiring;
    csg_job *job = work->worker.job;
    bool ready = true;
    if (wiring->children > 0) {
        place_children(work->tree->piece.shape, tier, batch, work->first_inner[t + 1]);
    }
    const int32_t children = batch->count * wiring->children, size = work->batch_size[t + 1];
    for (int32_t j = 0; j < children && !csg_is_cancelled(job); j += size) {
        csg_batch part = {.cell = batch->cell * wiring->children + j,
                          .count = children - j < size ? children - j : size,
                          .first_inner = work->first_inner[t + 1] + j,
                          .rows = work->rows[t + 1] + (size_t)j * tier[1].wiring->nodes};
        ready &= settle_upwards(work, t + 1, &part);
    }
    if (!csg_spend(job, 8 * (int64_t)batch->count * wiring->nodes)) {
        return false;
    }
    job->fraction += work->progress * batch->count * (wiring->nodes - wiring->corners);
    return load_and_settle(&work->worker, tier, batch, work->rows[t + 1], work->arrays, ready,
                           &work->stall);
}

static csg_status allocate_root_work(root_work *work)
{
    const csg_tree *tree = work->tree;
    const int32_t lowest_cells = tree->tiers[tree->tier_count - 1].count;
    int32_t most_at_once = 1;
    for (int t = 1; t < tree->tier_count; t++) {
        const csg_tier *tier = &tree->tiers[t];
        int32_t size = BATCH_CELLS / (lowest_cells / tier->count);
        size = size < most_at_once ? size : most_at_once;
        work->batch_size[t] = size < 1 ? 1 : size;
        work->first_inner[t] = csg_allocate(most_at_once, sizeof(int32_t));
        work->rows[t] = csg_allocate(most_at_once, tier->wiring->nodes * sizeof(int64_t));
        if (work->first_inner[t] == NULL || work->rows[t] == NULL) {
            return CSG_ERR_MEMORY;
        }
        most_at_once = work->batch_size[t] * tier->wiring->children;
    }
    work->worker.visits = csg_allocate(csg_visits_needed(&tree->tiers[1], 1), sizeof(csg_visit));
    return work->worker.visits == NULL ? CSG_ERR_MEMORY : CSG_OK;
}

/* A csg_task. */
static void settle_root(void *data, int root, csg_job *job)
{
    tree_work *shared = data;
    const csg_tree *tree = shared->tree;
    const csg_piece *piece = &tree->piece;
    const csg_tier *roots = &tree->tiers[1];
    root_work work = {
        .tree = tree,
        .arrays = {shared->heights, piece->sink, piece->shape->sides},
        .worker = {.job = job, .recurrent = tree->recurrent, .patience = shared->effort.patience},
        .progress = shared->effort.progress / 2 / (double)csg_piece_size(piece)};
    csg_status status = allocate_root_work(&work);
    if (status == CSG_OK) {
        int32_t inner = tree->root_first[root] +
                        piece->shape->sides * csg_inner_offset(piece->shape, roots->level);
        csg_batch batch = {root, 1, &inner, shared->rows + root * roots->wiring->nodes};
        settle_upwards(&work, 1, &batch);
    }
    shared->root[root].status = status;
    shared->root[root].stall = work.stall;
    shared->root[root].visits = work.worker.visit_count;
    for (int t = 1; t < tree->tier_count; t++) {
        free(work.first_inner[t]);
        free(work.rows[t]);
    }
    free(work.worker.visits);
}

static csg_status settle_roots(tree_work *work, csg_stall *stall, csg_job *job)
{
    const int count = work->tree->top.children;
    csg_share_roots(work->tree, settle_root, work, job);
    for (int root = 0; root < count; root++) {
        CSG_TRY(work->root[root].status);
        job->visits += work->root[root].visits;
        if (stall->direction == 0) {
            *stall = work->root[root].stall;
        }
    }
    return csg_outcome(job);
}

/* The junctions lie all over the piece, so the top is loaded from arrays of its own, by node. */
static csg_status settle_top(const tree_work *work, csg_stall *stall, csg_job *job)
{
    const csg_tree *tree = work->tree;
    const csg_tier *top = tree->tiers;
    const int nodes = tree->top.nodes;
    csg_worker worker = {.visits = csg_allocate(csg_visits_needed(top, 1), sizeof(csg_visit)),
                         .job = job,
                         .recurrent = tree->recurrent,
                         .patience = work->effort.patience,
                         .progress = work->effort.progress * PROGRESS_OF_TOP_VISITS /
                                     (double)csg_piece_size(&tree->piece)};
    if (worker.visits == NULL) {
        return CSG_ERR_MEMORY;
    }
    int64_t heights[CSG_MAX_NODES], row[CSG_MAX_NODES];
    uint8_t sink[CSG_MAX_NODES];
    for (int node = 1; node < nodes; node++) {
        heights[node] = work->heights[tree->junction[node]];
        sink[node] = tree->piece.sink[tree->junction[node]];
    }
    const int32_t first_junction = 1;
    csg_batch batch = {0, 1, &first_junction, row};
    bool ready = stall->direction == 0;
    csg_vertex_arrays arrays = {heights, sink, 1};
    if (!load_and_settle(&worker, top, &batch, work->rows, arrays, ready, stall) && ready) {
        stall->vertex = tree->junction[stall->vertex];
    }
    for (int node = 1; node < nodes; node++) {
        work->heights[tree->junction[node]] = sink[node] ? 0 : row[node];
    }
    job->visits += worker.visit_count;
    free(worker.visits);
    return csg_outcome(job);
}

csg_status csg_tree_settle(const csg_tree *tree, csg_effort effort, int64_t *heights,
                           csg_stall *stall, csg_job *job)
{
    const int roots = tree->top.children;
    tree_work work = {.tree = tree, .effort = effort, .heights = heights};
    work.rows =
        csg_allocate(roots == 0 ? 0 : roots * tree->tiers[1].wiring->nodes, sizeof(int64_t));
    if (work.rows == NULL) {
        return CSG_ERR_MEMORY;
    }
    *stall = (csg_stall){0};
    csg_status status = settle_roots(&work, stall, job);
    if (status == CSG_OK) {
        status = settle_top(&work, stall, job);
    }
    free(work.rows);
    return status;
}

static csg_status settle_on_tree(csg_tree *tree, const csg_piece *piece, bool recurrent,
                                 csg_effort effort, int64_t *heights, csg_stall *stall,
                                 csg_job *job)
{
    CSG_TRY(csg_tree_open(tree, piece, recurrent, MOST_ROOTS, job->plain));
    CSG_TRY(csg_tree_settle(tree, effort, heights, stall, job));
    return csg_tree_unload(tree, heights, job);
}

csg_status csg_settle_piece(const csg_piece *piece, bool recurrent, csg_effort effort,
                            int64_t *heights, csg_stall *stall, csg_job *job)
{
    csg_tree tree = {0};
    csg_status status = settle_on_tree(&tree, piece, recurrent, effort, heights, stall, job);
    csg_tree_close(&tree);
    return status;
}
