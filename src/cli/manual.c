/* The man page, from the same tables as --help. */
#include "cli.h"

/* Escapes what roff would take for a request, a hyphen or a curly quote. */
static void print_text(const char *text)
{
    for (const char *at = text; *at; at++) {
        if ((at == text || at[-1] == '\n') && (*at == '.' || *at == '\''))
            fputs("\\&", stdout);
        if (*at == '-' || *at == '\\')
            putchar('\\');
        if (*at == '\'')
            fputs("\\(aq", stdout);
        else
            putchar(*at);
    }
}

static void print_help(const char *help, const char *initial)
{
    print_text(help);
    if (initial)
        printf(" (default %s)", initial);
    putchar('\n');
}

static void print_flag(const struct flag *flag)
{
    fputs(".TP\n\\fB", stdout);
    if (flag_letter(flag->name))
        printf("\\-%c, ", flag_letter(flag->name));
    fputs("\\-\\-", stdout);
    print_text(flag->name);
    printf("\\fR%s\\fI%s\\fR\n", flag->value ? " " : "", flag->value ? flag->value : "");
    print_help(flag->help, flag->initial);
}

static void print_law(int law)
{
    printf(".SS %s\n", nnm_element_name(law));
    print_help(nnm_element_help(law), NULL);
    for (int i = 0; i < nnm_parameter_count(law); i++) {
        const struct law_key key = law_key(law, i);
        fputs(".TP\n\\fB", stdout);
        print_text(key.form);
        fputs("\\fR\n", stdout);
        print_help(key.help, key.initial);
    }
}

static void print_command(const struct command *command)
{
    struct call call = {.command = command};
    flags_list(&call);
    printf(".SS nnm %s\n.nf\n\\fBnnm %s\\fR ", command->name, command->name);
    print_text(command->usage);
    fputs("\n.fi\n.PP\n", stdout);
    print_text(command->description);
    putchar('\n');
    for (int i = 0; i < call.flag_count; i++)
        if (call.flags[i].applies)
            print_flag(&call.flags[i]);
    printf(".PP\nExample:\n.br\n.B\nnnm %s ", command->name);
    print_text(command->example);
    putchar('\n');
}

static const char HEAD[] =
    ".nh\n.ad l\n"
    ".SH NAME\n"
    "nnm \\- nonlinear normal modes of structures with contacts\n"
    ".SH SYNOPSIS\n"
    ".nf\n"
    "\\fBnnm\\fR \\fICOMMAND FILE\\fR [\\fIFLAGS\\fR]\n"
    "\\fBnnm\\fR [\\fICOMMAND\\fR] \\fB\\-\\-help\\fR\n"
    "\\fBnnm help laws\\fR\n"
    "\\fBnnm \\-\\-version\\fR\n"
    ".fi\n"
    ".SH DESCRIPTION\n"
    "nnm finds the periodic motions of a structure with bumpers, gaps or other nonlinear\n"
    "springs, which a model file describes in YAML.\n"
    "Units are the model's own, and DOFs, modes and springs count from 1.\n"
    "Results go to standard output, progress and notes to standard error.\n"
    ".SH COMMANDS\n";

static const char TAIL[] =
    ".SH EXIT STATUS\n"
    ".TP\n0\nDone.\n"
    ".TP\n1\nNot everything converged; what did is written.\n"
    ".TP\n2\nBad usage or input.\n"
    ".TP\n3\nOut of memory, or the result could not be written.\n"
    ".SH FILES\n"
    ".TP\n.I " NNM_MANUAL_FOLDER "/docs\nThe manual: the model file, the columns, the method.\n"
    ".TP\n.I " NNM_MANUAL_FOLDER "/examples\nThe files that the examples above name.\n";

void help_as_manual(int count, const struct command *const *commands)
{
    printf(".TH NNM 1 \"\" \"nnm %s\"\n%s", nnm_version(), HEAD);
    for (int i = 0; i < count; i++)
        print_command(commands[i]);
    fputs(".SH LAWS\n", stdout);
    print_text(LAWS_PREFACE);
    for (int law = 0; law < nnm_element_count(); law++)
        if (nnm_element_fits_a_file(law))
            print_law(law);
    fputs(TAIL, stdout);
}
