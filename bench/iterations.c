/* The estimator's steps against ε and Λ, on one mass with a gapless spring. */
#include "sections.h"

static const char TITLE[] = "One mass, 64 harmonics";

struct variant {
    const char *name;
    bool plain;
    double lambda; /* NaN: the solver's choice */
};

static void set_number(nnm_options *options, const char *name, double value)
{
    nnm_error error;
    require(nnm_options_set_number(options, name, value, &error), &error);
}

static nnm_options *options_for(struct variant variant, double epsilon)
{
    nnm_options *options = timed_options();
    nnm_error error;
    require(nnm_options_set(options, "method", "estimator", &error), &error);
    require(nnm_options_set(options, "plain", variant.plain ? "true" : NULL, &error), &error);
    set_number(options, "energy", 1);
    set_number(options, "harmonics", 64);
    set_number(options, "tolerance", 1e-11);
    set_number(options, "epsilon", epsilon);
    if (!isnan(variant.lambda))
        set_number(options, "lambda", variant.lambda);
    return options;
}

/* A count stands only if the orbit is the one of the closed form. */
static void add_solve(struct table *table, nnm_solver *solver, struct variant variant,
                      double epsilon, const char *column)
{
    const double omega = 2 * sqrt(1 + epsilon) / (1 + sqrt(1 + epsilon));
    nnm_options *options = options_for(variant, epsilon);
    nnm_result *result = NULL;
    if (nnm_solve(solver, options, &result, NULL) != NNM_OK)
        table_text(table, "fails");
    else if (fabs(nnm_result_value(result, 0, "omega") / omega - 1) > 1e-3)
        table_text(table, "other orbit");
    else
        table_number(table, nnm_result_value(result, 0, column));
    nnm_result_free(result);
    nnm_options_free(options);
}

static void against_epsilon(struct report *report, nnm_solver *solver, const char *name,
                            const char *column)
{
    static const double EPSILONS[] = {0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 1000};
    static const struct variant VARIANTS[] = {
        {"plain, Λ = 0", true, 0},
        {"plain, Λ = 1/2", true, 0.5},
        {"plain, Λ = 1", true, 1},
        {"plain, Λ chosen", true, NAN},
        {"accelerated, Λ = 1/2", false, 0.5},
        {"accelerated, Λ chosen", false, NAN},
    };
    struct table table = {0};
    table_text(&table, "ε");
    for (int v = 0; v < COUNT(VARIANTS); v++)
        table_text(&table, "%s", VARIANTS[v].name);
    table_headings(&table, "");
    for (int e = 0; e < COUNT(EPSILONS); e++) {
        table_number(&table, EPSILONS[e]);
        for (int v = 0; v < COUNT(VARIANTS); v++)
            add_solve(&table, solver, VARIANTS[v], EPSILONS[e], column);
    }
    report_table(report, name, &table, (struct plot){TITLE, column, COUNT(VARIANTS), 10});
}

static void against_lambda(struct report *report, nnm_solver *solver)
{
    static const double EPSILONS[] = {0.1, 0.3, 1, 3};
    struct table table = {0};
    table_text(&table, "Λ");
    for (int e = 0; e < COUNT(EPSILONS); e++)
        table_text(&table, "plain, ε = %g", EPSILONS[e]);
    table_headings(&table, "");
    for (int tenths = 0; tenths <= 10; tenths++) {
        const struct variant variant = {"", true, tenths / 10.0};
        table_number(&table, variant.lambda);
        for (int e = 0; e < COUNT(EPSILONS); e++)
            add_solve(&table, solver, variant, EPSILONS[e], "iterations");
    }
    report_table(report, "iterations-lambda", &table,
                 (struct plot){TITLE, "iterations", COUNT(EPSILONS), 0});
}

void report_iterations(struct report *report)
{
    nnm_model *model = example_model("one-mass");
    nnm_solver *solver = require_memory(nnm_solver_new(model));
    against_epsilon(report, solver, "iterations-epsilon", "iterations");
    against_epsilon(report, solver, "contraction", "contraction");
    against_lambda(report, solver);
    nnm_solver_free(solver);
    nnm_model_free(model);
}
