/* The constants of the lattices' engine. They change only the time that it takes. Those of the
 * multigrid, which come from its theory, are in multigrid.c and layers.c. */
#ifndef CSG_LATTICE_TUNING_H
#define CSG_LATTICE_TUNING_H

/* Folding (symmetry.h) */

/* On fewer vertices, the search for symmetries costs more than folding saves. */
enum { SMALLEST_FOLDED = 500 };

/* The sandpile's forecast (folded_forecast.h) */

/* A lattice with fewer open sites gets no forecast. Its coarser lattice would be mostly border, and
 * correcting a blind guess takes microseconds. */
enum { SMALLEST_FORECAST_LATTICE = 400 };

/* Chips for each end of an edge, where nothing better is known. A uniform recurrent pile on the
 * square lattice has 17/32. */
#define LATTICE_DENSITY 0.53

/* A coarse height is a mean of fine ones. Up to this it is rounded at random, which keeps the mean
 * of a background. A larger one is a heap, and is rounded to the nearest, which keeps its pattern.
 */
enum { LEAST_COARSE_HEAP = 12 };

/* Untoppling costs less than toppling, so a guess aims at too few chips: by so many for each end of
 * an edge, divided by the square root of the domain's sites. Too little leaves toppling where the
 * forecast errs upwards, and more costs untoppling in proportion. A strip's density changes more
 * from scale to scale, and toppling there takes the cube of the length, so it gets a larger
 * shortfall. */
#define FORECAST_SHORTFALL 0.5

/* The sandpile's guess (folded_sandpile.h) */

/* The Poisson solve ends once a step changes the potential by less than so many topplings, which is
 * as much as rounding does. Or once the residual is this share of the largest load, which is about
 * the least that double precision reaches. */
#define GUESS_CHANGE 1.0
#define GUESS_RESIDUAL 1e-12

/* So a load up to this leaves a residual far below one chip. A larger one takes another solve. */
#define LARGEST_SINGLE_GUESS 1e8

/* If so many chips a site are still too many after the first guess, its domain was poor. Toppling
 * them takes time in proportion to them, and a second guess takes about as long as the first. */
#define TOLERATED_EXCESS 0.2

/* Noise (noise_tiles.h) */

/* The sides of a tile are 2 to these powers, which makes 4,096 sites. The rows that are held lower
 * its density by about 0.0002 in the plane, and by four times that at half the side. Larger tiles
 * take longer to correct. In the plane, the sample has tiles of half the side, which are still wide
 * enough. */
enum { PLANE_TILE_BITS = 6, SOLID_TILE_BITS = 4 };

/* So many tiles tell noise from a pattern, in a few milliseconds. A domain with fewer nodes than
 * the second number takes only ten times as long to correct, so it is not sampled. */
enum { SAMPLED_TILES = 12, SMALLEST_TILED_DOMAIN = 30000 };

/* The most that the densities of the sampled tiles may spread, as a standard deviation. Noise gives
 * about 0.004, and the patterns of heaps and identities 0.02 or more. Taking noise for a pattern
 * can cost ten times the time, and the reverse up to four times. */
#define MOST_NOISE_SPREAD 0.012

/* As FORECAST_SHORTFALL, for densities that tiles have measured, which err less. */
#define MEASURED_SHORTFALL 0.2

/* The obstacle problem (folded_obstacle.h) */

/* With fewer open sites, growing the domain from the sources is as quick as a coarser solve. */
enum { SMALLEST_ESTIMATED_LATTICE = 200 };

/* A site is guessed to be in the domain if the coarse sites around it are so full. It is above a
 * half because the domain can grow after every solve, but shrink only after the first few. */
#define FULL_ENOUGH 0.8

/* The first solves correct most of the domain, and a residual of this size hardly changes that. So
 * they stop there, after about a third of the steps that an answer takes. */
enum { ROUGH_SOLVES = 2 };
#define ROUGH_RESIDUAL 1e-4

/* A guess from the coarser lattice is off by a site or two, which so many solves mend. If more are
 * needed, the guess was poor, and each further solve is preceded by a leap, which costs another. */
enum { USUAL_SOLVES = 6 };

/* The most solves that are added because rounding has left a residual. One is usual. */
enum { MOST_REFINEMENTS = 5 };

/* For the progress bar alone: the share of the time that the coarser lattice takes. */
#define COARSE_SHARE 0.15

#endif
