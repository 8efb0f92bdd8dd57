/* The models in examples/nlvib, each run by the command in its own comment. The equations that
 * they are checked against are written out here, and share nothing with the library. */
#include "base/maths.h"
#include "cli/command.h"

enum { BEAM_MODES = 12, STATES = 2 * BEAM_MODES };

static const char CURVE[] = "curve.csv";

static double at(int row, const char *column)
{
    return csv_value(CURVE, row, column);
}

static void run_example(const char *name)
{
    char script[512];
    snprintf(script, sizeof script,
             "cp \"$NNM_SOURCE/examples/nlvib/%s.yaml\" . && "
             "command=$(sed -n 's/^#   nnm /nnm /p' *.yaml) && "
             "grep -qF \"$command\" \"$NNM_SOURCE/examples/nlvib/README.md\" && $command -o %s",
             name, CURVE);
    assert_script_exits(script, 0);
}

struct sweep {
    const char *along;
    double from, to;
    double error;
    int branches;
};

/* Each branch runs from one end of the range to the other, in steps of at most 3% of it. */
static void assert_covers(struct sweep sweep)
{
    const bool logarithmic = strcmp(sweep.along, "energy") == 0;
    const int rows = csv_rows(CURVE);
    int row = 0;
    for (int branch = 1; branch <= sweep.branches; branch++) {
        double last = at(row, sweep.along);
        assert_relative(last, sweep.from, 1e-9);
        for (; row < rows && at(row, "branch") == branch; row++) {
            const double next = at(row, sweep.along);
            assert_near(logarithmic ? log(next / last) / log(sweep.to / sweep.from)
                                    : (next - last) / (sweep.to - sweep.from),
                        0, 0.03);
            assert_near(at(row, "error"), 0, sweep.error);
            last = next;
        }
        assert_relative(last, sweep.to, 1e-9);
    }
    assert_int_equal(row, rows);
}

static int row_nearest(int branch, double omega)
{
    int nearest = -1;
    double least = INFINITY;
    for (int row = csv_rows(CURVE) - 1; row >= 0; row--) {
        const double distance = fabs(at(row, "omega") - omega);
        if (distance < least && at(row, "branch") == branch) {
            least = distance;
            nearest = row;
        }
    }
    return nearest;
}

/* `y` has the displacements, then the velocities, then any sliders' forces. */
struct system {
    int dofs;
    void (*accelerate)(const double *y, double drive, double *rates);
    double observed[BEAM_MODES];
    int periods, steps; /* to settle, and in each */
};

static void runge_kutta_step(const struct system *system, double phase, double omega, double *y)
{
    static const double nodes[] = {0, 0.5, 0.5, 1};
    static const double weights[] = {1, 2, 2, 1};
    const double turn = 2 * PI / system->steps;
    double rates[STATES] = {0};
    double start[STATES];
    memcpy(start, y, sizeof start);
    for (int stage = 0; stage < 4; stage++) {
        double trial[STATES];
        for (int i = 0; i < STATES; i++)
            trial[i] = start[i] + nodes[stage] * turn / omega * rates[i];
        memcpy(rates, trial + system->dofs, system->dofs * sizeof *rates);
        system->accelerate(trial, cos(phase + nodes[stage] * turn), rates + system->dofs);
        for (int i = 0; i < STATES; i++)
            y[i] += weights[stage] / 6 * turn / omega * rates[i];
    }
}

/* The row nearest to that frequency has the amplitude that the system settles to from rest. */
static void assert_settles(const struct system *system, int branch, double near, double tolerance)
{
    const int row = row_nearest(branch, near);
    const double omega = at(row, "omega");
    double y[STATES] = {0};
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (int period = 0; period <= system->periods; period++)
        for (int step = 0; step < system->steps; step++) {
            runge_kutta_step(system, 2 * PI * step / system->steps, omega, y);
            double seen = 0;
            for (int i = 0; i < system->dofs; i++)
                seen += system->observed[i] * y[i];
            lowest = period < system->periods ? lowest : fmin(lowest, seen);
            highest = period < system->periods ? highest : fmax(highest, seen);
        }
    assert_relative(at(row, "amplitude"), (highest - lowest) / 2, tolerance);
}

static double cube(double x)
{
    return x * x * x;
}

static void duffing(const double *y, double drive, double *rates)
{
    rates[0] = 0.18 * drive - 0.05 * y[1] - y[0] - 0.1 * cube(y[0]);
}

static void duffing_oscillator(void **state)
{
    (void)state;
    run_example("01-duffing");
    assert_covers((struct sweep){"omega", 0.5, 1.6, 1e-8, 1});
    assert_settles(&(struct system){1, duffing, {1}, 150, 1000}, 1, 1.05, 2e-5);
}

static void absorber(const double *y, double drive, double *rates)
{
    const double link = 0.0453 * (y[1] - y[0]) + 0.0042 * cube(y[1] - y[0]) + 0.013 * (y[3] - y[2]);
    rates[0] = 0.11 * drive - y[0] - cube(y[0]) - 0.002 * y[2] + link;
    rates[1] = -link / 0.05;
}

static void cubic_absorber(void **state)
{
    (void)state;
    run_example("02-cubic-absorber");
    assert_covers((struct sweep){"omega", 0.8, 1.4, 1e-8, 1});
    assert_settles(&(struct system){2, absorber, {1}, 300, 1000}, 1, 1, 2e-5);
}

static void impact(const double *y, double drive, double *rates)
{
    const double link = y[1] - y[0] + 0.03 * (y[3] - y[2]);
    rates[0] = link - 100 * fmax(y[0] - 1, 0);
    rates[1] = 0.1 * drive - link - y[1] - 0.03 * y[3];
}

static void two_masses_and_a_stop(void **state)
{
    (void)state;
    run_example("03-stop");
    assert_covers((struct sweep){"omega", 0.5, 0.8, 1e-8, 1});
    assert_settles(&(struct system){2, impact, {0, 1}, 400, 4000}, 1, 0.635, 1e-4);
}

/* At first a cubic spring k adds ¾·k·a² to the modal stiffness. */
static void assert_starts_to_harden(double linear, double modal_mass, double cubic)
{
    assert_relative(square(at(0, "omega")) - square(linear),
                    0.75 * cubic * square(at(0, "amplitude")) / modal_mass, 0.01);
}

static void cubic_mode(void **state)
{
    (void)state;
    run_example("04-cubic-mode");
    assert_covers((struct sweep){"energy", 0.005, 2e6, 1e-8, 1});
    assert_starts_to_harden(1, 2, 0.5);
    const double first_mass_held = sqrt(2);
    assert_relative(at(csv_rows(CURVE) - 1, "omega"), first_mass_held, 0.005);
}

static void friction_mode(void **state)
{
    (void)state;
    run_example("05-friction-mode");
    assert_covers((struct sweep){"energy", 0.3, 3e4, 1e-5, 1});
    /* Stuck, the slider is a dashpot of limit / speed behind the spring of 40. */
    assert_relative(at(0, "omega"), sqrt(640), 1e-4);
    assert_relative(at(0, "damping_ratio"), square(40) / (5 / 0.05) / (2 * pow(640, 1.5)), 0.03);
    /* Sliding, it takes 4·limit·amplitude from each cycle of the free mode. */
    const int last = csv_rows(CURVE) - 1;
    const double half_trace = (40 / 0.02 + 640) / 2;
    const double sliding = half_trace - sqrt(square(half_trace) - 40 * 600 / 0.02);
    const double slider = at(last, "amplitude") * (640 - sliding) / 40;
    assert_relative(at(last, "omega"), sqrt(sliding), 1e-5);
    assert_relative(at(last, "damping_ratio"), 5 * slider / (PI * at(last, "energy")), 1e-3);
}

static void two_springs(const double *y, double drive, double *rates)
{
    const double omega[] = {1.13, 2};
    const double ratio[] = {1e-3, 5e-3};
    const double stretch = (square(y[0]) + square(y[1])) / 2;
    const double tension[] = {square(omega[0]) * (y[0] + stretch),
                              square(omega[1]) * (y[1] + stretch)};
    for (int i = 0; i < 2; i++)
        rates[i] = 3e-3 * drive - 2 * ratio[i] * omega[i] * y[2 + i] - tension[i] -
                   (tension[0] + tension[1]) * y[i];
}

static void geometric_nonlinearity(void **state)
{
    (void)state;
    run_example("06-geometric");
    assert_covers((struct sweep){"omega", 0.8, 1.6, 1e-8, 4});
    assert_settles(&(struct system){2, two_springs, {1}, 2500, 600}, 4, 1.13, 1e-4);
}

/* The limit is 1. A step may carry the force a little past it, which the clamp hides. */
static double slider_force_rate(double force, double speed)
{
    return fabs(force) >= 1 && force * speed > 0 ? 0 : 20 * speed;
}

static void chain(const double *y, double drive, double *rates)
{
    const double links[] = {
        y[0] + 0.02 * y[3] + clamp(y[6], -1, 1),
        y[1] - y[0] + 0.02 * (y[4] - y[3]) + clamp(y[7], -1, 1),
        y[2] - y[1] + 0.02 * (y[5] - y[4]) + cube(y[2] - y[1]),
        -y[2] - 0.02 * y[5] - fmax(y[2] - 0.25, 0),
    };
    for (int i = 0; i < 3; i++)
        rates[i] = links[i + 1] - links[i];
    rates[1] += drive - cube(y[1]);
    rates[3] = slider_force_rate(y[6], y[3]);
    rates[4] = slider_force_rate(y[7], y[4] - y[3]);
}

static void mixed_chain(void **state)
{
    (void)state;
    run_example("07-mixed-chain");
    assert_covers((struct sweep){"omega", 0.5, 2, 1e-6, 1});
    assert_int_equal(at(row_nearest(1, 2), "piece"), 1);
    const double omegas[] = {0.9, 1.3, 1.9};
    for (size_t i = 0; i < sizeof omegas / sizeof *omegas; i++)
        assert_settles(&(struct system){3, chain, {0, 0, 1}, 100, 24000}, 1, omegas[i], 1e-3);
}

/* The root of cos x · cosh x = −1 for that mode of a cantilever, from 0. */
static double wave_number(int mode)
{
    double x = (mode + 0.5) * PI;
    for (int i = 0; i < 50; i++)
        x = (mode + 0.5) * PI + (mode % 2 ? -1 : 1) * asin(1 / cosh(x));
    return x;
}

/* Its mean square is 1, and it is ±2 at the tip. */
static double mode_shape(int mode, double share_of_length)
{
    const double root = wave_number(mode);
    const double x = root * share_of_length;
    const double excess = (cos(root) - sin(root) + exp(-root)) / (sinh(root) + sin(root));
    return exp(-x) - cos(x) + sin(x) - excess * (sinh(x) - sin(x));
}

static double beam_omega(int mode, double length, double height, double young, double density)
{
    return square(wave_number(mode) / length) * height * sqrt(young / (12 * density));
}

static struct {
    double omega, contact, tip;
} modes[BEAM_MODES];

static void rubbing_beam(const double *y, double drive, double *rates)
{
    const double mass = 7830 * 2 * 0.3 * 0.1;
    const double *velocity = y + BEAM_MODES;
    double speed = 0;
    for (int i = 0; i < BEAM_MODES; i++)
        speed += modes[i].contact * velocity[i];
    const double friction = 1.5 * tanh(speed / 6e-7);
    for (int i = 0; i < BEAM_MODES; i++)
        rates[i] = (0.2 * drive * modes[i].tip - friction * modes[i].contact) / mass -
                   square(modes[i].omega) * (y[i] + 8.033e-5 * velocity[i]);
}

static void friction_beam(void **state)
{
    (void)state;
    struct system beam = {BEAM_MODES, rubbing_beam, {0}, 40, 4000};
    for (int i = 0; i < BEAM_MODES; i++) {
        modes[i].omega = beam_omega(i, 2, 0.1, 185e9, 7830);
        modes[i].contact = mode_shape(i, 3.0 / 8);
        modes[i].tip = beam.observed[i] = mode_shape(i, 1);
    }
    run_example("08-friction-beam");
    assert_covers((struct sweep){"omega", 110, 370, 1e-8, 1});
    assert_settles(&beam, 1, 195, 1e-3);
    assert_settles(&beam, 1, 300, 1e-3);
}

static void cubic_beam(void **state)
{
    (void)state;
    run_example("09-cubic-beam");
    assert_covers((struct sweep){"energy", 1e-6, 0.04, 1e-8, 1});
    assert_starts_to_harden(beam_omega(0, 0.7, 0.014, 2.05e11, 7800),
                            7800 * 0.7 * square(0.014) / 4, 6e9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(duffing_oscillator),
        sandboxed_test(cubic_absorber),
        sandboxed_test(two_masses_and_a_stop),
        sandboxed_test(cubic_mode),
        sandboxed_test(friction_mode),
        sandboxed_test(geometric_nonlinearity),
        sandboxed_test(mixed_chain),
        sandboxed_test(friction_beam),
        sandboxed_test(cubic_beam),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
