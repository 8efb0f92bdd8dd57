/* nnm study, and several modes at once. */
#include <sys/stat.h>
#include <time.h>

#include "cli/command.h"

static void put_study(int gaps)
{
    char text[256];
    snprintf(text, sizeof text,
             "model: m.yaml\noptions: {energy: \"2:6\", points: 3, tolerance: 1e-5}\n"
             "vary: {mode: [1, 2], springs.1.gap: {from: 0.5, to: 1, count: %d}}\n",
             gaps);
    put_file("s.yaml", text);
    put_file("m.yaml", TWO_MASSES);
}

static void threads_change_no_digit(void **state)
{
    (void)state;
    put_study(6);
    assert_exits("study s.yaml --threads 1 -o a.json", 0);
    assert_exits("study s.yaml --threads 4 --fresh -o b.json", 0);
    assert_string_equal(text_of("err"), "");
    assert_true(same_files("a.json", "b.json"));
    assert_exits("study s.yaml -o c.csv", 0);
    assert_holds("err", "12 of 12 cases are done already, in s.journal");
    assert_exits("backbone m.yaml --mode 2 --energy 2:6 --points 3 --tolerance 1e-5 -o d.csv", 0);
    assert_near(csv_value("c.csv", csv_rows("c.csv") - 1, "omega"),
                csv_value("d.csv", csv_rows("d.csv") - 1, "omega"), 0);
    assert_refused("study s.yaml -o s.journal", "names the journal");
    assert_refused("study m.yaml", "this is a model file");
}

/* At resonance, and clear of its stop, the mass moves by force / (2ζk). */
static void forced_responses_can_be_studied(void **state)
{
    (void)state;
    put_file("m.yaml", "mass: [1]\nstiffness: [4]\ndamping: {modal: 0.5}\n"
                       "excitation: [{dof: 1, amplitude: 1}]\n"
                       "springs: [{law: unilateral, dof: 1, gap: 100, stiffness: 1}]\n");
    put_file("s.yaml", "model: m.yaml\nanalysis: response\n"
                       "options: {omega: \"1:3\", at: 2, stability: true}\n"
                       "vary: {excitation.1.amplitude: [1, 3], damping.modal: [0.05, 0.1]}\n");
    assert_exits("study s.yaml -o a.csv", 0);
    const double amplitudes[] = {2.5, 1.25, 7.5, 3.75};
    assert_int_equal(csv_rows("a.csv"), 4);
    for (int row = 0; row < 4; row++) {
        assert_relative(csv_value("a.csv", row, "amplitude"), amplitudes[row], 1e-7);
        assert_near(csv_value("a.csv", row, "stable"), 1, 0);
    }
}

/* A mass that is clear of its stop has the damping that it is given. */
static void damped_modes_can_be_studied(void **state)
{
    (void)state;
    put_file("m.yaml", "mass: [1]\nstiffness: [4]\ndamping: {modal: 0.5}\n"
                       "springs: [{law: unilateral, dof: 1, gap: 100, stiffness: 1}]\n");
    put_file("s.yaml", "model: m.yaml\nanalysis: solve\noptions: {energy: 1, damped: true}\n"
                       "vary: {damping.modal: [0.01, 0.02]}\n");
    put_file("t.yaml", "model: m.yaml\nanalysis: solve\noptions: {energy: 1, drive: all}\n"
                       "vary: {modal-damping: [0.01, 0.02]}\n");
    assert_exits("study s.yaml -o a.csv", 0);
    assert_exits("study t.yaml -o b.csv", 0);
    for (int row = 0; row < 2; row++) {
        assert_relative(csv_value("a.csv", row, "damping_ratio"), 0.01 * (row + 1), 1e-8);
        assert_relative(csv_value("b.csv", row, "damping_ratio"), 0.01 * (row + 1), 1e-8);
    }
}

/* The plain iteration with Λ = 0 diverges against the stiffer stop. */
static void an_unsolved_range_names_its_case(void **state)
{
    (void)state;
    put_file("m.yaml", TWO_MASSES);
    put_file("s.yaml", "model: m.yaml\n"
                       "options: {energy: \"0.25:4\", points: 4, plain: true, lambda: 0}\n"
                       "vary: {springs.1.stiffness: [0.01, 10]}\n");
    assert_exits("study s.yaml -o a.json --plot a.svg", 1);
    assert_holds("err", "case 2 (springs.1.stiffness = 10): ");
    assert_holds("a.json", "\"part\": 2");
    assert_exits("report a.json --plot b.svg", 0);
    assert_holds("a.svg", ">springs.1.stiffness = 10<");
    assert_holds("b.svg", ">springs.1.stiffness = 10<");
}

static void await_journal(off_t size)
{
    struct stat file;
    for (int waited = 0; stat("s.journal", &file) != 0 || file.st_size < size; waited++) {
        assert_true(waited < 600000);
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    }
}

/* The study that is stopped is far too long to end first; its first case is the short one's too. */
static void finished_cases_survive(int signal_number)
{
    put_study(100000);
    const pid_t child = start_nnm("study s.yaml --threads 1 -o a.csv", "out");
    await_journal(8000);
    assert_int_equal(kill(child, signal_number), 0);
    assert_int_equal(await_program(child), -signal_number);
    put_study(2);
    assert_exits("study s.yaml -o b.csv", 0);
    assert_holds("err", "1 of 4 cases are done already");
    assert_exits("study s.yaml --journal other -o c.csv", 0);
    assert_true(same_files("b.csv", "c.csv"));
}

static void finished_cases_survive_a_kill(void **state)
{
    (void)state;
    finished_cases_survive(SIGKILL);
    assert_int_not_equal(access("a.csv", F_OK), 0);
}

static void an_interrupt_writes_the_finished_cases(void **state)
{
    (void)state;
    finished_cases_survive(SIGINT);
    assert_near(csv_value("a.csv", 0, "omega"), csv_value("b.csv", 0, "omega"), 0);
}

static void several_modes_share_one_table(void **state)
{
    (void)state;
    put_file("m.yaml", TWO_MASSES);
    assert_exits("backbone m.yaml --mode 2,1 --energy 2:6 --points 3 --threads 1 -o a.json", 0);
    assert_exits("backbone m.yaml --mode 2,1 --energy 2:6 --points 3 --threads 2 -o b.json", 0);
    assert_holds("b.json", "\"coefficients\"");
    assert_true(same_files("a.json", "b.json"));
    assert_exits("solve m.yaml --mode 2,3,1 --energy 0.5 -o c.csv", 1);
    assert_holds("err", "mode 3: there is no mode 3");
    assert_relative(csv_value("c.csv", 0, "omega"), sqrt(3), 1e-12);
    assert_relative(csv_value("c.csv", 1, "omega"), 1.0, 1e-12);
    assert_refused("solve m.yaml --mode 1,x --energy 1", "as in 1,2,3");
    assert_refused("solve m.yaml --mode 1,2 --energy 1 --history h.csv", "one mode");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(threads_change_no_digit),
        sandboxed_test(forced_responses_can_be_studied),
        sandboxed_test(damped_modes_can_be_studied),
        sandboxed_test(an_unsolved_range_names_its_case),
        sandboxed_test(finished_cases_survive_a_kill),
        sandboxed_test(an_interrupt_writes_the_finished_cases),
        sandboxed_test(several_modes_share_one_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
