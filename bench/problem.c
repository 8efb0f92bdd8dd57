#include "problem.h"

#include <stdlib.h>

enum { POINTS = 200, FINE_ELEMENTS = 64 };

static const double LENGTH = 0.7, SIDE = 0.014, YOUNG = 2.05e11, DENSITY = 7800;
static const double GAP = 1e-3, BUMPER = 2e4;

nnm_model *example_model(const char *name)
{
    char path[PATH_SIZE];
    nnm_model *model = NULL;
    nnm_error error;
    join_path(path, NNM_EXAMPLES, name, ".yaml");
    require(nnm_model_read(path, &model, &error), &error);
    return model;
}

struct problem two_mass_problem(void)
{
    return (struct problem){"two masses", example_model("two-mass"), 1, 0.5, 20, POINTS, 0};
}

struct problem soft_stop_problem(void)
{
    struct problem problem = two_mass_problem();
    nnm_error error;
    snprintf(problem.name, sizeof problem.name, "two masses at ε = 0.05");
    require(nnm_model_set_epsilon(problem.model, 0.05, &error), &error);
    return problem;
}

static struct problem parse_beam(const char *text)
{
    struct problem problem = {.mode = 1, .from = 0.002, .to = 0.08, .points = POINTS};
    nnm_error error;
    require(nnm_model_parse(text, NULL, &problem.model, &error), &error);
    return problem;
}

/* Gaps grow as x², roughly as the first mode does, so that every bumper is hit. Together they
 * stiffen that shape as much as one at the tip does. */
static struct problem beam_with_bumpers(int elements, int springs)
{
    char *text = NULL;
    size_t size = 0;
    double weight = 0;
    FILE *stream = require_memory(open_memstream(&text, &size));
    fprintf(stream,
            "beam: {supports: [clamped, free], length: %g, width: %g, height: %g, young: %g,\n"
            "       density: %g, elements: %d}\nobserve: {x: %g}\nsprings:\n",
            LENGTH, SIDE, SIDE, YOUNG, DENSITY, elements, LENGTH);
    for (int s = 1; s <= springs; s++)
        weight += pow((double)s / springs, 4);
    for (int s = 1; s <= springs; s++) {
        const double place = (double)s / springs;
        fprintf(stream,
                "  - {law: unilateral, dof: {x: %.17g}, side: positive, gap: %.17g, "
                "stiffness: %.17g}\n",
                LENGTH * place, GAP * place * place, BUMPER / weight);
    }
    close_file(stream, "a model in memory");
    const struct problem problem = parse_beam(text);
    free(text);
    return problem;
}

struct problem beam_problem(int elements)
{
    struct problem problem = beam_with_bumpers(elements, 1);
    snprintf(problem.name, sizeof problem.name, "%d-element beam", elements);
    return problem;
}

struct problem bumpers_problem(int springs)
{
    struct problem problem = beam_with_bumpers(FINE_ELEMENTS, springs);
    snprintf(problem.name, sizeof problem.name, "%d-bumper beam", springs);
    return problem;
}

/* Rayleigh's quotient of the static deflection under a load at the tip. */
struct problem tip_mass_problem(void)
{
    char text[256];
    snprintf(text, sizeof text,
             "mass: [%.17g]\nstiffness: [%.17g]\n"
             "springs: [{law: unilateral, dof: 1, side: positive, gap: %g, stiffness: %g}]\n",
             33.0 / 140 * DENSITY * SIDE * SIDE * LENGTH,
             YOUNG * pow(SIDE, 4) / (4 * pow(LENGTH, 3)), GAP, BUMPER);
    struct problem problem = parse_beam(text);
    snprintf(problem.name, sizeof problem.name, "tip mass");
    return problem;
}

nnm_options *problem_options(const struct problem *problem)
{
    nnm_options *options = timed_options();
    nnm_error error;
    require(nnm_options_set_number(options, "mode", problem->mode, &error), &error);
    require(nnm_options_set_number(options, "points", problem->points, &error), &error);
    if (!isnan(problem->from))
        require(nnm_options_set_range(options, "energy", problem->from, problem->to, &error),
                &error);
    return options;
}

/* A rough sweep also brings a mode that does not exist to light, before anything is timed. */
static void settle_range(struct problem *problem)
{
    nnm_solver *solver = require_memory(nnm_solver_new(problem->model));
    nnm_options *options = problem_options(problem);
    nnm_result *result = NULL;
    nnm_error error;
    require(nnm_options_set(options, "points", "2", &error), &error);
    require(nnm_options_set(options, "tolerance", "1e-3", &error), &error);
    const nnm_status status = nnm_backbone(solver, options, &result, &error);
    if (status != NNM_NOT_CONVERGED)
        require(status, &error);
    if (isnan(problem->from) && status != NNM_OK)
        quit(EXIT_BAD_INPUT, "%s. Give a range with --energy A:B", error.message);
    if (isnan(problem->from)) {
        problem->from = nnm_result_value(result, 0, "energy");
        problem->to = nnm_result_value(result, nnm_result_rows(result) - 1, "energy");
    }
    nnm_result_free(result);
    nnm_options_free(options);
    nnm_solver_free(solver);
}

struct problem file_problem(const char *path, int mode, double from, double to)
{
    struct problem problem = {.mode = mode, .from = from, .to = to, .points = POINTS};
    const char *slash = strrchr(path, '/');
    nnm_error error;
    snprintf(problem.name, sizeof problem.name, "%s", slash ? slash + 1 : path);
    require(nnm_model_read(path, &problem.model, &error), &error);
    settle_range(&problem);
    return problem;
}
