/* Models above the dense limit, against closed forms and the dense solver. */
#include <pthread.h>

#include "linear/fixtures.h"
#include "linear/tangent.h"
#include "model/triplets.h"

static struct structure *with_demand(nnm_model *model, int modes, double omega)
{
    nnm_error error;
    struct structure *structure = NULL;
    assert_ok(try_linearise(model, NULL, (struct demand){modes, omega}, &structure, &error));
    return structure;
}

static struct basis *complete_basis(const struct structure *structure)
{
    nnm_error error;
    const struct tangent tangent = {structure->model, &structure->springs,     structure->stiffness,
                                    VALUES(1, 1, 1),  &(struct mechanisms){0}, 1};
    struct basis *basis = basis_new();
    assert_ok(dense_fill(&tangent, basis, &error));
    return basis;
}

/* A membrane of uneven masses and springs; `massless` is the share of DOFs without mass. */
static nnm_model *random_membrane(uint64_t *seed, double ground, double massless)
{
    enum { ROWS = 12, SIZE = ROWS * 20 };
    const double modulus = random_log_between(seed, 1e-12, 1e12);
    struct pool pool = {0};
    double *masses = TAKE(&pool, double, SIZE);
    double *stiffness = pool_doubles(&pool, SIZE, SIZE);
    stiffness[0] = ground * modulus;
    for (int i = 0; i < SIZE; i++) {
        const bool heavy = i % 100 == 0 || random_between(seed, 0, 1) >= massless;
        masses[i] = heavy ? random_log_between(seed, 0.3, 3) : 0;
        if (i % ROWS > 0)
            join(SIZE, stiffness, i - 1, i, modulus * random_log_between(seed, 0.3, 3));
        if (i >= ROWS)
            join(SIZE, stiffness, i - ROWS, i, modulus * random_log_between(seed, 0.3, 3));
    }
    nnm_model *model = dense_model(SIZE, masses, stiffness);
    pool_release(&pool);
    add_stop(model, AT(SIZE), NNM_NEGATIVE, modulus, 1);
    add_stop(model, BETWEEN(7, 90), NNM_NEGATIVE, modulus, random_integer(seed, 0, 1));
    add_stop(model, AT(SIZE), NNM_POSITIVE, modulus, 1);
    return model;
}

/* Midway between each two poles up to the trusted frequency, relative to the sum of the terms. */
static void compare_receptances(const struct basis *basis, const struct basis *complete)
{
    const int ports = basis->ports;
    for (int j = 1; j < complete->modes && complete->omega2[j] < square(basis->trusted_omega);
         j++) {
        const double omega2 = (complete->omega2[j - 1] + complete->omega2[j]) / 2;
        double size = complete->flexibility[0];
        for (int k = 0; k < complete->modes; k++)
            size += square(vector_norm(ports, complete->strain + (size_t)k * ports)) /
                    fabs(complete->omega2[k] - omega2);
        for (int p = 0; p < ports * ports; p++)
            assert_near(receptance(basis, p / ports, p % ports, sqrt(omega2)),
                        receptance(complete, p / ports, p % ports, sqrt(omega2)), 1e-10 * size);
    }
}

static void the_receptance_holds_as_far_as_it_is_trusted(void **state)
{
    (void)state;
    const double massless[] = {0, 0.5, 0.9, 1};
    const struct nnm_options options = options_default();
    uint64_t seed = 4;
    for (int trial = 0; trial < 8; trial++) {
        nnm_model *model = random_membrane(&seed, trial % 2, massless[trial / 2]);
        struct lineariser *lineariser = lineariser_new();
        struct basis *complete = NULL;
        struct demand demand = {.modes = 2};
        for (int growth = 0; growth < 4; growth++) {
            nnm_error error;
            struct structure *structure = NULL;
            assert_ok(linearise(lineariser, model, 1, demand, &options, &structure, &error));
            const struct basis *basis = structure->basis;
            complete = complete ? complete : complete_basis(structure);
            assert_int_equal(basis->rigid, 1 - trial % 2);
            assert_true(basis->exact >= min_int(demand.modes, complete->modes));
            assert_true(basis->trusted_omega >= demand.omega);
            assert_true(growth > 1 || basis->modes < model->dofs / 2);
            for (int j = 0; j < basis->exact; j++)
                assert_relative(basis->omega2[j], complete->omega2[j], 1e-12);
            compare_receptances(basis, complete);
            demand.modes += growth == 1 ? 6 : 0;
            demand.omega = sqrt(complete->omega2[1]) * pow(3, growth + 1);
            structure_free(structure);
        }
        basis_free(complete);
        lineariser_free(lineariser);
        nnm_model_free(model);
    }
}

static void no_copy_of_a_frequency_is_missed(void **state)
{
    (void)state;
    enum { COPIES = 6, LENGTH = 60 };
    for (int modes = 1; modes < 20; modes += 7) {
        nnm_model *model = chains(COPIES, LENGTH, 0);
        add_stop(model, AT(LENGTH), NNM_NEGATIVE, 1, 1);
        struct structure *structure = with_demand(model, modes, 0);
        const struct basis *basis = structure->basis;
        assert_int_equal(basis->rigid, COPIES);
        assert_true(basis->exact >= modes && basis->exact % COPIES == 0 && basis->exact < 60);
        for (int j = 0; j < basis->exact; j++) {
            const int harmonic = j / COPIES;
            assert_relative(sqrt(basis->omega2[j]), 2 * sin(harmonic * PI / (2 * LENGTH)), 1e-12);
            assert_int_equal(basis->strain[j] != 0, j % COPIES == 0);
        }
        structure_free(structure);
    }
}

enum { EDGE = 20, CUBE = EDGE * EDGE * EDGE };

/* A free lattice of unit masses and springs, large enough for a supernodal factor. */
static nnm_model *cube(void)
{
    nnm_error error;
    struct triplets entries = {.mirrored = true};
    struct pool pool = {0};
    double *masses = TAKE(&pool, double, CUBE);
    for (int i = 0; i < CUBE; i++) {
        masses[i] = 1;
        for (int stride = 1; stride < CUBE; stride *= EDGE) {
            if (i / stride % EDGE == 0)
                continue;
            assert_ok(triplets_add(&entries, i, i, 1, &error));
            assert_ok(triplets_add(&entries, i - stride, i - stride, 1, &error));
            assert_ok(triplets_add(&entries, i - stride, i, -1, &error));
        }
    }
    nnm_model *model = nnm_model_new();
    assert_ok(nnm_model_set_diagonal(model, NNM_MASS, CUBE, masses, &error));
    assert_ok(triplets_assemble(&entries, CUBE, NULL, &model->stiffness, &error));
    triplets_free(&entries);
    pool_release(&pool);
    return model;
}

static void a_cube_has_its_closed_form(void **state)
{
    (void)state;
    const double omega = 0.3;
    double expected = 0;
    for (int mode = 0; mode < CUBE; mode++) {
        double omega2 = 0;
        double corner2 = 1;
        for (int stride = 1; stride < CUBE; stride *= EDGE) {
            const int waves = mode / stride % EDGE;
            omega2 += square(2 * sin(waves * PI / (2 * EDGE)));
            corner2 *= (waves ? 2.0 : 1.0) / EDGE * square(cos(waves * PI / (2 * EDGE)));
        }
        expected += corner2 / (omega2 - omega * omega);
    }
    nnm_model *model = cube();
    add_stop(model, AT(1), NNM_NEGATIVE, 1, 1);
    struct structure *structure = with_demand(model, 2, omega);
    assert_int_equal(structure->basis->rigid, 1);
    assert_true(structure->basis->exact >= 4);
    assert_relative(sqrt(structure->basis->omega2[3]), 2 * sin(PI / (2 * EDGE)), 1e-12);
    assert_relative(receptance(structure->basis, 0, 0, omega), expected, 1e-10);
    structure_free(structure);
}

static void a_very_fine_beam_is_told_from_a_free_one(void **state)
{
    (void)state;
    nnm_model *model = unit_beam(1000, SUPPORT_CLAMPED, SUPPORT_FREE);
    add_stop(model, AT(1999), NNM_POSITIVE, 3, 0.5);
    add_load(model, 1999, 6);
    struct structure *held = with_demand(model, 1, 100);
    nnm_error error;
    double omega2 = NAN;
    assert_ok(structure_bare_omega2(held, 0, &omega2, &error));
    assert_int_equal(held->basis->rigid, 0);
    assert_relative(sqrt(omega2), CANTILEVER_OMEGA, 1e-7);
    assert_relative(held->rest[1998], 1.25, 1e-7);
    structure_free(held);

    struct structure *loose = with_demand(unit_beam(1000, SUPPORT_FREE, SUPPORT_FREE), 3, 0);
    assert_int_equal(loose->basis->rigid, 2);
    assert_relative(sqrt(loose->basis->omega2[2]), FREE_BEAM_OMEGA, 1e-7);
    structure_free(loose);
}

static void a_long_free_chain_comes_to_rest(void **state)
{
    (void)state;
    nnm_model *model = chains(1, 400, 0);
    add_stop(model, AT(400), NNM_POSITIVE, 2, 1);
    add_load(model, 100, 1);
    struct structure *structure = linearised(model);
    for (int i = 0; i < 400; i++)
        assert_relative(structure->rest[i], 1.5 + min_int(399 - i, 300), 1e-12);
    structure_free(structure);
}

static void asking_for_most_modes_gives_them_all(void **state)
{
    (void)state;
    struct structure *structure = with_demand(chains(1, 200, 1), 150, 0);
    assert_int_equal(structure->basis->exact, 200);
    structure_free(structure);
}

static void impossible_structures_are_refused(void **state)
{
    (void)state;
    assert_refused(chains(1, 200, -0.01), "unstable");

    nnm_model *unheld = chains(2, 100, -0.01);
    vector_clear(100, unheld->mass.value);
    assert_refused(unheld, "neither mass");

    nnm_model *indefinite = unit_beam(100, SUPPORT_CLAMPED, SUPPORT_FREE);
    indefinite->mass.value[indefinite->mass.start[100] - 1] /= 10;
    assert_refused(indefinite, "negative mass");
}

static int cancel_at_zero(const char *phase, double done, void *context)
{
    (void)phase;
    (void)done;
    return (*(int *)context)-- == 0;
}

static void work_goes_on_after_any_cancellation(void **state)
{
    (void)state;
    nnm_model *model = unit_beam(100, SUPPORT_CLAMPED, SUPPORT_FREE);
    add_stop(model, AT(199), NNM_POSITIVE, 1, 1);
    struct lineariser *lineariser = lineariser_new();
    struct structure *structure = NULL;
    int cancelled = 0;
    for (; !structure; cancelled++) {
        nnm_error error;
        int countdown = cancelled;
        struct nnm_options options = options_default();
        options.progress = (struct progress){cancel_at_zero, &countdown};
        const nnm_status status =
            linearise(lineariser, model, 1, (struct demand){1, 500}, &options, &structure, &error);
        assert_int_equal(status, countdown < 0 ? NNM_CANCELLED : NNM_OK);
    }
    assert_true(cancelled > 10);
    assert_relative(sqrt(structure->basis->omega2[0]), CANTILEVER_OMEGA, 1e-9);
    structure_free(structure);
    lineariser_free(lineariser);
    nnm_model_free(model);
}

static void *find_modes(void *model)
{
    nnm_solver *solver = nnm_solver_new(model);
    nnm_result *result = NULL;
    nnm_modes(solver, NULL, &result, NULL);
    nnm_solver_free(solver);
    return result;
}

static void threads_get_the_same_digits(void **state)
{
    (void)state;
    nnm_model *model = chains(2, 300, 0);
    pthread_t thread;
    void *results[2];
    assert_int_equal(pthread_create(&thread, NULL, find_modes, model), 0);
    results[0] = find_modes(model);
    assert_int_equal(pthread_join(thread, &results[1]), 0);
    for (int j = 0; j < 10; j++)
        assert_true(nnm_result_value(results[0], j, "omega") ==
                    nnm_result_value(results[1], j, "omega"));
    nnm_result_free(results[0]);
    nnm_result_free(results[1]);
    nnm_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_receptance_holds_as_far_as_it_is_trusted),
        cmocka_unit_test(no_copy_of_a_frequency_is_missed),
        cmocka_unit_test(a_cube_has_its_closed_form),
        cmocka_unit_test(a_very_fine_beam_is_told_from_a_free_one),
        cmocka_unit_test(a_long_free_chain_comes_to_rest),
        cmocka_unit_test(asking_for_most_modes_gives_them_all),
        cmocka_unit_test(impossible_structures_are_refused),
        cmocka_unit_test(work_goes_on_after_any_cancellation),
        cmocka_unit_test(threads_get_the_same_digits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
