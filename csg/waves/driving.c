/* Avalanches on the wave tree. A chip unsettles only the cells that hold it, one on each tier. They
 * are settled again from the lowest up, and the kernels count and note what the waves topple.
 *
 * A note's marks only say whether something has toppled. For a trace, the waves are run one at a
 * time, and after each its marks are moved into counts. */
#include "driving.h"

#include "settling.h"
#include "worker.h"

enum { VISITED = 1 }; /* the first mark of a note */

struct csg_driven_tree {
    csg_tree tree;
    csg_visit *visits;
    int64_t *rows[CSG_MAX_TIERS]; /* one for each tier, as in a batch */
    int site_tier; /* where the present chip's vertex, the site, is an inner vertex */

    /* By tier, cell and mark: the waves of a traced avalanche that set it. They are fewer than the
     * vertices. All are 0 between drops, and the arrays are NULL until one is traced. */
    int32_t *counts[CSG_MAX_TIERS];
};

static inline int inner_count(const csg_tier *tier)
{
    return tier->wiring->nodes - tier->wiring->corners;
}

static inline int has_mark(const uint8_t *note, int mark)
{
    return note[(unsigned)mark / 8] >> (mark & 7) & 1;
}

/* End the avalanche in a visited cell: clear the marks, and keep the new slack. Returns the
 * vertices inside that have toppled. */
static int64_t close_notes(const csg_tier *tier, int32_t cell)
{
    const int inner = inner_count(tier), children = tier->wiring->children;
    const int mark_bytes = csg_mark_bytes(tier->wiring);
    const int8_t *slack = csg_slack(tier, cell);
    uint8_t *note = csg_note(tier, cell);
    int64_t area = 0;
    for (int c = 0; c < children; c++) {
        const int32_t child = cell * children + c;
        int64_t in_child = *csg_note(tier + 1, child) & VISITED ? close_notes(tier + 1, child) : 0;
        area += has_mark(note, 1 + inner + c) ? tier->tally.child_interior : in_child;
    }
    for (int k = 0; k < inner; k++) {
        area += has_mark(note, 1 + k);
        note[mark_bytes + k] = (uint8_t)slack[k];
    }
    note[0] = 0;
    if (mark_bytes > 1) {
        memset(note, 0, (size_t)mark_bytes);
    }
    return area;
}

/* Give a visited cell, and those within it, the old slack and the tables that go with that. */
static void undo_avalanche(csg_visit *visits, const csg_tier *tier, int32_t cell)
{
    const int children = tier->wiring->children;
    for (int32_t child = cell * children; child < (cell + 1) * children; child++) {
        if (*csg_note(tier + 1, child) & VISITED) {
            undo_avalanche(visits, tier + 1, child);
        }
    }
    memcpy(csg_slack(tier, cell), csg_note(tier, cell) + csg_mark_bytes(tier->wiring),
           (size_t)inner_count(tier));
    csg_worker worker = {.visits = visits, .job = &(csg_job){0}};
    csg_settle_batch(&worker, tier, &(csg_batch){cell, 1, NULL, NULL}); /* which needs no wave */
}

/* Traces */

static csg_status allocate_mark_counts(csg_driven_tree *pile)
{
    for (int t = 0; t < pile->tree.tier_count; t++) {
        const csg_tier *tier = &pile->tree.tiers[t];
        if (pile->counts[t] == NULL) {
            const size_t size = (size_t)csg_mark_count(tier->wiring) * sizeof(int32_t);
            pile->counts[t] = csg_allocate(tier->count, size);
        }
        if (pile->counts[t] == NULL) {
            return CSG_ERR_MEMORY;
        }
    }
    return CSG_OK;
}

static inline int32_t *mark_counts(const csg_driven_tree *pile, int t, int32_t cell)
{
    return pile->counts[t] + (size_t)cell * (size_t)csg_mark_count(pile->tree.tiers[t].wiring);
}

/* Count and clear the marks of a visited cell, and of those within it. */
static void count_marks(csg_driven_tree *pile, int t, int32_t cell)
{
    const csg_tier *tier = &pile->tree.tiers[t];
    const int children = tier->wiring->children;
    int32_t *counts = mark_counts(pile, t, cell);
    uint8_t *note = csg_note(tier, cell);
    for (int byte = 0; byte < csg_mark_bytes(tier->wiring); byte++) {
        for (uint32_t marks = note[byte]; marks != 0; marks &= marks - 1) {
            counts[8 * byte + csg_lowest_bit(marks)]++;
        }
        note[byte] = 0;
    }
    for (int32_t child = cell * children; child < (cell + 1) * children; child++) {
        if (*csg_note(tier + 1, child) & VISITED) {
            count_marks(pile, t + 1, child);
        }
    }
}

/* A cell as the tree numbers it, and as the piece does. The top is no cell of the piece. */
typedef struct {
    int tier;
    int32_t number;
    csg_cell cell;
} traced_cell;

static traced_cell traced_child(const csg_tree *tree, const traced_cell *parent, int c)
{
    const int children = tree->tiers[parent->tier].wiring->children;
    traced_cell child = {.tier = parent->tier + 1, .number = parent->number * children + c};
    if (parent->tier == 0) {
        child.cell = csg_side_cell(&tree->piece, c);
    } else {
        csg_child_interior(tree->piece.shape, &parent->cell, c, &child.cell);
    }
    return child;
}

/* Write entries from `end` on for the vertices inside a visited cell, and return their new end. All
 * of them have toppled `shared` times besides, in waves that did not need to enter the cell. This
 * clears the counts, and marks the cell as visited again, so that its avalanche can be closed. */
static csg_toppled *trace_cell(csg_driven_tree *pile, const traced_cell *at, int64_t shared,
                               csg_toppled *end)
{
    const csg_tree *tree = &pile->tree;
    const csg_tier *tier = &tree->tiers[at->tier];
    const int inner = inner_count(tier);
    int32_t *counts = mark_counts(pile, at->tier, at->number);
    for (int k = 0; k < inner; k++) {
        const int64_t times = shared + counts[1 + k];
        if (times > 0) {
            const int32_t v = at->tier == 0 ? tree->junction[1 + k]
                                            : csg_inner_vertex(tree->piece.shape, &at->cell, k);
            *end++ = (csg_toppled){v, times};
        }
    }
    for (int c = 0; c < tier->wiring->children; c++) {
        const traced_cell child = traced_child(tree, at, c);
        const int64_t times = shared + counts[1 + inner + c];
        const bool is_visited = *csg_note(tier + 1, child.number) & VISITED ||
                                mark_counts(pile, child.tier, child.number)[0] > 0;
        if (is_visited) {
            end = trace_cell(pile, &child, times, end);
            continue;
        }
        for (int64_t k = 0; times > 0 && k < tier->tally.child_interior; k++) {
            *end++ = (csg_toppled){child.cell.first + k * child.cell.stride, times};
        }
    }
    memset(counts, 0, (size_t)csg_mark_count(tier->wiring) * sizeof *counts);
    *csg_note(tier, at->number) = VISITED;
    return end;
}

/* As csg_settle_batch for the site's cell of tier t. The worker has no patience, so that each call
 * of that runs one wave at most. */
static bool settle_wave_by_wave(csg_driven_tree *pile, csg_worker *worker, int t,
                                const csg_batch *batch)
{
    bool is_settled = false;
    while (!is_settled && !csg_is_cancelled(worker->job)) {
        is_settled = csg_settle_batch(worker, &pile->tree.tiers[t], batch);
        count_marks(pile, t, batch->cell);
    }
    return is_settled;
}

/* Drops */

static void note_site(csg_tier *tier, int32_t cell, csg_location location)
{
    tier->tally.site_cell = cell;
    tier->tally.site_mark = location.child < 0 ? 1 + location.node - tier->wiring->corners
                                               : 1 + inner_count(tier) + location.child;
    *csg_note(tier, cell) = VISITED;
}

/* Find the cells that hold the site. The top's children are the sides of the piece. */
static void locate_site(csg_driven_tree *pile, int32_t site)
{
    csg_tree *tree = &pile->tree;
    const csg_shape *shape = tree->piece.shape;
    csg_location location = {.node = tree->top.nodes - 1, .child = -1};
    while (location.node > 0 && tree->junction[location.node] != site) {
        location.node--;
    }
    if (location.node == 0) {
        location.child = (site - 1) % shape->sides;
    }
    note_site(tree->tiers, 0, location);
    csg_cell cell = csg_side_cell(&tree->piece, location.child < 0 ? 0 : location.child);
    int t = 0;
    for (int32_t number = 0; location.child >= 0; t++) {
        if (t > 0) {
            const csg_cell parent = {cell.level, cell.stride, cell.first, {0}};
            csg_child_interior(shape, &parent, location.child, &cell);
        }
        number = number * tree->tiers[t].wiring->children + location.child;
        location = csg_locate(shape, &cell, site);
        note_site(&tree->tiers[t + 1], number, location);
    }
    pile->site_tier = t;
    while (++t < tree->tier_count) {
        tree->tiers[t].tally.site_cell = -1;
    }
}

/* Settle the site's cell of tier t again. It gets the new chip, or what its child has sent out.
 * False if the job is cancelled. */
static bool settle_again(csg_driven_tree *pile, csg_worker *worker, int t)
{
    const csg_tier *tier = &pile->tree.tiers[t];
    const csg_wiring wiring = *tier->wiring; /* a copy, which no store can change */
    const int corners = wiring.corners, inner = inner_count(tier);
    int8_t *slack = csg_slack(tier, tier->tally.site_cell);
    int64_t *row = pile->rows[t];
    for (int node = 0; node < wiring.nodes; node++) {
        row[node] =
            node < corners ? 0 : csg_height_from(wiring.degree[node], slack[node - corners]);
    }
    if (t == pile->site_tier) {
        row[corners + tier->tally.site_mark - 1]++;
    } else {
        const int16_t *glue =
            wiring.glue + (tier->tally.site_mark - 1 - inner) * wiring.child_corners;
        for (int b = 0; b < wiring.child_corners; b++) {
            row[glue[b]] += pile->rows[t + 1][b];
        }
    }
    for (int k = 0; k < inner; k++) {
        if (slack[k] != CSG_SINK_SLACK) {
            slack[k] = csg_slack_for(wiring.degree[corners + k], row[corners + k]);
        }
    }
    const csg_batch batch = {tier->tally.site_cell, 1, NULL, row};
    const bool is_settled = worker->patience == 0 ? settle_wave_by_wave(pile, worker, t, &batch)
                                                  : csg_settle_batch(worker, tier, &batch);
    for (int k = 0; k < inner; k++) {
        worker->totals.absorbed += slack[k] == CSG_SINK_SLACK ? row[corners + k] : 0;
    }
    return is_settled;
}

/* Go up until a cell has sent out no chip and has the same answers as before. Nothing above it can
 * then tell the difference. Lazy tables cannot be compared. False if the job is cancelled. */
static bool settle_site_cells(csg_driven_tree *pile, csg_worker *worker)
{
    for (int t = pile->site_tier; t >= 0; t--) {
        const csg_tier *tier = &pile->tree.tiers[t];
        const uint8_t *answers = csg_record(tier, tier->tally.site_cell);
        const size_t bytes =
            tier->is_lazy ? 0
                          : (size_t)(csg_fired_column(tier->format, 0) * csg_slots(tier->format));
        uint8_t before[(CSG_MOST_SHUFFLED_CORNERS + 1) << CSG_MOST_SHUFFLED_CORNERS];
        memcpy(before, answers, bytes);
        if (!settle_again(pile, worker, t)) {
            return false;
        }
        bool has_sent = false;
        for (int b = 0; b < tier->wiring->corners; b++) {
            has_sent |= pile->rows[t][b] != 0;
        }
        if (!tier->is_lazy && !has_sent && memcmp(before, answers, bytes) == 0) {
            break;
        }
    }
    return true;
}

csg_status csg_driven_tree_drop(csg_driven_tree *pile, int32_t site, csg_avalanche *avalanche,
                                csg_job *job)
{
    csg_worker worker = {.visits = pile->visits, .job = job, .patience = INFINITY};
    if (avalanche->trace != NULL) {
        CSG_TRY(allocate_mark_counts(pile));
        worker.patience = 0;
    }
    locate_site(pile, site);
    pile->rows[0][0] = 0; /* the top's corner, which is the sink outside */
    const bool is_settled = csg_spend(job, 256) && settle_site_cells(pile, &worker);
    if (avalanche->trace != NULL) {
        const traced_cell top = {0};
        avalanche->area = trace_cell(pile, &top, 0, avalanche->trace) - avalanche->trace;
    }
    if (!is_settled) {
        undo_avalanche(pile->visits, pile->tree.tiers, 0);
    }
    avalanche->size = worker.totals.topplings;
    avalanche->area += close_notes(pile->tree.tiers, 0); /* a trace has left it nothing to count */
    avalanche->waves = worker.totals.topplings_at_site;
    avalanche->lost = worker.totals.absorbed + pile->rows[0][0];
    job->visits += worker.visit_count;
    return is_settled ? CSG_OK : CSG_ERR_CANCELLED;
}

static csg_status write_first_notes(const csg_shape *shape, csg_tier *tier, csg_job *job)
{
    tier->tally.notes = csg_allocate(tier->count, csg_note_size(tier->wiring));
    if (tier->tally.notes == NULL) {
        return CSG_ERR_MEMORY;
    }
    tier->tally.child_interior = csg_inner_offset(shape, tier->level);
    for (int32_t cell = 0; cell < tier->count && csg_step(job, cell); cell++) {
        memcpy(csg_note(tier, cell) + csg_mark_bytes(tier->wiring), csg_slack(tier, cell),
               (size_t)inner_count(tier));
    }
    return csg_outcome(job);
}

static csg_status plant_driven_tree(csg_driven_tree *pile, const csg_piece *piece, int64_t *heights,
                                    csg_job *job)
{
    csg_tree *tree = &pile->tree;
    CSG_TRY(csg_tree_open(tree, piece, false, 1, job->plain));
    csg_stall stall;
    CSG_TRY(csg_tree_settle(tree, (csg_effort){.patience = INFINITY}, heights, &stall, job));
    tree->piece.sink = NULL; /* which need not outlive the pile: the slack tells the sinks */
    for (int t = 0; t < tree->tier_count; t++) {
        CSG_TRY(write_first_notes(piece->shape, &tree->tiers[t], job));
        pile->rows[t] = csg_allocate(tree->tiers[t].wiring->nodes, sizeof(int64_t));
        if (pile->rows[t] == NULL) {
            return CSG_ERR_MEMORY;
        }
    }
    pile->visits = csg_allocate(csg_visits_needed(tree->tiers, 1), sizeof(csg_visit));
    return pile->visits == NULL ? CSG_ERR_MEMORY : CSG_OK;
}

csg_status csg_driven_tree_open(csg_driven_tree **pile, const csg_piece *piece,
                                const int64_t *heights, csg_job *job)
{
    int64_t size = csg_piece_size(piece);
    *pile = csg_allocate(1, sizeof **pile);
    int64_t *copy = csg_allocate(size, sizeof *copy);
    csg_status status = CSG_ERR_MEMORY;
    if (*pile != NULL && copy != NULL) {
        memcpy(copy, heights, (size_t)size * sizeof *copy);
        status = plant_driven_tree(*pile, piece, copy, job);
    }
    free(copy);
    return status;
}

void csg_driven_tree_close(csg_driven_tree *pile)
{
    if (pile == NULL) {
        return;
    }
    for (int t = 0; t < CSG_MAX_TIERS; t++) {
        free(pile->tree.tiers[t].tally.notes);
        free(pile->rows[t]);
        free(pile->counts[t]);
    }
    free(pile->visits);
    csg_tree_close(&pile->tree);
    free(pile);
}

csg_status csg_driven_tree_heights(const csg_driven_tree *pile, int64_t *heights, csg_job *job)
{
    const csg_tree *tree = &pile->tree;
    const int8_t *slack = csg_slack(tree->tiers, 0);
    for (int node = 1; node < tree->top.nodes; node++) {
        heights[tree->junction[node]] = csg_height_from(tree->top.degree[node], slack[node - 1]);
    }
    return csg_tree_unload(tree, heights, job);
}
