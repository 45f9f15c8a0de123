# Another project's module, which calls the core.

from libc.stdint cimport int64_t
from libc.stdlib cimport calloc, free

from gasketry cimport csg


def corner_heights(int64_t mass, int level):
    cdef int64_t size = csg.csg_gasket_size(csg.csg_gasket(level, 1))
    cdef csg.csg_job job = csg.csg_job(NULL, NULL, 1, False)
    cdef int64_t *heights = <int64_t *>calloc(size, sizeof(int64_t))
    if heights == NULL:
        raise MemoryError
    try:
        with nogil:
            status = csg.csg_corner_sandpile(mass, level, heights, &job)
        if status != csg.CSG_OK:
            raise ValueError(csg.csg_status_message(status).decode())
        return [heights[v] for v in range(size)]
    finally:
        free(heights)
