# The public interface of csg, for other Cython modules:
#
#     from gasketry cimport csg
#
# Compile with gasketry.get_include() among the include directories. The library's source becomes
# part of the module, so there is nothing to link. The C headers hold the documentation.

from gasketry._core.csg cimport *


cdef extern from "csg/implementation.h":
    pass
