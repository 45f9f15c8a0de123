/* A sandpile from the origin of Z^3, by plain sweeps over one 48th of the space: x >= y >= z >= 0.
 *
 * Only the odometer is kept. A site topples as often as all that it has received allows. */
#include <stdint.h>

/* The index of a point of the wedge, which is listed by x, then y, then z. */
static int index_of(int x, int y, int z)
{
    return x * (x + 1) * (x + 2) / 6 + y * (y + 1) / 2 + z;
}

/* The same for any point, by its image in the wedge. */
static int image_of(int x, int y, int z)
{
    x = x < 0 ? -x : x;
    y = y < 0 ? -y : y;
    z = z < 0 ? -z : z;
    int largest = x > y ? (x > z ? x : z) : (y > z ? y : z);
    int least = x < y ? (x < z ? x : z) : (y < z ? y : z);
    return index_of(largest, x + y + z - largest - least, least);
}

/* Nothing may topple beyond the Euclidean `radius`. The arrays have room for the wedge up to
 * x = radius + 1, and `odometer` is 0. Each row of `rows` gets a site and its six neighbours. */
void sweep_wedge(uint32_t mass, int radius, int (*rows)[7], uint32_t *odometer)
{
    int count = 0;
    for (int x = 0; x <= radius; x++) {
        for (int y = 0; y <= x; y++) {
            for (int z = 0; z <= y && x * x + y * y + z * z <= radius * radius; z++) {
                int *row = rows[count++];
                row[0] = index_of(x, y, z);
                for (int k = 0; k < 2; k++) {
                    row[1 + k] = image_of(x + 2 * k - 1, y, z);
                    row[3 + k] = image_of(x, y + 2 * k - 1, z);
                    row[5 + k] = image_of(x, y, z + 2 * k - 1);
                }
            }
        }
    }
    /* A sweep ends after the layer beyond the farthest one that has toppled. */
    int reach = 1;
    for (uint32_t changed = 1; changed;) {
        changed = 0;
        int end = index_of(reach + 1, 0, 0), last_layer = index_of(reach, 0, 0);
        uint32_t in_last_layer = 0;
        for (int k = 0; k < count && rows[k][0] < end; k++) {
            const int *row = rows[k];
            uint32_t received = k == 0 ? mass : 0;
            for (int j = 1; j <= 6; j++) {
                received += odometer[row[j]];
            }
            changed |= odometer[row[0]] ^ received / 6;
            odometer[row[0]] = received / 6;
            in_last_layer |= row[0] >= last_layer ? received / 6 : 0;
        }
        reach += in_last_layer != 0;
    }
}
