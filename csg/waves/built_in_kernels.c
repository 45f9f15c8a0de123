/* A kernel for each built-in wiring. Its loops unroll completely, and its vectors stay in
 * registers. That is two to three times as fast as reading the wiring at run time. */
#include "../cells/built_in_wirings.h"
#include "kernel.h"

#define LOOPS(name) name##_unrolled
#define UNROLL CSG_UNROLL_FULLY
#include "kernel_template.h"

enum { BUILT_IN_BITS = 2 }; /* no corner of theirs has more than three edges within a cell */

CSG_INLINE csg_blueprint built_in_blueprint(const csg_wiring *wiring)
{
    csg_format format = {wiring->corners, BUILT_IN_BITS};
    return (csg_blueprint){wiring, format, format, .takes_sinks = false};
}

#define DEFINE_BUILT_IN(wiring) CSG_DEFINE_KERNEL(wiring##_kernel, built_in_blueprint(&wiring));
CSG_EACH_BUILT_IN_WIRING(DEFINE_BUILT_IN)

#undef LOOPS
#undef UNROLL

const csg_kernel *csg_built_in_kernel(const csg_wiring *wiring)
{
#define LIST_BUILT_IN(wiring) {&wiring, &wiring##_kernel},
    static const struct {
        const csg_wiring *wiring;
        const csg_kernel *kernel;
    } compiled[] = {CSG_EACH_BUILT_IN_WIRING(LIST_BUILT_IN)};

    for (size_t k = 0; k < sizeof compiled / sizeof compiled[0]; k++) {
        if (csg_same_wiring(wiring, compiled[k].wiring)) {
            return compiled[k].kernel;
        }
    }
    return NULL;
}
