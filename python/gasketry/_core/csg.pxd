# Declarations of the public C headers.

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t


cdef extern from "csg/csg.h" nogil:
    # job.h
    ctypedef enum csg_status:
        CSG_OK
        CSG_ERR_ARGUMENT
        CSG_ERR_MEMORY
        CSG_ERR_OVERFLOW
        CSG_ERR_CANCELLED
        CSG_ERR_ENDLESS
        CSG_ERR_ESCAPED

    const int CSG_VERSION
    const int64_t CSG_MAX_COUNT
    const char *csg_status_message(csg_status status)

    ctypedef struct csg_job:
        int (*report)(void *data, double fraction) noexcept nogil
        void *data
        int threads
        bint plain

    csg_job csg_new_job()

    ctypedef struct csg_random:
        void *state
        uint64_t (*next)(void *state) noexcept nogil

    # address.h
    const int CSG_MAX_ADDRESS_LEVEL
    const int CSG_MAX_LEVEL

    ctypedef struct csg_gasket:
        int level
        int sides

    ctypedef struct csg_vertex:
        int32_t i
        int32_t j

    int64_t csg_gasket_size(csg_gasket gasket)
    int64_t csg_gasket_index(csg_gasket gasket, csg_vertex vertex)
    csg_status csg_gasket_vertex(csg_gasket gasket, int64_t index, csg_vertex *vertex)
    int csg_gasket_neighbors(csg_gasket gasket, csg_vertex vertex, csg_vertex *neighbors)

    # graph.h
    ctypedef struct csg_graph:
        int32_t size
        const int32_t *offsets
        const int32_t *targets

    ctypedef struct csg_board:
        csg_gasket gasket
        const uint8_t *sink
        bint leaky

    csg_status csg_gasket_adjacency(
        csg_gasket gasket, int32_t *offsets, int32_t *targets, csg_job *job)

    # sandpile.h
    csg_status csg_topple(
        const csg_graph *graph, const uint8_t *sink, int64_t *heights, int64_t *odometer,
        csg_job *job)
    csg_status csg_stabilize(
        const csg_board *board, int64_t *heights, int64_t *odometer, csg_job *job)
    csg_status csg_recurrent(const csg_board *board, int64_t *heights, csg_job *job)
    csg_status csg_corner_sandpile(int64_t mass, int level, int64_t *heights, csg_job *job)

    # divisible.h
    csg_status csg_divisible_direct(
        const csg_graph *graph, const uint8_t *sink, double tolerance, double *heights,
        double *odometer, csg_job *job)
    csg_status csg_divisible(
        const csg_board *board, int32_t radius, double tolerance, double *heights,
        double *odometer, csg_job *job)

    # rotor.h
    csg_status csg_rotor_direct(
        const csg_graph *stacks, const uint8_t *sink, int64_t *heights, int64_t *odometer,
        csg_job *job)
    csg_status csg_rotor_annihilate(
        const csg_graph *stacks, const uint8_t *sink, const int32_t *order, int64_t *heights,
        int64_t *odometer, csg_job *job)
    csg_status csg_rotor_pop_cycles(const csg_graph *stacks, int64_t *odometer, csg_job *job)

    # idla.h
    ctypedef struct csg_sources:
        int64_t count
        const int64_t *vertices
        const int64_t *amounts

    csg_status csg_idla_direct(
        const csg_graph *graph, const uint8_t *rim, const csg_sources *sources,
        const csg_random *random, int32_t *arrival, int64_t *odometer, csg_job *job)
    csg_status csg_idla(
        csg_gasket gasket, bint open, const csg_sources *sources, const csg_random *random,
        int32_t *arrival, csg_job *job)

    # solver.h
    ctypedef struct csg_solver:
        pass

    ctypedef struct csg_box:
        int dimension
        int32_t sides[3]
        bint periodic
        const uint8_t *sink
        bint leaky

    csg_status csg_solver_for_gasket(const csg_board *board, csg_solver **solver, csg_job *job)
    csg_status csg_solver_for_box(const csg_box *box, csg_solver **solver, csg_job *job)
    csg_status csg_solver_for_graph(
        const csg_graph *graph, const uint8_t *sink, csg_solver **solver, csg_job *job)
    void csg_solver_free(csg_solver *solver)
    csg_status csg_solver_stabilize(
        const csg_solver *solver, int64_t *heights, int64_t *odometer, csg_job *job)
    csg_status csg_solver_recurrent(const csg_solver *solver, int64_t *heights, csg_job *job)
