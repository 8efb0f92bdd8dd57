/* What the SVG figure draws, on curves made for the purpose. */
#include "base/maths.h"
#include "plot/scale.h"
#include "result/storage.h"
#include "support/analyse.h"
#include "support/sandbox.h"

enum { ROWS = 20 };

static nnm_result *empty(const char *analysis, const char *name)
{
    static const struct column COLUMNS[] = {
        {"branch", COLUMN_INTEGER, false}, {"energy", COLUMN_REAL, false},
        {"amplitude", COLUMN_REAL, false}, {"omega", COLUMN_REAL, false},
        {"frequency", COLUMN_REAL, false}, {"epsilon", COLUMN_REAL, false},
        {"stable", COLUMN_INTEGER, false}, {"phase", COLUMN_REAL, false},
        {"event", COLUMN_TEXT, false},     {"damping_ratio", COLUMN_REAL, false},
        {"share", COLUMN_REAL, false},     {"error", COLUMN_REAL, false},
        {"piece", COLUMN_INTEGER, false},  {"mode", COLUMN_INTEGER, false}};
    nnm_error error;
    nnm_model *model = nnm_model_new();
    assert_ok(nnm_model_set_name(model, name, &error));
    nnm_result *result =
        result_new(analysis, model, NULL, sizeof COLUMNS / sizeof *COLUMNS, COLUMNS);
    nnm_model_free(model);
    return result;
}

/* Energy doubles from row to row, and the rest rise evenly with it. */
static nnm_result *smooth(const char *analysis, const char *name)
{
    nnm_error error;
    nnm_result *result = empty(analysis, name);
    for (int row = 0; row < ROWS; row++) {
        assert_ok(result_add_row(result, NULL, &error));
        result_set(result, row, "branch", 1);
        result_set(result, row, "energy", ldexp(1, row));
        for (int i = 2; i <= 5; i++)
            result_set(result, row, nnm_result_column_name(result, i), 100 + row);
    }
    return result;
}

/* Frees the result. */
static const char *drawn_with(nnm_result *result, const char *x, const char *y)
{
    nnm_error error;
    assert_ok(nnm_plot(1, &result, x, y, "f.svg", &error));
    nnm_result_free(result);
    return text_of("f.svg");
}

static const char *drawn(nnm_result *result, const char *x)
{
    return drawn_with(result, x, NULL);
}

static int occurrences(const char *text, const char *words)
{
    int count = 0;
    for (; (text = strstr(text, words)); text++)
        count++;
    return count;
}

/* The points of each stroke in turn, as in "5 d3": five joined by a solid line, three by dashes. */
static void assert_strokes(const char *svg, const char *expected)
{
    char strokes[128] = "";
    for (int used = 0; (svg = strstr(svg, "<polyline"));) {
        const bool dashed = strstr(svg, "<polyline stroke-dasharray") == svg;
        int points = 0;
        for (; *svg != '>'; svg++)
            points += *svg == ',';
        used += snprintf(strokes + used, sizeof strokes - used, "%s%s%d", used ? " " : "",
                         dashed ? "d" : "", points);
    }
    assert_string_equal(strokes, expected);
}

static nnm_result *with_jump(const char *analysis)
{
    nnm_result *result = smooth(analysis, "");
    for (int row = 8; row < ROWS; row++)
        result_set(result, row, "omega", 104 + row);
    return result;
}

/* The places of the first points of the next stroke. Returns the text after them. */
static const char *read_stroke(const char *svg, int count, double *x, double *y)
{
    const char *at = strstr(svg, "points='") + strlen("points='");
    for (int i = 0; i < count; i++) {
        x[i] = strtod(at, NULL);
        at = strchr(at, ',') + 1;
        y[i] = strtod(at, NULL);
        at += strcspn(at, " '");
    }
    return at;
}

static void energy_lies_on_a_log_axis(void **state)
{
    (void)state;
    const char *svg = drawn(smooth("backbone", ""), NULL);
    assert_strokes(svg, "20");
    double x[ROWS];
    double y[ROWS];
    read_stroke(svg, ROWS, x, y);
    assert_true(x[1] > x[0] && y[1] < y[0]);
    for (int row = 2; row < ROWS; row++)
        assert_near(x[row] - x[row - 1], x[1] - x[0], 0.03);
}

static void each_analysis_gets_its_own_axes(void **state)
{
    (void)state;
    static const char *const CASES[][5] = {
        {"backbone", "energy", NULL, "Energy", "Frequency (Hz)"},
        {"backbone", "energy", "amplitude", "Amplitude", "Frequency (Hz)"},
        {"backbone", "energy", "frequency", "Frequency (Hz)", "Amplitude"},
        {"backbone", "epsilon", NULL, "Spring factor ε", "Frequency (Hz)"},
        {"response", "omega", NULL, "Angular frequency ω (rad/s)", "Amplitude"},
        {"response", "frequency", NULL, "Frequency (Hz)", "Amplitude"}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        nnm_error error;
        nnm_result *result = smooth(CASES[i][0], "");
        assert_ok(nnm_options_set(&result->options, CASES[i][1], "1:2", &error));
        const char *svg = drawn(result, CASES[i][2]);
        for (int axis = 0; axis < 2; axis++) {
            const char *title = strchr(strstr(svg, axis ? "class='y'" : "class='x'"), '>') + 1;
            assert_memory_equal(title, CASES[i][3 + axis], strlen(CASES[i][3 + axis]));
        }
    }
}

static void no_line_crosses_a_jump_a_gap_or_to_another_branch(void **state)
{
    (void)state;
    nnm_error error;
    assert_strokes(drawn(with_jump("backbone"), NULL), "8 12");
    assert_strokes(drawn(with_jump("response"), NULL), "20");

    nnm_result *result = smooth("backbone", "");
    assert_ok(result_add_unsolved(result, (struct unsolved){1, "energy", 6, 5, 0}, &error));
    assert_ok(result_add_unsolved(result, (struct unsolved){1, "energy", 9, 9, 0}, &error));
    assert_ok(result_add_unsolved(result, (struct unsolved){2, "energy", 99, 99, 0}, &error));
    for (int row = 15; row < ROWS; row++)
        result_set(result, row, "branch", 2);
    const char *svg = drawn(result, NULL);
    assert_strokes(svg, "3 11 5");
    assert_int_equal(occurrences(svg, "<circle"), 1);
    assert_int_equal(occurrences(svg, ">branch 2<"), 1);
}

static nnm_result *filled(nnm_result *result, const char *column, int from, double value)
{
    for (int row = from; row < ROWS; row++)
        result_set(result, row, column, value);
    return result;
}

static nnm_result *damped(double ratio)
{
    return filled(with_jump("backbone"), "damping_ratio", 0, ratio);
}

static void a_step_within_the_rows_error_is_no_jump(void **state)
{
    (void)state;
    assert_strokes(drawn(filled(with_jump("backbone"), "error", 0, 1e-4), NULL), "8 12");
    assert_strokes(drawn(filled(with_jump("backbone"), "error", 8, 1e-2), NULL), "20");
    assert_strokes(drawn(filled(with_jump("backbone"), "error", 9, 1e-2), NULL), "8 12");
}

static void a_damped_line_breaks_only_where_the_solver_says(void **state)
{
    (void)state;
    nnm_error error;
    assert_strokes(drawn(damped(0.02), NULL), "20 20");
    nnm_result *result = filled(filled(damped(0.02), "piece", 0, 1), "piece", 15, 2);
    assert_ok(result_add_unsolved(result, (struct unsolved){1, "energy", 5, 6, 0}, &error));
    assert_strokes(drawn(result, NULL), "3 12 5 3 12 5");
}

static void damping_is_drawn_below_frequency(void **state)
{
    (void)state;
    double x[2][ROWS];
    double y[2][ROWS];
    const char *svg = drawn(damped(0.02), NULL);
    read_stroke(read_stroke(svg, ROWS, x[0], y[0]), ROWS, x[1], y[1]);
    assert_memory_equal(x[0], x[1], sizeof x[0]);
    assert_true(y[1][0] > y[0][0]);
    assert_int_equal(occurrences(svg, ">Damping ratio (%)<"), 1);
    assert_int_equal(occurrences(svg, ">Energy<"), 1);
    assert_strokes(drawn_with(damped(0.02), NULL, "omega"), "20 20");
    assert_strokes(drawn_with(damped(0.02), NULL, "amplitude"), "20");
    assert_null(strstr(drawn(smooth("backbone", ""), NULL), "Damping"));
}

static void a_constant_ratio_gets_an_axis_from_zero(void **state)
{
    (void)state;
    const char *svg = drawn(filled(damped(0.02), "damping_ratio", 9, 0.02001), NULL);
    assert_true(strstr(svg, "'end'>0<") && strstr(svg, "'end'>2.0<"));
    svg = drawn(filled(damped(1e-17), "damping_ratio", 9, -1e-16), NULL);
    assert_true(strstr(svg, "'end'>0<") && strstr(svg, "'end'>1.0<"));
}

static void damping_and_share_are_axes_after_the_released_ones(void **state)
{
    (void)state;
    nnm_error error;
    assert_string_equal(nnm_plot_axis(7), "multiplier");
    assert_string_equal(nnm_plot_axis(8), "damping_ratio");
    assert_string_equal(nnm_plot_axis(9), "share");
    assert_int_equal(occurrences(drawn(damped(0.02), "damping_ratio"), ">Damping ratio (%)<"), 1);
    nnm_result *result = filled(smooth("backbone", ""), "share", 5, 0.9);
    assert_fails(nnm_plot(1, &result, NULL, "damping_ratio", "f.svg", &error), NNM_BAD_INPUT,
                 "ask for a damped mode");
    assert_strokes(drawn_with(result, NULL, "share"), "15");
}

/* It carries on from the last row of `smooth`, in runs of four and three points. */
static nnm_result *with_trend(nnm_result *result, int part)
{
    nnm_error error;
    for (int i = 0; i < 7; i++) {
        const int row = ROWS - 1 + i;
        const struct trend_point point = {ldexp(1, row), 100 + row, 2 * PI * (100 + row), 1,
                                          part,          i == 4};
        assert_ok(result_add_trend(result, point, &error));
    }
    return result;
}

static void a_trend_is_drawn_on_axes_that_it_has(void **state)
{
    (void)state;
    double x[2][ROWS];
    double y[2][ROWS];
    const char *svg = drawn(with_trend(smooth("backbone", ""), 0), NULL);
    assert_strokes(svg, "4 3 20");
    assert_int_equal(occurrences(svg, ">trend (no orbit found)<"), 1);
    const char *rest = read_stroke(svg, 1, x[0], y[0]);
    read_stroke(read_stroke(rest, 3, x[0] + 1, y[0] + 1), ROWS, x[1], y[1]);
    assert_true(x[0][0] == x[1][ROWS - 1] && y[0][0] == y[1][ROWS - 1]);
    assert_true(x[0][3] < 540 && y[0][3] > 12); /* inside the frame */
    svg = drawn(with_trend(filled(smooth("backbone", ""), "share", 0, 1), 0), "share");
    assert_strokes(svg, "20");
    assert_null(strstr(svg, "trend"));
}

static void a_trend_has_the_colour_of_its_part(void **state)
{
    (void)state;
    nnm_result *result = filled(filled(smooth("backbone", ""), "mode", 0, 1), "mode", 9, 2);
    const char *svg = drawn(with_trend(with_trend(result, 2), 5), NULL);
    assert_strokes(svg, "4 3 4 3 9 11");
    assert_null(strstr(svg, "class='trend' fill='none' stroke='#0072b2'"));
    assert_non_null(strstr(svg, "class='trend' fill='none' stroke='#d55e00'"));
    assert_non_null(strstr(svg, "class='trend' fill='none' stroke='#009e73'"));
    assert_int_equal(occurrences(svg, ">mode 5<"), 1);
    assert_int_equal(occurrences(svg, ">trend ("), 1);
}

static void a_trend_needs_no_rows(void **state)
{
    (void)state;
    nnm_error error;
    nnm_result *result = empty("backbone", "");
    assert_fails(nnm_plot(1, &result, NULL, NULL, "f.svg", &error), NNM_BAD_INPUT, "no points");
    with_trend(result, 0);
    assert_fails(nnm_plot(1, &result, "share", NULL, "f.svg", &error), NNM_BAD_INPUT, "no share");
    const char *svg = drawn(result, NULL);
    assert_strokes(svg, "4 3");
    assert_int_equal(occurrences(svg, ">mode 1<"), 1);
}

static void no_line_follows_a_phase_around(void **state)
{
    (void)state;
    nnm_result *result = smooth("response", "");
    for (int row = 0; row < ROWS; row++)
        result_set(result, row, "phase", remainder(-0.25 * row, 2 * PI));
    assert_strokes(drawn(result, "phase"), "13 7");
}

static void dashes_run_between_the_bifurcations(void **state)
{
    (void)state;
    nnm_error error;
    nnm_result *result = smooth("backbone", "");
    for (int row = 0; row < ROWS; row++)
        result_set(result, row, "stable", row < 4 || (row >= 9 && row < 17));
    assert_ok(result_add_text(result, 4, "event", "period-doubling", &error));
    assert_ok(result_add_text(result, 9, "event", "fold", &error));
    const char *svg = drawn(result, NULL);
    assert_strokes(svg, "5 d6 8 d4");
    assert_int_equal(occurrences(svg, "class='fold'"), 2); /* one is the legend's */
    assert_int_equal(occurrences(svg, "class='torus'"), 0);
    assert_int_equal(occurrences(svg, ">unstable<"), 1);
}

static void a_response_tells_what_is_known_of_its_stability(void **state)
{
    (void)state;
    nnm_model *model = parsed(
        "{mass: [1, 1], stiffness: [[1, -1], [-1, 2]], damping: {rayleigh: [0, 0.03]}, springs: "
        "[{law: unilateral, dof: 1, side: positive, gap: 1, stiffness: 100}], excitation: {dof: 2, "
        "amplitude: 0.1}}");
    const char *svg = drawn(analysed(nnm_response, model, "omega=0.55:0.63 points=10"), NULL);
    assert_int_equal(occurrences(svg, ">stability not computed<"), 1);
    assert_int_equal(occurrences(svg, "class='unstable'"), 0);
    svg = drawn(analysed(nnm_response, model, "omega=0.55:0.63 points=10 stability"), NULL);
    assert_int_equal(occurrences(svg, ">stability not computed<"), 0);
    assert_int_equal(occurrences(svg, "class='unstable'"), 1);
    svg = drawn(analysed(nnm_response, model, "omega=0.55:0.63 single-mode=1"), NULL);
    assert_int_equal(occurrences(svg, ", approximation<"), 1);
    nnm_model_free(model);
}

static void the_lowest_resonances_are_labelled(void **state)
{
    (void)state;
    nnm_result *result = smooth("backbone", "");
    for (int row = 0; row < ROWS; row++) {
        nnm_error error;
        char event[64];
        snprintf(event, sizeof event, "resonance 99:1 mode 9;resonance %d:1 mode 2", 30 - row);
        assert_ok(result_add_text(result, row, "event", event, &error));
    }
    const char *svg = drawn(result, NULL);
    assert_int_equal(occurrences(svg, "class='internal resonance'"), ROWS + 1);
    assert_int_equal(occurrences(svg, "class='resonance'"), 6);
    assert_int_equal(occurrences(svg, ">11:1 mode 2<"), 1);
    assert_int_equal(occurrences(svg, "30:1"), 0);
}

/* Two hundred folds within a tenth of the frame, with a torus among them. */
static const char *drawn_crowded(const char *markers)
{
    nnm_error error;
    nnm_result *result = smooth("response", "");
    for (int row = ROWS; row < ROWS + 200; row++) {
        assert_ok(result_add_row(result, NULL, &error));
        result_set(result, row, "branch", 1);
        result_set(result, row, "frequency", 119 + 0.01 * (row - ROWS));
        result_set(result, row, "amplitude", 119);
        assert_ok(result_add_text(result, row, "event", row == 100 ? "torus" : "fold", &error));
    }
    assert_ok(nnm_plot_styled(1, &result, &(nnm_plot_style){.markers = markers}, "f.svg", &error));
    nnm_result_free(result);
    return text_of("f.svg");
}

static void crowded_marks_are_thinned_or_hidden(void **state)
{
    (void)state;
    const char *svg = drawn_crowded(NULL);
    assert_int_equal(occurrences(svg, "class='fold'"), 2 + 1);
    assert_int_equal(occurrences(svg, "class='torus'"), 1 + 1);
    assert_int_equal(occurrences(svg, ">fold (2 of 199)<"), 1);
    assert_int_equal(occurrences(drawn_crowded("all"), "class='fold'"), 199 + 1);
    svg = drawn_crowded("torus");
    assert_true(strstr(svg, "class='torus'") && !strstr(svg, "fold"));
    svg = drawn_crowded("none");
    assert_true(!strstr(svg, "torus") && !strstr(svg, "fold"));
}

static void a_name_stays_text(void **state)
{
    (void)state;
    const char *svg = drawn(smooth("backbone", "<b a='1'>&ä\x01\xff\xef\xbf\xbf\n\xc3"), NULL);
    assert_non_null(strstr(svg, ">&#60;b a=&#39;1&#39;&#62;&#38;ä????? ?</text>"));
}

static void ticks_tell_their_values_in_any_units(void **state)
{
    (void)state;
    static const double RATIOS[] = {1, 1 + 1e-6, 1.3, 9, 11, 150, 1e12};
    for (int power = -30; power <= 30; power++) {
        for (size_t i = 0; i < 2 * sizeof RATIOS / sizeof *RATIOS; i++) {
            struct scale scale;
            const double least = 1.7 * pow(10, power);
            scale_init(&scale, i % 2, least, least * RATIOS[i / 2], 8);
            int labelled = 0;
            for (const struct tick *tick = scale.ticks; tick < scale.ticks + scale.tick_count;
                 tick++) {
                if (!*tick->label)
                    continue;
                const bool negative = strncmp(tick->power, "−", strlen("−")) == 0;
                const double raised = strtod(tick->power + (negative ? strlen("−") : 0), NULL);
                const double factor =
                    *tick->power && !strstr(tick->label, "×") ? 1 : strtod(tick->label, NULL);
                assert_relative(factor * pow(10, negative ? -raised : raised), tick->value, 1e-12);
                labelled++;
            }
            assert_in_range(labelled, 2, 10);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(energy_lies_on_a_log_axis),
        sandboxed_test(each_analysis_gets_its_own_axes),
        sandboxed_test(no_line_crosses_a_jump_a_gap_or_to_another_branch),
        sandboxed_test(a_step_within_the_rows_error_is_no_jump),
        sandboxed_test(a_damped_line_breaks_only_where_the_solver_says),
        sandboxed_test(damping_is_drawn_below_frequency),
        sandboxed_test(a_constant_ratio_gets_an_axis_from_zero),
        sandboxed_test(damping_and_share_are_axes_after_the_released_ones),
        sandboxed_test(a_trend_is_drawn_on_axes_that_it_has),
        sandboxed_test(a_trend_has_the_colour_of_its_part),
        sandboxed_test(a_trend_needs_no_rows),
        sandboxed_test(no_line_follows_a_phase_around),
        sandboxed_test(dashes_run_between_the_bifurcations),
        sandboxed_test(a_response_tells_what_is_known_of_its_stability),
        sandboxed_test(the_lowest_resonances_are_labelled),
        sandboxed_test(crowded_marks_are_thinned_or_hidden),
        sandboxed_test(a_name_stays_text),
        cmocka_unit_test(ticks_tell_their_values_in_any_units),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
