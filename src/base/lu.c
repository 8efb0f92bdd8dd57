#include "base/lu.h"

#include <lapacke.h>
#include <math.h>
#include <stddef.h>

#include "base/simd.h"

enum { LAPACK_FROM = 24 };

static inline void swap(double *a, double *b)
{
    const double kept = *a;
    *a = *b;
    *b = kept;
}

bool lu_factor(int size, double *matrix, int *pivots)
{
    if (size >= LAPACK_FROM)
        return LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, size, size, matrix, size, pivots) == 0;
    for (int j = 0; j < size; j++) {
        double *column = matrix + (size_t)j * size;
        int pivot = j;
        for (int i = j + 1; i < size; i++)
            if (fabs(column[i]) > fabs(column[pivot]))
                pivot = i;
        if (!(fabs(column[pivot]) > 0))
            return false;
        pivots[j] = pivot + 1;
        for (int c = 0; pivot != j && c < size; c++)
            swap(&matrix[c * size + j], &matrix[c * size + pivot]);
        const double inverse = 1 / column[j];
        for (int i = j + 1; i < size; i++)
            column[i] *= inverse;
        for (int c = j + 1; c < size; c++)
            for (int i = j + 1; i < size; i++)
                matrix[c * size + i] -= column[i] * matrix[c * size + j];
    }
    return true;
}

VECTORISED void lu_solve(int size, const double *factors, const int *pivots, double *vector)
{
    for (int j = 0; j < size; j++)
        swap(&vector[j], &vector[pivots[j] - 1]);
    for (int j = 0; j < size; j++) {
        const double *column = factors + (size_t)j * size;
        const double known = vector[j];
#pragma omp simd
        for (int i = j + 1; i < size; i++)
            vector[i] -= column[i] * known;
    }
    for (int j = size - 1; j >= 0; j--) {
        const double *column = factors + (size_t)j * size;
        const double known = vector[j] /= column[j];
#pragma omp simd
        for (int i = 0; i < j; i++)
            vector[i] -= column[i] * known;
    }
}

int lu_sign(int size, const double *factors, const int *pivots)
{
    bool negative = false;
    for (int j = 0; j < size; j++)
        negative ^= (factors[(size_t)j * (size + 1)] < 0) != (pivots[j] != j + 1);
    return negative ? -1 : 1;
}
