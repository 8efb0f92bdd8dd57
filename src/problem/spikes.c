#include "problem/spikes.h"

#include "base/bounds.h"
#include "base/maths.h"

/* Where the poles are not to be trusted, nobody can say which are hit. The basis's error is the
 * level that they exceed at one frequency in ten, and three times that at about one in twenty. */
static const double CHANCE = 0.1;

/* A spike below this share of the tolerance is not worth completing. */
static const double NEGLIGIBLE = 0.02;

enum { MOST_KINKS = 32 };

/* The largest of |coefficient_k|·k^power in the upper half of a series. */
static double decay_constant(struct series series, int power)
{
    double largest = 0;
    for (int k = series.harmonics / 2; k <= series.harmonics; k++) {
        const double size =
            (fabs(series.re[k]) + (series.im ? fabs(series.im[k]) : 0)) * k * (power == 2 ? k : 1);
        largest = size > largest ? size : largest;
    }
    return largest;
}

/* A mode's term is at most linear / δ + quadratic / δ², when the nearest harmonic is δ·ω from it.
 */
struct spike {
    size_t mode;
    double ratio; /* of its frequency to ω */
    double linear, quadratic;
    double coupling; /* by how much of ω a contact moves its frequency */
};

/* A kinked force falls as sizes[port] / k², and its rate as rates[port] / k. The terms have half of
 * each bound: the mean of a squared cosine. */
static struct spike spike_of(const struct weighing *weighing, size_t mode)
{
    const struct equations *equations = weighing->equations;
    const struct springs *springs = &equations->structure->springs;
    const double *strain = equations->receptance.basis->strain + mode * springs->ports;
    const double *sizes = equations->port_work;
    const double *rates = sizes + springs->ports;
    const double omega2 = equations->tuning.omega2;
    const double k = sqrt(shifted_stiffness(equations, mode) / omega2);
    double force = 0;
    double rate = 0;
    double coupling = 0;
    for (int i = 0; i < springs->ports; i++) {
        force += square(strain[i] * sizes[i]);
        rate += square(strain[i] * rates[i]);
    }
    for (int e = 0; e < springs->entries; e++)
        coupling += square(strain[springs->row[e]]) * slope_range(equations, e);
    const double gain = 1 / (2 * k * omega2);
    const double q = sqrt(force) * gain / (k * k);
    return (struct spike){mode, k, q * sqrt(rate) / (4 * k),
                          square(q * k) * omega2 * fabs(weighing->tangent->log_omega2) / 8,
                          coupling * gain};
}

/* Where a piecewise-linear law changes its slope, with the strain there and its rate along the
 * family. Those give any one harmonic of the force, far above the strain's own. */
struct kink {
    int port;
    double angle, rise;
    struct jet strain, rate;
};

struct kinks {
    int count; /* −1 until they are found */
    bool known;
    struct kink kink[MOST_KINKS];
};

static void find_kinks(const struct weighing *weighing, struct kinks *kinks)
{
    const struct equations *equations = weighing->equations;
    const struct springs *springs = &equations->structure->springs;
    kinks->count = 0;
    for (int e = 0; e < springs->entries; e++) {
        const struct slope *slope = &equations->force.slopes[e];
        const int port = springs->row[e];
        if (slope->change_count == 0 || kinks->count + slope->change_count > MOST_KINKS)
            return;
        for (const struct change *change = slope->changes + 1;
             change < slope->changes + slope->change_count; change++)
            kinks->kink[kinks->count++] = (struct kink){
                port, change->angle, change->rise,
                series_at(signal_at(&equations->strain, port), change->angle, equations->work),
                series_at(signal_at(weighing->direction, port), change->angle, equations->work)};
    }
    kinks->known = true;
}

/* A relative shift of ω, linear / δ + quadratic / δ² for the signed detuning δ. */
struct pole {
    double linear, quadratic, detuning;
};

static double shift_at(struct pole pole, double detuning)
{
    return (pole.linear + pole.quadratic / detuning) / detuning;
}

/* One mode's term at one harmonic, with the force's coefficients integrated by parts. */
static struct pole sparse_term(const struct weighing *weighing, const struct kinks *kinks,
                               const struct spike *spike, double k)
{
    const struct basis *basis = weighing->equations->receptance.basis;
    const double omega2 = weighing->equations->tuning.omega2;
    const double softening = weighing->tangent->log_omega2;
    double force = 0;
    double rate = 0;
    for (const struct kink *kink = kinks->kink; kink < kinks->kink + kinks->count; kink++) {
        const double weight =
            -2 / (PI * k) * kink->rise * basis->strain[spike->mode * basis->ports + kink->port];
        const double cosine = cos(k * kink->angle);
        const double sine = sin(k * kink->angle);
        force += weight * (kink->strain.first * cosine - kink->strain.second * sine / k) / k;
        rate += weight * (kink->rate.value * sine + kink->rate.first * cosine / k);
    }
    const double q = force / ((spike->ratio + k) * omega2);
    return (struct pole){-q * (rate / 2 - softening * force / 8) / weighing->tangent->energy,
                         -softening * square(q * k) * omega2 / (4 * weighing->tangent->energy),
                         spike->ratio - k};
}

/* The real root of x³ + a·x² + b·x + c that is furthest from 0. */
static double furthest_root(double a, double b, double c)
{
    const double p = (a * a - 3 * b) / 9;
    const double q = (a * (2 * a * a - 9 * b) + 27 * c) / 54;
    if (q * q >= p * p * p) {
        const double u = -copysign(cbrt(fabs(q) + sqrt(q * q - p * p * p)), q);
        return u + p / u - a / 3;
    }
    const double angle = acos(q / (p * sqrt(p))) / 3;
    const double lowest = -2 * sqrt(p) * cos(angle) - a / 3;
    const double highest = -2 * sqrt(p) * cos(angle + 2 * PI / 3) - a / 3;
    return fabs(lowest) > fabs(highest) ? lowest : highest;
}

static double nearest_harmonic(const struct equations *equations, double ratio)
{
    return equations->resolution.odd ? 2 * floor(ratio / 2) + 1 : round(ratio);
}

static double bound_at(const struct weighing *weighing, const struct spike *spike, double detuning)
{
    return weighing->scale * (spike->linear + spike->quadratic / detuning) / detuning;
}

static void raise_past(const struct spike *spike, int *enough)
{
    *enough = max_int(*enough, harmonics_above((int)fmin(spike->ratio + 1, MAX_HARMONICS)));
}

/* What a completion has gathered. */
struct gathering {
    const struct weighing *weighing;
    struct completion *completion;
    struct kinks kinks;
    double doubt2;
    double drift; /* of the contact instants, which the modes so far have moved */
    /* The spike beyond the tail that a change of ω would change most is not yet counted. */
    double steepness;
    struct spike steepest;
    struct pole pole;
};

/* The doubt on a mode's term at that detuning, given one on ω. It is of second order: from the
 * mode's other harmonics, from the contact instants, and from the detuning's own change. */
static void add_doubt(struct gathering *gathering, const struct spike *spike, double detuning,
                      double shift)
{
    const struct weighing *weighing = gathering->weighing;
    const bool beyond = spike->ratio > weighing->tail->last;
    gathering->drift += spike->coupling / (square(spike->ratio) * detuning);
    const double bound = bound_at(weighing, spike, detuning);
    const double own = bound * (spike->coupling / 2 * (1 + spike->coupling / detuning) +
                                2 * spike->ratio * shift / detuning);
    const double doubt = own + bound * (weighing->feedback + spike->ratio * gathering->drift) +
                         (beyond ? bound_at(weighing, spike, 0.5) : 0);
    gathering->doubt2 += square(doubt);
    if (doubt <= weighing->tolerance)
        return;
    /* The rest falls as the harmonics rise, though they do not reach the mode. */
    const double harmonics = weighing->tail->first - 1;
    const double needed = beyond ? 1.5 * harmonics
                          : own < weighing->tolerance / 2
                              ? harmonics * pow(doubt / weighing->tolerance, 0.7)
                              : INFINITY;
    gathering->completion->enough = max_int(gathering->completion->enough,
                                            harmonics_above((int)fmin(needed, spike->ratio + 1)));
}

/* A term as it is at the solution's ω. */
static void add_plainly(struct gathering *gathering, const struct spike *spike, double detuning)
{
    add_doubt(gathering, spike, detuning,
              fabs(gathering->completion->shift) +
                  bound_at(gathering->weighing, spike, detuning) / 2);
}

static void add_sparse(struct gathering *gathering, struct spike spike, struct pole pole)
{
    const double steepness = bound_at(gathering->weighing, &spike, fabs(pole.detuning)) *
                             spike.ratio / fabs(pole.detuning);
    if (steepness > gathering->steepness) {
        const struct spike displaced = gathering->steepest;
        const struct pole its = gathering->pole;
        const bool first = gathering->steepness == 0;
        gathering->steepness = steepness;
        gathering->steepest = spike;
        gathering->pole = pole;
        if (first)
            return;
        spike = displaced;
        pole = its;
    }
    add_plainly(gathering, &spike, fabs(pole.detuning));
    gathering->completion->shift += shift_at(pole, pole.detuning);
}

static void gather(struct gathering *gathering, const struct spike *spike)
{
    const struct weighing *weighing = gathering->weighing;
    const double harmonic = nearest_harmonic(weighing->equations, spike->ratio);
    const double detuning = fabs(spike->ratio - harmonic);
    if (harmonic <= weighing->tail->last) {
        add_plainly(gathering, spike, detuning);
        return;
    }
    /* The shift of ω may bring it nearer. */
    const double nearest = fmax(detuning - spike->ratio * fabs(gathering->completion->shift), 0);
    const double bound = bound_at(weighing, spike, nearest);
    const bool matters = !(bound <= NEGLIGIBLE * weighing->tolerance);
    if (matters && gathering->kinks.count < 0)
        find_kinks(weighing, &gathering->kinks);
    if (matters && gathering->kinks.known) {
        add_sparse(gathering, *spike, sparse_term(weighing, &gathering->kinks, spike, harmonic));
        return;
    }
    gathering->doubt2 += square(bound);
    if (bound > weighing->tolerance)
        raise_past(spike, &gathering->completion->enough);
}

/* The steepest term's shift of ω detunes it in turn, so its harmonic is an unknown. The detuning
 * obeys a cubic, whose furthest root is the orbit beside the tongue. */
static void finish_gathering(struct gathering *gathering)
{
    struct completion *completion = gathering->completion;
    const struct pole pole = gathering->pole;
    const double ratio = gathering->steepest.ratio;
    double magnification = 1;
    if (gathering->steepness > 0) {
        const double detuning = furthest_root(ratio * completion->shift - pole.detuning,
                                              ratio * pole.linear, ratio * pole.quadratic);
        const double loop =
            ratio * (pole.linear + 2 * pole.quadratic / detuning) / square(detuning);
        completion->shift += shift_at(pole, detuning);
        add_doubt(gathering, &gathering->steepest, fabs(detuning), 0);
        magnification = fmax(1 / fabs(1 - loop), 1);
    }
    completion->error = magnification * (completion->error + sqrt(gathering->doubt2));
}

void add_spikes(const struct weighing *weighing, struct accuracy *accuracy)
{
    const struct equations *equations = weighing->equations;
    const struct tail *tail = weighing->tail;
    const struct receptance *receptance = &equations->receptance;
    const struct basis *basis = receptance->basis;
    struct completion *completion = &accuracy->completion;
    const double omega2 = equations->tuning.omega2;
    const double trusted = square(basis->trusted_omega);
    const double beyond = square(tail->last) * omega2;
    const double lowest =
        fmin(completion->harmonics > 0 ? square(tail->first - 2) * omega2 : beyond, trusted);
    /* Until ω is nearly right, it cannot be said which are hit. */
    const bool sharp = accuracy->harmonics * tail->last < 1e-4;
    struct spike doubtful = {0};
    struct gathering gathering = {weighing, completion, .kinks.count = -1};
    int a = receptance->active_count;
    while (a > 0 && basis->omega2[receptance->active[a - 1]] > lowest)
        a--;
    for (int i = 0; i < basis->ports && a < receptance->active_count; i++) {
        equations->port_work[i] = decay_constant(signal_at(&tail->force, i), 2);
        equations->port_work[basis->ports + i] = decay_constant(signal_at(&tail->rate, i), 1);
    }
    for (; a < receptance->active_count; a++) {
        const struct spike spike = spike_of(weighing, receptance->active[a]);
        if (basis->omega2[spike.mode] > trusted) {
            doubtful.linear += 2 * spike.linear / CHANCE;
            doubtful.quadratic += 2 * sqrt(spike.quadratic) / CHANCE;
            continue;
        }
        if (completion->harmonics > 0)
            gather(&gathering, &spike);
        if (basis->omega2[spike.mode] <= beyond)
            continue;
        const double detuning = fabs(spike.ratio - nearest_harmonic(equations, spike.ratio));
        const double term = bound_at(weighing, &spike, detuning);
        accuracy->harmonics += term;
        if (term > weighing->tolerance / 2 && sharp)
            raise_past(&spike, &accuracy->enough);
    }
    finish_gathering(&gathering);
    accuracy->basis = weighing->scale / MARGIN * (doubtful.linear + square(doubtful.quadratic));
}
