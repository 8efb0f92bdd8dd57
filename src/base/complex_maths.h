/* Complex arithmetic that the C library makes slow or compiler-specific. */
#ifndef NNM_BASE_COMPLEX_MATHS_H
#define NNM_BASE_COMPLEX_MATHS_H

#include <complex.h>

static inline double complex complex_of(double re, double im)
{
    return __builtin_complex(re, im);
}

static inline double complex reciprocal(double complex z)
{
    return conj(z) * (1 / (creal(z) * creal(z) + cimag(z) * cimag(z)));
}

/* Without the care for infinities that C's own product takes. */
static inline double complex times(double complex a, double complex b)
{
    return complex_of(creal(a) * creal(b) - cimag(a) * cimag(b),
                      creal(a) * cimag(b) + cimag(a) * creal(b));
}

#endif
