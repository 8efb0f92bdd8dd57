/* A bad model file is refused with its line and what to do. */
#include "io/reading.h"

#define SPRING(keys) TWO_MASSES "springs:\n- {" keys "}\n"
#define STOP(keys) SPRING("law: unilateral, stiffness: 1, " keys)
#define BEAM "beam: {length: 1, supports: [clamped, free], young: 1, density: 1, area: 1, "

static void mistakes_are_named(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {"", "model: the file is empty"},
        {"[1, 2]", "must be a map"},
        {"mass: [1]", "needs 'mass' and 'stiffness'"},
        {"mass: [1]\nstifness: [1]",
         "model:2: unknown key 'stifness' in the model: did you mean 'stiffness'?"},
        {TWO_MASSES "Mass: [1, 1]", "model:3: duplicate key 'Mass', first given on line 1"},
        {TWO_MASSES "nnm: 2\nnovelty: 1", "format version 1, not 2"},
        {TWO_MASSES "epsilon: .nan", "model:3: 'epsilon' must be a finite number"},
        {TWO_MASSES "epsilon: 1e999", "must be a finite number"},
        {TWO_MASSES "epsilon: -1", "model:3: epsilon must be zero or more"},
        {TWO_MASSES "epsilon: 0,5", "use a decimal point"},
        {TWO_MASSES "load: [1, 2, 3]", "must have 2 items, not 3"},
        {TWO_MASSES "springs:", "'springs' has no value"},
        {TWO_MASSES "springs: [{law: table", "cut off"},
        {TWO_MASSES "springs:\n\t- 1", "model:4: not valid YAML"},
        {TWO_MASSES "---\n" TWO_MASSES, "second document"},
        {TWO_MASSES "observe: {x: 1}", "only a beam"},
        {TWO_MASSES "observe: {node: 1, direction: z}", "numbers only"},
        {TWO_MASSES "damping: {modal: 1, rayleigh: [1, 1]}", "one kind"},
        {TWO_MASSES "damping: {raleigh: [1, 1]}", "did you mean 'rayleigh'"},
        {TWO_MASSES "excitation: {base: {direction: z, acceleration: 1}}", "no directions"},
        {TWO_MASSES BEAM "inertia: 1, elements: 2}", "takes the place of"},
        {"mass: [1, -1]\nstiffness: [1, 1]", "model:1: DOF 2 has a negative mass"},
        {"stiffness: [1, 1]\nmass: [1, 1, 1]", "model:2: 'mass' has 3 DOFs, but 'stiffness' has 2"},
        {"mass: [1, 1]\nstiffness:\n- [1, 0]\n- [1]",
         "model:4: a row of this square matrix must have 2"},
        {"mass: [1, 1]\nstiffness: [[2, -1], [1, 2]]", "model:2: the matrix is not symmetric"},
        {"mass: [1]\nstiffness: absent.mtx", "model:2: cannot read absent.mtx"},
        {"mass: [1]\nstiffness: \"C:\\models\\k.mtx\"", "single quotes"},
        {STOP("dof: 3"), "model:4: DOF 3 is out of range"},
        {STOP("dof: 0"), "DOFs run from 1 to 2"},
        {STOP("dof: 1, row: [1, 0]"), "just one of"},
        {STOP("between: [2, 2]"), "always zero"},
        {STOP("dof: 1, gap: 0,5"), "stray '5'"},
        {STOP("dof: 1, gap: 1 mm"), "without units"},
        {STOP("dof:1"), "space after the colon"},
        {STOP("dof: 1, side: postive"), "did you mean 'positive'"},
        {SPRING("dof: 1, stiffness: 1"), "needs the key 'law'"},
        {SPRING("law: unilateral, dof: 1"), "needs the key 'stiffness'"},
        {SPRING("law: callback, dof: 1"), "use one of unilateral, polynomial, table"},
        {SPRING("law: table, dof: 1"), "a table spring needs the key 'points'"},
        {SPRING("law: table, dof: 1, points: [[0, 0], [1]]"), "a point [strain, force] must have"},
        {SPRING("law: table, dof: 1,\n points: [[0, 0]]"), "model:5: a table needs at least two"},
        {STOP("dof: 1,\n exponent: 0.5"), "model:4: the exponent must be 1 or more"},
        {SPRING("law: table, dof: 1, gap: 1"), "unknown key 'gap'"},
        {SPRING("law: polynomial, dof: 1, coefficients: [0, 0, 0,5]"), "decimal commas"},
        {BEAM "height: 1, elements: 2}", "either 'width' and 'height'"},
        {BEAM "inertia: 0, elements: 2}", "'inertia' must be positive"},
        {BEAM "inertia: 1, elements: 2.5}", "whole number"},
        {BEAM "inertia: 1, elements: 2e9}", "1 to 20000 elements"},
        {BEAM "inertia: 1, elements: 2}\ndamping: [1]", "the beam has 4"},
        {"mass: &loop [*loop]", "needs an anchor"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        check_refused(cases[i][0], cases[i][1]);
}

static void deep_nesting_is_refused(void **state)
{
    (void)state;
    static char text[100000];
    memset(text, '[', sizeof text - 1);
    check_refused(text, "nested 32 deep");
}

static void aliases_cannot_multiply_without_bound(void **state)
{
    (void)state;
    static char text[30000];
    /* 2⁴⁰ short numbers, and 2¹⁶ long ones. */
    const int cases[][2] = {{1, 40}, {20000, 16}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        int used = snprintf(text, sizeof text, "- &a0 %0*d\n", cases[i][0], 1);
        for (int level = 0; level < cases[i][1]; level++)
            used += snprintf(text + used, sizeof text - used, "- &a%d [*a%d, *a%d]\n", level + 1,
                             level, level);
        check_refused(text, "with its aliases expanded");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(mistakes_are_named),
        cmocka_unit_test(deep_nesting_is_refused),
        cmocka_unit_test(aliases_cannot_multiply_without_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
