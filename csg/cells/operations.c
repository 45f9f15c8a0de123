/* A piece's part in the steps that it shares with lattices. */
#include "operations.h"

#include "spreading.h"

static csg_status topple_piece(const csg_laplacian *graph, const int64_t *odometer,
                               int64_t *heights, csg_job *job)
{
    const csg_piece *piece = graph->edges;
    return piece->shape->methods->topple(piece, odometer, heights, job);
}

static csg_status solve_piece(const csg_laplacian *graph, double *values, csg_job *job)
{
    const csg_piece *piece = graph->edges;
    return piece->shape->methods->poisson(piece, values, job);
}

static csg_status spread_over_piece(const csg_laplacian *graph, double *load, uint8_t *idle,
                                    double *potential, csg_job *job)
{
    return csg_spread_briefly(graph->edges, load, idle, potential, job);
}

csg_laplacian csg_piece_laplacian(const csg_piece *piece)
{
    static const csg_operations operations = {topple_piece, solve_piece, spread_over_piece};
    return (csg_laplacian){.operations = &operations,
                           .edges = piece,
                           .size = csg_piece_size(piece),
                           .sink = piece->sink,
                           .degree = piece->shape->vertices[piece->level].degree,
                           .usual_degree = piece->shape->usual_degree};
}
