/* What a user waits for: whole commands from a cold start, with default options. */
#include "command.h"
#include "decks.h"
#include "sections.h"

enum { REPEATS = 3 };

#define BEAM_SWEEP "--energy 0.002:0.08 --points 200"

static const struct wait {
    const char *name, *command;
    double most; /* seconds; NaN if there is no target */
} WAITS[] = {
    {"beam, backbone", "backbone beam.yaml " BEAM_SWEEP, NAN},
    {"the same by shooting", "backbone beam.yaml --method shooting " BEAM_SWEEP, NAN},
    {"crack, response", "response crack.yaml --frequency 50:220", 2},
    {"the same to 1e-8", "response crack.yaml --frequency 50:220 --tolerance 1e-8", 7},
    {"tube, response at ε = 0.1", "response tube.yaml --frequency 25:80 --epsilon 0.1", 2},
    {"the same at ε = 1", "response tube.yaml --frequency 25:80", 5},
    {"board, backbone", "backbone board.yaml", 5},
    {"block, backbone of mode 7", "backbone block.yaml --mode 7", 5},
};

static void write_beam(const char *folder, const char *law)
{
    char text[512];
    snprintf(text, sizeof text,
             "beam: {supports: [clamped, free], length: 0.7, width: 0.014, height: 0.014,\n"
             "       young: 2.05e11, density: 7800, elements: 20}\nobserve: {x: 0.7}\n"
             "springs: [{law: unilateral, dof: {x: 0.7}, side: positive, gap: 1e-3, %s}]\n",
             law);
    write_text(folder, "beam.yaml", text);
}

static void write_tube(const char *folder, const char *law)
{
    char text[512];
    snprintf(text, sizeof text,
             "beam: {supports: [clamped, pinned], length: 1.5, area: 6.15e-5, inertia: 2.489e-9,\n"
             "       young: 2e11, density: 7900, elements: 30}\ndamping: {modal: 0.01}\n"
             "excitation: {dof: {x: 0.75}, amplitude: 1}\nsprings:\n"
             "  - {law: unilateral, dof: {x: 0.5}, side: both, gap: 2.5e-4, %s}\n"
             "  - {law: unilateral, dof: {x: 1}, side: both, gap: 2.5e-4, %s}\n",
             law, law);
    write_text(folder, "tube.yaml", text);
}

/* Each Hertzian stop is about as stiff as the linear one at the depths that it reaches. */
static void report_hertz(struct report *report, const char *folder)
{
    static const struct {
        const char *name, *command;
        void (*write)(const char *folder, const char *law);
        const char *laws[2];
    } PAIRS[] = {
        {"beam",
         "backbone beam.yaml " BEAM_SWEEP,
         write_beam,
         {"stiffness: 2e4", "stiffness: 1e6, exponent: 1.5"}},
        {"tube, damped",
         "backbone tube.yaml --damped",
         write_tube,
         {"stiffness: 1e7", "stiffness: 2e9, exponent: 1.5"}},
        {"tube, lossy stops",
         "backbone tube.yaml",
         write_tube,
         {"stiffness: 1e7, damping: 0.5", "stiffness: 2e9, exponent: 1.5, damping: 0.5"}},
    };
    struct table table = {0};
    table_headings(&table, "Hertzian stops|" COMMAND_HEADINGS "|times a linear stop's");
    for (int i = 0; i < COUNT(PAIRS); i++) {
        struct command_cost costs[2];
        for (int law = 0; law < 2; law++) {
            PAIRS[i].write(folder, PAIRS[i].laws[law]);
            costs[law] = time_command(PAIRS[i].command, folder, REPEATS);
        }
        table_text(&table, "%s", PAIRS[i].name);
        add_command(&table, costs[1]);
        table_number(&table, costs[1].time.median / costs[0].time.median);
    }
    report_table(report, "hertz", &table, (struct plot){.title = "Backbones with Hertzian stops"});
}

void report_waits(struct report *report)
{
    struct table table = {0};
    char folder[PATH_SIZE];
    join_path(folder, report->folder, "waits", "");
    make_folder(folder);
    write_beam(folder, "stiffness: 2e4");
    write_tube(folder, "stiffness: 1e7");
    run_or_quit((const char *[]){"cp", NNM_EXAMPLES "/crack.yaml", ".", NULL}, folder, "copy.log");
    export_board(folder);
    export_block(folder);
    table_headings(&table, "command|" COMMAND_HEADINGS "|target, s");
    for (const struct wait *wait = WAITS; wait < WAITS + COUNT(WAITS); wait++) {
        const struct command_cost cost = time_command(wait->command, folder, REPEATS);
        table_text(&table, "%s", wait->name);
        add_command(&table, cost);
        if (isnan(wait->most))
            table_text(&table, "none");
        else
            table_text(&table, "%g: %s", wait->most,
                       cost.time.median <= wait->most ? "met" : "not met");
    }
    report_table(report, "waits", &table, (struct plot){.title = "Whole commands"});
    report_hertz(report, folder);
}
