"""A C job that answers Ctrl-C and reports progress, and the one place where codes become errors."""

from cpython.exc cimport PyErr_CheckSignals
from cpython.time cimport monotonic

from gasketry._core.csg cimport (
    CSG_ERR_CANCELLED,
    CSG_ERR_ENDLESS,
    CSG_ERR_ESCAPED,
    CSG_ERR_MEMORY,
    CSG_ERR_OVERFLOW,
    CSG_MAX_ADDRESS_LEVEL,
    CSG_MAX_COUNT,
    CSG_MAX_LEVEL,
    CSG_OK,
    csg_job,
    csg_status,
    csg_status_message,
)

from gasketry._core import context
from gasketry._core.errors import EndlessError, EscapedError, LimitError

MAX_ADDRESS_LEVEL = CSG_MAX_ADDRESS_LEVEL
MAX_LEVEL = CSG_MAX_LEVEL
MAX_COUNT = CSG_MAX_COUNT


# A private field stays out of csg.pxd, where it would change the arguments of `csg_job(...)`.
cdef extern from *:
    """
    #define gasketry_visits_of(job) ((job)->visits)
    """
    long long gasketry_visits_of(csg_job *job)


# Seconds between reports. Each takes the GIL, for which a thread may have to wait.
cdef double INTERVAL = 0.04


cdef int report_with_gil(Job job, double fraction) noexcept:
    try:
        PyErr_CheckSignals()
        if job.report is not None:
            job.report(fraction)
    except BaseException as error:
        job.error = error
    return job.error is not None


cdef int report_when_due(void *data, double fraction) noexcept nogil:
    cdef double now = monotonic()
    if now < (<Job>data).due:
        return 0
    (<Job>data).due = now + INTERVAL
    with gil:
        return report_with_gil(<Job>data, fraction)


cdef class Job:
    """One call into the core. Only a job that is `shared` may use more than one thread."""

    def __cinit__(self, bint shared=False):
        self.report, threads, self.c.plain, self.visits = context.SETTINGS.get()
        self.c.threads = (threads or context.default_threads()) if shared else 1
        self.c.report = report_when_due
        self.c.data = <void *>self
        self.due = monotonic() + INTERVAL

    cdef int check(self, csg_status status) except -1:
        if self.visits is not None:
            self.visits.append(gasketry_visits_of(&self.c))
        if self.error is not None:
            try:
                raise self.error
            finally:
                self.error = None  # or the traceback would keep the call's arrays in a cycle
        if status == CSG_OK:
            return 0
        kind = {
            CSG_ERR_MEMORY: MemoryError,
            CSG_ERR_OVERFLOW: LimitError,
            CSG_ERR_CANCELLED: RuntimeError,
            CSG_ERR_ENDLESS: EndlessError,
            CSG_ERR_ESCAPED: EscapedError,
        }.get(status, ValueError)
        raise kind(csg_status_message(status).decode())
