/* The cluster is copied to a table of its own, whose sinks are the sites beside it. */
#include "first_exit.h"

csg_first_exit csg_open_first_exit(const csg_lattice *lattice, int32_t source)
{
    CSG_ASSERT(lattice->steps == CSG_SQUARE_STEPS && !lattice->periodic);
    const csg_point point = csg_point_at(lattice->shape, source);
    return (csg_first_exit){lattice, source, .low = point, .high = point};
}

void csg_close_first_exit(csg_first_exit *first)
{
    free(first->law.choices);
    first->law.choices = NULL;
}

void csg_widen_first_exit(csg_first_exit *first, int32_t place)
{
    const csg_point point = csg_point_at(first->lattice->shape, place);
    for (int axis = 1; axis < 3; axis++) {
        if (point.at[axis] < first->low.at[axis]) {
            first->low.at[axis] = point.at[axis];
        } else if (point.at[axis] > first->high.at[axis]) {
            first->high.at[axis] = point.at[axis];
        }
    }
}

/* Fill the zeroed `sites` of a table that has the box and a margin. Return the number of sinks. */
static int64_t copy_cluster(const csg_first_exit *first, const int32_t *arrival,
                            const int32_t shape[3], uint8_t *sites, csg_job *job)
{
    const csg_lattice *lattice = first->lattice;
    const int32_t corner = csg_place_of(lattice->shape, first->low);
    const int32_t width = lattice->shape[2], copy_width = shape[2];
    const int32_t steps[4] = {1, -1, width, -width};
    const int32_t copy_steps[4] = {1, -1, copy_width, -copy_width};
    int64_t sinks = 0;
    for (int32_t row = 0; row < shape[1] - 2 && csg_spend(job, copy_width); row++) {
        for (int32_t column = 0; column < copy_width - 2; column++) {
            const int32_t place = corner + row * width + column;
            if (arrival[place] < 0) {
                continue;
            }
            uint8_t *copy = &sites[(row + 1) * copy_width + column + 1];
            sinks -= *copy == CSG_SINK_SITE; /* an earlier neighbour took it for one */
            *copy = CSG_OPEN_SITE;
            for (int k = 0; k < 4; k++) {
                if (copy[copy_steps[k]] == CSG_ABSENT_SITE &&
                    lattice->sites[place + steps[k]] != CSG_ABSENT_SITE) {
                    copy[copy_steps[k]] = CSG_SINK_SITE;
                    sinks++;
                }
            }
        }
    }
    return sinks;
}

csg_status csg_begin_generation(csg_first_exit *first, const int32_t *arrival, csg_job *job)
{
    CSG_ASSERT(arrival[first->source] >= 0);
    const csg_point source = csg_point_at(first->lattice->shape, first->source);
    csg_lattice cluster = {.shape = {1}, .steps = CSG_SQUARE_STEPS, .is_centred = true};
    for (int axis = 1; axis < 3; axis++) {
        cluster.shape[axis] = first->high.at[axis] - first->low.at[axis] + 3;
        cluster.origin.at[axis] = source.at[axis] - first->low.at[axis] + 1;
    }
    uint8_t *sites = csg_allocate(csg_table_size(cluster.shape), 1);
    if (sites == NULL) {
        return CSG_ERR_MEMORY;
    }
    cluster.sites = sites;
    const int64_t sinks = copy_cluster(first, arrival, cluster.shape, sites, job);
    csg_close_first_exit(first);
    csg_status status = csg_outcome(job);
    if (status == CSG_OK) {
        status = csg_tabulate_region(&cluster, sinks, first->lattice->shape, &first->law, job);
    }
    free(sites);
    /* If the solve did not converge there is no law, and the walkers start at the source. */
    return status == CSG_ERR_ARGUMENT ? CSG_OK : status;
}
