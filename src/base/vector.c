#include "base/vector.h"

#include <math.h>
#include <string.h>

#include "base/simd.h"

/* In several sums, so that no addition waits for the one before. */
VECTORISED double vector_dot(int size, const double *a, const double *b)
{
    quartet sums[4] = {0};
    int i = 0;
    for (; i + 16 <= size; i += 16)
        for (int j = 0; j < 4; j++)
            sums[j] += ((const quartet *)(a + i))[j] * ((const quartet *)(b + i))[j];
    for (; i + 4 <= size; i += 4)
        sums[0] += *(const quartet *)(a + i) * *(const quartet *)(b + i);
    const quartet all = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    double sum = (all[0] + all[2]) + (all[1] + all[3]);
    for (; i < size; i++)
        sum += a[i] * b[i];
    return sum;
}

double vector_norm(int size, const double *a)
{
    return sqrt(vector_dot(size, a, a));
}

VECTORISED double vector_distance(int size, const double *a, const double *b)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int i = 0; i < size; i++)
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sqrt(sum);
}

VECTORISED void vector_add(int size, double factor, const double *a, double *sum)
{
#pragma omp simd
    for (int i = 0; i < size; i++)
        sum[i] += factor * a[i];
}

VECTORISED void vector_add_product(int size, const double *a, const double *b, double *sum)
{
#pragma omp simd
    for (int i = 0; i < size; i++)
        sum[i] += a[i] * b[i];
}

VECTORISED void vector_multiply(int size, const double *a, const double *b, double *product)
{
#pragma omp simd
    for (int i = 0; i < size; i++)
        product[i] = a[i] * b[i];
}

VECTORISED void vector_scale(int size, double factor, const double *a, double *scaled)
{
#pragma omp simd
    for (int i = 0; i < size; i++)
        scaled[i] = factor * a[i];
}

void vector_copy(int size, const double *a, double *copy)
{
    if (size > 0)
        memmove(copy, a, size * sizeof *a);
}

void vector_clear(int size, double *a)
{
    if (size > 0)
        memset(a, 0, size * sizeof *a);
}
