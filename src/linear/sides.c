#include "linear/sides.h"

#include <math.h>
#include <stdlib.h>

#include "base/pool.h"

typedef SuiteSparse_long position;

/* Of the heaviest branches, at most so many roots join the trunk. */
enum { LONGEST_TRUNK = 256 };

struct branch {
    position root, parent; /* supernodes; −1 for none */
    double entries;        /* of the root and all that lies below it */
};

static int heavier_first(const void *a, const void *b)
{
    const struct branch *first = a;
    const struct branch *second = b;
    return first->entries != second->entries ? (first->entries < second->entries ? 1 : -1)
                                             : (first->root < second->root ? 1 : -1);
}

/* A supernode's parent holds its first row below the diagonal, and comes after it. */
static void weigh(const cholmod_factor *lower, position *holder, struct branch *branches)
{
    const position *columns = lower->super;
    const position *rows = lower->pi;
    const position *values = lower->px;
    for (position k = 0; k < (position)lower->nsuper; k++)
        for (position column = columns[k]; column < columns[k + 1]; column++)
            holder[column] = k;
    for (position k = 0; k < (position)lower->nsuper; k++) {
        const position below = rows[k] + columns[k + 1] - columns[k];
        branches[k].root = k;
        branches[k].parent = below < rows[k + 1] ? holder[((const position *)lower->s)[below]] : -1;
        branches[k].entries += (double)(values[k + 1] - values[k]);
        if (branches[k].parent >= 0)
            branches[branches[k].parent].entries += branches[k].entries;
    }
}

/* By falling weight a parent comes before its children. The first `trunk` roots are the trunk, and
 * the lighter side gets each branch that leaves it. Returns the entries that are not read at once.
 */
static double deal(const cholmod_factor *lower, const struct branch *branches, size_t trunk,
                   unsigned char *sides)
{
    double loads[2] = {0, 0};
    for (size_t b = 0; b < lower->nsuper; b++) {
        const struct branch *branch = &branches[b];
        if (b < trunk) {
            sides[branch->root] = TRUNK;
        } else if (branch->parent >= 0 && sides[branch->parent] != TRUNK) {
            sides[branch->root] = sides[branch->parent];
        } else {
            sides[branch->root] = loads[RIGHT] < loads[LEFT] ? RIGHT : LEFT;
            loads[sides[branch->root]] += branch->entries;
        }
    }
    return (double)lower->xsize - fmin(loads[LEFT], loads[RIGHT]);
}

bool choose_sides(const cholmod_factor *lower, unsigned char *sides)
{
    struct pool pool = {0};
    position *holder = TAKE(&pool, position, lower->n);
    struct branch *branches = TAKE(&pool, struct branch, lower->nsuper);
    const bool made = !pool.failed;
    if (made) {
        size_t best = 0;
        double least = INFINITY;
        weigh(lower, holder, branches);
        qsort(branches, lower->nsuper, sizeof *branches, heavier_first);
        for (size_t trunk = 0; trunk <= LONGEST_TRUNK; trunk += 1 + trunk / 8) {
            const double cost = deal(lower, branches, trunk, sides);
            best = cost < least ? trunk : best;
            least = fmin(least, cost);
        }
        deal(lower, branches, best, sides);
    }
    pool_release(&pool);
    return made;
}
