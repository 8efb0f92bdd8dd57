/* A stop whose force goes as a power of its depth, integrated over its contacts alone. */
#ifndef NNM_ELEMENT_PRESSED_H
#define NNM_ELEMENT_PRESSED_H

#include "element/cycle.h"

/* The law's `context`. At most one side of the stop is touched at a time. */
struct pressed {
    double exponent, damping;
};

extern const struct cycle_method pressed_cycle, lossy_pressed_cycle;

#endif
