/* --help, from the tables of commands, flags and laws. */
#include "cli.h"

enum { HELP_COLUMN = 22 };

void help_on_program(int count, const struct command *const *commands, FILE *stream)
{
    fputs("nnm computes nonlinear normal modes of structures with contacts.\n\n"
          "Usage: nnm COMMAND FILE [FLAGS]\n\n",
          stream);
    for (int i = 0; i < count; i++)
        fprintf(stream, "  %-10s%s\n", commands[i]->name, commands[i]->summary);
    fputs("\n'nnm COMMAND --help' gives its flags and an example; 'nnm --version' the versions.\n"
          "'nnm help laws' lists the springs that a model file can have, and their keys.\n"
          "Exit status: 0 done, 1 not everything converged, 2 bad usage or input,\n"
          "3 out of memory or the result could not be written.\n",
          stream);
}

/* Ends a line on which `width` columns are taken. */
static void print_help(int width, const char *help, const char *initial)
{
    if (width + 2 > HELP_COLUMN) {
        putchar('\n');
        width = 0;
    }
    printf("%*s%s", HELP_COLUMN - width, "", help);
    if (initial)
        printf(" (default %s)", initial);
    putchar('\n');
}

static void print_flag(const struct flag *flag)
{
    int width = printf("  ");
    if (flag_letter(flag->name))
        width += printf("-%c, ", flag_letter(flag->name));
    width += printf("--%s", flag->name);
    if (flag->value)
        width += printf(" %s", flag->value);
    print_help(width, flag->help, flag->initial);
}

void help_on_command(const struct call *call)
{
    const struct command *command = call->command;
    printf("Usage: nnm %s %s\n\n%s\n\n", command->name, command->usage, command->description);
    for (int i = 0; i < call->flag_count; i++)
        if (call->flags[i].applies)
            print_flag(&call->flags[i]);
    printf("\nExample:\n  nnm %s %s\n", command->name, command->example);
}

void help_on_laws(void)
{
    fputs(LAWS_PREFACE, stdout);
    for (int law = 0; law < nnm_element_count(); law++) {
        if (!nnm_element_fits_a_file(law))
            continue;
        printf("\n%s: %s\n", nnm_element_name(law), nnm_element_help(law));
        for (int i = 0; i < nnm_parameter_count(law); i++) {
            const struct law_key key = law_key(law, i);
            print_help(printf("  %s", key.form), key.help, key.initial);
        }
    }
}
