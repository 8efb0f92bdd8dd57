/* With amplitude = given / (1 − gain), clearing a kink is linear in the gain and the drifts. */
#include "path/backlash.h"

#include "base/maths.h"
#include "base/simplex.h"

struct programme {
    int rows, columns; /* the gain, then each drift as the difference of two */
    double *tableau;
};

static void add_kink(struct programme *programme, const struct basis *basis, int mode, int port,
                     double reach)
{
    double *row = programme->tableau + (size_t)programme->rows++ * (programme->columns + 1);
    row[0] = 1;
    for (int j = 0; j < basis->rigid; j++) {
        row[1 + 2 * j] = reach * basis->strain[(size_t)j * basis->ports + port];
        row[2 + 2 * j] = -row[1 + 2 * j];
    }
    row[programme->columns] =
        fmax(0, 1 - fabs(reach * basis->strain[(size_t)mode * basis->ports + port]));
}

static void write_programme(struct programme *programme, const struct structure *structure,
                            int mode, double amplitude)
{
    const struct springs *springs = &structure->springs;
    for (int s = 0; s < springs->count; s++) {
        const struct spring *spring = &springs->spring[s];
        const struct first_kinks first = spring_first_kinks(spring);
        for (int side = 0; side < 2; side++)
            if (first.index[side] >= 0)
                add_kink(programme, structure->basis, mode, spring->port,
                         amplitude / spring->kinks[first.index[side]]);
    }
    double *last = programme->tableau + (size_t)programme->rows++ * (programme->columns + 1);
    last[0] = last[programme->columns] = 1;
    last[programme->columns + 1] = -1;
}

nnm_status use_backlash(const struct structure *structure, int mode, double *amplitude,
                        double *drift)
{
    const int most_rows = 2 * structure->springs.count + 2;
    struct pool pool = {0};
    struct programme programme = {.columns = 1 + 2 * structure->basis->rigid};
    programme.tableau = pool_doubles(&pool, most_rows, programme.columns + 1);
    int *labels = TAKE(&pool, int, most_rows + programme.columns);
    double *x = TAKE(&pool, double, programme.columns);
    const bool failed = pool.failed;
    if (!failed) {
        write_programme(&programme, structure, mode, *amplitude);
        simplex_maximise(programme.rows, programme.columns, programme.tableau, labels, x);
        *amplitude = x[0] < 1 - 1e-9 ? *amplitude / (1 - x[0]) : INFINITY;
        for (int j = 0; j < structure->basis->rigid; j++)
            drift[j] = x[1 + 2 * j] - x[2 + 2 * j];
    }
    pool_release(&pool);
    return failed ? NNM_NO_MEMORY : NNM_OK;
}
