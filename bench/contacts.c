/* Whole interfaces: a bar on a bed of sliders, and the bolted lap joint. */
#include "command.h"
#include "dense.h"
#include "sections.h"

static const int SLIDERS[] = {16, 64, 256, 1024};

/* NLvib's, quoted: seconds for a point of the bar with 16. */
static const double QUOTED_POINT = 1.465;

static const struct joint {
    const char *bricks[3];
    int contacts, dofs, harmonics, repeats;
} JOINTS[] = {
    {{"4", "3", "1"}, 20, 1146, 3, 3},
    {{"16", "6", "1"}, 119, 4842, 3, 3},
    {{"52", "18", "2"}, 1007, 62541, 5, 1},
};

/* A bar of unit length, mass and stiffness, fixed at one end and shaken at the other. */
static void write_bar(const char *folder, int sliders, char model[PATH_SIZE])
{
    char path[PATH_SIZE];
    const double share = 1.0 / sliders;
    join_path(path, folder, "bar", ".mtx");
    FILE *file = create_file(path);
    fprintf(file, "%%%%MatrixMarket matrix coordinate real symmetric\n%d %d %d\n", sliders, sliders,
            2 * sliders - 1);
    for (int i = 1; i < sliders; i++)
        fprintf(file, "%d %d %d\n%d %d %d\n", i, i, 2 * sliders, i + 1, i, -sliders);
    fprintf(file, "%d %d %d\n", sliders, sliders, sliders);
    close_file(file, path);

    join_path(model, folder, "bar", ".yaml");
    file = create_file(model);
    fprintf(file,
            "stiffness: bar.mtx\ndamping: {rayleigh: [0.2, 0.002]}\nobserve: %d\n"
            "excitation: {dof: %d, amplitude: 1}\nmass:\n",
            sliders, sliders);
    for (int i = 1; i <= sliders; i++)
        fprintf(file, "  - %.17g\n", share);
    fputs("springs:\n", file);
    for (int i = 1; i <= sliders; i++)
        fprintf(file, "  - {law: jenkins, dof: %d, stiffness: %.17g, limit: %.17g}\n", i,
                20 * share, share);
    close_file(file, model);
}

static struct command_cost time_joint(const char *folder, const struct joint *joint)
{
    static const char GENERATOR[] = NNM_EXAMPLES "/lap-joint.sh";
    char text[PATH_SIZE];
    run_or_quit((const char *[]){"bash", GENERATOR, joint->bricks[0], joint->bricks[1],
                                 joint->bricks[2], NULL},
                folder, "generator.log");
    run_or_quit((const char *[]){"ccx", "joint", NULL}, folder, "export.log");
    snprintf(text, sizeof text, "backbone joint.yaml --energy 0.001:30 --points 30 --harmonics %d",
             joint->harmonics);
    const struct command_cost cost = time_command(text, folder, joint->repeats);
    remove_export(folder, "joint");
    return cost;
}

static void add_target(struct table *table, const char *name, double measured, double most)
{
    table_text(table, "%s", name);
    table_number(table, measured);
    table_text(table, "≤ %g", most);
    table_text(table, "%s", measured <= most ? "yes" : "no");
}

static void report_verdicts(struct report *report, const struct command_cost *bars,
                            const struct command_cost *joints)
{
    struct table table = {0};
    table_headings(&table, "case|measured|target|met");
    add_target(&table, "16 sliders, ms a point", 1e3 * bars[0].time.median / bars[0].rows,
               QUOTED_POINT);
    add_target(&table, "1,024 sliders, times the time of 64",
               bars[3].time.median / bars[1].time.median, 100);
    add_target(&table, "joint of 119 contacts, s", joints[1].time.median, 10);
    add_target(&table, "joint of 1,007 contacts, s", joints[2].time.median, 300);
    add_target(&table, "joint of 1,007 contacts, MB", joints[2].time.megabytes, 4000);
    report_table(report, "contact-targets", &table, (struct plot){.title = "Contact targets"});
}

void report_contacts(struct report *report)
{
    struct command_cost bars[COUNT(SLIDERS)];
    struct command_cost joints[COUNT(JOINTS)];
    struct table table = {0};
    char folder[PATH_SIZE];
    char model[PATH_SIZE];
    join_path(folder, report->folder, "contacts", "");
    make_folder(folder);
    table_headings(&table, "model|contacts|DOFs|harmonics|" COMMAND_HEADINGS);
    for (int i = 0; i < COUNT(SLIDERS); i++) {
        write_bar(folder, SLIDERS[i], model);
        bars[i] = time_command("response bar.yaml --omega 1:6 --levels 0.4 --harmonics 7", folder,
                               SLIDERS[i] < 1000 ? 3 : 1);
        table_text(&table, "bar");
        table_number(&table, SLIDERS[i]);
        table_number(&table, SLIDERS[i]);
        table_number(&table, 7);
        add_command(&table, bars[i]);
    }
    for (int i = 0; i < COUNT(JOINTS); i++) {
        joints[i] = time_joint(folder, &JOINTS[i]);
        table_text(&table, "joint");
        table_number(&table, JOINTS[i].contacts);
        table_number(&table, JOINTS[i].dofs);
        table_number(&table, JOINTS[i].harmonics);
        add_command(&table, joints[i]);
    }
    report_table(report, "contacts", &table, (struct plot){.title = "Whole interfaces"});
    report_verdicts(report, bars, joints);
}

void report_dense_newton(struct report *report)
{
    struct table table = {0};
    char path[PATH_SIZE];
    table_headings(&table, "sliders|estimator, ms|dense Newton, ms|times faster|estimator's steps|"
                           "Newton's steps|Newton's matrix, MB");
    for (int sliders = 16; sliders <= 1024; sliders *= 4) {
        nnm_model *model = NULL;
        nnm_error error;
        write_bar(report->folder, sliders, path);
        require(nnm_model_read(path, &model, &error), &error);
        const struct duel duel = time_duel(model, 4, 0.4, 7);
        table_number(&table, sliders);
        table_number(&table, 1e3 * duel.seconds[0]);
        table_number(&table, 1e3 * duel.seconds[1]);
        table_number(&table, duel.seconds[1] / duel.seconds[0]);
        table_number(&table, duel.steps[0]);
        table_number(&table, duel.steps[1]);
        table_number(&table, duel.megabytes);
        nnm_model_free(model);
    }
    report_table(report, "dense", &table, (struct plot){.title = "One point of the bar"});
}
