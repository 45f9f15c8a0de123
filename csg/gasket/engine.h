/* The gasket as a piece, with methods tuned for it. */
#ifndef CSG_ENGINE_H
#define CSG_ENGINE_H

#include "../cells/piece.h"
#include "cell_tree.h"
#include "csg/graph.h"

csg_shape csg_gasket_shape(int sides);

static inline csg_piece csg_piece_of(const csg_shape *shape, const csg_board *board)
{
    return (csg_piece){shape, board->gasket.level, board->sink, board->leaky};
}

static inline csg_board csg_board_of(const csg_piece *piece)
{
    return (csg_board){{piece->level, piece->shape->sides}, piece->sink, piece->leaky};
}

#endif
