/* Avalanches by waves on the cell tree. */
#include "avalanche_waves.h"

#include "pile_tree.h"

/* The set of a cell's midpoints that `site` is. Adds the chip to them. */
static unsigned drop_on_midpoint(const csg_cell *cell, int32_t site, int64_t heights[3])
{
    unsigned hit = 0;
    for (int c = 0; c < 3; c++) {
        hit |= (unsigned)(csg_midpoint(cell, c) == site) << c;
        heights[c] += hit >> c & 1;
    }
    return hit;
}

/* Add a chip inside a settled cell and settle it again. */
static void drop_in_cell(csg_worker *worker, const csg_cell *cell, csg_node *node, int32_t site,
                         int64_t absorbed[3])
{
    int64_t heights[3];
    unsigned sinks = csg_unpack_heights(node->heights, heights);
    unsigned hit = drop_on_midpoint(cell, site, heights);
    csg_mark_path(worker->tally, &node->marks, cell->level, hit);
    if (hit == 0) {
        int c = site < csg_midpoint(cell, 2) ? 0 : site < csg_child(cell, 2).first ? 1 : 2;
        csg_cell child = csg_child(cell, c);
        int64_t got[3] = {0}, leaf_heights[3];
        if (child.level == 1) {
            csg_leaf *leaf = &node->leaves[c];
            unsigned leaf_sinks =
                csg_unpack_heights(worker->rules->leaf[leaf->state].heights, leaf_heights);
            csg_mark_path(worker->tally, &leaf->marks, 1,
                          drop_on_midpoint(&child, site, leaf_heights));
            csg_settle_leaf(worker, leaf, leaf_heights, leaf_sinks, got);
        } else {
            drop_in_cell(worker, &child, csg_child_node(node, cell->level, c), site, got);
        }
        absorbed[c] = got[c];
        heights[(c + 1) % 3] += got[(c + 2) % 3];
        heights[(c + 2) % 3] += got[(c + 1) % 3];
    }
    if (!worker->job->cancelled) {
        csg_settle_node(worker, node, cell->level, heights, sinks, absorbed, (int64_t[3]){0});
    }
}

/* Count the vertices of a cell that have toppled, and clear its marks. */
static int64_t collect_area(csg_node *node, int level)
{
    int64_t area = csg_bit_count(node->marks & 7u);
    for (int c = 0; c < 3; c++) {
        if (level == 2) {
            area += csg_bit_count(node->leaves[c].marks & 7u);
            node->leaves[c].marks = 0;
        } else if (csg_child_node(node, level, c)->marks != 0) {
            area += collect_area(csg_child_node(node, level, c), level - 1);
        }
    }
    area = node->marks & CSG_MARK_WHOLE ? csg_interior_size(level) : area;
    node->marks = 0;
    return area;
}

static void run_avalanche(csg_pile *pile, csg_worker worker, int64_t *heights,
                          const csg_avalanches *record, int64_t k)
{
    csg_tally tally = {0};
    worker.tally = &tally;
    int32_t site = (int32_t)record->site[k];
    int junction = pile->junction_count - 1;
    while (junction >= 0 && pile->junctions[junction].vertex != site) {
        junction--;
    }
    if (junction >= 0) {
        heights[site]++;
    } else {
        int root = (site - 1) % pile->board->gasket.sides;
        int64_t absorbed[3] = {0};
        drop_in_cell(&worker, &pile->roots[root].cell, pile->roots[root].node, site, absorbed);
        for (int c = 0; c < 3; c++) {
            heights[pile->roots[root].cell.corner[c]] += absorbed[c];
        }
    }
    int64_t topplings[CSG_MAX_JUNCTIONS] = {0}, area = 0;
    if (!worker.job->cancelled) {
        csg_pile_settle_junctions(pile, &worker, heights, topplings);
    }
    for (int number = 0; number < pile->junction_count; number++) {
        tally.size += topplings[number];
        area += topplings[number] > 0;
    }
    for (int root = 0; root < pile->root_count && pile->roots[root].node != NULL; root++) {
        area += collect_area(pile->roots[root].node, pile->roots[root].cell.level);
    }
    record->size[k] = tally.size, record->area[k] = area;
    record->waves[k] = junction >= 0 ? topplings[junction] : tally.waves;
}

csg_status csg_avalanches_by_waves(const csg_board *board, int64_t *heights,
                                   const csg_avalanches *record, csg_job *job)
{
    csg_pile pile;
    csg_status status = csg_pile_init(&pile, board, false);
    if (status == CSG_OK) {
        csg_rules rules;
        csg_rules_init(&rules, job->plain);
        csg_worker worker = {.rules = &rules, .patience = INFINITY, .job = job};
        csg_pile_settle(&pile, &worker, heights, NULL);
        for (int64_t k = 0; k < record->count && csg_spend(job, 256); k++) {
            run_avalanche(&pile, worker, heights, record, k);
            job->fraction = (double)k / (double)record->count;
        }
        if (!job->cancelled) {
            csg_pile_unload(&pile, &rules, heights, job);
        }
        status = csg_outcome(job);
    }
    csg_pile_free(&pile);
    return status;
}
