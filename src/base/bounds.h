/* Sizes past which input is refused before anything is allocated for it. */
#ifndef NNM_BASE_BOUNDS_H
#define NNM_BASE_BOUNDS_H

enum {
    MAX_DOFS = 20000000,
    MAX_MATRIX_ENTRIES = 2000000000,
    MAX_BEAM_ELEMENTS = 20000, /* beyond it, rounding in K swamps the lowest modes */
    MAX_MATRIX_FILE_MB = 32768,
    MAX_DEFLATE_RATIO = 1032, /* no deflated data unpack to more times their size */
    MAX_RESULT_FILE_MB = 1024,
    MAX_RESULT_NAMES = 256, /* columns, facts, or lists of one point */
    MAX_YAML_FILE_MB = 64,
    MAX_YAML_VALUES = 2000000,
    MAX_YAML_DEPTH = 32,
    MAX_YAML_KEYS = 256,
    MAX_YAML_ANCHORS = 1024,
    MAX_INCIDENCE_PRODUCTS = 10000000,
    MAX_SPRINGS = 32768, /* strains; their square must be an int */
    MAX_FIELD_DOFS = 64,
    MAX_STATES = 1024, /* of one element */
    MAX_POLYNOMIAL_DEGREE = 31,
    MAX_TONES = 32, /* harmonics of the excitation; those that grow as ω² count apart */
    MAX_TONE_HARMONIC = 256,
    MAX_HARMONICS = 65536,
    MAX_POINTS = 1000000,
    MAX_STUDY_AXES = 32,
    MAX_STUDY_CASES = 1000000,
    MAX_THREADS = 1024,
};

#endif
