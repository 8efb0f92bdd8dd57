/* Steel structures on which the solver takes its less usual ways. */
#ifndef NNM_TESTS_SUPPORT_STEEL_H
#define NNM_TESTS_SUPPORT_STEEL_H

#define HARD_CANTILEVER                                                                            \
    "beam: {length: 0.7, elements: 8, supports: [clamped, free], young: 2.05e11,\n"                \
    "       density: 7800, width: 0.014, height: 0.014}\ndamping: {modal: 0.01}\n"                 \
    "springs: [{law: unilateral, dof: {x: 0.7}, gap: 1e-3, stiffness: 2e7}]\n"

/* Its support is near a node of mode 3. */
#define TUBE_ON(law)                                                                               \
    "beam: {length: 1.4, elements: 20, supports: [pinned, pinned], young: 2.05e11,\n"              \
    "       density: 7850, area: 8.6e-5, inertia: 4e-9}\ndamping: {modal: 0.006}\n"                \
    "springs: [{dof: {x: 0.49}, " law "}]\n"
#define VEERING_TUBE TUBE_ON("law: unilateral, side: both, gap: 6e-4, stiffness: 7e6")

/* Nearly a million times as stiff as the beam. */
#define CANTILEVER_ON(law)                                                                         \
    "beam: {length: 0.4, elements: 10, supports: [clamped, free], young: 2.05e11,\n"               \
    "       density: 7850, area: 3.4e-4, inertia: 2.3e-9}\ndamping: {rayleigh: [3.7, 5e-6]}\n"     \
    "springs: [{dof: {x: 0.16}, stiffness: 2e10, limit: 4, " law "}]\n"
#define STIFF_SLIDER CANTILEVER_ON("law: jenkins")
#define STIFF_JOINT CANTILEVER_ON("law: iwan, chi: -0.5, beta: 0.2, sliders: 10")

#endif
