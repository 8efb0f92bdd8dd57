/* What all commands share: arguments, help, destinations and exit statuses. */
#include "cli/command.h"

static void help_and_version_go_to_standard_output(void **state)
{
    (void)state;
    assert_exits("--help", 0);
    assert_holds("out", "static");
    assert_exits("modes absent.yaml -h", 0);
    assert_holds("out", "--count N");
    assert_holds("out", "Example:\n  nnm modes");
    assert_null(strstr(text_of("out"), "--energy"));
    assert_exits("help static", 0);
    assert_holds("out", "Usage: nnm static");
    assert_exits("--version", 0);
    assert_holds("out", "nnm " NNM_VERSION "\n");
    assert_holds("out", "fftw");
}

static void the_laws_are_listed(void **state)
{
    (void)state;
    assert_exits("help laws", 0);
    assert_holds("out", "\nunilateral: a stop");
    assert_holds("out", "side: negative|positive|both");
    assert_holds("out", "preload (default 0)");
    assert_holds("out", "points: [[strain, force], ...]");
    assert_null(strstr(text_of("out"), "callback"));
}

static void bad_usage_is_explained(void **state)
{
    (void)state;
    put_file("m.yaml", TWO_MASSES);
    assert_refused("", "Usage:");
    assert_refused("mods m.yaml", "did you mean 'modes'?");
    assert_refused("m.yaml modes", "a command comes first");
    assert_refused("modes", "name a model file");
    assert_refused("modes m.yaml 3", "both 'm.yaml' and '3'");
    assert_refused("modes absent.yaml", "absent.yaml");
    assert_refused("modes m.yaml --cuont 1", "did you mean --count?");
    assert_refused("modes m.yaml -format csv", "did you mean --format?");
    assert_refused("modes m.yaml --energy 1", "--energy does not apply to modes");
    assert_refused("modes m.yaml --count", "--count needs a value");
    assert_refused("modes m.yaml --count --quiet", "--count needs a value");
    assert_refused("modes m.yaml --count -1", "--count must be from 1");
    assert_refused("modes m.yaml --count 1 --count=2", "given twice");
    assert_refused("modes m.yaml --quiet=no", "takes no value");
    assert_refused("modes m.yaml --threads 0", "--threads takes a whole number");
    assert_refused("modes m.yaml --format xml", "table, csv or json");
}

static void modes_are_listed(void **state)
{
    (void)state;
    put_file("-m.yaml", TWO_MASSES);
    assert_exits("modes --format=csv --count 2 --threads=2 -- -m.yaml", 0);
    assert_int_equal(csv_rows("out"), 2);
    assert_relative(csv_value("out", 1, "omega"), sqrt(3), 1e-14);
    assert_string_equal(text_of("err"), "");
}

static void the_rest_state_is_listed(void **state)
{
    (void)state;
    put_file("m.yaml", TWO_MASSES "load: [13, 0]\n");
    assert_exits("static m.yaml --format csv", 0);
    assert_relative(csv_value("out", 0, "displacement"), 2.0, 1e-10);
    assert_exits("static m.yaml --format csv --epsilon 0", 0);
    assert_relative(csv_value("out", 0, "displacement"), 26.0 / 3, 1e-10);
}

static void the_ending_chooses_the_format(void **state)
{
    (void)state;
    put_file("m.yaml", TWO_MASSES);
    assert_exits("modes m.yaml -o a.CSV", 0);
    assert_holds("a.CSV", "mode,omega");
    assert_string_equal(text_of("out"), "");
    assert_exits("modes m.yaml --output=a.json", 0);
    assert_holds("a.json", "\"analysis\": \"modes\"");
    assert_exits("modes m.yaml -o a.json --format csv", 0);
    assert_holds("a.json", "mode,omega");
    assert_exits("modes m.yaml -o a.txt", 0);
    assert_holds("a.txt", "mode  ");
    assert_exits("modes m.yaml -o -", 0);
    assert_holds("out", "mode  ");
}

static void no_file_is_lost_to_a_mistake(void **state)
{
    (void)state;
    put_file("m.yaml", TWO_MASSES);
    put_file("broken.yaml", "mass: [1, 1\n");
    put_file("a.csv", "earlier");
    assert_refused("modes m.yaml -o ./m.yaml", "would replace the input");
    assert_refused("modes m.yaml -o absent/a.csv", "folder does not exist");
    assert_refused("modes m.yaml -o .", "is a folder");
    assert_refused("modes broken.yaml -o a.csv", "broken.yaml");
    assert_refused("modes m.yaml -o broken.yaml", "cannot write broken.yaml as .yaml");
    assert_refused("backbone m.yaml -o a.SVG", "--plot");
    assert_refused("solve m.yaml --energy 1 --history a.xlsx", "end the name in .csv or .json");
    assert_string_equal(text_of("m.yaml"), TWO_MASSES);
    assert_string_equal(text_of("a.csv"), "earlier");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(help_and_version_go_to_standard_output),
        sandboxed_test(the_laws_are_listed),
        sandboxed_test(bad_usage_is_explained),
        sandboxed_test(modes_are_listed),
        sandboxed_test(the_rest_state_is_listed),
        sandboxed_test(the_ending_chooses_the_format),
        sandboxed_test(no_file_is_lost_to_a_mistake),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
