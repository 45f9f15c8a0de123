/* Measuring the density of a pile that comes to rest as noise, which means in no pattern.
 *
 * The coarser lattice foretells a pattern well, but noise with a bias, and a guess is off by that
 * bias times the square of the domain's width. Noise, though, has about the same density in a small
 * tile as in the whole domain. So cut the guess into tiles, by holding some rows and columns still,
 * and make each tile recurrent by itself. That is cheap, since the bias then counts only with the
 * square of a tile's width.
 *
 * Tiles would measure a pattern badly, so a few small ones are tried first. The density of a
 * pattern varies from place to place, and that of noise only by chance. */
#ifndef CSG_NOISE_TILES_H
#define CSG_NOISE_TILES_H

#include "folded_forecast.h"

/* `guess` has the heights that the forecast has led to. If they are noise, replace the forecast's
 * densities by those of the tiles. A small domain never counts as noise. */
csg_status csg_measure_noise_tiles(const csg_folded *folded, const int64_t *guess,
                                   csg_folded_forecast *forecast, bool *is_noise, csg_job *job);

#endif
