/* IDLA in one dimension, by the gambler's ruin. If the nearest empty vertices are a steps to the
 * left of a particle and b to its right, it settles on the right with probability a / (a + b). */
#include <string.h>

#include "../base/jobs.h"
#include "../graph/idla_walks.h"
#include "line.h"

/* The vertices that are taken, as a union-find forest for each direction. `skips[position]` is 0 at
 * an empty vertex. At any other it is a number of steps that leap over no empty vertex. The
 * positions -1 and `size`, just off the ends, always count as empty. */
typedef struct {
    const csg_line *line;
    int32_t *left_skips, *right_skips;
} line_cluster;

/* The first empty position from `position` on, in the direction `step`. It shortens the way. */
static int32_t skip_taken(int32_t *skips, int32_t position, int step)
{
    while (skips[position] > 0) {
        skips[position] += skips[position + step * skips[position]];
        position += step * skips[position];
    }
    return position;
}

/* Replace a particle's position by the one at which it settles. Some vertex must be empty. */
static csg_status settle_on_line(const line_cluster *cluster, csg_bits *bits, int32_t *position)
{
    const csg_line *line = cluster->line;
    int32_t size = line->size;
    int32_t left = skip_taken(cluster->left_skips, *position, -1);
    int32_t right = skip_taken(cluster->right_skips, *position, 1);
    if (left == right) { /* its own vertex is empty */
        return CSG_OK;
    }
    if (line->periodic) { /* look on round the back, and count the positions on from there */
        left = left >= 0 ? left : skip_taken(cluster->left_skips, size - 1, -1) - size;
        right = right < size ? right : skip_taken(cluster->right_skips, 0, 1) + size;
    } else if (left < 0 || right == size) {
        /* Escaping before the draw keeps all draws the same as on a longer line. */
        if ((left < 0 && line->sink[csg_vertex_on_line(line, 0)]) ||
            (right == size && line->sink[csg_vertex_on_line(line, size - 1)])) {
            return CSG_ERR_ESCAPED;
        }
        *position = left < 0 ? right : left; /* a closed end sends it back */
        return CSG_OK;
    }
    bool goes_right = csg_draw_below(bits, right - left) < *position - left;
    *position = ((goes_right ? right : left) + size) % size;
    return CSG_OK;
}

/* `positions` has that of each vertex. */
static csg_status grow_on_line(const line_cluster *cluster, const int32_t *positions,
                               const csg_sources *sources, csg_bits *bits, int32_t *arrival,
                               csg_job *job)
{
    memset(arrival, -1, (size_t)cluster->line->size * sizeof *arrival);
    double total = (double)csg_count_particles(sources, cluster->line->size);
    int32_t settled = 0;
    for (int64_t k = 0; k < sources->count; k++) {
        for (int64_t waiting = sources->amounts[k]; waiting > 0; waiting--) {
            int32_t position = positions[sources->vertices[k]];
            CSG_TRY(settle_on_line(cluster, bits, &position));
            CSG_ASSERT(cluster->left_skips[position] == 0);
            cluster->left_skips[position] = cluster->right_skips[position] = 1;
            arrival[csg_vertex_on_line(cluster->line, position)] = settled++;
            job->fraction = settled / total;
            if (!csg_spend(job, 4)) {
                return CSG_ERR_CANCELLED;
            }
        }
    }
    return CSG_OK;
}

csg_status csg_line_idla(const csg_line *line, const csg_sources *sources, const csg_random *random,
                         int32_t *arrival, csg_job *job)
{
    int32_t size = line->size;
    int64_t total = csg_count_particles(sources, size);
    if (total < 0) {
        return CSG_ERR_ARGUMENT;
    }
    if (total > size) {
        bool has_rim = !line->periodic && (line->sink[csg_vertex_on_line(line, 0)] ||
                                           line->sink[csg_vertex_on_line(line, size - 1)]);
        return has_rim ? CSG_ERR_ESCAPED : CSG_ERR_ENDLESS;
    }
    int32_t *positions = csg_allocate(size, sizeof *positions);
    int32_t *left_skips = csg_allocate(size + 2, sizeof *left_skips);
    int32_t *right_skips = csg_allocate(size + 2, sizeof *right_skips);
    csg_status status = CSG_ERR_MEMORY;
    if (positions != NULL && left_skips != NULL && right_skips != NULL) {
        for (int32_t position = 0; position < size; position++) {
            positions[csg_vertex_on_line(line, position)] = position;
        }
        line_cluster cluster = {line, left_skips + 1, right_skips + 1}; /* room for position -1 */
        csg_bits bits = {.source = *random};
        status = grow_on_line(&cluster, positions, sources, &bits, arrival, job);
    }
    free(positions);
    free(left_skips);
    free(right_skips);
    return status;
}
