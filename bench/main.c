/* The benchmark's command line. */
#include <getopt.h>
#include <stdlib.h>
#include <unistd.h>

#include "sections.h"

static const struct section {
    const char *name;
    void (*run)(struct report *report);
    bool by_default;
    const char *help;
} SECTIONS[] = {
    /* First, while this process is small: a program's peak memory starts from its parent's. */
    {"large", report_large, false, "a panel of 108,900 DOFs against CalculiX"},
    {"contacts", report_contacts, false, "time and memory against contacts, up to a thousand"},
    {"waits", report_waits, false, "whole commands on realistic models"},
    {"dense", report_dense_newton, false, "the estimator against dense Newton, on many sliders"},
    {"targets", report_targets, true, "the speed targets, and which are met"},
    {"error", report_errors, true, "time against error, from 1e-4 to 1e-12"},
    {"dofs", report_dofs, true, "time against DOFs, from 1 to 400"},
    {"springs", report_springs, true, "time against springs, from 1 to 64"},
    {"harmonics", report_harmonics, true, "time against harmonics, from 8 to 4096"},
    {"iterations", report_iterations, true, "the estimator's steps against ε and Λ"},
};

struct request {
    bool chosen[COUNT(SECTIONS)];
    bool any_chosen, model_flags;
    const char *model;
    int mode, points;
    double from, to, cap;
};

static _Noreturn void show_help(void)
{
    puts("Compares harmonic balance with shooting at equal measured error.\n\n"
         "  nnm-bench [SECTION...] [--output FOLDER] [--page FILE.md]\n"
         "  nnm-bench MODEL [--mode N] [--energy A:B] [--points N] [--cap SECONDS] "
         "[--output FOLDER]\n");
    for (int s = 0; s < COUNT(SECTIONS); s++)
        printf("  %-12s%s%s\n", SECTIONS[s].name, SECTIONS[s].help,
               SECTIONS[s].by_default ? "" : " (only if named)");
    puts("  all         every section\n\n"
         "  --output    where CSV files and plots go (default " NNM_RESULTS ")\n"
         "  --page      a page whose marked tables and figures are replaced\n"
         "  --mode      the model's mode (default 1)\n"
         "  --energy    its range (default: one that shows the mode bend)\n"
         "  --points    of each sweep (default 100)\n"
         "  --cap       processor time after which a sweep is too slow (default 5)");
    exit(0);
}

static double read_number(const char *flag, const char *text, double low, double high, bool whole)
{
    char *end = NULL;
    const double value = strtod(text, &end);
    if (*end || !(value >= low && value <= high) || (whole && value != floor(value)))
        quit(EXIT_BAD_INPUT, "--%s takes a %snumber from %g to %g, not '%s'", flag,
             whole ? "whole " : "", low, high, text);
    return value;
}

static void read_range(struct request *request, const char *text)
{
    char *end = NULL;
    request->from = strtod(text, &end);
    request->to = *end == ':' ? strtod(end + 1, &end) : NAN;
    if (*end || !(request->from > 0 && request->to > 0) || request->from == request->to)
        quit(EXIT_BAD_INPUT, "--energy takes two different positive numbers as A:B, not '%s'",
             text);
}

static void read_flags(int argc, char **argv, struct request *request, struct report *report)
{
    static const struct option FLAGS[] = {
        {"mode", required_argument, NULL, 'm'},   {"energy", required_argument, NULL, 'e'},
        {"points", required_argument, NULL, 'n'}, {"cap", required_argument, NULL, 'c'},
        {"output", required_argument, NULL, 'o'}, {"page", required_argument, NULL, 'p'},
        {"help", no_argument, NULL, 'h'},         {NULL, 0, NULL, 0},
    };
    for (int flag; (flag = getopt_long(argc, argv, "ho:", FLAGS, NULL)) != -1;) {
        request->model_flags |= strchr("menc", flag) != NULL;
        if (flag == 'm')
            request->mode = (int)read_number("mode", optarg, 1, 1e6, true);
        else if (flag == 'e')
            read_range(request, optarg);
        else if (flag == 'n')
            request->points = (int)read_number("points", optarg, 2, MOST_POINTS, true);
        else if (flag == 'c')
            request->cap = read_number("cap", optarg, 1e-3, 1e5, false);
        else if (flag == 'o')
            report->folder = optarg;
        else if (flag == 'p')
            report->page = optarg;
        else if (flag == 'h')
            show_help();
        else
            quit(EXIT_BAD_INPUT, "--help lists the flags");
    }
}

static void read_word(struct request *request, const char *word)
{
    bool known = false;
    for (int s = 0; s < COUNT(SECTIONS); s++)
        if (strcmp(word, SECTIONS[s].name) == 0 || strcmp(word, "all") == 0)
            known = request->any_chosen = request->chosen[s] = true;
    if (known)
        return;
    if (access(word, F_OK) != 0)
        quit(EXIT_BAD_INPUT, "'%s' is neither a model file nor a section; --help lists those",
             word);
    if (request->model)
        quit(EXIT_BAD_INPUT, "give one model at a time");
    request->model = word;
}

int main(int argc, char **argv)
{
    struct request request = {.mode = 1, .points = 100, .from = NAN, .to = NAN, .cap = 5};
    struct report report = {.folder = NNM_RESULTS};
    struct problem problem = {0};
    const double start = wall_seconds();
    read_flags(argc, argv, &request, &report);
    for (int i = optind; i < argc; i++)
        read_word(&request, argv[i]);
    if (request.model_flags && !request.model)
        quit(EXIT_BAD_INPUT, "--mode, --energy, --points and --cap need a model file");
    nnm_set_blas_threads(1);
    if (request.model)
        problem = file_problem(request.model, request.mode, request.from, request.to);
    problem.points = request.points;
    problem.cap = request.cap;

    make_folder(report.folder);
    report_machine(&report);
    if (request.model)
        report_comparison(&report, "model", problem);
    for (int s = 0; s < COUNT(SECTIONS); s++)
        if (request.any_chosen || request.model ? request.chosen[s] : SECTIONS[s].by_default)
            SECTIONS[s].run(&report);
    printf("\nThat took %.0f s. The CSV files and plots are in %s.\n", wall_seconds() - start,
           report.folder);
    table_release(&report.records);
    return 0;
}
