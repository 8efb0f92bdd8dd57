/* The flags: the library's options, and those of the command's own. */
#include <stdlib.h>
#include <string.h>

#include "cli.h"

#define PLOTTING "backbone response reopen study report"

static const struct {
    const char *name, *value, *initial;
    const char *commands; /* that it applies to, joined by ' '; NULL: all; after '!': all but */
    const char *help;
} OWN_FLAGS[] = {
    {"history", "FILE", NULL, "solve response reopen",
     "write one period of the motion and the spring forces"},
    {"samples", "N", "512", "solve response reopen", "time steps of the history"},
    {"journal", "FILE", NULL, "study", "keep the finished cases here (default: STUDY.journal)"},
    {"fresh", NULL, NULL, "study", "empty the journal, and solve every case again"},
    {"reduce", "COLUMN", NULL, "study report",
     "keep only each case's row in which this is largest, such as peak_force"},
    {"plot", "FILE.svg", NULL, PLOTTING, "draw the curves as a figure"},
    {"plot-x", "COLUMN", NULL, PLOTTING,
     "its horizontal axis, such as amplitude or a study's springs.1.gap"},
    {"plot-y", "COLUMN", NULL, PLOTTING, "its vertical axis, such as frequency or peak_force"},
    {"plot-units", "UNIT,...", NULL, PLOTTING,
     "the model's units, and those to show, as in m:mm,N,g"},
    {"plot-markers", "WHICH", "thinned", PLOTTING,
     "thinned, all, none, or events such as fold,torus"},
    {"map", "FILE.svg", NULL, "solve backbone response reopen",
     "draw where the interfaces stick, slip and open"},
    {"shape", "FILE.vtu", NULL, "modes solve response reopen",
     "write the whole structure's modes or motion, for ParaView"},
    {"frames", "N", "32", "solve response reopen", "time steps of the shape's period"},
    {"format", "table|csv|json", NULL, "! report",
     "the result's form (default: by the file's ending, or table)"},
    {"output", "FILE", NULL, NULL, "write the result here, not to standard output"},
    {"threads", "N", NULL, "! report",
     "cases or modes at once (default: one a core); for a single one, its threads"},
    {"quiet", NULL, NULL, NULL, "no progress and no notes, unless something failed"},
};

static bool is_listed(const char *word, const char *list)
{
    const size_t length = strlen(word);
    for (const char *at = strstr(list, word); at; at = strstr(at + 1, word))
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

static void add_flag(struct call *call, struct flag flag)
{
    if (call->flag_count < MAX_FLAGS)
        call->flags[call->flag_count++] = flag;
}

void flags_list(struct call *call)
{
    const char *command = call->command->name;
    for (int i = 0; i < nnm_option_count(); i++)
        add_flag(call, (struct flag){.name = nnm_option_name(i),
                                     .value = nnm_option_placeholder(i),
                                     .initial = nnm_option_default(i),
                                     .help = nnm_option_help(i),
                                     .applies = nnm_option_applies(i, command),
                                     .library = true});
    for (size_t i = 0; i < sizeof OWN_FLAGS / sizeof *OWN_FLAGS; i++) {
        const char *commands = OWN_FLAGS[i].commands;
        const bool applies = !commands || is_listed(command, commands) != (*commands == '!');
        add_flag(call, (struct flag){.name = OWN_FLAGS[i].name,
                                     .value = OWN_FLAGS[i].value,
                                     .initial = OWN_FLAGS[i].initial,
                                     .help = OWN_FLAGS[i].help,
                                     .applies = applies});
    }
}

static const struct flag *find_flag(const struct call *call, const char *name)
{
    for (int i = 0; i < call->flag_count; i++)
        if (strcmp(call->flags[i].name, name) == 0)
            return &call->flags[i];
    return NULL;
}

const char *flag_text(const struct call *call, const char *name)
{
    const struct flag *flag = find_flag(call, name);
    return flag ? flag->given : NULL;
}

nnm_status flag_count(const struct call *call, const char *name, int most, int *count,
                      nnm_error *error)
{
    const struct flag *flag = find_flag(call, name);
    const char *text = flag->given ? flag->given : flag->initial;
    char *end = NULL;
    const long value = strtol(text, &end, 10);
    if (*end || value < 1 || value > most)
        return REFUSE(error, "--%s takes a whole number from 1 to %d, not '%s'", name, most, text);
    *count = (int)value;
    return NNM_OK;
}

nnm_status flag_threads(const struct call *call, int *threads, nnm_error *error)
{
    *threads = 0;
    return flag_text(call, "threads") ? flag_count(call, "threads", MAX_THREADS, threads, error)
                                      : NNM_OK;
}
