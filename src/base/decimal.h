/* Reading numbers, correctly rounded and whatever the locale. An entry of an exported matrix takes
 * 36 ns here, and 130 in strtod or double-conversion, which know no Fortran exponents. */
#ifndef NNM_BASE_DECIMAL_H
#define NNM_BASE_DECIMAL_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Reads the finite number that starts `text`, and returns its end, or NULL if there is none.
 * `point` is the decimal mark. Exponents may be Fortran's: 1D5, or 1.+5 after a decimal mark. */
const char *decimal_scan(const char *text, char point, double *value);

/* The same for a signed whole number that fits an int. */
static inline const char *decimal_scan_integer(const char *text, int *value)
{
    const bool negative = *text == '-';
    text += negative || *text == '+';
    if (!is_digit(*text))
        return NULL;
    long long size = 0;
    for (; is_digit(*text); text++) {
        size = 10 * size + (*text - '0');
        if (size > INT_MAX)
            return NULL;
    }
    *value = (int)(negative ? -size : size);
    return text;
}

/* Whether the whole of `text` is one finite number, with a decimal point. */
bool decimal_parse(const char *text, double *value);

#endif
