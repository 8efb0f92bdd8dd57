/* Truncated Fourier series, Re Σ (re_k + i·im_k) e^{ikθ} for k from 0 to H. */
#ifndef NNM_FOURIER_SERIES_H
#define NNM_FOURIER_SERIES_H

#include <stdbool.h>
#include <stddef.h>

/* A view of coefficients kept elsewhere. */
struct series {
    int harmonics;
    double *re;
    double *im; /* NULL for a cosine series */
};

/* Several series of one shape, stored as [count][parts][harmonics + 1]. */
struct signals {
    int count, harmonics;
    int parts; /* 1: cosines alone; 2: sines too */
    double *data;
};

static inline int signals_size(const struct signals *signals)
{
    return signals->count * signals->parts * (signals->harmonics + 1);
}

static inline struct signals signals_like(const struct signals *shape, double *data)
{
    return (struct signals){shape->count, shape->harmonics, shape->parts, data};
}

static inline struct series signal_at(const struct signals *signals, int index)
{
    const size_t length = signals->harmonics + 1;
    double *re = signals->data + (size_t)index * signals->parts * length;
    double *im = signals->parts == 2 ? re + length : NULL;
    /* Tells static analysis that `im` is NULL for one reason only. */
    if (!re || (signals->parts == 2 && !im))
        __builtin_unreachable();
    return (struct series){signals->harmonics, re, im};
}

void series_clear(struct series series);

/* sum += factor · series, over the harmonics and parts that both have. */
void series_add(double factor, struct series series, struct series sum);

/* The mean of the product over a period. */
double series_mean_product(struct series a, struct series b);

/* Bounds on the distance from the mean, and on the second derivative. */
double series_swing(struct series series);
double series_curvature(struct series series);

/* cos kθ and sin kθ for k from 0 to `highest`. */
void phasors(double angle, int highest, double *cosines, double *sines);

/* The coefficients of a unit step at `angle`, to be summed with the steps that undo it: real
 * parts, then imaginary ones. A cosine series includes the mirror image. */
void series_step(double angle, int harmonics, bool mirrored, double *work);

/* u(θ) ← u(θ + angle), for a series with sines. `work` holds 2(H + 1) numbers. */
void series_shift(struct series series, double angle, double *work);

/* The derivative in θ, in `work`, which holds 2(H + 1) numbers. */
struct series series_derivative(struct series series, double *work);

struct jet {
    double value, first, second; /* derivatives in θ */
};

/* `work` holds 2(H + 1) numbers. */
struct jet series_at(struct series series, double angle, double *work);

#endif
