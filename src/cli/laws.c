/* The laws of a model file in words, from the library's table, for the help and the man page. */
#include <string.h>

#include "cli.h"

const char LAWS_PREFACE[] =
    "Each item of a model file's 'springs' has a law and that law's keys, as in\n"
    "{law: unilateral, dof: 1, stiffness: 10}. A STRAIN is one of {dof: i},\n"
    "{between: [i, j]} and {row: [...]}. A key without a default is required.\n";

static void append(struct law_key *key, const char *first, const char *second, const char *third)
{
    const size_t used = strlen(key->form);
    snprintf(key->form + used, sizeof key->form - used, "%s%s%s", first, second, third);
}

static void append_value(struct law_key *key, int law, int index)
{
    switch (nnm_parameter_type(law, index)) {
    case NNM_NUMBER:
        append(key, "", nnm_parameter_placeholder(law, index), "");
        break;
    case NNM_WORD:
        for (int i = 0; nnm_parameter_word(law, index, i); i++)
            append(key, i ? "|" : "", nnm_parameter_word(law, index, i), "");
        break;
    case NNM_STRAINS:
        append(key, "", "STRAIN", " or [STRAIN, ...]");
        break;
    default:
        append(key, "[", nnm_parameter_placeholder(law, index), ", ...]");
    }
}

struct law_key law_key(int law, int index)
{
    const char *name = nnm_parameter_name(law, index);
    struct law_key key = {"", nnm_parameter_help(law, index), nnm_parameter_default(law, index)};
    if (strcmp(name, "strain") == 0) {
        append(&key, "", "dof, between or row", "");
    } else {
        append(&key, "", name, ": ");
        append_value(&key, law, index);
    }
    return key;
}
