/* The routes that follow no path, but try many starts about the guide. */
#include "base/maths.h"
#include "path/hunt.h"
#include "path/routes.h"

enum { SCATTERED_STARTS = 40 };

/* The guide's point with each overtone's term turned and stretched at random. */
static struct point *shaken(const struct backbone *backbone, const struct point *even, int trial)
{
    const struct basis *basis = backbone->refiner->balance->equations.structure->basis;
    struct point *point = point_copy(even);
    for (int t = 0; point && t < point->term_count; t++) {
        struct term *term = &point->terms[t];
        if (term->harmonic < 2)
            continue;
        const double size = hypot(term->re, term->im) +
                            0.1 * sqrt(point->kinetic / point->tuning.omega2) / term->harmonic;
        const double change = 2 * size * sin(trial * (t + 1.0) * (t + 2.399)) - term->re;
        term->re += change;
        for (int i = 0; i < basis->ports; i++)
            signal_at(&point->strain, i).re[term->harmonic] +=
                change * basis->strain[(size_t)term->mode * basis->ports + i];
    }
    return point;
}

static bool is_related(const struct point *point, const struct point *even)
{
    return point->lead_share > 0.4 * even->lead_share &&
           fabs(log(point->tuning.omega2 / even->tuning.omega2)) < 0.3;
}

/* Where broad resonances overlap, paths to the orbit are long and tangled. This takes the least
 * resonant of the orbits that Newton's method finds from scattered starts. */
static nnm_status scatter(const struct search *search, const struct point *even,
                          struct point **best)
{
    const int harmonics = search->backbone->refiner->next.harmonics;
    for (int trial = 1, found = 0; trial <= SCATTERED_STARTS && found < 4; trial++) {
        struct point *start = shaken(search->backbone, even, trial);
        struct point *point = NULL;
        const nnm_status status =
            start ? search_roughly(search, start, harmonics, &point) : NNM_NO_MEMORY;
        point_free(start);
        if (status == NNM_NO_MEMORY)
            return status;
        const bool related = point && is_related(point, even);
        found += related;
        if (related && !(*best && (*best)->lead_share > point->lead_share)) {
            point_free(*best);
            *best = point;
        } else {
            point_free(point);
        }
    }
    return *best ? NNM_OK : NNM_NOT_CONVERGED;
}

nnm_status route_from_scattered(const struct search *search, struct point **point)
{
    struct point *even = NULL;
    struct point *rough = NULL;
    TRY(search_even_guide(search, &even));
    struct refiner *refiner = search->backbone->refiner;
    refiner->next.harmonics =
        min_int(max_int(refiner->next.harmonics, 2 * FEWEST_HARMONICS), refiner->most_harmonics);
    nnm_status status = scatter(search, even, &rough);
    if (status == NNM_OK)
        status = search_from(search, mix_of(rough), true, point);
    point_free(even);
    point_free(rough);
    return status;
}

/* The guess is exact, so it is too far only from a solution with too few harmonics. */
static nnm_status solve_hunted(const struct search *search, const struct point *guess,
                               struct point **point)
{
    struct refiner *refiner = search->backbone->refiner;
    nnm_status status = NNM_NOT_CONVERGED;
    for (int harmonics = HUNTED_HARMONICS / 8;
         status == NNM_NOT_CONVERGED && harmonics <= HUNTED_HARMONICS; harmonics *= 2) {
        refiner->next.harmonics = min_int(harmonics, refiner->most_harmonics);
        balance_allow(refiner->balance);
        status = search_from(search, mix_of(guess), false, point);
    }
    return status;
}

static nnm_status from_hunt(const struct search *search, enum hunt_reach reach,
                            struct point **point)
{
    struct refiner *refiner = search->backbone->refiner;
    const struct resolution before = refiner->next;
    const double omega = sqrt(search->backbone->guide.onset.omega2);
    if (refiner->balance->method != METHOD_AUTO ||
        !hunt_is_affordable(search_structure(search), omega, reach))
        return NNM_NOT_CONVERGED;
    struct shooting_target target;
    struct point *even = NULL;
    struct point *guess = NULL;
    TRY(conditions_target(&search->conditions, search_structure(search), &target));
    TRY(search_even_guide(search, &even));
    nnm_status status = hunt(&refiner->balance->equations, even, &target, reach, &guess);
    if (status == NNM_OK)
        status = solve_hunted(search, guess, point);
    if (status == NNM_OK && !is_related(*point, even)) {
        point_free(*point);
        *point = NULL;
        status = NNM_NOT_CONVERGED;
    }
    refiner->next = before;
    point_free(even);
    point_free(guess);
    return status;
}

nnm_status route_from_near_hunt(const struct search *search, struct point **point)
{
    return search->backbone->tangled ? from_hunt(search, HUNT_NEAR, point) : NNM_NOT_CONVERGED;
}

nnm_status route_from_far_hunt(const struct search *search, struct point **point)
{
    search->backbone->tangled = true;
    return from_hunt(search, HUNT_FAR, point);
}
