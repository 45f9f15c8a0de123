/* All the loops of a kernel, and the macros that make functions of them. This is a template:
 * move_chips.h says what the including file defines. */
#include "../base/vectors.h"
#include "fill_words.h"
#include "move_chips.h"
#ifdef CSG_VECTOR_CODE
#include "fill_tables.h"
#endif

#ifndef CSG_KERNEL_TEMPLATE_H
#define CSG_KERNEL_TEMPLATE_H

/* These define the functions of the kernel `name`. `blueprint` is an expression, which may
 * read `tier`. */

#define CSG_DEFINE_MOVES(name, blueprint)                                                          \
    static void name##_load(const csg_tier *tier, const csg_batch *batch,                          \
                            const int64_t *child_rows, csg_vertex_arrays arrays)                   \
    {                                                                                              \
        LOOPS(load_batch)(blueprint, tier, batch, child_rows, arrays);                             \
    }                                                                                              \
    static void name##_start(const csg_tier *tier, const csg_batch *batch,                         \
                             const csg_visit *visits, int32_t count, csg_wave *wave)               \
    {                                                                                              \
        LOOPS(start_wave)(blueprint, tier, batch, visits, count, wave);                            \
    }                                                                                              \
    static void name##_pass(const csg_tier *tier, const csg_visit *visits, int32_t count,          \
                            csg_wave *wave)                                                        \
    {                                                                                              \
        LOOPS(pass_wave)(blueprint, tier, visits, count, wave);                                    \
    }

#define CSG_DEFINE_WORDS(name, blueprint)                                                          \
    static void name##_words(const csg_tier *tier, const csg_visit *visits, int32_t count)         \
    {                                                                                              \
        LOOPS(fill_words)(blueprint, tier, visits, count);                                         \
    }

#ifdef CSG_VECTOR_CODE
#define CSG_DEFINE_SHUFFLES(name, blueprint)                                                       \
    CSG_VECTOR_CODE static void name##_shuffles(const csg_tier *tier, const csg_visit *visits,     \
                                                int32_t count)                                     \
    {                                                                                              \
        LOOPS(fill_tables)(blueprint, tier, visits, count);                                        \
    }
#define CSG_SHUFFLES_OF(name) name##_shuffles
#else
#define CSG_DEFINE_SHUFFLES(name, blueprint)
#define CSG_SHUFFLES_OF(name) NULL
#endif

#define CSG_GATHER_KERNEL(name)                                                                    \
    static const csg_kernel name = {                                                               \
        name##_load,                                                                               \
        name##_start,                                                                              \
        name##_pass,                                                                               \
        {[CSG_BY_SHUFFLES] = CSG_SHUFFLES_OF(name), [CSG_BY_WORDS] = name##_words}}

/* A kernel that fills whole tables, in either way. */
#define CSG_DEFINE_KERNEL(name, blueprint)                                                         \
    CSG_DEFINE_MOVES(name, blueprint)                                                              \
    CSG_DEFINE_WORDS(name, blueprint)                                                              \
    CSG_DEFINE_SHUFFLES(name, blueprint)                                                           \
    CSG_GATHER_KERNEL(name)

#endif
