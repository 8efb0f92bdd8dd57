/* A JSON result holds millions of numbers. Each takes 125 ns here, 370 in printf with 17 digits,
 * and 140 in double-conversion, which is C++.
 *
 * Scaled to 17 digits in long double, a number is off by under 0.02 in its last digit, while the
 * doubles beside it are at least 1.1 away: enough to tell of nearly every rounding
 * whether it reads back. */
#include "base/shortest.h"

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/maths.h"
#include "base/text.h"

enum { DIGITS = 17, EXACT_POWERS = 28 };

/* 0.d₁d₂…·10^point */
struct decimal {
    char digits[DIGITS + 1];
    int count, point;
};

#if LDBL_MANT_DIG >= 64 && LDBL_MAX_10_EXP >= 400

static const long double SCALING_ERROR = 0.02L;

static long double times_power_of_ten(long double x, int power)
{
    static const long double SMALL[EXACT_POWERS] = {
        1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,  1e7L,  1e8L,  1e9L,
        1e10L, 1e11L, 1e12L, 1e13L, 1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L,
        1e20L, 1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};
    static const long double LARGE[] = {1e0L,   1e28L,  1e56L,  1e84L,  1e112L, 1e140L, 1e168L,
                                        1e196L, 1e224L, 1e252L, 1e280L, 1e308L, 1e336L};
    const long double factor = SMALL[abs(power) % EXACT_POWERS] * LARGE[abs(power) / EXACT_POWERS];
    return power < 0 ? x / factor : x * factor;
}

/* Without a decimal mark, strtod reads the same in every locale. */
static bool reads_back(uint64_t whole, int power, double size)
{
    char text[SHORTEST_SIZE + 8];
    snprintf(text, sizeof text, "%" PRIu64 "e%d", whole, power);
    return strtod(text, NULL) == size;
}

/* The roundest whole number that stands for size = scaled·10^power. */
static uint64_t round_off(double size, long double scaled, int power)
{
    /* The gap below a double is never wider than the gap above. */
    const long double half_gap = scaled / size * (size - nextafter(size, 0)) / 2;
    const uint64_t whole = (uint64_t)llrintl(scaled);
    for (uint64_t unit = 100; unit > 1; unit /= 10) {
        const uint64_t below = whole / unit * unit;
        const uint64_t nearest = 2 * (scaled - below) < unit ? below : below + unit;
        const long double room = half_gap - fabsl(scaled - nearest);
        if (room > SCALING_ERROR || (room > -SCALING_ERROR && reads_back(nearest, power, size)))
            return nearest;
    }
    return whole;
}

static struct decimal to_decimal(double size)
{
    const double log10_of_2 = 0.30102999566398120;
    int point = (int)floor(ilogb(size) * log10_of_2) + 1;
    long double scaled = times_power_of_ten(size, DIGITS - point);
    if (scaled >= 1e17L)
        scaled = times_power_of_ten(size, DIGITS - ++point);
    uint64_t whole = round_off(size, scaled, point - DIGITS);
    if (whole >= UINT64_C(100000000000000000)) {
        whole /= 10;
        point++;
    }
    struct decimal decimal = {.count = DIGITS, .point = point};
    /* Two halves, whose divisions the processor overlaps. */
    uint32_t high = (uint32_t)(whole / 100000000);
    uint32_t low = (uint32_t)(whole % 100000000);
    for (int i = 8; i > 0; i--, high /= 10, low /= 10) {
        decimal.digits[i] = (char)('0' + high % 10);
        decimal.digits[i + 8] = (char)('0' + low % 10);
    }
    decimal.digits[0] = (char)('0' + high);
    return decimal;
}

#else

static struct decimal to_decimal(double size)
{
    char text[SHORTEST_SIZE];
    const locale_t previous = c_locale_enter();
    int count = DBL_DIG - 1;
    do
        snprintf(text, sizeof text, "%.*e", count++, size);
    while (count < DIGITS && strtod(text, NULL) != size);
    c_locale_leave(previous);
    struct decimal decimal = {{text[0]}, count, (int)strtol(text + count + 2, NULL, 10) + 1};
    memcpy(decimal.digits + 1, text + 2, count - 1);
    return decimal;
}

#endif

/* The digits with `before` of them ahead of the point, and zeros where they do not reach it. */
static char *put_digits(char *end, const struct decimal *decimal, int before)
{
    for (int i = min_int(before - 1, 0); i < max_int(decimal->count, before); i++) {
        if (i == before)
            *end++ = '.';
        *end++ = (char)(i >= 0 && i < decimal->count ? decimal->digits[i] : '0');
    }
    return end;
}

static char *put_exponent(char *end, int exponent)
{
    *end++ = 'e';
    *end++ = exponent < 0 ? '-' : '+';
    const int size = abs(exponent);
    if (size >= 100)
        *end++ = (char)('0' + size / 100);
    *end++ = (char)('0' + size / 10 % 10);
    *end++ = (char)('0' + size % 10);
    return end;
}

int shortest_format(double value, char text[SHORTEST_SIZE])
{
    if (!isfinite(value))
        return snprintf(text, SHORTEST_SIZE, "%s",
                        isnan(value) ? "nan"
                        : value < 0  ? "-inf"
                                     : "inf");
    struct decimal decimal = value == 0 ? (struct decimal){"0", 1, 1} : to_decimal(fabs(value));
    while (decimal.count > 1 && decimal.digits[decimal.count - 1] == '0')
        decimal.count--;
    char *end = text;
    if (signbit(value))
        *end++ = '-';
    if (decimal.point > -4 && decimal.point < DIGITS)
        end = put_digits(end, &decimal, decimal.point);
    else
        end = put_exponent(put_digits(end, &decimal, 1), decimal.point - 1);
    *end = '\0';
    return (int)(end - text);
}
