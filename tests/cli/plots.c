/* --plot and report. tests/plot/browser.py tries the page itself. */
#include "cli/command.h"
#include "plot/page.h"

static void a_saved_result_gives_the_same_figure(void **state)
{
    (void)state;
    put_file("m.yaml", TWO_MASSES);
    assert_exits("backbone m.yaml --energy 0.5:4 --points 9 -o r.json --plot a.svg", 0);
    assert_holds("a.svg", "class='grazing'");
    assert_exits("report r.json --plot b.svg", 0);
    const char *const compare[] = {"cmp", "a.svg", "b.svg", NULL};
    assert_int_equal(await_program(start_program(compare, "out", "err")), 0);
    assert_exits("report r.json --plot b.svg --plot-x amplitude --plot-y omega", 0);
    assert_holds("b.svg", ">Amplitude of DOF 1<");
    assert_holds("b.svg", "(rad/s)");
    assert_refused("report r.json --plot b.svg --plot-y phase", "r.json has no phase to plot");
    assert_refused("report r.json --plot b.svg --plot-y multiplier", "ask for stability");
    assert_exits("report r.json -o r.html", CHART_JS[0] ? 0 : 2);
    if (CHART_JS[0])
        assert_holds("r.html", "Permission is hereby granted");
}

/* The frequency of this mode stays below that of the structure with its stop closed. */
static void what_was_solved_is_drawn_and_the_rest_recorded(void **state)
{
    (void)state;
    put_file("m.yaml", TWO_MASSES);
    assert_exits("backbone m.yaml --omega 1.1:1.5 --points 5 -o r.json --plot a.svg", 1);
    assert_holds("a.svg", "<polyline");
    assert_holds("r.json", "{\"branch\": 1, \"column\": \"omega\", \"from\": 1.3, \"to\": 1.5}");
    assert_holds("err", "not solved");
}

/* The resonance leans over 1.5, so the curve leaves the range there and comes back lower down. */
static void the_pieces_of_a_response_stay_apart(void **state)
{
    (void)state;
    put_file("m.yaml", "{mass: [1], stiffness: [1], damping: {modal: 0.01},\n"
                       " springs: [{law: polynomial, dof: 1, coefficients: [0, 0, 1]}],\n"
                       " excitation: [{dof: 1, amplitude: 0.1}]}\n");
    assert_exits("response m.yaml --omega 0.8:1.5 -o r.csv --plot a.svg", 0);
    assert_true(csv_value("r.csv", csv_rows("r.csv") - 1, "piece") == 2);
    const char *first = strstr(text_of("a.svg"), "<polyline");
    assert_non_null(first ? strstr(first + 1, "<polyline") : NULL);
    assert_exits("response m.yaml --omega 0.8:1.5 --at 0.9,1.4 --plot a.svg", 0);
    assert_holds("a.svg", "<circle");
    assert_null(strstr(text_of("a.svg"), "<polyline"));
}

static void mistakes_are_refused_and_spoil_no_file(void **state)
{
    (void)state;
    put_file("m.yaml", TWO_MASSES);
    put_file("old.svg", "kept");
    assert_exits("modes m.yaml -o modes.json", 0);
    assert_refused("backbone m.yaml --plot a.png", "ends in .svg");
    assert_refused("backbone m.yaml --plot none/a.svg", "folder does not exist");
    assert_refused("backbone m.yaml --plot a.svg -o a.svg", "name two files");
    assert_refused("backbone m.yaml --plot a.svg --plot-x time", "one of energy, amplitude");
    assert_refused("backbone m.yaml --plot-y omega", "--plot-y needs --plot");
    assert_refused("report", "name results");
    assert_refused("report modes.json", "needs -o FILE.html");
    assert_refused("report modes.json -o b.json", "ends in .html");
    assert_refused("report modes.json -o b.html --format csv", "does not apply");
    assert_refused("report modes.json --plot old.svg", "modes.json comes from 'modes'");
    assert_refused("report m.yaml --plot old.svg", "m.yaml is not a result");
    assert_string_equal(text_of("old.svg"), "kept");
    assert_int_equal(count_files(), 5); /* with out and err */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(a_saved_result_gives_the_same_figure),
        sandboxed_test(what_was_solved_is_drawn_and_the_rest_recorded),
        sandboxed_test(the_pieces_of_a_response_stay_apart),
        sandboxed_test(mistakes_are_refused_and_spoil_no_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
