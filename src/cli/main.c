/* Picks the command, and turns its status into a message and an exit status. */
#include <signal.h>
#include <string.h>

#include "cluster.h"

static const struct command *const COMMANDS[] = {
    &modes_command,    &static_command, &solve_command, &backbone_command,
    &response_command, &reopen_command, &study_command, &report_command,
};

enum { COMMAND_COUNT = sizeof COMMANDS / sizeof(const struct command *) };
enum { EXIT_DONE, EXIT_NOT_CONVERGED, EXIT_BAD_INPUT, EXIT_SYSTEM };

static nnm_status find_command(const char *name, struct call *call, nnm_error *error)
{
    const char *names[COMMAND_COUNT];
    for (int i = 0; i < COMMAND_COUNT; i++) {
        names[i] = COMMANDS[i]->name;
        if (strcmp(name, names[i]) == 0) {
            call->command = COMMANDS[i];
            flags_list(call);
            return NNM_OK;
        }
    }
    const char *nearest = nnm_nearest_word(name, COMMAND_COUNT, names);
    if (nearest && name[0] != '-')
        return REFUSE(error, "unknown command '%s'; did you mean '%s'?", name, nearest);
    return REFUSE(error, "a command comes first, not '%s'; 'nnm --help' lists them", name);
}

static void print_version(void)
{
    char libraries[1024];
    nnm_library_versions(libraries, sizeof libraries);
    printf("nnm %s\n%s", nnm_version(), libraries);
#ifdef NNM_WITH_MPI
    cluster_print_version();
#endif
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static nnm_status run_command(const char *name, bool help, int count, char **words,
                              nnm_error *error)
{
    struct call call = {0};
    CHECK(find_command(name, &call, error));
    for (int i = 0; i < count && strcmp(words[i], "--") != 0; i++)
        help |= asks_for_help(words[i]);
    if (help) {
        help_on_command(&call);
        return NNM_OK;
    }
    CHECK(arguments_read(&call, count, words, error));
    return call.command->run(&call, error);
}

static nnm_status run(int count, char **words, nnm_error *error)
{
    const bool help = asks_for_help(words[0]) || strcmp(words[0], "help") == 0;
    if (strcmp(words[0], "--version") == 0)
        print_version();
    else if (strcmp(words[0], "--manual") == 0)
        help_as_manual(COMMAND_COUNT, COMMANDS);
    else if (!help)
        return run_command(words[0], false, count - 1, words + 1, error);
    else if (count > 1 && strcmp(words[1], "laws") == 0)
        help_on_laws();
    else if (count > 1)
        return run_command(words[1], true, 0, NULL, error);
    else
        help_on_program(COMMAND_COUNT, COMMANDS, stdout);
    return NNM_OK;
}

static int exit_status(nnm_status status)
{
    switch (status) {
    case NNM_OK:
        return EXIT_DONE;
    case NNM_CANCELLED:
        /* Dying of the signal is what stops a shell script that called us. */
        signal(SIGINT, SIG_DFL);
        raise(SIGINT);
        return EXIT_NOT_CONVERGED;
    case NNM_NOT_CONVERGED:
        return EXIT_NOT_CONVERGED;
    case NNM_BAD_INPUT:
        return EXIT_BAD_INPUT;
    default:
        return EXIT_SYSTEM;
    }
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        help_on_program(COMMAND_COUNT, COMMANDS, stderr);
        return EXIT_BAD_INPUT;
    }
    /* A file size limit then fails the write, which cleans up and says so. */
    signal(SIGXFSZ, SIG_IGN);
    nnm_error error = {""};
    const nnm_status status = run(argc - 1, argv + 1, &error);
    if (status != NNM_OK) {
        fprintf(stderr, "nnm: %s\n", error.message);
    } else if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("nnm: cannot write to standard output");
        return EXIT_SYSTEM;
    }
    return exit_status(status);
}
