/* From coordinates to indices and back, and neighbours, by arithmetic. */
#include "counting.h"

#include "../base/platform.h"

const int64_t csg_powers_of_3[] = {1,
                                   3,
                                   9,
                                   27,
                                   81,
                                   243,
                                   729,
                                   2187,
                                   6561,
                                   19683,
                                   59049,
                                   177147,
                                   531441,
                                   1594323,
                                   4782969,
                                   14348907,
                                   43046721,
                                   129140163,
                                   387420489,
                                   1162261467,
                                   3486784401,
                                   10460353203,
                                   31381059609,
                                   94143178827,
                                   282429536481,
                                   847288609443,
                                   2541865828329,
                                   7625597484987,
                                   22876792454961,
                                   68630377364883,
                                   205891132094649,
                                   617673396283947,
                                   1853020188851841};

/* The bits of a byte read as ternary digits. */
#define TERNARY_1(n) n, n + 1
#define TERNARY_2(n) TERNARY_1(n), TERNARY_1(n + 3)
#define TERNARY_3(n) TERNARY_2(n), TERNARY_2(n + 9)
#define TERNARY_4(n) TERNARY_3(n), TERNARY_3(n + 27)
#define TERNARY_6(n) TERNARY_4(n), TERNARY_4(n + 81), TERNARY_4(n + 243), TERNARY_4(n + 324)
static const int16_t ternary_bytes[256] = {TERNARY_6(0), TERNARY_6(729), TERNARY_6(2187),
                                           TERNARY_6(2916)};

static int64_t read_as_ternary(uint32_t bits)
{
    int64_t value = 0;
    for (int shift = 24; shift >= 0; shift -= 8) {
        value = value * csg_powers_of_3[8] + ternary_bytes[bits >> shift & 255];
    }
    return value;
}

/* Digit 1 at place k skips one interior and three midpoints, (3^(k+1) + 3) / 2 vertices. Digit 2
 * skips two interiors and three midpoints, 3^(k+1) vertices. */
int64_t csg_cell_offset(uint32_t i, uint32_t j)
{
    return 3 * (read_as_ternary(i) + (read_as_ternary(j) + csg_bit_count(j)) / 2);
}

int64_t csg_gasket_size(csg_gasket gasket)
{
    if (gasket.level < 0 || gasket.level > CSG_MAX_ADDRESS_LEVEL || gasket.sides < 1 ||
        gasket.sides > 2) {
        return -1;
    }
    return 1 + gasket.sides * (csg_interior_size(gasket.level) + 2);
}

int64_t csg_gasket_index(csg_gasket gasket, csg_vertex vertex)
{
    int side = vertex.i < 0;
    int64_t i = side ? -(int64_t)vertex.i - vertex.j : vertex.i, j = vertex.j;
    if (csg_gasket_size(gasket) < 0 || side >= gasket.sides || i < 0 || j < 0 ||
        i + j > INT64_C(1) << gasket.level) {
        return -1;
    }
    if (i + j == 0) {
        return 0;
    }
    /* The lowest set bit gives the cell that owns the vertex, and which midpoint it is. */
    int low = csg_lowest_bit((uint32_t)(i | j));
    int64_t slot = 2 * (i >> low & 1) + (j >> low & 1) - 1, others = ~(INT64_C(1) << low);
    if ((i & j & others) != 0) {
        return -1;
    }
    int64_t offset = csg_cell_offset((uint32_t)(i & others), (uint32_t)(j & others));
    return 1 + side + gasket.sides * (offset + csg_interior_size(low) + slot);
}

csg_status csg_gasket_vertex(csg_gasket gasket, int64_t index, csg_vertex *vertex)
{
    if (index < 0 || index >= csg_gasket_size(gasket)) {
        return CSG_ERR_ARGUMENT;
    }
    int32_t i = 0, j = 0;
    int64_t rest = (index - 1) / gasket.sides;
    for (int k = gasket.level; index > 0; k--) { /* inside a cell whose children have level k */
        int64_t interior = csg_interior_size(k);
        if (rest >= 2 * interior + 3) {
            rest -= 2 * interior + 3;
            i += 1 << k;
        } else if (rest >= interior + 3) {
            rest -= interior + 3;
            j += 1 << k;
        } else if (rest >= interior) {
            i += (rest != interior) << k;
            j += (rest != interior + 1) << k;
            break;
        }
    }
    bool mirrored = gasket.sides == 2 && index % 2 == 0;
    *vertex = (csg_vertex){mirrored ? -i - j : i, j};
    return CSG_OK;
}

/* Whether the upright unit triangle with this lower-left corner belongs to the gasket. */
static bool has_triangle(csg_gasket gasket, int64_t i, int64_t j)
{
    if (i < 0 && gasket.sides == 2) {
        i = -i - j - 1;
    }
    return i >= 0 && j >= 0 && (i & j) == 0 && i + j < INT64_C(1) << gasket.level;
}

int csg_gasket_neighbors(csg_gasket gasket, csg_vertex vertex, csg_vertex neighbors[4])
{
    /* Each triangle at a vertex, by its lower-left corner, and the two steps along it. */
    static const struct {
        csg_vertex corner, steps[2];
    } triangles[3] = {
        {{0, 0}, {{1, 0}, {0, 1}}}, {{-1, 0}, {{-1, 1}, {-1, 0}}}, {{0, -1}, {{0, -1}, {1, -1}}}};
    if (csg_gasket_index(gasket, vertex) < 0) {
        return 0;
    }
    int count = 0;
    for (int t = 0; t < 3; t++) {
        csg_vertex corner = triangles[t].corner;
        if (has_triangle(gasket, vertex.i + corner.i, vertex.j + corner.j)) {
            for (int k = 0; k < 2; k++) {
                csg_vertex step = triangles[t].steps[k];
                neighbors[count++] = (csg_vertex){vertex.i + step.i, vertex.j + step.j};
            }
        }
    }
    return count;
}
