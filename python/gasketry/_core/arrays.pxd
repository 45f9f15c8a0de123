# Checked pointers into NumPy arrays. Each array must be contiguous, of this type and this size.

cimport numpy as cnp
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.stdint cimport int32_t, int64_t, uint8_t
from numpy.random cimport bitgen_t

from gasketry._core.csg cimport (
    csg_gasket,
    csg_gasket_size,
    csg_graph,
    csg_random,
    csg_sources,
)


cdef inline void *data_of(cnp.ndarray array, int kind, int64_t size) except NULL:
    if not (
        array is not None
        and cnp.PyArray_EquivTypenums(cnp.PyArray_TYPE(array), kind)
        and cnp.PyArray_ISCARRAY_RO(array)
        and cnp.PyArray_SIZE(array) == size
    ):
        raise TypeError("an array for the core has the wrong type, size or layout")
    return cnp.PyArray_DATA(array)


cdef inline int64_t *counts(array, int64_t size) except NULL:
    return <int64_t *>data_of(array, cnp.NPY_INT64, size)


cdef inline int32_t *indices(array, int64_t size) except NULL:
    return <int32_t *>data_of(array, cnp.NPY_INT32, size)


cdef inline double *reals(array, int64_t size) except NULL:
    return <double *>data_of(array, cnp.NPY_FLOAT64, size)


cdef inline uint8_t *mask(array, int64_t size) except NULL:
    return <uint8_t *>data_of(array, cnp.NPY_BOOL, size)


cdef inline csg_gasket as_gasket(shape) except *:
    cdef csg_gasket gasket
    gasket.level, gasket.sides = shape
    if csg_gasket_size(gasket) < 0:
        raise ValueError("no such gasket")
    return gasket


cdef inline csg_graph as_graph(adjacency) except *:
    cdef csg_graph graph
    offsets, targets = adjacency
    graph.size = len(offsets) - 1
    graph.offsets = indices(offsets, graph.size + 1)
    graph.targets = indices(targets, graph.offsets[graph.size])
    return graph


# The caller holds the bit generator's lock.
cdef inline csg_random as_random(bit_generator) except *:
    cdef bitgen_t *bits = <bitgen_t *>PyCapsule_GetPointer(bit_generator.capsule, "BitGenerator")
    cdef csg_random random
    random.state = bits.state
    random.next = bits.next_uint64
    return random


cdef inline csg_sources as_sources(vertices, amounts) except *:
    cdef int64_t count = len(vertices)
    return csg_sources(count, counts(vertices, count), counts(amounts, count))
