/* Avalanches on the wave tree. A chip unsettles only the cells that hold it, one on each tier. They
 * are settled again from the lowest up, and a watcher counts what the waves topple. */
#include "driving.h"

#include "settling.h"
#include "worker.h"

/* A cell's marks say which of its vertices have toppled in the present avalanche:
 *
 *     | these flags | a bit for each inner vertex, as in the columns `fired` | */
enum {
    MARK_VISITED = 1, /* some mark is set in it, or in a cell within it */
    MARK_WHOLE = 2    /* all its interior has toppled */
};

struct csg_driven_tree {
    csg_tree tree;
    csg_visit *visits;
    uint8_t *marks[CSG_MAX_TIERS];
    int64_t *rows[CSG_MAX_TIERS]; /* one for each tier, as in a batch */

    /* The present avalanche. */
    csg_avalanche *avalanche;
    int32_t site_cell[CSG_MAX_TIERS]; /* by tier: the cell with the site inside, or -1 */
    int site_tier, site_inner;        /* the tier where it is an inner vertex, and which one */
};

static inline int inner_count(const csg_tier *tier)
{
    return tier->wiring->nodes - tier->wiring->corners;
}

static inline int mark_bytes(const csg_tier *tier)
{
    return 1 + (inner_count(tier) + 7) / 8;
}

static inline uint8_t *marks_of(const csg_driven_tree *pile, int t, int32_t cell)
{
    return pile->marks[t] + (size_t)cell * mark_bytes(&pile->tree.tiers[t]);
}

/* A csg_wave_watcher. A calm cell is counted whole, and dropped from the list. */
static int32_t count_topplings(void *data, const csg_tier *shared, csg_visit *visits, int32_t count)
{
    const csg_driven_tree *pile = data;
    const int t = (int)(shared - pile->tree.tiers);
    const csg_tier tier = *shared; /* a copy, which no store can change */
    const int bytes = mark_bytes(&tier), slots = csg_slots(tier.format);
    const int32_t site_cell = pile->site_cell[t];
    uint8_t *const all_marks = pile->marks[t];
    int64_t topplings = 0;
    int32_t kept = 0;
    for (int32_t k = 0; k < count; k++) {
        const csg_visit visit = visits[k];
        const uint8_t *entry = csg_entry(&tier, visit.cell, visit.trigger);
        const uint8_t *fired = entry + csg_fired_column(tier.format, 0) * slots;
        /* A cell with the empty trigger is being settled, and its wave must run. */
        const bool is_whole =
            (visit.trigger != 0) & ((csg_flags(tier.format, entry) & CSG_CALM) != 0);
        uint8_t *marks = all_marks + (size_t)visit.cell * bytes;
        marks[0] |= (uint8_t)(MARK_VISITED + is_whole * MARK_WHOLE);
        for (int j = 1; j < bytes; j++, fired += slots) {
            marks[j] |= *fired;
            topplings += csg_bit_count(*fired);
        }
        if (visit.cell == site_cell) {
            bool has_site = t == pile->site_tier;
            pile->avalanche->waves +=
                has_site ? csg_has_fired(tier.format, entry, pile->site_inner) : is_whole;
        }
        visits[kept] = visit;
        kept += !is_whole;
    }
    if (kept < count) { /* their inner vertices have been counted, and their children have not */
        int32_t interior = pile->tree.piece.shape->interior[tier.level];
        topplings += (int64_t)(count - kept) * (interior - inner_count(&tier));
    }
    pile->avalanche->size += topplings;
    return kept;
}

/* Count the vertices inside a marked cell that have toppled, and clear the marks. */
static int64_t collect_area(const csg_driven_tree *pile, int t, int32_t cell)
{
    const csg_tier *tier = &pile->tree.tiers[t];
    const int children = tier->wiring->children, bytes = mark_bytes(tier);
    uint8_t *marks = marks_of(pile, t, cell);
    int64_t area = 0;
    for (int j = 1; j < bytes; j++) {
        area += csg_bit_count(marks[j]);
        marks[j] = 0;
    }
    for (int32_t child = cell * children; child < (cell + 1) * children; child++) {
        if (*marks_of(pile, t + 1, child) != 0) {
            area += collect_area(pile, t + 1, child);
        }
    }
    if (marks[0] & MARK_WHOLE) {
        area = pile->tree.piece.shape->interior[tier->level];
    }
    marks[0] = 0;
    return area;
}

/* Find the cells that hold the site. The top's children are the sides of the piece. */
static void locate_site(csg_driven_tree *pile, int32_t site)
{
    const csg_tree *tree = &pile->tree;
    const csg_shape *shape = tree->piece.shape;
    for (int t = 0; t < tree->tier_count; t++) {
        pile->site_cell[t] = t == 0 ? 0 : -1;
    }
    pile->site_tier = 0;
    for (int node = 1; node < tree->top.nodes; node++) {
        if (tree->junction[node] == site) {
            pile->site_inner = node - 1;
            return;
        }
    }
    int32_t number = (site - 1) % shape->sides;
    csg_cell cell = csg_side_cell(&tree->piece, number);
    for (int t = 1;; t++) {
        pile->site_cell[t] = number;
        csg_location location = csg_locate(shape, &cell, site);
        if (location.child < 0) {
            pile->site_tier = t;
            pile->site_inner = location.node - shape->corners;
            return;
        }
        csg_cell parent = cell;
        csg_child_interior(shape, &parent, location.child, &cell);
        number = number * shape->children + location.child;
    }
}

/* Settle the site's cell of tier t again. It gets the new chip, or what its child has sent out. */
static void settle_again(csg_driven_tree *pile, csg_worker *worker, int t)
{
    const csg_tier *tier = &pile->tree.tiers[t];
    const csg_wiring *wiring = tier->wiring;
    const int corners = wiring->corners;
    const int32_t cell = pile->site_cell[t];
    int8_t *slack = csg_slack(tier, cell);
    int64_t *row = pile->rows[t];
    for (int node = 0; node < wiring->nodes; node++) {
        row[node] =
            node < corners ? 0 : csg_height_from(wiring->degree[node], slack[node - corners]);
    }
    if (t == pile->site_tier) {
        row[corners + pile->site_inner]++;
    } else {
        int c = pile->site_cell[t + 1] - cell * wiring->children;
        for (int b = 0; b < wiring->child_corners; b++) {
            row[wiring->glue[c * wiring->child_corners + b]] += pile->rows[t + 1][b];
        }
    }
    for (int node = corners; node < wiring->nodes; node++) {
        if (slack[node - corners] != CSG_SINK_SLACK) {
            slack[node - corners] = csg_slack_for(wiring->degree[node], row[node]);
        }
    }
    bool is_settled = csg_settle_batch(worker, tier, &(csg_batch){cell, 1, NULL, row});
    CSG_ASSERT(is_settled);
    for (int node = corners; node < wiring->nodes; node++) {
        worker->lost += slack[node - corners] == CSG_SINK_SLACK ? row[node] : 0;
    }
    *marks_of(pile, t, cell) |= MARK_VISITED;
}

void csg_driven_tree_drop(csg_driven_tree *pile, int32_t site, csg_avalanche *avalanche,
                          csg_job *job)
{
    csg_job unstoppable = {0};
    csg_worker worker = {.visits = pile->visits,
                         .job = &unstoppable,
                         .patience = INFINITY,
                         .watcher = count_topplings,
                         .watcher_data = pile};
    pile->avalanche = avalanche;
    locate_site(pile, site);
    for (int t = pile->site_tier; t >= 0; t--) {
        settle_again(pile, &worker, t);
    }
    avalanche->area = collect_area(pile, 0, 0);
    avalanche->lost = worker.lost + pile->rows[0][0]; /* the top's corner is the outside sink */
    job->visits += worker.visit_count;
    csg_spend(job, 256 + 16 * worker.visit_count);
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
        const csg_tier *tier = &tree->tiers[t];
        pile->marks[t] = csg_allocate(tier->count, (size_t)mark_bytes(tier));
        pile->rows[t] = csg_allocate(tier->wiring->nodes, sizeof(int64_t));
        if (pile->marks[t] == NULL || pile->rows[t] == NULL) {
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
        free(pile->marks[t]);
        free(pile->rows[t]);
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
