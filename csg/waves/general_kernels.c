/* The kernels that read their wiring at run time: for a user's rule, for the largest built-in ones,
 * for cells with sinks inside, and for the top of every tree. */
#include "kernel.h"
#include "lazy_tables.h"

#define LOOPS(name) name##_general
#define UNROLL
#include "kernel_template.h"

CSG_INLINE csg_blueprint blueprint_of(const csg_tier *tier)
{
    return (csg_blueprint){tier->wiring, tier[0].format, tier[1].format, .takes_sinks = true};
}

static void forget_tables(const csg_tier *tier, const csg_visit *visits, int32_t count)
{
    for (int32_t k = 0; k < count; k++) {
        csg_forget_table(tier, visits[k].cell);
    }
}

CSG_DEFINE_MOVES(lazy, blueprint_of(tier))
static const csg_kernel lazy_kernel = {
    lazy_load, lazy_start, lazy_pass, {[CSG_LAZILY] = forget_tables}};

/* With the number of corners as a constant, the loops over them unroll. */
CSG_INLINE csg_blueprint blueprint_with(int corners, const csg_tier *tier)
{
    csg_format format = {corners, tier->format.bits};
    return (csg_blueprint){tier->wiring, format, format, .takes_sinks = true};
}

CSG_DEFINE_KERNEL(two_corner_kernel, blueprint_with(2, tier));
CSG_DEFINE_KERNEL(three_corner_kernel, blueprint_with(3, tier));
CSG_DEFINE_KERNEL(four_corner_kernel, blueprint_with(4, tier));

bool csg_can_shuffle(void)
{
    return csg_has_vectors();
}

const csg_kernel *csg_general_kernel(const csg_tier *tier)
{
    static const csg_kernel *const by_corners[CSG_MOST_SHUFFLED_CORNERS + 1] = {
        NULL, NULL, &two_corner_kernel, &three_corner_kernel, &four_corner_kernel};
    return tier->is_lazy ? &lazy_kernel : by_corners[tier->format.corners];
}

#undef LOOPS
#undef UNROLL
