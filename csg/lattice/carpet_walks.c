/* A walker starts where it would first leave an earlier cluster (first_exit.h). From there it jumps
 * across full windows (carpet_windows.h), and steps where there is none.
 *
 * Each choice of a shortcut depends only on the walks so far, never on the walkers still to come or
 * on the size of the piece. So it keeps the law, and a larger run continues a smaller one. */
#include "carpet_walks.h"

#include "../base/stages.h"
#include "../graph/idla_walks.h"
#include "first_exit.h"
#include "jumps.h"

/* Each is of the order of its solves' time, at 3 to 20 ns a move. The laws of the four levels take
 * 0.3 ms, 6 ms, 0.2 s and 4 s, and that of a generation about a microsecond a place. Until the
 * second level is in use, windows are the better buy. */
csg_carpet_prices csg_usual_carpet_prices(void)
{
    return (csg_carpet_prices){.level = {200000, 1000000, 30000000, 200000000},
                               .first_generation = 1000000,
                               .generation = 70};
}

typedef struct {
    csg_windows windows;
    csg_carpet_prices prices;
    csg_bits bits;
    int32_t *arrival;
    int32_t settled;
    int64_t total; /* of the walkers, for the progress alone */
    int64_t moves;
    csg_job *job;
} carpet_walk;

/* Move from v until the site is vacant, or has a jump with no law yet, or the job is cancelled. */
static int32_t move_on_carpet(carpet_walk *run, int32_t v)
{
    const csg_windows *windows = &run->windows;
    const uint8_t *sites = windows->lattice->sites;
    const int32_t width = windows->lattice->shape[2], steps[4] = {1, -1, width, -width};
    csg_bits bits = run->bits; /* a local copy stays in registers */
    int64_t moves = 0;
    for (; csg_step(run->job, moves + 1); moves++) {
        const unsigned move = windows->moves[v];
        if (move == CSG_STEP) {
            /* Staying in place, for a step into a hole, changes no exit. */
            const int32_t next = v + steps[csg_draw_bits(&bits, 2)];
            v = sites[next] == CSG_ABSENT_SITE ? v : next;
        } else if (move != CSG_SETTLE && windows->laws[csg_law_of_jump(move)].choices != NULL) {
            v += csg_draw_jump(windows, move, bits.source.next(bits.source.state));
        } else {
            break;
        }
    }
    run->bits = bits;
    run->moves += moves;
    csg_spend(run->job, 32 + 2 * moves);
    return v;
}

/* Take a walker from its `place` to the first vacant site, and settle it there. */
static csg_status settle_on_carpet(carpet_walk *run, int32_t *place)
{
    csg_windows *windows = &run->windows;
    for (;;) {
        *place = move_on_carpet(run, *place);
        CSG_TRY(csg_outcome(run->job));
        if (windows->moves[*place] == CSG_SETTLE) {
            break;
        }
        CSG_TRY(csg_tabulate_window(windows, csg_law_of_jump(windows->moves[*place]), run->job));
    }
    if (windows->lattice->sites[*place] != CSG_OPEN_SITE) {
        return CSG_ERR_ESCAPED;
    }
    csg_fill_carpet_site(windows, *place);
    run->arrival[*place] = run->settled++;
    run->job->fraction = (double)run->settled / (double)run->total;
    return CSG_OK;
}

static csg_status release_from_source(carpet_walk *run, csg_first_exit *first, int64_t walkers)
{
    csg_windows *windows = &run->windows;
    int64_t earlier_moves = run->moves; /* than this generation */
    for (; walkers > 0; walkers--) {
        if (windows->levels < CSG_WINDOW_LEVELS &&
            run->moves >= run->prices.level[windows->levels]) {
            CSG_TRY(csg_use_next_level(windows, run->job));
        }
        if (run->moves >= run->prices.first_generation &&
            run->moves - earlier_moves > run->prices.generation * csg_first_exit_places(first)) {
            CSG_TRY(csg_begin_generation(first, run->arrival, run->job));
            earlier_moves = run->moves;
        }
        int32_t place = csg_draw_start(first, &run->bits.source);
        CSG_TRY(settle_on_carpet(run, &place));
        csg_widen_first_exit(first, place);
    }
    return CSG_OK;
}

csg_status csg_carpet_idla(const csg_lattice *carpet, const csg_sources *sources,
                           csg_carpet_prices prices, const csg_random *random, int32_t *arrival,
                           csg_job *job)
{
    const int64_t size = csg_table_size(carpet->shape), total = csg_count_particles(sources, size);
    CSG_TRY(csg_check_lattice_room(carpet, total));
    memset(arrival, -1, (size_t)size * sizeof *arrival);
    carpet_walk run = {.prices = prices,
                       .bits = {.source = *random},
                       .arrival = arrival,
                       .total = total,
                       .job = job};
    csg_status status = csg_open_windows(&run.windows, carpet);
    for (int64_t k = 0; k < sources->count && status == CSG_OK; k++) {
        csg_first_exit first = csg_open_first_exit(carpet, (int32_t)sources->vertices[k]);
        status = release_from_source(&run, &first, sources->amounts[k]);
        csg_close_first_exit(&first);
    }
    csg_close_windows(&run.windows);
    csg_count_work(job, run.moves);
    return status;
}
