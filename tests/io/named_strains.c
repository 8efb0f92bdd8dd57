/* Reading a kind that has several strains, each under a name of its own. */
#include "io/model/reader.h"
#include "io/reading.h"

static nnm_status build(struct law *law, const nnm_value *values, struct pool *pool,
                        nnm_error *error)
{
    (void)pool;
    (void)error;
    law->typical = values[2].number;
    return NNM_OK;
}

static const struct element_kind OBLIQUE = {
    .name = "oblique",
    .parameters = {{"normal", NNM_STRAINS, .fewest = 1, .most = 1},
                   {"tangent", NNM_STRAINS, .fewest = 1, .most = 2},
                   {"size", NNM_NUMBER, .initial = "2.5"}},
    .build = build,
};

static nnm_status add_oblique(nnm_model *model, const char *text, nnm_error *error)
{
    struct reader reader = {.model = model, .vector = (double[2]){0}, .error = error};
    struct source source;
    struct node *spring = NULL;
    nnm_status status = source_copy(&source, "spring", text, strlen(text), error);
    if (status == NNM_OK)
        status = document_parse(&source, &reader.pool, &spring, error);
    if (status == NNM_OK)
        status = read_element(&reader, spring, &OBLIQUE);
    source_free(&source);
    pool_release(&reader.pool);
    return status;
}

static void ports_follow_the_order_of_the_kind(void **state)
{
    (void)state;
    nnm_error error;
    nnm_model *model = model_from(TWO_MASSES);
    assert_ok(add_oblique(
        model, "{tangent: [{row: [2, 3]}, {between: [1, 2]}], normal: {row: [0, 5]}}", &error));
    assert_ok(add_oblique(model, "{normal: {dof: 1}, tangent: {dof: 2}}", &error));
    assert_int_equal(model->laws[0].width, 3);
    assert_int_equal(model->laws[1].width, 2);
    assert_near(model->laws[1].typical, 2.5, 0);
    const double expected[] = {50, 32, 9, 1, 10};
    for (size_t i = 0; i < COUNT(expected); i++)
        assert_near(port_strain(&model->ports[i], (const double[]){1, 10}), expected[i], 0);
    nnm_model_free(model);
}

static void mistakes_name_the_strain(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {"{normal: {dof: 1}}", "an oblique spring needs the key 'tangent'"},
        {"{dof: 1}", "unknown key 'dof' in this spring"},
        {"{normal: 1}", "'normal' must be a map"},
        {"{normal: {dof: 1, row: [1, 1]}}", "'normal' needs just one of"},
        {"{normal: {dof: 1}, tangent: []}", "spring:1: 'tangent' takes 1 to 2 strains, not 0"},
        {"{normal: {dof: 1}, tangent: {between: [2, 2]}}", "always zero"},
    };
    nnm_error error;
    nnm_model *model = model_from(TWO_MASSES);
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_fails(add_oblique(model, cases[i][0], &error), NNM_BAD_INPUT, cases[i][1]);
    assert_int_equal(nnm_model_springs(model), 0);
    nnm_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ports_follow_the_order_of_the_kind),
        cmocka_unit_test(mistakes_name_the_strain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
