/* The constants of the fractals' sandpile engine. They change only the time that it takes.
 *
 * Each heuristic has a figure: by how much the visits to cells grow without it. That was measured
 * on the families of bench/families.py, on the gasket's level 10 unless another is given. The first
 * factor is for all families together, and the second for the one that suffers most.
 * tests/piles/test_wave_engine.py pins the visits of an input for each heuristic. */
#ifndef CSG_TUNING_H
#define CSG_TUNING_H

/* The forecast (forecast.h) */

/* Below so many vertices, solving the level below costs about what it saves. The visits are within
 * 5% from 100 to 1,000. */
enum { SMALLEST_FORECAST = 300 };

/* Chips for each end of an edge, where nothing better is known. Most recurrent piles are near
 * it. */
#define TYPICAL_DENSITY 0.55

/* A cell with fewer vertices has no pattern or density to speak of. */
enum { SMALLEST_PATTERN = 100 };

/* The look of a start (survey.h). A cell is taken child by child if it fails one of these tests.
 * That keeps the flows right, but replaces random heights by rounded means, whose result
 * differs. */

/* Amid noise, a heap must also stand out by so many standard deviations. */
enum { HEAP_DEVIATIONS = 10 };

/* Up to so many changes of height are single flaws, and more are statistics. */
enum { FEW_CHANGES = 48 };

/* The parts of a cell may vary by so many times the variance that chance gives. */
enum { MOST_PART_VARIANCE = 4 };

/* Flaws up to this variance of the heights stay where they are, and add nothing to the flows.
 * Without this: 1.3, and 42 for "4s with defects". */
#define MOST_FLAW_VARIANCE 0.2

/* Lone heaps (coarse_start.c). Without their special shrinking: 2.0, and 190 for "3s and one chip".
 * Without keeping the heights where large constant cells meet: 1.1, and 8 for "wide stripes". */

/* With more heaps than this, their flows mix, and no single one decides the pattern. */
enum { MOST_LONE_HEAPS = 2 };

/* A mass within this offset of a multiple of the period counts as beside a jump. Chen and
 * Kudler-Flam's jumps have offsets of 0 and 2. A shorter period would take too many other masses
 * for such. */
enum { LARGEST_JUMP_OFFSET = 6, SHORTEST_JUMP_PERIOD = 30 };

/* The class of a pile on the gasket (gasket/class_coarsening.h). Without it: 2.4, and 85 for
 * "multiple of the identity". It is used if its misfits are so many times rarer than the uneven
 * cells. */
enum { MISFIT_RARITY = 4 };

/* Moved sinks (moved_sinks.h). Without the offset for inner sinks: 1.06, and 2.2 for "identity, one
 * inner sink". Without that for leaks: 1.03, and 8 for "heap anywhere". With fewer vertices than
 * this for each sink, many merge on the level below, and the flows are small anyway. */
enum { VERTICES_A_SINK = 300 };

/* Noise (noise.h). Without smoothing: 1.07, and 1.9 for "random 3s and 5s". Taking a pattern for
 * noise costs far more than the reverse, hence the three tests. */

/* A random recurrent pile has a noise of about 0.24 for each end of an edge. Where there is less, a
 * pattern lies under it: 1.3 without this test. Where there is much more, the two levels have
 * different patterns: 1.6. */
#define LEAST_NOISE 0.17
#define MOST_NOISE 0.36

/* The levels must differ so many times as much as the cells of one level do: 2.4 without this
 * test. */
enum { LEAST_DIFFERENCE = 2 };

/* More cells would measure noise more exactly, but miss differences between large regions. */
enum { MEASURED_CELLS = 100 };

/* Smoothing keeps a difference of so many standard deviations. */
#define SIGNIFICANCE 2.8

/* Patience (rounds.c): the visits that settling any one cell may take, for each vertex of the
 * piece. */

/* This one is multiplied by the fourth root of the vertices, as the cost of a random pile is, and
 * is then about three times that cost. Less wastes pushes, and more wastes waves before a push. The
 * visits are within 2% from 1.5 to 4. */
#define USUAL_PATIENCE 2.5
enum { PATIENCE_GROWTH = 4 };

/* For a forecast that is noise, where the stationary density is known and is taken in its place.
 * Without both, "random 3s and 5s" on level 12 takes 1.6 times the visits. They are flat from 0.05
 * to 0.15. At 0.02 too few cells settle for the noise to show, and they rise by a third. */
#define ROUGH_PATIENCE 0.08

/* A push is so many chips. It has tipped the forecast if that then gains or loses so many chips a
 * vertex. Without pushes: 1.2, and 8 for "two identities". Without aiming them at a lone heap: 1.1,
 * and 4 for "4s but for one vertex". */
enum { PUSH_CHIPS = 2 };
#define LEAST_TIPPING 0.03

/* The lower bound (steps/lower_bound.h) */

/* Waves take up to so many heaped chips a vertex. More cost a bound and a new guess. The visits are
 * the same from 0.01 up to this, and 3% higher at 1. */
#define TOLERATED_HEAPS 0.0625

/* Each solve widens the domain by one layer. After so many, a new guess from the level below is
 * likely to widen it by more. */
enum { SPREADING_SOLVES = 8 };

/* The wave tree (waves/tree.h) */

/* The top takes in levels while it has at most so many roots, of at least so many vertices. With
 * one root: 1.3, and 6 for "sum of patterns". With 27 on the gasket the visits fall by 2%, but the
 * time rises by 17%, since each wave of the top takes a step for each junction. */
enum { MOST_ROOTS = 18, SMALLEST_ROOT = 30 };

/* A batch covers up to so many of the lowest cells. More fill the vectors better, and fewer stay in
 * the processor's cache. */
enum { BATCH_CELLS = 2048 };

/* A piece with fewer vertices takes a few milliseconds, and is not worth starting threads for. */
enum { SMALLEST_SHARED = 80000 };

/* For the progress bar alone: the share of what is left that one visit a vertex from the top
 * does. */
#define PROGRESS_OF_TOP_VISITS 0.05

#endif
