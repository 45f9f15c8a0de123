/* A program that calls the core without Python: the identity of level 2. */
#include <stdio.h>

#include "csg/implementation.h"

int main(void)
{
    enum { SIZE = 15 };
    csg_gasket gasket = {.level = 2, .sides = 1};
    uint8_t sink[SIZE] = {0};
    int64_t heights[SIZE] = {0};
    sink[csg_gasket_index(gasket, (csg_vertex){4, 0})] = 1;
    sink[csg_gasket_index(gasket, (csg_vertex){0, 4})] = 1;

    csg_job job = {0};
    csg_status status = csg_recurrent(&(csg_board){gasket, sink, false}, heights, &job);
    if (status != CSG_OK) {
        fprintf(stderr, "%s\n", csg_status_message(status));
        return 1;
    }
    for (int v = 0; v < SIZE; v++) {
        printf("%d\n", (int)heights[v]);
    }
    return 0;
}
