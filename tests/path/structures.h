/* Steel structures on steel stops, as model files that lack their damping and the closing brace. */
#ifndef NNM_TESTS_PATH_STRUCTURES_H
#define NNM_TESTS_PATH_STRUCTURES_H

#include "nnm/nnm.h"

#define BAR                                                                                        \
    "{beam: {length: 0.7, elements: 20, supports: [clamped, free], young: 2.05e11, density: "      \
    "7800, "                                                                                       \
    "width: 0.014, height: 0.014}, springs: [{law: unilateral, dof: {x: 0.7}, side: positive, "    \
    "gap: 1e-3, stiffness: 2e7}]"

#define TUBE                                                                                       \
    "{beam: {length: 1.5, elements: 30, supports: [clamped, pinned], young: 2e11, density: 7900, " \
    "area: 6.15e-5, inertia: 2.489e-9}, springs: ["                                                \
    "{law: unilateral, dof: {x: 0.5}, side: both, gap: 0.25e-3, stiffness: 1e7}, "                 \
    "{law: unilateral, dof: {x: 1}, side: both, gap: 0.25e-3, stiffness: 1e7}]"

static inline double last_value(const nnm_result *result, const char *column)
{
    return nnm_result_value(result, nnm_result_rows(result) - 1, column);
}

#endif
