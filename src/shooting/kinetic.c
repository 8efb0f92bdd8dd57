#include "shooting/kinetic.h"

#include "base/simd.h"
#include "base/vector.h"

/* A closed form whose divisor is relatively smaller than this gives way to its limit. */
#define NEARLY_SINGULAR 1e-4

/* One mode of a regime at one end of an arc: v = ż and a = z̈, so that ȧ = −λv. */
struct swing {
    double v, a;
    double sine, cosine; /* of ωt */
};

void kinetic_init(struct kinetic *kinetic, struct pool *pool, int modes)
{
    *kinetic = (struct kinetic){
        .modes = modes,
        .fundamental = TAKE(pool, double, modes),
        .work = pool_doubles(pool, 2, modes),
    };
}

void kinetic_begin(struct kinetic *kinetic, double omega)
{
    kinetic->omega = omega;
    kinetic->total = 0;
    vector_clear(kinetic->modes, kinetic->fundamental);
}

/* ∫ v² dt. The rate of va is a² − λv², and a² + λv² is constant. As λ vanishes v² becomes a
 * parabola, for which Hermite's rule on its values and two derivatives is exact. */
static double square_integral(double lambda, double span, struct swing from, struct swing to)
{
    const double change = to.v * to.a - from.v * from.a;
    if (fabs(lambda) * square(span) > NEARLY_SINGULAR)
        return ((square(from.a) + lambda * square(from.v)) * span - change) / (2 * lambda);
    const double values = square(from.v) + square(to.v);
    const double bends = square(from.a) + square(to.a) - lambda * values;
    return span * (values / 2 - span * (change / 5 - span * bends / 60));
}

/* ∫ v sin ωt dt where √λ is close to ω. The product is a wave at their sum, and one at their
 * difference, for which the trapezoidal rule is short by the factor tan x / x. */
static double resonant_integral(double root, double omega, double span, struct swing from,
                                struct swing to)
{
    const double x = (root - omega) * span / 2;
    const double slow =
        from.v * from.sine + to.v * to.sine + (from.a * from.cosine + to.a * to.cosine) / root;
    const double fast =
        to.v * to.cosine - from.v * from.cosine + (to.a * to.sine - from.a * from.sine) / root;
    return (slow * span / 2 * (1 + square(x) / 3) - fast / (root + omega)) / 2;
}

/* ∫ v sin ωt dt. The rate of a sin ωt − ωv cos ωt is (ω² − λ) v sin ωt. */
static double sine_integral(double lambda, double omega, double span, struct swing from,
                            struct swing to)
{
    const double detuning = square(omega) - lambda;
    if (fabs(detuning) < NEARLY_SINGULAR * square(omega))
        return resonant_integral(sqrt(lambda), omega, span, from, to);
    return (to.a * to.sine - from.a * from.sine -
            omega * (to.v * to.cosine - from.v * from.cosine)) /
           detuning;
}

void kinetic_add_arc(struct kinetic *kinetic, const struct regime *regime, const double times[2],
                     const double *const states[2])
{
    const int n = kinetic->modes;
    const double omega = kinetic->omega;
    const double span = times[1] - times[0];
    double *integrals = kinetic->work;
    struct swing ends[2];
    for (int i = 0; i < 2; i++)
        ends[i] = (struct swing){.sine = sin(omega * times[i]), .cosine = cos(omega * times[i])};
    for (int j = 0; j < n; j++) {
        const double lambda = regime->lambda[j];
        for (int i = 0; i < 2; i++) {
            ends[i].v = states[i][n + j];
            ends[i].a = regime->push[j] - lambda * states[i][j];
        }
        kinetic->total += square_integral(lambda, span, ends[0], ends[1]);
        integrals[j] = sine_integral(lambda, omega, span, ends[0], ends[1]);
    }
    regime_leave(regime, 1, integrals, integrals + n);
    vector_add(n, 1, integrals + n, kinetic->fundamental);
}

/* With s from −1 to 1 over the step and w = 1 − s², the velocity is taken as the quartic
 * e₀ + e₁w + e₂w² + s(o₀ + o₁w) that has the ends' values and slopes, and the true mean. This adds
 * its values at ±node, as a pair of points of a Gauss rule. */
VECTORISED static void add_node_pair(struct kinetic *kinetic, double node, double weight,
                                     const double times[2], const double *const states[2],
                                     const double *const accelerations[2])
{
    const int n = kinetic->modes;
    const double half = (times[1] - times[0]) / 2;
    const double early = sin(kinetic->omega * (times[0] + (1 - node) * half));
    const double late = sin(kinetic->omega * (times[0] + (1 + node) * half));
    const double w = 1 - square(node);
    double squares = 0;
#pragma omp simd reduction(+ : squares)
    for (int j = 0; j < n; j++) {
        const double mean = (states[1][j] - states[0][j]) / (2 * half);
        const double e0 = (states[1][n + j] + states[0][n + j]) / 2;
        const double o0 = (states[1][n + j] - states[0][n + j]) / 2;
        const double e1 = (accelerations[0][j] - accelerations[1][j]) * half / 4;
        const double o1 = o0 / 2 - (accelerations[0][j] + accelerations[1][j]) * half / 4;
        const double e2 = 15.0 / 8 * (mean - e0) - 5.0 / 4 * e1;
        const double even = e0 + w * (e1 + w * e2);
        const double odd = node * (o0 + w * o1);
        squares += square(even) + square(odd);
        kinetic->fundamental[j] += weight * half * ((even - odd) * early + (even + odd) * late);
    }
    kinetic->total += 2 * weight * half * squares;
}

void kinetic_add_step(struct kinetic *kinetic, const double times[2], const double *const states[2],
                      const double *const accelerations[2])
{
    static const double nodes[2] = {0.3399810435848563, 0.8611363115940526};
    static const double weights[2] = {0.6521451548625461, 0.3478548451374539};
    for (int i = 0; i < 2 && times[1] > times[0]; i++)
        add_node_pair(kinetic, nodes[i], weights[i], times, states, accelerations);
}

/* Over T = π/ω, harmonic 1 is 2/T times `fundamental`, and the mean square is total/T. */
double kinetic_share(const struct kinetic *kinetic)
{
    const double *fundamental = kinetic->fundamental;
    const double squares = vector_dot(kinetic->modes, fundamental, fundamental);
    return fmin(2 * kinetic->omega * squares / (PI * kinetic->total), 1);
}
