/* A solver that is turned to another model: what it keeps, and that no digit shows it. */
#include "support/analyse.h"
#include "support/check.h"

struct variant {
    const char *supports;
    double gap, stiffness, load;
    int mode;
};

/* Large enough for the sparse set-up, whose basis grows with what is asked of it. */
static nnm_model *beam(struct variant variant)
{
    char text[512];
    snprintf(text, sizeof text,
             "beam: {supports: [%s, free], length: 1, area: 1, inertia: 1, young: 1, density: 1, "
             "elements: 320}\n"
             "load: [{dof: {x: 0.3}, value: %g}, {dof: {x: 0.4}, value: %g}, "
             "{dof: {x: 0.5}, value: %g}]\n"
             "springs:\n"
             "- {law: unilateral, dof: {x: 1}, side: both, gap: %g, stiffness: %g}\n"
             "- {law: unilateral, dof: {x: 0.2}, side: both, gap: 50, stiffness: 7}\n",
             variant.supports, variant.load, -2 * variant.load, variant.load, variant.gap,
             variant.stiffness);
    return parsed(text);
}

static int count_factorising(const char *phase, double done, void *context)
{
    (void)done;
    *(int *)context += strcmp(phase, "factorising") == 0;
    return 0;
}

static nnm_result *solve(nnm_solver *solver, int mode, int *factorising)
{
    nnm_error error;
    nnm_result *result = NULL;
    nnm_options *options = nnm_options_new();
    assert_ok(nnm_options_set_number(options, "mode", mode, &error));
    assert_ok(nnm_options_set(options, "amplitude", "0.5", &error));
    nnm_options_set_progress(options, count_factorising, factorising);
    assert_ok(nnm_solve(solver, options, &result, &error));
    nnm_options_free(options);
    return result;
}

/* Returns how many of the variants had to factorise. */
static int compare_with_new_solvers(int count, const struct variant *variants)
{
    static const char *const COLUMNS[] = {"omega", "energy", "error", "eta"};
    nnm_error error;
    nnm_solver *kept = NULL;
    int set_ups = 0;
    for (int i = 0; i < count; i++) {
        nnm_model *model = beam(variants[i]);
        nnm_solver *fresh = nnm_solver_new(model);
        if (kept)
            assert_ok(nnm_solver_set_model(kept, model, &error));
        else
            kept = nnm_solver_new(model);
        nnm_model_free(model);
        int factorising[2] = {0};
        nnm_result *expected = solve(fresh, variants[i].mode, &factorising[0]);
        nnm_result *found = solve(kept, variants[i].mode, &factorising[1]);
        assert_true(factorising[0] > 0);
        set_ups += factorising[1] > 0;
        for (size_t c = 0; c < sizeof COLUMNS / sizeof *COLUMNS; c++)
            assert_near(nnm_result_value(found, 0, COLUMNS[c]),
                        nnm_result_value(expected, 0, COLUMNS[c]), 0);
        nnm_result_free(expected);
        nnm_result_free(found);
        nnm_solver_free(fresh);
    }
    nnm_solver_free(kept);
    return set_ups;
}

static void other_gaps_and_stiffnesses_need_no_new_set_up(void **state)
{
    (void)state;
    const struct variant held[] = {{"clamped", 0.2, 10, 0, 1},
                                   {"clamped", 0.3, 150, 0, 1},
                                   {"clamped", 0.1, 3, 0, 1},
                                   {"clamped", 0.3, 30, 0, 1}};
    assert_int_equal(compare_with_new_solvers(4, held), 1);
    const struct variant floating[] = {
        {"free", 0.2, 10, 0, 3}, {"free", 0.2, 300, 0, 3}, {"free", 0.1, 300, 0, 3}};
    assert_int_equal(compare_with_new_solvers(3, floating), 1);
}

static void earlier_modes_and_loads_leave_no_trace(void **state)
{
    (void)state;
    const struct variant variants[] = {{"clamped", 0.2, 10, 0, 3}, {"clamped", 0.2, 10, 0, 1},
                                       {"clamped", 0.2, 10, 1, 4}, {"clamped", 0.2, 10, 1, 2},
                                       {"clamped", 0.3, 20, 1, 2}, {"clamped", 0.2, 10, 1, 4}};
    assert_int_equal(compare_with_new_solvers(6, variants), 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(other_gaps_and_stiffnesses_need_no_new_set_up),
        cmocka_unit_test(earlier_modes_and_loads_leave_no_trace),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
