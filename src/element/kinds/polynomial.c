/* σ = c₁γ + c₂γ² + … */
#include "base/bounds.h"
#include "base/error.h"
#include "base/maths.h"
#include "element/cycle.h"
#include "element/kind.h"

enum { STRAIN, COEFFICIENTS };

static void evaluate(const struct law *law, const double *strain, double *force, double *slope)
{
    double secant = 0;
    double tangent = 0;
    for (int power = law->parameter_count; power >= 1; power--) {
        secant = secant * *strain + law->parameters[power - 1];
        tangent = tangent * *strain + power * law->parameters[power - 1];
    }
    *force = secant * *strain;
    if (slope)
        *slope = tangent;
}

/* The coefficient of yᵐ about the origin is Σ binomial(n, m)·cₙ·originⁿ⁻ᵐ. */
static bool lacks_power(const struct law *law, double origin, int m)
{
    double factor = 1;
    double sum = 0;
    double size = 0;
    for (int n = m; n <= law->degree; n++) {
        sum += factor * law->parameters[n - 1];
        size += fabs(factor * law->parameters[n - 1]);
        factor *= origin * (n + 1) / (n + 1 - m);
    }
    return fabs(sum) <= 16 * DBL_EPSILON * size;
}

static bool is_odd_about(const struct law *law, const double *origin)
{
    for (int power = 2; power <= law->degree; power += 2)
        if (!lacks_power(law, *origin, power))
            return false;
    return true;
}

static nnm_status build(struct law *law, const nnm_value *values, struct pool *pool,
                        nnm_error *error)
{
    const int count = values[COEFFICIENTS].count;
    const double *coefficients = values[COEFFICIENTS].numbers;
    if (count < 1 || count > MAX_POLYNOMIAL_DEGREE)
        return BAD_INPUT(error, "a polynomial takes 1 to %d coefficients", MAX_POLYNOMIAL_DEGREE);
    int degree = 1;
    for (int i = 0; i < count; i++) {
        if (!isfinite(coefficients[i]))
            return BAD_INPUT(error, "coefficient %d is not a finite number", i + 1);
        if (coefficients[i] != 0)
            degree = i + 1;
    }
    law->evaluate = evaluate;
    law->cycle = degree == 1 ? &piecewise_cycle : &sampled_cycle;
    law->degree = degree;
    law->conservative = true;
    law->is_odd_about = is_odd_about;
    law->parameter_count = degree;
    law->parameters = pool_copy(pool, coefficients, degree, sizeof *coefficients);
    return pool->failed ? NO_MEMORY(error) : NNM_OK;
}

const struct element_kind polynomial_kind = {
    .name = "polynomial",
    .help = "the force c1 * strain + c2 * strain^2 + ...",
    .parameters =
        {
            [STRAIN] = PLAIN_STRAIN,
            [COEFFICIENTS] = {"coefficients", NNM_NUMBERS, "c1", .help = "from the first power up"},
        },
    .build = build,
};
