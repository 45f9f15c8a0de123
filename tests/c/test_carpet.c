/* IDLA's shortcuts on the carpet: each table exactly, and whole runs in law. */
#include <math.h>

#include "carpets.h"
#include "lattice/first_exit.h"

/* Add the chance of each exit of a law to `chances`, at the place that `jump` gives for it. */
typedef int32_t jump_by_draw(const void *data, uint64_t draw);

static void add_chances(const csg_exit_law *law, jump_by_draw *jump, const void *data,
                        double *chances)
{
    for (uint64_t k = 0; k <= law->mask; k++) { /* the lowest and the highest draw of each choice */
        const double first = (double)law->choices[k].limit * 0x1p-64;
        chances[jump(data, k)] += first / (double)(law->mask + 1);
        chances[jump(data, k | ~law->mask)] += (1 - first) / (double)(law->mask + 1);
    }
}

/* The oracle. A rectangle of the table, in which the walk goes on while it is `inside`. */
typedef struct {
    int32_t corner, rows, columns;
    const uint8_t *inside; /* for each place */
} walk_region;

/* Draw a value for each place. Then change those inside until each is the mean of its neighbours',
 * by over-relaxation. From any start, the mean value of the exit is then the start's own. As the
 * values outside are random, only the right law passes that test. */
static double *harmonic_values(const test_carpet *c, walk_region region, uint64_t *state)
{
    double *values = zeros(c->size, sizeof *values);
    for (int32_t v = 0; v < c->size; v++) {
        values[v] = (double)below(state, 2001) / 1000 - 1;
    }
    const int32_t steps[4] = {1, -1, c->width, -c->width};
    const double weight = 2 / (1 + 2.0 / (region.rows + 2));
    for (double largest = 1; largest > 1e-13;) {
        largest = 0;
        for (int32_t k = 0; k < region.rows * region.columns; k++) {
            const int32_t v = region.corner + k / region.columns * c->width + k % region.columns;
            double excess = 0, degree = 0;
            for (int s = 0; s < 4 && region.inside[v]; s++) {
                if (c->sites[v + steps[s]] != CSG_ABSENT_SITE) {
                    excess += values[v + steps[s]] - values[v];
                    degree++;
                }
            }
            values[v] += degree > 0 ? weight * excess / degree : 0;
            largest = fmax(largest, fabs(excess));
        }
    }
    return values;
}

static void check_law(const test_carpet *c, walk_region region, const double *values, int32_t start,
                      const csg_exit_law *law, jump_by_draw *jump, const void *data)
{
    double *chances = zeros(c->size, sizeof *chances), mean = 0, misplaced = 0;
    add_chances(law, jump, data, chances);
    for (int32_t v = 0; v < c->size; v++) {
        mean += chances[v] * values[v];
        misplaced += region.inside[v] || c->sites[v] == CSG_ABSENT_SITE ? chances[v] : 0;
    }
    CHECK(misplaced == 0 && fabs(mean - values[start]) < 1e-10);
    free(chances);
}

/* The windows */

typedef struct {
    const csg_windows *windows;
    int32_t start;
} window_jump;

static int32_t jump_in_window(const void *data, uint64_t draw)
{
    const window_jump *jump = data;
    return jump->start + csg_draw_jump(jump->windows, jump->windows->moves[jump->start], draw);
}

/* The corner at the middle of the window that a site jumps in. The last site of an arm is as near
 * to the next corner, so go back along the arm. */
static csg_point corner_of_jump(const csg_windows *windows, int32_t v, int32_t side)
{
    const int32_t back = v - windows->views[windows->moves[v] % CSG_WINDOW_VIEWS].along;
    csg_point corner = csg_point_at(windows->lattice->shape, back);
    for (int axis = 1; axis < 3; axis++) {
        corner.at[axis] = (corner.at[axis] - 1 + side / 2) / side * side;
    }
    return corner;
}

/* Check each `stride`th start of the window around a corner. Return the number of its starts. */
static int check_window(const test_carpet *c, csg_windows *windows, int32_t side, int32_t row,
                        int32_t column, int stride)
{
    const int32_t length = c->width - 2;
    uint8_t *inside = zeros(c->size, 1);
    const int32_t top = row > side ? row - side : 0, left = column > side ? column - side : 0;
    const int32_t rows = (row + side < length ? row + side : length) - top;
    const int32_t columns = (column + side < length ? column + side : length) - left;
    int32_t *starts = zeros(4 * side, sizeof *starts), count = 0;
    for (int32_t i = top; i < top + rows; i++) {
        for (int32_t j = left; j < left + columns; j++) {
            const int32_t a = i < row ? row - 1 - i : i - row; /* from the cross */
            const int32_t b = j < column ? column - 1 - j : j - column;
            inside[place_in(c, i, j)] = carpet_has(i, j) && a < side - 1 && b < side - 1;
            if (carpet_has(i, j) && a * b == 0 && 2 * (a + b) < side) {
                CHECK(windows->moves[place_in(c, i, j)] >= CSG_JUMP);
                const csg_point corner = corner_of_jump(windows, place_in(c, i, j), side);
                if (corner.at[1] == row && corner.at[2] == column) {
                    starts[count++] = place_in(c, i, j);
                } else {
                    CHECK(a + b == side / 2);
                }
            }
        }
    }
    const walk_region region = {place_in(c, top, left), rows, columns, inside};
    uint64_t state = (uint64_t)region.corner;
    double *values = harmonic_values(c, region, &state);
    for (int k = 0; k < count; k += stride) {
        const int law = csg_law_of_jump(windows->moves[starts[k]]);
        if (windows->laws[law].choices == NULL) {
            OK(csg_tabulate_window(windows, law, &(csg_job){0}));
        }
        const window_jump jump = {windows, starts[k]};
        check_law(c, region, values, starts[k], &windows->laws[law], jump_in_window, &jump);
    }
    free(inside), free(starts), free(values);
    return count;
}

static void fill_carpet(const test_carpet *c, csg_windows *windows, int levels, bool fills_first)
{
    OK(csg_open_windows(windows, &c->lattice));
    for (int turn = 0; turn < 2; turn++) {
        for (int32_t v = 0; v < c->size && turn != fills_first; v++) {
            if (c->sites[v] == CSG_OPEN_SITE) {
                csg_fill_carpet_site(windows, v);
            }
        }
        while (turn == fills_first && windows->levels < levels) {
            OK(csg_use_next_level(windows, &(csg_job){0}));
        }
    }
}

/* In a full carpet of so many cells across, the first `windows_checked` corners of the diagonal, or
 * with 0 all corners. Nine cells across give every kind in every view. */
static void check_windows(int level, int32_t cells, int windows_checked, int stride)
{
    const int32_t side = (int32_t)lround(pow(3, level));
    test_carpet c = open_carpet(cells * side, false);
    csg_windows windows, later;
    fill_carpet(&c, &windows, level, false);
    fill_carpet(&c, &later, level, true);
    SAME(windows.moves, later.moves, c.size);
    int starts = 0;
    for (int32_t i = 0; i <= cells; i++) {
        for (int32_t j = 0; j <= cells; j++) {
            if (windows_checked == 0 || (i == j && i < windows_checked)) {
                starts += check_window(&c, &windows, side, i * side, j * side, stride);
            }
        }
    }
    CHECK(starts > 3 * side);
    csg_close_windows(&windows), csg_close_windows(&later), close_carpet(&c);
}

/* One vacant site must stop the jumps of every window that has it inside. */
static void check_vacancy(int32_t row, int32_t column)
{
    test_carpet c = open_carpet(27, false);
    const int32_t vacant = place_in(&c, row, column);
    c.sites[vacant] = CSG_SINK_SITE; /* which is never filled */
    csg_windows windows;
    fill_carpet(&c, &windows, CSG_WINDOW_LEVELS, false);
    CHECK(windows.moves[vacant] == CSG_SETTLE);
    for (int32_t v = 0; v < c.size; v++) {
        if (windows.moves[v] >= CSG_JUMP) {
            const int law = csg_law_of_jump(windows.moves[v]) / CSG_WINDOW_KINDS;
            const int32_t side = law < 2 ? 3 : law < 2 + 5 ? 9 : 27;
            const csg_point corner = corner_of_jump(&windows, v, side);
            const int32_t top = corner.at[1] - side, left = corner.at[2] - side;
            CHECK(row < top || row >= top + 2 * side || column < left || column >= left + 2 * side);
        }
    }
    csg_close_windows(&windows), close_carpet(&c);
}

/* The first exit */

static int32_t jump_to_first_exit(const void *data, uint64_t draw)
{
    const csg_first_exit *first = data;
    return first->source + csg_draw_exit(&first->law, draw);
}

/* The box has the second source's walkers, and so cuts through the first one's cluster. */
static void check_first_exit(int64_t earlier, int64_t walkers)
{
    test_carpet c = open_carpet(81, true);
    OK(grow_on_carpet(&c, earlier, walkers, csg_usual_carpet_prices(), 5, &(csg_job){0}));
    csg_first_exit first = csg_open_first_exit(&c.lattice, place_in(&c, 6, 9));
    for (int32_t v = 0; v < c.size; v++) {
        if (c.arrival[v] >= earlier) {
            csg_widen_first_exit(&first, v);
        }
    }
    OK(csg_begin_generation(&first, c.arrival, &(csg_job){0}));
    uint8_t *inside = zeros(c.size, 1);
    const walk_region region = {csg_place_of(c.lattice.shape, first.low),
                                first.high.at[1] - first.low.at[1] + 1,
                                first.high.at[2] - first.low.at[2] + 1, inside};
    for (int32_t k = 0; k < region.rows * region.columns; k++) {
        const int32_t v = region.corner + k / region.columns * c.width + k % region.columns;
        inside[v] = c.arrival[v] >= 0;
    }
    uint64_t state = 1;
    double *values = harmonic_values(&c, region, &state);
    check_law(&c, region, values, first.source, &first.law, jump_to_first_exit, &first);
    free(inside), free(values), csg_close_first_exit(&first), close_carpet(&c);
}

/* Whole runs */

static const csg_carpet_prices no_shortcuts = {{INT64_MAX}, .first_generation = INT64_MAX};

/* By the definition. */
static void grow_directly(test_carpet *c, int64_t first, int64_t second, uint64_t state)
{
    const int32_t steps[4] = {1, -1, c->width, -c->width};
    memset(c->arrival, -1, (size_t)c->size * sizeof *c->arrival);
    for (int32_t walker = 0; walker < first + second; walker++) {
        int32_t v = walker < first ? place_in(c, 0, 0) : place_in(c, 6, 9);
        while (c->arrival[v] >= 0) {
            const int32_t next = v + steps[below(&state, 4)];
            v = c->sites[next] == CSG_ABSENT_SITE ? v : next;
        }
        c->arrival[v] = walker;
    }
}

/* Compare each site's mean time of arrival with the definition's, on a finite carpet. */
static void check_runs_in_law(csg_carpet_prices prices)
{
    enum { RUNS = 120, FIRST = 250, SECOND = 150 };
    test_carpet c = open_carpet(27, false);
    double *sums = zeros(c.size, sizeof *sums), *squares = zeros(c.size, sizeof *squares);
    int32_t *direct = zeros(c.size, sizeof *direct);
    csg_job job = {0}, plain = {0};
    for (uint64_t run = 0; run < RUNS; run++) {
        grow_directly(&c, FIRST, SECOND, 2 * run);
        memcpy(direct, c.arrival, (size_t)c.size * sizeof *direct);
        OK(grow_on_carpet(&c, FIRST, SECOND, prices, 2 * run + 1, &job));
        for (int32_t v = 0; v < c.size; v++) {
            const double difference = (direct[v] < 0 ? FIRST + SECOND : direct[v]) -
                                      (c.arrival[v] < 0 ? FIRST + SECOND : c.arrival[v]);
            sums[v] += difference;
            squares[v] += difference * difference;
        }
    }
    for (int32_t v = 0; v < c.size; v++) {
        CHECK(fabs(sums[v]) <= 4.5 * sqrt(squares[v]));
    }
    OK(grow_on_carpet(&c, FIRST, SECOND, no_shortcuts, 1, &plain));
    CHECK((double)job.visits < 0.6 * RUNS * (double)plain.visits); /* so the shortcuts were taken */
    free(sums), free(squares), free(direct), close_carpet(&c);
}

/* A run on a small piece is the start of one on a large piece, up to its escape. */
static void check_continuation(uint64_t seed)
{
    const csg_carpet_prices prices = {{100, 2000}, .generation = 10};
    test_carpet small = open_carpet(27, true), large = open_carpet(81, true);
    OK(grow_on_carpet(&large, 100, 600, prices, seed, &(csg_job){0}));
    int32_t mass = INT32_MAX; /* before the first arrival on the small piece's rim */
    for (int32_t v = 0; v < small.size; v++) {
        const int32_t time = large.arrival[v / small.width * large.width + v % small.width];
        mass = small.sites[v] == CSG_SINK_SITE && time >= 0 && time < mass ? time : mass;
    }
    CHECK(grow_on_carpet(&small, 100, mass - 99, prices, seed, &(csg_job){0}) == CSG_ERR_ESCAPED);
    OK(grow_on_carpet(&small, 100, mass - 100, prices, seed, &(csg_job){0}));
    for (int32_t v = 0; v < small.size; v++) {
        const int32_t time = large.arrival[v / small.width * large.width + v % small.width];
        CHECK(small.arrival[v] == (time < mass ? time : -1));
    }
    close_carpet(&small), close_carpet(&large);
}

static void check_room(void)
{
    const csg_carpet_prices prices = {.generation = 1};
    test_carpet c = open_carpet(27, false);
    OK(grow_on_carpet(&c, 500, 12, prices, 1, &(csg_job){0}));
    for (int32_t v = 0; v < c.size; v++) {
        CHECK((c.arrival[v] >= 0) == (c.sites[v] == CSG_OPEN_SITE));
    }
    CHECK(grow_on_carpet(&c, 500, 13, prices, 1, &(csg_job){0}) == CSG_ERR_ENDLESS);
    CHECK(grow_on_carpet(&c, 5, -1, prices, 1, &(csg_job){0}) == CSG_ERR_ARGUMENT);
    close_carpet(&c);
}

int main(void)
{
    check_windows(1, 9, 0, 1);
    check_windows(2, 9, 0, 1);
    check_windows(3, 3, 0, 5);
    check_windows(4, 3, 2, 53);
    for (int32_t k = 0; k < 27 * 27; k += 7) {
        if (carpet_has(k / 27, k % 27)) {
            check_vacancy(k / 27, k % 27);
        }
    }
    check_first_exit(0, 1);
    check_first_exit(0, 1500);
    check_first_exit(600, 3);
    check_runs_in_law((csg_carpet_prices){{INT64_MAX}, .generation = 30});
    check_runs_in_law((csg_carpet_prices){{1000, 10000}, .generation = 10});
    for (uint64_t seed = 0; seed < 10; seed++) {
        check_continuation(seed);
    }
    check_room();
    return 0;
}
