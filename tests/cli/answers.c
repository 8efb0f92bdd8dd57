/* What is observed, the histories of a response, and the size of files. */
#include <sys/stat.h>

#include "cli/command.h"
#include "plot/page.h"

#define BEAM                                                                                       \
    "beam: {length: 2, elements: 4, supports: [clamped, free], young: 1, density: 1, area: 1, "    \
    "inertia: 1}\nsprings: [{law: unilateral, dof: {x: 2}, gap: 1, stiffness: 1}]\n"

static double megabytes(const char *path)
{
    struct stat file;
    assert_int_equal(stat(path, &file), 0);
    return 1e-6 * (double)file.st_size;
}

static void the_output_says_what_is_observed(void **state)
{
    (void)state;
    static const char *const CASES[][2] = {
        {TWO_MASSES "observe: 2", "of DOF 2\n"},
        {TWO_MASSES "observe: {between: [1, 2]}", "of DOF 2 − DOF 1\n"},
        {TWO_MASSES "observe: {row: [-0.5, 2]}", "of 2·DOF 2 − 0.5·DOF 1\n"},
        {BEAM "observe: {x: 1.5}", "of node 4.y at x = 1.5\n"},
        {BEAM "observe: {between: [{x: 2}, {x: 1}]}", "of node 3.y − node 5.y\n"}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        put_file("m.yaml", CASES[i][0]);
        assert_exits("solve m.yaml --energy 0.01 --mode 2", 0);
        assert_holds("err", CASES[i][1]);
    }
    assert_exits("solve m.yaml --energy 0.01 -o r.json", 0);
    assert_holds("r.json", "\"observed_name\": \"node 3.y − node 5.y\"");
}

static void cases_that_observe_other_places_say_so(void **state)
{
    (void)state;
    put_file("m.yaml", BEAM);
    put_file("s.yaml", "{model: m.yaml, analysis: solve, options: {energy: 0.01},\n"
                       " vary: {beam.young: [1, 2]}}");
    assert_exits("study s.yaml", 0);
    assert_exits("study s.yaml", 0);
    assert_holds("err", "that of node 5.y at x = 2");
    put_file("s.yaml", "{model: m.yaml, analysis: solve, options: {energy: 0.01},\n"
                       " vary: {beam.length: [2, 4]}}");
    assert_exits("study s.yaml -o r.csv", 0);
    assert_holds("r.csv", ",observed_name");
    assert_holds("r.csv", "node 5.y at x = 4");
}

/* Within the overhang there are three responses. */
static void a_response_has_a_history_for_each_row(void **state)
{
    (void)state;
    put_file("m.yaml", "{mass: [1], stiffness: [1], damping: {modal: 0.02},\n"
                       " springs: [{law: polynomial, dof: 1, coefficients: [0, 0, 1]}],\n"
                       " excitation: [{dof: 1, amplitude: 0.1}]}\n");
    assert_exits("response m.yaml --omega 0.8:2 --at 1.4 -o r.csv --history h.csv --samples 200",
                 0);
    assert_int_equal(csv_rows("r.csv"), 3);
    assert_int_equal(csv_rows("h.csv"), 3 * 201);
    for (int row = 0; row < 3; row++) {
        double largest = 0;
        for (int line = 201 * row; line < 201 * (row + 1); line++) {
            assert_true(csv_value("h.csv", line, "row") == row + 1);
            largest = fmax(largest, csv_value("h.csv", line, "force_1"));
        }
        assert_relative(largest, csv_value("r.csv", row, "peak_force"), 1e-3);
    }
    assert_exits("response m.yaml --omega 0.8:2 --at 1.4 -o r.json", 0);
    assert_exits("reopen m.yaml r.json --row 2 --history one.csv", 0);
    assert_relative(csv_value("one.csv", 0, "force_1"), csv_value("h.csv", 201, "force_1"), 1e-6);
    assert_refused("response m.yaml --omega 0.8:2 --history h.csv", "--history needs --at");
    assert_refused("reopen m.yaml r.json --history h.csv", "--history needs --row");
}

static void short_series_reopen_to_the_same_points(void **state)
{
    (void)state;
    put_file("m.yaml", TWO_MASSES);
    assert_exits("backbone m.yaml --energy 2:9 --points 8 -o whole.csv", 0);
    assert_exits("backbone m.yaml --energy 2:9 --points 8 -o whole.json", 0);
    assert_exits("backbone m.yaml --energy 2:9 --points 8 --saved-harmonics 3 -o short.json", 0);
    assert_true(megabytes("short.json") < megabytes("whole.json") / 2);
    assert_exits("reopen m.yaml short.json -o again.csv", 0);
    assert_int_equal(csv_rows("again.csv"), csv_rows("whole.csv"));
    for (int row = 0; row < csv_rows("whole.csv"); row++)
        assert_relative(csv_value("again.csv", row, "omega"), csv_value("whole.csv", row, "omega"),
                        3e-8);
    assert_refused("backbone m.yaml --saved-harmonics 3", "needs JSON");
}

/* In full these series are 6.6 million numbers. */
static void a_huge_result_makes_files_of_a_sensible_size(void **state)
{
    (void)state;
    put_file("m.yaml", TWO_MASSES);
    assert_exits("backbone m.yaml --energy 2:9 --points 200 --harmonics 4096 -o r.json", 0);
    assert_true(megabytes("r.json") < 30);
    assert_script_exits("grep -q 'to keep the file small' r.json", 0);
    assert_exits("reopen m.yaml r.json --row 2 --format csv", 0);
    assert_true(csv_value("out", 0, "error") < 1e-8);
    if (!CHART_JS[0])
        return;
    assert_exits("report r.json -o r.html", 0);
    assert_true(megabytes("r.html") < 10);
    assert_exits("backbone m.yaml --energy 0.1:0.9 --points 30000 -o long.json", 0);
    assert_exits("report long.json -o r.html", 0);
    assert_true(megabytes("r.html") < 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(the_output_says_what_is_observed),
        sandboxed_test(cases_that_observe_other_places_say_so),
        sandboxed_test(a_response_has_a_history_for_each_row),
        sandboxed_test(short_series_reopen_to_the_same_points),
        sandboxed_test(a_huge_result_makes_files_of_a_sensible_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
