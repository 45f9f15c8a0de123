/* Finding the full windows, and their laws. Rows and columns count from the carpet's corner, so
 * they leave out the table's margin. */
#include "carpet_windows.h"

enum { PARTS_OF_CELL = 8 };

/* The bits of a kind. Each says that a square is a cell. In view 0 the squares lie like this:
 *
 *     opposite | beside
 *     ---------+---------
 *     behind   | the arm's
 */
enum { CELL_BEHIND = 1, CELL_BESIDE = 2, CELL_OPPOSITE = 4 };

/* The bits of a view. The first two give the quarter of the window that the arm is in. */
enum { IN_EARLIER_ROWS = 1, IN_EARLIER_COLUMNS = 2, ALONG_COLUMN = 4 };

static int32_t cell_side(int level)
{
    return level == 0 ? 1 : 3 * cell_side(level - 1);
}

static int32_t arm_length(int level)
{
    return (cell_side(level) + 1) / 2;
}

static int first_law_of_level(int level)
{
    return level == 1 ? 0
                      : first_law_of_level(level - 1) + CSG_WINDOW_KINDS * arm_length(level - 1);
}

/* The squares along one side of the carpet. There are none at a level above the carpet's. */
static int32_t squares_across(const csg_windows *windows, int level)
{
    return (windows->lattice->shape[2] - 2) / cell_side(level);
}

static int32_t carpet_place(const csg_windows *windows, int32_t row, int32_t column)
{
    return (row + 1) * windows->lattice->shape[2] + column + 1;
}

csg_status csg_open_windows(csg_windows *windows, const csg_lattice *carpet)
{
    CSG_ASSERT(first_law_of_level(CSG_WINDOW_LEVELS + 1) == CSG_WINDOW_LAWS);
    memset(windows, 0, sizeof *windows);
    windows->lattice = carpet;
    for (int view = 0; view < CSG_WINDOW_VIEWS; view++) {
        const int32_t next_row = view & IN_EARLIER_ROWS ? -carpet->shape[2] : carpet->shape[2];
        const int32_t next_column = view & IN_EARLIER_COLUMNS ? -1 : 1;
        windows->views[view].along = view & ALONG_COLUMN ? next_row : next_column;
        windows->views[view].across = view & ALONG_COLUMN ? next_column : next_row;
    }
    for (int level = 1; level <= CSG_WINDOW_LEVELS; level++) {
        const int64_t across = squares_across(windows, level);
        windows->full_parts[level] = csg_allocate(across * across, 1);
        if (windows->full_parts[level] == NULL) {
            return CSG_ERR_MEMORY;
        }
    }
    windows->moves = csg_allocate(csg_table_size(carpet->shape), sizeof *windows->moves);
    return windows->moves == NULL ? CSG_ERR_MEMORY : CSG_OK;
}

void csg_close_windows(csg_windows *windows)
{
    for (int level = 1; level <= CSG_WINDOW_LEVELS; level++) {
        free(windows->full_parts[level]);
    }
    for (int law = 0; law < CSG_WINDOW_LAWS; law++) {
        free(windows->laws[law].choices);
    }
    free(windows->moves);
}

/* Full windows. Each is named by the row and the column of its lower right square. */

/* For each quarter, the place of its site at the window's middle. */
static int32_t innermost_place(const csg_windows *windows, int level, int32_t row, int32_t column,
                               int quarter)
{
    const int32_t side = cell_side(level);
    return carpet_place(windows, row * side - (quarter & IN_EARLIER_ROWS ? 1 : 0),
                        column * side - (quarter & IN_EARLIER_COLUMNS ? 1 : 0));
}

/* If the window is full, let its cross jump, except where it already jumps further: a higher level
 * has higher numbers. The last site of an arm is also in the next window, and either will do. */
static void try_window(csg_windows *windows, int level, int32_t row, int32_t column)
{
    const int32_t across = squares_across(windows, level);
    bool is_cell[4];
    for (int quarter = 0; quarter < 4; quarter++) {
        /* A cell has its corners. Beyond the carpet, this reads the margin. */
        const int32_t corner = innermost_place(windows, level, row, column, quarter);
        is_cell[quarter] = windows->lattice->sites[corner] != CSG_ABSENT_SITE;
        const int32_t square = (row - (quarter & IN_EARLIER_ROWS ? 1 : 0)) * across + column -
                               (quarter & IN_EARLIER_COLUMNS ? 1 : 0);
        if (is_cell[quarter] && windows->full_parts[level][square] < PARTS_OF_CELL) {
            return;
        }
    }
    const int32_t arm = arm_length(level);
    for (int view = 0; view < CSG_WINDOW_VIEWS; view++) {
        const int quarter = view & ~ALONG_COLUMN;
        if (!is_cell[quarter]) {
            continue;
        }
        const int behind = quarter ^ (view & ALONG_COLUMN ? IN_EARLIER_ROWS : IN_EARLIER_COLUMNS);
        const int opposite = quarter ^ IN_EARLIER_ROWS ^ IN_EARLIER_COLUMNS;
        const int beside = behind ^ IN_EARLIER_ROWS ^ IN_EARLIER_COLUMNS;
        const int kind = CELL_BEHIND * is_cell[behind] + CELL_BESIDE * is_cell[beside] +
                         CELL_OPPOSITE * is_cell[opposite];
        const int first_law = first_law_of_level(level) + kind * arm;
        const int32_t start = innermost_place(windows, level, row, column, quarter);
        for (int32_t k = 0; k < arm; k++) {
            uint16_t *move = &windows->moves[start + k * windows->views[view].along];
            const uint16_t jump = (uint16_t)(CSG_JUMP + CSG_WINDOW_VIEWS * (first_law + k) + view);
            CSG_ASSERT(*move != CSG_SETTLE);
            *move = jump > *move ? jump : *move;
        }
    }
}

void csg_fill_carpet_site(csg_windows *windows, int32_t place)
{
    windows->moves[place] = CSG_STEP;
    const csg_point point = csg_point_at(windows->lattice->shape, place);
    int32_t row = point.at[1] - 1, column = point.at[2] - 1;
    for (int level = 1; level <= CSG_WINDOW_LEVELS; level++) {
        const int32_t across = squares_across(windows, level);
        row /= 3;
        column /= 3;
        if (across == 0 || ++windows->full_parts[level][row * across + column] < PARTS_OF_CELL) {
            return;
        }
        for (int corner = 0; corner < 4 && level <= windows->levels; corner++) {
            try_window(windows, level, row + corner / 2, column + corner % 2);
        }
    }
}

csg_status csg_use_next_level(csg_windows *windows, csg_job *job)
{
    CSG_ASSERT(windows->levels < CSG_WINDOW_LEVELS);
    const int level = ++windows->levels;
    const int32_t across = squares_across(windows, level);
    for (int32_t row = 0; row < across && csg_spend(job, across); row++) {
        for (int32_t column = 0; column < across; column++) {
            const bool is_full = windows->full_parts[level][row * across + column] == PARTS_OF_CELL;
            for (int corner = 0; corner < 4 && is_full; corner++) {
                try_window(windows, level, row + corner / 2, column + corner % 2);
            }
        }
    }
    return csg_outcome(job);
}

/* The laws */

static bool is_in_carpet(int32_t row, int32_t column)
{
    for (; row > 0 && column > 0; row /= 3, column /= 3) {
        if (row % 3 == 1 && column % 3 == 1) {
            return false;
        }
    }
    return true;
}

/* Fill the zeroed `sites` of a window in view 0, where the arm is the first half of the lower right
 * square's first row. Its outermost sites are sinks. Return their number. */
static int64_t lay_out_window(int32_t side, int kind, uint8_t *sites)
{
    const bool is_cell[2][2] = {{kind & CELL_OPPOSITE, kind & CELL_BESIDE},
                                {kind & CELL_BEHIND, true}};
    const int32_t last = 2 * side - 1;
    int64_t sinks = 0;
    for (int32_t row = 0; row <= last; row++) {
        for (int32_t column = 0; column <= last; column++, sites++) {
            if (is_cell[row / side][column / side] && is_in_carpet(row % side, column % side)) {
                const bool is_outermost = row == 0 || row == last || column == 0 || column == last;
                *sites = is_outermost ? CSG_SINK_SITE : CSG_OPEN_SITE;
                sinks += is_outermost;
            }
        }
    }
    return sinks;
}

csg_status csg_tabulate_window(csg_windows *windows, int law, csg_job *job)
{
    int level = 1;
    while (law >= first_law_of_level(level + 1)) {
        level++;
    }
    const int32_t side = cell_side(level), arm = arm_length(level);
    const int32_t in_level = law - first_law_of_level(level);
    uint8_t *sites = csg_allocate(4 * side * side, 1);
    if (sites == NULL) {
        return CSG_ERR_MEMORY;
    }
    const int64_t sinks = lay_out_window(side, in_level / arm, sites);
    const csg_lattice window = {.shape = {1, 2 * side, 2 * side},
                                .steps = CSG_SQUARE_STEPS,
                                .sites = sites,
                                .is_centred = true,
                                .origin = {{0, side, side + in_level % arm}}};
    const int32_t shape[3] = {1, CSG_WINDOW_WIDTH, CSG_WINDOW_WIDTH};
    csg_status status = csg_tabulate_region(&window, sinks, shape, &windows->laws[law], job);
    free(sites);
    return status;
}
