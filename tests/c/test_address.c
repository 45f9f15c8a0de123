/* Address arithmetic against the arrays that the cell tree fills. */
#include "fixture.h"
#include "gasket/vertex_arrays.h"

static void check_arrays(int level, int sides)
{
    fixture f = open_fixture(level, sides);
    csg_gasket gasket = f.board.gasket;
    int64_t *coordinates = zeros(2 * f.size, sizeof *coordinates);
    OK(csg_gasket_coordinates(gasket, coordinates, &(csg_job){0}));
    OK(csg_gasket_distances(gasket, f.indices, &(csg_job){0}));
    for (int32_t v = 0; v < f.size; v++) {
        csg_vertex vertex, neighbors[4];
        OK(csg_gasket_vertex(gasket, v, &vertex));
        CHECK(vertex.i == coordinates[2 * v] && vertex.j == coordinates[2 * v + 1]);
        CHECK(f.indices[v] == (vertex.i < 0 ? -vertex.i : vertex.i + vertex.j));
        CHECK(csg_gasket_index(gasket, vertex) == v);
        CHECK(csg_gasket_index((csg_gasket){level + 3, sides}, vertex) == v);
        int degree = csg_gasket_neighbors(gasket, vertex, neighbors);
        CHECK(degree == f.offsets[v + 1] - f.offsets[v]);
        for (int k = 0; k < degree; k++) {
            CHECK(csg_gasket_index(gasket, neighbors[k]) == f.targets[f.offsets[v] + k]);
        }
    }
    free(coordinates);
    close_fixture(&f);
}

int main(void)
{
    for (int level = 0; level <= 7; level++) {
        check_arrays(level, 1);
        check_arrays(level, 2);
    }
    csg_gasket largest = {CSG_MAX_ADDRESS_LEVEL, 2};
    uint64_t state = 1;
    for (int k = 0; k < 10000; k++) {
        csg_vertex vertex, neighbors[4];
        int64_t index = csg_gasket_size(largest) - 1 - (k < 4 ? k : below(&state, 1LL << 49));
        OK(csg_gasket_vertex(largest, index, &vertex));
        CHECK(csg_gasket_index(largest, vertex) == index);
        CHECK(csg_gasket_neighbors(largest, vertex, neighbors) == (k < 4 ? 2 : 4));
    }
    CHECK(csg_gasket_index(largest, (csg_vertex){3, 3}) == -1);
    CHECK(csg_gasket_index(largest, (csg_vertex){INT32_MIN, INT32_MAX}) == -1);
    CHECK(csg_gasket_size((csg_gasket){CSG_MAX_ADDRESS_LEVEL + 1, 1}) == -1);
    return 0;
}
