#include "base/gmres.h"

#include <math.h>

#include "base/vector.h"

/* The Hessenberg matrix, made triangular by Givens rotations as it grows. */
struct projection {
    size_t length; /* of each of these */
    double *cosine, *sine, *right, *columns;
};

size_t gmres_room(int size, int depth)
{
    return ((size_t)size + depth + 3) * (depth + 1);
}

static double *column_of(const struct projection *projection, int j)
{
    return projection->columns + j * projection->length;
}

static void rotate(double *pair, double cosine, double sine)
{
    const double first = cosine * pair[0] + sine * pair[1];
    pair[1] = cosine * pair[1] - sine * pair[0];
    pair[0] = first;
}

static void triangulate(struct projection *projection, int j)
{
    double *column = column_of(projection, j);
    for (int i = 0; i < j; i++)
        rotate(column + i, projection->cosine[i], projection->sine[i]);
    const double length = sqrt(column[j] * column[j] + column[j + 1] * column[j + 1]);
    projection->cosine[j] = column[j] / length;
    projection->sine[j] = column[j + 1] / length;
    projection->right[j + 1] = 0;
    rotate(column + j, projection->cosine[j], projection->sine[j]);
    rotate(projection->right + j, projection->cosine[j], projection->sine[j]);
}

double gmres_solve(const struct linear_operator *matrix, const double *right, double reduction,
                   int most_depth, double *room, double *solution)
{
    const int size = matrix->size;
    const double start = vector_norm(size, right);
    vector_clear(size, solution);
    if (start == 0)
        return 0;

    const size_t length = most_depth + 1;
    double *krylov = room;
    double *small = room + length * size;
    struct projection projection = {length, small, small + length, small + 2 * length,
                                    small + 3 * length};
    vector_clear((int)length, projection.right);
    projection.right[0] = 1;
    vector_scale(size, 1 / start, right, krylov);
    int depth = 0;
    while (depth < most_depth && fabs(projection.right[depth]) > reduction) {
        double *next = krylov + (size_t)(depth + 1) * size;
        double *column = column_of(&projection, depth);
        matrix->apply(matrix->context, next - size, next);
        for (int i = 0; i <= depth; i++) {
            column[i] = vector_dot(size, krylov + (size_t)i * size, next);
            vector_add(size, -column[i], krylov + (size_t)i * size, next);
        }
        column[depth + 1] = vector_norm(size, next);
        if (column[depth + 1] > 0)
            vector_scale(size, 1 / column[depth + 1], next, next);
        triangulate(&projection, depth++);
    }

    const double left = fabs(projection.right[depth]);
    for (int j = depth - 1; j >= 0; j--) {
        const double weight = projection.right[j] / column_of(&projection, j)[j];
        for (int i = 0; i < j; i++)
            projection.right[i] -= weight * column_of(&projection, j)[i];
        vector_add(size, weight * start, krylov + (size_t)j * size, solution);
    }
    return left;
}
