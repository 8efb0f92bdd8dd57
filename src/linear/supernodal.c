#include "linear/supernodal.h"

#include <stdint.h>

#include "base/maths.h"
#include "base/parallel.h"
#include "base/simd.h"

/* The most columns that are taken together, and how many numbers ahead the factor is fetched. */
enum { PANEL = 4, AHEAD = 1024 };

/* Columns that share their rows; the first rows are the columns themselves. */
struct supernode {
    long columns, rows;
    const SuiteSparse_long *row;
    const double *value; /* [columns][rows] */
};

VECTOR_PART struct supernode supernode_at(const cholmod_factor *lower, size_t index)
{
    const SuiteSparse_long *columns = lower->super;
    const SuiteSparse_long *rows = lower->pi;
    const SuiteSparse_long *values = lower->px;
    return (struct supernode){columns[index + 1] - columns[index], rows[index + 1] - rows[index],
                              (const SuiteSparse_long *)lower->s + rows[index],
                              (const double *)lower->x + values[index]};
}

/* The address may lie outside the factor, where a pointer may not. */
VECTOR_PART void prefetch(const double *from, long offset)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
    __builtin_prefetch((const void *)((uintptr_t)from + (uintptr_t)offset * sizeof *from));
}

/* Solves for `width` unknowns from column `first` on, and takes them out of the rows below. */
VECTOR_PART void forward_panel(struct supernode node, long first, int width, lanes *x)
{
    const double *column = node.value + first * node.rows;
    lanes *own = x + node.row[first];
    lanes known[PANEL];
    for (int j = 0; j < width; j++) {
        known[j] = own[j];
        for (int k = 0; k < j; k++)
            known[j] -= column[k * node.rows + first + j] * known[k];
        own[j] = known[j] /= column[j * node.rows + first + j];
    }
    for (long i = first + width; i < node.rows; i++) {
        prefetch(column, width * i + AHEAD);
        lanes rest = x[node.row[i]];
        for (int j = 0; j < width; j++)
            rest -= column[j * node.rows + i] * known[j];
        x[node.row[i]] = rest;
    }
}

/* Solves for `width` unknowns from column `first` on, once those of the rows below are known. */
VECTOR_PART void backward_panel(struct supernode node, long first, int width, lanes *x)
{
    const double *column = node.value + first * node.rows;
    lanes *own = x + node.row[first];
    lanes sum[PANEL] = {0};
    for (long i = node.rows - 1; i >= first + width; i--) {
        prefetch(column, width * i - AHEAD);
        for (int j = 0; j < width; j++)
            sum[j] += column[j * node.rows + i] * x[node.row[i]];
    }
    for (int j = width - 1; j >= 0; j--) {
        for (int k = j + 1; k < width; k++)
            sum[j] += column[j * node.rows + first + k] * own[k];
        own[j] = (own[j] - sum[j]) / column[j * node.rows + first + j];
    }
}

VECTORISED static void forward(const struct supernodal *solver, enum side side, lanes *x)
{
    for (size_t k = 0; k < solver->lower->nsuper; k++) {
        if (solver->sides[k] != side)
            continue;
        const struct supernode node = supernode_at(solver->lower, k);
        long done = 0;
        for (; done + PANEL <= node.columns; done += PANEL)
            forward_panel(node, done, PANEL, x);
        for (; done < node.columns; done++)
            forward_panel(node, done, 1, x);
    }
}

VECTORISED static void backward(const struct supernodal *solver, enum side side, lanes *x)
{
    for (size_t k = solver->lower->nsuper; k > 0; k--) {
        if (solver->sides[k - 1] != side)
            continue;
        const struct supernode node = supernode_at(solver->lower, k - 1);
        long left = node.columns;
        for (; left % PANEL != 0; left--)
            backward_panel(node, left - 1, 1, x);
        for (; left > 0; left -= PANEL)
            backward_panel(node, left - PANEL, PANEL, x);
    }
}

/* One pass over the factor. */
struct pass {
    const struct supernodal *solver;
    int width;
    double *block;
};

static void move_rows(const struct pass *pass, enum side side, bool loading, lanes *x)
{
    const cholmod_factor *lower = pass->solver->lower;
    const SuiteSparse_long *columns = lower->super;
    for (size_t k = 0; k < lower->nsuper; k++)
        for (size_t i = columns[k]; pass->solver->sides[k] == side && i < (size_t)columns[k + 1];
             i++)
            for (int c = 0; c < LANES; c++)
                if (loading)
                    x[i][c] = c < pass->width ? pass->block[c * lower->n + i] : 0;
                else if (c < pass->width)
                    pass->block[c * lower->n + i] = x[i][c];
}

/* Each side has its own copy of the trunk's rows, and the right one's start at zero. */
static void forward_side(void *context, int worker, int side)
{
    (void)worker;
    const struct pass *pass = context;
    lanes *x = pass->solver->work[side];
    move_rows(pass, side, true, x);
    move_rows(side == LEFT ? pass : &(struct pass){pass->solver, 0, NULL}, TRUNK, true, x);
    forward(pass->solver, side, x);
    move_rows(pass, side, false, x);
}

static void backward_side(void *context, int worker, int side)
{
    (void)worker;
    const struct pass *pass = context;
    lanes *x = pass->solver->work[LEFT];
    move_rows(pass, side, true, x);
    backward(pass->solver, side, x);
    move_rows(pass, side, false, x);
}

static void forward_trunk(const struct pass *pass)
{
    const struct supernodal *solver = pass->solver;
    const SuiteSparse_long *columns = solver->lower->super;
    for (size_t k = 0; k < solver->lower->nsuper; k++)
        for (long i = columns[k]; solver->sides[k] == TRUNK && i < columns[k + 1]; i++)
            solver->work[LEFT][i] += solver->work[RIGHT][i];
    forward(solver, TRUNK, solver->work[LEFT]);
    move_rows(pass, TRUNK, false, solver->work[LEFT]);
}

void supernodal_solve(const struct supernodal *solver, bool transposed, int count, double *block,
                      int threads)
{
    for (int done = 0; done < count; done += LANES) {
        struct pass pass = {solver, min_int(LANES, count - done), block + done * solver->lower->n};
        if (transposed)
            backward_side(&pass, 0, TRUNK);
        parallel_run(threads, 2, transposed ? backward_side : forward_side, &pass);
        if (!transposed)
            forward_trunk(&pass);
    }
}
