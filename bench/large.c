/* A backbone of a finite-element panel, against CalculiX's own modal analysis of it. */
#include "program.h"
#include "sections.h"

enum { REPEATS = 3 };

static const double MOST_TIMES_CALCULIX = 1, MOST_MEGABYTES = 1500;

struct mesh {
    const char *name;
    const char *bricks[3];
    bool has_target;
};

static int count_dofs(const char *folder)
{
    char path[PATH_SIZE];
    int lines = 0;
    join_path(path, folder, "panel.dof", "");
    FILE *file = fopen(path, "r");
    if (!file)
        quit(EXIT_BROKEN, "CalculiX did not write %s", path);
    for (int c; (c = fgetc(file)) != EOF;)
        lines += c == '\n';
    fclose(file);
    return lines;
}

static void add_usage(struct table *table, struct spread usage)
{
    if (!isnan(usage.median) && !usage.partial)
        table_number(table, usage.median);
    else
        table_text(table, "failed");
    table_number(table, usage.megabytes);
}

static void add_mesh(const struct report *report, struct table *table, struct mesh mesh)
{
    static const char GENERATOR[] = NNM_EXAMPLES "/calculix-panel.sh";
    const char *const generate[] = {"bash",         GENERATOR,      mesh.bricks[0],
                                    mesh.bricks[1], mesh.bricks[2], NULL};
    const char *const backbone[] = {NNM_COMMAND,    "backbone", "panel.yaml", "--energy",
                                    "0.0005:0.035", "--points", "200",        "--format",
                                    "csv",          "--quiet",  NULL};
    char folder[PATH_SIZE];
    join_path(folder, report->folder, "panel-", mesh.name);
    make_folder(folder);
    run_or_quit(generate, folder, "generator.log");
    run_or_quit((const char *[]){"ccx", "panel", NULL}, folder, "export.log");
    table_text(table, "%s", mesh.name);
    table_number(table, count_dofs(folder));

    const struct spread theirs =
        repeat_program((const char *[]){"ccx", "modes", NULL}, folder, "modes.log", REPEATS);
    const struct spread ours = repeat_program(backbone, folder, "backbone.csv", REPEATS);
    const double ratio = ours.median / theirs.median;
    const bool met = ratio <= MOST_TIMES_CALCULIX && ours.megabytes <= MOST_MEGABYTES;
    remove_export(folder, "panel");
    add_usage(table, theirs);
    add_usage(table, ours);
    table_number(table, ratio);
    if (mesh.has_target)
        table_text(table, "ratio ≤ %g and ≤ %g MB: %s", MOST_TIMES_CALCULIX, MOST_MEGABYTES,
                   met ? "met" : "not met");
    else
        table_text(table, "none");
}

void report_large(struct report *report)
{
    struct table table = {0};
    table_headings(&table,
                   "bricks|DOFs|CalculiX, s|CalculiX, MB|nnm, s|nnm, MB|ratio of times|target");
    add_mesh(report, &table, (struct mesh){"32x12x2", {"32", "12", "2"}, false});
    add_mesh(report, &table, (struct mesh){"100x40x2", {"100", "40", "2"}, true});
    report_table(report, "large", &table, (struct plot){.title = "Finite-element panel"});
}
