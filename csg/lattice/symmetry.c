/* Each matrix that permutes the lattice's steps is a candidate: there are 8 on Z², 12 on the
 * triangular lattice and 48 on Z³. Testing one takes a pass over the table, but few need that. A
 * product of symmetries is one, and a place that refuted one candidate refutes most others. */
#include "symmetry.h"

static const csg_matrix identity_matrix = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

void csg_clear_symmetries(csg_symmetries *symmetries)
{
    symmetries->count = 1;
    symmetries->matrices[0] = identity_matrix;
}

csg_motion csg_motion_of(const csg_lattice *lattice, const csg_matrix *matrix)
{
    csg_point doubled; /* the centre, which may lie between sites */
    for (int axis = 0; axis < 3; axis++) {
        doubled.at[axis] =
            lattice->is_centred ? 2 * lattice->origin.at[axis] : lattice->shape[axis] - 1;
    }
    csg_motion motion = {*matrix, {{0, 0, 0}}};
    const csg_point image = csg_move_point(&motion, doubled);
    for (int axis = 0; axis < 3; axis++) {
        motion.shift.at[axis] = (doubled.at[axis] - image.at[axis]) / 2;
    }
    return motion;
}

/* The candidates */

/* Whether it takes different steps to different steps, and no axis to one of another length. */
static bool is_candidate(const csg_lattice *lattice, const csg_matrix *matrix)
{
    csg_point steps[CSG_MOST_STEPS];
    const int count = csg_list_steps(lattice->steps, steps);
    const csg_motion turn = {*matrix, {{0, 0, 0}}};
    int images = 0; /* a bit for each step that is one */
    for (int k = 0; k < count; k++) {
        const csg_point image = csg_move_point(&turn, steps[k]);
        for (int j = 0; j < count; j++) {
            images |= (memcmp(&image, &steps[j], sizeof image) == 0) << j;
        }
    }
    bool fits = images == (1 << count) - 1;
    for (int k = 0; k < 9; k++) {
        fits &= matrix->at[k / 3][k % 3] == 0 || lattice->shape[k / 3] == lattice->shape[k % 3];
    }
    return fits;
}

/* A matrix's columns are the images of the unit steps, so try each choice of steps for those. */
static void list_candidates(const csg_lattice *lattice, csg_symmetries *candidates)
{
    csg_point steps[CSG_MOST_STEPS];
    const int step_count = csg_list_steps(lattice->steps, steps);
    candidates->count = 0;
    for (int choice = 0;; choice++) {
        csg_matrix matrix = identity_matrix;
        int digits = choice; /* in the base `step_count`, one for each column */
        for (int column = csg_first_axis(lattice->steps); column < 3; column++) {
            for (int row = 0; row < 3; row++) {
                matrix.at[row][column] = steps[digits % step_count].at[row];
            }
            digits /= step_count;
        }
        if (digits > 0) {
            return;
        }
        if (is_candidate(lattice, &matrix)) {
            CSG_ASSERT(candidates->count < CSG_MOST_SYMMETRIES);
            candidates->matrices[candidates->count++] = matrix;
        }
    }
}

/* The group */

static bool is_in_group(const csg_symmetries *group, const csg_matrix *matrix)
{
    for (int k = 0; k < group->count; k++) {
        if (memcmp(&group->matrices[k], matrix, sizeof *matrix) == 0) {
            return true;
        }
    }
    return false;
}

static csg_matrix multiply_matrices(const csg_matrix *a, const csg_matrix *b)
{
    csg_matrix product = {{{0}}};
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            for (int k = 0; k < 3; k++) {
                product.at[row][column] += a->at[row][k] * b->at[k][column];
            }
        }
    }
    return product;
}

/* Add all products of the members with the generators, also of the members that this adds. */
static void close_group(csg_symmetries *group, const csg_symmetries *generators)
{
    for (int k = 0; k < group->count; k++) {
        for (int g = 0; g < generators->count; g++) {
            csg_matrix product = multiply_matrices(&group->matrices[k], &generators->matrices[g]);
            if (!is_in_group(group, &product)) {
                CSG_ASSERT(group->count < CSG_MOST_SYMMETRIES);
                group->matrices[group->count++] = product;
            }
        }
    }
}

/* The test */

typedef struct {
    const csg_lattice *lattice;
    const char *values;
    /* For each place: the vertex there if its value is unusual, or else -1 less its csg_site. The
     * usual value is the last vertex's. So a problem with few sources reads few values. */
    int32_t *contents;
    int32_t witnesses[2 * CSG_MOST_SYMMETRIES]; /* the places that have refuted a candidate */
    int witness_count;
} symmetry_search;

enum { VALUE_BYTES = 8 };

CSG_INLINE bool have_equal_values(const char *values, int32_t v, int32_t w)
{
    const size_t bytes = VALUE_BYTES;
    return memcmp(values + v * bytes, values + w * bytes, bytes) == 0;
}

/* `image` is -1 if it is off the table. */
CSG_INLINE bool is_like_image(const symmetry_search *search, int32_t place, int32_t image)
{
    if (image < 0) {
        return search->lattice->sites[place] != CSG_OPEN_SITE;
    }
    const int32_t here = search->contents[place], there = search->contents[image];
    return here == there ||
           (here >= 0 && there >= 0 && have_equal_values(search->values, here, there));
}

/* The first of `length` places in a row that is unlike its image, or -1. */
static int32_t find_unlike(const symmetry_search *search, const csg_motion *motion, int32_t first,
                           int32_t length)
{
    const csg_lattice *lattice = search->lattice;
    csg_point point = csg_point_at(lattice->shape, first);
    const int32_t first_image = csg_image_place(lattice, motion, point);

    /* The images lie on a line. Unless that leaves the table, their places are evenly spaced. */
    csg_point along, last_image = csg_point_at(lattice->shape, first_image < 0 ? 0 : first_image);
    for (int axis = 0; axis < 3; axis++) {
        along.at[axis] = motion->matrix.at[axis][2];
        last_image.at[axis] += (length - 1) * along.at[axis];
    }
    const bool is_even = first_image >= 0 && csg_is_on_table(lattice->shape, last_image);
    const int32_t spacing = csg_place_of(lattice->shape, along);

    for (int32_t k = 0; k < length; k++, point.at[2]++) {
        int32_t image =
            is_even ? first_image + k * spacing : csg_image_place(lattice, motion, point);
        if (!is_like_image(search, first + k, image)) {
            return first + k;
        }
    }
    return -1;
}

static bool is_symmetry(symmetry_search *search, const csg_motion *motion, csg_job *job)
{
    for (int k = 0; k < search->witness_count; k++) {
        if (find_unlike(search, motion, search->witnesses[k], 1) >= 0) {
            return false;
        }
    }
    /* Go down narrow bands, so that the images of one row's sites are still cached for the next. */
    enum { BAND = 256 };
    const csg_lattice *lattice = search->lattice;
    const int32_t rows = lattice->shape[0] * lattice->shape[1], columns = lattice->shape[2];
    for (int32_t left = 0, length; left < columns; left += length) {
        length = columns - left < BAND ? columns - left : BAND;
        for (int32_t row = 0; row < rows && csg_spend(job, length); row++) {
            int32_t place = find_unlike(search, motion, row * columns + left, length);
            if (place >= 0) { /* either it or its image is out of the ordinary */
                csg_point point = csg_point_at(lattice->shape, place);
                int32_t image = csg_image_place(lattice, motion, point);
                search->witnesses[search->witness_count++] = place;
                search->witnesses[search->witness_count++] = image < 0 ? place : image;
                return false;
            }
        }
    }
    return !csg_is_cancelled(job);
}

static void fill_contents(const symmetry_search *search, csg_vertex_values given, csg_job *job)
{
    const uint8_t *sites = search->lattice->sites;
    const int64_t size = csg_table_size(search->lattice->shape);
    int32_t *contents = search->contents;
    for (int64_t place = 0; place < size; place++) {
        contents[place] = -1 - sites[place];
    }
    for (int32_t v = 0; v < given.count && csg_step(job, v); v++) {
        if (!have_equal_values(given.values, v, given.count - 1) &&
            sites[given.places[v]] == CSG_OPEN_SITE) {
            contents[given.places[v]] = v;
        }
    }
}

csg_status csg_find_symmetries(const csg_lattice *lattice, csg_vertex_values values,
                               csg_symmetries *found, csg_job *job)
{
    csg_clear_symmetries(found);
    symmetry_search search = {.lattice = lattice, .values = values.values};
    search.contents = csg_allocate(csg_table_size(lattice->shape), sizeof *search.contents);
    if (search.contents == NULL) {
        return CSG_ERR_MEMORY;
    }
    fill_contents(&search, values, job);
    csg_symmetries candidates, generators = {.count = 0};
    list_candidates(lattice, &candidates);
    for (int k = 0; k < candidates.count && !csg_is_cancelled(job); k++) {
        const csg_motion motion = csg_motion_of(lattice, &candidates.matrices[k]);
        if (!is_in_group(found, &motion.matrix) && is_symmetry(&search, &motion, job)) {
            generators.matrices[generators.count++] = motion.matrix;
            close_group(found, &generators);
        }
    }
    free(search.contents);
    return csg_outcome(job);
}
