/* Testing a symmetry of a sheet, and building the graph of its orbits. */
#include "folding.h"

#include "../base/jobs.h"

/* The place that `motion` takes a point to, or -1 if that is off the table. */
CSG_INLINE int32_t image_place(const csg_sheet *sheet, const csg_motion *motion, csg_point point)
{
    csg_point image;
    bool is_inside = true;
    for (int axis = 0; axis < 3; axis++) {
        const int32_t *row = motion->matrix[axis];
        image.at[axis] = row[0] * point.at[0] + row[1] * point.at[1] + row[2] * point.at[2] +
                         motion->shift[axis];
        is_inside &= (uint32_t)image.at[axis] < (uint32_t)sheet->shape[axis];
    }
    if (is_inside) {
        return csg_place_of(sheet->shape, image);
    }
    return sheet->periodic ? csg_place_of(sheet->shape, csg_wrap_point(sheet->shape, image)) : -1;
}

/* Whether the places from `first` up to `end`, in one row, agree with their images. */
static bool is_run_kept(const csg_sheet *sheet, const csg_motion *motion, const int32_t *indices,
                        const int64_t *values, int32_t first, int32_t end)
{
    csg_point point = csg_point_at(sheet->shape, first);
    for (int32_t place = first; place < end; place++, point.at[2]++) {
        int32_t image = image_place(sheet, motion, point);
        uint8_t site = sheet->sites[place];
        if (image < 0 ? site == CSG_OPEN_SITE : site != sheet->sites[image]) {
            return false;
        }
        if (site == CSG_OPEN_SITE && values[indices[place]] != values[indices[image]]) {
            return false;
        }
    }
    return true;
}

csg_status csg_is_symmetry(const csg_sheet *sheet, const csg_motion *motion, const int32_t *indices,
                           const int64_t *values, bool *answer, csg_job *job)
{
    /* Go down narrow bands, so that the images of one row's sites are still cached for the next. */
    enum { BAND = 64 };
    int32_t rows = sheet->shape[0] * sheet->shape[1], columns = sheet->shape[2];
    *answer = true;
    for (int32_t left = 0; left < columns && *answer; left += BAND) {
        int32_t length = columns - left < BAND ? columns - left : BAND;
        for (int32_t row = 0; row < rows && *answer && csg_spend(job, length); row++) {
            int32_t first = row * columns + left;
            *answer = is_run_kept(sheet, motion, indices, values, first, first + length);
        }
    }
    return csg_outcome(job);
}

csg_status csg_number_orbits(const csg_sheet *sheet, const csg_motion *motions, int motion_count,
                             int32_t *orbits, int32_t *count, csg_job *job)
{
    if (motion_count < 0 || motion_count >= CSG_MOST_MOTIONS) {
        return CSG_ERR_ARGUMENT;
    }
    int64_t size = csg_table_size(sheet->shape);
    memset(orbits, -1, (size_t)size * sizeof *orbits);
    int32_t found = 0;
    for (int32_t place = 0; place < size && csg_step(job, place); place++) {
        if (sheet->sites[place] != CSG_OPEN_SITE || orbits[place] >= 0) {
            continue;
        }
        csg_point point = csg_point_at(sheet->shape, place);
        int32_t images[CSG_MOST_MOTIONS];
        bool is_open = true;
        for (int k = 0; k < motion_count && is_open; k++) {
            images[k] = image_place(sheet, &motions[k], point);
            is_open = images[k] >= 0 && sheet->sites[images[k]] == CSG_OPEN_SITE;
        }
        if (is_open) {
            for (int k = 0; k < motion_count; k++) {
                orbits[images[k]] = found;
            }
            orbits[place] = found++;
        }
    }
    *count = found;
    return csg_outcome(job);
}

/* Fill the row of `node`, whose place is known, and return its degree. */
static int link_node(const csg_sheet *sheet, const int32_t *orbits, const csg_mesh *mesh,
                     const csg_point *steps, int step_count, int32_t node)
{
    int32_t *row = mesh->neighbours + (size_t)node * mesh->width;
    int32_t place = mesh->places[node];
    int degree = 0, sinks = 0;
    for (int k = 0; k < step_count; k++) {
        int32_t next = place + csg_place_of(sheet->shape, steps[k]);
        if (sheet->periodic) {
            csg_point point = csg_point_at(sheet->shape, place);
            for (int axis = 0; axis < 3; axis++) {
                point.at[axis] += steps[k].at[axis];
            }
            next = csg_place_of(sheet->shape, csg_wrap_point(sheet->shape, point));
        }
        if (orbits[next] >= 0) {
            CSG_ASSERT(degree < mesh->width);
            row[degree++] = orbits[next];
        } else {
            sinks += sheet->sites[next] != CSG_ABSENT_SITE;
        }
    }
    for (; sinks > 0 && degree < mesh->width; sinks--) {
        row[degree++] = mesh->count;
    }
    for (int k = degree; k < mesh->width; k++) {
        row[k] = node;
    }
    return degree;
}

csg_status csg_link_orbits(const csg_sheet *sheet, const int32_t *orbits, const csg_mesh *mesh,
                           uint8_t *degrees, csg_job *job)
{
    csg_point steps[CSG_MOST_STEPS];
    int step_count = csg_list_steps(sheet->steps, steps);
    int64_t size = csg_table_size(sheet->shape);
    int32_t next = 0; /* orbits are numbered in the order of their first sites */
    for (int32_t place = 0; place < size && csg_step(job, place); place++) {
        int32_t node = orbits[place];
        if (node == next) {
            mesh->places[node] = place;
            mesh->sizes[node] = 1;
            degrees[node] = (uint8_t)link_node(sheet, orbits, mesh, steps, step_count, node);
            next++;
        } else if (node >= 0) {
            mesh->sizes[node]++;
        }
    }
    int32_t sink = mesh->count;
    mesh->places[sink] = 0;
    mesh->sizes[sink] = 0;
    degrees[sink] = 0;
    for (int k = 0; k < mesh->width; k++) {
        mesh->neighbours[(size_t)sink * mesh->width + k] = sink;
    }
    return csg_outcome(job);
}
