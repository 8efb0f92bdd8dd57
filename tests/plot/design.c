/* Studies as design curves, with their legends, colours and units. */
#include "cli/command.h"

#define FORCED TWO_MASSES "damping: {modal: 0.05}\nexcitation: {dof: 1, amplitude: 0.4}\n"

static void put_study(const char *head, const char *varied)
{
    char text[512];
    snprintf(text, sizeof text, "model: m.yaml\n%s\nvary: {%s}\n", head, varied);
    put_file("m.yaml", FORCED);
    put_file("s.yaml", text);
}

static int occurrences(const char *path, const char *words)
{
    int count = 0;
    for (const char *text = text_of(path); (text = strstr(text, words)); text++)
        count++;
    return count;
}

static void a_line_runs_across_the_cases_in_order_of_value(void **state)
{
    (void)state;
    put_study("analysis: solve\noptions: {energy: 5}",
              "springs.1.gap: [1, 0.5, 1.5], springs.1.stiffness: [5, 10]");
    assert_exits("study s.yaml -o s.json --plot a.svg --plot-x springs.1.gap --plot-y peak_force",
                 0);
    assert_int_equal(occurrences("a.svg", "<polyline"), 2);
    assert_int_equal(occurrences("a.svg", "<circle"), 6);
    assert_holds("a.svg", ">springs.1.stiffness = 10<");
    assert_int_equal(occurrences("a.svg", "case"), 0);
    const char *at = strstr(text_of("a.svg"), "points='") + strlen("points='");
    const double first = strtod(at, NULL);
    assert_near(strtod(after_marks(at, ' ', 1), NULL),
                (first + strtod(after_marks(at, ' ', 2), NULL)) / 2, 0.02);
    assert_exits("report s.json --plot b.svg --plot-y peak_force", 0);
    assert_script_exits("cmp a.svg b.svg", 0);
}

static void linear_modes_make_design_curves_too(void **state)
{
    (void)state;
    put_study("analysis: modes", "mass.1: [1, 10, 100]");
    assert_exits("study s.yaml --plot a.svg", 0);
    assert_int_equal(occurrences("a.svg", "<polyline"), 2);
    assert_holds("a.svg", ">mass.1<");
    assert_holds("a.svg", ">mode 2<");
}

static void many_curves_get_a_colour_scale(void **state)
{
    (void)state;
    put_study("options: {energy: \"2:3\", points: 2}",
              "springs.1.gap: {from: 0.1, to: 1, count: 10}, springs.1.side: [positive, both]");
    assert_exits("study s.yaml --plot a.svg --plot-units m:mm", 0);
    assert_holds("a.svg", ">springs.1.gap (mm)<");
    assert_holds("a.svg", ">1000<");
    assert_holds("a.svg", ">springs.1.side = both<");
    assert_int_equal(occurrences("a.svg", "springs.1.gap ="), 0);
}

static void a_study_is_reduced_to_its_peaks(void **state)
{
    (void)state;
    put_study("analysis: response\noptions: {omega: \"0.8:1.5\", levels: \"1,1.5\"}",
              "springs.1.gap: [0.8, 1]");
    assert_exits("study s.yaml -o all.csv", 0);
    assert_exits("study s.yaml --reduce peak_force -o peaks.csv --plot a.svg", 0);
    assert_int_equal(csv_rows("peaks.csv"), 4);
    double largest[4] = {0};
    for (int row = csv_rows("all.csv") - 1; row >= 0; row--) {
        const int curve = 2 * (int)(csv_value("all.csv", row, "case") - 1) +
                          (csv_value("all.csv", row, "level") > 1);
        largest[curve] = fmax(largest[curve], csv_value("all.csv", row, "peak_force"));
    }
    for (int curve = 0; curve < 4; curve++)
        assert_true(largest[curve] > 0 &&
                    csv_value("peaks.csv", curve, "peak_force") == largest[curve]);
    assert_holds("a.svg", ">level 1.5<");
    assert_exits("study s.yaml --plot b.svg --plot-x springs.1.gap --plot-y peak_force", 0);
    assert_script_exits("cmp a.svg b.svg", 0);
    assert_exits("study s.yaml --reduce peak_force -o peaks.json", 0);
    assert_exits("report peaks.json --plot b.svg", 0);
    assert_script_exits("cmp a.svg b.svg", 0);
}

static void a_peak_beyond_the_range_is_noted(void **state)
{
    (void)state;
    put_study("analysis: response\noptions: {omega: \"0.5:0.7\"}", "springs.1.gap: [5, 6]");
    assert_exits("study s.yaml --reduce amplitude", 0);
    assert_holds("err", "2 of 2 curves have their largest amplitude at an end of the range");
}

static void axes_take_the_units_that_are_given(void **state)
{
    (void)state;
    put_file("m.yaml", TWO_MASSES);
    assert_exits("backbone m.yaml --amplitude 0.1:0.9 --points 3 -o r.json", 0);
    assert_exits("report r.json --plot a.svg --plot-x amplitude --plot-y peak_acceleration "
                 "--plot-units in:mm,g",
                 0);
    assert_holds("a.svg", ">Amplitude of DOF 1 (mm)<");
    assert_holds("a.svg", "'middle'>20<");
    assert_holds("a.svg", ">Peak acceleration of DOF 1 (g)<");
    assert_holds("a.svg", "'end'>0.0020<");
    assert_exits("report r.json --plot a.svg --plot-units mm,N,frequency=<rpm>*60", 0);
    assert_holds("a.svg", ">Energy (N·mm)<");
    assert_holds("a.svg", ">Frequency (&#60;rpm&#62;)<");
    assert_holds("a.svg", "'end'>9.55<");
}

static void mistakes_are_refused_before_the_work(void **state)
{
    (void)state;
    static const char *const CASES[][2] = {
        {"--plot-x springs.1.gaps", ", springs.1.gap; not 'springs.1.gaps'"},
        {"--plot-x springs.1.side", "an axis is one of"},
        {"--plot-units furlong", "not 'furlong'"},
        {"--plot-units m:N", "cannot turn m into N"},
        {"--plot-units m,mm", "write m:mm"},
        {"--plot-units g", "unit of length"},
        {"--plot-units amplitude=mm*-1", "positive factor"},
        {"--plot-markers fold,cusp", "not 'cusp'"},
        {"--reduce force", "--reduce is one of"}};
    put_study("", "springs.1.gap: [1, 2], springs.1.side: [positive, both]");
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        char line[128];
        snprintf(line, sizeof line, "study s.yaml --plot a.svg %s", CASES[i][0]);
        assert_refused(line, CASES[i][1]);
    }
    assert_int_equal(count_files(), 4); /* with out and err, and no journal */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(a_line_runs_across_the_cases_in_order_of_value),
        sandboxed_test(linear_modes_make_design_curves_too),
        sandboxed_test(many_curves_get_a_colour_scale),
        sandboxed_test(a_study_is_reduced_to_its_peaks),
        sandboxed_test(a_peak_beyond_the_range_is_noted),
        sandboxed_test(axes_take_the_units_that_are_given),
        sandboxed_test(mistakes_are_refused_before_the_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
